//! Commands that span lines, and places that need no counting.

use pantograph_spec::{Order, RuleSet, Script};
use pantograph_tests::{assert_same, pantograph, reference};

#[track_caller]
fn gives(program: &str, script: &str, expected: &str) {
    let mut plain = reference(RuleSet::REPAIRED, Order::First, program);
    let mut engine = pantograph_engine::open(program).unwrap();
    assert_eq!((plain.run(script), engine.run(script)), (Ok(()), Ok(())));
    assert_same(&plain.program(), expected);
    assert_same(&engine.program(), expected);
}

fn refusal(program: &str, script: &str) -> String {
    let error = reference(RuleSet::REPAIRED, Order::First, program).run(script).unwrap_err();
    assert_eq!(pantograph_engine::open(program).unwrap().run(script), Err(error.clone()));
    error.message
}

#[test]
fn a_command_goes_on_while_it_is_indented_or_unfinished() {
    for script in [
        "fill ? if true\n  then 1\n  else 2\nundo\nredo",
        "fill ? if true\nthen 1\nelse 2",
        "fill\n\t?\n\n\t-- why\n\tif true then 1 else 2",
        "  fill ? (if true then 1 else\r\n2)\r\n    undo\r\n  redo",
    ] {
        gives("?", script, "if true then 1 else 2");
    }
    gives(
        "?",
        "fill ? match nil with\n| nil => 0\n| cons h t => h",
        "match nil with | nil => 0 | cons h t => h",
    );
}

#[test]
fn a_variable_may_have_the_name_of_a_command() {
    let program = "let insert = 1 in ?";
    gives(program, "fill ? 2 +\n  insert", "let insert = 1 in 2 + insert");
    gives(program, "fill ?\n  insert + 2", "let insert = 1 in insert + 2");
    gives(program, "fill ? 2\n  insert .1 @ + insert", "let insert = 1 in 2 + insert");
}

#[test]
fn an_unclosed_term_does_not_swallow_the_next_command() {
    assert_eq!(Script::read("fill ? (1 +\nundo").unwrap().commands().len(), 2);
    assert!(Script::read("undo\nredoo").unwrap_err().message.contains("no command `redoo`"));
    assert!(
        Script::read("fill .0 1\n  fil .1 2").unwrap_err().message.contains("no command `fil`")
    );
}

#[test]
fn an_error_on_a_later_line_has_its_place() {
    let output = pantograph(&["edit", "-", "-e", "fill ? 1 +\n  nope"], "?");
    assert!(output.stderr.contains("<-e 1>:2:3"), "{}", output.stderr);
}

const TWO: &str = "let f = fun l : Int => l + ? in let g = fun l : Int => l * ? in 0";

#[test]
fn a_qualified_name_looks_only_in_that_definition() {
    gives(
        TWO,
        "rename f.l a\nerase g.l.0.0",
        "let f = fun a => a + ? in let g = fun l : Int => ? * ? in 0",
    );
    let matching =
        "let f = fun l : List Int => match l with | nil => l | cons h t => t in fun t => t";
    gives(matching, "rename f.l.t rest", &matching.replace("h t => t", "h rest => rest"));
    assert_eq!(refusal(TWO, "erase f.g"), "nothing in `f` binds `g`");
    assert!(
        refusal("let f = fun x => fun x => x in 0", "erase f.x").starts_with("`f.x` is ambiguous")
    );
    assert_eq!(refusal(TWO, "erase f.l.1"), "there is no term at `f.l.1`");
}

#[test]
fn the_next_hole_is_the_first_in_the_text() {
    gives(TWO, "fill g.? 2\nfill ? 1", &TWO.replacen('?', "1", 1).replace('?', "2"));
    assert_eq!(refusal(TWO, "fill ? 1\nfill f.? 2"), "`f` has no hole");
    let arms = "match (? : List Int) with | nil => (? : Int) | cons h t => ?";
    gives(arms, "fill h.? h", &arms.replace("t => ?", "t => h"));
    assert_eq!(refusal("1", "fill ? 2"), "the program has no hole");
}

#[test]
fn the_new_places_are_printed_as_they_are_read_and_can_be_verified() {
    let script = "rename f.l a\nfill g.? 2\nswap ? g.l.0.0";
    let read = Script::read(script).unwrap();
    assert_eq!(Vec::from_iter(read.commands().map(ToString::to_string)).join("\n"), script);
    assert_eq!(pantograph(&["verify", "-", "-e", script], TWO).status, 0);
}

#[test]
fn a_trace_grows_with_the_steps_and_not_with_the_program() {
    let calls: String = (0..200).map(|i| format!("let d{i} = f {i} in\n")).collect();
    let program = format!("let f = fun x : Int => x in\n{calls}0");
    let trace = |flag| {
        pantograph(&["edit", "-", "-e", "insert f.0 fun b : Bool => @", flag], &program).stderr
    };
    let redexes = trace("--trace");
    assert!(redexes.contains("Insert-App ↑ at d150.0.0\n"), "{redexes}");
    assert!(redexes.len() < 200 * 300 && trace("--trace=states").len() > 50 * redexes.len());
}
