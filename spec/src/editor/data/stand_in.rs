//! A *stand-in* is a `let` that exists during one command. Its variable takes the place of a
//! constructor or of an arm's binder, so that the calculus's own edits can change the type of that.

use super::super::fit::fitted;
use super::super::{Document, Editor, id, refusal};
use crate::{Binder, FormId, Head, Name, NodeId, Result, Term};

pub(super) struct StandIn {
    pub node: NodeId,
    pub binder: Binder,
}

impl<D: Document + ?Sized> Editor<D> {
    /// Gives a leaf another head. It keeps its type, identity and comments.
    pub(super) fn rehead(&mut self, node: NodeId, head: Head) {
        let leaf = self.document.bare(node).with(|new| new.head = head);
        self.document.replace(&[(node, leaf)]);
    }

    /// `let name = definition in body`.
    pub(super) fn wrapper(&self, name: Name, definition: Term, body: Term) -> Term {
        let var = self.document.fresh_var().max(definition.fresh_var());
        let binder = Binder { var, name, ty: definition.ty.clone() };
        Term::new(Head::Form(FormId::LET), body.ty.clone(), vec![binder], vec![definition, body])
    }

    /// Puts a stand-in around `body`, and its variable in place of each of the `uses` there.
    pub(super) fn stand_in(
        &mut self,
        body: NodeId,
        name: Name,
        definition: Term,
        uses: &[NodeId],
    ) -> StandIn {
        let slot = Term::slot(body, self.document.type_of(body));
        self.document.replace(&[(body, self.wrapper(name, definition, slot))]);
        let stand_in = self.stand_in_around(body).expect("it has just been put there");
        uses.iter().for_each(|&node| self.rehead(node, Head::Var(stand_in.binder.var, name)));
        stand_in
    }

    pub(super) fn stand_in_around(&self, body: NodeId) -> Result<StandIn> {
        let parent = self.parent(body).map(|(parent, _)| self.document.bare(parent));
        let layer = parent.filter(|it| it.is(FormId::LET)).ok_or_else(lost)?;
        Ok(StandIn { node: id(&layer), binder: layer.binders[0].clone() })
    }

    /// Its layer. Only the rules of a step file can have taken it away.
    pub(super) fn layer_of(&self, stand_in: &StandIn) -> Result<Term> {
        let layer = self.document.has(stand_in.node).then(|| self.document.layer(stand_in.node));
        let is_same = |it: &Term| it.is(FormId::LET) && it.binders[0].var == stand_in.binder.var;
        layer.filter(is_same).ok_or_else(lost)
    }

    /// Removes a stand-in, and puts `leaf` in place of each use, with a mark if that does not fit.
    pub(super) fn retire(&mut self, stand_in: &StandIn, leaf: &Term) -> Result<()> {
        self.layer_of(stand_in)?;
        for node in self.document.uses(stand_in.binder.var) {
            let used = self.document.bare(node);
            self.document.replace(&[(node, fitted(leaf.clone().succeeding(&used), &used.ty))]);
        }
        let body = self.layer_of(stand_in)?.children[1].clone();
        self.document.replace(&[(stand_in.node, body)]);
        Ok(())
    }
}

pub(super) fn lost() -> crate::Error {
    refusal("these rules rewrite the `let` by which a declaration is edited")
}
