//! A step rule as data: two sides with letters for their parts. Both interpreters match these, and
//! the checker typesets them, overlaps them and turns them into proof obligations.

pub use super::conditions::{Quality, Subject, Test};
pub use super::shapes::{any_boundary, pattern as of_shape};
pub use super::table::SETTINGS;
use super::{Repair, Rule};
use crate::{FormId, Label, Name, Role};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Type {
    /// `A`.
    Letter(usize),
    /// `δ.1`.
    Source(usize),
    /// `δ.2`.
    Target(usize),
    Node(Label, Vec<Type>),
}

/// The `c` of `+c[δ]`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TypeStep {
    pub label: Label,
    pub left: Vec<Type>,
    pub right: Vec<Type>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum TypeDiff {
    /// `id`. Without a type, it is at that of the term or variable that it is about.
    Id(Option<Type>),
    /// `δ`.
    Letter(usize),
    Keep(Label, Vec<TypeDiff>),
    Plus(TypeStep, Box<TypeDiff>),
    Minus(TypeStep, Box<TypeDiff>),
    Replace(Type, Type),
    /// On the right only, as is the next.
    Flip(Box<TypeDiff>),
    Compose(Box<TypeDiff>, Box<TypeDiff>),
}

/// What a context diff does to the variables that the rule does not name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rest {
    Id,
    /// `Δ`.
    Letter(usize),
    /// `flip Δ`, on the right only, as is the next.
    Flip(usize),
    /// `Δ₁ ∘ Δ₂`.
    Compose(usize, usize),
}

/// What a context diff does to one variable that the rule names.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Entry {
    Retype(TypeDiff),
    Add(Type),
    Remove(Type),
}

/// `↓{inner}[rest, entries ⊢ ty]`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Bound {
    pub up: bool,
    /// Without one, it has any role on the left. On the right it then has that of the left side's
    /// first boundary of the same direction.
    pub role: Option<Role>,
    pub rest: Rest,
    pub entries: Vec<(usize, Entry)>,
    pub ty: TypeDiff,
    pub inner: Pattern,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Pattern {
    /// `t`.
    Letter(usize),
    /// `(x : A)`.
    Var(usize, Type),
    /// `($x : A)`.
    Free(usize, Type),
    Boundary(Box<Bound>),
    /// A missing type follows from the typing rule.
    Form {
        id: FormId,
        binders: Vec<(usize, Type)>,
        children: Vec<Pattern>,
        ty: Option<Type>,
    },
}

/// The names of a rule's letters, by sort and number. A type that is left out has the letter `_`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Alphabet {
    pub terms: Vec<Name>,
    pub types: Vec<Name>,
    pub diffs: Vec<Name>,
    pub contexts: Vec<Name>,
    pub variables: Vec<Name>,
}

/// `left ⇝ right`, if `tests`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct StepRule {
    pub rule: Rule,
    pub left: Pattern,
    /// The `(t : A)` of the left side.
    pub term_types: Vec<(usize, Type)>,
    /// `None` is Propagate.
    pub right: Option<Pattern>,
    /// All of them must hold.
    pub tests: Vec<Test>,
    pub alphabet: Alphabet,
    pub added_by: Option<Repair>,
    pub changed_by: Option<Repair>,
    /// Where its entry starts, if it is from a user's file.
    pub line: Option<usize>,
}

impl StepRule {
    /// Whether the two are the same but for their letters, their notes and their `define`s.
    pub fn is_like(&self, other: &StepRule) -> bool {
        let tests = |rule: &StepRule| Test::All(rule.tests.clone()).unfolded();
        (self.rule, &self.left, &self.term_types, &self.right)
            == (other.rule, &other.left, &other.term_types, &other.right)
            && tests(self) == tests(other)
    }

    /// The name of the binder that only the right side has for a variable.
    pub fn new_name(&self, variable: usize) -> Name {
        let is_use = |part: &&Pattern| matches!(part, Pattern::Var(x, _) if *x == variable);
        let is_used = self.right.iter().any(|right| right.parts().iter().any(is_use));
        if is_used { self.alphabet.variables[variable] } else { Name::blank() }
    }
}

impl Pattern {
    pub fn children(&self) -> &[Pattern] {
        match self {
            Pattern::Boundary(bound) => std::slice::from_ref(&bound.inner),
            Pattern::Form { children, .. } => children,
            Pattern::Letter(_) | Pattern::Var(..) | Pattern::Free(..) => &[],
        }
    }

    /// Every subpattern, in preorder.
    pub fn parts(&self) -> Vec<&Pattern> {
        std::iter::once(self).chain(self.children().iter().flat_map(Pattern::parts)).collect()
    }

    /// The numbers of the term letters, in preorder.
    pub fn terms(&self) -> Vec<usize> {
        let letter = |part: &Pattern| if let Pattern::Letter(i) = part { Some(*i) } else { None };
        self.parts().into_iter().filter_map(letter).collect()
    }

    /// How many nodes lie above the deepest part.
    pub fn depth(&self) -> usize {
        self.children().iter().map(|child| 1 + child.depth()).max().unwrap_or(0)
    }

    pub fn bound(&self) -> Option<&Bound> {
        if let Pattern::Boundary(bound) = self { Some(bound) } else { None }
    }

    /// Every boundary, in preorder.
    pub fn boundaries(&self) -> Vec<&Bound> {
        self.parts().into_iter().filter_map(Pattern::bound).collect()
    }

    /// If a left side starts with a form, which child of that is the boundary that steps.
    pub fn stepping_child(&self) -> Option<usize> {
        let Pattern::Form { children, .. } = self else { return None };
        children.iter().position(|child| child.bound().is_some())
    }

    /// The boundary of a left side that steps.
    pub fn stepping(&self) -> Option<&Bound> {
        self.stepping_child().map_or(self, |i| &self.children()[i]).bound()
    }

    /// The row of the table that types its root.
    pub fn form(&self) -> Option<FormId> {
        match self {
            Pattern::Form { id, .. } => Some(*id),
            Pattern::Free(..) => Some(FormId::FREE),
            _ => None,
        }
    }

    /// Whether a node of the right side is one of the left in another guise, and so takes over its
    /// identity and its comments. The `form` of a variable is `None`.
    pub fn succeeds(&self, form: Option<FormId>) -> bool {
        let kind = |form: Option<FormId>| match form {
            None => FormId::FREE,
            Some(form) if form.applies() => FormId::APP,
            Some(form) => form,
        };
        kind(self.form()) == kind(form)
    }
}

impl TypeStep {
    /// `parameter -> □`.
    pub fn parameter(parameter: Type) -> TypeStep {
        TypeStep { label: Label::Arrow, left: vec![parameter], right: vec![] }
    }

    /// The `A` of `A -> □`.
    pub fn as_parameter(&self) -> Option<&Type> {
        self.left.first().filter(|_| self.label == Label::Arrow)
    }
}
