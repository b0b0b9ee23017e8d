//! Inference through a boundary, which changes the type and the context of the term inside it.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::unifier::Ty;
use super::{Inference, Meaning, Work};
use crate::error::brief;
use crate::syntax::state::{sides, unwritten_role};
use crate::syntax::written::{Kind, WrittenEntry};
use crate::{
    Boundary, ContextDiff, Diff, Error, ErrorKind, Head, Result, Span, Tree, Var, VarChange,
};

/// What the boundaries so far do to the variables.
#[derive(Default)]
pub(super) struct Crossings {
    /// The binders that a boundary around this place takes out of scope. `x#n` still counts them.
    hidden: FxHashSet<u32>,
    /// For each boundary, the binder of each of its entries.
    binders: FxHashMap<u32, Vec<u32>>,
}

impl Inference<'_> {
    /// The type of a boundary. Its term goes on `work`.
    pub(super) fn cross(&mut self, node: u32, number: u32, work: &mut Vec<Work>) -> Result<Ty> {
        let written = self.syntax.boundaries[number as usize].clone();
        let (mut own, mut binders) = (self.syntax.binders_of(node), Vec::new());
        let (mut seen, mut entering) = (FxHashSet::default(), Vec::new());
        for entry in &written.entries {
            let (outside, inside) = entry.types(written.is_up);
            let inside = inside.map(|ty| self.unifier.import(&ty));
            if let (None, Some(ty)) = (&outside, inside) {
                let b = own.next().expect("the parser gave it a binder") as u32;
                self.binder_types[b as usize] = ty;
                binders.push(b);
                entering.push(b);
                continue;
            }
            let b = self.outer_binder(entry, &mut seen, outside)?;
            binders.push(b);
            if entry.change.is_some() {
                work.push(Work::Restore(b, self.binder_types[b as usize]));
                match inside {
                    Some(ty) => self.binder_types[b as usize] = ty,
                    None => _ = self.crossings.hidden.insert(b),
                }
            }
        }
        self.crossings.binders.insert(number, binders);
        let [outside, inside] = match &written.ty {
            Some(diff) => sides(diff, written.is_up).map(|it| self.unifier.import(&it)),
            None => [self.unifier.fresh(); 2],
        };
        work.extend(entering.iter().copied().map(Work::Unbind));
        work.push(Work::Enter(node - 1, inside));
        work.extend(entering.into_iter().rev().map(Work::Bind));
        Ok(outside)
    }

    /// The binder around a boundary that an entry names, which has to have the type `outside`.
    fn outer_binder(
        &mut self,
        entry: &WrittenEntry,
        seen: &mut FxHashSet<u32>,
        outside: Option<Tree>,
    ) -> Result<u32> {
        let name = match entry.skip {
            0 => brief(entry.name),
            skip => format!("{}#{skip}", brief(entry.name)),
        };
        let fault = |message| Error::new(ErrorKind::Type, message).at(entry.span);
        let Some(&b) = self.scope.binders(entry.name).iter().rev().nth(entry.skip as usize) else {
            return Err(fault(format!("`{name}` is not bound around this boundary"))
                .help("a variable that is bound only inside is `-x : A` in `↓`, `+x : A` in `↑`"));
        };
        if !seen.insert(b) {
            return Err(fault(format!("this context diff has `{name}` twice"))
                .help("`x#1` is the next `x` further out"));
        }
        self.check_in_scope(b, entry.span)?;
        let Some(outside) = outside else { return Ok(b) };
        let (found, wanted) = (self.binder_types[b as usize], self.unifier.import(&outside));
        self.unifier.check_work().map_err(|error| error.at(entry.span))?;
        if self.unifier.unify(found, wanted).is_ok() {
            return Ok(b);
        }
        let [found, wanted] = self.unifier.describe([found, wanted]).map(brief);
        Err(fault(format!("`{name}` has type `{found}` around this boundary, not `{wanted}`"))
            .help(
                "around `↓` a variable has the type that its diff ends at; around `↑`, starts at",
            ))
    }

    /// Leaves a boundary that retyped or hid a variable.
    pub(super) fn restore(&mut self, b: u32, ty: Ty) {
        self.binder_types[b as usize] = ty;
        self.crossings.hidden.remove(&b);
    }

    #[inline]
    pub(super) fn check_in_scope(&self, b: u32, span: Span) -> Result<()> {
        if !self.crossings.hidden.contains(&b) {
            return Ok(());
        }
        let name = brief(self.syntax.binders[b as usize].0);
        let message = format!("a boundary around this place takes `{name}` out of scope");
        let help = format!("a free variable is `(${name} : T)`, and `#1` skips a binder");
        Err(Error::new(ErrorKind::Type, message).at(span).help(help))
    }

    /// The head of a boundary, once every type is known.
    pub(super) fn boundary(&mut self, node: u32, number: u32) -> Result<Head> {
        let written = self.syntax.boundaries[number as usize].clone();
        let mut context = ContextDiff::ID;
        let binders = self.crossings.binders.remove(&number).expect("it has been crossed");
        for (entry, b) in written.entries.iter().zip(binders) {
            let change = match &entry.change {
                None => continue,
                Some(VarChange::Retype(diff)) => VarChange::Retype(self.solved_diff(diff)?),
                Some(VarChange::Add(ty)) => VarChange::Add(self.solved_type(ty)?),
                Some(VarChange::Remove(ty)) => VarChange::Remove(self.solved_type(ty)?),
            };
            context = context.with(Var(self.first_var + b), entry.name, change);
        }
        let ty = match &written.ty {
            Some(diff) => self.solved_diff(diff)?,
            None => Diff::Id(self.unifier.export(self.types[node as usize])?),
        };
        let role = written.role.unwrap_or_else(|| {
            unwritten_role(written.is_up, !context.is_identity(), self.calls_variable(node - 1))
        });
        Ok(Head::Boundary(Arc::new(Boundary { role, context, ty })))
    }

    fn solved_type(&mut self, ty: &Tree) -> Result<Tree> {
        let ty = self.unifier.import(ty);
        self.unifier.export(ty)
    }

    fn solved_diff(&mut self, diff: &Diff) -> Result<Diff> {
        let mut outcome = Ok(());
        let diff = diff.map_trees(&mut |ty| {
            self.solved_type(ty).unwrap_or_else(|error| {
                outcome = Err(error);
                ty.clone()
            })
        });
        outcome.map(|()| diff)
    }

    /// Whether a term is a variable, or a call of one.
    fn calls_variable(&self, mut node: u32) -> bool {
        loop {
            node = self.syntax.term_of(node);
            if !matches!(self.syntax.nodes[node as usize].kind, Kind::Form(it) if it.applies()) {
                return matches!(self.meanings[node as usize], Meaning::Written(_));
            }
            node = self.syntax.children_reversed(node).last().expect("it has two children");
        }
    }
}
