//! A report says what is known, and no more. A run that reaches a limit needs altered rules, so
//! its test is in `app/src/commands/verify/`.

use pantograph_tests::{pantograph, root};
use serde_json::Value;

/// The words of a property's row, between its name and its counts.
fn row<'a>(stdout: &'a str, name: &str) -> &'a str {
    let line = stdout.lines().find_map(|line| line.strip_prefix(&format!("{name} "))).unwrap();
    line.split(|c: char| c.is_ascii_digit()).next().unwrap().trim()
}

#[test]
fn the_rows_under_paper_agree_with_the_readme() {
    let output = pantograph(&["verify", "--rules", "paper", "--cases", "300", "--no-shrink"], "");
    let readme = std::fs::read_to_string(root().join("README.md")).unwrap();
    let as_printed = |claim: &str| {
        let cells =
            readme.lines().find_map(|line| line.strip_prefix(&format!("| {claim}"))).unwrap();
        cells.split('|').nth(1).unwrap()
    };
    for (claim, name) in [
        ("Confluence", "confluence"),
        ("Associativity", "associativity"),
        ("Type preservation", "preservation"),
        ("Progress", "progress"),
    ] {
        assert!(as_printed(claim).contains("false"), "{claim}");
        assert_eq!(row(&output.stdout, name), "FAILS");
    }
    assert!(as_printed("Termination").contains("no loop found"));
    assert_eq!(row(&output.stdout, "halting"), "no failure found");
    assert_eq!(row(&output.stdout, "termination"), "its measure FAILS");
    assert!(
        !output.stdout.contains("termination fails")
            && output.stderr.contains("termination measure")
    );
}

#[test]
fn a_pass_claims_only_that_no_failure_was_found() {
    let output = pantograph(&["verify", "--cases", "12"], "");
    assert_eq!((output.status, row(&output.stdout, "confluence")), (0, "no failure found"));
    assert_eq!(row(&output.stdout, "meaning"), "no failure found");
}

#[test]
fn a_graph_that_is_cut_off_is_undecided_unless_it_shows_a_failure() {
    let explore = |options: &[&str]| {
        let call = ["explore", "-", "-e", "annotate .0 +[Bool -> [Int]]"];
        pantograph(&[&call, options].concat(), "let f : Int -> Int = fun x : Int => f x in 0")
    };
    let verdict = |options: &[&str]| {
        let output = explore(&[options, &["--json"]].concat());
        serde_json::from_str::<Value>(&output.stdout).unwrap()["verdict"].clone()
    };
    assert_eq!(verdict(&[]), "holds");
    assert_eq!(verdict(&["--max-states", "5"]), "undecided");
    assert_eq!(verdict(&["--max-states", "5", "--rules", "paper"]), "fails");
    let cut = explore(&["--max-states", "5", "--check"]);
    assert!(
        cut.stdout.contains("\nundecided: ") && cut.stderr.starts_with("undecided: "),
        "{cut:?}"
    );
}
