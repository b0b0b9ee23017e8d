//! The boundaries that wait their turn in a propagation.

use crate::deltas::{Delta, Deltas};

/// `↓{node}[id ⊢ delta]`.
#[derive(Clone, Copy)]
pub(crate) struct Down {
    pub node: u32,
    pub delta: Delta,
    pub seeks: bool,
    /// Whether the node is already known to be no neutral form, which saves walking its spine.
    pub not_neutral: bool,
}

/// At a variable, `↓{node}[x : delta ⊢ id]`. At any other node, the echo `↑{node}[id ⊢ delta]`.
#[derive(Clone, Copy)]
pub(crate) struct Source {
    pub node: u32,
    pub delta: Delta,
}

/// The work lists, kept between edits so that a small edit allocates nothing.
#[derive(Clone, Default)]
pub(crate) struct WorkLists {
    pub deltas: Deltas,
    pub downs: Vec<Down>,
    pub sources: Vec<Source>,
    /// Variables that lose their binder, and free ones that gain this one.
    pub rebinds: Vec<(u32, u32)>,
}

impl WorkLists {
    pub fn clear(&mut self) {
        self.deltas.clear();
        self.downs.clear();
        self.sources.clear();
        self.rebinds.clear();
    }

    pub fn bytes(&self) -> usize {
        self.downs.capacity() * size_of::<Down>()
            + self.sources.capacity() * size_of::<Source>()
            + self.rebinds.capacity() * 8
    }
}
