//! The state graph of the last edit, for the page to draw and to walk.

use pantograph_checker::graph::{StateGraph, Stop};
use pantograph_spec::Rule;
use serde::{Deserialize, Serialize};

use crate::printout::paint::Line;
use crate::stepper::{Replay, glance};
use crate::wording::Refusal;

/// The most states that are searched by breadth. Whole runs are added to a graph that has more.
const MOST_STATES: usize = 3_000;
/// The most nodes in a program whose graph is built; each state costs a walk over all of them.
const MOST_NODES: usize = 2_000;
const MOST_RESULTS: usize = 12;

#[derive(Deserialize)]
pub struct Request {
    phase: usize,
}

#[derive(Serialize)]
pub struct Graph {
    states: usize,
    complete: bool,
    edges: Vec<Edge>,
    total: usize,
    results: Vec<NormalForm>,
    /// The first state that breaks each invariant.
    breaches: Vec<Breach>,
}

#[derive(Serialize)]
struct Breach {
    invariant: &'static str,
    state: usize,
    rule: Option<&'static str>,
}

#[derive(Serialize)]
struct Edge {
    from: usize,
    to: usize,
    rule: &'static str,
    /// Its number among the steps of its state.
    choice: usize,
}

#[derive(Serialize)]
struct NormalForm {
    states: Vec<usize>,
    stuck: bool,
    lines: Vec<Line>,
}

pub fn show(replay: &Replay, request: Request) -> Result<Graph, Refusal> {
    let (calculus, (start, _)) = (&replay.calculus, replay.set_up(request.phase)?);
    if start.size() > MOST_NODES {
        return Err(format!("the graph is drawn only for programs of up to {MOST_NODES} nodes; `pantograph explore` takes larger ones").into());
    }
    let mut graph = StateGraph::build(calculus, start.clone(), MOST_STATES);
    graph.sample();
    let mut forms = graph.normal_forms();
    let total = forms.len();
    forms.truncate(MOST_RESULTS);
    let mut steps = (0, calculus.steps(start));
    let edges = graph.edges().filter_map(|edge| {
        if steps.0 != edge.from {
            steps = (edge.from, calculus.steps(graph.state(edge.from)));
        }
        let choice = steps.1.iter().position(|step| step.boundary == edge.step.boundary)?;
        Some(Edge { from: edge.from, to: edge.to, rule: edge.step.rule.name(), choice })
    });
    let results = forms.into_iter().map(|form| {
        let term = form.program.as_ref().unwrap_or(graph.state(form.states[0]));
        let lines = glance(calculus, term);
        NormalForm { stuck: form.program.is_none(), states: form.states, lines }
    });
    let mut breaches = graph.breaches();
    breaches.sort_by_key(|breach| breach.violation.invariant);
    breaches.dedup_by_key(|breach| breach.violation.invariant);
    let breaches = breaches.iter().map(|breach| Breach {
        invariant: breach.violation.invariant.name(),
        state: breach.state,
        rule: breach.violation.rule.map(Rule::name),
    });
    let (states, complete) = (graph.states(), graph.stop() == Stop::Complete);
    Ok(Graph {
        states,
        complete,
        edges: edges.collect(),
        total,
        results: results.collect(),
        breaches: breaches.collect(),
    })
}
