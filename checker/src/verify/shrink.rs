//! Shrinking a counterexample: its script, its program, its types and its edit.

use super::outcome::{Finding, Outcome};
use super::plan::Plan;
use super::{Property, laws, lookups};
use crate::generate::{Case, Generator, Universe};

/// The most cases that are listed at once.
const MOST_TRIALS: usize = 12_000;
/// What may be spent on one counterexample, in states that are checked.
const EFFORT: u64 = 100_000;
/// What a command costs besides its states.
const COMMAND_EFFORT: u64 = 4;
/// How many random commands stand in for the edits that are too large to list.
const RANDOM_EDITS: usize = 40;

/// The same property broken by a case that no single change makes smaller.
pub(super) fn shrink(plan: Plan, mut finding: Finding) -> Finding {
    let (calculus, property) = (plan.calculus, finding.property);
    let is_of_formatting = property == Property::Comments && finding.case.script.is_empty();
    let plan = Plan {
        ordered_commands: if property.needs_steps() { usize::MAX } else { 0 },
        checks_single_orders: false,
        writings: if is_of_formatting { plan.writings } else { 0 },
        crowds: property == Property::Arena || property == Property::NoPanic,
        ..plan
    };
    let of = |out: Outcome| out.findings.into_iter().find(|found| found.property == property);
    if laws::LAWS.contains(&property) {
        let universe = Universe::new(calculus.language());
        let small = universe.chains().take(10 * MOST_TRIALS).filter_map(|chain| {
            let mut out = Outcome::default();
            laws::check_alone(calculus, &chain, &mut out);
            of(out)
        });
        let cost = |found: &Finding| found.case.cost(calculus);
        return small.chain([finding.clone()]).min_by_key(cost).unwrap_or(finding);
    }
    let mut left = EFFORT;
    loop {
        let case = finding.case.clone();
        let calculus = &calculus.of(&case.program);
        let (plan, universe) = (Plan { calculus, ..plan }, Universe::new(calculus.language()));
        // A smaller program often fails only under another edit.
        let cost = case.cost(calculus);
        let programs = case.smaller(calculus).map(|smaller| smaller.program);
        let reedited = programs.chain([case.program.clone()]).flat_map(|program| {
            let mut generator = Generator::new(calculus.language(), 0, 0);
            let random = (0..RANDOM_EDITS).map(|_| generator.command(&program));
            let commands: Vec<_> =
                universe.edits(&program).take(MOST_TRIALS).chain(random).collect();
            commands.into_iter().map(move |c| Case { program: program.clone(), script: vec![c] })
        });
        let reedited = reedited.filter(|other| other.cost(calculus) < cost);
        let mut outcomes = case.smaller(calculus).chain(reedited).map_while(|other| {
            let out = plan.replay(other.program, &other.script);
            let commands = 1 + other.script.len() + usize::from(plan.crowds) * lookups::CROWD;
            let effort = out.counts.states + COMMAND_EFFORT * commands as u64;
            left = left.checked_sub(effort)?;
            Some(out)
        });
        let smaller = outcomes.find_map(of);
        let Some(smaller) = smaller else { return finding };
        finding = smaller;
    }
}
