//! Every command, on languages that no Rust was written for.

use pantograph_checker::generate::Generator;
use pantograph_spec::{Editor, Order};
use pantograph_tests::pantograph;
use serde_json::Value;

use crate::{LANGUAGES, read, repaired};

fn json(arguments: &[&str], input: &str) -> Value {
    let output = pantograph(&[arguments, &["--json"]].concat(), input);
    assert_eq!(output.status, 0, "{arguments:?}: {output:?}");
    serde_json::from_str(&output.stdout).unwrap()
}

#[test]
fn edits_pass_through_new_forms_on_both_interpreters() {
    let [pairs, sums, shapes, nonlinear, _, outside] = LANGUAGES;
    let cases = [
        (
            pairs,
            "let p : Pair Int Bool = pair[1, true] in fst[p]",
            "annotate p Pair +[Bool -> [Int]] Bool",
            "let p : Pair (Bool -> Int) Bool = pair[fun _ : Bool => 1, true] in \
             fst[{ p : Pair (Bool -> Int) Bool / Pair Int Bool }]",
        ),
        (
            sums,
            "let s : Sum Int Bool = inl[1] in case[s, n => n + 1, b => 0]",
            "insert .0.0 fun y : Bool => @",
            "let s : Sum (Bool -> Int) Bool = inl[fun y : Bool => 1] in \
             case[{ s : Sum (Bool -> Int) Bool / Sum Int Bool }, n => n + 1, b => 0]",
        ),
        (
            sums,
            "case[(inl[1] : Sum Int Bool), n => n + 1, b => 0]",
            "insert .0.0 fun y : Bool => @",
            "case[(inl[fun y : Bool => 1] : Sum (Bool -> Int) Bool), n => n ? + 1, b => 0]",
        ),
        (
            shapes,
            "lambda2[x : Int y : Unit => x] 1 unit",
            "insert .0.1 fun b : Bool => @",
            "lambda2[x : Bool -> Int y : Unit => x ?] (fun b : Bool => 1) unit",
        ),
        (
            nonlinear,
            "fold[(nil : List Int), 0, x acc => x + acc]",
            "insert .1 fun b : Bool => @",
            "fold[(nil : List Int), fun b : Bool => 0, x acc => fun _ : Bool => x + acc ?]",
        ),
        // `f` cannot take the change, so it comes back and undoes the edit.
        (
            outside,
            "table[f : Int -> Int => f 1]",
            "insert .0.1 fun b : Bool => @",
            "table[f : Int -> Int => f 1]",
        ),
    ];
    for (path, program, command, expected) in cases {
        let expected = pantograph(&["fmt", "-", "--language", path], expected);
        assert_eq!(expected.status, 0, "{expected:?}");
        let edit = ["-", "-e", command, "--language", path];
        for flags in [&["edit", "--check"][..], &["edit", "--check", "--reference"]] {
            assert_eq!(pantograph(&[flags, &edit].concat(), program), expected, "{program}");
        }
        let graph = json(&[&["explore"][..], &edit].concat(), program);
        assert_eq!(graph["complete"], true);
        assert_eq!(graph["normal_forms"].as_array().unwrap().len(), 1, "{program}");
    }
}

#[test]
fn programs_print_and_read_back_and_the_interpreters_agree() {
    for path in LANGUAGES {
        let calculus = repaired(&read(path));
        let language = calculus.language();
        for number in 0..150 {
            let case = Generator::new(language, 5, number).case(&calculus, 20, 3);
            let text = language.printer().print(&case.program).text;
            let program = || language.read_program(&text).unwrap_or_else(|e| panic!("{text}: {e}"));
            assert!(program().term.same_as(&case.program), "{text}");
            let mut reference = Editor::reference(calculus.clone(), Order::First, program());
            let mut engine = pantograph_engine::load(language.clone(), program());
            for command in &case.script {
                assert_eq!(reference.apply(command).is_ok(), engine.apply(command).is_ok());
                assert!(
                    reference.program().same_as(&engine.program()),
                    "{path}: {text}\n{command}"
                );
            }
        }
    }
}

#[test]
fn the_theorems_hold_of_the_shipped_languages() {
    for path in &LANGUAGES[..2] {
        let report = json(&["verify", "--cases", "100", "--seed", "1", "--language", path], "");
        assert!(report["properties"].as_array().unwrap().iter().all(|p| p["holds"] == true));
    }
}
