//! The two examples of the confluence appendix.

use pantograph_checker::graph::{StateGraph, Stop};
use pantograph_checker::invariants::Invariant;
use pantograph_checker::pairs::Exclusion;
use pantograph_spec::{Condition, ContextDiff, Language, Role, Rule, RuleSet, Term};
use pantograph_tests::{assert_same, program};

use crate::{calculus, start};

/// `↓{↑{t₁}[id ⊢ d₂] t₂}[id ⊢ d₁ -> id]`. No edit sets it up, so there is no script for it.
fn facing() -> Term {
    let bounded = |term: Term, role, diff| {
        term.bounded(role, ContextDiff::ID, Language::core().read_diff(diff).unwrap())
    };
    let function = program("(? : Int -> Int -> Bool)");
    let function = bounded(function, Role::Rise, "Int -> Int -> (Int / Bool)");
    bounded(Term::app(function, program("0")), Role::Fall, "(Int / Bool) -> Int")
}

#[test]
fn example_1_puts_its_errors_in_different_places() {
    // The example lets Fallthrough-Error fire on a boundary that another one blocks.
    let calculus = calculus(RuleSet::PAPER).altered(|definition| {
        if definition.rule == Rule::FallthroughErrorDown {
            definition.conditions.retain(|condition| *condition != Condition::Unblocked);
        }
    });
    let graph = StateGraph::build(&calculus, facing(), 1_000);
    let shown = |program: Option<Term>| calculus.language().show(&program.unwrap());
    let forms: Vec<String> = graph.normal_forms().into_iter().map(|f| shown(f.program)).collect();
    assert_eq!(graph.stop(), Stop::Complete);
    assert!(forms.iter().any(|form| form.ends_with("} 0")), "around the function: {forms:?}");
    assert!(forms.iter().any(|form| form.ends_with('}')), "around the call: {forms:?}");
}

#[test]
fn example_1_gets_stuck_in_different_places_if_blocked_boundaries_wait() {
    let calculus = calculus(RuleSet::PAPER);
    let forms = StateGraph::build(&calculus, facing(), 1_000).normal_forms();
    assert!(forms.len() == 2 && forms.iter().all(|form| form.program.is_none()));
}

#[test]
fn example_1_is_excluded_by_property_2() {
    for rules in [RuleSet::PAPER, RuleSet::REPAIRED] {
        let broken = Exclusion::broken_by(&calculus(rules), &facing());
        assert_eq!(broken[0], Exclusion::Invariant(Invariant::NothingAbove));
    }
}

#[test]
fn example_2_has_many_orders_and_one_result() {
    let edit = (
        "let f : (Int -> Int) -> Int = fun x : Int -> Int => x 10 in 0",
        "annotate .0 Int -> (Int / Bool)",
    );
    let meeting = "↓{↑{x}[id ⊢ Int -> (Int / Bool)] 10}[f : (Int -> (Int / Bool)) -> Int ⊢ id]";
    // Under `wait`, the outer boundary lets the inner one go first.
    for (rules, choices) in [
        (RuleSet::PAPER, &[Rule::PropagateDown, Rule::PropagateUp][..]),
        (RuleSet::REPAIRED, &[Rule::PropagateUp]),
    ] {
        let calculus = calculus(rules);
        let graph = StateGraph::build(&calculus, start(rules, edit), 10_000);
        let is_meeting = |&i: &usize| {
            let text = calculus.language().show(graph.state(i));
            text.starts_with("let") && text.ends_with(&format!("=> {meeting} in 0"))
        };
        let state = (0..graph.states()).find(is_meeting).expect("the paper's state is reached");
        let steps = graph.edges().filter(|edge| edge.from == state).map(|edge| edge.step.rule);
        assert_eq!(steps.collect::<Vec<_>>(), choices);

        let forms = graph.normal_forms();
        assert_eq!((graph.stop(), forms.len(), graph.breaches().len()), (Stop::Complete, 1, 0));
        assert_same(
            forms[0].program.as_ref().unwrap(),
            "let f : (Int -> Bool) -> Int = fun x : Int -> Bool => { x 10 : Bool / Int } in 0",
        );
    }
}
