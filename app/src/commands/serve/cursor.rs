//! The cursor and the selection (§2), and how keys and the mouse move them.

use pantograph_spec::{FormId, Head, NodeId};
use serde::{Deserialize, Serialize};

use super::sheet::{Index, ROOT, Sheet};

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
    pub fn at(sheet: &Sheet, node: Index) -> Cursor {
        Cursor::on(node, if sheet.term(node).is(FormId::HOLE) { Part::Inside } else { Part::Term })
    }

    fn between(anchor: Index, node: Index) -> Cursor {
        Cursor { node, part: Part::Term, anchor: (anchor != node).then_some(anchor) }
    }

    /// The cursor of a bookmark, as far as the program still has it.
    pub fn restore(sheet: &Sheet, bookmark: Bookmark) -> Option<Cursor> {
        let node = sheet.find(NodeId(bookmark.node))?;
        let related = |&other: &Index| sheet.contains(node, other) || sheet.contains(other, node);
        if let Some(anchor) = bookmark.anchor.and_then(|id| sheet.find(NodeId(id))).filter(related)
        {
            return Some(Cursor::between(anchor, node));
        }
        let term = sheet.term(node);
        let exists = match bookmark.part {
            Part::Term => true,
            Part::Inside => term.is(FormId::HOLE),
            Part::Name(i) => i < term.binders.len(),
            Part::Annotation => term.form().is_some_and(FormId::is_annotated),
        };
        Some(Cursor::on(node, if exists { bookmark.part } else { Part::Term }))
    }

    pub fn bookmark(self, sheet: &Sheet) -> Bookmark {
        let anchor = self.anchor.map(|anchor| sheet.id(anchor).0);
        Bookmark { node: sheet.id(self.node).0, part: self.part, anchor }
    }

    /// The term at the cursor, or the outer end of the selection.
    pub fn outer(self) -> Index {
        self.node.min(self.anchor.unwrap_or(self.node))
    }

    /// The term in the hole of the selection.
    pub fn inner(self) -> Option<Index> {
        self.anchor.map(|anchor| anchor.max(self.node))
    }

    pub fn offset(self, sheet: &Sheet) -> usize {
        sheet.extent(self.node, self.part).start
    }

    pub fn moved(self, sheet: &Sheet, motion: Motion) -> Cursor {
        let (offset, last) = (self.offset(sheet), sheet.line_count() - 1);
        let (line, here) = (sheet.line_at(offset), (offset, self.node, self.part));
        let column = offset - sheet.line(line).start;
        let nearest = |line: usize| {
            let wanted = sheet.line(line).start + column;
            stops(sheet, line).min_by_key(|stop| stop.0.abs_diff(wanted))
        };
        let mark = |node: Option<&Index>| node.map_or(self, |&node| Cursor::at(sheet, node));
        let stop = match motion {
            Motion::Left => {
                (0..=line).rev().find_map(|line| stops(sheet, line).rfind(|stop| *stop < here))
            }
            Motion::Right => (line..=last).find_map(|l| stops(sheet, l).find(|stop| *stop > here)),
            Motion::Up => (0..line).rev().find_map(nearest),
            Motion::Down => (line + 1..=last).find_map(nearest),
            Motion::PageUp => (line.saturating_sub(PAGE)..line).find_map(nearest),
            Motion::PageDown => (line + 1..=last.min(line + PAGE)).rev().find_map(nearest),
            Motion::LineStart => stops(sheet, line).next(),
            Motion::LineEnd => stops(sheet, line).next_back(),
            Motion::Start => return Cursor::on(ROOT, Part::Term),
            Motion::End => (0..=last).rev().find_map(|line| stops(sheet, line).next_back()),
            Motion::Parent => return self.widened(sheet),
            Motion::Child => {
                return Cursor::at(sheet, sheet.children(self.node).next().unwrap_or(self.node));
            }
            Motion::Binder => return self.at_binder(sheet).unwrap_or(self),
            Motion::NextMark => {
                let is_later = |&&node: &&Index| {
                    node > self.node && sheet.span(node).start >= offset
                        || (node == self.node && Cursor::at(sheet, node).part > self.part)
                };
                return mark(sheet.marks.iter().find(is_later).or(sheet.marks.first()));
            }
            Motion::PreviousMark => {
                let earlier = sheet.marks.iter().rfind(|&&node| node < self.node);
                return mark(earlier.or(sheet.marks.last()));
            }
        };
        stop.map_or(Cursor::on(self.node, self.part), |(_, node, part)| Cursor::on(node, part))
    }

    fn at_binder(self, sheet: &Sheet) -> Option<Cursor> {
        let term = sheet.term(self.node);
        let var = match term.head {
            Head::Var(var, _) => var,
            _ => term.binders.first().filter(|_| self.part.is_term())?.var,
        };
        sheet.lineage(self.node).find_map(|node| {
            let number = sheet.term(node).binders.iter().position(|binder| binder.var == var)?;
            Some(Cursor::on(node, Part::Name(number)))
        })
    }

    fn widened(self, sheet: &Sheet) -> Cursor {
        let is_whole = self.part == Part::Term && self.anchor.is_none();
        let parent = sheet.parent(self.node).filter(|_| is_whole);
        Cursor::on(parent.unwrap_or(self.outer()), Part::Term)
    }

    /// Moves one end of the selection, and only to where the two ends make a one-hole context.
    pub fn extended(self, sheet: &Sheet, motion: Motion) -> Cursor {
        let (anchor, node) = (self.anchor.unwrap_or(self.node), self.node);
        let towards_anchor = || sheet.children(node).find(|&child| sheet.contains(child, anchor));
        let next = match motion {
            Motion::Left if node > anchor => Some(node - 1),
            Motion::Left | Motion::Up => sheet.parent(node),
            Motion::Right | Motion::Down if node < anchor => towards_anchor(),
            Motion::Right => Some(node + 1).filter(|&next| sheet.contains(anchor, next)),
            // An argument that is commented out is the part to select, not the part to keep.
            Motion::Down if sheet.term(node).is(FormId::COMMENTED) => Some(node + 1),
            Motion::Down => sheet.children(node).last(),
            _ => None,
        };
        Cursor::between(anchor, next.unwrap_or(node))
    }

    /// The cursor for a click on a byte.
    pub fn clicked(sheet: &Sheet, offset: usize) -> Cursor {
        let token = sheet.tokens(offset..(offset + 1).min(sheet.text.len())).pop();
        token.map_or(Cursor::on(ROOT, Part::Term), |token| Cursor::on(token.node, token.part))
    }

    /// The selection for a drag. It ends on the part that stays, unless it runs outwards.
    pub fn dragged(sheet: &Sheet, from: Index, to: Index) -> Cursor {
        // The function of an application is all that there is to point at, so it stands for it.
        let whole = |node: Index| {
            let applies = |parent: Index| sheet.term(parent).is(FormId::APP);
            let heads =
                |&node: &Index| sheet.parent(node).is_some_and(|p| applies(p) && node == p + 1);
            sheet.lineage(node).find(|node| !heads(node)).unwrap_or(node)
        };
        let (from, to) = (whole(from), whole(to));
        let common = sheet.lineage(from).find(|&node| sheet.contains(node, to)).unwrap_or(ROOT);
        Cursor::between(if common == to { from } else { whole(common) }, to)
    }
}

/// The places on a line where the cursor can be, in order.
fn stops(sheet: &Sheet, line: usize) -> std::vec::IntoIter<(usize, Index, Part)> {
    let terms = sheet.starting_in(sheet.line(line));
    let terms = terms.map(|node| (sheet.span(node).start, node, Part::Term));
    let parts = sheet.tokens(sheet.line(line)).into_iter().filter(|it| it.part != Part::Term);
    let mut stops: Vec<_> =
        terms.chain(parts.map(|it| (it.range.start, it.node, it.part))).collect();
    stops.sort_unstable();
    stops.into_iter()
}
