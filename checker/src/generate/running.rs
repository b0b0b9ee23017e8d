//! Programs that run to a value which tells their parameters and their variables apart.

use std::sync::Arc;

use pantograph_spec::{Binder, FormId, Head, Name, Term, Tree};

use super::Generator;
use super::rare::{conditional, definition, variable};

/// How often a program is drawn again because it is too large.
const ATTEMPTS: usize = 20;

impl Generator<'_> {
    /// A program of at most `size` nodes around a function of several parameters, which it calls
    /// in full, calls in part, or passes on. Names shadow each other, and what does not run may
    /// hold marks and unknown types.
    pub(crate) fn running_program(&mut self, size: usize) -> Term {
        let found = (0..ATTEMPTS).map(|_| self.with_function()).find(|term| term.size() <= size);
        found.unwrap_or_else(|| self.program(size))
    }

    fn with_function(&mut self) -> Term {
        let parameters =
            Vec::from_iter((0..2 + usize::from(self.one_in(3))).map(|_| self.parameter_type()));
        let ty = parameters.into_iter().rfold(Tree::INT, |result, p| Tree::arrow(p, result));
        let scope = &mut Vec::new();
        match self.below(8) {
            0 => self.function(scope, &ty, &[]),
            1 => {
                let function = self.function(scope, &ty, &[]);
                self.consumed(scope, function)
            }
            2 => self.defining(scope, &Tree::INT, |this, scope| this.around_function(scope, &ty)),
            _ => self.around_function(scope, &ty),
        }
    }

    fn around_function(&mut self, scope: &mut Vec<Binder>, ty: &Tree) -> Term {
        self.defining(scope, ty, |this, scope| {
            let function = variable(&scope[scope.len() - 1]);
            let used = this.consumed(scope, function.clone());
            match this.one_in(4) {
                true => {
                    let again = this.consumed(scope, function);
                    this.infix("-", used, again)
                }
                false => used,
            }
        })
    }

    fn parameter_type(&mut self) -> Tree {
        let (list, function) = (Tree::list(Tree::INT), Tree::arrow(Tree::INT, Tree::INT));
        let types = [(12, Tree::INT), (3, Tree::BOOL), (1, list), (1, function)];
        self.weighted(types.into_iter()).unwrap_or(Tree::INT)
    }

    /// A `let` of this type. Its variable is kept out of its own definition, so that it ends.
    fn defining(
        &mut self,
        scope: &mut Vec<Binder>,
        ty: &Tree,
        body: impl FnOnce(&mut Self, &mut Vec<Binder>) -> Term,
    ) -> Term {
        let (binder, term) = (self.binder(ty.clone()), self.value(scope, ty));
        let term = self.perhaps_recursive(&binder, term);
        scope.push(binder.clone());
        let body = body(self, scope);
        scope.pop();
        definition(binder, term, body)
    }

    /// Sometimes a function calls itself, in a branch that is not taken.
    fn perhaps_recursive(&mut self, binder: &Binder, term: Term) -> Term {
        let mut path = Vec::new();
        while term.at(&path).is_some_and(|part| part.is(FormId::FUN)) {
            path.push(0);
        }
        match term.at(&path).filter(|body| !path.is_empty() && body.ty == Tree::INT) {
            Some(body) if self.one_in(6) => {
                let call = self.consumed(&mut Vec::new(), variable(binder));
                let taken = Term::leaf(Head::Form(FormId::TRUE), Tree::BOOL);
                term.replace(&path, conditional(taken, body.clone(), call))
            }
            _ => term,
        }
    }

    /// A term that has a value.
    fn value(&mut self, scope: &mut Vec<Binder>, ty: &Tree) -> Term {
        let known =
            self.weighted(scope.iter().map(|b| (usize::from(b.ty == *ty), b))).map(variable);
        match known.filter(|_| self.one_in(2)) {
            Some(known) => known,
            None if ty.as_arrow().is_some() => self.function(scope, ty, &[]),
            None if *ty == Tree::INT => {
                Term::leaf(Head::Integer(Arc::new((2 + self.below(40)).into())), Tree::INT)
            }
            None if *ty == Tree::BOOL => Term::leaf(
                Head::Form(if self.one_in(2) { FormId::TRUE } else { FormId::FALSE }),
                Tree::BOOL,
            ),
            None => self.builtin("nil", ty.clone()),
        }
    }

    /// A function whose result depends on each of its parameters, and on those `before` them.
    fn function(&mut self, scope: &mut Vec<Binder>, ty: &Tree, before: &[Binder]) -> Term {
        let Some((parameter, result)) = ty.as_arrow() else { return self.digest(scope, before) };
        match self.below(if before.is_empty() { 24 } else { 16 }) {
            0 | 1 => self.defining(scope, &Tree::INT, |this, scope| {
                let before = [before, &scope[scope.len() - 1..]].concat();
                this.function(scope, ty, &before)
            }),
            2 => {
                // A definition that nothing reads can hold anything.
                let (unused, size) = (self.ty(1), 1 + self.below(3));
                let term = self.term(scope, &unused, size);
                definition(self.binder(unused), term, self.function(scope, ty, before))
            }
            16 | 17 => {
                let [yes, no] = [(); 2].map(|()| self.function(scope, ty, before));
                conditional(self.value(scope, &Tree::BOOL), yes, no)
            }
            18 => {
                let list = Tree::list(Tree::INT);
                let binders = vec![self.binder(Tree::INT), self.binder(list.clone())];
                let arms = [
                    self.value(scope, &list),
                    self.function(scope, ty, before),
                    Term::hole(ty.clone()),
                ];
                Term::new(Head::Form(FormId::MATCH), ty.clone(), binders, arms.into())
            }
            _ => {
                let binder = self.binder(parameter.clone());
                scope.push(binder.clone());
                let body = self.function(
                    scope,
                    result,
                    &[before, &scope.clone()[scope.len() - 1..]].concat(),
                );
                scope.pop();
                Term::fun(binder, body)
            }
        }
    }

    /// An integer that changes if any two of these variables change places.
    fn digest(&mut self, scope: &mut Vec<Binder>, binders: &[Binder]) -> Term {
        let mut digest = None;
        for (binder, operator) in binders.iter().zip(["*", "-"].into_iter().cycle()) {
            let read = self.consumed(scope, variable(binder));
            digest = Some(match digest {
                Some(digest) => self.infix(operator, digest, read),
                None => read,
            });
        }
        digest.unwrap_or_else(|| self.value(scope, &Tree::INT))
    }

    /// An integer that depends on the value of `term`.
    fn consumed(&mut self, scope: &mut Vec<Binder>, term: Term) -> Term {
        let ty = term.ty.clone();
        let Some((parameter, result)) = ty.as_arrow() else {
            if ty == Tree::BOOL {
                return conditional(
                    term,
                    self.value(scope, &Tree::INT),
                    self.value(scope, &Tree::INT),
                );
            }
            let length = || self.builtin("length", Tree::arrow(ty.clone(), Tree::INT));
            return if ty == Tree::INT { term } else { Term::app(length(), term) };
        };
        match self.below(if result.as_arrow().is_some() { 12 } else { 20 }) {
            choice @ (0 | 1) => {
                let binder = self.binder(ty.clone());
                scope.push(binder.clone());
                let body = self.consumed(scope, variable(&binder));
                scope.pop();
                match choice {
                    0 => definition(binder, term, body),
                    _ => Term::app(Term::fun(binder, body), term),
                }
            }
            2 => {
                let ty = if self.one_in(3) { self.ty(1) } else { parameter.clone() };
                let commented = Term::commented(term, self.term(scope, &ty, 1));
                self.consumed(scope, commented)
            }
            _ => {
                let is_unfinished = self.one_in(12);
                let argument = if is_unfinished {
                    Term::hole(parameter.clone())
                } else {
                    self.value(scope, parameter)
                };
                self.consumed(scope, Term::app(term, argument))
            }
        }
    }

    fn builtin(&self, name: &str, ty: Tree) -> Term {
        Term::leaf(Head::Form(self.language.named(Name::new(name)).expect("it is in the core")), ty)
    }

    fn infix(&self, operator: &str, left: Term, right: Term) -> Term {
        self.builtin(operator, Tree::INT).with(|node| node.children = [left, right].into())
    }
}
