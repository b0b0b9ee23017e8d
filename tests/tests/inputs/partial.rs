//! `run --partial`: evaluation goes on around holes and marks.

use pantograph_checker::generate::Generator;
use pantograph_checker::invariants::check_program;
use pantograph_spec::{Cause, FormId, Language, Term};
use serde_json::{Value, json};

use crate::{assert_contains, fails, succeeds};

#[test]
fn what_needs_no_hole_is_computed() {
    for (text, value) in [
        ("1 + 2 + ? * (3 - 1)", "3 + ? * 2"),
        ("[1 + 1, ?, length [?, 2]]", "cons 2 (cons ? (cons 2 nil))"),
        ("length (1 + 1 :: ?)", "length (cons 2 ?)"),
        ("index (5 :: ?) 0 + head (6 :: ?)", "11"),
        ("let n = 2 in if ? then n + 1 else 0", "if ? then 2 + 1 else 0"),
        ("false && ? || ? && true", "? && true"),
        ("[1, ?] == [2, 3]", "false"),
        ("[1, ?] == [1, 3]", "cons 1 (cons ? nil) == cons 1 (cons 3 nil)"),
        ("{ 1 + 1 : Int / Bool } || true", "{ 2 : Int / Bool } || true"),
        ("($f : Int -> Int) (2 * 3)", "($f : Int -> Int) 6"),
        ("let x = 1 + ? in x * x", "(1 + ?) * (1 + ?)"),
        (
            "data T = a | b Int in let k = 4 in match ? with a => k | b n => n",
            "match ? with | a => 4 | b n => n",
        ),
        ("fst[pair[1, ? + 1]] + snd[(? : Pair Int Int)]", "1 + snd[(? : Pair Int Int)]"),
    ] {
        let arguments = ["run", "--partial", "-", "--language", "examples/languages/pairs.rules"];
        assert_eq!(succeeds(&arguments, text).trim_end(), value);
    }
    assert_contains(&fails(1, &["run", "-"], "1 + ?"), "reached a hole");
    assert_contains(&fails(1, &["run", "--partial", "-"], "? + 1 / 0"), "division by zero");
}

#[test]
fn the_json_has_the_values_in_scope_at_each_hole() {
    let text = "let f n = if n == 0 then 0 else ? + f (n - 1) in f 5";
    let report: Value =
        serde_json::from_str(&succeeds(&["run", "--partial", "--json", "-"], text)).unwrap();
    let scopes = ["5", "4", "3"].map(|value| json!([{ "name": "n", "value": value }]));
    assert_eq!(report["holes"], json!([{ "place": "1:33", "count": 5, "scopes": scopes }]));
}

/// Filling the holes of the program, or those of its partial value, gives one result.
#[test]
fn a_partial_value_is_well_typed_and_goes_on_to_the_same_value() {
    let pairs = Language::read(include_str!("../../../examples/languages/pairs.rules")).unwrap();
    let (mut partial_values, mut compared) = (0, 0);
    for case in 0..15_000 {
        let language = Generator::new(&pairs, 17, case).declarations();
        let evaluator = language.evaluator().steps(20_000);
        let (mut generator, zero) =
            (Generator::new(&language, 17, case), pantograph_tests::program("0"));
        let mut erase =
            |it: Term| if it.head == zero.head { Term::hole(it.ty.clone()) } else { it };
        let program = match case % 3 {
            0 => generator.program(24),
            _ => generator.complete_program(24).map(&mut erase),
        };
        let shown = || language.show(&program);
        let partial = match evaluator.run_partial(&program) {
            Ok(partial) => partial.value,
            Err(stop) => {
                assert!(
                    !matches!(stop.cause, Cause::Hole | Cause::TypeError | Cause::FreeVariable(_)),
                    "{}",
                    shown()
                );
                continue;
            }
        };
        assert!(
            partial.ty == program.ty && check_program(&language, &partial).is_ok(),
            "{}",
            shown()
        );
        let filled = |term: &Term| {
            term.map(&mut |it| match (it.is(FormId::HOLE), &*it.ty.to_string()) {
                (true, "Int") => pantograph_tests::program("7"),
                (true, "Bool") => pantograph_tests::program("true"),
                _ => it,
            })
        };
        let is_plain = |it: &Term| it.subterms().all(|part| part.binders.is_empty());
        if let Some(value) = evaluator.run(&filled(&program)).ok().filter(is_plain)
            // A plain run puts off a hole in a definition, where the partial value has it in place.
            && let Ok(later) = evaluator.run(&filled(&partial))
        {
            assert!(later.same_as(&value), "{}", shown());
            compared += usize::from(!partial.same_as(&value));
        }
        partial_values += usize::from(evaluator.run(&program).is_err());
    }
    assert!(partial_values > 1000 && compared > 100, "{partial_values} {compared}");
}
