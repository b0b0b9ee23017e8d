//! `pantograph explore`.

use pantograph_tests::{Case, assert_same, json_lines, pantograph, program};

use crate::{RACE, json, run_explore};

#[test]
fn the_printed_rules_give_two_normal_forms_and_the_repaired_one() {
    let kept = "let f : (Bool -> Int) -> Int = fun x : Bool -> Int => f x in 0";
    let wrapped = kept.replace("f x", "f (fun _ : Bool => x ?)");
    let paper = json(run_explore(RACE, &["--json", "--rules", "paper"]));
    assert_eq!(
        (&paper["complete"], &paper["normal_forms"]),
        (&true.into(), &[kept, &wrapped].into())
    );
    let parts = &paper["propagations"][0]["results"][1]["parts"];
    assert_ne!(parts["to_first"], parts["to_this"]);

    let repaired = json(run_explore(RACE, &["--json"]));
    assert_eq!((&repaired["complete"], &repaired["normal_forms"]), (&true.into(), &[kept].into()));
}

#[test]
fn check_fails_on_two_normal_forms_and_on_a_graph_that_is_cut_off() {
    let status = |options: &[&str]| run_explore(RACE, options).status;
    assert_eq!(status(&["--check"]), 0);
    assert_eq!(status(&["--check", "--without", "wait"]), 1);
    assert_eq!(status(&["--check", "--max-states", "5"]), 1);
    let cut = json(run_explore(RACE, &["--json", "--max-states", "5"]));
    assert!(cut["complete"] == false && cut["normal_forms"].as_array().unwrap().len() == 1);
}

#[test]
fn the_normal_form_is_the_result_of_each_conformance_script() {
    let cases: Vec<Case> = json_lines("tests/data/generated.jsonl");
    for case in cases.iter().step_by(20) {
        let mut arguments = vec!["explore", "-", "--json", "--max-states", "100"];
        arguments.extend(case.script.iter().flat_map(|command| ["-e", command]));
        let report = json(pantograph(&arguments, &case.program));
        let [form] = &report["normal_forms"].as_array().unwrap()[..] else { panic!("{case:?}") };
        assert_same(&program(form.as_str().unwrap()), &case.result);
    }
}

#[test]
fn a_move_has_two_graphs_and_a_rename_one_state() {
    let edit = ("let x : Int = 1 + 2 in 3", "move .0 .0.0 .1");
    let moved = json(run_explore(edit, &["--json"]));
    assert_eq!(moved["propagations"].as_array().unwrap().len(), 2);
    assert_eq!(moved["normal_forms"][0], "let x : Int = 1 in 3 + 2");
    let renamed = json(run_explore((edit.0, "rename x y"), &["--json"]));
    assert!(renamed["states"] == 1 && renamed["normal_forms"][0] == "let y : Int = 1 + 2 in 3");
}

#[test]
fn bad_calls_and_bad_edits_are_told_apart() {
    assert_eq!(pantograph(&["explore", "-"], "1").status, 2);
    assert_eq!(run_explore(RACE, &["--dot", "--svg"]).status, 2);
    assert_eq!(run_explore(RACE, &["--max-states", "0"]).status, 2);
    let refused = run_explore(("1", "annotate . Int"), &[]);
    assert_eq!((refused.status, &*refused.stdout), (1, ""));
    assert!(refused.stderr.contains("<-e 1>:1:1"), "{}", refused.stderr);
}
