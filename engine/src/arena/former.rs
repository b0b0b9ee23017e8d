//! Other states of the history, read through its journals without going there.

use std::sync::Arc;

use pantograph_spec::{Birth, NodeId, Past, Remarks, Term, Var, Version};
use rustc_hash::{FxHashMap, FxHashSet};

use super::export::State;
use super::history::{Entry, Journal};
use super::{Arena, Binding, Cell, NONE, Tag};

/// The arena, with the entries of some journals in place of what it has now.
pub(crate) struct Former<'a> {
    arena: &'a Arena,
    cells: FxHashMap<u32, Cell>,
    bindings: FxHashMap<u32, Binding>,
    comments: FxHashMap<u32, Option<Arc<Remarks>>>,
}

impl<'a> Former<'a> {
    /// The state beyond some journals, the nearest first, each with whether it has been undone.
    fn beyond(arena: &'a Arena, journals: impl IntoIterator<Item = (&'a Journal, bool)>) -> Self {
        /// In the order in which a replay would write them.
        fn replayed<T>(entries: &[T], is_undone: bool) -> impl Iterator<Item = &T> {
            (0..entries.len())
                .map(move |i| &entries[if is_undone { i } else { entries.len() - 1 - i }])
        }
        let (cells, bindings, comments) = Default::default();
        let mut former = Former { arena, cells, bindings, comments };
        for (journal, is_undone) in journals {
            former.cells.extend(replayed(&journal.cells, is_undone).copied());
            for entry in replayed(&journal.others, is_undone) {
                match entry {
                    Entry::Binding(binder, it) => _ = former.bindings.insert(*binder, *it),
                    Entry::Comments(node, it) => _ = former.comments.insert(*node, it.clone()),
                    Entry::Renewal(..) | Entry::Language(_) => {}
                }
            }
        }
        former
    }
}

impl State for Former<'_> {
    fn cell(&self, node: u32) -> Cell {
        self.cells.get(&node).copied().unwrap_or(self.arena.cell(node))
    }

    fn binding(&self, binder: u32) -> Binding {
        self.bindings.get(&binder).copied().unwrap_or(self.arena.binding(binder))
    }

    fn remarks(&self, node: u32) -> Option<Arc<Remarks>> {
        self.comments.get(&node).cloned().unwrap_or_else(|| self.arena.remarks(node))
    }
}

impl Past for Former<'_> {
    fn term(&self, node: NodeId) -> Term {
        self.arena.term_in(self, node.0, |_, term| term)
    }

    fn birth(&self, var: Var) -> Birth {
        self.binding(var.0).birth
    }
}

impl Arena {
    pub(crate) fn recall(&self, version: Version) -> Former<'_> {
        Former::beyond(self, self.history.way_to(version))
    }

    /// The nodes that the open command, or else the last one, may have changed.
    pub(crate) fn touched(&self, open: bool) -> Vec<NodeId> {
        self.changed(open, |_| true, |node, _| node)
    }

    /// Those of them that are holes or marks or have binders, each with its former layer.
    pub(crate) fn renoted(&self, open: bool) -> Vec<(NodeId, Option<Term>)> {
        let has_note = |cell: Cell| {
            cell.tag.is_mark()
                || matches!(cell.tag, Tag::HOLE | Tag::FREE)
                || cell.first_binder() != NONE
        };
        self.changed(open, has_note, |node, former| {
            (node, former.map(|former| self.layer_in(former, node.0)))
        })
    }

    /// `image` gets each wanted node, with the former state if the node was in that.
    fn changed<T>(
        &self,
        open: bool,
        is_wanted: impl Fn(Cell) -> bool,
        image: impl Fn(NodeId, Option<&Former>) -> T,
    ) -> Vec<T> {
        let last = if open { Some((&self.history.open, false)) } else { self.history.last() };
        let Some((journal, _)) = last else { return vec![] };
        let former = Former::beyond(self, last);
        let strangers = journal.strangers.iter().filter(|&&top| self.has(top));
        let new = FxHashSet::from_iter(strangers.flat_map(|&top| self.preorder(top)));
        // A mark shows its child's type, so it changes with the child.
        let written = former.cells.keys().copied().filter(|&node| self.is_live(node));
        let written = written.flat_map(|node| [node, self.cell(node).parent]);
        let binding = former.bindings.keys().map(|&binder| self.binding(binder).node);
        let nodes = written.chain(binding).chain(new.iter().copied());
        let nodes = nodes.filter(|&node| node != NONE && is_wanted(self.cell(node)));
        let mut nodes = Vec::from_iter(nodes.filter(|&node| !self.is_parked(node)));
        self.sort(&mut nodes, |node| *node);
        nodes.dedup();
        let was_there = |node: u32| former.cell(node).tag != Tag::DEAD && !new.contains(&node);
        let image = |node: u32| image(NodeId(node), was_there(node).then_some(&former));
        nodes.into_iter().map(image).collect()
    }
}
