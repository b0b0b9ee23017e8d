//! Which of the paper's claims hold at one step.

use pantograph_checker::invariants::{Invariant, Measure, Monitor};
use pantograph_checker::verify::Property;
use pantograph_spec::{Calculus, Diff, Step, Term, brief};
use serde::Serialize;

#[derive(Serialize)]
pub struct Verdict {
    name: &'static str,
    statement: &'static str,
    fault: Option<String>,
    /// What there is to see if it holds.
    detail: Option<String>,
}

impl Verdict {
    fn of(property: Property, holds: bool, text: String) -> Verdict {
        let (fault, detail) = if holds { (None, Some(text)) } else { (Some(text), None) };
        Verdict { name: property.name(), statement: property.statement(), fault, detail }
    }
}

/// `chain` has the diffs of three edits in a row.
pub fn verdicts(
    calculus: &Calculus,
    before: &Term,
    step: Option<&Step>,
    state: &Term,
    chain: Option<&[Diff; 3]>,
) -> Vec<Verdict> {
    let mut monitor = Monitor::new(calculus);
    let mut violations = monitor.violations(None, before);
    let was_typed = violations.iter().all(|it| it.invariant != Invariant::Preservation);
    if let Some(step) = step {
        violations = monitor.violations(Some(step.rule), state);
    }
    let verdict = |&invariant: &Invariant| {
        let violation = violations.iter().find(|it| it.invariant == invariant);
        let fault = violation.map(|it| brief(&it.fault.reason));
        Verdict { name: invariant.name(), statement: invariant.statement(), fault, detail: None }
    };
    // Only a well-typed state has a measure.
    let is_typed = was_typed && violations.iter().all(|it| it.invariant != Invariant::Preservation);
    let measure = is_typed.then(|| {
        let [old, new] = [before, state].map(|it| Measure::of(calculus, it));
        let text = match step {
            Some(_) => format!("from `{}` to `{}`", brief(&old), brief(&new)),
            None => format!("it starts at `{}`", brief(&new)),
        };
        Verdict::of(Property::Termination, step.is_none() || new < old, text)
    });
    let associativity = chain.map(|[a, b, c]| {
        let (left, right) = (a.compose(b).compose(c), a.compose(&b.compose(c)));
        let text = format!("the last three edits give `{}` and `{}`", brief(&left), brief(&right));
        Verdict::of(Property::Associativity, left == right, text)
    });
    associativity.into_iter().chain(measure).chain(Invariant::ALL.iter().map(verdict)).collect()
}
