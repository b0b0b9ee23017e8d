//! `pantograph prove`.

#[cfg(feature = "z3")]
mod report;

use std::io::Write;

use clap::Args;
use pantograph_checker::prove::{self, Obligation};
use pantograph_spec::Calculus;

use crate::failure::{Failure, Outcome};
use crate::options::{RuleOptions, ThreadOption};

/// Discharge the proof obligations with Z3
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Prove {
    /// Only the obligations whose names start with one of these
    #[arg(value_name = "NAME")]
    names: Vec<String>,
    /// List every obligation, and not just those that are not proved
    #[arg(long)]
    all: bool,
    /// The most work for one query, in Z3's resource units; past it the verdict is `unknown`
    #[arg(long, value_name = "UNITS", value_parser = clap::value_parser!(u32).range(1..))]
    effort: Option<u32>,
    /// Print the result as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    threads: ThreadOption,
    #[command(flatten)]
    rules: RuleOptions,
}

const EXAMPLES: &str = "\
Examples:
  pantograph prove
  pantograph prove --rules paper --all preservation/delete-abs-up

Exit status 1 if an obligation is refuted (`error`) or unknown (`undecided`).
`diff/associativity` is the exception: it is false under every rule set, and is there to be
refuted.";

impl Prove {
    #[cfg(feature = "z3")]
    pub fn run(self, out: &mut dyn Write) -> Outcome {
        let calculus = self.rules.calculus()?;
        let obligations = selected(&calculus, &self.names)?;
        let bar = indicatif::ProgressBar::new(obligations.len() as u64);
        let effort = self.effort.unwrap_or(prove::EFFORT);
        let solve = || prove::solve_all(&obligations, calculus.language(), effort, || bar.inc(1));
        let findings = self.threads.install(solve)?;
        bar.finish_and_clear();
        let report = report::Report::new(&obligations, &findings);
        match self.json {
            true => super::print_json(out, &report)?,
            false => report.write(out, self.all)?,
        }
        report.outcome()
    }

    #[cfg(not(feature = "z3"))]
    pub fn run(self, _: &mut dyn Write) -> Outcome {
        Err(Failure::usage("`prove` needs Z3, and this build was made without it").help(
            "install the library (Debian: `apt install libz3-dev`; macOS: `brew install z3`), then \
             run `cargo install --path app --features z3` in the repository;\n\
             or give the obligations to any solver: `pantograph extract --smt | z3 -in`",
        ))
    }
}

/// The obligations whose names start with one of `names`, or all of them.
pub(super) fn selected(calculus: &Calculus, names: &[String]) -> Outcome<Vec<Obligation>> {
    let mut obligations = prove::obligations(calculus);
    let starts = |obligation: &Obligation, name: &String| obligation.name().starts_with(name);
    if let Some(name) = names.iter().find(|name| !obligations.iter().any(|o| starts(o, name))) {
        let mut families: Vec<&str> = obligations.iter().map(Obligation::family).collect();
        families.dedup();
        return Err(Failure::usage(format!("no obligation's name starts with `{name}`"))
            .help(format!("under these rules, they start with {}", families.join(", "))));
    }
    obligations.retain(|o| names.is_empty() || names.iter().any(|name| starts(o, name)));
    Ok(obligations)
}
