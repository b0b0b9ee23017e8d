//! The report for a program.

use pantograph_checker::verify::{Counterexample, Firings, Standing, Verdict};
use serde_json::{Map, Value, json};

use super::text::{Shown, script};

pub fn report(shown: &Shown, scope: &str) -> Value {
    let report = shown.report;
    let by_rule = |value: fn(&Firings) -> Option<Value>| {
        Map::from_iter(
            report.coverage.iter().filter_map(|f| Some((f.rule.name().into(), value(f)?))),
        )
    };
    json!({
        "seed": shown.call.seed,
        "rules": shown.rules(),
        "scope": scope,
        "shard": shown.call.shard.map(|(i, n)| [i, n.get()]),
        "passes": report.passes(),
        "counts": report.counts,
        "properties": Vec::from_iter(report.verdicts.iter().map(|v| property(shown, v))),
        "coverage": by_rule(|f| Some(f.fired.into())),
        "unmeasured": by_rule(|f| (f.unmeasured > 0).then(|| f.unmeasured.into())),
        "unreachable": by_rule(|f| f.unreachable.map(Value::from)),
        "never_fired": Vec::from_iter(report.unfired().map(|rule| rule.name())),
    })
}

fn property(shown: &Shown, verdict: &Verdict) -> Value {
    let case = |found: &Counterexample| {
        json!({
            "program": shown.program(&found.case),
            "script": script(&found.case),
            "reason": found.reason,
            "after": found.after,
            "replay": shown.call.replay.is_none().then(|| shown.replay(verdict.property, &found.case)),
        })
    };
    let (standing, holds) = match verdict.standing() {
        Standing::Untested => ("untested", Some(true)),
        Standing::NoFailureFound => ("no failure found", Some(true)),
        Standing::Fails => ("fails", Some(false)),
        _ => ("undecided", None),
    };
    json!({
        "name": verdict.property.name(),
        "statement": verdict.property.statement(),
        "verdict": standing,
        "holds": holds,
        "checked": verdict.checked,
        "failed": verdict.failed,
        "undecided": verdict.undecided,
        "counterexample": verdict.counterexample.as_ref().map(case),
        "open_case": verdict.open_case.as_ref().map(case),
    })
}
