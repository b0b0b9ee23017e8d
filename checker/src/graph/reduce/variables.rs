//! The variables of a term, and renaming them.

use std::sync::Arc;

use pantograph_spec::{Boundary, ContextDiff, Head, Name, Term, Var};
use rustc_hash::{FxHashMap, FxHashSet};

/// Each variable that a term mentions, in the order in which its key numbers them.
pub(super) fn variables(term: &Term) -> Vec<(Var, Name)> {
    let (mut seen, mut found) = (FxHashSet::default(), Vec::new());
    let mut note = |var, name| found.extend(seen.insert(var).then_some((var, name)));
    for term in term.subterms() {
        match &term.head {
            Head::Var(var, name) => note(*var, *name),
            Head::Boundary(it) => it.context.entries().iter().for_each(|it| note(it.var, it.name)),
            _ => {}
        }
        term.binders.iter().for_each(|it| note(it.var, it.name));
    }
    found
}

/// Takes one list of variables to another, and every other variable to a new one.
pub(super) struct Renaming<'a> {
    images: FxHashMap<Var, Var>,
    next_var: &'a mut u32,
}

impl<'a> Renaming<'a> {
    pub fn new(from: &[Var], to: &[Var], next_var: &'a mut u32) -> Self {
        Renaming { images: from.iter().copied().zip(to.iter().copied()).collect(), next_var }
    }

    fn image(&mut self, var: Var) -> Var {
        *self.images.entry(var).or_insert_with(|| {
            *self.next_var += 1;
            Var(*self.next_var - 1)
        })
    }

    pub fn apply(&mut self, term: &Term) -> Term {
        term.map(&mut |term| {
            term.with(|node| {
                node.binders.iter_mut().for_each(|it| it.var = self.image(it.var));
                match &mut node.head {
                    Head::Var(var, _) => *var = self.image(*var),
                    Head::Boundary(it) => *it = Arc::new(self.boundary(it)),
                    _ => {}
                }
            })
        })
    }

    fn boundary(&mut self, boundary: &Boundary) -> Boundary {
        let context = boundary.context.entries().iter().fold(ContextDiff::ID, |context, it| {
            context.with(self.image(it.var), it.name, it.change.clone())
        });
        Boundary { role: boundary.role, context, ty: boundary.ty.clone() }
    }
}
