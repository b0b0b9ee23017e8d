//! Making a subtree count as new without visiting it.
//!
//! What is moved or pasted is new: its nodes have no place in the loaded text, and pasted binders
//! have new births. When a parked subtree comes back, only its top gets a *renewal*, which holds for
//! all below. It is handed down when that node changes, and carried out when a term crosses it.

use pantograph_spec::{Birth, Term};
use rustc_hash::FxHashSet;

use super::history::Entry;
use super::{Arena, NONE};

/// Each question about a node goes through all renewals, so past this many they are carried out.
const MOST_RENEWALS: usize = 64;

impl Arena {
    /// The latest of the renewals at or above a node.
    fn renewal_over(&self, node: u32) -> Option<Birth> {
        let over = self.renewals.iter().filter(|(top, _)| self.contains(**top, node));
        over.map(|(_, birth)| *birth).max()
    }

    /// Whether a node is in the program and was so from the start.
    pub(crate) fn is_loaded(&self, node: u32) -> bool {
        self.has(node) && self.cell(node).loaded && self.renewal_over(node).is_none()
    }

    /// Which binder has this number, or had it last.
    pub(crate) fn birth(&self, binder: u32) -> Birth {
        let Some(binding) = self.bindings.get(binder as usize) else { return Birth::default() };
        let renewal = (binding.node != NONE).then(|| self.renewal_over(binding.node)).flatten();
        binding.birth.max(renewal.unwrap_or_default())
    }

    /// Whether the binders above a node may not have their births written down.
    pub(crate) fn is_below_rebirth(&self, node: u32) -> bool {
        let parent = self.cell(node).parent;
        parent != NONE && self.renewal_over(parent).is_some_and(|it| it != Birth::default())
    }

    /// Makes a subtree new. Its binders get `birth`, unless they have a later one.
    pub(super) fn renew(&mut self, top: u32, birth: Birth) {
        let own = self.renewals.get(&top).copied().unwrap_or_default();
        self.set_renewal(top, Some(birth.max(own)));
    }

    pub(super) fn set_renewal(&mut self, node: u32, new: Option<Birth>) -> Option<Birth> {
        let old = self.store_renewal(node, new);
        if old != new {
            self.history.open.others.push(Entry::Renewal(node, old));
        }
        old
    }

    pub(super) fn store_renewal(&mut self, node: u32, new: Option<Birth>) -> Option<Birth> {
        match new {
            Some(birth) => self.renewals.insert(node, birth),
            None => self.renewals.remove(&node),
        }
    }

    /// Before a node changes its children or goes, hands its renewal down to them.
    #[inline]
    pub(crate) fn hand_down(&mut self, node: u32) {
        if !self.renewals.is_empty() {
            self.hand_down_renewal(node);
        }
    }

    #[cold]
    fn hand_down_renewal(&mut self, node: u32) {
        let Some(birth) = self.set_renewal(node, None) else { return };
        self.renew_cell(node, birth);
        let children = Vec::from_iter(self.children(node));
        children.iter().for_each(|&child| self.renew(child, birth));
        if self.history.open.strangers.contains(&node) {
            self.history.open.strangers.extend(children);
        }
    }

    fn renew_cell(&mut self, node: u32, birth: Birth) {
        if self.cell(node).loaded {
            self.update(node, |cell| cell.loaded = false);
        }
        for binder in Vec::from_iter(self.remaining_binders(node)) {
            self.give_birth(binder, birth);
        }
    }

    fn give_birth(&mut self, binder: u32, birth: Birth) {
        if self.binding(binder).birth < birth {
            self.update_binding(binder, |binding| binding.birth = birth);
        }
    }

    fn carry_out(&mut self, is_due: impl Fn(&Arena, u32) -> bool) {
        for top in Vec::from_iter(self.renewals.keys().copied().filter(|&top| is_due(self, top))) {
            let birth = self.set_renewal(top, None).expect("it is a key");
            for node in Vec::from_iter(self.preorder(top)) {
                self.renew_cell(node, birth);
            }
        }
    }

    /// Before a term goes from one place to another, leaves the same renewals above both.
    pub(crate) fn will_move(&mut self, from: u32, to: u32) {
        self.carry_out(|arena, top| {
            let is_above = |node| top != node && arena.contains(top, node);
            is_above(from) != is_above(to)
        });
    }

    pub(super) fn limit_renewals(&mut self) {
        if self.renewals.len() > MOST_RENEWALS {
            self.carry_out(|_, _| true);
        }
    }

    /// Writes down the births of the parked binders that a context is about to take over.
    pub(super) fn fix_births(&mut self, context: &Term) {
        if !self.renewals.is_empty() {
            let first_new = self.fresh_var();
            let binders = context.subterms().flat_map(|term| &term.binders);
            for binder in binders.filter(|binder| binder.var < first_new) {
                self.give_birth(binder.var.0, self.birth(binder.var.0));
            }
        }
    }

    /// Straight after a cut, lets a paste use the binders and the parked subtrees of its outline.
    pub(crate) fn reclaim(&mut self, outline: &Term) {
        let birth = Birth(self.next_birth().0 + 1);
        let binders = outline.subterms().flat_map(|term| &term.binders);
        let mut wanted = FxHashSet::from_iter(binders.map(|binder| binder.var.0));
        // The cut has put them at the front of the free ones.
        while !wanted.is_empty() {
            let binder = self.header.bindings.free;
            self.header.bindings.free = self.binding(binder).next;
            self.history.freed.binders.push(binder);
            if wanted.remove(&binder) {
                self.give_birth(binder, birth);
            }
        }
        self.parked_slots(outline).into_iter().for_each(|top| self.renew(top, birth));
    }
}
