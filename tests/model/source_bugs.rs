//! The bugs that `checker/mutants` plants in the source, hunted by a planted copy of this program.

use std::path::Path;
use std::process::{Command, Output};
use std::time::Duration;

use pantograph_spec::{Language, RuleSet};

use crate::source::SOURCE_MUTANTS;
use crate::trial::Trial;
use crate::{Options, edits, plant};

/// The code that the model has a counterpart of. It has no undo, for one.
const MODELLED: [&str; 6] = [
    "spec/src/calculus/rules",
    "spec/src/calculus/setup.rs",
    "spec/src/calculus/diff",
    "spec/src/calculus/tidy.rs",
    "engine/src/propagate",
    "engine/src/tidy.rs",
];
/// A bug may loop, and then it counts as not caught.
const ALLOWED: Duration = Duration::from_secs(300);

/// Builds the copy, and prints what catches each bug there.
pub fn report(options: &Options) -> Result<(), String> {
    let copy = plant::build("pantograph-tests", "model").map_err(|error| error.to_string())?;
    if !start(&copy, options, "none").status.success() {
        return Err("the copy does not pass with every bug switched off".into());
    }
    println!("| Bug | In | Caught by |\n| --- | --- | --- |");
    let mut escaped = 0;
    for bug in SOURCE_MUTANTS.iter().filter(|bug| MODELLED.iter().any(|m| bug.file.starts_with(m)))
    {
        let said = String::from_utf8_lossy(&start(&copy, options, bug.name).stderr).into_owned();
        let difference = said.lines().find_map(|line| line.strip_prefix("differs in: "));
        let caught_by = difference.or(said.contains("panicked").then_some("a panic"));
        escaped += usize::from(caught_by.is_none());
        println!("| {} | {} | {} |", bug.name, bug.file, caught_by.unwrap_or("nothing"));
    }
    if escaped == 0 { Ok(()) } else { Err(format!("{escaped} planted bugs were not caught")) }
}

fn start(copy: &Path, options: &Options, bug: &str) -> Output {
    let mut command = Command::new(copy);
    command.arg(&options.driver).env(plant::SWITCH, bug);
    command.arg(format!("--edits={}", options.edits)).arg(format!("--seed={}", options.seed));
    command.output().unwrap()
}

/// What the copy does: the comparison in the core language.
pub fn hunt(options: &Options) -> Result<(), String> {
    std::thread::spawn(|| {
        std::thread::sleep(ALLOWED);
        std::process::exit(1)
    });
    let core = Language::core();
    let trial = Trial::new(&options.driver, &core, RuleSet::REPAIRED);
    trial.compare_edits(edits::random(&core, options.seed).take(options.edits), &mut [])?;
    trial.compare_diffs(options.seed, options.edits)
}
