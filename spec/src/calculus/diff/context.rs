//! Context diffs `Δ`, in a sparse form that lists only the variables that change.

use std::sync::Arc;

use super::Diff;
use crate::{Binder, Label, Name, Tree, TreeStep, Var};

/// What happens to one variable between `Δ.1` and `Δ.2`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum VarChange {
    /// `Δ, x : δ`, where `δ` is not the identity.
    Retype(Diff),
    /// `+[Δ, x : T]`.
    Add(Tree),
    /// `-[Δ, x : T]`.
    Remove(Tree),
}

/// One entry of a [`ContextDiff`].
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct VarDiff {
    /// The variable.
    pub var: Var,
    /// Its name, by which a free variable is bound and a bound one freed.
    pub name: Name,
    /// The change.
    pub change: VarChange,
}

/// `Δ`. A variable that is not listed has the identity. Added ones are listed outermost first.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct ContextDiff(
    /// Shared, as Propagate hands it to every child. The list is never empty.
    Option<Arc<Vec<VarDiff>>>,
);

impl ContextDiff {
    /// The identity on any context.
    pub const ID: ContextDiff = ContextDiff(None);

    /// This diff, and `change` to one more variable.
    pub fn with(mut self, var: Var, name: Name, change: VarChange) -> ContextDiff {
        if !matches!(change, VarChange::Retype(Diff::Id(_))) {
            Arc::make_mut(self.0.get_or_insert_default()).push(VarDiff { var, name, change });
        }
        self
    }

    /// This diff, with the identity on `var`.
    pub fn without(mut self, var: Var) -> ContextDiff {
        if self.entries().iter().all(|entry| entry.var == var) {
            return ContextDiff::ID;
        }
        if self.get(var).is_some()
            && let Some(entries) = &mut self.0
        {
            Arc::make_mut(entries).retain(|entry| entry.var != var);
        }
        self
    }

    /// The variables that change.
    pub fn entries(&self) -> &[VarDiff] {
        self.0.as_deref().map_or(&[], Vec::as_slice)
    }

    /// What happens to `var`, unless nothing does.
    pub fn get(&self, var: Var) -> Option<&VarChange> {
        self.entries().iter().find(|entry| entry.var == var).map(|entry| &entry.change)
    }

    /// Whether no variable changes.
    pub fn is_identity(&self) -> bool {
        self.0.is_none()
    }

    /// `flip Δ`.
    pub fn flip(&self) -> ContextDiff {
        let flip = |entry: &VarDiff| VarDiff {
            change: match &entry.change {
                VarChange::Retype(diff) => VarChange::Retype(diff.flip()),
                VarChange::Add(ty) => VarChange::Remove(ty.clone()),
                VarChange::Remove(ty) => VarChange::Add(ty.clone()),
            },
            ..*entry
        };
        ContextDiff(self.0.as_ref().map(|entries| Arc::new(entries.iter().map(flip).collect())))
    }

    /// `self ∘ next`, one variable at a time.
    #[doc(hidden)]
    pub fn then(&self, next: &ContextDiff) -> ContextDiff {
        use VarChange::{Add, Remove, Retype};
        next.entries().iter().fold(self.clone(), |both, VarDiff { var, name, change }| {
            let change = match (self.get(*var), change) {
                (Some(Add(_)), Remove(_)) => return both.without(*var),
                (Some(Remove(old)), Add(new)) if old == new => return both.without(*var),
                (Some(Remove(old)), Add(new)) => Retype(Diff::Replace(old.clone(), new.clone())),
                (Some(Add(_)), Retype(diff)) => Add(diff.target()),
                (Some(Retype(diff)), Remove(_)) => Remove(diff.source()),
                (Some(Retype(first)), Retype(second)) => Retype(first.then(second)),
                _ => change.clone(),
            };
            both.without(*var).with(*var, *name, change)
        })
    }

    /// The general diff that this one stands for. `variables` lists those of both endpoints,
    /// outermost first; its types are used for the ones that do not change.
    pub fn expand(&self, variables: &[Binder]) -> Diff {
        variables.iter().fold(Diff::Id(Tree::leaf(Label::Empty)), |rest, binder| {
            let label = Label::Extend(binder.var);
            let step = |ty: &Tree| TreeStep { label, left: vec![], right: vec![ty.clone()] };
            match self.get(binder.var) {
                None => Diff::keep(label, vec![rest, Diff::Id(binder.ty.clone())]),
                Some(VarChange::Retype(diff)) => Diff::keep(label, vec![rest, diff.clone()]),
                Some(VarChange::Add(ty)) => Diff::plus(step(ty), rest),
                Some(VarChange::Remove(ty)) => Diff::minus(step(ty), rest),
            }
        })
    }
}
