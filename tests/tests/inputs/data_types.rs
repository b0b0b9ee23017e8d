//! Programs that declare data types: reading, printing and running them.

use pantograph_spec::{ErrorKind, Language, limits};
use pantograph_tests::{pantograph, program};

use crate::{assert_contains, fails, succeeds};

const TYPES: &str =
    "data Shape = circle Int | box Int Int in\ndata Tree A = leaf | node (Tree A) A (Tree A) in\n";

fn value(body: &str) -> String {
    succeeds(&["run", "-"], format!("{TYPES}{body}")).trim_end().into()
}

#[test]
fn values_are_made_taken_apart_printed_and_compared() {
    for (body, expected) in [
        (
            "let area s = match s with | circle r => 3 * r * r | box w h => w * h in area (box 2 3)",
            "6",
        ),
        ("match box 2 3 with | box w h -> w - h | circle r -> r", "(-1)"),
        ("node leaf (circle (0 - 1)) leaf", "node leaf (circle (-1)) leaf"),
        ("let wide = box 9 in [wide 1, wide 2]", "cons (box 9 1) (cons (box 9 2) nil)"),
        ("box (1 + 1)", "box 2"),
        ("(leaf : Tree Bool)", "(leaf : Tree Bool)"),
        ("node leaf 1 leaf == node leaf 1 leaf", "true"),
        ("[box 1 2 == box 1 3, circle 1 == box 1 1]", "cons false (cons false nil)"),
        ("let s = box 1 2 in fun b : Bool => s", "let s : Shape = box 1 2 in fun b : Bool => s"),
        ("let circle = 4 in circle#1 circle", "circle 4"),
    ] {
        assert_eq!(value(body), expected);
    }
    for body in ["box 1 == box 1", "node leaf not leaf == node leaf not leaf"] {
        assert_contains(
            &fails(1, &["run", "-"], format!("{TYPES}{body}")),
            "functions cannot be compared",
        );
    }
}

#[test]
fn a_deep_value_is_compared_and_printed() {
    let deep = "let deep n = if n == 0 then leaf else node (deep (n - 1)) n leaf in";
    assert_eq!(value(&format!("{deep} deep 200000 == deep 200000")), "true");
    assert_eq!(value(&format!("{deep} deep 50000")).matches("node").count(), 50_000);
}

#[test]
fn types_may_mention_each_other_and_those_of_a_language_file() {
    let text = "data Rose = rose (Pair Int Forest) in data Forest = none | some Rose Forest in rose pair[1, none]";
    assert_eq!(
        succeeds(&["run", "-", "--language", "examples/languages/pairs.rules"], text),
        "rose pair[1, none]\n"
    );
}

#[test]
fn a_program_needs_no_language_but_the_one_that_read_it() {
    let (core, text) = (Language::core(), format!("{TYPES}box 1 (2 + 3)"));
    assert_eq!(core.printer().text(&program(&text)).unwrap(), text);
    assert_eq!(core.show(&core.evaluator().run(&program(&text)).unwrap()), "box 1 5");
    assert_eq!(pantograph_engine::load(core, program(&text)).text(), text);
}

#[test]
fn a_faulty_arm_is_an_error_that_names_the_constructor() {
    for (arms, place, message) in [
        ("circle r => r", "match ? with circle r => r", "no arm for `box`"),
        ("circle r => r | circle s => s | box w h => w", "circle", "an arm for `circle` already"),
        ("circle r => r | box w h => w | box a b => a", "box", "an arm for `box` already"),
        (
            "circle r => r | leaf => 0",
            "leaf",
            "`leaf` is a constructor of `Tree`, but the first arm is for one of `Shape`",
        ),
        ("circle r => r | box w h => w | [] => 0", "[", "`nil` is a constructor of `List`"),
        ("circle r => r | bux w h => w", "bux", "there is no constructor `bux`"),
        ("box w => w | circle r => r", "box w", "`box` has 2 fields, but this arm binds 1"),
        ("leaf => 0 | node (node a b c) x r => x", "a", "expected `)`"),
    ] {
        let text = format!("{TYPES}match ? with {arms}");
        let [error] = &Language::core().diagnose(&text).unwrap_err()[..] else { panic!("{arms}") };
        assert_contains(&error.message, message);
        assert_eq!(&text[error.span.unwrap().range()], place, "{arms}");
    }
}

#[test]
fn marking_puts_in_each_missing_arm() {
    let inner = "match t with | node l x r => match x with | box w h => w | leaf => 0";
    let marked = succeeds(&["check", "--mark", "-"], format!("{TYPES}fun t => {inner}"));
    let words = Vec::from_iter(marked.split_whitespace()).join(" ");
    assert_contains(
        &words,
        "| leaf => 0 | node l x r => match x with | circle _ => ? | box w h => w",
    );
    assert_eq!(pantograph(&["check", "-"], marked).status, 0);
}

#[test]
fn a_faulty_declaration_has_its_place_and_its_mend() {
    for (text, place, advice) in [
        ("data T = a | a in 0", "a", "a constructor `a` already"),
        ("data T = a in data T = b in 0", "T", "a type `T` already"),
        ("data List = a in 0", "List", "a type `List` already"),
        ("data T = cons in 0", "cons", "built into the language"),
        ("data T A A = a in 0", "A", "a parameter `A` already"),
        ("data T = a B in 0", "B", "`data Tree A = …`"),
        ("data T A = a T A in 0", "T", "in parentheses"),
        ("data T = a Int -> Int in 0", "->", "goes in parentheses"),
        ("data T = a ? in 0", "?", "cannot be unknown"),
        ("data T = a of Int in 0", "of", "a declaration is"),
        ("data T = in 0", "in", "expected a constructor"),
        ("data T = a\ndata U = b in 0", "data", "expected `|` or `in`"),
        ("let x = 1 in data T = a in x", "=", "open the program"),
    ] {
        let error = &Language::core().diagnose(text).unwrap_err()[0];
        let error = if text.starts_with("let") {
            &Language::core().read_program(text).unwrap_err()
        } else {
            error
        };
        assert_contains(&format!("{error} {}", error.help.as_deref().unwrap_or("")), advice);
        assert_eq!(&text[error.span.unwrap().range()], place, "{text}");
    }
}

#[test]
fn each_limit_on_declarations_is_exact() {
    let words =
        |count: usize, word: &dyn Fn(usize) -> String| String::from_iter((0..count).map(word));
    let cases: [(usize, &dyn Fn(usize) -> String); 6] = [
        (limits::DATA_TYPES, &|n| words(n, &|i| format!("data T{i} = c{i} in "))),
        (limits::TYPE_PARAMETERS, &|n| {
            format!("data T{} = c in ", words(n, &|i| format!(" A{i}")))
        }),
        (limits::CONSTRUCTORS, &|n| format!("data T ={} in ", words(n, &|i| format!(" | c{i}")))),
        (limits::RULE_WIDTH, &|n| format!("data T = c{} in ", " Int".repeat(n))),
        (limits::FIELDS, &|n| {
            format!(
                "data T ={} in ",
                words(n, &|i| if i % 25 == 0 { format!(" | c{i} Int") } else { " Int".into() })
            )
        }),
        (limits::RULES, &|n| {
            words(n, &|i| {
                if i % 50 == 0 { format!("in data T{i} = c{i} ") } else { format!("| c{i} ") }
            })[3..]
                .to_owned()
                + "in "
        }),
    ];
    for (limit, declarations) in cases {
        let read = |n| Language::core().read_program(&(declarations(n) + "0"));
        assert!(read(limit).is_ok(), "{limit}");
        for past in [limit + 1, 100_000] {
            assert_eq!(read(past).unwrap_err().kind, ErrorKind::Limit, "{limit}");
        }
    }
}

#[test]
fn the_widest_match_is_edited_and_run() {
    let fields = |i: usize, word: &str| word.repeat(if i < 50 { 3 } else { 2 });
    let constructors = String::from_iter((0..100).map(|i| format!(" | c{i}{}", fields(i, " Int"))));
    let arms =
        String::from_iter((0..100).map(|i| format!(" | c{i}{} => x + {i}", fields(i, " x"))));
    let text = format!("data T ={constructors} in match c99 1 2 with{arms}");
    let edited = succeeds(
        &["edit", "-", "--check", "-e", "move-field c99 0 1", "-e", "move-constructor c99 0"],
        text,
    );
    assert_eq!(succeeds(&["run", "-"], edited), "101\n");
}

#[test]
fn a_formatted_file_stays_as_it_is() {
    let text = "\
-- The header.

-- Shapes.
data Shape = -- all of them
  -- Round.
  | circle Int -- the radius
  | box /* wide */ Int (List /* of */ Int)
  | dot
in -- done

data Unit = unit in
-- The body.
match dot with
| circle r => r
| box width _ =>
  width * width * width * width * width * width * width * width * width * width
| dot => 0
";
    assert_eq!(succeeds(&["fmt", "-"], text), text);
    assert_eq!(succeeds(&["fmt", "-"], format!("\u{feff}{}", text.replace('\n', "\r\n"))), text);
}
