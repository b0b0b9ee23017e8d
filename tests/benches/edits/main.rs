//! What an edit costs, beside the reference interpreter and a check of the whole program.
//! `docs/performance.md` has the method.

mod large;
mod recheck;
mod results;

use std::cell::LazyCell;
use std::time::{Duration, Instant};

use criterion::{BenchmarkGroup, BenchmarkId, Criterion, SamplingMode, measurement::WallTime};
use pantograph_engine::{Engine, load};
use pantograph_spec::{Command, Document, Editor, Language, Order, RuleSet, Script, Term};
use pantograph_tests::families::{self, Family};
use pantograph_tests::random_edits::{Edit, random_edits};
use pantograph_tests::{program, reference};
use recheck::Recheck;
use results::Results;

const SIZES: [usize; 4] = [1_000, 10_000, 100_000, 1_000_000];
/// On callers, the reference would take over a minute at the next size.
const REFERENCE_SIZES: [usize; 2] = [1_000, 10_000];
const BUILT_FUNCTIONS: [usize; 4] = [20, 200, 2_000, 20_000];

type Group<'a> = BenchmarkGroup<'a, WallTime>;

fn command(text: &str) -> Command {
    Script::read(text).unwrap().commands().next().unwrap().clone()
}

fn timed(work: impl FnOnce()) -> Duration {
    let start = Instant::now();
    work();
    start.elapsed()
}

/// Runs a benchmark whose set-up is skipped if it is filtered out. `once` times one iteration.
fn bench<S>(
    group: &mut Group,
    results: &mut Results,
    id: (&str, &str, usize),
    set_up: impl FnOnce() -> S,
    once: impl Fn(&mut S) -> Duration,
) -> Option<S> {
    let (mut set_up, mut state, mut samples) = (Some(set_up), None, Vec::new());
    group.bench_function(BenchmarkId::new(id.1, id.2), |bencher| {
        let state = state.get_or_insert_with(|| set_up.take().unwrap()());
        bencher.iter_custom(|iterations| {
            let total: Duration = (0..iterations).map(|_| once(state)).sum();
            samples.push(total.as_secs_f64() / iterations as f64);
            total
        });
    });
    // The first samples are the warm-up.
    results.record(id, &samples[samples.len().saturating_sub(10)..]);
    state
}

/// Applies a family's edit and then its reverse, and gives the time of each.
fn there_and_back<D: Document>(editor: &mut Editor<D>, edits: &[Command; 2]) -> [Duration; 2] {
    edits.each_ref().map(|edit| timed(|| editor.apply(edit).unwrap()))
}

fn recheck(
    group: &mut Group,
    results: &mut Results,
    name: &str,
    size: usize,
    term: impl FnOnce() -> Term,
) {
    let set_up = || {
        let term = term();
        (Recheck::new(&term), term.size(), None)
    };
    let checked = bench(group, results, (name, "check", size), set_up, |(check, _, typed)| {
        timed(|| *typed = check.run())
    });
    checked.inspect(|(_, nodes, typed)| assert_eq!(*typed, Some(*nodes)));
}

fn family(criterion: &mut Criterion, results: &mut Results, family: Family) {
    let (mut group, name) = (criterion.benchmark_group(family.name), family.name);
    group.sampling_mode(SamplingMode::Flat);
    let edits = [family.edit, family.reverse].map(command);
    for size in SIZES {
        let (before, after) = (
            LazyCell::new(|| program(&(family.program)(size))),
            LazyCell::new(|| program(&(family.edited)(size))),
        );
        recheck(&mut group, results, name, size, || before.clone());
        for (i, which) in ["edit", "reverse"].into_iter().enumerate() {
            let open = || load(Language::core(), before.clone());
            let Some(mut engine) =
                bench(&mut group, results, (name, which, size), open, |engine| {
                    there_and_back(engine, &edits)[i]
                })
            else {
                continue;
            };
            assert!(engine.program().same_as(&before));
            engine.apply(&edits[0]).unwrap();
            assert!(engine.program().same_as(&after));
            let (loaded, edited) = (open().document().footprint(), engine.document().footprint());
            // The cells of what an edit removes stay allocated.
            let per_node =
                [loaded, edited].map(|it| it.bytes as f64 / it.nodes.max(loaded.nodes) as f64);
            results.record((name, "bytes", size), &[per_node[0].max(per_node[1])]);
        }
        if REFERENCE_SIZES.contains(&size) {
            let open = || reference(RuleSet::REPAIRED, Order::First, &(family.program)(size));
            let edited = |editor: &mut Editor<_>| {
                let time = timed(|| editor.apply(&edits[0]).unwrap());
                assert!(editor.program().same_as(&after));
                editor.apply(&Command::Undo).unwrap();
                time
            };
            bench(&mut group, results, (name, "reference", size), open, edited);
        }
    }
}

/// 500 random edits, each undone. Every one is timed by itself, in every round.
struct Session {
    engine: Engine,
    edits: Vec<Edit>,
    times: Vec<[Vec<Duration>; 2]>,
}

impl Session {
    fn new(program: &Term) -> Session {
        let mut engine = load(Language::core(), program.clone());
        let numbered = engine.program();
        let applies = |(copy, edit): &Edit| {
            let applied = copy.iter().chain([edit]).all(|command| engine.apply(command).is_ok());
            applied
                && pantograph_checker::invariants::check_program(
                    engine.language(),
                    &engine.program(),
                )
                .map(|()| engine.apply(&Command::Undo))
                .unwrap()
                .is_ok()
        };
        let edits: Vec<Edit> = random_edits(&numbered, 1).filter(applies).take(500).collect();
        Session { engine, times: vec![Default::default(); edits.len()], edits }
    }

    fn round(&mut self) -> Duration {
        let mut total = Duration::ZERO;
        for ((copy, edit), times) in self.edits.iter().zip(&mut self.times) {
            copy.iter().for_each(|copy| self.engine.apply(copy).unwrap());
            for (command, times) in [edit, &Command::Undo].into_iter().zip(times) {
                times.push(timed(|| self.engine.apply(command).unwrap()));
                total += times[times.len() - 1];
            }
        }
        total
    }
}

fn realistic(criterion: &mut Criterion, results: &mut Results) {
    let mut group = criterion.benchmark_group("realistic");
    group.sampling_mode(SamplingMode::Flat);
    for size in [1_000, 25_000] {
        let before = LazyCell::new(|| program(&families::realistic(size / 250)));
        recheck(&mut group, results, "realistic", size, || before.clone());
        let read = |text: &mut String| {
            let mut term = None;
            let time = timed(|| term = Some(program(text)));
            assert!(term.is_some_and(|term| term.same_as(&before)));
            time
        };
        bench(
            &mut group,
            results,
            ("realistic", "read", size),
            || families::realistic(size / 250),
            read,
        );
        let Some(session) = bench(
            &mut group,
            results,
            ("realistic", "all", size),
            || Session::new(&before),
            Session::round,
        ) else {
            continue;
        };
        assert!(session.engine.program().same_as(&before));
        for ((_, edit), times) in session.edits.iter().zip(&session.times) {
            let [forth, back] = times
                .each_ref()
                .map(|times| results::quantile(times.iter().map(Duration::as_secs_f64), 0.5));
            results.edits.push((
                size,
                edit.to_string().split(' ').next().unwrap().into(),
                forth,
                back,
            ));
        }
    }
}

/// Functions built one after another from `?`: the history grows, and unknowns come and go.
fn building(criterion: &mut Criterion, results: &mut Results) {
    let mut group = criterion.benchmark_group("building");
    group.sampling_mode(SamplingMode::Flat);
    for functions in BUILT_FUNCTIONS {
        let read = || Script::read(&families::building(functions)).unwrap();
        let build = |script: &mut Script| {
            let mut engine = pantograph_engine::open("?").unwrap();
            let time = timed(|| script.commands().for_each(|it| engine.apply(it).unwrap()));
            assert_eq!(engine.document().footprint().nodes, 5 * functions + 3);
            time
        };
        bench(&mut group, results, ("building", "functions", functions), read, build);
    }
}

/// A million edits that cancel out, after which the arena must be as large as after the first few.
fn cancelling(criterion: &mut Criterion, results: &mut Results) {
    let (mut group, family) = (criterion.benchmark_group("cancelling"), families::SPARSE);
    group.sampling_mode(SamplingMode::Flat);
    let edits = [family.edit, family.reverse].map(command);
    let open = || {
        let mut engine = pantograph_engine::open(&(family.program)(1_000)).unwrap();
        there_and_back(&mut engine, &edits);
        (engine.document().footprint(), engine)
    };
    let million = |(_, engine): &mut (_, Engine)| {
        (0..500_000).flat_map(|_| there_and_back(engine, &edits)).sum()
    };
    if let Some((early, engine)) =
        bench(&mut group, results, ("cancelling", "million", 1_000), open, million)
    {
        let late = engine.document().footprint();
        assert_eq!(late.bytes, early.bytes);
        results.record(("cancelling", "history", 1_000), &[late.history_bytes as f64]);
    }
}

fn main() {
    // The check recurses into types, and that of `arguments` is as deep as the call is long.
    std::thread::Builder::new().stack_size(1 << 30).spawn(run).unwrap().join().unwrap();
}

fn run() {
    let (brief, long) = (Duration::from_millis(300), Duration::from_secs(1));
    let mut criterion = Criterion::default()
        .sample_size(10)
        .nresamples(2_000)
        .warm_up_time(brief)
        .measurement_time(long)
        .configure_from_args();
    let mut results = Results::default();
    families::ALL.into_iter().for_each(|each| family(&mut criterion, &mut results, each));
    realistic(&mut criterion, &mut results);
    building(&mut criterion, &mut results);
    cancelling(&mut criterion, &mut results);
    large::measure(&mut criterion, &mut results);
    results.print();
    large::print(&results);
    if let Some(path) = std::env::var_os("PANTOGRAPH_PLOT") {
        std::fs::write(pantograph_tests::root().join(path), results.svg()).unwrap();
    }
}
