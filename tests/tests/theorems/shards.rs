//! `verify --merge`, and the manual's recipe for a run in shards.

use std::fs;

use pantograph_tests::{Output, pantograph};
use serde_json::{Value, json};

fn verify(call: &str) -> Output {
    pantograph(&Vec::from_iter(["verify"].into_iter().chain(call.split_whitespace())), "")
}

fn shard(call: &str, part: &str) -> String {
    verify(&format!("{call} --json --shard {part}")).stdout
}

/// Merges files with these contents, which messages call `0.json`, `1.json` and so on.
fn merge(reports: &[impl AsRef<[u8]>], options: &[&str]) -> Output {
    let folder = tempfile::tempdir().unwrap();
    let prefix = format!("{}{}", folder.path().display(), std::path::MAIN_SEPARATOR);
    let paths = Vec::from_iter((0..reports.len()).map(|i| format!("{prefix}{i}.json")));
    paths.iter().zip(reports).for_each(|(path, report)| fs::write(path, report).unwrap());
    let paths = Vec::from_iter(paths.iter().map(String::as_str));
    let output = pantograph(&[&["verify", "--merge"], &paths[..], options].concat(), "");
    Output { stderr: output.stderr.replace(&prefix, ""), ..output }
}

/// Gives the report of the whole run.
#[track_caller]
fn assert_parts_make_the_whole(call: &str, parts: &[&str]) -> Value {
    let reports = Vec::from_iter(parts.iter().map(|part| shard(call, part)));
    let whole = verify(&format!("{call} --json"));
    assert_eq!(merge(&reports, &["--json"]), whole);
    assert_eq!(merge(&reports, &[]), verify(call));
    serde_json::from_str(&whole.stdout).unwrap()
}

#[track_caller]
fn assert_refused(reports: &[&str], message: &str) {
    let output = merge(reports, &[]);
    assert_eq!((output.status, &*output.stdout), (2, ""));
    assert!(output.stderr.contains(message), "{}", output.stderr);
}

fn stages_of_failures(report: &Value) -> Vec<&str> {
    let rows = report["properties"].as_array().unwrap().iter();
    rows.filter_map(|row| row["counterexample"]["position"]["stage"].as_str()).collect()
}

#[test]
fn a_random_run_that_passes_is_joined() {
    let call = "--cases 40 --seed 3 --language examples/languages/sums.rules";
    assert_eq!(assert_parts_make_the_whole(call, &["3/3", "1/3", "2/3"])["passes"], true);
}

#[test]
fn a_random_run_that_fails_is_joined_with_its_first_counterexamples() {
    let whole =
        assert_parts_make_the_whole("--rules paper --cases 60 --no-shrink", &["2/3", "0/3", "1/3"]);
    assert!(
        stages_of_failures(&whole).len() > 5 && stages_of_failures(&whole).contains(&"examples")
    );
    let shrunk = assert_parts_make_the_whole("--without wait --cases 30", &["1/2", "2/2"]);
    assert_eq!(stages_of_failures(&shrunk), ["cases", "examples"]);
}

#[test]
fn an_exhaustive_run_is_joined_with_its_laws_of_diffs() {
    let call = "--rules paper --exhaustive 1 --types Int,Int->Int --no-shrink";
    let whole = assert_parts_make_the_whole(call, &["2/3", "3/3", "1/3"]);
    assert!(stages_of_failures(&whole).contains(&"diffs"));
}

#[test]
fn a_shard_without_a_case_is_part_of_its_run() {
    assert_eq!(assert_parts_make_the_whole("--cases 2", &["0/3", "1/3", "2/3"])["passes"], true);
    assert_eq!(assert_parts_make_the_whole("--cases 0", &["0/2", "1/2"])["passes"], false);
}

/// No rule set that a call can name leaves a case undecided, so these reports are altered.
#[test]
fn the_first_undecided_case_is_kept() {
    let undecided = |part, number: u64| {
        let mut report: Value = serde_json::from_str(&shard("--cases 8", part)).unwrap();
        report["properties"][0]["undecided"] = json!(1);
        report["properties"][0]["open_case"] = json!({
            "program": number.to_string(), "script": [], "reason": "", "after": 1,
            "position": {"stage": "cases", "number": number},
        });
        report.to_string()
    };
    let output = merge(&[undecided("0/2", 6), undecided("1/2", 3)], &["--json"]);
    let row = &serde_json::from_str::<Value>(&output.stdout).unwrap()["properties"][0];
    assert_eq!(
        (output.status, &row["verdict"], &row["undecided"]),
        (1, &json!("undecided"), &json!(2))
    );
    assert_eq!(
        (&row["open_case"]["program"], &row["open_case"]["after"]),
        (&json!("3"), &json!(4))
    );
}

#[test]
fn reports_may_share_a_file_or_be_saved_by_windows() {
    let [first, second] = ["1/2", "2/2"].map(|part| shard("--cases 4", part));
    let whole = verify("--cases 4");
    assert_eq!(merge(&[format!("{first}{second}")], &[]), whole);
    let marked = format!("\u{feff}{}", first.replace('\n', "\r\n"));
    let utf16 = marked.encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert_eq!(merge(&[utf16, second.into_bytes()], &[]), whole);
}

#[test]
fn a_missing_or_repeated_shard_is_refused() {
    let [zero, one, two, three] = ["0/3", "1/3", "2/3", "3/3"].map(|part| shard("--cases 3", part));
    assert_refused(&[&one, &three], "part 2 of 3 is missing");
    assert_refused(&[&one], "2 of the 3 parts are missing: 2, 3 (or 0)");
    assert_refused(&[&one, &two, &three, &one], "part 1 of 3 is repeated: 0.json and 3.json");
    assert_refused(&[&zero, &one, &two, &three], "parts 0 and 3 are the same");
    assert_refused(&[&shard("--cases 3", "1/1000000000000")], "10, 11, …");
}

#[test]
fn a_shard_of_another_run_is_refused() {
    let first = shard("--cases 2", "1/2");
    for (call, difference) in [
        ("--cases 2 --seed 1", "`--seed` is 1, not 0"),
        ("--cases 3", "`--cases` is 3, not 2"),
        ("--cases 2 --size 5", "the size is 5, not 16"),
        ("--cases 2 --states 9", "`--states` is 9, not 256"),
        ("--cases 2 --commands 2", "`--commands` is 2"),
        ("--cases 2 --no-shrink", "`--no-shrink` is true"),
        ("--cases 2 --without tidy", "the rule set is \"repaired without tidy\""),
        ("--cases 2 --language examples/languages/pairs.rules", "the language is [\"type Pair 2\""),
        ("--exhaustive 1 --types Int", "the kind of run is \"exhaustive\""),
    ] {
        let message = format!("1.json is from another run than 0.json: {difference}");
        assert_refused(&[&first, &shard(call, "2/2")], &message);
    }
    assert_refused(&[&first, &shard("--cases 2", "2/3")], "the number of parts is 3, not 2");
}

#[test]
fn a_language_is_known_by_its_rules_and_not_by_its_path() {
    let folder = tempfile::tempdir().unwrap();
    let with = |file: &str, rule: &str, part| {
        let path = folder.path().join(file);
        fs::write(&path, rule).unwrap();
        let call = ["verify", "--cases", "2", "--json", "--shard", part, "--language"];
        pantograph(&[&call[..], &[path.to_str().unwrap()]].concat(), "").stdout
    };
    let first = with("a.rules", "rule pick: |- A ; |- B ==> A", "1/2");
    let same = with("b.rules", "-- A copy.\nrule pick: |- A ; |- B ==> A", "2/2");
    assert_eq!(merge(&[&first, &same], &[]).status, 0);
    assert_refused(&[&first, &with("a.rules", "rule pick: |- A ; |- B ==> B", "2/2")], "language");
}

#[test]
fn a_file_that_is_no_whole_report_is_refused() {
    let report = shard("--cases 2", "1/1");
    let changed = |pointer: &str, value: Value| {
        let mut report: Value = serde_json::from_str(&report).unwrap();
        *report.pointer_mut(pointer).unwrap() = value;
        report.to_string()
    };
    for (text, message) in [
        ("\n", "is empty"),
        (&report[..100], "is cut short"),
        (&verify("--cases 2").stdout, "is not JSON"),
        ("[1]", "is not a report of `verify`"),
        (&shard("--cases many", "1/1"), "holds an error instead of a report"),
        (&changed("/run", Value::Null), "is from an older version"),
        (&changed("/run/version", json!("0.0.1")), "is from version 0.0.1"),
        (&changed("/coverage", json!({})), "has other properties or rules"),
        (&changed("/properties/0/name", json!("speed")), "has other properties or rules"),
        (&changed("/counts/cases", json!(-1)), "is damaged: counts.cases: invalid value"),
        (&changed("/shard/0", json!(2)), "is damaged: there is no part 2 of 1"),
        (&changed("/properties/0/failed", json!(1)), "is damaged: the counts of `progress`"),
        (&shard("--rules paper --fail-fast --no-shrink", "1/2"), "stopped at its first failure"),
    ] {
        assert_refused(&[text], &format!("0.json {message}"));
    }
    let errors: Value = serde_json::from_str(&merge(&["", "{"], &["--json"]).stdout).unwrap();
    assert_eq!(errors["errors"].as_array().unwrap().len(), 2);
}

#[test]
fn the_options_of_a_run_are_not_for_merging() {
    let report = [shard("--cases 2", "1/1")];
    for option in [["--seed", "1"], ["--rules", "paper"], ["--shard", "1/1"], ["--language", "x"]] {
        assert!(merge(&report, &option).stderr.contains("cannot be used with"), "{option:?}");
    }
}

/// Stands for `pantograph`: it logs each call, and kills the first run of shard 3.
#[cfg(unix)]
const UNLUCKY: &str = r#"#!/bin/sh
echo "$*" >> calls
case "$*" in *"--shard 3/"*)
  if mkdir killed 2> /dev/null; then "$REAL" "$@" & kill -KILL $!; wait $!; exit; fi
esac
exec "$REAL" "$@"
"#;

#[cfg(unix)]
#[test]
#[ignore = "needs GNU parallel"]
fn the_recipe_for_gnu_parallel_runs_a_killed_shard_again() {
    use std::os::unix::fs::PermissionsExt;

    let manual = fs::read_to_string(pantograph_tests::root().join("docs/verifying.md")).unwrap();
    let mut blocks = manual.split("```").filter_map(|block| block.strip_prefix("sh\n"));
    let recipe = blocks.find(|block| block.contains("parallel --joblog")).unwrap();
    // These rules fail, which must not make the scheduler run a finished shard again.
    let call = "--cases 80 --rules paper --no-shrink";
    assert!(recipe.contains("--cases 1000000"));
    let recipe = recipe.replace("--cases 1000000", call);

    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path();
    fs::write(folder.join("pantograph"), UNLUCKY).unwrap();
    fs::set_permissions(folder.join("pantograph"), fs::Permissions::from_mode(0o755)).unwrap();
    let follow_recipe = || {
        let mut shell = std::process::Command::new("/bin/sh");
        shell.args(["-c", &recipe]).current_dir(folder).env("HOME", folder);
        shell.env("PATH", format!("{}:{}", folder.display(), std::env::var("PATH").unwrap()));
        let output = shell.env("REAL", pantograph_tests::binary()).output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        let calls = fs::read_to_string(folder.join("calls")).unwrap().matches("--shard").count();
        (output.status.code().unwrap(), text(output.stdout), text(output.stderr), calls)
    };

    let (status, _, stderr, calls) = follow_recipe();
    assert_eq!((status, calls), (2, 8), "{stderr}");
    assert!(stderr.contains("shard-3.json is empty"), "{stderr}");
    let ((status, stdout, _, calls), whole) = (follow_recipe(), verify(call));
    assert_eq!((status, stdout, calls), (whole.status, whole.stdout, 9));
}
