//! The tester needs nothing of a language but its typing rules.

use pantograph_checker::generate::{Generator, Universe};
use pantograph_checker::verify::Options;
use pantograph_spec::{Calculus, Language, RuleSet};

use crate::support::{assert_passes, run};

/// Binders of every kind, non-linear premises, a constant type and a non-linear built-in.
const RULES: &str = "
type Unit 0
type Pair 2
type Maybe 1
rule unit:  ==> Unit
rule pair:  |- A ; |- B ==> Pair A B
rule split: |- Pair A B ; a : A, b : B |- C ==> C
rule just:  |- A ==> Maybe A
rule maybe: |- Maybe A ; |- B ; x : A |- B ==> B
rule loop:  self : A |- A ==> A
rule table: f : Int -> A |- B ==> B
rule fix:   ==> (A -> A) -> A
";

#[test]
fn every_property_holds_in_another_language() {
    let language = Language::read(RULES).unwrap();
    let calculus = Calculus::new(language.clone(), RuleSet::REPAIRED);
    assert_passes(&calculus, &run(&calculus, &Options::random(600, 14)));

    let random = Vec::from_iter((0..600).map(|i| Generator::new(&language, 0, i).program(14)));
    let listed = Vec::from_iter(Universe::new(&language).programs(4));
    for (id, form) in language.forms().skip(Language::core().forms().count()) {
        for programs in [&random, &listed] {
            assert!(programs.iter().any(|p| p.subterms().any(|t| t.is(id))), "{}", form.name);
        }
    }
}
