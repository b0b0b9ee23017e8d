//! The program that `make test` builds around the extracted code, and its answers.

use std::io::Write;
use std::path::Path;
use std::process::{Command, Stdio};

use crate::request::Request;

/// The lines that the driver answers with. It reads a whole request before it writes.
pub fn ask(driver: &Path, request: &Request) -> String {
    let child = Command::new(driver).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn();
    let mut child = child.unwrap_or_else(|error| panic!("{}: {error}", driver.display()));
    child.stdin.take().unwrap().write_all(request.text.as_bytes()).unwrap();
    let output = child.wait_with_output().unwrap();
    assert!(output.status.success(), "the driver ended with {}", output.status);
    String::from_utf8(output.stdout).unwrap()
}

/// One run of the model, with each state as a [view](crate::view).
#[derive(Default)]
pub struct Run<'a> {
    /// What the model holds against its own run: a hypothesis that fails, or an ill-typed state.
    pub objection: Option<&'a str>,
    pub set_up: &'a str,
    /// For each state but the last: its steps, each as a rule and a state, and the one taken.
    pub choices: Vec<(Vec<&'a str>, usize)>,
    /// `None` if the run is stuck.
    pub program: Option<&'a str>,
    /// What the normaliser gives. It exists only for the repaired rules.
    pub normalised: Option<&'a str>,
}

pub fn runs(answer: &str) -> Vec<Run<'_>> {
    let (mut runs, mut run, mut steps) = (Vec::new(), Run::default(), Vec::new());
    for line in answer.lines() {
        match line.split_once(' ').unwrap_or((line, "")) {
            ("objection", why) => run.objection = Some(why),
            ("set-up", state) => run.set_up = state,
            ("step", step) => steps.push(step),
            ("take", i) => run.choices.push((std::mem::take(&mut steps), i.parse().unwrap())),
            ("program", program) => run.program = Some(program),
            ("normalised", program) => run.normalised = Some(program),
            ("end", _) => runs.push(std::mem::take(&mut run)),
            _ => panic!("the driver said: {line}"),
        }
    }
    runs
}
