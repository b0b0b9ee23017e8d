//! Composition of diffs (§5.2).

use super::{Diff, Shared};
use crate::limits::deep;
use crate::{Label, Tree, TreeStep};

impl Diff {
    /// `self ∘ next`: first `self`, then `next`. They must share an endpoint.
    ///
    /// The first clause that matches wins. The paper prints the inner composition of the sixth in
    /// an order whose endpoints do not meet; here they do.
    ///
    /// ```
    /// let core = pantograph_spec::Language::core();
    /// let add = core.read_diff("+[Bool -> [Int]]")?;
    /// assert!(add.compose(&add.flip()).is_identity());
    /// # Ok::<(), pantograph_spec::Error>(())
    /// ```
    pub fn compose(&self, next: &Diff) -> Diff {
        deep(|| match (self, next) {
            // Clause 1 all the way down, without unfolding the abbreviation.
            (Diff::Id(_), Diff::Id(_)) => self.clone(),
            _ => self.clauses(next).unwrap_or_else(|| Diff::Replace(self.source(), next.target())),
        })
    }

    /// The same for any two diffs. If they share no endpoint, it is a replacement.
    #[doc(hidden)]
    pub fn then(&self, next: &Diff) -> Diff {
        match self.target() == next.source() {
            true => self.compose(next),
            false => Diff::Replace(self.source(), next.target()),
        }
    }

    /// Clauses 1 to 6. The seventh, a replacement, is for when none of them matches.
    fn clauses(&self, next: &Diff) -> Option<Diff> {
        if let (Some((l, ds)), Some((_, es))) = (self.as_keep(), next.as_keep()) {
            return Some(Diff::keep(l, ds.iter().zip(&es).map(|(d, e)| d.compose(e)).collect()));
        }
        match (self, next) {
            (Diff::Plus(c, d), Diff::Minus(c2, e)) if c == c2 => Some(d.compose(e)),
            (_, Diff::Plus(c, e)) => Some(Diff::Plus(c.clone(), Shared::new(self.compose(e)))),
            (Diff::Minus(c, d), _) => Some(Diff::Minus(c.clone(), Shared::new(d.compose(next)))),
            (Diff::Plus(c, d), _) => {
                let (l, es) = next.as_keep()?;
                let (c, e) = split(l, &es, c.left.len(), Diff::target)?;
                Some(Diff::plus(c, d.compose(e)))
            }
            (_, Diff::Minus(c, e)) => {
                let (l, ds) = self.as_keep()?;
                let (c, d) = split(l, &ds, c.left.len(), Diff::source)?;
                Some(Diff::minus(c, d.compose(e)))
            }
            _ => None,
        }
    }
}

/// Splits `l a… d b…` at `hole` into `d` and the step made of one endpoint of its siblings.
fn split(
    label: Label,
    children: &[Diff],
    hole: usize,
    endpoint: fn(&Diff) -> Tree,
) -> Option<(TreeStep, &Diff)> {
    let inner = children.get(hole)?;
    let left = children[..hole].iter().map(endpoint).collect();
    let right = children[hole + 1..].iter().map(endpoint).collect();
    Some((TreeStep { label, left, right }, inner))
}
