//! Type inference: from what was written to a term with a type at every node.

mod build;
mod stated;
mod unifier;

use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

pub(crate) use stated::{Stated, types_to_state};
pub(crate) use unifier::unify;
use unifier::{Clash, Ty, Unifier};

use crate::error::brief;
use crate::text::syntax::{Kind, Syntax};
use crate::{
    Binder, Error, ErrorKind, FormId, Label, Language, Name, Notation, Result, Solution, Span,
    Term, Tree, Var,
};

/// What the text is for.
#[derive(Clone, Copy)]
pub(crate) enum Task<'a> {
    /// A term that has to be well typed.
    Check,
    /// A term to make well typed with marks.
    Mark,
    /// A term for a hole of this type.
    Fill(&'a Tree),
    /// A one-hole context around a term of this type.
    Wrap(&'a Tree),
}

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

pub(crate) struct Typed {
    pub term: Term,
    /// What the text showed about the unknowns of its surroundings. The term has it already.
    pub solution: Solution,
    /// The span of each node, in preorder.
    pub spans: Vec<Span>,
}

/// What a name turned out to be.
#[derive(Clone, Copy)]
enum Meaning {
    Var(Var),
    Builtin(FormId),
    Free,
}

enum Work {
    Enter(u32, Ty),
    /// An application meets the type expected of it last, so that a mismatch is blamed on the
    /// whole call and not on its function.
    Leave(u32, Ty),
    Bind(u32),
    Unbind(u32),
}

struct Inference<'a> {
    language: &'a Language,
    syntax: Syntax,
    task: Task<'a>,
    surroundings: &'a dyn Surroundings,
    first_var: u32,
    unifier: Unifier,
    /// For each name, the written binders in scope, outermost first.
    scope: FxHashMap<Name, SmallVec<[u32; 2]>>,
    types: Vec<Ty>,
    binder_types: Vec<Ty>,
    meanings: Vec<Meaning>,
    /// The outer type of each node that gets an error boundary.
    marks: FxHashMap<u32, Ty>,
    slots: usize,
}

pub(crate) fn infer(
    language: &Language,
    syntax: Syntax,
    task: Task,
    surroundings: &dyn Surroundings,
) -> Result<Typed> {
    let (Var(first_var), first_unknown) = surroundings.fresh();
    let mut unifier = Unifier::default();
    unifier.next_unknown =
        syntax.types.iter().map(Tree::unknowns_below).fold(first_unknown, u32::max);
    let whole = unifier.fresh();
    let (types, binder_types) =
        (vec![whole; syntax.nodes.len()], vec![whole; syntax.binders.len()]);
    let (meanings, scope, marks) =
        (vec![Meaning::Free; types.len()], Default::default(), Default::default());
    let mut work = vec![Work::Enter(syntax.last(), whole)];
    let mut inference = Inference {
        language,
        syntax,
        task,
        surroundings,
        first_var,
        unifier,
        scope,
        types,
        binder_types,
        meanings,
        marks,
        slots: 0,
    };
    while let Some(next) = work.pop() {
        inference.step(next, &mut work)?;
    }
    drop(work);
    inference.finish(whole)
}

impl Inference<'_> {
    fn step(&mut self, next: Work, work: &mut Vec<Work>) -> Result<()> {
        match next {
            Work::Enter(node, expected) => {
                self.types[node as usize] = self.enter(node, expected, work)?;
                if !matches!(self.syntax.nodes[node as usize].kind, Kind::Form(FormId::APP)) {
                    self.meet(node, expected)?;
                }
            }
            Work::Leave(node, expected) => self.meet(node, expected)?,
            Work::Bind(b) => {
                self.scope.entry(self.syntax.binders[b as usize].0).or_default().push(b)
            }
            Work::Unbind(b) => {
                _ = self.scope.get_mut(&self.syntax.binders[b as usize].0).and_then(SmallVec::pop)
            }
        }
        Ok(())
    }

    /// The type of a node. Its children go on `work`.
    fn enter(&mut self, node: u32, expected: Ty, work: &mut Vec<Work>) -> Result<Ty> {
        let span = self.syntax.nodes[node as usize].span;
        let id = match self.syntax.nodes[node as usize].kind {
            Kind::Form(form) => form,
            Kind::Integer(_) => FormId::INTEGER,
            Kind::Free(_) => FormId::FREE,
            Kind::Slot => return self.slot(span),
            Kind::Stated(ty) => {
                let ty = self.unifier.import(&self.syntax.types[ty as usize]);
                work.push(Work::Enter(node - 1, ty));
                return Ok(ty);
            }
            Kind::Name(name, skip) => {
                let (meaning, ty) = self.resolve(name, skip as usize).map_err(|e| e.at(span))?;
                self.meanings[node as usize] = meaning;
                match meaning {
                    Meaning::Builtin(form) => form,
                    _ => return Ok(ty.unwrap_or(expected)),
                }
            }
        };
        let form = self.language.form(id);
        let mut metas: SmallVec<[Option<Ty>; 4]> = smallvec![None; form.metas.len()];
        let binders = self.syntax.binders_of(node);
        for (b, (_, pattern)) in binders.clone().zip(&form.binders) {
            let (name, annotation) = self.syntax.binders[b];
            let annotation =
                annotation.map(|ty| self.unifier.import(&self.syntax.types[ty as usize]));
            if let Label::Meta(m) = pattern.label() {
                metas[m as usize] = metas[m as usize].or(annotation);
            }
            self.binder_types[b] = self.unifier.instantiate(pattern, &mut metas);
            let fits =
                annotation.is_none_or(|ty| self.unifier.unify(ty, self.binder_types[b]).is_ok());
            if !fits && !matches!(self.task, Task::Mark) {
                let message = format!("the rule of this form cannot give `{name}` that type");
                return Err(Error::new(ErrorKind::Type, message).at(span));
            }
        }
        if id == FormId::APP {
            work.push(Work::Leave(node, expected));
        }
        for (child, premise) in self.syntax.children_reversed(node).zip(form.premises.iter().rev())
        {
            let scope = premise.binders.iter().map(|b| (binders.start + b) as u32);
            work.extend(scope.clone().map(Work::Unbind));
            work.push(Work::Enter(child, self.unifier.instantiate(&premise.ty, &mut metas)));
            work.extend(scope.rev().map(Work::Bind));
        }
        Ok(self.unifier.instantiate(&form.conclusion, &mut metas))
    }

    fn slot(&mut self, span: Span) -> Result<Ty> {
        self.slots += 1;
        let message = match self.task {
            Task::Wrap(ty) if self.slots == 1 => return Ok(self.unifier.import(ty)),
            Task::Wrap(_) => "a one-hole context has only one `@`",
            _ => "`@` belongs in the one-hole context of an `insert`",
        };
        Err(Error::new(ErrorKind::Syntax, message).at(span).help("a hole is written `?`"))
    }

    fn resolve(&mut self, name: Name, skip: usize) -> Result<(Meaning, Option<Ty>)> {
        let fault = |message: String| Error::new(ErrorKind::Type, message);
        if name.is_blank() {
            return Err(fault("`_` binds nothing, so it cannot be used".into())
                .help("a hole is written `?`"));
        }
        let written = self.scope.get(&name).map_or(&[][..], |binders| binders);
        if let Some(&b) = written.iter().rev().nth(skip) {
            return Ok((
                Meaning::Var(Var(self.first_var + b)),
                Some(self.binder_types[b as usize]),
            ));
        }
        let further = skip - written.len();
        let outer = self.surroundings.binders(name, further + 1);
        if let Some(binder) = outer.get(further) {
            return Ok((Meaning::Var(binder.var), Some(self.unifier.import(&binder.ty))));
        }
        match (self.language.builtin(name), self.task) {
            (Some(form), _) if further == outer.len() => Ok((Meaning::Builtin(form), None)),
            (_, Task::Mark) => Ok((Meaning::Free, None)),
            _ if skip > 0 => {
                Err(fault(format!("`{}#{skip}` skips every binder of that name", brief(name))))
            }
            _ if self.language.named(name).is_some() => {
                Err(fault(format!("the form `{name}` is written `{name}[…]`")))
            }
            _ => {
                let written = self
                    .scope
                    .iter()
                    .filter(|(_, binders)| !binders.is_empty())
                    .map(|(name, _)| *name);
                let builtins =
                    self.language.forms().filter(|(_, form)| form.notation == Notation::Builtin);
                let names = written
                    .chain(self.surroundings.names())
                    .chain(builtins.map(|(_, form)| form.name));
                let error = fault(format!("`{}` is not bound here", brief(name)));
                let error =
                    error.help(format!("a free variable is written `(${} : T)`", brief(name)));
                Err(error
                    .suggest(name.as_str(), names.map(Name::as_str).chain(crate::name::KEYWORDS)))
            }
        }
    }

    /// Makes the type of a node the one that its place expects.
    fn meet(&mut self, node: u32, expected: Ty) -> Result<()> {
        let (found, span) = (self.types[node as usize], self.syntax.nodes[node as usize].span);
        self.unifier.check_work().map_err(|error| error.at(span))?;
        let Err(clash) = self.unifier.unify(found, expected) else { return Ok(()) };
        if let Task::Mark = self.task {
            self.marks.insert(node, expected);
            return Ok(());
        }
        let (found, expected) =
            (brief(self.unifier.tree(found)), brief(self.unifier.tree(expected)));
        let subject = match self.syntax.nodes[node as usize].kind {
            Kind::Slot => "the term at `@`",
            _ => "this term",
        };
        let message = format!("{subject} has type `{found}`, but `{expected}` is expected here");
        let error = Error::new(ErrorKind::Type, message).at(span);
        Err(match clash {
            Clash::Circular => {
                error.help("to make them equal, a type would have to contain itself")
            }
            Clash::Differ => error,
        })
    }

    fn finish(mut self, whole: Ty) -> Result<Typed> {
        let (mut arguments, mut outer) = (Vec::new(), None);
        match self.task {
            Task::Check | Task::Mark => {}
            Task::Wrap(_) if self.slots == 0 => {
                let error = Error::new(
                    ErrorKind::Syntax,
                    "a one-hole context needs an `@` for the term that it wraps",
                );
                return Err(error
                    .at(self.syntax.nodes[self.syntax.last() as usize].span)
                    .help("`fill` puts a term in a hole"));
            }
            // What the context leaves open is chosen so that the type does not change.
            Task::Wrap(ty) => {
                let ty = self.unifier.import(ty);
                self.unifier.rigid = true;
                let _ = self.unifier.unify(whole, ty);
            }
            Task::Fill(ty) => {
                let (hole, mut result) = (self.unifier.import(ty), whole);
                while outer.is_none() && self.unifier.unify(result, hole).is_err() {
                    self.unifier.check_work()?;
                    match self.unifier.parts(result) {
                        Some((Label::Arrow, parts)) => {
                            arguments.push(parts[0]);
                            result = parts[1];
                        }
                        _ => (arguments, outer) = (vec![], Some(hole)),
                    }
                }
            }
        }
        let (mut term, spans) = self.build()?;
        for ty in arguments {
            term = Term::app(term, Term::hole(self.unifier.export(ty)?));
        }
        if let Some(ty) = outer {
            term = Term::error(term, self.unifier.export(ty)?);
        }
        Ok(Typed { term, solution: self.unifier.solution()?, spans })
    }
}
