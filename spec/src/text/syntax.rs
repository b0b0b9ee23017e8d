//! A term as it was written, before names are resolved and types inferred.

use std::sync::Arc;

use num_bigint::BigInt;
use rustc_hash::FxHashMap;

use crate::{Comments, Error, FormId, Name, Result, Span, Tree, limits};

#[derive(Clone, Debug)]
pub(crate) enum Kind {
    Form(FormId),
    Integer(Arc<BigInt>),
    /// `x#n`: a variable or a built-in.
    Name(Name, u32),
    /// The variable of one of the binders in scope, counted from the outermost.
    Level(u32),
    Free(Name),
    /// `(t : T)`, with `T` in [`Syntax::types`]. It leaves no node in the term.
    Stated(u32),
    Slot,
}

#[derive(Clone, Debug)]
pub(crate) struct Written {
    pub kind: Kind,
    pub span: Span,
    /// The first node of its subtree.
    first: u32,
    /// Where its binders end in [`Syntax::binders`].
    binders_end: u32,
}

/// A binder's name, and its annotation in [`Syntax::types`] if it has one.
pub(crate) type WrittenBinder = (Name, Option<u32>);

/// The nodes in postorder, so that no walk needs the call stack.
#[derive(Default)]
pub(crate) struct Syntax {
    pub nodes: Vec<Written>,
    pub binders: Vec<WrittenBinder>,
    pub types: Vec<Tree>,
    /// The comments before a node are innermost first here, so that adding one is cheap.
    comments: FxHashMap<u32, Comments>,
    type_indices: FxHashMap<Tree, u32>,
    /// The size of all written types together.
    labels: usize,
    /// How many nodes are not [`Kind::Stated`], and the last of them.
    terms: usize,
    last_term: u32,
}

impl Syntax {
    /// Adds a node whose children are the last `arity` complete subtrees.
    pub fn push(
        &mut self,
        kind: Kind,
        span: Span,
        arity: usize,
        binders: &[WrittenBinder],
    ) -> Result<()> {
        if !matches!(kind, Kind::Stated(_)) {
            (self.terms, self.last_term) = (self.terms + 1, self.nodes.len() as u32);
        }
        // A mark is written with two stated types.
        if self.terms > limits::NODES || self.nodes.len() >= 3 * limits::NODES {
            return Err(Error::limit("the number of nodes", limits::NODES).at(span));
        }
        let first =
            (0..arity).fold(self.nodes.len() as u32, |next, _| self.nodes[next as usize - 1].first);
        self.binders.extend_from_slice(binders);
        self.nodes.push(Written { kind, span, first, binders_end: self.binders.len() as u32 });
        Ok(())
    }

    /// Keeps a type, and gives its index.
    pub fn add_type(&mut self, ty: Tree, span: Span) -> Result<u32> {
        self.labels += ty.size();
        if self.labels > limits::ANNOTATIONS {
            return Err(Error::too_many_annotations().at(span));
        }
        Ok(*self.type_indices.entry(ty).or_insert_with_key(|ty| {
            self.types.push(ty.clone());
            self.types.len() as u32 - 1
        }))
    }

    /// Puts comments before the last term, and before those that it has.
    pub fn precede(&mut self, comments: Vec<String>) {
        self.comments.entry(self.last_term).or_default().before.extend(comments.into_iter().rev());
    }

    /// Puts comments after the last term, and after those that it has.
    pub fn follow(&mut self, comments: Vec<String>) {
        self.comments.entry(self.last_term).or_default().after.extend(comments);
    }

    pub fn take_comments(&mut self, node: u32) -> Option<Comments> {
        let mut comments = self.comments.remove(&node)?;
        comments.before.reverse();
        Some(comments)
    }

    /// The node that was added last.
    pub fn last(&self) -> u32 {
        self.nodes.len() as u32 - 1
    }

    /// The children of a node, last first.
    pub fn children_reversed(&self, node: u32) -> impl Iterator<Item = u32> {
        let first = self.nodes[node as usize].first;
        let before = move |next: u32| (next > first).then(|| next - 1);
        std::iter::successors(before(node), move |&child| before(self.nodes[child as usize].first))
    }

    /// The indices of a node's binders.
    pub fn binders_of(&self, node: u32) -> std::ops::Range<usize> {
        let start = node.checked_sub(1).map_or(0, |before| self.nodes[before as usize].binders_end);
        start as usize..self.nodes[node as usize].binders_end as usize
    }
}
