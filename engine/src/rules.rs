//! The rules of a calculus, sorted by what a boundary has to look like for each to apply.

use pantograph_spec::schema::{Action, BoundaryShape, ContextShape, Definition, DiffShape, Shape};
use pantograph_spec::{Calculus, Condition, FormId, Notation, Repair};

/// What can be told of a boundary at a glance.
#[derive(Clone, Copy)]
pub(crate) struct Look {
    pub up: bool,
    pub changes_context: bool,
    pub diff: DiffKind,
    pub inner: Inner,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum DiffKind {
    Id,
    Plus,
    Minus,
    Other,
}

/// What is directly inside the boundary.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Inner {
    Boundary,
    Var,
    Free,
    Fun,
    App,
    OtherForm,
}

impl Look {
    fn all() -> impl Iterator<Item = Look> {
        use {DiffKind as D, Inner as I};
        let inners = [I::Boundary, I::Var, I::Free, I::Fun, I::App, I::OtherForm];
        let flags = [(false, false), (false, true), (true, false), (true, true)];
        inners.into_iter().flat_map(move |inner| {
            [D::Id, D::Plus, D::Minus, D::Other].into_iter().flat_map(move |diff| {
                flags.map(|(up, changes_context)| Look { up, changes_context, diff, inner })
            })
        })
    }

    /// Its place in [`Look::all`].
    #[inline]
    fn number(self) -> usize {
        let flags = 2 * usize::from(self.up) + usize::from(self.changes_context);
        16 * self.inner as usize + 4 * self.diff as usize + flags
    }

    /// False only if the definition cannot apply.
    fn suits(self, definition: &Definition) -> bool {
        if self.diff == DiffKind::Id && definition.conditions.contains(&Condition::TypeChanges) {
            return false;
        }
        match &definition.action {
            Action::PropagateDown => {
                !self.up && !matches!(self.inner, Inner::Boundary | Inner::Var)
            }
            Action::PropagateUp => self.up,
            Action::Rewrite(Shape::Fun(first) | Shape::App(first, _), _) => self.has_shape(first),
            Action::Rewrite(left, _) => self.has_shape(left),
            _ => true,
        }
    }

    fn has_shape(self, shape: &Shape) -> bool {
        let Shape::Boundary(BoundaryShape { context, ty, .. }, inner) = shape else { return true };
        let has_diff = match ty {
            DiffShape::Id => self.diff == DiffKind::Id,
            DiffShape::Plus => self.diff == DiffKind::Plus,
            DiffShape::Minus => self.diff == DiffKind::Minus,
            _ => true,
        };
        let has_inner = match **inner {
            Shape::Boundary(..) => self.inner == Inner::Boundary,
            Shape::Var(_) => self.inner == Inner::Var,
            Shape::Free => self.inner == Inner::Free,
            Shape::Fun(_) => self.inner == Inner::Fun,
            Shape::App(..) => self.inner == Inner::App,
            _ => true,
        };
        has_diff && has_inner && !(*context == ContextShape::Id && self.changes_context)
    }
}

pub(crate) struct Rules {
    pub calculus: Calculus,
    /// For each [`Look`], the definitions that suit it, in order of precedence.
    candidates: Vec<Vec<Definition>>,
    /// For each form, whether it heads a neutral form.
    is_head: Vec<bool>,
}

impl Rules {
    pub fn new(calculus: &Calculus) -> Rules {
        let suiting = |look: Look| {
            let suited = calculus.definitions(look.up).iter().filter(|it| look.suits(it));
            let mut definitions = Vec::from_iter(suited.cloned());
            // This alone has to walk, so it is asked last.
            for definition in &mut definitions {
                definition.conditions.sort_by_key(|&it| it == Condition::OnNeutral);
            }
            definitions
        };
        let has = |repair| calculus.rules().has(repair);
        let is_head = calculus.language().forms().map(|(id, form)| match id {
            FormId::FREE => has(Repair::FreeNeutral),
            _ if has(Repair::Builtins) => false,
            _ if form.notation == Notation::Builtin && form.conclusion.as_arrow().is_some() => true,
            _ => form.has_nonlinear_conclusion(),
        });
        Rules {
            calculus: calculus.clone(),
            candidates: Look::all().map(suiting).collect(),
            is_head: is_head.collect(),
        }
    }

    #[inline]
    pub fn candidates(&self, look: Look) -> &[Definition] {
        &self.candidates[look.number()]
    }

    pub fn heads_neutral_form(&self, form: FormId) -> bool {
        self.is_head[usize::from(form.0)]
    }
}
