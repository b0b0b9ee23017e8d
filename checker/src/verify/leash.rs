//! Giving up early on a run that does not end.

use pantograph_spec::{Calculus, Error, ErrorKind, Result, Rule, Term};

use crate::invariants::Measure;

/// Most runs end before this many steps, and are not measured here at all.
const FREE_STEPS: usize = 200;
/// How many steps may fail to lower the measure, for each node of the set-up.
const SLACK: usize = 10;

/// A run that never ends has endlessly many steps that do not lower the measure. Counting those
/// stops it long before the interpreter's own limit, by which time the state may be huge.
pub(super) struct Leash<'a> {
    calculus: &'a Calculus,
    steps: usize,
    slack: usize,
    last: Option<Measure>,
}

impl<'a> Leash<'a> {
    pub fn new(calculus: &'a Calculus) -> Leash<'a> {
        Leash { calculus, steps: 0, slack: 0, last: None }
    }

    /// Takes each state as a watcher sees it.
    pub fn follow(&mut self, rule: Option<Rule>, state: &Term) -> Result<()> {
        let Some(rule) = rule else {
            *self = Leash { slack: FREE_STEPS + SLACK * state.size(), ..Leash::new(self.calculus) };
            return Ok(());
        };
        self.steps += 1;
        if self.steps > FREE_STEPS {
            let before = self.last.replace(Measure::of(self.calculus, state));
            self.slack =
                self.slack.saturating_sub(usize::from(before.is_some() && self.last >= before));
        }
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
