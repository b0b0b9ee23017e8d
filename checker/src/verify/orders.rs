//! The four theorems and the invariants, on every order of steps from one set-up.

use pantograph_spec::limits::deep;
use pantograph_spec::{Calculus, Error, ErrorKind, Head, Order, Rule, Term};

use super::Property;
use super::budget::StepBudget;
use super::outcome::Outcome;
use super::plan::Plan;
use crate::graph::{StateGraph, Stop};
use crate::invariants::{Invariant, Measure, Monitor};

/// What stands in for a graph of more than `most_states` states, at about the same cost. The seeds
/// are fixed, so that a case replays.
fn sampled_orders(most_states: usize) -> impl Iterator<Item = Order> {
    let seeds = 1..=(most_states / 128).clamp(2, 64) as u64;
    [Order::First, Order::Last].into_iter().chain(seeds.map(Order::Random))
}

/// About the fewest states that a graph through `state` can have: a change of context visits
/// every node under it, and each way to be partly done with that is a state. This saves building
/// most of the graphs that would be given up.
pub(super) fn fewest_states(state: &Term) -> usize {
    fn stages(term: &Term, is_visited: bool) -> usize {
        let starts = term.boundary().is_some_and(|b| !b.role.is_up() && !b.context.is_identity());
        let children = term.children.iter().filter(|c| is_visited || starts || c.has_boundary());
        let below = deep(|| {
            children.map(|c| stages(c, is_visited || starts)).fold(1, usize::saturating_mul)
        });
        match term.head {
            Head::Boundary(_) => below,
            Head::Var(..) => 1 + 2 * usize::from(is_visited),
            _ => below.saturating_add(usize::from(is_visited)),
        }
    }
    stages(state, false)
}

/// Checks the whole state graph from `start` if it may fit and does, and otherwise a sample of
/// orders.
pub(super) fn check(plan: Plan, start: &Term, may_fit: bool, out: &mut Outcome) {
    let Plan { calculus, most_states, .. } = plan;
    let graph = may_fit.then(|| StateGraph::build(calculus, start.clone(), most_states));
    let mut orders = Orders { calculus, out };
    let ends = match graph.filter(|graph| graph.stop() == Stop::Complete) {
        Some(graph) => orders.whole(&graph),
        None => orders.sample(start, most_states),
    };
    orders.ends(&ends);
}

/// Checks each state and each step of one order, as a watcher sees them.
pub(super) struct Trail<'a> {
    calculus: &'a Calculus,
    monitor: Monitor<'a>,
    last: Option<(Term, Measure)>,
}

impl<'a> Trail<'a> {
    pub fn new(calculus: &'a Calculus) -> Trail<'a> {
        Trail { calculus, monitor: Monitor::new(calculus), last: None }
    }

    pub fn follow(&mut self, rule: Option<Rule>, state: &Term, out: &mut Outcome) {
        let mut orders = Orders { calculus: self.calculus, out };
        if rule.is_none() {
            orders.begin();
        }
        let measure;
        (self.monitor, measure) = orders.state(self.monitor.clone(), rule, state);
        if let (Some(rule), Some((before, greater))) = (rule, &self.last) {
            orders.step(rule, before, state, measure < *greater);
        }
        self.last = Some((state.clone(), measure));
    }
}

/// A run that is cut short decides none of the claims about where it ends.
pub(super) fn leave_open(limit: &Error, out: &mut Outcome) {
    for property in [Property::Halting, Property::Progress, Property::Confluence] {
        out.leave_open(property, limit.to_string());
    }
}

struct Orders<'a, 'o> {
    calculus: &'a Calculus,
    out: &'o mut Outcome,
}

impl<'a> Orders<'a, '_> {
    fn begin(&mut self) {
        for &invariant in Invariant::ALL {
            self.out.checked[Property::Invariant(invariant).index()] = true;
        }
    }

    /// Gives the states that have no step.
    fn whole(&mut self, graph: &StateGraph) -> Vec<Term> {
        self.begin();
        self.out.counts.whole_graphs += 1;
        let mut seen = vec![self.state(Monitor::new(self.calculus), None, graph.state(0))];
        let (mut has_step, mut falls) = (vec![false; graph.states()], true);
        for edge in graph.edges() {
            let (rule, before, after) =
                (edge.step.rule, graph.state(edge.from), graph.state(edge.to));
            // States are numbered as the edges find them. A state that is known needs a second
            // look only for the invariant that depends on the step.
            if edge.to == seen.len() {
                seen.push(self.state(seen[edge.from].0.clone(), Some(rule), after));
            } else if seen[edge.to].0.up_like() > seen[edge.from].0.up_like() {
                self.state(seen[edge.from].0.clone(), Some(rule), after);
            }
            falls &= self.step(rule, before, after, seen[edge.to].1 < seen[edge.from].1);
            has_step[edge.from] = true;
        }
        // A measure that falls on every edge leaves no room for a cycle.
        let looping = if falls { None } else { graph.cycle() };
        let show = |state| {
            let text = self.calculus.language().show(graph.state(state));
            format!("`{text}` steps back to itself, by {}", graph.rules_around(state))
        };
        self.out.expect(Property::Halting, looping.map(show).map_or(Ok(()), Err));
        (0..graph.states()).filter(|&i| !has_step[i]).map(|i| graph.state(i).clone()).collect()
    }

    fn sample(&mut self, start: &Term, most_states: usize) -> Vec<Term> {
        self.out.counts.sampled_graphs += 1;
        let (calculus, mut ends) = (self.calculus, Vec::new());
        for order in sampled_orders(most_states) {
            let (mut trail, mut budget) = (Trail::new(calculus), StepBudget::new(calculus));
            let end = calculus.run(start.clone(), order, &mut |rule, state| {
                trail.follow(rule, state, self.out);
                budget.follow(rule, state)
            });
            match &end {
                Err(error) if error.kind == ErrorKind::Limit => leave_open(error, self.out),
                _ => self.out.expect(Property::Halting, end.as_ref().map(drop)),
            }
            let Ok(end) = end else { break };
            ends.push(end);
        }
        ends
    }

    fn state(
        &mut self,
        mut monitor: Monitor<'a>,
        rule: Option<Rule>,
        state: &Term,
    ) -> (Monitor<'a>, Measure) {
        self.out.counts.states += 1;
        super::shadows::note(self.calculus, state, &mut self.out.entries);
        for violation in monitor.violations(rule, state) {
            self.out.require(Property::Invariant(violation.invariant), false, || {
                format!("{violation}\nin `{}`", self.calculus.language().show(state))
            });
        }
        (monitor, Measure::of(self.calculus, state))
    }

    fn step(&mut self, rule: Rule, before: &Term, after: &Term, falls: bool) -> bool {
        let (fired, unmeasured) = self.out.steps.at(rule);
        (*fired, *unmeasured) = (*fired + 1, *unmeasured + u64::from(!falls));
        let show = |state| self.calculus.language().show(state);
        self.out.require(Property::Termination, falls, || {
            format!(
                "{rule} does not lower the measure\nfrom `{}`\nto `{}`",
                show(before),
                show(after)
            )
        });
        falls
    }

    fn ends(&mut self, ends: &[Term]) {
        let show = |term: &Term| self.calculus.language().show(term);
        let mut first: Option<Term> = None;
        for end in ends {
            let program = self.calculus.finish(end);
            self.out.require(Property::Progress, program.is_some(), || {
                format!("`{}` is stuck", show(end))
            });
            let Some(program) = program else { continue };
            let first = first.get_or_insert_with(|| program.clone());
            self.out.require(Property::Confluence, first.same_as(&program), || {
                format!("one order gives `{}`\nanother gives `{}`", show(first), show(&program))
            });
        }
    }
}
