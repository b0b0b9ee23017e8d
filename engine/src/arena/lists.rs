//! Two small containers that the indexes are made of.

use std::hash::{BuildHasher, Hash};

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

use super::cell::chain;
use super::{NONE, reach};

/// Numbered lists of numbered members, each on at most one list. Joining and leaving take
/// constant time.
#[derive(Clone, Default)]
pub(super) struct Lists {
    heads: Vec<u32>,
    /// The members before and after each one.
    links: Vec<[u32; 2]>,
}

impl Lists {
    pub fn reserve(&mut self, lists: usize, members: usize) {
        self.heads.reserve_exact(lists);
        self.links.reserve_exact(members);
    }

    /// Moves a member from one list to another; either may be [`NONE`].
    #[inline]
    pub fn shift(&mut self, member: u32, from: u32, to: u32) {
        if from != to && from != NONE {
            self.leave(member, from);
        }
        if from != to && to != NONE {
            self.join(member, to);
        }
    }

    fn leave(&mut self, member: u32, list: u32) {
        let [before, after] = self.links[member as usize];
        match before {
            NONE => self.heads[list as usize] = after,
            _ => self.links[before as usize][1] = after,
        }
        if after != NONE {
            self.links[after as usize][0] = before;
        }
    }

    fn join(&mut self, member: u32, list: u32) {
        reach(&mut self.heads, list, NONE);
        reach(&mut self.links, member, [NONE; 2]);
        let after = std::mem::replace(&mut self.heads[list as usize], member);
        self.links[member as usize] = [NONE, after];
        if after != NONE {
            self.links[after as usize][0] = member;
        }
    }

    /// The members of a list, the last to join first.
    pub fn members(&self, list: u32) -> impl Iterator<Item = u32> {
        chain(self.heads.get(list as usize).copied().unwrap_or(NONE), |member| {
            self.links[member as usize][1]
        })
    }

    /// Every list and member, in order; `None` if a member's link back is wrong.
    pub fn entries(&self) -> Option<Vec<(u32, u32)>> {
        let mut entries = Vec::new();
        for list in 0..self.heads.len() as u32 {
            let mut before = NONE;
            for member in self.members(list) {
                (self.links[member as usize][0] == before).then_some(())?;
                entries.push((list, member));
                before = member;
            }
        }
        entries.sort_unstable();
        Some(entries)
    }

    pub fn bytes(&self) -> usize {
        4 * self.heads.capacity() + 8 * self.links.capacity()
    }
}

/// Numbers for values, so that a cell can hold one.
#[derive(Clone)]
pub(super) struct Interner<T> {
    values: Vec<T>,
    /// Only the numbers, hashed by their values, as a program may have a name for every few nodes.
    numbers: HashTable<u32>,
}

impl<T> Default for Interner<T> {
    fn default() -> Self {
        Interner { values: Vec::new(), numbers: HashTable::new() }
    }
}

impl<T: Clone + Eq + Hash> Interner<T> {
    /// Makes room in an empty one.
    pub fn reserve(&mut self, count: usize) {
        self.values.reserve_exact(count);
        self.numbers = HashTable::with_capacity(count);
    }

    /// The values, by number.
    pub fn all(&self) -> &[T] {
        &self.values
    }

    pub fn intern(&mut self, value: &T) -> u32 {
        self.find(value).unwrap_or_else(|| {
            let number = self.values.len() as u32;
            reach(&mut self.values, number, value.clone());
            let hash = |number: &u32| FxBuildHasher.hash_one(&self.values[*number as usize]);
            *self.numbers.insert_unique(hash(&number), number, hash).get()
        })
    }

    pub fn find(&self, value: &T) -> Option<u32> {
        self.numbers
            .find(FxBuildHasher.hash_one(value), |&number| self.get(number) == value)
            .copied()
    }

    pub fn get(&self, number: u32) -> &T {
        &self.values[number as usize]
    }

    pub fn bytes(&self) -> usize {
        self.values.capacity() * size_of::<T>() + self.numbers.allocation_size()
    }
}
