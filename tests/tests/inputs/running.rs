//! The evaluator, and `pantograph run`.

use std::sync::atomic::{AtomicBool, Ordering};

use pantograph_checker::generate::Generator;
use pantograph_checker::invariants::check_program;
use pantograph_spec::{Cause, Label, Language, Name, Term};
use pantograph_tests::{assert_same, program};

use crate::{assert_contains, fails, succeeds, sums};

const LOOP: &str = "let f : Int -> Int = fun x => f x in f 0";
const RANGE: &str = "let range = fun n => if n == 0 then nil else cons n (range (n - 1)) in";

#[track_caller]
fn gives(cases: &[(&str, &str)]) {
    for (text, expected) in cases {
        let value = Language::core().evaluator().run(&program(text));
        assert_same(&value.unwrap_or_else(|stop| panic!("{text}: {stop}")), expected);
    }
}

/// Why a program stops, and the text of the node where it does.
#[track_caller]
fn stops(text: &str) -> (Cause, &str) {
    let language = sums();
    let program = language.read_program(text).unwrap();
    let stop = language.evaluator().steps(1_000_000).run(&program.term).unwrap_err();
    (stop.cause, &text[program.spans[stop.node].range()])
}

#[test]
fn integers_are_exact_on_both_sides_of_a_machine_word() {
    gives(&[
        ("(-9223372036854775808) - 1", "(-9223372036854775809)"),
        ("(-9223372036854775808) / (-1)", "9223372036854775808"),
        ("(-9223372036854775808) % (-1)", "0"),
        ("4294967296 * 4294967296", "18446744073709551616"),
        ("2 ^ 64 - 1 - 2 ^ 64 == (-1)", "true"),
        ("2 ^ 64 == 18446744073709551616 && 2 ^ 64 > 1 && 0 - 2 ^ 64 <= 1", "true"),
        ("2 ^ 3 ^ 2", "512"),
        ("0 ^ 0 + (2 ^ 64) ^ 0", "2"),
        ("cons (0 ^ 10 ^ 30) (cons ((-1) ^ 10 ^ 30) nil)", "cons 0 (cons 1 nil)"),
        ("(-1) ^ (10 ^ 30 + 1)", "(-1)"),
    ]);
}

#[test]
fn division_is_euclidean() {
    let numbers = ["0", "1", "7", "9223372036854775807", "9223372036854775808", "(10 ^ 40 + 3)"];
    let signed = || numbers.iter().flat_map(|n| [n.to_string(), format!("(0 - {n})")]);
    for (a, b) in signed().flat_map(|a| signed().skip(2).map(move |b| (a.clone(), b))) {
        let law = "a / b * b + a % b == a && 0 <= a % b && (a % b < b || a % b < 0 - b)";
        gives(&[(&format!("let a = {a} in let b = {b} in {law}"), "true")]);
    }
}

#[test]
fn lists_and_logic() {
    gives(&[
        ("false && ? || true || 1 / 0 == 0", "true"),
        ("nil == cons 1 nil", "false"),
        ("cons (cons 1 nil) nil == cons (append nil (cons 1 nil)) nil", "true"),
        ("cons not nil == nil", "false"),
        (
            "append (cons 1 (cons 2 nil)) (tail (cons 0 (cons 3 nil)))",
            "cons 1 (cons 2 (cons 3 nil))",
        ),
        ("index (cons 5 (cons 6 nil)) 1 + length (cons ! nil) + head (cons 1 nil)", "8"),
        (
            "match cons 1 (cons 2 nil) with | nil => nil | cons h t => cons (h + 2) t",
            "cons 3 (cons 2 nil)",
        ),
        ("(fun x => x) ~(1 / 0) 2", "2"),
        ("let x = 1 in let x = x#1 + 1 in let not = x in not#1 (not == 2)", "false"),
    ]);
}

#[test]
fn each_fault_has_its_place() {
    assert_eq!(stops("1 + ?"), (Cause::Hole, "?"));
    assert_eq!(stops("(fun x : Int => 0) ?"), (Cause::Hole, "?"));
    assert_eq!(stops("1 + {true}"), (Cause::TypeError, "{true}"));
    assert_eq!(stops("1 + $x"), (Cause::FreeVariable(Name::new("x")), "$x"));
    assert_eq!(stops("1 + 2 / 0 + ?"), (Cause::DivisionByZero, "2 / 0"));
    assert_eq!(stops("1 + 2 ^ 64 % 0"), (Cause::DivisionByZero, "2 ^ 64 % 0"));
    assert_eq!(stops("1 + 1 ^ (-1)"), (Cause::NegativeExponent, "1 ^ (-1)"));
    assert_eq!(stops("let h = head in 1 + h nil"), (Cause::EmptyList("head"), "h nil"));
    assert_eq!(stops("tail nil").0, Cause::EmptyList("tail"));
    for i in ["1", "(-1)", "(2 ^ 64)"] {
        assert_eq!(stops(&format!("index (cons 0 nil) {i}")).0, Cause::BadIndex(1));
    }
    assert_eq!(stops("true && not == not"), (Cause::ComparedFunctions, "not == not"));
    assert_eq!(stops("let l = cons not nil in l == l").0, Cause::ComparedFunctions);
    assert_eq!(stops("let l = cons 1 l in 0"), (Cause::Circular(Name::new("l")), "l"));
    assert_eq!(
        stops("1 + both[x y => 2]"),
        (Cause::Undefined(Name::new("both")), "both[x y => 2]")
    );
}

#[test]
fn a_definition_that_stops_at_a_hole_or_mark_fails_only_when_it_is_read() {
    gives(&[
        ("let x = ? in 1", "1"),
        ("let x = 1 + {true} in let y = x + $z in 1", "1"),
        ("let f = fun n => n + ? in let x = f 1 in 1", "1"),
    ]);
    assert_eq!(stops("let x = 1 + (? : Int) in let y = x in ? ~1 ~2").1, "?");
    assert_eq!(stops("let x = 1 + (? : Int) in let y = x in y").1, "(? : Int)");
    assert_eq!(stops("let x = 1 / 0 in 1").0, Cause::DivisionByZero);
}

#[test]
fn a_function_comes_with_what_it_has_captured() {
    gives(&[
        ("(fun x => fun y => x + y) 1", "fun y => 1 + y"),
        ("cons 1", "cons 1"),
        (
            "let l = cons 1 nil in let unused = l in fun l : Int => l#1",
            "let l = cons 1 nil in fun l : Int => l#1",
        ),
        ("let f = fun n => f (n + 1) + 1 in f", "let f = fun n => f (n + 1) + 1 in f"),
        ("let x : Int = ? in fun y => x + y", "let x : Int = ? in fun y => x + y"),
        ("let n = nil in fun nil : Int => cons nil n", "fun nil : Int => cons nil nil#1"),
    ]);
    let mutual = "let even = let odd = fun n => n > 0 && even (n - 1) in \
                  fun n => n == 0 || odd (n - 1) in fun n => even n";
    let value = succeeds(&["run", "-"], mutual);
    gives(&[(&format!("let f = {value} in f 10 && not (f 7)"), "true")]);
}

#[test]
fn functions_that_share_functions_are_written_once() {
    let step = "let f = fun x => f#1 (f#2 x) in ".repeat(60);
    let text = format!("let f = fun x => x + 1 in let f = f#1 in {step} f");
    assert!(Language::core().evaluator().run(&program(&text)).unwrap().size() < 1000);
}

/// A value is well typed, reads back, and behaves on an argument as its program does.
#[test]
fn values_of_random_programs() {
    let (core, mut values, mut calls) = (Language::core(), 0, 0);
    let run = |term: &Term| core.evaluator().steps(20_000).run(term).map_err(|stop| stop.cause);
    for case in 0..4000 {
        let term = Generator::new(&core, 1, case).program(5 + case as usize % 60);
        let Ok(value) = run(&term) else { continue };
        let text = core.printer().text(&value).unwrap();
        assert!(value.ty == term.ty && check_program(&core, &value).is_ok(), "{text}");
        assert_same(&value, &text);
        values += 1;
        let argument = match term.ty.as_arrow().map(|(from, to)| (from.label(), to.size())) {
            Some((Label::Int, ..=2)) => program("3"),
            Some((Label::Bool, ..=2)) => program("true"),
            _ => continue,
        };
        let call = |f: Term| run(&Term::app(f, argument.clone())).ok().map(|v| core.show(&v));
        let expected = call(term);
        calls += usize::from(expected.is_some());
        assert_eq!(call(value), expected, "{text}");
    }
    assert!(values > 500 && calls > 20, "{values} values, {calls} calls");
}

#[test]
fn recursion_is_not_bounded_by_the_call_stack() {
    let sum = "let sum = fun l => match l with | nil => 0 | cons h t => h + sum t in";
    gives(&[(&format!("{RANGE} {sum} sum (range 300000)"), "45000150000")]);
    let list = Language::core().evaluator().run(&program(&format!("{RANGE} range 100000")));
    assert_eq!(list.unwrap().size(), 400_001);
}

#[test]
fn garbage_does_not_count_against_the_memory_limit() {
    let cycle = "let g = fun m => if m == 0 then length (range 20) else g (m - 1) in g 1";
    let text = format!(
        "{RANGE} let kept = range 1000 in \
         let f = fun n => if n == 0 then index kept 999 else f (n - ({cycle}) / 20) in f 10000"
    );
    assert_same(&Language::core().evaluator().memory_mib(1).run(&program(&text)).unwrap(), "1");
}

#[test]
fn each_limit_stops_a_run_and_a_flag_raises_it() {
    let deep = "let f = fun n => if n == 0 then 0 else 1 + f (n - 1) in f 100000";
    for (text, flag, low, high, value) in [
        (deep, "--max-steps", "1000", "10000000", "100000\n"),
        (deep, "--max-memory", "1", "16", "100000\n"),
        ("10 ^ 100000 % 7", "--max-digits", "100000", "100001", "4\n"),
    ] {
        let refusal = fails(1, &["run", "-", flag, low], text);
        assert_contains(&refusal, &format!("past the limit of {low} "));
        assert_contains(&refusal, flag);
        assert_eq!(succeeds(&["run", "-", flag, high], text), value);
    }
}

#[test]
fn work_that_doubles_is_stopped() {
    assert_eq!(stops("9 ^ 9 ^ 9 ^ 9"), (Cause::Digits(100_000), "9 ^ 9 ^ 9"));
    assert_eq!(stops("let f = fun n => 1 + f (n * n) in f 3").0, Cause::Digits(100_000));
    assert_eq!(
        stops("let f = fun l => 1 + f (append l l) in f (cons 0 nil)").0,
        Cause::Steps(1_000_000)
    );
    let shared = "let l = cons l#1 (cons l#1 nil) in ".repeat(60);
    assert_eq!(
        stops(&format!("let l = 0 in {shared} l == l")),
        (Cause::Steps(1_000_000), "l == l")
    );
    let shared = program(&format!("let l = 0 in {shared} l"));
    let stop = Language::core().evaluator().memory_mib(4).run(&shared).unwrap_err();
    assert_eq!(stop.cause, Cause::Memory(4));
}

#[test]
fn another_thread_can_cancel_a_run() {
    let (core, flag, endless) = (Language::core(), AtomicBool::new(false), program(LOOP));
    let stop = std::thread::scope(|scope| {
        let run =
            scope.spawn(|| core.evaluator().steps(u64::MAX).cancelled_by(&flag).run(&endless));
        flag.store(true, Ordering::Relaxed);
        run.join().unwrap().unwrap_err()
    });
    assert_eq!(stop.cause, Cause::Cancelled);
}

#[test]
fn json_has_the_value_and_its_type() {
    let printed = succeeds(&["run", "-", "--json"], "tail (cons 1 nil)");
    assert_eq!(printed, "{\"type\":\"List Int\",\"value\":\"(nil : List Int)\"}\n");
}
