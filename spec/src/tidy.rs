//! The `tidy` repair: removing marks that have nothing left to say.

use crate::{FormId, Term};

impl Term {
    /// This program without idle marks, innermost first.
    pub fn tidy(&self) -> Term {
        self.map(&mut |mut term| {
            while let Some(tidier) = tidy_root(&term) {
                term = tidier;
            }
            term
        })
    }
}

fn tidy_root(term: &Term) -> Option<Term> {
    let is_hole_for =
        |hole: &Term, argument: &Term| hole.is(FormId::HOLE) && hole.ty == argument.ty;
    let first = term.children.first()?;
    // The application takes the argument in place of its hole.
    let merged = |app: &Term, argument: &Term, commented: &Term| {
        let argument = argument.clone().inheriting(&app.children[1]);
        Term::app(first.children[0].clone(), argument).succeeding(app).inheriting(commented)
    };
    match term.form()? {
        // { { t : A / B } : B / C }  ⇝  { t : A / C }
        FormId::ERROR if first.is(FormId::ERROR) => {
            Some(term.replace(&[0], first.children[0].clone().inheriting(first)))
        }
        // { t : A / A }  ⇝  t
        FormId::ERROR if first.ty == term.ty => Some(first.clone().inheriting(term)),
        // f ~?  ⇝  f
        FormId::COMMENTED if term.children[1].is(FormId::HOLE) => {
            Some(first.clone().inheriting(&term.children[1]).inheriting(term))
        }
        // f ? ~a  ⇝  f a
        FormId::COMMENTED
            if first.is(FormId::APP) && is_hole_for(&first.children[1], &term.children[1]) =>
        {
            Some(merged(first, &term.children[1], term))
        }
        // f ~a ?  ⇝  f a
        FormId::APP
            if first.is(FormId::COMMENTED)
                && is_hole_for(&term.children[1], &first.children[1]) =>
        {
            Some(merged(term, &first.children[1], first))
        }
        _ => None,
    }
}
