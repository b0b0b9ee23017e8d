//! Progress, as far as one boundary shows it, and a rule that never fires.

use pantograph_spec::schema::{Action, BoundaryShape, ContextShape, DiffShape, Shape, TypeShape};
use pantograph_spec::{Calculus, Condition, Repair, Rule};

use super::letters::Letters;
use super::site::Site;
use super::well_typed;
use crate::extract::scheme::Scheme;
use crate::prove::obligation::Obligation;
use crate::prove::smt::{all, any};
use crate::prove::theory::Theory;

pub(super) fn obligations(calculus: &Calculus) -> Vec<Obligation> {
    let boundary = |up, context, ty, inner| {
        Shape::Boundary(BoundaryShape { up, role: None, context, ty }, Box::new(inner))
    };
    let any_diff = |up, inner| boundary(up, ContextShape::Any, DiffShape::Any, inner);
    let echo = boundary(true, ContextShape::Id, DiffShape::Any, Shape::Term(0));
    let context_only = boundary(true, ContextShape::Any, DiffShape::Id, Shape::Term(0));
    let sites = [
        ("down/variable", any_diff(false, Shape::Var(TypeShape::A))),
        ("down/form", any_diff(false, Shape::Term(0))),
        ("down/echo", boundary(false, ContextShape::Any, DiffShape::Id, echo)),
        ("up/echo", boundary(true, ContextShape::Id, DiffShape::Any, Shape::Term(0))),
        ("up/form", any_diff(true, Shape::Term(0))),
        ("up/binder", Shape::Fun(Box::new(context_only))),
    ];
    let applies = |name: &str| match name {
        // Without roles, Neutral-Error ↑ does not ask for an echo.
        "up/echo" => calculus.rules().has(Repair::Roles),
        // With the repair, `up/form` covers it.
        "up/binder" => !calculus.rules().has(Repair::FallthroughContext),
        _ => true,
    };
    let sites = sites.iter().filter(|(name, _)| applies(name));
    let steps = sites.filter_map(|(name, shape)| steps(calculus, name, shape));
    steps.chain(interchange_2(calculus)).collect()
}

fn steps(calculus: &Calculus, name: &str, shape: &Shape) -> Option<Obligation> {
    let scheme = Scheme::of_rewrite(shape, shape)?;
    let letters = Letters { language: calculus.language(), scheme: &scheme };
    let site = Site { letters, bound: letters.stepping()? };
    let on_form = name.ends_with("form");
    let mut case = well_typed(letters);
    case.about = format!("a boundary that is ready: {name}");
    case.hypotheses.push(site.holds(Condition::Ready));
    case.hypotheses.extend(on_form.then(|| "unblocked".into()));
    case.hypotheses.extend((name == "up/echo").then(|| "(not (or is-rise is-function))".into()));
    let mut statement = "some rule applies to a boundary here, if it is ready";
    if name == "up/form" && !calculus.rules().has(Repair::FallthroughContext) {
        // Only Propagate ↑ could take a context diff alone, and that depends on the form.
        case.hypotheses.push(site.holds(Condition::TypeChanges));
        statement = "some rule applies to a boundary here, if it is ready and changes the type";
    }
    case.claim = any(calculus.definitions(site.bound.up).iter().filter_map(|definition| {
        let fits = match definition.action {
            // `preservation/propagate-down/…` fails at any form that does not take the identity.
            Action::PropagateDown if on_form => letters.keeps_type(site.bound),
            Action::PropagateUp if name == "up/binder" => site.binder_stays(site.bound),
            _ => return site.applies(definition),
        };
        Some(all([fits, site.conditions(definition)]))
    }));
    Some(Obligation::new(format!("progress/{name}"), statement, Theory::Rules, vec![case]))
}

/// Under `wait-1`, its down boundary either waits or is the identity.
fn interchange_2(calculus: &Calculus) -> Option<Obligation> {
    let definitions = calculus.definitions(false);
    let i = definitions.iter().position(|definition| definition.rule == Rule::Interchange2)?;
    let Action::Rewrite(left, right) = &definitions[i].action else { return None };
    let has_clause = |c: &Condition| matches!(c, Condition::Ready | Condition::InsideSettled);
    definitions[i].conditions.iter().any(has_clause).then_some(())?;
    let scheme = Scheme::of_rewrite(left, right)?;
    let letters = Letters { language: calculus.language(), scheme: &scheme };
    let site = Site { letters, bound: letters.stepping()? };
    let mut case = well_typed(letters);
    case.hypotheses.push(format!("(=> inside-settled {})", letters.keeps_type(site.bound)));
    case.claim = format!("(not {})", site.fires(definitions, &[i]));
    let statement = "Interchange 2 never fires, given the first clause of `wait`";
    Some(Obligation::new("never-fires/interchange-2".into(), statement, Theory::Rules, vec![case]))
}
