//! Cases of hundreds of commands.

use pantograph_checker::verify::{Options, Property};
use pantograph_spec::schema::Action;
use pantograph_spec::{Rule, RuleSet};
use pantograph_tests::pantograph;
use serde_json::Value;

use crate::support::{assert_passes, calculus, failing, run};

fn long(cases: u64, commands: usize) -> Options {
    let mut options = Options::random(cases, 16);
    (options.commands, options.seed, options.examples) = (Some(commands), 7, false);
    options
}

#[test]
fn every_property_holds_of_long_histories() {
    let repaired = calculus(RuleSet::REPAIRED);
    let report = run(&repaired, &long(22, 400));
    assert_passes(&repaired, &report);
    assert!(report.counts.commands > 22 * 100, "{:?}", report.counts);
}

#[test]
fn a_default_run_has_long_histories() {
    let mut options = Options::random(200, 16);
    options.shard = (100, 200.try_into().unwrap());
    let counts = run(&calculus(RuleSet::REPAIRED), &options).counts;
    assert!(counts.cases == 1 && counts.commands > 150, "{counts:?}");
}

#[test]
fn the_flag_bounds_the_commands_of_every_case() {
    let tried = |commands| {
        let output =
            pantograph(&["verify", "--json", "--cases", "110", "--commands", commands], "");
        let report: Value = serde_json::from_str(&output.stdout).unwrap();
        ["commands", "refusals"]
            .map(|count| report["counts"][count].as_u64().unwrap())
            .iter()
            .sum::<u64>()
    };
    assert_eq!(tried("1"), 110);
    assert!((440..=110 * 12).contains(&tried("12")));
}

#[test]
fn a_failure_late_in_a_history_shrinks_and_replays() {
    // Without this rule the reference leaves free what the engine binds.
    let altered = calculus(RuleSet::REPAIRED).altered(|definition| {
        if definition.rule == Rule::FreeToLocal {
            definition.action = Action::PropagateUp;
        }
    });
    let found = |shrink| {
        let mut options = long(440, 300);
        (options.fail_fast, options.shrink) = (true, shrink);
        options.as_repaired = true;
        options.shard = (1, 11.try_into().unwrap());
        let report = run(&altered, &options);
        assert!(failing(&report).contains(&"engine"), "{:?}", failing(&report));
        report.verdict(Property::Engine).counterexample.clone().unwrap().case
    };
    let (whole, shrunk) = (found(false), found(true));
    assert!(whole.script.len() > 4 && shrunk.script.len() <= 2, "{whole:?}\n{shrunk:?}");
    let mut replay = Options::replay(shrunk.program, shrunk.script);
    assert_eq!(run(&altered, &replay).verdict(Property::Engine).checked, 0);
    replay.as_repaired = true;
    assert!(failing(&run(&altered, &replay)).contains(&"engine"));
}
