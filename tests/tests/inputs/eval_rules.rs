//! Evaluation rules in language files.

use pantograph_checker::generate::Generator;
use pantograph_checker::invariants::check_program;
use pantograph_spec::{Cause, Language, Name};

use crate::{assert_contains, fails};

pub const OPTIONS: &str = "\
type Option 1
rule some:   |- A ==> Option A
rule none:   ==> Option A
rule unwrap: |- Option A ; |- B ; v : A |- B ==> B
eval unwrap[some[x], d, v => b] ~> b[x]
eval unwrap[none, d, v => b]    ~> d
";

/// Curried forms, literals and lists in patterns, recursion, and a constructor that binds.
pub const RICH: &str = "\
type Later 1
rule later: u : Bool |- A ==> Later A
rule force: ==> Later A -> A
rule just:  ==> A -> Option A
rule map:   ==> (A -> B) -> List A -> List B
rule twice: |- A ==> List A
rule sign:  |- Int ==> Int
rule const: |- A ==> B -> A
eval force later[u => b] ~> b[true]
eval map f [] ~> []
eval map f (h :: t) ~> f h :: map f t
eval twice[a] ~> [a, a]
eval sign[0] ~> 0
eval sign[n] ~> if n < 0 then -1 else 1
eval const[a] ~> fun ignored => a
eval unwrap[just x, _, v => b] ~> b[x]
";

fn language() -> Language {
    let files = [
        include_str!("../../../examples/languages/pairs.rules"),
        include_str!("../../../examples/languages/sums.rules"),
        OPTIONS,
    ];
    let add = |language: Language, file: &str| {
        let language = language.extended(file).unwrap();
        assert_eq!(language.warnings(), []);
        language
    };
    files.into_iter().chain([RICH]).fold(Language::core(), add)
}

fn run(language: &Language, text: &str) -> Result<String, Cause> {
    let program = language.read_program(text).unwrap().term;
    let value = language.evaluator().steps(2_000_000).run(&program).map_err(|stop| stop.cause)?;
    assert!(value.ty == program.ty && check_program(language, &value).is_ok(), "{text}");
    Ok(language.show(&value))
}

#[test]
fn pairs_sums_and_options_run() {
    let language = language();
    for (text, value) in [
        ("fst[pair[1 + 2, true]]", "3"),
        ("pair[1 + 1, pair[not true, [1]]]", "pair[2, pair[false, cons 1 nil]]"),
        ("let n = 1 in split[pair[5, 3], a b => a - b + n]", "3"),
        ("case[inr[2], l => if l then 0 else 1, r => r * 10]", "20"),
        ("fix (fun f n => if n == 0 then 1 else n * f (n - 1)) 20", "2432902008176640000"),
        ("fix (fun f n => if n == 0 then 0 else f (n - 1)) 50000", "0"),
        ("unwrap[some[4], 0, v => v + 1] + unwrap[none, 7, v => v]", "12"),
        ("[pair[1, 2] == pair[1, 2], some[1] == none]", "cons true (cons false nil)"),
        ("map (fun x => sign[x]) [-5, 0, 5]", "cons (-1) (cons 0 (cons 1 nil))"),
        ("map just [1]", "cons (just 1) nil"),
        ("let k = 3 in force later[u => if u then k else 0]", "3"),
        ("let k = 3 in later[u => k + 1]", "later[u => 3 + 1]"),
        ("(const[1 + 1] : Bool -> Int)", "fun ignored : Bool => 1 + 1"),
    ] {
        assert_eq!(run(&language, text).as_deref(), Ok(value), "{text}");
    }
    assert!(run(&language, "fix (fun f n => f (n + 1) + 1)").unwrap().starts_with("let "));
}

#[test]
fn only_the_children_that_a_rule_looks_into_are_evaluated_first() {
    let language = language();
    assert_eq!(run(&language, "unwrap[some[1], 1 / 0, v => v]").as_deref(), Ok("1"));
    assert_eq!(run(&language, "unwrap[none, 1 / 0, v => v]"), Err(Cause::DivisionByZero));
    assert_eq!(run(&language, "fst[pair[1, 1 / 0]]"), Err(Cause::DivisionByZero));
    assert_eq!(run(&language, "fix (fun x => 1)").as_deref(), Ok("1"));
    assert!(matches!(run(&language, "fix not"), Err(Cause::Steps(_))));
}

#[test]
fn a_rule_that_recurs_at_ever_larger_types_is_stopped() {
    let language =
        language().extended("rule grow: |- A ==> Int eval grow[x] ~> grow[pair[x, x]]").unwrap();
    assert!(matches!(run(&language, "grow[1]"), Err(Cause::Steps(_) | Cause::Memory(_))));
}

#[test]
fn evaluation_keeps_types() {
    let (language, mut forms) = (language(), 0);
    for case in 0..3000 {
        let program = Generator::new(&language, 16, case).complete_program(24);
        match language.evaluator().steps(5000).run(&program) {
            Ok(value) => {
                assert!(value.ty == program.ty, "{}", language.show(&program));
                check_program(&language, &value)
                    .unwrap_or_else(|it| panic!("{it}: {}", language.show(&program)));
                forms += usize::from(
                    ["unwrap", "case", "split"]
                        .iter()
                        .any(|it| language.show(&program).contains(it)),
                );
            }
            Err(stop) => assert!(
                !matches!(stop.cause, Cause::TypeError | Cause::Uncovered(_) | Cause::Undefined(_)),
                "{}",
                language.show(&program)
            ),
        }
    }
    assert!(forms > 100, "{forms}");
}

#[test]
fn a_faulty_rule_is_refused_at_its_place() {
    for (rule, place, advice) in [
        ("eval unwrap[some[x], d, v => b] ~> x", "x", "has to keep types"),
        ("eval unwrap[none, d, v => b] ~> 0", "0", "has to keep types"),
        ("eval unwrap[none, d, v => b] ~> b[d]", "d", "has to keep types"),
        ("eval unwrap[none, d, v => b] ~> e", "e", "`e` is not bound"),
        ("eval unwrap[none, d, v => b] ~> v", "v", "`v` is not bound"),
        ("eval unwrap[none, d, v => b] ~> b", "b", "`b[…]`"),
        ("eval unwrap[none, d, v => b] ~> ?", "?", "no holes"),
        ("eval unwrap[some[d], d, v => b] ~> d", "d", "`d` twice"),
        ("eval unwrap[1, d, v => b] ~> d", "1", "`Option ?0` is expected"),
        ("eval unwrap[none, d, v => v] ~> d", "v", "just a name"),
        ("eval unwrap[none, 1 + 1, v => b] ~> 2", "1 + 1", "a pattern is"),
        (
            "eval unwrap[unwrap[a, c, w => e], d, v => b] ~> d",
            "unwrap[a, c, w => e]",
            "a pattern is",
        ),
        ("eval not x ~> x", "not", "a form of a language file"),
        ("eval unwrap[none, d, v => b] => d", "eval unwrap[none, d, v => b] => d", "no `~>`"),
        ("eval some[x] ~> none", "some[x]", "a constructor"),
    ] {
        let error = Language::read(OPTIONS).unwrap().extended(rule).unwrap_err();
        assert_contains(&format!("{error} {}", error.help.as_deref().unwrap_or("")), advice);
        assert_eq!(&rule[error.span.unwrap().range()], place, "{rule}");
    }
}

#[test]
fn a_case_that_no_rule_covers_gets_a_warning() {
    for (more, case) in [
        ("rule get: |- Option A ==> A eval get[some[x]] ~> x", "get[none]"),
        (
            "rule deep: |- Option (Option A) ==> Int eval deep[none] ~> 0 eval deep[some[none]] ~> 1",
            "deep[some[some[_]]]",
        ),
        (
            "rule and: ==> Bool -> Bool -> Bool eval and true b ~> b eval and _ false ~> false",
            "and false true",
        ),
        ("rule bit: |- Int ==> Bool eval bit[0] ~> false eval bit[1] ~> true", "bit[2]"),
        ("rule any: |- A ==> Int eval any[true] ~> 1 eval any[false] ~> 0", "any[_]"),
        ("rule many: |- List A ==> Option A", "unwrap[many[_], _, _ => _]"),
        ("rule zero: ==> Int rule one: ==> Int eval one ~> 1", "zero"),
    ] {
        let language = Language::read(OPTIONS).unwrap().extended(more).unwrap();
        let [warning] = language.warnings() else { panic!("{more}: {:?}", language.warnings()) };
        assert_eq!(warning.message, format!("no evaluation rule covers `{case}`"));
    }
}

#[test]
fn reaching_such_a_case_is_an_error_with_its_place() {
    let rules = format!(
        "{OPTIONS}rule get: |- Option A ==> A\nrule first: ==> Option A -> A\neval get[some[x]] ~> x\neval first o ~> get[o]\n"
    );
    assert_eq!(
        run(&Language::read(&rules).unwrap(), "1 + get[none]"),
        Err(Cause::Uncovered(Name::new("get")))
    );
    let directory = tempfile::tempdir().unwrap();
    let file = directory.path().join("options.rules");
    std::fs::write(&file, rules).unwrap();
    let error = fails(1, &["run", "-", "--language", file.to_str().unwrap()], "1 +\n  first none");
    for part in [
        "warning: no evaluation rule covers `get[none]`",
        "no evaluation rule of `get` covers this case",
        ":2:3",
    ] {
        assert_contains(&error, part);
    }
}
