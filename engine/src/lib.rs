//! An incremental engine for the repaired rules.
