//! What real edits show: which invariants hold, and which divergences are reached.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use pantograph_spec::{Calculus, Editor, Order, Term};
use rayon::prelude::*;

use super::exclusion::Exclusion;
use super::forms::Forms;
use super::join::{Meeting, meet, runs_join};
use super::peak::{Class, Peak};
use crate::generate::{Case, Generator};
use crate::graph::{Keys, set_up};

/// The most nodes in the program of an edit.
const NODES: u64 = 9;
/// The most states that are searched from each side of a peak on the way.
const STATES: usize = 1_000;
/// How many commands are drawn for a program before giving up on one that propagates.
const TRIES: usize = 8;
const ORDERS: [Order; 3] = [Order::First, Order::Last, Order::Random(0)];

/// For each pair, an edit that diverges at it, and the state where it does.
pub(super) type Reached = BTreeMap<Class, (Case, Peak)>;

pub(super) struct Edits<'a> {
    pub calculus: &'a Calculus,
    pub forms: &'a Forms,
}

impl Edits<'_> {
    /// The generated edits with these numbers, each with its set-up.
    fn numbered(&self, numbers: Range<u64>) -> impl ParallelIterator<Item = (Case, Term)> {
        numbers.into_par_iter().filter_map(|number| {
            let mut generator = Generator::new(self.calculus.language(), 0, number);
            let program = generator.program((2 + number % (NODES - 1)) as usize);
            (0..TRIES).find_map(|_| {
                let script = vec![generator.command(&program)];
                let case = Case { program: program.clone(), script };
                self.set_up(&case).map(|start| (case, start))
            })
        })
    }

    fn set_up(&self, case: &Case) -> Option<Term> {
        let mut editor =
            Editor::reference(self.calculus.clone(), Order::First, case.program.clone());
        set_up(&mut editor, case.script.first()?).ok()?
    }

    /// The states of a run in each order.
    fn runs(&self, start: &Term) -> [Vec<Term>; 3] {
        ORDERS.map(|order| {
            let mut states = Vec::new();
            // A run that does not end has shown its states all the same.
            let _ = self.calculus.run(start.clone(), order, &mut |_, state| {
                states.push(state.clone());
                Ok(())
            });
            states
        })
    }

    /// How many of these edits propagate, and the invariants that some state of theirs breaks.
    pub fn refuted(&self, numbers: Range<u64>) -> (usize, BTreeSet<Exclusion>) {
        let broken = |(_, start)| -> Vec<Exclusion> {
            let states = self.runs(&start).concat();
            states.iter().flat_map(|state| Exclusion::broken_by(self.calculus, state)).collect()
        };
        let each: Vec<_> = self.numbered(numbers).map(broken).collect();
        (each.len(), each.into_iter().flatten().collect())
    }

    /// The wanted pairs at which these edits diverge, each with the smallest edit, shrunk.
    pub fn reached(
        &self,
        numbers: Range<u64>,
        wanted: &(dyn Fn(&Class) -> bool + Sync),
    ) -> Reached {
        let edits = self.numbered(numbers).filter(|(_, start)| self.results_differ(start));
        let mut edits: Vec<(Case, Term)> = edits.collect();
        edits.sort_by_cached_key(|(case, _)| case.cost(self.calculus));
        let mut reached = Reached::new();
        for (case, start) in edits {
            let found = self.divergences(&start, &|c| wanted(c) && !reached.contains_key(c));
            reached.extend(found.into_iter().map(|(class, peak)| (class, (case.clone(), peak))));
        }
        reached.par_iter_mut().for_each(|(class, found)| self.shrink(class, found));
        reached
    }

    fn results_differ(&self, start: &Term) -> bool {
        let [first, others @ ..] = self.runs(start).map(|mut states| states.pop());
        others.iter().flatten().zip(first.iter().cycle()).any(|(a, b)| self.differ(a, b))
    }

    fn differ(&self, a: &Term, b: &Term) -> bool {
        let programs = self.calculus.finish(a).zip(self.calculus.finish(b));
        programs.is_none_or(|(a, b)| !a.same_as(&b))
    }

    fn divergences(&self, start: &Term, wanted: &dyn Fn(&Class) -> bool) -> BTreeMap<Class, Peak> {
        let (mut found, keys) = (BTreeMap::new(), &mut Keys::default());
        // A later state has less left to do, so it is the plainer witness.
        for state in self.runs(start).concat().iter().rev() {
            for peak in Peak::all(self.calculus, state) {
                if let Some(class) = peak.class(self.calculus, self.forms, keys)
                    && wanted(&class)
                    && !found.contains_key(&class)
                    && !runs_join(self.calculus, &peak, keys)
                    && let Meeting::Diverges([a, b]) = meet(self.calculus, &peak, keys, STATES)
                    && self.differ(&a, &b)
                {
                    found.insert(class, peak);
                }
            }
        }
        found
    }

    fn shrink(&self, class: &Class, found: &mut (Case, Peak)) {
        let reaches = |case: Case| {
            let start = self.set_up(&case).filter(|start| self.results_differ(start))?;
            self.divergences(&start, &|other| other == class).remove(class).map(|peak| (case, peak))
        };
        while let Some(smaller) = { found.0.clone().smaller(self.calculus).find_map(reaches) } {
            *found = smaller;
        }
    }
}
