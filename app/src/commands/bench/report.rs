//! The runs as JSON, as a table and as a plot.

use std::fmt;

use indicatif::HumanCount;
use pantograph_checker::families::plot::{Panel, Plot, time};
use serde::{Deserialize, Serialize};

use super::measure::Stopwatch;

#[derive(Serialize)]
pub struct Report {
    rules: String,
    reference: bool,
    repeat: u32,
    runs: Vec<Run>,
}

#[derive(Serialize, Deserialize)]
pub struct Run {
    /// Or the name of the user's file.
    pub family: String,
    /// Before the edit.
    pub nodes: usize,
    pub steps: u64,
    pub read_seconds: f64,
    /// Of the edit alone.
    pub seconds: f64,
    pub print_seconds: f64,
    pub peak_bytes: Option<u64>,
    pub check: Check,
}

/// What the result was found to be.
#[derive(Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Check {
    WellTyped,
    /// Also the program that the family says it must be.
    Expected,
}

impl Report {
    pub fn new(stopwatch: &Stopwatch, runs: Vec<Run>) -> Report {
        let rules = stopwatch.calculus.title();
        Report { rules, reference: stopwatch.on_reference, repeat: stopwatch.repeat, runs }
    }

    fn heading(&self) -> String {
        let interpreter = if self.reference { ", on the reference interpreter" } else { "" };
        format!("Rules: {}{interpreter}. Quickest of {}.", self.rules, self.repeat)
    }

    pub fn svg(&self) -> String {
        let panels = self.runs.chunk_by(|a, b| a.family == b.family).map(|runs| {
            let mut runs = Vec::from_iter(runs);
            runs.sort_by_key(|run| run.nodes);
            let parts: [fn(&Run) -> f64; 3] =
                [|run| run.seconds, |run| run.read_seconds, |run| run.print_seconds];
            let series = parts.map(|part| runs.iter().map(|run| (run.nodes, part(run))).collect());
            Panel { name: &runs[0].family, series }
        });
        let legend = ["edit", "reading", "printing"];
        Plot { title: &self.heading(), legend, panels: panels.collect() }.svg()
    }
}

const COLUMNS: [&str; 9] =
    ["program", "nodes", "steps", "read", "edit", "print", "total", "memory", "result"];

impl Run {
    fn cells(&self) -> [String; COLUMNS.len()] {
        let mebibytes = |bytes: u64| format!("{} MiB", bytes.div_ceil(1 << 20));
        [
            self.family.replace(char::is_control, "\u{fffd}"),
            HumanCount(self.nodes as u64).to_string(),
            HumanCount(self.steps).to_string(),
            time(self.read_seconds),
            time(self.seconds),
            time(self.print_seconds),
            time(self.read_seconds + self.seconds + self.print_seconds),
            self.peak_bytes.map_or("-".into(), mebibytes),
            match self.check {
                Check::WellTyped => "well typed".into(),
                Check::Expected => "as expected".into(),
            },
        ]
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let rows = [COLUMNS.map(String::from)].into_iter().chain(self.runs.iter().map(Run::cells));
        let rows = Vec::from_iter(rows);
        let width = |i: usize| rows.iter().map(|row| row[i].chars().count()).max().unwrap_or(0);
        writeln!(f, "{}\n", self.heading())?;
        for [name, figures @ .., result] in &rows {
            write!(f, "{name:<0$}", width(0))?;
            for (figure, i) in figures.iter().zip(1..) {
                write!(f, "  {figure:>0$}", width(i))?;
            }
            writeln!(f, "  {result}")?;
        }
        Ok(())
    }
}
