//! Giving up early on a run that does not seem to end.

use pantograph_spec::{Calculus, Error, ErrorKind, Order, Result, Rule, Term, limits};
use rustc_hash::FxHashSet;

use crate::graph::Keys;
use crate::invariants::Measure;

/// Most runs end before this many steps, and are not measured here at all.
const FREE_STEPS: usize = 200;
/// How many steps may fail to lower the measure, for each node of the set-up.
const SLACK: usize = 10;

/// The most nodes in all the states of a run that [`runaway`] follows.
const RUNAWAY_NODES: usize = 10_000_000;

/// Why the run that always takes the first step from `start`, or always the last, does not seem to
/// end. It names the rule that keeps firing. A run that is merely long gives `None`.
///
/// ```
/// use pantograph_spec::{Calculus, Language};
///
/// let rules = Calculus::read(Language::core(), "step Again\n↓{t}[Δ ⊢ δ] ⇝ ↓{t ~true}[Δ ⊢ δ]")?;
/// let start = Language::core().read_state("↓{1}[id ⊢ (Int / Bool)]")?;
/// assert!(pantograph_checker::verify::runaway(&rules, &start).unwrap().contains("Again"));
/// # Ok::<(), pantograph_spec::Error>(())
/// ```
pub fn runaway(calculus: &Calculus, start: &Term) -> Option<String> {
    [Order::First, Order::Last].into_iter().find_map(|order| {
        let (mut budget, mut nodes) = (StepBudget::new(calculus), 0);
        let end = calculus.run(start.clone(), order, &mut |rule, state| {
            nodes += state.size();
            if nodes > RUNAWAY_NODES {
                return Err(Error::new(ErrorKind::Limit, "the run is too long to follow"));
            }
            budget.follow(rule, state)
        });
        end.err().filter(|_| nodes <= RUNAWAY_NODES).map(|error| error.message)
    })
}

/// A run that never ends has endlessly many steps that do not lower the measure. Counting those
/// stops it long before the interpreter's own limit, by which time the state may be huge.
///
/// A state that comes back shows that the run can go on for ever, and is an error of the kind
/// `Rules`. Running out of steps shows nothing, and is one of the kind `Limit`.
pub(super) struct StepBudget<'a> {
    calculus: &'a Calculus,
    steps: usize,
    /// The interpreter's limit.
    most_steps: usize,
    slack: usize,
    last: Option<Measure>,
    keys: Keys,
    /// The states after the steps that did not lower the measure. A cycle has such a step.
    seen: FxHashSet<Box<[u32]>>,
}

impl<'a> StepBudget<'a> {
    pub fn new(calculus: &'a Calculus) -> StepBudget<'a> {
        let (keys, seen) = Default::default();
        StepBudget { calculus, steps: 0, most_steps: usize::MAX, slack: 1, last: None, keys, seen }
    }

    /// Whether an error is that the last run was cut short, here or by the interpreter.
    pub fn has_ended(&self, error: &Error) -> bool {
        self.slack == 0 || self.steps >= self.most_steps || error.is_explosion()
    }

    /// Takes each state as a watcher sees it.
    pub fn follow(&mut self, rule: Option<Rule>, state: &Term) -> Result<()> {
        let Some(rule) = rule else {
            let size = state.size();
            let (slack, most_steps) = (FREE_STEPS + SLACK * size, limits::reference_steps(size));
            *self = StepBudget { slack, most_steps, ..StepBudget::new(self.calculus) };
            return Ok(());
        };
        self.steps += 1;
        if self.steps <= FREE_STEPS {
            return Ok(());
        }
        let before = self.last.replace(Measure::of(self.calculus, state));
        if before.is_none() || self.last < before {
            return Ok(());
        }
        if !self.seen.insert(self.keys.of(state).into()) {
            let state = self.calculus.language().show(state);
            let message = format!("`{state}` steps back to itself, by {rule}");
            return Err(Error::new(ErrorKind::Rules, message));
        }
        self.slack -= 1;
        if self.slack > 0 {
            return Ok(());
        }
        let message = format!(
            "{rule} is still firing at step {}, and the measure is not falling",
            self.steps
        );
        Err(Error::new(ErrorKind::Limit, message))
    }
}
