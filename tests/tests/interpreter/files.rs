//! The same for the rules of step files, which may look further and build anything.

use std::collections::BTreeSet;

use pantograph_checker::generate::{Case, Generator};
use pantograph_checker::invariants::{check_program, check_types};
use pantograph_spec::{Calculus, Editor, Error, ErrorKind, Order, Rule, RuleSet, Script};
use pantograph_tests::step_files::{pairs, rich};
use rand::seq::{IndexedRandom, SliceRandom};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::{cases, compare};

/// What random cases seldom reach.
const RARE: [(&str, &str); 7] = [
    ("(fun l : List Int => 0) nil", "annotate l -[List [Int]]"),
    (
        "let p : Pair Int Bool = pair[/* a */ 1, let y = true in y] in p",
        "annotate p -[Pair [Int] Bool]",
    ),
    ("let n : Int = 1 in n + n", "annotate n +[Pair [Int] Bool]\nannotate n -[Pair [Int] Bool]"),
    ("fun g : Int -> Int => let f : Int -> Int = g in 0", "annotate f Int -> (Int / Bool)"),
    (
        "fun y : Int => let n : Int = (fun x : Int => x + y) y in n",
        "annotate n (Int / Bool)\nrename y z",
    ),
    (
        "fun y : Int => (1 + y) + (let z = 2 in z * y)",
        "annotate . (Int / Bool)\ninsert .0 let y = 1 in @",
    ),
    ("if true then 1 else 2", "insert .2 fun b : Bool => @\nmove .1 .1.0 ."),
];

/// Whether each state of a case is well typed, and each run short.
fn is_tame(calculus: &Calculus, case: &Case) -> bool {
    let mut editor = Editor::reference(calculus.clone(), Order::First, case.program.clone());
    let (mut steps, mut is_tame) = (0, true);
    for command in &case.script {
        let _ = editor.apply_watched(command, &mut |_, state| {
            steps += 1;
            is_tame &= steps < 400 && check_types(calculus.language(), state).is_ok();
            is_tame.then_some(()).ok_or(Error::new(ErrorKind::Rules, "enough"))
        });
    }
    is_tame
}

/// Where the rules go astray, the interpreter has only to stop, with a well-typed program.
fn attempt(calculus: &Calculus, case: &Case, fired: &mut BTreeSet<Rule>) {
    if is_tame(calculus, case) {
        return compare(calculus, case, fired);
    }
    let mut editor = pantograph_engine::editor(calculus, case.program.clone());
    for command in &case.script {
        let _ = editor.apply(command);
        let typed = check_program(calculus.language(), &editor.program());
        assert!(typed.is_ok(), "`{command}` gives `{}`", editor.text());
    }
}

fn attempt_random(calculus: &Calculus, seed: u64, count: u64, fired: &mut BTreeSet<Rule>) {
    let tame = Calculus::new(pairs(), RuleSet::REPAIRED);
    for number in 0..count {
        attempt(
            calculus,
            &Generator::new(calculus.language(), seed, number).case(&tame, 24, 3),
            fired,
        );
    }
}

#[test]
fn with_all_of_the_notation() {
    for rules in [RuleSet::PAPER, RuleSet::REPAIRED] {
        let (calculus, mut fired) =
            (Calculus::read(pairs(), &rich(rules)).unwrap(), BTreeSet::new());
        attempt_random(&calculus, 0, cases(1000), &mut fired);
        for (program, script) in RARE {
            let program = calculus.language().read_program(program).unwrap().term;
            let script = Script::read(script).unwrap().commands().cloned().collect();
            compare(&calculus, &Case { program, script }, &mut fired);
        }
        let own = calculus.all_step_rules().map(|it| it.rule).filter(|it| !Rule::ALL.contains(it));
        let unfired = Vec::from_iter(own.filter(|it| !fired.contains(it)).map(Rule::name));
        assert_eq!(unfired, [""; 0]);
    }
}

/// The rules are in another order, some are missing, and the others wait for random things.
#[test]
fn with_any_precedence_and_any_conditions() {
    const TESTS: &str = "busy(inside) busy(function) neutral(inside) boundary(inside) up(function) \
        down(outside) called echo changes-context variable(function) is(outside,app) form(outside)";
    const FAR: [&str; 3] = [
        "Sibling\n ↑{t1}[Δ ⊢ δ] t2 ⇝ propagate if not busy(t2)",
        "Deep\n ↓{t1 t2 t3}[Δ ⊢ δ] ⇝ propagate if neutral(t3) or not busy(t2)",
        "Chase\n ↓{↓{t1}[Δ1 ⊢ δ1] t2}[Δ2 ⊢ δ2] ⇝ propagate",
    ];
    let tests = Vec::from_iter(TESTS.split_whitespace());
    for seed in 0..cases(60) {
        let random = &mut ChaCha8Rng::seed_from_u64(seed);
        let text = rich(*[RuleSet::PAPER, RuleSet::REPAIRED].choose(random).unwrap());
        let mut entries = Vec::from_iter(text.split("\nstep ").chain(FAR).map(String::from));
        for entry in entries[1..].iter_mut().filter(|it| !it.contains("define")) {
            let not = if random.random() { "not " } else { "" };
            let test = format!("\n  if {not}{} ", tests.choose(random).unwrap());
            match entry.split_once("\n  if ").filter(|(left, _)| left.contains('⇝')) {
                _ if random.random_ratio(3, 4) => {}
                Some((rule, tests)) => *entry = format!("{rule}{test}and {tests}"),
                None if entry.contains(" if ") => {}
                None => *entry += &test,
            }
        }
        entries[1..].partial_shuffle(random, 6);
        let calculus = Calculus::read(pairs(), &entries.join("\nstep ")).unwrap();
        attempt_random(&calculus, seed, 30, &mut BTreeSet::new());
    }
}

/// One word of a rule is changed to another, which mostly makes it ill typed.
#[test]
fn with_ill_typed_rules() {
    const WORDS: [&[&str]; 5] = [
        &["δ.1", "δ.2", "Int", "A"],
        &["⊢ δ]", "⊢ id]", "⊢ +[Int -> [δ]]]", "⊢ List δ]", "⊢ flip δ]"],
        &["[Δ ", "[id ", "[flip Δ ", "[-[Δ, x : Int] "],
        &["{t}", "{t true}", "{fun z : Int => t}", "{true}", "{(x : Bool)}"],
        &["↓fall{", "↑rise{", "↑echo{", "↓seek{"],
    ];
    let (text, mut read) = (rich(RuleSet::REPAIRED), 0);
    for seed in 0..cases(300) {
        let random = &mut ChaCha8Rng::seed_from_u64(seed);
        let [old, new] = WORDS.choose(random).unwrap().choose_multiple_array(random).unwrap();
        let is_on_the_right =
            |at: &usize| text[..*at].lines().last().is_some_and(|it| it.contains('⇝'));
        let places =
            Vec::from_iter(text.match_indices(old).map(|(at, _)| at).filter(is_on_the_right));
        let Some(&at) = places.choose(random) else { continue };
        let changed = [&text[..at], new, &text[at + old.len()..]].concat();
        if let Ok(calculus) = Calculus::read(pairs(), &changed) {
            attempt_random(&calculus, seed, 15, &mut BTreeSet::new());
            read += 1;
        }
    }
    assert!(read > cases(50));
}
