//! The testers, tested by the bugs that they find. Those in the source need a build of their own,
//! which `checker/mutants` makes; here they are only kept from going stale.

#[path = "../../../checker/mutants/rules.rs"]
mod rules;
#[path = "../../../checker/mutants/source.rs"]
mod source;

use std::fs::read_to_string;

use pantograph_checker::invariants::Invariant;
use pantograph_checker::verify::{Options, verify};
use pantograph_tests::root;

use rules::RULE_MUTANTS;
use source::SOURCE_MUTANTS;

#[test]
fn the_properties_find_each_bug_in_the_rules() {
    let mut options = Options::random(20_000, 16);
    (options.fail_fast, options.shrink, options.examples) = (true, false, false);
    // One order is enough for nearly all of them, and whole graphs take most of the time.
    options.states = 16;
    options.as_repaired = true;
    for mutant in RULE_MUTANTS {
        let report = verify(&mutant.calculus(), &options, &|_| ());
        let failed: Vec<&str> = report.failures().map(|(property, _)| property.name()).collect();
        assert!(!failed.is_empty(), "{} survives", mutant.name);
        if !mutant.ill_typed {
            assert!(!failed.contains(&Invariant::Preservation.name()), "{}", mutant.name);
        }
    }
}

#[test]
fn each_bug_in_the_source_still_has_its_place() {
    for mutant in SOURCE_MUTANTS {
        let text = read_to_string(root().join(mutant.file)).unwrap();
        assert_ne!(&text[mutant.locate(&text).unwrap()], mutant.bug);
    }
}

#[test]
fn the_published_table_has_each_bug() {
    let table = read_to_string(root().join("docs/mutants.md")).unwrap();
    let names = RULE_MUTANTS.iter().map(|m| m.name).chain(SOURCE_MUTANTS.iter().map(|m| m.name));
    for name in names {
        assert!(table.contains(&format!("| `{name}` |")), "{name}");
    }
}
