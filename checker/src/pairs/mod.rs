//! Critical pairs.
