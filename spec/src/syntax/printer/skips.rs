//! The `n` of `x#n`: how many nearer binders of its name a variable has to skip.

use rustc_hash::FxHashMap;

use crate::{Binder, Name, Packed};

pub(super) struct Skips<'a> {
    packed: &'a Packed,
    outside: &'a [Binder],
    /// How many binders of each name are in scope.
    in_scope: Vec<u32>,
    /// For each binder, how many of its name were once it was bound.
    depths: Vec<u32>,
    /// The depths that [`Skips::bind_again`] has replaced.
    earlier: Vec<u32>,
    /// For each built-in that has been met, the number of its name if some binder has it too.
    builtins: FxHashMap<Name, Option<usize>>,
}

impl<'a> Skips<'a> {
    /// `outside` has the binders around the term, outermost first.
    pub fn new(packed: &'a Packed, outside: &'a [Binder]) -> Skips<'a> {
        let (mut counts, mut depths) = (FxHashMap::default(), FxHashMap::default());
        for binder in outside {
            let count = counts.entry(binder.name).or_insert(0);
            *count += 1;
            depths.insert(binder.var, *count);
        }
        Skips {
            packed,
            outside,
            in_scope: packed.names.iter().map(|name| *counts.get(name).unwrap_or(&0)).collect(),
            depths: packed.binders.iter().map(|it| *depths.get(&it.var).unwrap_or(&0)).collect(),
            earlier: vec![],
            builtins: FxHashMap::default(),
        }
    }

    fn count(&mut self, binder: u32) -> &mut u32 {
        &mut self.in_scope[self.packed.binders[binder as usize].name as usize]
    }

    pub fn bind(&mut self, binder: u32) {
        *self.count(binder) += 1;
        self.depths[binder as usize] = *self.count(binder);
    }

    pub fn unbind(&mut self, binder: u32) {
        *self.count(binder) -= 1;
    }

    /// For a boundary, which may bring in a variable that one further out has hidden.
    pub fn bind_again(&mut self, binder: u32) {
        self.earlier.push(self.depths[binder as usize]);
        self.bind(binder);
    }

    pub fn unbind_again(&mut self, binder: u32) {
        self.unbind(binder);
        self.depths[binder as usize] = self.earlier.pop().expect("it has been bound again");
    }

    pub fn of_variable(&mut self, binder: u32) -> u32 {
        let depth = self.depths[binder as usize];
        self.count(binder).saturating_sub(depth)
    }

    pub fn of_builtin(&mut self, name: Name) -> u32 {
        let find = || self.packed.names.iter().position(|it| *it == name);
        match *self.builtins.entry(name).or_insert_with(find) {
            Some(number) => self.in_scope[number],
            None => self.outside.iter().filter(|binder| binder.name == name).count() as u32,
        }
    }
}
