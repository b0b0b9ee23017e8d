//! Planted bugs, each of which the comparison has to catch.

use pantograph_spec::{Calculus, Condition, Language, Repair, Rule, RuleSet};

use crate::edits::Edit;
use crate::follow::Interpreter;
use crate::names::Names;
use crate::oracle::Run;
use crate::rules::RULE_MUTANTS;

/// The rules that fire under `repaired`: it drops Delete-Abs ↑, and never reaches Interchange 2.
pub fn is_reachable(rule: Rule) -> bool {
    rule != Rule::DeleteAbsUp && rule != Rule::Interchange2
}

pub struct Bug {
    pub name: String,
    pub kind: &'static str,
    interpreter: Interpreter,
    /// The edits that it was tried on.
    pub edits: usize,
    pub caught_by: Option<&'static str>,
}

impl Bug {
    fn new(name: String, kind: &'static str, interpreter: impl Into<Interpreter>) -> Bug {
        Bug { name, kind, interpreter: interpreter.into(), edits: 0, caught_by: None }
    }

    /// Follows a run that the sound interpreter agrees with.
    pub fn try_on(&mut self, names: &Names, edit: &Edit, run: &Run) {
        if self.caught_by.is_none() {
            self.edits += 1;
            let outcome = self.interpreter.follow(names, edit, run, |_, _| ());
            self.caught_by = outcome.err().map(|difference| difference.what);
        }
    }
}

/// The bugs that edits in the core language can show.
pub fn in_the_core() -> Vec<Bug> {
    let core = Language::core();
    let sound = || Calculus::new(core.clone(), RuleSet::REPAIRED);
    let planted = RULE_MUTANTS.iter().map(|mutant| {
        let kind = if mutant.ill_typed { "a rule's types" } else { "a rule's use" };
        Bug::new(mutant.name.into(), kind, mutant.calculus())
    });
    let repairs = Repair::named().filter(|&repair| repair != Repair::FallthroughContext);
    let repairs = repairs.map(|repair| without(&core, repair));

    // Every run that these allow is a run of the sound rules, so no final program shows them.
    let postponed = Rule::ALL.iter().filter(|rule| is_reachable(**rule)).map(|&rule| {
        let interpreter = Interpreter { calculus: sound(), postponed: Some(rule) };
        Bug::new(format!("{rule} goes last"), "a choice", interpreter)
    });
    let waiting = sound().altered(|definition| {
        if definition.rule == Rule::IdentityDown {
            definition.conditions.push(Condition::FunctionSettled);
        }
    });
    let waiting = Bug::new("Identity ↓ waits outside a call".into(), "a choice", waiting);
    planted.chain(repairs).chain(postponed).chain([waiting]).collect()
}

pub fn without(language: &Language, repair: Repair) -> Bug {
    let calculus = Calculus::new(language.clone(), RuleSet::REPAIRED.without(repair));
    Bug::new(format!("without-{}", repair.name()), "a repair", calculus)
}
