//! The claims of the paper, and the tester that tries them.

mod command_line;
mod counterexamples;
mod diffs;
mod generators;
mod invariants;
mod languages;
mod reordering;
mod repairs;
mod sequences;
mod support;
mod theorems;
mod wait;
