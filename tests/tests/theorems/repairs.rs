//! The example of each repair, with it and without it.

use pantograph_checker::extract::markdown;
use pantograph_checker::verify::{Options, Property};
use pantograph_spec::{Calculus, Editor, Language, Order, Repair, RuleSet};

use crate::support::{calculus, counterexample, results, run, start};

#[track_caller]
fn check(repair: Repair, [program, edit]: [&str; 2], without: &[&str], with: &str) {
    let outcomes = |rules| results(rules, start(rules, program, edit));
    let weakened = RuleSet::REPAIRED.without(repair);
    assert_eq!(outcomes(RuleSet::REPAIRED), [with]);
    assert_eq!(outcomes(weakened), without);

    let report = run(&calculus(weakened), &Options::random(0, 1));
    assert!(report.verdict(Property::Examples).failed > 0, "`verify` does not miss the repair");
}

#[test]
fn wait() {
    let intended = "let f : (Bool -> Int) -> Int = fun x : Bool -> Int => f x in 0";
    check(
        Repair::Wait,
        ["let f : Int -> Int = fun x : Int => f x in 0", "annotate .0 +[Bool -> [Int]]"],
        &[
            "let f : (Bool -> Int) -> Int = fun x : Bool -> Int => f (fun _ : Bool => x ?) in 0",
            intended,
        ],
        intended,
    );
}

#[test]
fn roles() {
    let program = "let f : Int -> Int = ? in let y : Bool = { f 1 : Int / Bool } in 0";
    let intended = "let f : Int -> Int = ? in let y : Int = f 1 in 0";
    check(Repair::Roles, [program, "delete .1.0 .1.0.0"], &[program], intended);
}

#[test]
fn insert_app() {
    check(
        Repair::InsertApp,
        ["(fun x : Int => x) 10", "insert .1 fun y : Bool => @"],
        &["(fun x : Int => x) ((fun y : Bool => 10) ?)"],
        "(fun x : Bool -> Int => x ?) (fun y : Bool => 10)",
    );
}

#[test]
fn keep_abs() {
    check(
        Repair::KeepAbs,
        ["fun x : Int => x", "insert .0 fun y : Int => @"],
        &["fun y : Int => ($x : Int)"],
        "fun x : Int => fun y : Int => x",
    );
}

#[test]
fn builtins() {
    check(
        Repair::Builtins,
        ["let l : List Int = cons ? nil in 0", "annotate . List (Int / Bool)"],
        &["let l : List Bool = { cons ? nil : List Int / List Bool } in 0"],
        "let l : List Bool = cons ? nil in 0",
    );
}

#[test]
fn free_neutral() {
    check(
        Repair::FreeNeutral,
        ["let y : Int = ($x : Int) in 0", "annotate . (Int / Bool)"],
        &["let y : Bool = ($x : Bool) in 0"],
        "let y : Bool = { ($x : Int) : Int / Bool } in 0",
    );
}

#[test]
fn narrow() {
    let matching = |list: &str| {
        format!("let f : List Int -> List Bool = ? in match {list} with | nil => 0 | cons h t => 1")
    };
    check(
        Repair::Narrow,
        [&matching("(nil : List Int)"), "insert .1.0 f @"],
        &[&matching("{ f nil : List Bool / List Int }")],
        &matching("f nil"),
    );
}

#[test]
fn absorb() {
    let marked = "{ fun b : Bool => 1 : Bool -> Int / Int }";
    check(
        Repair::Absorb,
        [&format!("let g : Int = {marked} in 0"), "annotate . +[Bool -> [Int]]"],
        &[&format!("let g : Bool -> Int = fun _ : Bool => {marked} in 0")],
        "let g : Bool -> Int = fun b : Bool => 1 in 0",
    );
}

#[test]
fn tidy() {
    check(
        Repair::Tidy,
        ["let x : Int = { true : Bool / Int } in 0", "annotate . (Int / Bool)"],
        &["let x : Bool = { true : Bool / Bool } in 0"],
        "let x : Bool = true in 0",
    );
}

#[test]
fn fallthrough_context() {
    let repair = Repair::FallthroughContext;
    let finishes = |language: &Language, rules, program: &str, script: &str| {
        let program = language.read_program(program).unwrap();
        let calculus = Calculus::new(language.clone(), rules);
        Editor::reference(calculus, Order::First, program).run(script).is_ok()
    };
    let [program, script] = counterexample("stuck-context");
    assert!(!finishes(&Language::core(), RuleSet::PAPER, &program, &script));
    assert!(finishes(&Language::core(), RuleSet::PAPER.with(repair), &program, &script));

    let table = Language::read("rule table: f : Int -> A |- B ==> B").unwrap();
    let (program, script) = ("table[f => f 1 + 0]", "insert .0.0.1 @ < 2");
    assert!(!finishes(&table, RuleSet::REPAIRED.without(repair), program, script));
    assert!(finishes(&table, RuleSet::REPAIRED, program, script));
}

#[test]
fn the_printed_rules_show_nothing_of_the_repairs() {
    let [paper, repaired] = [RuleSet::PAPER, RuleSet::REPAIRED].map(|r| markdown(&calculus(r)));
    for addition in ["flip Δ", "added by `fallthrough-context`", "added by `absorb`", "echo"] {
        assert!(repaired.contains(addition) && !paper.contains(addition), "{addition}");
    }
}
