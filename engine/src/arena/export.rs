//! From cells to terms.

use std::sync::Arc;

use pantograph_spec::{Binder, Head, NodeId, Term, Var};

use super::cell::chain;
use super::import::LARGE;
use super::{Arena, Binding, Cell, NONE, Tag};

impl Arena {
    pub(crate) fn binder(&self, binder: u32) -> Binder {
        self.binder_in(binder, self.binding(binder))
    }

    fn binder_in(&self, binder: u32, binding: Binding) -> Binder {
        Binder {
            var: Var(binder),
            name: *self.names.get(binding.name),
            ty: self.types.tree(binding.ty).clone(),
        }
    }

    pub(crate) fn layer(&self, node: u32) -> Term {
        self.layer_in(node, |node| self.cell(node), |binder| self.binding(binder))
    }

    pub(crate) fn bare(&self, node: u32) -> Term {
        self.node(node, self.cell(node), |binder| self.binding(binder), vec![])
    }

    /// A node with slots for its children, in the state that `cell` and `binding` give.
    pub(super) fn layer_in(
        &self,
        node: u32,
        cell: impl Fn(u32) -> Cell,
        binding: impl Fn(u32) -> Binding,
    ) -> Term {
        let slot = |child: u32| Term::slot(NodeId(child), self.types.tree(cell(child).ty).clone());
        let children = chain(cell(node).first, |child| cell(child).next).map(slot).collect();
        self.node(node, cell(node), binding, children)
    }

    /// A subterm, with each node passed through `finish` once its children are in.
    pub(crate) fn term(&self, top: u32, mut finish: impl FnMut(u32, Term) -> Term) -> Term {
        let (mut done, mut node) = (Vec::new(), top);
        loop {
            while self.cell(node).first != NONE {
                node = self.cell(node).first;
            }
            loop {
                let (cell, start) = (self.cell(node), done.len() - self.children(node).count());
                let children = done.drain(start..).collect();
                let term =
                    finish(node, self.node(node, cell, |binder| self.binding(binder), children));
                if node == top {
                    return term;
                }
                done.push(term);
                node = if cell.next == NONE { cell.parent } else { cell.next };
                if cell.next != NONE {
                    break;
                }
            }
        }
    }

    fn node(
        &self,
        node: u32,
        cell: Cell,
        binding: impl Fn(u32) -> Binding,
        children: Vec<Term>,
    ) -> Term {
        self.count_work(1);
        let head = match cell.tag {
            Tag::VAR => Head::Var(Var(cell.data), *self.names.get(binding(cell.data).name)),
            Tag::FREE => Head::Free(*self.names.get(cell.data)),
            Tag::INTEGER if cell.data < LARGE => Head::Integer(Arc::new(cell.data.into())),
            Tag::INTEGER => Head::Integer(self.literals.get(cell.data - LARGE).clone()),
            tag => Head::Form(tag.form()),
        };
        let ids = || chain(cell.first_binder(), |binder| binding(binder).next);
        let mut binders = Vec::with_capacity(ids().count());
        binders.extend(ids().map(|binder| self.binder_in(binder, binding(binder))));
        let term = Term::new(head, self.types.tree(cell.ty).clone(), binders, children);
        term.with(|new| {
            (new.id, new.breaks) = (Some(NodeId(node)), cell.breaks);
            new.set_remarks(self.comments.get(&node).cloned());
        })
    }
}
