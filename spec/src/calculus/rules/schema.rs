//! The notation in which a step rule is data: the interpreter runs it, and the checker typesets
//! it and turns it into proof obligations.
//!
//! No rule needs more than one each of `Δ`, `δ`, `A` and `x`, so they have no indices.

use super::{Condition, Repair};
use crate::Role;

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
}

/// A step rule as one rule set has it.
#[derive(Clone, Debug, PartialEq, Eq)]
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
}
