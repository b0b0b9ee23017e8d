//! Unknown types, and programs built from `?` by edits alone.

use pantograph_tests::{pantograph, root};

use crate::{edited, gives, refuses};

#[test]
fn an_annotation_may_be_left_out() {
    gives("?", "insert . fun x => @", "fun x : ?0 => (? : ?1)");
    gives("1", "insert . fun x => x + @", "fun x : Int => x + 1");
}

#[test]
fn an_unknown_is_solved_everywhere_that_it_occurs() {
    let program = "let f : ?0 -> List ?0 = fun x => cons x nil in f ?";
    gives(program, "fill .1.1 true", "let f = fun x : Bool => cons x nil in f true");
    gives(
        "fun x => fun y => x == y",
        "insert .0.0.0 @ + 1",
        "fun x : Int => fun y : Int => x + 1 == y",
    );
    gives("let x : ?0 = ? in 1", "copy .1; paste x.0", "let x : Int = 1 in 1");
}

#[test]
fn the_occurs_check_keeps_types_finite() {
    gives(
        "fun x : ?0 => x == ?",
        "fill .0.1 cons x nil",
        "fun x : ?0 => x == { cons x nil : List ?0 / ?0 }",
    );
    let error = refuses("fun x : ?0 => x", "insert .0 @ x", "is expected here");
    assert!(error.help.unwrap().contains("contain itself"));
}

#[test]
fn a_command_that_fails_solves_nothing() {
    refuses("fun x => ?", "fill .0 x + true", "is expected here");
}

#[test]
fn a_type_that_doubles_at_each_command_is_refused() {
    let binders: String = (0..40).map(|i| format!("let x{i} = ? in ")).collect();
    let fill = |i: usize| format!("fill x{i}.0 fun y => if true then y else x{}", i - 1);
    let script: Vec<String> = (21..40).rev().map(fill).collect();
    let mut engine = pantograph_engine::open(&format!("{binders}0")).unwrap();
    assert!(engine.run(&script.join("\n")).unwrap_err().message.contains("past the limit"));
    engine.run("undo").unwrap();
}

#[test]
fn the_tasks_of_the_user_study_are_built_from_a_hole() {
    let tasks = [
        ("reverse", "cons 3 (cons 2 (cons 1 nil))"),
        ("filter", "cons 2 (cons 4 nil)"),
        ("sum", "6"),
    ];
    for (task, value) in tasks {
        let script =
            std::fs::read_to_string(root().join(format!("examples/study/{task}.script"))).unwrap();
        let [engine, _] = edited("?", &script);
        assert_eq!(
            pantograph(&["check", "-"], engine.text()).stdout.lines().count(),
            1,
            "{}",
            engine.text()
        );
        assert_eq!(pantograph(&["run", "-"], engine.text()).stdout.trim(), value);
    }
}
