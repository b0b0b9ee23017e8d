//! Each invariant rejects a state that was broken on purpose.

use pantograph_checker::invariants::{Invariant, Monitor, check_program, check_types};
use pantograph_spec::Role::{Echo, Fall, Rise, Seek};
use pantograph_spec::{
    ContextDiff, Diff, Head, Language, Role, Rule, RuleSet, Term, Tree, VarChange,
};
use pantograph_tests::program;

use crate::support::{calculus, changing, diff};

/// A replacement that is no identity, and yet leaves every type as it is.
const SAME: &str = "(Int / Int)";
const SUM: &str = "fun x : Int => 1 + 2";
const CALL: &str = "fun x : Int => fun f : Int -> Int => f 1";

/// The state with a boundary at `path`, which may retype the outermost parameter.
fn with(state: Term, path: &[usize], role: Role, x: Option<&str>, ty: Option<&str>) -> Term {
    let retyped = |text| changing(&state.binders[0], VarChange::Retype(diff(text)));
    let term = state.at(path).unwrap().clone();
    let ty = ty.map_or(Diff::Id(term.ty.clone()), diff);
    state.replace(path, term.bounded(role, x.map_or(ContextDiff::ID, retyped), ty))
}

/// The invariants that the last of some states breaks, each with its place.
fn broken(rules: RuleSet, states: &[Term]) -> Vec<(Invariant, Vec<usize>)> {
    let calculus = calculus(rules);
    let (mut monitor, mut last) = (Monitor::new(&calculus), Vec::new());
    for (i, state) in states.iter().enumerate() {
        last = monitor.violations((i > 0).then_some(Rule::PropagateDown), state);
    }
    last.into_iter().map(|violation| (violation.invariant, violation.fault.place)).collect()
}

#[track_caller]
fn assert_breaks(states: &[Term], invariant: Invariant, place: &[usize]) {
    for rules in [RuleSet::PAPER, RuleSet::REPAIRED] {
        assert_eq!(broken(rules, states), [(invariant, place.to_vec())]);
    }
}

#[test]
fn preservation_rejects_an_ill_typed_state_and_a_change_of_type() {
    let ill_typed = with(program(SUM), &[0, 0], Fall, None, Some("(Bool / Int)"));
    assert_breaks(&[ill_typed], Invariant::Preservation, &[0, 0]);
    assert_breaks(&[program("1"), program("true")], Invariant::Preservation, &[]);
}

#[test]
fn the_typing_judgement_rejects_each_kind_of_fault() {
    let (sum, identity) = (program(SUM), program("fun x : Int => x"));
    let (x, use_of_x) = (identity.binders[0].clone(), identity.children[0].clone());
    let under = |role, change| {
        identity.replace(&[0], use_of_x.clone().bounded(role, changing(&x, change), diff("Int")))
    };
    let states: [(Term, &[usize]); 9] = [
        (sum.replace(&[0, 1], program("true")), &[0]),
        (program("if true then 1 else 2").replace(&[2], program("true")), &[]),
        (use_of_x.clone(), &[]),
        (Term::fun(x.clone(), identity.clone()), &[0]),
        (sum.replace(&[0, 0], Term::leaf(Head::Slot, Tree::INT)), &[0, 0]),
        (under(Fall, VarChange::Add(Tree::INT)), &[0, 0]),
        (under(Fall, VarChange::Remove(Tree::INT)), &[0]),
        (under(Fall, VarChange::Retype(diff("(Bool / Int)"))), &[0, 0]),
        (under(Rise, VarChange::Retype(diff("(Bool / Int)"))), &[0]),
    ];
    for (i, (state, place)) in states.into_iter().enumerate() {
        assert_eq!(check_types(&Language::core(), &state).unwrap_err().place, place, "state {i}");
    }
    let bounded = with(sum, &[0, 1], Fall, None, None);
    assert_eq!(check_types(&Language::core(), &bounded), Ok(()));
    assert_eq!(check_program(&Language::core(), &bounded).unwrap_err().place, [0, 1]);
}

#[test]
fn lemma_1_rejects_an_up_boundary_with_two_changes() {
    assert_breaks(
        &[with(program(SUM), &[0], Rise, Some(SAME), Some(SAME))],
        Invariant::UpShape,
        &[0],
    );
    assert_eq!(broken(RuleSet::PAPER, &[with(program(SUM), &[0], Rise, Some(SAME), None)]), []);
}

#[test]
fn lemma_2_rejects_a_mixed_boundary_in_a_neutral_form() {
    for role in [Seek, Fall] {
        let inside = with(program(CALL), &[0, 0, 0], role, Some(SAME), Some("(Int / Int) -> Int"));
        assert_breaks(&[inside], Invariant::NeutralShape, &[0, 0, 0]);
    }
    let around = with(program(CALL), &[0, 0], Fall, Some(SAME), Some(SAME));
    assert_eq!(broken(RuleSet::PAPER, &[around]), []);
}

#[test]
fn a_down_like_boundary_may_not_become_up_like() {
    let [down, up] = [Fall, Rise].map(|role| with(program(SUM), &[0], role, None, Some(SAME)));
    assert_breaks(&[down.clone(), up.clone()], Invariant::StaysDown, &[0]);
    assert_eq!(broken(RuleSet::REPAIRED, &[up, down]), []);
}

#[test]
fn property_1_rejects_two_up_like_boundaries() {
    let one = with(program(SUM), &[0, 0], Rise, None, Some(SAME));
    assert_breaks(&[with(one, &[0, 1], Rise, None, Some(SAME))], Invariant::OneUpLike, &[0, 1]);
}

#[test]
fn property_2_rejects_a_boundary_above_an_up_like_one() {
    let rise = with(program(SUM), &[0, 0], Rise, None, Some(SAME));
    assert_breaks(&[with(rise, &[0], Fall, Some(SAME), None)], Invariant::NothingAbove, &[0, 0, 0]);
}

#[test]
fn up_like_goes_by_place_in_the_paper_and_by_role_when_repaired() {
    let covered = |text, path: &[usize], role| {
        [with(with(program(text), path, role, None, Some(SAME)), &[0], Fall, Some(SAME), None)]
    };
    let counts =
        |states: [Term; 1]| [RuleSet::PAPER, RuleSet::REPAIRED].map(|r| broken(r, &states).len());
    assert_eq!(counts(covered(CALL, &[0, 0], Rise)), [0, 1]);
    assert_eq!(counts(covered(SUM, &[0, 0], Echo)), [1, 0]);
}

#[test]
fn a_violation_names_the_step_the_rule_the_invariant_and_the_place() {
    let calculus = calculus(RuleSet::REPAIRED);
    let mut monitor = Monitor::new(&calculus);
    monitor.check(None, &program(SUM)).unwrap();
    let state = with(program(SUM), &[0, 1], Rise, None, Some(SAME));
    let message = monitor.check(Some(Rule::InsertApp), &state).unwrap_err().to_string();
    assert!(message.starts_with("step 1 (Insert-App ↑) breaks stays-down at .0.1: "), "{message}");
}
