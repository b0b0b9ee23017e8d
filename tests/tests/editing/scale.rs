//! Large programs: the engine equals the reference there too, and an edit costs what it changes.

use pantograph_engine::{Engine, open};
use pantograph_spec::{Command, Order, RuleSet};
use pantograph_tests::random_edits::random_edits;
use pantograph_tests::{families, pantograph, program, reference, root};

fn writes(engine: &mut Engine, command: &str) -> usize {
    engine.run(command).unwrap();
    engine.document().footprint().writes
}

#[test]
fn a_chain_of_250_000_lets_loads_takes_an_edit_and_prints() {
    let family = families::CALLERS;
    let output = pantograph(&["edit", "-", "-e", family.edit], (family.program)(1_000_000));
    assert_eq!((output.status, output.stderr.as_str()), (0, ""));
    assert_eq!(output.stdout.matches("= f ? a").count(), 250_000);
    assert!(output.stdout.len() < 40 * 250_000);
}

#[test]
fn the_engine_equals_the_reference_on_each_family() {
    for family in families::ALL {
        let text = (family.program)(1_000);
        let (mut engine, mut reference) =
            (open(&text).unwrap(), reference(RuleSet::REPAIRED, Order::First, &text));
        for (command, expected) in [(family.edit, (family.edited)(1_000)), (family.reverse, text)] {
            engine.run(command).unwrap();
            reference.run(command).unwrap();
            assert!(engine.program().same_as(&reference.program()), "{}", family.name);
            assert!(engine.program().same_as(&program(&expected)), "{}", family.name);
        }
    }
}

/// The edits pile up, so later ones meet marks, reused cells and crowded order labels.
fn agree_on_random_edits(layers: usize, count: usize, seed: u64) {
    let text = families::realistic(layers);
    let (mut engine, mut reference) =
        (open(&text).unwrap(), reference(RuleSet::REPAIRED, Order::First, &text));
    let (start, mut applied) = (engine.program(), 0);
    for (copy, edit) in random_edits(&start, seed).take(count) {
        for command in copy.iter().chain([&edit]) {
            let Some(command) = pantograph_tests::random_edits::by_path(command, &engine) else {
                continue;
            };
            let outcome = engine.apply(&command);
            assert_eq!(outcome, reference.apply(&command), "{command}");
            assert_eq!(engine.text(), reference.text(), "{command}");
            if outcome.is_ok() && engine.program().size() < start.size() / 2 {
                engine.apply(&Command::Undo).and(reference.apply(&Command::Undo)).unwrap();
            }
            applied += usize::from(outcome.is_ok());
        }
    }
    assert!(applied > count / 2);
    while engine.apply(&Command::Undo).is_ok() {}
    assert!(engine.program().same_as(&start));
}

#[test]
fn the_engine_equals_the_reference_on_a_realistic_program() {
    agree_on_random_edits(8, 150, 1);
}

#[test]
#[ignore = "slow; .ci/run runs it"]
fn the_engine_equals_the_reference_on_25_000_nodes() {
    agree_on_random_edits(100, 40, 2);
}

#[test]
fn an_edit_writes_no_more_in_a_larger_program() {
    for family in [families::SPARSE, families::REBIND] {
        let [small, large] = [1_000, 50_000].map(|nodes| {
            let mut engine = open(&(family.program)(nodes)).unwrap();
            [family.edit, family.reverse, "undo"].map(|command| writes(&mut engine, command))
        });
        assert_eq!(small, large);
        assert!(small.iter().all(|&count| (1..30).contains(&count)), "{small:?}");
    }
}

#[test]
fn the_arena_is_small_and_does_not_grow_under_edits_that_cancel() {
    for family in families::ALL {
        let mut engine = open(&(family.program)(2_000)).unwrap();
        let mut after = |rounds: usize| {
            engine.run(&format!("{}\n{}\n", family.edit, family.reverse).repeat(rounds)).unwrap();
            engine.run(family.edit).unwrap();
            let footprint = engine.document().footprint();
            engine.run(family.reverse).unwrap();
            footprint
        };
        let (early, late) = (after(1), after(200));
        assert_eq!(early.bytes, late.bytes, "{}", family.name);
        // That edit leaves five nodes, and a type as long as the call was.
        let has_nodes_left = family.name != families::ARGUMENTS.name;
        assert!(!has_nodes_left || late.bytes <= 64 * late.nodes, "{}: {late:?}", family.name);
    }
}

#[test]
fn the_history_is_bounded() {
    let mut engine = open("fun x : Int => x").unwrap();
    let limit = pantograph_spec::limits::HISTORY;
    engine.run(&"rename . y\n".repeat(limit + 10)).unwrap();
    assert_eq!(std::iter::from_fn(|| engine.apply(&Command::Undo).ok()).count(), limit);
}

/// Each new binder goes between the last two, which is the worst case for the order labels.
#[test]
fn scopes_stay_right_when_one_spot_gets_thousands_of_nodes() {
    let mut engine = open("let top = 0 in let end = ($x : Int) in ($x : Int)").unwrap();
    let script: String = (0..3_000)
        .map(|i| format!("insert end.0 let v{i} = top in @\nerase v{i}.0\nfill v{i}.0 end\n"))
        .collect();
    engine.run(&script).unwrap();
    engine.run("insert v0.1 let x = 1 in @").unwrap();
    assert!(engine.text().ends_with("  x\nin\n($x : Int)"));
    assert!(
        engine.run("erase v2999.0\nfill v2999.0 v0").unwrap_err().message.contains("not bound")
    );
    engine.run("erase v0.0\nfill v0.0 v2999").unwrap();
}

/// The work of the last fifty commands of a script, which is where a cost that grows would show.
fn late_work(text: &str, script: &str) -> u64 {
    let (mut engine, lines) = (open(text).unwrap(), Vec::from_iter(script.lines()));
    let (early, late) = lines.split_at(lines.len() - 50);
    engine.run(&early.join("\n")).unwrap();
    let before = engine.document().work();
    engine.run(&late.join("\n")).unwrap();
    let work = engine.document().work() - before;
    engine.document().audit().unwrap();
    work
}

#[test]
fn building_functions_from_a_hole_costs_the_same_for_each() {
    let script =
        std::fs::read_to_string(root().join("tests/data/twenty-functions.script")).unwrap();
    assert!(families::building(20).starts_with(&script));
    let [engine, _] = crate::edited("?", &script);
    assert_eq!(engine.text().matches("Bool -> Bool = fun").count(), 19);
    let [few, many] = [20, 2_000].map(|count| late_work("?", &families::building(count)));
    assert!(few > 0 && many <= 2 * few, "{few} and then {many}");
}

#[test]
fn what_was_undone_or_erased_costs_nothing_later() {
    // Each round makes a type that holds `?0` and has never been seen, and then solves `?0`.
    let round = |i: usize| {
        let ty = format!("?0 -> ?{}", i + 10);
        format!(
            "fill y.0 0 ~(? : {ty}) ~(fun z : {ty} => z)\nerase y.0\nfill x.0 1\nundo\nredo\nundo\n"
        )
    };
    let text = "let x : ?0 = ? in let y : Int = ? in 0";
    let [few, many] =
        [20, 2_000].map(|count| late_work(text, &String::from_iter((0..count).map(round))));
    assert!(few > 0 && many <= 2 * few, "{few} and then {many}");
}
