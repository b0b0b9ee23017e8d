//! Typing, the clipboard and warnings, as a tab meets them.

use pantograph_tests::tab::{Backend, Tab};
use serde_json::{Value, json};

use crate::desk::Desk;

fn at(byte: usize) -> Value {
    json!({ "line": 0, "byte": byte })
}

fn click(tab: &mut Tab, byte: usize) {
    assert_eq!(tab.act(json!({ "do": "click", "at": at(byte) })), None);
}

fn select(tab: &mut Tab, outer: usize, inner: usize) {
    assert_eq!(tab.act(json!({ "do": "drag", "from": at(outer), "at": at(inner) })), None);
}

fn take(tab: &mut Tab, verb: &str) -> Value {
    assert_eq!(tab.act(json!({ "do": verb })), None);
    json!({ "do": "paste", "text": tab.view["copied"] })
}

#[test]
fn a_term_that_is_typed_or_pasted_over_another_solves_unknowns() {
    for action in [json!({ "do": "accept", "choice": 0 }), json!({ "do": "paste" })] {
        let desk = Desk::on("let id = fun x => x in 0");
        let (mut tab, mut action) = (desk.tab(""), action);
        let zero = tab.text().rfind('0').unwrap();
        click(&mut tab, zero);
        action["text"] = json!("id 5");
        assert_eq!(tab.act(action), None);
        assert_eq!(desk.saved(), "let id : Int -> Int = fun x : Int => x in id 5\n");
    }
}

#[test]
fn cut_and_paste_in_place_changes_nothing() {
    let text = "let x : Int = 1 in let x : Int = 2 in (fun y : Int => x#1 * y + x) ~3 4\n";
    let starts = |word: &str| text.find(word).unwrap();
    let extents = [("x#1", "x#1"), ("3", "3"), ("let", "(fun"), ("fun", "+"), ("+", "y + x")];
    for (outer, inner) in extents {
        let desk = Desk::on(text);
        let mut tab = desk.tab("");
        select(&mut tab, starts(outer), starts(inner));
        let paste = take(&mut tab, "cut");
        assert_ne!(desk.saved(), text);
        assert_eq!(tab.act(paste), None);
        assert_eq!(desk.saved(), text, "from {outer} to {inner}");
    }
}

#[test]
fn a_copied_variable_keeps_its_binder_whatever_is_typed_before_the_paste() {
    let text = "let x : Int = 1 in let x : Int = 2 in x#1 + 0";
    let desk = Desk::on(text);
    let mut tab = desk.tab("");
    click(&mut tab, text.find("x#1").unwrap());
    let paste = take(&mut tab, "copy");
    click(&mut tab, text.len() - 1);
    assert_eq!((tab.accept("7 - x"), tab.act(paste)), (None, None));
    assert_eq!(desk.saved(), "let x : Int = 1 in let x : Int = 2 in x#1 + x#1\n");
}

#[test]
fn a_warning_heads_the_list_of_changes() {
    let text = "fun a : Int => let k : Int = 1 / 0 in 2";
    let desk = Desk::on(text);
    let mut tab = desk.tab("");
    select(&mut tab, 0, text.find("let").unwrap());
    tab.held = tab.view["cursor"].clone();
    click(&mut tab, text.len() - 1);
    assert_eq!(tab.act(json!({ "do": "drop" })), None);
    let first = &tab.view["last"]["changes"]["items"][0];
    assert_eq!(first["kind"], "warning");
    assert!(first["detail"].as_str().unwrap().starts_with("`k` is now computed"));
}

#[test]
fn an_annotation_with_comments_in_it_is_one_stop_of_the_cursor() {
    let desk = Desk::on("fun f : Int /* m */ -> Int -- s\n=> f");
    let mut tab = desk.tab("");
    click(&mut tab, 9);
    assert_eq!(tab.view["focus"]["text"], "Int /* m */ -> Int");
    assert_eq!(tab.accept("Bool -> Int"), None);
    assert!(desk.saved().starts_with("fun f : Bool /* m */ -> Int -- s\n=>"));
}
