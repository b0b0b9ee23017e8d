//! What the tests of the theorems share.

use pantograph_checker::graph::{StateGraph, Stop, set_up};
use pantograph_checker::verify::{Options, Report, verify};
use pantograph_spec::{
    Binder, Calculus, Command, ContextDiff, Diff, Language, Order, RuleSet, Script, Term, VarChange,
};
use pantograph_tests::{reference, root};

pub fn calculus(rules: RuleSet) -> Calculus {
    Calculus::new(Language::core(), rules)
}

pub fn commands(script: &str) -> Vec<Command> {
    Script::read(script).unwrap().commands().cloned().collect()
}

pub fn diff(text: &str) -> Diff {
    Language::core().read_diff(text).unwrap()
}

/// The context diff that changes one variable.
pub fn changing(binder: &Binder, change: VarChange) -> ContextDiff {
    ContextDiff::ID.with(binder.var, binder.name, change)
}

/// The state that an edit sets up.
pub fn start(rules: RuleSet, program: &str, edit: &str) -> Term {
    set_up(&mut reference(rules, Order::First, program), &commands(edit)[0]).unwrap().unwrap()
}

/// Every program that a state can end in, sorted.
pub fn results(rules: RuleSet, state: Term) -> Vec<String> {
    let calculus = calculus(rules);
    let graph = StateGraph::build(&calculus, state, 10_000);
    assert_eq!(graph.stop(), Stop::Complete);
    let programs = graph.normal_forms().into_iter().map(|form| form.program.expect("it is stuck"));
    let mut results = Vec::from_iter(programs.map(|program| Language::core().show(&program)));
    results.sort();
    results
}

pub fn run(calculus: &Calculus, options: &Options) -> Report {
    verify(calculus, options, &|_| ())
}

/// The names of the properties that fail.
pub fn failing(report: &Report) -> Vec<&'static str> {
    report.failures().map(|(property, _)| property.name()).collect()
}

#[track_caller]
pub fn assert_passes(calculus: &Calculus, report: &Report) {
    if let Some((property, found)) = report.failures().next() {
        let program = calculus.language().printer().print(&found.case.program).text;
        let script = Vec::from_iter(found.case.script.iter().map(Command::to_string)).join("\n");
        panic!("{property} fails:\n{program}\n{script}\n{}", found.reason);
    }
    assert!(report.passes());
}

/// The program and the script of a counterexample in `proofs-notes`.
pub fn counterexample(name: &str) -> [String; 2] {
    let path = root().join("proofs-notes/counterexamples").join(name);
    ["pg", "script"].map(|ending| std::fs::read_to_string(path.with_extension(ending)).unwrap())
}
