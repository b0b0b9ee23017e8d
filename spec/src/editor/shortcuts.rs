//! Leaving a large subterm unvisited. No result depends on this, and the reference does none of it.
//!
//! A command then works on an *outline*: a term or a context with a slot for each such subterm.

use super::clip::Clip;
use super::{Birth, Document, Editor, id};
use crate::{Head, NodeId, OneHoleContext, Remarks, Term, Var};

/// A state in a document's history.
#[doc(hidden)]
#[derive(Clone, Copy, Debug)]
pub struct Version(pub usize);

/// A document as it was in a [`Version`].
#[doc(hidden)]
pub trait Past {
    fn term(&self, node: NodeId) -> Term;
    fn birth(&self, var: Var) -> Birth;
}

/// What a document can say of a subterm without visiting it.
#[doc(hidden)]
pub trait Shortcuts {
    /// Whether a subterm is large, and is kept aside if its parent is cut. A slot then brings it
    /// back, as new nodes.
    fn can_park(&self, node: NodeId) -> bool;
    /// Whether such a subterm is being kept aside.
    fn is_parked(&self, node: NodeId) -> bool;
    /// Whether it is sure that no variable in a subterm changes, if it leaves the scope of the node
    /// `from` for that of `to`.
    fn keeps_variables(&self, node: NodeId, from: NodeId, to: NodeId) -> bool;
    /// Whether a node, its last child, the last child of that and so on, has comments that pass.
    fn has_on_right_edge(&self, node: NodeId, test: fn(&Remarks) -> bool) -> bool;
    /// The last committed state, if what is below this node can be recalled from it.
    fn version(&self, node: NodeId) -> Option<Version>;
    /// Whether a version can still be recalled after the next commit.
    fn keeps(&self, version: Version) -> bool;
    fn recall(&self, version: Version) -> Box<dyn Past + '_>;
}

impl Clip {
    /// Whether a part of the clip stands for a subterm that it leaves out.
    pub(super) fn omission(&self) -> impl Fn(&Term) -> bool {
        let hole = match self {
            Clip::Term(_) => None,
            Clip::Context(context) => context.hole().id,
        };
        move |part| part.head == Head::Slot && part.id != hole
    }

    /// The subterms that the clip leaves out.
    pub(super) fn omitted(&self) -> impl Iterator<Item = NodeId> {
        let is_omitted = self.omission();
        self.term().subterms().filter(move |part| is_omitted(part)).map(id)
    }
}

/// Whether deleting a context changes no type, so that none changes around what is parked.
pub(super) fn keeps_types(context: &OneHoleContext) -> bool {
    context.steps().all(|(step, i)| step.ty == step.children[i].ty)
}

impl<D: Document + ?Sized> Editor<D> {
    /// A slot for a large subterm that passes a test, and otherwise the subterm.
    pub(super) fn outline(&self, node: NodeId, test: impl Fn(&dyn Shortcuts) -> bool) -> Term {
        match self.document.shortcuts() {
            Some(it) if it.can_park(node) && test(it) => {
                Term::slot(node, self.document.type_of(node))
            }
            _ => self.document.term(node),
        }
    }

    /// Whether the outline that a cut has just taken from `left` can be pasted as it is at `to`.
    pub(super) fn can_reclaim(&self, outline: &Clip, left: NodeId, to: NodeId) -> bool {
        let Some(shortcuts) = self.document.shortcuts() else { return false };
        let fits = match outline {
            // Comments after the old term go to the last word of the new one.
            Clip::Term(_) => !self.may_end_in_comment(to),
            Clip::Context(context) => keeps_types(context),
        };
        let is_intact =
            |node| shortcuts.is_parked(node) && shortcuts.keeps_variables(node, left, to);
        fits && self.document.has(left) && outline.omitted().all(is_intact)
    }
}
