//! A seeded share of `verify`: the four theorems and all that stands on them.

use std::num::NonZeroU64;

use pantograph_checker::generate::Universe;
use pantograph_checker::verify::{Options, Property};
use pantograph_spec::schema::{Action, Shape};
use pantograph_spec::{Language, Rule, RuleSet};

use crate::support::{assert_passes, calculus, failing, run};

#[test]
fn every_property_holds_of_random_edits_and_every_reachable_rule_fires() {
    let repaired = calculus(RuleSet::REPAIRED);
    let report = run(&repaired, &Options::random(2_000, 16));
    assert_passes(&repaired, &report);
    assert!(report.verdicts.iter().all(|verdict| verdict.checked > 0));
    for firings in &report.coverage {
        assert_eq!(firings.fired == 0, firings.unreachable.is_some(), "{}", firings.rule);
    }
    let counts = report.counts;
    assert!(counts.refusals * 10 < counts.commands, "{counts:?}");
    assert!(counts.sampled_graphs > 0 && counts.sampled_graphs * 4 < counts.whole_graphs);
}

#[test]
fn every_property_holds_of_larger_programs() {
    let repaired = calculus(RuleSet::REPAIRED);
    assert_passes(&repaired, &run(&repaired, &Options::random(60, 60)));
}

#[test]
fn every_property_holds_of_every_edit_of_two_nodes() {
    let repaired = calculus(RuleSet::REPAIRED);
    let report = run(&repaired, &Options::exhaustive(Universe::new(&Language::core()), 2));
    assert_passes(&repaired, &report);
    assert_eq!((report.counts.refusals, report.counts.sampled_graphs), (0, 0));
}

#[test]
fn the_printed_rules_fail_with_small_counterexamples_that_replay() {
    let paper = calculus(RuleSet::PAPER);
    let report = run(&paper, &Options::random(600, 16));
    for name in ["termination", "confluence", "stays-down", "associativity"] {
        assert!(failing(&report).contains(&name), "{name}");
    }
    for (property, found) in report.failures().filter(|(p, _)| *p != Property::Examples) {
        // Two up-like boundaries need two branches.
        let most = if property.name().starts_with("property-") { 13 } else { 7 };
        assert!(found.case.program.size() <= most, "{property}");
        let again = Options::replay(found.case.program.clone(), found.case.script.clone());
        assert!(failing(&run(&paper, &again)).contains(&property.name()), "{property}");
    }
    assert_eq!(report.verdict(Property::Halting).failed, 0);
    let interchange = report.coverage.iter().find(|f| f.rule == Rule::Interchange2).unwrap();
    assert!(interchange.fired > 0);
}

#[test]
fn the_report_does_not_depend_on_the_threads_and_shards_add_up_to_it() {
    let paper = calculus(RuleSet::PAPER);
    let report = |threads, shard, shards| {
        let mut options = Options::random(90, 10);
        (options.seed, options.shrink, options.threads) = (5, false, threads);
        options.shard = (shard, NonZeroU64::new(shards).unwrap());
        run(&paper, &options)
    };
    let whole = report(1, 0, 1);
    assert_eq!(format!("{whole:?}"), format!("{:?}", report(3, 0, 1)));
    let parts = [1, 2, 3].map(|shard| report(2, shard, 3).counts);
    assert_eq!(parts.iter().map(|part| part.cases).sum::<u64>(), 90);
    assert_eq!(parts.iter().map(|part| part.states).sum::<u64>(), whole.counts.states);
}

/// The properties that fail on the first case to break one, once a rule is changed.
fn first_failures(rule: Rule, states: usize, change: fn(&Shape) -> Action) -> Vec<&'static str> {
    let altered = calculus(RuleSet::REPAIRED).altered(|definition| {
        if let (true, Action::Rewrite(left, _)) = (definition.rule == rule, &definition.action) {
            definition.action = change(left);
        }
    });
    let mut options = Options::random(500, 6);
    (options.fail_fast, options.shrink, options.states) = (true, false, states);
    let report = run(&altered, &options);
    assert!(report.failures().all(|(_, found)| found.after == report.counts.cases));
    failing(&report)
}

#[test]
fn a_rule_that_loops_or_sticks_is_caught_in_the_graph_and_in_the_sample() {
    for states in [Options::STATES, 0] {
        let looping = |left: &Shape| Action::Rewrite(left.clone(), left.clone());
        assert_eq!(first_failures(Rule::IdentityDown, states, looping), ["termination", "halting"]);
        // A down boundary never steps by the rule for up boundaries.
        let failures = first_failures(Rule::FallthroughErrorDown, states, |_| Action::PropagateUp);
        assert_eq!(failures, ["progress"]);
    }
}
