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
/// How many of the edits with several results are looked into, and for how many steps.
const SMALLEST: usize = 64;
const DEPTH: usize = 200;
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

    /// How many of these edits propagate, and the invariants that some state of theirs breaks.
    pub fn refuted(&self, numbers: Range<u64>) -> (usize, BTreeSet<Exclusion>) {
        let broken = |(_, start): (Case, Term)| {
            let mut broken = BTreeSet::new();
            for order in ORDERS {
                // A run that does not end has shown its states all the same.
                let _ = self.calculus.run(start.clone(), order, &mut |_, state| {
                    broken.extend(Exclusion::broken_by(self.calculus, state));
                    Ok(())
                });
            }
            broken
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
        edits.truncate(SMALLEST);
        // Of several entries for one pair, a map keeps the last.
        let found = edits.par_iter().rev().flat_map_iter(|(case, start)| {
            self.divergences(start, wanted)
                .into_iter()
                .map(|(class, peak)| (class, (case.clone(), peak)))
        });
        let mut reached = Reached::new();
        reached.extend(found.collect::<Vec<_>>());
        reached.par_iter_mut().for_each(|(class, found)| self.shrink(class, found));
        reached
    }

    fn results_differ(&self, start: &Term) -> bool {
        let mut ends = ORDERS
            .into_iter()
            .map_while(|order| self.calculus.run(start.clone(), order, &mut |_, _| Ok(())).ok());
        ends.next().is_some_and(|first| ends.any(|other| self.differ(&first, &other)))
    }

    fn differ(&self, a: &Term, b: &Term) -> bool {
        let programs = self.calculus.finish(a).zip(self.calculus.finish(b));
        programs.is_some_and(|(a, b)| !a.same_as(&b))
    }

    /// Steps on for as long as the result is still open. Only the last such state can have two
    /// steps with no result in common.
    fn undecided(&self, start: &Term, prefers_last: bool) -> Term {
        let next = |state: &Term| {
            let mut after = self.calculus.steps(state).into_iter().map(|step| step.apply(state));
            let is_open = |state: &Term| self.results_differ(state);
            if prefers_last { after.rfind(is_open) } else { after.find(is_open) }
        };
        let states = std::iter::successors(Some(start.clone()), next).take(DEPTH);
        states.last().expect("there is the start")
    }

    fn divergences(&self, start: &Term, wanted: &dyn Fn(&Class) -> bool) -> BTreeMap<Class, Peak> {
        let (mut found, keys) = (BTreeMap::new(), &mut Keys::default());
        for prefers_last in [false, true] {
            for peak in Peak::all(self.calculus, &self.undecided(start, prefers_last)) {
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
