//! Diffs as values, and the smallest one.

use std::collections::HashSet;
use std::hash::{BuildHasher, RandomState};

use pantograph_spec::{Diff, Label, Tree, TreeStep};

use crate::diff;
use crate::limits::type_of_size;

#[test]
fn diffs_that_differ_only_inside_are_unequal_and_hash_apart() {
    let diffs = ["+[Int -> [Int]]", "+[Int -> [Bool]]", "List (Int / Bool)", "List (Bool / Int)"];
    let (diffs, hasher) = (diffs.map(diff), RandomState::new());
    assert!(diffs[0] != diffs[1] && diffs[2] != diffs[3]);
    assert_eq!(HashSet::<u64>::from_iter(diffs.iter().map(|d| hasher.hash_one(d))).len(), 4);
}

#[test]
fn a_deep_diff_is_dropped_without_the_call_stack() {
    let int = Tree::leaf(Label::Int);
    let add = |inner, _| Diff::plus(TreeStep::parameter(int.clone()), inner);
    let deep = (0..300_000).fold(Diff::Id(int.clone()), add);
    assert_eq!(deep.source(), int);
}

/// Every type of this size over `Int`, `Bool` and one unknown.
fn types(size: usize) -> Vec<Tree> {
    if size == 1 {
        return [Label::Int, Label::Bool, Label::Unknown(0)].map(Tree::leaf).into();
    }
    let mut all = Vec::from_iter(types(size - 1).into_iter().map(Tree::list));
    for left in 1..size - 1 {
        for from in types(left) {
            all.extend(types(size - 1 - left).into_iter().map(|to| Tree::arrow(from.clone(), to)));
        }
    }
    all
}

/// The labels that a diff adds and removes.
fn cost(diff: &Diff) -> usize {
    match diff {
        Diff::Id(_) => 0,
        Diff::Keep(_, parts) => parts.iter().map(cost).sum(),
        Diff::Plus(step, inner) | Diff::Minus(step, inner) => {
            1 + step.left.iter().chain(&step.right).map(Tree::size).sum::<usize>() + cost(inner)
        }
        Diff::Replace(from, to) => from.size() + to.size(),
    }
}

/// The most labels that any diff between two trees keeps, by trying them all.
fn most_kept(from: &Tree, to: &Tree) -> usize {
    let parts = from.children().iter().zip(to.children()).map(|(a, b)| most_kept(a, b));
    let keeping = (from.label() == to.label()).then(|| 1 + parts.sum::<usize>());
    let adding = to.children().iter().map(|part| most_kept(from, part));
    let removing = from.children().iter().map(|part| most_kept(part, to));
    adding.chain(removing).chain(keeping).max().unwrap_or(0)
}

#[test]
fn no_diff_between_two_small_types_is_smaller_than_the_smallest() {
    let small = Vec::from_iter((1..=5).flat_map(types));
    for (from, to) in small.iter().flat_map(|from| small.iter().map(move |to| (from, to))) {
        let (found, least) = (Diff::smallest(from, to), from.size() + to.size());
        assert_eq!(cost(&found), least - 2 * most_kept(from, to), "{from} to {to}: {found}");
    }
}

#[test]
fn types_too_large_to_search_are_replaced() {
    let from_int = |size| Diff::smallest(&Tree::leaf(Label::Int), &type_of_size(size));
    assert!(matches!(from_int(250_000), Diff::Plus(..)));
    assert!(matches!(from_int(250_001), Diff::Replace(..)));
}
