//! Whether the calculus is right: its invariants, testers, state graphs, critical pairs and proofs.

pub mod extract;
#[doc(hidden)]
pub mod families;
pub mod generate;
pub mod graph;
pub mod invariants;
pub mod pairs;
mod promises;
pub mod prove;
pub mod verify;
