//! The boundaries of a state, classified as in Appendix B, and the invariants about them.

use pantograph_spec::limits::deep;
use pantograph_spec::{Boundary, Calculus, FormId, Repair, Role, Term, VarChange};
use smallvec::SmallVec;

use super::Fault;

/// The boundaries of a state, in preorder.
///
/// Identity boundaries are left out, as they are in the paper's proofs: Propagate ↑ from an
/// argument always leaves one above the boundary that it sends to the function.
pub(super) struct Census<'a> {
    state: &'a Term,
    entries: SmallVec<[Entry<'a>; 8]>,
}

struct Entry<'a> {
    term: &'a Term,
    boundary: &'a Boundary,
    in_neutral_form: bool,
    up_like: bool,
    /// Whether another boundary is above it.
    covered: bool,
}

/// What stands above a term.
#[derive(Clone, Copy, Default)]
struct Above {
    /// The application whose function it is, looking through boundaries.
    applied_by: Option<FormId>,
    covered: bool,
}

/// Whether a boundary on `inner` is in a neutral form, and whether it is up-like.
pub(super) fn classify(
    calculus: &Calculus,
    boundary: &Boundary,
    inner: &Term,
    applied_by: Option<FormId>,
) -> (bool, bool) {
    let (role, roles) = (boundary.role, calculus.rules().has(Repair::Roles));
    let is_inside = match role {
        Role::Rise | Role::Echo => true,
        // No fall enters a neutral form, but Delete-Abs ↓ can uncover one under a comment.
        Role::Fall if roles => applied_by == Some(FormId::APP),
        Role::Fall | Role::Seek => applied_by.is_some(),
    };
    let in_neutral_form = is_inside && calculus.is_neutral(inner);
    let reversed = in_neutral_form && boundary.context.is_identity();
    (in_neutral_form, if roles { role.is_up_like() } else { role.is_up() != reversed })
}

impl<'a> Census<'a> {
    pub fn of(calculus: &Calculus, state: &'a Term) -> Census<'a> {
        let mut census = Census { state, entries: SmallVec::new() };
        census.visit(calculus, state, Above::default());
        census
    }

    fn visit(&mut self, calculus: &Calculus, term: &'a Term, mut above: Above) {
        if let (Some(boundary), [inner]) = (term.boundary(), &term.children[..])
            && !boundary.is_identity()
        {
            let (in_neutral_form, up_like) = classify(calculus, boundary, inner, above.applied_by);
            let covered = std::mem::replace(&mut above.covered, true);
            self.entries.push(Entry { term, boundary, in_neutral_form, up_like, covered });
        }
        for (i, child) in term.children.iter().enumerate().filter(|(_, c)| c.has_boundary()) {
            if term.boundary().is_none() {
                above.applied_by = term.form().filter(|form| i == 0 && form.applies());
            }
            deep(|| self.visit(calculus, child, above));
        }
    }

    fn up_like(&self) -> impl Iterator<Item = &Entry<'a>> {
        self.entries.iter().filter(|entry| entry.up_like)
    }

    pub fn count_up_like(&self) -> usize {
        self.up_like().count()
    }

    /// Lemma 1.
    pub fn up_shape(&self) -> Option<Fault> {
        let fits = |boundary: &Boundary| match boundary.context.entries() {
            [] => true,
            [one] => matches!(one.change, VarChange::Retype(_)) && boundary.ty.is_identity(),
            _ => false,
        };
        let found = self.entries.iter().find(|e| e.boundary.role.is_up() && !fits(e.boundary));
        self.fault(found, "changes more than a type, or the type of one variable")
    }

    /// Lemma 2.
    pub fn neutral_shape(&self) -> Option<Fault> {
        let is_mixed = |b: &Boundary| !b.context.is_identity() && !b.ty.is_identity();
        let found = self.entries.iter().find(|e| e.in_neutral_form && is_mixed(e.boundary));
        self.fault(found, "is in a neutral form, and changes both the context and the type")
    }

    /// No step adds to the `before` up-like boundaries of the state before it.
    pub fn stays_down(&self, before: usize) -> Option<Fault> {
        self.fault(self.up_like().nth(before), "is up-like, and the step added one such boundary")
    }

    /// Property 1.
    pub fn one_up_like(&self) -> Option<Fault> {
        self.fault(self.up_like().nth(1), "is a second up-like boundary")
    }

    /// Property 2.
    pub fn nothing_above(&self) -> Option<Fault> {
        self.fault(self.up_like().find(|e| e.covered), "is up-like, and has a boundary above it")
    }

    fn fault(&self, entry: Option<&Entry>, what: &str) -> Option<Fault> {
        let Entry { term, boundary, .. } = entry?;
        let mut place = path_to(self.state, term)?;
        place.reverse();
        let arrow = if boundary.role.is_up() { '↑' } else { '↓' };
        Some(Fault { place, reason: format!("{arrow}[{boundary}] {what}") })
    }
}

/// The path to a boundary, innermost step first.
fn path_to(term: &Term, boundary: &Term) -> Option<Vec<usize>> {
    if std::ptr::eq(term, boundary) {
        return Some(vec![]);
    }
    term.children.iter().enumerate().filter(|(_, c)| c.has_boundary()).find_map(|(i, child)| {
        let mut path = deep(|| path_to(child, boundary))?;
        path.push(i);
        Some(path)
    })
}
