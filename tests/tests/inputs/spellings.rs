//! The spellings of ML are read, and printed in the usual form.

use pantograph_spec::{Language, Place};
use pantograph_tests::{assert_same, program};

use crate::{succeeds, sums};

const SPELLINGS: [(&str, &str); 24] = [
    ("let rec f = fun n => f n + 1 in f", "let f = fun n => f n + 1 in f"),
    ("let rec f a (b : Int) = a + b in f", "let f = fun a => fun b : Int => a + b in f"),
    ("let f a : Bool = ? in f 1", "let f : Int -> Bool = fun a => ? in f 1"),
    ("fun a b => a - b", "fun a => fun b => a - b"),
    ("fun (f : Int -> Bool) (b : Bool) -> f", "fun f : Int -> Bool => fun b : Bool => f"),
    ("fun x -> x + 1", "fun x => x + 1"),
    ("length []", "length nil"),
    ("[1, 2 + 3]", "cons 1 (cons (2 + 3) nil)"),
    ("length[[true], []]", "length (cons (cons true nil) (cons nil nil))"),
    ("1 + 2 :: 3 :: [] == [4]", "cons (1 + 2) (cons 3 nil) == cons 4 nil"),
    ("(1 :: []) :: []", "cons (cons 1 nil) nil"),
    (
        "fun cons nil => cons :: [nil + 1]",
        "fun cons => fun nil => cons#1 cons (cons#1 (nil + 1) nil#1)",
    ),
    ("match [1] with [] -> 0 | h :: t -> h", "match cons 1 nil with | nil => 0 | cons h t => h"),
    (
        "match [1] with | (h :: _) => h | [] => 0",
        "match cons 1 nil with | nil => 0 | cons h _ => h",
    ),
    (
        "match ? with | a :: b => match b with | c :: d => a + c | [] => a | [] => 0",
        "match ? with | nil => 0 | cons a b => match b with | nil => a | cons c d => a + c",
    ),
    ("1 + 1 != 2 && true", "not (1 + 1 == 2) && true"),
    ("fun not => not ≠ 1", "fun not => not#1 (not == 1)"),
    ("-1", "(-1)"),
    ("2 * -3 - -4", "2 * (-3) - (-4)"),
    ("[-1, -2]", "cons (-1) (cons (-2) nil)"),
    ("if true then -1 else (-2 + 1)", "if true then (-1) else (-2) + 1"),
    ("let x' = 1 in let x'' = x' in x''", "let `x'` = 1 in let `x''` = `x'` in `x''`"),
    ("let rec rec = 1 in rec", "let `rec` = 1 in `rec`"),
    (
        "let f x = match x with h :: t -> h | [] -> 0 in f",
        "let f = fun x => match x with nil => 0 | cons h t => h in f",
    ),
];

#[test]
fn each_reads_as_the_usual_form() {
    for (spelling, usual) in SPELLINGS {
        assert_same(&program(spelling), usual);
        assert_eq!(succeeds(&["fmt", "-"], spelling), succeeds(&["fmt", "-"], usual));
    }
}

#[test]
fn what_could_be_read_before_keeps_its_meaning() {
    for (text, meaning) in [
        ("fun f => f -1", "fun f => f - 1"),
        ("let rec = 1 in rec", "let `rec` = 1 in `rec`"),
        ("let rec : Int = 1 in rec", "let `rec` = 1 in `rec`"),
        ("let data = fun x => x in data 1", "let `data` = fun x => x in `data` 1"),
        ("fun f => f !== 1", "fun f => f not == 1"),
        ("fun x : Int -> Int => x", "fun x : (Int -> Int) => x"),
    ] {
        assert_same(&program(text), meaning);
    }
    assert_eq!(sums().show(&sums().read_program("inl [1]").unwrap().term), "inl[1]");
}

/// The words of a spelling, with a comment in each gap in turn.
#[test]
fn a_comment_in_any_gap_is_kept_on_its_kind_of_line() {
    let format = |text: &str| Language::core().printer().text(&program(text)).unwrap();
    for (spelling, usual) in SPELLINGS {
        let spaced = spelling.replace("length[", "length [").replace('[', "[ ").replace('(', "( ");
        let spaced = spaced.replace(']', " ]").replace(')', " )").replace(',', " ,");
        let words = Vec::from_iter(spaced.split_whitespace());
        for (gap, comment) in
            (0..=words.len()).flat_map(|i| ["/* c */", "-- c\n", "\n-- c\n"].map(|it| (i, it)))
        {
            let text = format!("{} {comment} {}", words[..gap].join(" "), words[gap..].join(" "));
            let formatted = format(&text);
            assert_same(&program(&formatted), usual);
            assert_eq!(formatted.matches(comment.trim()).count(), 1, "{text}\n{formatted}");
            assert_eq!(format(&formatted), formatted, "{text}");
            let has_own_line = formatted.lines().any(|line| line.trim() == "-- c");
            assert!(has_own_line || !comment.starts_with('\n'), "{text}\n{formatted}");
        }
    }
}

#[test]
fn comments_stay_with_their_arms_and_parameters() {
    let text = "let rec f /* f */ a /* a */ b =\n  match a with\n  -- long\n  | h :: /* t */ t -> h -- head\n  -- short\n  | [] -> b\nin f";
    let formatted = succeeds(&["fmt", "-"], text);
    for part in [
        "/* f */ fun a",
        "/* a */ fun b",
        "-- short\n    | nil => b\n    -- long\n    | cons h /* t */ t => h -- head",
    ] {
        crate::assert_contains(&formatted, part);
    }
}

#[test]
fn a_line_and_column_finds_a_term_that_was_written_out_of_order() {
    let editor = pantograph_engine::open("match [7] with h :: t -> h :: t | [] -> [8]").unwrap();
    for (place, term) in [("1:8", "7"), ("1:42", "8"), ("1:28", "cons"), ("1:35", "match")] {
        let found = editor.term(&place.parse::<Place>().unwrap()).unwrap();
        assert!(Language::core().show(&found).trim_start_matches('(').starts_with(term), "{place}");
    }
}

#[test]
fn a_long_list_is_read_without_recursion() {
    for list in [format!("[{}0]", "1, ".repeat(100_000)), "1 :: ".repeat(100_001) + "[]"] {
        assert_eq!(succeeds(&["run", "-"], format!("length ({list})")), "100001\n");
    }
}

#[test]
fn a_comment_after_a_comma_belongs_to_the_element_before_it() {
    let list = "[ 1, -- first\n  2, -- second\n  3 -- third\n]";
    let edited = succeeds(&["edit", "-", "-e", "delete .1 .1.1"], list);
    assert_eq!(
        Vec::from_iter(edited.split_whitespace()).join(" "),
        "cons 1 -- first (cons 3 -- third nil)"
    );
}
