//! The `tidy` repair: removing marks that have nothing left to say.

use crate::{FormId, NodeId, Term};

impl Term {
    /// This program without idle marks, innermost first. A commented argument goes back only to a
    /// hole that Insert-App made on the way to this program.
    pub fn tidy(&self) -> Term {
        self.tidy_sparing(None)
    }

    /// The same, except that `f ~?` stays if its hole is `spared`.
    pub(crate) fn tidy_sparing(&self, spared: Option<NodeId>) -> Term {
        let tidy = self.map(&mut |mut term| {
            while let Some(tidier) = tidy_root(&term, spared) {
                term = tidier;
            }
            term
        });
        if !tidy.subterms().any(|term| term.is_new_argument) {
            return tidy;
        }
        // To the next edit, every hole is an old one.
        tidy.map(&mut |term| term.with(|node| node.is_new_argument = false))
    }
}

fn tidy_root(term: &Term, spared: Option<NodeId>) -> Option<Term> {
    let is_hole_for = |hole: &Term, argument: &Term| hole.is_new_argument && hole.ty == argument.ty;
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
            let is_spared = spared.is_some() && term.children[1].id == spared;
            (!is_spared).then(|| first.clone().inheriting(&term.children[1]).inheriting(term))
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
