//! `pantograph verify`.

use pantograph_tests::{binary, pantograph, program};
use serde_json::Value;

fn json(arguments: &[&str]) -> (i32, Value) {
    let output = pantograph(&[&["verify", "--json"], arguments].concat(), "");
    (output.status, serde_json::from_str(&output.stdout).unwrap())
}

fn property<'a>(report: &'a Value, name: &str) -> &'a Value {
    report["properties"].as_array().unwrap().iter().find(|p| p["name"] == name).unwrap()
}

#[test]
fn a_pass_lists_the_seed_the_theorems_and_the_coverage() {
    let (status, report) = json(&["--cases", "40", "--seed", "9", "--size", "8"]);
    assert_eq!((status, &report["seed"]), (0, &Value::from(9)));
    for name in ["preservation", "progress", "termination", "confluence"] {
        let property = property(&report, name);
        assert!(property["holds"] == true && property["counterexample"].is_null());
        assert!(property["checked"].as_u64().unwrap() > 20);
    }
    assert_eq!(report["coverage"].as_object().unwrap().len(), 20);
}

#[cfg(unix)]
#[test]
fn a_failure_comes_with_a_command_that_shows_it_again() {
    let (status, report) = json(&["--without", "wait", "--fail-fast", "--cases", "5000"]);
    let found = &property(&report, "confluence")["counterexample"];
    assert_eq!(status, 1);
    assert!(program(found["program"].as_str().unwrap()).size() <= 6, "{found}");
    assert_eq!(found["script"].as_array().unwrap().len(), 1);

    let mut shell = std::process::Command::new("/bin/sh");
    shell.args(["-c", found["replay"].as_str().unwrap()]).env("PATH", binary().parent().unwrap());
    let replayed = shell.output().unwrap();
    assert_eq!(replayed.status.code(), Some(1));
    assert_eq!(String::from_utf8(replayed.stderr).unwrap(), "error: confluence fails\n");
}

#[test]
fn a_run_with_no_valid_case_fails() {
    for arguments in [&["--cases", "0"][..], &["--exhaustive", "0"], &["-", "-e", "undo"]] {
        let output = pantograph(&[&["verify"], arguments].concat(), "1");
        assert_eq!(output.status, 1);
        assert!(output.stderr.contains("no case was valid"), "{output:?}");
    }
}

#[test]
fn a_rule_that_never_fires_is_flagged_unless_it_is_unreachable() {
    let output = pantograph(&["verify", "--cases", "2", "--size", "1"], "");
    assert!(output.stdout.contains("NEVER FIRED"));
    assert!(output.stderr.contains("Delete-App ↓") && !output.stderr.contains("Interchange 2"));
}

#[test]
fn one_case_may_name_places_in_its_own_text() {
    let arguments = ["verify", "-", "-e", "insert 3:3 fun y : Bool => @"];
    let output = pantograph(&arguments, "(fun x : Int => x)\n\n  10");
    assert_eq!((output.status, &*output.stderr), (0, ""));
}

#[test]
fn a_wrong_call_is_refused() {
    for call in [
        "--shard 3/2",
        "--shard 0/0",
        "--shard 1",
        "--size 0",
        "--threads 0",
        "--commands 0",
        "--exhaustive 2 --commands 5",
        "--types Int",
        "--exhaustive 2 --cases 5",
        "--exhaustive 2 --types Lust",
        "--exhaustive 2 --types ?",
        "-e undo",
        "-",
    ] {
        let output =
            pantograph(&Vec::from_iter(["verify"].into_iter().chain(call.split(' '))), "1");
        assert_eq!((output.status, &*output.stdout), (2, ""), "{call}");
    }
}
