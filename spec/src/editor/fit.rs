//! Making a term or a one-hole context fit the type of its new place.

use crate::{FormId, Head, Label, Language, OneHoleContext, Term, Tree};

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
pub(super) fn adapt(language: &Language, context: &OneHoleContext, ty: Tree) -> OneHoleContext {
    let steps: Vec<(&Term, usize)> = context.steps().collect();
    let mut path = Vec::new();
    let term = steps.into_iter().rev().fold(Term::leaf(Head::Slot, ty), |inner, (step, i)| {
        let (inner, ty) = match conclusion(language, step, i, &inner.ty) {
            Some(ty) => (inner, ty),
            None => {
                path.push(0);
                (Term::error(inner, step.children[i].ty.clone()), step.ty.clone())
            }
        };
        path.push(i);
        step.clone().with(|node| (node.children[i], node.ty) = (inner, ty))
    });
    path.reverse();
    OneHoleContext::around(&term, &path).expect("the path follows the spine")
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
