//! Matching the left side of a rule.

use std::borrow::Cow;

use smallvec::SmallVec;

use super::pattern::{Bound, Entry, Pattern, Rest, StepRule, Type, TypeDiff};
use crate::{Boundary, ContextDiff, Diff, Head, Name, Term, Tree, Var, VarChange};

/// What the letters of one sort stand for.
pub(super) struct Values<T>(SmallVec<[(usize, T); 2]>);

impl<T> Default for Values<T> {
    fn default() -> Self {
        Values(SmallVec::new())
    }
}

impl<T> Values<T> {
    pub fn get(&self, letter: usize) -> Option<&T> {
        self.0.iter().rfind(|(it, _)| *it == letter).map(|(_, value)| value)
    }

    pub fn set(&mut self, letter: usize, value: T) {
        self.0.push((letter, value));
    }

    /// Binds a letter, or checks it against its other occurrence.
    fn bind(&mut self, letter: usize, value: T) -> Option<()>
    where
        T: PartialEq,
    {
        match self.get(letter) {
            Some(known) => (*known == value).then_some(())?,
            None => self.set(letter, value),
        }
        Some(())
    }
}

/// What an `x` stands for. A free variable has no `var`.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Variable {
    pub var: Option<Var>,
    pub name: Name,
}

/// What a left side has matched.
#[derive(Default)]
pub(super) struct Bindings<'a> {
    pub terms: Values<&'a Term>,
    pub types: Values<&'a Tree>,
    pub diffs: Values<Cow<'a, Diff>>,
    pub contexts: Values<Cow<'a, ContextDiff>>,
    pub variables: Values<Variable>,
    variable_types: Values<&'a Tree>,
    /// In preorder.
    pub boundaries: SmallVec<[(&'a Bound, &'a Boundary); 2]>,
    /// The forms and variables, in postorder.
    pub forms: SmallVec<[&'a Term; 2]>,
}

impl<'a> Bindings<'a> {
    /// Whether `term` has the shape of the rule's left side.
    pub fn left(&mut self, rule: &'a StepRule, term: &'a Term) -> Option<()> {
        self.find_term(&rule.left, term)?;
        for (letter, ty) in &rule.term_types {
            self.find_tree(ty, &self.terms.get(*letter).copied()?.ty)?;
        }
        // Last, since the terms name the variables that a context diff is searched for.
        for i in 0..self.boundaries.len() {
            let (bound, boundary) = self.boundaries[i];
            self.find_context(bound, &boundary.context)?;
        }
        Some(())
    }

    fn find_term(&mut self, pattern: &'a Pattern, term: &'a Term) -> Option<()> {
        match (pattern, &term.head) {
            (Pattern::Letter(i), _) => {
                self.terms.set(*i, term);
                return Some(());
            }
            (Pattern::Boundary(bound), Head::Boundary(boundary)) => {
                let role = boundary.role;
                (bound.up == role.is_up() && bound.role.is_none_or(|it| it == role))
                    .then_some(())?;
                self.find_diff(&bound.ty, &boundary.ty)?;
                self.boundaries.push((bound, boundary));
                return self.find_term(&bound.inner, &term.children[0]);
            }
            (Pattern::Var(x, ty), &Head::Var(var, name)) => {
                self.find_variable(*x, Variable { var: Some(var), name }, ty, &term.ty)?
            }
            (Pattern::Free(x, ty), &Head::Free(name)) => {
                self.find_variable(*x, Variable { var: None, name }, ty, &term.ty)?
            }
            (Pattern::Form { id, binders, children, ty }, _) if term.is(*id) => {
                for ((x, ty), binder) in binders.iter().zip(&term.binders) {
                    let variable = Variable { var: Some(binder.var), name: binder.name };
                    self.find_variable(*x, variable, ty, &binder.ty)?;
                }
                ty.iter().try_for_each(|ty| self.find_tree(ty, &term.ty))?;
                children.iter().zip(&term.children).try_for_each(|(p, t)| self.find_term(p, t))?;
            }
            _ => return None,
        }
        self.forms.push(term);
        Some(())
    }

    fn find_variable(
        &mut self,
        x: usize,
        variable: Variable,
        ty: &Type,
        tree: &'a Tree,
    ) -> Option<()> {
        self.variables.bind(x, variable)?;
        self.variable_types.set(x, tree);
        self.find_tree(ty, tree)
    }

    fn find_tree(&mut self, pattern: &Type, tree: &'a Tree) -> Option<()> {
        match pattern {
            Type::Letter(i) => self.types.bind(*i, tree),
            Type::Node(label, parts) if *label == tree.label() => {
                self.find_trees(parts, tree.children())
            }
            _ => None,
        }
    }

    fn find_trees(&mut self, patterns: &[Type], trees: &'a [Tree]) -> Option<()> {
        (patterns.len() == trees.len()).then_some(())?;
        patterns.iter().zip(trees).try_for_each(|(pattern, tree)| self.find_tree(pattern, tree))
    }

    fn find_diff(&mut self, pattern: &TypeDiff, diff: &'a Diff) -> Option<()> {
        match (pattern, diff) {
            (TypeDiff::Letter(i), _) => self.diffs.bind(*i, Cow::Borrowed(diff)),
            (_, Diff::Id(tree)) => self.find_identity(pattern, tree),
            (TypeDiff::Keep(label, patterns), Diff::Keep(kept, diffs)) if label == kept => {
                patterns.iter().zip(diffs.iter()).try_for_each(|(p, d)| self.find_diff(p, d))
            }
            (TypeDiff::Plus(pattern, inner), Diff::Plus(step, diff))
            | (TypeDiff::Minus(pattern, inner), Diff::Minus(step, diff))
                if pattern.label == step.label =>
            {
                self.find_trees(&pattern.left, &step.left)?;
                self.find_trees(&pattern.right, &step.right)?;
                self.find_diff(inner, diff)
            }
            (TypeDiff::Replace(a, b), Diff::Replace(from, to)) => {
                self.find_tree(a, from)?;
                self.find_tree(b, to)
            }
            _ => None,
        }
    }

    /// The same for `id` at a type, which is short for `l id … id`.
    fn find_identity(&mut self, pattern: &TypeDiff, tree: &'a Tree) -> Option<()> {
        match pattern {
            TypeDiff::Id(ty) => ty.iter().try_for_each(|ty| self.find_tree(ty, tree)),
            TypeDiff::Letter(i) => self.diffs.bind(*i, Cow::Owned(Diff::Id(tree.clone()))),
            TypeDiff::Keep(label, patterns) if *label == tree.label() => {
                patterns.iter().zip(tree.children()).try_for_each(|(p, t)| self.find_identity(p, t))
            }
            _ => None,
        }
    }

    fn find_context(&mut self, bound: &Bound, context: &'a ContextDiff) -> Option<()> {
        let mut rest = Cow::Borrowed(context);
        for (x, entry) in &bound.entries {
            let var = self.variables.get(*x)?.var.or_else(|| self.capturer(*x, context))?;
            match (entry, context.get(var)) {
                (Entry::Retype(pattern), None) => {
                    self.find_identity(pattern, self.variable_types.get(*x)?)?;
                    continue;
                }
                (Entry::Retype(pattern), Some(VarChange::Retype(diff))) => {
                    self.find_diff(pattern, diff)?
                }
                (Entry::Add(pattern), Some(VarChange::Add(tree)))
                | (Entry::Remove(pattern), Some(VarChange::Remove(tree))) => {
                    self.find_tree(pattern, tree)?
                }
                _ => return None,
            }
            rest = Cow::Owned(rest.into_owned().without(var));
        }
        match bound.rest {
            Rest::Id => rest.is_identity().then_some(()),
            Rest::Letter(i) => self.contexts.bind(i, rest),
            Rest::Flip(_) | Rest::Compose(..) => None,
        }
    }

    /// Makes the free `x` stand for the innermost added variable of its name and type.
    fn capturer(&mut self, x: usize, context: &ContextDiff) -> Option<Var> {
        let (name, ty) = (self.variables.get(x)?.name, *self.variable_types.get(x)?);
        let adds = |change: &VarChange| matches!(change, VarChange::Add(added) if added == ty);
        let var = context.entries().iter().rfind(|it| it.name == name && adds(&it.change))?.var;
        self.variables.set(x, Variable { var: Some(var), name });
        Some(var)
    }
}
