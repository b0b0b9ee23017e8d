//! A term as it was written, before names are resolved and types inferred.

use std::sync::Arc;

use num_bigint::BigInt;
use rustc_hash::{FxHashMap, FxHashSet};

use super::state::variable_sides;
use crate::remarks::{Anchor, Remark};
use crate::{
    Breaks, Diff, Error, FormId, Name, Prelude, Remarks, Result, Role, Span, Tree, VarChange,
    limits,
};

#[derive(Clone, Debug)]
pub(crate) enum Kind {
    Form(FormId),
    Integer(Arc<BigInt>),
    /// A literal that needs no allocation.
    Natural(u32),
    /// `x#n`: a variable or a built-in.
    Name(Name, u32),
    /// The variable of one of the binders in scope, counted from the outermost.
    Level(u32),
    Free(Name),
    /// `(t : T)`, with `T` in [`Syntax::types`]. It leaves no node in the term.
    Stated(u32),
    Slot,
    /// The body of the arm for this constructor, which its `match` lacks.
    Missing(Name),
    /// One of [`Syntax::boundaries`]. It binds the variables that are in scope only inside it.
    Boundary(u32),
}

#[derive(Clone)]
pub(crate) struct WrittenBoundary {
    pub is_up: bool,
    pub role: Option<Role>,
    pub entries: Vec<WrittenEntry>,
    /// `None` for `id`.
    pub ty: Option<Diff>,
}

/// `x#n : δ`, `+x#n : A` or `-x#n : A`.
#[derive(Clone)]
pub(crate) struct WrittenEntry {
    pub name: Name,
    pub skip: u32,
    /// `None` for `x : id`.
    pub change: Option<VarChange>,
    pub span: Span,
}

impl WrittenEntry {
    /// The types that it gives its variable, outside its boundary and inside.
    pub fn types(&self, is_up: bool) -> (Option<Tree>, Option<Tree>) {
        self.change.as_ref().map_or((None, None), |change| variable_sides(change, is_up))
    }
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
#[derive(Clone, Default)]
pub(crate) struct Syntax {
    pub nodes: Vec<Written>,
    pub binders: Vec<WrittenBinder>,
    pub types: Vec<Tree>,
    pub boundaries: Vec<WrittenBoundary>,
    /// The holes that are written `?new`.
    pub new_arguments: FxHashSet<u32>,
    /// The children, in the order of the typing rule, of each node whose text has another order.
    pub orders: FxHashMap<u32, Box<[u32]>>,
    /// The names that have a `[` straight after them.
    pub bracketed: FxHashSet<u32>,
    /// The data types of a whole program.
    pub prelude: Option<Arc<Prelude>>,
    /// The line breaks of each node.
    pub breaks: Vec<Breaks>,
    /// The comments of a node, each with a number that puts them in order.
    remarks: FxHashMap<u32, Vec<(u32, Remark)>>,
    type_indices: FxHashMap<Tree, u32>,
    /// The size of all written types together.
    labels: usize,
    /// How many nodes are not [`Kind::Stated`], and the last of them.
    terms: usize,
    last_term: u32,
}

impl Syntax {
    /// Adds a node whose children are the last `arity` complete subtrees.
    #[inline]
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
        self.breaks.push(Breaks::NONE);
        self.nodes.push(Written { kind, span, first, binders_end: self.binders.len() as u32 });
        Ok(())
    }

    /// The name that was read last, if no other leaf has followed.
    pub fn last_name(&self) -> Option<Name> {
        let leaf = self.nodes.iter().rfind(|node| !matches!(node.kind, Kind::Form(FormId::APP)))?;
        if let Kind::Name(name, _) = leaf.kind { Some(name) } else { None }
    }

    /// Takes back the nodes whose text starts at an offset or later.
    pub fn forget_from(&mut self, offset: u32) {
        while let Some(node) = self.nodes.pop_if(|node| node.span.start >= offset) {
            self.terms -= usize::from(!matches!(node.kind, Kind::Stated(_)));
            self.orders.remove(&(self.nodes.len() as u32));
            self.bracketed.remove(&(self.nodes.len() as u32));
        }
        self.breaks.truncate(self.nodes.len());
        self.binders.truncate(self.nodes.last().map_or(0, |node| node.binders_end as usize));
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

    /// Puts comments that have no place in the text before the last term, and before those that
    /// it has.
    pub fn precede(&mut self, comments: Vec<String>) {
        let is_definition =
            matches!(self.nodes[self.last_term as usize].kind, Kind::Form(FormId::LET));
        let remarks = self.remarks.entry(self.last_term).or_default();
        for text in comments.into_iter().rev() {
            let remark = Remark::plain(text, Anchor::BEFORE, is_definition);
            remarks.push((u32::MAX - remarks.len() as u32, remark));
        }
    }

    /// A node, or the term whose type it states.
    pub fn term_of(&self, mut node: u32) -> u32 {
        while matches!(self.nodes[node as usize].kind, Kind::Stated(_)) {
            node -= 1;
        }
        node
    }

    /// Gives the term of a node a comment that starts at an offset.
    pub fn attach(&mut self, node: u32, start: u32, remark: Remark) {
        self.remarks.entry(self.term_of(node)).or_default().push((start, remark));
    }

    /// Changes the comments of a node, which `change` gets in order. It has to keep their number.
    pub fn change_remarks(&mut self, node: u32, change: impl FnOnce(Vec<Remark>) -> Vec<Remark>) {
        if let Some(remarks) = self.remarks.get_mut(&node) {
            remarks.sort_by_key(|(start, _)| *start);
            let (starts, old): (Vec<u32>, Vec<Remark>) = remarks.drain(..).unzip();
            remarks.extend(starts.into_iter().zip(change(old)));
        }
    }

    pub fn take_remarks(&mut self, node: u32) -> Option<Arc<Remarks>> {
        if self.remarks.is_empty() {
            return None;
        }
        let mut remarks = self.remarks.remove(&node)?;
        remarks.sort_by_key(|(start, _)| *start);
        Remarks::new(remarks.into_iter().map(|(_, remark)| remark).collect())
    }

    /// The node that was added last.
    pub fn last(&self) -> u32 {
        self.nodes.len() as u32 - 1
    }

    /// The children of a node, from that of the last premise to that of the first.
    #[inline]
    pub fn children_reversed(&self, node: u32) -> impl Iterator<Item = u32> {
        let order = if self.orders.is_empty() { None } else { self.orders.get(&node) };
        let written = self.written_reversed(node).enumerate();
        written.map(move |(i, child)| order.map_or(child, |order| order[order.len() - 1 - i]))
    }

    /// The same, from the last in the text to the first.
    #[inline]
    pub fn written_reversed(&self, node: u32) -> impl Iterator<Item = u32> {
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
