//! Judging the instances of each pair, and summing them up in a verdict.

use std::collections::{BTreeMap, BTreeSet};

use pantograph_spec::{Calculus, Term};

use super::exclusion::Exclusion;
use super::forms::Forms;
use super::join::{Meeting, meet, runs_join};
use super::peak::{Class, Peak};
use super::{Limits, Overlap, Verdict};
use crate::graph::Keys;

/// What an instance shows. A pair is as bad as its worst.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Finding {
    Excluded,
    Joins,
    /// Two rules for one boundary do not join, so that it takes precedence to choose.
    Preempted,
    Unknown,
    Diverges,
    /// It diverges, and an edit reaches it.
    Reached,
}

/// The instances of one pair so far.
pub(super) struct Tally {
    pub instances: usize,
    excluded: usize,
    exclusions: BTreeSet<Exclusion>,
    finding: Finding,
    /// Of the instances with that finding, the first with the fewest extras.
    pub witness: Peak,
    extras: usize,
}

pub(super) type Tallies = BTreeMap<Class, Tally>;

impl Tally {
    pub fn reached(witness: Peak) -> Tally {
        let (exclusions, finding) = (BTreeSet::new(), Finding::Reached);
        Tally { instances: 1, excluded: 0, exclusions, finding, witness, extras: 0 }
    }

    /// Counts `later` among the instances of `class`.
    pub fn add(tallies: &mut Tallies, class: Class, mut later: Tally) {
        let Some(known) = tallies.get_mut(&class) else {
            return drop(tallies.insert(class, later));
        };
        known.instances += later.instances;
        known.excluded += later.excluded;
        known.exclusions.append(&mut later.exclusions);
        let is_simpler = later.finding == known.finding && later.extras < known.extras;
        if later.finding > known.finding || is_simpler {
            (known.finding, known.witness, known.extras) =
                (later.finding, later.witness, later.extras);
        }
    }

    pub fn verdict(&self, calculus: &Calculus) -> Verdict {
        if self.is_unreachable() {
            return Verdict::Unreachable;
        }
        match meet(calculus, &self.witness, &mut Keys::default(), Limits::STATES) {
            Meeting::Joins(join) => Verdict::Joinable(join),
            Meeting::Diverges(results) => Verdict::Diverges(results),
            Meeting::Unknown => Verdict::Unknown,
        }
    }

    pub fn diverges(&self) -> bool {
        self.finding >= Finding::Diverges
    }

    fn is_unreachable(&self) -> bool {
        matches!(self.finding, Finding::Excluded | Finding::Preempted)
    }

    /// How many instances are excluded, and by what.
    pub fn excluded(&self) -> (usize, Vec<Exclusion>) {
        match self.finding {
            Finding::Preempted => (self.instances, vec![Exclusion::Precedence]),
            _ => (self.excluded, self.exclusions.iter().copied().collect()),
        }
    }
}

pub(super) struct Judge<'a> {
    pub calculus: &'a Calculus,
    pub forms: &'a Forms,
    /// The invariants that may not exclude anything.
    pub refuted: &'a BTreeSet<Exclusion>,
    pub keys: Keys,
    pub tallies: Tallies,
}

impl Judge<'_> {
    /// Every two rules that fit the only boundary of a state.
    pub fn one_boundary(&mut self, state: &Term, extras: usize) {
        let Some(first) = self.calculus.first_step(state) else { return };
        let boundary = state.at(&first.boundary).and_then(Term::boundary);
        let rules = self.calculus.step_rules(boundary.is_some_and(|b| b.role.is_up()));
        let fit =
            rules.iter().filter_map(|rule| self.calculus.step_of(rule, state, &first.boundary));
        for peak in Peak::among(state, &fit.collect::<Vec<_>>()) {
            if peak.steps[0].rule != peak.steps[1].rule {
                self.peak(peak, extras);
            }
        }
    }

    /// The steps of the two boundaries of a state, if both can step.
    pub fn two_boundaries(&mut self, state: Term, extras: usize) {
        if let Ok(steps) = self.calculus.steps(&state).try_into() {
            self.peak(Peak { state, steps }, extras);
        }
    }

    fn peak(&mut self, witness: Peak, extras: usize) {
        let Some(class) = witness.class(self.calculus, self.forms, &mut self.keys) else { return };
        let broken = Exclusion::broken_by(self.calculus, &witness.state);
        let holds = |invariant: &Exclusion| !self.refuted.contains(invariant);
        let exclusions = BTreeSet::from_iter(broken.iter().copied().find(holds));
        // A witness that keeps even the refuted invariants says more.
        let extras = extras + if broken.is_empty() { 0 } else { Limits::EXTRAS + 1 };
        let excluded = exclusions.len();
        let finding =
            if excluded > 0 { Finding::Excluded } else { self.judge(class, &witness, extras) };
        let tally = Tally { instances: 1, excluded, exclusions, finding, witness, extras };
        Tally::add(&mut self.tallies, class, tally);
    }

    fn judge(&mut self, class: Class, peak: &Peak, extras: usize) -> Finding {
        if self.tallies.get(&class).is_some_and(|known| known.diverges() && known.extras <= extras)
        {
            // It cannot change the verdict, and divergence is slow to show.
            return Finding::Unknown;
        }
        if runs_join(self.calculus, peak, &mut self.keys) {
            return Finding::Joins;
        }
        if class.0 == Overlap::OneBoundary {
            return Finding::Preempted;
        }
        match meet(self.calculus, peak, &mut self.keys, Limits::STATES) {
            Meeting::Joins(_) => Finding::Joins,
            Meeting::Diverges(_) => Finding::Diverges,
            Meeting::Unknown => Finding::Unknown,
        }
    }
}
