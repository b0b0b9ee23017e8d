//! With `--json`, an error is JSON too.

use pantograph_tests::pantograph;
use serde_json::{Value, json};

#[track_caller]
fn errors(arguments: &[&str], input: &str, status: i32) -> Value {
    let output = pantograph(&[arguments, &["--json"]].concat(), input);
    assert_eq!(output.status, status);
    assert!(output.stderr.starts_with("error"));
    serde_json::from_str::<Value>(&output.stdout).unwrap()["errors"].take()
}

#[test]
fn an_error_has_its_kind_message_file_and_span() {
    let expected = json!([{
        "kind": "type",
        "message": "this term has type `Bool`, but `Int` is expected here",
        "file": "<stdin>",
        "span": { "start": { "line": 2, "column": 3 }, "end": { "line": 2, "column": 7 } },
        "help": null,
    }]);
    for command in [&["check", "-"][..], &["fmt", "-"], &["run", "-"], &["edit", "-"]] {
        assert_eq!(errors(command, "1 +\r\n  true", 1), expected);
    }
}

#[test]
fn every_kind_of_failure_is_json() {
    for (arguments, input, status, kind) in [
        (&["check", "-"][..], "1 +", 1, "syntax"),
        (&["edit", "-", "-e", "erase .7"], "1", 1, "place"),
        (&["edit", "-", "-e", "undo"], "1", 1, "edit"),
        (&["run", "-"], "1 / 0", 1, "run"),
        (&["explore", "-"], "1", 2, "usage"),
        (&["verify", "--no-such-flag"], "", 2, "usage"),
        (&["pairs", "--language", "no-such-file"], "", 2, "io"),
        (&["check", "no-such-file"], "", 2, "io"),
    ] {
        assert_eq!(errors(arguments, input, status)[0]["kind"], kind, "{arguments:?}");
    }
}

#[test]
fn a_report_that_fails_stays_the_only_value() {
    let arguments = ["verify", "--rules", "paper", "--cases", "30", "--no-shrink", "--json"];
    let output = pantograph(&arguments, "");
    assert_eq!(serde_json::from_str::<Value>(&output.stdout).unwrap()["passes"], false);
}

#[test]
fn what_is_denied_is_an_error() {
    let text = "{ true : Bool / Int } + ($z : Int) ~1 + ?";
    let kinds = |denied| {
        let errors = errors(&["check", "-", "--deny", denied], text, 1);
        Vec::from_iter(errors.as_array().unwrap().iter().map(|error| error["kind"].clone()))
    };
    assert_eq!(kinds("holes"), ["hole"]);
    assert_eq!(kinds("marks"), ["error", "commented", "free"]);
    assert_eq!(pantograph(&["check", "-", "--deny", "marks"], "1 + ?").status, 0);
    assert_eq!(pantograph(&["check", "-", "--mark", "--deny", "marks"], "1 + true").status, 1);
}
