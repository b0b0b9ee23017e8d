//! Places in a program as it was read, in a spelling that `edit` accepts.

use pantograph_spec::{FormId, Place, Program, Term};

use super::Source;

/// Deeper nodes of a saved program go by their position in the JSON, to keep the output linear.
const LONGEST_PATH: usize = 64;

impl Source {
    /// What `pick` finds among the nodes of this source's program, which it is shown in preorder
    /// with their numbers. A place is `LINE:COLUMN`, or a path in a saved program.
    pub fn places<T>(
        &self,
        program: &Program,
        mut pick: impl FnMut(usize, &Term) -> Option<T>,
    ) -> Vec<(Place, T)> {
        let (mut found, mut path, is_saved) = (Vec::new(), Vec::new(), self.is_saved());
        let mut stack = vec![(&program.term, 0, 0)];
        for (node, span) in program.spans.iter().enumerate() {
            let Some((term, depth, i)) = stack.pop() else { break };
            path.truncate(depth);
            path.push(i);
            let children = term.children.iter().enumerate().rev();
            stack.extend(children.map(|(i, child)| (child, depth + 1, i)));
            let Some(item) = pick(node, term) else { continue };
            let mut offset = span.start;
            if term.is(FormId::COMMENTED) && !is_saved {
                // Where `f ~a` starts, the smallest term is `f`.
                offset = program.spans[node + 1].end;
                offset += self.text[offset as usize..].find('~').unwrap_or(0) as u32;
            }
            let (line, column) = program.lines.position(offset);
            found.push(match is_saved && depth <= LONGEST_PATH {
                true => (Place::Path(path[1..].to_vec()), item),
                false => (Place::Position(line, column), item),
            });
        }
        found
    }
}
