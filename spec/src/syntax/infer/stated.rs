//! Which types the printer has to state, so that inference finds the same term again.

use std::cell::OnceCell;

use rustc_hash::FxHashSet;

use super::no_metas;
use super::unifier::{Shape, Ty, Unifier};
use crate::limits::deep;
use crate::syntax::state::{sides, variable_sides};
use crate::{Binder, Boundary, FormId, Head, Label, Language, Packed, PackedHead, Subterm, Tree};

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
    pub fn node(term: Subterm) -> Stated {
        if term.is(FormId::HOLE) { Stated::Hole(term.number) } else { Stated::Node(term.number) }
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
    term: &Packed,
    scope: &[Binder],
) -> FxHashSet<Stated> {
    // A term without an open rule has every type from its leaves.
    let open = vec![
        OnceCell::new();
        language.forms().next_back().map_or(0, |(last, _)| usize::from(last.0) + 1)
    ];
    let has_open = |term: Subterm| {
        term.form().is_some_and(|id| *open[usize::from(id.0)].get_or_init(|| is_open(language, id)))
    };
    if !term.subterms().any(has_open) {
        return FxHashSet::default();
    }
    let mut unifier = Unifier::default();
    (unifier.rigid, unifier.trusting) = (true, true);
    let mut written = FxHashSet::default();
    scope.iter().for_each(|binder| binder.ty.open_parts(&mut written));
    for head in &term.heads {
        if let Head::Boundary(boundary) = head {
            types_shown(boundary).for_each(|ty| ty.open_parts(&mut written));
        }
    }
    let mut candidates = constrain(language, term, &mut unifier, &mut written, has_open);

    // An unknown that nothing else mentions comes back by itself, under a new number.
    let (mut variables, mut seen, mut alone) =
        (Vec::new(), FxHashSet::default(), FxHashSet::default());
    candidates.retain(|c| !c.actual.children().is_empty() || unifier.root(c.ty).1 == Shape::Fresh);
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

/// The types that the diffs of a boundary spell out.
fn types_shown(boundary: &Boundary) -> impl Iterator<Item = Tree> {
    let entries = boundary.context.entries().iter();
    let variables = entries.flat_map(|entry| <[_; 2]>::from(variable_sides(&entry.change, true)));
    let own = (!boundary.ty.is_identity()).then(|| sides(&boundary.ty, true));
    variables.flatten().chain(own.into_iter().flatten())
}

/// Whether the text of a form can leave some of its types undetermined.
fn is_open(language: &Language, id: FormId) -> bool {
    let form = language.form(id);
    let in_premises =
        |meta: Label| form.premises.iter().any(|p| p.ty.leaves().any(|leaf| leaf == meta));
    let is_written = [FormId::FUN, FormId::LET, FormId::ERROR, FormId::FREE].contains(&id);
    let binds_unwritten = !form.binders.is_empty() && !id.is_match();
    !is_written
        && (binds_unwritten || !(0..form.metas.len() as u32).all(|m| in_premises(Label::Meta(m))))
}

/// Unifies what the text of `term` will say, and notes in `written` the unknowns that it shows.
fn constrain<'a>(
    language: &Language,
    packed: &'a Packed,
    unifier: &mut Unifier,
    written: &mut FxHashSet<Tree>,
    has_open: impl Fn(Subterm) -> bool,
) -> Vec<Candidate<'a>> {
    // The type of each binder that has no annotation, and each type that has been written.
    let (mut inferred, mut imported) =
        (vec![None; packed.binders.len()], vec![None; packed.types.len()]);
    let mut known = |actual: u32, unifier: &mut Unifier| {
        *imported[actual as usize].get_or_insert_with(|| {
            packed.types[actual as usize].open_parts(written);
            unifier.import(&packed.types[actual as usize])
        })
    };
    let (mut candidates, mut expectations) = (Vec::new(), vec![unifier.fresh()]);
    // The nodes before this one are function positions of a call whose head has an annotation.
    let (mut spine_end, mut is_annotated_call) = (0, false);
    for term in packed.subterms() {
        let expected = expectations.pop().expect("its parent has left one");
        if term.is(FormId::APP) && term.number >= spine_end {
            let mut spine = (term.number..).map(|number| packed.at(number));
            let head = spine.find(|it| !it.is(FormId::APP)).expect("a call has a head");
            spine_end = head.number;
            is_annotated_call =
                matches!(head.node().head, PackedHead::Var(b) if inferred[b as usize].is_none());
        }
        // The two commonest forms need no variables, as an annotation gives their types.
        if term.number < spine_end && is_annotated_call {
            let [whole, function, argument] =
                [term, term.child(0), term.child(1)].map(|it| known(it.node().ty, unifier));
            let _ = unifier.unify(expected, whole);
            expectations.extend([argument, function]);
            continue;
        }
        if term.is(FormId::LET) {
            let annotation = packed.binders[term.binders().start as usize].ty;
            expectations.extend([expected, known(annotation, unifier)]);
            continue;
        }
        let mut write = |ty: Ty, actual: u32, unifier: &mut Unifier| {
            let actual = known(actual, unifier);
            let _ = unifier.unify(ty, actual);
        };
        if let Some(Head::Boundary(boundary)) = term.other_head() {
            // From here on, the text has told the type of each variable that is listed.
            for (entry, binder) in term.entries() {
                let (outside, _) = variable_sides(&entry.change, boundary.role.is_up());
                if let Some((ty, outside)) = inferred[binder as usize].take().zip(outside) {
                    let outside = unifier.import(&outside);
                    let _ = unifier.unify(ty, outside);
                }
            }
            let mut inside = expected;
            if !boundary.ty.is_identity() {
                write(expected, term.node().ty, unifier);
                inside = unifier.import(term.child(0).ty());
            }
            expectations.push(inside);
            continue;
        }
        let Some(id) = term.form() else {
            let binder = if let PackedHead::Var(b) = term.node().head { Some(b) } else { None };
            match binder.and_then(|b| inferred[b as usize]) {
                Some(ty) => _ = unifier.unify(ty, expected),
                None => write(expected, term.node().ty, unifier),
            }
            continue;
        };
        let form = language.form(id);
        let mut metas = no_metas(form);
        if let Label::Meta(m) = form.conclusion.label() {
            metas[m as usize] = Some(expected);
        }
        let ty = unifier.instantiate(&form.conclusion, &mut metas);
        let _ = unifier.unify(ty, expected);
        for (b, (binder, (_, pattern))) in term.binders().zip(&form.binders).enumerate() {
            let (ty, actual) =
                (unifier.instantiate(pattern, &mut metas), packed.binders[binder as usize].ty);
            if id.is_annotated() {
                write(ty, actual, unifier);
            } else {
                inferred[binder as usize] = Some(ty);
                let (at, actual) = (Stated::Binder(term.number, b), &packed.types[actual as usize]);
                candidates.extend((!id.is_match()).then_some(Candidate { at, actual, ty }));
            }
        }
        for premise in form.premises[..term.children().len()].iter().rev() {
            let ty = unifier.instantiate(&premise.ty, &mut metas);
            if id == FormId::ERROR {
                write(ty, term.child(0).node().ty, unifier);
            }
            expectations.push(ty);
        }
        if id == FormId::ERROR || id == FormId::FREE {
            write(ty, term.node().ty, unifier);
        } else if has_open(term) {
            candidates.push(Candidate { at: Stated::node(term), actual: term.ty(), ty });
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
