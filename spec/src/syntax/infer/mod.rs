//! Type inference: from what was written to a term with a type at every node.

mod boundaries;
mod build;
mod names;
mod stated;
mod task;
mod unifier;

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::{SmallVec, smallvec};

pub(crate) use names::Surroundings;
use names::{Closed, Meaning, Scope};
pub(crate) use stated::{Stated, types_to_state};
pub(crate) use task::Task;
use unifier::{Clash, Ty, Unifier};
pub(crate) use unifier::{unify, unify_each};

use crate::error::brief;
use crate::syntax::written::{Kind, Syntax};
use crate::{
    Error, ErrorKind, Form, FormId, Label, Language, Name, Packed, Result, Solution, Term, Tree,
    Var, limits,
};

pub(crate) struct Typed {
    pub term: Term,
    /// What the text showed about the unknowns of its surroundings. The term has it already.
    pub solution: Solution,
}

enum Work {
    Enter(u32, Ty),
    /// An application meets the type expected of it last, so that a mismatch is blamed on the
    /// whole call and not on its function.
    Leave(u32, Ty),
    /// Finds the type of a variable or an application in function position, where nothing more is
    /// expected of it than to be a function.
    Function(u32),
    /// Comes between such a function and its argument, and has the application.
    Apply(u32),
    Bind(u32),
    Unbind(u32),
    /// Gives a binder back the type that it has outside a boundary.
    Restore(u32, Ty),
}

struct Inference<'a> {
    language: &'a Language,
    syntax: Syntax,
    task: Task<'a>,
    surroundings: &'a dyn Surroundings,
    first_var: u32,
    unifier: Unifier,
    scope: Scope,
    crossings: boundaries::Crossings,
    whole: Ty,
    types: Vec<Ty>,
    binder_types: Vec<Ty>,
    meanings: Vec<Meaning>,
    /// The outer type of each node that gets an error boundary.
    marks: FxHashMap<u32, Ty>,
    slots: usize,
    /// The errors so far, if the task is to report them all.
    errors: Vec<Error>,
}

pub(crate) fn infer(
    language: &Language,
    syntax: Syntax,
    task: Task,
    surroundings: &dyn Surroundings,
) -> Result<Typed> {
    let (inference, outcome) = solved(language, syntax, task, surroundings);
    outcome.and_then(|()| inference.finish())
}

/// The same for a whole program.
pub(crate) fn program(language: &Language, syntax: Syntax, task: Task) -> Result<Packed> {
    let language = language.with_prelude(&syntax.prelude);
    let (mut inference, outcome) = solved(&language, syntax, task, &Closed);
    outcome.and_then(|()| inference.pack())
}

/// Every type error and unbound name of a program, but for the names that are `perhaps_bound`.
pub(crate) fn errors(
    language: &Language,
    syntax: Syntax,
    perhaps_bound: &FxHashSet<Name>,
) -> Vec<Error> {
    let language = language.with_prelude(&syntax.prelude);
    let (inference, outcome) = solved(&language, syntax, Task::Report(perhaps_bound), &Closed);
    inference.errors.into_iter().chain(outcome.err()).collect()
}

fn solved<'a>(
    language: &'a Language,
    syntax: Syntax,
    task: Task<'a>,
    surroundings: &'a dyn Surroundings,
) -> (Inference<'a>, Result<()>) {
    // Nearly every text is free of circular types, which one check at the end can show. Only the
    // others are read again, checking each step, to find the place.
    let mut inference = Inference::new(language, syntax, task, surroundings);
    inference.unifier.trusting = true;
    let mut outcome = inference.run();
    if inference.unifier.has_cycle() {
        inference = Inference::new(language, inference.syntax, task, surroundings);
        outcome = inference.run();
    }
    inference.unifier.trusting = false;
    (inference, outcome)
}

/// A place for the type of each metavariable of a typing rule.
#[inline]
fn no_metas(form: &Form) -> SmallVec<[Option<Ty>; 4]> {
    match form.metas.len() {
        count @ ..=4 => SmallVec::from_buf_and_len([None; 4], count),
        count => smallvec![None; count],
    }
}

impl<'a> Inference<'a> {
    fn new(
        language: &'a Language,
        syntax: Syntax,
        task: Task<'a>,
        surroundings: &'a dyn Surroundings,
    ) -> Self {
        let (Var(first_var), first_unknown) = surroundings.fresh();
        let mut unifier = Unifier::default();
        unifier.next_unknown =
            syntax.types.iter().map(Tree::unknowns_below).fold(first_unknown, u32::max);
        let whole = if let Task::Exact(ty) = task { unifier.import(ty) } else { unifier.fresh() };
        unifier.rigid = matches!(task, Task::Exact(_));
        Inference {
            types: vec![whole; syntax.nodes.len()],
            binder_types: vec![whole; syntax.binders.len()],
            meanings: vec![Meaning::Free; syntax.nodes.len()],
            scope: Scope::new(&syntax.binders),
            crossings: Default::default(),
            marks: Default::default(),
            slots: 0,
            errors: vec![],
            language,
            syntax,
            task,
            surroundings,
            first_var,
            unifier,
            whole,
        }
    }

    fn run(&mut self) -> Result<()> {
        let mut work = vec![Work::Enter(self.syntax.last(), self.whole)];
        while let Some(next) = work.pop() {
            match next {
                Work::Enter(node, expected) => self.enter_node(node, Some(expected), &mut work)?,
                Work::Function(node) => self.enter_node(node, None, &mut work)?,
                Work::Apply(node) => self.apply(node, &mut work)?,
                Work::Leave(node, expected) => self.meet(node, expected)?,
                Work::Bind(b) => self.scope.bind(b),
                Work::Unbind(b) => self.scope.unbind(b),
                Work::Restore(b, ty) => self.restore(b, ty),
            }
        }
        Ok(())
    }

    fn enter_node(&mut self, node: u32, expected: Option<Ty>, work: &mut Vec<Work>) -> Result<()> {
        let kind = |node: u32| &self.syntax.nodes[node as usize].kind;
        if !matches!(kind(node), Kind::Form(FormId::APP)) {
            self.types[node as usize] = self.enter(node, expected, work)?;
            return expected.map_or(Ok(()), |expected| self.meet(node, expected));
        }
        work.extend(expected.map(|expected| Work::Leave(node, expected)));
        let function = self.syntax.children_reversed(node).last().expect("it has two children");
        match kind(function) {
            // Nearly always the type of this is a function's already, so no variable is needed.
            Kind::Name(..) | Kind::Form(FormId::APP | FormId::CONS | FormId::NOT) => {
                work.extend([Work::Apply(node), Work::Function(function)])
            }
            _ => self.types[node as usize] = self.enter(node, expected, work)?,
        }
        Ok(())
    }

    fn apply(&mut self, node: u32, work: &mut Vec<Work>) -> Result<()> {
        let function = self.syntax.children_reversed(node).last().expect("it has two children");
        let parts = match self.unifier.parts(self.types[function as usize]) {
            Some((Label::Arrow, parts)) => parts,
            _ => {
                let parts: SmallVec<[Ty; 2]> =
                    smallvec![self.unifier.fresh(), self.unifier.fresh()];
                let arrow = self.unifier.construct(Label::Arrow, parts.clone());
                self.meet_or_hint(
                    function,
                    arrow,
                    Some("it is given an argument that it does not take"),
                )?;
                parts
            }
        };
        self.types[node as usize] = parts[1];
        let argument = self.syntax.children_reversed(node).next().expect("it has two children");
        work.push(Work::Enter(argument, parts[0]));
        Ok(())
    }

    /// The type of a node. Its children go on `work`.
    fn enter(&mut self, node: u32, expected: Option<Ty>, work: &mut Vec<Work>) -> Result<Ty> {
        let span = self.syntax.nodes[node as usize].span;
        let id = match self.syntax.nodes[node as usize].kind {
            Kind::Form(form) => form,
            Kind::Integer(_) | Kind::Natural(_) => FormId::INTEGER,
            Kind::Free(_) => FormId::FREE,
            Kind::Missing(_) => FormId::HOLE,
            Kind::Slot => {
                return self.slot(span).or_else(|it| self.fault(it).map(|()| self.unifier.fresh()));
            }
            Kind::Boundary(number) => return self.cross(node, number, work),
            Kind::Level(level) => {
                let b = self.scope.bound[level as usize];
                self.meanings[node as usize] = Meaning::Written(b);
                return Ok(self.binder_types[b as usize]);
            }
            Kind::Stated(ty) => {
                let ty = self.unifier.import(&self.syntax.types[ty as usize]);
                work.push(Work::Enter(node - 1, ty));
                return Ok(ty);
            }
            Kind::Name(name, skip) => {
                let (meaning, ty) = match self.resolve(node, name, skip as usize) {
                    Ok(resolved) => resolved,
                    Err(error) => self.fault(error.at(span)).map(|()| (Meaning::Free, None))?,
                };
                self.meanings[node as usize] = meaning;
                if let Meaning::Written(b) = meaning {
                    self.check_in_scope(b, span)?;
                }
                match meaning {
                    Meaning::Builtin(form) => form,
                    _ => return Ok(ty.or(expected).unwrap_or_else(|| self.unifier.fresh())),
                }
            }
        };
        if id.is_match() && !self.task.marks() {
            self.check_arms(node)?;
        }
        let form = self.language.form(id);
        let mut metas = no_metas(form);
        // A `let` has whatever type is expected of it, and needs no variable for that.
        if let (Label::Meta(m), FormId::LET) = (form.conclusion.label(), id) {
            metas[m as usize] = expected;
        }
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
            if !fits && !self.task.marks() {
                let message = format!("the rule of this form cannot give `{name}` that type");
                self.fault(Error::new(ErrorKind::Type, message).at(span))?;
            }
        }
        let mut children: SmallVec<[_; 4]> =
            self.syntax.children_reversed(node).zip(form.premises.iter().rev()).collect();
        // Of two arms that disagree, the later in the text is blamed.
        if id.is_match() {
            children.sort_by_key(|(child, _)| std::cmp::Reverse(*child));
        }
        for (child, premise) in children {
            let scope = premise.binders.iter().map(|b| (binders.start + b) as u32);
            work.extend(scope.clone().map(Work::Unbind));
            work.push(Work::Enter(child, self.unifier.instantiate(&premise.ty, &mut metas)));
            work.extend(scope.rev().map(Work::Bind));
        }
        Ok(self.unifier.instantiate(&form.conclusion, &mut metas))
    }

    fn check_arms(&mut self, node: u32) -> Result<()> {
        let missing = self.syntax.children_reversed(node).filter_map(|child| {
            let Kind::Missing(name) = self.syntax.nodes[child as usize].kind else { return None };
            Some(format!("`{}`", brief(name)))
        });
        let mut missing = Vec::from_iter(missing);
        if missing.is_empty() {
            return Ok(());
        }
        missing.reverse();
        let message = format!("this `match` has no arm for {}", missing.join(" or "));
        let error = Error::new(ErrorKind::Type, message).at(self.syntax.nodes[node as usize].span);
        self.fault(error.help("`check --mark` puts in an arm with a hole"))
    }

    /// Ends the inference, unless it is to report every error.
    fn fault(&mut self, error: Error) -> Result<()> {
        if !matches!(self.task, Task::Report(_)) || self.errors.len() == limits::ERRORS {
            return Err(error);
        }
        self.errors.push(error);
        Ok(())
    }

    /// Makes the type of a node the one that its place expects.
    fn meet(&mut self, node: u32, expected: Ty) -> Result<()> {
        self.meet_or_hint(node, expected, None)
    }

    fn meet_or_hint(&mut self, node: u32, expected: Ty, hint: Option<&str>) -> Result<()> {
        let (found, span) = (self.types[node as usize], self.syntax.nodes[node as usize].span);
        self.unifier.check_work().map_err(|error| error.at(span))?;
        let Err(clash) = self.unifier.unify(found, expected) else { return Ok(()) };
        if self.task.marks() {
            self.marks.insert(node, expected);
            return Ok(());
        }
        let [found, expected] = self.unifier.describe([found, expected]).map(brief);
        let subject = match self.syntax.nodes[node as usize].kind {
            Kind::Slot => "the term at `@`",
            _ => "this term",
        };
        let message = format!("{subject} has type `{found}`, but `{expected}` is expected here");
        let error = Error::new(ErrorKind::Type, message).at(span);
        self.fault(match clash {
            Clash::Circular => {
                error.help("to make them equal, a type would have to contain itself")
            }
            Clash::Differ => Error { help: hint.map(String::from), ..error },
        })
    }
}
