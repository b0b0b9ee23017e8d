//! Which types the printer has to state, so that inference finds the same term again.

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::{SmallVec, smallvec};

use super::unifier::{Shape, Ty, Unifier};
use crate::limits::deep;
use crate::{Binder, FormId, Head, Label, Language, Term, Tree, Var};

/// Where a type can be stated. The printer prefers the earlier kinds.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum Stated {
    /// A hole, by its number in preorder.
    Hole(u32),
    /// Any other node, likewise.
    Node(u32),
    /// A binder of a form from a language file: its node's number, and its own at that node.
    Binder(u32, usize),
}

impl Stated {
    pub fn node(term: &Term, number: u32) -> Stated {
        if term.is(FormId::HOLE) { Stated::Hole(number) } else { Stated::Node(number) }
    }
}

/// A type that a typing rule leaves partly open: as it is, and under inference.
struct Candidate<'a> {
    at: Stated,
    actual: &'a Tree,
    ty: Ty,
}

/// The places whose type would be lost unless it is written.
pub(crate) fn types_to_state(
    language: &Language,
    term: &Term,
    scope: &[Binder],
) -> FxHashSet<Stated> {
    // A state is never read back, and a term without an open rule has every type from its leaves.
    let open: Vec<bool> = language.forms().map(|(id, _)| is_open(language, id)).collect();
    let has_open = |term: &Term| term.form().is_some_and(|form| open[usize::from(form.0)]);
    if term.has_boundary() || !term.subterms().any(has_open) {
        return FxHashSet::default();
    }
    let mut unifier = Unifier::default();
    (unifier.rigid, unifier.trusting) = (true, true);
    let mut written = FxHashSet::default();
    scope.iter().for_each(|binder| binder.ty.open_parts(&mut written));
    let mut candidates = constrain(language, term, &mut unifier, &mut written, has_open);

    // An unknown that nothing else mentions comes back by itself, under a new number.
    let (mut variables, mut seen, mut alone) =
        (Vec::new(), FxHashSet::default(), FxHashSet::default());
    candidates
        .iter()
        .for_each(|c| unsolved(&mut unifier, c.ty, c.actual, &mut seen, &mut variables));
    for (_, actual) in &variables {
        if !matches!(actual.label(), Label::Unknown(_)) || !alone.insert(actual.clone()) {
            actual.open_parts(&mut written);
        }
    }
    variables.retain(|(_, actual)| alone.contains(actual) && !written.contains(actual));
    for (variable, actual) in variables {
        let actual = unifier.import(&actual);
        let _ = unifier.unify(variable, actual);
    }

    candidates.sort_by_key(|c| c.at);
    seen.clear();
    let lost = candidates.into_iter().filter(|c| {
        let mut variables = Vec::new();
        unsolved(&mut unifier, c.ty, c.actual, &mut seen, &mut variables);
        let actual = (!variables.is_empty()).then(|| unifier.import(c.actual));
        actual.is_some_and(|actual| unifier.unify(c.ty, actual).is_ok())
    });
    lost.map(|candidate| candidate.at).collect()
}

/// Whether the text of a form can leave some of its types undetermined.
fn is_open(language: &Language, id: FormId) -> bool {
    let form = language.form(id);
    let in_premises =
        |meta: Label| form.premises.iter().any(|p| p.ty.leaves().any(|leaf| leaf == meta));
    let is_written = [FormId::FUN, FormId::LET, FormId::ERROR, FormId::FREE].contains(&id);
    let binds_unwritten = !form.binders.is_empty() && id != FormId::MATCH;
    !is_written
        && (binds_unwritten || !(0..form.metas.len() as u32).all(|m| in_premises(Label::Meta(m))))
}

/// Unifies what the text of `term` will say, and notes in `written` the unknowns that it shows.
fn constrain<'a>(
    language: &Language,
    term: &'a Term,
    unifier: &mut Unifier,
    written: &mut FxHashSet<Tree>,
    has_open: impl Fn(&Term) -> bool,
) -> Vec<Candidate<'a>> {
    let (mut candidates, mut inferred) = (Vec::new(), FxHashMap::<Var, Ty>::default());
    let mut stack = vec![(term, unifier.fresh())];
    for number in 0.. {
        let Some((term, expected)) = stack.pop() else { break };
        let mut write = |ty: Ty, actual: &Tree, unifier: &mut Unifier| {
            actual.open_parts(written);
            let actual = unifier.import(actual);
            let _ = unifier.unify(ty, actual);
        };
        let Some(id) = term.form() else {
            match &term.head {
                Head::Var(var, _) if inferred.contains_key(var) => {
                    _ = unifier.unify(inferred[var], expected)
                }
                _ => write(expected, &term.ty, unifier),
            }
            continue;
        };
        let form = language.form(id);
        let mut metas: SmallVec<[Option<Ty>; 4]> = smallvec![None; form.metas.len()];
        if let Label::Meta(m) = form.conclusion.label() {
            metas[m as usize] = Some(expected);
        }
        let ty = unifier.instantiate(&form.conclusion, &mut metas);
        let _ = unifier.unify(ty, expected);
        for (b, (binder, (_, pattern))) in term.binders.iter().zip(&form.binders).enumerate() {
            let ty = unifier.instantiate(pattern, &mut metas);
            if id.is_annotated() {
                write(ty, &binder.ty, unifier);
            } else {
                inferred.insert(binder.var, ty);
                let (at, actual) = (Stated::Binder(number, b), &binder.ty);
                candidates.extend((id != FormId::MATCH).then_some(Candidate { at, actual, ty }));
            }
        }
        for (child, premise) in term.children.iter().zip(&form.premises).rev() {
            let ty = unifier.instantiate(&premise.ty, &mut metas);
            if id == FormId::ERROR {
                write(ty, &child.ty, unifier);
            }
            stack.push((child, ty));
        }
        if id == FormId::ERROR || id == FormId::FREE {
            write(ty, &term.ty, unifier);
        } else if has_open(term) {
            candidates.push(Candidate { at: Stated::node(term, number), actual: &term.ty, ty });
        }
    }
    candidates
}

/// Lists the variables in `ty` that are not in `seen`, each with the type that it stands for.
fn unsolved(
    unifier: &mut Unifier,
    ty: Ty,
    actual: &Tree,
    seen: &mut FxHashSet<Ty>,
    found: &mut Vec<(Ty, Tree)>,
) {
    let (root, shape) = unifier.root(ty);
    if !seen.insert(root) {
        return;
    }
    match unifier.parts(root) {
        Some((_, parts)) => deep(|| {
            parts
                .iter()
                .zip(actual.children())
                .for_each(|(&part, actual)| unsolved(unifier, part, actual, seen, found));
        }),
        None => found.extend((shape == Shape::Fresh).then(|| (root, actual.clone()))),
    }
}
