//! Whether a rule may apply to a boundary: at a glance, and then by its side conditions.

use std::sync::Arc;

use pantograph_spec::pattern::{Quality, Subject, Test};

use super::boundaries::Part;
use super::matching::Found;
use super::{Run, Site};
use crate::arena::{NONE, Tag};
use crate::deltas::Shape;
use crate::rules::{Compiled, DiffKind, Inner, Look};

impl<'a> Run<'a> {
    /// The rules that may apply, in order of precedence.
    #[inline]
    pub(super) fn candidates(&self, site: Site) -> &'a [Arc<Compiled>] {
        let boundary = &self.boundaries[site.boundary];
        let diff = match self.deltas.shape(boundary.delta) {
            None => DiffKind::Id,
            Some(Shape::Plus(..)) => DiffKind::Plus,
            Some(Shape::Minus(..)) => DiffKind::Minus,
            Some(_) => DiffKind::Other,
        };
        let inner = match self.arena.cell(site.node).tag {
            _ if boundary.inner != NONE => Inner::Boundary,
            Tag::VAR => Inner::Var,
            Tag::FREE => Inner::Free,
            Tag::FUN => Inner::Fun,
            Tag::APP => Inner::App,
            _ => Inner::OtherForm,
        };
        let (up, changes_context) = (boundary.role.is_up(), !boundary.context.is_identity());
        self.rules.candidates(Look { up, changes_context, diff, inner })
    }

    pub(super) fn holds(&mut self, test: &Test, site: Site, found: &Found) -> bool {
        match test {
            Test::All(tests) => tests.iter().all(|test| self.holds(test, site, found)),
            Test::Any(tests) => tests.iter().any(|test| self.holds(test, site, found)),
            Test::Not(test) => !self.holds(test, site, found),
            Test::Named(_, test) => self.holds(test, site, found),
            Test::Has(subject, quality) => {
                self.subject(*subject, site, found).is_some_and(|part| self.has(part, *quality))
            }
            Test::Called => self.call_of(site.node).is_some(),
            Test::Resolves => {
                let target = self.deltas.target(self.boundaries[site.boundary].delta);
                let parent = self.parent(site).map(|parent| self.arena.cell(parent));
                parent.is_some_and(|it| it.tag == Tag::ERROR && it.ty == target)
            }
            Test::SameType(a, b) => self.build_type(a, found) == self.build_type(b, found),
            Test::KeepsType(i) => found.diffs.get(*i).is_same(),
            Test::KeepsContext(i) => found.contexts.get(*i).is_identity(),
        }
    }

    #[inline]
    fn subject(&self, subject: Subject, site: Site, found: &Found) -> Option<Part> {
        let Site { node, boundary, cover } = site;
        let inner = self.boundaries[boundary].inner;
        match subject {
            Subject::This => Some(Part { node, top: boundary }),
            Subject::Inside => Some(Part { node, top: inner }),
            Subject::Outside if cover != NONE => Some(Part { node, top: cover }),
            Subject::Outside => self.parent(site).map(|node| Part { node, top: NONE }),
            Subject::Function => {
                let cell = self.arena.cell(node);
                (inner == NONE && cell.tag.applies()).then(|| self.boundaries.whole(cell.first))
            }
            Subject::Letter(i) => Some(found.terms.get(i)),
        }
    }

    #[inline]
    fn has(&self, part: Part, quality: Quality) -> bool {
        let boundary = (part.top != NONE).then(|| &self.boundaries[part.top]);
        let is = |tag: Tag| part.top == NONE && self.arena.cell(part.node).tag == tag;
        match quality {
            Quality::Boundary => part.top != NONE,
            Quality::Form => part.top == NONE,
            Quality::Down | Quality::Up => {
                boundary.is_some_and(|it| it.role.is_up() == (quality == Quality::Up))
            }
            Quality::Role(role) => boundary.is_some_and(|it| it.role == role),
            Quality::ChangesType => boundary.is_some_and(|it| !it.delta.is_same()),
            Quality::ChangesContext => boundary.is_some_and(|it| !it.context.is_identity()),
            Quality::Variable => is(Tag::VAR),
            Quality::Is(form) => is(Tag::of(form)),
            Quality::Busy => self.boundaries.is_in(part),
            Quality::Neutral => {
                let head = self.arena.head_of_call(part.node);
                head == Tag::VAR || self.rules.heads_neutral_form(self.language, head.form())
            }
        }
    }

    /// The form that the boundary is directly inside.
    #[inline]
    pub(super) fn parent(&self, site: Site) -> Option<u32> {
        Some(self.arena.cell(site.node).parent).filter(|&it| it != NONE && site.cover == NONE)
    }

    /// The application that has this node for its function.
    #[inline]
    pub(super) fn call_of(&self, node: u32) -> Option<u32> {
        let parent = Some(self.arena.cell(node).parent).filter(|&it| it != NONE)?;
        let cell = self.arena.cell(parent);
        (cell.tag.applies() && cell.first == node).then_some(parent)
    }
}
