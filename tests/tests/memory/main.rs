//! The memory that the engine reports, against what the allocator has handed out. These tests
//! have a binary of their own because they replace its allocator.

use allocation_counter::measure;
use pantograph_engine::load;
use pantograph_spec::{Language, Script};
use pantograph_tests::program;

const COUNT: usize = 2_000;

/// A balanced sum of `COUNT` terms.
fn sum(term: impl Fn(usize) -> String) -> String {
    let mut terms = Vec::from_iter((0..COUNT).map(|i| format!("({})", term(i))));
    while terms.len() > 1 {
        terms = terms.chunks(2).map(|pair| format!("({})", pair.join(" + "))).collect();
    }
    terms.remove(0)
}

/// Asserts that after a script an engine holds what it reports, to within this many thousandths.
#[track_caller]
fn reports_what_it_holds(text: &str, script: &str, tolerance: usize) {
    let (term, script) = (program(text), Script::read(script).unwrap());
    let open = || {
        let mut engine = load(Language::core(), term.clone());
        script.commands().for_each(|command| engine.apply(command).unwrap());
        engine
    };
    // The first run also fills tables that belong to no engine, such as that of names.
    let mut engine = Some(open());
    let footprint = engine.take().unwrap().document().footprint();
    let held = measure(|| engine = Some(open())).bytes_current as usize;
    let reported = footprint.bytes + footprint.history_bytes;
    assert!(1000 * reported.abs_diff(held) <= tolerance * held, "{footprint:?}, but holds {held}");
}

#[test]
fn cells_binders_names_and_literals_are_counted_closely() {
    reports_what_it_holds(&sum(|_| "1".into()), "", 5);
    reports_what_it_holds(&sum(|i| format!("let x{i} = 1 in x{i}")), "", 5);
    reports_what_it_holds(&sum(|i| (5_000_000_000 + i as u64).to_string()), "", 5);
}

/// The standard library does not say how much room a map takes.
#[test]
fn comments_types_and_unknowns_are_estimated() {
    let parameters = |i: usize| (0..11).map(move |bit| ["Int -> ", "Bool -> "][i >> bit & 1]);
    reports_what_it_holds(&sum(|_| "/* a */ 1".into()), "", 100);
    reports_what_it_holds(
        &sum(|i| format!("1 ~(? : {}Int)", String::from_iter(parameters(i)))),
        "",
        80,
    );
    reports_what_it_holds(&sum(|_| "1 ~(? : ?0)".into()), "", 80);
}

#[test]
fn the_work_lists_and_the_history_are_counted() {
    let calls = format!("let f = fun x : Int => x in {}", sum(|_| "f 1".into()));
    reports_what_it_holds(&calls, "insert f.0 fun b : Bool => @", 5);
    reports_what_it_holds(&calls, "retype f.0 Bool\nundo", 5);
    reports_what_it_holds(&sum(|_| "$x".into()), "insert . let x = 1 in @", 5);
    let branches = format!("let x : Int = {}? in 0", "if true then ? else ".repeat(COUNT));
    reports_what_it_holds(&branches, "retype x Bool", 5);
    let branches =
        format!("let x : Int = {}?{} in 0", "if true then ".repeat(COUNT), " else ?".repeat(COUNT));
    reports_what_it_holds(&branches, "retype x Bool", 5);
    for undone in [0, 1_000] {
        let script = "rename . y\n".repeat(1_000) + &"undo\n".repeat(undone);
        reports_what_it_holds("fun x : Int => x", &script, 50);
    }
}
