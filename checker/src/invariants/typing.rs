//! The typing judgement `Γ ⊢ t : T` for states with boundaries (§5.1, §5.3).
//!
//! It reads the table of typing rules and nothing else of the specification: the endpoints of
//! diffs and the matching of rules are written again here, so that a bug there cannot hide itself.

use pantograph_spec::limits::deep;
use pantograph_spec::{
    Boundary, Diff, Form, Head, Label, Language, Name, Term, Tree, TreeStep, Var, VarChange,
};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::Fault;

/// Most states that are checked have fewer variables than this.
const USUAL_VARIABLES: usize = 14;

/// Checks that a closed term, with or without boundaries, has the type at its root.
///
/// ```
/// use pantograph_checker::invariants::check_types;
/// use pantograph_spec::{Language, Term, Tree};
///
/// let hole = Term::hole(Tree::INT);
/// assert!(check_types(&Language::core(), &hole).is_ok());
/// assert!(check_types(&Language::core(), &Term::app(hole.clone(), hole)).is_err());
/// ```
pub fn check_types(language: &Language, state: &Term) -> Result<(), Fault> {
    Judge::new(&language.of(state)).term(state).map_err(|mut fault| {
        fault.place.reverse();
        *fault
    })
}

/// The same as [`check_types`], given a well-typed state `before`. A step rewrites one subterm and
/// shares the rest, which needs no second look if that subterm keeps its type and its binders.
pub(super) fn check_types_after(
    language: &Language,
    before: &Term,
    state: &Term,
) -> Result<(), Fault> {
    let (mut judge, mut old, mut new) = (Judge::new(language), before, state);
    while let Some(i) = only_change(old, new) {
        judge.assume(new, i);
        (old, new) = (&old.children[i], &new.children[i]);
    }
    let is_proper_part = !new.is_shared_with(state);
    if is_proper_part && bound(old).eq(bound(new)) && judge.term(new).is_ok() {
        return Ok(());
    }
    check_types(language, state)
}

/// The one child in which two nodes differ, if it has the same type in both.
fn only_change(old: &Term, new: &Term) -> Option<usize> {
    (old.children.len() == new.children.len()).then_some(())?;
    let mut changed =
        (0..new.children.len()).filter(|&i| !old.children[i].is_shared_with(&new.children[i]));
    let (Some(i), None) = (changed.next(), changed.next()) else { return None };
    let is_alike = (&old.head, &old.ty, &old.binders) == (&new.head, &new.ty, &new.binders);
    (is_alike && old.children[i].ty == new.children[i].ty).then_some(i)
}

fn bound(term: &Term) -> impl Iterator<Item = Var> {
    term.subterms().flat_map(|term| &term.binders).map(|binder| binder.var)
}

/// Checks that a term is a program: closed, well typed and without boundaries.
pub fn check_program(language: &Language, program: &Term) -> Result<(), Fault> {
    check_types(language, program)?;
    let (mut term, mut place) = (program, Vec::new());
    while term.boundary().is_none() {
        let Some(i) = term.children.iter().position(Term::has_boundary) else { return Ok(()) };
        place.push(i);
        term = &term.children[i];
    }
    Err(Fault { place, reason: "a boundary is left in the program".into() })
}

/// The type of a variable. The end of a diff is not built unless it has to be.
#[derive(Clone, Copy)]
enum Type<'a> {
    Tree(&'a Tree),
    End(&'a Diff, End),
}

impl Type<'_> {
    fn is(self, ty: &Tree) -> bool {
        match self {
            Type::Tree(tree) => tree == ty,
            Type::End(diff, end) => has_endpoint(diff, end, ty),
        }
    }

    fn built(self) -> Tree {
        match self {
            Type::Tree(tree) => tree.clone(),
            Type::End(diff, end) => endpoint(diff, end),
        }
    }
}

impl PartialEq for Type<'_> {
    fn eq(&self, other: &Self) -> bool {
        match (*self, *other) {
            (Type::Tree(tree), other) | (other, Type::Tree(tree)) => other.is(tree),
            _ => self.is(&other.built()),
        }
    }
}

/// What `Γ` says of one variable.
type Entry<'a> = Option<(Name, Type<'a>)>;

#[derive(Default)]
struct Variable<'a> {
    entry: Entry<'a>,
    /// Whether its binder has been met, in scope or not.
    is_bound: bool,
}

struct Judge<'a> {
    language: &'a Language,
    variables: FxHashMap<Var, Variable<'a>>,
    /// What the metavariables of the rule in hand stand for.
    metas: SmallVec<[Option<&'a Tree>; 4]>,
}

/// A fault gathers its place on the way out, innermost step first.
type Judged = Result<(), Box<Fault>>;

fn require(holds: bool, reason: impl FnOnce() -> String) -> Judged {
    #[cold]
    fn fault(reason: impl FnOnce() -> String) -> Box<Fault> {
        Box::new(Fault { place: vec![], reason: reason() })
    }
    if holds { Ok(()) } else { Err(fault(reason)) }
}

impl<'a> Judge<'a> {
    fn new(language: &'a Language) -> Judge<'a> {
        let variables = FxHashMap::with_capacity_and_hasher(USUAL_VARIABLES, Default::default());
        Judge { language, variables, metas: SmallVec::new() }
    }

    /// Goes on to the context of child `i`, of a node that is known to be well typed.
    fn assume(&mut self, term: &'a Term, i: usize) {
        if let Some(boundary) = term.boundary() {
            let (inside, _) = sides(boundary);
            for entry in boundary.context.entries() {
                self.set(entry.var, variable(&entry.change, inside).map(|ty| (entry.name, ty)));
            }
        } else if let Some(id) = term.form() {
            for &b in &self.language.form(id).premises[i].binders {
                let binder = &term.binders[b];
                self.set(binder.var, Some((binder.name, Type::Tree(&binder.ty))));
            }
        }
    }

    fn term(&mut self, term: &'a Term) -> Judged {
        let shape = (term.children.len(), term.binders.len());
        match (&term.head, term.form()) {
            (_, Some(id)) => self.form(self.language.form(id), term),
            (Head::Boundary(boundary), _) if shape == (1, 0) => self.boundary(boundary, term),
            (Head::Var(var, name), _) if shape == (0, 0) => {
                let entry = self.variables.get(var).and_then(|variable| variable.entry);
                require(entry.is_some_and(|(n, ty)| n == *name && ty.is(&term.ty)), || {
                    format!("`{name}` is used at `{}`, but {}", term.ty, described(entry))
                })
            }
            _ => require(false, || "no typing rule has this node".into()),
        }
    }

    fn child(&mut self, term: &'a Term, i: usize) -> Judged {
        let child = &term.children[i];
        let judged =
            if child.children.is_empty() { self.term(child) } else { deep(|| self.term(child)) };
        judged.map_err(|mut fault| {
            fault.place.push(i);
            fault
        })
    }

    fn form(&mut self, form: &'a Form, term: &'a Term) -> Judged {
        let shape = (form.premises.len(), form.binders.len());
        require(shape == (term.children.len(), term.binders.len()), || {
            format!("the rule {} has {} premise(s) and {} binder(s)", form.name, shape.0, shape.1)
        })?;
        let metas = &mut self.metas;
        metas.clear();
        metas.resize(form.metas.len(), None);
        let mut fits = |pattern, ty| {
            require(matches(pattern, ty, metas), || {
                format!("`{ty}` does not fit the typing rule {}", form.name)
            })
        };
        for ((_, pattern), binder) in form.binders.iter().zip(&term.binders) {
            fits(pattern, &binder.ty)?;
        }
        for (premise, child) in form.premises.iter().zip(&term.children) {
            fits(&premise.ty, &child.ty)?;
        }
        fits(&form.conclusion, &term.ty)?;
        for binder in &term.binders {
            let variable = self.variables.entry(binder.var).or_default();
            require(
                !std::mem::replace(&mut variable.is_bound, true) && variable.entry.is_none(),
                || format!("`{}` shares its identity with another variable", binder.name),
            )?;
        }
        for (i, premise) in form.premises.iter().enumerate() {
            let binders = || premise.binders.iter().map(|&b| &term.binders[b]);
            binders().for_each(|b| _ = self.set(b.var, Some((b.name, Type::Tree(&b.ty)))));
            self.child(term, i)?;
            binders().for_each(|binder| _ = self.set(binder.var, None));
        }
        Ok(())
    }

    fn boundary(&mut self, boundary: &'a Boundary, term: &'a Term) -> Judged {
        let (inside, outside) = sides(boundary);
        for (end, ty, side) in [(inside, &term.children[0].ty, "in"), (outside, &term.ty, "out")] {
            require(has_endpoint(&boundary.ty, end, ty), || {
                format!("the diff `{}` does not meet the type `{ty}` {side}side it", boundary.ty)
            })?;
        }
        let mut saved = SmallVec::<[_; 4]>::new();
        for entry in boundary.context.entries() {
            let at = |end| variable(&entry.change, end).map(|ty| (entry.name, ty));
            let outer = self.set(entry.var, at(inside));
            require(outer == at(outside), || {
                let (context, name) = (&boundary.context, entry.name);
                format!("`{context}` does not meet `{name}`: {}", described(outer))
            })?;
            saved.push((entry.var, outer));
        }
        self.child(term, 0)?;
        saved.into_iter().rev().for_each(|(var, outer)| _ = self.set(var, outer));
        Ok(())
    }

    /// Gives what the context said before.
    fn set(&mut self, var: Var, entry: Entry<'a>) -> Entry<'a> {
        std::mem::replace(&mut self.variables.entry(var).or_default().entry, entry)
    }
}

#[inline]
fn matches<'a>(pattern: &Tree, ty: &'a Tree, metas: &mut [Option<&'a Tree>]) -> bool {
    match pattern.label() {
        Label::Meta(m) => metas[m as usize].replace(ty).is_none_or(|known| known == ty),
        label => label == ty.label() && all_match(pattern.children(), ty.children(), metas),
    }
}

fn all_match<'a>(patterns: &[Tree], parts: &'a [Tree], metas: &mut [Option<&'a Tree>]) -> bool {
    patterns.len() == parts.len() && patterns.iter().zip(parts).all(|(p, ty)| matches(p, ty, metas))
}

/// The ends inside and outside a boundary: `↓{t}[Δ ⊢ δ]` has `t` at `Δ.1 ⊢ δ.1` and stands at
/// `Δ.2 ⊢ δ.2`; `↑` is the reverse.
fn sides(boundary: &Boundary) -> (End, End) {
    if boundary.role.is_up() { (End::Second, End::First) } else { (End::First, End::Second) }
}

fn described(entry: Entry) -> String {
    let had = |(x, ty): (Name, Type)| format!("the context has `{x} : {}`", ty.built());
    entry.map_or("it is not in scope".into(), had)
}

/// `d.1` or `d.2`.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum End {
    First,
    Second,
}

pub(crate) fn endpoint(diff: &Diff, end: End) -> Tree {
    let plugged = |step: &TreeStep, inner| {
        let (left, right) = (step.left.iter().cloned(), step.right.iter().cloned());
        Tree::new(step.label, left.chain([inner]).chain(right).collect())
    };
    match (diff, end) {
        (Diff::Id(tree), _)
        | (Diff::Replace(tree, _), End::First)
        | (Diff::Replace(_, tree), End::Second) => tree.clone(),
        (Diff::Keep(label, parts), _) => {
            Tree::new(*label, deep(|| parts.iter().map(|part| endpoint(part, end)).collect()))
        }
        (Diff::Plus(step, inner), End::Second) | (Diff::Minus(step, inner), End::First) => {
            plugged(step, deep(|| endpoint(inner, end)))
        }
        (Diff::Plus(_, inner) | Diff::Minus(_, inner), _) => deep(|| endpoint(inner, end)),
    }
}

/// Whether `ty` is the [`endpoint`], without building that.
fn has_endpoint(diff: &Diff, end: End, ty: &Tree) -> bool {
    match (diff, end) {
        (Diff::Id(tree), _)
        | (Diff::Replace(tree, _), End::First)
        | (Diff::Replace(_, tree), End::Second) => tree == ty,
        (Diff::Keep(label, parts), _) => {
            (*label, parts.len()) == (ty.label(), ty.children().len())
                && deep(|| parts.iter().zip(ty.children()).all(|(d, ty)| has_endpoint(d, end, ty)))
        }
        (Diff::Plus(step, inner), End::Second) | (Diff::Minus(step, inner), End::First) => {
            let around = ty.children().strip_prefix(&step.left[..]);
            let Some([hole]) = around.and_then(|rest| rest.strip_suffix(&step.right[..])) else {
                return false;
            };
            step.label == ty.label() && deep(|| has_endpoint(inner, end, hole))
        }
        (Diff::Plus(_, inner) | Diff::Minus(_, inner), _) => deep(|| has_endpoint(inner, end, ty)),
    }
}

/// The type of a variable at one end of a context diff, if it is in scope there.
fn variable(change: &VarChange, end: End) -> Option<Type<'_>> {
    match change {
        VarChange::Retype(diff) => Some(Type::End(diff, end)),
        VarChange::Add(ty) => (end == End::Second).then_some(Type::Tree(ty)),
        VarChange::Remove(ty) => (end == End::First).then_some(Type::Tree(ty)),
    }
}

#[cfg(test)]
mod tests {
    use pantograph_spec::{Calculus, Editor, Order, RuleSet};

    use super::*;
    use crate::generate::{Generator, places};

    #[test]
    fn a_change_to_a_typed_state_is_judged_as_the_whole_state_is() {
        let language = Language::core();
        let (mut accepted, mut refused) = (0, 0);
        for case in 0..60 {
            let mut generator = Generator::new(&language, 0, case);
            let program = generator.program(14);
            let calculus = Calculus::new(language.clone(), RuleSet::REPAIRED);
            let mut states = vec![program.clone()];
            let mut editor = Editor::reference(calculus, Order::First, program.clone());
            let _ = editor.apply_watched(&generator.command(&program), &mut |_, state| {
                states.push(state.clone());
                Ok(())
            });
            for before in states.iter().step_by(3) {
                // Another part of the state may have another type, scope or set of binders.
                for (path, _) in places(before) {
                    for part in before.subterms() {
                        let state = before.replace(&path, part.clone());
                        let whole = check_types(&language, &state);
                        assert_eq!(check_types_after(&language, before, &state), whole);
                        *if whole.is_ok() { &mut accepted } else { &mut refused } += 1;
                    }
                }
            }
        }
        assert!(accepted > 1000 && refused > 1000);
    }

    #[test]
    fn a_diff_has_the_endpoints_that_are_built_and_no_others() {
        let language = Language::core();
        let diffs = Vec::from_iter((0..40).flat_map(|i| Generator::new(&language, 0, i).chain()));
        let ends = || diffs.iter().flat_map(|diff| [(diff, End::First), (diff, End::Second)]);
        for ty in ends().map(|(diff, end)| endpoint(diff, end)) {
            for (diff, end) in ends() {
                assert_eq!(has_endpoint(diff, end, &ty), endpoint(diff, end) == ty, "{diff}, {ty}");
            }
        }
    }
}
