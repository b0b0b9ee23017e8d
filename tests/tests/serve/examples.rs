//! Everything in the menu opens, and can be watched.

use pantograph_tests::{pantograph, root};
use serde_json::{Value, json};

use crate::server::{Server, Tab};

fn names(server: &Server, counterexamples: bool) -> Vec<String> {
    let menu = server.ask("menu", json!({}));
    let examples = menu["examples"].as_array().unwrap().iter();
    let chosen = examples.filter(|it| it["isCounterexample"] == counterexamples);
    chosen.map(|it| it["name"].as_str().unwrap().into()).collect()
}

fn steps(tab: &Tab, phase: usize, at: usize) -> Value {
    tab.ask("steps", json!({ "phase": phase, "choices": [], "at": at, "reveal": true }))
}

#[test]
fn each_example_gives_what_its_script_gives() {
    let server = Server::on("0");
    let names = names(&server, false);
    assert_eq!(names.len(), 8);
    for name in names {
        let mut tab = server.tab(&name);
        assert_eq!(tab.act(json!({ "do": "demonstrate" })), None);
        let files = ["pg", "script"].map(|extension| format!("examples/{name}.{extension}"));
        assert_eq!(tab.text(), pantograph(&["edit", &files[0], &files[1]], "").stdout, "{name}");
    }
}

#[test]
fn each_counterexample_is_in_the_menu_and_opens() {
    let server = Server::on("0");
    let files = std::fs::read_dir(root().join("proofs-notes/counterexamples")).unwrap();
    let programs =
        files.filter(|file| file.as_ref().unwrap().path().extension().is_some_and(|it| it == "pg"));
    let names = names(&server, true);
    assert_eq!(names.len(), programs.count());
    for name in names {
        let tab = server.tab(&name);
        assert_eq!(tab.view["last"]["canStep"], true, "{name}");
        assert_eq!(steps(&tab, 0, 1)["at"], 1, "{name}");
    }
}

#[test]
fn a_move_has_two_propagations() {
    let server = Server::on("cons 1 (cons 2 nil)");
    let mut tab = server.tab("");
    tab.act(json!({ "do": "extend", "motion": "down" }));
    tab.held = tab.view["cursor"].clone();
    tab.act(json!({ "do": "go", "motion": "end" }));
    assert_eq!(tab.act(json!({ "do": "drop" })), None);
    assert_eq!(server.saved(), "cons 2 (cons 1 nil)\n");
    assert_eq!(steps(&tab, 0, 0)["phases"], 2);
    assert_eq!(steps(&tab, 1, 100)["end"], "finished");
}

#[test]
fn the_rules_and_the_language_come_from_the_command_line() {
    let directory = tempfile::TempDir::new().unwrap();
    let rules = directory.path().join("box.rules");
    std::fs::write(&rules, "type Box 1\nrule open: |- Box A ; x : A |- B ==> B").unwrap();
    let options = ["--without", "tidy", "--language", rules.to_str().unwrap()];
    let server = Server::with("fun b : Box Int => (? : Int)", &options);
    let mut tab = server.tab("");
    assert_eq!(tab.view["repairs"].as_array().unwrap().len(), 11);
    assert_eq!((tab.fill("op"), tab.accept("b"), tab.fill("x")), (None, None, None));
    tab.act(json!({ "do": "go", "motion": "binder" }));
    assert_eq!(tab.view["focus"]["text"], "x");
    assert_eq!(tab.accept("y"), None);
    assert_eq!(server.saved(), "fun b : Box Int => open[b, y => y]\n");
}
