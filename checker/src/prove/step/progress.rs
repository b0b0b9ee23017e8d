//! Progress, as far as one boundary shows it, and a rule that never fires.

use pantograph_spec::pattern::{Alphabet, Pattern, StepRule};
use pantograph_spec::pattern::{any_boundary, of_shape};
use pantograph_spec::schema::{BoundaryShape, ContextShape, DiffShape, Shape, TypeShape};
use pantograph_spec::{Calculus, Condition, Repair, RuleSet};

use super::letters::Letters;
use super::redexes::slug;
use super::site::{self, Site};
use super::well_typed;
use crate::extract::scheme::Scheme;
use crate::prove::obligation::Obligation;
use crate::prove::smt::{all, any};
use crate::prove::theory::Theory;

fn boundary(up: bool, context: ContextShape, ty: DiffShape, inner: Shape) -> Shape {
    Shape::Boundary(BoundaryShape { up, role: None, context, ty }, Box::new(inner))
}

fn context_only() -> Shape {
    boundary(true, ContextShape::Any, DiffShape::Id, Shape::Term(0))
}

fn has_left(rule: &StepRule, left: &Shape) -> bool {
    rule.left == of_shape(left, true)
}

/// Whether some rule is for an up boundary with only a context diff, as `fallthrough-context` is.
fn takes_any_context(calculus: &Calculus) -> bool {
    calculus.step_rules(true).iter().any(|rule| has_left(rule, &context_only()))
}

pub(super) fn obligations(calculus: &Calculus) -> Vec<Obligation> {
    let any_diff = |up, inner| boundary(up, ContextShape::Any, DiffShape::Any, inner);
    let echo = || boundary(true, ContextShape::Id, DiffShape::Any, Shape::Term(0));
    let sites = [
        ("down/variable", any_diff(false, Shape::Var(TypeShape::A))),
        ("down/form", any_diff(false, Shape::Term(0))),
        ("down/echo", boundary(false, ContextShape::Any, DiffShape::Id, echo())),
        ("up/echo", echo()),
        ("up/form", any_diff(true, Shape::Term(0))),
        ("up/binder", Shape::Fun(Box::new(context_only()))),
    ];
    let applies = |name: &str| match name {
        // Without roles, Neutral-Error ↑ does not ask for an echo.
        "up/echo" => calculus.rules().has(Repair::Roles),
        // With such a rule, `up/form` covers it.
        "up/binder" => !takes_any_context(calculus),
        _ => true,
    };
    let sites = sites.iter().filter(|(name, _)| applies(name));
    let steps = sites.filter_map(|(name, shape)| steps(calculus, name, of_shape(shape, true)));
    steps.chain(interchange_2(calculus)).collect()
}

fn steps(calculus: &Calculus, name: &str, left: Pattern) -> Option<Obligation> {
    let scheme =
        Scheme { right: left.clone(), left, alphabet: Alphabet::plain(), term_types: vec![] };
    let letters = Letters { language: calculus.language(), scheme: &scheme };
    let site = letters.site(calculus, None)?;
    let given = |condition: Condition| Some(site.holds(condition.test(site.bound.up)?, None));
    let on_form = name.ends_with("form");
    let mut case = well_typed(letters);
    case.about = format!("a boundary that is ready: {name}");
    case.hypotheses.push(given(Condition::Ready)?);
    if on_form {
        case.hypotheses.push(given(Condition::Unblocked)?);
    }
    if name == "up/echo" {
        case.hypotheses.extend([given(Condition::IsEcho)?, given(Condition::NotFunction)?]);
    }
    let mut statement = "some rule applies to a boundary here, if it is ready";
    if name == "up/form" && !takes_any_context(calculus) {
        // Only Propagate ↑ could take a context diff alone, and that depends on the form.
        case.hypotheses.push(given(Condition::TypeChanges)?);
        statement = "some rule applies to a boundary here, if it is ready and changes the type";
    }
    case.claim = any(site.rules.iter().enumerate().filter_map(|(i, rule)| {
        let propagates = rule.right.is_none() && rule.left == any_boundary(site.bound.up);
        let fits = match site.bound.up {
            // `preservation/propagate-down/…` fails at any form that does not take the identity.
            false if propagates && on_form => letters.keeps_type(site.bound),
            true if propagates && name == "up/binder" => site.binder_stays(site.bound, 0),
            _ => return site.applies(i),
        };
        Some(all([fits, site.conditions(i)]))
    }));
    site::declare(&mut case);
    let obligation =
        Obligation::new(format!("progress/{name}"), statement, Theory::Rules, vec![case]);
    Some(Obligation { is_partial: leaves_out_a_new_rule(calculus, site), ..obligation })
}

/// The sites are chosen so that those of our own rules which they do not show cannot cover them.
fn leaves_out_a_new_rule(calculus: &Calculus, site: Site) -> bool {
    let ours = [RuleSet::PAPER, RuleSet::REPAIRED]
        .map(|it| Calculus::new(calculus.language().clone(), it));
    let is_ours = |rule: &StepRule| {
        ours.iter().flat_map(Calculus::all_step_rules).any(|it| it.left == rule.left)
    };
    site.rules.iter().enumerate().any(|(i, rule)| !is_ours(rule) && site.applies(i).is_none())
}

/// The number of Interchange 2, if it has `wait-1`: its down boundary then waits or is the identity.
pub(super) fn dead_rule(calculus: &Calculus) -> Option<usize> {
    let left = boundary(false, ContextShape::Id, DiffShape::Any, context_only());
    let rules = calculus.step_rules(false);
    let i = rules.iter().position(|rule| has_left(rule, &left))?;
    let has_clause =
        |test| matches!(Condition::of(test, false), Condition::Ready | Condition::InsideSettled);
    rules[i].tests.iter().any(has_clause).then_some(i)
}

fn interchange_2(calculus: &Calculus) -> Option<Obligation> {
    let (i, rules) = (dead_rule(calculus)?, calculus.step_rules(false));
    let scheme = Scheme::of(&rules[i]);
    let letters = Letters { language: calculus.language(), scheme: &scheme };
    letters.can_express().then_some(())?;
    let mut case = well_typed(letters);
    case.claim = format!("(not {})", letters.site(calculus, Some(i))?.fires(&[i]));
    site::declare(&mut case);
    let statement = format!("{} never fires, given the first clause of `wait`", rules[i].rule);
    let name = format!("never-fires/{}", slug(rules[i].rule));
    Some(Obligation::new(name, &statement, Theory::Rules, vec![case]))
}
