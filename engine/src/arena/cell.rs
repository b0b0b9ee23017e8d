//! One node and one binder, as the arena stores them.

use pantograph_spec::{Birth, Breaks, FormId};

use crate::types::Type;

/// No node, binder or name.
pub(crate) const NONE: u32 = u32::MAX;

/// A row of the language's table, or one of the three things that have none.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Tag(u16);

impl Tag {
    /// The parent of the parked subtrees.
    pub const ATTIC: Tag = Tag(u16::MAX - 2);
    pub const VAR: Tag = Tag(u16::MAX - 1);
    /// A cell that is not in use.
    pub const DEAD: Tag = Tag(u16::MAX);
    pub const FUN: Tag = Tag::of(FormId::FUN);
    pub const APP: Tag = Tag::of(FormId::APP);
    pub const COMMENTED: Tag = Tag::of(FormId::COMMENTED);
    pub const ERROR: Tag = Tag::of(FormId::ERROR);
    pub const HOLE: Tag = Tag::of(FormId::HOLE);
    pub const FREE: Tag = Tag::of(FormId::FREE);
    pub const INTEGER: Tag = Tag::of(FormId::INTEGER);

    pub const fn of(form: FormId) -> Tag {
        Tag(form.0)
    }

    /// The row, for any tag but `ATTIC`, `VAR` and `DEAD`.
    pub fn form(self) -> FormId {
        FormId(self.0)
    }

    /// Its number among the rows that declarations add, or [`NONE`].
    #[inline]
    pub fn declared(self) -> u32 {
        self.form().declared().filter(|_| self.0 < Tag::ATTIC.0).map_or(NONE, |row| row as u32)
    }

    #[inline]
    pub fn applies(self) -> bool {
        self.form().applies()
    }

    #[inline]
    pub fn is_mark(self) -> bool {
        self == Tag::ERROR || self == Tag::COMMENTED
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Cell {
    pub tag: Tag,
    /// Whether the node has been here since the program was loaded.
    pub loaded: bool,
    pub breaks: Breaks,
    pub parent: u32,
    pub first: u32,
    /// The next sibling; for a dead cell, the next one to reuse.
    pub next: u32,
    pub ty: Type,
    /// A variable's binder, a free variable's name, a literal, or a form's first binder.
    pub data: u32,
}

impl Cell {
    pub const DEAD: Cell = Cell::new(Tag::DEAD, Type::INT);

    pub const fn new(tag: Tag, ty: Type) -> Cell {
        Cell {
            tag,
            loaded: false,
            breaks: Breaks::NONE,
            parent: NONE,
            first: NONE,
            next: NONE,
            ty,
            data: NONE,
        }
    }

    /// Which list of occurrences the node is on.
    #[inline]
    pub fn list(self) -> u32 {
        match self.tag {
            Tag::VAR => Cell::uses_of(self.data),
            Tag::FREE => Cell::free_named(self.data),
            _ => NONE,
        }
    }

    pub fn uses_of(binder: u32) -> u32 {
        2 * binder
    }

    pub fn free_named(name: u32) -> u32 {
        2 * name + 1
    }

    #[inline]
    pub fn first_binder(self) -> u32 {
        if matches!(self.tag, Tag::VAR | Tag::FREE | Tag::INTEGER) { NONE } else { self.data }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Binding {
    pub name: u32,
    pub ty: Type,
    /// The node that binds it.
    pub node: u32,
    /// That node's next binder; for a dead binding, the next one to reuse.
    pub next: u32,
    pub birth: Birth,
}

impl Binding {
    pub const DEAD: Binding =
        Binding { name: NONE, ty: Type::INT, node: NONE, next: NONE, birth: Birth(0) };
}

/// The numbers from `first` on, each the `next` of the one before, up to [`NONE`].
pub(crate) fn chain(first: u32, next: impl Fn(u32) -> u32) -> impl Iterator<Item = u32> {
    let mut at = first;
    std::iter::from_fn(move || {
        (at != NONE).then(|| {
            let here = at;
            at = next(here);
            here
        })
    })
}
