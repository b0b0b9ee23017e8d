//! What `explore` found, as JSON and as text.

use std::io::{self, Write};

use pantograph_checker::graph::{Edge, NormalForm, StateGraph, Stop};
use pantograph_checker::invariants::Invariant;
use pantograph_checker::verify::runaway;
use pantograph_spec::{Calculus, Place, Step};
use serde::Serialize;

use crate::failure::{Failure, Outcome};

#[derive(Serialize)]
pub struct Report {
    states: usize,
    complete: bool,
    /// `fails`, `undecided` or `holds`: what `--check` asks.
    verdict: &'static str,
    normal_forms: Vec<String>,
    /// What to try if a search was cut off.
    pub help: Option<&'static str>,
    pub propagations: Vec<Propagation>,
}

/// One state graph.
#[derive(Serialize)]
pub struct Propagation {
    set_up: String,
    states: usize,
    steps: usize,
    stop: &'static str,
    reduced: bool,
    /// Why a run through a graph that was cut off does not seem to end.
    runaway: Option<String>,
    results: Vec<Reached>,
    failures: Vec<Failing>,
}

/// A normal form, or a stuck state.
#[derive(Serialize)]
struct Reached {
    text: String,
    stuck: bool,
    way: Vec<Taken>,
    parts: Option<Parting>,
}

/// Where the way to a result parts from those to the first.
#[derive(Serialize)]
struct Parting {
    step: usize,
    state: String,
    to_first: Taken,
    to_this: Taken,
}

/// An invariant that is broken, and the first state that breaks it.
#[derive(Serialize)]
struct Failing {
    invariant: &'static str,
    states: usize,
    state: String,
    reason: String,
    way: Vec<Taken>,
}

/// A step, and perhaps the state after it.
#[derive(Serialize)]
pub struct Taken {
    rule: &'static str,
    place: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    state: Option<String>,
}

impl Taken {
    pub fn new(step: &Step, state: Option<String>) -> Taken {
        Taken {
            rule: step.rule.name(),
            place: Place::Path(step.boundary.clone()).to_string(),
            state,
        }
    }
}

impl Propagation {
    pub fn of(graph: &StateGraph, calculus: &Calculus, with_states: bool) -> Propagation {
        let language = calculus.language();
        let show = |state| language.show(graph.state(state));
        let taken = |edge: &Edge| Taken::new(edge.step, with_states.then(|| show(edge.to)));
        let way_to = |states: &[usize]| graph.way_to(states).iter().map(taken).collect();
        let forms = graph.normal_forms();
        let reached = |form: &NormalForm| Reached {
            text: form.program.as_ref().map_or_else(|| show(form.states[0]), |p| language.show(p)),
            stuck: form.program.is_none(),
            way: way_to(&form.states),
            parts: graph.fork(&forms[0], form).map(|fork| Parting {
                step: graph.way_to(&[fork.first.from]).len() + 1,
                state: show(fork.first.from),
                to_first: taken(&fork.first),
                to_this: taken(&fork.second),
            }),
        };
        let failing = |invariant, states, first, reason| Failing {
            invariant,
            states,
            state: show(first),
            reason,
            way: way_to(&[first]),
        };
        let breaches = graph.breaches();
        let broken = Invariant::ALL.iter().filter_map(|&invariant| {
            let mut breaches = breaches.iter().filter(|b| b.violation.invariant == invariant);
            let first = breaches.next()?;
            let reason = first.violation.fault.to_string();
            Some(failing(invariant.name(), 1 + breaches.count(), first.state, reason))
        });
        let looping = graph.cycle();
        let endless = |state| {
            let reason = format!("it leads back to itself, by {}", graph.rules_around(state));
            failing("termination", 1, state, reason)
        };
        Propagation {
            set_up: show(0),
            states: graph.states(),
            steps: graph.edges().len(),
            stop: match graph.stop() {
                Stop::Complete => "complete",
                Stop::States => "states",
                _ => "memory",
            },
            reduced: graph.is_reduced(),
            runaway: (graph.stop() != Stop::Complete)
                .then(|| runaway(calculus, graph.state(0)))
                .flatten(),
            results: forms.iter().map(reached).collect(),
            failures: broken.chain(looping.map(endless)).collect(),
        }
    }

    pub fn has_fault(&self) -> bool {
        self.fault().is_some()
    }

    fn fault(&self) -> Option<String> {
        if self.results.iter().any(|result| result.stuck) {
            Some("some order of steps gets stuck".into())
        } else if self.results.len() > 1 {
            Some(format!("the edit has {} normal forms", self.results.len()))
        } else {
            self.failures.first().map(|failing| format!("a state breaks {}", failing.invariant))
        }
    }

    fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        let (stop, more) = match self.stop {
            "complete" if self.reduced => ("reduced with no result missed", ""),
            "complete" => ("every order followed", ""),
            "states" => ("cut off at --max-states", " found"),
            _ => ("cut off at the limit of memory", " found"),
        };
        let way_is = match (self.reduced, more) {
            (true, _) => "one way".into(),
            (false, more) => format!("shortest way{more}"),
        };
        let (states, steps) = (counted(self.states, "state"), counted(self.steps, "step"));
        let forms = counted(self.results.iter().filter(|r| !r.stuck).count(), "normal form");
        writeln!(out, "set-up: {}\n{states}, {steps}, {stop}: {forms}{more}", self.set_up)?;
        if let Some(runaway) = &self.runaway {
            writeln!(out, "one run was stopped: {runaway}")?;
        }
        for (result, number) in self.results.iter().zip(1..) {
            let kind = if result.stuck { "stuck state" } else { "normal form" };
            writeln!(out, "\n{kind} {number}: {}", result.text)?;
            if let Some(Parting { step, state, to_first, to_this }) = &result.parts {
                writeln!(out, "  the ways part at step {step} of this one, from {state}")?;
                for (to, taken) in [(1, to_first), (number, to_this)] {
                    writeln!(out, "    to {to}: {} at {}", taken.rule, taken.place)?;
                }
            }
            writeln!(out, "  {way_is}, {}", counted(result.way.len(), "step"))?;
            write_way(out, &result.way)?;
        }
        for Failing { invariant, states, state, reason, way } in &self.failures {
            let (states, steps) = (counted(*states, "state"), counted(way.len(), "step"));
            writeln!(out, "\n{invariant} fails in {states}, first in {state}\n  {reason}")?;
            writeln!(out, "  {way_is}, {steps}")?;
            write_way(out, way)?;
        }
        Ok(())
    }
}

impl Report {
    pub fn new(propagations: Vec<Propagation>, tried_to_reduce: bool) -> Report {
        let (last, earlier) = propagations.split_last().expect("there is always a state");
        let programs = last.results.iter().filter(|result| !result.stuck);
        // A later propagation is followed from one result of the one before.
        let complete = propagations.iter().all(|p| p.stop == "complete")
            && earlier.iter().all(|p| p.results.len() == 1);
        Report {
            states: propagations.iter().map(|p| p.states).sum(),
            complete,
            verdict: match (propagations.iter().any(Propagation::has_fault), complete) {
                (true, _) => "fails",
                (false, false) => "undecided",
                (false, true) => "holds",
            },
            help: propagations.iter().any(|p| p.stop != "complete").then_some(
                match tried_to_reduce {
                    false => "`--reduce` leaves out the orders that cannot matter",
                    true => "`--reduce` met a cycle or a limit, so no order was left out",
                },
            ),
            normal_forms: programs.map(|result| result.text.clone()).collect(),
            propagations,
        }
    }

    /// What `--check` makes of it.
    pub fn check(&self) -> Outcome {
        match self.propagations.iter().find_map(Propagation::fault) {
            Some(fault) => Err(Failure::fault(fault)),
            None if self.complete => Ok(()),
            None => Err(Failure::undecided("not every order was followed")),
        }
    }

    pub fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        for (i, propagation) in self.propagations.iter().enumerate() {
            match (i, self.propagations.len()) {
                (_, 1) => {}
                (0, count) => writeln!(out, "propagation 1 of {count}")?,
                (_, count) => {
                    writeln!(out, "\npropagation {} of {count}, from what `edit` reaches", i + 1)?
                }
            }
            propagation.write(out)?;
        }
        if let Some(help) = self.help {
            writeln!(out, "\nhelp: {help}")?;
        }
        if self.verdict == "undecided" {
            writeln!(out, "\nundecided: no failure found, but not every order was followed")?;
        }
        Ok(())
    }
}

/// One numbered line a step.
pub fn write_way(out: &mut dyn Write, way: &[Taken]) -> io::Result<()> {
    way.iter().zip(1..).try_for_each(|(Taken { rule, place, state }, number)| match state {
        Some(state) => writeln!(out, "  {number:>3}  {rule:<19}  {state}"),
        None => writeln!(out, "  {number:>3}  {rule:<19}  at {place}"),
    })
}

fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
