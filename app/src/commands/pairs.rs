//! `pantograph pairs`.

use std::io::{self, Write};

use clap::Args;
use clap::builder::PossibleValuesParser;
use pantograph_checker::pairs::{Exclusion, Findings, Limits, Pair, Verdict, critical_pairs};
use pantograph_spec::{ErrorKind, Language, Place, Rule};
use serde::Serialize;

use super::print_json;
use crate::failure::{Failure, Outcome};
use crate::options::{RuleOptions, ThreadOption};

const VERDICTS: [&str; 4] = ["joinable", "unreachable", "diverges", "unknown"];

/// List the critical pairs of the step rules, each with its verdict
#[derive(Args)]
#[command(after_help = "\
Examples:
  pantograph pairs --summary
  pantograph pairs --rules paper --only diverges")]
pub struct Pairs {
    /// List only the pairs with this verdict; may be repeated
    #[arg(long, value_name = "VERDICT", value_delimiter = ',')]
    #[arg(value_parser = PossibleValuesParser::new(VERDICTS))]
    only: Vec<String>,
    /// Print only the totals
    #[arg(long, conflicts_with = "only")]
    summary: bool,
    /// In how many ways an instance may be larger than the least; each multiplies the time
    #[arg(long, value_name = "N", default_value_t = Limits::default().extras as u8)]
    #[arg(value_parser = clap::value_parser!(u8).range(..=Limits::EXTRAS as i64))]
    extras: u8,
    /// How many generated edits test the invariants, and are searched for divergences
    #[arg(long, value_name = "N", default_value_t = Limits::default().edits as u32)]
    #[arg(value_parser = clap::value_parser!(u32).range(100..))]
    edits: u32,
    /// Exit with 1 if a pair diverges, or if a limit leaves one undecided
    #[arg(long)]
    check: bool,
    /// Print the result as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    threads: ThreadOption,
    #[command(flatten)]
    rules: RuleOptions,
}

#[derive(Serialize)]
struct Report {
    pairs: Vec<Judged>,
    totals: Totals,
    instances: usize,
    extras: u8,
    edits: usize,
    invariants: Vec<Excluding>,
    refuted: Vec<&'static str>,
}

#[derive(Serialize)]
struct Totals {
    joinable: usize,
    unreachable: usize,
    diverges: usize,
    unknown: usize,
}

#[derive(Serialize)]
struct Excluding {
    name: &'static str,
    statement: &'static str,
}

#[derive(Serialize)]
struct Judged {
    rules: [&'static str; 2],
    forms: [Option<String>; 2],
    overlap: &'static str,
    verdict: &'static str,
    witness: String,
    breaks: Vec<&'static str>,
    places: [String; 2],
    instances: usize,
    excluded: usize,
    excluded_by: Vec<&'static str>,
    join: Option<Joined>,
    results: Option<[String; 2]>,
    edit: Option<Reaching>,
}

#[derive(Serialize)]
struct Joined {
    state: String,
    ways: [Vec<&'static str>; 2],
    by_tidying: bool,
}

#[derive(Serialize)]
struct Reaching {
    program: String,
    script: Vec<String>,
}

impl Pairs {
    pub fn run(self, out: &mut dyn Write) -> Outcome {
        let (calculus, mut limits) = (self.rules.calculus()?, Limits::default());
        (limits.extras, limits.edits) = (self.extras.into(), self.edits as usize);
        let found = self.threads.install(|| critical_pairs(&calculus, limits))?;
        let found = found.map_err(|error| match (error.kind, &error.help) {
            (ErrorKind::Limit, Some(help)) => Failure::undecided(&error.message).help(help),
            _ => error.into(),
        })?;
        let mut report = self.report(calculus.language(), found);
        let is_wanted = |verdict| self.only.is_empty() || self.only.iter().any(|v| v == verdict);
        report.pairs.retain(|pair| !self.summary && is_wanted(pair.verdict));
        if self.json {
            print_json(out, &report)?;
        } else {
            report.write(out)?;
        }
        if self.check { report.totals.outcome() } else { Ok(()) }
    }

    fn report(&self, language: &Language, found: Findings) -> Report {
        let mut used: Vec<Exclusion> =
            found.pairs.iter().flat_map(|p| p.exclusions.clone()).collect();
        used.sort();
        used.dedup();
        let excluding = |e: Exclusion| Excluding { name: e.name(), statement: e.statement() };
        let pairs: Vec<Judged> = found.pairs.into_iter().map(|p| Judged::of(language, p)).collect();
        let [joinable, unreachable, diverges, unknown] =
            VERDICTS.map(|verdict| pairs.iter().filter(|pair| pair.verdict == verdict).count());
        Report {
            totals: Totals { joinable, unreachable, diverges, unknown },
            instances: pairs.iter().map(|pair| pair.instances).sum(),
            extras: self.extras,
            edits: found.edits,
            invariants: used.into_iter().map(excluding).collect(),
            refuted: found.refuted.iter().map(|invariant| invariant.name()).collect(),
            pairs,
        }
    }
}

impl Totals {
    fn outcome(&self) -> Outcome {
        match (self.diverges, self.unknown) {
            (0, 0) => Ok(()),
            (0, unknown) => Err(Failure::undecided(format!(
                "no pair was found to diverge, but {unknown} reached the limit of {} states",
                Limits::STATES
            ))),
            (diverges, _) => Err(Failure::fault(format!("{diverges} of the pairs diverge"))),
        }
    }
}

impl Report {
    fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        self.pairs.iter().try_for_each(|pair| pair.write(out))?;
        let Report { instances, extras, edits, .. } = self;
        let Totals { joinable, unreachable, diverges, unknown } = self.totals;
        writeln!(
            out,
            "{} pairs: {joinable} joinable, {unreachable} unreachable, {diverges} diverge, \
             {unknown} unknown",
            joinable + unreachable + diverges + unknown
        )?;
        writeln!(
            out,
            "bound: {instances} instances, of at most two boundaries and {extras} extra(s)"
        )?;
        writeln!(out, "excluding, and true of every state in runs of {edits} edits:")?;
        for Excluding { name, statement } in &self.invariants {
            writeln!(out, "  {name:<15}{statement}")?;
        }
        if !self.refuted.is_empty() {
            writeln!(out, "false in those runs, and so not used: {}", self.refuted.join(", "))?;
        }
        Ok(())
    }
}

impl Judged {
    fn of(language: &Language, pair: Pair) -> Judged {
        let names = |way: Vec<Rule>| way.into_iter().map(Rule::name).collect();
        let (verdict, join, results) = match pair.verdict {
            Verdict::Joinable(join) => (VERDICTS[0], Some(join), None),
            Verdict::Unreachable => (VERDICTS[1], None, None),
            Verdict::Diverges(results) => (VERDICTS[2], None, Some(results)),
            Verdict::Unknown => (VERDICTS[3], None, None),
        };
        Judged {
            rules: pair.steps.each_ref().map(|step| step.rule.name()),
            forms: pair.forms,
            overlap: pair.overlap.name(),
            verdict,
            witness: language.show(&pair.witness),
            breaks: pair.breaks.iter().map(|invariant| invariant.name()).collect(),
            places: pair.steps.map(|step| Place::Path(step.boundary).to_string()),
            instances: pair.instances,
            excluded: pair.excluded,
            excluded_by: pair.exclusions.iter().map(|exclusion| exclusion.name()).collect(),
            join: join.map(|join| Joined {
                state: language.show(&join.state),
                ways: join.ways.map(names),
                by_tidying: join.by_tidying,
            }),
            results: results.map(|results| results.map(|state| language.show(&state))),
            edit: pair.edit.map(|edit| Reaching {
                program: language.show(&edit.program),
                script: edit.script.iter().map(ToString::to_string).collect(),
            }),
        }
    }

    fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        let [first, second] = [0, 1].map(|i| match &self.forms[i] {
            Some(form) => format!("{} ({form})", self.rules[i]),
            None => self.rules[i].to_owned(),
        });
        writeln!(out, "{}: {first} and {second}, {}", self.verdict, self.overlap)?;
        writeln!(out, "  witness   {}", self.witness)?;
        if !self.breaks.is_empty() {
            writeln!(out, "  breaks    {}", self.breaks.join(", "))?;
        }
        for (i, label) in ["first", "second"].into_iter().enumerate() {
            let (rule, place) = (self.rules[i], &self.places[i]);
            if let Some(join) = &self.join {
                let way: String = join.ways[i].iter().map(|rule| format!(", {rule}")).collect();
                writeln!(out, "  {label:<9} {rule} at {place}{way}")?;
            } else if let Some(results) = &self.results {
                writeln!(out, "  {label:<9} {rule} at {place}, and on to {}", results[i])?;
            }
        }
        if let Some(Joined { state, by_tidying, .. }) = &self.join {
            writeln!(
                out,
                "  join      {state}{}",
                if *by_tidying { " (once tidied)" } else { "" }
            )?;
        }
        match &self.edit {
            Some(Reaching { program, script }) => {
                writeln!(out, "  program   {program}\n  edit      {}", script.join("; "))?
            }
            None if self.results.is_some() => writeln!(out, "  edit      none found")?,
            None => {}
        }
        if self.excluded > 0 {
            let (Judged { excluded, instances, .. }, by) = (self, self.excluded_by.join(", "));
            writeln!(out, "  excluded  {excluded} of {instances} instances, by {by}")?;
        }
        writeln!(out)
    }
}
