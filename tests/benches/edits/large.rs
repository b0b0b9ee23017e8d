//! Commands on a large term, or past one.

use std::cell::LazyCell;
use std::time::Duration;

use criterion::{Criterion, SamplingMode};
use pantograph_engine::{Engine, open};
use pantograph_spec::Command;
use pantograph_tests::families::plot::{figure, time};
use pantograph_tests::large_terms::{CASES, Case, NEXT_EDIT};

use crate::results::Results;
use crate::{bench, command, timed};

const SIZES: [usize; 3] = [10_000, 100_000, 1_000_000];

/// The time of a command, of a preview of the next edit and of undoing the command, so that no cost
/// can hide by waiting.
fn round(engine: &mut Engine, case: &Case) -> Duration {
    engine.run(case.before).unwrap();
    let [first, next] = [case.command, NEXT_EDIT].map(command);
    let time = timed(|| {
        engine.apply(&first).unwrap();
        engine.preview(&next, |_| ()).unwrap();
        if !matches!(first, Command::Copy(..)) {
            engine.apply(&Command::Undo).unwrap();
        }
    });
    if !case.before.is_empty() {
        engine.apply(&Command::Undo).unwrap();
    }
    time
}

pub fn measure(criterion: &mut Criterion, results: &mut Results) {
    let mut group = criterion.benchmark_group("large");
    group.sampling_mode(SamplingMode::Flat);
    for (case, size) in CASES.iter().flat_map(|case| SIZES.map(|size| (case, size))) {
        let loaded = LazyCell::new(|| open(&case.program(size)).unwrap());
        let (id, once) = (("large", case.name, size), |it: &mut Engine| round(it, case));
        if let Some(engine) = bench(&mut group, results, id, || loaded.clone(), once) {
            assert!(engine.text() == loaded.text());
        }
    }
}

pub fn print(results: &Results) {
    let times = CASES.map(|case| SIZES.map(|size| results.get("large", case.name, size)));
    if times.iter().flatten().all(Option::is_none) {
        return;
    }
    println!("\n| Command | 10,000 nodes | 100,000 | 1,000,000 | Largest ÷ smallest |");
    println!("| --- |{}", " ---: |".repeat(4));
    for (case, times) in CASES.iter().zip(times) {
        let growth = times[2].zip(times[0]).map(|(large, small)| figure(large / small));
        let cells = times.map(|it| it.map(time)).into_iter().chain([growth]);
        let cells = Vec::from_iter(cells.map(Option::unwrap_or_default));
        println!("| {} | {} |", case.name, cells.join(" | "));
    }
}
