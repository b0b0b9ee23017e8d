//! Whether the two sides of a peak can be brought together again.

use pantograph_spec::{Calculus, Repair, Rule, Term};
use rustc_hash::FxHashMap;

use super::Join;
use super::peak::Peak;
use crate::graph::{Keys, StateGraph, Stop};

/// The most steps of one run.
const RUN: usize = 300;

pub(super) enum Meeting {
    Joins(Join),
    /// All that each side reaches is known, and this is a normal form of each.
    Diverges([Term; 2]),
    Unknown,
}

/// What a state is compared as. A normal form is tidied, if the rules say so. It keeps the
/// boundary at its root, which in a larger program would go on.
fn settled(calculus: &Calculus, state: &Term) -> Term {
    if calculus.rules().has(Repair::Tidy) { state.tidy() } else { state.clone() }
}

/// The states from `start` on, always by the first step, and the rules between them. If it ends,
/// the last state comes twice, the second time settled.
fn run(calculus: &Calculus, start: Term) -> (Vec<Term>, Vec<Rule>) {
    let (mut states, mut rules) = (vec![start], Vec::new());
    while rules.len() < RUN {
        let state = &states[rules.len()];
        let Some(step) = calculus.first_step(state) else {
            states.push(settled(calculus, state));
            break;
        };
        states.push(step.apply(state));
        rules.push(step.rule);
    }
    (states, rules)
}

/// The two states, one of each list, that are equal and stand earliest.
fn common(keys: &mut Keys, [left, right]: [&[Term]; 2]) -> Option<[usize; 2]> {
    let numbered = left.iter().enumerate().rev();
    let left: FxHashMap<_, _> = numbered.map(|(i, state)| (keys.of(state).to_vec(), i)).collect();
    let both = right.iter().enumerate().filter_map(|(j, s)| Some([*left.get(keys.of(s))?, j]));
    both.min_by_key(|[i, j]| i + j)
}

/// Whether one run from each side ends in the same state, which settles nearly every peak.
pub(super) fn runs_join(calculus: &Calculus, peak: &Peak, keys: &mut Keys) -> bool {
    let ends = peak.reducts().map(|start| run(calculus, start).0.pop());
    common(keys, ends.each_ref().map(Option::as_slice)).is_some()
}

/// Looks for a common state on one run from each side, and then in all that they can reach.
pub(super) fn meet(
    calculus: &Calculus,
    peak: &Peak,
    keys: &mut Keys,
    most_states: usize,
) -> Meeting {
    let runs = peak.reducts().map(|start| run(calculus, start));
    if let Some(at) = common(keys, [&runs[0].0, &runs[1].0]) {
        return Meeting::Joins(Join {
            state: runs[0].0[at[0]].clone(),
            ways: [0, 1].map(|side| runs[side].1.iter().copied().take(at[side]).collect()),
            by_tidying: [0, 1].into_iter().any(|side| at[side] > runs[side].1.len()),
        });
    }
    let graphs = peak.reducts().map(|start| StateGraph::build(calculus, start, most_states));
    // Each state with its number, and then each normal form again, settled.
    let lists: [(Vec<Term>, Vec<usize>); 2] = graphs.each_ref().map(|graph| {
        let ends = graph.normal_forms().into_iter().flat_map(|form| form.states);
        let all = (0..graph.states()).map(|state| (graph.state(state).clone(), state));
        all.chain(ends.map(|state| (settled(calculus, graph.state(state)), state))).unzip()
    });
    if let Some(at) = common(keys, [&lists[0].0, &lists[1].0]) {
        let way = |side: usize| graphs[side].way_to(&[lists[side].1[at[side]]]);
        return Meeting::Joins(Join {
            state: lists[0].0[at[0]].clone(),
            ways: [0, 1].map(|side| way(side).iter().map(|edge| edge.step.rule).collect()),
            by_tidying: [0, 1].into_iter().any(|side| at[side] >= graphs[side].states()),
        });
    }
    if graphs.iter().any(|graph| graph.stop() != Stop::Complete) {
        return Meeting::Unknown;
    }
    Meeting::Diverges(runs.map(|(mut states, _)| states.swap_remove(states.len() - 1)))
}
