//! Seeded proptest runs over well-typed programs and long sequences of commands.

use pantograph_checker::generate::{Case, cases};
use pantograph_checker::invariants::{Monitor, check_program};
use pantograph_spec::{Calculus, Command, Editor, ErrorKind, Language, Order, RuleSet};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed, TestCaseResult, TestError, TestRunner};

use crate::support::{calculus, commands};

fn search(test: impl Fn(&Calculus, Case) -> TestCaseResult) -> Result<(), TestError<Case>> {
    let calculus = calculus(RuleSet::REPAIRED);
    let (rng_seed, failure_persistence) = (RngSeed::Fixed(2025), None);
    let config = Config { cases: 100, rng_seed, failure_persistence, ..Config::default() };
    TestRunner::new(config).run(&cases(&calculus, 24, 10), |case| test(&calculus, case))
}

#[track_caller]
fn holds(test: impl Fn(&Calculus, Case) -> TestCaseResult) {
    if let Err(error) = search(test) {
        let TestError::Fail(reason, case) = error else { panic!("{error}") };
        panic!("{reason}\n{}\n{:?}", Language::core().show(&case.program), case.script);
    }
}

#[test]
fn the_invariants_hold_after_every_step_of_both_interpreters() {
    holds(|calculus, Case { program, script }| {
        let mut reference = Editor::reference(calculus.clone(), Order::Random(7), program.clone());
        let mut engine = pantograph_engine::load(Language::core(), program);
        let mut monitor = Monitor::new(calculus);
        let mut watch = |rule, state: &_| Ok(monitor.check(rule, state)?);
        for command in &script {
            let results = [
                reference.apply_watched(command, &mut watch),
                engine.apply_watched(command, &mut watch),
            ];
            for error in results.into_iter().filter_map(Result::err) {
                prop_assert!(!matches!(error.kind, ErrorKind::Rules | ErrorKind::Limit), "{error}");
            }
            prop_assert_eq!(check_program(calculus.language(), &engine.program()), Ok(()));
        }
        Ok(())
    });
}

#[test]
fn the_engine_equals_the_reference() {
    holds(|calculus, Case { program, script }| {
        let mut reference = Editor::reference(calculus.clone(), Order::Last, program.clone());
        let mut engine = pantograph_engine::load(Language::core(), program);
        for command in &script {
            prop_assert_eq!(engine.apply(command), reference.apply(command));
            prop_assert_eq!(engine.text(), reference.text());
        }
        Ok(())
    });
}

#[test]
fn printing_then_reading_gives_the_same_term_and_the_same_commands() {
    holds(|calculus, Case { program, script }| {
        let mut engine = pantograph_engine::load(Language::core(), program);
        for command in script {
            let _ = engine.apply(&command);
            let read = calculus.language().read_program(&engine.text()).unwrap().term;
            prop_assert!(read.same_with_comments(&engine.program()), "{}", engine.text());
            prop_assert_eq!(commands(&command.to_string()), [command]);
        }
        Ok(())
    });
}

#[test]
fn undoing_everything_gives_back_the_first_program() {
    holds(|_, Case { program, script }| {
        let mut engine = pantograph_engine::load(Language::core(), program.clone());
        let first = engine.text();
        script.iter().for_each(|command| drop(engine.apply(command)));
        while engine.apply(&Command::Undo).is_ok() {}
        prop_assert!(engine.program().same_with_comments(&program));
        prop_assert_eq!(engine.text(), first);
        Ok(())
    });
}

#[test]
fn a_failing_case_shrinks() {
    let outcome = search(|calculus, case| {
        prop_assert!(!calculus.language().show(&case.program).contains("let "));
        Ok(())
    });
    let Err(TestError::Fail(_, case)) = outcome else { panic!("no program had a `let`") };
    assert_eq!((case.program.size(), case.script.len()), (3, 0));
}
