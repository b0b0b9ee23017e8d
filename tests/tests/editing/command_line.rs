//! `pantograph edit`.

use pantograph_tests::{Case, assert_same, json_lines, pantograph, program};
use serde_json::{Value, json};

const SECTION_4: [&str; 3] = ["edit", "examples/section-4.pg", "examples/section-4.script"];

#[test]
fn the_examples_give_the_papers_results() {
    let names = [
        "section-4",
        "add-parameter",
        "change-mapped-function",
        "delete-parameter",
        "replace-type",
        "delete-error",
    ];
    for (name, case) in names.iter().zip(json_lines::<Case>("tests/data/paper.jsonl")) {
        let (text, script) = (format!("examples/{name}.pg"), format!("examples/{name}.script"));
        for interpreter in [&[][..], &["--reference"], &["--seed", "7"]] {
            let output =
                pantograph(&[&["edit", &text, &script, "--check"], interpreter].concat(), "");
            assert_eq!((output.status, output.stderr.as_str()), (0, ""));
            assert_same(&program(&output.stdout), &case.result);
        }
    }
}

#[test]
fn a_trace_goes_to_standard_error_and_names_each_rule() {
    for interpreter in [&[][..], &["--reference"]] {
        let output = pantograph(&[&SECTION_4[..], &["--trace"], interpreter].concat(), "");
        assert_eq!(output.stdout, pantograph(&SECTION_4, "").stdout);
        for expected in
            ["Propagate ↑", "Propagate-Var ↓1", "Insert-App ↑", "↑{x}[id ⊢ +[Bool -> [Int]]]"]
        {
            assert!(output.stderr.contains(expected), "{expected} in {}", output.stderr);
        }
    }
}

#[test]
fn the_rule_set_can_be_chosen() {
    for rules in [["--rules", "paper"], ["--without", "insert-app"]] {
        let output = pantograph(&[&SECTION_4[..], &rules].concat(), "");
        assert_same(&program(&output.stdout), "(fun x : Int => x) ((fun y : Bool => 10) ?)");
    }
}

#[test]
fn json_says_what_each_command_changed() {
    let output = pantograph(
        &["edit", "-", "-e", "erase .1", "-e", "retype x Bool", "--json"],
        "(fun x : Int => 0) 1",
    );
    let hole = |before: Value, after: &str| json!({"kind": "hole", "place": ".1", "position": "1:20", "before": before, "after": after});
    let annotation = json!({"kind": "annotation", "place": ".0", "position": "1:1", "before": "x : Int", "after": "x : Bool"});
    let expected = json!({
        "program": "(fun x : Bool => 0) ?",
        "type": "Int",
        "edits": [
            {"command": "erase .1", "changes": [hole(Value::Null, "Int")]},
            {"command": "retype x Bool", "changes": [annotation, hole("Int".into(), "Bool")]},
        ],
    });
    assert_eq!(serde_json::from_str::<Value>(&output.stdout).unwrap(), expected);
}

#[test]
fn the_exit_status_tells_a_fault_from_a_wrong_call() {
    let status = |arguments: &[&str], input: &str| {
        let output = pantograph(arguments, input);
        assert!(output.stdout.is_empty() && output.stderr.starts_with("error"), "{output:?}");
        output.status
    };
    assert_eq!(status(&["edit", "-", "-e", "erase .0", "-e", "erase .5"], "1 + 2"), 1);
    assert_eq!(status(&["edit", "-"], "1 + true"), 1);
    assert_eq!(status(&["edit", "no-such-file.pg"], ""), 2);
    assert_eq!(status(&["edit", "-", "-"], "1"), 2);
    assert_eq!(status(&["edit", "-", "--without", "wiat"], "1"), 2);
}
