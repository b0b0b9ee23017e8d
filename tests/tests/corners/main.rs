//! Behaviour that `verify` does not judge: messages, limits, choices among right answers, and the
//! parts of the libraries that only a caller uses. docs/mutants.md says how these were found.

mod comments;
mod diffs;
mod editor;
mod engine;
mod limits;
mod moving;
mod places;
mod rules;

use pantograph_spec::{Diff, Document, Editor, Error, Language, Order, RuleSet};
use pantograph_tests::{assert_same, reference};

type AnyEditor = Box<Editor<dyn Document>>;

fn diff(text: &str) -> Diff {
    Language::core().read_diff(text).unwrap()
}

/// The engine and the reference after a script, whose commands are separated by `;`.
#[track_caller]
fn edited(text: &str, script: &str) -> [AnyEditor; 2] {
    let mut both: [AnyEditor; 2] = [
        Box::new(pantograph_engine::open(text).unwrap()),
        Box::new(reference(RuleSet::REPAIRED, Order::First, text)),
    ];
    for editor in &mut both {
        editor.run(&script.replace(';', "\n")).unwrap();
    }
    both
}

#[track_caller]
fn gives(text: &str, script: &str, expected: &str) {
    for editor in edited(text, script) {
        assert_same(&editor.program(), expected);
    }
}

/// Asserts that both editors refuse a command with these words, in the message or the help.
#[track_caller]
fn refuses(text: &str, command: &str, words: &str) {
    for mut editor in edited(text, "") {
        let Error { message, help, .. } = editor.run(command).expect_err(command);
        let said = format!("{message}\n{}", help.unwrap_or_default());
        assert!(said.contains(words), "{said}");
    }
}
