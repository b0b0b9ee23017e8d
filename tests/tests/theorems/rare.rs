//! Random cases alone find the failures that need a rare shape, whatever the seed.

use pantograph_checker::verify::{Options, Property, Report};
use pantograph_spec::{Repair, Rule, RuleSet};

use crate::support::{calculus, failing, run};

/// The first half of a default run, without the examples, which are known cases.
fn hunt(rules: RuleSet, seed: u64, fail_fast: bool) -> Report {
    let mut options = Options::random(1_000, 16);
    (options.seed, options.fail_fast) = (seed, fail_fast);
    (options.shrink, options.examples) = (false, false);
    run(&calculus(rules), &options)
}

#[test]
fn each_clause_of_wait_is_missed() {
    for &clause in Repair::CLAUSES {
        for seed in 0..5 {
            let report = hunt(RuleSet::REPAIRED.without(clause), seed, true);
            assert_eq!(failing(&report), ["confluence"], "{}, seed {seed}", clause.name());
        }
    }
}

#[test]
fn every_known_failure_of_the_printed_rules_is_found_and_no_other() {
    let known = "progress preservation termination confluence lemma-1 lemma-2 stays-down \
                 property-1 property-2 lemma-5 associativity";
    let unmeasured = [
        Rule::NeutralErrorDown,
        Rule::FallthroughErrorDown,
        Rule::PropagateUp,
        Rule::PropagateVar1,
        Rule::Interchange1,
        Rule::InsertAbs,
    ];
    for seed in 0..3 {
        let report = hunt(RuleSet::PAPER, seed, false);
        assert_eq!(failing(&report).join(" "), known, "seed {seed}");
        for firings in report.coverage.iter().filter(|f| unmeasured.contains(&f.rule)) {
            assert!(firings.unmeasured > 0, "{}, seed {seed}", firings.rule);
        }
    }
}

#[test]
fn the_failure_of_progress_that_fallthrough_context_hides_is_found() {
    let stuck = |rules| hunt(rules, 0, false).verdict(Property::Progress).failed;
    assert!(stuck(RuleSet::PAPER) > stuck(RuleSet::PAPER.with(Repair::FallthroughContext)));
}
