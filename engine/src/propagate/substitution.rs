//! What Propagate ↓ and ↑ share: the substitution `σ` of §5.4, over a row of the table.

use pantograph_spec::{Form, FormId, Label, Tree};
use smallvec::{SmallVec, smallvec};

use super::{Down, Observer, Propagation, Source};
use crate::deltas::{Children, Delta};

/// A metavariable that `σ` does not map has the identity.
pub(super) struct Substitution<'a> {
    pub form: &'a Form,
    metas: SmallVec<[Option<Delta>; 4]>,
}

impl<'a, O: Observer> Propagation<'a, O> {
    pub(super) fn substitution(&self, node: u32) -> Substitution<'a> {
        let form = self.language.form(self.arena.cell(node).tag.form());
        Substitution { form, metas: smallvec![None; form.metas.len()] }
    }

    /// Extends `σ` so that `delta` is `σ pattern` wherever it is not the identity.
    pub(super) fn unify(&self, sigma: &mut Substitution, pattern: &Tree, delta: Delta) -> bool {
        match pattern.label() {
            _ if delta.is_same() => true,
            Label::Meta(m) => *sigma.metas[m as usize].get_or_insert(delta) == delta,
            _ if pattern.children().is_empty() => false,
            _ => pattern.children().iter().enumerate().all(|(i, part)| {
                self.work
                    .deltas
                    .child(&self.arena.types, delta, i)
                    .is_some_and(|child| self.unify(sigma, part, child))
            }),
        }
    }

    /// What is left of `σ pattern` once `arrived` has happened. For an identity, that is all of it.
    pub(super) fn reflect(
        &mut self,
        sigma: &Substitution,
        pattern: &Tree,
        arrived: Delta,
    ) -> Delta {
        let done = Delta::Same(self.work.deltas.target(arrived));
        if let Label::Meta(m) = pattern.label() {
            return sigma.metas[m as usize].filter(|_| arrived.is_same()).unwrap_or(done);
        }
        let mut children = Children::new();
        for (i, part) in pattern.children().iter().enumerate() {
            let child =
                self.work.deltas.child(&self.arena.types, arrived, i).expect("it has been unified");
            children.push(self.reflect(sigma, part, child));
        }
        if children.iter().all(|child| child.is_same()) {
            return done;
        }
        self.work.deltas.keep(&mut self.arena.types, pattern.label(), children)
    }

    /// Takes a node to `σ.2`: retypes its binders, and sends each child its part of `σ`. A boundary
    /// that came up from a child has brought some of that already: `arrived` gives the child with
    /// its type diff, and `retyped` a binder with the diff that its uses there have had.
    pub(super) fn distribute(
        &mut self,
        sigma: &Substitution,
        node: u32,
        arrived: Option<(usize, Delta)>,
        retyped: Option<(u32, Delta)>,
        seeks: bool,
    ) {
        let cell = self.arena.cell(node);
        let mut binder = cell.first_binder();
        for (_, pattern) in &sigma.form.binders {
            let binding = self.arena.binding(binder);
            let whole = self.reflect(sigma, pattern, Delta::Same(binding.ty));
            match (retyped, arrived) {
                (Some((changed, delta)), Some((i, _))) if changed == binder => {
                    let rest = self.reflect(sigma, pattern, delta);
                    self.retype_apart(binder, whole, i, rest);
                }
                _ => self.retype(binder, whole),
            }
            binder = binding.next;
        }
        let mut child = cell.first;
        for (j, premise) in sigma.form.premises.iter().enumerate() {
            let so_far = arrived
                .filter(|(i, _)| *i == j)
                .map_or(Delta::Same(self.arena.cell(child).ty), |(_, delta)| delta);
            let delta = self.reflect(sigma, &premise.ty, so_far);
            let is_function = j == 0 && FormId::applies(cell.tag.form());
            if !delta.is_same() {
                self.work.downs.push(Down {
                    node: child,
                    delta,
                    seeks: seeks && is_function,
                    not_neutral: is_function,
                });
            }
            child = self.arena.cell(child).next;
        }
    }

    /// Changes a binder's type, and sends the change to its uses.
    pub(super) fn retype(&mut self, binder: u32, delta: Delta) {
        if !delta.is_same() {
            let ty = self.work.deltas.target(delta);
            self.arena.update_binding(binder, |binding| binding.ty = ty);
            self.work.sources.extend(self.arena.uses(binder).map(|node| Source { node, delta }));
        }
    }

    /// The same, where the uses in child `i` of the binder's node need only `rest`.
    fn retype_apart(&mut self, binder: u32, whole: Delta, i: usize, rest: Delta) {
        let ty = self.work.deltas.target(whole);
        self.arena.update_binding(binder, |binding| binding.ty = ty);
        self.notify(binder, |_, premise| if premise == i { rest } else { whole });
    }

    /// Sends each use of a binder the diff that `delta` gives for it and the child that it is in.
    pub(super) fn notify(&mut self, binder: u32, delta: impl Fn(u32, usize) -> Delta) {
        let arena = &*self.arena;
        let source = |node: u32| Source {
            node,
            delta: delta(node, arena.premise_with(binder, node).expect("it is in scope")),
        };
        self.work
            .sources
            .extend(arena.uses(binder).map(source).filter(|source| !source.delta.is_same()));
    }
}
