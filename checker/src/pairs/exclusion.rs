//! What can rule a peak out.

use std::fmt;

use pantograph_spec::{Calculus, FormId, Repair, Role, Term};

use crate::invariants::{Invariant, Monitor};

/// Why no edit meets an instance of a pair.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Exclusion {
    /// Both rules fit one boundary, and only the first that fits may fire.
    Precedence,
    /// The state breaks an invariant of Appendix B.
    Invariant(Invariant),
    /// An echo or a seek changes the context, or a seek is not in function position.
    ///
    /// Each is born with a type diff alone, and a seek at a function. An echo climbs and a seek
    /// descends only through applications and error boundaries, which bind nothing.
    RoleShape,
    /// A boundary comes before an up-like one, in preorder.
    ///
    /// A rise sends boundaries only into the form that it leaves below itself, and a seek only
    /// to the arguments on its right. This strengthens Property 2.
    UpLikeFirst,
}

impl Exclusion {
    /// Its name in reports.
    pub fn name(self) -> &'static str {
        match self {
            Exclusion::Precedence => "precedence",
            Exclusion::Invariant(invariant) => invariant.name(),
            Exclusion::RoleShape => "role-shape",
            Exclusion::UpLikeFirst => "up-like-first",
        }
    }

    /// What it says, in a line.
    pub fn statement(self) -> &'static str {
        match self {
            Exclusion::Precedence => "a boundary steps by the first rule that fits it",
            Exclusion::Invariant(invariant) => invariant.statement(),
            Exclusion::RoleShape => "echoes and seeks are type-only, and a seek is on a function",
            Exclusion::UpLikeFirst => "no boundary is above or left of an up-like one",
        }
    }

    /// The invariants that a state breaks. Those on roles count only under the `roles` repair.
    /// As in the paper's proofs, identity boundaries do not count.
    pub fn broken_by(calculus: &Calculus, state: &Term) -> Vec<Exclusion> {
        let violations = Monitor::new(calculus).violations(None, state).into_iter();
        let mut broken: Vec<_> = violations.map(|v| Exclusion::Invariant(v.invariant)).collect();
        if calculus.rules().has(Repair::Roles) {
            broken.extend(on_roles(state));
        }
        broken
    }
}

impl fmt::Display for Exclusion {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

fn on_roles(state: &Term) -> Vec<Exclusion> {
    let (mut stack, mut is_first, mut broken) = (vec![(state, false)], true, Vec::new());
    while let Some((term, is_function)) = stack.pop() {
        if let Some(boundary) = term.boundary().filter(|boundary| !boundary.is_identity()) {
            let fits = match boundary.role {
                Role::Echo => boundary.context.is_identity(),
                Role::Seek => boundary.context.is_identity() && is_function,
                Role::Rise | Role::Fall => true,
            };
            broken.extend((!fits).then_some(Exclusion::RoleShape));
            let is_late = !std::mem::take(&mut is_first) && boundary.role.is_up_like();
            broken.extend(is_late.then_some(Exclusion::UpLikeFirst));
        }
        let first_is_function = term.form().map_or(is_function, FormId::applies);
        let children = term.children.iter().enumerate().rev().filter(|(_, c)| c.has_boundary());
        stack.extend(children.map(|(i, child)| (child, i == 0 && first_is_function)));
    }
    broken
}
