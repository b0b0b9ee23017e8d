//! The report for a reader.

use std::borrow::Cow;
use std::io::Write;

use pantograph_checker::generate::Case;
use pantograph_checker::verify::{Counterexample, Options, Property, Report, Standing};
use pantograph_spec::{Calculus, RuleSet};

use super::Verify;
use crate::failure::Outcome;

/// A report, with the call that it answers.
pub struct Shown<'a> {
    pub report: &'a Report,
    pub calculus: &'a Calculus,
    pub call: &'a Verify,
}

impl Shown<'_> {
    pub fn write(&self, out: &mut dyn Write, scope: &str) -> Outcome {
        let counts = self.report.counts;
        let shard = self.call.shard.map_or(String::new(), |(i, n)| format!(", part {i} of {n}"));
        writeln!(out, "rules     {}", self.rules())?;
        writeln!(out, "cases     {} ({scope}{shard})", counts.cases)?;
        writeln!(out, "commands  {} accepted, {} refused", counts.commands, counts.refusals)?;
        let (whole, sampled) = (counts.whole_graphs, counts.sampled_graphs);
        writeln!(out, "graphs    {whole} in every order, {sampled} too large and sampled")?;
        writeln!(out, "states    {}", counts.states)?;

        writeln!(out, "\n{:<15}{:<17}{:>8}{:>8}", "property", "", "checked", "failed")?;
        for verdict in &self.report.verdicts {
            let word = match (verdict.standing(), verdict.property) {
                (Standing::Untested, _) => "untested",
                (Standing::NoFailureFound, _) => "no failure found",
                (Standing::Fails, Property::Termination) => "its measure FAILS",
                (Standing::Fails, _) => "FAILS",
                _ => "undecided",
            };
            let (name, checked, failed) = (verdict.property, verdict.checked, verdict.failed);
            write!(out, "{name:<15}{word:<17}{checked:>8}{failed:>8}  {}", name.statement())?;
            match verdict.undecided {
                0 => writeln!(out)?,
                count => writeln!(out, " ({count} undecided)")?,
            }
        }

        writeln!(out, "\n{:<21}{:>12}", "rule", "fired")?;
        for firings in &self.report.coverage {
            let note = match (firings.fired, firings.unreachable, firings.unmeasured) {
                (0, Some(why), _) => format!("  unreachable: {why}"),
                (0, None, _) if self.call.replay.is_none() => "  NEVER FIRED".into(),
                (.., 0) => String::new(),
                (.., steps) => format!("  {steps} did not lower the measure"),
            };
            writeln!(out, "{:<21}{:>12}{note}", firings.rule, firings.fired)?;
        }
        for (property, found) in self.report.failures() {
            writeln!(out, "\n{} fails", claim(property))?;
            self.case(out, property, found)?;
        }
        for (property, found) in self.report.undecided() {
            writeln!(out, "\n{property} is undecided")?;
            self.case(out, property, found)?;
        }
        Ok(())
    }

    fn case(&self, out: &mut dyn Write, property: Property, found: &Counterexample) -> Outcome {
        let mut field = |label: &str, text: &str| {
            let labels = [label].into_iter().chain(std::iter::repeat(""));
            labels
                .zip(text.lines())
                .try_for_each(|(label, line)| writeln!(out, "  {label:<9}{line}"))
        };
        field("program", &self.program(&found.case))?;
        field("script", &script(&found.case).join("\n"))?;
        field("because", &found.reason)?;
        if self.call.replay.is_none() {
            field("replay", &self.replay(property, &found.case))?;
        }
        if property == Property::Confluence && self.call.replay.is_none() {
            field("explore", &self.command("explore", &found.case))?;
        }
        Ok(())
    }

    /// The rule set, in words.
    pub fn rules(&self) -> String {
        match self.calculus.rules() {
            RuleSet::PAPER => "paper".into(),
            RuleSet::REPAIRED => "repaired".into(),
            _ => format!("repaired without {}", self.missing()),
        }
    }

    fn missing(&self) -> String {
        Vec::from_iter(self.calculus.rules().missing().iter().map(|repair| repair.name())).join(",")
    }

    /// On one line, unless it has comments.
    pub fn program(&self, case: &Case) -> String {
        let language = self.calculus.language();
        let text = language.printer().print(&case.program).text;
        if text.contains("--") || text.contains("/*") { text } else { language.show(&case.program) }
    }

    /// A shell command that shows the failure again.
    pub fn replay(&self, property: Property, case: &Case) -> String {
        match (property, self.call.states) {
            (Property::Examples, _) => self.command("explore", case),
            (_, Options::STATES) => self.command("verify", case),
            (_, states) => format!("{} --states {states}", self.command("verify", case)),
        }
    }

    fn command(&self, name: &str, case: &Case) -> String {
        let program = self.program(case);
        let lines = Vec::from_iter(program.lines().map(quoted)).join(" ");
        let mut words = vec![format!("printf '%s\\n' {lines} | pantograph {name} -")];
        words.extend(script(case).iter().map(|command| format!("-e {}", quoted(command))));
        match self.calculus.rules() {
            RuleSet::REPAIRED => {}
            RuleSet::PAPER => words.push("--rules paper".into()),
            _ => words.push(format!("--without {}", self.missing())),
        }
        let language = self.call.rules.language.files.iter();
        words
            .extend(language.map(|path| format!("--language {}", quoted(&path.to_string_lossy()))));
        words.join(" ")
    }
}

/// What is false when a property fails. A step that does not lower the measure refutes only that:
/// whether the steps end is `halting`.
pub fn claim(property: Property) -> &'static str {
    if property == Property::Termination { "the termination measure" } else { property.name() }
}

pub fn script(case: &Case) -> Vec<String> {
    case.script.iter().map(ToString::to_string).collect()
}

/// One word for a POSIX shell.
fn quoted(text: &str) -> Cow<'_, str> {
    let is_plain = |c: char| c.is_ascii_alphanumeric() || "_-./".contains(c);
    match !text.is_empty() && text.chars().all(is_plain) {
        true => text.into(),
        false => format!("'{}'", text.replace('\'', r"'\''")).into(),
    }
}
