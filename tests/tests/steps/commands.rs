//! Every tool follows the file, and none the rules that are built in.

use pantograph_spec::RuleSet;
use pantograph_tests::pantograph;

use crate::{text_of, with_rules, without};

const PROGRAM: &str = "let f : Int -> Int = fun x : Int => x in f 1";
const EDIT: [&str; 3] = ["-", "-e", "delete f.0 f.0.0"];

fn renamed() -> String {
    text_of(RuleSet::REPAIRED).replace("step Displace-App ↑", "step Set-Aside")
}

#[test]
fn edit_on_either_interpreter() {
    let rules = without(&text_of(RuleSet::REPAIRED), "Displace-App");
    let built_in = pantograph(&[&["edit"], &EDIT[..]].concat(), PROGRAM);
    for command in [&["edit"][..], &["edit", "--reference"]] {
        let same = with_rules(&text_of(RuleSet::REPAIRED), &[command, &EDIT].concat(), PROGRAM);
        assert_eq!(same, built_in);
        let output = with_rules(&rules, &[command, &EDIT].concat(), PROGRAM);
        assert!(output.stdout.contains("{ f : Int / Int -> Int } 1"), "{output:?}");
        let traced = with_rules(&renamed(), &[command, &["--trace"], &EDIT].concat(), PROGRAM);
        assert!(
            traced.stderr.contains("Set-Aside") && traced.stdout == built_in.stdout,
            "{traced:?}"
        );
    }
}

#[test]
fn explore_pairs_and_extract_name_the_rule() {
    for arguments in [
        &[&["explore", "--dot"], &EDIT[..]].concat()[..],
        &["pairs", "--extras", "0", "--edits", "100", "--json"],
        &["extract", "--markdown"],
        &["extract", "--latex"],
        &["extract", "--steps"],
    ] {
        let output = with_rules(&renamed(), arguments, PROGRAM);
        assert!(
            output.stdout.contains("Set-Aside") && !output.stdout.contains("Displace"),
            "{output:?}"
        );
    }
    let script = with_rules(&renamed(), &["extract", "--smt", "preservation/set-aside"], "");
    assert!(script.stdout.contains("(check-sat)"), "{script:?}");
}

#[test]
fn bench_runs_the_file() {
    let arguments = ["bench", "--family", "callers", "--nodes", "100,200", "--json"];
    let output = with_rules(&renamed(), &arguments, "");
    assert!(output.stdout.contains(r#""rules":"mine.steps""#), "{output:?}");
    let endless = with_rules(&without(&renamed(), "Identity"), &arguments, "");
    assert!(endless.status != 0 && endless.stderr.contains("keeps firing"), "{endless:?}");
}

#[test]
fn the_theorems_are_not_claimed_for_a_file() {
    let output = with_rules(&renamed(), &["extract", "--coq"], "");
    assert!(output.status == 2 && output.stderr.contains("not for `mine.steps`"), "{output:?}");
}

#[test]
fn a_file_takes_no_switches_and_a_misspelt_name_is_no_file() {
    let output = with_rules(&renamed(), &["extract", "--steps", "--without", "wait"], "");
    assert!(output.status == 2 && output.stderr.contains("do not apply to a step file"));
    assert!(
        pantograph(&["verify", "--rules", "papr"], "")
            .stderr
            .contains("similar value exists: 'paper'")
    );
    assert!(
        pantograph(&["verify", "--rules", "no.steps"], "").stderr.contains("cannot read no.steps")
    );
}

#[test]
fn a_rule_that_loops_or_grows_is_stopped_and_named() {
    for right in [
        "↓{t}[Δ ⊢ δ]",
        "↓{t ~true}[Δ ⊢ δ] ~true",
        "↓{↓{t}[id ⊢ id]}[Δ ⊢ δ]",
        "↓{t}[Δ ⊢ δ -> δ]",
        "↓{{ t : _ / δ.1 }}[Δ ⊢ δ ∘ flip δ ∘ δ]",
    ] {
        let rules = format!(
            "step Again\n↓{{t}}[Δ ⊢ δ] ⇝ {right} if changes-type\n{}",
            text_of(RuleSet::PAPER)
        );
        for command in [
            &["edit"][..],
            &["edit", "--reference"],
            &["verify"],
            &["explore", "--max-states", "500", "--check"],
        ] {
            let edit = ["-", "-e", "annotate . (Int / Bool)"];
            let output = with_rules(&rules, &[command, &edit].concat(), "let x : Int = 1 in 0");
            let said = format!("{}{}", output.stdout, output.stderr);
            assert!(
                output.status != 0 && said.contains("Again"),
                "{right}, {command:?}: {said:.2000}"
            );
        }
    }
}

#[test]
fn edit_refuses_an_ill_typed_result() {
    let rules = format!("step Forget\n↓{{t}}[Δ ⊢ δ] ⇝ t\n{}", text_of(RuleSet::REPAIRED));
    for command in [&["edit"][..], &["edit", "--reference"]] {
        for (program, edit) in [
            ("let x : Int = 1 in 0", "annotate . (Int / Bool)"),
            ("fun x : Int => x", "delete . .0"),
        ] {
            let output = with_rules(&rules, &[command, &["-", "-e", edit]].concat(), program);
            assert!(output.status == 1 && output.stdout.is_empty(), "{output:?}");
        }
    }
}
