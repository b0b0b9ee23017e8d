//! What an edit in the browser editor costs in a file of 5,000 lines and in one of 50,000.
//! `docs/browser.md` has the method.

use std::cell::Cell;
use std::time::{Duration, Instant};

use criterion::{BenchmarkId, Criterion, SamplingMode};
use pantograph_spec::{Calculus, Language, RuleSet};
use pantograph_tests::families::plot::{figure, time};
use pantograph_tests::long_file::{self, TYPINGS, Typing};
use pantograph_tests::tab::Backend;
use pantograph_workbench::{Host, Storage, Workbench};
use serde_json::{Value, json};

const LINES: [usize; 2] = [5_000, 50_000];

/// It has one thread, so the time of a reply includes freeing what the edit has replaced.
struct Frozen;

impl Host for Frozen {
    fn now(&self) -> Duration {
        Duration::ZERO
    }
}

struct Memory(String);

impl Storage for Memory {
    fn may_have_changed(&mut self) -> bool {
        false
    }

    fn read(&mut self) -> Result<String, String> {
        Ok(self.0.clone())
    }

    fn write(&mut self, program: &str) -> Result<String, String> {
        self.0 = format!("{program}\n");
        self.read()
    }
}

/// A workbench that shows 40 lines around the edit, and times each answer.
struct Timed {
    workbench: Workbench,
    top: usize,
    last: Cell<Duration>,
}

impl Timed {
    fn open(lines: usize, saves: bool) -> Timed {
        let (calculus, text) =
            (Calculus::new(Language::core(), RuleSet::REPAIRED), long_file::program(lines));
        let storage = saves.then(|| Box::new(Memory(text.clone())) as Box<dyn Storage>);
        let workbench = Workbench::open(Frozen, calculus, "long.pg", &text, storage).unwrap();
        Timed { workbench, top: long_file::edited_line(lines) - 16, last: Cell::default() }
    }
}

impl Backend for Timed {
    fn ask(&self, name: &str, mut request: Value) -> Value {
        request["viewport"] = json!({ "top": self.top, "rows": 40 });
        let (request, start) = (request.to_string(), Instant::now());
        let reply = self.workbench.answer(name, &request).unwrap();
        self.last.set(start.elapsed());
        serde_json::from_str(&reply).unwrap()
    }
}

/// The median seconds of the list, the edit and its undo.
fn measure(
    criterion: &mut Criterion,
    typing: &Typing,
    lines: usize,
    saves: bool,
) -> Option<[f64; 3]> {
    let mut group = criterion.benchmark_group(if saves { "saved" } else { "unsaved" });
    let (mut timed, mut rounds) = (None, Vec::new());
    group.sampling_mode(SamplingMode::Flat);
    group.bench_function(BenchmarkId::new(typing.name, lines), |bencher| {
        let timed = timed.get_or_insert_with(|| Timed::open(lines, saves));
        let mut tab = timed.tab("");
        let mut round = || {
            typing.click(&mut tab, lines);
            typing.list(&tab);
            let list = timed.last.get();
            typing.accept(&mut tab);
            let edit = timed.last.get();
            assert_eq!(tab.press("undo"), None);
            rounds.push([list, edit, timed.last.get()]);
            edit
        };
        bencher.iter_custom(|iterations| (0..iterations).map(|_| round()).sum());
    });
    assert_eq!(timed?.tab("").text(), long_file::program(lines));
    Some([0, 1, 2].map(|i| {
        rounds.sort_by_key(|round| round[i]);
        rounds[rounds.len() / 2][i].as_secs_f64()
    }))
}

fn main() {
    // Criterion counts only the edit, which is a part of a round.
    let mut criterion = Criterion::default()
        .sample_size(10)
        .nresamples(2_000)
        .warm_up_time(Duration::from_millis(50))
        .measurement_time(Duration::from_millis(500))
        .configure_from_args();
    let mut table = String::from("| Request | Saved | 5,000 lines | 50,000 lines | Ratio |\n");
    table += "| --- | --- | ---: | ---: | ---: |\n";
    for (saves, typing) in [false, true].into_iter().flat_map(|it| TYPINGS.map(|t| (it, t))) {
        let [short, long] = LINES.map(|lines| measure(&mut criterion, &typing, lines, saves));
        let Some((short, long)) = short.zip(long) else { continue };
        for (i, what) in ["list to ", "", "undo "].into_iter().enumerate() {
            let (saved, ratio) =
                (if saves { "in memory" } else { "no" }, figure(long[i] / short[i]));
            let (name, short, long) = (typing.name, time(short[i]), time(long[i]));
            table += &format!("| {what}{name} | {saved} | {short} | {long} | {ratio} |\n");
        }
    }
    print!("\n{table}");
}
