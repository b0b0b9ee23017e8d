//! What typed and pasted text does at the cursor.

use pantograph_tests::tab::Backend;
use serde_json::json;

use crate::desk::Desk;

#[test]
fn the_list_has_what_fits_and_a_preview_changes_nothing() {
    let text = "let flag = true in let five = 5 in not ?";
    let desk = Desk::on(text);
    let mut tab = desk.tab("");
    tab.go("next-mark");
    let reply = tab.ask("offers", json!({ "text": "f", "choice": 1 }));
    let listed = reply["offers"].to_string();
    assert!(listed.contains("flag") && listed.contains("false") && !listed.contains("five"));
    assert!(reply["preview"]["lines"].to_string().contains("false"));
    assert_eq!(desk.saved(), text);
}

#[test]
fn a_slip_is_refused_with_a_suggestion() {
    let desk = Desk::on("let flag = true in not ?");
    let mut tab = desk.tab("");
    assert!(tab.fill("flga").unwrap().contains("flga"));
    assert_eq!(tab.view["refusal"]["help"], "did you mean `flag`?");
}

#[test]
fn an_argument_an_operator_or_a_term_is_typed_at_a_term() {
    let desk = Desk::on("let inc : Int -> Int = fun n : Int => n + 1 in inc");
    let mut tab = desk.tab("");
    tab.go("end");
    assert_eq!((tab.accept("4"), tab.accept("* 2")), (None, None));
    tab.click("4");
    assert_eq!(tab.accept("10 - 1"), None);
    assert!(desk.saved().ends_with("in inc (10 - 1) * 2\n"));
    assert_eq!(tab.ask("value", json!({}))["value"], "20");
}

#[test]
fn inside_a_hole_the_type_stays_and_around_it_the_type_grows() {
    let desk = Desk::on("let f : Int -> Int = ? in 0");
    let mut tab = desk.tab("");
    assert_eq!(tab.fill("fun n => "), None);
    assert_eq!(desk.saved(), "let f : Int -> Int = fun n : Int => ? in 0\n");
    tab.press("undo");
    tab.go("left");
    assert_eq!(tab.accept("fun n : Bool => "), None);
    assert_eq!(desk.saved(), "let f : Bool -> Int -> Int = fun n : Bool => ? in 0\n");
}

#[test]
fn text_from_elsewhere_is_pasted_as_a_term_or_as_a_context() {
    let desk = Desk::on("let n = 2 in ? + 0");
    let mut tab = desk.tab("");
    tab.go("next-mark");
    for text in ["n * 3", "10 - @"] {
        assert_eq!(tab.act(json!({ "do": "paste", "text": text })), None);
    }
    assert!(tab.act(json!({ "do": "paste", "text": "let let" })).unwrap().contains("expected"));
    assert_eq!(desk.saved(), "let n : Int = 2 in 10 - n * 3 + 0\n");
}

#[test]
fn deleting_an_error_boundary_lets_the_program_adapt() {
    let desk = Desk::on("let n : Int = { true : Bool / Int } in 0");
    let mut tab = desk.tab("");
    tab.click("{");
    assert_eq!(tab.press("delete"), None);
    assert_eq!(desk.saved(), "let n : Bool = true in 0\n");
}
