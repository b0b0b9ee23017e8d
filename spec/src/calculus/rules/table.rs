//! A list of step rules, and how each [`RuleSet`] is put together from the two files here.

use std::sync::{Arc, LazyLock, OnceLock};

use super::pattern::{StepRule, Test};
use super::schema::Definition;
use super::{Repair, Rule, RuleSet};
use crate::Language;
use crate::syntax::step_file;

/// The repairs that do more than change the step rules, and so have a line of their own in a file.
pub const SETTINGS: [Repair; 5] =
    [Repair::Roles, Repair::Builtins, Repair::FreeNeutral, Repair::Narrow, Repair::Tidy];

/// The others, which [`mixed`] takes from the files.
const IN_THE_RULES: [Repair; 7] = [
    Repair::InsertApp,
    Repair::KeepAbs,
    Repair::Absorb,
    Repair::FallthroughContext,
    Repair::Wait1,
    Repair::Wait2,
    Repair::Wait3,
];

#[derive(Clone, Debug)]
pub(crate) struct Table {
    pub repairs: RuleSet,
    /// Whether the rules are exactly those of `repairs`.
    pub is_named: bool,
    /// Those for a down boundary, then those for an up one. The first that applies fires.
    pub rules: [Vec<StepRule>; 2],
    /// The step file, if there is one.
    pub text: Option<Arc<str>>,
    pub definitions: OnceLock<[Vec<Definition>; 2]>,
}

pub(super) const REPAIRED_STEPS: &str = include_str!("repaired.steps");

static PAPER: LazyLock<Arc<Table>> =
    LazyLock::new(|| built_in(include_str!("paper.steps"), RuleSet::PAPER));
static REPAIRED: LazyLock<Arc<Table>> =
    LazyLock::new(|| built_in(REPAIRED_STEPS, RuleSet::REPAIRED));

fn built_in(text: &str, repairs: RuleSet) -> Arc<Table> {
    let mut table = step_file::read(&Language::core(), text).expect("the file is well formed");
    table.rules.iter_mut().flatten().for_each(|rule| rule.line = None);
    Arc::new(Table { repairs, is_named: true, ..table })
}

impl Table {
    pub fn new(repairs: RuleSet, rules: [Vec<StepRule>; 2]) -> Table {
        Table { repairs, is_named: false, rules, text: None, definitions: OnceLock::new() }
    }

    pub(super) fn of(repairs: RuleSet) -> Arc<Table> {
        match repairs {
            RuleSet::PAPER => PAPER.clone(),
            RuleSet::REPAIRED => REPAIRED.clone(),
            _ => Arc::new(Table { is_named: true, ..Table::new(repairs, mixed(repairs)) }),
        }
    }

    pub(super) fn is_like(&self, other: &[Vec<StepRule>; 2]) -> bool {
        self.rules.iter().zip(other).all(|(ours, theirs)| {
            ours.len() == theirs.len() && ours.iter().zip(theirs).all(|(a, b)| a.is_like(b))
        })
    }

    /// The same table, under the name of the [`RuleSet`] that has just its rules if there is one.
    pub(super) fn recognised(self) -> Table {
        let candidates = IN_THE_RULES.iter().fold(vec![self.repairs], |sets, &repair| {
            sets.into_iter().flat_map(|set| [set, set.with(repair)]).collect()
        });
        match candidates.into_iter().find(|&set| self.is_like(&mixed(set))) {
            Some(repairs) => Table { repairs, is_named: true, ..self },
            None => self,
        }
    }
}

/// `repaired`, with what the paper has in place of each repair that is off.
fn mixed(set: RuleSet) -> [Vec<StepRule>; 2] {
    let printed = |rule: Rule| {
        let mut all = PAPER.rules.iter().flatten();
        all.find(|it| it.rule == rule).expect("the paper has every rule").clone()
    };
    let is_off = |repair: Option<Repair>| repair.is_some_and(|it| !set.has(it));
    REPAIRED.rules.each_ref().map(|repaired| {
        let mut rules = Vec::new();
        for rule in repaired.iter().filter(|rule| !is_off(rule.added_by)) {
            let mut rule = rule.clone();
            // The last test of every rule but Identity is `ready`.
            let waits = rule.tests.pop().map_or(vec![], |ready| clauses(ready, set));
            let waiting =
                |rule: StepRule| StepRule { tests: [&rule.tests[..], &waits].concat(), ..rule };
            if rule.rule == Rule::InsertApp && !set.has(Repair::KeepAbs) {
                rules.push(waiting(printed(Rule::DeleteAbsUp)));
            }
            rules.push(waiting(if is_off(rule.changed_by) { printed(rule.rule) } else { rule }));
        }
        rules
    })
}

/// The parts of `ready` that are on.
fn clauses(ready: Test, set: RuleSet) -> Vec<Test> {
    if set.has(Repair::Wait) {
        return vec![ready];
    }
    let clauses = ready.parts()[0].parts().iter().zip(Repair::CLAUSES);
    clauses.filter(|(_, clause)| set.has(**clause)).map(|(test, _)| test.clone()).collect()
}
