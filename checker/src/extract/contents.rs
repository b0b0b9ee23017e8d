//! What a document of the rules says, in either medium.

use std::fmt;

use pantograph_spec::pattern::{Pattern, StepRule, Test, Type, any_boundary};
use pantograph_spec::{
    Calculus, Condition, FormId, Label, Language, Name, Repair, Role, Rule, Tree,
};

use super::names;
use super::scheme::Scheme;
use super::specialise::{Position, alphabet, specialise};
use super::steps::defines;
use super::typeset::{Medium, Writer};

const PRECEDENCE: &str = "The first rule that applies to a boundary is the one that fires.";

const ROLES: &str = "\
    A boundary that moves keeps its role, and a new down boundary is a fall, but for two cases of \
    Propagate: a type diff goes from an argument to its function, and on down through function \
    positions, as a seek; and a seek is reflected as a rise, a fall as an echo.";

const READY: &str = "Every rule but Identity also needs its boundary to be ready.";

const CLAUSES: [(Repair, &str); 3] = [
    (
        Repair::Wait1,
        "A down boundary with a type diff waits while the term inside it holds a boundary.",
    ),
    (
        Repair::Wait2,
        "Any down boundary waits outside an application while the function holds a boundary.",
    ),
    (
        Repair::Wait3,
        "An echo waits directly inside another boundary, \
         unless that is a down boundary with a type diff.",
    ),
];

pub(super) const PROPAGATE: &str = "Where a metavariable occurs several times in one judgement, \
    each occurrence has a rule. Several occurrences may carry one diff together, and then only \
    the others have it reflected. A reflected boundary is left out when it is the identity.";

/// The paragraphs that say what holds of all the step rules.
pub(super) fn preface(calculus: &Calculus, medium: Medium) -> String {
    let mut text = PRECEDENCE.to_owned();
    if calculus.reads_roles() {
        text += &format!(" {ROLES}");
    }
    let Some(rules) = calculus.rule_set() else {
        let defined =
            |(name, test)| format!("\n\n{}", formula(&format!("{name} = {test}"), medium));
        return text + &String::from_iter(defines(calculus).into_iter().map(defined));
    };
    let clauses = CLAUSES.iter().filter(|(clause, _)| rules.has(*clause));
    let clauses: Vec<&str> = clauses.map(|(_, words)| *words).collect();
    if !clauses.is_empty() {
        text += &format!("\n\n{READY} {}", clauses.join(" "));
    }
    text
}

/// A condition in the notation of step files.
fn formula(text: &str, medium: Medium) -> String {
    medium.pick(names::code(text), format!(r"\texttt{{{}}}", names::latex(text)))
}

pub(super) struct Typing {
    pub name: Name,
    pub premises: Vec<String>,
    pub conclusion: String,
}

pub(super) fn typing(language: &Language, id: FormId, medium: Medium) -> Typing {
    fn ty(tree: &Tree) -> Type {
        match tree.label() {
            Label::Meta(m) => Type::Letter(m as usize),
            label => Type::Node(label, tree.children().iter().map(ty).collect()),
        }
    }
    let form = language.form(id);
    let alphabet = alphabet(form, 0);
    let writer = Writer::new(&alphabet, language, medium);
    let judgement = |scope: &[usize], term: &Pattern, tree: &Tree| {
        let mut text = medium.pick("Γ", r"\Gamma").to_owned();
        for (name, tree) in scope.iter().map(|&b| &form.binders[b]) {
            text += &format!(", {} : {}", medium.italic(*name), writer.ty(&ty(tree)).0);
        }
        let turnstile = medium.pick("⊢", r"\vdash");
        format!("{text} {turnstile} {} : {}", writer.term(term), writer.ty(&ty(tree)).0)
    };
    let children: Vec<Pattern> = (0..form.premises.len()).map(Pattern::Letter).collect();
    let premises = form.premises.iter().zip(&children);
    let premises =
        premises.map(|(premise, t)| judgement(&premise.binders, t, &premise.ty)).collect();
    let binders = form.binders.iter().map(|(_, tree)| ty(tree)).enumerate().collect();
    let term = match id {
        FormId::FREE => Pattern::Free(0, ty(&form.conclusion)),
        _ => Pattern::Form { id, binders, children, ty: Some(ty(&form.conclusion)) },
    };
    Typing { name: form.name, premises, conclusion: judgement(&[], &term, &form.conclusion) }
}

pub(super) struct Rewrite {
    pub left: String,
    pub right: String,
}

impl Rewrite {
    pub fn of(scheme: &Scheme, writer: Writer) -> Rewrite {
        Rewrite { left: writer.term(&scheme.left), right: writer.right().term(&scheme.right) }
    }
}

impl fmt::Display for Rewrite {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}  ⇝  {}", self.left, self.right)
    }
}

pub(super) struct Step {
    pub rule: Rule,
    pub rewrite: Rewrite,
    /// In words.
    pub conditions: Vec<String>,
    /// The role of a new up boundary, where the rule set reads roles.
    pub born: Option<Role>,
    pub added_by: Option<Repair>,
}

impl Step {
    pub fn remarks(&self) -> String {
        let conditions = self.conditions.join(", and ");
        let conditions = (!conditions.is_empty()).then(|| format!("if {conditions}"));
        let born = self.born.map(|role| format!("the new boundary's role is {}", role.name()));
        let added = self.added_by.map(|repair| format!("added by `{}`", repair.name()));
        conditions.into_iter().chain(born).chain(added).collect::<Vec<_>>().join("; ")
    }
}

/// The rules for one direction, in order of precedence.
pub(super) fn steps(calculus: &Calculus, up: bool, medium: Medium) -> Vec<Step> {
    let is_exact = calculus.rule_set().is_none();
    let has_roles = !is_exact && calculus.reads_roles();
    let step = |rule: &StepRule| {
        let scheme = Scheme::of(rule);
        let writer = Writer { is_exact, ..Writer::of(&scheme, calculus.language(), medium) };
        let mut rewrite = Rewrite::of(&scheme, writer);
        if rule.right.is_none() {
            let general = general(if up { PROPAGATE_UP } else { PROPAGATE_DOWN }, medium);
            let is_guarded = rule.left != any_boundary(up) || (is_exact && !rule.tests.is_empty());
            let right = medium.pick("propagate", r"\textsf{propagate}").into();
            rewrite = if is_guarded { Rewrite { right, ..rewrite } } else { general };
        }
        let said = |test: &Test| match is_exact {
            true => Some(formula(&Writer { medium: Medium::Text, ..writer }.test(test), medium)),
            false => words(Condition::of(test, up)).map(String::from),
        };
        let born =
            scheme.right.boundaries().iter().find_map(|b| b.role.filter(|_| b.up && has_roles));
        let conditions = rule.tests.iter().filter_map(said).collect();
        Step { rule: rule.rule, rewrite, conditions, born, added_by: rule.added_by }
    };
    calculus.step_rules(up).iter().map(step).collect()
}

/// Each side as text, then as LaTeX.
type General = [[&'static str; 2]; 2];

const PROPAGATE_DOWN: General = [
    ["↓{r t₁ … tₙ}[(id C)[σ s′]]", r"\down{(\id\;C)[\sigma\,s']}{r\;t_1 \dots t_n}"],
    [
        "↑{r ↓{t₁}[σ s₁] … ↓{tₙ}[σ sₙ]}[(σ C)[id s′]]",
        r"\up{(\sigma\,C)[\id\;s']}{r\;\down{\sigma\,s_1}{t_1} \dots \down{\sigma\,s_n}{t_n}}",
    ],
];

const PROPAGATE_UP: General = [
    ["r t₁ … ↑{tᵢ}[(id C)[σ s′]] … tₙ", r"r\;t_1 \dots \up{(\id\;C)[\sigma\,s']}{t_i} \dots t_n"],
    [
        "↑{r ↓{t₁}[σ s₁] … ↓{tᵢ}[(σ C)[id s′]] … ↓{tₙ}[σ sₙ]}[σ s]",
        r"\up{\sigma\,s}{r\;\down{\sigma\,s_1}{t_1} \dots \down{(\sigma\,C)[\id\;s']}{t_i} \dots \down{\sigma\,s_n}{t_n}}",
    ],
];

fn general(sides: General, medium: Medium) -> Rewrite {
    let [left, right] = sides.map(|[text, latex]| medium.pick(text, latex).to_owned());
    Rewrite { left, right }
}

/// The [`preface`] speaks for the conditions of `wait`, which nearly every rule has.
fn words(condition: Condition) -> Option<&'static str> {
    Some(match condition {
        Condition::TypeChanges => "the type diff is not the identity",
        Condition::OnNeutral => "the term inside is a neutral form",
        Condition::NotFunction => "it is not in function position",
        Condition::IsFall => "the boundary is a fall",
        Condition::IsEcho => "the boundary is an echo",
        Condition::EchoOrApplied => "the boundary is an echo or the function of an application",
        Condition::Unblocked => "a form is next on its way",
        Condition::OnError => "the form is an error boundary",
        Condition::ResolvesError => "the form is an error boundary whose two types become equal",
        Condition::KeepsFreeVariable => "no free variable would change type",
        _ => return None,
    })
}

/// Propagate at one form: from each child, then from outside.
pub(super) fn propagation(calculus: &Calculus, id: FormId, medium: Medium) -> Vec<(Rule, Rewrite)> {
    let language = calculus.language();
    let mut rules = Vec::new();
    for position in Position::all(language, id).filter(|it| it.is_propagated(calculus)) {
        let (rule, role) = match position.child {
            Some(_) => (Rule::PropagateUp, Role::Rise),
            None => (Rule::PropagateDown, Role::Fall),
        };
        let metas = position.occurrences(language);
        let is_linear = |i: &usize| metas.iter().filter(|meta| **meta == metas[*i]).count() == 1;
        let repeated: Vec<_> = (0..metas.len()).filter(|i| !is_linear(i)).map(Some).collect();
        for chosen in if repeated.is_empty() { vec![None] } else { repeated } {
            let arrives: Vec<_> =
                (0..metas.len()).map(|i| is_linear(&i) || chosen == Some(i)).collect();
            let scheme = specialise(language, position, role, &arrives);
            rules.extend(
                scheme.map(|scheme| {
                    (rule, Rewrite::of(&scheme, Writer::of(&scheme, language, medium)))
                }),
            );
        }
    }
    rules
}
