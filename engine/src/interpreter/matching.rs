//! Matching the left side of a rule against the arena.

use pantograph_spec::Role;
use pantograph_spec::pattern::{Bound, Entry, Pattern, Rest, StepRule, Type as Letters, TypeDiff};
use smallvec::SmallVec;

use super::Run;
use super::boundaries::Part;
use super::contexts::{Change, Context};
use crate::arena::{NONE, Tag};
use crate::deltas::{Delta, Shape};
use crate::types::Type;

/// What the letters of one sort stand for, by number.
pub(super) struct Slots<T>(SmallVec<[Option<T>; 2]>);

impl<T> Default for Slots<T> {
    fn default() -> Self {
        Slots(SmallVec::new())
    }
}

impl<T: Clone + PartialEq> Slots<T> {
    #[inline]
    pub fn slot(&mut self, letter: usize) -> &mut Option<T> {
        while self.0.len() <= letter {
            self.0.push(None);
        }
        &mut self.0[letter]
    }

    #[inline]
    pub fn get(&self, letter: usize) -> T {
        self.0[letter].clone().expect("the reader lets through no unbound letter")
    }

    #[inline]
    fn bind(&mut self, letter: usize, value: T) -> Option<()> {
        (*self.slot(letter).get_or_insert_with(|| value.clone()) == value).then_some(())
    }
}

/// What an `x` stands for. The binder of a free variable is [`NONE`].
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Variable {
    pub binder: u32,
    pub name: u32,
}

/// What a left side has matched.
#[derive(Default)]
pub(super) struct Found<'r> {
    pub terms: Slots<Part>,
    pub types: Slots<Type>,
    pub diffs: Slots<Delta>,
    pub contexts: Slots<Context>,
    pub variables: Slots<Variable>,
    variable_types: Slots<Type>,
    /// In preorder, each with its number and its role.
    pub boundaries: SmallVec<[(&'r Bound, u32, Role); 2]>,
    /// The forms and variables, in postorder, until the right side takes them over.
    pub forms: SmallVec<[u32; 2]>,
    /// Likewise their binders.
    pub binders: SmallVec<[u32; 2]>,
}

impl<'r> Run<'r> {
    pub(super) fn find(&self, rule: &'r StepRule, part: Part, found: &mut Found<'r>) -> Option<()> {
        self.find_term(&rule.left, part, found)?;
        for (letter, ty) in &rule.term_types {
            self.find_type(ty, self.type_of(found.terms.get(*letter)), found)?;
        }
        // Last, since the terms name the variables that a context diff is searched for.
        for i in 0..found.boundaries.len() {
            let (bound, number, _) = found.boundaries[i];
            self.find_context(bound, &self.boundaries[number].context, found)?;
        }
        Some(())
    }

    fn find_term(&self, pattern: &'r Pattern, part: Part, found: &mut Found<'r>) -> Option<()> {
        let cell = self.arena.cell(part.node);
        match (pattern, cell.tag) {
            (Pattern::Letter(i), _) => return found.terms.bind(*i, part),
            (Pattern::Boundary(bound), _) if part.top != NONE => {
                let boundary = &self.boundaries[part.top];
                let role = boundary.role;
                (bound.up == role.is_up() && bound.role.unwrap_or(role) == role).then_some(())?;
                self.find_diff(&bound.ty, boundary.delta, found)?;
                found.boundaries.push((bound, part.top, role));
                return self.find_term(&bound.inner, Part { top: boundary.inner, ..part }, found);
            }
            _ if part.top != NONE => return None,
            (Pattern::Var(x, ty), Tag::VAR) => {
                self.find_variable(*x, self.variable(cell.data), ty, cell.ty, found)?
            }
            (Pattern::Free(x, ty), Tag::FREE) => {
                let variable = Variable { binder: NONE, name: cell.data };
                self.find_variable(*x, variable, ty, cell.ty, found)?
            }
            (Pattern::Form { id, binders, children, ty }, tag) if tag == Tag::of(*id) => {
                for ((x, ty), binder) in binders.iter().zip(self.arena.binders(part.node)) {
                    let annotation = self.arena.binding(binder).ty;
                    self.find_variable(*x, self.variable(binder), ty, annotation, found)?;
                    found.binders.push(binder);
                }
                ty.iter().try_for_each(|ty| self.find_type(ty, cell.ty, found))?;
                for (pattern, child) in children.iter().zip(self.arena.children(part.node)) {
                    self.find_term(pattern, self.boundaries.whole(child), found)?;
                }
            }
            _ => return None,
        }
        found.forms.push(part.node);
        Some(())
    }

    pub(super) fn variable(&self, binder: u32) -> Variable {
        Variable { binder, name: self.arena.binding(binder).name }
    }

    fn find_variable(
        &self,
        x: usize,
        variable: Variable,
        pattern: &Letters,
        ty: Type,
        found: &mut Found,
    ) -> Option<()> {
        found.variables.bind(x, variable)?;
        *found.variable_types.slot(x) = Some(ty);
        self.find_type(pattern, ty, found)
    }

    fn find_type(&self, pattern: &Letters, ty: Type, found: &mut Found) -> Option<()> {
        match pattern {
            Letters::Letter(i) => found.types.bind(*i, ty),
            Letters::Node(label, patterns) if *label == self.arena.types.tree(ty).label() => {
                let mut parts = patterns.iter().zip(self.arena.types.parts(ty));
                parts.try_for_each(|(pattern, &part)| self.find_type(pattern, part, found))
            }
            _ => None,
        }
    }

    fn find_diff(&self, pattern: &TypeDiff, delta: Delta, found: &mut Found) -> Option<()> {
        let (types, source) = (&self.arena.types, self.deltas.source(delta));
        let (step, inner, longer, hole, rest) = match (pattern, self.deltas.shape(delta)) {
            (TypeDiff::Letter(i), _) => return found.diffs.bind(*i, delta),
            (TypeDiff::Id(ty), None) => {
                return ty.iter().try_for_each(|ty| self.find_type(ty, source, found));
            }
            (TypeDiff::Keep(label, parts), _) if *label == types.tree(source).label() => {
                return parts.iter().enumerate().try_for_each(|(i, part)| {
                    self.find_diff(part, self.deltas.child(types, delta, i)?, found)
                });
            }
            (TypeDiff::Replace(from, to), Some(Shape::Replace)) => {
                self.find_type(from, source, found)?;
                return self.find_type(to, self.deltas.target(delta), found);
            }
            (TypeDiff::Plus(step, inner), Some(&Shape::Plus(hole, rest))) => {
                (step, inner, self.deltas.target(delta), hole, rest)
            }
            (TypeDiff::Minus(step, inner), Some(&Shape::Minus(hole, rest))) => {
                (step, inner, source, hole, rest)
            }
            _ => return None,
        };
        (step.label == types.tree(longer).label() && step.left.len() == hole).then_some(())?;
        let parts = types.parts(longer);
        let siblings = step.left.iter().zip(parts).chain(step.right.iter().zip(&parts[hole + 1..]));
        for (pattern, &part) in siblings {
            self.find_type(pattern, part, found)?;
        }
        self.find_diff(inner, rest, found)
    }

    fn find_context(&self, bound: &Bound, context: &Context, found: &mut Found) -> Option<()> {
        let mut rest = context.clone();
        for &(x, ref entry) in &bound.entries {
            let (Variable { mut binder, name }, ty) =
                (found.variables.get(x), found.variable_types.get(x));
            if binder == NONE {
                // The innermost added variable that fits captures a free one.
                let fits = |&&(added, change): &&(u32, Change)| {
                    change == Change::Add(ty) && self.arena.binding(added).name == name
                };
                (binder, _) = *context.entries().iter().rfind(fits)?;
                *found.variables.slot(x) = Some(Variable { binder, name });
            }
            match (entry, context.get(binder).unwrap_or(Change::Retype(Delta::Same(ty)))) {
                (Entry::Retype(diff), Change::Retype(delta)) => {
                    self.find_diff(diff, delta, found)?
                }
                (Entry::Add(pattern), Change::Add(ty))
                | (Entry::Remove(pattern), Change::Remove(ty)) => {
                    self.find_type(pattern, ty, found)?
                }
                _ => return None,
            }
            rest = rest.without(binder);
        }
        match bound.rest {
            Rest::Letter(i) => found.contexts.bind(i, rest),
            _ => rest.is_identity().then_some(()),
        }
    }
}
