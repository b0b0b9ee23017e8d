//! The clipboard (§2): `cut`, `copy`, `paste` and `swap`.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Document, Edit, Editor, Place, refusal};
use crate::infer::{self, Task, unify};
use crate::text::parser;
use crate::text::syntax::Kind;
use crate::{
    Binder, FormId, Head, Label, Language, Name, NodeId, OneHoleContext, Result, Solution, Term,
    Tree, Var, Watcher,
};

/// What a cut or a copy took.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Clip {
    /// A term.
    Term(Term),
    /// A one-hole context.
    Context(OneHoleContext),
}

impl Clip {
    /// The term, or the context with `@` for its hole.
    pub fn term(&self) -> &Term {
        match self {
            Clip::Term(term) => term,
            Clip::Context(context) => context.term(),
        }
    }

    /// The clip as text that [`Editor::set_clipboard`] reads anywhere: a variable whose binder
    /// stayed behind is written as a free one.
    pub fn text(&self, language: &Language) -> String {
        let own: FxHashSet<Var> = self
            .term()
            .subterms()
            .flat_map(|term| &term.binders)
            .map(|binder| binder.var)
            .collect();
        let closed = self.term().map(&mut |term| match term.head {
            Head::Var(var, name) if !own.contains(&var) => {
                term.with(|node| node.head = Head::Free(name))
            }
            _ => term,
        });
        language.printer().print(&closed).text
    }

    pub(super) fn solved(&self, solution: &Solution) -> Clip {
        match self {
            Clip::Term(term) => Clip::Term(term.solved(solution)),
            Clip::Context(context) => Clip::Context(context.map(|term| term.solved(solution))),
        }
    }
}

/// How a term gets to its new place.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Transfer {
    /// As a copy, whose variables know only their names and types.
    Pasted,
    /// As a copy, whose variables keep their binders where those are in scope.
    Moved,
    /// As itself, likewise.
    Swapped,
}

impl<D: Document + ?Sized> Editor<D> {
    /// What the last cut or copy took.
    pub fn clipboard(&self) -> Option<&Clip> {
        self.clipboard.as_ref()
    }

    /// Puts text from elsewhere on the clipboard, to paste at `place`: a context if it has `@`, or
    /// else a term. An unbound name in a term becomes a free variable, and a type error a mark.
    pub fn set_clipboard(&mut self, place: &Place, text: &str) -> Result<()> {
        let (node, language) = (self.find(place)?, self.language());
        let read = |task: Task| {
            infer::infer(language, parser::parse(language, text)?, task, &self.surroundings(node))
        };
        let is_context =
            parser::parse(language, text)?.nodes.iter().any(|node| matches!(node.kind, Kind::Slot));
        let ty = self.document.type_of(node);
        self.clipboard = Some(if is_context {
            // A context that does not fit here is read by itself, and gets its mark when pasted.
            let typed = read(Task::Wrap(&ty))
                .or_else(|_| read(Task::Wrap(&Tree::leaf(Label::Meta(u32::MAX)))))?;
            let context =
                OneHoleContext::of(&typed.term).filter(|context| !context.path().is_empty());
            Clip::Context(context.ok_or_else(|| refusal("`@` alone wraps a term in nothing"))?)
        } else {
            Clip::Term(read(Task::Mark)?.term)
        });
        Ok(())
    }

    /// The selection between two places.
    pub fn selection(&self, outer: &Place, inner: &Place) -> Result<OneHoleContext> {
        let whole = |slot: &Term| self.document.term(slot.id.expect("a layer's slots have ids"));
        self.between(self.find(outer)?, self.find(inner)?, whole)
    }

    pub(super) fn clip(&self, outer: &Place, inner: Option<&Place>) -> Result<Clip> {
        Ok(match inner {
            None => Clip::Term(self.term(outer)?),
            Some(inner) => Clip::Context(self.selection(outer, inner)?),
        })
    }

    pub(super) fn cut(
        &mut self,
        outer: &Place,
        inner: Option<&Place>,
        watch: Option<&mut Watcher>,
    ) -> Result<()> {
        self.clipboard = Some(self.clip(outer, inner)?);
        let node = self.find(outer)?;
        let Some(inner) = inner else {
            self.document.replace(&[(
                node,
                Term::hole(self.document.type_of(node)).with(|hole| hole.id = Some(node)),
            )]);
            return Ok(());
        };
        self.delete(node, self.find(inner)?, watch)
    }

    pub(super) fn paste(&mut self, node: NodeId, watch: Option<&mut Watcher>) -> Result<()> {
        match self.clipboard.clone() {
            None => Err(refusal("the clipboard is empty").help("`cut` or `copy` something first")),
            Some(Clip::Context(context)) => {
                self.paste_context(node, &context, Transfer::Pasted, watch)
            }
            Some(Clip::Term(term)) => {
                let solution = unify(&term.ty, &self.document.type_of(node))
                    .filter(|_| !term.is(FormId::HOLE))
                    .unwrap_or_default();
                self.solve(&solution);
                let old = self.document.bare(node);
                let mut term =
                    fitted(self.rebound(&term.solved(&solution), node, Transfer::Pasted), &old.ty);
                if old.is(FormId::HOLE) {
                    term = term.inheriting(&old);
                }
                self.document.replace(&[(node, term.with(|new| new.id = old.id))]);
                Ok(())
            }
        }
    }

    pub(super) fn paste_context(
        &mut self,
        node: NodeId,
        context: &OneHoleContext,
        transfer: Transfer,
        watch: Option<&mut Watcher>,
    ) -> Result<()> {
        let language = self.language().clone();
        let mut adapted = adapt(&language, context, self.document.type_of(node));
        // A mark lengthens the path. Solving an unknown is better than that.
        if adapted.path().len() > context.path().len()
            && let Some(solution) = unify(&context.hole().ty, &self.document.type_of(node))
        {
            self.solve(&solution);
            adapted = adapt(
                &language,
                &context.map(|term| term.solved(&solution)),
                self.document.type_of(node),
            );
        }
        let context = adapted.map(|term| self.rebound(term, node, transfer));
        self.document.propagate(Edit::Insert(node, &context), watch)
    }

    pub(super) fn swap(&mut self, a: NodeId, b: NodeId) -> Result<()> {
        if self.document.contains(a, b) || self.document.contains(b, a) {
            let error = refusal("neither of the two terms may be inside the other");
            return Err(error.help("`move` reorders a one-hole context"));
        }
        self.solve(
            &unify(&self.document.type_of(a), &self.document.type_of(b)).unwrap_or_default(),
        );
        let arriving = |from: NodeId, to: NodeId| {
            (
                to,
                fitted(
                    self.rebound(&self.document.term(from), to, Transfer::Swapped),
                    &self.document.type_of(to),
                ),
            )
        };
        let changes = [arriving(a, b), arriving(b, a)];
        self.document.replace(&changes);
        Ok(())
    }

    /// The nearest binder with this name and type. The nearest with the name usually has the type.
    fn nearest(&self, node: NodeId, name: Name, ty: &Tree) -> Option<Var> {
        let among = |most: usize| self.document.in_scope(node, name, most);
        let fitting = |binders: Vec<Binder>| binders.into_iter().find(|binder| binder.ty == *ty);
        let first = Some(among(1)).filter(|binders| !binders.is_empty())?;
        fitting(first).or_else(|| fitting(among(usize::MAX))).map(|binder| binder.var)
    }

    /// `term` with each variable that it does not bind itself bound again at `node`, or free.
    fn rebound(&self, term: &Term, node: NodeId, transfer: Transfer) -> Term {
        let copies = transfer != Transfer::Swapped;
        let own = term.subterms().flat_map(|term| &term.binders).zip(self.document.fresh_var().0..);
        let own: FxHashMap<Var, Var> =
            own.map(|(b, fresh)| (b.var, if copies { Var(fresh) } else { b.var })).collect();
        let mut known: FxHashMap<(Option<Var>, Name, Tree), Head> = FxHashMap::default();
        let mut bind = |original: Option<Var>, name: Name, ty: &Tree| {
            let original = original
                .filter(|&var| transfer != Transfer::Pasted && self.document.sees(node, var, ty));
            let head = || {
                original
                    .or_else(|| self.nearest(node, name, ty))
                    .map_or(Head::Free(name), |var| Head::Var(var, name))
            };
            known.entry((original, name, ty.clone())).or_insert_with(head).clone()
        };
        term.map(&mut |term| {
            term.with(|new| {
                new.id = new.id.filter(|_| !copies);
                new.binders.iter_mut().for_each(|binder| binder.var = own[&binder.var]);
                match new.head {
                    Head::Var(var, name) if own.contains_key(&var) => {
                        new.head = Head::Var(own[&var], name)
                    }
                    Head::Var(var, name) => new.head = bind(Some(var), name, &new.ty),
                    Head::Free(name) => new.head = bind(None, name, &new.ty),
                    _ => {}
                }
            })
        })
    }
}

/// `term` for a place of type `ty`. A hole takes that type; anything else gets a mark if it must.
pub(super) fn fitted(term: Term, ty: &Tree) -> Term {
    match term.ty == *ty {
        true => term,
        false if term.is(FormId::HOLE) => term.with(|hole| hole.ty = ty.clone()),
        false => Term::error(term, ty.clone()),
    }
}

/// The context around a hole of type `ty`. Its spine takes the types that follow, as far as the
/// typing rules let it without a change to a sibling or a binder; where they do not, it gets a mark.
fn adapt(language: &Language, context: &OneHoleContext, ty: Tree) -> OneHoleContext {
    let steps: Vec<(&Term, usize)> = context.steps().collect();
    let term = steps.into_iter().rev().fold(Term::leaf(Head::Slot, ty), |inner, (step, i)| {
        let (inner, ty) = match conclusion(language, step, i, &inner.ty) {
            Some(ty) => (inner, ty),
            None => (Term::error(inner, step.children[i].ty.clone()), step.ty.clone()),
        };
        step.clone().with(|node| (node.children[i], node.ty) = (inner, ty))
    });
    OneHoleContext::of(&term).expect("the slot is still there")
}

/// The type of `step` when its child `i` has type `ty`, if its rule allows that.
pub(super) fn conclusion(language: &Language, step: &Term, i: usize, ty: &Tree) -> Option<Tree> {
    fn matches(pattern: &Tree, ty: &Tree, metas: &mut [Option<Tree>]) -> bool {
        match pattern.label() {
            Label::Meta(m) => metas[m as usize].get_or_insert_with(|| ty.clone()) == ty,
            label => {
                label == ty.label()
                    && pattern
                        .children()
                        .iter()
                        .zip(ty.children())
                        .all(|(p, t)| matches(p, t, metas))
            }
        }
    }
    let form = language.form(step.form()?);
    let (mut new, mut old) = (vec![None; form.metas.len()], vec![None; form.metas.len()]);
    let children =
        step.children.iter().enumerate().map(|(j, child)| if i == j { ty } else { &child.ty });
    let premises = form.premises.iter().map(|premise| &premise.ty).zip(children);
    let binders =
        form.binders.iter().zip(&step.binders).map(|((_, pattern), binder)| (pattern, &binder.ty));
    let fits = premises.chain(binders).all(|(pattern, ty)| matches(pattern, ty, &mut new));
    (fits && matches(&form.conclusion, &step.ty, &mut old)).then(|| {
        form.conclusion.substitute(&mut |label| match label {
            Label::Meta(m) => new[m as usize].clone().or(old[m as usize].clone()),
            _ => None,
        })
    })
}
