//! Building the right side of a rule. Only a rule that is altered in Rust can have a letter that
//! stands for nothing; it then gives `None`.

use super::matching::{Bindings, Variable};
use super::pattern::{Bound, Entry, Pattern, Rest, StepRule, Type, TypeDiff, TypeStep};
use super::{Calculus, Repair};
use crate::{Binder, ContextDiff, Diff, FormId, Head, Term, Tree, TreeStep, Var, VarChange};

pub(super) struct Builder<'a> {
    pub calculus: &'a Calculus,
    pub rule: &'a StepRule,
    pub state: &'a Term,
    pub found: Bindings<'a>,
}

impl Builder<'_> {
    pub fn right(mut self, right: &Pattern) -> Option<Term> {
        let result = self.term(right)?;
        // What the right side has not taken over is gone, and leaves its comments behind.
        Some(self.found.forms.into_iter().fold(result, Term::inheriting))
    }

    fn term(&mut self, pattern: &Pattern) -> Option<Term> {
        let new = match pattern {
            Pattern::Letter(i) => return self.found.terms.get(*i).copied().cloned(),
            Pattern::Boundary(bound) => return self.boundary(bound),
            Pattern::Var(x, ty) => {
                let Variable { var, name } = *self.found.variables.get(*x)?;
                Term::leaf(Head::Var(var?, name), self.found.ty(ty)?)
            }
            Pattern::Free(x, ty) => {
                Term::leaf(Head::Free(self.found.variables.get(*x)?.name), self.found.ty(ty)?)
            }
            Pattern::Form { id, binders, children, ty } => {
                let binders = binders.iter().map(|(x, ty)| self.binder(*x, ty));
                let binders: Vec<Binder> = binders.collect::<Option<_>>()?;
                let children: Vec<Term> =
                    children.iter().map(|child| self.term(child)).collect::<Option<_>>()?;
                let ty = match ty {
                    Some(ty) => self.found.ty(ty)?,
                    None => self.calculus.language.form(*id).result(
                        binders.iter().map(|binder| &binder.ty),
                        children.iter().map(|child| &child.ty),
                    ),
                };
                Term::new(Head::Form(*id), ty, binders, children)
            }
        };
        // Only `tidy` asks whether a hole is new. Without it, that would split equal states.
        let is_argument = new.is(FormId::HOLE) && self.calculus.rules().has(Repair::Tidy);
        let old = self.found.forms.iter().position(|old| pattern.succeeds(old.form()));
        let old = old.map(|i| self.found.forms.remove(i));
        let new =
            new.with(|it| it.is_new_argument = old.map_or(is_argument, |old| old.is_new_argument));
        Some(old.into_iter().fold(new, Term::succeeding))
    }

    fn binder(&mut self, x: usize, ty: &Type) -> Option<Binder> {
        if self.found.variables.get(x).is_none() {
            let var = Some(Var(self.state.fresh_var().0 + x as u32));
            self.found.variables.set(x, Variable { var, name: self.rule.new_name(x) });
        }
        let Variable { var, name } = *self.found.variables.get(x)?;
        Some(Binder { var: var?, name, ty: self.found.ty(ty)? })
    }

    fn boundary(&mut self, bound: &Bound) -> Option<Term> {
        let (inner, found) = (self.term(&bound.inner)?, &self.found);
        let mut roles = found.boundaries.iter().map(|(_, boundary)| boundary.role);
        let role = bound.role.or_else(|| roles.find(|role| role.is_up() == bound.up))?;
        let ty = match &bound.ty {
            TypeDiff::Id(None) => Diff::Id(inner.ty.clone()),
            ty => found.diff(ty)?,
        };
        Some(inner.bounded(role, found.context_diff(bound)?, ty))
    }
}

impl Bindings<'_> {
    pub fn ty(&self, pattern: &Type) -> Option<Tree> {
        match pattern {
            Type::Letter(i) => self.types.get(*i).copied().cloned(),
            Type::Source(i) => Some(self.diffs.get(*i)?.source()),
            Type::Target(i) => Some(self.diffs.get(*i)?.target()),
            Type::Node(label, parts) => Some(Tree::new(*label, self.types_of(parts)?)),
        }
    }

    fn types_of(&self, patterns: &[Type]) -> Option<Vec<Tree>> {
        patterns.iter().map(|pattern| self.ty(pattern)).collect()
    }

    fn step(&self, TypeStep { label, left, right }: &TypeStep) -> Option<TreeStep> {
        Some(TreeStep { label: *label, left: self.types_of(left)?, right: self.types_of(right)? })
    }

    fn diff(&self, pattern: &TypeDiff) -> Option<Diff> {
        Some(match pattern {
            TypeDiff::Id(ty) => Diff::Id(self.ty(ty.as_ref()?)?),
            TypeDiff::Letter(i) => Diff::clone(self.diffs.get(*i)?),
            TypeDiff::Keep(label, parts) => {
                Diff::keep(*label, parts.iter().map(|it| self.diff(it)).collect::<Option<_>>()?)
            }
            TypeDiff::Plus(step, inner) => Diff::plus(self.step(step)?, self.diff(inner)?),
            TypeDiff::Minus(step, inner) => Diff::minus(self.step(step)?, self.diff(inner)?),
            TypeDiff::Replace(from, to) => Diff::Replace(self.ty(from)?, self.ty(to)?),
            TypeDiff::Flip(inner) => self.diff(inner)?.flip(),
            TypeDiff::Compose(first, next) => self.diff(first)?.then(&self.diff(next)?),
        })
    }

    fn context_diff(&self, bound: &Bound) -> Option<ContextDiff> {
        let mut context = match bound.rest {
            Rest::Id => ContextDiff::ID,
            Rest::Letter(i) => ContextDiff::clone(self.contexts.get(i)?),
            Rest::Flip(i) => self.contexts.get(i)?.flip(),
            Rest::Compose(i, j) => self.contexts.get(i)?.then(self.contexts.get(j)?),
        };
        for (x, entry) in &bound.entries {
            let change = match entry {
                Entry::Retype(TypeDiff::Id(None)) => continue,
                Entry::Retype(diff) => VarChange::Retype(self.diff(diff)?),
                Entry::Add(ty) => VarChange::Add(self.ty(ty)?),
                Entry::Remove(ty) => VarChange::Remove(self.ty(ty)?),
            };
            let Variable { var, name } = *self.variables.get(*x)?;
            context = context.with(var?, name, change);
        }
        Some(context)
    }
}
