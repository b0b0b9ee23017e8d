//! No edit silently changes what a program means.

use pantograph_spec::Language;
use pantograph_tests::{assert_same, json_lines, pantograph, program};

use crate::{edited, gives, refuses, warnings};

fn value(text: &str) -> String {
    let output = pantograph(&["run", "-"], text);
    assert_eq!(output.status, 0, "{text}: {}", output.stderr);
    output.stdout.trim().into()
}

#[derive(serde::Deserialize)]
struct Sample {
    fault: String,
    program: String,
    script: Vec<String>,
    expect: Option<String>,
    value: Option<String>,
}

#[test]
fn each_reported_fault_is_mended_without_a_warning() {
    let samples: Vec<Sample> = json_lines("tests/data/meaning.jsonl");
    assert_eq!(samples.len(), 11);
    for sample in samples {
        let [engine, _] = edited(&sample.program, &sample.script.join(";"));
        match sample.expect {
            Some(expected) => assert_same(&engine.program(), &expected),
            None => assert_eq!(Some(value(&engine.text())), sample.value, "{}", sample.fault),
        }
        assert_eq!(warnings(&engine), [""; 0], "{}", sample.fault);
    }
}

#[test]
fn every_move_of_a_parameter_keeps_the_value_wherever_the_function_stands() {
    let function = "(fun a : Int => let k = 7 in fun b : Bool => fun c : Int => \
                    if b then a * 10 - c else k)";
    let places = [
        "F 1 true 2",
        "F ~0 1 ~0 true 2",
        "let g = F 1 true in g 2",
        "let g = F ~0 in let h = g 1 in h true 2 + g 3 true 4",
        "let g = fun p : Int => F in let h = g 0 in h 1 true 2 + g 0 3 true 4",
        "let g = match cons 1 nil with | nil => ? | cons h t => F in g 1 true 2",
        "(fun use => use 1 true 2) F",
        "head (cons F nil) 1 true 2",
        "let g = F in let x1 = 5 in (if true then g else g) x1 true 2",
    ];
    let moves = ["a a.0 b", "a a.0 b.0", "a a.0 c.0", "a b c.0", "b b.0 a", "c c.0 a", "b c.0 a"];
    for text in places.map(|place| place.replace('F', function)) {
        for how in moves {
            let [engine, _] = edited(&text, &format!("move {how}"));
            assert!(!engine.program().same_as(&program(&text)));
            assert_eq!(value(&engine.text()), value(&text), "move {how}: {}", engine.text());
            assert!(warnings(&engine).is_empty());
        }
    }
}

#[test]
fn a_definition_that_moves_with_a_parameter_does_not_capture_its_own_variable() {
    gives(
        "fun x : Int => fun y : Int => let x = x#1 in x#1",
        "move y y.0.1 .",
        "fun y : Int => let x = ($x : Int) in fun x : Int => x",
    );
}

#[test]
fn reordering_resolves_a_mark_that_waits_for_it() {
    gives(
        "let f = fun a : Int => fun b : Bool => a in { f : Int -> Bool -> Int / Bool -> Int -> Int } true",
        "move a a.0 b.0",
        "let f = fun b : Bool => fun a : Int => a in f true",
    );
}

#[test]
fn a_move_that_cannot_keep_the_value_names_the_use() {
    let warns = |text: &str, script: &str| warnings(&edited(text, script)[0]);
    assert_eq!(
        warns("let f = fun a => let k = a + 1 in fun b => k - b in f 5 2", "move a a.0 b.0"),
        [
            ".0.0.0 a use of `a` now comes before its binder",
            ".0 `k` is now computed before an argument that it used to wait for"
        ]
    );
    assert_eq!(
        warns("let b = 9 in (fun b : Int => let k = b + 1 in k - b) 3", "move k k.1 .1.0"),
        [
            ".1.0 a use of `b` now comes before its binder",
            ".1.0 `k` is now computed before an argument that it used to wait for"
        ]
    );
    assert!(warns("let a = 1 in let k = 2 * 3 in a + k", "move k k.1 a").is_empty());
    let branches = "let f = fun a : Int => if true then fun b => a - b else ? in f 5 2";
    let lost = "`a` has moved without its arguments, so";
    assert_eq!(
        warns(branches, "move a a.0 b.0"),
        [format!(".1.0.0.0 {lost} this use may not mean what it did")]
    );
    assert_eq!(
        warns("(fun a : Int => 1) 5 + 2", "move a a.0 .1"),
        [format!(".1.0.0 {lost} the program may not mean what it did")]
    );
    assert!(warns(branches, "move a a.0 b.0; undo").is_empty());
}

#[test]
fn a_warning_goes_to_standard_error_and_into_the_json() {
    let text = "let f = fun a : Int => let k = 1 / 0 in 2 in 0";
    let output = pantograph(&["edit", "-", "-e", "move a a.0 k.1", "--json"], text);
    assert_eq!(output.status, 0);
    assert!(output.stderr.starts_with("warning: `k` is now"), "{}", output.stderr);
    assert!(
        ["<stdin>:1:24", "at `.0`"].iter().all(|it| output.stderr.contains(it)),
        "{}",
        output.stderr
    );
    let report: serde_json::Value = serde_json::from_str(&output.stdout).unwrap();
    let warning = &report["edits"][0]["warnings"][0];
    assert_eq!((&warning["place"], &warning["position"]), (&".0".into(), &"1:24".into()));
}

#[test]
fn cut_and_paste_in_place_changes_nothing_for_any_term_or_context() {
    let text = "let apply = fun g : Int -> Int => fun x : Int => let x = x#1 in g ~x#1 x in \
                if apply (fun y : Int => ($x : Int)) ? ~1 < 3 then { nil : List Int / Int } else 0";
    let start = program(text);
    let mut paths = vec![vec![]];
    for next in 0..start.size() {
        let path: Vec<usize> = paths[next].clone();
        paths.extend(
            (0..start.at(&path).unwrap().children.len()).map(|i| [&path[..], &[i]].concat()),
        );
    }
    let place = |path: &[usize]| pantograph_spec::Place::Path(path.to_vec());
    for (outer, inner) in paths.iter().flat_map(|a| paths.iter().map(move |b| (a, b))) {
        if !inner.starts_with(outer) {
            continue;
        }
        let extent = if inner == outer { String::new() } else { place(inner).to_string() };
        for mut editor in crate::editors(text) {
            let left = editor.find(&place(inner)).unwrap();
            editor.run(&format!("cut {} {extent}", place(outer))).unwrap();
            let after_cut = editor.text();
            let at = editor.place_of(left).unwrap_or(place(outer));
            editor.run(&format!("paste {at}")).unwrap();
            assert_same(&editor.program(), text);
            editor.run("undo").unwrap();
            assert_eq!(editor.text(), after_cut);
        }
    }
}

#[test]
fn a_paste_is_in_place_by_the_spelling_of_the_cut_too() {
    for (text, script) in [
        ("let f = fun a : Int => a in f 1", "cut a a.0; paste a"),
        ("fun x : Int => if x < 3 then 1 else 2", "cut .0.0 .0.0.0; paste .0.0"),
        ("let f = fun a : Int => a in f 3 ~1", "cut .1.1; paste .1.1"),
    ] {
        gives(text, script, text);
    }
}

#[test]
fn the_hole_of_a_cut_commented_argument_goes_with_the_next_change() {
    let f = "let f = fun a : Int => a in";
    gives(&format!("{f} f ? ~1"), "cut .1.1", &format!("{f} f ? ~(? : Int)"));
    gives(&format!("{f} f ? ~1"), "cut .1.1; paste .1.0.1", &format!("{f} f 1"));
    gives(&format!("{f} f ? ~1"), "cut .1.1; rename a b; undo; rename a a", &format!("{f} f ?"));
}

#[test]
fn a_pasted_variable_keeps_its_binder_while_that_is_in_scope() {
    let text = "let x = 1 in x + (let x = 2 in ?)";
    let kept = "let x = 1 in x + (let x = 2 in x#1)";
    gives(text, "copy .1.0; paste .1.1.1", kept);
    gives(text, "copy .1.0; delete . .1; undo; paste .1.1.1", kept);
    gives(text, "copy .1.0; rename . y; paste .1.1.1", "let y = 1 in y + (let x = 2 in y)");
    gives(
        "let x = 1 in let y = 0 in let x = 2 in x#1 + ?",
        "copy .1.1.1.0; move . .1 .1.1; paste .1.1.1.1",
        "let y = 0 in let x = 1 in let x = 2 in x#1 + x#1",
    );
    gives(
        "fun x : Int => x + ?",
        "cut .0.0; retype x Bool; paste .0.1",
        "fun x : Bool => ? + { x : Bool / Int }",
    );
}

#[test]
fn a_new_binder_is_never_taken_for_one_that_is_gone() {
    let (text, script) = ("let x = 1 in x", "cut .1; delete . .1");
    gives(text, &format!("{script}; insert . let y = 2 in @; paste .1"), "let y = 2 in ($x : Int)");
    gives(text, "cut .1; rename x _; paste .1", "let _ = 1 in ($x : Int)");
    gives(
        "let f = fun x : Int => x in 0",
        "cut x.0; retype f Int; retype f Int -> Int; rename f.0 y; paste y.0",
        "let f = fun y : Int => ($x : Int) in 0",
    );
}

#[test]
fn a_context_takes_back_the_variables_of_a_binder_that_it_hides() {
    let text = "let x = 1 in let x = 2 in x + (let y = 0 in x#1 * 10 + x)";
    let moved = "($x : Int) + (let y = 0 in let x = 1 in let x = 2 in x#1 * 10 + x)";
    gives(text, "move . .1.1 y.1", moved);
    gives(text, "cut . .1.1; paste y.1", moved);
    gives(
        "let x = 1 in let x = 2 in x#1 + (let y = 0 in x#1)",
        "move . .1.1 y.1",
        "($x : Int) + (let y = 0 in let x = 1 in let x = 2 in x#1)",
    );
}

#[test]
fn typed_and_pasted_text_solves_unknowns() {
    let (text, solved) = ("let id = fun x => x in 0", "let id = fun x : Int => x in id 5");
    gives(text, "replace .1 id 5", solved);
    for pasted in ["id 5", "($id : Int -> Int) 5"] {
        for mut editor in edited(text, "") {
            editor.set_clipboard(&".1".parse().unwrap(), pasted).unwrap();
            editor.run("paste .1").unwrap();
            assert_same(&editor.program(), solved);
        }
    }
    for mut editor in edited(text, "") {
        editor.set_clipboard(&".1".parse().unwrap(), "id @").unwrap();
        editor.run("paste .1").unwrap();
        assert_eq!(
            Language::core().show(&editor.program()),
            "let id : Int -> Int = fun x : Int => x in id 0"
        );
    }
}

#[test]
fn replace_marks_a_type_error_and_refuses_an_unbound_name() {
    gives("1 + 2", "replace .1 not", "1 + { not : Bool -> Bool / Int }");
    gives("1 + 2", "replace .1 3 * true", "1 + 3 * { true : Bool / Int }");
    refuses("1 + 2", "replace .1 y", "not bound");
}
