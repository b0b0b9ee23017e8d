//! Terms. They are intrinsically typed: every node carries its type.

use std::ops::Deref;
use std::sync::Arc;

use num_bigint::BigInt;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::limits::{SHALLOW, deep};
use crate::remarks::Remark;
use crate::{Boundary, Breaks, Comments, FormId, Name, Prelude, Remarks, Solution, Tree};

/// The identity of a binder. A variable belongs to its binder, not to its name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Var(pub u32);

/// The identity of a node in a document. It lasts until an edit removes the node.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct NodeId(pub u32);

/// `x : T`, where a form binds it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Binder {
    /// Its identity, unique in a program.
    pub var: Var,
    /// Its name.
    pub name: Name,
    /// Its type.
    pub ty: Tree,
}

/// What stands at a node.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Head {
    /// A form of the language that carries no data.
    Form(FormId),
    /// An integer literal.
    Integer(Arc<BigInt>),
    /// A bound variable, with its binder's name.
    Var(Var, Name),
    /// A free variable.
    Free(Name),
    /// A diff boundary around the only child.
    Boundary(Arc<Boundary>),
    /// The `@` of a one-hole context; with an id, a stand-in for that node of a document.
    Slot,
}

/// One node of a [`Term`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Node {
    /// What stands here.
    pub head: Head,
    /// The type, seen from outside.
    pub ty: Tree,
    /// The variables that the form binds, in the order of its typing rule.
    pub binders: Box<[Binder]>,
    /// The children, in path order.
    pub children: Box<[Term]>,
    /// The comments.
    pub comments: Option<Arc<Comments>>,
    /// The identity, if a document has given it one.
    pub id: Option<NodeId>,
    /// Whether this is a hole that Insert-App made in the edit that is under way.
    #[doc(hidden)]
    pub is_new_argument: bool,
    #[doc(hidden)]
    pub breaks: Breaks,
    /// At the root of a program or a value, its data types.
    #[doc(hidden)]
    pub prelude: Option<Arc<Prelude>>,
    /// The places of `comments`, unless that has been changed since.
    remarks: Option<Arc<Remarks>>,
    has_boundary: bool,
    /// The number of nodes, or `u32::MAX` if there are more.
    size: u32,
}

impl Node {
    /// The comments with their places.
    #[doc(hidden)]
    #[inline]
    pub fn remarks(&self) -> Option<Arc<Remarks>> {
        let comments = self.comments.as_ref()?;
        let placed = self.remarks.as_ref().filter(|it| Arc::ptr_eq(&it.comments, comments));
        let is_definition = self.head == Head::Form(FormId::LET);
        Some(placed.cloned().unwrap_or_else(|| Remarks::plain(comments, is_definition)))
    }

    #[doc(hidden)]
    #[inline]
    pub fn set_remarks(&mut self, remarks: Option<Arc<Remarks>>) {
        self.comments = remarks.as_ref().map(|remarks| remarks.comments.clone());
        self.remarks = remarks;
    }

    pub(crate) fn remark_list(&self) -> Vec<Remark> {
        self.remarks().map_or(vec![], |remarks| remarks.list.clone())
    }

    #[inline]
    fn summarise(&mut self) {
        self.has_boundary = matches!(self.head, Head::Boundary(_));
        self.size = 1;
        for child in &self.children {
            self.has_boundary |= child.has_boundary;
            self.size = self.size.saturating_add(child.size);
        }
    }
}

impl Drop for Node {
    fn drop(&mut self) {
        if self.size > SHALLOW as u32 {
            deep(|| self.children = Box::default());
        }
    }
}

/// An immutable term, cheap to clone. With boundaries in it, it is a state of propagation.
#[derive(Clone, Debug)]
pub struct Term(Arc<Node>);

impl Deref for Term {
    type Target = Node;
    #[inline]
    fn deref(&self) -> &Node {
        &self.0
    }
}

impl Term {
    #[doc(hidden)]
    pub fn with_prelude(self, prelude: Option<Arc<Prelude>>) -> Term {
        let is_same = self.prelude.is_none() && prelude.is_none();
        if is_same { self } else { self.with(|root| root.prelude = prelude) }
    }

    /// A node. Nothing checks that its type fits.
    pub fn new(head: Head, ty: Tree, binders: Vec<Binder>, children: Vec<Term>) -> Term {
        let (binders, children) = (binders.into(), children.into());
        let mut node = Node {
            head,
            ty,
            binders,
            children,
            comments: None,
            id: None,
            is_new_argument: false,
            breaks: Breaks::NONE,
            prelude: None,
            remarks: None,
            has_boundary: false,
            size: 1,
        };
        node.summarise();
        Term(Arc::new(node))
    }

    /// This node over other children.
    fn over(&self, children: Box<[Term]>) -> Term {
        let (head, ty, binders, comments) =
            (self.head.clone(), self.ty.clone(), self.binders.clone(), self.comments.clone());
        let (remarks, prelude) = (self.remarks.clone(), self.prelude.clone());
        let mut node = Node { head, ty, binders, children, comments, remarks, prelude, ..*self.0 };
        node.summarise();
        Term(Arc::new(node))
    }

    /// A node without children.
    pub fn leaf(head: Head, ty: Tree) -> Term {
        Term::new(head, ty, vec![], vec![])
    }

    /// `?`.
    pub fn hole(ty: Tree) -> Term {
        Term::leaf(Head::Form(FormId::HOLE), ty)
    }

    /// A stand-in for a node of a document.
    pub fn slot(id: NodeId, ty: Tree) -> Term {
        Term::leaf(Head::Slot, ty).with(|node| node.id = Some(id))
    }

    /// `fun binder => body`.
    pub fn fun(binder: Binder, body: Term) -> Term {
        let ty = Tree::arrow(binder.ty.clone(), body.ty.clone());
        Term::new(Head::Form(FormId::FUN), ty, vec![binder], vec![body])
    }

    /// `function argument`. If `function` is not one, the result is ill typed.
    pub fn app(function: Term, argument: Term) -> Term {
        let ty = function.ty.as_arrow().map_or(&function.ty, |(_, result)| result).clone();
        Term::new(Head::Form(FormId::APP), ty, vec![], vec![function, argument])
    }

    /// `function ~argument`.
    pub fn commented(function: Term, argument: Term) -> Term {
        let ty = function.ty.clone();
        Term::new(Head::Form(FormId::COMMENTED), ty, vec![], vec![function, argument])
    }

    /// `{ inner : its type / outer }`.
    pub fn error(inner: Term, outer: Tree) -> Term {
        Term::new(Head::Form(FormId::ERROR), outer, vec![], vec![inner])
    }

    /// This term with its root changed by `change`.
    pub fn with(self, change: impl FnOnce(&mut Node)) -> Term {
        let mut term = self;
        let node = Arc::make_mut(&mut term.0);
        change(node);
        node.summarise();
        term
    }

    /// This term, with the identity, comments and line breaks of `old`.
    pub fn succeeding(self, old: &Term) -> Term {
        self.with(|node| {
            (node.id, node.breaks) = (old.id, old.breaks);
            node.set_remarks(old.remarks());
        })
    }

    /// This term, keeping the comments of a node that is `removed` around or beside it.
    pub fn inheriting(self, removed: &Term) -> Term {
        let Some(outer) = removed.remarks() else { return self };
        if self.boundary().is_some() {
            return self.map_children(|_, inner| inner.clone().inheriting(removed));
        }
        self.with(|node| node.set_remarks(Remarks::merge(&outer, node.remarks().as_deref())))
    }

    /// The row of the table that types this node. Variables, boundaries and slots have none.
    #[inline]
    pub fn form(&self) -> Option<FormId> {
        match self.head {
            Head::Form(form) => Some(form),
            Head::Integer(_) => Some(FormId::INTEGER),
            Head::Free(_) => Some(FormId::FREE),
            Head::Var(..) | Head::Boundary(_) | Head::Slot => None,
        }
    }

    /// Whether the root is this form.
    #[inline]
    pub fn is(&self, form: FormId) -> bool {
        self.form() == Some(form)
    }

    /// Whether the two are one node in memory, and so equal without a look inside.
    #[doc(hidden)]
    #[inline]
    pub fn is_shared_with(&self, other: &Term) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }

    /// The boundary at the root.
    pub fn boundary(&self) -> Option<&Boundary> {
        if let Head::Boundary(boundary) = &self.head { Some(boundary) } else { None }
    }

    /// Whether there is a boundary anywhere in the term.
    pub fn has_boundary(&self) -> bool {
        self.has_boundary
    }

    /// Every subterm, in preorder.
    pub fn subterms(&self) -> impl Iterator<Item = &Term> {
        Subterms { next: std::slice::from_ref(self), later: SmallVec::new() }
    }

    /// The number of nodes.
    pub fn size(&self) -> usize {
        if self.size < u32::MAX { self.size as usize } else { self.subterms().count() }
    }

    /// The subterm at a path of child numbers.
    pub fn at(&self, path: &[usize]) -> Option<&Term> {
        path.iter().try_fold(self, |term, &i| term.children.get(i))
    }

    /// This term with `new` at `path`. Panics if there is no such place.
    pub fn replace(&self, path: &[usize], new: Term) -> Term {
        let Some((&i, rest)) = path.split_first() else { return new };
        let mut child = Some(deep(|| self.children[i].replace(rest, new)));
        let image =
            |(j, old): (usize, &Term)| child.take_if(|_| j == i).unwrap_or_else(|| old.clone());
        self.over(self.children.iter().enumerate().map(image).collect())
    }

    /// This node over the children that `image` gives for its own.
    pub fn map_children(&self, mut image: impl FnMut(usize, &Term) -> Term) -> Term {
        if self.children.is_empty() {
            return self.clone();
        }
        let children: Box<[Term]> =
            deep(|| self.children.iter().enumerate().map(|(i, c)| image(i, c)).collect());
        let is_same = children.iter().zip(&self.children).all(|(new, old)| new.is_shared_with(old));
        if is_same { self.clone() } else { self.over(children) }
    }

    /// Rewrites every node with `image`, children first.
    pub fn map(&self, image: &mut impl FnMut(Term) -> Term) -> Term {
        let node = self.map_children(|_, child| child.map(image));
        image(node)
    }

    /// This term with `image` applied to the types of its nodes and binders.
    pub fn map_types(&self, image: &mut impl FnMut(&Tree) -> Tree) -> Term {
        self.map(&mut |term| {
            term.with(|node| {
                node.ty = image(&node.ty);
                node.binders.iter_mut().for_each(|binder| binder.ty = image(&binder.ty));
            })
        })
    }

    /// This term with the name that `image` gives for each binder, and for its variables.
    pub(crate) fn renamed(&self, image: impl Fn(Var, Name) -> Name) -> Term {
        self.map(&mut |term| {
            term.with(|node| {
                node.binders.iter_mut().for_each(|it| it.name = image(it.var, it.name));
                if let Head::Var(var, name) = &mut node.head {
                    *name = image(*var, *name);
                }
            })
        })
    }

    /// This term with the solved unknowns put in.
    pub fn solved(&self, solution: &Solution) -> Term {
        if solution.is_empty() {
            return self.clone();
        }
        let mut done = FxHashMap::default();
        self.map_types(&mut |ty| ty.solved(solution, &mut done))
    }

    /// The types of this node and of its binders.
    pub fn own_types(&self) -> impl Iterator<Item = &Tree> {
        self.binders.iter().map(|binder| &binder.ty).chain([&self.ty])
    }

    /// A number above that of every unknown in the term.
    pub fn fresh_unknown(&self) -> u32 {
        self.subterms().flat_map(Term::own_types).map(Tree::unknowns_below).max().unwrap_or(0)
    }

    /// A variable above every one that the term binds or its boundaries mention.
    pub fn fresh_var(&self) -> Var {
        let mut fresh = 0;
        for term in self.subterms() {
            let entries = term.boundary().map_or(&[][..], |boundary| boundary.context.entries());
            entries.iter().for_each(|entry| fresh = fresh.max(entry.var.0 + 1));
            term.binders.iter().for_each(|binder| fresh = fresh.max(binder.var.0 + 1));
        }
        Var(fresh)
    }
}

/// A walk in preorder.
struct Subterms<'a> {
    /// The next term and its later siblings.
    next: &'a [Term],
    /// The later siblings of the terms above it, where there are any.
    later: SmallVec<[&'a [Term]; 16]>,
}

impl<'a> Iterator for Subterms<'a> {
    type Item = &'a Term;

    #[inline]
    fn next(&mut self) -> Option<&'a Term> {
        let (term, siblings) = self.next.split_first()?;
        self.next = match (&*term.children, siblings) {
            ([], []) => self.later.pop().unwrap_or_default(),
            ([], terms) | (terms, []) => terms,
            (children, _) => {
                self.later.push(siblings);
                children
            }
        };
        Some(term)
    }

    /// Lets a collection of them be allocated once.
    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.next.iter().map(|term| term.size as usize).sum(), None)
    }
}
