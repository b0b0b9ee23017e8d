//! Removing a large subtree without visiting it.
//!
//! It is *parked* under the attic, a cell that is the root's next sibling, so the order labels say
//! which nodes are parked. They stay on the indexes, where lookups pass over them, and the counts
//! include them. They are freed once they have cost about as much as freeing them does.

use pantograph_spec::{Head, Term, limits};

use super::{Arena, Cell, NONE, Tag};
use crate::types::Type;

impl Arena {
    /// The attic, or [`NONE`].
    #[inline]
    pub(super) fn attic(&self) -> u32 {
        self.cell(self.header.root).next
    }

    #[inline]
    pub(crate) fn is_parked(&self, node: u32) -> bool {
        self.attic() != NONE && self.contains(self.attic(), node)
    }

    /// Whether a node is in the program.
    pub(crate) fn has(&self, node: u32) -> bool {
        self.is_live(node) && !self.is_parked(node)
    }

    /// Whether a lookup has to pass over a node that it found in an index.
    #[inline]
    pub(super) fn passes_over(&self, node: u32) -> bool {
        let is_parked = self.is_parked(node);
        if is_parked {
            self.passed_over.set(self.passed_over.get() + 1);
        }
        is_parked
    }

    /// Whether a subtree would be parked if it were removed. One with a mark that is still to be
    /// tidied would not, as it may come back.
    pub(crate) fn can_park(&self, top: u32) -> bool {
        let untidy = if self.header.is_tidy { &[][..] } else { &self.untidy };
        let mut waiting = untidy.iter().chain([&self.header.spared]);
        self.rules.is_none()
            && self.is_large(top)
            && !waiting.any(|&node| self.is_live(node) && self.contains(top, node))
    }

    /// Parks a subtree that has been lifted and taken out of the program.
    pub(super) fn park(&mut self, top: u32) {
        if self.attic() == NONE {
            let attic = self.allocate();
            self.update(attic, |cell| *cell = Cell::new(Tag::ATTIC, Type::INT));
            self.update(self.header.root, |root| root.next = attic);
            self.header.nodes_with_attic = self.nodes;
            self.passed_over.set(0);
        }
        let (attic, next) = (self.attic(), self.cell(self.attic()).first);
        self.update(top, |cell| (cell.parent, cell.next) = (attic, next));
        self.update(attic, |cell| cell.first = top);
        self.history.open.strangers.push(top);
    }

    /// Whether a node is the top of a parked subtree.
    pub(crate) fn is_parked_top(&self, node: u32) -> bool {
        self.attic() != NONE && self.cell(node).parent == self.attic()
    }

    /// The parked subtrees that the slots of a term stand for.
    pub(super) fn parked_slots(&self, term: &Term) -> Vec<u32> {
        if self.attic() == NONE {
            return Vec::new();
        }
        let slots = term.subterms().filter(|it| it.head == Head::Slot).filter_map(|it| it.id);
        slots.map(|id| id.0).filter(|&node| self.is_parked_top(node)).collect()
    }

    /// Takes a lifted subtree out of the attic, for the caller to put in the program as a new one.
    pub(super) fn unpark(&mut self, top: u32) {
        self.redirect(self.attic(), top, self.cell(top).next);
        self.renew(top, Default::default());
        self.history.open.strangers.push(top);
    }

    /// The binders of a parked node, unless a `move` has given them to a copy of it.
    pub(super) fn remaining_binders(&self, node: u32) -> impl Iterator<Item = u32> {
        self.binders(node).take_while(move |&binder| self.binding(binder).node == node)
    }

    fn parked(&self) -> impl Iterator<Item = u32> {
        self.preorder(self.attic())
    }

    /// The nodes of the program, and the size of its annotations. This visits all that is parked.
    pub(crate) fn size(&self) -> (usize, u128) {
        let binders = self.parked().flat_map(|node| self.remaining_binders(node));
        let sizes = binders.map(|binder| self.types.tree(self.binding(binder).ty).size() as u128);
        (self.nodes - self.parked().count(), self.annotations - sizes.sum::<u128>())
    }

    /// Whether the program is past a limit, if what is parked counts too.
    pub(crate) fn is_crowded(&self) -> bool {
        self.nodes > limits::NODES || self.annotations > limits::ANNOTATIONS as u128
    }

    /// Frees all that is parked, if that is due.
    pub(super) fn collect(&mut self) {
        let (attic, before) = (self.attic(), self.header.nodes_with_attic);
        let cost = self.passed_over.get() + self.nodes.saturating_sub(before);
        if attic == NONE || (cost < before && !self.is_crowded() && self.cell(attic).first != NONE)
        {
            return;
        }
        for node in Vec::from_iter(self.parked()) {
            let binders = Vec::from_iter(self.remaining_binders(node));
            binders.into_iter().for_each(|binder| self.release_binder(binder));
            self.set_renewal(node, None);
            self.release(node);
        }
        self.update(self.header.root, |root| root.next = NONE);
        self.passed_over.set(0);
    }
}
