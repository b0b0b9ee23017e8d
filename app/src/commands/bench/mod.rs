//! `pantograph bench`.

mod measure;
mod report;

use std::io::Write;
use std::process::{Command, Stdio};

use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use indicatif::{HumanCount, ProgressBar, ProgressStyle};
use pantograph_checker::families::{self, Family};

use super::print_json;
use crate::failure::{Failure, Outcome};
use crate::options::{EditInput, RuleOptions};
use measure::Stopwatch;
use report::{Report, Run};

const SIZES: [usize; 3] = [1_000, 10_000, 100_000];
const REFERENCE_SIZES: [usize; 2] = [100, 1_000];

/// Time reading, editing and printing, of generated programs or of your own
#[derive(Args)]
#[command(after_help = "\
Examples:
  pantograph bench
  pantograph bench --family annotate --nodes 1k,10k --rules paper
  pantograph bench --svg > times.svg
  pantograph bench examples/map.pg -e 'insert map.0 fun i : Int => @' --json")]
#[command(mut_args = |arg: clap::Arg| arg.required(false))]
pub struct Bench {
    #[command(flatten)]
    input: Option<EditInput>,
    /// The generated programs to time; may be repeated [default: all]
    #[arg(long, value_name = "NAME", value_delimiter = ',', value_parser = family())]
    #[arg(conflicts_with = "EditInput")]
    family: Vec<Family>,
    /// Their sizes, such as 5000, 20k or 1M; may be repeated [default: 1k,10k,100k]
    #[arg(long, value_name = "N", value_delimiter = ',', value_parser = size)]
    #[arg(conflicts_with = "EditInput")]
    nodes: Vec<usize>,
    /// Do each run this many times, and keep the quickest time of each part
    #[arg(long, value_name = "N", default_value_t = 3)]
    #[arg(value_parser = clap::value_parser!(u32).range(1..=10_000))]
    repeat: u32,
    /// Use the reference interpreter, by default on 100 and 1,000 nodes
    #[arg(long)]
    reference: bool,
    /// Print the result as JSON
    #[arg(long, group = "format")]
    json: bool,
    /// Plot the result as SVG
    #[arg(long, group = "format")]
    svg: bool,
    /// Time nothing, but print the program of one family at one size
    #[arg(long, group = "format", requires_all = ["family", "nodes"])]
    print_program: bool,
    /// Make only the run with this number, for the `bench` that started this one.
    #[arg(long, hide = true)]
    only_run: Option<usize>,
    #[command(flatten)]
    rules: RuleOptions,
}

fn family() -> impl TypedValueParser<Value = Family> {
    let named = |name: String| families::ALL.into_iter().find(|family| family.name == name);
    PossibleValuesParser::new(families::ALL.map(|family| family.name))
        .try_map(move |name| named(name).ok_or("there is no such family"))
}

fn size(text: &str) -> Result<usize, String> {
    let digits = text.trim_end_matches(['k', 'K', 'm', 'M']);
    let unit = match &text[digits.len()..] {
        "" => Some(1),
        "k" | "K" => Some(1_000),
        "m" | "M" => Some(1_000_000),
        _ => None,
    };
    let count = digits.replace('_', "").parse::<usize>().ok();
    let size = count.zip(unit).and_then(|(count, unit)| count.checked_mul(unit));
    size.filter(|size| (1..=families::MOST_NODES).contains(size)).ok_or_else(|| {
        format!("a size is a whole number from 1 up to the limit of {}", families::MOST_NODES)
    })
}

impl Bench {
    pub fn run(self, out: &mut dyn Write) -> Outcome {
        let (calculus, plan) = (self.rules.calculus()?, self.plan());
        if self.print_program {
            let [(family, nodes)] = plan[..] else {
                return Err(Failure::usage("`--print-program` takes one family and one size"));
            };
            return Ok(writeln!(out, "{}", (family.program)(nodes))?);
        }
        let stopwatch =
            Stopwatch { calculus: &calculus, on_reference: self.reference, repeat: self.repeat };
        if let Some(number) = self.only_run {
            let &(family, nodes) = plan.get(number).ok_or(Failure::usage("no such run"))?;
            return print_json(out, &stopwatch.family(family, nodes)?);
        }
        let runs = match &self.input {
            Some(input) => {
                let (program, scripts) = input.read()?;
                let bar = progress_bar(self.repeat.into()).with_message(program.name.clone());
                vec![stopwatch.program(&program, &scripts, &bar)?]
            }
            None => self.families(&stopwatch, &plan)?,
        };
        let report = Report::new(&stopwatch, runs);
        match (self.json, self.svg) {
            (true, _) => print_json(out, &report),
            (_, true) => Ok(write!(out, "{}", report.svg())?),
            _ => Ok(write!(out, "{report}")?),
        }
    }

    /// Each family at each size.
    fn plan(&self) -> Vec<(Family, usize)> {
        let chosen = if self.family.is_empty() { &families::ALL[..] } else { &self.family };
        let sizes = match (&self.nodes[..], self.reference) {
            ([], false) => &SIZES[..],
            ([], true) => &REFERENCE_SIZES[..],
            (given, _) => given,
        };
        chosen.iter().flat_map(|&family| sizes.iter().map(move |&size| (family, size))).collect()
    }

    /// Each run has a process to itself, since memory that one has freed would count for the next.
    fn families(&self, stopwatch: &Stopwatch, plan: &[(Family, usize)]) -> Outcome<Vec<Run>> {
        // Another process cannot read a pipe that this one has drained.
        let is_file = |path: &std::path::PathBuf| path.is_file() && !path.starts_with("/dev");
        let can_repeat_call =
            self.rules.language.files.iter().chain(self.rules.rules.file()).all(is_file);
        let bar = progress_bar(plan.iter().map(|&(_, nodes)| nodes as u64).sum());
        let run = |(number, &(family, nodes)): (usize, &(Family, usize))| {
            bar.set_message(format!("{}, {} nodes", family.name, HumanCount(nodes as u64)));
            let run = match plan.len() {
                1 => stopwatch.family(family, nodes)?,
                _ if can_repeat_call => in_own_process(number, &bar.message())?,
                _ => Run { peak_bytes: None, ..stopwatch.family(family, nodes)? },
            };
            bar.inc(nodes as u64);
            Ok(run)
        };
        plan.iter().enumerate().map(run).collect()
    }
}

/// Repeats this call for one of its runs.
fn in_own_process(number: usize, what: &str) -> Outcome<Run> {
    let call = |program| {
        let mut command = Command::new(program);
        command.args(["bench", "--only-run", &number.to_string()]);
        command.args(std::env::args_os().skip(2)).stdin(Stdio::null()).output()
    };
    let output = std::env::current_exe().and_then(call);
    let output = output.map_err(|error| Failure::io(format!("cannot start a run: {error}")))?;
    serde_json::from_slice(&output.stdout).map_err(|_| {
        let said = String::from_utf8_lossy(&output.stderr);
        let error = said.lines().find_map(|line| line.strip_prefix("error: "));
        let why = error.map_or(format!("it ended with {}", output.status), String::from);
        let failure = Failure::fault(format!("the run of {what} failed: {why}"));
        let help = said.lines().filter_map(|line| Some(line.split_once("help: ")?.1));
        help.take(1).fold(failure, Failure::help)
    })
}

/// It draws only on a terminal, and is wiped when it is dropped.
fn progress_bar(length: u64) -> ProgressBar {
    let style = ProgressStyle::with_template("{wide_bar} {elapsed} {msg:32}");
    let bar = ProgressBar::new(length).with_style(style.expect("the template is valid"));
    bar.enable_steady_tick(std::time::Duration::from_secs(1));
    bar
}
