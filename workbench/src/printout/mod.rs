//! A printed term, indexed so that any part of it is found without walking the rest.
//!
//! A long program is held as sections of a few definitions each. Nodes, bytes and lines are
//! numbered through all of them.

mod directory;
pub mod paint;
mod reprint;
mod section;
mod stretch;
mod surroundings;
mod tokens;
mod upheaval;

use std::borrow::Cow;
use std::ops::Range;
use std::sync::Arc;

use pantograph_spec::{Binder, ContextDiff, Diff, Language, NodeId, Result, Term, Tree, limits};
use rustc_hash::FxHashMap;

use directory::Directory;
use section::{Counts, Section};
use stretch::Stretch;

/// A node's number in preorder.
pub type Index = usize;

pub const ROOT: Index = 0;

/// A section where it stands. What placing it needs is here, so that the section is not read.
#[derive(Clone)]
struct Placed {
    section: Arc<Section>,
    first: Option<NodeId>,
    own: Counts,
    before: Counts,
}

pub struct Printout {
    pub language: Language,
    sections: Vec<Placed>,
    total: Counts,
    directory: Directory,
    /// The number of the section that starts at each of these nodes.
    starts: FxHashMap<NodeId, usize>,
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

    /// Prints a term that stands under these binders. Its nodes cannot be found by their ids.
    pub fn in_scope(language: &Language, term: &Term, scope: &[Binder]) -> Printout {
        let stretch = Stretch { page: without_diffs(term), ..Stretch::whole(term.clone()) };
        let mut printout = Printout::blank(language);
        printout.push_new(Section::in_scope(language, stretch, scope));
        printout
    }

    /// The number of the section that has thing number `at`, of those that `count` counts.
    fn number_with(&self, count: impl Fn(&Counts) -> usize, at: usize) -> usize {
        self.sections.partition_point(|it| count(&it.before) <= at) - 1
    }

    /// That section, what comes before it, and the thing's number within it.
    fn with(&self, count: impl Fn(&Counts) -> usize, at: usize) -> (&Section, &Counts, usize) {
        let Placed { section, before, .. } = &self.sections[self.number_with(&count, at)];
        (section, before, at - count(before))
    }

    /// Refuses a text of which the printer had to leave some out. That has only one section.
    pub fn check_limits(&self) -> Result<()> {
        if let [Placed { section, .. }] = &self.sections[..]
            && (section.text.contains('…') || section.text.len() >= limits::FILE_BYTES)
        {
            self.language.printer().text(&section.stretch.term)?;
        }
        Ok(())
    }

    pub fn whole_text(&self) -> Result<Cow<'_, str>> {
        self.check_limits().map(|()| self.text(0..self.total.bytes))
    }

    pub fn text(&self, range: Range<usize>) -> Cow<'_, str> {
        let (section, _, start) = self.with(|it| it.bytes, range.start);
        if let Some(text) = section.text.get(start..start + range.len()) {
            return text.into();
        }
        let mut text = String::with_capacity(range.len());
        let later = self.sections[self.number_with(|it| it.bytes, range.start)..].iter();
        for Placed { section, before, own, .. } in
            later.take_while(|it| it.before.bytes < range.end)
        {
            let start = range.start.saturating_sub(before.bytes);
            text += &section.text[start..own.bytes.min(range.end - before.bytes)];
        }
        text.into()
    }

    pub fn byte_count(&self) -> usize {
        self.total.bytes
    }

    /// Whether this letter comes just before a byte, on its line.
    pub fn follows(&self, offset: usize, letter: char) -> bool {
        let (section, _, offset) = self.with(|it| it.bytes, offset);
        section.text[..offset].ends_with(letter)
    }

    /// The whole term. Joining the sections takes a step for each definition.
    pub fn program(&self) -> Term {
        let mut stretches = self.sections.iter().rev().map(|it| &it.section.stretch);
        let last = stretches.next().expect("a printout has a section").term.clone();
        let links = stretches.flat_map(|stretch| {
            let chain = std::iter::successors(Some(&stretch.term), |it| it.children.get(1));
            Vec::from_iter(chain.take(stretch.ties.defined.len())).into_iter().rev()
        });
        links.fold(last, |body, link| {
            link.clone().with(|node| (node.ty, node.children[1]) = (body.ty.clone(), body))
        })
    }

    pub fn type_of(&self, node: Index) -> &Tree {
        let (section, _, node) = self.with(|it| it.nodes, node);
        match section.runs_on(node) {
            true => &self.last().section.stretch.term.ty,
            false => &section.entries[node].term.ty,
        }
    }

    fn last(&self) -> &Placed {
        self.sections.last().expect("a printout has a section")
    }

    /// A node's term. If it runs on past its section, it stops short there and its type may be old.
    pub fn term(&self, node: Index) -> &Term {
        let (section, _, node) = self.with(|it| it.nodes, node);
        &section.entries[node].term
    }

    /// The identity of a node of an editor's program.
    pub fn id(&self, node: Index) -> NodeId {
        self.term(node).id.expect("every node of a program under edit has an id")
    }

    /// The number of a node's section, and its own within that.
    fn address(&self, id: NodeId) -> Option<(usize, usize)> {
        let (first, node) = self.directory.get(id)?;
        let (number, node) = (*self.starts.get(&first)?, node as usize);
        let entry = self.sections[number].section.entries.get(node)?;
        (entry.term.id == Some(id)).then_some((number, node))
    }

    pub fn find(&self, id: NodeId) -> Option<Index> {
        self.address(id).map(|(number, node)| self.sections[number].before.nodes + node)
    }

    /// The nodes of the sections that `other` does not share, in order.
    pub fn replaced_in(&self, other: &Printout) -> impl Iterator<Item = Index> {
        let is_shared = |own: &Placed| {
            let number = own.first.and_then(|id| other.starts.get(&id));
            number.is_some_and(|&it| Arc::ptr_eq(&other.sections[it].section, &own.section))
        };
        let replaced = self.sections.iter().filter(move |it| !is_shared(it));
        replaced.flat_map(|it| it.before.nodes..it.before.nodes + it.own.nodes)
    }

    /// The holes and marks among some nodes, in order.
    pub fn marks_in(&self, nodes: Range<Index>) -> impl DoubleEndedIterator<Item = Index> {
        let marks_before = |node: Index| {
            let (section, before, node) = self.with(|it| it.nodes, node);
            before.marks + section.marks.partition_point(|&mark| mark < node)
        };
        (marks_before(nodes.start)..marks_before(nodes.end)).map(|number| {
            let (section, before, number) = self.with(|it| it.marks, number);
            before.nodes + section.marks[number]
        })
    }

    pub fn marks(&self) -> impl DoubleEndedIterator<Item = Index> {
        self.marks_in(0..self.total.nodes)
    }

    pub fn mark_count(&self) -> usize {
        self.total.marks
    }

    pub fn span(&self, node: Index) -> Range<usize> {
        let (section, before, node) = self.with(|it| it.nodes, node);
        let own = section.spans[node].range();
        if !section.runs_on(node) {
            return before.bytes + own.start..before.bytes + own.end;
        }
        // The links of the chain all end where its body does.
        let last = self.last();
        before.bytes + own.start..last.before.bytes + last.section.spans[0].range().end
    }

    /// A node and all those inside it.
    pub fn subterm(&self, node: Index) -> Range<Index> {
        let (section, before, within) = self.with(|it| it.nodes, node);
        match section.runs_on(within) {
            true => node..self.total.nodes,
            false => node..before.nodes + section.entries[within].after as usize,
        }
    }

    pub fn contains(&self, outer: Index, inner: Index) -> bool {
        self.subterm(outer).contains(&inner)
    }

    pub fn parent(&self, node: Index) -> Option<Index> {
        // A parent is in the section of the node just before its child.
        let (section, before, previous) = self.with(|it| it.nodes, node.checked_sub(1)?);
        let entry = section.entries.get(previous + 1);
        Some(before.nodes + entry.map_or(section.last_link, |it| it.parent as usize))
    }

    /// A node, then its parent, and so on to the root.
    pub fn lineage(&self, node: Index) -> impl Iterator<Item = Index> {
        std::iter::successors(Some(node), |&node| self.parent(node))
    }

    /// The part of a lineage that is in the node's section. All above it are `let`s.
    fn near_lineage(&self, node: Index) -> impl Iterator<Item = Index> {
        let first = self.with(|it| it.nodes, node).1.nodes;
        self.lineage(node).take_while(move |&it| it >= first)
    }

    /// The named binders in scope at a node, nearest first, and their number.
    pub fn scope(&self, node: Index) -> (impl Iterator<Item = &Binder>, usize) {
        let over = move |child: Index| {
            let binders = self.parent(child).into_iter().flat_map(move |parent| {
                let i = self.children(parent).take_while(|&it| it != child).count();
                self.term(parent).binders_over(i, &self.language).rev()
            });
            binders.filter(|binder| !binder.name.is_blank())
        };
        let before = self.with(|it| it.nodes, node).1;
        let near = self.lineage(node).take_while(|&it| it > before.nodes).flat_map(over).count();
        (self.lineage(node).flat_map(over), before.names + near)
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
        let before = |at: usize| {
            let (section, before, at) = self.with(|it| it.bytes, at);
            before.nodes + section.spans.partition_point(|span| (span.start as usize) < at)
        };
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
        let root = self.span(ROOT);
        let start = start.filter(|_| offset < root.end);
        let node = start.and_then(|start| self.lineage(start).find(|&n| offset < self.span(n).end));
        let Some(node) = node else {
            let range = if last.is_none() { 0..root.start } else { root.end..self.total.bytes };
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
        self.total.lines
    }

    /// The line, counted from 0, that holds a byte.
    pub fn line_at(&self, offset: usize) -> usize {
        let (section, before, offset) = self.with(|it| it.bytes, offset);
        before.lines + section.line_starts.partition_point(|&start| start <= offset) - 1
    }

    pub fn line_of(&self, node: Index) -> usize {
        self.line_at(self.span(node).start)
    }

    /// The bytes of a line, without its line break.
    pub fn line(&self, line: usize) -> Range<usize> {
        let start = |line: usize| {
            let (section, before, line) = self.with(|it| it.lines, line);
            before.bytes + section.line_starts[line]
        };
        start(line)..if line + 1 < self.total.lines {
            start(line + 1) - 1
        } else {
            self.total.bytes
        }
    }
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
