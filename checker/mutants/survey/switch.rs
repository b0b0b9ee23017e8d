//! Appended to the copy of `spec/src/lib.rs`, where every planted function asks it what to be.

use std::io::Write;
use std::sync::LazyLock;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

/// The environment variable with the number of the mutant to switch on.
pub const MUTANT: &str = "SURVEY_MUTANT";
/// The one that names a file, which gets the number of each planted function that is called.
pub const CALLS: &str = "SURVEY_CALLS";

/// The mutant that is on. `is_noted` belongs to the calling function.
#[inline]
pub fn enter(function: usize, is_noted: &AtomicBool) -> usize {
    static ON: LazyLock<usize> =
        LazyLock::new(|| std::env::var(MUTANT).map_or(usize::MAX, |n| n.parse().unwrap()));
    if !is_noted.load(Relaxed) {
        is_noted.store(true, Relaxed);
        note(function);
    }
    *ON
}

#[cold]
fn note(function: usize) {
    let open = |path| std::fs::File::options().append(true).open(path).ok();
    if let Some(mut file) = std::env::var_os(CALLS).and_then(open) {
        file.write_all(format!("{function}\n").as_bytes()).unwrap();
    }
}

/// Lets a function that returns `impl Iterator` choose between a mutant's body and its own.
pub enum Choice<M, R> {
    Mutant(M),
    Rest(R),
}

/// States the type of the items where a mutant stands, so that an error points at the mutant.
pub fn of<T, I: Iterator<Item = T>>(iterator: I) -> I {
    iterator
}

impl<M: Iterator, R: Iterator<Item = M::Item>> Iterator for Choice<M, R> {
    type Item = M::Item;

    fn next(&mut self) -> Option<M::Item> {
        match self {
            Choice::Mutant(mutant) => mutant.next(),
            Choice::Rest(rest) => rest.next(),
        }
    }
}

impl<M: DoubleEndedIterator, R: DoubleEndedIterator<Item = M::Item>> DoubleEndedIterator
    for Choice<M, R>
{
    fn next_back(&mut self) -> Option<M::Item> {
        match self {
            Choice::Mutant(mutant) => mutant.next_back(),
            Choice::Rest(rest) => rest.next_back(),
        }
    }
}
