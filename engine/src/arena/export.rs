//! From cells to terms.

use std::sync::Arc;

use pantograph_spec::{Binder, Head, NodeId, Remarks, Term, Var};

use super::cell::chain;
use super::import::LARGE;
use super::{Arena, Binding, Cell, NONE, Tag};

/// The tables of the arena, now or at another point of its history.
pub(super) trait State {
    fn cell(&self, node: u32) -> Cell;
    fn binding(&self, binder: u32) -> Binding;
    fn remarks(&self, node: u32) -> Option<Arc<Remarks>>;

    fn children(&self, node: u32) -> impl Iterator<Item = u32> {
        chain(self.cell(node).first, |child| self.cell(child).next)
    }
}

impl State for Arena {
    fn cell(&self, node: u32) -> Cell {
        Arena::cell(self, node)
    }

    fn binding(&self, binder: u32) -> Binding {
        Arena::binding(self, binder)
    }

    fn remarks(&self, node: u32) -> Option<Arc<Remarks>> {
        self.comments.get(&node).cloned()
    }
}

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
        self.layer_in(self, node)
    }

    pub(crate) fn bare(&self, node: u32) -> Term {
        self.node(self, node, vec![])
    }

    /// A node with slots for its children.
    pub(super) fn layer_in(&self, state: &impl State, node: u32) -> Term {
        let slot =
            |child: u32| Term::slot(NodeId(child), self.types.tree(state.cell(child).ty).clone());
        self.node(state, node, state.children(node).map(slot).collect())
    }

    /// A subterm, with each node passed through `finish` once its children are in.
    pub(crate) fn term(&self, top: u32, finish: impl FnMut(u32, Term) -> Term) -> Term {
        self.term_in(self, top, finish)
    }

    pub(super) fn term_in(
        &self,
        state: &impl State,
        top: u32,
        mut finish: impl FnMut(u32, Term) -> Term,
    ) -> Term {
        let (mut done, mut node) = (Vec::new(), top);
        loop {
            while state.cell(node).first != NONE {
                node = state.cell(node).first;
            }
            loop {
                let (cell, start) = (state.cell(node), done.len() - state.children(node).count());
                let term = finish(node, self.node(state, node, done.drain(start..).collect()));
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

    fn node(&self, state: &impl State, node: u32, children: Vec<Term>) -> Term {
        self.count_work(1);
        let (cell, binding) = (state.cell(node), |binder| state.binding(binder));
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
            new.set_remarks(state.remarks(node));
        })
    }
}
