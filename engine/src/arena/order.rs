//! Which node comes first, and which lies inside which, without walking between them.
//!
//! A walk around the tree enters and leaves each node once. Those two visits have labels that
//! rise along the walk. A new node has none until one is asked for; then it is placed between its
//! neighbours, and where there is no room a stretch of the walk is spread out again. As in a
//! packed-memory array, a longer stretch must end up sparser, which keeps that rare.

use std::cell::Cell as Shared;

use super::pieces::Pieces;
use super::{Arena, NONE, reach};

const UNLABELLED: u32 = 0;
pub(super) const ENTER: usize = 0;
pub(super) const LEAVE: usize = 1;

/// A node, and whether the walk enters or leaves it.
pub(super) type Visit = (u32, usize);

#[derive(Clone, Default)]
pub(super) struct Order {
    stored: Vec<[Shared<u32>; 2]>,
    pieces: Pieces,
}

impl Order {
    #[inline]
    pub fn reach(&mut self, node: u32) {
        reach(&mut self.stored, node, [Shared::new(UNLABELLED), Shared::new(UNLABELLED)]);
    }

    #[inline]
    pub fn forget(&self, node: u32) {
        self.stored[node as usize].iter().for_each(|label| label.set(UNLABELLED));
    }

    #[inline]
    fn at(&self, (node, side): Visit) -> &Shared<u32> {
        &self.stored[node as usize][side]
    }

    #[inline]
    pub fn get(&self, visit: Visit) -> Option<u32> {
        Some(self.at(visit).get()).filter(|&it| it != UNLABELLED).map(|it| self.pieces.read(it))
    }

    /// The labels of entering and leaving a node, where it has them.
    pub fn labels(&self, node: u32) -> [Option<u32>; 2] {
        [ENTER, LEAVE].map(|side| self.get((node, side)))
    }

    /// Exchanges the labels `first..middle` with `middle..=last`, and gives the work that it took.
    pub fn exchange(&mut self, first: u32, middle: u32, last: u32) -> usize {
        self.pieces.exchange(first, middle, last);
        // This many pieces balance the cost of each exchange against that of starting afresh.
        if self.pieces.len() <= 8 + self.stored.len().isqrt() {
            return 1;
        }
        let pieces = std::mem::take(&mut self.pieces);
        self.stored.iter().flatten().for_each(|label| label.set(pieces.read(label.get())));
        self.stored.len()
    }

    pub fn bytes(&self) -> usize {
        8 * self.stored.capacity() + self.pieces.bytes()
    }
}

impl Arena {
    /// Whether `inner` is `outer` or lies inside it.
    pub(crate) fn contains(&self, outer: u32, inner: u32) -> bool {
        if inner == outer || self.cell(inner).parent == outer {
            return true;
        }
        let visits = [(outer, ENTER), (inner, ENTER), (outer, LEAVE)];
        visits.into_iter().for_each(|visit| self.label(visit));
        visits.map(|visit| self.order.get(visit)).is_sorted()
    }

    /// Sorts by the preorder of each item's node.
    pub(crate) fn sort<T>(&self, items: &mut [T], node: impl Fn(&T) -> u32) {
        if items.len() > 1 {
            // Labelling one node may move the labels of others, so all come before any is read.
            items.iter().for_each(|item| self.label((node(item), ENTER)));
            items.sort_unstable_by_key(|item| self.order.get((node(item), ENTER)));
        }
    }

    pub(super) fn label_all(&self) {
        self.label((self.header.root, ENTER));
    }

    #[inline]
    pub(super) fn label(&self, visit: Visit) {
        if self.order.at(visit).get() == UNLABELLED {
            self.spread(visit);
        }
    }

    #[cold]
    fn spread(&self, visit: Visit) {
        let (mut first, mut last, mut count) = (visit, visit, 1_u64);
        let mut at_least = 0;
        loop {
            // Each end moves outwards by `at_least` visits, and on until its neighbour has a label.
            let mut widen = |end: &mut Visit, step: fn(&Arena, Visit) -> Option<Visit>| {
                for taken in 0.. {
                    self.count_work(1);
                    let next = step(self, *end)?;
                    if taken >= at_least
                        && let Some(label) = self.order.get(next)
                    {
                        return Some(u64::from(label));
                    }
                    (*end, count) = (next, count + 1);
                }
                None
            };
            let (low, high) = (widen(&mut first, Arena::before), widen(&mut last, Arena::after));
            let gap = (high.unwrap_or(1 << 32) - low.unwrap_or(0)) / (count + 1);
            if gap > 4 * u64::from(count.ilog2()) || (low, high) == (None, None) {
                let visits = std::iter::successors(Some(first), |&visit| self.after(visit));
                for (i, visit) in (1..=count).zip(visits) {
                    let label = (low.unwrap_or(0) + i * gap) as u32;
                    self.order.at(visit).set(self.order.pieces.stored(label));
                }
                return;
            }
            at_least = count;
        }
    }

    pub(super) fn after(&self, (node, side): Visit) -> Option<Visit> {
        let cell = self.cell(node);
        match side {
            ENTER if cell.first == NONE => Some((node, LEAVE)),
            ENTER => Some((cell.first, ENTER)),
            _ if cell.next != NONE => Some((cell.next, ENTER)),
            _ => (cell.parent != NONE).then_some((cell.parent, LEAVE)),
        }
    }

    pub(super) fn before(&self, (node, side): Visit) -> Option<Visit> {
        let parent = if side == LEAVE { node } else { self.cell(node).parent };
        if parent == NONE {
            // The attic follows the root.
            return (node != self.header.root).then_some((self.header.root, LEAVE));
        }
        let previous = self.children(parent).take_while(|&child| child != node).last();
        Some(previous.map_or((parent, ENTER), |child| (child, LEAVE)))
    }
}
