//! The generators reach what they are said to reach.

use std::collections::HashSet;
use std::mem::discriminant;

use pantograph_checker::generate::{Generator, Universe};
use pantograph_checker::invariants::check_program;
use pantograph_spec::{FormId, Head, Language, RuleSet, Term, Tree};
use pantograph_tests::program;

use crate::support::calculus;

fn is_recursive(term: &Term) -> bool {
    let is_own = |t: &Term| matches!(t.head, Head::Var(var, _) if var == term.binders[0].var);
    term.is(FormId::LET) && term.children[0].subterms().any(is_own)
}

/// `f (f t)`.
fn is_nested_call(term: &Term) -> bool {
    let head = |call: &Term| call.at(&[0]).filter(|_| call.is(FormId::APP)).map(|f| f.head.clone());
    matches!(head(term), Some(Head::Var(..))) && head(term) == head(&term.children[1])
}

fn is_higher_order_call(term: &Term) -> bool {
    term.is(FormId::APP) && term.children[1].ty.as_arrow().is_some()
}

#[test]
fn random_programs_are_well_typed_and_rich() {
    let language = Language::core();
    let programs = Vec::from_iter((0..1_000).map(|i| Generator::new(&language, 0, i).program(16)));
    assert!(programs.iter().all(|p| p.size() <= 16 && check_program(&language, p).is_ok()));
    let with =
        |has: &dyn Fn(&Term) -> bool| programs.iter().filter(|p| p.subterms().any(has)).count();
    let shadowed = programs.iter().filter(|p| language.show(p).contains('#')).count();
    let counts = [
        with(&is_recursive),
        with(&is_higher_order_call),
        shadowed,
        with(&|term| term.is(FormId::ERROR)),
        with(&|term| term.is(FormId::COMMENTED)),
        with(&|term| term.is(FormId::FREE)),
        with(&|term| term.comments.is_some()),
    ];
    assert!(counts.iter().all(|&count| count >= 50), "{counts:?}");
    assert!(with(&is_nested_call) >= 20);
    for (id, form) in language.forms() {
        assert!(with(&|term| term.is(id)) > 0, "{}", form.name);
    }
}

#[test]
fn random_scripts_use_all_fourteen_commands() {
    let (language, calculus) = (Language::core(), calculus(RuleSet::REPAIRED));
    let scripts =
        (0..100).flat_map(|i| Generator::new(&language, 0, i).case(&calculus, 10, 6).script);
    assert_eq!(scripts.map(|command| discriminant(&command)).collect::<HashSet<_>>().len(), 14);
}

#[test]
fn the_exhaustive_search_lists_each_program_once() {
    let language = Language::core();
    let universe = Universe::over(&language, vec![Tree::INT]);
    let texts = |size| Vec::from_iter(universe.programs(size).map(|p| language.show(&p)));
    assert_eq!(texts(1), ["(? : Int)", "($x : Int)", "0"]);

    let programs = Vec::from_iter(universe.programs(5));
    assert!(programs.iter().all(|p| p.size() <= 5 && check_program(&language, p).is_ok()));
    assert_eq!(HashSet::<String>::from_iter(texts(5)).len(), programs.len());
    for text in [
        "let x : Int = x in let x : Int = x#1 in x",
        "(fun x : Int => x) (0 + 0)",
        "if true then { 0 : Int / Int } else ?",
        "match (nil : List Int) with | nil => 0 | cons x x => x#1",
    ] {
        let expected = program(text);
        let is_listed = universe.programs(6).any(|listed| listed.same_as(&expected));
        assert!(is_listed, "{text}");
    }
}

#[test]
fn the_exhaustive_search_has_each_kind_of_edit() {
    let (universe, program) = (Universe::new(&Language::core()), program("fun x : List Int => x"));
    let edits = Vec::from_iter(universe.edits(&program).map(|command| command.to_string()));
    for edit in [
        "delete . .0",
        "annotate . -[List [Int]]",
        "annotate . List (Int / Bool)",
        "annotate . +[Int -> [List Int]]",
        "insert .0 fun x : Bool => @",
        "insert . @ ?",
    ] {
        assert!(edits.iter().any(|listed| listed == edit), "{edit} is not among {edits:#?}");
    }
}
