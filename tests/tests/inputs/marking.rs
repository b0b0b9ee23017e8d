//! `pantograph check`, with and without `--mark`.

use pantograph_spec::Note;
use pantograph_tests::{assert_same, program};
use serde_json::Value;

use crate::{assert_contains, fails, succeeds};

#[test]
fn marks_go_where_the_fault_is() {
    for (text, marked) in [
        ("1 + true", "1 + { true : Bool / Int }"),
        ("not 1 && 2", "not { 1 : Int / Bool } && { 2 : Int / Bool }"),
        ("1 2 + 3", "{ 1 : Int / Int -> Int } 2 + 3"),
        ("x + f true", "($x : Int) + ($f : Bool -> Int) true"),
        ("if true then 1 else false", "if true then 1 else { false : Bool / Int }"),
        ("let b : Bool = length nil in b", "let b : Bool = { length nil : Int / Bool } in b"),
        ("fun x => x x", "fun x : ?0 -> ?1 => x { x : ?0 -> ?1 / ?0 }"),
        ("(true : Int)", "{ true : Bool / Int }"),
        ("fun x : Int => x#1 + _", "fun x : Int => ($x : Int) + ?"),
        ("/* kept */ 1 + { 2 : Int / Int }", "1 + { 2 : Int / Int }"),
    ] {
        let printed = succeeds(&["check", "--mark", "-"], text);
        assert_same(&program(&printed), marked);
        assert_eq!(printed.contains("/* kept */"), text.contains("/* kept */"));
    }
}

#[test]
fn text_that_does_not_parse_cannot_be_marked() {
    assert_contains(&fails(1, &["check", "--mark", "-"], "1 +"), "expected a term");
}

#[test]
fn the_report_lists_the_type_and_each_mark() {
    let report =
        succeeds(&["check", "-"], "let f = fun x => x + ? in\nf ~true { $y : Bool / Int }");
    let marks =
        "1:22  hole  Int\n2:3  commented  Bool\n2:9  error  Bool / Int\n2:11  free  y : Bool";
    assert_eq!(report, format!("Int\n{marks}\n"));
}

#[test]
fn each_place_names_its_mark_in_an_edit() {
    let text = "let é = (? : Int -> Int) in\r\n\t(é /* ~ */ ~?) ~(? ~1) ({ ($x) ~? } + é true) + y";
    let report: Value =
        serde_json::from_str(&succeeds(&["check", "--mark", "--json", "-"], text)).unwrap();
    let marked = report["program"].as_str().unwrap();
    let written = text.replace("true", "{true}").replace(" y", " $y");
    let plain: Value =
        serde_json::from_str(&succeeds(&["check", "--json", "-"], &written)).unwrap();
    for (text, report) in [(marked, &report), (&written, &plain)] {
        let engine = pantograph_engine::open(text).unwrap();
        let whole = engine.program();
        let expected: Vec<_> =
            whole.subterms().filter(|t| Note::mark(t).is_some()).map(|t| t.id).collect();
        let find =
            |mark: &Value| engine.find(&mark["place"].as_str().unwrap().parse().unwrap()).ok();
        assert_eq!(Vec::from_iter(report["marks"].as_array().unwrap().iter().map(find)), expected);
        assert_eq!(expected.len(), 12);
    }
}
