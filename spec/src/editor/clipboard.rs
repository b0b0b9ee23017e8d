//! The clipboard (§2): `cut`, `copy`, `paste` and `swap`.

use std::sync::Arc;

use super::clip::{Clip, Clipboard};
use super::data::survives;
use super::fit::{adapt, fitted};
use super::hidden::HiddenUse;
use super::rebind::{Births, Transfer};
use super::{Document, Edit, Editor, Place, Tidying, Version, id, refusal};
use crate::syntax::infer::{self, Task};
use crate::syntax::parser;
use crate::syntax::written::Kind;
use crate::{FormId, Label, Language, NodeId, OneHoleContext, Result, Term, Tree, Watcher};

/// What a cut leaves for a paste that comes straight after it.
#[derive(Debug)]
pub(super) struct Cut {
    outer: Place,
    /// The hole, or the term that was inside the context. Propagation may have removed it.
    left: NodeId,
    hidden: Vec<HiddenUse>,
}

impl<D: Document + ?Sized> Editor<D> {
    /// What the last cut or copy took, unless a constructor or a type in it has changed since.
    pub fn clipboard(&self) -> Option<&Clip> {
        let clip = &self.recent.clipboard.as_ref()?.whole(&self.document).clip;
        let survives = |then| survives(clip.term(), then, self.language());
        self.former_language().is_none_or(survives).then_some(clip)
    }

    /// The language of the clipboard, if it had other declarations.
    fn former_language(&self) -> Option<&Language> {
        self.recent.clip_language.as_ref().filter(|it| !it.shares_declarations(self.language()))
    }

    /// Puts text from elsewhere on the clipboard, to paste at `place`: a context if it has `@`, or
    /// else a term. An unbound name in a term becomes a free variable, and a type error a mark.
    ///
    /// ```
    /// # use pantograph_spec::*;
    /// # let open = |text| Ok::<_, Error>(Editor::reference(
    /// #     Calculus::new(Language::core(), RuleSet::REPAIRED),
    /// #     Order::First,
    /// #     Language::core().read_program(text)?,
    /// # ));
    /// let mut editor = open("1")?;
    /// editor.set_clipboard(&".".parse()?, "2 * @")?;
    /// editor.run("paste .")?;
    /// assert_eq!(editor.text(), "2 * 1");
    /// # Ok::<(), pantograph_spec::Error>(())
    /// ```
    pub fn set_clipboard(&mut self, place: &Place, text: &str) -> Result<()> {
        let (node, language) = (self.find(place)?, self.language());
        let read = |syntax, task| infer::infer(language, syntax, task, &self.surroundings(node));
        let syntax = parser::parse(language, text)?;
        let (ty, any) = (self.document.type_of(node), Tree::leaf(Label::Meta(u32::MAX)));
        let clip = if syntax.nodes.iter().any(|node| matches!(node.kind, Kind::Slot)) {
            // A context that does not fit here is read by itself, and gets its mark when pasted.
            let typed = read(syntax.clone(), Task::Wrap(&ty))
                .or_else(|_| read(syntax, Task::Wrap(&any)))?;
            let context =
                OneHoleContext::of(&typed.term).filter(|context| !context.path().is_empty());
            Clip::Context(context.ok_or_else(|| refusal("`@` alone wraps a term in nothing"))?)
        } else {
            Clip::Term(read(syntax, Task::Mark)?.term)
        };
        self.hold(clip, None);
        Ok(())
    }

    /// The selection between two places.
    pub fn selection(&self, outer: &Place, inner: &Place) -> Result<OneHoleContext> {
        let whole = |slot: &Term| self.document.term(id(slot));
        self.between(self.find(outer)?, self.find(inner)?, whole)
    }

    fn hold(&mut self, clip: Clip, version: Option<Version>) {
        self.recent.clipboard = Some(Arc::new(Clipboard::of(clip, version, &self.document)));
        (self.recent.clip_language, self.recent.cut) = (Some(self.language().clone()), None);
    }

    /// Before a commit, reads what the clipboard has left in a version that is about to go.
    pub(super) fn rescue_clipboard(&self) {
        let rest = self.recent.clipboard.as_ref().and_then(|it| it.rest.as_ref());
        if rest.zip(self.document.shortcuts()).is_some_and(|(rest, it)| !it.keeps(rest.version)) {
            self.clipboard();
        }
    }

    pub(super) fn copy(&mut self, outer: &Place, inner: Option<&Place>) -> Result<()> {
        let node = self.find(outer)?;
        let version = self.document.shortcuts().and_then(|it| it.version(node));
        let part = |slot: &Term| self.outline(id(slot), |_| version.is_some());
        let clip = match inner {
            None => Clip::Term(self.document.layer(node).map_children(|_, slot| part(slot))),
            Some(inner) => Clip::Context(self.between(node, self.find(inner)?, part)?),
        };
        self.hold(clip, version);
        Ok(())
    }

    pub(super) fn cut(
        &mut self,
        outer: &Place,
        inner: Option<&Place>,
        watch: Option<&mut Watcher>,
    ) -> Result<Tidying> {
        let (node, left) = (self.find(outer)?, self.find(inner.unwrap_or(outer))?);
        self.leave_blank_line(node, left);
        self.copy(outer, inner)?;
        let mut hidden = vec![];
        if let Some(Clip::Context(context)) = self.recent.clipboard.as_ref().map(|it| &it.clip) {
            hidden = self.hidden_uses(context, left);
            self.take_away(node, left, watch)?;
        } else {
            let hole = Term::hole(self.document.type_of(node)).with(|hole| hole.id = Some(node));
            self.document.replace(&[(node, hole)]);
        }
        self.recent.cut = Some(Arc::new(Cut { outer: outer.clone(), left, hidden }));
        Ok(Tidying::Sparing(left))
    }

    /// Whether a paste at this place would put the clip back where the last command cut it.
    #[doc(hidden)]
    pub fn pastes_back(&self, place: &Place) -> bool {
        let Some(cut) = &self.recent.cut else { return false };
        // After the cut, its spelling may name a mark around what it left, another term or nothing.
        *place == cut.outer || self.find(place).is_ok_and(|node| node == cut.left)
    }

    pub(super) fn paste(&mut self, place: &Place, watch: Option<&mut Watcher>) -> Result<Tidying> {
        // Inserting a context does not always reverse deleting it: the rules forget, for
        // instance, the name of a parameter that the deletion took from another function.
        if self.pastes_back(place) {
            self.document.revert();
            return Ok(Tidying::Nothing);
        }
        let node = self.find(place)?;
        let empty = || refusal("the clipboard is empty").help("`cut` or `copy` something first");
        let clipboard = self.recent.clipboard.clone().ok_or_else(empty)?;
        if self.former_language().is_some() && self.clipboard().is_none() {
            return Err(refusal("the clipboard uses a declaration that has changed since")
                .help("`undo` the change, and paste before making it again"));
        }
        let can_reclaim = |cut: &Arc<Cut>| self.can_reclaim(&clipboard.clip, cut.left, node);
        let (Clipboard { clip, births, .. }, transfer) =
            if clipboard.rest.is_some() && self.recent.cut.as_ref().is_some_and(can_reclaim) {
                self.document.reclaim(clipboard.clip.term());
                (&*clipboard, Transfer::Moved)
            } else {
                (clipboard.whole(&self.document), Transfer::Pasted)
            };
        match clip {
            Clip::Term(term) => self.paste_term(node, term, births, transfer),
            Clip::Context(context) => {
                let hidden = self.recent.cut.as_ref().map_or(vec![], |cut| cut.hidden.clone());
                self.paste_context(node, context, births, &hidden, transfer, watch)?
            }
        }
        Ok(Tidying::Everything)
    }

    fn paste_term(&mut self, node: NodeId, term: &Term, births: &Births, transfer: Transfer) {
        let place = (term.ty.clone(), self.document.type_of(node));
        let place = (!term.is(FormId::HOLE)).then_some(place);
        let solution = self.solve_for(term, node, births, place);
        let term = self.rebound(&term.solved(&solution), node, births, transfer);
        self.overwrite(node, fitted(term, &self.document.type_of(node)));
    }

    pub(super) fn paste_context(
        &mut self,
        node: NodeId,
        context: &OneHoleContext,
        births: &Births,
        hidden: &[HiddenUse],
        transfer: Transfer,
        watch: Option<&mut Watcher>,
    ) -> Result<()> {
        self.keep_comments_of_hole(node, context.hole());
        let ty = self.document.type_of(node);
        let mut adapted = adapt(self.language(), context, ty.clone());
        // A mark lengthens the path. Solving an unknown is better than that.
        let is_marked = adapted.path().len() > context.path().len();
        let place = is_marked.then(|| (context.hole().ty.clone(), ty));
        let solution = self.solve_for(context.term(), node, births, place);
        if !solution.is_empty() {
            let solved = context.map(|term| term.solved(&solution));
            adapted = adapt(self.language(), &solved, self.document.type_of(node));
        }
        let (adapted, aliases) = self.tell_apart(adapted, node, hidden);
        let context = adapted.map(|term| self.rebound(term, node, births, transfer));
        self.propagate(Edit::Insert(node, &context), watch)?;
        self.restore_names(&aliases);
        Ok(())
    }

    pub(super) fn swap(&mut self, a: NodeId, b: NodeId) -> Result<()> {
        if self.document.contains(a, b) || self.document.contains(b, a) {
            let error = refusal("neither of the two terms may be inside the other");
            return Err(error.help("`move` reorders a one-hole context"));
        }
        self.document.will_move(a, b);
        let mut journeys = [(a, b), (b, a)].map(|(from, to)| {
            let term = self.outline(from, |it| it.keeps_variables(from, from, to));
            (self.births(&term), term, to)
        });
        for i in 0..journeys.len() {
            let (births, term, to) = &journeys[i];
            let place = (term.ty.clone(), self.document.type_of(*to));
            let solution = self.solve_for(term, *to, births, Some(place));
            journeys.iter_mut().for_each(|(_, term, _)| *term = term.solved(&solution));
        }
        let changes = journeys.map(|(births, term, to)| {
            let term = self.rebound(&term, to, &births, Transfer::Swapped);
            (to, fitted(term, &self.document.type_of(to)))
        });
        self.document.replace(&changes);
        Ok(())
    }
}
