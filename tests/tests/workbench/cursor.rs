//! Where the cursor goes, and what is said of it there.

use pantograph_tests::tab::Backend;
use serde_json::json;

use crate::desk::Desk;

#[test]
fn the_arrows_visit_terms_names_types_and_both_places_of_a_hole() {
    let desk = Desk::on("fun n : Int => n + ?");
    let mut tab = desk.tab("");
    let stops = ["Name", "Annotation", "Operation", "Variable", "Around a hole", "Inside a hole"];
    for title in stops {
        tab.go("right");
        assert_eq!(tab.view["focus"]["title"], title);
    }
    for title in stops.iter().rev().skip(1) {
        tab.go("left");
        assert_eq!(tab.view["focus"]["title"], *title);
    }
}

#[test]
fn the_marks_are_visited_in_a_ring() {
    let desk = Desk::on("{ true : Bool / Int } + ($z : Int) * ?");
    let mut tab = desk.tab("");
    for kind in ["error", "free", "inside", "error"] {
        tab.go("next-mark");
        assert_eq!(tab.view["focus"]["kind"], kind);
    }
    tab.go("previous-mark");
    assert_eq!(tab.view["focus"]["kind"], "inside");
}

#[test]
fn the_scope_lists_hidden_variables_as_they_are_written() {
    let desk = Desk::on("fun x : Int => fun _ : Int => fun x : Bool => 0");
    let mut tab = desk.tab("");
    tab.go("end");
    let expected = json!([{ "name": "x", "type": "Bool" }, { "name": "x#1", "type": "Int" }]);
    assert_eq!(tab.view["scope"]["items"], expected);
}

#[test]
fn a_variable_is_renamed_from_a_use_and_captures_nothing() {
    let desk = Desk::on("fun x : Int => fun y : Int => x + y");
    let mut tab = desk.tab("");
    tab.click("x +");
    tab.go("binder");
    assert_eq!(tab.accept("y"), None);
    assert_eq!(desk.saved(), "fun y : Int => fun y : Int => y#1 + y\n");
}

#[test]
fn a_selection_grows_upwards_and_is_deleted() {
    let desk = Desk::on("cons 1 (cons 2 nil)");
    let mut tab = desk.tab("");
    tab.go("end");
    tab.act(json!({ "do": "extend", "motion": "up" }));
    assert_eq!(tab.view["focus"]["kind"], "selection");
    assert_eq!(tab.press("delete"), None);
    assert_eq!(desk.saved(), "cons 1 nil\n");
}

#[test]
fn two_terms_are_swapped() {
    let desk = Desk::on("10 - 3");
    let mut tab = desk.tab("");
    tab.go("right");
    tab.held = tab.view["cursor"].clone();
    tab.go("right");
    assert_eq!(tab.press("drop"), None);
    assert_eq!(desk.saved(), "3 - 10\n");
}

#[test]
fn only_the_lines_near_the_cursor_are_sent() {
    let desk = Desk::on(&format!("{}n + 41", "let n = 1 in\n".repeat(3000)));
    let tab = desk.tab("");
    let view = tab.ask("view", json!({ "action": { "do": "go", "motion": "end" } }));
    let window = &view["window"];
    assert_eq!(window["total"], 3001);
    assert!(
        window["first"].as_u64() > Some(2900) && window["lines"].as_array().unwrap().len() < 100
    );
}
