//! What the editor needs from whatever holds the program.

use crate::{
    Binder, Diff, FormId, Language, Name, NodeId, OneHoleContext, Packed, Result, Shortcuts,
    Solution, Term, Tree, Var, Watcher,
};

/// One of the three edits of §5.3.
#[doc(hidden)]
#[derive(Clone, Copy, Debug)]
pub enum Edit<'a> {
    /// Wraps a node in a context whose hole has the node's type.
    Insert(NodeId, &'a OneHoleContext),
    /// Removes a context. Its nodes and its hole have their ids; its siblings may be slots.
    Delete(&'a OneHoleContext),
    /// Changes the annotation of a `fun` or `let`, which is the diff's source.
    Annotate(NodeId, &'a Diff),
}

/// What a document measures, for the limits. A count that is within its limit may be too high.
#[doc(hidden)]
pub struct Extent {
    pub nodes: usize,
    /// The size of all binders' types together.
    pub annotations: usize,
    pub has_oversized_type: bool,
}

/// Tells apart the binders that have had one [`Var`] at different times.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Birth(pub u32);

/// A program that can be changed. [`Editor`](crate::Editor) defines every command over this, once
/// for the [`Reference`](crate::Reference) and the engine alike, and is its only intended caller.
///
/// Nodes start with their numbers in preorder as ids. A method panics on a node that is gone.
#[doc(hidden)]
pub trait Document {
    fn language(&self) -> &Language;
    fn root(&self) -> NodeId;
    /// Whether the node is in the program.
    fn has(&self, node: NodeId) -> bool;
    /// Whether the node is in the program and was so from the start.
    fn is_loaded(&self, node: NodeId) -> bool;
    /// The node's parent, and its number among the children.
    fn parent(&self, node: NodeId) -> Option<(NodeId, usize)>;
    fn child(&self, node: NodeId, i: usize) -> Option<NodeId>;
    /// Whether `inner` is `outer` or lies inside it.
    fn contains(&self, outer: NodeId, inner: NodeId) -> bool;
    fn type_of(&self, node: NodeId) -> Tree;
    /// The node alone: each child is a slot with that child's id and type.
    fn layer(&self, node: NodeId) -> Term;
    /// The node without any children, which is cheaper.
    fn bare(&self, node: NodeId) -> Term;
    /// The whole subterm, with ids.
    fn term(&self, node: NodeId) -> Term;
    /// The whole program.
    fn packed(&self) -> Packed;
    fn extent(&self) -> Extent;

    /// The first hole in a subterm, in preorder.
    fn first_hole(&self, node: NodeId) -> Option<NodeId>;
    /// Up to `most` of the binders with this name, each as its node and its number there.
    fn binders_named(&self, name: Name, most: usize) -> Vec<(NodeId, usize)>;
    /// The first `most` binders with this name that are in scope at a node, innermost first.
    fn in_scope(&self, node: NodeId, name: Name, most: usize) -> Vec<Binder>;
    /// A variable's binder, if it has one that is in scope at a node.
    fn visible(&self, node: NodeId, var: Var) -> Option<Binder>;
    /// Which binder has this variable now, or had it last.
    fn birth(&self, var: Var) -> Birth;
    /// The occurrences of a variable, in preorder.
    fn uses(&self, var: Var) -> Vec<NodeId>;
    /// The free variables that have the name and the type of a binder, in any order.
    fn free_like(&self, binder: &Binder) -> Vec<NodeId>;
    /// The nodes of a form that a declaration has added, in preorder.
    fn instances(&self, form: FormId) -> Vec<NodeId>;
    /// A variable from which all higher ones are unused.
    fn fresh_var(&self) -> Var;
    /// One more than the highest unknown in the program.
    fn fresh_unknown(&self) -> u32;

    /// Puts terms in the places of some nodes, all at once and with no propagation. A slot stands
    /// for the subterm that has its id, and any other node with an id takes over that identity.
    fn replace(&mut self, changes: &[(NodeId, Term)]);
    fn rename(&mut self, var: Var, name: Name);
    /// Takes a language with other data types. The caller has to make the program one of that.
    fn declare(&mut self, language: Language);
    /// Puts in the types of solved unknowns, everywhere.
    fn solve(&mut self, solution: &Solution);
    /// Sets up an edit and propagates its boundaries away. A context may bring back binders that
    /// were deleted since the last commit.
    fn propagate(&mut self, edit: Edit, watch: Option<&mut Watcher>) -> Result<()>;
    /// Says that between the next propagation and `tidy`, which will spare nothing, no node changes.
    fn will_tidy(&mut self) {}
    /// How many steps all propagations so far have taken.
    fn steps(&self) -> u64;

    /// Applies the `tidy` repair, if the rules have it. `f ~?` stays if its hole is `spared`.
    fn tidy(&mut self, spared: Option<NodeId>);
    /// Straight after a commit, changes the program back to what it was before that.
    fn revert(&mut self);
    /// Makes all changes since the last commit one entry of the history.
    fn commit(&mut self);
    /// Takes back all changes since the last commit.
    fn abort(&mut self);
    /// Whether there was an entry to take back.
    fn undo(&mut self) -> bool;
    /// Whether there was an entry to restore.
    fn redo(&mut self) -> bool;
    fn forget_history(&mut self);
    /// At least the nodes that were made or changed, in preorder: since the last commit if `open`,
    /// or else by the last commit, undo or redo.
    fn touched(&self, open: bool) -> Vec<NodeId>;
    /// At least those of them that have a [`Note`](super::Note), each with its former layer.
    fn renoted(&self, open: bool) -> Vec<(NodeId, Option<Term>)>;

    /// Its ways to avoid visiting a large term, if it has any. Only then do the next two matter.
    fn shortcuts(&self) -> Option<&dyn Shortcuts> {
        None
    }
    /// Comes before a term or a context goes from the place of one node to that of another.
    fn will_move(&mut self, _from: NodeId, _to: NodeId) {}
    /// Straight after the cut that took an outline, lets the next change bring back its binders
    /// and its parked subterms. They count as new.
    fn reclaim(&mut self, _outline: &Term) {}
}
