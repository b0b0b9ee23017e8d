//! Compares the Rust with the model that is extracted from Coq, and prints the tables of
//! docs/coq.md. `make test` in `proofs/` builds the model's driver and runs this.

mod bugs;
mod edits;
mod follow;
mod names;
mod oracle;
mod request;
mod source_bugs;
mod trial;
mod view;

#[path = "../../checker/mutants/mirror.rs"]
mod mirror;
#[path = "../../checker/mutants/plant.rs"]
mod plant;
#[path = "../../checker/mutants/rules.rs"]
mod rules;
#[path = "../../checker/mutants/source.rs"]
mod source;

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::process::ExitCode;

use clap::Parser;
use pantograph_checker::generate::Generator;
use pantograph_spec::{Calculus, Language, Repair, RuleSet};

use bugs::Bug;
use trial::{Counts, Trial, title};

/// Each language file, with its module in `proofs/Languages` if it has one.
const LANGUAGES: [(&str, Option<&str>); 7] = [
    ("spec/src/calculus/language/core.rules", Some("Core")),
    ("examples/languages/pairs.rules", Some("Pairs")),
    ("examples/languages/sums.rules", Some("Sums")),
    ("tests/data/languages/shapes.rules", None),
    ("tests/data/languages/nonlinear.rules", None),
    ("tests/data/languages/names.rules", None),
    ("tests/data/languages/outside.rules", None),
];

#[derive(Parser)]
struct Options {
    /// The program that is built from proofs/Driver
    driver: PathBuf,
    /// The random edits in the core and in each example language; the other runs get a share
    #[arg(long)]
    edits: usize,
    #[arg(long)]
    seed: u64,
    /// Instead, hunt the bugs that are planted in the source, which takes a build of its own
    #[arg(long)]
    source_bugs: bool,
}

fn main() -> ExitCode {
    let options = Options::parse();
    let outcome = if options.source_bugs {
        source_bugs::report(&options)
    } else if std::env::var_os(plant::SWITCH).is_some() {
        source_bugs::hunt(&options)
    } else {
        compare(&options)
    };
    outcome.inspect_err(|fault| eprintln!("error: {fault}")).map_or(1, |()| 0).into()
}

fn compare(options: &Options) -> Result<(), String> {
    println!("| Edits of | Rules | Edits | States | Next states |");
    println!("| --- | --- | --: | --: | --: |");
    let core = Language::core();
    let trial = Trial::new(&options.driver, &core, RuleSet::REPAIRED);
    let conformance = trial.compare_edits(edits::conformance().into_iter(), &mut []);
    row("the conformance cases", RuleSet::REPAIRED, conformance)?;

    let (mut fired, mut bugs, mut samples, mut rejected) = (BTreeMap::new(), Vec::new(), 0, 0);
    for (path, module) in LANGUAGES {
        let text = std::fs::read_to_string(pantograph_tests::root().join(path)).unwrap();
        let (language, file) = (Language::read(&text).unwrap(), path.rsplit('/').next().unwrap());
        let trial = Trial::new(&options.driver, &language, RuleSet::REPAIRED);
        let (count, mut planted) = match (file, module) {
            ("core.rules", _) => (options.edits, bugs::in_the_core()),
            ("outside.rules", _) => {
                (options.edits, vec![bugs::without(&language, Repair::FallthroughContext)])
            }
            (_, Some(_)) => (options.edits, vec![]),
            (_, None) => (options.edits / 10, vec![]),
        };
        let edits = edits::random(&language, options.seed).take(count);
        let counts = trial.compare_edits(edits, &mut planted);
        for (rule, steps) in row(&format!("`{file}`"), RuleSet::REPAIRED, counts)?.fired {
            *fired.entry(rule).or_default() += steps;
        }
        bugs.append(&mut planted);
        let in_file = |fault| format!("{file}: {fault}");
        trial.compare_table(module).map_err(in_file)?;
        trial.compile_theorems().map_err(in_file)?;
        rejected += trial.compare_typing(options.seed, count / 10).map_err(in_file)?;
        trial.compare_diffs(options.seed, count / 10).map_err(in_file)?;
        samples += count / 10;
    }

    // A declaration only adds rows, so the theorems hold of it if its table passes their test.
    let (mut counts, declarations) = (Counts::default(), options.edits / 20);
    for case in 0..declarations as u64 {
        let language = Generator::new(&core, options.seed, case).declarations();
        let trial = Trial::new(&options.driver, &language, RuleSet::REPAIRED);
        let in_case = |fault| format!("generated declarations {case}: {fault}");
        trial.compare_table(None).map_err(in_case)?;
        let edits = edits::random(&language, options.seed + case).take(4);
        let own = trial.compare_edits(edits, &mut []).map_err(in_case)?;
        counts.edits += own.edits;
        counts.states += own.states;
        counts.next_states += own.next_states;
    }
    row(&format!("{declarations} sets of declarations"), RuleSet::REPAIRED, Ok(counts))?;

    // The refutations are about the printed rules, so the model's switches are compared too.
    let without = Repair::ALL.iter().map(|&repair| (RuleSet::REPAIRED.without(repair), 100));
    for (rules, share) in [(RuleSet::PAPER, 10)].into_iter().chain(without) {
        let edits = edits::random(&core, options.seed).take(options.edits / share);
        let counts = Trial::new(&options.driver, &core, rules).compare_edits(edits, &mut []);
        row("`core.rules`", rules, counts)?;
    }
    println!("\nThe type checkers agree on {samples} changed programs, and reject {rejected}.");
    println!("Composing, flipping and narrowing agree on {samples} pairs of diffs.");
    let (all_fired, all_caught) = (report_rules(&fired), report_bugs(&bugs));
    all_fired.and(all_caught)
}

fn row(edits_of: &str, rules: RuleSet, counts: Result<Counts, String>) -> Result<Counts, String> {
    let counts = counts.map_err(|fault| format!("{edits_of} under {rules}, {fault}"))?;
    let Counts { edits, states, next_states, .. } = counts;
    println!("| {edits_of} | {rules} | {edits} | {states} | {next_states} |");
    Ok(counts)
}

fn report_rules(fired: &BTreeMap<String, usize>) -> Result<(), String> {
    println!("\n| Rule | Steps taken under repaired |\n| --- | --: |");
    let calculus = Calculus::new(Language::core(), RuleSet::REPAIRED);
    let mut faults = Vec::new();
    for definition in [false, true].into_iter().flat_map(|up| calculus.definitions(up)) {
        let (title, is_reachable) = (title(definition), bugs::is_reachable(definition.rule));
        let steps = fired.get(&title).copied().unwrap_or(0);
        println!("| {title} | {steps} |");
        if (steps > 0) != is_reachable {
            faults.push(format!("{title} fired {steps} times"));
        }
    }
    if faults.is_empty() { Ok(()) } else { Err(faults.join(", ")) }
}

fn report_bugs(bugs: &[Bug]) -> Result<(), String> {
    println!("\n| Bug | In | Caught by | Edits |\n| --- | --- | --- | --: |");
    for Bug { name, kind, caught_by, edits, .. } in bugs {
        println!("| {name} | {kind} | {} | {edits} |", caught_by.unwrap_or("nothing"));
    }
    match bugs.iter().filter(|bug| bug.caught_by.is_none()).count() {
        0 => Ok(()),
        escaped => Err(format!("{escaped} planted bugs were not caught")),
    }
}
