//! The medians of one run, and the ratios between them, as Markdown tables and a plot.

use std::collections::{BTreeMap, BTreeSet};

use pantograph_tests::families;
use pantograph_tests::families::plot::{Panel, Plot, figure, time};

use crate::{BUILT_FUNCTIONS, SIZES};

#[derive(Default)]
pub struct Results {
    medians: BTreeMap<(String, String, usize), f64>,
    /// Each edit of the realistic family: the size, the command, its time, and that of its undo.
    pub edits: Vec<(usize, String, f64, f64)>,
}

pub fn quantile(values: impl Iterator<Item = f64>, share: f64) -> f64 {
    let mut values: Vec<f64> = values.collect();
    values.sort_by(f64::total_cmp);
    values[((values.len() - 1) as f64 * share).round() as usize]
}

impl Results {
    pub fn record(&mut self, (family, what, size): (&str, &str, usize), samples: &[f64]) {
        if !samples.is_empty() {
            self.medians
                .insert((family.into(), what.into(), size), quantile(samples.iter().copied(), 0.5));
        }
    }

    pub fn get(&self, family: &str, what: &str, size: usize) -> Option<f64> {
        self.medians.get(&(family.into(), what.into(), size)).copied()
    }

    pub fn svg(&self) -> String {
        let panel = |name| {
            let points = |what| {
                let point = |size| Some((size, self.get(name, what, size)?));
                SIZES.into_iter().filter_map(point).collect()
            };
            Panel { name, series: ["edit", "check", "reference"].map(points) }
        };
        let plot = Plot {
            title: "Time of one edit",
            legend: ["engine", "whole-program check", "reference interpreter"],
            panels: families::ALL.iter().map(|family| panel(family.name)).collect(),
        };
        plot.svg()
    }

    pub fn print(&self) {
        println!(
            "\n| Family | Nodes | Edit | Reverse | Check | Edit ÷ check | Reverse ÷ check | Edit ÷ edit at a tenth | Reference | Reference ÷ edit | Bytes a node |"
        );
        println!("| --- |{}", " ---: |".repeat(10));
        for (family, size) in
            families::ALL.iter().flat_map(|family| SIZES.map(|size| (family.name, size)))
        {
            let get = |what| self.get(family, what, size);
            let ratio = |a: Option<f64>, b: Option<f64>| {
                a.zip(b).map(
                    |(a, b)| if a / b < 0.01 { format!("1/{:.0}", b / a) } else { figure(a / b) },
                )
            };
            let (edit, tenth) = (get("edit"), self.get(family, "edit", size / 10));
            let times = ["edit", "reverse", "check"].map(|what| get(what).map(time));
            let rest = [
                ratio(edit, get("check")),
                ratio(get("reverse"), get("check")),
                ratio(edit, tenth),
                get("reference").map(time),
                ratio(get("reference"), edit),
                get("bytes").map(figure),
            ];
            let cells: Vec<String> =
                times.into_iter().chain(rest).map(Option::unwrap_or_default).collect();
            if cells.iter().any(|cell| !cell.is_empty()) {
                println!("| {family} | {size} | {} |", cells.join(" | "));
            }
        }
        if let Some(size) = self.edits.last().map(|(size, ..)| *size) {
            self.print_realistic(size);
        }
        self.print_building();
        if let Some(bytes) = self.get("cancelling", "history", 1_000) {
            println!(
                "\nAfter a million edits that cancel, the arena has not grown and the history takes {:.0} MiB.",
                bytes / 1048576.0
            );
        }
    }

    fn print_building(&self) {
        let get = |functions| self.get("building", "functions", functions);
        if BUILT_FUNCTIONS.into_iter().any(|functions| get(functions).is_some()) {
            println!("\n| Functions | Time | Time ÷ time at a tenth |\n| ---: | ---: | ---: |");
        }
        for functions in BUILT_FUNCTIONS {
            let Some(whole) = get(functions) else { continue };
            let growth = get(functions / 10).map_or(String::new(), |tenth| figure(whole / tenth));
            println!("| {functions} | {} | {growth} |", time(whole));
        }
    }

    fn print_realistic(&self, size: usize) {
        let Some(check) = self.get("realistic", "check", size) else { return };
        let edits = || self.edits.iter().filter(|edit| edit.0 == size);
        println!("\nOne check of the realistic program of {size} nodes takes {}.\n", time(check));
        if let Some(read) = self.get("realistic", "read", size) {
            println!("Reading it from text, with inference, takes {}.\n", time(read));
        }
        println!(
            "| Command | Count | Median | 99th percentile | Total | Check ÷ median |\n| --- |{}",
            " ---: |".repeat(5)
        );
        let row = |name: &str, times: Vec<f64>| {
            let [median, worst] = [0.5, 0.99].map(|share| quantile(times.iter().copied(), share));
            let total = time(times.iter().sum());
            println!(
                "| {name} | {} | {} | {} | {total} | {} |",
                times.len(),
                time(median),
                time(worst),
                figure(check / median)
            );
        };
        for kind in edits().map(|edit| &edit.1).collect::<BTreeSet<_>>() {
            row(
                &format!("`{kind}`"),
                edits().filter(|edit| edit.1 == *kind).map(|edit| edit.2).collect(),
            );
        }
        row("all edits", edits().map(|edit| edit.2).collect());
        row("their reversals, by `undo`", edits().map(|edit| edit.3).collect());
        row("edits and reversals", edits().flat_map(|edit| [edit.2, edit.3]).collect());
    }
}
