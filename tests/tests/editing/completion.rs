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
