//! The category of diffs (§5.2).

mod compose;
mod context;
mod smallest;

use std::hash::{Hash, Hasher};
use std::ops::Deref;
use std::sync::Arc;

pub use context::{ContextDiff, VarChange, VarDiff};

use crate::limits::deep;
use crate::{Label, Tree, TreeStep};

/// `d ::= l d… | +c[d] | -c[d] | (s / s)`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Diff {
    /// `id_s`, short for the `l d…` that changes nothing anywhere.
    Id(Tree),
    /// `l d…` with a change in some child. [`Diff::keep`] builds it.
    Keep(Label, Shared<Vec<Diff>>),
    /// `+c[d]`.
    Plus(Arc<TreeStep>, Shared<Diff>),
    /// `-c[d]`.
    Minus(Arc<TreeStep>, Shared<Diff>),
    /// `(s / s')`.
    Replace(Tree, Tree),
}

impl Diff {
    /// `label children…`.
    pub fn keep(label: Label, children: Vec<Diff>) -> Diff {
        if children.iter().all(Diff::is_identity) {
            Diff::Id(Tree::of(label, children.iter().map(Diff::source).collect()))
        } else {
            Diff::Keep(label, Shared::new(children))
        }
    }

    /// `from -> to`.
    pub fn arrow(from: Diff, to: Diff) -> Diff {
        Diff::keep(Label::Arrow, vec![from, to])
    }

    /// `+step[inner]`.
    pub fn plus(step: TreeStep, inner: Diff) -> Diff {
        Diff::Plus(Arc::new(step), Shared::new(inner))
    }

    /// `-step[inner]`.
    pub fn minus(step: TreeStep, inner: Diff) -> Diff {
        Diff::Minus(Arc::new(step), Shared::new(inner))
    }

    /// Whether the diff has no `+`, `-` or replacement. `(Int / Int)` is not the identity.
    pub fn is_identity(&self) -> bool {
        matches!(self, Diff::Id(_))
    }

    /// The label and children of a diff of the form `l d…`, which the identity is too.
    pub fn as_keep(&self) -> Option<(Label, Vec<Diff>)> {
        match self {
            Diff::Id(s) => Some((s.label(), s.children().iter().cloned().map(Diff::Id).collect())),
            Diff::Keep(label, children) => Some((*label, children.to_vec())),
            _ => None,
        }
    }

    /// `d.1`.
    pub fn source(&self) -> Tree {
        match self {
            Diff::Id(s) | Diff::Replace(s, _) => s.clone(),
            Diff::Keep(label, ds) => {
                deep(|| Tree::of(*label, ds.iter().map(Diff::source).collect()))
            }
            Diff::Plus(_, d) => deep(|| d.source()),
            Diff::Minus(c, d) => deep(|| c.plug(d.source())),
        }
    }

    /// `d.2`.
    pub fn target(&self) -> Tree {
        match self {
            Diff::Id(s) | Diff::Replace(_, s) => s.clone(),
            Diff::Keep(label, ds) => {
                deep(|| Tree::of(*label, ds.iter().map(Diff::target).collect()))
            }
            Diff::Plus(c, d) => deep(|| c.plug(d.target())),
            Diff::Minus(_, d) => deep(|| d.target()),
        }
    }

    /// `flip d` (§5.3), which goes from `d.2` to `d.1`.
    pub fn flip(&self) -> Diff {
        deep(|| match self {
            Diff::Id(_) => self.clone(),
            Diff::Keep(label, ds) => Diff::keep(*label, ds.iter().map(Diff::flip).collect()),
            Diff::Plus(c, d) => Diff::Minus(c.clone(), Shared::new(d.flip())),
            Diff::Minus(c, d) => Diff::Plus(c.clone(), Shared::new(d.flip())),
            Diff::Replace(from, to) => Diff::Replace(to.clone(), from.clone()),
        })
    }

    /// The `narrow` repair: pushes each replacement inside the labels that its sides share.
    pub fn narrow(&self) -> Diff {
        deep(|| match self {
            Diff::Id(_) => self.clone(),
            Diff::Keep(label, ds) => Diff::keep(*label, ds.iter().map(Diff::narrow).collect()),
            Diff::Plus(c, d) => Diff::Plus(c.clone(), Shared::new(d.narrow())),
            Diff::Minus(c, d) => Diff::Minus(c.clone(), Shared::new(d.narrow())),
            Diff::Replace(from, to) if from == to => Diff::Id(from.clone()),
            Diff::Replace(from, to) if from.label() == to.label() => {
                let pairs = from.children().iter().zip(to.children());
                let parts = pairs.map(|(a, b)| Diff::Replace(a.clone(), b.clone()).narrow());
                Diff::keep(from.label(), parts.collect())
            }
            Diff::Replace(..) => self.clone(),
        })
    }

    /// The same diff with `image` applied to each tree in it.
    pub fn map_trees(&self, image: &mut impl FnMut(&Tree) -> Tree) -> Diff {
        let mut step = |c: &TreeStep| TreeStep {
            label: c.label,
            left: c.left.iter().map(&mut *image).collect(),
            right: c.right.iter().map(&mut *image).collect(),
        };
        match self {
            Diff::Plus(c, d) => Diff::plus(step(c), deep(|| d.map_trees(image))),
            Diff::Minus(c, d) => Diff::minus(step(c), deep(|| d.map_trees(image))),
            Diff::Keep(label, ds) => {
                Diff::keep(*label, deep(|| ds.iter().map(|d| d.map_trees(image)).collect()))
            }
            Diff::Id(s) => Diff::Id(image(s)),
            Diff::Replace(from, to) => Diff::Replace(image(from), image(to)),
        }
    }
}

/// A shared part of a diff. Dropping, comparing and hashing it are safe at any depth.
#[derive(Clone, Debug, Eq)]
pub struct Shared<T>(Option<Arc<T>>);

impl<T> Shared<T> {
    fn new(value: T) -> Shared<T> {
        Shared(Some(Arc::new(value)))
    }
}

impl<T> Deref for Shared<T> {
    type Target = T;
    fn deref(&self) -> &T {
        self.0.as_deref().expect("only drop empties it")
    }
}

impl<T> Drop for Shared<T> {
    fn drop(&mut self) {
        deep(|| self.0 = None);
    }
}

impl<T: PartialEq> PartialEq for Shared<T> {
    fn eq(&self, other: &Self) -> bool {
        deep(|| self.0 == other.0)
    }
}

impl<T: Hash> Hash for Shared<T> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        deep(|| self.0.hash(state));
    }
}
