//! When a rule fires: its side conditions, and the rules that take precedence.
//!
//! What the left side does not show, such as the form around it, is an unknown truth value. So
//! these formulas allow every real step, and perhaps more.

use pantograph_spec::schema::{Action, ContextShape, Definition, DiffShape, Shape};
use pantograph_spec::{Condition, FormId};

use super::letters::{Letters, has_up_like_role};
use crate::extract::scheme::{Bound, Pattern};
use crate::prove::smt::{all, any};

/// The unknown truth values.
pub(super) const UNKNOWNS: [&str; 13] = [
    "is-rise",
    "is-seek",
    "on-neutral",
    "on-error",
    "on-free",
    "is-function",
    "is-applied",
    "unblocked",
    "resolves",
    "inside-settled",
    "function-settled",
    "echo-uncovered",
    "other-condition",
];

#[derive(Clone, Copy)]
pub(super) struct Site<'a> {
    pub letters: Letters<'a>,
    /// The boundary that steps.
    pub bound: &'a Bound,
}

impl Site<'_> {
    /// The form around the boundary, and whether the boundary is its first child.
    fn parent(self) -> Option<(FormId, bool)> {
        let Pattern::Form { id, children, .. } = &self.letters.scheme.left else { return None };
        Some((*id, children.first()?.bound().is_some()))
    }

    fn around(self, unknown: &str, test: fn(FormId, bool) -> bool) -> String {
        self.parent().map_or(unknown.into(), |(id, first)| test(id, first).to_string())
    }

    fn inside(self, unknown: &str, test: impl Fn(&Pattern) -> bool) -> String {
        match &self.bound.inner {
            Pattern::Letter(_) => unknown.into(),
            inner => test(inner).to_string(),
        }
    }

    pub fn holds(self, condition: Condition) -> String {
        let Site { letters, bound } = self;
        let is_form =
            |form| move |inner: &Pattern| matches!(inner, Pattern::Form { id, .. } if *id == form);
        let down_like = |up| format!("(and {} (not {}))", bound.up == up, has_up_like_role(bound));
        match condition {
            Condition::TypeChanges => format!("(not {})", letters.keeps_type(bound)),
            Condition::OnNeutral if matches!(bound.inner, Pattern::Var(_)) => "true".into(),
            Condition::OnNeutral => "on-neutral".into(),
            Condition::NotFunction => {
                format!("(not {})", self.around("is-function", |id, first| first && id.applies()))
            }
            Condition::IsFall => down_like(false),
            Condition::IsEcho => down_like(true),
            Condition::EchoOrApplied => {
                let applied = self.around("is-applied", |id, first| first && id == FormId::APP);
                any([down_like(true), applied])
            }
            Condition::Unblocked if bound.up => self.around("unblocked", |_, _| true),
            Condition::Unblocked => self.inside("unblocked", |inner| inner.bound().is_none()),
            Condition::OnError => self.inside("on-error", is_form(FormId::ERROR)),
            Condition::ResolvesError => {
                all(["resolves".into(), self.around("true", |id, _| id == FormId::ERROR)])
            }
            Condition::KeepsFreeVariable => {
                let on_free = self.inside("on-free", is_form(FormId::FREE));
                format!("(=> {on_free} {})", letters.keeps_type(bound))
            }
            Condition::Ready => "(and inside-settled function-settled echo-uncovered)".into(),
            Condition::InsideSettled => "inside-settled".into(),
            Condition::FunctionSettled => "function-settled".into(),
            Condition::EchoUncovered => "echo-uncovered".into(),
            _ => "other-condition".into(),
        }
    }

    pub fn conditions(self, definition: &Definition) -> String {
        all(definition.conditions.iter().map(|&condition| self.holds(condition)))
    }

    /// One of the definitions that `chosen` numbers has its conditions, and no earlier one applies.
    pub fn fires(self, definitions: &[Definition], chosen: &[usize]) -> String {
        any(chosen.iter().map(|&i| {
            let earlier = definitions[..i].iter().filter_map(|earlier| self.applies(earlier));
            let earlier = earlier.map(|applies| format!("(not {applies})"));
            all(earlier.chain([self.conditions(&definitions[i])]))
        }))
    }

    /// A formula under which `definition` is sure to apply here, if the left side shows enough.
    pub fn applies(self, definition: &Definition) -> Option<String> {
        let Action::Rewrite(left, _) = &definition.action else { return None };
        Some(all([self.matches(left, self.bound)?, self.conditions(definition)]))
    }

    /// The context diff of `bound` neither adds nor removes the rule's `x`.
    pub fn binder_stays(self, bound: &Bound) -> String {
        let x = &self.letters.changes(bound)[0];
        format!("(or (= {x} same) ((_ is retype) {x}))")
    }

    fn matches(self, shape: &Shape, bound: &Bound) -> Option<String> {
        let Shape::Boundary(shape, inner) = shape else { return None };
        let on_variable = matches!((&**inner, &bound.inner), (Shape::Var(_), Pattern::Var(_)));
        let inner = match **inner {
            Shape::Term(_) => "true".into(),
            _ if on_variable => "true".into(),
            _ => self.matches(inner, bound.inner.bound()?)?,
        };
        let ty = match shape.ty {
            DiffShape::Any => "true".into(),
            DiffShape::Id => self.letters.keeps_type(bound),
            _ => return None,
        };
        let x = &self.letters.changes(bound)[0];
        let context = match shape.context {
            ContextShape::Any => "true".into(),
            ContextShape::Id => self.letters.keeps_context(bound),
            ContextShape::Keeps if on_variable => format!("(c-is-id {x})"),
            ContextShape::Retypes if on_variable => self.binder_stays(bound),
            ContextShape::Removes if on_variable => format!("((_ is remove) {x})"),
            _ => return None,
        };
        (shape.up == bound.up).then(|| all([inner, ty, context]))
    }
}
