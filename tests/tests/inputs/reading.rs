//! The readers of programs, types and diffs: what they accept, and how they explain the rest.

use pantograph_spec::Language;
use pantograph_tests::{assert_same, program};

use crate::{assert_contains, fails, sums};

#[test]
fn operators_group_as_documented() {
    for (text, grouped) in [
        ("1 - 2 - 3 * 4 / 5 ^ 6 ^ 7", "(1 - 2) - ((3 * 4) / (5 ^ (6 ^ 7)))"),
        ("? || ? || ? && ? && 1 < 2 == ?", "? || (? || (? && (? && ((1 < 2) == ?))))"),
        ("5-3 -1", "(5 - 3) - 1"),
        ("! ? ~1 ~2 && ?", "(((not ?) ~1) ~2) && ?"),
        ("1 + if ? then 2 else 3 + 4", "1 + (if ? then 2 else (3 + 4))"),
    ] {
        assert_same(&program(text), grouped);
    }
}

#[test]
fn notation_from_the_paper_reads() {
    for (typeset, plain) in [
        ("λx. λy : Int . x − y", "fun x => fun y : Int => x - y"),
        ("𝜆 f : Int → Bool. f □", "fun f : Int -> Bool => f ?"),
        ("(λ_.(−1)) λx ⇒ x ≤ 1", "(fun _ => (-1)) (fun x => x <= 1)"),
        ("match □ with nil ⇒ 0 ; cons h t ⇒ h", "match ? with | nil => 0 | cons h t => h"),
        ("let λx = 1 in (λx : Int)", "let `λx` = 1 in `λx`"),
    ] {
        assert_same(&program(typeset), plain);
    }
    let diff = |text| Language::core().read_diff(text).unwrap();
    assert_eq!(diff("⁺⟨Int → ⟨−[List [Int]]⟩⟩"), diff("+[Int -> [-[List [Int]]]]"));
}

#[test]
fn types_are_inferred_without_generalising() {
    for (text, ty) in [
        ("fun f => fun x => f (f x)", "(?0 -> ?0) -> ?0 -> ?0"),
        ("let id = fun x => x in let y = id 1 in id", "Int -> Int"),
        ("fun x : ?5 => fun y : ? => fun z : ?5 => x + 1", "Int -> ?6 -> Int -> Int"),
        ("fun s => case[s, n => n + 1, b : Bool => 0]", "Sum Int Bool -> Int"),
    ] {
        assert_eq!(sums().read_program(text).unwrap().term.ty.to_string(), ty);
    }
}

#[test]
fn types_and_diffs_print_as_they_are_read() {
    for text in [
        "(Int -> Bool) -> List (List ?0) -> Sum (Int -> Int) Bool",
        "+[List Int -> [(Int / Bool) -> Int]]",
        "-[[List -[List [Int]]] -> Int -> Int]",
        "Sum +[Sum Int [Bool]] (Int -> Int / List Int)",
    ] {
        assert_eq!(sums().read_diff(text).unwrap().to_string(), text);
    }
    for text in
        ["+[Int]", "[Int]", "+[[Int] -> [Int]]", "+[Int -> Int -> [Int]]", "((Int / Int) / Int)"]
    {
        assert!(sums().read_diff(text).unwrap_err().span.is_some(), "{text}");
    }
    assert!(sums().read_type("(Int / Bool)").is_err());
}

#[test]
fn a_near_miss_gets_its_place_and_its_mend() {
    for (text, place, advice) in [
        ("fun x : int => x", "int", "did you mean `Int`?"),
        ("λx : boolean. x", "boolean", "did you mean `Bool`?"),
        ("fun x : List List Int => x", "List", "parentheses"),
        ("fun x : List => x", "List", "takes 1 type argument"),
        ("fun x : [Int] => x", "[", "`List Int`"),
        ("let x = 1\nlet y = 2 in x", "let", "the `let` at 1:1 is missing its `in`"),
        ("let x = 1\nif ? then x else x", "if", "missing its `in`"),
        ("if true then 1", "", "missing its `else`"),
        ("if 1 = 2 then 1 else 2", "=", "`==`"),
        ("(1 + 2", "", "missing its `)`"),
        ("let (a) = 1 in a", "(", "without parentheses"),
        ("fun x y : Int => x", ":", "in parentheses"),
        ("fun x : Int -> x + 1", "x", "write `=>`"),
        ("match [] with h :: t -> true | [] -> 1", "1", "`Bool` is expected"),
        ("fn x => x", "=>", "`fun x => body`"),
        ("let in = 1 in 2", "in", "backticks"),
        ("match ? with | nil => 0 | cons h => 1", "cons h", "`cons` has 2 fields"),
        ("match ? with | [] => 0 | [x] => 1", "[", "one constructor"),
        ("match ? with | [] => 0 | a :: b :: t => 1", "::", "one constructor"),
        ("match ? with | [] => 0 | _ => 1", "_", "one arm for each"),
        ("1 <> 2", ">", "`a != b`"),
        ("[1; 2]", ";", "`[1, 2]`"),
        ("[1, 2", "", "the `[` at 1:1 is missing its `]`"),
        ("1 // one", "/", "a comment starts with `--`"),
        ("# one\n1", "#", "a comment starts with `--`"),
        ("// one\n1", "/", "a comment starts with `--`"),
        ("```\n1\n```", "```", "Markdown fence"),
        ("\u{1b}[0m1", "\u{1b}", "colour code"),
        ("-- nothing\n", "", "the program is empty"),
        ("1.5", ".", "integer"),
        ("fun x => -x", "x", "`0 - t`"),
        ("1 /* one", "/*", "no `*/`"),
        ("True", "True", "did you mean `true`?"),
        ("let total = 1 in totl", "totl", "did you mean `total`?"),
        ("fun x => x#1", "x#1", "skips every binder"),
        ("inl 1", "inl", "`inl[…]`"),
        ("inll[1]", "inll", "did you mean `inl`?"),
        ("not (1 + 2)", "(1 + 2)", "has type `Int`, but `Bool` is expected"),
        ("fun x => cons x x", "x", "contain itself"),
        ("(fun x => x x) 1 + true", "x", "contain itself"),
    ] {
        let error = sums().read_program(text).unwrap_err();
        assert_contains(&format!("{error} {}", error.help.as_deref().unwrap_or("")), advice);
        assert_eq!(&text[error.span.unwrap().range()], place, "{text}");
    }
}

#[test]
fn a_misspelt_command_place_or_repair_gets_its_mend() {
    for (status, arguments, advice) in [
        (1, ["-e", "insret . @ + 1"], "did you mean `insert`?"),
        (1, ["-e", "erase totl.0"], "did you mean `total`?"),
        (2, ["--without", "tidi"], "'tidy'"),
    ] {
        let arguments = [&["edit", "-"], &arguments[..]].concat();
        assert_contains(&fails(status, &arguments, "let total = 1 in total"), advice);
    }
}

#[test]
fn an_error_shows_its_line() {
    let shown = fails(1, &["check", "-"], "let größe = 1 in\r\n\tgröße + true");
    let expected = "\
error: this term has type `Bool`, but `Int` is expected here
 --> <stdin>:2:10
  |
2 |     größe + true
  |             ^^^^
";
    assert_eq!(shown, expected);
}
