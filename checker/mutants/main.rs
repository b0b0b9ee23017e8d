//! Measures `verify` by the planted bugs that it finds, and prints the table of docs/mutants.md.
//!
//!     cargo run -p pantograph-checker --example mutants [NAME…]

mod mirror;
mod plant;
mod rules;
mod source;

use std::collections::BTreeSet;
use std::error::Error;
use std::path::Path;
use std::process::{Command, ExitCode};
use std::time::Duration;

use cpu_time::ProcessTime;
use pantograph_checker::verify::{Options, verify};
use pantograph_spec::{Calculus, Language, Repair, RuleSet};
use serde::{Deserialize, Serialize};

use rules::RULE_MUTANTS;
use source::SOURCE_MUTANTS;

/// The processor time in which a bug has to be found.
const ALLOWED: Duration = Duration::from_secs(10);
const SEEDS: u64 = 5;
/// The size of programs, which is the default of `pantograph verify`.
const SIZE: usize = 16;
/// The random cases before the examples of the repairs, when a repair is switched off.
const BEFORE_EXAMPLES: u64 = 500;
/// The cases that the copy has to pass with no bug switched on.
const CONTROL: u64 = 500;
const NO_BUG: &str = "none";

/// How one hunt ended.
#[derive(Serialize, Deserialize)]
struct Hunt {
    /// The first property to fail.
    property: Option<String>,
    cases: u64,
    seconds: f64,
}

fn main() -> Result<ExitCode, Box<dyn Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    if let (Ok(name), [seed]) = (std::env::var(plant::SWITCH), &arguments[..]) {
        return hunt(&name, seed.parse()?).map(|()| ExitCode::SUCCESS);
    }
    let mut bugs = bugs();
    if let Some(name) = arguments.iter().find(|&name| bugs.iter().all(|(bug, _)| bug != name)) {
        return Err(format!("there is no bug `{name}`; docs/mutants.md lists them").into());
    }
    bugs.retain(|(name, _)| arguments.is_empty() || arguments.contains(name));

    let binary = plant::build("pantograph-checker", "mutants")?;
    let control = start(&binary, NO_BUG, 0)?;
    if control.property.is_some() || control.cases != CONTROL {
        return Err("the copy does not pass with every bug switched off".into());
    }
    println!("| Bug | In | Found by | Cases, median | Cases, worst | Seconds, worst |");
    println!("| --- | --- | --- | --: | --: | --: |");
    let mut survivors = 0;
    for (name, place) in &bugs {
        let found = figures(&binary, name)?;
        survivors += usize::from(found.is_none());
        println!("| `{name}` | {place} | {} |", found.as_deref().unwrap_or("not found | | |"));
    }
    eprintln!("{} of {} were found with every seed", bugs.len() - survivors, bugs.len());
    Ok(ExitCode::from(u8::from(survivors > 0)))
}

/// The last four columns of a bug's row, unless it escapes with some seed.
fn figures(binary: &Path, name: &str) -> Result<Option<String>, Box<dyn Error>> {
    let (mut properties, mut cases, mut seconds) = (BTreeSet::new(), Vec::new(), 0.0);
    for seed in 0..SEEDS {
        let hunt = start(binary, name, seed)?;
        let Some(property) = hunt.property else { return Ok(None) };
        properties.insert(property);
        cases.push(hunt.cases);
        seconds = hunt.seconds.max(seconds);
    }
    cases.sort();
    let (by, median) = (Vec::from_iter(properties).join(", "), cases[cases.len() / 2]);
    Ok(Some(format!("{by} | {median} | {} | {seconds:.2}", cases[cases.len() - 1])))
}

/// Each bug's name, and the part that it is in.
fn bugs() -> Vec<(String, &'static str)> {
    let part = |file: &str| match file {
        _ if file.starts_with("engine") => "engine",
        _ if file.starts_with("spec/src/calculus/diff") => "diffs",
        "spec/src/calculus/setup.rs" => "set-ups",
        _ => "Propagate",
    };
    let rules = RULE_MUTANTS.iter().map(|mutant| {
        (mutant.name.to_owned(), if mutant.ill_typed { "a rule's types" } else { "a rule's use" })
    });
    let source = SOURCE_MUTANTS.iter().map(|mutant| (mutant.name.to_owned(), part(mutant.file)));
    // The other repairs keep the core language from ever needing `fallthrough-context`.
    let repairs = Repair::named().filter(|&repair| repair != Repair::FallthroughContext);
    let repairs = repairs.map(|repair| (format!("without-{}", repair.name()), "repairs"));
    rules.chain(source).chain(repairs).collect()
}

/// One hunt, in a process of its own.
fn start(binary: &Path, name: &str, seed: u64) -> Result<Hunt, Box<dyn Error>> {
    let output = Command::new(binary).arg(seed.to_string()).env(plant::SWITCH, name).output()?;
    serde_json::from_slice(&output.stdout).map_err(|_| {
        let said = String::from_utf8_lossy(&output.stderr);
        format!("the hunt for {name} ended with {}: {said}", output.status).into()
    })
}

/// Tries random cases on one thread, until a property fails or the time is up.
fn hunt(name: &str, seed: u64) -> Result<(), Box<dyn Error>> {
    let started = ProcessTime::try_now()?;
    let end = move |property: Option<String>, cases| -> ! {
        let hunt = Hunt { property, cases, seconds: started.elapsed().as_secs_f64() };
        println!("{}", serde_json::json!(hunt));
        std::process::exit(0)
    };
    // A bug may loop, so the limit cannot be left to the hunt itself.
    std::thread::spawn(move || {
        while started.elapsed() < ALLOWED {
            std::thread::sleep(Duration::from_millis(50));
        }
        end(None, 0)
    });
    let repair = name.strip_prefix("without-").map(str::parse::<Repair>).transpose()?;
    let rules = repair.into_iter().fold(RuleSet::REPAIRED, RuleSet::without);
    let mutant = RULE_MUTANTS.iter().find(|mutant| mutant.name == name);
    let calculus = mutant.map_or(Calculus::new(Language::core(), rules), |m| m.calculus());
    let cases = match repair {
        Some(_) => BEFORE_EXAMPLES,
        None if name == NO_BUG => CONTROL,
        None => u64::MAX,
    };
    let mut options = Options::random(cases, SIZE);
    (options.seed, options.threads, options.fail_fast) = (seed, 1, true);
    options.as_repaired = mutant.is_some();
    (options.shrink, options.examples) = (false, repair.is_some());
    let report = verify(&calculus, &options, &|_| ());
    let first = report.failures().min_by_key(|(_, counterexample)| counterexample.after);
    end(first.map(|(property, _)| property.name().to_owned()), report.counts.cases)
}
