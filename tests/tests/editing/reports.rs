//! What an edit says that it changed.

use crate::edited;

#[track_caller]
fn reports(program: &str, script: &str, expected: &[&str]) {
    for editor in edited(program, script) {
        let line = |change: pantograph_spec::Change| {
            let before = change.before.map_or(String::new(), |note| format!(", was {note}"));
            format!(
                "{} {} {}{before}",
                editor.place_of(change.node).unwrap(),
                change.after.kind(),
                change.after
            )
        };
        assert_eq!(editor.changes().into_iter().map(line).collect::<Vec<_>>(), expected);
    }
}

#[test]
fn a_type_that_changes_far_away_is_reported() {
    reports(
        "let f = fun x : Int => x + 1 in f 2",
        "insert .1.1 @ < 3",
        &[
            ". annotation f : Bool -> Int, was f : Int -> Int",
            ".0 annotation x : Bool, was x : Int",
            ".0.0.0 error Bool / Int",
        ],
    );
}

#[test]
fn holes_and_each_kind_of_mark_are_reported() {
    let program = "let f = fun x : Int => x in f 2";
    reports(
        program,
        "delete x x.0",
        &[". annotation f : Int, was f : Int -> Int", ".0 free x : Int", ".1 commented Int"],
    );
    reports(
        program,
        "delete x x.0; undo",
        &[". annotation f : Int -> Int, was f : Int", ".0 annotation x : Int"],
    );
    reports(
        "fun x => x == ? && ? == x",
        "fill .0.0.1 1",
        &[". annotation x : Int, was x : ?0", ".0.1.0 hole Int, was ?0"],
    );
    reports(program, "erase .1.1; copy .", &[]);
}

#[test]
fn a_deep_change_is_placed_by_a_binder() {
    let chain: String = (0..1000).map(|i| format!("let a{i} = {i} in ")).collect();
    reports(&format!("{chain}0"), "erase a900.0", &["a900.0 hole Int"]);
}
