//! What the variables of a term refer to in its new place: their own binders while those are in
//! scope, or else the nearest of their name and type, or else nothing.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Birth, Document, Editor};
use crate::syntax::infer::{unify, unify_each};
use crate::{Binder, Head, Name, NodeId, Solution, Term, Tree, Var};

/// The binder that each [`Var`] stood for when a term was taken.
pub(super) type Births = FxHashMap<Var, Birth>;

/// How a term gets to its new place.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Transfer {
    /// As new nodes with new binders.
    Pasted,
    /// As new nodes with the same binders.
    Moved,
    /// As itself.
    Swapped,
}

/// A variable that a term does not bind itself. A free one has no `var`.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Outer {
    var: Option<Var>,
    name: Name,
    ty: Tree,
}

impl Outer {
    fn at(term: &Term, is_inner: impl Fn(Var) -> bool) -> Option<Outer> {
        let (var, name) = match term.head {
            Head::Var(var, name) if !is_inner(var) => (Some(var), name),
            Head::Free(name) => (None, name),
            _ => return None,
        };
        Some(Outer { var, name, ty: term.ty.clone() })
    }

    /// Those of a term, each once, in preorder.
    fn all(term: &Term) -> Vec<Outer> {
        let inner: FxHashSet<Var> = inner_binders(term).collect();
        let mut seen = FxHashSet::default();
        let found = term.subterms().filter_map(|term| Outer::at(term, |var| inner.contains(&var)));
        found.filter(|outer| seen.insert(outer.clone())).collect()
    }
}

fn inner_binders(term: &Term) -> impl Iterator<Item = Var> {
    term.subterms().flat_map(|term| &term.binders).map(|binder| binder.var)
}

pub(super) fn births(term: &Term, birth: impl Fn(Var) -> Birth) -> Births {
    let vars = Outer::all(term).into_iter().filter_map(|outer| outer.var);
    vars.map(|var| (var, birth(var))).collect()
}

impl<D: Document + ?Sized> Editor<D> {
    pub(super) fn births(&self, term: &Term) -> Births {
        births(term, |var| self.document.birth(var))
    }

    /// Solves the unknowns that keep `term` from fitting at `node`. Where they cannot all be,
    /// variables with their own binders come first, then the two types of `place`, then the
    /// variables that bind by name.
    pub(super) fn solve_for(
        &mut self,
        term: &Term,
        node: NodeId,
        births: &Births,
        place: Option<(Tree, Tree)>,
    ) -> Solution {
        let (mut own, mut by_name) = (Vec::new(), Vec::new());
        for outer in Outer::all(term) {
            if let Some(binder) = self.own_binder(node, &outer, births) {
                own.push((outer.ty, binder.ty));
            } else if self.nearest(node, outer.name, |ty| *ty == outer.ty).is_none() {
                let binder = self.nearest(node, outer.name, |ty| unify(ty, &outer.ty).is_some());
                by_name.extend(binder.map(|binder| (outer.ty, binder.ty)));
            }
        }
        let solution = unify_each(own.into_iter().chain(place).chain(by_name));
        self.solve(&solution);
        solution
    }

    /// `term` with each variable that it does not bind itself bound again at `node`, or free. One
    /// whose own binder has changed type gets a mark.
    pub(super) fn rebound(
        &self,
        term: &Term,
        node: NodeId,
        births: &Births,
        transfer: Transfer,
    ) -> Term {
        let renamed = |(var, fresh): (Var, u32)| match transfer {
            Transfer::Pasted => (var, Var(fresh)),
            Transfer::Moved | Transfer::Swapped => (var, var),
        };
        let inner: FxHashMap<Var, Var> =
            inner_binders(term).zip(self.document.fresh_var().0..).map(renamed).collect();
        let mut known: FxHashMap<Outer, Option<Binder>> = FxHashMap::default();
        term.map(&mut |term| {
            let outer = Outer::at(&term, |var| inner.contains_key(&var));
            let term = term.with(|new| {
                new.id = new.id.filter(|_| transfer == Transfer::Swapped || new.head == Head::Slot);
                new.binders.iter_mut().for_each(|binder| binder.var = inner[&binder.var]);
                if let (Head::Var(var, _), None) = (&mut new.head, &outer) {
                    *var = inner[var];
                }
            });
            let Some(outer) = outer else { return term };
            let binder = known.entry(outer.clone()).or_insert_with(|| {
                self.own_binder(node, &outer, births)
                    .or_else(|| self.nearest(node, outer.name, |ty| *ty == outer.ty))
            });
            let Some(Binder { var, name, ty }) = binder.clone() else {
                return term.with(|new| new.head = Head::Free(outer.name));
            };
            let variable = term.with(|new| (new.head, new.ty) = (Head::Var(var, name), ty));
            super::fit::fitted(variable, &outer.ty)
        })
    }

    fn own_binder(&self, node: NodeId, outer: &Outer, births: &Births) -> Option<Binder> {
        let var = outer.var.filter(|&var| births[&var] == self.document.birth(var))?;
        self.document.visible(node, var).filter(|binder| !binder.name.is_blank())
    }

    /// The nearest binder with this name whose type fits. Usually that is the nearest of all.
    pub(super) fn nearest(
        &self,
        node: NodeId,
        name: Name,
        fits: impl Fn(&Tree) -> bool,
    ) -> Option<Binder> {
        let first = self.document.in_scope(node, name, 1).pop()?;
        if fits(&first.ty) {
            return Some(first);
        }
        self.document.in_scope(node, name, usize::MAX).into_iter().find(|binder| fits(&binder.ty))
    }
}
