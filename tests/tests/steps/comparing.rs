//! `verify --against`.

use pantograph_checker::verify::{Ending, Options, compare};
use pantograph_spec::{Calculus, Editor, Language, Order, Repair, RuleSet};
use pantograph_tests::pantograph;
use serde_json::{Value, json};

use crate::{read, text_of, with_rules, without};

#[test]
fn a_difference_is_small_and_real() {
    let repaired = Calculus::new(Language::core(), RuleSet::REPAIRED);
    for repair in
        [Repair::InsertApp, Repair::KeepAbs, Repair::FreeNeutral, Repair::Absorb, Repair::Tidy]
    {
        let other = Calculus::new(Language::core(), RuleSet::REPAIRED.without(repair));
        let found = compare([&repaired, &other], &Options::random(2000, 16), &|_| ());
        let difference = found.difference.unwrap_or_else(|| panic!("none for {repair:?}"));
        let size = difference.case.program.size();
        assert!(size <= 5, "{repair:?}: {difference:?}");
        for (calculus, endings) in [&repaired, &other].into_iter().zip(&difference.endings) {
            let mut editor =
                Editor::reference(calculus.clone(), Order::First, difference.case.program.clone());
            editor.apply(&difference.case.script[0]).unwrap();
            assert!(matches!(&endings[0], Ending::Program(it) if it.same_as(&editor.program())));
        }
    }
}

#[test]
fn a_rule_that_never_fires_makes_no_difference() {
    let repaired = text_of(RuleSet::REPAIRED);
    let [a, b] = [&repaired, &without(&repaired, "Interchange 2")].map(|text| read(text));
    let found = compare([&a, &b], &Options::random(300, 2), &|_| ());
    assert!(
        found.difference.is_none() && found.agree_up_to == 2 && found.cases > 1000,
        "{found:?}"
    );
}

#[test]
fn results_that_only_another_order_gives_count() {
    let edit = ["-", "-e", "annotate .0 +[Bool -> [Int]]", "--json", "--states", "5000"];
    let arguments = [&["verify", "--without", "wait", "--against", "repaired"], &edit[..]].concat();
    let output = pantograph(&arguments, "let f : Int -> Int = fun x => f x in 0");
    let report: Value = serde_json::from_str(&output.stdout).unwrap();
    let results = report["difference"]["results"].as_array().unwrap();
    assert_eq!(Vec::from_iter(results.iter().map(|it| it.as_array().unwrap().len())), [2, 1]);
    assert_eq!(
        (output.status, &report["rules"]),
        (1, &json!(["repaired without wait", "repaired"]))
    );
}

#[test]
fn the_report_names_both_and_shows_a_stuck_state() {
    let rules = without(&text_of(RuleSet::PAPER), "Fallthrough-Error ↓");
    let output = with_rules(&rules, &["verify", "--against", "paper"], "");
    assert!(
        output.stdout.contains("mine.steps\n  gives    a state that is stuck\npaper\n"),
        "{output:?}"
    );
    let same = pantograph(&["verify", "--against", "repaired", "--exhaustive", "1"], "");
    assert!(same.status == 0 && same.stdout.ends_with("no difference found\n"), "{same:?}");
}
