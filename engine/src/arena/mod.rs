//! The program as a mutable arena.
//!
//! Cells and bindings are the state, and every write to them is journalled. Everything else is an
//! index that [`Arena::index`] keeps in step with them, so undo needs to know nothing about it.

mod attic;
mod audit;
mod cell;
mod export;
mod former;
mod history;
mod import;
mod lists;
mod moves;
mod order;
mod outside;
mod packing;
mod pieces;
mod renewal;
mod scope;
mod surgery;
mod unknowns;

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use num_bigint::BigInt;
use pantograph_spec::{Birth, Language, Name, Packed, Remarks};
use rustc_hash::FxHashMap;

pub(crate) use cell::{Binding, Cell, NONE, Tag};
use history::{Entry, Header, History};
use lists::{Interner, Lists};
use order::Order;
use unknowns::{Holder, Holding, Holdings};

use crate::rules::Rules;
use crate::types::{Type, Types};
use crate::work_lists::WorkLists;

/// The engine's representation of a program. An [`Engine`](crate::Engine) edits it.
#[derive(Clone)]
pub struct Arena {
    pub(crate) language: Language,
    /// The rules to interpret. Without any, it has the engine's own.
    pub(crate) rules: Option<Arc<Rules>>,
    pub(crate) types: Types,
    pub(crate) work_lists: WorkLists,
    pub(crate) header: Header,
    /// The marks that had nothing to say when the program was loaded.
    pub(crate) untidy: Vec<u32>,
    /// The holes that Insert-App has made in the open command.
    pub(crate) new_arguments: Vec<u32>,
    /// Whether the open command is one propagation, and then tidies everything.
    pub(crate) will_tidy: bool,
    cells: Vec<Cell>,
    bindings: Vec<Binding>,
    comments: FxHashMap<u32, Arc<Remarks>>,
    /// The subtrees that count as new, each with the birth of its binders.
    renewals: BTreeMap<u32, Birth>,
    history: History,
    names: Interner<Name>,
    literals: Interner<Arc<BigInt>>,
    /// The variables of each binder, and the free variables of each name.
    occurrences: Lists,
    /// The nodes of each form that a declaration has added.
    instances: Lists,
    /// The binders of each name.
    namesakes: Lists,
    /// The names that some free variable has.
    free_names: BTreeSet<u32>,
    holdings: Holdings,
    order: Order,
    /// The number of nodes from which a subtree is large.
    large: std::cell::Cell<usize>,
    /// How many parked nodes the lookups have met.
    passed_over: std::cell::Cell<usize>,
    /// The number of cells in use. Like the next two counts, it includes what is parked.
    pub(crate) nodes: usize,
    /// The number of error boundaries and commented applications.
    pub(crate) marks: usize,
    /// The size of all binders' types together.
    pub(crate) annotations: u128,
    /// How many steps have been taken. Undo does not take it back.
    pub(crate) steps: u64,
    /// The last birth that was given out. Undo does not take it back.
    births: u32,
    work: std::cell::Cell<u64>,
}

/// What an arena holds in memory.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Footprint {
    /// The nodes of the program.
    pub nodes: usize,
    /// The bytes allocated for the program and its indexes.
    pub bytes: usize,
    /// The bytes allocated for undo and redo.
    pub history_bytes: usize,
    /// How many writes the last command made.
    pub writes: usize,
}

impl Arena {
    pub(crate) fn new(language: Language, rules: Option<Rules>, program: &Packed) -> Arena {
        let (nodes, binders) = (program.nodes.len(), program.binders.len());
        let mut arena = Arena {
            language: language.with_prelude(&program.prelude),
            rules: rules.map(Arc::new),
            types: Types::new(),
            work_lists: WorkLists::default(),
            header: Header::EMPTY,
            untidy: Vec::new(),
            new_arguments: Vec::new(),
            will_tidy: false,
            cells: Vec::with_capacity(nodes),
            bindings: Vec::with_capacity(binders),
            comments: FxHashMap::default(),
            renewals: BTreeMap::new(),
            history: History::default(),
            names: Interner::default(),
            literals: Interner::default(),
            occurrences: Lists::default(),
            instances: Lists::default(),
            namesakes: Lists::default(),
            holdings: Holdings::new(),
            order: Order::default(),
            free_names: BTreeSet::new(),
            large: moves::LARGE_TERM.into(),
            passed_over: Default::default(),
            nodes: 0,
            marks: 0,
            annotations: 0,
            steps: 0,
            births: 0,
            work: Default::default(),
        };
        arena.load(program);
        arena.untidy = (0..nodes as u32).filter(|&node| arena.is_untidy(node)).collect();
        arena
    }

    /// The memory in use.
    pub fn footprint(&self) -> Footprint {
        let state = self.cells.capacity() * size_of::<Cell>()
            + self.bindings.capacity() * size_of::<Binding>();
        let tables = self.types.bytes()
            + 4 * self.new_arguments.capacity()
            + self.names.bytes()
            + self.literals.bytes()
            + self.comments.capacity() * 16;
        // The nodes of a B-tree are at least half full.
        let holders = 2 * self.holdings.len() * size_of::<Holding>() + 8 * self.free_names.len();
        let indexes = self.occurrences.bytes()
            + self.instances.bytes()
            + self.namesakes.bytes()
            + self.order.bytes()
            + holders;
        let (history_bytes, writes) =
            (self.history.bytes(), self.history.last().map_or(0, |(journal, _)| journal.len()));
        Footprint {
            nodes: self.size().0,
            bytes: state + tables + indexes + self.work_lists.bytes(),
            history_bytes,
            writes,
        }
    }

    /// A running count of the cells, types and index entries that have been visited or written.
    #[doc(hidden)]
    pub fn work(&self) -> u64 {
        self.work.get() + self.types.count() as u64
    }

    #[inline]
    pub(crate) fn count_work(&self, amount: usize) {
        self.work.set(self.work.get() + amount as u64);
    }

    #[inline]
    pub(crate) fn cell(&self, node: u32) -> Cell {
        self.cells[node as usize]
    }

    #[inline]
    pub(crate) fn is_live(&self, node: u32) -> bool {
        self.cells.get(node as usize).is_some_and(|cell| cell.tag != Tag::DEAD)
    }

    #[inline]
    pub(crate) fn binding(&self, binder: u32) -> Binding {
        self.bindings[binder as usize]
    }

    pub(crate) fn name(&self, binder: u32) -> Name {
        *self.names.get(self.binding(binder).name)
    }

    /// Changes a cell, so that undo can change it back.
    ///
    /// Inlined, so that the indexes cost nothing where `change` leaves their fields alone.
    #[inline(always)]
    pub(crate) fn update(&mut self, node: u32, change: impl FnOnce(&mut Cell)) {
        let cell = &mut self.cells[node as usize];
        let old = *cell;
        self.history.open.cells.push((node, old));
        change(cell);
        let new = *cell;
        self.index(node, old, new);
    }

    #[inline(always)]
    pub(crate) fn set_type(&mut self, node: u32, ty: Type) {
        if self.cell(node).ty != ty {
            self.update(node, |cell| cell.ty = ty);
        }
    }

    /// One more than the highest node that there has been.
    #[inline]
    pub(crate) fn cell_count(&self) -> usize {
        self.cells.len()
    }

    pub(crate) fn update_binding(&mut self, binder: u32, change: impl FnOnce(&mut Binding)) {
        let mut binding = self.binding(binder);
        change(&mut binding);
        let old = self.store_binding(binder, binding);
        self.history.open.others.push(Entry::Binding(binder, old));
    }

    #[inline]
    fn set_comments(&mut self, node: u32, comments: Option<Arc<Remarks>>) {
        if comments.is_some() || (!self.comments.is_empty() && self.comments.contains_key(&node)) {
            let old = self.store_comments(node, comments);
            self.history.open.others.push(Entry::Comments(node, old));
        }
    }

    pub(crate) fn declare(&mut self, language: Language) {
        let old = std::mem::replace(&mut self.language, language);
        self.history.open.others.push(Entry::Language(old));
    }

    /// Updates the indexes for a cell that has been written.
    #[inline(always)]
    fn index(&mut self, node: u32, old: Cell, new: Cell) {
        if old.tag != new.tag || old.data != new.data {
            self.occurrences.shift(node, old.list(), new.list());
            self.instances.shift(node, old.tag.declared(), new.tag.declared());
            self.nodes =
                self.nodes + usize::from(old.tag == Tag::DEAD) - usize::from(new.tag == Tag::DEAD);
            self.marks =
                self.marks + usize::from(new.tag.is_mark()) - usize::from(old.tag.is_mark());
            if new.tag == Tag::DEAD {
                self.order.forget(node);
            }
            if old.tag == Tag::FREE && self.occurrences.members(old.list()).next().is_none() {
                self.free_names.remove(&old.data);
            }
            if new.tag == Tag::FREE {
                self.free_names.insert(new.data);
            }
        }
        if old.ty != new.ty && (old.ty.is_open() || new.ty.is_open()) {
            self.hold(Holder::Node(node), old.ty, new.ty);
        }
    }

    fn store_binding(&mut self, binder: u32, new: Binding) -> Binding {
        let old = std::mem::replace(&mut self.bindings[binder as usize], new);
        self.namesakes.shift(binder, old.name, new.name);
        self.hold(Holder::Binder(binder), old.ty, new.ty);
        let size = |binding: Binding| {
            if binding.node == NONE { 0 } else { self.types.tree(binding.ty).size() as u128 }
        };
        self.annotations = self.annotations + size(new) - size(old);
        old
    }

    fn store_comments(&mut self, node: u32, new: Option<Arc<Remarks>>) -> Option<Arc<Remarks>> {
        match new {
            Some(comments) => self.comments.insert(node, comments),
            None => self.comments.remove(&node),
        }
    }
}

/// Lengthens a table to hold `index`. It grows by a sixteenth, which keeps the waste small.
#[inline]
fn reach<T: Clone>(table: &mut Vec<T>, index: u32, blank: T) {
    let length = index as usize + 1;
    if length > table.capacity() {
        table.reserve_exact(length + length / 16 + 16 - table.len());
    }
    if length > table.len() {
        table.resize(length, blank);
    }
}
