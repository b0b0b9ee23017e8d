//! Diff boundaries (§5.3).

use std::sync::Arc;

use crate::{ContextDiff, Diff, Head, Term};

/// Where a boundary was born. It fixes the direction; only the `roles` and `insert-app` repairs
/// look at more than that.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Role {
    /// Up and up-like: from the edit, or from a seek that reached a variable or a built-in.
    Rise,
    /// Down and up-like: sent by an argument to its function, along function positions.
    Seek,
    /// Up and down-like: from a variable whose type changed, or a fall reflected at a built-in.
    Echo,
    /// Down and down-like: every other down boundary.
    Fall,
}

impl Role {
    /// Whether the boundary is `↑`.
    pub fn is_up(self) -> bool {
        matches!(self, Role::Rise | Role::Echo)
    }

    /// Whether it is a rise or a seek.
    pub fn is_up_like(self) -> bool {
        matches!(self, Role::Rise | Role::Seek)
    }

    /// The name, in lower case.
    pub fn name(self) -> &'static str {
        match self {
            Role::Rise => "rise",
            Role::Seek => "seek",
            Role::Echo => "echo",
            Role::Fall => "fall",
        }
    }
}

/// `↓{t}[Δ ⊢ δ]` has `t` at `Δ.1 ⊢ δ.1` and stands at `Δ.2 ⊢ δ.2`; `↑` is the reverse.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Boundary {
    /// The role, and with it the direction.
    pub role: Role,
    /// `Δ`.
    pub context: ContextDiff,
    /// `δ`.
    pub ty: Diff,
}

impl Boundary {
    /// Whether both diffs are the identity.
    pub fn is_identity(&self) -> bool {
        self.context.is_identity() && self.ty.is_identity()
    }
}

impl Term {
    /// This term inside a boundary.
    pub fn bounded(self, role: Role, context: ContextDiff, ty: Diff) -> Term {
        let outer = if role.is_up() { ty.source() } else { ty.target() };
        let head = Head::Boundary(Arc::new(Boundary { role, context, ty }));
        Term::new(head, outer, vec![], vec![self])
    }
}
