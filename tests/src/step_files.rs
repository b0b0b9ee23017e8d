//! Step files to test with.

use pantograph_spec::{Calculus, Language, RuleSet};

/// The language that [`rich`] needs.
pub fn pairs() -> Language {
    Language::read(include_str!("../../examples/languages/pairs.rules")).unwrap()
}

/// Rules with all of the notation, and then those of a rule set.
pub fn rich(rules: RuleSet) -> String {
    let base = pantograph_checker::extract::steps(&Calculus::new(Language::core(), rules));
    format!("{}\n{}", include_str!("../data/steps/rich.steps"), base.replace('§', "section "))
}
