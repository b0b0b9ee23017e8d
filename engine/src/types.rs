//! Interned types, so that comparing two is comparing two numbers.

use pantograph_spec::limits::{self, deep};
use pantograph_spec::{Label, Tree};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

/// An index into [`Types`], doubled. The low bit says whether the type holds an unknown.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Type(u32);

impl Type {
    pub const INT: Type = Type(0);
    const BOOL: Type = Type(2);

    /// Its number, which is below [`Types::count`].
    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize / 2
    }

    #[inline]
    pub fn is_open(self) -> bool {
        self.0 & 1 == 1
    }
}

pub(crate) type Parts = SmallVec<[Type; 2]>;

/// The types of the trees that one import has met, by the address of their children.
pub(crate) type Imported = FxHashMap<*const Tree, Type>;

#[derive(Clone)]
struct Entry {
    tree: Tree,
    parts: Parts,
}

#[derive(Clone)]
pub(crate) struct Types {
    entries: Vec<Entry>,
    ids: FxHashMap<(Label, Parts), Type>,
    /// Whether a type past the limit has been asked for since this was last cleared.
    pub oversized: bool,
}

impl Types {
    pub fn new() -> Types {
        let mut types = Types { entries: vec![], ids: FxHashMap::default(), oversized: false };
        types.make(Label::Int, Parts::new());
        types.make(Label::Bool, Parts::new());
        types
    }

    #[inline]
    fn entry(&self, ty: Type) -> &Entry {
        &self.entries[ty.index()]
    }

    #[inline]
    pub fn tree(&self, ty: Type) -> &Tree {
        &self.entry(ty).tree
    }

    #[inline]
    pub fn parts(&self, ty: Type) -> &[Type] {
        &self.entry(ty).parts
    }

    pub fn make(&mut self, label: Label, parts: Parts) -> Type {
        let key = (label, parts);
        let ty = self.ids.get(&key).copied().unwrap_or_else(|| self.add(key));
        self.oversized |= self.tree(ty).size() > limits::TYPE_SIZE;
        ty
    }

    fn add(&mut self, (label, parts): (Label, Parts)) -> Type {
        let tree = Tree::new(label, parts.iter().map(|&part| self.tree(part).clone()).collect());
        let ty = Type(2 * self.entries.len() as u32 + u32::from(tree.unknowns_below() > 0));
        self.entries.push(Entry { tree, parts: parts.clone() });
        self.ids.insert((label, parts), ty);
        ty
    }

    /// `seen` must not outlive the trees that it has been used with.
    pub fn import(&mut self, tree: &Tree, seen: &mut Imported) -> Type {
        match tree.label() {
            Label::Int => return Type::INT,
            Label::Bool => return Type::BOOL,
            _ => {}
        }
        // For a small tree, walking it again is cheaper than remembering it.
        let address = (tree.size() > 8).then_some(tree.children().as_ptr());
        if let Some(&ty) = address.and_then(|address| seen.get(&address)) {
            return ty;
        }
        let parts = deep(|| tree.children().iter().map(|part| self.import(part, seen)).collect());
        let ty = self.make(tree.label(), parts);
        seen.extend(address.map(|address| (address, ty)));
        ty
    }

    /// How many types have been made.
    pub fn count(&self) -> usize {
        self.entries.len()
    }

    pub fn bytes(&self) -> usize {
        let shared = self.entries.iter().map(|entry| 64 + size_of_val(entry.tree.children()));
        let tables = self.entries.capacity() * size_of::<Entry>()
            + self.ids.capacity() * size_of::<((Label, Parts), Type)>();
        tables + shared.sum::<usize>()
    }
}
