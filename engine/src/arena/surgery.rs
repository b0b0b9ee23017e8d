//! Local changes to the shape of the tree.

use pantograph_spec::{Birth, Name, Remarks};

use super::cell::chain;
use super::history::Freed;
use super::{Arena, Binding, Cell, NONE, Tag, reach};
use crate::types::Type;

impl Arena {
    pub(crate) fn children(&self, node: u32) -> impl Iterator<Item = u32> {
        chain(self.cell(node).first, |child| self.cell(child).next)
    }

    /// A node and all below it, in preorder.
    pub(crate) fn preorder(&self, top: u32) -> impl Iterator<Item = u32> {
        chain(top, move |mut node| {
            self.count_work(1);
            if self.cell(node).first != NONE {
                return self.cell(node).first;
            }
            while node != top && self.cell(node).next == NONE {
                node = self.cell(node).parent;
            }
            if node == top { NONE } else { self.cell(node).next }
        })
    }

    /// What is left of a term without its arguments.
    pub(crate) fn head_of_call(&self, node: u32) -> Tag {
        let mut cell = self.cell(node);
        while cell.tag.applies() {
            cell = self.cell(cell.first);
        }
        cell.tag
    }

    /// The argument of an application.
    #[inline]
    pub(crate) fn second(&self, node: u32) -> u32 {
        self.cell(self.cell(node).first).next
    }

    /// A node's parent, and its number among the children.
    pub(crate) fn position(&self, node: u32) -> Option<(u32, usize)> {
        let parent = self.cell(node).parent;
        (parent != NONE)
            .then(|| (parent, self.children(parent).take_while(|&child| child != node).count()))
    }

    /// A dead cell for the caller to write.
    #[inline]
    pub(crate) fn allocate(&mut self) -> u32 {
        let supply = &mut self.header.cells;
        let node = if supply.free == NONE { supply.end } else { supply.free };
        if node == supply.end {
            supply.end += 1;
            reach(&mut self.cells, node, Cell::DEAD);
            self.order.reach(node);
        } else {
            supply.free = self.cells[node as usize].next;
        }
        node
    }

    /// Makes room for this many calls to get an argument, since growing a large table copies it.
    pub(crate) fn expect_arguments(&mut self, calls: usize) {
        let cells = self.header.cells.end as usize + 2 * (calls + 1);
        if calls > self.cells.len() / 32 && self.header.cells.free == NONE {
            self.cells.reserve_exact(cells.saturating_sub(self.cells.len()));
            self.order.reach(cells as u32);
            self.history.open.cells.reserve(4 * calls + 64);
        }
    }

    /// It is even. The odd one after it is for all the binders that one paste renews.
    pub(super) fn next_birth(&mut self) -> Birth {
        self.births = self.births.wrapping_add(2);
        Birth(self.births)
    }

    /// A dead binding for the caller to write, with the birth that it is to have.
    pub(super) fn allocate_binder(&mut self) -> (u32, Birth) {
        let supply = &mut self.header.bindings;
        let binder = if supply.free == NONE { supply.end } else { supply.free };
        if binder == supply.end {
            supply.end += 1;
            reach(&mut self.bindings, binder, Binding::DEAD);
        } else {
            supply.free = self.bindings[binder as usize].next;
        }
        (binder, self.next_birth())
    }

    /// Frees one node that is no longer in the tree. Its binders stay.
    #[inline(always)]
    pub(crate) fn release(&mut self, node: u32) {
        let (next, last) = self.history.freed.cells;
        self.history.freed.cells = (node, if next == NONE { node } else { last });
        if !self.comments.is_empty() {
            self.set_comments(node, None);
        }
        self.update(node, |cell| *cell = Cell { next, ..Cell::DEAD });
    }

    pub(crate) fn release_binder(&mut self, binder: u32) {
        self.history.freed.binders.push(binder);
        self.update_binding(binder, |it| *it = Binding { birth: it.birth, ..Binding::DEAD });
    }

    /// Makes what the open command freed available to the next.
    pub(super) fn recycle(&mut self) {
        let Freed { cells: (first, last), mut binders } = std::mem::take(&mut self.history.freed);
        if first != NONE {
            let rest = std::mem::replace(&mut self.header.cells.free, first);
            self.update(last, |cell| cell.next = rest);
        }
        // A `move` brings back the binders that it freed, and may free them again.
        binders.retain(|&binder| self.binding(binder).node == NONE);
        binders.sort_unstable();
        binders.dedup();
        for binder in binders {
            let rest = std::mem::replace(&mut self.header.bindings.free, binder);
            self.update_binding(binder, |binding| binding.next = rest);
        }
    }

    /// Points whatever points down or along to `old`, a child of `parent`, at `new`.
    #[inline(always)]
    pub(crate) fn redirect(&mut self, parent: u32, old: u32, new: u32) {
        if parent == NONE {
            self.header.root = new;
        } else if self.cell(parent).first == old {
            self.update(parent, |cell| cell.first = new);
        } else {
            let before = self.children(parent).find(|&child| self.cell(child).next == old);
            self.update(before.expect("`old` is a child"), |cell| cell.next = new);
        }
    }

    /// Puts `new` in the place of `old`, which is left dangling.
    #[inline(always)]
    pub(crate) fn supplant(&mut self, old: u32, new: u32) {
        let Cell { parent, next, .. } = self.cell(old);
        self.redirect(parent, old, new);
        self.update(new, |cell| (cell.parent, cell.next) = (parent, next));
    }

    /// Puts a new node around `node`, whose type becomes `inner`, and gives the new node.
    #[inline(always)]
    pub(crate) fn wrap(&mut self, node: u32, inner: Type, tag: Tag, outer: Type) -> u32 {
        let (Cell { parent, next, .. }, wrapper) = (self.cell(node), self.allocate());
        let hole = if tag == Tag::APP { self.allocate() } else { NONE };
        self.redirect(parent, node, wrapper);
        self.update(wrapper, |cell| {
            *cell = Cell { parent, next, first: node, ..Cell::new(tag, outer) }
        });
        self.update(node, |cell| (cell.parent, cell.next, cell.ty) = (wrapper, hole, inner));
        if hole != NONE {
            let parameter = self.types.parts(inner)[0];
            self.new_arguments.push(hole);
            self.update(hole, |cell| {
                *cell = Cell { parent: wrapper, ..Cell::new(Tag::HOLE, parameter) }
            });
        }
        wrapper
    }

    /// A new binder `_` for a node, which the caller has to point at it.
    pub(crate) fn blank_binder(&mut self, node: u32, ty: Type) -> u32 {
        let ((binder, birth), name) = (self.allocate_binder(), self.names.intern(&Name::blank()));
        self.update_binding(binder, |it| *it = Binding { name, ty, node, next: NONE, birth });
        binder
    }

    /// Removes a node and puts its first child in its place, which is given. A second child must
    /// be a leaf; it goes too. The child keeps their comments.
    #[inline]
    pub(crate) fn unwrap(&mut self, node: u32) -> u32 {
        let (child, second) = (self.cell(node).first, self.second(node));
        self.hand_down(node);
        self.supplant(node, child);
        if second != NONE {
            self.hand_down(second);
            self.absorb(child, second);
        }
        self.absorb(child, node);
        child
    }

    /// Frees `removed`, and gives its comments to `heir`.
    #[inline(always)]
    pub(crate) fn absorb(&mut self, heir: u32, removed: u32) {
        if !self.comments.is_empty()
            && let Some(comments) = self.comments.get(&removed)
        {
            let own = self.comments.get(&heir).map(|own| &**own);
            self.set_comments(heir, Remarks::merge(comments, own));
        }
        self.release(removed);
    }
}
