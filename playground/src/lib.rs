//! The workbench and the tester behind one function from text to text, for a web worker.
//! `app/page/playground` builds the site.

#[cfg(target_arch = "wasm32")]
mod exports;
mod testing;

use std::collections::HashMap;
use std::time::Duration;

use pantograph_spec::{Calculus, Error, Language, Lines, RuleSet};
use pantograph_workbench::{Bounds, Host, Workbench};
use serde::Deserialize;
use serde_json::{Value, from_str, json};

/// A worker's call stack is below a megabyte and cannot grow, and an edit waits while it evaluates.
const BOUNDS: Bounds = Bounds {
    bytes: 1 << 20,
    nodes: 50_000,
    depth: 1_000,
    run_steps: 5_000_000,
    run_memory_mib: 64,
};

struct Worker(fn() -> Duration);

impl Host for Worker {
    fn now(&self) -> Duration {
        self.0()
    }

    fn bounds(&self) -> Option<Bounds> {
        Some(BOUNDS)
    }
}

/// A language file and a step file, either of which may be blank, and the repairs that count if
/// there is no step file.
#[derive(Deserialize)]
struct Rules {
    language: String,
    steps: String,
    repairs: Option<Vec<String>>,
}

/// The text of an error in one of the visitor's files.
fn located(error: &Error, file: &str, text: &str) -> String {
    let line = error.span.map(|span| format!(", line {}", Lines::new(text).position(span.start).0));
    let help = error.help.as_ref().map(|help| format!(" ({help})"));
    format!("in the {file}{}: {error}{}", line.unwrap_or_default(), help.unwrap_or_default())
}

impl Rules {
    /// The calculus, and the warnings about its language.
    fn calculus(&self) -> Result<(Calculus, Vec<String>), String> {
        let in_language = |error: &Error| located(error, "language file", &self.language);
        let language =
            BOUNDS.check_text(&self.language).and_then(|()| Language::read(&self.language));
        let language = language.map_err(|error| in_language(&error))?;
        let warnings = language.warnings().iter().map(in_language).collect();
        if !self.steps.trim().is_empty() {
            let calculus = Calculus::read(language, &self.steps)
                .map_err(|it| located(&it, "step file", &self.steps))?;
            return Ok((calculus.titled("your step file"), warnings));
        }
        let with = |rules: RuleSet, name: &String| name.parse().map(|repair| rules.with(repair));
        let rules = self
            .repairs
            .as_ref()
            .map_or(Ok(RuleSet::REPAIRED), |names| names.iter().try_fold(RuleSet::PAPER, with));
        Ok((Calculus::new(language, rules.map_err(|error| error.to_string())?), warnings))
    }
}

#[derive(Deserialize)]
struct Opening {
    name: String,
    text: String,
    #[serde(flatten)]
    rules: Rules,
}

#[derive(Deserialize)]
struct Address {
    #[serde(default)]
    desk: String,
}

/// The workbenches of one worker. The visitor's own work and a link's have one each, at a *desk*.
pub struct Playground {
    clock: fn() -> Duration,
    progress: fn(u64),
    desks: HashMap<String, Workbench>,
}

impl Playground {
    /// `progress` is told how many cases `verify` has tried.
    pub fn new(clock: fn() -> Duration, progress: fn(u64)) -> Playground {
        Playground { clock, progress, desks: HashMap::new() }
    }

    /// Answers `open`, `verify`, `stepFile` or a request of the workbench, with `{"reply": …}` or
    /// `{"rejection": "why"}`.
    pub fn answer(&mut self, route: &str, request: &str) -> String {
        match self.reply(route, request) {
            Ok(reply) => format!("{{\"reply\":{reply}}}"),
            Err(why) => json!({ "rejection": why }).to_string(),
        }
    }

    fn reply(&mut self, route: &str, request: &str) -> Result<String, String> {
        let Address { desk } = parse(request)?;
        let reply: Value = match route {
            "open" => {
                let Opening { name, text, rules } = parse(request)?;
                let (calculus, warnings) = rules.calculus()?;
                let workbench = Workbench::open(Worker(self.clock), calculus, &name, &text, None);
                self.desks
                    .insert(desk, workbench.map_err(|error| located(&error, "program", &text))?);
                json!({ "warnings": warnings })
            }
            "verify" => testing::report(parse(request)?, self.progress)?,
            "stepFile" => {
                pantograph_checker::extract::steps(&parse::<Rules>(request)?.calculus()?.0).into()
            }
            _ => {
                let workbench = self.desks.get(&desk).ok_or("no program is open")?;
                return workbench.answer(route, request).map_err(|it| it.to_string());
            }
        };
        Ok(reply.to_string())
    }
}

fn parse<'a, T: Deserialize<'a>>(request: &'a str) -> Result<T, String> {
    from_str(request).map_err(|error| error.to_string())
}
