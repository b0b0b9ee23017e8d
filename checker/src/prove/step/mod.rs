//! The obligations about step rules.

mod invariants;
pub(super) mod letters;
pub(super) mod measure;
mod progress;
pub(super) mod redexes;
mod site;
mod typing;

use pantograph_spec::pattern::{Bound, Pattern, Rest};
use pantograph_spec::{Calculus, Condition, Repair};

use super::obligation::{Case, Obligation};
use super::smt::all;
use super::theory::Theory;
use crate::extract::scheme::Scheme;
use letters::Letters;
use redexes::Redex;

/// An obligation with more cases comes in parts, to keep each within the solver's limit.
const CASES: usize = 32;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Claim {
    /// Of any well-typed term.
    Preservation,
    /// Of a state that has the invariants, when the rule fires.
    PreservationGivenShapes,
    Shape,
    UpLike,
    Measure,
}

impl Claim {
    fn family(self) -> &'static str {
        match self {
            Claim::Preservation | Claim::PreservationGivenShapes => "preservation",
            Claim::Shape => "shape",
            Claim::UpLike => "up-like",
            Claim::Measure => "measure",
        }
    }

    fn statement(self) -> &'static str {
        match self {
            Claim::Preservation => "the step keeps the context and type of any well-typed term",
            Claim::PreservationGivenShapes => {
                "the step keeps the context and type of a term whose boundaries have their shapes"
            }
            Claim::Shape => "a rise changes a type or one variable; an echo or a seek, only a type",
            Claim::UpLike => "the step adds no up-like boundary, and puts none before or above one",
            Claim::Measure => "the step lowers the termination measure",
        }
    }
}

pub(super) fn obligations(calculus: &Calculus) -> Vec<Obligation> {
    let (redexes, rules) = (redexes::redexes(calculus), calculus.rules());
    let mut obligations = Vec::new();
    for redex in &redexes {
        // The paper claims that such rules need no lemma, which is put to the solver unless roles
        // give what they need.
        let claims: &[_] = match redex.position.is_none()
            && redex.schemes.iter().flatten().any(turns_context)
        {
            true if !redex.up && rules.has(Repair::Roles) => {
                &[(Claim::PreservationGivenShapes, "")]
            }
            true => &[(Claim::Preservation, ""), (Claim::PreservationGivenShapes, "/given-lemmas")],
            false => &[(Claim::Preservation, "")],
        };
        for &(claim, suffix) in claims {
            obligations.extend(about(calculus, redex, claim, suffix));
        }
    }
    // Without roles, whether a boundary is up-like depends on more than one rule shows.
    let with_roles = rules.has(Repair::Roles).then_some([Claim::UpLike, Claim::Measure]);
    for claim in [Claim::Shape].into_iter().chain(with_roles.into_iter().flatten()) {
        obligations.extend(redexes.iter().flat_map(|redex| about(calculus, redex, claim, "")));
    }
    obligations.extend(progress::obligations(calculus));
    obligations
}

/// Whether a rule puts `Δ` around the same term on a boundary that faces the other way, and so needs
/// `Δ.1 = Δ.2`. Propagate-Var ↓2 and Delete-Abs ↑ do.
fn turns_context(scheme: &Scheme) -> bool {
    let is_turned = |old: &Bound, new: &Bound| {
        let is_same_term = match (&old.inner, &new.inner) {
            (Pattern::Var(x, _), Pattern::Var(y, _)) => x == y,
            (old, new) => old == new,
        };
        old.rest != Rest::Id && old.rest == new.rest && old.up != new.up && is_same_term
    };
    let (left, right) = (scheme.left.boundaries(), scheme.right.boundaries());
    left.iter().any(|old| right.iter().any(|new| is_turned(old, new)))
}

fn about(calculus: &Calculus, redex: &Redex, claim: Claim, suffix: &str) -> Vec<Obligation> {
    let mut cases: Vec<Case> = Vec::new();
    for scheme in &redex.schemes {
        let letters =
            scheme.as_ref().map(|scheme| Letters { language: calculus.language(), scheme });
        if letters.is_some_and(|letters| !letters.can_express()) {
            break;
        }
        let case = letters.and_then(|letters| case(calculus, redex, letters, claim));
        let about = "the interpreter takes no step that can be written with letters".into();
        cases.push(case.unwrap_or(Case { about, claim: "false".into(), ..Case::default() }));
    }
    // Typing does not read roles, so the two roles' cases are the same.
    cases.dedup();
    let name = format!("{}/{}{suffix}", claim.family(), redex.name);
    let obligation = |name, cases: Vec<Case>| Obligation {
        every_case_arises: claim == Claim::Preservation,
        is_partial: cases.is_empty() && !redex.schemes.is_empty(),
        ..Obligation::new(name, claim.statement(), Theory::Rules, cases)
    };
    if cases.len() <= CASES {
        return vec![obligation(name, cases)];
    }
    let parts = cases.chunks(CASES).zip(1..);
    parts.map(|(cases, i)| obligation(format!("{name}/part-{i}"), cases.to_vec())).collect()
}

/// The hypothesis of every claim.
fn well_typed(letters: Letters) -> Case {
    let mut case = letters.case();
    case.about = crate::extract::scheme_text(letters.language, letters.scheme);
    // A rule that is altered in Rust has an `A`, whether it uses one or not.
    case.shown.retain(|(_, words)| words != "A = " || case.about.contains('A'));
    case.hypotheses.extend(typing::hypotheses(letters));
    case
}

pub(super) fn case(
    calculus: &Calculus,
    redex: &Redex,
    letters: Letters,
    claim: Claim,
) -> Option<Case> {
    let (left, right) = (&letters.scheme.left, &letters.scheme.right);
    let own = redex.position.is_none().then(|| redex.definitions[0]);
    let site = letters.site(calculus, own)?;
    let mut case = well_typed(letters);
    if redex.position.is_some_and(|position| position.form.applies()) {
        // Only here does a role depend on whether a diff is the identity, which has its own case.
        let changes = |i| format!("(not (s-is-id delta{i}))");
        case.hypotheses.extend((0..letters.scheme.alphabet.diffs.len()).map(changes));
    }
    if claim == Claim::Preservation {
        // Our own rules are well typed whatever their conditions, but a file's need not be.
        let is_from_file =
            |i: &usize| calculus.rule_set().is_none() && site.rules[*i].line.is_some();
        case.hypotheses.extend(own.filter(is_from_file).map(|i| site.conditions(i)));
    } else {
        // With its conditions, a claim about a rule that never fires would say nothing.
        let dead = own.filter(|&i| !redex.up && progress::dead_rule(calculus) == Some(i));
        let fires = dead.map_or_else(|| site.fires(&redex.definitions), |i| site.reaches(i));
        case.hypotheses.push(fires);
        case.hypotheses.push(invariants::shaped(letters, left));
        if !calculus.rules().has(Repair::Roles) {
            // Lemma 2. With roles, the shape of a seek takes its place.
            let holds = |condition: Condition| Some(site.holds(condition.test(redex.up)?, None));
            let (neutral, outside) = (holds(Condition::OnNeutral)?, holds(Condition::NotFunction)?);
            let (ty, context) = (letters.keeps_type(site.bound), letters.keeps_context(site.bound));
            case.hypotheses.push(format!("(=> {neutral} (or {outside} {ty} {context}))"));
        }
    }
    if matches!(claim, Claim::UpLike | Claim::Measure) {
        for i in letters.scheme.terms() {
            case.constants.extend(["live", "up-like"].map(|part| (format!("t{i}.{part}"), "Bool")));
        }
        case.hypotheses.push(invariants::up_like_first(letters, left));
    }
    case.claim = match claim {
        Claim::Preservation | Claim::PreservationGivenShapes => typing::preserved(letters),
        Claim::Shape => invariants::shaped(letters, right),
        Claim::UpLike => {
            all([invariants::up_like_first(letters, right), invariants::nothing_new(letters)])
        }
        Claim::Measure => {
            measure::declare(letters, &mut case);
            case.facts = measure::hints(letters, site.bound);
            measure::falls(letters)
        }
    };
    site::declare(&mut case);
    Some(case)
}
