//! Lemmas 5 and 6: two down boundaries around one term have a common result in either order.

use pantograph_checker::generate::Generator;
use pantograph_checker::invariants::check_types;
use pantograph_spec::{ContextDiff, Diff, FormId, Language, Role, RuleSet, Term, Tree, VarChange};
use pantograph_tests::program;

use crate::support::{calculus, changing, diff, results};

/// A down boundary: a change to one of the two parameters of a program, or else to the type.
enum Down {
    Parameter(usize, VarChange),
    Type(&'static str),
}

/// Whether the two boundaries, around the body of `fun f => fun x => t`, can end alike in both
/// orders. The program has the types from before them.
fn joins(rules: RuleSet, program: &Term, [a, b]: [Down; 2]) -> bool {
    let ends = |order: [&Down; 2]| {
        let mut binders = [program.binders[0].clone(), program.children[0].binders[0].clone()];
        let body = order.into_iter().fold(program.at(&[0, 0]).unwrap().clone(), |term, down| {
            let (context, ty) = match down {
                Down::Type(text) => (ContextDiff::ID, diff(text)),
                Down::Parameter(i, change) => {
                    if let VarChange::Retype(diff) = change {
                        binders[*i].ty = diff.target();
                    }
                    (changing(&binders[*i], change.clone()), Diff::Id(term.ty.clone()))
                }
            };
            term.bounded(Role::Fall, context, ty)
        });
        let state = binders.into_iter().rfold(body, |body, binder| Term::fun(binder, body));
        check_types(&Language::core(), &state).unwrap();
        results(rules, state)
    };
    let (first, second) = (ends([&a, &b]), ends([&b, &a]));
    first.iter().any(|result| second.contains(result))
}

fn retype(parameter: usize, diff: Diff) -> Down {
    Down::Parameter(parameter, VarChange::Retype(diff))
}

#[test]
fn lemma_5_fails_as_printed_on_a_free_variable() {
    let program = program("fun f : Int => fun x : Int => ($x : Int)");
    let pair = || [Down::Parameter(1, VarChange::Add(Tree::INT)), Down::Type("(Int / Bool)")];
    assert!(!joins(RuleSet::PAPER, &program, pair()));
    assert!(joins(RuleSet::REPAIRED, &program, pair()));
}

#[test]
fn lemma_5_fails_under_both_where_a_variable_is_freed_under_a_new_binder_of_its_name() {
    let program = program("fun f : Int => fun x : Int => fun x : Int => x");
    for rules in [RuleSet::PAPER, RuleSet::REPAIRED] {
        let pair = [Down::Parameter(1, VarChange::Add(Tree::INT)), Down::Type("-[Int -> [Int]]")];
        assert!(!joins(rules, &program, pair));
    }
}

#[test]
fn lemma_6_holds_as_printed_of_small_neutral_forms() {
    let (language, paper) = (Language::core(), calculus(RuleSet::PAPER));
    let is_suitable = |program: &Term| {
        let funs = [&[][..], &[0]].map(|path| program.at(path).is_some_and(|t| t.is(FormId::FUN)));
        funs == [true; 2]
            && program.at(&[0, 0]).is_some_and(|t| t.size() > 1 && paper.is_neutral(t))
    };
    let mut generator = Generator::new(&language, 0, 0);
    for _ in 0..100 {
        let program = std::iter::repeat_with(|| generator.program(5)).find(is_suitable).unwrap();
        let [f, x] = [&program, &program.children[0]].map(|t| generator.diff(&t.binders[0].ty, 1));
        let shown = format!("{} under {f} and {x}", language.show(&program));
        assert!(joins(RuleSet::PAPER, &program, [retype(0, f), retype(1, x)]), "{shown}");
    }
}

#[test]
fn wait_gives_each_order_its_own_result() {
    let (added, variable) = ("+[Bool -> [Int]]", program("fun f : Int => fun x : Int => x"));
    let call = program("fun f : Int -> Int => fun x : Int => f x");
    for (rules, expected) in [(RuleSet::PAPER, true), (RuleSet::REPAIRED, false)] {
        let lemma_5 = [retype(1, diff(added)), Down::Type(added)];
        let lemma_6 = [retype(1, diff(added)), retype(0, diff("+[Bool -> [Int]] -> Int"))];
        assert_eq!(joins(rules, &variable, lemma_5), expected);
        assert_eq!(joins(rules, &call, lemma_6), expected);
    }
}
