//! The rules and set-ups, where the other repairs would hide a fault.

use pantograph_spec::schema::Action;
use pantograph_spec::{Calculus, ContextDiff, Language, OneHoleContext, Role, RuleSet};
use pantograph_tests::program;

use crate::{diff, gives};

#[test]
fn each_step_of_a_context_has_the_diff_of_section_5_3() {
    for (text, child, expected) in [
        ("fun x : Bool => 1", 0, "+[Bool -> [Int]]"),
        ("(? : Bool -> Int) true", 0, "-[Bool -> [Int]]"),
        ("(? : Bool -> Int) true", 1, "(Bool / Int)"),
        ("let x = true in 1", 0, "(Bool / Int)"),
        ("let x = 1 in 1", 0, "Int"),
        ("let x = true in 1", 1, "Int"),
    ] {
        let context = OneHoleContext::around(&program(text), &[child]).unwrap();
        assert_eq!(context.type_diff(), diff(expected), "{text}");
    }
}

#[test]
fn a_rule_never_steps_a_boundary_of_the_other_direction() {
    let calculus = Calculus::new(Language::core(), RuleSet::PAPER);
    for role in [Role::Rise, Role::Fall] {
        let sum = program("? + 1");
        let inner = sum.children[0].clone().bounded(role, ContextDiff::ID, diff("Int"));
        let state = sum.replace(&[0], inner);
        for up in [false, true] {
            let is_propagate = |action: &Action| !matches!(action, Action::Rewrite(..));
            let rule = calculus.definitions(up).iter().find(|it| is_propagate(&it.action)).unwrap();
            assert_eq!(calculus.step_by(rule, &state, &[0]).is_some(), up == role.is_up());
        }
    }
}

#[test]
fn an_argument_goes_back_to_a_new_hole_that_comes_after_it() {
    let text = "let f : Int -> Int = ? in f 1";
    gives(text, "annotate f -[Int -> [+[Int -> [Int]]]]", text);
}

#[test]
fn a_hole_is_new_only_to_the_edit_that_made_it() {
    gives(
        "let f = fun a : Int => 0 in f 1",
        "insert f.0 fun b : Int => @; delete a a.0",
        "let f = fun b : Int => 0 in f ? ~1",
    );
}

#[test]
fn what_heads_a_neutral_form() {
    let [paper, repaired] =
        [RuleSet::PAPER, RuleSet::REPAIRED].map(|rules| Calculus::new(Language::core(), rules));
    assert_eq!(paper.rules().to_string(), "paper");
    for (text, expected) in [
        ("not true", [true, false]),
        ("cons 1 ~2", [true, false]),
        ("($f : Int -> Int) 1", [false, true]),
        ("nil", [false, false]),
    ] {
        assert_eq!([&paper, &repaired].map(|it| it.is_neutral(&program(text))), expected, "{text}");
    }
}
