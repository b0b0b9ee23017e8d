//! The step rules as data that Rust can read and [alter](crate::Calculus::altered).
//!
//! No rule of the paper needs more than one each of `Δ`, `δ`, `A` and `x`, so they have no indices.
//! A [step file](crate::Calculus::read) can say more.

use std::sync::Arc;

use super::Repair;
use super::pattern::StepRule;
use crate::Role;

/// A side condition on the boundary `{t}[Δ ⊢ δ]` that steps.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Condition {
    /// `δ` is not the identity.
    TypeChanges,
    /// `t` is a neutral form.
    OnNeutral,
    /// The boundary is not in function position, looking through other boundaries.
    NotFunction,
    /// The boundary is a fall.
    IsFall,
    /// The boundary is an echo.
    IsEcho,
    /// The boundary is an echo, or is itself the function of an ordinary application.
    EchoOrApplied,
    /// A form, not another boundary or the root, is next on the boundary's way.
    Unblocked,
    /// `t` is an error boundary.
    OnError,
    /// The boundary is directly inside an error boundary whose outer type is `δ.2`.
    ResolvesError,
    /// If `t` is a free variable, `δ` is the identity.
    KeepsFreeVariable,
    /// No clause of `wait` holds the boundary back: the next three conditions together.
    Ready,
    /// `wait-1`: if the boundary takes a type diff down, `t` holds no boundary.
    InsideSettled,
    /// `wait-2`: if it is a down boundary and `t` is an application, the function holds no boundary.
    FunctionSettled,
    /// `wait-3`: if it is an echo directly inside another boundary, that one takes a type diff down.
    EchoUncovered,
    /// A condition from a step file that is none of these.
    Other,
}

/// The context diff of a boundary in a rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ContextShape {
    /// `id`.
    Id,
    /// `Δ`.
    Any,
    /// `flip Δ`, on the right only.
    Flipped,
    /// `Δ, x : id`.
    Keeps,
    /// `Δ, x : δ`.
    Retypes,
    /// `+[Δ, x : A]`. On the left, `x` is the innermost added variable that fits.
    Adds,
    /// `-[Δ, x : A]`.
    Removes,
}

/// The type diff of a boundary in a rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum DiffShape {
    /// `id`.
    Id,
    /// `δ`.
    Any,
    /// `+[A -> [δ]]`.
    Plus,
    /// `-[A -> [δ]]`.
    Minus,
    /// `A -> δ`.
    Arrow,
}

/// A type in a rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum TypeShape {
    /// `A`.
    A,
    /// `δ.1`.
    Source,
    /// `δ.2`.
    Target,
}

/// A boundary in a rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct BoundaryShape {
    /// Whether it is `↑`.
    pub up: bool,
    /// On the right, the role of a new boundary. Without one, it has the role of the left side's
    /// boundary of the same direction.
    pub role: Option<Role>,
    /// Its context diff.
    pub context: ContextShape,
    /// Its type diff.
    pub ty: DiffShape,
}

/// One side of a rule.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Shape {
    /// Any term: `t₁` is 0 and `t₂` is 1.
    Term(usize),
    /// A boundary around a term.
    Boundary(BoundaryShape, Box<Shape>),
    /// `fun x : A => t`. An `x` that only the right side has is a new `_`.
    Fun(Box<Shape>),
    /// `t t`.
    App(Box<Shape>, Box<Shape>),
    /// `t ~t`.
    Commented(Box<Shape>, Box<Shape>),
    /// `(? : A)`.
    Hole,
    /// `x`, of this type.
    Var(TypeShape),
    /// `($x : A)`.
    Free,
    /// An error boundary with this outer type.
    Error(Box<Shape>, TypeShape),
}

/// What a rule does.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Action {
    /// `left ⇝ right`.
    Rewrite(Shape, Shape),
    /// Propagate ↓, derived from the typing rule of the form inside the boundary.
    PropagateDown,
    /// Propagate ↑, derived from the typing rule of the form around the boundary.
    PropagateUp,
    /// A rule from a step file that needs more than this notation.
    Other,
}

/// A step rule as one rule set has it.
#[derive(Clone, Debug, Eq)]
#[non_exhaustive]
pub struct Definition {
    /// The rule's name.
    pub rule: super::Rule,
    /// What it does.
    pub action: Action,
    /// The side conditions, all of which must hold.
    pub conditions: Vec<Condition>,
    /// The repair that adds this rule, if the paper does not print it.
    pub added_by: Option<Repair>,
    /// What [`Action::Other`] and [`Condition::Other`] stand for.
    pub(super) origin: Arc<StepRule>,
}

impl PartialEq for Definition {
    fn eq(&self, other: &Definition) -> bool {
        let has_other = self.action == Action::Other || self.conditions.contains(&Condition::Other);
        (self.rule, &self.action, &self.conditions, self.added_by)
            == (other.rule, &other.action, &other.conditions, other.added_by)
            && (!has_other || self.origin.is_like(&other.origin))
    }
}
