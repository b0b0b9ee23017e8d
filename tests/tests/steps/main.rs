//! Step files: reading them, printing them, and giving them to every tool.

mod commands;
mod comparing;
mod faults;
mod reading;
mod verifying;

use pantograph_checker::extract;
use pantograph_spec::{Calculus, Language, RuleSet};
use pantograph_tests::{Output, pantograph};

fn text_of(rules: RuleSet) -> String {
    extract::steps(&Calculus::new(Language::core(), rules))
}

fn read(text: &str) -> Calculus {
    Calculus::read(Language::core(), text).unwrap_or_else(|error| panic!("{error:?} in\n{text}"))
}

/// The file without each entry whose name starts so.
fn without(text: &str, name: &str) -> String {
    let entries = text.split("\nstep ").filter(|entry| !entry.starts_with(name));
    Vec::from_iter(entries).join("\nstep ")
}

/// Runs the binary with `--rules` and a file of these rules, which it shows as `mine.steps`.
fn with_rules(rules: &str, arguments: &[&str], input: &str) -> Output {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("mine.steps");
    std::fs::write(&path, rules).unwrap();
    let path = path.to_str().unwrap();
    let Output { status, stdout, stderr } =
        pantograph(&[arguments, &["--rules", path]].concat(), input);
    let [stdout, stderr] = [stdout, stderr].map(|text| text.replace(path, "mine.steps"));
    Output { status, stdout, stderr }
}
