//! The plain document: an immutable term, edited by the reference interpreter.

use std::collections::VecDeque;
use std::sync::OnceLock;

use rustc_hash::FxHashMap;

use super::{Birth, Document, Edit, Extent, Note, id};
use crate::calculus::interpreter::unbounded;
use crate::{
    Binder, Calculus, FormId, Head, Language, Name, NodeId, OneHoleContext, Order, Packed, Repair,
    Result, Solution, Term, Tree, Var, Watcher, limits,
};

/// A program that the reference interpreter edits. Every change walks the whole term.
#[derive(Clone, Debug)]
pub struct Reference {
    calculus: Calculus,
    order: Order,
    program: Term,
    /// The index of `program`, once it has been asked for.
    nodes: OnceLock<Nodes>,
    loaded: u32,
    next_id: u32,
    next_var: Var,
    steps: u64,
    committed: Saved,
    /// What `committed` was before the last commit, undo or redo.
    previous: Saved,
    past: VecDeque<Saved>,
    future: Vec<Saved>,
}

/// A program, and its language.
type Saved = (Term, Language);

/// Each node, with its parent and its number there.
type Nodes = FxHashMap<NodeId, (Term, Option<(NodeId, usize)>)>;

fn index(program: &Term) -> Nodes {
    let mut nodes = Nodes::with_capacity_and_hasher(program.size(), Default::default());
    nodes.insert(id(program), (program.clone(), None));
    for term in program.subterms() {
        for (i, child) in term.children.iter().enumerate() {
            nodes.insert(id(child), (child.clone(), Some((id(term), i))));
        }
    }
    nodes
}

/// Whether two nodes are alike but for their comments, and have children of the same types.
fn has_same_layer(a: &Term, b: &Term) -> bool {
    let types = |(a, b): (&Term, &Term)| a.ty == b.ty;
    (&a.head, &a.ty, &a.binders) == (&b.head, &b.ty, &b.binders)
        && a.children.iter().zip(&b.children).all(types)
}

fn layer(term: &Term) -> Term {
    term.map_children(|_, child| Term::slot(id(child), child.ty.clone()))
}

impl Reference {
    pub(super) fn new(calculus: Calculus, order: Order, program: Term) -> Reference {
        let mut forget =
            |term: Term| if term.id.is_some() { term.with(|it| it.id = None) } else { term };
        let program = program.map(&mut forget);
        let committed = (program.clone(), calculus.language().clone());
        let (previous, loaded) = (committed.clone(), program.size() as u32);
        let (nodes, past, future) = Default::default();
        let mut document = Reference {
            calculus,
            order,
            program,
            nodes,
            loaded,
            next_id: 0,
            next_var: Var(0),
            steps: 0,
            committed,
            previous,
            past,
            future,
        };
        document.set(document.program.clone());
        (document.committed, document.previous) = (document.saved(), document.saved());
        document
    }

    fn set(&mut self, program: Term) {
        self.next_var = self.next_var.max(program.fresh_var());
        let is_numbered = program.subterms().all(|term| term.id.is_some());
        let program = if is_numbered { program } else { self.numbered(&program) };
        self.restore(program);
    }

    /// The same for a program that has been set before.
    fn restore(&mut self, program: Term) {
        if !program.is_shared_with(&self.program) {
            (self.program, self.nodes) = (program, OnceLock::new());
        }
    }

    fn numbered(&mut self, term: &Term) -> Term {
        let fresh = term.id.is_none().then_some(NodeId(self.next_id));
        self.next_id += u32::from(fresh.is_some());
        let term = term.map_children(|_, child| self.numbered(child));
        if fresh.is_some() { term.with(|node| node.id = fresh) } else { term }
    }

    fn nodes(&self) -> &Nodes {
        self.nodes.get_or_init(|| index(&self.program))
    }

    fn node(&self, node: NodeId) -> &Term {
        if node == self.root() { &self.program } else { &self.nodes()[&node].0 }
    }

    /// The steps from a node up to the root.
    fn ancestors(&self, node: NodeId) -> impl Iterator<Item = (NodeId, usize)> {
        std::iter::successors(self.parent(node), |(parent, _)| self.parent(*parent))
    }

    /// The binders in scope at a node, innermost first.
    fn scope(&self, node: NodeId) -> impl Iterator<Item = &Binder> {
        self.ancestors(node)
            .flat_map(|(node, i)| self.node(node).binders_over(i, self.language()).rev())
    }

    fn path(&self, node: NodeId) -> Vec<usize> {
        let mut path: Vec<usize> = self.ancestors(node).map(|(_, i)| i).collect();
        path.reverse();
        path
    }

    fn binders(&self) -> impl Iterator<Item = (&Binder, (NodeId, usize))> {
        self.program
            .subterms()
            .flat_map(|term| term.binders.iter().enumerate().map(move |(i, b)| (b, (id(term), i))))
    }

    /// Each node that is new or has another layer, and what it was.
    fn changed(&self, open: bool) -> impl Iterator<Item = (&Term, Option<&Term>)> {
        let (before, _) = if open { &self.committed } else { &self.previous };
        let before: FxHashMap<NodeId, &Term> =
            before.subterms().map(|term| (id(term), term)).collect();
        let pairs = self.program.subterms().map(move |term| (term, before.get(&id(term)).copied()));
        pairs.filter(|(new, old)| !old.is_some_and(|old| has_same_layer(old, new)))
    }

    fn saved(&self) -> Saved {
        (self.program.clone(), self.language().clone())
    }

    fn return_to(&mut self, (program, language): Saved) {
        self.restore(program);
        self.declare(language);
    }

    fn settle(&mut self, saved: Saved) {
        self.return_to(saved.clone());
        self.previous = std::mem::replace(&mut self.committed, saved);
    }
}

impl Document for Reference {
    fn language(&self) -> &Language {
        self.calculus.language()
    }

    fn root(&self) -> NodeId {
        id(&self.program)
    }

    fn has(&self, node: NodeId) -> bool {
        self.nodes().contains_key(&node)
    }

    fn is_loaded(&self, node: NodeId) -> bool {
        node.0 < self.loaded && self.has(node)
    }

    fn parent(&self, node: NodeId) -> Option<(NodeId, usize)> {
        self.nodes()[&node].1
    }

    fn contains(&self, outer: NodeId, inner: NodeId) -> bool {
        outer == inner || self.ancestors(inner).any(|(node, _)| node == outer)
    }

    fn child(&self, node: NodeId, i: usize) -> Option<NodeId> {
        self.node(node).children.get(i).map(id)
    }

    fn type_of(&self, node: NodeId) -> Tree {
        self.node(node).ty.clone()
    }

    fn extent(&self) -> Extent {
        let mut types = self.program.subterms().flat_map(Term::own_types);
        Extent {
            nodes: self.program.size(),
            annotations: self
                .binders()
                .map(|(binder, _)| binder.ty.size())
                .fold(0, usize::saturating_add),
            has_oversized_type: types.any(|ty| ty.size() > limits::TYPE_SIZE),
        }
    }

    fn layer(&self, node: NodeId) -> Term {
        layer(self.node(node))
    }

    fn bare(&self, node: NodeId) -> Term {
        self.term(node).with(|node| node.children = Box::default())
    }

    fn term(&self, node: NodeId) -> Term {
        self.node(node).clone()
    }

    fn packed(&self) -> Packed {
        Packed::of(&self.program)
    }

    fn first_hole(&self, node: NodeId) -> Option<NodeId> {
        self.node(node).subterms().find(|term| term.is(FormId::HOLE)).map(id)
    }

    fn binders_named(&self, name: Name, most: usize) -> Vec<(NodeId, usize)> {
        self.binders()
            .filter(|(binder, _)| binder.name == name)
            .map(|(_, at)| at)
            .take(most)
            .collect()
    }

    fn in_scope(&self, node: NodeId, name: Name, most: usize) -> Vec<Binder> {
        self.scope(node).filter(|binder| binder.name == name).take(most).cloned().collect()
    }

    fn visible(&self, node: NodeId, var: Var) -> Option<Binder> {
        self.scope(node).find(|binder| binder.var == var).cloned()
    }

    /// No variable is ever given to a second binder.
    fn birth(&self, _: Var) -> Birth {
        Birth::default()
    }

    fn uses(&self, var: Var) -> Vec<NodeId> {
        self.program
            .subterms()
            .filter(|term| matches!(term.head, Head::Var(x, _) if x == var))
            .map(id)
            .collect()
    }

    fn free_like(&self, binder: &Binder) -> Vec<NodeId> {
        let is_like = |term: &&Term| term.head == Head::Free(binder.name) && term.ty == binder.ty;
        self.program.subterms().filter(is_like).map(id).collect()
    }

    fn instances(&self, form: FormId) -> Vec<NodeId> {
        self.program.subterms().filter(|term| term.is(form)).map(id).collect()
    }

    fn fresh_var(&self) -> Var {
        self.next_var
    }

    fn fresh_unknown(&self) -> u32 {
        self.program.fresh_unknown()
    }

    fn replace(&mut self, changes: &[(NodeId, Term)]) {
        let filled = |term: &Term| {
            term.map(&mut |term| if term.head == Head::Slot { self.term(id(&term)) } else { term })
        };
        let changed = |program: Term, (node, new): &(NodeId, Term)| {
            program.replace(&self.path(*node), filled(new))
        };
        self.set(changes.iter().fold(self.program.clone(), changed));
    }

    fn rename(&mut self, var: Var, name: Name) {
        self.set(self.program.renamed(|other, old| if other == var { name } else { old }));
    }

    fn declare(&mut self, language: Language) {
        self.calculus = self.calculus.for_language(language);
    }

    fn solve(&mut self, solution: &Solution) {
        self.set(self.program.solved(solution));
    }

    fn propagate(&mut self, edit: Edit, mut watch: Option<&mut Watcher>) -> Result<()> {
        let (node, set_up) = match edit {
            Edit::Insert(node, context) => {
                (node, self.calculus.set_up_insert(context, self.node(node)))
            }
            Edit::Annotate(node, diff) => {
                (node, self.calculus.set_up_annotate(self.node(node), diff))
            }
            Edit::Delete(context) => {
                let outer = id(context.term());
                let inner = self
                    .node(outer)
                    .at(context.path())
                    .expect("the context is part of the program");
                let context =
                    OneHoleContext::around(self.node(outer), context.path()).expect("likewise");
                (outer, self.calculus.set_up_delete(&context, inner))
            }
        };
        let state = self.program.replace(&self.path(node), set_up);
        let last = self.calculus.run(state, self.order, &mut |rule, state| {
            self.steps += u64::from(rule.is_some());
            watch.as_mut().map_or(Ok(()), |watch| watch(rule, state))
        })?;
        // Insert-Abs knows only the state, so it may have chosen the variable of a former binder.
        let mut fresh = self.next_var.max(last.fresh_var()).0..;
        self.set(unbounded(&last)?.map(&mut |term| match &*term.binders {
            [binder] if term.id.is_none() && binder.name.is_blank() => {
                term.with(|node| node.binders[0].var = Var(fresh.next().expect("it has no end")))
            }
            _ => term,
        }));
        Ok(())
    }

    fn steps(&self) -> u64 {
        self.steps
    }

    fn tidy(&mut self, spared: Option<NodeId>) {
        if self.calculus.rules().has(Repair::Tidy) {
            self.set(self.program.tidy_sparing(spared));
        }
    }

    fn revert(&mut self) {
        self.return_to(self.previous.clone());
    }

    fn commit(&mut self) {
        self.settle(self.saved());
        self.past.push_back(self.previous.clone());
        self.past.drain(..self.past.len().saturating_sub(limits::HISTORY));
        self.future.clear();
    }

    fn abort(&mut self) {
        self.return_to(self.committed.clone());
    }

    fn undo(&mut self) -> bool {
        let Some(program) = self.past.pop_back() else { return false };
        self.settle(program);
        self.future.push(self.previous.clone());
        true
    }

    fn redo(&mut self) -> bool {
        let Some(program) = self.future.pop() else { return false };
        self.settle(program);
        self.past.push_back(self.previous.clone());
        true
    }

    fn forget_history(&mut self) {
        self.past.clear();
        self.future.clear();
    }

    fn touched(&self, open: bool) -> Vec<NodeId> {
        self.changed(open).map(|(new, _)| id(new)).collect()
    }

    fn renoted(&self, open: bool) -> Vec<(NodeId, Option<Term>)> {
        let noted = self.changed(open).filter(|(new, _)| !Note::all(new).is_empty());
        noted.map(|(new, old)| (id(new), old.map(layer))).collect()
    }
}
