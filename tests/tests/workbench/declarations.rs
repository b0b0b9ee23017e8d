//! Data types, as a tab meets them.

use pantograph_spec::{Calculus, Language, RuleSet};
use pantograph_tests::tab::{Backend, Tab};
use serde_json::json;

use crate::desk::Desk;

const SHAPES: &str = "\
-- Shapes.

data Shape = circle Int | box Int Int in
let one : Shape = circle 1 in
let other : Int = 2 in
let area : Shape -> Int =
  fun s : Shape => match s with | circle r => r | box w h => w * h
in
area (box other 3)
";

fn declare(tab: &mut Tab, command: &str) -> Option<String> {
    tab.act(json!({ "do": "declare", "command": command }))
}

#[test]
fn a_command_changes_the_file_as_it_would_in_a_script() {
    let calculus = Calculus::new(Language::core(), RuleSet::REPAIRED);
    for section_nodes in [None, Some(1)] {
        let desk = Desk::in_sections(calculus.clone(), SHAPES, section_nodes);
        let (mut tab, mut editor) = (desk.tab(""), pantograph_engine::open(SHAPES).unwrap());
        let commands = [
            "add-field circle 0 Bool",
            "rename-constructor box other",
            "move-field other 0 1",
            "add-type Unit = unit",
            "add-constructor Shape dot",
            "move-constructor dot 0",
            "retype-field other 0 Unit",
            "remove-constructor circle",
        ];
        for command in commands {
            editor.run(command).unwrap();
            assert_eq!((declare(&mut tab, command), desk.saved()), (None, editor.text() + "\n"));
        }
        assert_eq!(
            tab.view["declarations"][0]["constructors"][1],
            json!({ "name": "other", "fields": ["Unit", "Int"] })
        );
        commands.iter().for_each(|_| assert_eq!(tab.press("undo"), None));
        assert_eq!(desk.saved(), SHAPES);
        assert!(declare(&mut tab, "erase .").is_some());
    }
}

#[test]
fn the_value_the_stepper_and_other_rules_know_the_data_types() {
    let desk = Desk::on(SHAPES);
    let mut tab = desk.tab("");
    assert_eq!(tab.ask("value", json!({}))["value"], "6");
    tab.act(json!({ "do": "rules", "repairs": [] }));
    tab.act(json!({ "do": "click", "at": { "line": 8, "byte": "area (box other ".len() } }));
    assert_eq!(tab.accept("@ + 1"), None);
    assert_eq!(desk.saved(), SHAPES.replace("other 3", "other (3 + 1)"));
    let steps = tab.ask("steps", json!({ "phase": 0, "choices": [], "at": 1, "reveal": true }));
    assert_eq!(steps["end"], "finished");
}
