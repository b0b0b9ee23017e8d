//! `binding`: what each variable refers to after a command.

use pantograph_spec::{Command, Head, Name};

use super::edit::Edit;
use super::sketch::{Bound, Identity, Origin, Part};

fn name(variable: &Part) -> Option<Name> {
    match variable.node.head {
        Head::Var(_, name) | Head::Free(name) => Some(name),
        _ => None,
    }
}

impl Edit<'_> {
    /// A variable keeps its binder while that is in scope. Otherwise one that the command put in
    /// its place binds by name and type, and any other is free unless the command binds it.
    pub(super) fn check_binding(&self) -> Result<(), String> {
        let (promised, real) = (self.expected.sketch.upwards(), self.actual.upwards());
        for (e, a) in self.pairing.pairs().filter(|&(e, _)| self.expected.sketch[e].is_variable()) {
            let (expected, actual) = (&self.expected.sketch[e], &self.actual[a]);
            let scope = real.scope(self.language, a);
            let was_in_scope = |identity: &Identity| {
                promised.scope(self.language, e).iter().any(|bound| bound.identity == *identity)
            };
            let own = expected.target.filter(was_in_scope);
            // "A binder named `_` cannot be referred to."
            let own = scope.iter().find(|b| Some(b.identity) == own && !b.binder.name.is_blank());
            let fault = match own {
                Some(own) if actual.target == Some(own.identity) => None,
                Some(_) => Some("has lost its binder, which is still in scope"),
                None => self.by_name_and_type(expected, actual, &scope),
            };
            if let Some(fault) = fault {
                return Err(format!("the variable at {} {fault}", self.place(a)));
            }
        }
        Ok(())
    }

    /// What is wrong with a variable whose own binder is not in `scope`.
    fn by_name_and_type(&self, expected: &Part, actual: &Part, scope: &[Bound]) -> Option<&str> {
        if name(expected) != name(actual) {
            return Some("has another name");
        }
        let promised =
            |bound: &Bound| Some(&self.expected.sketch[self.pairing.expected[bound.at.0]?]);
        let may_bind = |bound: &&Bound| {
            let origin = promised(bound).map_or(Origin::Stayed, |part| part.origin);
            // One that came with the variable, or stayed with it, has already passed it over.
            let is_apart = origin != expected.origin || origin == Origin::Written;
            Some(bound.binder.name) == name(actual) && is_apart
        };
        let candidates: Vec<&Bound> = scope.iter().filter(may_bind).collect();
        if actual.target.is_some_and(|target| candidates.iter().all(|b| b.identity != target)) {
            return Some("is captured by a binder that it has nothing to do with");
        }
        // Where the command changes or solves these types, it is open which of them were equal.
        let kept_its_type = |bound: &&Bound| {
            promised(bound).is_some_and(|part| part.node.binders[bound.at.1].ty == bound.binder.ty)
        };
        // Between its cut and its paste, a `move` may change types that it then changes back.
        let is_detour = matches!(self.command, Command::Move(..))
            && self.destination.is_none()
            && self
                .expected
                .taken
                .is_some_and(|(o, i)| self.before[o].node.ty != self.before[i].node.ty);
        let is_settled = !is_detour
            && expected.node.ty == actual.node.ty
            && actual.node.ty.unknowns_below() == 0
            && candidates.iter().all(kept_its_type);
        // What was written as free, or was free under the same binder before, may stay so.
        // Reordering parameters, which is to keep the meaning, need not bind anything either.
        let was_under = |bound: &&Bound| self.was_in_scope(expected, bound.identity);
        let may_stay_free = expected.target.is_none()
            && (matches!(expected.origin, Origin::Written | Origin::Restored)
                || self.destination.is_some()
                || candidates.iter().any(was_under));
        let nearest = candidates.iter().find(|bound| bound.binder.ty == actual.node.ty);
        let is_right = actual.target == nearest.map(|bound| bound.identity)
            || actual.target.is_none() && may_stay_free;
        (is_settled && !is_right).then_some("is not at the nearest binder with its name and type")
    }

    /// Whether a node that is not pasted had this binder in scope before the command.
    fn was_in_scope(&self, part: &Part, identity: Identity) -> bool {
        let old = self.before.parts.iter().position(|old| old.node.id == part.node.id);
        old.filter(|_| part.origin != Origin::Pasted).is_some_and(|old| {
            self.before.upwards().scope(self.language, old).iter().any(|b| b.identity == identity)
        })
    }
}
