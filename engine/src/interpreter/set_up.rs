//! The three set-ups of §5.3, with every boundary that the paper gives them.

use pantograph_spec::{Diff, Edit, Label, OneHoleContext, Repair, Role, Term};
use smallvec::smallvec;

use super::Run;
use super::contexts::{Change, Context};
use crate::arena::Tag;
use crate::context_diff::type_diff;
use crate::deltas::Delta;
use crate::types::{Imported, Type};

impl Run<'_> {
    pub(super) fn set_up(&mut self, edit: Edit) {
        let innermost = match edit {
            Edit::Insert(inner, context) => {
                let outer = self.arena.surround(inner.0, context.term());
                self.boundaries.reach(self.arena);
                self.fall(inner.0, self.binders_between(outer, inner.0, Change::Add), None);
                self.rise(outer, &self.type_diff(context));
                inner.0
            }
            Edit::Delete(context) => {
                let id = |term: &Term| term.id.expect("the context is part of the program").0;
                let (outer, inner) = (id(context.term()), id(context.hole()));
                let removed = self.binders_between(outer, inner, Change::Remove);
                self.removed = self.arena.excise(outer, inner);
                self.fall(inner, removed, None);
                self.rise(inner, &self.type_diff(context).flip());
                inner
            }
            Edit::Annotate(node, diff) => self.annotate(node.0, diff),
        };
        let mut node = innermost;
        while let Some((parent, _)) = self.arena.position(node) {
            self.boundaries.refresh(self.arena, parent);
            node = parent;
        }
    }

    /// Gives the body.
    fn annotate(&mut self, node: u32, diff: &Diff) -> u32 {
        let (cell, delta) = (self.arena.cell(node), self.import(diff));
        let context = Context::ID.with(cell.data, Change::Retype(delta));
        self.retype_binder(cell.data, delta);
        if cell.tag != Tag::FUN {
            self.fall(cell.first, context.clone(), Some(delta));
            self.fall(self.arena.second(node), context, None);
            return self.arena.second(node);
        }
        self.fall(cell.first, context, None);
        let parts = smallvec![delta, Delta::Same(self.arena.cell(cell.first).ty)];
        let whole = self.deltas.keep(&mut self.arena.types, Label::Arrow, parts);
        self.arena.set_type(node, self.deltas.target(whole));
        self.bound(node, Role::Rise, Context::ID, whole);
        cell.first
    }

    /// The same change to each binder that is in scope at `inner` and not at `outer`.
    fn binders_between(&self, outer: u32, inner: u32, change: fn(Type) -> Change) -> Context {
        let (mut binders, mut node) = (Vec::new(), inner);
        while let Some((parent, i)) = self.arena.position(node).filter(|_| node != outer) {
            binders.extend(self.arena.binders_over(parent, i));
            node = parent;
        }
        binders.into_iter().rev().map(|it| (it, change(self.arena.binding(it).ty))).collect()
    }

    fn type_diff(&self, context: &OneHoleContext) -> Diff {
        let diff = type_diff(context);
        if self.rules.calculus.rules().has(Repair::Narrow) { diff.narrow() } else { diff }
    }

    fn import(&mut self, diff: &Diff) -> Delta {
        self.deltas.import(&mut self.arena.types, diff, &mut Imported::default())
    }

    /// Without a `delta`, the type stays.
    fn fall(&mut self, node: u32, context: Context, delta: Option<Delta>) {
        self.bound(
            node,
            Role::Fall,
            context,
            delta.unwrap_or(Delta::Same(self.arena.cell(node).ty)),
        );
    }

    fn rise(&mut self, node: u32, diff: &Diff) {
        let delta = self.import(diff);
        self.bound(node, Role::Rise, Context::ID, delta);
    }

    fn bound(&mut self, node: u32, role: Role, context: Context, delta: Delta) {
        let part = self.boundaries.around(self.boundaries.whole(node), role, context, delta);
        self.boundaries.attach(part);
    }
}
