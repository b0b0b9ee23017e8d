//! What is on the clipboard.

use rustc_hash::FxHashSet;

use super::rebind::Births;
use crate::{Head, Label, Language, OneHoleContext, Solution, Term, Var};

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

    /// The clip as text that [`Editor::set_clipboard`](crate::Editor::set_clipboard) reads
    /// anywhere: a variable whose binder stayed behind is written as a free one.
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
}

/// A clip, with what is needed to paste it after the program has changed.
#[derive(Debug)]
pub(super) struct Clipboard {
    pub clip: Clip,
    pub births: Births,
    /// The unknowns of the clip, so that solving any other costs nothing here.
    unknowns: FxHashSet<u32>,
}

impl Clipboard {
    pub fn new(clip: Clip, births: Births) -> Clipboard {
        let mut parts = FxHashSet::default();
        clip.term().subterms().flat_map(Term::own_types).for_each(|ty| ty.open_parts(&mut parts));
        let unknowns = parts.iter().filter_map(|part| match part.label() {
            Label::Unknown(n) => Some(n),
            _ => None,
        });
        Clipboard { unknowns: unknowns.collect(), clip, births }
    }

    /// The clipboard with the solved unknowns put in, if it has any of them.
    pub fn solved(&self, solution: &Solution) -> Option<Clipboard> {
        solution.keys().any(|n| self.unknowns.contains(n)).then(|| {
            let clip = match &self.clip {
                Clip::Term(term) => Clip::Term(term.solved(solution)),
                Clip::Context(context) => Clip::Context(context.map(|term| term.solved(solution))),
            };
            Clipboard::new(clip, self.births.clone())
        })
    }
}
