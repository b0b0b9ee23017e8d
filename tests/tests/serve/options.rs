//! The flags of `serve`.

use pantograph_tests::tab::Backend;
use serde_json::json;

use crate::server::Server;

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
