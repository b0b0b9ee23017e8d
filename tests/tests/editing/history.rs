//! Undo, redo, previews, and that an edit applies whole or not at all.

use pantograph_spec::{Error, ErrorKind, Script};

use crate::{edited, editors, gives, refuses};

#[test]
fn undo_and_redo_take_one_command_each() {
    gives("? + ?", "fill .0 1; copy .0; fill .1 2; undo; undo; redo", "1 + ?");
    refuses("? + ?", "copy .0; undo", "nothing to undo");
    refuses("? + ?", "fill .0 1; undo; fill .1 2; redo", "nothing to redo");
}

#[test]
fn loading_does_not_tidy_and_an_edit_tidies_everything() {
    let untidy = "let f = fun x : Int => x in { f ~? 1 : Int / Int } + f ? ~2";
    gives(untidy, "", untidy);
    gives(untidy, "rename x y; undo", untidy);
    gives(untidy, "rename x y; undo; rename x z", "let f = fun z : Int => z in f 1 + f ? ~2");
}

#[test]
fn an_edit_that_is_stopped_at_any_step_changes_nothing() {
    let program = "let f = /* f */ fun x : Int => fun y : Int => f x y in cons (f 1 2) nil";
    let script = Script::read("cut x x.0").unwrap();
    let cut = script.commands().next().unwrap();
    for mut editor in editors(program) {
        let before = editor.text();
        let mut stopped = |mut steps: usize| {
            let mut watch = |_, _: &_| {
                steps
                    .checked_sub(1)
                    .map(|left| steps = left)
                    .ok_or(Error::new(ErrorKind::Rules, "stop"))
            };
            let failed = editor.apply_watched(cut, &mut watch).is_err();
            assert!(!failed || (editor.text() == before && editor.clipboard().is_none()));
            failed
        };
        assert!((0..).take_while(|&steps| stopped(steps)).count() > 5);
        assert_eq!(editor.text(), edited(program, "cut x x.0")[0].text());
    }
}

#[test]
fn a_preview_leaves_the_program_and_the_history_alone() {
    let script = Script::read("fill .1 not").unwrap();
    for mut editor in edited("? + ?", "fill .0 1; undo") {
        let seen = editor.preview(script.commands().next().unwrap(), |after| {
            (after.text(), after.changes().len())
        });
        assert_eq!(seen.unwrap(), ("? + { not : Bool -> Bool / Int }".into(), 1));
        editor.run("redo").unwrap();
        assert_eq!(editor.text(), "1 + ?");
    }
}

#[test]
fn a_history_that_is_forgotten_begins_again() {
    let text = "1 + 2";
    let reference = pantograph_tests::reference(
        pantograph_spec::RuleSet::REPAIRED,
        pantograph_spec::Order::First,
        text,
    );
    let editors: [Box<pantograph_engine::AnyEditor>; 2] =
        [Box::new(reference), Box::new(pantograph_engine::open(text).unwrap())];
    for mut editor in editors {
        editor.run("erase .0\nundo\ncut .1").unwrap();
        editor.forget_history();
        assert!(editor.run("undo").is_err() && editor.run("redo").is_err());
        editor.run("paste .1\nundo").unwrap();
        assert_eq!(editor.text(), "1 + ?");
    }
}
