//! The report for a reader.

use std::io::Write;

use pantograph_checker::verify::Property;

use super::summary::{Found, Kind, Summary, Verdict};
use crate::failure::Outcome;

pub fn write(out: &mut dyn Write, summary: &Summary) -> Outcome {
    let Summary { rules, scope, counts, .. } = summary;
    let shard = summary.shard.map_or(String::new(), |(i, n)| format!(", part {i} of {n}"));
    writeln!(out, "rules     {rules}")?;
    writeln!(out, "cases     {} ({scope}{shard})", counts.cases)?;
    writeln!(out, "commands  {} accepted, {} refused", counts.commands, counts.refusals)?;
    let (whole, sampled) = (counts.whole_graphs, counts.sampled_graphs);
    writeln!(out, "graphs    {whole} in every order, {sampled} too large and sampled")?;
    writeln!(out, "states    {}", counts.states)?;
    properties(out, summary)?;
    coverage(out, summary)?;
    for (property, found) in summary.failures() {
        writeln!(out, "\n{} fails", claim(property))?;
        case(out, found)?;
    }
    for (property, found) in summary.undecided() {
        writeln!(out, "\n{property} is undecided")?;
        case(out, found)?;
    }
    Ok(())
}

fn properties(out: &mut dyn Write, summary: &Summary) -> Outcome {
    writeln!(out, "\n{:<15}{:<17}{:>8}{:>8}", "property", "", "checked", "failed")?;
    for (property, row) in summary.rows() {
        let word = match row.verdict {
            Verdict::Untested => "untested",
            Verdict::NoFailureFound => "no failure found",
            Verdict::Fails if property == Property::Termination => "its measure FAILS",
            Verdict::Fails => "FAILS",
            Verdict::Undecided => "undecided",
        };
        let (checked, failed, statement) = (row.checked, row.failed, property.statement());
        write!(out, "{property:<15}{word:<17}{checked:>8}{failed:>8}  {statement}")?;
        match row.undecided {
            0 => writeln!(out)?,
            count => writeln!(out, " ({count} undecided)")?,
        }
    }
    Ok(())
}

fn coverage(out: &mut dyn Write, summary: &Summary) -> Outcome {
    writeln!(out, "\n{:<21}{:>12}", "rule", "fired")?;
    for name in summary.rule_names() {
        let fired = summary.coverage[name];
        let note = match (fired, summary.unreachable.get(name), summary.unmeasured.get(name)) {
            (0, Some(why), _) => format!("  unreachable: {why}"),
            (0, None, _) if summary.run.kind != Kind::Given => "  NEVER FIRED".into(),
            (.., None) => String::new(),
            (.., Some(steps)) => format!("  {steps} did not lower the measure"),
        };
        writeln!(out, "{name:<21}{fired:>12}{note}")?;
    }
    Ok(())
}

fn case(out: &mut dyn Write, found: &Found) -> Outcome {
    let mut field = |label: &str, text: &str| {
        let labels = [label].into_iter().chain(std::iter::repeat(""));
        labels.zip(text.lines()).try_for_each(|(label, line)| writeln!(out, "  {label:<9}{line}"))
    };
    field("program", &found.program)?;
    field("script", &found.script.join("\n"))?;
    field("because", &found.reason)?;
    field("replay", found.replay.as_deref().unwrap_or_default())?;
    Ok(field("explore", found.explore.as_deref().unwrap_or_default())?)
}

/// What is false when a property fails. A step that does not lower the measure refutes only that:
/// whether the steps end is `halting`.
pub fn claim(property: Property) -> &'static str {
    if property == Property::Termination { "the termination measure" } else { property.name() }
}
