//! `--against`: the report of a comparison of two rule sets.

use std::io::Write;

use pantograph_checker::verify::{Comparison, Difference, Ending};
use pantograph_spec::Calculus;
use serde::Serialize;

use crate::commands::print_json;
use crate::failure::{Failure, Outcome};

#[derive(Serialize)]
struct Report {
    rules: [String; 2],
    cases: u64,
    single_orders: u64,
    agree_up_to: usize,
    /// Those of the programs that were all tried.
    types: Vec<String>,
    difference: Option<Found>,
}

#[derive(Serialize)]
struct Found {
    program: String,
    script: Vec<String>,
    results: [Vec<End>; 2],
}

#[derive(Serialize)]
#[serde(tag = "kind", content = "program", rename_all = "lowercase")]
enum End {
    Program(String),
    Stuck,
    Endless,
    Refused,
}

pub fn deliver(
    calculi: [&Calculus; 2],
    found: Comparison,
    json: bool,
    out: &mut dyn Write,
) -> Outcome {
    let show = |term: &_| calculi[0].language().show(term);
    let result = |ending: &Ending| match ending {
        Ending::Program(program) => End::Program(show(program)),
        Ending::Stuck => End::Stuck,
        Ending::Endless => End::Endless,
        _ => End::Refused,
    };
    let difference = found.difference.map(|Difference { case, endings, .. }| Found {
        program: show(&case.program),
        script: case.script.iter().map(ToString::to_string).collect(),
        results: endings.map(|endings| endings.iter().map(result).collect()),
    });
    let Comparison { cases, single_orders, agree_up_to, types, .. } = found;
    let types = types.iter().map(ToString::to_string).collect();
    let report = Report {
        rules: calculi.map(Calculus::title),
        cases,
        single_orders,
        agree_up_to,
        types,
        difference,
    };
    if json {
        print_json(out, &report)?
    } else {
        write(out, &report)?
    }
    out.flush()?;
    match report.difference {
        Some(_) => Err(Failure::fault("the two rule sets differ")),
        None if cases == 0 => Err(Failure::fault("there was no case, so nothing was compared")),
        None => Ok(()),
    }
}

fn write(out: &mut dyn Write, report: &Report) -> Outcome {
    let Report { rules: [ours, theirs], cases, single_orders, agree_up_to, types, difference } =
        report;
    writeln!(out, "rules     {ours}, against {theirs}")?;
    writeln!(
        out,
        "cases     {cases}, with {single_orders} edits compared in one order of steps only"
    )?;
    if *agree_up_to > 0 {
        writeln!(
            out,
            "agree     on every program of size {agree_up_to} or less over {}",
            types.join(", ")
        )?;
    }
    let Some(Found { program, script, results }) = difference else {
        return Ok(writeln!(out, "\nno difference found")?);
    };
    writeln!(out, "\nthe smallest difference found\n  program  {program}")?;
    script.iter().try_for_each(|command| writeln!(out, "  script   {command}"))?;
    for (rules, results) in report.rules.iter().zip(results) {
        writeln!(out, "{rules}")?;
        for (i, result) in results.iter().enumerate() {
            let text = match result {
                End::Program(program) => program,
                End::Stuck => "a state that is stuck",
                End::Endless => "a run that does not end",
                End::Refused => "a refusal of the command",
            };
            writeln!(out, "  {:<9}{text}", if i == 0 { "gives" } else { "or" })?;
        }
    }
    Ok(())
}
