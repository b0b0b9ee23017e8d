//! Propagate ↓ and Propagate ↑, in place.

use pantograph_spec::{Role, Tree};
use smallvec::SmallVec;

use super::boundaries::{Boundary, Part};
use super::contexts::{Change, Context};
use super::{Contractum, Run, Site};
use crate::arena::{NONE, Tag};
use crate::deltas::Delta;
use crate::substitution::Substitution;
use crate::types::Type;

/// The binders of a form, in the order of its typing rule.
type Binders = SmallVec<[u32; 2]>;

impl<'a> Run<'a> {
    pub(super) fn propagate_down(&mut self, site: Site) -> Option<Contractum> {
        let Boundary { role, context, delta, .. } = self.boundaries[site.boundary].clone();
        let (node, cell, seeks) = (site.node, self.arena.cell(site.node), role == Role::Seek);
        let mut sigma = None;
        if !delta.is_same() {
            let sigma = sigma.insert(self.substitution(node));
            let conclusion = &sigma.form.conclusion;
            sigma.unify(&self.deltas, &self.arena.types, conclusion, delta).then_some(())?;
        }
        self.boundaries.remove(site.boundary);
        let mut part = Part { node, top: NONE };
        let function = if seeks && cell.tag.applies() { Role::Seek } else { Role::Fall };
        match &sigma {
            // With no change of type `σ` is empty, and most steps are like that.
            None => {
                let (mut child, mut role) = (cell.first, function);
                while child != NONE {
                    let whole = self.boundaries.whole(child);
                    let same = Delta::Same(self.type_of(whole));
                    let bounded = self.boundaries.around(whole, role, context.clone(), same);
                    self.boundaries.attach(bounded);
                    (child, role) = (self.arena.cell(child).next, Role::Fall);
                }
                self.boundaries.refresh(self.arena, node);
            }
            Some(sigma) => {
                self.distribute(sigma, node, &context, function, NONE);
                let reflected = self.reflect(sigma, &sigma.form.conclusion, delta);
                part = self.reflection(
                    part,
                    if seeks { Role::Rise } else { Role::Echo },
                    Context::ID,
                    reflected,
                );
            }
        }
        Some(Contractum { part, rewrites_parent: false })
    }

    pub(super) fn propagate_up(&mut self, site: Site) -> Option<Contractum> {
        let Boundary { role, context, delta, inner } = self.boundaries[site.boundary].clone();
        let (node, i) = self.parent(site).and(self.arena.position(site.node))?;
        let (mut sigma, binders) =
            (self.substitution(node), Binders::from_iter(self.arena.binders(node)));
        let (form, premise) = (sigma.form, &sigma.form.premises[i]);
        sigma.unify(&self.deltas, &self.arena.types, &premise.ty, delta).then_some(())?;
        let (mut own, mut outer) = (SmallVec::<[(usize, Delta); 2]>::new(), context.clone());
        for &b in &premise.binders {
            let arrived = match context.get(binders[b]) {
                None => Delta::Same(self.arena.binding(binders[b]).ty),
                Some(Change::Retype(delta)) => delta,
                Some(_) => return None,
            };
            sigma
                .unify(&self.deltas, &self.arena.types, &form.binders[b].1, arrived)
                .then_some(())?;
            own.push((b, arrived));
            outer = outer.without(binders[b]);
        }

        self.boundaries.remove(site.boundary);
        let back = own.into_iter().fold(Context::ID, |back, (b, arrived)| {
            back.with(binders[b], Change::Retype(self.reflect(&sigma, &form.binders[b].1, arrived)))
        });
        let reflected = self.reflect(&sigma, &premise.ty, delta);
        let child =
            self.reflection(Part { node: site.node, top: inner }, Role::Fall, back, reflected);
        self.boundaries.attach(child);
        let seeks = self.arena.cell(node).tag == Tag::APP && !delta.is_same();
        let whole = self.distribute(
            &sigma,
            node,
            &outer,
            if seeks { Role::Seek } else { Role::Fall },
            site.node,
        );
        let part = self.boundaries.around(Part { node, top: NONE }, role, outer, whole);
        Some(Contractum { part, rewrites_parent: true })
    }

    fn substitution(&self, node: u32) -> Substitution<'a> {
        Substitution::new(self.language.form(self.arena.cell(node).tag.form()))
    }

    fn reflect(&mut self, sigma: &Substitution, pattern: &Tree, arrived: Delta) -> Delta {
        sigma.reflect(&mut self.deltas, &mut self.arena.types, pattern, arrived)
    }

    /// `σ pattern`, where the pattern now stands for `current`.
    fn apply(&mut self, sigma: &Substitution, pattern: &Tree, current: Type) -> Delta {
        self.reflect(sigma, pattern, Delta::Same(current))
    }

    /// A reflected boundary is left out when it is the identity.
    fn reflection(&mut self, part: Part, role: Role, context: Context, delta: Delta) -> Part {
        match context.is_identity() && delta.is_same() {
            true => part,
            false => self.boundaries.around(part, role, context, delta),
        }
    }

    /// Takes a form to `σ.2`, and sends its part of `σ` to each child but `spared`. The first child's
    /// boundary has the role `first`. Gives the diff of the form's own type.
    fn distribute(
        &mut self,
        sigma: &Substitution,
        node: u32,
        context: &Context,
        first: Role,
        spared: u32,
    ) -> Delta {
        let mut changes = SmallVec::<[(u32, Delta); 2]>::new();
        for (binder, (_, pattern)) in
            Binders::from_iter(self.arena.binders(node)).into_iter().zip(&sigma.form.binders)
        {
            let delta = self.apply(sigma, pattern, self.arena.binding(binder).ty);
            self.retype_binder(binder, delta);
            changes.push((binder, delta));
        }
        let (mut child, mut role) = (self.arena.cell(node).first, first);
        for premise in &sigma.form.premises {
            if child != spared {
                let in_scope = premise.binders.iter().map(|&b| changes[b]);
                let context = in_scope.fold(context.clone(), |context, (binder, delta)| {
                    context.with(binder, Change::Retype(delta))
                });
                let whole = self.boundaries.whole(child);
                let delta = self.apply(sigma, &premise.ty, self.type_of(whole));
                let bounded = self.boundaries.around(whole, role, context, delta);
                self.boundaries.attach(bounded);
            }
            (child, role) = (self.arena.cell(child).next, Role::Fall);
        }
        self.boundaries.refresh(self.arena, node);
        let delta = self.apply(sigma, &sigma.form.conclusion, self.arena.cell(node).ty);
        self.arena.set_type(node, self.deltas.target(delta));
        delta
    }

    pub(super) fn retype_binder(&mut self, binder: u32, delta: Delta) {
        if !delta.is_same() {
            let ty = self.deltas.target(delta);
            self.arena.update_binding(binder, |binding| binding.ty = ty);
        }
    }
}
