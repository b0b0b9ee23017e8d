//! The claims of the paper, and the tester that tries them.

mod command_line;
mod counterexamples;
mod diffs;
mod generators;
mod histories;
mod invariants;
mod languages;
mod promises;
mod rare;
mod reordering;
mod repairs;
mod reports;
mod sequences;
mod shards;
mod support;
mod theorems;
mod wait;
