//! What is on the clipboard.

use std::sync::OnceLock;

use rustc_hash::FxHashSet;

use super::rebind::{Births, births};
use super::{Document, Version, id};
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

    fn map(&self, image: impl FnOnce(&Term) -> Term) -> Clip {
        match self {
            Clip::Term(term) => Clip::Term(image(term)),
            Clip::Context(context) => Clip::Context(context.map(image)),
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
    /// If the clip is an outline, where the rest of it is.
    pub rest: Option<Rest>,
}

/// The large subterms of a clip. They stay in the document's history until they are needed.
#[derive(Debug)]
pub(super) struct Rest {
    pub version: Version,
    /// Their unknowns are all below this.
    fresh_unknown: u32,
    whole: OnceLock<Box<Clipboard>>,
}

impl Clipboard {
    pub fn new(clip: Clip, births: Births) -> Clipboard {
        let mut parts = FxHashSet::default();
        clip.term().subterms().flat_map(Term::own_types).for_each(|ty| ty.open_parts(&mut parts));
        let unknowns = parts.iter().filter_map(|part| match part.label() {
            Label::Unknown(n) => Some(n),
            _ => None,
        });
        Clipboard { unknowns: unknowns.collect(), clip, births, rest: None }
    }

    /// Takes a clip from a document. It may be an outline if there is a `version`.
    pub fn of(
        clip: Clip,
        version: Option<Version>,
        document: &(impl Document + ?Sized),
    ) -> Clipboard {
        let rest = version.filter(|_| clip.omitted().next().is_some()).map(|version| Rest {
            version,
            fresh_unknown: document.fresh_unknown(),
            whole: OnceLock::new(),
        });
        let births = births(clip.term(), |var| document.birth(var));
        Clipboard { rest, ..Clipboard::new(clip, births) }
    }

    /// The clipboard with nothing left out.
    pub fn whole(&self, document: &(impl Document + ?Sized)) -> &Clipboard {
        let Some((rest, shortcuts)) = self.rest.as_ref().zip(document.shortcuts()) else {
            return self;
        };
        rest.whole.get_or_init(|| {
            let (past, is_omitted) = (shortcuts.recall(rest.version), self.clip.omission());
            let mut fill = |part: Term| if is_omitted(&part) { past.term(id(&part)) } else { part };
            let clip = self.clip.map(|term| term.map(&mut fill));
            let births = births(clip.term(), |var| past.birth(var));
            Box::new(Clipboard::new(clip, births))
        })
    }

    /// The clipboard with the solved unknowns put in, if it has any of them.
    pub fn solved(
        &self,
        solution: &Solution,
        document: &(impl Document + ?Sized),
    ) -> Option<Clipboard> {
        if self.rest.as_ref().is_some_and(|rest| solution.keys().all(|&n| n >= rest.fresh_unknown))
        {
            return None;
        }
        let Clipboard { clip, births, unknowns, .. } = self.whole(document);
        let is_changed = solution.keys().any(|n| unknowns.contains(n));
        is_changed.then(|| Clipboard::new(clip.map(|term| term.solved(solution)), births.clone()))
    }
}
