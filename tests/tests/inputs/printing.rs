//! Printing and then reading gives the same term, with its comments on the same nodes.

use std::sync::Arc;

use pantograph_checker::generate::Generator;
use pantograph_spec::{Comments, Language, Term};
use pantograph_tests::program;
use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::sums;

const COMMENTS: [&str; 5] = ["-- a", "--", "/* b */", "/**/", "/* two\n   lines -- */"];

#[track_caller]
pub fn assert_reads_back(language: &Language, term: &Term) {
    let printed = language.printer().print(term);
    let text = &printed.text;
    let read = |text: &str| language.read_program(text).unwrap_or_else(|e| panic!("{text}\n{e:?}"));
    let again = read(text).term;
    assert!(again.same_with_comments(term), "{text}\n{}", language.printer().print(&again).text);
    assert_eq!(&language.printer().text(&again).unwrap(), text);
    assert!(read(&language.show(term)).term.same_as(term), "{text}");
    assert_eq!(printed.spans.len(), term.size());
    assert!(printed.spans.iter().all(|span| text.get(span.range()).is_some_and(|t| t.trim() == t)));
}

#[test]
fn random_terms_with_random_comments_read_back() {
    let random = &mut ChaCha8Rng::seed_from_u64(1);
    for (language, case) in [Language::core(), sums()].iter().cycle().zip(0..3000) {
        let term = Generator::new(language, 2, case).program(1 + case as usize % 50);
        let mut some = || {
            let count =
                if random.random_ratio(case as u32 % 3, 6) { random.random_range(1..4) } else { 0 };
            COMMENTS.choose_multiple(random, count).map(|text| text.to_string()).collect()
        };
        let commented = term.map(&mut |term| {
            let comments = Some(Comments { before: some(), after: some() });
            let comments = comments.filter(|comments| *comments != Comments::default());
            term.with(|node| node.comments = comments.map(Arc::new))
        });
        assert_reads_back(language, &commented);
    }
}

/// Fuzzing found that the choice followed the binders' identities, which edits and reading number
/// differently.
#[test]
fn which_binder_is_annotated_depends_on_the_text_alone() {
    let (language, inner) = (sums(), "both[y : Int z : Bool => x == y]");
    let read = language.read_program(&format!("both[x w : Bool => {inner}]")).unwrap().term;
    let mut engine = pantograph_engine::load(
        language.clone(),
        language.read_program("both[x w : Bool => (? : Bool)]").unwrap(),
    );
    engine.run(&format!("fill .0 {inner}")).unwrap();
    assert_eq!(engine.text(), language.printer().text(&read).unwrap());
}

#[test]
fn formatted_text_is_left_as_it_is() {
    for text in [
        "(2 ^ 3) ^ 2 + 2 ^ 3 ^ 2 - (1 - (-2)) * (3 / 4 % 5)",
        "(true || false) && 1 == 2 == (3 < 4)",
        "(if true then not else not) ~(fun _ : Int => 0) true",
        "fun `a b` : Int => fun `\\`\\u{a}` : Int => fun `in` : Int => `a b` + `in`",
        "fun λx : Int => fun nil : Int => cons λx nil#1",
        "(nil : List Int)",
        "length (cons (? : Bool) nil)",
        "0 ~(? : ?3) ~(? : ?3) ~?",
        "-- first\nlet x : Int = 1 /* one */ in\n-- second\nlet y : Int = x in\nx + y -- last",
    ] {
        assert_eq!(Language::core().printer().text(&program(text)).unwrap(), text);
    }
}

#[test]
fn long_programs_break_at_80_columns() {
    let formatted = "\
let filter : (Int -> Bool) -> List Int -> List Int =
  fun keep : Int -> Bool => fun numbers : List Int =>
    match numbers with
    | nil => nil
    | cons first others =>
      if keep first then cons first (filter keep others) else filter keep others
in
let numbers : List Int =
  cons 1000 (cons 2000 (cons 3000 (cons 4000 (cons 5000 (cons 6000 (cons 7000
    (cons 8000 (cons 9000 nil))))))))
in
length (filter (fun n : Int => n > 1000) numbers) == 8
&& length (filter (fun n : Int => n > 9000) numbers) == 0
&& head numbers == 1000";
    let one_line = Language::core().show(&program(formatted));
    assert_eq!(Language::core().printer().text(&program(&one_line)).unwrap(), formatted);
}

#[test]
fn the_text_is_the_same_with_spans_and_without() {
    let core = Language::core();
    for case in 0..2000 {
        let term = pantograph_checker::generate::Generator::new(&core, 14, case).program(120);
        assert_eq!(core.printer().text(&term).unwrap(), core.printer().print(&term).text);
        assert_eq!(core.show(&term), core.printer().one_line().print(&term).text);
    }
}
