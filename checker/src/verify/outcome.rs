//! What one case showed.

use pantograph_spec::ByRule;

use super::shadows::Precedence;
use super::{Counts, Property};
use crate::generate::Case;
use crate::promises::{Doubt, Judgements};

/// The first way in which a case breaks a property.
#[derive(Clone, Debug)]
pub(super) struct Finding {
    pub property: Property,
    pub reason: String,
    /// The case, up to the command that breaks the property.
    pub case: Case,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Outcome {
    /// For each of [`Property::ALL`], whether the case put it to the test.
    pub checked: [bool; Property::ALL.len()],
    pub findings: Vec<Finding>,
    /// Failures, each with its reason, that wait to be given their case.
    pub pending: Vec<(Property, String)>,
    /// The properties that a limit left undecided, and those of them that wait for their case.
    pub open: Vec<Finding>,
    pub pending_open: Vec<(Property, String)>,
    pub counts: Counts,
    /// For each rule, its steps, and those that did not lower the measure.
    pub steps: ByRule<(u64, u64)>,
    /// For each entry of a step file.
    pub entries: Vec<Precedence>,
}

impl Outcome {
    /// Notes that `property` was tested, and why it fails if it does not hold.
    pub fn require(&mut self, property: Property, holds: bool, reason: impl FnOnce() -> String) {
        self.checked[property.index()] = true;
        if !holds && !self.breaks(property) {
            self.pending.push((property, reason()));
        }
    }

    pub fn expect(&mut self, property: Property, result: Result<(), impl ToString>) {
        let reason = result.err().map(|error| error.to_string());
        self.require(property, reason.is_none(), || reason.unwrap_or_default());
    }

    /// Notes that a limit was reached before `property` was decided.
    pub fn leave_open(&mut self, property: Property, reason: String) {
        self.checked[property.index()] = true;
        let known = self.open.iter().map(|open| open.property);
        if !known.chain(self.pending_open.iter().map(|open| open.0)).any(|p| p == property) {
            self.pending_open.push((property, reason));
        }
    }

    /// Notes what the oracle found. `situation` says where.
    pub fn record(&mut self, judgements: Judgements, situation: impl Fn() -> String) {
        for (property, judgement) in judgements {
            let told = |reason| format!("{reason}\n{}", situation());
            match judgement {
                Ok(()) => self.checked[property.index()] = true,
                Err(Doubt::Broken(reason)) => self.require(property, false, || told(reason)),
                Err(Doubt::Undecided(reason)) => self.leave_open(property, told(reason)),
            }
        }
    }

    pub fn breaks(&self, property: Property) -> bool {
        self.findings.iter().any(|finding| finding.property == property)
            || self.pending.iter().any(|(other, _)| *other == property)
    }

    /// Makes findings of the pending failures.
    pub fn blame(&mut self, case: impl Fn() -> Case) {
        let finding = |(property, reason)| Finding { property, reason, case: case() };
        self.findings.extend(self.pending.drain(..).map(finding));
        self.open.extend(self.pending_open.drain(..).map(finding));
    }
}
