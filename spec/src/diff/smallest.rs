//! The smallest diff between two trees, for `retype`.

use rustc_hash::FxHashMap;

use super::Diff;
use crate::limits::deep;
use crate::{Tree, TreeStep};

/// The search compares every part of one tree with every part of the other.
const MOST_PAIRS: usize = 250_000;

type Memo = FxHashMap<(Tree, Tree), (usize, Diff)>;

impl Diff {
    /// The diff from `from` to `to` that adds and removes the fewest labels.
    ///
    /// A tie goes to keeping the root, then to adding, removing and replacing. Trees too large to
    /// search get the narrowed replacement.
    pub fn smallest(from: &Tree, to: &Tree) -> Diff {
        if from.size().saturating_mul(to.size()) > MOST_PAIRS {
            return Diff::Replace(from.clone(), to.clone()).narrow();
        }
        cheapest(from, to, &mut Memo::default()).1
    }
}

fn cheapest(from: &Tree, to: &Tree, memo: &mut Memo) -> (usize, Diff) {
    if from == to {
        return (0, Diff::Id(from.clone()));
    }
    let key = (from.clone(), to.clone());
    if let Some(known) = memo.get(&key) {
        return known.clone();
    }
    let mut options: Vec<(usize, Diff)> = Vec::new();
    let mut part = |a: &Tree, b: &Tree| deep(|| cheapest(a, b, memo));
    if from.label() == to.label() {
        let parts = from.children().iter().zip(to.children()).map(|(a, b)| part(a, b));
        let (costs, diffs): (Vec<usize>, Vec<Diff>) = parts.unzip();
        options.push((costs.iter().sum(), Diff::keep(from.label(), diffs)));
    }
    // Last child first, so that a tie adds or removes a parameter rather than a result.
    for (hole, child) in to.children().iter().enumerate().rev() {
        let (cost, diff) = part(from, child);
        let step = TreeStep::around(to, hole);
        options.push((cost + to.size() - child.size(), Diff::plus(step, diff)));
    }
    for (hole, child) in from.children().iter().enumerate().rev() {
        let (cost, diff) = part(child, to);
        let step = TreeStep::around(from, hole);
        options.push((cost + from.size() - child.size(), Diff::minus(step, diff)));
    }
    options.push((from.size() + to.size(), Diff::Replace(from.clone(), to.clone())));
    let best = options.into_iter().min_by_key(|(cost, _)| *cost).expect("replacing always works");
    memo.entry(key).or_insert(best).clone()
}
