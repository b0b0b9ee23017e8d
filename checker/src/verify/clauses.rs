//! Composition (§5.2) and `flip` (§5.3), copied clause by clause from the paper. They call
//! nothing of the specification's but its constructors.

use pantograph_spec::limits::deep;
use pantograph_spec::{Diff, Label, Tree, TreeStep};

use crate::invariants::{End, endpoint};

fn identity(tree: &Tree) -> Diff {
    Diff::Id(tree.clone())
}

/// `l d₁ … dₙ`, which an identity is too.
fn node(diff: &Diff) -> Option<(Label, Vec<Diff>)> {
    match diff {
        Diff::Id(tree) => Some((tree.label(), tree.children().iter().map(identity).collect())),
        Diff::Keep(label, parts) => Some((*label, parts.to_vec())),
        _ => None,
    }
}

/// The step `l a̅ □ b̅` of one endpoint of the siblings of child `hole`.
fn siblings(label: Label, parts: &[Diff], hole: usize, end: End) -> TreeStep {
    let ends = |parts: &[Diff]| parts.iter().map(|part| endpoint(part, end)).collect();
    TreeStep { label, left: ends(&parts[..hole]), right: ends(&parts[hole + 1..]) }
}

/// `first ∘ second`, by the first clause that matches. Their endpoints meet.
pub(super) fn compose(first: &Diff, second: &Diff) -> Diff {
    deep(|| match (first, node(first), second, node(second)) {
        (_, Some((label, ds)), _, Some((_, es))) => {
            Diff::keep(label, ds.iter().zip(&es).map(|(d, e)| compose(d, e)).collect())
        }
        (Diff::Plus(c, d), _, Diff::Minus(same, e), _) if c == same => compose(d, e),
        (d, _, Diff::Plus(c, e), _) => Diff::plus(TreeStep::clone(c), compose(d, e)),
        (Diff::Minus(c, d), _, e, _) => Diff::minus(TreeStep::clone(c), compose(d, e)),
        (Diff::Plus(c, d), _, _, Some((label, es))) => {
            let hole = c.left.len();
            Diff::plus(siblings(label, &es, hole, End::Second), compose(d, &es[hole]))
        }
        // As printed, the inner diffs come in an order whose endpoints do not meet.
        (_, Some((label, ds)), Diff::Minus(c, e), _) => {
            let hole = c.left.len();
            Diff::minus(siblings(label, &ds, hole, End::First), compose(&ds[hole], e))
        }
        _ => Diff::Replace(endpoint(first, End::First), endpoint(second, End::Second)),
    })
}

pub(super) fn flip(diff: &Diff) -> Diff {
    deep(|| match diff {
        Diff::Id(tree) => identity(tree),
        Diff::Keep(label, ds) => Diff::keep(*label, ds.iter().map(flip).collect()),
        Diff::Plus(c, d) => Diff::minus(TreeStep::clone(c), flip(d)),
        Diff::Minus(c, d) => Diff::plus(TreeStep::clone(c), flip(d)),
        Diff::Replace(from, to) => Diff::Replace(to.clone(), from.clone()),
    })
}

#[cfg(test)]
mod tests {
    use pantograph_spec::Language;

    #[test]
    fn each_clause_gives_what_the_paper_prints() {
        let diff = |text| Language::core().read_diff(text).unwrap();
        for [first, second, composed] in [
            ["(Int / Bool) -> Int", "Bool -> +[List [Int]]", "(Int / Bool) -> +[List [Int]]"],
            ["+[Bool -> [Int]]", "-[Bool -> [(Int / Bool)]]", "(Int / Bool)"],
            ["-[Bool -> [Int]]", "+[Bool -> [Int]]", "+[Bool -> [-[Bool -> [Int]]]]"],
            ["-[List [Int]]", "(Int / Bool)", "-[List [(Int / Bool)]]"],
            ["+[Bool -> [Int]]", "(Bool / Int) -> (Int / Bool)", "+[Int -> [(Int / Bool)]]"],
            ["(Bool / Int) -> (Int / Bool)", "-[Int -> [Bool]]", "-[Bool -> [(Int / Bool)]]"],
            ["+[Bool -> [Int]]", "-[[Bool] -> Int]", "(Int / Bool)"],
        ] {
            assert_eq!(super::compose(&diff(first), &diff(second)), diff(composed));
        }
        let flipped = super::flip(&diff("+[List [(Int / Bool)]] -> -[List [Int]]"));
        assert_eq!(flipped, diff("-[List [(Bool / Int)]] -> +[List [Int]]"));
    }
}
