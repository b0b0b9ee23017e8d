//! The commands that may catch a mutant: `verify`, and each test by itself.

use std::collections::BTreeSet;
use std::fs;
use std::path::PathBuf;
use std::process::{Command, Stdio};

use crate::{Outcome, Survey, switch};

pub const VERIFY: &str = "verify";
/// The first cases of the default run, which find most bugs and loops at a small part of the cost.
const OPENINGS: [&str; 2] = ["verify --cases 20", "verify --cases 200"];

/// Prints the status and the processor time of a command, and then ends whatever that left behind
/// in its process group. `$0` is the limit on processor time; memory is held to 4 GB.
const SHELL: &str = r#"ulimit -S -c 0 -t "$0" -v 4000000; TIMEFORMAT='%U %S'
{ time "$@" >/dev/null 2>&1; } 2>&1; echo " $?"; kill -KILL 0"#;

pub struct Check {
    pub name: String,
    program: PathBuf,
    arguments: Vec<String>,
    directory: PathBuf,
    /// Its processor time with no mutant.
    pub seconds: f64,
    /// The planted functions that it calls with no mutant. It can catch none in any other.
    pub calls: BTreeSet<usize>,
}

impl Check {
    pub fn is_verify(&self) -> bool {
        self.name.starts_with(VERIFY)
    }

    /// `passes`, `fails`, or `loops` if it takes far longer than it does with no mutant.
    pub fn verdict(&self, mutant: usize) -> Outcome<&'static str> {
        let (limit, mutant) = ((4.0 * self.seconds + 1.0).ceil(), mutant.to_string());
        Ok(match self.run(limit, (switch::MUTANT, mutant.as_ref()))? {
            (0, _) => "passes",
            (_, seconds) if seconds > 0.9 * limit => "loops",
            _ => "fails",
        })
    }

    fn run(&self, limit: f64, (variable, value): (&str, &std::ffi::OsStr)) -> Outcome<(i32, f64)> {
        // `timeout` makes the process group, and stops a check that waits without working.
        let output = Command::new("timeout")
            .args(["--signal=KILL", &(60.0 + 10.0 * limit).to_string()])
            .args(["bash", "-c", SHELL, &limit.to_string()])
            .arg(&self.program)
            .args(&self.arguments)
            .env(variable, value)
            .envs([("RUST_BACKTRACE", "0"), ("LC_ALL", "C")])
            .current_dir(&self.directory)
            .stdin(Stdio::null())
            .output()?;
        let said = String::from_utf8(output.stdout)?;
        Ok(match Vec::from_iter(said.split_whitespace())[..] {
            [.., user, system, status] => {
                (status.parse()?, user.parse::<f64>()? + system.parse::<f64>()?)
            }
            _ => (-1, limit),
        })
    }
}

impl Survey {
    /// Builds the copy, and gives the checks that pass in it with no mutant, the quickest first.
    pub fn checks(&mut self) -> Outcome<Vec<Check>> {
        let (builds, messages) = self.cargo("build --workspace --bin pantograph --test *")?;
        if !builds {
            return Err(format!("`cargo test --no-run` fails in {}", self.copy().display()).into());
        }
        let mut checks = Vec::new();
        for message in &messages {
            let (Some(program), target) = (message["executable"].as_str(), &message["target"])
            else {
                continue;
            };
            if target["name"] == "pantograph" {
                for call in OPENINGS.into_iter().chain([VERIFY]) {
                    let arguments = format!("{call} --fail-fast --no-shrink --threads 1");
                    checks.push(self.check(call.into(), program, &arguments));
                }
                continue;
            }
            let listed = String::from_utf8(Command::new(program).arg("--list").output()?.stdout)?;
            for test in listed.lines().filter_map(|line| line.strip_suffix(": test")) {
                let name = format!("test {} {test}", target["name"].as_str().unwrap_or_default());
                checks.push(self.check(name, program, &format!("--exact {test}")));
            }
        }
        let mut passing = Vec::new();
        for mut check in checks {
            match self.calibrate(&mut check)? {
                true => passing.push(check),
                false => {
                    eprintln!("left out, as it fails or is slow with no mutant: {}", check.name)
                }
            }
        }
        passing.sort_by(|a, b| a.seconds.total_cmp(&b.seconds));
        Ok(passing)
    }

    fn check(&self, name: String, program: &str, arguments: &str) -> Check {
        let (program, directory) = (program.into(), self.copy().join("tests"));
        let arguments = arguments.split(' ').map(String::from).collect();
        Check { name, program, arguments, directory, seconds: 0.0, calls: BTreeSet::new() }
    }

    /// Finds what a check costs and calls, and whether it passes.
    fn calibrate(&mut self, check: &mut Check) -> Outcome<bool> {
        if self.log.get(&check.name, "status").is_none() {
            let file = self.directory.join("calls");
            fs::write(&file, "")?;
            let limit = if check.is_verify() { 120.0 } else { crate::SLOWEST_TEST };
            let (status, seconds) = check.run(limit, (switch::CALLS, file.as_os_str()))?;
            let calls = fs::read_to_string(file)?;
            let calls = Vec::from_iter(BTreeSet::from_iter(calls.lines())).join(" ");
            self.log.add(&check.name, "calls", &calls)?;
            self.log.add(&check.name, "seconds", &seconds.to_string())?;
            self.log.add(&check.name, "status", &status.to_string())?;
        }
        let noted = |question| self.log.get(&check.name, question).unwrap_or_default();
        check.calls =
            noted("calls").split_whitespace().map(str::parse).collect::<Result<_, _>>()?;
        check.seconds = noted("seconds").parse()?;
        Ok(noted("status") == "0")
    }
}
