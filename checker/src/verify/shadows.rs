//! Which entries of a step file apply only where an earlier one does too.

use std::collections::BTreeSet;

use pantograph_spec::{Calculus, Term};

/// How one entry of a step file fared against the others.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Precedence {
    /// The boundaries to which it was the first to apply.
    pub first: u64,
    /// The entries that came before it at some other boundary, by their numbers.
    pub shadowed_by: BTreeSet<usize>,
}

/// Tries every entry at each boundary of a state. A `RuleSet` has no entries to report on.
pub(super) fn note(calculus: &Calculus, state: &Term, entries: &mut Vec<Precedence>) {
    if calculus.rule_set().is_some() || calculus.step_file().is_none() {
        return;
    }
    entries.resize(calculus.all_step_rules().count(), Precedence::default());
    for step in calculus.steps(state) {
        let rules = calculus.all_step_rules().enumerate();
        let mut applying =
            rules.filter(|(_, rule)| calculus.step_of(rule, state, &step.boundary).is_some());
        let Some((first, _)) = applying.next() else { continue };
        entries[first].first += 1;
        applying.for_each(|(later, _)| _ = entries[later].shadowed_by.insert(first));
    }
}
