//! The index of what holds each unknown type, so that solving one costs only that.
//!
//! It lists just the types that the program has now. The table of types also keeps every one that
//! the history may need, and giving those their images too would double the table at each solution.

use std::collections::BTreeSet;

use pantograph_spec::{Label, Solution, limits};
use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

use super::{Arena, NONE};
use crate::types::{Imported, Parts, Type};

/// What has a type that holds an unknown.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Holder {
    Node(u32),
    Binder(u32),
    /// A type that has it as a part, and has a holder itself.
    Whole(Type),
}

/// A type's [`unknowns_below`](pantograph_spec::Tree::unknowns_below), the type, and a holder.
pub(super) type Holding = (u32, Type, Holder);

pub(super) type Holdings = BTreeSet<Holding>;

impl Arena {
    pub(super) fn holding(&self, ty: Type, holder: Holder) -> Holding {
        (self.types.tree(ty).unknowns_below(), ty, holder)
    }

    fn holders(&self, ty: Type) -> impl Iterator<Item = Holder> {
        let from_first = self.holdings.range(self.holding(ty, Holder::Node(0))..);
        from_first.take_while(move |(_, held, _)| *held == ty).map(|(.., holder)| *holder)
    }

    /// Notes that a node or a binder has changed type.
    pub(super) fn hold(&mut self, holder: Holder, old: Type, new: Type) {
        // The new one first, so that the parts which they share never lose their last holder.
        if old != new && new.is_open() {
            self.set_holding(new, holder, true);
        }
        if old != new && old.is_open() {
            self.set_holding(old, holder, false);
        }
    }

    /// A type holds its parts from when it gains its first holder until it loses its last.
    fn set_holding(&mut self, ty: Type, holder: Holder, holds: bool) {
        let mut pending: SmallVec<[(Type, Holder); 8]> = smallvec![(ty, holder)];
        while let Some((ty, holder)) = pending.pop() {
            self.count_work(1);
            let holding = self.holding(ty, holder);
            let is_change = match holds {
                true => self.holdings.insert(holding),
                false => self.holdings.remove(&holding),
            };
            let parts = self.types.parts(ty).iter().filter(|part| part.is_open());
            let is_leaf = self.types.parts(ty).is_empty();
            if is_change && !is_leaf && self.holders(ty).all(|other| other == holder) {
                pending.extend(parts.map(|&part| (part, Holder::Whole(ty))));
            }
        }
    }

    pub(crate) fn fresh_unknown(&self) -> u32 {
        let highest = match self.attic() {
            NONE => self.holdings.last(),
            _ => self.holdings.iter().rfind(|(.., holder)| self.is_in_program(*holder)),
        };
        highest.map_or(0, |(below, ..)| *below)
    }

    fn is_in_program(&self, holder: Holder) -> bool {
        self.count_work(1);
        match holder {
            Holder::Node(node) => !self.passes_over(node),
            Holder::Binder(binder) => !self.passes_over(self.binding(binder).node),
            // What holds it has an unknown that is as high.
            Holder::Whole(_) => false,
        }
    }

    /// Puts in the types of solved unknowns, at every node and binder that holds one.
    pub(crate) fn solve(&mut self, solution: &Solution) {
        let was_oversized = self.types.oversized;
        let (mut images, mut seen) = (FxHashMap::default(), Imported::default());
        for (&n, tree) in solution {
            let unknown = self.types.make(Label::Unknown(n), Parts::new());
            if self.holders(unknown).next().is_some() {
                images.insert(unknown, self.types.import(tree, &mut seen));
            }
        }
        let mut pending: Vec<Type> = images.keys().copied().collect();
        let (mut wholes, mut changes) = (BTreeSet::new(), Vec::new());
        while let Some(ty) = pending.pop() {
            for holder in self.holders(ty) {
                self.count_work(1);
                match holder {
                    Holder::Whole(whole) => pending.extend(wholes.insert(whole).then_some(whole)),
                    _ => changes.push((holder, ty)),
                }
            }
        }
        // A type is interned after its parts, so in this order they have their images already.
        for whole in wholes {
            let parts = self.types.parts(whole).iter();
            let parts = parts.map(|part| *images.get(part).unwrap_or(part)).collect();
            images.insert(whole, self.types.make(self.types.tree(whole).label(), parts));
        }
        // A type that only parked nodes have may be of any size.
        let is_oversized = |&(holder, old): &(Holder, Type)| {
            self.types.tree(images[&old]).size() > limits::TYPE_SIZE && self.is_in_program(holder)
        };
        self.types.oversized = was_oversized || changes.iter().any(is_oversized);
        for (holder, old) in changes {
            match holder {
                Holder::Node(node) => self.update(node, |cell| cell.ty = images[&old]),
                Holder::Binder(binder) => self.update_binding(binder, |it| it.ty = images[&old]),
                Holder::Whole(_) => unreachable!("a whole is not a change"),
            }
        }
    }
}
