//! Trees over labels (§5.1): types, contexts and the patterns of typing rules.

use std::hash::{Hash, Hasher};
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet, FxHasher};

use smallvec::{SmallVec, smallvec};

use crate::limits::{SHALLOW, deep};
use crate::{Name, Var};

/// The label `l` of a tree.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Label {
    /// `Int`.
    Int,
    /// `Bool`.
    Bool,
    /// `List A`.
    List,
    /// `A -> B`.
    Arrow,
    /// A type constructor from a language file.
    Named(Name),
    /// The unknown type `?n`. To the step rules it is an atom.
    Unknown(u32),
    /// A metavariable of a typing rule, or a `?` in text that has not been numbered yet.
    Meta(u32),
    /// The empty context.
    Empty,
    /// `Γ, x : A`, with children `Γ` and `A`.
    Extend(Var),
}

/// `s ::= l s…`. Immutable, and cheap to clone, compare and hash.
#[derive(Clone, Debug)]
pub struct Tree {
    label: Label,
    branch: Option<Arc<Branch>>,
}

#[derive(Debug)]
struct Branch {
    hash: u64,
    size: usize,
    unknowns_below: u32,
    children: SmallVec<[Tree; 2]>,
}

impl Branch {
    fn is_alike(&self, other: &Branch) -> bool {
        self.hash == other.hash && deep(|| self.children == other.children)
    }
}

impl Drop for Branch {
    fn drop(&mut self) {
        if self.size > SHALLOW {
            deep(|| self.children.clear());
        }
    }
}

impl Tree {
    /// `Int`.
    pub const INT: Tree = Tree::leaf(Label::Int);
    /// `Bool`.
    pub const BOOL: Tree = Tree::leaf(Label::Bool);

    /// A tree without children.
    pub const fn leaf(label: Label) -> Tree {
        Tree { label, branch: None }
    }

    /// `label children…`.
    pub fn new(label: Label, children: Vec<Tree>) -> Tree {
        Tree::of(label, children.into_iter().collect())
    }

    /// The same without a `Vec`.
    pub(crate) fn of(label: Label, children: SmallVec<[Tree; 2]>) -> Tree {
        if children.is_empty() {
            return Tree::leaf(label);
        }
        let mut hasher = FxHasher::default();
        children.hash(&mut hasher);
        let size = children.iter().fold(1, |size: usize, child| size.saturating_add(child.size()));
        let unknowns_below = children.iter().map(Tree::unknowns_below).max().unwrap_or(0);
        let branch = Branch { hash: hasher.finish(), size, unknowns_below, children };
        Tree { label, branch: Some(Arc::new(branch)) }
    }

    /// `from -> to`.
    pub fn arrow(from: Tree, to: Tree) -> Tree {
        Tree::of(Label::Arrow, [from, to].into())
    }

    /// `List element`.
    pub fn list(element: Tree) -> Tree {
        Tree::of(Label::List, smallvec![element])
    }

    /// The label at the root.
    #[inline]
    pub fn label(&self) -> Label {
        self.label
    }

    /// The children of the root.
    #[inline]
    pub fn children(&self) -> &[Tree] {
        self.branch.as_ref().map_or(&[], |branch| &branch.children)
    }

    /// The two sides of a function type.
    pub fn as_arrow(&self) -> Option<(&Tree, &Tree)> {
        match (self.label, self.children()) {
            (Label::Arrow, [from, to]) => Some((from, to)),
            _ => None,
        }
    }

    /// The number of labels, written out.
    #[inline]
    pub fn size(&self) -> usize {
        self.branch.as_ref().map_or(1, |branch| branch.size)
    }

    /// One more than the highest `n` of a `?n` in the tree; 0 if there is none.
    #[inline]
    pub fn unknowns_below(&self) -> u32 {
        match self.label {
            Label::Unknown(n) => n.saturating_add(1),
            _ => self.branch.as_ref().map_or(0, |branch| branch.unknowns_below),
        }
    }

    /// The labels of the leaves, left to right, with repeats.
    pub fn leaves(&self) -> impl Iterator<Item = Label> {
        let mut stack: SmallVec<[&Tree; 8]> = smallvec![self];
        std::iter::from_fn(move || {
            loop {
                let tree = stack.pop()?;
                if tree.children().is_empty() {
                    return Some(tree.label);
                }
                stack.extend(tree.children().iter().rev());
            }
        })
    }

    /// Replaces each leaf for which `image` has a tree.
    pub fn substitute(&self, image: &mut impl FnMut(Label) -> Option<Tree>) -> Tree {
        if self.children().is_empty() {
            return image(self.label).unwrap_or_else(|| self.clone());
        }
        let children = deep(|| self.children().iter().map(|c| c.substitute(image)).collect());
        Tree::of(self.label, children)
    }

    /// Puts in the types that `solution` gives for unknowns. `done` remembers shared parts.
    pub(crate) fn solved(&self, solution: &Solution, done: &mut FxHashMap<Tree, Tree>) -> Tree {
        if let Label::Unknown(n) = self.label {
            return solution.get(&n).unwrap_or(self).clone();
        }
        if self.unknowns_below() == 0 {
            return self.clone();
        }
        if let Some(tree) = done.get(self) {
            return tree.clone();
        }
        let children = deep(|| self.children().iter().map(|c| c.solved(solution, done)).collect());
        done.entry(self.clone()).or_insert(Tree::of(self.label, children)).clone()
    }

    /// Adds to `found` every part of the tree that holds an unknown.
    pub(crate) fn open_parts(&self, found: &mut FxHashSet<Tree>) {
        if self.unknowns_below() > 0 && found.insert(self.clone()) {
            deep(|| self.children().iter().for_each(|child| child.open_parts(found)));
        }
    }
}

/// Types for some unknowns, by number. No solved unknown occurs in them.
pub type Solution = std::collections::BTreeMap<u32, Tree>;

impl PartialEq for Tree {
    #[inline]
    fn eq(&self, other: &Tree) -> bool {
        self.label == other.label
            && match (&self.branch, &other.branch) {
                (None, None) => true,
                (Some(a), Some(b)) => Arc::ptr_eq(a, b) || a.is_alike(b),
                _ => false,
            }
    }
}

impl Eq for Tree {}

impl Hash for Tree {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.label.hash(state);
        state.write_u64(self.branch.as_ref().map_or(0, |branch| branch.hash));
    }
}

/// `c ::= l s… □ s…`: one step of a one-hole context over trees.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct TreeStep {
    /// The label.
    pub label: Label,
    /// The children left of the hole.
    pub left: Vec<Tree>,
    /// The children right of the hole.
    pub right: Vec<Tree>,
}

impl TreeStep {
    /// `parameter -> □`.
    pub fn parameter(parameter: Tree) -> TreeStep {
        TreeStep { label: Label::Arrow, left: vec![parameter], right: vec![] }
    }

    /// The root of `tree`, with its child number `hole` taken out.
    pub fn around(tree: &Tree, hole: usize) -> TreeStep {
        let children = tree.children();
        let (left, right) = (children[..hole].to_vec(), children[hole + 1..].to_vec());
        TreeStep { label: tree.label, left, right }
    }

    /// The `A` of `A -> □`.
    pub fn as_parameter(&self) -> Option<&Tree> {
        self.left.first().filter(|_| self.label == Label::Arrow)
    }

    /// `c[inner]`.
    pub fn plug(&self, inner: Tree) -> Tree {
        let (left, right) = (self.left.iter().cloned(), self.right.iter().cloned());
        Tree::of(self.label, left.chain([inner]).chain(right).collect())
    }
}
