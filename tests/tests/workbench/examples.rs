//! Everything in the menu opens, and can be watched.

use pantograph_tests::tab::{Backend, Tab};
use pantograph_tests::{pantograph, root};
use serde_json::{Value, json};

use crate::desk::Desk;

fn names(desk: &Desk, counterexamples: bool) -> Vec<String> {
    let menu = desk.ask("menu", json!({}));
    let examples = menu["examples"].as_array().unwrap().iter();
    let chosen =
        examples.filter(|it| it["isCounterexample"] == counterexamples && it["lesson"].is_null());
    chosen.map(|it| it["name"].as_str().unwrap().into()).collect()
}

fn steps(tab: &Tab, phase: usize, at: usize) -> Value {
    tab.ask("steps", json!({ "phase": phase, "choices": [], "at": at, "reveal": true }))
}

#[test]
fn each_example_gives_what_its_script_gives() {
    let desk = Desk::on("0");
    let names = names(&desk, false);
    assert_eq!(names.len(), 8);
    for name in names {
        let mut tab = desk.tab(&name);
        assert_eq!(tab.act(json!({ "do": "demonstrate" })), None);
        let files = ["pg", "script"].map(|extension| format!("examples/{name}.{extension}"));
        assert_eq!(tab.text(), pantograph(&["edit", &files[0], &files[1]], "").stdout, "{name}");
    }
}

#[test]
fn each_counterexample_is_in_the_menu_and_opens() {
    let desk = Desk::on("0");
    let files = std::fs::read_dir(root().join("proofs-notes/counterexamples")).unwrap();
    let programs =
        files.filter(|file| file.as_ref().unwrap().path().extension().is_some_and(|it| it == "pg"));
    let names = names(&desk, true);
    assert_eq!(names.len(), programs.count());
    for name in names {
        let tab = desk.tab(&name);
        assert_eq!(tab.view["last"]["canStep"], true, "{name}");
        assert_eq!(steps(&tab, 0, 1)["at"], 1, "{name}");
    }
}

#[test]
fn a_move_has_two_propagations() {
    let desk = Desk::on("cons 1 (cons 2 nil)");
    let mut tab = desk.tab("");
    tab.act(json!({ "do": "extend", "motion": "down" }));
    tab.held = tab.view["cursor"].clone();
    tab.act(json!({ "do": "go", "motion": "end" }));
    assert_eq!(tab.act(json!({ "do": "drop" })), None);
    assert_eq!(desk.saved(), "cons 2 (cons 1 nil)\n");
    assert_eq!(steps(&tab, 0, 0)["phases"], 2);
    assert_eq!(steps(&tab, 1, 100)["end"], "finished");
}
