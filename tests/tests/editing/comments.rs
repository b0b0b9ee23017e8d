//! Formatting and editing keep what was written: comments, blank lines and line breaks.

use pantograph_spec::Language;
use pantograph_tests::{families, json_lines, program};
use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::edited;

fn formatted(text: &str) -> String {
    Language::core().printer().text(&program(text)).unwrap()
}

/// Asserts the text after a script, and that it is formatted.
#[track_caller]
fn prints(text: &str, script: &str, expected: &str) {
    let [engine, _] = edited(text, script);
    assert_eq!(engine.text(), expected, "\n{}", engine.text());
    assert_eq!(formatted(expected), expected);
    assert!(program(expected).same_with_comments(&engine.program()));
}

/// The tokens and comments of a text, and for a comment whether it starts its line.
fn scanned(text: &str) -> Vec<(String, bool)> {
    let (mut words, mut rest, mut starts_line) = (Vec::new(), text, true);
    while let Some(first) = rest.chars().next() {
        let until = |stops: fn(char) -> bool| rest.find(stops).unwrap_or(rest.len());
        let (length, is_comment) = match first {
            _ if rest.starts_with("--") => (until(|c| c == '\n'), true),
            _ if rest.starts_with("/*") => (rest.find("*/").unwrap() + 2, true),
            _ if first.is_alphanumeric() => (until(|c| !c.is_alphanumeric()), false),
            _ => (1, false),
        };
        if !first.is_whitespace() {
            let word = rest[..length].split_whitespace().collect::<Vec<_>>().join(" ");
            words.push((word, is_comment && starts_line));
        }
        starts_line = first == '\n' || (starts_line && first == ' ');
        rest = &rest[length..];
    }
    words
}

#[derive(serde::Deserialize)]
struct Sample {
    fault: String,
    program: String,
    script: Vec<String>,
    first: Option<String>,
    last: Option<String>,
    #[serde(default)]
    has: Vec<String>,
}

#[test]
fn each_reported_fault_is_mended() {
    let samples: Vec<Sample> = json_lines("tests/data/comments.jsonl");
    assert_eq!(samples.len(), 13);
    for Sample { fault, program, script, first, last, has } in samples {
        let text = edited(&program, &script.join(";"))[0].text() + "\n";
        assert!(!script.is_empty() || scanned(&text) == scanned(&program), "{fault}:\n{text}");
        assert!(first.is_none_or(|it| text.lines().next() == Some(&it)), "{fault}:\n{text}");
        assert!(last.is_none_or(|it| text.lines().last() == Some(&it)), "{fault}:\n{text}");
        assert!(has.iter().all(|part| text.contains(part)), "{fault}:\n{text}");
    }
}

/// Every form, with a space between any two tokens, and just the tokens that `fmt` writes.
const EVERY_FORM: &str = "let f : ( Int -> Int ) -> List Int -> Int = \
    fun g : Int -> Int => fun l : List Int => let l : Int = ( - 3 ) in match l # 1 with \
    | nil => if true && not false || 1 < 2 then g ( l * ( 2 + 3 ) ) else if ? then 0 else 1 \
    | cons h t => { t : List Int / Int } - ( $ y : Int ) ^ 2 in \
    ( fun x : Int => x ) ~ ( ? : List Bool ) ( f ( fun z : Int => z ) ( cons 1 ( cons 2 nil ) ) )";

const GAPS: [&str; 12] = [
    " /* a */ ",
    " -- b\n",
    "\n-- c\n",
    "\n/* d */ ",
    " /* e */\n",
    " /* f */ -- g\n\n  -- h\n\n",
    "\n  /* i\n\n     j */\n",
    " /* k\n l */ ",
    "\n/* m */ /* n */\n/* o */ ",
    "\n",
    "\n\n",
    " ",
];

#[track_caller]
fn assert_keeps_comments(gap: &mut dyn FnMut(usize) -> &'static str) {
    let tokens = EVERY_FORM.split(' ').chain([""]).enumerate();
    let text: String = tokens.flat_map(|(i, token)| [gap(i), token]).collect();
    let once = formatted(&text);
    assert_eq!(scanned(&once), scanned(&text), "\n{text}\n\n{once}");
    assert_eq!(formatted(&once), once, "\n{text}");
    assert!(program(&once).same_with_comments(&program(&text)), "\n{text}\n\n{once}");
}

#[test]
fn fmt_keeps_any_comment_in_any_gap() {
    for (at, written) in (0..=EVERY_FORM.split(' ').count()).flat_map(|at| GAPS.map(|it| (at, it)))
    {
        assert_keeps_comments(&mut |i| if i == at { written } else { " " });
    }
}

#[test]
fn fmt_keeps_many_comments_at_once() {
    let mut random = ChaCha8Rng::seed_from_u64(1);
    for case in 0..1_500 {
        // A third of the cases have line breaks alone.
        let gaps = &GAPS[if case % 3 == 0 { 9 } else { 0 }..];
        let chosen = |random: &mut ChaCha8Rng| match random.random_ratio(1, 1 + case % 20) {
            true => *gaps.choose(random).unwrap(),
            false => " ",
        };
        assert_keeps_comments(&mut |_| chosen(&mut random));
    }
}

#[test]
fn a_comment_keeps_its_place_where_fmt_adds_or_drops_tokens() {
    for (text, expected) in [
        ("let a /* c */ = 1 in a", "let a /* c */ : Int = 1 in a"),
        ("(λx /* c */ . x) 1", "(fun x /* c */ : Int => x) 1"),
        ("fun f : (Int) /* c */ -> Int => f", "fun f : Int /* c */ -> Int => f"),
        ("(1 : /* c */ Int) + ((2) /* d */)", "1 /* c */ + 2 /* d */"),
        ("((? : Int)\n/* c */\n)", "((? : Int)\n/* c */\n)"),
        ("not (true\n/* a */ -- b\n) && true", "not\n    (true\n    /* a */ -- b\n    )\n&& true"),
        ("let x = 1 in x /* c */ #0", "let x : Int = 1 in x /* c */"),
    ] {
        prints(text, "", expected);
    }
}

#[test]
fn a_comment_goes_with_its_term() {
    let branches = "if true then 1 -- one\nelse 2 -- two";
    prints(branches, "swap .1 .2", "if true then 2 -- two\nelse 1 -- one");
    prints("? + 2 -- two", "cut .1; paste .0", "2 -- two\n+ ?");
    let definitions = "-- a\nlet a : Int = 1 in -- one\n-- b\nlet b : Int = 2 in -- two\na + b";
    let exchanged = "-- b\nlet b : Int = 2 in -- two\n-- a\nlet a : Int = 1 in -- one\na + b";
    prints(definitions, "move a a.1 b.1", exchanged);
    prints(definitions, "cut b b.1; paste a", exchanged);
    prints(
        "let f : Int -> Int -> Int = ? in\nf 5 -- width\n  2 -- height",
        "move .1 .1.0 .1.0.0",
        "let f : Int -> Int -> Int = ? in\nf 2 -- height\n  5 -- width",
    );
}

#[test]
fn the_comments_around_a_term_outlast_it() {
    let text = "let a : Int = /* sum */ 1 + /* gone */ 2 * 3 -- of all\nin a";
    let with = |term: &str| format!("let a : Int = /* sum */ {term} -- of all\nin\na");
    prints(text, "erase a.0", &with("?"));
    prints(text, "erase a.0; fill a.0 4 - 5", &with("4 - 5"));
    prints(text, "copy a.1; paste a.0", &with("a"));
    prints("1", "insert . 2 + /* here */ @", "2 + /* here */ 1");
}

#[test]
fn a_comment_stays_above_a_term_that_grows_or_shrinks_at_its_end() {
    let long = "-- why\n1 < 2 && true";
    prints("-- why\n1 < 2", "insert . @ && true", long);
    prints(long, "delete . .0", "-- why\n1 < 2");
    prints(long, "cut . .0", "1 < 2");
    prints("/* why */ 1", "insert . @ + 2", "(/* why */ 1) + 2");
    prints("1 + -- base\n2", "", "1 + -- base\n  2");
}

#[test]
fn the_header_and_the_footer_stay_whatever_happens_to_the_root() {
    let file = |body: &str| format!("-- one\n\n/* two */\n\n{body}\n\n-- three\n-- four");
    prints(&file("1 + 2"), "insert . @ * 3", &file("(1 + 2) * 3"));
    prints("let z = 0 in\n-- c\n\n1", "delete . .1", "-- c\n1");
    prints(&file("1 + ?"), "copy .; paste .1", &file("1 + (1 + ?)"));
    prints(&file("-- sum\n1 + 2"), "cut .", &file("(? : Int)"));
}

#[test]
fn blank_lines_stay_between_the_definitions_that_are_left() {
    let [a, b, c] = ["a", "b", "c"].map(|name| format!("let {name} : Int = 0 in\n"));
    prints(&format!("{a}{b}\n\n{c}0"), "delete b b.1", &format!("{a}\n{c}0"));
    prints(&format!("{a}\n{b}{c}0"), "delete b b.1", &format!("{a}\n{c}0"));
    prints(&format!("{a}\n{b}\n{c}\n0"), "move c c.1 b", &format!("{a}\n{c}\n{b}\n0"));
    prints(&format!("{a}{b}\n0"), "move b b.1 a", &format!("{b}{a}\n0"));
    prints(&format!("{a}\n0"), "insert .1 @ + 1", &format!("{a}\n0 + 1"));
    let commented = "let a : Int = 0 in\n-- b\nlet b : Int = 0 in b";
    prints(commented, "", commented);
    let nested = "fun x : Int =>\n  let y : Int = x in y";
    prints(nested, "", nested);
}

#[test]
fn a_rename_changes_only_the_lines_that_have_the_name() {
    let sum = (0..60).map(|i| if i == 2 { "a_rather_long_name".into() } else { i.to_string() });
    let text = formatted(&format!(
        "let a_rather_long_name = 1 in\n\n\
         let wide = fun first : Int => fun second : Int => a_rather_long_name + first in\n\
         let total = {} in\n{}",
        sum.collect::<Vec<_>>().join(" + "),
        families::realistic(1)
    ));
    prints(&text, "rename a_rather_long_name a", &text.replace("a_rather_long_name", "a"));
    let longer = edited(&text, "rename a_rather_long_name a_name_that_is_longer_still")[0].text();
    for line in text.lines().filter(|line| !line.contains("a_rather_long_name")) {
        assert!(longer.lines().any(|other| other == line), "{line}\n{longer}");
    }
}

#[test]
fn a_block_comment_is_indented_whole_and_otherwise_left_alone() {
    let indented = "let a : Int =\n  /* one\n\n     two */\n  1\nin\na";
    prints("let a =\n\t/* one\n\n\t   two */\n1 in a", "", indented);
    prints(indented, "delete . .0", "/* one\n\n   two */\n1");
    prints("1 + /* one\n two */ 2", "insert .1 3 * @", "1\n+ 3\n  * /* one\n two */ 2");
}
