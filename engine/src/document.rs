//! The arena as the editor sees it.

use pantograph_spec::{
    Binder, Birth, Document, Edit, Extent, FormId, Language, Name, NodeId, Packed, Past, Remarks,
    Repair, Result, Shortcuts, Solution, Term, Tree, Var, Version, Watcher,
};

use crate::arena::{Arena, NONE, Tag};
use crate::interpreter;
use crate::propagate::Unwatched;

impl Document for Arena {
    fn language(&self) -> &Language {
        &self.language
    }

    fn root(&self) -> NodeId {
        NodeId(self.header.root)
    }

    fn has(&self, node: NodeId) -> bool {
        Arena::has(self, node.0)
    }

    fn is_loaded(&self, node: NodeId) -> bool {
        Arena::is_loaded(self, node.0)
    }

    fn parent(&self, node: NodeId) -> Option<(NodeId, usize)> {
        self.count_work(1);
        self.position(node.0).map(|(parent, i)| (NodeId(parent), i))
    }

    fn child(&self, node: NodeId, i: usize) -> Option<NodeId> {
        self.children(node.0).nth(i).map(NodeId)
    }

    fn contains(&self, outer: NodeId, inner: NodeId) -> bool {
        Arena::contains(self, outer.0, inner.0)
    }

    fn type_of(&self, node: NodeId) -> Tree {
        self.types.tree(self.cell(node.0).ty).clone()
    }

    fn layer(&self, node: NodeId) -> Term {
        Arena::layer(self, node.0)
    }

    fn bare(&self, node: NodeId) -> Term {
        Arena::bare(self, node.0)
    }

    fn term(&self, node: NodeId) -> Term {
        Arena::term(self, node.0, |_, term| term)
    }

    fn packed(&self) -> Packed {
        Arena::packed(self)
    }

    fn extent(&self) -> Extent {
        let (nodes, annotations) =
            if self.is_crowded() { self.size() } else { (self.nodes, self.annotations) };
        let annotations = annotations.try_into().unwrap_or(usize::MAX);
        Extent { nodes, annotations, has_oversized_type: self.types.oversized }
    }

    fn first_hole(&self, node: NodeId) -> Option<NodeId> {
        self.preorder(node.0).find(|&it| self.cell(it).tag == Tag::HOLE).map(NodeId)
    }

    fn binders_named(&self, name: Name, most: usize) -> Vec<(NodeId, usize)> {
        let located = Arena::binders_named(self, name).map(|binder| self.locate(binder));
        located.map(|(node, i)| (NodeId(node), i)).take(most).collect()
    }

    fn in_scope(&self, node: NodeId, name: Name, most: usize) -> Vec<Binder> {
        Arena::in_scope(self, node.0, name, most)
            .into_iter()
            .map(|binder| self.binder(binder))
            .collect()
    }

    fn visible(&self, node: NodeId, Var(binder): Var) -> Option<Binder> {
        let is_live = self.binding(binder).node != NONE;
        (is_live && self.premise_with(binder, node.0).is_some()).then(|| self.binder(binder))
    }

    fn birth(&self, var: Var) -> Birth {
        Arena::birth(self, var.0)
    }

    fn uses(&self, var: Var) -> Vec<NodeId> {
        let mut uses: Vec<NodeId> = Arena::uses(self, var.0).map(NodeId).collect();
        self.sort(&mut uses, |node| node.0);
        uses
    }

    fn free_like(&self, binder: &Binder) -> Vec<NodeId> {
        Arena::free_like(self, binder.var.0).map(NodeId).collect()
    }

    fn instances(&self, form: FormId) -> Vec<NodeId> {
        let mut nodes: Vec<NodeId> = Arena::instances(self, Tag::of(form)).map(NodeId).collect();
        self.sort(&mut nodes, |node| node.0);
        nodes
    }

    fn fresh_var(&self) -> Var {
        Arena::fresh_var(self)
    }

    fn fresh_unknown(&self) -> u32 {
        Arena::fresh_unknown(self)
    }

    fn replace(&mut self, changes: &[(NodeId, Term)]) {
        Arena::replace(self, changes);
    }

    fn rename(&mut self, var: Var, name: Name) {
        Arena::rename(self, var.0, name);
    }

    fn declare(&mut self, language: Language) {
        Arena::declare(self, language);
    }

    fn solve(&mut self, solution: &Solution) {
        Arena::solve(self, solution);
    }

    fn propagate(&mut self, edit: Edit, watch: Option<&mut Watcher>) -> Result<()> {
        match (self.rules.clone(), watch) {
            (Some(rules), watch) => interpreter::propagate(self, &rules, edit, watch),
            (None, Some(watch)) => Arena::propagate(self, edit, watch),
            (None, None) => Arena::propagate(self, edit, Unwatched),
        }
    }

    fn will_tidy(&mut self) {
        self.will_tidy = true;
    }

    fn steps(&self) -> u64 {
        self.steps
    }

    fn tidy(&mut self, spared: Option<NodeId>) {
        if self.rules.as_ref().is_none_or(|it| it.calculus.rules().has(Repair::Tidy)) {
            Arena::tidy(self, spared.map_or(NONE, |node| node.0));
        }
    }

    fn revert(&mut self) {
        Arena::revert(self);
    }

    fn commit(&mut self) {
        Arena::commit(self);
    }

    fn abort(&mut self) {
        Arena::abort(self);
    }

    fn undo(&mut self) -> bool {
        Arena::undo(self)
    }

    fn redo(&mut self) -> bool {
        Arena::redo(self)
    }

    fn forget_history(&mut self) {
        Arena::forget_history(self);
    }

    fn touched(&self, open: bool) -> Vec<NodeId> {
        Arena::touched(self, open)
    }

    fn renoted(&self, open: bool) -> Vec<(NodeId, Option<Term>)> {
        Arena::renoted(self, open)
    }

    fn shortcuts(&self) -> Option<&dyn Shortcuts> {
        Some(self)
    }

    fn will_move(&mut self, from: NodeId, to: NodeId) {
        Arena::will_move(self, from.0, to.0);
    }

    fn reclaim(&mut self, outline: &Term) {
        Arena::reclaim(self, outline);
    }
}

impl Shortcuts for Arena {
    fn can_park(&self, node: NodeId) -> bool {
        Arena::can_park(self, node.0)
    }

    fn is_parked(&self, node: NodeId) -> bool {
        self.is_parked_top(node.0)
    }

    fn keeps_variables(&self, node: NodeId, from: NodeId, to: NodeId) -> bool {
        Arena::keeps_variables(self, node.0, from.0, to.0)
    }

    fn has_on_right_edge(&self, node: NodeId, test: fn(&Remarks) -> bool) -> bool {
        Arena::has_on_right_edge(self, node.0, test)
    }

    fn version(&self, node: NodeId) -> Option<Version> {
        (!self.is_below_rebirth(node.0)).then(|| Arena::version(self))
    }

    fn keeps(&self, version: Version) -> bool {
        Arena::keeps(self, version)
    }

    fn recall(&self, version: Version) -> Box<dyn Past + '_> {
        Box::new(Arena::recall(self, version))
    }
}
