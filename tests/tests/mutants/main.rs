//! The testers, tested by the bugs that they find.

#[path = "../../../checker/mutants/rules.rs"]
mod rules;

use pantograph_spec::{Calculus, Language, RuleSet};

#[test]
fn each_rule_mutant_changes_the_rules() {
    let sound = Calculus::new(Language::core(), RuleSet::REPAIRED);
    for mutant in rules::RULE_MUTANTS {
        let same = |up| mutant.calculus().definitions(up) == sound.definitions(up);
        assert!(!(same(false) && same(true)), "{}", mutant.name);
    }
    assert!(rules::RULE_MUTANTS.iter().any(|mutant| mutant.ill_typed));
}
