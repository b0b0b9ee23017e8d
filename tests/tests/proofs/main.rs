//! `extract`, `prove` and language files.

mod coq;
mod extract;
mod files;
mod languages;
#[cfg(feature = "z3")]
#[path = "../../../checker/mutants/rules.rs"]
mod mutants;
mod obligations;
#[cfg(feature = "z3")]
mod solver;

use pantograph_spec::{Calculus, Language, RuleSet};
use pantograph_tests::root;

/// The shipped languages, and others that are odd in some way.
const LANGUAGES: [&str; 6] = [
    "examples/languages/pairs.rules",
    "examples/languages/sums.rules",
    "tests/data/languages/shapes.rules",
    "tests/data/languages/nonlinear.rules",
    "tests/data/languages/names.rules",
    "tests/data/languages/outside.rules",
];

fn read(path: &str) -> String {
    std::fs::read_to_string(root().join(path)).unwrap()
}

fn core(rules: RuleSet) -> Calculus {
    Calculus::new(Language::core(), rules)
}

fn repaired(rules: &str) -> Calculus {
    Calculus::new(Language::read(rules).unwrap(), RuleSet::REPAIRED)
}
