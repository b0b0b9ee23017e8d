//! Canonical keys: two states have the same key just when they are equal up to renaming.

use std::hash::Hash;
use std::sync::Arc;

use num_bigint::BigInt;
use pantograph_spec::limits::deep;
use pantograph_spec::{Boundary, Diff, Head, Label, Name, Term, Tree, Var, VarChange};
use rustc_hash::FxHashMap;

/// Numbers values in the order that they are first seen.
struct Numbers<T>(FxHashMap<T, u32>);

impl<T> Default for Numbers<T> {
    fn default() -> Self {
        Numbers(FxHashMap::default())
    }
}

impl<T: Clone + Eq + Hash> Numbers<T> {
    fn of(&mut self, value: &T) -> u32 {
        if let Some(&number) = self.0.get(value) {
            return number;
        }
        let number = self.0.len() as u32;
        self.0.insert(value.clone(), number);
        number
    }
}

/// Writes a state as words, in preorder, with each variable numbered by its first mention.
/// Types, diffs and names take one word each, from tables that all the keys of one writer share.
/// Comments and node identities, which no rule reads, are left out.
#[derive(Default)]
pub(crate) struct Keys {
    trees: Numbers<Tree>,
    diffs: Numbers<Diff>,
    names: Numbers<Name>,
    integers: Numbers<Arc<BigInt>>,
    vars: FxHashMap<Var, u32>,
    words: Vec<u32>,
}

impl Keys {
    /// The key of `state`.
    pub fn of(&mut self, state: &Term) -> &[u32] {
        self.after(state, &[], state)
    }

    /// The key of `state` with `new` at `path`. Most steps lead to a known state, so this saves
    /// building it.
    pub fn after(&mut self, state: &Term, path: &[usize], new: &Term) -> &[u32] {
        self.words.clear();
        self.vars.clear();
        self.replaced(state, path, new);
        &self.words
    }

    fn replaced(&mut self, term: &Term, path: &[usize], new: &Term) {
        let Some((&next, rest)) = path.split_first() else { return self.term(new) };
        self.node(term);
        deep(|| {
            term.children[..next].iter().for_each(|child| self.term(child));
            self.replaced(&term.children[next], rest, new);
            term.children[next + 1..].iter().for_each(|child| self.term(child));
        });
    }

    fn term(&mut self, term: &Term) {
        self.node(term);
        if !term.children.is_empty() {
            deep(|| term.children.iter().for_each(|child| self.term(child)));
        }
    }

    /// The head fixes how many binders and children follow, so no key is a prefix of another.
    fn node(&mut self, term: &Term) {
        let ty = self.tree(&term.ty);
        match &term.head {
            _ if term.is_new_argument => self.words.extend([u32::MAX, ty]),
            Head::Form(form) => self.words.extend([8 + u32::from(form.0), ty]),
            Head::Integer(n) => self.words.extend([0, ty, self.integers.of(n)]),
            Head::Var(var, _) => {
                let var = self.var(*var);
                self.words.extend([1, ty, var]);
            }
            Head::Free(name) => self.words.extend([2, ty, self.names.of(name)]),
            Head::Boundary(boundary) => {
                self.words.extend([4 + boundary.role as u32, ty]);
                self.boundary(boundary);
            }
            _ => self.words.extend([3, ty]),
        }
        for binder in &term.binders {
            let words = [self.var(binder.var), self.names.of(&binder.name), self.tree(&binder.ty)];
            self.words.extend(words);
        }
    }

    fn boundary(&mut self, boundary: &Boundary) {
        let (entries, start) = (boundary.context.entries(), self.words.len());
        let ty = if boundary.ty.is_identity() { 0 } else { 1 + self.diffs.of(&boundary.ty) };
        self.words.extend([ty, entries.len() as u32]);
        for entry in entries {
            let (kind, change) = match &entry.change {
                VarChange::Retype(diff) => (0, self.diffs.of(diff)),
                VarChange::Add(ty) => (1, self.tree(ty)),
                VarChange::Remove(ty) => (2, self.tree(ty)),
            };
            let words = [kind, self.var(entry.var), self.names.of(&entry.name), change];
            self.words.extend(words);
        }
        // The order of added and removed variables is their order in the context. That of
        // retyped ones means nothing.
        let (entries, _) = self.words[start + 2..].as_chunks_mut::<4>();
        entries.sort_by_key(|&[kind, var, ..]| if kind == 0 { var } else { u32::MAX });
    }

    fn var(&mut self, var: Var) -> u32 {
        let next = self.vars.len() as u32;
        *self.vars.entry(var).or_insert(next)
    }

    fn tree(&mut self, tree: &Tree) -> u32 {
        match tree.label() {
            Label::Int => 0,
            Label::Bool => 1,
            _ => 2 + self.trees.of(tree),
        }
    }
}
