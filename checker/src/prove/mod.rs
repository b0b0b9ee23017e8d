//! Proof obligations.
