//! State graphs, `explore` and `pairs`.

mod appendix;
mod drawings;
mod explore;
mod pairs;
mod reading;
mod reducing;
#[path = "../../../checker/mutants/rules.rs"]
#[expect(dead_code, reason = "only the altered rules are wanted")]
mod rules;
mod states;

use pantograph_checker::generate::Generator;
use pantograph_checker::graph::{set_up, set_ups};
use pantograph_spec::{Calculus, Editor, Language, Order, RuleSet, Script, Term};
use pantograph_tests::{Output, pantograph, reference, root};

/// An edit with two normal forms under the printed rules.
const RACE: (&str, &str) =
    ("let f : Int -> Int = fun x : Int => f x in 0", "annotate .0 +[Bool -> [Int]]");

fn calculus(rules: RuleSet) -> Calculus {
    Calculus::new(Language::core(), rules)
}

/// The state that a command sets up.
fn start(rules: RuleSet, (program, command): (&str, &str)) -> Term {
    let (mut editor, script) =
        (reference(rules, Order::First, program), Script::read(command).unwrap());
    set_up(&mut editor, script.commands().next().unwrap()).unwrap().unwrap()
}

/// The core, and the core with each of some language files.
fn languages() -> Vec<Language> {
    let examples = ["pairs", "sums"].map(|name| format!("examples/languages/{name}.rules"));
    let unusual = ["names", "nonlinear", "outside", "shapes"]
        .map(|name| format!("tests/data/languages/{name}.rules"));
    let read = |path| Language::read(&std::fs::read_to_string(root().join(path)).unwrap()).unwrap();
    [Language::core()].into_iter().chain(examples.into_iter().chain(unusual).map(read)).collect()
}

/// What the commands of random cases set up.
fn generated_starts(calculus: &Calculus, seed: u64, cases: u64, size: usize) -> Vec<Term> {
    let mut starts = Vec::new();
    for number in 0..cases {
        let case = Generator::new(calculus.language(), seed, number).case(calculus, size, 2);
        let mut editor = Editor::reference(calculus.clone(), Order::First, case.program);
        for command in &case.script {
            let more = set_ups(&mut editor, command).unwrap_or_default();
            if !more.is_empty() {
                // A refusal is part of the case.
                let _ = editor.apply(command);
            }
            starts.extend(more);
        }
    }
    starts
}

fn run_explore((program, command): (&str, &str), options: &[&str]) -> Output {
    pantograph(&[&["explore", "-", "-e", command], options].concat(), program)
}

fn json(output: Output) -> serde_json::Value {
    assert_eq!((output.status, &*output.stderr), (0, ""));
    serde_json::from_str(&output.stdout).unwrap()
}
