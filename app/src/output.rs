//! Standard output, for a reader that may go away.

use std::io::{self, ErrorKind, Write};

/// Drops whatever is written once the pipe is closed. The command then runs on to its verdict, so
/// `pantograph … | head` saves the same file and has the same status as it would without `head`.
pub struct Output<W> {
    open: Option<W>,
    is_unused: bool,
}

impl<W: Write> Output<W> {
    pub fn new(writer: W) -> Output<W> {
        Output { open: Some(writer), is_unused: true }
    }

    /// Whether nothing has been written.
    pub fn is_unused(&self) -> bool {
        self.is_unused
    }

    /// The result of `action`, or `if_closed`.
    fn attempt<T>(
        &mut self,
        if_closed: T,
        action: impl FnOnce(&mut W) -> io::Result<T>,
    ) -> io::Result<T> {
        match self.open.as_mut().map(action) {
            Some(Err(error)) if error.kind() == ErrorKind::BrokenPipe => self.open = None,
            Some(result) => return result,
            None => {}
        }
        Ok(if_closed)
    }
}

impl<W: Write> Write for Output<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.is_unused &= bytes.is_empty();
        self.attempt(bytes.len(), |writer| writer.write(bytes))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.attempt((), W::flush)
    }
}
