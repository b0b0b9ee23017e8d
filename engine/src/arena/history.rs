//! Undo and redo. An entry holds what a write replaced, so replaying it is a swap, and the same
//! entries serve in both directions.

use std::collections::VecDeque;
use std::sync::Arc;

use pantograph_spec::{Comments, NodeId, Term, limits};
use rustc_hash::FxHashMap;

use super::{Arena, Binding, Cell, NONE, Tag};

/// The most entries that the history keeps, beyond those of the last command.
const MOST_ENTRIES: usize = 4_000_000;
/// A journal this long is kept as it is, and its memory is reused; a shorter one is copied.
const LONG: usize = 256;

#[derive(Clone, Debug)]
pub(super) enum Entry {
    Cell(u32, Cell),
    Binding(u32, Binding),
    Comments(u32, Option<Arc<Comments>>),
    /// A node changed its place in the order; with `true`, all below it did too.
    Moved(u32, bool),
}

/// Where a table's next free slot is.
#[derive(Clone, Copy, Debug)]
pub(super) struct Supply {
    /// The first dead slot that can be reused.
    pub free: u32,
    /// The slot from which none has been used.
    pub end: u32,
    /// The first and last of those that the open command freed. It may still name them, so they
    /// are reused only after it.
    pub freed: (u32, u32),
}

/// The state outside the tables. It is saved whole with each command.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Header {
    pub root: u32,
    /// Whether any command has tidied the program since it was loaded.
    pub is_tidy: bool,
    pub(super) cells: Supply,
    pub(super) bindings: Supply,
}

impl Header {
    const NEW: Supply = Supply { free: NONE, end: 0, freed: (NONE, NONE) };
    pub(super) const EMPTY: Header =
        Header { root: NONE, is_tidy: false, cells: Header::NEW, bindings: Header::NEW };
}

#[derive(Clone)]
struct Transaction {
    entries: Vec<Entry>,
    header: Header,
}

#[derive(Clone, Default)]
pub(super) struct History {
    /// The entries since the last commit, and the header as that left it.
    pub open: Vec<Entry>,
    pub committed: Option<Header>,
    past: VecDeque<Transaction>,
    future: Vec<Transaction>,
    /// The room for entries in `past` and `future` together.
    room: usize,
    /// Whether the last command was an undo.
    undid: bool,
}

impl History {
    /// The entries of the last command.
    pub fn last(&self) -> &[Entry] {
        let last = if self.undid { self.future.last() } else { self.past.back() };
        last.map_or(&[], |transaction| &transaction.entries)
    }

    fn push(&mut self, header: Header) {
        let entries = if self.open.len() < LONG {
            self.open.drain(..).collect()
        } else {
            std::mem::take(&mut self.open)
        };
        while let Some(undone) = self.future.pop() {
            self.discard(undone);
        }
        while (self.room > MOST_ENTRIES || self.past.len() >= limits::HISTORY)
            && let Some(oldest) = self.past.pop_front()
        {
            self.discard(oldest);
        }
        let mut entries: Vec<Entry> = entries;
        if entries.capacity() > 4 * entries.len() {
            entries.shrink_to_fit();
        }
        self.room += entries.capacity();
        self.past.push_back(Transaction { entries, header });
        self.undid = false;
    }

    fn discard(&mut self, Transaction { mut entries, .. }: Transaction) {
        self.room -= entries.capacity();
        if entries.capacity() > self.open.capacity() {
            entries.clear();
            self.open = entries;
        }
    }

    pub fn bytes(&self) -> usize {
        let transactions = self.past.capacity() + self.future.capacity();
        (self.room + self.open.capacity()) * size_of::<Entry>()
            + transactions * size_of::<Transaction>()
    }
}

impl Arena {
    /// The node of entry number `i` of the open command, [`NONE`] if the entry is of another kind.
    pub(crate) fn written(&self, i: usize) -> Option<u32> {
        self.history
            .open
            .get(i)
            .map(|entry| if let Entry::Cell(node, _) = entry { *node } else { NONE })
    }

    pub(crate) fn commit(&mut self) {
        self.recycle();
        let before = self.history.committed.replace(self.header).expect("loading sets it");
        self.history.push(before);
    }

    pub(crate) fn abort(&mut self) {
        while let Some(mut entry) = self.history.open.pop() {
            self.replay(&mut entry);
        }
        self.header = self.history.committed.expect("loading sets it");
        self.types.oversized = false;
    }

    pub(crate) fn undo(&mut self) -> bool {
        let Some(mut last) = self.history.past.pop_back() else { return false };
        last.entries.iter_mut().rev().for_each(|entry| self.replay(entry));
        self.cross(&mut last, true);
        self.history.future.push(last);
        true
    }

    pub(crate) fn redo(&mut self) -> bool {
        let Some(mut next) = self.history.future.pop() else { return false };
        next.entries.iter_mut().for_each(|entry| self.replay(entry));
        self.cross(&mut next, false);
        self.history.past.push_back(next);
        true
    }

    fn cross(&mut self, transaction: &mut Transaction, backwards: bool) {
        std::mem::swap(&mut self.header, &mut transaction.header);
        (self.history.committed, self.history.undid) = (Some(self.header), backwards);
    }

    fn replay(&mut self, entry: &mut Entry) {
        match entry {
            Entry::Cell(node, cell) => *cell = self.store(*node, *cell),
            Entry::Binding(binder, binding) => *binding = self.store_binding(*binder, *binding),
            Entry::Comments(node, comments) => {
                *comments = self.store_comments(*node, comments.take())
            }
            Entry::Moved(node, whole) => self.forget_order(*node, *whole),
        }
    }

    /// The nodes that the open command, or else the last one, may have changed, each with its
    /// layer before that.
    pub(crate) fn touched(&self, open: bool) -> Vec<(NodeId, Option<Term>)> {
        let (mut cells, mut bindings) = (FxHashMap::default(), FxHashMap::default());
        let note = |entry: &Entry| match *entry {
            Entry::Cell(node, cell) => _ = cells.entry(node).or_insert(cell),
            Entry::Binding(binder, binding) => _ = bindings.entry(binder).or_insert(binding),
            _ => {}
        };
        match open {
            true => self.history.open.iter().for_each(note),
            false if self.history.undid => self.history.last().iter().rev().for_each(note),
            false => self.history.last().iter().for_each(note),
        }
        // A mark shows its child's type, so it changes with the child.
        let written = cells
            .keys()
            .copied()
            .filter(|&node| self.is_live(node))
            .flat_map(|node| [node, self.cell(node).parent]);
        let binding = bindings.keys().map(|&binder| self.binding(binder).node);
        let mut nodes: Vec<u32> = written.chain(binding).filter(|&node| node != NONE).collect();
        self.sort(&mut nodes, |node| *node);
        nodes.dedup();
        let cell = |node: u32| cells.get(&node).copied().unwrap_or(self.cell(node));
        let binding = |binder: u32| bindings.get(&binder).copied().unwrap_or(self.binding(binder));
        let before =
            |node: u32| (cell(node).tag != Tag::DEAD).then(|| self.layer_in(node, cell, binding));
        nodes.into_iter().map(|node| (NodeId(node), before(node))).collect()
    }
}
