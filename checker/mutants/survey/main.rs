//! Runs `verify` and the tests on the mutants that cargo-mutants lists; see docs/mutants.md.
//!
//!     cargo run -p pantograph-checker --example survey -- STAGE [FILTER…]
//!
//! A filter is part of the name of a mutant, or `test TARGET` to run only the tests of that target.

mod checks;
mod list;
mod log;
#[path = "../mirror.rs"]
mod mirror;
mod plant;
mod report;
#[expect(dead_code, reason = "it runs in the copy; here it is only checked")]
mod switch;

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::Mutex;

use rayon::prelude::*;

use checks::{Check, VERIFY};
use list::Mutant;
use log::Log;

type Outcome<T = ()> = Result<T, Box<dyn std::error::Error>>;

const SOURCES: [&str; 6] = [
    "spec/src/calculus/rules/**",
    "spec/src/calculus/diff/**",
    "spec/src/calculus/setup.rs",
    "spec/src/calculus/tidy.rs",
    "spec/src/editor/**",
    "engine/src/**",
];

/// The seconds of tests that one mutant gets in the stage `quick`.
const QUICK: f64 = 3.0;
/// A test that takes more seconds than this with no mutant is left out.
const SLOWEST_TEST: f64 = 10.0;

struct Survey {
    root: PathBuf,
    directory: PathBuf,
    mutants: Vec<Mutant>,
    log: Log,
}

fn main() -> Outcome {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let stages = ["quick", "verify", "tests", "report"];
    let Some((stage, filters)) = arguments.split_first().filter(|it| stages.contains(&&**it.0))
    else {
        return Err(format!("the first argument is one of {}", stages.join(", ")).into());
    };
    let mut survey = Survey::open()?;
    let planted = survey.plant()?;
    if stage == "report" {
        survey.report(&planted);
        return Ok(());
    }
    let (targets, parts): (Vec<_>, Vec<_>) = filters.iter().partition(|it| it.starts_with("test "));
    let mut checks = survey.checks()?;
    checks
        .retain(|check| targets.is_empty() || targets.iter().any(|it| check.name.starts_with(*it)));
    let is_chosen = |name: &str| parts.is_empty() || parts.iter().any(|part| name.contains(*part));
    let chosen =
        Vec::from_iter(planted.into_iter().filter(|&i| is_chosen(&survey.mutants[i].name)));
    let survey = Mutex::new(survey);
    let try_one = |number| try_out(&survey, number, stage, &checks).map_err(|e| e.to_string());
    Ok(chosen.into_iter().par_bridge().try_for_each(try_one)?)
}

/// Runs the checks of a stage on one mutant, until one catches it.
fn try_out(survey: &Mutex<Survey>, number: usize, stage: &str, checks: &[Check]) -> Outcome {
    let survey = || survey.lock().expect("no thread has panicked");
    let name = survey().mutants[number].name.clone();
    let plan = survey().plan(number, stage, checks);
    for check in plan {
        let verdict = check.verdict(number)?;
        survey().log.add(&name, &check.name, verdict)?;
        if verdict != "passes" {
            break;
        }
    }
    Ok(())
}

impl Survey {
    /// Starts afresh if the mutants are not those of the last run.
    fn open() -> Outcome<Survey> {
        let root = Path::new(env!("CARGO_MANIFEST_DIR")).parent().ok_or("there is no workspace")?;
        let listed = Command::new(env!("CARGO"))
            .args(["mutants", "--workspace", "--list", "--json"])
            .args(SOURCES.iter().flat_map(|source| ["--file", source]))
            .current_dir(root)
            .output()?;
        if !listed.status.success() {
            return Err(String::from_utf8_lossy(&listed.stderr).into());
        }
        let directory = root.join("target/survey");
        let (list, log) = (directory.join("mutants.json"), directory.join("log.tsv"));
        if fs::read(&list).ok().as_ref() != Some(&listed.stdout) {
            fs::create_dir_all(&directory)?;
            fs::write(&log, "")?;
            fs::write(list, &listed.stdout)?;
        }
        let mutants = serde_json::from_slice(&listed.stdout)?;
        Ok(Survey { root: root.into(), directory, mutants, log: Log::open(&log)? })
    }

    fn copy(&self) -> PathBuf {
        self.directory.join("copy")
    }

    /// The checks that have caught a mutant, each with how.
    fn catchers<'a>(&'a self, mutant: &Mutant) -> impl Iterator<Item = (&'a str, &'a str)> {
        self.log.about(&mutant.name).filter(|(_, verdict)| ["fails", "loops"].contains(verdict))
    }

    /// The checks of a stage that are still to be run on a mutant.
    fn plan<'a>(&self, number: usize, stage: &str, checks: &'a [Check]) -> Vec<&'a Check> {
        let mutant = &self.mutants[number];
        let function = mutant.function(&self.mutants).expect("it was planted in one");
        if self.catchers(mutant).any(|(check, _)| stage != "verify" || check.starts_with(VERIFY)) {
            return Vec::new();
        }
        // What caught another mutant of this file is the likeliest to catch this one.
        let neighbours = self.mutants.iter().filter(|other| other.file == mutant.file);
        let proven = BTreeSet::from_iter(neighbours.flat_map(|it| self.catchers(it).map(|c| c.0)));
        let mut checks = Vec::from_iter(checks.iter().filter(|it| it.calls.contains(&function)));
        checks.sort_by_key(|check| (!check.is_verify(), !proven.contains(&*check.name)));
        let mut spent = 0.0;
        checks.retain(|check| match stage {
            "verify" => check.is_verify(),
            "quick" if check.is_verify() => check.name != VERIFY,
            "quick" if spent + check.seconds > QUICK => false,
            _ => {
                spent += check.seconds;
                !check.is_verify()
            }
        });
        checks.retain(|check| self.log.get(&mutant.name, &check.name).is_none());
        checks
    }
}
