//! The obligations about step rules.

mod invariants;
pub(super) mod letters;
pub(super) mod measure;
mod progress;
pub(super) mod redexes;
mod site;
mod typing;

use pantograph_spec::{Calculus, Condition, Repair, Rule};

use super::obligation::{Case, Obligation};
use super::smt::all;
use super::theory::Theory;
use letters::Letters;
use redexes::Redex;
use site::Site;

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
        // These two put `Δ` on a boundary that faces the other way, so they need `Δ.1 = Δ.2`.
        // The paper claims that they do not, which is put to the solver unless roles give that.
        let claims: &[_] = match redex.rule {
            Rule::PropagateVar2 if rules.has(Repair::Roles) => {
                &[(Claim::PreservationGivenShapes, "")]
            }
            Rule::PropagateVar2 | Rule::DeleteAbsUp => {
                &[(Claim::Preservation, ""), (Claim::PreservationGivenShapes, "/given-lemmas")]
            }
            _ => &[(Claim::Preservation, "")],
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

fn about(calculus: &Calculus, redex: &Redex, claim: Claim, suffix: &str) -> Vec<Obligation> {
    let mut cases: Vec<Case> = Vec::new();
    for scheme in &redex.schemes {
        let letters =
            scheme.as_ref().map(|scheme| Letters { language: calculus.language(), scheme });
        let case = letters.and_then(|letters| case(calculus, redex, letters, claim));
        let about = "the interpreter takes no step that can be written with letters".into();
        cases.push(case.unwrap_or(Case { about, claim: "false".into(), ..Case::default() }));
    }
    // Typing does not read roles, so the two roles' cases are the same.
    cases.dedup();
    let name = format!("{}/{}{suffix}", claim.family(), redex.name);
    let obligation = |name, cases| Obligation {
        every_case_arises: claim == Claim::Preservation,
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
    // Every rule of the table has an `A`, whether it uses one or not.
    case.shown.retain(|(_, words)| words != "A = " || case.about.contains('A'));
    case.constants.extend(site::UNKNOWNS.map(|name| (name.into(), "Bool")));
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
    let site = Site { letters, bound: letters.stepping()? };
    let mut case = well_typed(letters);
    if redex.position.is_some_and(|position| position.form.applies()) {
        // Only here does a role depend on whether a diff is the identity, which has its own case.
        let changes = |i| format!("(not (s-is-id delta{i}))");
        case.hypotheses.extend((0..letters.scheme.diffs).map(changes));
    }
    if claim != Claim::Preservation {
        case.hypotheses.push(site.fires(calculus.definitions(redex.up), &redex.definitions));
        case.hypotheses.push(invariants::shaped(letters, left));
        if !calculus.rules().has(Repair::Roles) {
            // Lemma 2. With roles, the shape of a seek takes its place.
            let [neutral, outside] =
                [Condition::OnNeutral, Condition::NotFunction].map(|c| site.holds(c));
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
    Some(case)
}
