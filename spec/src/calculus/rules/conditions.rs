//! The side conditions of the step rules.

use super::{Calculus, Repair};
use crate::{Boundary, FormId, Head, Notation, Role, Term};

/// A side condition on the boundary `{t}[Δ ⊢ δ]` that steps.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Condition {
    /// `δ` is not the identity.
    TypeChanges,
    /// `t` is a neutral form.
    OnNeutral,
    /// The boundary is not in function position, looking through other boundaries.
    NotFunction,
    /// The boundary is a fall.
    IsFall,
    /// The boundary is an echo.
    IsEcho,
    /// The boundary is an echo, or is itself the function of an ordinary application.
    EchoOrApplied,
    /// A form, not another boundary or the root, is next on the boundary's way.
    Unblocked,
    /// `t` is an error boundary.
    OnError,
    /// The boundary is directly inside an error boundary whose outer type is `δ.2`.
    ResolvesError,
    /// If `t` is a free variable, `δ` is the identity.
    KeepsFreeVariable,
    /// No clause of `wait` holds the boundary back: the next three conditions together.
    Ready,
    /// `wait-1`: if the boundary takes a type diff down, `t` holds no boundary.
    InsideSettled,
    /// `wait-2`: if it is a down boundary and `t` is an application, the function holds no boundary.
    FunctionSettled,
    /// `wait-3`: if it is an echo directly inside another boundary, that one takes a type diff down.
    EchoUncovered,
}

/// A boundary in a state.
pub(super) struct Site<'a> {
    /// The terms around it, outermost first, each with the number of the child that leads here.
    pub above: &'a [(&'a Term, usize)],
    pub term: &'a Term,
    pub boundary: &'a Boundary,
}

impl Site<'_> {
    pub fn parent(&self) -> Option<(&Term, usize)> {
        self.above.last().copied()
    }

    fn inner(&self) -> &Term {
        &self.term.children[0]
    }

    fn is_function(&self) -> bool {
        let form = self.above.iter().rfind(|(term, _)| term.boundary().is_none());
        form.is_some_and(|(term, i)| *i == 0 && term.form().is_some_and(FormId::applies))
    }

    fn waits_for_inside(&self) -> bool {
        takes_type_down(self.boundary) && self.inner().has_boundary()
    }

    fn waits_for_function(&self) -> bool {
        let is_call = self.inner().form().is_some_and(FormId::applies);
        !self.boundary.role.is_up() && is_call && self.inner().children[0].has_boundary()
    }

    fn waits_for_cover(&self) -> bool {
        let cover = self.parent().and_then(|(parent, _)| parent.boundary());
        self.boundary.role == Role::Echo && cover.is_some_and(|cover| !takes_type_down(cover))
    }
}

fn takes_type_down(boundary: &Boundary) -> bool {
    !boundary.role.is_up() && !boundary.ty.is_identity()
}

impl Calculus {
    pub(super) fn holds(&self, condition: Condition, site: &Site) -> bool {
        let Boundary { role, ty, .. } = site.boundary;
        match condition {
            Condition::TypeChanges => !ty.is_identity(),
            Condition::OnNeutral => self.is_neutral(site.inner()),
            Condition::NotFunction => !site.is_function(),
            Condition::IsFall => *role == Role::Fall,
            Condition::IsEcho => *role == Role::Echo,
            Condition::EchoOrApplied => {
                *role == Role::Echo
                    || site.parent().is_some_and(|(t, i)| t.is(FormId::APP) && i == 0)
            }
            Condition::Unblocked if role.is_up() => {
                site.parent().is_some_and(|(parent, _)| parent.boundary().is_none())
            }
            Condition::Unblocked => site.inner().boundary().is_none(),
            Condition::OnError => site.inner().is(FormId::ERROR),
            Condition::ResolvesError => {
                site.parent().is_some_and(|(t, _)| t.is(FormId::ERROR) && t.ty == ty.target())
            }
            Condition::KeepsFreeVariable => ty.is_identity() || !site.inner().is(FormId::FREE),
            Condition::Ready => {
                !(site.waits_for_inside() || site.waits_for_function() || site.waits_for_cover())
            }
            Condition::InsideSettled => !site.waits_for_inside(),
            Condition::FunctionSettled => !site.waits_for_function(),
            Condition::EchoUncovered => !site.waits_for_cover(),
        }
    }

    /// Whether `term` is a neutral form (§5.5, Appendix B): a head, applied to any number of
    /// arguments, with boundaries anywhere between. The repairs choose what may be a head.
    pub fn is_neutral(&self, mut term: &Term) -> bool {
        while term.boundary().is_some() || term.form().is_some_and(FormId::applies) {
            term = &term.children[0];
        }
        match term.head {
            Head::Var(..) => true,
            Head::Free(_) => self.rules.has(Repair::FreeNeutral),
            Head::Form(id) if !self.rules.has(Repair::Builtins) => {
                let form = self.language.form(id);
                let is_function = form.conclusion.as_arrow().is_some();
                (form.notation == Notation::Builtin && is_function)
                    || form.has_nonlinear_conclusion()
            }
            _ => false,
        }
    }
}
