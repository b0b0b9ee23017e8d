//! `pantograph verify`.

mod against;
mod merge;
mod summary;
#[cfg(test)]
mod tests;
mod text;
mod wording;

use std::io::Write;
use std::num::NonZeroU64;
use std::path::PathBuf;

use clap::{Arg, Args, value_parser};
use indicatif::{ProgressBar, ProgressStyle};
use pantograph_checker::generate::Universe;
use pantograph_checker::verify::{Options, compare, verify};
use pantograph_spec::{Calculus, Error, ErrorKind, Label, Language, Program, Tree, limits};

use super::print_json;
use crate::failure::{Failure, Outcome, warn, warn_of};
use crate::options::{EditInput, RuleOptions, Rules, RulesParser, ThreadOption};
use summary::{Kind, Summary};
use wording::Wording;

const AFTER_HELP: &str = "\
Examples:
  pantograph verify
  pantograph verify --rules paper
  pantograph verify --rules mine.steps --against paper
  pantograph verify --cases 1000000 --shard 3/8 --json > shard-3.json
  pantograph verify --merge shard-*.json
  pantograph verify --cases 100 --commands 500
  pantograph verify --exhaustive 4 --types 'Int,Int -> Int'
  echo '(fun x : Int => x) 10' | pantograph verify - -e 'insert .1 fun y : Bool => @'
  echo 'down{x + 1}[-x : Int |- id]' | pantograph verify -";

/// The arguments that `--merge` takes from its reports.
const CHOOSE_A_RUN: [&str; 16] = [
    "program",
    "commands",
    "cases",
    "seed",
    "size",
    "most_commands",
    "exhaustive",
    "types",
    "shard",
    "states",
    "fail_fast",
    "no_shrink",
    "rules",
    "with",
    "without",
    "files",
];

/// Test the metatheory: on random edits, on every edit up to a size, or on one case
#[derive(Args)]
#[command(after_help = AFTER_HELP)]
#[command(mut_args(optional_program))]
pub struct Verify {
    #[command(flatten)]
    replay: Option<EditInput>,
    /// The number of random cases, each a program and a script
    #[arg(long, value_name = "N", default_value_t = 2000, conflicts_with = "program")]
    cases: u64,
    /// The seed of the random cases
    #[arg(long, value_name = "S", default_value_t = 0)]
    seed: u64,
    /// The most nodes in a random program; one that is made to be run may have three times that
    #[arg(long, value_name = "N", default_value_t = 16, conflicts_with = "program")]
    #[arg(value_parser = value_parser!(u16).range(1..=1000))]
    size: u16,
    /// The most commands in a random case [default: 4, and 250 in one case of 200]
    #[arg(long = "commands", value_name = "N", conflicts_with_all = ["program", "exhaustive"])]
    #[arg(value_parser = value_parser!(u32).range(1..=limits::HISTORY as i64))]
    most_commands: Option<u32>,
    /// Try every program of up to N nodes with every one-step edit, instead of random cases
    #[arg(long, value_name = "N", conflicts_with_all = ["cases", "size", "program"])]
    #[arg(value_parser = value_parser!(u16).range(..=16))]
    exhaustive: Option<u16>,
    /// The types of the exhaustive search [default: Int,Bool,List Int,Int -> Int]
    #[arg(long, value_name = "TYPES", value_delimiter = ',', requires = "exhaustive")]
    types: Vec<String>,
    /// Try part I of N; the parts may be numbered from 0 or from 1
    #[arg(long, value_name = "I/N", value_parser = shard, conflicts_with = "program")]
    shard: Option<(u64, NonZeroU64)>,
    /// Join the `--json` reports of the shards of one run into the report of the whole run
    #[arg(long, value_name = "FILE", num_args = 1.., conflicts_with_all = CHOOSE_A_RUN)]
    merge: Vec<PathBuf>,
    /// The most states in one graph; past that, a sample of orders stands in for it
    #[arg(long, value_name = "N", default_value_t = Options::STATES)]
    states: usize,
    #[command(flatten)]
    threads: ThreadOption,
    /// Stop at the first case that fails
    #[arg(long)]
    fail_fast: bool,
    /// Show counterexamples as they were found
    #[arg(long)]
    no_shrink: bool,
    #[command(flatten)]
    rules: RuleOptions,
    /// Instead of testing the properties, find the smallest edit on which these other rules differ
    #[arg(long, value_name = "RULES|FILE.steps", value_parser = RulesParser)]
    #[arg(conflicts_with_all = ["merge", "shard", "fail_fast", "most_commands"])]
    against: Option<Rules>,
    /// Print the report as JSON
    #[arg(long)]
    json: bool,
}

/// Unlike `mut_arg`, this leaves the positional arguments in their order.
fn optional_program(arg: Arg) -> Arg {
    match arg.get_id().as_str() {
        "program" => arg
            .required(false)
            .help("Try only this program and its commands, or this state; `-` is standard input"),
        "commands" => arg.requires("program"),
        _ => arg,
    }
}

fn shard(text: &str) -> Result<(u64, NonZeroU64), &'static str> {
    let parts = text.split_once('/').and_then(|(i, n)| i.parse().ok().zip(n.parse().ok()));
    parts.filter(|(i, n): &(u64, NonZeroU64)| *i <= n.get()).ok_or("write I/N, with I at most N")
}

impl Verify {
    pub fn run(self, out: &mut dyn Write) -> Outcome {
        match self.merge.is_empty() {
            true => self.run_on(&self.rules.calculus()?, out),
            false => self.deliver(&merge::merge(&self.merge)?, out),
        }
    }

    fn run_on(&self, calculus: &Calculus, out: &mut dyn Write) -> Outcome {
        let (mut options, types) = self.options(calculus)?;
        (options.seed, options.states, options.fail_fast) =
            (self.seed, self.states, self.fail_fast);
        options.shard = self.shard.unwrap_or(options.shard);
        options.commands = self.most_commands.map(|most| most as usize);
        options.shrink &= !self.no_shrink;
        options.threads = self.threads.count();

        let bar = self.progress_bar(options.shard.1);
        if let Some(other) = &self.against {
            let calculi = [calculus, &other.calculus(calculus.language().clone())?];
            let found = compare(calculi, &options, &|cases| bar.set_position(cases));
            bar.finish_and_clear();
            return against::deliver(calculi, found, self.json, out);
        }
        let report = verify(calculus, &options, &|cases| bar.set_position(cases));
        bar.finish_and_clear();

        self.deliver(&Wording { call: self, calculus }.summary(&report, &types), out)
    }

    fn deliver(&self, summary: &Summary, out: &mut dyn Write) -> Outcome {
        match self.json {
            true => print_json(out, summary)?,
            false => text::write(out, summary)?,
        }
        out.flush()?;
        conclude(summary)
    }

    /// The options, and the types of an exhaustive search.
    fn options(&self, calculus: &Calculus) -> Outcome<(Options, Vec<Tree>)> {
        let language = calculus.language();
        if let Some(input) = &self.replay {
            return Ok((replay(calculus, input)?, vec![]));
        }
        let Some(size) = self.exhaustive else {
            return Ok((Options::random(self.cases, self.size.into()), vec![]));
        };
        let types = self.types.iter().map(|text| read_type(language, text));
        let universe = match self.types.is_empty() {
            true => Universe::new(language),
            false => Universe::over(language, types.collect::<Outcome<_>>()?),
        };
        let types = universe.types().to_vec();
        Ok((Options::exhaustive(universe, size.into()), types))
    }

    /// It draws only on a terminal.
    fn progress_bar(&self, shards: NonZeroU64) -> ProgressBar {
        let (bar, template) =
            match self.exhaustive.is_some() || self.replay.is_some() || self.against.is_some() {
                true => (ProgressBar::no_length(), "{human_pos} cases in {elapsed}"),
                false => (
                    ProgressBar::new(self.cases.div_ceil(shards.get())),
                    "{wide_bar} {human_pos}/{human_len} cases, {eta} left",
                ),
            };
        bar.with_style(ProgressStyle::with_template(template).expect("the template is valid"))
    }
}

/// The warnings and the exit status.
fn conclude(summary: &Summary) -> Outcome {
    let failures = Vec::from_iter(summary.failures().map(|(property, _)| text::claim(property)));
    let undecided = Vec::from_iter(summary.undecided().map(|(property, _)| property.name()));
    if summary.counts.valid_cases == 0 && failures.is_empty() {
        return Err(Failure::fault("no case was valid, so nothing was tested"));
    }
    if !summary.never_fired.is_empty() && summary.run.kind != Kind::Given {
        warn(&format!("these rules never fired: {}", summary.never_fired.join(", ")));
    }
    if summary.run.kind != Kind::Given {
        summary.idle_entries().for_each(|warning| warn(&warning));
    }
    match &failures[..] {
        [] if undecided.is_empty() => Ok(()),
        [] => Err(Failure::undecided(format!("a limit was reached for {}", undecided.join(", ")))),
        [one] => Err(Failure::fault(format!("{one} fails"))),
        many => Err(Failure::fault(format!("{} properties fail: {}", many.len(), many.join(", ")))),
    }
}

/// The options for one case. A command that is refused stays in it, and gets a warning.
fn replay(calculus: &Calculus, input: &EditInput) -> Outcome<Options> {
    let (source, scripts) = input.read()?;
    if scripts.is_empty()
        && let Some(state) = source.state(calculus.language())?
    {
        return Ok(Options::state(state));
    }
    let program = Program::from(source.program(calculus.language())?);
    let mut editor = pantograph_engine::editor(calculus, program.clone());
    let mut commands = Vec::new();
    for (source, script) in &scripts {
        for (i, command) in script.commands().enumerate() {
            // A fault of the rules, and a run that is cut short, are for the report.
            let is_refusal = |e: &Error| ![ErrorKind::Rules, ErrorKind::Limit].contains(&e.kind);
            if let Some(error) = editor.apply(command).err().filter(is_refusal) {
                source.diagnostics(&[script.locate(i, error)]).iter().for_each(warn_of);
            }
            commands.push(command.clone());
        }
    }
    match commands.is_empty() {
        true => Err(Failure::usage("there is no edit to verify; give a script or `-e COMMAND`")),
        false => Ok(Options::replay(program, commands)),
    }
}

fn read_type(language: &Language, text: &str) -> Outcome<Tree> {
    let refusal = |why: &str| Failure::usage(format!("`{text}` in `--types`: {why}"));
    let ty = language.read_type(text).map_err(|error| refusal(&error.message))?;
    let is_open = ty.leaves().any(|leaf| matches!(leaf, Label::Meta(_)));
    match is_open {
        true => Err(refusal("give an unknown its number, as in `?0`")),
        false => Ok(ty),
    }
}
