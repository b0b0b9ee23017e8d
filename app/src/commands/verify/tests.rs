//! What `verify` says of rules whose steps never end.

use clap::Parser;
use pantograph_spec::schema::{Action, Shape};
use pantograph_spec::{Calculus, Language, Rule, RuleSet};
use serde_json::{Value, json};

use super::Verify;

#[derive(Parser)]
struct Call {
    #[command(flatten)]
    verify: Verify,
}

/// The output, when Fallthrough-Error ↓ rewrites a term to `right` of that term.
fn output(right: fn(Shape) -> Shape, options: &[&str]) -> String {
    let altered = Calculus::new(Language::core(), RuleSet::REPAIRED).altered(|definition| {
        if let (Rule::FallthroughErrorDown, Action::Rewrite(left, _)) =
            (definition.rule, &definition.action)
        {
            definition.action = Action::Rewrite(left.clone(), right(left.clone()));
        }
    });
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("program.pg");
    std::fs::write(&file, "(fun x : Int => ?) 0").unwrap();
    let call =
        ["verify", file.to_str().unwrap(), "-e", "annotate .0 (Int / Bool)", "--states", "8"];
    let mut out = Vec::new();
    let outcome = Call::parse_from([&call, options].concat()).verify.run_on(&altered, &mut out);
    assert!(outcome.is_err());
    String::from_utf8(out).unwrap()
}

fn verdict(report: &str, name: &str) -> Value {
    let report: Value = serde_json::from_str(report).unwrap();
    let found =
        report["properties"].as_array().unwrap().iter().find(|p| p["name"] == name).unwrap();
    json!([found["verdict"], found["holds"], found["failed"], found["undecided"]])
}

#[test]
fn a_run_that_is_cut_short_is_undecided() {
    // No state comes back, so nothing shows that the steps go on for ever.
    let growing = |left| Shape::Commented(Box::new(left), Box::new(Shape::Term(0)));
    let report = output(growing, &["--json"]);
    for name in ["halting", "progress", "confluence"] {
        assert_eq!(verdict(&report, name), json!(["undecided", null, 0, 1]), "{name}");
    }
    let text = output(growing, &[]);
    assert!(text.contains("\nhalting is undecided\n") && !text.contains("halting fails"), "{text}");
}

#[test]
fn a_state_that_comes_back_is_a_failure() {
    assert_eq!(
        verdict(&output(|left| left, &["--json"]), "halting"),
        json!(["fails", false, 1, 0])
    );
}
