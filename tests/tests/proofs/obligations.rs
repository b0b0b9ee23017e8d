//! The obligations as text, which needs no solver.

use std::collections::BTreeSet;

use pantograph_checker::prove::obligations;
use pantograph_spec::{Calculus, Language, RuleSet};
use pantograph_tests::pantograph;

use crate::{core, read, repaired};

fn names(calculus: &Calculus) -> BTreeSet<String> {
    let all = obligations(calculus);
    let names: BTreeSet<String> = all.iter().map(|obligation| obligation.name().into()).collect();
    assert_eq!(names.len(), all.len(), "two obligations share a name");
    names
}

#[test]
fn each_rule_and_each_position_of_each_form_has_each_claim() {
    let calculus = core(RuleSet::REPAIRED);
    let positions: usize = Language::core().forms().map(|(_, form)| form.premises.len() + 1).sum();
    let definitions = [false, true].into_iter().flat_map(|up| calculus.definitions(up));
    let rewrites = definitions.filter(|d| !["Propagate ↓", "Propagate ↑"].contains(&d.rule.name()));
    let (expected, names) = (positions + rewrites.count(), names(&calculus));
    for family in ["preservation/", "shape/", "up-like/", "measure/"] {
        assert_eq!(names.iter().filter(|name| name.starts_with(family)).count(), expected);
    }
}

#[test]
fn a_language_file_adds_obligations() {
    let names = names(&repaired(&read("tests/data/languages/nonlinear.rules")));
    for name in ["propagate-up/fold/2", "propagate-down/app-2", "propagate-down/compose/part-2"] {
        assert!(names.contains(&format!("preservation/{name}")), "{name}");
    }
}

#[test]
fn the_notes_cite_obligations_that_exist() {
    let known = [RuleSet::PAPER, RuleSet::REPAIRED].map(|rules| names(&core(rules)));
    let families =
        ["diff/", "preservation/", "shape/", "up-like/", "measure/", "progress/", "never-"];
    for note in ["preservation", "progress", "termination", "confluence"] {
        let text = read(&format!("proofs-notes/{note}.md"));
        let spans = text.split('`').skip(1).step_by(2);
        let cited: Vec<_> =
            spans.filter(|span| families.iter().any(|f| span.starts_with(f))).collect();
        assert!(!cited.is_empty(), "{note}");
        for prefix in cited.iter().map(|span| span.trim_end_matches('…')) {
            assert!(
                known.iter().flatten().any(|name| name.starts_with(prefix)),
                "{note}: {prefix}"
            );
        }
    }
}

#[test]
fn extract_writes_one_script_or_one_file_each() {
    let script = pantograph(&["extract", "--smt", "progress"], "").stdout;
    assert_eq!(script.matches("(check-sat)").count(), 5);

    let directory = tempfile::tempdir().unwrap();
    let out = directory.path().join("new");
    let listed = pantograph(&["extract", "--smt", "progress", "--out", out.to_str().unwrap()], "");
    assert_eq!(listed.stdout.lines().count(), 5);
    for path in listed.stdout.lines() {
        assert!(script.contains(&std::fs::read_to_string(path).unwrap()));
    }
}

#[test]
fn a_wrong_name_or_directory_is_a_wrong_call() {
    let output = pantograph(&["extract", "--smt", "preservaton"], "");
    assert!(output.status == 2 && output.stderr.contains("preservation, shape"), "{output:?}");
    assert_eq!(pantograph(&["extract", "--smt", "--out", "Cargo.toml"], "").status, 2);
}

#[cfg(not(feature = "z3"))]
#[test]
fn without_the_feature_prove_says_how_to_get_it() {
    let output = pantograph(&["prove"], "");
    assert!(output.status == 2 && output.stderr.contains("--features z3"), "{output:?}");
}
