//! What real edits show: which invariants hold, and which divergences are reached.

use std::collections::{BTreeMap, BTreeSet};

use pantograph_spec::{Calculus, Editor, Order, Term};
use rayon::prelude::*;

use super::exclusion::Exclusion;
use super::forms::Forms;
use super::peak::{Class, Peak};
use super::{Edit, Limits};
use crate::generate::Generator;
use crate::graph::{Keys, StateGraph, set_up};

/// The most nodes in the program of an edit, and states in its graph.
const NODES: u64 = 9;
const STATES: usize = 2_500;
/// How many commands are drawn for a program before giving up on one that propagates.
const TRIES: usize = 8;

#[derive(Default)]
pub(super) struct Evidence {
    /// The number of edits that were run.
    pub edits: usize,
    /// The invariants that some state of theirs breaks.
    pub refuted: BTreeSet<Exclusion>,
    /// For each pair at which an edit diverges, the smallest such edit and its peak.
    pub reached: BTreeMap<Class, (Edit, Peak)>,
}

impl Evidence {
    pub fn gather(calculus: &Calculus, forms: &Forms, limits: Limits) -> Evidence {
        let cases = (0..limits.edits as u64).into_par_iter();
        let each = cases.filter_map(|case| Evidence::of_case(calculus, forms, case));
        each.reduce(Evidence::default, Evidence::merge)
    }

    fn of_case(calculus: &Calculus, forms: &Forms, case: u64) -> Option<Evidence> {
        let mut generator = Generator::new(calculus.language(), 0, case);
        let program = generator.program((2 + case % (NODES - 1)) as usize);
        let (command, start) = (0..TRIES).find_map(|_| {
            let command = generator.command(&program);
            let mut editor = Editor::reference(calculus.clone(), Order::First, program.clone());
            set_up(&mut editor, &command).ok()?.map(|start| (command, start))
        })?;
        let mut evidence = Evidence { edits: 1, ..Evidence::default() };
        let results = [Order::First, Order::Last, Order::Random(case)].map(|order| {
            let last = calculus.run(start.clone(), order, &mut |_, state| {
                evidence.refuted.extend(Exclusion::broken_by(calculus, state));
                Ok(())
            });
            calculus.finish(&last.ok()?)
        });
        let agree =
            |[a, b]: [&Option<Term>; 2]| matches!((a, b), (Some(a), Some(b)) if a.same_as(b));
        if !results.iter().all(|result| agree([result, &results[0]])) {
            let (edit, mut keys) = (Edit { program, command }, Keys::default());
            let graph = StateGraph::build(calculus, start, STATES);
            for edges in graph.divergences() {
                let state = graph.state(edges[0].from).clone();
                let peak = Peak { state, steps: edges.map(|edge| edge.step.clone()) };
                if let Some(class) = peak.class(calculus, forms, &mut keys) {
                    evidence.reached.entry(class).or_insert_with(|| (edit.clone(), peak));
                }
            }
        }
        Some(evidence)
    }

    fn merge(mut self, later: Evidence) -> Evidence {
        self.edits += later.edits;
        self.refuted.extend(later.refuted);
        let size = |(edit, _): &(Edit, Peak)| (edit.program.size(), edit.command.to_string().len());
        for (class, found) in later.reached {
            if self.reached.get(&class).is_none_or(|known| size(&found) < size(known)) {
                self.reached.insert(class, found);
            }
        }
        self
    }
}
