//! What real edits show: which invariants hold, and which divergences are reached.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use pantograph_spec::{Calculus, Editor, Order, Rule, Script, Term};
use rayon::prelude::*;

use super::exclusion::Exclusion;
use super::forms::Forms;
use super::join::{Meeting, meet, runs_join};
use super::peak::{Class, Peak};
use crate::generate::{Case, Generator, Universe};
use crate::graph::{Keys, set_up};

/// The most nodes in the program of an edit.
const NODES: u64 = 16;
/// The most states that are searched from each side of a peak on the way.
const STATES: usize = 1_000;
/// How many commands are drawn for a program before giving up on one that propagates.
const TRIES: usize = 8;
/// How many of the edits with several results are looked into, and for how many steps.
const SMALLEST: usize = 64;
const DEPTH: usize = 200;

/// Counterexamples to the printed rules that a few thousand random edits would miss. The first
/// breaks both lemmas and both properties of Appendix B; the others each need a clause of `wait`.
const KNOWN: [(&str, &str); 4] = [
    (
        "fun y : Int => let f : Int -> Int = \
         if true then (fun x : Int => y) ~0 else (fun x : Int => y) ~0 in 0",
        "annotate .0 -[Int -> [(Int / Bool)]]",
    ),
    ("let f : Int -> Int = fun x : Int => f x in 0", "annotate .0 +[Bool -> [Int]]"),
    ("let f : Int = head (cons 1 (cons f nil)) in 0", "insert .0.1.0.1 fun y : Bool => @"),
    (
        "let f : Int -> Bool -> Int = fun x : Int => { x : Int / Bool -> Int } in 0",
        "annotate .0 +[Bool -> [Int]]",
    ),
];

/// For each pair, an edit that diverges at it, and the state where it does.
pub(super) type Reached = BTreeMap<Class, (Case, Peak)>;

pub(super) struct Edits<'a> {
    pub calculus: &'a Calculus,
    pub forms: &'a Forms,
    /// How many random orders an edit is run in, besides the two fixed ones.
    pub random_orders: u64,
}

impl Edits<'_> {
    /// With many more orders, since some states are reached by few.
    pub fn thorough(&self) -> Edits<'_> {
        Edits { random_orders: 30, ..*self }
    }

    fn orders(&self) -> impl Iterator<Item = Order> {
        [Order::First, Order::Last].into_iter().chain((0..self.random_orders).map(Order::Random))
    }

    /// The known counterexamples, each with its set-up.
    pub fn known(&self) -> impl ParallelIterator<Item = (Case, Term)> {
        KNOWN.par_iter().filter_map(|(program, command)| {
            let program = self.calculus.language().read_program(program).ok()?.term;
            let case =
                Case { program, script: Script::read(command).ok()?.commands().cloned().collect() };
            self.set_up(&case).map(|start| (case, start))
        })
    }

    /// The generated edits with these numbers, each with its set-up.
    pub fn numbered(&self, numbers: Range<u64>) -> impl ParallelIterator<Item = (Case, Term)> {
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

    /// Up to `most` small edits of each program in `reached`. A program on which one edit diverges
    /// is far likelier than a random one to have another that does.
    pub fn others(
        &self,
        reached: &Reached,
        most: usize,
    ) -> impl ParallelIterator<Item = (Case, Term)> + use<'_> {
        let (universe, mut cases) = (Universe::new(self.calculus.language()), Vec::new());
        for (Case { program, .. }, _) in reached.values() {
            let case = |command| Case { program: program.clone(), script: vec![command] };
            cases.extend(universe.edits(program).take(most).map(case));
        }
        cases.into_par_iter().filter_map(|case| self.set_up(&case).map(|start| (case, start)))
    }

    fn set_up(&self, case: &Case) -> Option<Term> {
        let mut editor =
            Editor::reference(self.calculus.clone(), Order::First, case.program.clone());
        set_up(&mut editor, case.script.first()?).ok()?
    }

    /// How many edits there are, and the invariants that some state of theirs breaks.
    pub fn refuted(
        &self,
        edits: impl ParallelIterator<Item = (Case, Term)>,
    ) -> (usize, BTreeSet<Exclusion>) {
        let broken = |(_, start): (Case, Term)| {
            let mut broken = BTreeSet::new();
            for order in self.orders() {
                // A run that does not end has shown its states all the same.
                let _ = self.calculus.run(start.clone(), order, &mut |_, state| {
                    broken.extend(Exclusion::broken_by(self.calculus, state));
                    Ok(())
                });
            }
            broken
        };
        let each: Vec<_> = edits.map(broken).collect();
        (each.len(), each.into_iter().flatten().collect())
    }

    /// The pairs at which these edits diverge, among those wanted if any are named, each with the
    /// smallest edit, shrunk.
    pub fn reached(
        &self,
        edits: impl ParallelIterator<Item = (Case, Term)>,
        wanted: Option<&[Class]>,
    ) -> Reached {
        let is_promising = |(_, start): &(Case, Term)| {
            let mut fired = BTreeSet::new();
            let differ = self.results_differ(start, &mut |rule| _ = fired.insert(rule));
            let has_fired = |(_, rules): &Class| rules.iter().all(|(rule, _)| fired.contains(rule));
            differ && wanted.is_none_or(|wanted| wanted.iter().any(has_fired))
        };
        let wanted = &|class: &Class| wanted.is_none_or(|wanted| wanted.contains(class));
        let edits = edits.filter(is_promising);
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

    /// Whether the orders give different programs. `fired` hears of each step.
    fn results_differ(&self, start: &Term, fired: &mut dyn FnMut(Rule)) -> bool {
        let mut watch = |rule: Option<Rule>, _: &Term| {
            rule.into_iter().for_each(&mut *fired);
            Ok(())
        };
        let run = |order| self.calculus.run(start.clone(), order, &mut watch).ok();
        let mut ends = self.orders().map_while(run);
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
            let is_open = |state: &Term| self.results_differ(state, &mut drop);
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
            let start = self.set_up(&case).filter(|start| self.results_differ(start, &mut drop))?;
            self.divergences(&start, &|other| other == class).remove(class).map(|peak| (case, peak))
        };
        while let Some(smaller) = { found.0.clone().smaller(self.calculus).find_map(reaches) } {
            *found = smaller;
        }
    }
}
