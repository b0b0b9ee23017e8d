//! The termination measure of Appendix B.1: a multiset of (up-like, distance, count).
//!
//! Where the paper is silent, this takes the reading that favours it: boundaries add nothing to a
//! depth or a length, and an identity boundary is less than any other.

use pantograph_spec::limits::deep;
use pantograph_spec::{Boundary, Calculus, Diff, FormId, Term};

use super::census::classify;

/// One entry for each boundary, greatest first, so that comparing two is the multiset order.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Printed(Vec<Option<(bool, usize, usize)>>);

/// What the measure needs of the one-hole context `C` around a term.
#[derive(Clone, Copy, Default)]
struct Around {
    /// `length C`.
    length: usize,
    applied_by: Option<FormId>,
    /// The arguments that the term is applied to: their number, and their greatest depth.
    arguments: (usize, usize),
}

impl Printed {
    pub fn text(&self) -> String {
        let entry = |it: &Option<(bool, usize, usize)>| match *it {
            Some((up_like, a, b)) => {
                format!("({}, {a}, {b})", if up_like { "up-like" } else { "down-like" })
            }
            None => "id".into(),
        };
        format!("{{{}}}", Vec::from_iter(self.0.iter().map(entry)).join(", "))
    }

    pub fn of(calculus: &Calculus, state: &Term) -> Printed {
        let mut measure = Printed(Vec::new());
        measure.visit(calculus, state, Around::default());
        measure.0.sort_unstable_by(|a, b| b.cmp(a));
        measure
    }

    fn visit(&mut self, calculus: &Calculus, term: &Term, around: Around) {
        if let Some(boundary) = term.boundary() {
            let entry = || entry(calculus, boundary, &term.children[0], around);
            self.0.push((!boundary.is_identity()).then(entry));
            return deep(|| self.visit(calculus, &term.children[0], around));
        }
        let application = term.form().filter(|form| form.applies());
        for (i, child) in term.children.iter().enumerate().filter(|(_, c)| c.has_boundary()) {
            let mut inside = Around { length: around.length + 1, ..Around::default() };
            if application.is_some() && i == 0 {
                let (count, deepest) = around.arguments;
                inside.applied_by = application;
                inside.arguments = (count + 1, deepest.max(depth(&term.children[1])));
            } else if application.is_some() && calculus.is_neutral(&term.children[0]) {
                inside.length = around.length + 2 * arguments(&term.children[0]);
            }
            deep(|| self.visit(calculus, child, inside));
        }
    }
}

fn entry(calculus: &Calculus, b: &Boundary, inner: &Term, around: Around) -> (bool, usize, usize) {
    let (_, up_like) = classify(calculus, b, inner, around.applied_by);
    let distance = match (b.role.is_up(), up_like) {
        (false, false) => depth(inner),
        (true, true) => around.length,
        (false, true) => 2 * arguments(inner) + around.length,
        (true, false) => around.arguments.0 + around.arguments.1,
    };
    (up_like, distance, count(&b.ty))
}

fn depth(term: &Term) -> usize {
    let deepest = deep(|| term.children.iter().map(depth).max().unwrap_or(0));
    deepest + usize::from(term.boundary().is_none())
}

/// The `n` of `x t₁ … tₙ`.
fn arguments(term: &Term) -> usize {
    let applies = |term: &Term| term.form().is_some_and(FormId::applies);
    let spine = std::iter::successors(Some(term), |term| {
        (applies(term) || term.boundary().is_some()).then(|| &term.children[0])
    });
    spine.filter(|term| applies(term)).count()
}

/// The number of `+[A -> [δ]]` and `-[A -> [δ]]` in a diff.
fn count(diff: &Diff) -> usize {
    match diff {
        Diff::Id(_) | Diff::Replace(..) => 0,
        Diff::Keep(_, parts) => deep(|| parts.iter().map(count).sum()),
        Diff::Plus(step, inner) | Diff::Minus(step, inner) => {
            usize::from(step.as_parameter().is_some()) + deep(|| count(inner))
        }
    }
}
