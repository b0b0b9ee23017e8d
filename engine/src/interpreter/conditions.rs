//! Whether a rule may apply to a boundary: at a glance, and then by its side conditions.

use pantograph_spec::schema::Definition;
use pantograph_spec::{Condition, Role};

use super::boundaries::{Boundary, Part};
use super::{Run, Site};
use crate::arena::{NONE, Tag};
use crate::deltas::Parameter;
use crate::rules::{DiffKind, Inner, Look};

fn takes_type_down(boundary: &Boundary) -> bool {
    !boundary.role.is_up() && !boundary.delta.is_same()
}

impl<'a> Run<'a> {
    /// The definitions that may apply, in order of precedence.
    #[inline]
    pub(super) fn candidates(&self, site: Site) -> &'a [Definition] {
        let boundary = &self.boundaries[site.boundary];
        let diff = match self.deltas.parameter(boundary.delta) {
            _ if boundary.delta.is_same() => DiffKind::Id,
            Parameter::Added(..) => DiffKind::Plus,
            Parameter::Removed(..) => DiffKind::Minus,
            Parameter::Neither => DiffKind::Other,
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

    #[inline]
    pub(super) fn holds(&self, condition: Condition, site: Site) -> bool {
        let boundary = &self.boundaries[site.boundary];
        let Boundary { role, delta, inner, .. } = *boundary;
        let is_on = |tag: Tag| inner == NONE && self.arena.cell(site.node).tag == tag;
        let parent = || self.parent(site).map(|parent| self.arena.cell(parent));
        match condition {
            Condition::TypeChanges => !delta.is_same(),
            Condition::OnNeutral => self.is_neutral(site.node),
            Condition::NotFunction => self.call_of(site.node).is_none(),
            Condition::IsFall => role == Role::Fall,
            Condition::IsEcho => role == Role::Echo,
            Condition::EchoOrApplied => {
                role == Role::Echo
                    || parent().is_some_and(|it| it.tag == Tag::APP && it.first == site.node)
            }
            Condition::Unblocked if role.is_up() => parent().is_some(),
            Condition::Unblocked => inner == NONE,
            Condition::OnError => is_on(Tag::ERROR),
            Condition::ResolvesError => parent()
                .is_some_and(|it| it.tag == Tag::ERROR && it.ty == self.deltas.target(delta)),
            Condition::KeepsFreeVariable => delta.is_same() || !is_on(Tag::FREE),
            Condition::Ready => {
                self.is_inside_settled(site)
                    && self.is_function_settled(site)
                    && self.is_uncovered(site)
            }
            Condition::InsideSettled => self.is_inside_settled(site),
            Condition::FunctionSettled => self.is_function_settled(site),
            Condition::EchoUncovered => self.is_uncovered(site),
            _ => unreachable!("no rule set has {condition:?}"),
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

    fn is_neutral(&self, node: u32) -> bool {
        let head = self.arena.head_of_call(node);
        head == Tag::VAR || self.rules.heads_neutral_form(head.form())
    }

    #[inline]
    fn is_inside_settled(&self, site: Site) -> bool {
        let boundary = &self.boundaries[site.boundary];
        !takes_type_down(boundary)
            || !self.boundaries.is_in(Part { node: site.node, top: boundary.inner })
    }

    #[inline]
    fn is_function_settled(&self, site: Site) -> bool {
        let (boundary, cell) = (&self.boundaries[site.boundary], self.arena.cell(site.node));
        let is_on_call = boundary.inner == NONE && cell.tag.applies();
        boundary.role.is_up() || !is_on_call || !self.boundaries.holds_any(cell.first)
    }

    #[inline]
    fn is_uncovered(&self, site: Site) -> bool {
        self.boundaries[site.boundary].role != Role::Echo
            || site.cover == NONE
            || takes_type_down(&self.boundaries[site.cover])
    }
}
