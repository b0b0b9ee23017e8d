//! Cutting a program's outermost chain of `let`s into stretches that can be printed apart.
//!
//! A cut comes just before a `let` that has to start a line. No group around such a line break
//! fits, so the layout on one side of it does not depend on the other.

use pantograph_engine::AnyEditor;
use pantograph_spec::limits::deep;
use pantograph_spec::{Binder, FormId, Head, Label, Name, NodeId, Notation, Term, Tree, Var};
use rustc_hash::FxHashSet;

/// The nodes of the stand-in for what comes before a stretch, and for what comes after it.
pub const NODES_BEFORE: usize = 2;
pub const NODES_AFTER: usize = 3;

/// Consecutive definitions. The last stretch has the body of the program too.
pub struct Stretch {
    /// It ends in the first `let` of the next stretch, with slots for children.
    pub term: Term,
    /// What to print. Except at the start of the program, this is `term` as the body of a `let`.
    pub page: Term,
    pub is_first: bool,
    /// The first node of the next stretch.
    pub next: Option<NodeId>,
    /// A binder that nothing in the stretch refers to or has to skip.
    pub spare: Binder,
    pub ties: Ties,
}

/// All that a stretch has to do with the text of the others.
#[derive(Default)]
pub struct Ties {
    /// Its own links of the chain, in order.
    pub defined: Vec<(Name, Var)>,
    /// The definitions of earlier stretches that it uses, and its built-ins, sorted by name.
    pub borrowed: Vec<(Name, Option<Var>)>,
    pub unknowns: Vec<u32>,
}

impl Stretch {
    pub fn whole(term: Term) -> Stretch {
        let (page, ties) = (term.clone(), Ties::default());
        let spare = Binder { var: Var(0), name: Name::blank(), ty: Tree::INT };
        Stretch { term, page, is_first: true, next: None, spare, ties }
    }
}

pub struct Cutter<'a> {
    editor: &'a AnyEditor,
    unused: Var,
}

/// How a node is printed as the body of a `let` in the chain.
#[derive(PartialEq)]
enum Link {
    StartsLine,
    Continues,
    /// It is no `let`, or its comments put text after its body. No cut can follow.
    Ends,
}

impl<'a> Cutter<'a> {
    pub fn new(editor: &'a AnyEditor) -> Cutter<'a> {
        Cutter { editor, unused: editor.document().fresh_var() }
    }

    /// The stretch from a node up to the first possible cut that `is_wanted`. That is told the node
    /// after the cut, and the number of nodes before it.
    pub fn take(&self, start: NodeId, is_wanted: impl Fn(NodeId, usize) -> bool) -> Stretch {
        let document = self.editor.document();
        let child = |layer: &Term, i: usize| layer.children[i].id.expect("a slot has an id");
        let (mut lets, mut nodes, mut at) = (Vec::new(), 0, start);
        let (end, next) = loop {
            let layer = document.layer(at);
            match self.link(&layer) {
                Link::Ends => break (document.term(at), None),
                Link::StartsLine if at != start && is_wanted(at, nodes) => break (layer, Some(at)),
                _ => {}
            }
            let definition = document.term(child(&layer, 0));
            (nodes, at) = (nodes + 1 + definition.size(), child(&layer, 1));
            lets.push(layer.with(|node| node.children[0] = definition));
        };
        let defined = lets.iter().map(|it| (it.binders[0].name, it.binders[0].var)).collect();
        let term = lets.into_iter().rfold(end, |body, it| it.with(|node| node.children[1] = body));
        let own = term.subterms().take(if next.is_some() { nodes } else { usize::MAX });
        let ties = Ties { defined, ..self.ties(own) };
        let (spare, is_first) = (self.spare(&ties.borrowed), start == document.root());
        let page = if is_first { term.clone() } else { after(spare.clone(), term.clone()) };
        let page = self.editor.framed(page, is_first, next.is_none());
        let term = if is_first { self.editor.framed(term, true, true) } else { term };
        Stretch { term, page, is_first, next, spare, ties }
    }

    fn link(&self, layer: &Term) -> Link {
        if !layer.is(FormId::LET) {
            return Link::Ends;
        }
        let mut starts_line = layer.breaks.start_line();
        // Only the printer knows where comments go, so it is asked.
        if layer.comments.is_some() {
            let trial = after(self.spare(&[]), layer.clone());
            let printed = self.editor.language().printer().print(&trial);
            if printed.spans.last().is_none_or(|body| body.range().end != printed.text.len()) {
                return Link::Ends;
            }
            starts_line &=
                printed.text[..printed.spans[NODES_BEFORE].range().start].ends_with('\n');
        }
        if starts_line { Link::StartsLine } else { Link::Continues }
    }

    fn spare(&self, borrowed: &[(Name, Option<Var>)]) -> Binder {
        let is_free = |name: &Name| borrowed.binary_search_by_key(name, |it| it.0).is_err();
        let name = (0_usize..).map(|i| Name::new(&format!("_{i}"))).find(is_free);
        Binder { var: self.unused, name: name.expect("names never run out"), ty: Tree::INT }
    }

    /// What these nodes, in preorder, borrow, and their unknowns.
    fn ties<'t>(&self, nodes: impl Iterator<Item = &'t Term>) -> Ties {
        let (mut bound, mut borrowed) = (FxHashSet::default(), FxHashSet::default());
        let (mut seen, mut unknowns) = (FxHashSet::default(), Vec::new());
        for term in nodes {
            bound.extend(term.binders.iter().map(|binder| binder.var));
            borrowed.extend(match term.head {
                Head::Var(var, name) if !bound.contains(&var) => Some((name, Some(var))),
                Head::Form(form) => Some(self.editor.language().form(form))
                    .filter(|row| row.notation == Notation::Builtin)
                    .map(|row| (row.name, None)),
                _ => None,
            });
            // The type of a `let` is its body's, which may lie in another stretch.
            let own = (!term.is(FormId::LET)).then_some(&term.ty);
            for ty in term.binders.iter().map(|binder| &binder.ty).chain(own) {
                list_unknowns(ty, &mut seen, &mut unknowns);
            }
        }
        let mut borrowed = Vec::from_iter(borrowed);
        borrowed.sort_unstable();
        Ties { defined: vec![], borrowed, unknowns }
    }
}

/// `let binder = @ in body`.
fn after(binder: Binder, body: Term) -> Term {
    let (definition, ty) = (Term::leaf(Head::Slot, binder.ty.clone()), body.ty.clone());
    Term::new(Head::Form(FormId::LET), ty, vec![binder], vec![definition, body])
}

/// Types share their parts, so each part is visited once.
fn list_unknowns<'t>(ty: &'t Tree, seen: &mut FxHashSet<&'t Tree>, found: &mut Vec<u32>) {
    if ty.unknowns_below() > 0 && seen.insert(ty) {
        if let Label::Unknown(number) = ty.label() {
            found.push(number);
        }
        deep(|| ty.children().iter().for_each(|part| list_unknowns(part, seen, found)));
    }
}
