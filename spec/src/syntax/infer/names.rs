//! What a name refers to.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::unifier::Ty;
use super::{Inference, Task};
use crate::calculus::name::KEYWORDS;
use crate::error::brief;
use crate::syntax::written::WrittenBinder;
use crate::{Binder, Error, ErrorKind, FormId, Name, Notation, Result, Var};

/// The program around the place where the text is read.
pub(crate) trait Surroundings {
    /// The first `most` binders of this name that are in scope, innermost first.
    fn binders(&self, name: Name, most: usize) -> Vec<Binder>;
    /// Some of the names in scope, for a suggestion.
    fn names(&self) -> Vec<Name>;
    /// A variable and an unknown from which all higher ones are unused.
    fn fresh(&self) -> (Var, u32);
}

/// Nothing surrounds a whole program.
pub(crate) struct Closed;

impl Surroundings for Closed {
    fn binders(&self, _: Name, _: usize) -> Vec<Binder> {
        vec![]
    }
    fn names(&self) -> Vec<Name> {
        vec![]
    }
    fn fresh(&self) -> (Var, u32) {
        (Var(0), 0)
    }
}

/// The binders of the text that are in scope, each by its index there.
#[derive(Default)]
pub(super) struct Scope {
    /// The names that are bound anywhere, each once, and the number of each among those.
    pub names: Vec<Name>,
    numbers: FxHashMap<Name, u32>,
    /// For each binder, the number of its name.
    pub name_of: Vec<u32>,
    /// For each name, its binders in scope, outermost first.
    by_name: Vec<SmallVec<[u32; 2]>>,
    /// The same binders, of all names.
    pub bound: Vec<u32>,
}

impl Scope {
    pub fn new(binders: &[WrittenBinder]) -> Scope {
        let mut scope = Scope::default();
        scope.numbers.reserve(binders.len());
        scope.name_of = binders.iter().map(|(name, _)| scope.number(*name)).collect();
        scope.by_name = vec![SmallVec::new(); scope.names.len()];
        scope
    }

    pub fn number(&mut self, name: Name) -> u32 {
        *self.numbers.entry(name).or_insert_with(|| {
            self.names.push(name);
            self.names.len() as u32 - 1
        })
    }

    pub fn bind(&mut self, binder: u32) {
        self.by_name[self.name_of[binder as usize] as usize].push(binder);
        self.bound.push(binder);
    }

    pub fn unbind(&mut self, binder: u32) {
        self.by_name[self.name_of[binder as usize] as usize].pop();
        self.bound.pop();
    }

    pub fn binders(&self, name: Name) -> &[u32] {
        self.numbers.get(&name).map_or(&[], |&number| &self.by_name[number as usize])
    }
}

/// What a name turned out to be.
#[derive(Clone, Copy)]
pub(super) enum Meaning {
    /// A binder of the text, by its index there.
    Written(u32),
    /// A binder of the surroundings.
    Outer(Var),
    Builtin(FormId),
    Free,
}

impl Inference<'_> {
    /// What `name#skip` is here, and its type if it is a bound variable.
    pub(super) fn resolve(
        &mut self,
        node: u32,
        name: Name,
        skip: usize,
    ) -> Result<(Meaning, Option<Ty>)> {
        let marks = matches!(self.task, Task::Mark);
        if name.is_blank() {
            let error = || fault("`_` binds nothing, so it cannot be used".into());
            let hole = marks.then_some((Meaning::Builtin(FormId::HOLE), None));
            return hole.ok_or_else(|| error().help("a hole is written `?`"));
        }
        // Most variables are bound near by, and a large table of names is slow to look in.
        let mut near = self.scope.bound.iter().rev().take(4).filter(|_| skip == 0);
        if let Some(&b) = near.find(|&&b| self.syntax.binders[b as usize].0 == name) {
            return Ok((Meaning::Written(b), Some(self.binder_types[b as usize])));
        }
        let written = self.scope.binders(name);
        if let Some(&b) = written.iter().rev().nth(skip) {
            return Ok((Meaning::Written(b), Some(self.binder_types[b as usize])));
        }
        let further = skip - written.len();
        let outer = self.surroundings.binders(name, further + 1);
        if let Some(binder) = outer.get(further) {
            return Ok((Meaning::Outer(binder.var), Some(self.unifier.import(&binder.ty))));
        }
        let is_excused = matches!(self.task, Task::Report(names) if names.contains(&name));
        match self.language.builtin(name) {
            Some(form) if further == outer.len() => Ok((Meaning::Builtin(form), None)),
            _ if marks || is_excused => Ok((Meaning::Free, None)),
            _ if self.syntax.bracketed.contains(&node) => Err(self.no_form(name)),
            _ => Err(self.unbound(name, skip)),
        }
    }

    fn no_form(&self, name: Name) -> Error {
        let forms = self.language.forms().filter(|(_, form)| form.notation == Notation::Brackets);
        let message = format!("no form is written `{}[…]`", brief(name));
        Error::new(ErrorKind::Syntax, message)
            .help("such forms come from a language file")
            .suggest(name.as_str(), forms.map(|(_, form)| form.name.as_str()))
    }

    fn unbound(&self, name: Name, skip: usize) -> Error {
        let shown = brief(name);
        if skip > 0 {
            return fault(format!("`{shown}#{skip}` skips every binder of that name"));
        }
        if name.as_str() == "data" {
            let help = "a declaration opens the program: `data Shape = dot | circle Int in …`";
            return fault("`data` is not bound here".into()).help(help);
        }
        let is_bracketed = |form| self.language.form(form).notation == Notation::Brackets;
        if self.language.named(name).is_some_and(is_bracketed) {
            return fault(format!("the form `{shown}` is written `{shown}[…]`"));
        }
        // A program may have thousands of errors and of names, so only the first few try them all.
        let searched = if self.errors.len() < 10 { usize::MAX } else { 100 };
        let nearest = self.scope.bound.iter().rev().take(searched);
        let written = nearest.map(|&b| self.syntax.binders[b as usize].0);
        let builtins = self.language.forms().filter(|(_, form)| form.notation == Notation::Builtin);
        let names =
            written.chain(self.surroundings.names()).chain(builtins.map(|(_, form)| form.name));
        fault(format!("`{shown}` is not bound here"))
            .help(format!("a free variable is written `(${shown} : T)`"))
            .suggest(name.as_str(), names.map(Name::as_str).chain(KEYWORDS))
    }
}

fn fault(message: String) -> Error {
    Error::new(ErrorKind::Type, message)
}
