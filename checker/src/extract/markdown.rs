//! The rules as Markdown tables.

use pantograph_spec::Calculus;

use super::contents::{self, PROPAGATE};
use super::names::code;
use super::typeset::Medium::Text;

const NOTATION: &str = "\
`↓{t}[Δ ⊢ δ]` and `↑{t}[Δ ⊢ δ]` are boundaries around `t`, with the context diff `Δ` and the type
diff `δ`, which goes from `δ.1` to `δ.2`. In `{ t : _ / B }`, `_` is the type of `t`. In Propagate,
the form `r` has premises `s₁ … sₙ` and conclusion `s`, the judgement that the boundary meets is
`C[s′]`, and `σ` maps the metavariables of `s′` to diffs.";

/// The typing rules, the step rules and Propagate at each form, as a Markdown page.
///
/// ```
/// use pantograph_spec::{Calculus, Language, RuleSet};
///
/// let paper = Calculus::new(Language::core(), RuleSet::PAPER);
/// assert!(pantograph_checker::extract::markdown(&paper).contains("Displace-App"));
/// ```
pub fn markdown(calculus: &Calculus) -> String {
    let (language, rules) = (calculus.language(), super::title(calculus));
    let mut page = format!("# The rules: {rules}\n\n");
    page += &format!("Written by `pantograph extract --markdown`.\n\n{NOTATION}\n");

    page += "\n## Typing rules\n\n| Rule | Premises | Conclusion |\n| --- | --- | --- |\n";
    page += "| variable | `x : A` is in `Γ` | `Γ ⊢ x : A` |\n";
    for (id, _) in language.forms() {
        let rule = contents::typing(language, id, Text);
        let premises: Vec<_> = rule.premises.iter().map(|premise| code(premise)).collect();
        page += &row([code(rule.name.as_str()), premises.join("; "), code(&rule.conclusion)]);
    }
    page += "| down boundary | `Δ.1 ⊢ t : δ.1` | `Δ.2 ⊢ ↓{t}[Δ ⊢ δ] : δ.2` |\n";
    page += "| up boundary | `Δ.2 ⊢ t : δ.2` | `Δ.1 ⊢ ↑{t}[Δ ⊢ δ] : δ.1` |\n";

    page += &format!("\n## Step rules\n\n{}\n", contents::preface(calculus, Text));
    for (up, direction) in [(false, "Down"), (true, "Up")] {
        page += &format!("\n### {direction}\n\n| Rule | Step | Remarks |\n| --- | --- | --- |\n");
        for step in contents::steps(calculus, up, Text) {
            page += &row([step.rule.to_string(), code(&step.rewrite.to_string()), step.remarks()]);
        }
    }

    page += &format!("\n## Propagate at each form\n\n{PROPAGATE}\n\n");
    page += "| Form | Rule | Step |\n| --- | --- | --- |\n";
    for (id, form) in language.forms() {
        for (rule, rewrite) in contents::propagation(calculus, id, Text) {
            page += &row([code(form.name.as_str()), rule.to_string(), code(&rewrite.to_string())]);
        }
    }
    page
}

fn row(cells: [String; 3]) -> String {
    format!("| {} |\n", cells.join(" | "))
}
