//! A report in words and numbers. It is what `--json` prints and `--merge` reads, and all that the
//! text and the exit status depend on.

use std::collections::{BTreeMap, BTreeSet};
use std::num::NonZeroU64;

use pantograph_checker::verify::{Counts, Position, Property};
use pantograph_spec::Rule;
use serde::{Deserialize, Serialize};

#[derive(Serialize, Deserialize)]
pub struct Summary {
    pub seed: u64,
    pub rules: String,
    /// Which cases were tried, in words.
    pub scope: String,
    pub shard: Option<(u64, NonZeroU64)>,
    pub run: Run,
    pub passes: bool,
    pub counts: Counts,
    /// One for each of [`Property::ALL`].
    pub properties: Vec<Row>,
    /// The steps of each rule, by its name.
    pub coverage: BTreeMap<String, u64>,
    pub unmeasured: BTreeMap<String, u64>,
    pub unreachable: BTreeMap<String, String>,
    pub never_fired: Vec<String>,
    /// Those of a step file.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub entries: Vec<Entry>,
}

/// How one entry of a step file fared against the others.
#[derive(Serialize, Deserialize)]
pub struct Entry {
    pub name: String,
    pub line: usize,
    /// The boundaries to which it was the first to apply.
    pub first: u64,
    /// The entries that came before it at some other boundary, by their numbers.
    pub shadowed_by: BTreeSet<usize>,
}

/// What decides a report, besides its seed, its rules and its shard.
#[derive(Serialize, Deserialize)]
pub struct Run {
    pub version: String,
    pub kind: Kind,
    pub cases: Option<u64>,
    pub size: Option<u16>,
    pub commands: Option<u32>,
    pub types: Vec<String>,
    pub states: usize,
    /// What the language files add to the core, since one path may name other files elsewhere.
    pub language: Vec<String>,
    /// Likewise the lines of a step file.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub steps: Vec<String>,
    pub shrink: bool,
    pub fail_fast: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Kind {
    Random,
    Exhaustive,
    /// One case of the user's own.
    Given,
}

/// How one property fared.
#[derive(Serialize, Deserialize)]
pub struct Row {
    pub name: String,
    pub statement: String,
    pub verdict: Verdict,
    pub holds: Option<bool>,
    pub checked: u64,
    pub failed: u64,
    pub undecided: u64,
    pub counterexample: Option<Found>,
    pub open_case: Option<Found>,
}

#[derive(Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Verdict {
    Untested,
    #[serde(rename = "no failure found")]
    NoFailureFound,
    Undecided,
    Fails,
}

/// A case that breaks a property, or leaves it undecided.
#[derive(Serialize, Deserialize)]
pub struct Found {
    pub program: String,
    pub script: Vec<String>,
    pub reason: String,
    pub after: u64,
    pub position: Position,
    pub replay: Option<String>,
    pub explore: Option<String>,
}

impl Summary {
    /// Works out the fields that follow from the counts.
    pub fn draw_conclusions(&mut self) {
        for row in &mut self.properties {
            (row.verdict, row.holds) = match (row.checked, row.failed, row.undecided) {
                (0, ..) => (Verdict::Untested, Some(true)),
                (_, 0, 0) => (Verdict::NoFailureFound, Some(true)),
                (_, 0, _) => (Verdict::Undecided, None),
                _ => (Verdict::Fails, Some(false)),
            };
        }
        self.passes =
            self.counts.valid_cases > 0 && self.failures().chain(self.undecided()).next().is_none();
        let is_unfired =
            |name: &&str| self.coverage[*name] == 0 && !self.unreachable.contains_key(*name);
        self.never_fired =
            self.rule_names().into_iter().filter(is_unfired).map(String::from).collect();
    }

    /// In the order of §5.5, or of the step file.
    pub fn rule_names(&self) -> Vec<&str> {
        if self.entries.is_empty() {
            return Rule::ALL.iter().map(|rule| rule.name()).collect();
        }
        let mut seen = BTreeSet::new();
        self.entries.iter().map(|entry| entry.name.as_str()).filter(|it| seen.insert(*it)).collect()
    }

    /// What to say of each entry that never fired, beyond the list of such rules.
    pub fn idle_entries(&self) -> impl Iterator<Item = String> {
        let called = |entry: &Entry| format!("{} (line {})", entry.name, entry.line);
        self.entries.iter().filter(|entry| entry.first == 0).filter_map(move |entry| {
            let earlier = entry.shadowed_by.iter().filter_map(|&i| self.entries.get(i)).map(called);
            match Vec::from_iter(earlier).join(" or ") {
                none if none.is_empty() && self.never_fired.contains(&entry.name) => None,
                none if none.is_empty() => Some(format!("{} never fired", called(entry))),
                earlier => Some(format!(
                    "{} is shadowed: wherever it applied, {earlier} came first",
                    called(entry)
                )),
            }
        })
    }

    pub fn rows(&self) -> impl Iterator<Item = (Property, &Row)> {
        Property::ALL.iter().copied().zip(&self.properties)
    }

    pub fn failures(&self) -> impl Iterator<Item = (Property, &Found)> {
        self.rows().filter_map(|(property, row)| Some((property, row.counterexample.as_ref()?)))
    }

    pub fn undecided(&self) -> impl Iterator<Item = (Property, &Found)> {
        let undecided = self.rows().filter(|(_, row)| row.verdict == Verdict::Undecided);
        undecided.filter_map(|(property, row)| Some((property, row.open_case.as_ref()?)))
    }
}
