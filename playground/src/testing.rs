//! `verify`, as the page shows it.

use pantograph_checker::verify::{Options, Standing, Verdict, verify};
use serde::Deserialize;
use serde_json::{Value, json};

use crate::Rules;

/// The most nodes of a random program, as for the command.
const SIZE: usize = 16;

#[derive(Deserialize)]
pub struct Request {
    cases: u64,
    #[serde(flatten)]
    rules: Rules,
}

pub fn report(request: Request, progress: fn(u64)) -> Result<Value, String> {
    let (calculus, warnings) = request.rules.calculus()?;
    let report = verify(&calculus, &Options::random(request.cases, SIZE), &progress);
    let row = |verdict: &Verdict| {
        let standing = match verdict.standing() {
            Standing::Fails => "fails",
            Standing::Undecided => "undecided",
            Standing::Untested => "untested",
            _ => "holds",
        };
        let example = verdict.counterexample.as_ref().or(verdict.open_case.as_ref()).map(|found| {
            let script = Vec::from_iter(found.case.script.iter().map(ToString::to_string)).join("\n");
            json!({ "text": calculus.language().show(&found.case.program), "script": script, "reason": found.reason })
        });
        let (name, statement) = (verdict.property.name(), verdict.property.statement());
        json!({ "name": name, "statement": statement, "standing": standing, "checked": verdict.checked, "example": example })
    };
    let unfired = Vec::from_iter(report.unfired().map(|rule| rule.name())).join(", ");
    let unfired = (!unfired.is_empty()).then(|| format!("these rules never fired: {unfired}"));
    let warnings = Vec::from_iter(warnings.into_iter().chain(unfired));
    Ok(
        json!({ "cases": report.counts.cases, "warnings": warnings, "verdicts": Vec::from_iter(report.verdicts.iter().map(row)) }),
    )
}
