//! The limits of a host that cannot grow its stack, or run a program while the user edits it.

use pantograph_spec::{Error, ErrorKind, Packed, Result};

#[doc(hidden)]
#[derive(Clone, Copy, Debug)]
pub struct Bounds {
    pub bytes: usize,
    pub nodes: usize,
    /// The most terms around a term; also the most nodes of a value, and constructors of a type.
    pub depth: usize,
    pub run_steps: u64,
    pub run_memory_mib: u32,
}

fn check(counts: &[(&str, usize, usize)]) -> Result<()> {
    let Some((what, _, limit)) = counts.iter().find(|(_, count, limit)| count > limit) else {
        return Ok(());
    };
    let error =
        Error::new(ErrorKind::Limit, format!("{what} is past the limit of {limit} in a browser"));
    Err(error.help("the installed `pantograph serve` has room for much more"))
}

impl Bounds {
    pub fn check_text(self, text: &str) -> Result<()> {
        check(&[("the number of bytes", text.len(), self.bytes)])
    }

    /// It takes no stack.
    pub fn check(self, program: &Packed) -> Result<()> {
        let (mut ends, mut depth) = (Vec::new(), 0);
        for (node, number) in program.nodes.iter().zip(0..) {
            while ends.pop_if(|end| *end <= number).is_some() {}
            depth = depth.max(ends.len());
            ends.push(node.end);
        }
        let size = program.types.iter().map(|ty| ty.size()).max().unwrap_or(0);
        check(&[
            ("the number of nodes", program.nodes.len(), self.nodes),
            ("the depth of the program", depth, self.depth),
            ("the size of a type", size, self.depth),
        ])
    }
}
