//! Each counterexample in `proofs-notes` breaks what its script says, and the repairs mend it.

use pantograph_checker::verify::Options;
use pantograph_spec::{Rule, RuleSet};
use pantograph_tests::{program, root};

use crate::support::{assert_passes, calculus, commands, counterexample, failing, run};

fn replay(name: &str) -> Options {
    let [text, script] = counterexample(name);
    let mut options = Options::replay(program(&text), commands(&script));
    options.states = 8_192;
    options
}

#[test]
fn each_breaks_what_it_says_and_holds_when_repaired() {
    let files = root().join("proofs-notes/counterexamples").read_dir().unwrap();
    let paths = files.map(|file| file.unwrap().path());
    let scripts = Vec::from_iter(paths.filter(|path| path.extension().unwrap() == "script"));
    assert!(scripts.len() >= 10);
    for path in scripts {
        let name = path.file_stem().unwrap().to_str().unwrap();
        let [_, script] = counterexample(name);
        let header = |key| script.lines().find_map(|line| line.strip_prefix(key)).unwrap();
        let rules = match header("-- rules: ").split_once(' ').unwrap() {
            ("--without", repair) => RuleSet::REPAIRED.without(repair.parse().unwrap()),
            ("--rules", "paper") => RuleSet::PAPER,
            other => panic!("{name}: {other:?}"),
        };
        let failing = failing(&run(&calculus(rules), &replay(name)));
        for property in header("-- breaks: ").split(' ') {
            assert!(failing.contains(&property), "{name} breaks {failing:?}, and not {property}");
        }
        let repaired = calculus(RuleSet::REPAIRED);
        assert_passes(&repaired, &run(&repaired, &replay(name)));
    }
}

#[test]
fn the_printed_measure_fails_at_the_rules_that_the_note_names() {
    for (name, rule) in [
        ("measure-error", Rule::FallthroughErrorDown),
        ("measure-variable", Rule::PropagateVar1),
        ("measure-argument", Rule::PropagateUp),
        ("confluence-recursion", Rule::Interchange1),
        ("measure-depth", Rule::InsertAbs),
    ] {
        let report = run(&calculus(RuleSet::PAPER), &replay(name));
        let firings = report.coverage.iter().find(|firings| firings.rule == rule).unwrap();
        assert!(firings.unmeasured > 0, "{name}: {rule}");
    }
}
