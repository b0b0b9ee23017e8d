//! Places in a program as it was read, in a spelling that `edit` accepts.

use pantograph_spec::{FormId, Packed, Place, Subterm};

use super::Source;

/// Deeper nodes of a saved program go by their position in the JSON, to keep the output linear.
const LONGEST_PATH: usize = 64;

impl Source {
    /// The place of a node of this source's program: `LINE:COLUMN`, or a path in a saved program.
    pub fn place(&self, term: Subterm) -> Place {
        let Packed { spans, lines, .. } = term.packed;
        let mut offset = spans[term.number as usize].start;
        if self.is_saved() {
            if let Some(path) = path(term) {
                return Place::Path(path);
            }
        } else if term.is(FormId::COMMENTED) {
            // Where `f ~a` starts, the smallest term is `f`.
            offset = spans[term.child(0).number as usize].end;
            offset += self.text[offset as usize..].find('~').unwrap_or(0) as u32;
        }
        let (line, column) = lines.position(offset);
        Place::Position(line, column)
    }
}

fn path(term: Subterm) -> Option<Vec<usize>> {
    let (mut at, mut path) = (term.packed.at(0), Vec::new());
    while at.number != term.number && path.len() < LONGEST_PATH {
        let i = at.children().rposition(|child| child.number <= term.number)?;
        path.push(i);
        at = at.child(i);
    }
    (at.number == term.number).then_some(path)
}
