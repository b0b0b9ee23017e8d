//! The graph has just the states that there are.

use std::collections::BTreeSet;

use pantograph_checker::generate::Generator;
use pantograph_checker::graph::{Drawing, StateGraph, Stop, set_up};
use pantograph_spec::schema::Action;
use pantograph_spec::{Calculus, Editor, Language, Order, Rule, RuleSet, Term};
use pantograph_tests::assert_same;

use crate::{RACE, calculus, start};

/// A state as text, which knows nothing of the numbers of its variables.
fn written(state: &Term) -> String {
    let hidden =
        state.subterms().map(|term| (term.ty.to_string(), term.boundary().map(|b| b.role)));
    format!("{} {:?}", Language::core().show(state), hidden.collect::<Vec<_>>())
}

fn reachable(calculus: &Calculus, start: Term) -> BTreeSet<String> {
    let (mut stack, mut seen) = (vec![start], BTreeSet::new());
    while let Some(state) = stack.pop() {
        if seen.insert(written(&state)) {
            stack.extend(calculus.steps(&state).iter().map(|step| step.apply(&state)));
        }
    }
    seen
}

#[test]
fn the_states_are_those_of_a_plain_search_by_text() {
    let mut compared = 0;
    for (case, rules) in (0..300).zip([RuleSet::PAPER, RuleSet::REPAIRED].into_iter().cycle()) {
        let calculus = calculus(rules);
        let case = Generator::new(calculus.language(), 1, case).case(&calculus, 7, 1);
        let mut editor = Editor::reference(calculus.clone(), Order::First, case.program);
        let Ok(Some(start)) = set_up(&mut editor, &case.script[0]) else { continue };
        let graph = StateGraph::build(&calculus, start.clone(), 150);
        if graph.stop() == Stop::Complete {
            let states: BTreeSet<_> =
                (0..graph.states()).map(|i| written(graph.state(i))).collect();
            assert_eq!(states, reachable(&calculus, start));
            assert_eq!(states.len(), graph.states());
            for edge in graph.edges() {
                let after = edge.step.apply(graph.state(edge.from));
                assert_eq!(written(&after), written(graph.state(edge.to)));
            }
            compared += 1;
        }
    }
    assert!(compared > 100, "{compared}");
}

#[test]
fn new_binders_made_in_either_order_give_one_state() {
    let edit = ("let x : Int = if true then 1 else 2 in 0", "annotate . +[Bool -> [Int]]");
    // Without Insert-Abs at the `if`, each branch gets a binder of its own.
    let calculus = calculus(RuleSet::REPAIRED);
    let mut state = start(RuleSet::REPAIRED, edit);
    let propagate = calculus.definitions(false).iter().rfind(|d| d.rule == Rule::PropagateDown);
    state = calculus.step_by(propagate.unwrap(), &state, &[0]).unwrap().apply(&state);
    let forms = StateGraph::build(&calculus, state, 1_000).normal_forms();
    assert_eq!((forms.len(), forms[0].states.len()), (1, 1));
    assert_same(
        forms[0].program.as_ref().unwrap(),
        "let x : Bool -> Int = if true then fun _ : Bool => 1 else fun _ : Bool => 2 in 0",
    );
}

#[test]
fn a_search_says_that_it_was_cut_off_and_whole_runs_still_find_both_results() {
    let calculus = calculus(RuleSet::PAPER);
    let mut graph = StateGraph::build(&calculus, start(RuleSet::PAPER, RACE), 20);
    assert_eq!((graph.stop(), graph.states(), graph.normal_forms().len()), (Stop::States, 20, 0));
    graph.sample();
    assert_eq!((graph.stop(), graph.normal_forms().len()), (Stop::States, 2));
}

#[test]
fn a_limit_of_just_enough_states_is_complete() {
    let calculus = calculus(RuleSet::REPAIRED);
    let build = |most| StateGraph::build(&calculus, start(RuleSet::REPAIRED, RACE), most);
    let states = build(usize::MAX).states();
    assert_eq!((build(states).stop(), build(states - 1).stop()), (Stop::Complete, Stop::States));
}

#[test]
fn ways_are_shortest_and_a_fork_gives_up_the_first_result() {
    let calculus = calculus(RuleSet::PAPER);
    let graph = StateGraph::build(&calculus, start(RuleSet::PAPER, RACE), 10_000);
    let forms = graph.normal_forms();
    for form in &forms {
        let (way, mut within) = (graph.way_to(&form.states), BTreeSet::from([0]));
        assert_eq!(way[0].from, 0);
        assert!(way.windows(2).all(|pair| pair[0].to == pair[1].from));
        assert!(form.states.contains(&way[way.len() - 1].to));
        for _ in &way {
            assert!(form.states.iter().all(|state| !within.contains(state)));
            within = graph.edges().filter(|e| within.contains(&e.from)).map(|e| e.to).collect();
        }
    }
    let fork = graph.fork(&forms[0], &forms[1]).unwrap();
    let reaches_first = |state| {
        let rest = StateGraph::build(&calculus, graph.state(state).clone(), 10_000).normal_forms();
        let first = forms[0].program.as_ref().unwrap();
        rest.iter().any(|form| form.program.as_ref().unwrap().same_as(first))
    };
    assert_eq!(fork.first.from, fork.second.from);
    assert!(reaches_first(fork.first.to) && !reaches_first(fork.second.to));
    assert!(graph.cycle().is_none());
}

#[test]
fn a_rule_that_undoes_itself_is_a_cycle() {
    let looping = calculus(RuleSet::REPAIRED).altered(|definition| {
        if let (Rule::IdentityDown, Action::Rewrite(left, right)) =
            (definition.rule, &mut definition.action)
        {
            *right = left.clone();
        }
    });
    let graph = StateGraph::build(&looping, start(RuleSet::REPAIRED, ("1", "insert . @ + 2")), 100);
    assert!(graph.stop() == Stop::Complete && graph.normal_forms().is_empty());
    assert_eq!(graph.cycle(), Some(0));
    let svg = Drawing::new(&graph).svg();
    assert!(svg.contains("breaks termination") && !svg.contains("NaN"));
}
