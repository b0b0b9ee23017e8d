//! What it takes to print a program in parts, as the browser editor does.

use super::{Document, Editor};
use crate::remarks::Anchor;
use crate::{Breaks, Remarks, Term};

impl<D: Document + ?Sized> Editor<D> {
    /// A term with the header and the declarations of the file, or its footer, or both.
    #[doc(hidden)]
    pub fn framed(&self, term: Term, has_header: bool, has_footer: bool) -> Term {
        let mut remarks = self.margins.around(term.remarks()).map_or(vec![], |it| it.list.clone());
        remarks.retain(|it| match it.anchor {
            Anchor::Header => has_header,
            Anchor::Footer => has_footer,
            _ => true,
        });
        let term = term.with(|node| node.set_remarks(Remarks::new(remarks)));
        if has_header { self.language().whole_program(term) } else { term }
    }
}

impl Breaks {
    /// Whether these are of a `let` that was written at the start of a line. The printer keeps it
    /// there, unless a comment comes before it on that line.
    #[doc(hidden)]
    pub fn start_line(self) -> bool {
        self.has(Breaks::AT_START)
    }
}
