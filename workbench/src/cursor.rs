//! The cursor and the selection (§2), and how keys and the mouse move them.

use pantograph_spec::{FormId, Head, NodeId};
use serde::{Deserialize, Serialize};

use crate::printout::{Index, Printout, ROOT};

/// Where on a node the cursor is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Part {
    /// Around the term.
    Term,
    /// Inside a hole (§7).
    Inside,
    /// On the name of the binder with this number.
    Name(usize),
    /// On the type of a `fun` or a `let`.
    Annotation,
}

impl Part {
    pub fn is_term(self) -> bool {
        matches!(self, Part::Term | Part::Inside)
    }
}

/// A cursor as a tab holds it. Nodes keep their ids through edits.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub struct Bookmark {
    node: u32,
    part: Part,
    anchor: Option<u32>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Cursor {
    pub node: Index,
    pub part: Part,
    /// The other end of a selection: a node around `node`, or inside it.
    pub anchor: Option<Index>,
}

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Motion {
    Left,
    Right,
    Up,
    Down,
    PageUp,
    PageDown,
    LineStart,
    LineEnd,
    Start,
    End,
    Parent,
    Child,
    /// To the name of the binder of the variable at the cursor, or of the form there.
    Binder,
    NextMark,
    PreviousMark,
}

const PAGE: usize = 25;

impl Cursor {
    pub fn on(node: Index, part: Part) -> Cursor {
        Cursor { node, part, anchor: None }
    }

    /// Around a term, or inside it if it is a hole.
    pub fn at(printout: &Printout, node: Index) -> Cursor {
        Cursor::on(
            node,
            if printout.term(node).is(FormId::HOLE) { Part::Inside } else { Part::Term },
        )
    }

    fn between(anchor: Index, node: Index) -> Cursor {
        Cursor { node, part: Part::Term, anchor: (anchor != node).then_some(anchor) }
    }

    /// The cursor of a bookmark, as far as the program still has it.
    pub fn restore(printout: &Printout, bookmark: Bookmark) -> Option<Cursor> {
        let node = printout.find(NodeId(bookmark.node))?;
        let related =
            |&other: &Index| printout.contains(node, other) || printout.contains(other, node);
        if let Some(anchor) =
            bookmark.anchor.and_then(|id| printout.find(NodeId(id))).filter(related)
        {
            return Some(Cursor::between(anchor, node));
        }
        let term = printout.term(node);
        let exists = match bookmark.part {
            Part::Term => true,
            Part::Inside => term.is(FormId::HOLE),
            Part::Name(i) => i < term.binders.len(),
            Part::Annotation => term.form().is_some_and(FormId::is_annotated),
        };
        Some(Cursor::on(node, if exists { bookmark.part } else { Part::Term }))
    }

    pub fn bookmark(self, printout: &Printout) -> Bookmark {
        let anchor = self.anchor.map(|anchor| printout.id(anchor).0);
        Bookmark { node: printout.id(self.node).0, part: self.part, anchor }
    }

    /// The term at the cursor, or the outer end of the selection.
    pub fn outer(self) -> Index {
        self.node.min(self.anchor.unwrap_or(self.node))
    }

    /// The term in the hole of the selection.
    pub fn inner(self) -> Option<Index> {
        self.anchor.map(|anchor| anchor.max(self.node))
    }

    pub fn offset(self, printout: &Printout) -> usize {
        printout.extent(self.node, self.part).start
    }

    pub fn moved(self, printout: &Printout, motion: Motion) -> Cursor {
        let (offset, last) = (self.offset(printout), printout.line_count() - 1);
        let (line, here) = (printout.line_at(offset), (offset, self.node, self.part));
        let column = offset - printout.line(line).start;
        let nearest = |line: usize| {
            let wanted = printout.line(line).start + column;
            stops(printout, line).min_by_key(|stop| stop.0.abs_diff(wanted))
        };
        let mark = |node: Option<Index>| node.map_or(self, |node| Cursor::at(printout, node));
        let stop = match motion {
            Motion::Left => {
                (0..=line).rev().find_map(|line| stops(printout, line).rfind(|stop| *stop < here))
            }
            Motion::Right => {
                (line..=last).find_map(|l| stops(printout, l).find(|stop| *stop > here))
            }
            Motion::Up => (0..line).rev().find_map(nearest),
            Motion::Down => (line + 1..=last).find_map(nearest),
            Motion::PageUp => (line.saturating_sub(PAGE)..line).find_map(nearest),
            Motion::PageDown => (line + 1..=last.min(line + PAGE)).rev().find_map(nearest),
            Motion::LineStart => stops(printout, line).next(),
            Motion::LineEnd => stops(printout, line).next_back(),
            Motion::Start => return Cursor::on(ROOT, Part::Term),
            Motion::End => (0..=last).rev().find_map(|line| stops(printout, line).next_back()),
            Motion::Parent => return self.widened(printout),
            Motion::Child => {
                return Cursor::at(
                    printout,
                    printout.children(self.node).next().unwrap_or(self.node),
                );
            }
            Motion::Binder => return self.at_binder(printout).unwrap_or(self),
            Motion::NextMark => {
                let is_later = |&node: &Index| {
                    node > self.node && printout.span(node).start >= offset
                        || (node == self.node && Cursor::at(printout, node).part > self.part)
                };
                let later = printout.marks_in(self.node..printout.subterm(ROOT).end).find(is_later);
                return mark(later.or(printout.marks().next()));
            }
            Motion::PreviousMark => {
                let earlier = printout.marks_in(ROOT..self.node).next_back();
                return mark(earlier.or(printout.marks().next_back()));
            }
        };
        stop.map_or(Cursor::on(self.node, self.part), |(_, node, part)| Cursor::on(node, part))
    }

    fn at_binder(self, printout: &Printout) -> Option<Cursor> {
        let term = printout.term(self.node);
        let var = match term.head {
            Head::Var(var, _) => var,
            _ => term.binders.first().filter(|_| self.part.is_term())?.var,
        };
        printout.lineage(self.node).find_map(|node| {
            let number = printout.term(node).binders.iter().position(|binder| binder.var == var)?;
            Some(Cursor::on(node, Part::Name(number)))
        })
    }

    fn widened(self, printout: &Printout) -> Cursor {
        let is_whole = self.part == Part::Term && self.anchor.is_none();
        let parent = printout.parent(self.node).filter(|_| is_whole);
        Cursor::on(parent.unwrap_or(self.outer()), Part::Term)
    }

    /// Moves one end of the selection, and only to where the two ends make a one-hole context.
    pub fn extended(self, printout: &Printout, motion: Motion) -> Cursor {
        let (anchor, node) = (self.anchor.unwrap_or(self.node), self.node);
        let towards_anchor =
            || printout.children(node).find(|&child| printout.contains(child, anchor));
        let next = match motion {
            Motion::Left if node > anchor => Some(node - 1),
            Motion::Left | Motion::Up => printout.parent(node),
            Motion::Right | Motion::Down if node < anchor => towards_anchor(),
            Motion::Right => Some(node + 1).filter(|&next| printout.contains(anchor, next)),
            // An argument that is commented out is the part to select, not the part to keep.
            Motion::Down if printout.term(node).is(FormId::COMMENTED) => Some(node + 1),
            Motion::Down => printout.children(node).last(),
            _ => None,
        };
        Cursor::between(anchor, next.unwrap_or(node))
    }

    /// The cursor for a click on a byte.
    pub fn clicked(printout: &Printout, offset: usize) -> Cursor {
        let token = printout.tokens(offset..(offset + 1).min(printout.byte_count())).pop();
        token.map_or(Cursor::on(ROOT, Part::Term), |token| Cursor::on(token.node, token.part))
    }

    /// The selection for a drag. It ends on the part that stays, unless it runs outwards.
    pub fn dragged(printout: &Printout, from: Index, to: Index) -> Cursor {
        // The function of an application is all that there is to point at, so it stands for it.
        let whole = |node: Index| {
            let applies = |parent: Index| printout.term(parent).is(FormId::APP);
            let heads =
                |&node: &Index| printout.parent(node).is_some_and(|p| applies(p) && node == p + 1);
            printout.lineage(node).find(|node| !heads(node)).unwrap_or(node)
        };
        let (from, to) = (whole(from), whole(to));
        let common =
            printout.lineage(from).find(|&node| printout.contains(node, to)).unwrap_or(ROOT);
        Cursor::between(if common == to { from } else { whole(common) }, to)
    }
}

/// The places on a line where the cursor can be, in order.
fn stops(printout: &Printout, line: usize) -> std::vec::IntoIter<(usize, Index, Part)> {
    let terms = printout.starting_in(printout.line(line));
    let terms = terms.map(|node| (printout.span(node).start, node, Part::Term));
    let parts = printout.tokens(printout.line(line)).into_iter().filter(|it| it.part != Part::Term);
    let mut stops: Vec<_> =
        terms.chain(parts.map(|it| (it.range.start, it.node, it.part))).collect();
    stops.sort_unstable();
    stops.into_iter()
}
