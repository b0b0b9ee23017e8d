//! Context diffs over the arena's binders. Most steps pass one on as it is, so it is shared.

use std::rc::Rc;

use pantograph_spec::{ContextDiff, Var, VarChange};

use crate::arena::Arena;
use crate::deltas::{Delta, Deltas};
use crate::types::{Imported, Type, Types};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Change {
    Retype(Delta),
    Add(Type),
    Remove(Type),
}

/// The binders that change, in the order of a [`ContextDiff`].
#[derive(Clone, Default, PartialEq)]
pub(super) struct Context(Option<Rc<Vec<(u32, Change)>>>);

impl FromIterator<(u32, Change)> for Context {
    fn from_iter<I: IntoIterator<Item = (u32, Change)>>(entries: I) -> Context {
        let entries = Vec::from_iter(entries);
        Context((!entries.is_empty()).then(|| Rc::new(entries)))
    }
}

impl Context {
    pub const ID: Context = Context(None);

    #[inline]
    pub fn is_identity(&self) -> bool {
        self.0.is_none()
    }

    #[inline]
    pub fn entries(&self) -> &[(u32, Change)] {
        self.0.as_ref().map_or(&[], |entries| entries)
    }

    #[inline]
    pub fn get(&self, binder: u32) -> Option<Change> {
        self.entries().iter().find(|(it, _)| *it == binder).map(|(_, change)| *change)
    }

    #[inline]
    pub fn with(self, binder: u32, change: Change) -> Context {
        match change {
            Change::Retype(Delta::Same(_)) => self,
            _ => self.entries().iter().copied().chain([(binder, change)]).collect(),
        }
    }

    #[inline]
    pub fn without(self, binder: u32) -> Context {
        match self.get(binder) {
            None => self,
            Some(_) => self.entries().iter().copied().filter(|(it, _)| *it != binder).collect(),
        }
    }

    pub fn flip(&self, deltas: &mut Deltas, types: &mut Types) -> Context {
        let flip = |&(binder, change): &(u32, Change)| match change {
            Change::Retype(delta) => (binder, Change::Retype(deltas.flip(types, delta))),
            Change::Add(ty) => (binder, Change::Remove(ty)),
            Change::Remove(ty) => (binder, Change::Add(ty)),
        };
        self.entries().iter().map(flip).collect()
    }

    /// `self ∘ next`. It is rare, so the specification does it.
    pub fn then(&self, next: &Context, arena: &mut Arena, deltas: &mut Deltas) -> Context {
        let both = self.export(arena, deltas).then(&next.export(arena, deltas));
        let (types, seen) = (&mut arena.types, &mut Imported::default());
        let entries = both.entries().iter().map(|entry| match &entry.change {
            VarChange::Retype(diff) => {
                (entry.var.0, Change::Retype(deltas.import(types, diff, seen)))
            }
            VarChange::Add(ty) => (entry.var.0, Change::Add(types.import(ty, seen))),
            VarChange::Remove(ty) => (entry.var.0, Change::Remove(types.import(ty, seen))),
        });
        entries.collect()
    }

    pub fn export(&self, arena: &Arena, deltas: &Deltas) -> ContextDiff {
        self.entries().iter().fold(ContextDiff::ID, |diff, &(binder, change)| {
            let change = match change {
                Change::Retype(delta) => VarChange::Retype(deltas.export(&arena.types, delta)),
                Change::Add(ty) => VarChange::Add(arena.types.tree(ty).clone()),
                Change::Remove(ty) => VarChange::Remove(arena.types.tree(ty).clone()),
            };
            diff.with(Var(binder), arena.name(binder), change)
        })
    }
}
