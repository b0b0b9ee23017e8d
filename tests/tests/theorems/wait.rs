//! Each of the three clauses of `wait` is needed: without it, some edit has two results.

use std::collections::{BTreeSet, HashSet};

use pantograph_spec::Repair::{Wait1, Wait2, Wait3};
use pantograph_spec::{Boundary, FormId, Repair, Role, Rule, RuleSet, Step, Term};
use pantograph_tests::pantograph;

use crate::support::{calculus, counterexample, start};

fn is_identity(step: &Step) -> bool {
    matches!(step.rule, Rule::IdentityDown | Rule::IdentityUp)
}

/// Whether a clause holds a step back, restated from docs/repairs.md.
fn holds_back(clause: Repair, state: &Term, step: &Step) -> bool {
    let changes_type_below = |b: &Boundary| !b.role.is_up() && !b.ty.is_identity();
    let term = state.at(&step.boundary).unwrap();
    let (boundary, inner) = (term.boundary().unwrap(), &term.children[0]);
    let around = step.boundary.split_last().and_then(|(_, path)| state.at(path)?.boundary());
    match (clause, boundary.role) {
        _ if is_identity(step) => false,
        (Wait1, _) => changes_type_below(boundary) && inner.has_boundary(),
        (Wait2, Role::Fall | Role::Seek) => {
            inner.form().is_some_and(FormId::applies) && inner.children[0].has_boundary()
        }
        (Wait3, Role::Echo) => around.is_some_and(|b| !changes_type_below(b)),
        _ => false,
    }
}

/// The results of a counterexample under the repaired rules with only some clauses of `wait`.
/// To keep the search small, an identity boundary always steps first.
fn results(name: &str, clauses: &[Repair]) -> Vec<String> {
    let hasty = calculus(RuleSet::REPAIRED.without(Repair::Wait));
    let waiting = calculus(clauses.iter().copied().fold(hasty.rules(), RuleSet::with));
    let [program, script] = counterexample(name);
    let (mut seen, mut results) = (HashSet::new(), BTreeSet::new());
    let mut stack = vec![start(RuleSet::REPAIRED, &program, &script)];
    while let Some(state) = stack.pop().filter(|_| results.len() < 2) {
        if !seen.insert(hasty.language().show(&state)) {
            continue;
        }
        let (steps, mut free) = (waiting.steps(&state), hasty.steps(&state));
        free.retain(|step| !clauses.iter().any(|&clause| holds_back(clause, &state, step)));
        assert!(free.iter().map(|s| &s.boundary).eq(steps.iter().map(|s| &s.boundary)));

        match steps.iter().find(|step| is_identity(step)) {
            Some(step) => stack.push(step.apply(&state)),
            None => stack.extend(steps.iter().map(|step| step.apply(&state))),
        }
        results.extend(
            steps.is_empty().then(|| hasty.language().show(&hasty.finish(&state).unwrap())),
        );
    }
    results.into_iter().collect()
}

fn assert_needs(name: &str, others: [Repair; 2]) {
    assert_eq!(results(name, &others).len(), 2);
    assert_eq!(results(name, Repair::CLAUSES).len(), 1);
}

#[test]
fn a_type_diff_has_to_wait_for_the_boundaries_inside_it() {
    assert_needs("confluence-recursion", [Wait2, Wait3]);
}

#[test]
fn a_change_of_context_has_to_wait_outside_a_call() {
    assert_needs("wait-outside-a-call", [Wait1, Wait3]);
    assert_eq!(results("wait-outside-a-call", &[Wait1]).len(), 2);
}

#[test]
fn an_echo_has_to_wait_inside_another_boundary() {
    assert_needs("wait-inside-a-boundary", [Wait1, Wait2]);
}

#[test]
fn wait_is_its_three_clauses() {
    let none = Repair::CLAUSES.iter().copied().fold(RuleSet::REPAIRED, RuleSet::without);
    assert_eq!(none, RuleSet::REPAIRED.without(Repair::Wait));
    assert_eq!(Repair::CLAUSES.iter().copied().fold(none, RuleSet::with), RuleSet::REPAIRED);
    assert_eq!(none.to_string(), "repaired without wait");
    let partial = none.with(Wait2).without(Repair::Tidy);
    assert_eq!(partial.to_string(), "repaired without wait-1, wait-3, tidy");
    assert!(!partial.has(Repair::Wait));
}

#[test]
fn the_options_choose_clauses_and_extract_shows_just_those() {
    let shown = |options: &str| {
        let arguments = format!("extract --markdown {options}");
        let page = pantograph(&Vec::from_iter(arguments.split_whitespace()), "").stdout;
        ["with a type diff waits", "waits outside an application", "An echo waits"]
            .map(|clause| page.contains(clause))
    };
    assert_eq!(shown(""), [true, true, true]);
    assert_eq!(shown("--without wait-2"), [true, false, true]);
    assert_eq!(shown("--without wait"), [false, false, false]);
    assert_eq!(shown("--with wait-1 --without wait"), [true, false, false]);
    assert_eq!(shown("--rules paper --with wait --without wait-1"), [false, true, true]);

    let both = pantograph(&["extract", "--markdown", "--with", "wait", "--without", "wait"], "");
    assert!(both.status == 2 && both.stderr.contains("contradicts"), "{both:?}");
}
