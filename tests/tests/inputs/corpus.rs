//! The programs that the paper's authors saved from their editor. The project holds no copy, so
//! these tests run with `PANTOGRAPH_CORPUS=FOLDER cargo test -- --ignored corpus`.

use std::path::PathBuf;

use pantograph_checker::invariants::check_program;
use pantograph_spec::{Cause, Language, Order, RuleSet};
use pantograph_tests::{Case, assert_same, json_lines, program, reference, root};

use crate::succeeds;

#[derive(serde::Deserialize)]
struct Expected {
    file: String,
    /// `None` where evaluation stops at a hole or a mark.
    value: Option<String>,
    /// `None` where the program has an unknown type.
    program: Option<String>,
}

fn corpus() -> PathBuf {
    root().join(std::env::var_os("PANTOGRAPH_CORPUS").expect("PANTOGRAPH_CORPUS is not set"))
}

#[test]
#[ignore = "needs PANTOGRAPH_CORPUS"]
fn every_file_opens_as_its_program_and_gives_its_value() {
    let (core, lines) = (Language::core(), json_lines::<Expected>(corpus().join("expected.jsonl")));
    let names = std::fs::read_dir(corpus()).unwrap().map(|entry| entry.unwrap().file_name());
    let files = names.filter(|name| name.to_string_lossy().ends_with(".pantograph.json")).count();
    assert!(files > 0 && files == lines.len(), "{files} files, {} lines", lines.len());
    for expected in lines {
        let path = corpus().join(&expected.file);
        let term = program(&std::fs::read_to_string(&path).unwrap());
        assert!(check_program(&core, &term).is_ok(), "{}", expected.file);
        assert_same(&term, &succeeds(&["fmt", path.to_str().unwrap()], ""));
        expected.program.inspect(|text| assert_same(&term, text));
        match (core.evaluator().run(&term).map_err(|stop| stop.cause), expected.value) {
            (Ok(value), Some(text)) => assert_same(&value, &format!("({text} : {})", term.ty)),
            (Err(Cause::Hole | Cause::TypeError | Cause::FreeVariable(_)), None) => {}
            (found, value) => panic!("{}: {:?}, not {value:?}", expected.file, found.map(drop)),
        }
    }
}

#[test]
#[ignore = "needs PANTOGRAPH_CORPUS"]
fn the_edits_give_their_results_on_the_engine_and_the_reference() {
    let cases: Vec<Case> = json_lines(corpus().join("edits.jsonl"));
    assert!(!cases.is_empty());
    for case in cases {
        let script = case.script.join("\n");
        let mut engine = pantograph_engine::open(&case.program).unwrap();
        engine.run(&script).unwrap_or_else(|error| panic!("{case:?}: {error:?}"));
        assert_same(&engine.program(), &case.result);
        let mut editor = reference(RuleSet::REPAIRED, Order::First, &case.program);
        editor.run(&script).unwrap_or_else(|error| panic!("{case:?}: {error:?}"));
        assert_same(&editor.program(), &case.result);
    }
}
