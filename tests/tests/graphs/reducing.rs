//! A reduced graph has the same ends as the whole one, whatever the rules.

use std::collections::BTreeSet;

use pantograph_checker::graph::{StateGraph, Stop, set_up};
use pantograph_checker::pairs::{Limits, critical_pairs};
use pantograph_spec::schema::{Action, BoundaryShape, ContextShape, DiffShape, Shape, TypeShape};
use pantograph_spec::{
    Calculus, Condition, Language, Order, Repair, Role, Rule, RuleSet, Script, Term,
};
use pantograph_tests::{pantograph, reference, root};
use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::rules::RULE_MUTANTS;
use crate::{RACE, calculus, generated_starts, json, languages, run_explore};

const WHOLE_STATES: usize = 600;

/// `PANTOGRAPH_FUZZ=100` runs 100 times as many.
fn cases(usual: u64) -> u64 {
    usual * std::env::var("PANTOGRAPH_FUZZ").map_or(1, |times| times.parse().unwrap())
}

/// The states without a step, before the root's boundary is dropped or anything tidied.
fn ends(calculus: &Calculus, graph: &StateGraph) -> BTreeSet<String> {
    let states = graph.normal_forms().into_iter().flat_map(|form| form.states);
    states.map(|number| calculus.language().show(graph.state(number))).collect()
}

/// How many of the graphs that were compared had each feature.
#[derive(Debug, Default)]
struct Tally {
    smaller: usize,
    several_ends: usize,
    stuck: usize,
    cyclic: usize,
}

impl Tally {
    fn compare(&mut self, calculus: &Calculus, start: Term, label: &str) {
        self.compare_up_to(WHOLE_STATES, calculus, start, label);
    }

    fn compare_up_to(&mut self, states: usize, calculus: &Calculus, start: Term, label: &str) {
        let whole = StateGraph::build(calculus, start.clone(), states);
        if whole.stop() != Stop::Complete {
            return;
        }
        let case = format!("{label}: {}", calculus.language().show(&start));
        let reduced = StateGraph::reduced(calculus, start, 50_000);
        let expected = ends(calculus, &whole);
        assert_eq!(ends(calculus, &reduced), expected, "{case}");
        // It gives up on a cycle, and on nothing else.
        let is_cyclic = whole.cycle().is_some();
        assert_eq!(
            (reduced.is_reduced(), reduced.cycle().is_some()),
            (!is_cyclic, is_cyclic),
            "{case}"
        );
        self.smaller += usize::from(reduced.states() < whole.states());
        self.several_ends += usize::from(expected.len() > 1);
        self.stuck += usize::from(whole.normal_forms().iter().any(|form| form.program.is_none()));
        self.cyclic += usize::from(is_cyclic);
    }
}

#[test]
fn under_both_rule_sets_in_every_language() {
    let mut tally = Tally::default();
    for (language, seed) in languages().into_iter().zip(0..) {
        for rules in [RuleSet::PAPER, RuleSet::REPAIRED] {
            let calculus = Calculus::new(language.clone(), rules);
            for start in generated_starts(&calculus, seed, cases(150), 10) {
                tally.compare(&calculus, start, &rules.to_string());
            }
        }
    }
    assert!(tally.smaller > 500 && tally.several_ends > 10, "{tally:?}");
}

/// The program and the script of each.
fn counterexamples() -> impl Iterator<Item = (String, String)> {
    let files = root().join("proofs-notes/counterexamples").read_dir().unwrap();
    let paths = files.map(|entry| entry.unwrap().path());
    let read = |path| std::fs::read_to_string(path).unwrap();
    let scripts = paths.filter(|path| path.extension().is_some_and(|it| it == "script"));
    scripts.map(move |path| (read(path.with_extension("pg")), read(path)))
}

#[test]
fn without_each_repair() {
    let mut tally = Tally::default();
    for (repair, seed) in Repair::named().zip(100..) {
        let rules = RuleSet::REPAIRED.without(repair);
        let calculus = calculus(rules);
        for (program, script) in counterexamples() {
            let mut editor = reference(rules, Order::First, &program);
            for command in Script::read(&script).unwrap().commands() {
                let Ok(Some(start)) = set_up(&mut editor, command) else { continue };
                tally.compare_up_to(3_000, &calculus, start, repair.name());
                let _ = editor.apply(command);
            }
        }
        for start in generated_starts(&calculus, seed, cases(100), 10) {
            tally.compare(&calculus, start, repair.name());
        }
    }
    assert!(tally.smaller > 300 && tally.several_ends > 3, "{tally:?}");
}

#[test]
fn from_the_peak_of_each_critical_pair() {
    let (mut tally, mut limits) = (Tally::default(), Limits::default());
    (limits.extras, limits.edits) = (0, 100);
    for pair in critical_pairs(&calculus(RuleSet::PAPER), limits).unwrap().pairs {
        for rules in [RuleSet::PAPER, RuleSet::REPAIRED] {
            tally.compare(&calculus(rules), pair.witness.clone(), &rules.to_string());
        }
    }
    assert!(tally.several_ends > 50 && tally.stuck > 10, "{tally:?}");
}

#[test]
fn with_each_bug_that_is_planted_in_the_rules() {
    let mut tally = Tally::default();
    for (mutant, seed) in RULE_MUTANTS.iter().zip(200..) {
        let altered = mutant.calculus();
        for start in generated_starts(&calculus(RuleSet::REPAIRED), seed, cases(50), 8) {
            tally.compare(&altered, start, mutant.name);
        }
    }
    assert!(tally.smaller > 300 && tally.stuck > 0, "{tally:?}");
}

/// Rules that are like none of the paper's: boundaries turn round, a down boundary rewrites its
/// parent or looks at its sibling, and terms are dropped or change places.
fn strange_actions() -> Vec<Action> {
    let around = |up, role, ty, inner| {
        Shape::Boundary(BoundaryShape { up, role, context: ContextShape::Any, ty }, Box::new(inner))
    };
    let matched = |up, inner| around(up, None, DiffShape::Any, inner);
    let born = |role: Role, inner| around(role.is_up(), Some(role), DiffShape::Id, inner);
    let app = |f, a| Shape::App(Box::new(f), Box::new(a));
    let commented = |f, a| Shape::Commented(Box::new(f), Box::new(a));
    let (t, u) = (|| Shape::Term(0), || Shape::Term(1));
    let sides = [
        (matched(false, t()), matched(false, t())),
        (matched(false, t()), born(Role::Echo, t())),
        (matched(true, t()), born(Role::Fall, t())),
        (matched(true, t()), t()),
        (matched(false, app(t(), u())), commented(u(), born(Role::Seek, t()))),
        (matched(false, app(t(), u())), u()),
        (matched(false, matched(false, t())), Shape::Error(Box::new(t()), TypeShape::Target)),
        (app(matched(false, t()), u()), commented(u(), t())),
        (app(matched(false, t()), matched(true, u())), commented(t(), u())),
        (app(matched(true, t()), Shape::Hole), born(Role::Rise, t())),
        (app(matched(true, t()), app(Shape::Var(TypeShape::A), u())), commented(t(), u())),
        (app(matched(false, t()), matched(false, Shape::Hole)), born(Role::Rise, t())),
    ];
    sides.into_iter().map(|(left, right)| Action::Rewrite(left, right)).collect()
}

/// Some rules get a strange action, and some gain or lose a side condition.
fn strange_calculus(random: &mut ChaCha8Rng) -> Calculus {
    use Condition::*;
    let conditions = [
        OnNeutral,
        NotFunction,
        IsFall,
        IsEcho,
        Unblocked,
        InsideSettled,
        FunctionSettled,
        EchoUncovered,
    ];
    let (actions, rules) = (strange_actions(), [RuleSet::PAPER, RuleSet::REPAIRED]);
    calculus(*rules.choose(random).unwrap()).altered(|definition| {
        let propagates = matches!(definition.rule, Rule::PropagateDown | Rule::PropagateUp);
        match random.random_range(0..10) {
            0 | 1 if !propagates => {
                definition.action = actions.choose(random).unwrap().clone();
                definition.conditions = Vec::from_iter(conditions.choose(random).copied());
                definition.conditions.retain(|_| random.random());
            }
            2 => definition.conditions.push(*conditions.choose(random).unwrap()),
            3 => definition.conditions.retain(|_| random.random()),
            _ => {}
        }
    })
}

#[test]
fn under_rules_that_are_altered_at_random() {
    let (mut tally, core) = (Tally::default(), Language::core());
    let calls = [
        "fun f : Int -> Int -> Int => ↓{↓{f (f 1 ?) ?}[-x : Int ⊢ id]}[f : (Int / Int) -> Int -> Int ⊢ id]",
        "↓{f (f (f ?))}[-f : Int -> Int ⊢ (Int / Bool)]",
        "fun f : Int -> Int => ↓{f ↓{f ? + 1}[-x : Int ⊢ id]}[f : (Int / Int) -> Int ⊢ id]",
    ];
    let calls = calls.map(|text| core.read_state(text).unwrap());
    for seed in 0..cases(200) {
        let altered = strange_calculus(&mut ChaCha8Rng::seed_from_u64(seed));
        let generated = generated_starts(&calculus(RuleSet::REPAIRED), seed, 4, 8);
        for start in generated.into_iter().chain(calls.clone()) {
            tally.compare(&altered, start, &format!("seed {seed}"));
        }
    }
    let Tally { smaller, several_ends, stuck, cyclic } = tally;
    assert!(smaller > 300 && several_ends > 20 && stuck > 100 && cyclic > 20, "{tally:?}");
}

#[test]
fn a_boundary_may_step_while_the_head_of_a_long_call_is_bound_for_a_moment() {
    let ty = "Int -> Int -> Int -> Int";
    let head = format!("↓{{↓{{($f : {ty})}}[+f : {ty} ⊢ id]}}[-f : {ty} ⊢ id]");
    let start = Language::core().read_state(&format!("↓{{{head} 1 2 3}}[id ⊢ (Int / Bool)]"));
    let mut tally = Tally::default();
    tally.compare_up_to(5_000, &calculus(RuleSet::PAPER), start.unwrap(), "paper");
    assert_eq!(tally.several_ends, 1);
}

#[test]
fn results_that_differ_only_in_the_order_of_outer_variables_are_both_found() {
    let commented = |f, a| Shape::Commented(Box::new(Shape::Term(f)), Box::new(Shape::Term(a)));
    let (context, ty) = (ContextShape::Any, DiffShape::Any);
    let down = BoundaryShape { up: false, role: None, context, ty };
    let left = Shape::Boundary(down, Box::new(commented(0, 1)));
    let swapping = calculus(RuleSet::PAPER).altered(|definition| {
        let (right, conditions) = match definition.rule {
            Rule::DeleteApp => (commented(1, 0), vec![Condition::FunctionSettled]),
            Rule::InsertAbs => (commented(0, 1), vec![]),
            _ => return,
        };
        (definition.action, definition.conditions) =
            (Action::Rewrite(left.clone(), right), conditions);
    });
    let text = "fun x : Int => fun y : Int => 1 + ↓{↓{x}[id ⊢ id] ~y}[id ⊢ (Int / Int)]";
    let mut tally = Tally::default();
    tally.compare(&swapping, Language::core().read_state(text).unwrap(), "swapping");
    assert_eq!(tally.several_ends, 1);
}

#[test]
fn a_deep_state_does_not_use_the_call_stack() {
    let test = || {
        let text = format!("↓{{{}x}}[-x : Int ⊢ id]", "fun y : Int => ".repeat(300));
        let (calculus, start) = (calculus(RuleSet::REPAIRED), Language::core().read_state(&text));
        let graph = StateGraph::reduced(&calculus, start.unwrap(), 50_000);
        assert!(graph.is_reduced() && graph.states() == 302);
    };
    std::thread::Builder::new().stack_size(128 << 10).spawn(test).unwrap().join().unwrap();
}

#[test]
fn a_cycle_is_shown_even_if_the_whole_graph_is_cut_off_before_it() {
    let looping = calculus(RuleSet::REPAIRED).altered(|definition| {
        if let (Rule::LocalToFree, Action::Rewrite(left, right)) =
            (definition.rule, &mut definition.action)
        {
            *right = left.clone();
        }
    });
    let sum = |leaf: &str| (0..4).fold(leaf.to_owned(), |sum, _| format!("({sum} + {sum})"));
    let text = format!("↓{{{} + {}}}[-x : Int ⊢ id]", sum("x"), sum("1"));
    let start = Language::core().read_state(&text).unwrap();
    assert_eq!(StateGraph::build(&looping, start.clone(), 50).cycle(), None);
    let graph = StateGraph::reduced(&looping, start, 50);
    assert!(graph.cycle().is_some() && graph.stop() == Stop::States && !graph.is_reduced());
}

#[test]
fn a_rule_that_grows_the_term_for_ever_is_cut_off() {
    let mutant = RULE_MUTANTS.iter().find(|it| it.name == "neutral-error-loops").unwrap();
    let (growing, core) = (mutant.calculus(), Language::core());
    let start = core.read_state("fun x : Int => ↓{x}[-y : Int ⊢ id]").unwrap();
    let graph = StateGraph::reduced(&growing, start, 500);
    assert!(graph.stop() == Stop::States && !graph.is_reduced());
}

#[test]
fn the_edit_of_the_readme_needs_the_flag_and_is_told_so() {
    let program = std::fs::read_to_string(root().join("examples/map.pg")).unwrap();
    let edit = (&*program, "insert map.0 fun i : Int => @");
    for rules in ["repaired", "paper"] {
        let edited = pantograph(&["edit", "-", "-e", edit.1, "--rules", rules], &program).stdout;
        let report = json(run_explore(edit, &["--json", "--reduce", "--rules", rules]));
        assert!(report["complete"] == true && report["propagations"][0]["reduced"] == true);
        let [form] = &report["normal_forms"].as_array().unwrap()[..] else { panic!("{report}") };
        pantograph_tests::assert_same(&pantograph_tests::program(form.as_str().unwrap()), &edited);
    }
    let cut_off =
        |more: &[&str]| run_explore(edit, &[&["--max-states", "20"], more].concat()).stdout;
    assert!(cut_off(&[]).contains("help: `--reduce` leaves out"));
    assert!(cut_off(&["--reduce"]).contains("help: `--reduce` met a cycle or a limit"));
    assert_eq!(json(run_explore(RACE, &["--json"]))["help"], serde_json::Value::Null);
}

#[test]
fn check_still_fails_on_two_normal_forms() {
    let status = |rules| run_explore(RACE, &["--reduce", "--check", "--rules", rules]).status;
    assert_eq!((status("repaired"), status("paper")), (0, 1));
}
