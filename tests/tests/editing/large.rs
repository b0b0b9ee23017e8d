//! Large terms, which the engine moves and removes without visiting them.

use pantograph_checker::generate::Generator;
use pantograph_engine::{Engine, open};
use pantograph_spec::{
    Command, Document, Editor, Head, Language, Order, Place, Reference, RuleSet, Script, Term,
    limits,
};
use pantograph_tests::large_terms::{CASES, NEXT_EDIT};
use pantograph_tests::reference;
use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

fn work(engine: &mut Engine, script: &str) -> u64 {
    let before = engine.document().work();
    engine.run(script).unwrap();
    engine.document().work() - before
}

/// All that a user can see of an editor, but for its clipboard.
fn seen<D: Document>(editor: &Editor<D>) -> String {
    let program = editor.program();
    let positions = Vec::from_iter(program.subterms().map(|it| editor.position_of(it.id.unwrap())));
    let changes =
        editor.changes().into_iter().map(|it| (editor.path_of(it.node), it.before, it.after));
    let warnings = editor.warnings().into_iter().map(|it| (editor.path_of(it.node), it.message));
    format!("{:?}", (editor.text(), positions, Vec::from_iter(changes), Vec::from_iter(warnings)))
}

/// The reference, and an engine that takes a term of a few nodes as large.
struct Pair {
    engine: Engine,
    reference: Editor<Reference>,
    /// The program and the commands so far.
    story: String,
}

impl Pair {
    fn open(text: &str, large: usize) -> Pair {
        let engine = open(text).unwrap();
        engine.document().take_as_large(large);
        let reference = reference(RuleSet::REPAIRED, Order::First, text);
        Pair { engine, reference, story: format!("{text}\n(large from {large})") }
    }

    /// Only a copy is asked questions, since those give the engine labels and a whole clipboard.
    fn apply(&mut self, command: &Command) {
        self.story += &format!("\n{command}");
        let Pair { engine, reference, story } = self;
        assert_eq!(engine.apply(command), reference.apply(command), "{story}");
        assert_eq!(engine.document().audit(), Ok(()), "{story}");
        let engine = engine.clone();
        assert_eq!(seen(&engine), seen(reference), "{story}");
        let clips = [engine.clipboard(), reference.clipboard()];
        let [ours, theirs] = clips.map(|clip| clip.map(|it| it.text(engine.language())));
        assert_eq!(ours, theirs, "{story}");
        assert_eq!(engine.document().footprint().nodes, reference.program().size(), "{story}");
    }

    fn run(&mut self, script: &str) -> String {
        Script::read(&script.replace(';', "\n")).unwrap().commands().for_each(|it| self.apply(it));
        self.engine.text()
    }
}

#[test]
fn a_command_costs_the_same_whatever_the_size_of_the_term() {
    for case in CASES {
        let [small, large] = [2_000, 64_000].map(|nodes| {
            let mut engine = open(&case.program(nodes)).unwrap();
            let script = [case.before, case.command, NEXT_EDIT, "undo"].join("\n");
            let work = work(&mut engine, &script);
            let back = if case.name == "copy" { "" } else { "undo\nredo\nundo" };
            let work = work + self::work(&mut engine, &format!("{back}\n{NEXT_EDIT}"));
            engine.document().audit().unwrap();
            work
        });
        assert!(large <= small + small / 4 && large < 8_000, "{}: {small}, {large}", case.name);
    }
}

#[test]
fn each_case_gives_what_the_reference_does() {
    for case in CASES {
        let script = [case.before, case.command, NEXT_EDIT, "undo;undo;redo;undo;paste k.0"];
        Pair::open(&case.program(600), 256).run(&script.join(";"));
    }
}

/// Mostly the commands that take terms elsewhere, and runs of `undo` and `redo`.
fn commands(program: &Term, generator: &mut Generator, random: &mut ChaCha8Rng) -> Vec<Command> {
    let mut paths = vec![(vec![], program)];
    for i in 0..program.size() {
        let (path, term) = paths[i].clone();
        paths.extend(
            term.children.iter().enumerate().map(|(j, it)| ([&path[..], &[j]].concat(), it)),
        );
    }
    let [a, b] = [(); 2].map(|()| paths.choose(random).unwrap().0.clone());
    let mut above = |path: &[usize]| {
        Place::Path(path[..path.len().saturating_sub(random.random_range(1..3))].to_vec())
    };
    let (outer, target) = (above(&a), above(&b));
    let (inner, other) = (Place::Path(a), Place::Path(b));
    match random.random_range(0..16) {
        _ if program.size() > 120 => vec![Command::Erase(outer)],
        _ if program.size() < 8 && random.random() => vec![Command::Undo],
        0 | 1 => vec![Command::Cut(outer, None), Command::Paste(other)],
        2 | 3 => vec![Command::Cut(outer, Some(inner)), Command::Paste(target)],
        4..7 => vec![Command::Move(outer, inner, target)],
        7 => vec![Command::Swap(outer, other)],
        8 => vec![Command::Copy(outer, random.random::<bool>().then_some(inner))],
        9 => vec![Command::Paste(other)],
        10 => vec![Command::Undo; random.random_range(1..5)],
        11 => vec![Command::Redo; random.random_range(1..4)],
        _ => vec![generator.command(program)],
    }
}

#[test]
fn random_sessions_give_what_the_reference_does() {
    let language = Language::core();
    for case in 0..300 * std::env::var("PANTOGRAPH_FUZZ").map_or(1, |it| it.parse().unwrap()) {
        let mut generator = Generator::new(&language, 3, case);
        let mut random = ChaCha8Rng::seed_from_u64(case);
        let text = language.printer().print(&generator.program(60)).text;
        let mut pair = Pair::open(&text, 2 + case as usize % 4);
        for _ in 0..30 {
            let commands = commands(&pair.reference.program(), &mut generator, &mut random);
            commands.iter().for_each(|command| pair.apply(command));
        }
    }
}

#[test]
fn a_pasted_binder_is_not_the_one_that_was_cut() {
    let text = "let a : Int = 1 + (let x = 1 in let x = 2 in x#1 + 0) in let b : Int = ? in 0";
    let (old, new) = ("a.0.1.1.1", "b.0.1.1.1");
    let pasted = "cut a.0; paste b.0";
    let scripts = [
        format!("{pasted}; copy {new}.0; undo; undo; paste {old}.1"),
        format!("{pasted}; undo; undo; copy {old}.0; redo; redo; paste {new}.1"),
        format!("{pasted}; copy {new}; undo; undo; paste {old}.1; erase {old}.1.1"),
    ];
    for script in scripts {
        assert_eq!(Pair::open(text, 2).run(&script).matches("x#1").count(), 1, "{script}");
    }
    // Whatever then becomes of the pasted term, its binders stay themselves.
    for meanwhile in ["move b b.1 .", "swap b.0.1 a.0; swap b.0.1 a.0", "move b.0.1 b.0.1.1 b.0"] {
        let mut pair = Pair::open(text, 2);
        pair.run(&format!("{pasted}; copy {new}.0; {meanwhile}"));
        let program = pair.engine.program();
        let zero = program
            .subterms()
            .find(|it| it.children.first().is_some_and(|it| matches!(it.head, Head::Var(..))))
            .unwrap();
        let place = Place::Path(pair.engine.path_of(zero.children[1].id.unwrap()));
        assert_eq!(pair.run(&format!("paste {place}")).matches("x#1").count(), 2, "{meanwhile}");
    }
}

#[test]
fn the_clipboard_outlives_the_history_that_it_was_left_in() {
    let text = "fun y : Int => (1 + y + 3) + 4";
    let clip = |engine: &Engine| engine.clipboard().unwrap().term().size();
    let edited = |script: &str| {
        let mut engine = Pair::open(text, 2).engine;
        engine.run(&format!("insert .0.0.0.0 @ + 2\ncopy .0.0\n{script}")).unwrap();
        engine
    };
    assert_eq!(clip(&edited("undo\nerase .0.0.0.0")), 7);
    assert_eq!(
        clip(&edited(&format!("erase .0.0.0.0\n{}", "rename . z\n".repeat(limits::HISTORY + 1)))),
        7
    );
    let mut engine = edited("erase .0.0.0.0");
    engine.forget_history();
    assert_eq!(clip(&engine), 7);
}

#[test]
fn what_is_erased_is_freed_in_the_end() {
    let text = CASES[0].program(4_000);
    let mut engine = open(&text).unwrap();
    engine.run("copy r.0.0.1").unwrap();
    let mut bytes_after = |rounds| {
        engine.run(&"erase r.0.0.1\npaste r.0.0.1\n".repeat(rounds)).unwrap();
        engine.document().footprint().bytes
    };
    let (early, late) = (bytes_after(8), bytes_after(40));
    assert!(late <= early + early / 8, "{early} and then {late}");

    // Each of these edits has to pass over the erased calls of `g`, for as long as they are kept.
    let (mut engine, edits) = (open(&text).unwrap(), "retype g.0 Bool\nretype g.0 Int\n");
    let first = work(&mut engine, &format!("erase r.0.0.1\n{edits}"));
    engine.run(&edits.repeat(4)).unwrap();
    let last = work(&mut engine, edits);
    assert!(first > 2_000 && last < 100, "{first} and then {last}");
}

#[test]
fn many_moved_definitions_stay_new() {
    let lets = String::from_iter((0..80).map(|i| format!("let a{i} = 1 + 2 in ")));
    let moves = (0..80).map(|i| format!("move a{i} a{i}.1 last.1;"));
    Pair::open(&format!("{lets}let last = 0 in 0"), 2)
        .run(&(String::from_iter(moves) + &"undo;".repeat(20)));
}
