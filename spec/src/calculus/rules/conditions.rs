//! The side conditions of the step rules.

use std::sync::Arc;

use super::matching::Bindings;
use super::pattern::Type;
use super::{Calculus, Repair};
use crate::{Boundary, FormId, Head, Name, Notation, Role, Term};

/// A side condition.
#[derive(Clone, Debug, PartialEq, Eq)]
#[doc(hidden)]
pub enum Test {
    All(Vec<Test>),
    Any(Vec<Test>),
    Not(Box<Test>),
    /// False if there is no such subject.
    Has(Subject, Quality),
    /// The boundary is in function position, looking through other boundaries.
    Called,
    /// The boundary is directly inside an error boundary whose outer type is `δ.2`.
    Resolves,
    SameType(Type, Type),
    /// `δ = id`.
    KeepsType(usize),
    /// `Δ = id`.
    KeepsContext(usize),
    /// A use of a `define`.
    Named(Name, Arc<Test>),
}

/// A part of the state, seen from the boundary that steps.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[doc(hidden)]
pub enum Subject {
    This,
    /// The term directly inside it.
    Inside,
    /// The form or boundary directly around it.
    Outside,
    /// The function of that term, if it is an application.
    Function,
    Letter(usize),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[doc(hidden)]
pub enum Quality {
    Boundary,
    /// Anything but a boundary.
    Form,
    Down,
    Up,
    Role(Role),
    ChangesType,
    ChangesContext,
    Variable,
    Is(FormId),
    /// It is a boundary, or holds one.
    Busy,
    Neutral,
}

impl Subject {
    /// Those that have a word.
    pub const WORDS: [(&str, Subject); 4] = [
        ("this", Subject::This),
        ("inside", Subject::Inside),
        ("outside", Subject::Outside),
        ("function", Subject::Function),
    ];
}

impl Quality {
    /// Those that have a word.
    pub const WORDS: [(&str, Quality); 13] = [
        ("boundary", Quality::Boundary),
        ("form", Quality::Form),
        ("down", Quality::Down),
        ("up", Quality::Up),
        ("rise", Quality::Role(Role::Rise)),
        ("seek", Quality::Role(Role::Seek)),
        ("echo", Quality::Role(Role::Echo)),
        ("fall", Quality::Role(Role::Fall)),
        ("changes-type", Quality::ChangesType),
        ("changes-context", Quality::ChangesContext),
        ("variable", Quality::Variable),
        ("busy", Quality::Busy),
        ("neutral", Quality::Neutral),
    ];
}

impl Test {
    /// The tests that it is directly made of.
    pub fn parts(&self) -> &[Test] {
        match self {
            Test::All(tests) | Test::Any(tests) => tests,
            Test::Not(test) => std::slice::from_ref(test),
            Test::Named(_, test) => std::slice::from_ref(test),
            _ => &[],
        }
    }

    /// Whether `holds` is true of it, or of any test within it.
    pub fn has(&self, holds: &impl Fn(&Test) -> bool) -> bool {
        holds(self) || self.parts().iter().any(|part| part.has(holds))
    }

    /// The same test without names, and with no `All` directly in another.
    pub fn unfolded(&self) -> Test {
        let parts = self.parts().iter().map(Test::unfolded);
        let conjuncts = |test| if let Test::All(tests) = test { tests } else { vec![test] };
        match self {
            Test::All(_) => Test::All(parts.flat_map(conjuncts).collect()),
            Test::Any(_) => Test::Any(parts.collect()),
            Test::Not(test) => Test::Not(Box::new(test.unfolded())),
            Test::Named(_, test) => test.unfolded(),
            _ => self.clone(),
        }
    }
}

/// A boundary in a state.
pub(super) struct Site<'a> {
    /// The terms around it, outermost first, each with the number of the child that leads here.
    pub above: &'a [(&'a Term, usize)],
    pub term: &'a Term,
    pub boundary: &'a Boundary,
}

impl<'a> Site<'a> {
    pub fn parent(&self) -> Option<(&'a Term, usize)> {
        self.above.last().copied()
    }

    fn subject(&self, subject: Subject, found: &Bindings<'a>) -> Option<&'a Term> {
        let inside = &self.term.children[0];
        match subject {
            Subject::This => Some(self.term),
            Subject::Inside => Some(inside),
            Subject::Outside => self.parent().map(|(parent, _)| parent),
            Subject::Function => inside.children.first().filter(|_| is_call(inside)),
            Subject::Letter(i) => found.terms.get(i).copied(),
        }
    }
}

fn is_call(term: &Term) -> bool {
    term.form().is_some_and(FormId::applies)
}

impl Calculus {
    pub(super) fn holds<'a>(&self, test: &Test, site: &Site<'a>, found: &Bindings<'a>) -> bool {
        let holds = |test: &Test| self.holds(test, site, found);
        match test {
            Test::All(tests) => tests.iter().all(holds),
            Test::Any(tests) => tests.iter().any(holds),
            Test::Not(test) => !holds(test),
            Test::Named(_, test) => holds(test),
            Test::Has(subject, quality) => {
                site.subject(*subject, found).is_some_and(|term| self.has(term, *quality))
            }
            Test::Called => {
                let form = site.above.iter().rfind(|(term, _)| term.boundary().is_none());
                form.is_some_and(|(term, i)| *i == 0 && is_call(term))
            }
            Test::Resolves => site
                .parent()
                .is_some_and(|(it, _)| it.is(FormId::ERROR) && it.ty == site.boundary.ty.target()),
            Test::SameType(a, b) => found.ty(a) == found.ty(b),
            Test::KeepsType(i) => found.diffs.get(*i).is_some_and(|it| it.is_identity()),
            Test::KeepsContext(i) => found.contexts.get(*i).is_some_and(|it| it.is_identity()),
        }
    }

    fn has(&self, term: &Term, quality: Quality) -> bool {
        let boundary = term.boundary();
        match quality {
            Quality::Boundary => boundary.is_some(),
            Quality::Form => boundary.is_none(),
            Quality::Down => boundary.is_some_and(|it| !it.role.is_up()),
            Quality::Up => boundary.is_some_and(|it| it.role.is_up()),
            Quality::Role(role) => boundary.is_some_and(|it| it.role == role),
            Quality::ChangesType => boundary.is_some_and(|it| !it.ty.is_identity()),
            Quality::ChangesContext => boundary.is_some_and(|it| !it.context.is_identity()),
            Quality::Variable => matches!(term.head, Head::Var(..)),
            Quality::Is(form) => term.is(form),
            Quality::Busy => term.has_boundary(),
            Quality::Neutral => self.is_neutral(term),
        }
    }

    /// Whether `term` is a neutral form (§5.5, Appendix B): a head, applied to any number of
    /// arguments, with boundaries anywhere between. The repairs choose what may be a head.
    pub fn is_neutral(&self, mut term: &Term) -> bool {
        while term.boundary().is_some() || is_call(term) {
            term = &term.children[0];
        }
        match term.head {
            Head::Var(..) => true,
            Head::Free(_) => self.rules().has(Repair::FreeNeutral),
            Head::Form(id) if !self.rules().has(Repair::Builtins) => {
                let form = self.language.form(id);
                let is_function = form.conclusion.as_arrow().is_some();
                (form.notation == Notation::Builtin && is_function)
                    || form.has_nonlinear_conclusion()
            }
            _ => false,
        }
    }
}
