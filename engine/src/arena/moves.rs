//! Keeping the order right when nodes change places.
//!
//! A small subtree loses its labels, and gets new ones when they are next asked for. A large one is
//! *lifted* before the change and *lands* after it: its labels, which are one range, move together.

use pantograph_spec::limits::deep;
use rustc_hash::FxHashSet;

use super::Arena;
use super::order::{ENTER, LEAVE, Visit};

/// A subtree is large from this many nodes on.
pub(super) const LARGE_TERM: usize = 256;

/// What the journal notes of a change of place, for undo and redo to repeat.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Move {
    Node,
    Subtree,
    Lifted,
    Landed,
}

impl Move {
    pub fn reversed(self) -> Move {
        match self {
            Move::Lifted => Move::Landed,
            Move::Landed => Move::Lifted,
            other => other,
        }
    }
}

impl Arena {
    /// Lowers the size of a large subtree, so that a tester reaches that code with small programs.
    #[doc(hidden)]
    pub fn take_as_large(&self, nodes: usize) {
        self.large.set(nodes.max(2));
    }

    pub(crate) fn is_large(&self, top: u32) -> bool {
        self.preorder(top).nth(self.large.get() - 1).is_some()
    }

    /// Says that a node is about to change its place in the walk, without what is below it.
    pub(crate) fn moves(&mut self, node: u32) {
        self.order.forget(node);
        self.note(node, Move::Node);
    }

    /// The same with all that is below it, which this visits.
    pub(crate) fn moves_whole(&mut self, top: u32) {
        self.forget_subtree(top);
        self.note(top, Move::Subtree);
    }

    /// Says that some subtrees are about to change places. Gives the large ones, which must land.
    pub(super) fn lift(&mut self, mut tops: Vec<u32>) -> Vec<u32> {
        let large = Vec::from_iter(tops.extract_if(.., |&mut top| self.is_large(top)));
        for &top in &large {
            [ENTER, LEAVE].into_iter().for_each(|side| self.label((top, side)));
            self.note(top, Move::Lifted);
        }
        tops.into_iter().for_each(|top| self.moves_whole(top));
        large
    }

    pub(super) fn land(&mut self, tops: Vec<u32>) {
        tops.iter().for_each(|&top| self.note(top, Move::Landed));
        self.place_all(tops);
    }

    fn note(&mut self, node: u32, kind: Move) {
        let at = self.history.open.cells.len() as u32;
        self.history.open.moves.push((at, node, kind));
    }

    /// Repeats the moves that were noted in the present state of the tree.
    pub(super) fn repeat(&mut self, moves: &[(u32, u32, Move)], backwards: bool) {
        let mut landed = Vec::new();
        for &(_, node, kind) in moves {
            match if backwards { kind.reversed() } else { kind } {
                Move::Node => self.order.forget(node),
                Move::Subtree => self.forget_subtree(node),
                Move::Lifted => {}
                Move::Landed => landed.push(node),
            }
        }
        self.place_all(landed);
    }

    fn forget_subtree(&self, top: u32) {
        self.preorder(top).for_each(|node| self.order.forget(node));
    }

    fn place_all(&mut self, tops: Vec<u32>) {
        let mut unplaced = FxHashSet::from_iter(tops.iter().copied());
        tops.into_iter().for_each(|top| self.place(top, &mut unplaced));
    }

    /// Moves the labels of an unplaced subtree to just before the next label in the walk.
    fn place(&mut self, top: u32, unplaced: &mut FxHashSet<u32>) {
        if !unplaced.remove(&top) {
            return;
        }
        let (mut visit, mut next) = ((top, LEAVE), None);
        while next.is_none()
            && let Some(after) = self.after(visit)
        {
            self.count_work(1);
            deep(|| self.place(after.0, unplaced));
            (visit, next) = (after, self.order.get(after));
        }
        let first = self.outermost_label((top, ENTER), Arena::after);
        let Some((first, last)) = first.zip(self.outermost_label((top, LEAVE), Arena::before))
        else {
            return;
        };
        let end = next.map_or(u32::MAX, |next| next - 1);
        let work = match end {
            _ if end > last => self.order.exchange(first, last + 1, end),
            _ if end < first => self.order.exchange(end + 1, first, last),
            _ => 0,
        };
        self.count_work(work);
    }

    /// The first label on the way from one visit of a node to its other.
    fn outermost_label(
        &self,
        from: Visit,
        step: fn(&Arena, Visit) -> Option<Visit>,
    ) -> Option<u32> {
        let onward =
            |&visit: &Visit| step(self, visit).filter(|_| visit == from || visit.0 != from.0);
        let mut visits = std::iter::successors(Some(from), onward).inspect(|_| self.count_work(1));
        visits.find_map(|visit| self.order.get(visit))
    }
}
