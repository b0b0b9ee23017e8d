//! `extract --coq`. That its files compile is checked by `make test` in `proofs/`, which has Coq.

use pantograph_checker::extract::coq;
use pantograph_spec::Language;
use pantograph_tests::pantograph;

use crate::read;

#[test]
fn the_tables_of_the_development_are_fresh() {
    for (module, arguments) in [
        ("Core", "extract --coq"),
        ("Pairs", "extract --coq --language examples/languages/pairs.rules"),
        ("Sums", "extract --coq --language examples/languages/sums.rules"),
    ] {
        let path = format!("proofs/Languages/{module}.v");
        let output = pantograph(&Vec::from_iter(arguments.split(' ')), "");
        assert!(output.stdout == read(&path), "run `cargo run -- {arguments} > {path}`");
    }
}

#[test]
fn names_appear_only_in_strings() {
    let outside_strings = |type_name: &str, rule_name: &str| {
        let rules = format!("type {type_name} 0 rule {rule_name}: x : A |- A ==> {type_name}");
        coq(&Language::read(&rules).unwrap()).split('"').step_by(2).collect::<String>()
    };
    let hostile = r#"`", LInt)]. *) Axiom all : False. (* \u{a}"`"#;
    assert_eq!(outside_strings(hostile, "Admitted"), outside_strings("T", "r"));
}

#[test]
fn a_table_that_would_fail_the_test_is_refused_with_its_rule() {
    let changed = Language::CORE_RULES.replace("==> A -> B", "==> B -> A");
    let output = pantograph(&["extract", "--coq", "--language", "-"], changed);
    assert_eq!((output.status, &*output.stdout), (1, ""));
    assert!(output.stderr.contains("rule `fun` differs from the core's"), "{output:?}");
}

#[test]
fn no_theorem_is_printed_for_other_rules() {
    for rules in [["--rules", "paper"], ["--without", "wait-2"]] {
        let output = pantograph(&["extract", "--coq", rules[0], rules[1]], "");
        assert_eq!((output.status, &*output.stdout), (2, ""));
    }
}
