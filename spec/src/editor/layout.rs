//! Keeping what was written around a term that a command takes away.

use std::sync::Arc;

use super::{Document, Editor, id};
use crate::remarks::{Anchor, Remark, Spacing};
use crate::{Breaks, FormId, NodeId, Notation, OneHoleContext, Remarks, Term};

/// The header and the footer of a file. No command reaches them.
#[derive(Clone, Debug)]
pub(super) struct Margins {
    header: Vec<Remark>,
    footer: Vec<Remark>,
}

impl Margins {
    /// Takes them from the comments of a program's root, and gives the rest of those.
    pub fn split(root: Option<Arc<Remarks>>) -> (Margins, Option<Arc<Remarks>>) {
        let mut own = root.map_or(vec![], |remarks| remarks.list.clone());
        let header = own.extract_if(.., |it| it.anchor == Anchor::Header).collect();
        let footer = own.extract_if(.., |it| it.anchor == Anchor::Footer).collect();
        (Margins { header, footer }, Remarks::new(own))
    }

    pub fn around(&self, root: Option<Arc<Remarks>>) -> Option<Arc<Remarks>> {
        let own = root.as_ref().map_or(&[][..], |remarks| &remarks.list);
        Remarks::new([&self.header[..], own, &self.footer].concat())
    }
}

fn with_remarks(term: Term, remarks: Vec<Remark>) -> Term {
    term.with(|node| node.set_remarks(Remarks::new(remarks)))
}

fn follows(remark: &Remark) -> bool {
    matches!(remark.anchor, Anchor::After { .. } | Anchor::Stated(_) | Anchor::Beyond)
}

/// The `old` comments whose text is not among the `own`, so that pasting a term over itself does
/// not double them.
fn lacking(own: &[Remark], old: impl Iterator<Item = Remark>) -> impl Iterator<Item = Remark> {
    old.filter(|it| own.iter().all(|other| other.text != it.text))
}

impl<D: Document + ?Sized> Editor<D> {
    /// Puts a new term in place of a node. It takes the node's identity, and the comments before
    /// and after the node's text, but for those that it has there already.
    pub(super) fn overwrite(&mut self, node: NodeId, mut term: Term) {
        let old = match self.document.layer(node) {
            top if self.may_end_in_comment(node) => {
                self.right_edge(top, |slot| self.document.layer(id(slot)))
            }
            top => vec![top],
        };
        let after = old.iter().rev().flat_map(|layer| layer.remark_list()).filter(follows);
        let mut edge = self.right_edge(term.clone(), Term::clone);
        let own = Vec::from_iter(edge.iter().flat_map(|it| it.remark_list()).filter(follows));
        let after = Vec::from_iter(lacking(&own, after).map(|it| it.at(Anchor::AFTER)));
        if !after.is_empty() {
            // On the last word they need no parentheses, unless the term has those anyway.
            let is_argument = self.document.parent(node).is_some_and(|(parent, _)| {
                self.document.bare(parent).form().is_some_and(FormId::applies)
            });
            let commented = edge.iter().position(|it| it.remark_list().iter().any(follows));
            edge.truncate(if is_argument { 1 } else { commented.map_or(edge.len(), |i| i + 1) });
            let last = edge.pop().expect("the edge starts at the term");
            let path: Vec<usize> = edge.iter().map(|step| step.children.len() - 1).collect();
            let remarks = [last.remark_list(), after].concat();
            term = term.replace(&path, with_remarks(last, remarks));
        }
        let preceding =
            |term: &Term| term.remark_list().into_iter().filter(|it| it.anchor.precedes());
        let own = Vec::from_iter(preceding(&term));
        let before = lacking(&own, preceding(&old[0]));
        let remarks = before.map(|it| it.at(Anchor::BEFORE)).chain(term.remark_list()).collect();
        let term = with_remarks(term, remarks).with(|new| new.id = Some(node));
        self.document.replace(&[(node, term)]);
    }

    pub(super) fn may_end_in_comment(&self, node: NodeId) -> bool {
        let test = |remarks: &Remarks| remarks.list.iter().any(follows);
        self.document.shortcuts().is_none_or(|it| it.has_on_right_edge(node, test))
    }

    /// A term, and the ever smaller ones whose text ends where its own does. `open` gives a child
    /// with children of its own.
    fn right_edge(&self, term: Term, open: impl Fn(&Term) -> Term) -> Vec<Term> {
        const APPLICATION: u8 = u8::MAX;
        // How tightly a form binds, if it ends in a child.
        let level = |term: &Term| match (term.form()?, self.language().form(term.form()?).notation)
        {
            (FormId::FUN | FormId::LET | FormId::IF, _) => Some(0),
            (form, _) if form.is_match() => Some(0),
            (FormId::APP | FormId::COMMENTED, _) => Some(APPLICATION),
            (_, Notation::Infix { level, .. }) => Some(level),
            _ => None,
        };
        let (mut edge, mut outer) = (vec![term], 0);
        while let Some(last) = edge.last()
            && let Some(inner) = level(last).filter(|&inner| outer == 0 || inner > outer)
        {
            outer = inner;
            edge.push(open(&last.children[last.children.len() - 1]));
        }
        edge
    }

    /// Gives a node the comments that were written at the `@` of a context for it.
    pub(super) fn keep_comments_of_hole(&mut self, node: NodeId, hole: &Term) {
        if hole.comments.is_some() {
            self.document.replace(&[(node, self.document.layer(node).inheriting(hole))]);
        }
    }

    /// Whether child `i` is the first thing in the text of a form.
    fn opens(&self, (step, i): (&Term, usize)) -> bool {
        let is_infix = |form| matches!(self.language().form(form).notation, Notation::Infix { .. });
        i == 0 && step.form().is_some_and(|form| form.applies() || is_infix(form))
    }

    /// Lets a context for a node take the comments on the lines above it, if its text will start
    /// where the node's does. On the node they would need parentheses.
    pub(super) fn lift_comments(
        &mut self,
        node: NodeId,
        context: OneHoleContext,
    ) -> OneHoleContext {
        let (above, rest): (Vec<_>, Vec<_>) =
            self.document.bare(node).remark_list().into_iter().partition(|it| it.anchor.precedes());
        let steps = Vec::from_iter(context.steps());
        let opening = steps.iter().rev().take_while(|&&step| self.opens(step)).count();
        if opening == 0 || above.iter().all(|it| it.below == Spacing::Inline) {
            return context;
        }
        self.document.replace(&[(node, with_remarks(self.document.layer(node), rest))]);
        let depth = steps.len() - opening;
        let (top, path) = (steps[depth].0, &context.path()[..depth]);
        let remarks = above.iter().map(|it| it.at(Anchor::BEFORE)).chain(top.remark_list());
        context.map(|term| term.replace(path, with_remarks(top.clone(), remarks.collect())))
    }

    /// Before a context is deleted, gives the term inside the comments that stand right before it.
    pub(super) fn lower_comments(&mut self, context: &OneHoleContext) {
        let steps = Vec::from_iter(context.steps());
        let opening = steps.iter().rev().take_while(|&&step| self.opens(step)).count();
        let remarks =
            steps[steps.len() - opening..].iter().flat_map(|(step, _)| step.remark_list());
        let mut remarks: Vec<Remark> =
            remarks.filter(|it| it.anchor.precedes()).map(|it| it.at(Anchor::BEFORE)).collect();
        if !remarks.is_empty() {
            let inner = self.document.layer(id(context.hole()));
            remarks.extend(inner.remark_list());
            self.document.replace(&[(id(&inner), with_remarks(inner, remarks))]);
        }
    }

    /// Before the definitions from `outer` down to `inner` go, hands the blank line below the last
    /// of them to the one above.
    pub(super) fn leave_blank_line(&mut self, outer: NodeId, inner: NodeId) {
        let definition_above = |node: NodeId| {
            let (parent, _) = self.document.parent(node).filter(|(_, i)| *i == 1)?;
            Some(parent).filter(|&parent| self.document.bare(parent).is(FormId::LET))
        };
        let (Some(above), Some(last)) = (definition_above(outer), definition_above(inner)) else {
            return;
        };
        let has_blank_line = |node| self.document.bare(node).breaks.has(Breaks::BLANK_LINE);
        if has_blank_line(last) && !has_blank_line(above) {
            for (node, is_set) in [(above, true), (last, false)] {
                let layer = self.document.layer(node);
                let layer = layer.with(|it| it.breaks = it.breaks.with(Breaks::BLANK_LINE, is_set));
                self.document.replace(&[(node, layer)]);
            }
        }
    }
}
