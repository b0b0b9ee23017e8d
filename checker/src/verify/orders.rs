//! The four theorems and the invariants, on every order of steps from one set-up.

use pantograph_spec::{Calculus, Error, ErrorKind, Order, Rule, Term};

use super::Property;
use super::outcome::Outcome;
use crate::graph::{StateGraph, Stop};
use crate::invariants::{Invariant, Measure, Monitor};

const PRESERVATION: Property = Property::Invariant(Invariant::Preservation);

/// What stands in for a graph that is too large. The seeds are fixed, so that a case replays.
const SAMPLE: [Order; 6] = [
    Order::First,
    Order::Last,
    Order::Random(1),
    Order::Random(2),
    Order::Random(3),
    Order::Random(4),
];

/// Checks the whole state graph from `start` if it has at most `most_states` states, and
/// otherwise a sample of orders. Says whether the edit is sure to end in a program.
pub(super) fn check(
    calculus: &Calculus,
    start: &Term,
    most_states: usize,
    out: &mut Outcome,
) -> bool {
    for &invariant in Invariant::ALL {
        out.checked[Property::Invariant(invariant).index()] = true;
    }
    let graph = StateGraph::build(calculus, start.clone(), most_states);
    let mut orders = Orders { calculus, out };
    let ends =
        if graph.stop() == Stop::Complete { orders.whole(&graph) } else { orders.sample(start) };
    orders.ends(&ends);
    ![PRESERVATION, Property::Progress, Property::Halting].into_iter().any(|p| out.breaks(p))
}

struct Orders<'a, 'o> {
    calculus: &'a Calculus,
    out: &'o mut Outcome,
}

impl<'a> Orders<'a, '_> {
    /// Gives the states that have no step.
    fn whole(&mut self, graph: &StateGraph) -> Vec<Term> {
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
        let looping = if falls { None } else { graph.cycle() }.map(|state| graph.state(state));
        let show =
            |state| format!("`{}` steps back to itself", self.calculus.language().show(state));
        self.out.expect(Property::Halting, looping.map(show).map_or(Ok(()), Err));
        (0..graph.states()).filter(|&i| !has_step[i]).map(|i| graph.state(i).clone()).collect()
    }

    fn sample(&mut self, start: &Term) -> Vec<Term> {
        self.out.counts.sampled_graphs += 1;
        let (calculus, mut ends) = (self.calculus, Vec::new());
        for order in SAMPLE {
            let (mut monitor, mut last) = (Monitor::new(calculus), None);
            let end = calculus.run(start.clone(), order, &mut |rule, state| {
                let measure;
                (monitor, measure) = self.state(monitor.clone(), rule, state);
                if let (Some(rule), Some((before, greater))) = (rule, &last) {
                    self.step(rule, before, state, measure < *greater);
                }
                last = Some((state.clone(), measure));
                let is_typed = !self.out.breaks(PRESERVATION);
                is_typed.then_some(()).ok_or_else(|| Error::new(ErrorKind::Type, "ill typed"))
            });
            match end {
                Ok(end) => ends.push(end),
                Err(error) if error.kind == ErrorKind::Type => break,
                Err(error) => {
                    self.out.expect(Property::Halting, Err(error));
                    break;
                }
            }
            self.out.checked[Property::Halting.index()] = true;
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
        for violation in monitor.violations(rule, state) {
            self.out.require(Property::Invariant(violation.invariant), false, || {
                format!("{violation}\nin `{}`", self.calculus.language().show(state))
            });
        }
        (monitor, Measure::of(self.calculus, state))
    }

    fn step(&mut self, rule: Rule, before: &Term, after: &Term, falls: bool) -> bool {
        let (fired, unmeasured) = &mut self.out.steps[rule as usize];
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
