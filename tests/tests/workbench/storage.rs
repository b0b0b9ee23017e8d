//! The workbench and what it is handed: storage, rules and requests.

use pantograph_spec::{Calculus, Condition, Language, Rule, RuleSet};
use pantograph_tests::tab::Backend;
use pantograph_workbench::Rejection;
use serde_json::json;

use crate::desk::Desk;

#[test]
fn an_edit_that_cannot_be_stored_is_not_made() {
    let desk = Desk::on("1 + ?");
    let mut tab = desk.tab("");
    *desk.world.fault.lock().unwrap() = Some("the disk is full".into());
    assert_eq!(tab.fill("2").as_deref(), Some("the disk is full"));
    assert_eq!((tab.text(), &tab.view["canRedo"]), ("1 + ?\n".into(), &json!(false)));
}

#[test]
fn a_poll_notices_what_something_else_has_stored() {
    let desk = Desk::on("1 + ?");
    let tab = desk.tab("");
    assert_eq!(tab.ask("poll", json!({}))["revision"], tab.view["revision"]);
    *desk.world.text.lock().unwrap() = "true".into();
    assert_ne!(tab.ask("poll", json!({}))["revision"], tab.view["revision"]);
    assert_eq!(tab.text(), "true\n");
}

#[test]
fn a_request_that_makes_no_sense_is_rejected() {
    let workbench = Desk::on("1").workbench;
    for (name, request) in [("view", "{"), ("view", "{}"), ("steps", r#"{"at": -1}"#)] {
        assert!(matches!(workbench.answer(name, request), Err(Rejection::Malformed(_))));
    }
    for (name, request) in [("nothing", "{}"), ("poll", r#"{"document": "nothing"}"#)] {
        assert!(matches!(workbench.answer(name, request), Err(Rejection::Unknown(_))));
    }
}

#[test]
fn altered_rules_are_not_run_on_the_engine() {
    let never_fires = vec![Condition::IsFall, Condition::IsEcho];
    let calculus = Calculus::new(Language::core(), RuleSet::REPAIRED).altered(|definition| {
        if definition.rule == Rule::InsertApp {
            definition.conditions = never_fires.clone();
        }
    });
    let desk = Desk::with(calculus, "let n : Int = 1 in n + 1");
    let mut tab = desk.tab("");
    tab.click("1");
    assert_eq!(tab.accept("fun b : Bool => @"), None);
    assert!(desk.saved().ends_with("{ n : Bool -> Int / Int } + 1\n"), "{}", desk.saved());
}

#[test]
fn the_rules_of_a_step_file_can_be_left_and_taken_up_again() {
    let text =
        pantograph_checker::extract::steps(&Calculus::new(Language::core(), RuleSet::REPAIRED));
    let calculus =
        Calculus::read(Language::core(), &text.replace("↑{t (? : A)}", "↑{t (? : A) ~true}"));
    let desk = Desk::with(calculus.unwrap().titled("mine.steps"), "let n : Int = 1 in n + 1");
    let mut tab = desk.tab("");
    assert_eq!(tab.view["ownRules"], json!(["mine.steps", true]));
    tab.act(json!({ "do": "rules", "repairs": [] }));
    assert_eq!(tab.view["ownRules"], json!(["mine.steps", false]));
    tab.act(json!({ "do": "ownRules" }));
    tab.click("1");
    assert_eq!(tab.accept("fun b : Bool => @"), None);
    // `tidy` has given the file's commented argument to the new hole.
    assert!(desk.saved().ends_with("n true + 1\n"), "{}", desk.saved());

    let mut example = desk.tab("add-parameter");
    assert_eq!(example.act(json!({ "do": "ownRules" })), None);
    assert_eq!(example.view["ownRules"], json!(["mine.steps", true]));
}
