//! Between a step rule and its [`Definition`], which has only the notation that the paper's rules need.

use std::sync::{Arc, LazyLock};

use super::pattern::{Alphabet, Bound, Entry, Pattern, Rest, StepRule, Test};
use super::pattern::{Type, TypeDiff, TypeStep};
use super::schema::{Action, BoundaryShape, Condition, ContextShape, Definition};
use super::schema::{DiffShape, Shape, TypeShape};
use super::table::REPAIRED_STEPS;
use crate::syntax::step_file;
use crate::{FormId, Label, Name};

/// Each condition in the notation of `repaired.steps`.
const CONDITIONS: [(Condition, &str); 15] = [
    (Condition::TypeChanges, "changes-type"),
    (Condition::OnNeutral, "neutral(inside)"),
    (Condition::NotFunction, "not called"),
    (Condition::IsFall, "fall"),
    (Condition::IsEcho, "echo"),
    (Condition::EchoOrApplied, "echo or called and is(outside, app)"),
    (Condition::Unblocked, "form(inside)"),
    (Condition::Unblocked, "form(outside)"),
    (Condition::OnError, "is(inside, error-boundary)"),
    (Condition::ResolvesError, "resolves"),
    (Condition::KeepsFreeVariable, "not (changes-type and is(inside, free-variable))"),
    (Condition::Ready, "ready"),
    (Condition::InsideSettled, "wait-1"),
    (Condition::FunctionSettled, "wait-2"),
    (Condition::EchoUncovered, "wait-3"),
];

impl Condition {
    /// What it is for an up boundary or for a down one.
    #[doc(hidden)]
    pub fn test(self, up: bool) -> Option<&'static Test> {
        static TESTS: LazyLock<Vec<Test>> = LazyLock::new(|| {
            let texts = CONDITIONS.iter().map(|(_, text)| *text);
            step_file::tests(REPAIRED_STEPS, texts).expect("they are well formed")
        });
        let mut tests = CONDITIONS.iter().zip(&*TESTS).filter(|((it, _), _)| *it == self);
        (if up { tests.next_back() } else { tests.next() }).map(|(_, test)| test)
    }

    /// The condition that a test is.
    #[doc(hidden)]
    pub fn of(test: &Test, up: bool) -> Condition {
        let (test, mut all) = (test.unfolded(), CONDITIONS.iter().map(|(it, _)| *it));
        let same = all.find(|it| it.test(up).is_some_and(|known| known.unfolded() == test));
        same.unwrap_or(Condition::Other)
    }
}

impl Definition {
    pub(super) fn of(rule: &StepRule, up: bool) -> Definition {
        Definition {
            rule: rule.rule,
            action: action(rule, up).unwrap_or(Action::Other),
            conditions: rule.tests.iter().map(|test| Condition::of(test, up)).collect(),
            added_by: rule.added_by,
            origin: Arc::new(rule.clone()),
        }
    }

    /// The rule that it was made from, with whatever has been altered since.
    pub(super) fn step_rule(&self, up: bool) -> StepRule {
        let before = Definition::of(&self.origin, up);
        let mut rule =
            StepRule { rule: self.rule, added_by: self.added_by, ..(*self.origin).clone() };
        if self.conditions != before.conditions {
            let mut others =
                self.origin.tests.iter().filter(|it| Condition::of(it, up) == Condition::Other);
            let tests =
                self.conditions.iter().filter_map(|it| it.test(up).or_else(|| others.next()));
            rule.tests = tests.cloned().collect();
        }
        let sides = match &self.action {
            _ if self.action == before.action => return rule,
            Action::Rewrite(left, right) => (pattern(left, true), Some(pattern(right, false))),
            Action::PropagateDown => (any_boundary(false), None),
            Action::PropagateUp => (any_boundary(true), None),
            Action::Other => return rule,
        };
        (rule.left, rule.right) = sides;
        let mut alphabet = Alphabet::plain();
        if !rule.left.terms().contains(&1) {
            alphabet.terms[0] = Name::new("t");
        }
        StepRule { alphabet, term_types: vec![], ..rule }
    }
}

impl Alphabet {
    /// The letters of a [`Shape`].
    pub fn plain() -> Alphabet {
        let names = |names: &[&str]| names.iter().copied().map(Name::new).collect();
        Alphabet {
            terms: names(&["t1", "t2"]),
            types: names(&["A", "_"]),
            diffs: names(&["δ"]),
            contexts: names(&["Δ"]),
            variables: names(&["x"]),
        }
    }
}

const A: Type = Type::Letter(0);
const DELTA: TypeDiff = TypeDiff::Letter(0);

/// `↓{t}[Δ ⊢ δ]`.
pub fn any_boundary(up: bool) -> Pattern {
    let shape = BoundaryShape { up, role: None, context: ContextShape::Any, ty: DiffShape::Any };
    pattern(&Shape::Boundary(shape, Box::new(Shape::Term(0))), true)
}

/// A side in the letters of [`Alphabet::plain`].
pub fn pattern(shape: &Shape, is_left: bool) -> Pattern {
    let form = |id, binders, children: &[&Shape], ty| {
        let children = children.iter().map(|child| pattern(child, is_left)).collect();
        Pattern::Form { id, binders, children, ty }
    };
    let ty = |shape: &TypeShape| match shape {
        TypeShape::A => A,
        TypeShape::Source => Type::Source(0),
        TypeShape::Target => Type::Target(0),
    };
    match shape {
        Shape::Term(i) => Pattern::Letter(*i),
        Shape::Boundary(shape, inner) => {
            Pattern::Boundary(Box::new(bound(*shape, pattern(inner, is_left))))
        }
        Shape::Fun(body) => form(FormId::FUN, vec![(0, A)], &[body], None),
        Shape::App(f, a) => form(FormId::APP, vec![], &[f, a], None),
        Shape::Commented(f, a) => form(FormId::COMMENTED, vec![], &[f, a], None),
        Shape::Hole => form(FormId::HOLE, vec![], &[], Some(A)),
        // A variable is matched at any type.
        Shape::Var(_) if is_left => Pattern::Var(0, Type::Letter(1)),
        Shape::Var(shape) => Pattern::Var(0, ty(shape)),
        Shape::Free => Pattern::Free(0, A),
        Shape::Error(inner, outer) => form(FormId::ERROR, vec![], &[inner], Some(ty(outer))),
    }
}

fn bound(shape: BoundaryShape, inner: Pattern) -> Bound {
    let (rest, entry) = match shape.context {
        ContextShape::Id => (Rest::Id, None),
        ContextShape::Any => (Rest::Letter(0), None),
        ContextShape::Flipped => (Rest::Flip(0), None),
        ContextShape::Keeps => (Rest::Letter(0), Some(Entry::Retype(TypeDiff::Id(None)))),
        ContextShape::Retypes => (Rest::Letter(0), Some(Entry::Retype(DELTA))),
        ContextShape::Adds => (Rest::Letter(0), Some(Entry::Add(A))),
        ContextShape::Removes => (Rest::Letter(0), Some(Entry::Remove(A))),
    };
    let ty = match shape.ty {
        DiffShape::Id => TypeDiff::Id(None),
        DiffShape::Any => DELTA,
        DiffShape::Plus => TypeDiff::Plus(TypeStep::parameter(A), Box::new(DELTA)),
        DiffShape::Minus => TypeDiff::Minus(TypeStep::parameter(A), Box::new(DELTA)),
        DiffShape::Arrow => TypeDiff::Keep(Label::Arrow, vec![TypeDiff::Id(Some(A)), DELTA]),
    };
    let entries = entry.map(|entry| (0, entry)).into_iter().collect();
    Bound { up: shape.up, role: shape.role, rest, entries, ty, inner }
}

fn action(rule: &StepRule, up: bool) -> Option<Action> {
    rule.term_types.is_empty().then_some(())?;
    let Some(right) = &rule.right else {
        let action = if up { Action::PropagateUp } else { Action::PropagateDown };
        return (rule.left == any_boundary(up)).then_some(action);
    };
    // The `A` that a variable on the left is shown at has no effect.
    let ignored = if rule.alphabet.diffs.is_empty() { TypeShape::A } else { TypeShape::Source };
    let [left, right] = [(&rule.left, true), (right, false)].map(|(side, is_left)| {
        Some(shape(side, ignored)?).filter(|it| pattern(it, is_left) == *side)
    });
    Some(Action::Rewrite(left?, right?))
}

/// The only shape that may stand for a side. The caller checks that it does.
fn shape(side: &Pattern, ignored: TypeShape) -> Option<Shape> {
    use {ContextShape as C, DiffShape as D};
    let child = |i: usize| shape(&side.children()[i], ignored).map(Box::new);
    let ty = |ty: &Type| match ty {
        Type::Source(_) => TypeShape::Source,
        Type::Target(_) => TypeShape::Target,
        Type::Letter(0) => TypeShape::A,
        _ => ignored,
    };
    Some(match side {
        Pattern::Letter(i) => Shape::Term(*i),
        Pattern::Var(_, stated) => Shape::Var(ty(stated)),
        Pattern::Free(..) => Shape::Free,
        Pattern::Boundary(written) => {
            let Bound { up, role, .. } = **written;
            let contexts = [C::Id, C::Any, C::Flipped, C::Keeps, C::Retypes, C::Adds, C::Removes];
            let mut all = [D::Id, D::Any, D::Plus, D::Minus, D::Arrow]
                .into_iter()
                .flat_map(|ty| contexts.map(|context| BoundaryShape { up, role, context, ty }));
            Shape::Boundary(
                all.find(|it| bound(*it, written.inner.clone()) == **written)?,
                child(0)?,
            )
        }
        Pattern::Form { id, ty: stated, .. } => match *id {
            FormId::FUN => Shape::Fun(child(0)?),
            FormId::APP => Shape::App(child(0)?, child(1)?),
            FormId::COMMENTED => Shape::Commented(child(0)?, child(1)?),
            FormId::HOLE => Shape::Hole,
            FormId::ERROR => Shape::Error(child(0)?, ty(stated.as_ref()?)),
            _ => return None,
        },
    })
}
