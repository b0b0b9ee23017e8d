//! Each of the three clauses of `wait` is needed: without it, some edit has two results.

use std::collections::{BTreeSet, HashSet};

use pantograph_spec::{Boundary, FormId, Repair, Role, Rule, RuleSet, Step, Term};

use crate::support::{calculus, counterexample, start};

fn is_identity(step: &Step) -> bool {
    matches!(step.rule, Rule::IdentityDown | Rule::IdentityUp)
}

/// The clause that holds a step back, if one does.
fn held_by(state: &Term, step: &Step) -> Option<usize> {
    let changes_type_below = |b: &Boundary| !b.role.is_up() && !b.ty.is_identity();
    let term = state.at(&step.boundary).unwrap();
    let (boundary, inner) = (term.boundary().unwrap(), &term.children[0]);
    let around = step.boundary.split_last().and_then(|(_, path)| state.at(path)?.boundary());
    match boundary.role {
        _ if is_identity(step) => None,
        _ if changes_type_below(boundary) => inner.has_boundary().then_some(1),
        Role::Echo => around.is_some_and(|b| !changes_type_below(b)).then_some(3),
        Role::Rise => None,
        Role::Fall | Role::Seek => {
            let is_call = inner.form().is_some_and(FormId::applies);
            (is_call && inner.children[0].has_boundary()).then_some(2)
        }
    }
}

/// The results of a counterexample under the repaired rules with only some clauses of `wait`.
/// To keep the search small, an identity boundary always steps first.
fn results(name: &str, clauses: &[usize]) -> Vec<String> {
    let waiting = calculus(RuleSet::REPAIRED);
    let hasty = calculus(RuleSet::REPAIRED.without(Repair::Wait));
    let [program, script] = counterexample(name);
    let (mut seen, mut results) = (HashSet::new(), BTreeSet::new());
    let mut stack = vec![start(RuleSet::REPAIRED, &program, &script)];
    while let Some(state) = stack.pop().filter(|_| results.len() < 2) {
        if !seen.insert(hasty.language().show(&state)) {
            continue;
        }
        let mut steps = hasty.steps(&state);
        let free = steps.iter().filter(|step| held_by(&state, step).is_none());
        let allowed = waiting.steps(&state);
        assert!(
            free.map(|s| &s.boundary).eq(allowed.iter().map(|s| &s.boundary)),
            "`wait` changed"
        );

        steps.retain(|step| held_by(&state, step).is_none_or(|c| !clauses.contains(&c)));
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

fn assert_needs(name: &str, others: [usize; 2]) {
    assert_eq!(results(name, &others).len(), 2);
    assert_eq!(results(name, &[1, 2, 3]).len(), 1);
}

#[test]
fn a_type_diff_has_to_wait_for_the_boundaries_inside_it() {
    assert_needs("confluence-recursion", [2, 3]);
}

#[test]
fn a_change_of_context_has_to_wait_outside_a_call() {
    assert_needs("wait-outside-a-call", [1, 3]);
    assert_eq!(results("wait-outside-a-call", &[1]).len(), 2);
}

#[test]
fn an_echo_has_to_wait_inside_another_boundary() {
    assert_needs("wait-inside-a-boundary", [1, 2]);
}
