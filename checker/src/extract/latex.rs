//! The rules as a LaTeX document, set with `mathpartir`.

use pantograph_spec::Calculus;

use super::contents::{self, PROPAGATE, Rewrite};
use super::names;
use super::typeset::Medium::Latex;

const NOTATION: &str = r"$\down{\Delta \vdash \delta}{t}$ and $\up{\Delta \vdash \delta}{t}$ are
boundaries around $t$, with the context diff $\Delta$ and the type diff $\delta$, which goes from
$\delta.1$ to $\delta.2$. $\errorboundary{t}{B}$ is an error boundary with the outer type $B$.
In Propagate, the form $r$ has premises $s_1 \dots s_n$ and conclusion $s$, the judgement that the
boundary meets is $C[s']$, and $\sigma$ maps the metavariables of $s'$ to diffs.";

/// The typing rules that are not rows of the table.
const BUILT_IN: [[&str; 3]; 3] = [
    ["variable", r"x : A \in \Gamma", r"\Gamma \vdash x : A"],
    [
        "down boundary",
        r"\Delta.1 \vdash t : \delta.1",
        r"\Delta.2 \vdash \down{\Delta \vdash \delta}{t} : \delta.2",
    ],
    [
        "up boundary",
        r"\Delta.2 \vdash t : \delta.2",
        r"\Delta.1 \vdash \up{\Delta \vdash \delta}{t} : \delta.1",
    ],
];

/// The typing rules, the step rules and Propagate at each form, as a whole LaTeX document.
///
/// ```
/// use pantograph_spec::{Calculus, Language, RuleSet};
///
/// let paper = Calculus::new(Language::core(), RuleSet::PAPER);
/// assert!(pantograph_checker::extract::latex(&paper).contains("mathpartir"));
/// ```
pub fn latex(calculus: &Calculus) -> String {
    let (language, rules) = (calculus.language(), super::title(calculus));
    let mut page = format!("{}\n\\begin{{document}}\n", include_str!("preamble.tex"));
    page += &format!("{{\\LARGE The rules: {rules}}}\n\n{NOTATION}\n");

    let typing = language.forms().map(|(id, _)| {
        let rule = contents::typing(language, id, Latex);
        // A premise that is blank, not empty, keeps the line above an axiom.
        let premises = if rule.premises.is_empty() { vec![" ".into()] } else { rule.premises };
        inferrule(rule.name.as_str(), &premises.join(r" \\ "), &rule.conclusion)
    });
    let built_in = BUILT_IN.map(|[name, premise, conclusion]| inferrule(name, premise, conclusion));
    page += &format!("\n\\section*{{Typing rules}}\n{}", mathpar(typing.chain(built_in)));

    page += &format!("\n\\section*{{Step rules}}\n{}\n", contents::preface(calculus, Latex));
    for (up, direction) in [(false, "Down"), (true, "Up")] {
        let steps = contents::steps(calculus, up, Latex).into_iter().map(|step| {
            let conditions = step.conditions.iter().map(|words| format!(r"\text{{{words}}}"));
            let born = step.born.map(|role| format!(" (new {})", role.name()));
            let added = step.added_by.map(|repair| format!(" (added by {})", repair.name()));
            let notes: String = born.into_iter().chain(added).collect();
            let name = format!("{}{notes}", step.rule);
            inferrule(&name, &conditions.collect::<Vec<_>>().join(r" \\ "), &sides(&step.rewrite))
        });
        page += &format!("\n\\subsection*{{{direction}}}\n{}", mathpar(steps));
    }

    page += &format!("\n\\section*{{Propagate at each form}}\n{PROPAGATE}\n");
    let propagation = language.forms().flat_map(|(id, form)| {
        contents::propagation(calculus, id, Latex).into_iter().map(|(rule, rewrite)| {
            inferrule(&format!("{rule} {}", form.name.as_str()), "", &sides(&rewrite))
        })
    });
    page + &mathpar(propagation) + "\\end{document}\n"
}

/// `mathpartir` breaks the line at `\\` if it must.
fn sides(rewrite: &Rewrite) -> String {
    format!(r"{} \\ \step \qquad {}", rewrite.left, rewrite.right)
}

fn inferrule(name: &str, premises: &str, conclusion: &str) -> String {
    format!("\\inferrule[{{{}}}]{{{premises}}}{{{conclusion}}}\n", names::latex(name))
}

fn mathpar(rules: impl Iterator<Item = String>) -> String {
    let rules = rules.collect::<Vec<_>>().join("\\and\n");
    format!("\\begin{{mathparpagebreakable}}\n{rules}\\end{{mathparpagebreakable}}\n")
}
