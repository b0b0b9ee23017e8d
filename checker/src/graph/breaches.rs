//! The invariants, checked along every step of a graph.

use super::{Edge, StateGraph};
use crate::invariants::{Monitor, Violation};

/// A state of a graph that breaks an invariant.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Breach {
    /// The number of the state.
    pub state: usize,
    /// What it breaks, and by which step.
    pub violation: Violation,
}

impl StateGraph<'_> {
    /// Each invariant that each state breaks, after any step that leads to it, by state.
    pub fn breaches(&self) -> Vec<Breach> {
        let mut breaches = Vec::new();
        let mut check = |monitor: &mut Monitor, rule, state| {
            let violations = monitor.violations(rule, self.state(state)).into_iter();
            breaches.extend(violations.map(|violation| Breach { state, violation }));
        };
        let mut monitors = vec![Monitor::new(self.calculus)];
        check(&mut monitors[0], None, 0);
        for Edge { from, to, step } in self.edges() {
            let mut monitor = monitors[from].clone();
            check(&mut monitor, Some(step.rule), to);
            // States are numbered as the edges find them.
            monitors.extend((to == monitors.len()).then_some(monitor));
        }
        breaches.sort_by_key(|breach| (breach.state, breach.violation.invariant));
        breaches.dedup_by_key(|breach| (breach.state, breach.violation.invariant));
        breaches
    }
}
