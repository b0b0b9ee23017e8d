//! The typing judgement `Γ ⊢ t : T` for states with boundaries (§5.1, §5.3).
//!
//! It reads the table of typing rules and nothing else of the specification: the endpoints of
//! diffs and the matching of rules are written again here, so that a bug there cannot hide itself.

use pantograph_spec::limits::deep;
use pantograph_spec::{
    Boundary, Diff, Form, Head, Label, Language, Name, Term, Tree, TreeStep, Var, VarChange,
};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Fault;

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
    let (context, bound, metas) = Default::default();
    Judge { language, context, bound, metas }.term(state).map_err(|mut fault| {
        fault.place.reverse();
        fault
    })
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

/// What `Γ` says of one variable.
type Entry = Option<(Name, Tree)>;

struct Judge<'a> {
    language: &'a Language,
    context: FxHashMap<Var, (Name, Tree)>,
    /// Every binder so far, in scope or not.
    bound: FxHashSet<Var>,
    /// What the metavariables of the rule in hand stand for.
    metas: Vec<Option<&'a Tree>>,
}

/// A fault gathers its place on the way out, innermost step first.
fn require(holds: bool, reason: impl FnOnce() -> String) -> Result<(), Fault> {
    if holds { Ok(()) } else { Err(Fault { place: vec![], reason: reason() }) }
}

impl<'a> Judge<'a> {
    fn term(&mut self, term: &'a Term) -> Result<(), Fault> {
        let shape = (term.children.len(), term.binders.len());
        match (&term.head, term.form()) {
            (_, Some(id)) => self.form(self.language.form(id), term),
            (Head::Boundary(boundary), _) if shape == (1, 0) => self.boundary(boundary, term),
            (Head::Var(var, name), _) if shape == (0, 0) => {
                let entry = self.context.get(var);
                require(entry.is_some_and(|(n, ty)| n == name && *ty == term.ty), || {
                    format!("`{name}` is used at `{}`, but {}", term.ty, described(entry))
                })
            }
            _ => require(false, || "no typing rule has this node".into()),
        }
    }

    fn child(&mut self, term: &'a Term, i: usize) -> Result<(), Fault> {
        deep(|| self.term(&term.children[i])).map_err(|mut fault| {
            fault.place.push(i);
            fault
        })
    }

    fn form(&mut self, form: &'a Form, term: &'a Term) -> Result<(), Fault> {
        let shape = (form.premises.len(), form.binders.len());
        require(shape == (term.children.len(), term.binders.len()), || {
            format!("the rule {} has {} premise(s) and {} binder(s)", form.name, shape.0, shape.1)
        })?;
        self.metas.clear();
        self.metas.resize(form.metas.len(), None);
        let binders = form.binders.iter().zip(&term.binders).map(|((_, p), b)| (p, &b.ty));
        let premises = form.premises.iter().zip(&term.children).map(|(p, c)| (&p.ty, &c.ty));
        for (pattern, ty) in binders.chain(premises).chain([(&form.conclusion, &term.ty)]) {
            require(self.matches(pattern, ty), || {
                format!("`{ty}` does not fit the typing rule {}", form.name)
            })?;
        }
        for binder in &term.binders {
            require(
                self.bound.insert(binder.var) && !self.context.contains_key(&binder.var),
                || format!("`{}` shares its identity with another variable", binder.name),
            )?;
        }
        for (i, premise) in form.premises.iter().enumerate() {
            let binders = || premise.binders.iter().map(|&b| &term.binders[b]);
            self.context.extend(binders().map(|b| (b.var, (b.name, b.ty.clone()))));
            self.child(term, i)?;
            binders().for_each(|binder| drop(self.context.remove(&binder.var)));
        }
        Ok(())
    }

    fn matches(&mut self, pattern: &Tree, ty: &'a Tree) -> bool {
        if let Label::Meta(m) = pattern.label() {
            return *self.metas[m as usize].get_or_insert(ty) == ty;
        }
        let (patterns, parts) = (pattern.children(), ty.children());
        (pattern.label(), patterns.len()) == (ty.label(), parts.len())
            && patterns.iter().zip(parts).all(|(pattern, part)| self.matches(pattern, part))
    }

    /// `↓{t}[Δ ⊢ δ]` has `t` at `Δ.1 ⊢ δ.1` and stands at `Δ.2 ⊢ δ.2`; `↑` is the reverse.
    fn boundary(&mut self, boundary: &Boundary, term: &'a Term) -> Result<(), Fault> {
        let (inside, outside) = match boundary.role.is_up() {
            true => (End::Second, End::First),
            false => (End::First, End::Second),
        };
        for (end, ty, side) in [(inside, &term.children[0].ty, "in"), (outside, &term.ty, "out")] {
            require(endpoint(&boundary.ty, end) == *ty, || {
                format!("the diff `{}` does not meet the type `{ty}` {side}side it", boundary.ty)
            })?;
        }
        let mut saved = Vec::new();
        for entry in boundary.context.entries() {
            let at = |end| variable(&entry.change, end).map(|ty| (entry.name, ty));
            let outer = self.set(entry.var, at(inside));
            require(outer == at(outside), || {
                let (context, name) = (&boundary.context, entry.name);
                format!("`{context}` does not meet `{name}`: {}", described(outer.as_ref()))
            })?;
            saved.push((entry.var, outer));
        }
        self.child(term, 0)?;
        saved.into_iter().rev().for_each(|(var, outer)| drop(self.set(var, outer)));
        Ok(())
    }

    fn set(&mut self, var: Var, entry: Entry) -> Entry {
        match entry {
            Some(entry) => self.context.insert(var, entry),
            None => self.context.remove(&var),
        }
    }
}

fn described(entry: Option<&(Name, Tree)>) -> String {
    entry.map_or("it is not in scope".into(), |(x, ty)| format!("the context has `{x} : {ty}`"))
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

/// The type of a variable at one end of a context diff, if it is in scope there.
fn variable(change: &VarChange, end: End) -> Option<Tree> {
    match change {
        VarChange::Retype(diff) => Some(endpoint(diff, end)),
        VarChange::Add(ty) => (end == End::Second).then(|| ty.clone()),
        VarChange::Remove(ty) => (end == End::First).then(|| ty.clone()),
    }
}
