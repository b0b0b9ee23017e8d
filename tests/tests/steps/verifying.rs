//! What `verify` says of the rules in a file.

use pantograph_checker::verify::{Options, Property, verify};
use pantograph_spec::{Calculus, RuleSet};
use pantograph_tests::{pantograph, step_files};
use serde_json::Value;

use crate::{read, text_of, with_rules, without};

const FEW: [&str; 3] = ["verify", "--cases", "150"];

fn property(name: &str) -> Property {
    *Property::ALL.iter().find(|it| it.name() == name).unwrap()
}

#[test]
fn an_ill_typed_rule_is_refuted_with_a_small_example() {
    let text = text_of(RuleSet::REPAIRED).replace("↑{t (? : A)}[Δ ⊢ δ]", "↑{t true}[Δ ⊢ δ]");
    let report = verify(&read(&text), &Options::random(300, 16), &|_| ());
    let found = report.verdict(property("preservation")).counterexample.as_ref().unwrap();
    assert!(found.case.program.size() <= 3 && found.reason.contains("Insert-App"), "{found:?}");
    assert!(report.verdict(Property::NoPanic).counterexample.is_none());
}

#[test]
fn a_missing_rule_breaks_progress_and_the_replay_has_the_file() {
    let output = with_rules(&without(&text_of(RuleSet::REPAIRED), "Fallthrough-Error"), &FEW, "");
    assert!(output.status == 1 && output.stdout.contains("\nprogress fails"), "{output:?}");
    assert!(
        output.stdout.contains(" --rules mine.steps\n") && !output.stdout.contains("Fallthrough")
    );
}

#[test]
fn rules_with_all_of_the_notation_keep_types() {
    let calculus =
        Calculus::read(step_files::pairs(), &step_files::rich(RuleSet::REPAIRED)).unwrap();
    let mut options = Options::random(400, 16);
    options.shrink = false;
    let report = verify(&calculus, &options, &|_| ());
    for kept in [property("preservation"), Property::WellTyped, Property::NoPanic] {
        let verdict = report.verdict(kept);
        assert!(verdict.checked > 300 && verdict.failed == 0, "{verdict:?}");
    }
}

fn with_idle_rules() -> String {
    text_of(RuleSet::REPAIRED)
        + "step Late\n  ↓{t}[id ⊢ id] ⇝ t\nstep Never\n  ↓{t}[Δ ⊢ δ] ⇝ t if up\n"
        + "step Insert-Abs\n  ↓{t}[Δ ⊢ δ] ⇝ t if echo\n"
}

#[test]
fn rules_that_never_fire_are_named() {
    let (rules, line) = (with_idle_rules(), text_of(RuleSet::REPAIRED).lines().count() + 1);
    let output = with_rules(&rules, &FEW, "");
    let identity = 1 + rules.lines().position(|it| it == "step Identity ↓").unwrap();
    for warning in [
        "Late, Never".into(),
        format!(
            "Late (line {line}) is shadowed: wherever it applied, Identity ↓ (line {identity}) came first"
        ),
        format!("Insert-Abs ↓ (line {}) never fired", line + 4),
    ] {
        assert!(output.stderr.contains(&warning), "{warning}: {}", output.stderr);
    }
    assert_eq!(output.status, 0, "{output:?}");
}

#[test]
fn shards_of_one_file_merge_and_those_of_two_do_not() {
    let rules = with_idle_rules();
    let run = |rules: &str, more: &[&str]| {
        with_rules(rules, &[&FEW, &["--json"][..], more].concat(), "").stdout
    };
    let [first, second] = ["1/2", "2/2"].map(|part| run(&rules, &["--shard", part]));
    let merge =
        |second: &str| pantograph(&["verify", "--json", "--merge", "-"], first.clone() + second);
    let json = |text: &str| serde_json::from_str::<Value>(text).unwrap();
    assert_eq!(json(&merge(&second).stdout), json(&run(&rules, &[])));
    let foreign = merge(&run(&rules.replace("if up", "if rise"), &["--shard", "2/2"]));
    assert!(foreign.status == 2 && foreign.stderr.contains("the step file differs"), "{foreign:?}");
}
