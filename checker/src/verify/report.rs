//! What a run showed.

use std::ops::AddAssign;

use pantograph_spec::{Calculus, Repair, Rule};
use serde::{Deserialize, Serialize};

use super::outcome::{Finding, Outcome};
use super::{Precedence, Property};
use crate::generate::Case;

/// The result of a run.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Report {
    /// One for each of [`Property::ALL`].
    pub verdicts: Vec<Verdict>,
    /// One for each of [`Rule::ALL`], or for each rule of a step file.
    pub coverage: Vec<Firings>,
    /// One for each entry of a step file, those for a down boundary first.
    #[doc(hidden)]
    pub entries: Vec<Precedence>,
    /// How much was tried.
    pub counts: Counts,
}

/// How one property fared.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Verdict {
    /// The property.
    pub property: Property,
    /// The cases that put it to the test.
    pub checked: u64,
    /// Those that broke it.
    pub failed: u64,
    /// The first of those.
    pub counterexample: Option<Counterexample>,
    /// Those that did not break it, but reached a limit before it was decided.
    pub undecided: u64,
    /// The first of those, as it was found.
    pub open_case: Option<Counterexample>,
}

/// What a run knows of a property.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Standing {
    /// No case put it to the test.
    Untested,
    /// Every case that did was decided, and none broke it. That is not a proof.
    NoFailureFound,
    /// No case broke it, but some reached a limit.
    Undecided,
    /// Some case broke it.
    Fails,
}

impl Verdict {
    /// What the counts come to.
    pub fn standing(&self) -> Standing {
        match (self.checked, self.failed, self.undecided) {
            (0, ..) => Standing::Untested,
            (_, 0, 0) => Standing::NoFailureFound,
            (_, 0, _) => Standing::Undecided,
            _ => Standing::Fails,
        }
    }
}

/// A case that breaks a property.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Counterexample {
    /// The case, shrunk unless the options say otherwise.
    pub case: Case,
    /// What goes wrong.
    pub reason: String,
    /// How many cases had been tried when it was found, itself included.
    pub after: u64,
    /// Where it comes in the whole run, whichever shard found it.
    pub position: Position,
}

/// A place in the order in which a whole run tries things.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Position {
    /// The stage.
    pub stage: Stage,
    /// How many the stage has before it.
    pub number: u64,
}

/// What a run tries, in order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Stage {
    /// Programs with their scripts.
    Cases,
    /// In an exhaustive run, the triples of diffs for the laws.
    Diffs,
    /// The examples of the repairs. Every shard tries them all.
    Examples,
}

/// How often one rule fired.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Firings {
    /// The rule.
    pub rule: Rule,
    /// Its steps.
    pub fired: u64,
    /// Those that did not lower the measure.
    pub unmeasured: u64,
    /// Why no edit reaches the rule under this rule set, if that is known.
    pub unreachable: Option<&'static str>,
}

/// The size of a run.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Counts {
    /// The cases, each a program and a script.
    pub cases: u64,
    /// Those in which some command was accepted.
    pub valid_cases: u64,
    /// The commands that were accepted.
    pub commands: u64,
    /// Those that were refused.
    pub refusals: u64,
    /// The propagations that were followed in every order.
    pub whole_graphs: u64,
    /// Those with too many states, which were followed in a sample of orders.
    pub sampled_graphs: u64,
    /// The states on which the invariants were checked.
    pub states: u64,
}

impl AddAssign for Counts {
    fn add_assign(&mut self, more: Counts) {
        for (total, more) in [
            (&mut self.cases, more.cases),
            (&mut self.valid_cases, more.valid_cases),
            (&mut self.commands, more.commands),
            (&mut self.refusals, more.refusals),
            (&mut self.whole_graphs, more.whole_graphs),
            (&mut self.sampled_graphs, more.sampled_graphs),
            (&mut self.states, more.states),
        ] {
            *total = total.saturating_add(more);
        }
    }
}

impl Report {
    pub(super) fn new(calculus: &Calculus) -> Report {
        let verdict = |&property| Verdict {
            property,
            checked: 0,
            failed: 0,
            counterexample: None,
            undecided: 0,
            open_case: None,
        };
        let firings = |&rule| Firings {
            rule,
            fired: 0,
            unmeasured: 0,
            unreachable: unreachable(calculus, rule),
        };
        let (mut rules, mut entries) = (Rule::ALL.to_vec(), vec![]);
        if calculus.rule_set().is_none() && calculus.step_file().is_some() {
            rules.clear();
            for entry in calculus.all_step_rules() {
                rules.extend((!rules.contains(&entry.rule)).then_some(entry.rule));
                entries.push(Precedence::default());
            }
        }
        Report {
            entries,
            verdicts: Property::ALL.iter().map(verdict).collect(),
            coverage: rules.iter().map(firings).collect(),
            counts: Counts::default(),
        }
    }

    pub(super) fn add(&mut self, position: Position, outcome: Outcome) {
        self.counts += outcome.counts;
        for (verdict, checked) in self.verdicts.iter_mut().zip(outcome.checked) {
            verdict.checked += u64::from(checked);
        }
        for (sum, mut more) in self.entries.iter_mut().zip(outcome.entries) {
            sum.first += more.first;
            sum.shadowed_by.append(&mut more.shadowed_by);
        }
        for firings in &mut self.coverage {
            let (fired, unmeasured) = outcome.steps.get(firings.rule);
            firings.fired += fired;
            firings.unmeasured += unmeasured;
        }
        for Finding { property, reason, case } in outcome.open {
            if outcome.findings.iter().all(|finding| finding.property != property) {
                let (verdict, after) = (&mut self.verdicts[property.index()], self.counts.cases);
                verdict.undecided += 1;
                verdict.open_case.get_or_insert(Counterexample { case, reason, after, position });
            }
        }
        for Finding { property, reason, case } in outcome.findings {
            let (verdict, after) = (&mut self.verdicts[property.index()], self.counts.cases);
            verdict.failed += 1;
            verdict.counterexample.get_or_insert(Counterexample { case, reason, after, position });
        }
    }

    /// How `property` fared.
    pub fn verdict(&self, property: Property) -> &Verdict {
        &self.verdicts[property.index()]
    }

    /// The properties that fail, each with its counterexample.
    pub fn failures(&self) -> impl Iterator<Item = (Property, &Counterexample)> {
        self.verdicts.iter().filter_map(|v| Some((v.property, v.counterexample.as_ref()?)))
    }

    /// The properties that are [undecided](Standing::Undecided), each with the first such case.
    pub fn undecided(&self) -> impl Iterator<Item = (Property, &Counterexample)> {
        let undecided = self.verdicts.iter().filter(|v| v.standing() == Standing::Undecided);
        undecided.filter_map(|v| Some((v.property, v.open_case.as_ref()?)))
    }

    /// Whether some case was valid, and no property fails or is undecided.
    pub fn passes(&self) -> bool {
        self.counts.valid_cases > 0 && self.failures().chain(self.undecided()).next().is_none()
    }

    /// The rules that never fired, although nothing says that they cannot.
    pub fn unfired(&self) -> impl Iterator<Item = Rule> {
        self.coverage.iter().filter(|f| f.fired == 0 && f.unreachable.is_none()).map(|f| f.rule)
    }
}

fn unreachable(calculus: &Calculus, rule: Rule) -> Option<&'static str> {
    let has = |repair| calculus.rules().has(repair);
    match rule {
        Rule::DeleteAbsUp if has(Repair::KeepAbs) => Some("`keep-abs` drops it"),
        Rule::Interchange2 if has(Repair::Wait) => Some("`wait` holds the down boundary back"),
        _ => None,
    }
}
