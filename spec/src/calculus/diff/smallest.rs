//! The smallest diff between two trees, for `retype`.

use rustc_hash::FxHashMap;

use super::Diff;
use crate::limits::deep;
use crate::{Label, Tree, TreeStep};

/// The search compares every part of one tree with every part of the other.
const MOST_PAIRS: usize = 250_000;

/// How a diff begins.
#[derive(Clone, Copy)]
enum Root {
    Keep,
    Plus(usize),
    Minus(usize),
    Replace,
}

type Memo<'a> = FxHashMap<(&'a Tree, &'a Tree), (usize, Root)>;

impl Diff {
    /// The diff from `from` to `to` that adds and removes the fewest labels.
    ///
    /// A tie goes to replacing an unknown, then to keeping the root, adding, removing and replacing.
    /// Trees too large to search get the narrowed replacement.
    ///
    /// ```
    /// use pantograph_spec::{Diff, Tree};
    ///
    /// assert_eq!(Diff::smallest(&Tree::INT, &Tree::list(Tree::INT)).to_string(), "+[List [Int]]");
    /// ```
    pub fn smallest(from: &Tree, to: &Tree) -> Diff {
        if from.size().saturating_mul(to.size()) > MOST_PAIRS {
            return Diff::Replace(from.clone(), to.clone()).narrow();
        }
        build(from, to, &mut Memo::default())
    }
}

fn build<'a>(from: &'a Tree, to: &'a Tree, memo: &mut Memo<'a>) -> Diff {
    if from == to {
        return Diff::Id(from.clone());
    }
    let (_, root) = cheapest(from, to, memo);
    let mut part = |a: &'a Tree, b: &'a Tree| deep(|| build(a, b, memo));
    match root {
        Root::Keep => Diff::keep(
            from.label(),
            from.children().iter().zip(to.children()).map(|(a, b)| part(a, b)).collect(),
        ),
        Root::Plus(hole) => {
            Diff::plus(TreeStep::around(to, hole), part(from, &to.children()[hole]))
        }
        Root::Minus(hole) => {
            Diff::minus(TreeStep::around(from, hole), part(&from.children()[hole], to))
        }
        Root::Replace => Diff::Replace(from.clone(), to.clone()),
    }
}

/// The number of labels that the smallest diff adds and removes, and how it begins.
fn cheapest<'a>(from: &'a Tree, to: &'a Tree, memo: &mut Memo<'a>) -> (usize, Root) {
    if from == to {
        return (0, Root::Keep);
    }
    if let Some(&known) = memo.get(&(from, to)) {
        return known;
    }
    let mut best = (usize::MAX, Root::Replace);
    let mut offer =
        |cost: usize, root: Root| best = if cost < best.0 { (cost, root) } else { best };
    let mut cost = |a: &'a Tree, b: &'a Tree| deep(|| cheapest(a, b, memo).0);
    // An unknown says nothing of its shape, so no part of the other tree is what became of it.
    if [from, to].iter().any(|tree| matches!(tree.label(), Label::Unknown(_))) {
        offer(from.size() + to.size(), Root::Replace);
    }
    if from.label() == to.label() {
        offer(from.children().iter().zip(to.children()).map(|(a, b)| cost(a, b)).sum(), Root::Keep);
    }
    // Last child first, so that a tie adds or removes a parameter rather than a result.
    for (hole, child) in to.children().iter().enumerate().rev() {
        offer(cost(from, child) + to.size() - child.size(), Root::Plus(hole));
    }
    for (hole, child) in from.children().iter().enumerate().rev() {
        offer(cost(child, to) + from.size() - child.size(), Root::Minus(hole));
    }
    offer(from.size() + to.size(), Root::Replace);
    memo.insert((from, to), best);
    best
}
