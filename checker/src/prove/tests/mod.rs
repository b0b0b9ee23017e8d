//! What is restated for the solver, against the Rust that runs, on random inputs.

mod diffs;
mod steps;

use pantograph_spec::{Label, Language, Tree};

use super::smt::list;
use super::step::letters::labels;

fn label(language: &Language, label: Label) -> usize {
    match label {
        Label::Unknown(n) => 10_000 + n as usize,
        _ => labels(language).position(|(known, _)| known == label).unwrap(),
    }
}

fn trees(language: &Language, trees: &[Tree]) -> String {
    list("trees", "no-trees", trees.iter().map(|child| tree(language, child)))
}

fn tree(language: &Language, tree: &Tree) -> String {
    format!("(node {} {})", label(language, tree.label()), trees(language, tree.children()))
}

/// The rank that the tested measure gives a diff: an up boundary on a hole weighs `4 rank + 2`.
fn rank(diff: &pantograph_spec::Diff) -> u128 {
    use pantograph_spec::{ContextDiff, Role, Term};
    let bounded = Term::hole(diff.target()).bounded(Role::Echo, ContextDiff::ID, diff.clone());
    crate::invariants::layered_parts(&bounded)[2] / 4
}
