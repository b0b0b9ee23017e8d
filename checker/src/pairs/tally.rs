//! Judging the instances of each pair, and summing them up in a verdict.

use std::collections::{BTreeMap, BTreeSet};

use pantograph_spec::{Calculus, Step, Term};

use super::edits::Evidence;
use super::exclusion::Exclusion;
use super::forms::Forms;
use super::join::{Meeting, meet, runs_join};
use super::peak::{Class, Peak};
use super::{Overlap, Verdict};
use crate::graph::Keys;

/// What an instance shows. A pair is as bad as its worst.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Finding {
    Excluded,
    Joins,
    Unknown,
    Diverges,
}

/// The instances of one pair so far.
pub(super) struct Tally {
    pub instances: usize,
    pub excluded: usize,
    exclusions: BTreeSet<Exclusion>,
    finding: Finding,
    /// Of the instances with that finding, the first with the fewest extras.
    pub witness: Peak,
    extras: usize,
}

pub(super) type Tallies = BTreeMap<Class, Tally>;

impl Tally {
    pub fn reached(witness: Peak) -> Tally {
        let (exclusions, finding) = (BTreeSet::new(), Finding::Diverges);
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
        if (later.finding, known.extras) > (known.finding, later.extras) {
            (known.finding, known.witness, known.extras) =
                (later.finding, later.witness, later.extras);
        }
    }

    pub fn verdict(&self, calculus: &Calculus) -> Verdict {
        if self.finding == Finding::Excluded {
            return Verdict::Unreachable;
        }
        match meet(calculus, &self.witness, &mut Keys::default()) {
            Meeting::Joins(join) => Verdict::Joinable(join),
            Meeting::Diverges(results) => Verdict::Diverges(results),
            Meeting::Unknown => Verdict::Unknown,
        }
    }

    pub fn exclusions(&self) -> Vec<Exclusion> {
        self.exclusions.iter().copied().collect()
    }
}

pub(super) struct Judge<'a> {
    pub calculus: &'a Calculus,
    pub forms: &'a Forms,
    pub evidence: &'a Evidence,
    pub keys: Keys,
    pub tallies: Tallies,
}

impl Judge<'_> {
    /// Every two rules that fit the only boundary of a state.
    pub fn one_boundary(&mut self, state: &Term, extras: usize) {
        let Some(first) = self.calculus.first_step(state) else { return };
        let boundary = state.at(&first.boundary).and_then(Term::boundary);
        let definitions = self.calculus.definitions(boundary.is_some_and(|b| b.role.is_up()));
        let fit =
            definitions.iter().filter_map(|d| self.calculus.step_by(d, state, &first.boundary));
        let steps: Vec<Step> = fit.collect();
        for (i, earlier) in steps.iter().enumerate() {
            for later in steps[i + 1..].iter().filter(|later| later.rule != earlier.rule) {
                self.peak(
                    Peak { state: state.clone(), steps: [earlier.clone(), later.clone()] },
                    extras,
                );
            }
        }
    }

    /// The steps of the two boundaries of a state, if both can step.
    pub fn two_boundaries(&mut self, state: Term, extras: usize) {
        if let Ok(steps) = self.calculus.steps(&state).try_into() {
            self.peak(Peak { state, steps }, extras);
        }
    }

    fn peak(&mut self, peak: Peak, extras: usize) {
        let Some(class) = peak.class(self.calculus, self.forms, &mut self.keys) else { return };
        let mut exclusions = Exclusion::broken_by(self.calculus, &peak.state);
        exclusions.retain(|exclusion| !self.evidence.refuted.contains(exclusion));
        let finding = if exclusions.is_empty() { self.judge(class, &peak, extras) } else { None };
        exclusions.push(Exclusion::Precedence);
        let tally = Tally {
            instances: 1,
            excluded: usize::from(finding.is_none()),
            exclusions: exclusions.into_iter().take(usize::from(finding.is_none())).collect(),
            finding: finding.unwrap_or(Finding::Excluded),
            witness: peak,
            extras,
        };
        Tally::add(&mut self.tallies, class, tally);
    }

    /// `None` if two rules for one boundary do not join, so that it takes precedence to choose.
    fn judge(&mut self, class: Class, peak: &Peak, extras: usize) -> Option<Finding> {
        if class.0 == Overlap::OneBoundary {
            return runs_join(self.calculus, peak, &mut self.keys).then_some(Finding::Joins);
        }
        let known = self.tallies.get(&class).filter(|known| known.extras <= extras);
        if self.evidence.reached.contains_key(&class)
            || known.is_some_and(|known| known.finding == Finding::Diverges)
        {
            // It cannot change the verdict, and divergence is slow to show.
            return Some(Finding::Unknown);
        }
        if runs_join(self.calculus, peak, &mut self.keys) {
            return Some(Finding::Joins);
        }
        Some(match meet(self.calculus, peak, &mut self.keys) {
            Meeting::Joins(_) => Finding::Joins,
            Meeting::Diverges(_) => Finding::Diverges,
            Meeting::Unknown => Finding::Unknown,
        })
    }
}
