//! The paper's examples, and random cases with the results of the authors' implementation.

use pantograph_spec::{Order, RuleSet};
use pantograph_tests::{Case, assert_same, json_lines, program, reference};

fn conforms(file: &str, count: usize) {
    let cases: Vec<Case> = json_lines(file);
    assert_eq!(cases.len(), count);
    for (case, seed) in cases.iter().zip(0..) {
        let mut engine = pantograph_engine::open(&case.program).unwrap();
        engine.run(&case.script.join("\n")).unwrap_or_else(|error| panic!("{case:?}: {error:?}"));
        assert_same(&engine.program(), &case.result);
        for order in [Order::First, Order::Last, Order::Random(seed)] {
            let mut editor = reference(RuleSet::REPAIRED, order, &case.program);
            editor
                .run(&case.script.join("\n"))
                .unwrap_or_else(|error| panic!("{case:?}: {error:?}"));
            assert_same(&editor.program(), &case.result);
            assert_same(&program(&editor.text()), &case.result);
        }
    }
}

#[test]
fn the_papers_examples() {
    conforms("tests/data/paper.jsonl", 6);
}

#[test]
fn the_generated_cases() {
    conforms("tests/data/generated.jsonl", 500);
}
