//! The rules, typeset.
