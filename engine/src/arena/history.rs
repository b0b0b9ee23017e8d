//! Undo and redo. An entry holds what a write replaced, so replaying it is a swap, and the same
//! entries serve in both directions.

use std::collections::VecDeque;
use std::sync::Arc;

use pantograph_spec::{Birth, Language, Remarks, Version, limits};

use super::moves::Move;
use super::{Arena, Binding, Cell, NONE};

/// The most writes that the history keeps, beyond those of the last command.
const MOST_WRITES: usize = 4_000_000;
/// A journal this long is kept as it is, and its memory is reused; a shorter one is copied.
const LONG: usize = 256;

#[derive(Clone, Debug)]
pub(super) enum Entry {
    Binding(u32, Binding),
    Comments(u32, Option<Arc<Remarks>>),
    Renewal(u32, Option<Birth>),
    Language(Language),
}

/// The writes of one command. Those to cells are by far the most, so they are kept apart and plain.
#[derive(Clone, Default)]
pub(super) struct Journal {
    pub cells: Vec<(u32, Cell)>,
    pub others: Vec<Entry>,
    /// After this many writes to cells, a node changed its place in the order.
    pub moves: Vec<(u32, u32, Move)>,
    /// The subtrees that went into the attic or came out. Undone or redone, all in them is new.
    pub strangers: Vec<u32>,
}

impl Journal {
    pub fn len(&self) -> usize {
        self.cells.len() + self.others.len() + self.moves.len()
    }

    fn room(&self) -> usize {
        self.cells.capacity()
            + self.others.capacity()
            + self.moves.capacity()
            + self.strangers.capacity()
    }

    /// The same writes, last first.
    fn reverse(&mut self) {
        self.cells.reverse();
        self.others.reverse();
        self.moves.reverse();
        for (at, _, kind) in &mut self.moves {
            (*at, *kind) = (self.cells.len() as u32 - *at, kind.reversed());
        }
    }

    fn take(&mut self) -> Journal {
        fn take<T>(entries: &mut Vec<T>) -> Vec<T> {
            let is_copied = entries.len() < LONG.max(entries.capacity() / 4);
            if is_copied { Vec::from_iter(entries.drain(..)) } else { std::mem::take(entries) }
        }
        Journal {
            cells: take(&mut self.cells),
            others: take(&mut self.others),
            moves: take(&mut self.moves),
            strangers: take(&mut self.strangers),
        }
    }
}

/// Where a table's next free slot is.
#[derive(Clone, Copy, Debug)]
pub(super) struct Supply {
    /// The first dead slot that can be reused.
    pub free: u32,
    /// The slot from which none has been used.
    pub end: u32,
}

/// What the open command has freed. It may still name them, so they are reused only after it.
#[derive(Clone)]
pub(super) struct Freed {
    /// The first and last of a chain.
    pub cells: (u32, u32),
    pub binders: Vec<u32>,
}

impl Default for Freed {
    fn default() -> Freed {
        Freed { cells: (NONE, NONE), binders: Vec::new() }
    }
}

/// The state outside the tables. It is saved whole with each command.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Header {
    pub root: u32,
    /// Whether any command has tidied the program since it was loaded.
    pub is_tidy: bool,
    /// The node that the last tidying was told to spare.
    pub spared: u32,
    /// How many nodes there were when the attic was made.
    pub(super) nodes_with_attic: usize,
    pub(super) cells: Supply,
    pub(super) bindings: Supply,
}

impl Header {
    const NEW: Supply = Supply { free: NONE, end: 0 };
    pub(super) const EMPTY: Header = Header {
        root: NONE,
        is_tidy: false,
        spared: NONE,
        nodes_with_attic: 0,
        cells: Header::NEW,
        bindings: Header::NEW,
    };
}

#[derive(Clone)]
struct Transaction {
    journal: Journal,
    /// The journal's room when it was made. A clone's may be less.
    room: usize,
    header: Header,
}

#[derive(Clone, Default)]
pub(super) struct History {
    /// The entries since the last commit, and the header as that left it.
    pub open: Journal,
    pub committed: Option<Header>,
    pub freed: Freed,
    past: VecDeque<Transaction>,
    future: Vec<Transaction>,
    /// How many transactions have been dropped from the front of `past`.
    dropped: usize,
    /// The room for entries in `past` and `future` together.
    room: usize,
    /// Whether the last command was an undo.
    undid: bool,
}

impl History {
    /// The writes of the last command, and whether it undid them.
    pub fn last(&self) -> Option<(&Journal, bool)> {
        let last = if self.undid { self.future.last() } else { self.past.back() };
        last.map(|transaction| (&transaction.journal, self.undid))
    }

    /// The state that the last commit, undo or redo left.
    pub fn version(&self) -> Version {
        Version(self.dropped + self.past.len())
    }

    /// The journals between the present state and a version, each with whether it has been undone.
    pub fn way_to(&self, Version(version): Version) -> impl Iterator<Item = (&Journal, bool)> {
        let Version(present) = self.version();
        let back = self.past.iter().rev().take(present.saturating_sub(version));
        let forth = self.future.iter().rev().take(version.saturating_sub(present));
        let (back, forth) =
            (back.map(|it| (&it.journal, false)), forth.map(|it| (&it.journal, true)));
        [(&self.open, false)].into_iter().chain(back).chain(forth)
    }

    /// Whether there will still be a way to a version after the next commit.
    pub fn keeps(&self, Version(version): Version) -> bool {
        (self.dropped + self.excess()..=self.version().0).contains(&version)
    }

    /// How many of the oldest transactions the next commit drops.
    fn excess(&self) -> usize {
        let mut room = self.room - self.future.iter().map(|it| it.room).sum::<usize>();
        let is_kept = |(i, oldest): (usize, &Transaction)| {
            let fits = room <= MOST_WRITES && self.past.len() - i < limits::HISTORY;
            room -= oldest.room;
            fits
        };
        self.past.iter().enumerate().position(is_kept).unwrap_or(self.past.len())
    }

    fn push(&mut self, header: Header) {
        let journal = self.open.take();
        while let Some(undone) = self.future.pop() {
            self.discard(undone);
        }
        for _ in 0..self.excess() {
            let oldest = self.past.pop_front().expect("the excess is part of the past");
            self.discard(oldest);
            self.dropped += 1;
        }
        let room = journal.room();
        self.room += room;
        self.past.push_back(Transaction { journal, room, header });
        self.undid = false;
    }

    fn discard(&mut self, Transaction { mut journal, room, .. }: Transaction) {
        self.room -= room;
        if journal.cells.capacity() > self.open.cells.capacity() {
            journal.cells.clear();
            self.open.cells = journal.cells;
        }
    }

    /// Whether `room` is what the journals have, and no command is open.
    pub fn is_consistent(&self) -> bool {
        let journals = self.past.iter().chain(&self.future).map(|it| it.room);
        self.room == journals.sum::<usize>() && self.open.len() == 0
    }

    pub fn bytes(&self) -> usize {
        let transactions = self.past.capacity() + self.future.capacity();
        (self.room + self.open.room()) * size_of::<(u32, Cell)>()
            + transactions * size_of::<Transaction>()
    }
}

impl Arena {
    /// The node of the open command's write number `i` to a cell.
    #[inline]
    pub(crate) fn written(&self, i: usize) -> Option<u32> {
        self.history.open.cells.get(i).map(|(node, _)| *node)
    }

    pub(crate) fn version(&self) -> Version {
        self.history.version()
    }

    pub(crate) fn keeps(&self, version: Version) -> bool {
        self.history.keeps(version)
    }

    pub(crate) fn commit(&mut self) {
        self.limit_renewals();
        self.collect();
        self.recycle();
        self.new_arguments.clear();
        self.will_tidy = false;
        self.count_work(self.history.open.len());
        let before = self.history.committed.replace(self.header).expect("loading sets it");
        self.history.push(before);
    }

    pub(crate) fn abort(&mut self) {
        let mut journal = std::mem::take(&mut self.history.open);
        self.replay(&mut journal, true);
        self.header = self.history.committed.expect("loading sets it");
        self.history.freed = Freed::default();
        self.new_arguments.clear();
        self.will_tidy = false;
        self.types.oversized = false;
    }

    /// Takes back the last command as the writes of the open one.
    pub(crate) fn revert(&mut self) {
        let mut last = self.history.past.back().expect("a commit came just before").clone();
        self.replay(&mut last.journal, true);
        last.journal.reverse();
        (self.history.open, self.header) = (last.journal, last.header);
    }

    pub(crate) fn undo(&mut self) -> bool {
        let Some(mut last) = self.history.past.pop_back() else { return false };
        self.cross(&mut last, true);
        self.history.future.push(last);
        true
    }

    pub(crate) fn redo(&mut self) -> bool {
        let Some(mut next) = self.history.future.pop() else { return false };
        self.cross(&mut next, false);
        self.history.past.push_back(next);
        true
    }

    pub(crate) fn forget_history(&mut self) {
        self.history = History { committed: self.history.committed, ..History::default() };
    }

    fn cross(&mut self, transaction: &mut Transaction, backwards: bool) {
        self.replay(&mut transaction.journal, backwards);
        std::mem::swap(&mut self.header, &mut transaction.header);
        (self.history.committed, self.history.undid) = (Some(self.header), backwards);
    }

    /// Swaps every entry with the state.
    fn replay(&mut self, journal: &mut Journal, backwards: bool) {
        let (writes, mut moves) = (journal.cells.len(), journal.moves.chunk_by(|a, b| a.0 == b.0));
        let mut done = 0;
        self.count_work(writes + journal.others.len());
        loop {
            // A subtree can be walked only in the state in which its move was noted.
            let next = if backwards { moves.next_back() } else { moves.next() };
            let at = next.map(|moves| moves[0].0 as usize);
            let until = at.map_or(writes, |at| if backwards { writes - at } else { at });
            for i in done..until {
                let (node, cell) = &mut journal.cells[if backwards { writes - 1 - i } else { i }];
                std::mem::swap(cell, &mut self.cells[*node as usize]);
                self.index(*node, *cell, self.cell(*node));
            }
            let Some(moves) = next else { break };
            self.repeat(moves, backwards);
            done = until;
        }
        let swap = |entry: &mut Entry| match entry {
            Entry::Binding(binder, binding) => *binding = self.store_binding(*binder, *binding),
            Entry::Comments(node, comments) => {
                *comments = self.store_comments(*node, comments.take())
            }
            Entry::Renewal(node, birth) => *birth = self.store_renewal(*node, *birth),
            Entry::Language(language) => std::mem::swap(language, &mut self.language),
        };
        if backwards {
            journal.others.iter_mut().rev().for_each(swap)
        } else {
            journal.others.iter_mut().for_each(swap)
        }
    }
}
