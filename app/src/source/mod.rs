//! Files as people save them.

mod comments;
mod original;
mod places;
mod save;
mod style;

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering};

use pantograph_spec::{Error, Language, Lines, Packed, Subterm, Term, limits};

use crate::diagnostic::Diagnostic;
use crate::failure::{Failure, Outcome};
pub use original::Original;
pub use save::save;
use style::Style;

/// A program, a state, a script or a language file, as text.
#[derive(Clone, PartialEq)]
pub struct Source {
    /// What to call it in a message.
    pub name: String,
    /// With LF for every line end.
    pub text: String,
    /// The text with the line ends of the file, if those are not all LF.
    with_cr: Option<String>,
    style: Style,
}

pub fn is_stdin(path: &Path) -> bool {
    path == Path::new("-")
}

/// What to call a file in a message.
pub fn name_of(path: &Path) -> String {
    if is_stdin(path) { "<stdin>".into() } else { path.display().to_string() }
}

impl Source {
    pub fn inline(name: impl Into<String>, text: impl Into<String>) -> Source {
        Source { name: name.into(), text: text.into(), with_cr: None, style: Style::PLAIN }
    }

    /// Reads a file, or standard input for `-`.
    pub fn read(path: &Path) -> Outcome<Source> {
        let name = name_of(path);
        let unreadable =
            |why: String| Failure::io(format!("cannot read {name}: {why}")).in_file(&name);
        let bytes = bytes(path).map_err(|error| unreadable(error.to_string()))?;
        let limit = limits::FILE_BYTES >> 20;
        let too_long = || {
            Diagnostic::new("limit", format!("{name} is past the limit of {limit} MiB"))
                .in_file(&name)
        };
        Source::decode(name.clone(), bytes.ok_or_else(too_long)?).map_err(unreadable)
    }

    /// What a file with these contents is read as.
    pub fn decode(name: String, bytes: Vec<u8>) -> Result<Source, String> {
        let (written, style) = Style::decode(bytes)?;
        let (text, with_cr) = match written.contains('\r') {
            true => (style::with_lf(&written), Some(written)),
            false => (written, None),
        };
        Ok(Source { name, text, with_cr, style })
    }

    fn written(&self) -> &str {
        self.with_cr.as_ref().unwrap_or(&self.text)
    }

    /// Whether saving this printed program over the file would change it.
    pub fn differs_from(&self, program: &str) -> bool {
        Original::of(self).bytes_for(program) != self.style.encode(self.written())
    }

    /// The program that this text is.
    pub fn program(&self, language: &Language) -> Outcome<Packed> {
        language.read_packed(&self.text).map_err(|error| self.fault(&error))
    }

    /// The state that this text is, unless it is a mere program.
    pub fn state(&self, language: &Language) -> Outcome<Option<Term>> {
        let state = pantograph_spec::is_state(&self.text).then(|| language.read_state(&self.text));
        state.transpose().map_err(|error| self.fault(&error))
    }

    /// Whether this is JSON from the authors' editor, which must not be overwritten with text.
    pub fn is_saved(&self) -> bool {
        pantograph_spec::is_saved(&self.text)
    }

    /// Points a diagnostic at a node of this source's program.
    pub fn locate(&self, diagnostic: Diagnostic, term: Subterm) -> Diagnostic {
        let (diagnostic, Packed { spans, lines, .. }) =
            (diagnostic.in_file(&self.name), term.packed);
        match self.is_saved() {
            true => diagnostic.at_place(self.place(term)),
            false => diagnostic.at(&self.text, lines, spans[term.number as usize]),
        }
    }

    /// Errors or warnings, each at its place in this text.
    pub fn diagnostics(&self, errors: &[Error]) -> Vec<Diagnostic> {
        let lines = std::cell::LazyCell::new(|| Lines::new(&self.text));
        let placed = |error: &Error| {
            let diagnostic = Diagnostic::from(error).in_file(&self.name);
            match error.span {
                Some(span) => diagnostic.at(&self.text, &lines, span),
                None => diagnostic,
            }
        };
        errors.iter().map(placed).collect()
    }

    pub fn fault(&self, error: &Error) -> Failure {
        Failure::faults(self.diagnostics(std::slice::from_ref(error)))
    }
}

/// What a file holds, or `None` if that is past the limit.
fn bytes(path: &Path) -> io::Result<Option<Vec<u8>>> {
    static STDIN_IS_READ: AtomicBool = AtomicBool::new(false);
    let most = limits::FILE_BYTES as u64;
    let (reader, length): (Box<dyn Read>, u64) = if !is_stdin(path) {
        let file = File::open(path)?;
        let length = file.metadata()?.len();
        (Box::new(file), length)
    } else if STDIN_IS_READ.swap(true, Ordering::Relaxed) {
        return Err(io::Error::other("only one argument can be `-`"));
    } else {
        (Box::new(io::stdin()), 0)
    };
    if length > most {
        return Ok(None);
    }
    let (mut bytes, mut reader) = (Vec::with_capacity(length as usize), reader.take(most));
    reader.read_to_end(&mut bytes)?;
    let has_more = reader.limit() == 0 && reader.into_inner().read(&mut [0])? > 0;
    Ok((!has_more).then_some(bytes))
}
