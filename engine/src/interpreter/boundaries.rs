//! The boundaries of a state. They are kept beside the arena, so that moving one is no write to undo.

use std::ops::Index;

use pantograph_spec::{Role, Term};

use super::Run;
use super::contexts::Context;
use crate::arena::{Arena, NONE};
use crate::deltas::Delta;
use crate::types::Type;

#[derive(Clone)]
pub(super) struct Boundary {
    pub role: Role,
    pub context: Context,
    pub delta: Delta,
    /// The boundary directly inside it, or [`NONE`] if that is the form.
    pub inner: u32,
}

/// A subterm of a state: a node, inside the boundaries from `top` inwards.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Part {
    pub node: u32,
    pub top: u32,
}

pub(super) struct Boundaries {
    table: Vec<Boundary>,
    unused: Vec<u32>,
    /// For each node, one more than its outermost boundary, so that a new table is all zeros and
    /// costs nothing until it is touched.
    tops: Vec<u32>,
    /// For each node, whether there is a boundary below it. Above the cursor it may be out of date.
    is_above_some: Vec<bool>,
}

impl Index<u32> for Boundaries {
    type Output = Boundary;

    #[inline]
    fn index(&self, boundary: u32) -> &Boundary {
        &self.table[boundary as usize]
    }
}

impl Boundaries {
    pub fn for_nodes(count: usize) -> Boundaries {
        Boundaries {
            table: vec![],
            unused: vec![],
            tops: vec![0; count],
            is_above_some: vec![false; count],
        }
    }

    /// Makes room for the nodes that the arena has gained.
    #[inline]
    pub fn reach(&mut self, arena: &Arena) {
        if self.tops.len() < arena.cell_count() {
            self.tops.resize(arena.cell_count() + 64, 0);
            self.is_above_some.resize(self.tops.len(), false);
        }
    }

    /// The outermost boundary around a node, or [`NONE`].
    #[inline]
    pub fn top(&self, node: u32) -> u32 {
        self.tops[node as usize].wrapping_sub(1)
    }

    /// The same, where the node may be [`NONE`] too.
    #[inline]
    pub fn top_of_any(&self, node: u32) -> u32 {
        if node == NONE { NONE } else { self.top(node) }
    }

    /// The last of the boundaries from `top` inwards.
    pub fn innermost(&self, mut top: u32) -> u32 {
        while top != NONE && self[top].inner != NONE {
            top = self[top].inner;
        }
        top
    }

    /// A node with all its boundaries.
    #[inline]
    pub fn whole(&self, node: u32) -> Part {
        Part { node, top: self.top(node) }
    }

    #[inline]
    pub fn is_in(&self, part: Part) -> bool {
        part.top != NONE || self.is_above_some[part.node as usize]
    }

    /// Whether there is a boundary around a node or below it.
    #[inline]
    pub fn holds_any(&self, node: u32) -> bool {
        self.is_in(self.whole(node))
    }

    /// Works out from its children whether there is a boundary below a node.
    #[inline]
    pub fn refresh(&mut self, arena: &Arena, node: u32) {
        self.is_above_some[node as usize] = arena.children(node).any(|child| self.holds_any(child));
    }

    /// `part` inside one more boundary.
    #[inline]
    pub fn around(&mut self, part: Part, role: Role, context: Context, delta: Delta) -> Part {
        let boundary = Boundary { role, context, delta, inner: part.top };
        let top = self.unused.pop().unwrap_or(self.table.len() as u32);
        match self.table.get_mut(top as usize) {
            Some(entry) => *entry = boundary,
            None => self.table.push(boundary),
        }
        Part { node: part.node, top }
    }

    /// Frees a boundary that a step has consumed.
    #[inline]
    pub fn remove(&mut self, boundary: u32) {
        self.unused.push(boundary);
    }

    /// Makes a part all that its node has.
    #[inline]
    pub fn attach(&mut self, part: Part) {
        self.tops[part.node as usize] = part.top.wrapping_add(1);
    }

    /// The same, inside the boundaries from `top` to `cover` if there are any.
    #[inline]
    pub fn put(&mut self, part: Part, top: u32, cover: u32) {
        if cover == NONE {
            return self.attach(part);
        }
        self.table[cover as usize].inner = part.top;
        self.attach(Part { node: part.node, top });
    }
}

impl Run<'_> {
    /// The type of a part, seen from outside.
    #[inline]
    pub(super) fn type_of(&self, part: Part) -> Type {
        if part.top == NONE {
            return self.arena.cell(part.node).ty;
        }
        let Boundary { role, delta, .. } = self.boundaries[part.top];
        if role.is_up() { self.deltas.source(delta) } else { self.deltas.target(delta) }
    }

    /// The nodes of a set-up with its boundaries, and the constructors of its largest type diff.
    pub(super) fn size(&self) -> usize {
        let ends = |it: &Boundary| [self.deltas.source(it.delta), self.deltas.target(it.delta)];
        let sizes =
            self.boundaries.table.iter().flat_map(ends).map(|it| self.arena.types.tree(it).size());
        (self.arena.nodes + self.boundaries.table.len()).saturating_add(sizes.max().unwrap_or(0))
    }

    /// The whole state, for a watcher.
    pub(super) fn state(&self) -> Term {
        self.arena.term(self.arena.header.root, |node, term| {
            let first = Some(self.boundaries.top(node)).filter(|&it| it != NONE);
            let inwards = |&it: &u32| Some(self.boundaries[it].inner).filter(|&it| it != NONE);
            Vec::from_iter(std::iter::successors(first, inwards)).into_iter().rfold(
                term,
                |term, it| {
                    let Boundary { role, context, delta, .. } = &self.boundaries[it];
                    let diff = self.deltas.export(&self.arena.types, *delta);
                    term.bounded(*role, context.export(self.arena, &self.deltas), diff)
                },
            )
        })
    }
}
