//! The substitution `σ` of §5.4, over a row of the table.

use pantograph_spec::{Form, Label, Tree};
use smallvec::{SmallVec, smallvec};

use crate::deltas::{Children, Delta, Deltas};
use crate::types::Types;

/// A metavariable that `σ` does not map has the identity.
pub(crate) struct Substitution<'a> {
    pub form: &'a Form,
    metas: SmallVec<[Option<Delta>; 4]>,
}

impl<'a> Substitution<'a> {
    #[inline]
    pub fn new(form: &'a Form) -> Substitution<'a> {
        Substitution { form, metas: smallvec![None; form.metas.len()] }
    }

    /// Extends `σ` so that `delta` is `σ pattern` wherever it is not the identity.
    pub fn unify(&mut self, deltas: &Deltas, types: &Types, pattern: &Tree, delta: Delta) -> bool {
        match pattern.label() {
            _ if delta.is_same() => true,
            Label::Meta(m) => *self.metas[m as usize].get_or_insert(delta) == delta,
            _ if pattern.children().is_empty() => false,
            _ => pattern.children().iter().enumerate().all(|(i, part)| {
                deltas.child(types, delta, i).is_some_and(|it| self.unify(deltas, types, part, it))
            }),
        }
    }

    /// What is left of `σ pattern` once `arrived` has happened. For an identity, that is all of it.
    pub fn reflect(
        &self,
        deltas: &mut Deltas,
        types: &mut Types,
        pattern: &Tree,
        arrived: Delta,
    ) -> Delta {
        let done = Delta::Same(deltas.target(arrived));
        if let Label::Meta(m) = pattern.label() {
            return self.metas[m as usize].filter(|_| arrived.is_same()).unwrap_or(done);
        }
        let mut children = Children::new();
        for (i, part) in pattern.children().iter().enumerate() {
            // Only an ill-typed state, which some rule sets reach, lacks the part.
            let Some(child) = deltas.child(types, arrived, i) else { return done };
            children.push(self.reflect(deltas, types, part, child));
        }
        if children.iter().all(|child| child.is_same()) {
            return done;
        }
        deltas.keep(types, pattern.label(), children)
    }
}
