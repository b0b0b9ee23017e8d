//! What the text is for: how its type has to fit its place.

use rustc_hash::FxHashSet;

use super::unifier::Ty;
use super::{Inference, Typed};
use crate::{Error, ErrorKind, Label, Name, Result, Span, Term, Tree};

/// What the text is for.
#[derive(Clone, Copy)]
pub(crate) enum Task<'a> {
    /// A term that has to be well typed.
    Check,
    /// The same, to list its errors. These names may be unbound.
    Report(&'a FxHashSet<Name>),
    /// A term to make well typed with marks.
    Mark,
    /// A term that has this type, whatever the unknowns around it stand for.
    Exact(&'a Tree),
    /// A term for a hole of this type.
    Fill(&'a Tree),
    /// A term for a place of this type, to make well typed with marks. Its names must be bound.
    Replace(&'a Tree),
    /// A one-hole context around a term of this type.
    Wrap(&'a Tree),
}

impl Task<'_> {
    /// Whether a type error becomes an error boundary.
    pub(super) fn marks(self) -> bool {
        matches!(self, Task::Mark | Task::Replace(_))
    }
}

impl Inference<'_> {
    /// The type of an `@`.
    pub(super) fn slot(&mut self, span: Span) -> Result<Ty> {
        self.slots += 1;
        let message = match self.task {
            Task::Wrap(ty) if self.slots == 1 => return Ok(self.unifier.import(ty)),
            Task::Wrap(_) => "a one-hole context has only one `@`",
            _ => "`@` belongs in the one-hole context of an `insert`",
        };
        Err(Error::new(ErrorKind::Syntax, message).at(span).help("a hole is written `?`"))
    }

    pub(super) fn finish(mut self) -> Result<Typed> {
        let (whole, mut arguments, mut outer) = (self.whole, Vec::new(), None);
        match self.task {
            Task::Check | Task::Report(_) | Task::Mark | Task::Exact(_) => {}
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
            Task::Replace(ty) => {
                let place = self.unifier.import(ty);
                outer = self.unifier.unify(whole, place).is_err().then_some(place);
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
        let packed = self.pack()?;
        let mut export = |ty| self.unifier.export(ty);
        let arguments: Vec<Tree> = arguments.into_iter().map(&mut export).collect::<Result<_>>()?;
        let (outer, solution) = (outer.map(export).transpose()?, self.unifier.solution()?);
        let term = arguments.into_iter().map(Term::hole).fold(packed.term(), Term::app);
        Ok(Typed { term: outer.into_iter().fold(term, Term::error), solution })
    }
}
