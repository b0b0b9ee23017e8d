//! A printed term, indexed so that any part of it is found without walking the rest.

pub mod paint;
mod tokens;

use std::ops::Range;

use pantograph_spec::{
    Binder, ContextDiff, Diff, FormId, Head, Language, NodeId, Printed, Result, Term, limits,
};

use crate::Host;

/// A node's number in preorder.
pub type Index = usize;

pub const ROOT: Index = 0;

struct Entry {
    term: Term,
    parent: u32,
    /// The first node after this one's subterm.
    after: u32,
}

pub struct Printout {
    pub language: Language,
    pub text: String,
    /// The holes and marks, in order.
    pub marks: Vec<Index>,
    entries: Vec<Entry>,
    spans: Vec<pantograph_spec::Span>,
    line_starts: Vec<usize>,
    by_id: Vec<Option<u32>>,
}

/// The text that a node has of its own between two of its children, or before or after them.
pub struct Gap {
    pub node: Index,
    /// How many children come before it.
    pub number: usize,
    pub range: Range<usize>,
}

impl Printout {
    /// Prints a closed term, which may have boundaries.
    pub fn new(language: &Language, term: &Term) -> Printout {
        Printout::in_scope(language, term, &[])
    }

    /// The same for the whole program, which the user waits for after each edit.
    pub fn of_program(host: &dyn Host, language: &Language, program: &Term) -> Printout {
        let (mut indexed, mut printed) = (None, None);
        host.both(&mut || indexed = Some(index(program)), &mut || {
            printed = Some(language.printer().print(program))
        });
        let (printed, indexed) = printed.zip(indexed).expect("the host has done both");
        Printout::of(language, printed, indexed)
    }

    /// Prints a term that stands under these binders.
    pub fn in_scope(language: &Language, term: &Term, scope: &[Binder]) -> Printout {
        let printed = language.printer().in_scope(scope).print(&without_diffs(term));
        Printout::of(language, printed, index(term))
    }

    fn of(language: &Language, printed: Printed, (entries, marks, by_id): Indexed) -> Printout {
        let breaks = printed.text.match_indices('\n').map(|(at, _)| at + 1);
        let line_starts = std::iter::once(0).chain(breaks).collect();
        let (language, text, spans) = (language.clone(), printed.text, printed.spans);
        Printout { language, text, marks, entries, spans, line_starts, by_id }
    }

    /// The text, unless the printer had to leave some of it out.
    pub fn whole_text(&self) -> Result<&str> {
        if self.text.contains('…') || self.text.len() >= limits::FILE_BYTES {
            self.language.printer().text(self.term(ROOT))?;
        }
        Ok(&self.text)
    }

    pub fn term(&self, node: Index) -> &Term {
        &self.entries[node].term
    }

    /// The identity of a node of an editor's program.
    pub fn id(&self, node: Index) -> NodeId {
        self.term(node).id.expect("every node of a program under edit has an id")
    }

    pub fn find(&self, id: NodeId) -> Option<Index> {
        Some((*self.by_id.get(id.0 as usize)?)? as Index)
    }

    /// The nodes that `other` lacks, and the marks, in order. It reads no term, so it is quick.
    pub fn lost_or_marked(&self, other: &Printout) -> Vec<Index> {
        let lost = self.by_id.iter().zip(0..).filter(|(_, id)| other.find(NodeId(*id)).is_none());
        let lost = lost.filter_map(|(node, _)| Some((*node)? as Index));
        let mut nodes: Vec<Index> = lost.chain(self.marks.iter().copied()).collect();
        nodes.sort_unstable();
        nodes.dedup();
        nodes
    }

    pub fn span(&self, node: Index) -> Range<usize> {
        self.spans[node].range()
    }

    /// A node and all those inside it.
    pub fn subterm(&self, node: Index) -> Range<Index> {
        node..self.entries[node].after as Index
    }

    pub fn contains(&self, outer: Index, inner: Index) -> bool {
        self.subterm(outer).contains(&inner)
    }

    pub fn parent(&self, node: Index) -> Option<Index> {
        (node != ROOT).then(|| self.entries[node].parent as Index)
    }

    /// A node, then its parent, and so on to the root.
    pub fn lineage(&self, node: Index) -> impl Iterator<Item = Index> {
        std::iter::successors(Some(node), |&node| self.parent(node))
    }

    pub fn children(&self, node: Index) -> impl Iterator<Item = Index> {
        let inside = move |child: Index| self.contains(node, child).then_some(child);
        std::iter::successors(inside(node + 1), move |&child| inside(self.subterm(child).end))
    }

    pub fn at_path(&self, path: &[usize]) -> Option<Index> {
        path.iter().try_fold(ROOT, |node, &i| self.children(node).nth(i))
    }

    /// The nodes whose text starts in a range.
    pub fn starting_in(&self, range: Range<usize>) -> Range<Index> {
        let before = |at: usize| self.spans.partition_point(|span| (span.start as usize) < at);
        before(range.start)..before(range.end)
    }

    /// The gap that holds a byte. Comments around the whole program count as the root's.
    pub fn gap_at(&self, offset: usize) -> Gap {
        self.gap_from(offset, None)
    }

    /// The next gap. Going on from the last one keeps a run of closing parentheses linear.
    pub fn gap_after(&self, gap: &Gap) -> Gap {
        self.gap_from(gap.range.end, Some(gap.node))
    }

    fn gap_from(&self, offset: usize, previous: Option<Index>) -> Gap {
        let last = self.starting_in(0..offset + 1).end.checked_sub(1);
        let start = last.filter(|&last| self.span(last).start == offset).or(previous).or(last);
        let node = start.and_then(|start| self.lineage(start).find(|&n| offset < self.span(n).end));
        let Some(node) = node else {
            let root = self.span(ROOT);
            let range = if last.is_none() { 0..root.start } else { root.end..self.text.len() };
            return Gap { node: ROOT, number: usize::MAX, range };
        };
        let mut gap = Gap { node, number: 0, range: self.span(node) };
        for child in self.children(node).map(|child| self.span(child)) {
            if offset < child.start {
                gap.range.end = child.start;
                break;
            }
            (gap.number, gap.range.start) = (gap.number + 1, child.end);
        }
        gap
    }

    pub fn line_count(&self) -> usize {
        self.line_starts.len()
    }

    /// The line, counted from 0, that holds a byte.
    pub fn line_at(&self, offset: usize) -> usize {
        self.line_starts.partition_point(|&start| start <= offset) - 1
    }

    pub fn line_of(&self, node: Index) -> usize {
        self.line_at(self.span(node).start)
    }

    /// The bytes of a line, without its line break.
    pub fn line(&self, line: usize) -> Range<usize> {
        let end = self.line_starts.get(line + 1).map_or(self.text.len(), |next| next - 1);
        self.line_starts[line]..end
    }
}

/// The entries, the marks, and the node of each id.
type Indexed = (Vec<Entry>, Vec<Index>, Vec<Option<u32>>);

fn index(term: &Term) -> Indexed {
    let mut entries: Vec<Entry> = Vec::new();
    let (mut marks, mut by_id, mut stack) = (Vec::new(), Vec::new(), vec![(term, 0)]);
    while let Some((term, parent)) = stack.pop() {
        let index = entries.len() as u32;
        stack.extend(term.children.iter().rev().map(|child| (child, index)));
        if let Some(NodeId(id)) = term.id {
            by_id.resize(by_id.len().max(id as usize + 1), None);
            by_id[id as usize] = Some(index);
        }
        let is_mark = matches!(
            term.head,
            Head::Form(FormId::HOLE | FormId::ERROR | FormId::COMMENTED) | Head::Free(_)
        );
        marks.extend(is_mark.then_some(entries.len()));
        entries.push(Entry { term: term.clone(), parent, after: index + 1 });
    }
    for index in (1..entries.len()).rev() {
        let (parent, after) = (entries[index].parent as usize, entries[index].after);
        entries[parent].after = entries[parent].after.max(after);
    }
    (entries, marks, by_id)
}

/// Long diffs would break up the lines of a state, and differently at each step. They are put
/// back when it is painted.
fn without_diffs(term: &Term) -> Term {
    if !term.has_boundary() {
        return term.clone();
    }
    let term = term.map_children(|_, child| without_diffs(child));
    let Some(boundary) = term.boundary() else { return term };
    term.children[0].clone().bounded(
        boundary.role,
        ContextDiff::default(),
        Diff::Id(term.ty.clone()),
    )
}
