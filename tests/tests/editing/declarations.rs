//! The commands on declarations, on the engine and the reference.

use pantograph_checker::generate::Generator;
use pantograph_checker::invariants::check_program;
use pantograph_spec::{Calculus, Editor, Language, Order, Place, RuleSet};
use pantograph_tests::{pantograph, program};

use crate::{edited, refuses, warnings};

const SHAPES: &str = "data Shape = circle Int | box Int Int in \
    let area = fun s => match s with | circle r => r * r | box w h => w - h in area (box 5 2)";

/// The result on one line, after checking that each command is one step of `undo` and of `redo`.
#[track_caller]
fn result(text: &str, script: &str) -> String {
    let [engine, _] = edited(text, script).map(|mut editor| {
        let (after, count) = (editor.text(), script.split(';').count());
        editor.run(&"undo\n".repeat(count)).unwrap();
        assert_eq!(editor.text(), Language::core().printer().text(&program(text)).unwrap());
        editor.run(&"redo\n".repeat(count)).unwrap();
        assert_eq!(editor.text(), after);
        Language::core().show(&editor.program())
    });
    engine
}

#[track_caller]
fn has(text: &str, script: &str, parts: &[&str]) {
    let result = result(text, script);
    parts.iter().for_each(|part| assert!(result.contains(part), "no `{part}` in\n{result}"));
}

#[test]
fn constructors_are_added_renamed_moved_and_removed() {
    has(
        SHAPES,
        "add-constructor Shape line Int Bool",
        &["Int | line Int Bool in", "w - h | line _ _ => ? in"],
    );
    has(
        SHAPES,
        "rename-constructor box area",
        &["| area Int Int in", "| area w h =>", "area (area#1 5 2)"],
    );
    has(
        SHAPES,
        "move-constructor box 0",
        &["= box Int Int | circle Int", "| box w h => w - h | circle r => r * r"],
    );
    has(
        SHAPES,
        "remove-constructor box",
        &["= circle Int in", "r * r in area (($box : Int -> Int -> Shape) 5 2)"],
    );
    let [engine, _] = edited(SHAPES, "remove-constructor box");
    assert_eq!(warnings(&engine), [".0.0 this `match` has lost its arm `box w h => w - h`"]);
}

#[test]
fn fields_are_added_renamed_moved_and_removed() {
    has(SHAPES, "add-field box 1 Bool", &["box Int Bool Int in", "box w _ h =>", "box 5 ? 2"]);
    has(SHAPES, "add-field box 2 w : Int", &["box w h w => w#1 - h", "box 5 2 ?"]);
    has(SHAPES, "rename-field box 0 width", &["box width h => width - h"]);
    has(SHAPES, "move-field box 0 1", &["box h w => w - h", "box 2 5"]);
    has(SHAPES, "remove-field box 0", &["box Int in", "box h => ($w : Int) - h", "box ~5 2"]);
    assert_eq!(
        result(SHAPES, "remove-field box 0; add-field box 0 w : Int"),
        result(SHAPES, "rename area area")
    );
}

#[test]
fn retyping_a_field_sends_its_diff_to_every_use() {
    has(
        SHAPES,
        "retype-field box 0 Bool -> Int",
        &["box w h => w ? - h", "box (fun _ : Bool => 5) 2"],
    );
    has(
        SHAPES,
        "annotate-field box 1 (Int / Bool)",
        &["w - { h : Bool / Int }", "box 5 { 2 : Int / Bool }"],
    );
    let text =
        "data Box A = box (List Int) A in fun b => match b with box l x => let copy = l in x + 1";
    has(text, "retype-field box 0 List A", &["box (List A) A in", "let copy : List Int = l"]);
}

#[test]
fn a_constructor_that_is_not_given_all_its_arguments_is_treated_like_a_function() {
    let text =
        "data P = p Int Bool in let make = p in let use f = f 1 true in [make 2 false, use p]";
    has(text, "remove-field p 0", &["= { p : Bool -> P / Int -> Bool -> P } in", "make 2 false"]);
    let moved = result(text, "move-field p 0 1");
    let value = pantograph(&["run", "-"], moved).stdout;
    assert_eq!(value, "cons (p false 2) (cons (p true 1) nil)\n");
}

#[test]
fn each_instance_of_a_type_gets_its_own_diff() {
    let text = "data Box A = box A in let a = box 1 in let b = box true in match b with box x => x";
    has(
        &format!("{text} && ?"),
        "add-field box 1 List A; fill ? [2]; fill ? [false]",
        &["box 1 (cons 2 nil)", "box true (cons false nil)"],
    );
}

#[test]
fn a_type_diff_enters_a_data_type_as_it_enters_a_list() {
    let list = "let t = cons 1 nil in fun u => if ? then t else match cons 2 u with nil => t | cons x r => cons x u";
    let own =
        |text: &str| text.replace("List", "Seq").replace("nil", "none").replace("cons", "more");
    let declaration = "data Seq A = none | more A (Seq A) in ";
    for command in ["annotate t List +[Bool -> [Int]]", "retype u List Bool", "retype t Int"] {
        let expected = declaration.to_owned() + &own(&result(list, command));
        assert_eq!(result(&(declaration.to_owned() + &own(list)), &own(command)), expected);
    }
}

#[test]
fn types_are_added_and_removed() {
    assert_eq!(
        result(
            "1",
            "add-type Nat = zero | next Nat; replace . match zero with zero => 0 | next n => 1"
        ),
        "data Nat = zero | next Nat in match zero with | zero => 0 | next n => 1"
    );
    assert_eq!(result("data A = a in data B = b A in 1", "remove-type B; remove-type A"), "1");
    refuses("data A = a in data B = b A in 1", "remove-type A", "still in use");
    refuses("data A = a in length [a]", "remove-type A", "still in use");
}

#[test]
fn a_command_that_cannot_apply_says_why() {
    for (command, message) in [
        ("add-constructor Shap dot", "declares no type `Shap`"),
        ("add-constructor Shape box", "a constructor `box` already"),
        ("rename-constructor box circle", "a constructor `circle` already"),
        ("rename-constructor box nil", "built into the language"),
        ("remove-field cons 0", "declares no constructor `cons`"),
        ("remove-field box 2", "has no field 2"),
        ("add-field box 3 Int", "from 0 to 2"),
        ("add-field box 0 A", "there is no type `A`"),
        ("move-constructor box 2", "has no constructor 2"),
        ("annotate-field box 0 (Bool / Int)", "the field is `Int`"),
        ("rename-field box 0 _", "this variable is used"),
        ("remove-constructor box; remove-constructor circle", "the only constructor"),
        ("add-feild box 0 Int", "no command `add-feild`"),
        ("copy area.1.1; move-field box 0 1; paste area.1.1", "has changed since"),
    ] {
        refuses(SHAPES, command, message);
    }
}

#[test]
fn the_clipboard_outlasts_changes_that_do_not_concern_it() {
    has(
        SHAPES,
        "cut area.1.1; rename-constructor box square; add-constructor Shape dot; paste area.1.1",
        &["area (square 5 2)"],
    );
}

#[test]
fn comments_keep_their_place() {
    let text = "\
-- The header.

data Shape =
  -- Round.
  | circle Int -- the radius
  | box /* wide */ Int Int
in
match box /* w */ 5 /* h */ 2 with
-- Round again.
| circle r => r -- as it is
-- Square.
| box w /* first */ h => w - h";
    let [engine, _] =
        edited(text, "add-field circle 1 Bool; move-constructor box 0; move-field box 0 1");
    let expected = "\
-- The header.

data Shape =
  | box Int /* wide */ Int
  -- Round.
  | circle Int Bool -- the radius
in
match box /* h */ 2 /* w */ 5 with
-- Square.
| box h w /* first */ => w - h
-- Round again.
| circle r _ => r -- as it is";
    assert_eq!(engine.text(), expected);
}

#[test]
fn completion_offers_constructors_and_a_whole_match() {
    let mut editor =
        pantograph_engine::open("data T = a | b Int in fun t : T => (? : T) == t").unwrap();
    let offers = |editor: &pantograph_engine::Engine, place: &str| {
        let all = editor.completions(&place.parse::<Place>().unwrap()).unwrap();
        Vec::from_iter(all.into_iter().map(|it| it.command.to_string()))
    };
    for offer in ["fill ? a", "fill ? b", "fill ? match ? with | a => ? | b x1 => ?"] {
        assert!(offers(&editor, "?").contains(&offer.into()), "{offer}");
    }
    let wrap = offers(&editor, ".0.1").into_iter().find(|it| it.contains("match @")).unwrap();
    editor.run(&wrap).unwrap();
    assert!(editor.text().contains("match t with | a => ? | b x1 => ?"), "{}", editor.text());
}

#[test]
fn a_command_costs_what_it_changes() {
    let work = |definitions: usize, command: &str| {
        let filler = String::from_iter((0..definitions).map(|i| format!("let d{i} = {i} + 1 in ")));
        let mut engine =
            pantograph_engine::open(&SHAPES.replacen("let", &(filler + "let"), 1)).unwrap();
        // The first edit at the top of a program makes room among the order labels.
        engine.run(&format!("{command}\nundo")).unwrap();
        let before = engine.document().work();
        engine.run(&format!("{command}\nundo")).unwrap();
        engine.document().work() - before
    };
    for command in [
        "add-constructor Shape dot",
        "remove-constructor box",
        "rename-constructor box b",
        "move-constructor box 0",
        "add-field box 0 d : Int",
        "remove-field box 0",
        "retype-field box 0 Bool",
        "rename-field box 0 v",
        "move-field box 0 1",
    ] {
        let (small, large) = (work(1_000, command), work(30_000, command));
        assert!(large <= 2 * small, "{command}: {small}, and then {large}");
    }
}

#[test]
fn under_the_printed_rules_both_interpreters_agree() {
    let (core, mut accepted) = (Language::core(), 0);
    let paper = Calculus::new(core.clone(), RuleSet::PAPER);
    for case in 0..300 {
        let language = Generator::new(&core, 16, case).declarations();
        let mut generator = Generator::new(&language, 16, case);
        let program = language.whole_program(generator.program(30));
        let mut fast = pantograph_engine::editor(&paper, program.clone());
        let mut plain = Editor::reference(paper.clone(), Order::First, program);
        let command = generator.data_command();
        let is_accepted = plain.apply(&command).is_ok();
        assert_eq!(
            (fast.apply(&command).is_ok(), fast.text()),
            (is_accepted, plain.text()),
            "{command}"
        );
        check_program(&core, &plain.program()).unwrap();
        accepted += usize::from(is_accepted);
    }
    assert!(accepted > 200, "{accepted}");
}

#[test]
fn the_examples_have_their_values_before_and_after_their_scripts() {
    for (name, before, after) in [
        ("interpreter", "21", "81"),
        ("search-tree", "true", "50"),
        (
            "queue",
            "queue (cons 2 (cons 3 nil)) (cons 4 nil)",
            "queue 3 (cons 2 (cons 3 nil)) (cons 4 nil)",
        ),
    ] {
        let [file, script] = ["pg", "script"].map(|kind| format!("examples/data/{name}.{kind}"));
        assert_eq!(pantograph(&["fmt", "--check", &file], "").status, 0);
        assert_eq!(pantograph(&["run", &file], "").stdout.trim_end(), before);
        let edited = pantograph(&["edit", "--check", &file, &script], "");
        assert_eq!(edited.stdout, pantograph(&["edit", "--reference", &file, &script], "").stdout);
        assert_eq!(
            (&*edited.stderr, pantograph(&["run", "-"], edited.stdout).stdout.trim_end()),
            ("", after)
        );
    }
}

#[test]
fn every_tool_takes_a_program_with_data_types() {
    for edit in
        ["retype-field box 0 Bool -> Int", "insert area.0 fun b : Bool => @", "remove-field box 1"]
    {
        for tool in [
            &["edit", "--trace=states", "--check"][..],
            &["edit", "--trace", "--json", "--rules", "paper"],
            &["explore", "--reduce", "--trace"],
            &["explore", "--svg", "--max-states", "50"],
            &["verify"],
            &["verify", "--against", "repaired"],
            &["bench"],
        ] {
            let output = pantograph(&[tool, &["-", "-e", edit]].concat(), SHAPES);
            assert_eq!(output.status, 0, "{tool:?} {edit}: {}", output.stderr);
        }
    }
    let state = "data T = c Int in match ↓{c 1}[id ⊢ id] with c n => ↓{n}[id ⊢ id]";
    for tool in [&["explore", "-"][..], &["verify", "-"], &["verify", "-", "--against", "paper"]] {
        assert_eq!(pantograph(tool, state).status, 0, "{tool:?}");
    }
}

#[test]
fn a_change_that_a_field_sends_back_gets_a_warning() {
    let text = "data T = c ((Int -> Int) -> Int) in match ? with c f => f (fun x => 3)";
    let [engine, _] = edited(text, "retype x Bool");
    assert!(engine.program().same_as(&program(text)));
    assert!(warnings(&engine)[0].contains("the annotation has ended as `Int`"));
}

#[test]
fn a_comment_goes_with_its_field() {
    let words = |text: &str, script: &str| {
        let [engine, _] = edited(text, script);
        assert_eq!(
            Language::core().printer().text(&program(&engine.text())).unwrap(),
            engine.text()
        );
        Vec::from_iter(engine.text().split_whitespace()).join(" ")
    };
    let lines = "data P = p\n  Int -- age\n  Bool -- alive\nin 1";
    assert_eq!(words(lines, "move-field p 0 1"), "data P = | p Bool -- alive Int -- age in 1");
    assert_eq!(words(lines, "remove-field p 1"), "data P = | p Int -- age in 1");
    assert_eq!(words(lines, "add-field p 2 P"), "data P = | p Int -- age Bool -- alive P in 1");
    let line = "data P = p /* age */ Int /* alive */ Bool in 1";
    assert_eq!(words(line, "remove-field p 0"), "data P = p /* alive */ Bool in 1");
}
