//! The properties of the commands, on the cases that they were written for. That each can fail is
//! tested beside the oracle, in `checker/src/promises/tests.rs`.

use pantograph_checker::verify::{Options, Property, Report};
use pantograph_spec::{Language, RuleSet};

use crate::support::{assert_passes, calculus, commands, run};

#[track_caller]
fn passes(program: &str, script: &str) -> Report {
    let (repaired, program) = (calculus(RuleSet::REPAIRED), Language::core().read_program(program));
    let options = Options::replay(program.unwrap(), commands(&script.replace("; ", "\n")));
    let report = run(&repaired, &options);
    assert_passes(&repaired, &report);
    assert_eq!(report.counts.refusals, 0);
    report
}

#[test]
fn rearranging_keeps_the_value() {
    let (shadows, subtract) =
        ("let x = 1 in let x = 2 in x#1 * 10 + x", "fun a : Int => fun b : Int => a - b");
    let reorder = "move a a.0 b.0";
    for (program, script) in [
        (&*format!("let g = ({subtract}) 5 in g 3"), reorder),
        (&format!("let f = if true then {subtract} else fun c => fun d => c in f 8 2"), reorder),
        (&format!("(fun k => k 9 4) ({subtract})"), reorder),
        (subtract, reorder),
        ("let f = fun a => let k = 1 in fun b => a - b + k in f 5 2", reorder),
        (shadows, "cut .1.1; paste .1.1"),
        (shadows, "cut .1.1 .1.1.1; paste .1.1"),
        ("(fun x : Int => { ? : Bool / Int }) ?", "cut .0 .0.0; paste .0"),
        ("let x = 1 in let y = 2 in x - y", "rename y x"),
    ] {
        assert_eq!(passes(program, script).verdict(Property::Meaning).checked, 1, "{program}");
    }
}

#[test]
fn variables_and_arguments_stay_with_their_binders() {
    passes("let y = 4 in y + 1", "cut .1; rename y z; paste .1");
    passes("let f = fun a : Int => fun b : Int => a in f ? 5", "delete b b.0");
    passes("let f : Int -> Int = ? in f ~1 2", "erase .1.1; undo; cut .1.1; paste .1.1");
    passes("let f = fun a : Int => 0 in f 5", "delete a a.0; insert f.0 fun a : Int => @");
    let hides = "fun x : Bool => fun x : Int => x#1";
    passes(&format!("if ? then {hides} else {hides}"), "move .1 .1.0.0 .");
}

#[test]
fn a_command_warns_where_it_cannot_keep_a_promise() {
    for (program, script, warning) in [
        (
            "let g = fun a : Int => fun b : Int => a in let f = g in f 1 2",
            "annotate f -[Int -> [Int -> +[Int -> [Int]]]]",
            "the diff shifts parameters but keeps `Int -> Int -> Int`",
        ),
        (
            "let x : Int -> Int = fun x : Int => let z = ($x : Int -> Int) in ? in 1",
            "move z z.1 .0",
            "`z` is now computed before an argument",
        ),
        (
            "(let h = head ($l : List Int) in fun l : List Int => 1) nil",
            "move h h.1 l.0",
            "`$l` was free, and now has a binder",
        ),
        (
            "(fun a : Int => let h = head ($l : List Int) in let l = (nil : List Int) in 1) 0",
            "move l l.1 a",
            "`$l` was free, and now has a binder",
        ),
    ] {
        passes(program, script);
        let mut editor = pantograph_engine::open(program).unwrap();
        editor.run(script).unwrap();
        assert!(editor.warnings()[0].message.starts_with(warning), "{:?}", editor.warnings());
    }
}

#[test]
fn a_free_variable_that_is_pasted_over_itself_may_find_a_binder() {
    passes("let f = let x : Int = ($x : Int) in ? in 7", "copy x.0; paste x.0");
}

#[test]
fn comments_stay_where_they_were_written() {
    let file = "-- Copyright\n\n-- the width\nlet w : Int = 3 in w + 1\n\n-- end of file\n";
    for script in ["delete . .1", "insert . let h = 2 in @", "erase .", "cut . .1; paste .1"] {
        assert_eq!(passes(file, script).verdict(Property::Comments).checked, 1);
    }
    passes("let a = 1 in -- one\nlet b = 2 in -- two\na + b", "delete b b.1");
    passes("let f = fun w => fun h => w - h in\nf\n 5 -- width\n 2 -- height", "move w w.0 h.0");
    passes("let f : Int = (\n-- a\n(/* b */ f) ~(? : Int)) ~1 in 0", "delete . .0");
}

#[test]
fn a_written_application_is_told_from_one_that_the_rules_add() {
    passes("(? : Int -> Int) ?", "insert .0 /* new */ (fun x : Int => fun y : Bool => @) ?");
    passes("(? : Int -> Int) ?", "insert .0 /* new */ (fun x : Bool => @) ~(? : Int)");
    passes("/* old */ (? : Int)", "fill . /* new */ ($x : Int -> Bool -> Int) ?");
    let idle = "{ ? : Int -> Int -> Int / Int -> Int -> Int }";
    passes(&format!("{idle} ? -- a\n ?"), "move .0 .0.0 .0.0.0");
}

#[test]
fn the_work_of_a_command_may_grow_with_the_declarations() {
    passes("data D A = c | d Int in c", "add-field c 0 A");
}

#[test]
fn the_value_to_keep_is_that_of_the_tidied_program() {
    passes("let z : Int = { z : Int / Int } in fun x : Int => 2", "rename z f");
}

#[test]
fn a_move_is_refused_if_its_cut_removes_its_destination() {
    let program = "let z : (Int -> Int) -> Int = fun f => z (fun a => z (fun b => ?)) in 0";
    let program = Language::core().read_program(program).unwrap();
    let repaired = calculus(RuleSet::REPAIRED);
    let report = run(&repaired, &Options::replay(program, commands("move b b.0 a\nerase .1")));
    assert_passes(&repaired, &report);
    assert_eq!(report.counts.refusals, 1);
}

#[test]
fn a_term_that_is_pasted_over_itself_has_its_comments_once() {
    for text in ["1 + /* a */ 2 /* b */", "1 + /* a */ 2 * 3 /* b */"] {
        let script = "copy .1\npaste .1\npaste .1";
        passes(text, script);
        let mut engine = pantograph_engine::open(text).unwrap();
        engine.run(script).unwrap();
        assert_eq!(engine.text(), text);
        engine.run("replace .1 /* a */ 4 /* c */").unwrap();
        assert_eq!(engine.text(), "1 + /* a */ 4 /* c */ /* b */");
    }
}

#[test]
fn a_place_may_be_a_name_or_a_position() {
    passes("match nil with | nil => 0 | cons h t => h", "rename t rest; rename 1:41 x; erase x.1");
}

#[test]
fn many_sessions_have_a_value_to_keep() {
    let mut options = Options::random(2_200, 16);
    options.shard = (1, 11.try_into().unwrap());
    let report = run(&calculus(RuleSet::REPAIRED), &options);
    assert!(report.verdict(Property::Meaning).checked * 5 > report.counts.cases);
}
