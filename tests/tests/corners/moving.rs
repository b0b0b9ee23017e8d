//! `move`, where it keeps no value that could be compared.

use pantograph_spec::Head;

use crate::{edited, gives};

/// The warnings of a script's last command, each after its place.
fn warnings(text: &str, script: &str) -> Vec<String> {
    let [engine, reference] = edited(text, script).map(|editor| {
        let place = |node| editor.place_of(node).unwrap();
        Vec::from_iter(
            editor.warnings().iter().map(|it| format!("{} {}", place(it.node), it.message)),
        )
    });
    assert_eq!(engine, reference);
    engine
}

#[test]
fn a_context_that_moves_to_where_it_is_stays() {
    gives("(1 + 2) * 3", "move .0 .0.0 .0; move .0 .0.0 .0.0", "(1 + 2) * 3");
}

#[test]
fn a_definition_that_passes_its_parameter_binds_by_name_only_if_it_is_what_moves() {
    let text = "fun a : Int => fun a : Int => let c = a in fun b : Int => c";
    for (script, is_bound) in [("move c b.0 .0", true), ("move .0 c b.0", false)] {
        for editor in edited(text, script) {
            let found = editor.term(&"c.0".parse().unwrap()).unwrap();
            assert_eq!(matches!(found.head, Head::Var(..)), is_bound, "{script}");
        }
    }
}

#[test]
fn a_parameter_that_passes_only_definitions_needs_no_adapter_and_no_warning() {
    let used = |f: &str| format!("let f = {f} in (? : (Int -> Int) -> Int) f");
    let text = used("let k = 1 in let c = 1 + 1 in fun b : Int => c");
    gives(&text, "move c b.0 k", &used("let c = 1 + 1 in fun b : Int => let k = 1 in c"));
    assert_eq!(warnings(&text, "move c b.0 k"), [""; 0]);
}

#[test]
fn a_lost_parameter_is_reported_at_the_uses_of_the_function_that_it_was_part_of() {
    let about_uses = |f: &str, context: &str| {
        let text = format!("let g = 0 in let f = {f} in 0 ~f");
        let warnings = warnings(&text, &format!("move {context} g.0"));
        assert_eq!(warnings.len(), 1, "{f}");
        warnings[0].contains("this use")
    };
    assert!(about_uses("if true then fun a : Int => 1 else ?", "a a.0"));
    assert!(about_uses("match nil with | nil => ? | cons h t => fun a : Int => 1", "a a.0"));
    assert!(!about_uses("(? : (Int -> Int) -> Int) (fun a : Int => 1)", "a a.0"));
    assert!(!about_uses("if (fun a : Int => 1) 2 < 3 then 4 else 5", "f.0.0 a.0"));
}

#[test]
fn a_warning_about_a_term_that_is_gone_stands_at_the_root() {
    let text = "0 ~(fun a : Int => 1) ~{ 2 : Int / Int }";
    assert!(warnings(text, "move a a.0 .1")[0].starts_with(". `a` has moved"));
}

#[test]
fn a_new_binder_never_takes_over_the_variables_of_a_former_one() {
    gives(
        "let f : Int = 0 in 1 ~(fun z : Int => z)",
        "copy z.0; erase z; annotate f +[Int -> [Int]]; rename f.0 q; paste q.0",
        "let f = fun q : Int => ($z : Int) in 1",
    );
    gives(
        "let f : Int = 0 in 1",
        "insert .1 @ ~(fun z : Int => z); copy z.0; erase z; \
         annotate f +[Int -> [Int]]; rename f.0 q; paste q.0",
        "let f = fun q : Int => ($z : Int) in 1",
    );
}

#[test]
fn a_hidden_binder_keeps_its_uses_whatever_else_is_named() {
    let inner = "let x = 1 in let x = 2 in x#1 + `x#1`";
    gives(
        &format!("let `x#1` = 0 in not (0 < ({inner}))"),
        "move .1.1.1 .1.1.1.1.1 .1",
        "let `x#1` = 0 in let x = 1 in let x = 2 in not (0 < x#1 + `x#1`)",
    );
}
