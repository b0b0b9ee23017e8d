//! A step rule with letters for its parts. Typesetting and the proof obligations both start here.

use std::collections::BTreeSet;

use pantograph_spec::schema::{BoundaryShape, ContextShape, DiffShape, Shape, TypeShape};
use pantograph_spec::{FormId, Label, Name, Role};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Type {
    /// `A`.
    Letter(usize),
    /// `δ.1`.
    Source(usize),
    /// `δ.2`.
    Target(usize),
    Node(Label, Vec<Type>),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum TypeDiff {
    /// `id`. Without a type, it is at that of the term or variable that it is about.
    Id(Option<Type>),
    /// `δ`.
    Letter(usize),
    Keep(Label, Vec<TypeDiff>),
    /// `+[A -> [δ]]`.
    Plus(Type, Box<TypeDiff>),
    /// `-[A -> [δ]]`.
    Minus(Type, Box<TypeDiff>),
}

/// What a context diff does to the variables that the rule does not name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Rest {
    Id,
    /// `Δ`.
    Any,
    /// `flip Δ`.
    Flipped,
}

/// What a context diff does to one variable that the rule names.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Entry {
    Retype(TypeDiff),
    Add(Type),
    Remove(Type),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Bound {
    pub up: bool,
    /// Without one, it has the role of the left side's boundary of the same direction.
    pub role: Option<Role>,
    pub rest: Rest,
    pub entries: Vec<(usize, Entry)>,
    pub ty: TypeDiff,
    pub inner: Pattern,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Pattern {
    /// `t`.
    Letter(usize),
    /// The rule's first variable, at this type.
    Var(Type),
    Boundary(Box<Bound>),
    /// Binder `i` binds the rule's variable `i`. A missing type follows from the typing rule.
    Form {
        id: FormId,
        binders: Vec<Type>,
        children: Vec<Pattern>,
        ty: Option<Type>,
    },
}

/// `left ⇝ right`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Scheme {
    pub left: Pattern,
    pub right: Pattern,
    /// The names of the type letters.
    pub types: Vec<Name>,
    /// The names of the variables.
    pub variables: Vec<Name>,
    /// The number of diff letters.
    pub diffs: usize,
    /// The types of the first few term letters, where the letters of a typing rule name them.
    pub term_types: Vec<Type>,
}

impl Scheme {
    /// `None` for a shape that the specification has gained and this module has not.
    pub fn of_rewrite(left: &Shape, right: &Shape) -> Option<Scheme> {
        let (types, variables) = (vec![Name::new("A")], vec![Name::new("x")]);
        let (left, right) = (pattern(left)?, pattern(right)?);
        Some(Scheme { left, right, types, variables, diffs: 1, term_types: vec![] })
    }

    /// The numbers of the term letters.
    pub fn terms(&self) -> BTreeSet<usize> {
        let letter = |part: &Pattern| if let Pattern::Letter(i) = part { Some(*i) } else { None };
        self.left.parts().into_iter().chain(self.right.parts()).filter_map(letter).collect()
    }
}

impl Pattern {
    pub fn children(&self) -> &[Pattern] {
        match self {
            Pattern::Boundary(bound) => std::slice::from_ref(&bound.inner),
            Pattern::Form { children, .. } => children,
            Pattern::Letter(_) | Pattern::Var(_) => &[],
        }
    }

    /// Every subpattern, in preorder.
    pub fn parts(&self) -> Vec<&Pattern> {
        std::iter::once(self).chain(self.children().iter().flat_map(Pattern::parts)).collect()
    }

    pub fn bound(&self) -> Option<&Bound> {
        if let Pattern::Boundary(bound) = self { Some(bound) } else { None }
    }

    /// Every boundary, in preorder. On a left side, the first is the one that steps.
    pub fn boundaries(&self) -> Vec<&Bound> {
        self.parts().into_iter().filter_map(Pattern::bound).collect()
    }
}

const A: Type = Type::Letter(0);
const DELTA: TypeDiff = TypeDiff::Letter(0);

fn pattern(shape: &Shape) -> Option<Pattern> {
    let form = |id, binders, children: &[&Shape], ty| {
        let children = children.iter().copied().map(pattern).collect::<Option<_>>()?;
        Some(Pattern::Form { id, binders, children, ty })
    };
    match shape {
        Shape::Term(i) => Some(Pattern::Letter(*i)),
        Shape::Boundary(shape, inner) => {
            Some(Pattern::Boundary(Box::new(bound(shape, pattern(inner)?)?)))
        }
        Shape::Fun(body) => form(FormId::FUN, vec![A], &[body], None),
        Shape::App(f, a) => form(FormId::APP, vec![], &[f, a], None),
        Shape::Commented(f, a) => form(FormId::COMMENTED, vec![], &[f, a], None),
        Shape::Hole => form(FormId::HOLE, vec![], &[], Some(A)),
        Shape::Var(shape) => ty(*shape).map(Pattern::Var),
        Shape::Free => form(FormId::FREE, vec![], &[], Some(A)),
        Shape::Error(inner, outer) => form(FormId::ERROR, vec![], &[inner], Some(ty(*outer)?)),
        _ => None,
    }
}

fn ty(shape: TypeShape) -> Option<Type> {
    match shape {
        TypeShape::A => Some(A),
        TypeShape::Source => Some(Type::Source(0)),
        TypeShape::Target => Some(Type::Target(0)),
        _ => None,
    }
}

fn bound(shape: &BoundaryShape, inner: Pattern) -> Option<Bound> {
    let (rest, entry) = match shape.context {
        ContextShape::Id => (Rest::Id, None),
        ContextShape::Any => (Rest::Any, None),
        ContextShape::Flipped => (Rest::Flipped, None),
        ContextShape::Keeps => (Rest::Any, Some(Entry::Retype(TypeDiff::Id(None)))),
        ContextShape::Retypes => (Rest::Any, Some(Entry::Retype(DELTA))),
        ContextShape::Adds => (Rest::Any, Some(Entry::Add(A))),
        ContextShape::Removes => (Rest::Any, Some(Entry::Remove(A))),
        _ => return None,
    };
    let ty = match shape.ty {
        DiffShape::Id => TypeDiff::Id(None),
        DiffShape::Any => DELTA,
        DiffShape::Plus => TypeDiff::Plus(A, Box::new(DELTA)),
        DiffShape::Minus => TypeDiff::Minus(A, Box::new(DELTA)),
        DiffShape::Arrow => TypeDiff::Keep(Label::Arrow, vec![TypeDiff::Id(Some(A)), DELTA]),
        _ => return None,
    };
    let entries = entry.map(|entry| (0, entry)).into_iter().collect();
    Some(Bound { up: shape.up, role: shape.role, rest, entries, ty, inner })
}
