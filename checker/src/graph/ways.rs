//! Normal forms, the shortest ways to them, and where those ways part.

use std::collections::VecDeque;

use pantograph_spec::Term;
use petgraph::graph::{EdgeIndex, NodeIndex};
use petgraph::visit::{Dfs, Reversed};

use super::{Edge, StateGraph};

/// One result of an edit.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct NormalForm {
    /// The program, tidied if the rules say so. `None` if the state is stuck.
    pub program: Option<Term>,
    /// The states without a step that stand for it. There are several only if they differ in the
    /// boundary at the root, or in marks that tidying removes.
    pub states: Vec<usize>,
}

/// Two steps of one state that lead to different normal forms.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Fork<'a> {
    /// A step after which the first normal form can still be reached.
    pub first: Edge<'a>,
    /// The step on the shortest way to the second, after which the first cannot.
    pub second: Edge<'a>,
}

impl StateGraph<'_> {
    /// The different results, in the order that they were found. If the graph is not complete,
    /// there may be others.
    pub fn normal_forms(&self) -> Vec<NormalForm> {
        let mut forms: Vec<NormalForm> = Vec::new();
        for (number, state) in self.graph.node_weights().enumerate().filter(|(_, s)| s.is_normal) {
            let program = self.calculus.finish(&state.term);
            let same = |form: &&mut NormalForm| {
                form.program.as_ref().zip(program.as_ref()).is_some_and(|(a, b)| a.same_as(b))
            };
            match forms.iter_mut().find(same) {
                Some(form) => form.states.push(number),
                None => forms.push(NormalForm { program, states: vec![number] }),
            }
        }
        forms
    }

    /// The fewest steps that lead from the start to one of `states`.
    pub fn way_to(&self, states: &[usize]) -> Vec<Edge<'_>> {
        self.way(0, states)
    }

    /// The names of the rules on a cycle through `state`, with commas between.
    pub fn rules_around(&self, state: usize) -> String {
        let around = self.edges().filter(|edge| edge.to == state).find_map(|last| {
            let way = self.way(state, &[last.from]);
            (last.from == state || !way.is_empty()).then(|| way.into_iter().chain([last]))
        });
        let mut names = Vec::new();
        for name in around.into_iter().flatten().map(|edge| edge.step.rule.name()) {
            names.extend((!names.contains(&name)).then_some(name));
        }
        names.join(", ")
    }

    pub(super) fn way(&self, from: usize, states: &[usize]) -> Vec<Edge<'_>> {
        let mut via: Vec<Option<EdgeIndex>> = vec![None; self.states()];
        let (mut queue, mut way) = (VecDeque::from([from]), Vec::new());
        while let Some(mut state) = queue.pop_front() {
            if states.contains(&state) {
                while let Some(edge) = via[state].map(|edge| self.edge(edge)) {
                    way.push(edge);
                    state = edge.from;
                }
                break;
            }
            for index in self.steps_of(state) {
                let to = self.edge(index).to;
                if to != from && via[to].is_none() {
                    via[to] = Some(index);
                    queue.push_back(to);
                }
            }
        }
        way.reverse();
        way
    }

    /// The step at which the shortest way to `second` gives up `first`.
    pub fn fork(&self, first: &NormalForm, second: &NormalForm) -> Option<Fork<'_>> {
        let backwards = Reversed(&self.graph);
        let mut search = Dfs::empty(backwards);
        search.stack.extend(first.states.iter().copied().map(NodeIndex::new));
        while search.next(backwards).is_some() {}
        let keeps_first = |edge: &Edge| search.discovered.contains(edge.to);
        let second = self.way_to(&second.states).into_iter().find(|edge| !keeps_first(edge))?;
        let first = self.steps_of(second.from).map(|edge| self.edge(edge)).find(keeps_first)?;
        Some(Fork { first, second })
    }

    /// The edges from a state, in the order that they were found.
    fn steps_of(&self, state: usize) -> impl Iterator<Item = EdgeIndex> + use<> {
        let edges = self.graph.edges(NodeIndex::new(state));
        let edges: Vec<EdgeIndex> = edges.map(|edge| petgraph::visit::EdgeRef::id(&edge)).collect();
        edges.into_iter().rev()
    }
}
