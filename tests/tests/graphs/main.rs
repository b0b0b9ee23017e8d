//! State graphs, `explore` and `pairs`.

mod appendix;
mod drawings;
mod explore;
mod pairs;
mod states;

use pantograph_checker::graph::set_up;
use pantograph_spec::{Calculus, Language, Order, RuleSet, Script, Term};
use pantograph_tests::{Output, pantograph, reference};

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

fn run_explore((program, command): (&str, &str), options: &[&str]) -> Output {
    pantograph(&[&["explore", "-", "-e", command], options].concat(), program)
}

fn json(output: Output) -> serde_json::Value {
    assert_eq!((output.status, &*output.stderr), (0, ""));
    serde_json::from_str(&output.stdout).unwrap()
}
