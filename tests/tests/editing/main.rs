//! Editing, through the libraries and through `pantograph edit`.

mod command_line;
mod comments;
mod completion;
mod conformance;
mod declarations;
mod history;
mod large;
mod manual;
mod meaning;
mod places;
mod reports;
mod scale;
mod scripts;
mod unknowns;
mod zipper;

use pantograph_checker::invariants::{Monitor, check_program};
use pantograph_spec::{Calculus, Document, Editor, Error, Order, RuleSet, Script, Warning};
use pantograph_tests::{assert_same, program, reference};

type AnyEditor = Box<Editor<dyn Document>>;

/// The engine and the reference, on one program.
fn editors(text: &str) -> [AnyEditor; 2] {
    [
        Box::new(pantograph_engine::open(text).unwrap()),
        Box::new(reference(RuleSet::REPAIRED, Order::First, text)),
    ]
}

/// Runs a script, whose commands are separated by `;`, on both, checking every invariant.
#[track_caller]
fn edited(text: &str, script: &str) -> [AnyEditor; 2] {
    let script = Script::read(&script.replace(';', "\n")).unwrap();
    let mut both = editors(text);
    for command in script.commands() {
        for editor in &mut both {
            let language = editor.language_during(command).unwrap();
            let calculus = Calculus::new(language, RuleSet::REPAIRED);
            let mut monitor = Monitor::new(&calculus);
            let outcome =
                editor.apply_watched(command, &mut |rule, state| Ok(monitor.check(rule, state)?));
            outcome.unwrap_or_else(|error| panic!("{command} on {}: {error:?}", editor.text()));
            check_program(editor.language(), &editor.program()).unwrap();
        }
        assert_eq!(both[0].text(), both[1].text(), "after {command}");
        assert_eq!(warnings(&both[0]), warnings(&both[1]), "after {command}");
    }
    both
}

/// Each warning of the last command, after its place.
fn warnings(editor: &AnyEditor) -> Vec<String> {
    let line = |it: Warning| format!("{} {}", editor.place_of(it.node).unwrap(), it.message);
    editor.warnings().into_iter().map(line).collect()
}

/// Asserts the result of a script, comments included, and that undoing it gives the program back.
#[track_caller]
fn gives(text: &str, script: &str, expected: &str) {
    for mut editor in edited(text, script) {
        assert_same(&editor.program(), expected);
        assert!(editor.program().same_with_comments(&program(expected)), "{}", editor.text());
        while editor.run("undo").is_ok() {}
        assert!(editor.program().same_with_comments(&program(text)), "{}", editor.text());
    }
}

/// Asserts that the last command of a script fails with this message and changes nothing.
#[track_caller]
fn refuses(text: &str, script: &str, message: &str) -> Error {
    let (before, last) = script.rsplit_once(';').unwrap_or(("", script));
    let [engine, reference] = edited(text, before).map(|mut editor| {
        let was = editor.text();
        let error = editor.run(last).expect_err("the command should fail");
        assert_eq!(editor.text(), was);
        error
    });
    assert!(engine.message.contains(message), "{engine:?}");
    assert_eq!(engine, reference);
    engine
}
