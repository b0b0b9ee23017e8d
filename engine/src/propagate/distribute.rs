//! What Propagate ↓ and ↑ share: taking a form through a substitution.

use pantograph_spec::{FormId, Tree};

use super::{Down, Observer, Propagation, Source};
use crate::deltas::Delta;
use crate::substitution::Substitution;

impl<'a, O: Observer> Propagation<'a, O> {
    pub(super) fn substitution(&self, node: u32) -> Substitution<'a> {
        Substitution::new(self.language.form(self.arena.cell(node).tag.form()))
    }

    pub(super) fn unify(&self, sigma: &mut Substitution, pattern: &Tree, delta: Delta) -> bool {
        sigma.unify(&self.work.deltas, &self.arena.types, pattern, delta)
    }

    pub(super) fn reflect(
        &mut self,
        sigma: &Substitution,
        pattern: &Tree,
        arrived: Delta,
    ) -> Delta {
        sigma.reflect(&mut self.work.deltas, &mut self.arena.types, pattern, arrived)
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
