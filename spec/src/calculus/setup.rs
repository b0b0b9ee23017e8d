//! One-hole contexts, their diffs, and the three edit set-ups (§5.3).

use crate::{
    Binder, Calculus, ContextDiff, Diff, FormId, Head, Language, Repair, Role, Term, Tree,
    TreeStep, VarChange,
};

/// A one-hole context `C`: a term with a [`Head::Slot`] at the end of a path.
#[derive(Clone, Debug)]
pub struct OneHoleContext {
    term: Term,
    path: Vec<usize>,
}

impl OneHoleContext {
    /// What is left of `term` without its subterm at `path`.
    pub fn around(term: &Term, path: &[usize]) -> Option<OneHoleContext> {
        let inner = term.at(path)?;
        let term = match inner.head {
            Head::Slot => term.clone(),
            _ => term.replace(path, Term::leaf(Head::Slot, inner.ty.clone())),
        };
        Some(OneHoleContext { term, path: path.to_vec() })
    }

    /// The context that `term` is, if it has a slot.
    pub fn of(term: &Term) -> Option<OneHoleContext> {
        let (mut stack, mut path) = (vec![(term, 0, 0)], Vec::new());
        while let Some((next, depth, i)) = stack.pop() {
            path.truncate(depth);
            path.push(i);
            if next.head == Head::Slot {
                return Some(OneHoleContext { term: term.clone(), path: path.split_off(1) });
            }
            stack.extend(next.children.iter().enumerate().map(|(i, child)| (child, depth + 1, i)));
        }
        None
    }

    /// This context changed by `image`, which must keep its shape.
    pub(crate) fn map(&self, image: impl FnOnce(&Term) -> Term) -> OneHoleContext {
        OneHoleContext { term: image(&self.term), path: self.path.clone() }
    }

    /// The slot.
    pub fn hole(&self) -> &Term {
        self.term.at(&self.path).expect("the path leads to the slot")
    }

    /// The context as a term, with `@` for its hole.
    pub fn term(&self) -> &Term {
        &self.term
    }

    /// The path to the hole.
    pub fn path(&self) -> &[usize] {
        &self.path
    }

    /// `C[term]`.
    pub fn plug(&self, term: Term) -> Term {
        self.term.replace(&self.path, term)
    }

    /// The steps `c`, outermost first: each a form and the child that holds the hole.
    pub fn steps(&self) -> impl Iterator<Item = (&Term, usize)> {
        self.path.iter().scan(&self.term, |term, &i| {
            let form = std::mem::replace(term, &term.children[i]);
            Some((form, i))
        })
    }

    /// The variables that the context binds at its hole, outermost first.
    pub fn binders<'a>(&'a self, language: &'a Language) -> impl Iterator<Item = &'a Binder> {
        self.steps().flat_map(|(term, i)| term.binders_over(i, language))
    }

    /// The `Δ` of `Δ ⊢ C : δ`, from inside to outside: it removes what the context binds.
    pub fn context_diff(&self, language: &Language) -> ContextDiff {
        self.binders(language).fold(ContextDiff::ID, |diff, binder| {
            diff.with(binder.var, binder.name, VarChange::Remove(binder.ty.clone()))
        })
    }

    /// The `δ` of `Δ ⊢ C : δ`: the diffs of the steps, composed from the inside out.
    pub fn type_diff(&self) -> Diff {
        let steps: Vec<Diff> = self.steps().map(|(term, i)| step_diff(term, i)).collect();
        let composed = steps.into_iter().rev().reduce(|inner, outer| inner.compose(&outer));
        composed.unwrap_or_else(|| Diff::Id(self.term.ty.clone()))
    }
}

fn step_diff(term: &Term, i: usize) -> Diff {
    let (inner, outer) = (&term.children[i].ty, &term.ty);
    let parameter = |ty: &Tree| TreeStep::parameter(ty.clone());
    match (term.form(), i) {
        (Some(FormId::FUN), _) => {
            Diff::plus(parameter(&term.binders[0].ty), Diff::Id(inner.clone()))
        }
        (Some(FormId::APP), 0) => {
            Diff::minus(parameter(&term.children[1].ty), Diff::Id(outer.clone()))
        }
        _ if inner == outer => Diff::Id(inner.clone()),
        _ => Diff::Replace(inner.clone(), outer.clone()),
    }
}

impl Term {
    /// The binders of this node that are in scope in its child `i`, outermost first.
    pub fn binders_over<'a>(
        &'a self,
        i: usize,
        language: &'a Language,
    ) -> impl DoubleEndedIterator<Item = &'a Binder> {
        let scope = self.form().map_or(&[][..], |form| &language.form(form).premises[i].binders);
        scope.iter().map(|&b| &self.binders[b])
    }
}

/// Each set-up gives the subterm, with boundaries, that takes the edited one's place.
impl Calculus {
    /// `↑{C[↓{t}[flip Δ ⊢ id]]}[id ⊢ δ]`, where the hole of `C` has the type of `t`.
    pub fn set_up_insert(&self, context: &OneHoleContext, term: &Term) -> Term {
        let added = context.context_diff(self.language()).flip();
        let inner = term.clone().bounded(Role::Fall, added, Diff::Id(term.ty.clone()));
        context.plug(inner).bounded(Role::Rise, ContextDiff::ID, self.type_diff(context))
    }

    /// `↑{↓{t}[Δ ⊢ id]}[id ⊢ flip δ]`, in place of `C[t]`.
    pub fn set_up_delete(&self, context: &OneHoleContext, term: &Term) -> Term {
        let removed = context.context_diff(self.language());
        let inner = term.clone().bounded(Role::Fall, removed, Diff::Id(term.ty.clone()));
        inner.bounded(Role::Rise, ContextDiff::ID, self.type_diff(context).flip())
    }

    /// For a `fun` or `let` whose annotation is `δ.1`:
    ///
    /// ```text
    /// ↑{fun x : δ.2 => ↓{t}[id, x : δ ⊢ id]}[id ⊢ δ -> id]
    /// let x : δ.2 = ↓{t₁}[id, x : δ ⊢ δ] in ↓{t₂}[id, x : δ ⊢ id]
    /// ```
    pub fn set_up_annotate(&self, term: &Term, diff: &Diff) -> Term {
        let binder = Binder { ty: diff.target(), ..term.binders[0] };
        let context =
            ContextDiff::ID.with(binder.var, binder.name, VarChange::Retype(diff.clone()));
        let fall = |t: &Term, ty: Diff| t.clone().bounded(Role::Fall, context.clone(), ty);
        let body = &term.children[term.children.len() - 1];
        let same = Diff::Id(body.ty.clone());
        if term.is(FormId::FUN) {
            let fun = Term::fun(binder, fall(body, same.clone())).succeeding(term);
            return fun.bounded(Role::Rise, ContextDiff::ID, Diff::arrow(diff.clone(), same));
        }
        let children = [fall(&term.children[0], diff.clone()), fall(body, same)];
        term.clone().with(|node| (node.binders[0], node.children) = (binder, children.into()))
    }

    fn type_diff(&self, context: &OneHoleContext) -> Diff {
        let diff = context.type_diff();
        if self.rules().has(Repair::Narrow) { diff.narrow() } else { diff }
    }
}
