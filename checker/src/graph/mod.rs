//! State graphs.
