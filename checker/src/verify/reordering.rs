//! Lemma 5, for a boundary that binds a free variable: it and a boundary that changes the type
//! have a common result in either order. No single edit sets up both, so they are put together
//! from an `annotate` of a definition and a free variable in that definition.
//!
//! The repaired rules do not need the lemma, and keep only this much of it. It is false of them
//! for other changes of context, and where Delete-Abs frees another variable of the same name.

use pantograph_spec::{
    Binder, Command, ContextDiff, Diff, FormId, Head, Label, Place, Role, RuleSet, Term, VarChange,
};

use super::Property;
use super::outcome::Outcome;
use super::plan::Plan;
use crate::graph::{StateGraph, Stop};

/// `None` if the command is not of that shape, or a graph is too large.
pub(super) fn check(
    plan: Plan,
    program: &Term,
    command: &Command,
    out: &mut Outcome,
) -> Option<()> {
    let (calculus, language) = (plan.calculus, plan.calculus.language());
    let Command::Annotate(Place::Path(path), text) = command else { return None };
    let term = &program.at(path).filter(|term| term.is(FormId::LET))?.children[0];
    let (name, ty) = term.subterms().find_map(|part| match part.head {
        Head::Free(name) => Some((name, part.ty.clone())),
        _ => None,
    })?;
    let is_rebound = term.subterms().flat_map(|part| &part.binders).any(|b| b.name == name);
    (calculus.rule_set() == Some(RuleSet::PAPER) || !is_rebound).then_some(())?;
    let diff = language.read_diff(text).ok().filter(|diff| diff.source() == term.ty)?;
    diff.target().leaves().all(|leaf| !matches!(leaf, Label::Meta(_))).then_some(())?;

    let binder = Binder { var: program.fresh_var(), name, ty };
    let binds = |term: Term| {
        let context = ContextDiff::ID.with(binder.var, name, VarChange::Add(binder.ty.clone()));
        let unchanged = Diff::Id(term.ty.clone());
        term.bounded(Role::Fall, context, unchanged)
    };
    let retypes = |term: Term| term.bounded(Role::Fall, ContextDiff::ID, diff.clone());
    let around = (0..=path.len()).filter_map(|depth| program.at(&path[..depth]));
    let scope = Vec::from_iter(around.flat_map(|outer| &outer.binders).chain([&binder]));
    let results = |body: Term| {
        let state = scope.iter().rfold(body, |body, &binder| Term::fun(binder.clone(), body));
        let graph = StateGraph::build(calculus, state, plan.most_states);
        let programs = graph.normal_forms().into_iter().filter_map(|form| form.program);
        Some(Vec::from_iter(programs))
            .filter(|all| graph.stop() == Stop::Complete && !all.is_empty())
    };
    let bound_first = results(retypes(binds(term.clone())))?;
    let changed_first = results(binds(retypes(term.clone())))?;
    let joins = bound_first.iter().any(|a| changed_first.iter().any(|b| a.same_as(b)));
    out.require(Property::Reordering, joins, || {
        let [a, b] = [&bound_first[0], &changed_first[0]].map(|result| language.show(result));
        format!(
            "binding `{name}` in the definition before this diff gives `{a}`\nand after it, `{b}`"
        )
    });
    Some(())
}
