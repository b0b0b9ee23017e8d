//! What a document of the rules says, in either medium.

use std::fmt;

use pantograph_spec::schema::{Action, Definition};
use pantograph_spec::{
    Calculus, Condition, FormId, Label, Language, Name, Repair, Role, Rule, RuleSet, Tree,
};

use super::scheme::{Pattern, Scheme, Type};
use super::specialise::{Position, specialise};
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
pub(super) fn preface(rules: RuleSet) -> String {
    let mut text = PRECEDENCE.to_owned();
    if rules.reads_roles() {
        text += &format!(" {ROLES}");
    }
    let clauses = CLAUSES.iter().filter(|(clause, _)| rules.has(*clause));
    let clauses: Vec<&str> = clauses.map(|(_, words)| *words).collect();
    if !clauses.is_empty() {
        text += &format!("\n\n{READY} {}", clauses.join(" "));
    }
    text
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
    let variables: Vec<Name> = form.binders.iter().map(|(name, _)| *name).collect();
    let (types, terms) = (&form.metas, form.premises.len());
    let writer = Writer { medium, language, types, variables: &variables, diffs: 0, terms };
    let judgement = |scope: &[usize], term: &Pattern, tree: &Tree| {
        let mut text = medium.pick("Γ", r"\Gamma").to_owned();
        for (name, tree) in scope.iter().map(|&b| &form.binders[b]) {
            text += &format!(", {} : {}", medium.italic(*name), writer.ty(&ty(tree)).0);
        }
        let turnstile = medium.pick("⊢", r"\vdash");
        format!("{text} {turnstile} {} : {}", writer.term(term), writer.ty(&ty(tree)).0)
    };
    let children: Vec<Pattern> = (0..terms).map(Pattern::Letter).collect();
    let premises = form.premises.iter().zip(&children);
    let premises =
        premises.map(|(premise, t)| judgement(&premise.binders, t, &premise.ty)).collect();
    let binders = form.binders.iter().map(|(_, tree)| ty(tree)).collect();
    let term = Pattern::Form { id, binders, children, ty: Some(ty(&form.conclusion)) };
    Typing { name: form.name, premises, conclusion: judgement(&[], &term, &form.conclusion) }
}

pub(super) struct Rewrite {
    pub left: String,
    pub right: String,
}

impl Rewrite {
    pub fn of(scheme: &Scheme, language: &Language, medium: Medium) -> Rewrite {
        let Scheme { types, variables, diffs, .. } = scheme;
        let (diffs, terms) = (*diffs, scheme.terms().len());
        let writer = Writer { medium, language, types, variables, diffs, terms };
        Rewrite { left: writer.term(&scheme.left), right: writer.term(&scheme.right) }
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
    pub conditions: Vec<&'static str>,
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
    let has_roles = calculus.rules().reads_roles();
    let step = |definition: &Definition| {
        let (rewrite, born) = match &definition.action {
            Action::Rewrite(left, right) => {
                let scheme = Scheme::of_rewrite(left, right)?;
                let born = scheme.right.boundaries().iter().find_map(|b| b.role.filter(|_| b.up));
                (Rewrite::of(&scheme, calculus.language(), medium), born.filter(|_| has_roles))
            }
            Action::PropagateDown => (general(PROPAGATE_DOWN, medium), None),
            Action::PropagateUp => (general(PROPAGATE_UP, medium), None),
            _ => return None,
        };
        let conditions = definition.conditions.iter().copied().filter_map(words).collect();
        Some(Step {
            rule: definition.rule,
            rewrite,
            conditions,
            born,
            added_by: definition.added_by,
        })
    };
    calculus.definitions(up).iter().filter_map(step).collect()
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
        Condition::Ready
        | Condition::InsideSettled
        | Condition::FunctionSettled
        | Condition::EchoUncovered => return None,
        _ => "a further side condition holds",
    })
}

/// Propagate at one form: from each child, then from outside.
pub(super) fn propagation(calculus: &Calculus, id: FormId, medium: Medium) -> Vec<(Rule, Rewrite)> {
    let language = calculus.language();
    let mut rules = Vec::new();
    for position in Position::all(language, id) {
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
            let scheme = specialise(calculus, position, role, &arrives);
            rules.extend(scheme.map(|scheme| (rule, Rewrite::of(&scheme, language, medium))));
        }
    }
    rules
}
