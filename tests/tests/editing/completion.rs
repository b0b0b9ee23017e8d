//! What fits at a cursor.

use pantograph_spec::{FormId, Place};

use crate::editors;

const PROGRAM: &str =
    "fun n : Int => fun n : Bool => fun l : List Int => fun f : Int -> Int => (? : Int) + length l";

fn commands(place: &str) -> Vec<String> {
    let [engine, reference] = editors(PROGRAM).map(|editor| {
        let completions = editor.completions(&place.parse().unwrap()).unwrap();
        completions
            .iter()
            .map(|c| c.command.to_string().splitn(3, ' ').last().unwrap().to_owned())
            .collect::<Vec<_>>()
    });
    assert_eq!(engine, reference);
    engine
}

#[test]
fn a_hole_gets_what_fits_best_first() {
    let offered = commands("f.0.0");
    assert_eq!(offered[..6], ["n#1", "0", "f", "head", "length", "index"]);
    assert!(offered.contains(&"? + ?".into()));
    for misfit in ["n", "l", "true", "cons", "? < ?", "fun x => ?"] {
        assert!(!offered.contains(&misfit.into()), "{misfit}");
    }
}

#[test]
fn a_term_gets_wrappers_and_those_that_keep_its_type_come_first() {
    let offered = commands("f.0.1.1");
    let rank = |text: &str| {
        offered.iter().position(|found| found == text).unwrap_or_else(|| panic!("{text}"))
    };
    assert!(rank("tail @") < rank("cons ? @") && rank("cons ? @") < rank("let x = ? in @"));
    assert!(rank("let x = ? in @") < rank("length @") && rank("length @") < rank("fun x => @"));
    assert!(!offered.contains(&"f @".into()));
}

#[test]
fn every_completion_applies_and_none_at_a_hole_makes_a_mark() {
    let mut editor = pantograph_engine::open(PROGRAM).unwrap();
    for node in editor.program().subterms() {
        for completion in editor.completions(&Place::Node(node.id.unwrap())).unwrap() {
            let marked =
                editor.preview(&completion.command, |after| after.text().contains('{')).unwrap();
            assert!(!(marked && node.is(FormId::HOLE)), "{}", completion.command);
        }
    }
}

#[test]
fn every_beginning_of_a_term_can_be_finished() {
    let core = pantograph_spec::Language::core();
    let language = core.of(&core.read_program("data T = a | b Int Int in a").unwrap().term);
    let text = "let f x ( y : List Int ) = if x < 1 then match y with | h :: t -> [ h , 2 ] | [] => y \
        else match a with | b m n => fun z : Int -> Int => y | a => { y } in f 1";
    let words = Vec::from_iter(text.split_whitespace());
    // A type's name without its argument, and half a list pattern, are errors before the end.
    let is_cut_short =
        |count: usize| words[count - 1] == "List" || words[..count].ends_with(&["|", "h"]);
    for count in (1..=words.len()).filter(|&count| !is_cut_short(count)) {
        let begun = words[..count].join(" ");
        let finished = language.finishings(&begun);
        assert!(!finished.is_empty(), "{begun}");
        assert!(
            finished.iter().all(|it| it.starts_with(&begun) && language.read_marked(it).is_ok()),
            "{finished:?}"
        );
    }
    let arms = ["match ? with | nil => ? | cons h t => ?", "match ? with | a => ? | b x1 x2 => ?"];
    assert_eq!(language.finishings("match"), arms);
    assert_eq!(language.finishings("1 + ) 2"), [""; 0]);
}
