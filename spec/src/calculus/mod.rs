//! The paper's §5, plainly: trees, diffs, typing rules, set-ups, step rules, and the reference
//! interpreter. It needs `syntax` only to display itself and to read a table of rules.

// §5.1
pub mod language;
pub mod name;
pub mod term;
pub mod tree;

// §5.2
pub mod diff;

// §5.3
pub mod boundary;
pub mod setup;

// §5.4 and §5.5
pub mod rules;

// A whole run, and its result
mod equivalence;
pub mod interpreter;
mod tidy;
