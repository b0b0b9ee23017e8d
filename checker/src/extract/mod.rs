//! The typing rules and the step rules, typeset from the definitions that the interpreter runs.
//!
//! ```
//! use pantograph_spec::{Calculus, Language, Rule, RuleSet};
//!
//! let calculus = Calculus::new(Language::core(), RuleSet::PAPER);
//! let text = pantograph_checker::extract::rule_text(&calculus, Rule::IdentityDown);
//! assert_eq!(text, "↓{t}[id ⊢ id]  ⇝  t");
//! ```

mod contents;
mod coq;
mod latex;
mod markdown;
mod names;
pub(crate) mod scheme;
pub(crate) mod specialise;
mod steps;
mod typeset;

use pantograph_spec::{Calculus, Language, Rule};

pub use coq::coq;
pub use latex::latex;
pub use markdown::markdown;
pub use steps::steps;
pub(crate) use steps::word;

/// A step rule as plain text: one line for each of its definitions, with the side conditions.
/// Empty if the rule set drops the rule.
pub fn rule_text(calculus: &Calculus, rule: Rule) -> String {
    let steps = [false, true].map(|up| contents::steps(calculus, up, typeset::Medium::Text));
    let lines = steps.iter().flatten().filter(|step| step.rule == rule).map(|step| {
        let (remarks, rewrite) = (step.remarks(), &step.rewrite);
        if remarks.is_empty() { rewrite.to_string() } else { format!("{rewrite}   ({remarks})") }
    });
    lines.collect::<Vec<_>>().join("\n")
}

pub(crate) fn scheme_text(language: &Language, scheme: &scheme::Scheme) -> String {
    contents::Rewrite::of(scheme, typeset::Writer::of(scheme, language, typeset::Medium::Text))
        .to_string()
}

/// The name of a diff letter.
pub(crate) fn delta_text(scheme: &scheme::Scheme, i: usize) -> String {
    typeset::Medium::Text.letter(&scheme.alphabet.diffs, i)
}

fn title(calculus: &Calculus) -> String {
    calculus.rule_set().map_or("your own".into(), |rules| rules.to_string())
}
