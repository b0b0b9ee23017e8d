//! The metatheory on trial: random and exhaustive testing of any rule set, in any language.
//!
//! ```
//! use pantograph_checker::verify::{Options, Property, verify};
//! use pantograph_spec::{Calculus, Language, Repair, RuleSet};
//!
//! let calculus = Calculus::new(Language::core(), RuleSet::REPAIRED.without(Repair::Wait));
//! let report = verify(&calculus, &Options::random(500, 12), &|_| ());
//! let counterexample = report.verdict(Property::Confluence).counterexample.as_ref().unwrap();
//! assert!(counterexample.case.program.size() <= 6);
//! ```

mod budget;
mod cases;
mod clauses;
mod compare;
mod engines;
mod exact;
mod examples;
mod laws;
mod lookups;
mod orders;
mod outcome;
mod plan;
mod property;
mod reordering;
mod report;
mod safety;
mod shadows;
mod shrink;
mod state;
mod trial;
mod work;

use std::num::NonZeroU64;

pub use budget::runaway;
use cases::Draw;
pub use compare::{Comparison, Difference, Ending, compare};
use outcome::{Finding, Outcome};
use pantograph_spec::{Calculus, Command, Program, Term};
use plan::Plan;
pub use property::Property;
use rayon::prelude::*;
pub use report::{Counterexample, Counts, Firings, Position, Report, Stage, Standing, Verdict};
#[doc(hidden)]
pub use shadows::Precedence;

use crate::generate::Universe;

/// In how many ways a given program is written out to try `fmt`. A random one gets the first.
const WRITINGS: u64 = 32;
/// The most cases that are tried between two looks at the results.
const BATCH: usize = 4096;

/// Which cases to try, and how.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    cases: Cases,
    /// The most nodes in a program, before its edits.
    size: usize,
    /// The most commands in a random case. With `None`, most cases have up to four, and a few
    /// have hundreds.
    pub commands: Option<usize>,
    /// The seed of the random cases.
    pub seed: u64,
    /// With `(i, n)`, only the cases whose number is `i` modulo `n` are tried.
    pub shard: (u64, NonZeroU64),
    /// The most states in a graph. Past that, a sample of orders stands in for it.
    pub states: usize,
    /// Whether the run ends with the first case that fails.
    pub fail_fast: bool,
    /// Whether counterexamples are shrunk.
    pub shrink: bool,
    /// Whether the examples of the repairs are checked, after the cases.
    pub examples: bool,
    /// Whether rules that are not exactly `repaired` are held to its results all the same: compared
    /// with the engine, and with the manual's promises. That finds a bug planted in a rule.
    pub as_repaired: bool,
    /// The number of threads; 0 is one for each core. The report does not depend on it.
    pub threads: usize,
}

#[derive(Clone, Debug)]
enum Cases {
    Random(u64),
    Every(Universe),
    One(Program, Vec<Command>),
    State(Term),
}

impl Options {
    /// The default of [`Options::states`].
    pub const STATES: usize = 256;

    /// This many random cases. A program has at most `size` nodes, or three times that if it is
    /// made to be run.
    pub fn random(cases: u64, size: usize) -> Options {
        Options::new(Cases::Random(cases), size)
    }

    /// Every program of at most `size` nodes, with each of its edits in turn.
    pub fn exhaustive(universe: Universe, size: usize) -> Options {
        Options::new(Cases::Every(universe), size)
    }

    /// One case as it is, without shrinking and without the examples.
    pub fn replay(program: impl Into<Program>, script: Vec<Command>) -> Options {
        let case = Cases::One(program.into(), script);
        Options { shrink: false, examples: false, ..Options::new(case, 0) }
    }

    /// Every order of steps from one [state](pantograph_spec::Language::read_state), which no edit
    /// has to reach. A counterexample has that state as its program, and no script.
    pub fn state(state: Term) -> Options {
        Options { shrink: false, examples: false, ..Options::new(Cases::State(state), 0) }
    }

    fn new(cases: Cases, size: usize) -> Options {
        let (shard, states) = ((0, NonZeroU64::MIN), Options::STATES);
        let (fail_fast, shrink, examples) = (false, true, true);
        Options {
            cases,
            size,
            commands: None,
            seed: 0,
            shard,
            states,
            fail_fast,
            shrink,
            examples,
            as_repaired: false,
            threads: 0,
        }
    }
}

/// Tests every [`Property`] of `calculus`, and tells `progress` the number of cases so far.
pub fn verify(calculus: &Calculus, options: &Options, progress: &(dyn Fn(u64) + Sync)) -> Report {
    on_threads(options.threads, || {
        Run { options, progress, report: Report::new(calculus) }.all(calculus)
    })
}

fn on_threads<T: Send>(count: usize, work: impl FnOnce() -> T + Send) -> T {
    match rayon::ThreadPoolBuilder::new().num_threads(count).build() {
        Ok(pool) => pool.install(work),
        Err(_) => work(),
    }
}

struct Run<'a> {
    options: &'a Options,
    progress: &'a (dyn Fn(u64) + Sync),
    report: Report,
}

impl Run<'_> {
    fn all(mut self, calculus: &Calculus) -> Report {
        let Options { seed, size, commands, states: most_states, .. } = *self.options;
        let plan = Plan {
            calculus,
            tries_editor: self.options.as_repaired || pantograph_engine::implements(calculus),
            most_states,
            ordered_commands: usize::MAX,
            checks_single_orders: true,
            writings: WRITINGS,
            crowds: true,
        };
        match &self.options.cases {
            Cases::Random(cases) => {
                let draw = Draw { plan: Plan { writings: 1, ..plan }, seed, size, commands };
                self.each(Stage::Cases, 0..*cases, |&case| draw.case(case));
            }
            Cases::One(program, script) => {
                let first = Position { stage: Stage::Cases, number: 0 };
                self.report.add(first, plan.replay(program.clone(), script));
            }
            Cases::State(state) => {
                let first = Position { stage: Stage::Cases, number: 0 };
                self.report.add(first, plan.start_from(state));
            }
            Cases::Every(universe) => {
                let plan = Plan { writings: 0, crowds: false, ..plan };
                let cases = universe.programs(size).flat_map(|program| {
                    let edits: Vec<_> = universe.edits(&program).collect();
                    edits.into_iter().map(move |edit| (program.clone(), [edit]))
                });
                self.each(Stage::Cases, cases, |(program, script)| {
                    plan.replay(program.clone(), script)
                });
                self.each(Stage::Diffs, universe.chains(), |chain| {
                    let mut out = Outcome::default();
                    laws::check_alone(calculus, chain, &mut out);
                    out
                });
            }
        }
        if self.options.examples && !self.has_stopped() {
            for (outcome, number) in examples::check(calculus).zip(0..) {
                self.report.add(Position { stage: Stage::Examples, number }, outcome);
            }
        }
        // Shrinking knows only programs and scripts.
        if self.options.shrink && !matches!(self.options.cases, Cases::State(_)) {
            let verdicts = self.report.verdicts.par_iter_mut();
            verdicts.filter(|v| v.property != Property::Examples).for_each(|verdict| {
                let Some(found) = &mut verdict.counterexample else { return };
                let (property, reason, case) =
                    (verdict.property, found.reason.clone(), found.case.clone());
                let shrunk = shrink::shrink(plan, Finding { property, reason, case });
                (found.case, found.reason) = (shrunk.case, shrunk.reason);
            });
        }
        self.report
    }

    fn has_stopped(&self) -> bool {
        self.options.fail_fast && self.report.failures().next().is_some()
    }

    /// Tries this shard's items in parallel, and adds up the outcomes in order.
    fn each<T: Sync>(
        &mut self,
        stage: Stage,
        items: impl Iterator<Item = T>,
        attempt: impl Fn(&T) -> Outcome + Sync,
    ) {
        let (shard, shards) = self.options.shard;
        let mut items = items.skip((shard % shards) as usize).step_by(shards.get() as usize);
        let mut number = shard % shards;
        // Batches start small, so that an early failure is reported early.
        for length in std::iter::successors(Some(16), |length| Some(BATCH.min(2 * length))) {
            let batch: Vec<T> = items.by_ref().take(length).collect();
            if batch.is_empty() || self.has_stopped() {
                return;
            }
            for outcome in batch.par_iter().with_max_len(8).map(&attempt).collect::<Vec<_>>() {
                if !self.has_stopped() {
                    self.report.add(Position { stage, number }, outcome);
                }
                number = number.saturating_add(shards.get());
            }
            (self.progress)(self.report.counts.cases);
        }
    }
}
