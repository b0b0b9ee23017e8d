//! Matching the left side of a rule and building its right side.

use super::schema::{BoundaryShape, ContextShape, DiffShape, Shape, TypeShape};
use crate::{
    Binder, Boundary, ContextDiff, Diff, FormId, Head, Name, Role, Term, Tree, TreeStep, Var,
    VarChange,
};

/// Rewrites `term` at its root, if it has the shape `left`. `fresh` gives an unused variable.
/// With `flags_hole`, a hole on the right side is flagged as a new argument.
pub(super) fn rewrite(
    left: &Shape,
    right: &Shape,
    term: &Term,
    fresh: &dyn Fn() -> Var,
    flags_hole: bool,
) -> Option<Term> {
    let mut found = Bindings { flags_hole, ..Bindings::default() };
    found.term(left, term)?;
    if found.x.is_none() && matches!(right, Shape::Fun(_)) {
        found.x = Some((fresh(), Name::blank()));
    }
    let result = found.build(right)?;
    // What the right side has not taken over is gone, and leaves its comments behind.
    let removed = [found.hole, found.form].into_iter().flatten();
    Some(removed.fold(result, Term::inheriting))
}

/// What the letters of a rule stand for.
#[derive(Default)]
struct Bindings<'a> {
    terms: [Option<&'a Term>; 2],
    context: Option<ContextDiff>,
    diff: Option<Diff>,
    a: Option<Tree>,
    x: Option<(Var, Name)>,
    free: Option<Name>,
    down_role: Option<Role>,
    up_role: Option<Role>,
    /// The hole that was matched.
    hole: Option<&'a Term>,
    /// The `fun`, application or variable that was matched, until the right side takes it over.
    form: Option<&'a Term>,
    flags_hole: bool,
}

impl<'a> Bindings<'a> {
    fn term(&mut self, shape: &Shape, term: &'a Term) -> Option<()> {
        match (shape, &term.head) {
            (Shape::Term(i), _) => {
                self.terms[*i] = Some(term);
                return Some(());
            }
            (Shape::Boundary(shape, inner), Head::Boundary(boundary)) => {
                // The term first: it names the `x` that the context diff is searched for.
                self.term(inner, &term.children[0])?;
                return self.boundary(shape, boundary);
            }
            (Shape::Hole, Head::Form(FormId::HOLE)) => {
                self.hole = Some(term);
                return self.parameter(&term.ty);
            }
            (Shape::Fun(body), Head::Form(FormId::FUN)) => {
                let binder = &term.binders[0];
                self.x = Some((binder.var, binder.name));
                self.parameter(&binder.ty)?;
                self.term(body, &term.children[0])?;
            }
            (Shape::App(function, argument), Head::Form(FormId::APP))
            | (Shape::Commented(function, argument), Head::Form(FormId::COMMENTED)) => {
                self.term(function, &term.children[0])?;
                self.term(argument, &term.children[1])?;
            }
            (Shape::Var(_), Head::Var(var, name)) => self.x = Some((*var, *name)),
            (Shape::Free, Head::Free(name)) => {
                self.free = Some(*name);
                self.parameter(&term.ty)?;
            }
            _ => return None,
        }
        self.form = Some(term);
        Some(())
    }

    /// The role of the left side's boundary that has this direction.
    fn role(&mut self, up: bool) -> &mut Option<Role> {
        if up { &mut self.up_role } else { &mut self.down_role }
    }

    /// Binds `A`, or checks it against its other occurrence.
    fn parameter(&mut self, ty: &Tree) -> Option<()> {
        (self.a.get_or_insert_with(|| ty.clone()) == ty).then_some(())
    }

    fn boundary(&mut self, shape: &BoundaryShape, boundary: &Boundary) -> Option<()> {
        (shape.up == boundary.role.is_up()).then_some(())?;
        *self.role(shape.up) = Some(boundary.role);
        match (shape.ty, &boundary.ty) {
            (DiffShape::Id, Diff::Id(_)) => {}
            (DiffShape::Any, diff) => self.diff = Some(diff.clone()),
            (DiffShape::Plus, Diff::Plus(c, d)) | (DiffShape::Minus, Diff::Minus(c, d)) => {
                self.parameter(c.as_parameter()?)?;
                self.diff = Some((**d).clone());
            }
            _ => return None,
        }
        self.context(shape.context, boundary)
    }

    fn context(&mut self, shape: ContextShape, boundary: &Boundary) -> Option<()> {
        let context = &boundary.context;
        match shape {
            ContextShape::Id => return context.is_identity().then_some(()),
            ContextShape::Any => {
                self.context = Some(context.clone());
                return Some(());
            }
            ContextShape::Adds => {
                let (name, added) = (self.free?, VarChange::Add(self.a.clone()?));
                let entry =
                    context.entries().iter().rfind(|e| e.name == name && e.change == added)?;
                self.x = Some((entry.var, name));
            }
            _ => match (shape, context.get(self.x?.0)) {
                (ContextShape::Keeps, None) => {}
                (ContextShape::Retypes, None) => self.diff = Some(boundary.ty.clone()),
                (ContextShape::Retypes, Some(VarChange::Retype(d))) => self.diff = Some(d.clone()),
                (ContextShape::Removes, Some(VarChange::Remove(ty))) => self.parameter(ty)?,
                _ => return None,
            },
        }
        self.context = Some(context.clone().without(self.x?.0));
        Some(())
    }

    fn build(&mut self, shape: &Shape) -> Option<Term> {
        let moved = match shape {
            Shape::Term(i) => return self.terms[*i].cloned(),
            Shape::Boundary(shape, inner) => {
                let inner = self.build(inner)?;
                let role = shape.role.or(*self.role(shape.up))?;
                let ty = self.build_diff(shape.ty, &inner.ty)?;
                return Some(inner.bounded(role, self.build_context(shape.context)?, ty));
            }
            Shape::Fun(body) => {
                let ((var, name), ty) = (self.x?, self.a.clone()?);
                return Some(Term::fun(Binder { var, name, ty }, self.build(body)?));
            }
            Shape::App(f, a) => return Some(Term::app(self.build(f)?, self.build(a)?)),
            Shape::Hole => {
                let hole = Term::hole(self.a.clone()?);
                return Some(hole.with(|hole| hole.is_new_argument = self.flags_hole));
            }
            Shape::Error(t, outer) => return Some(Term::error(self.build(t)?, self.ty(*outer)?)),
            Shape::Commented(f, a) => Term::commented(self.build(f)?, self.build(a)?),
            Shape::Var(ty) => Term::leaf(Head::Var(self.x?.0, self.x?.1), self.ty(*ty)?),
            Shape::Free => Term::leaf(Head::Free(self.x?.1), self.a.clone()?),
        };
        // These three are the left side's node in another guise.
        Some(match self.form.take() {
            Some(form) => moved.succeeding(form),
            None => moved,
        })
    }

    fn ty(&self, shape: TypeShape) -> Option<Tree> {
        match shape {
            TypeShape::A => self.a.clone(),
            TypeShape::Source => self.diff.as_ref().map(Diff::source),
            TypeShape::Target => self.diff.as_ref().map(Diff::target),
        }
    }

    fn build_diff(&self, shape: DiffShape, inner: &Tree) -> Option<Diff> {
        let (a, diff) = (self.a.clone(), self.diff.clone());
        Some(match shape {
            DiffShape::Id => Diff::Id(inner.clone()),
            DiffShape::Any => diff?,
            DiffShape::Plus => Diff::plus(TreeStep::parameter(a?), diff?),
            DiffShape::Minus => Diff::minus(TreeStep::parameter(a?), diff?),
            DiffShape::Arrow => Diff::arrow(Diff::Id(a?), diff?),
        })
    }

    fn build_context(&self, shape: ContextShape) -> Option<ContextDiff> {
        let change = match shape {
            ContextShape::Id => return Some(ContextDiff::ID),
            ContextShape::Any | ContextShape::Keeps => return self.context.clone(),
            ContextShape::Flipped => return self.context.as_ref().map(ContextDiff::flip),
            ContextShape::Retypes => VarChange::Retype(self.diff.clone()?),
            ContextShape::Adds => VarChange::Add(self.a.clone()?),
            ContextShape::Removes => VarChange::Remove(self.a.clone()?),
        };
        let (var, name) = self.x?;
        Some(self.context.clone()?.with(var, name, change))
    }
}
