//! When two programs are the same term.

use std::hash::Hash;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::limits::deep;
use crate::{Head, Label, Term, Tree, Var};

/// A type of at most this size is quicker to compare than to look up.
const SMALL_TYPE: usize = 8;

/// A one-to-one renaming, found as the two terms are walked.
struct Renaming<T> {
    forth: FxHashMap<T, T>,
    back: FxHashMap<T, T>,
}

impl<T: Copy + Eq + Hash> Renaming<T> {
    fn new() -> Self {
        Renaming { forth: FxHashMap::default(), back: FxHashMap::default() }
    }

    fn pairs(&mut self, a: T, b: T) -> bool {
        *self.forth.entry(a).or_insert(b) == b && *self.back.entry(b).or_insert(a) == a
    }
}

impl Term {
    /// Whether two programs are the same term: the same forms, names and types, each variable
    /// at the same binder, and unknowns alike up to their numbers. Comments do not count.
    pub fn same_as(&self, other: &Term) -> bool {
        let mut vars: Renaming<Var> = Renaming::new();
        let (mut unknowns, mut seen) = (Renaming::new(), FxHashSet::default());
        self.subterms().zip(other.subterms()).all(|(a, b)| {
            let heads = match (&a.head, &b.head) {
                (Head::Var(x, _), Head::Var(y, _)) => vars.pairs(*x, *y),
                (x, y) => x == y,
            };
            let mut binders = a.binders.iter().zip(&b.binders);
            let mut types = a.own_types().zip(b.own_types());
            heads
                && (a.children.len(), a.binders.len()) == (b.children.len(), b.binders.len())
                && binders.all(|(x, y)| x.name == y.name && vars.pairs(x.var, y.var))
                && types.all(|(s, t)| same_type(s, t, &mut unknowns, &mut seen))
        })
    }

    /// Whether two programs are the same term and have the same comments at the same nodes,
    /// however their lines are indented.
    pub fn same_with_comments(&self, other: &Term) -> bool {
        self.same_as(other)
            && self
                .subterms()
                .zip(other.subterms())
                .all(|(a, b)| a.comments == b.comments || comments(a).eq(comments(b)))
    }
}

/// The lines of a node's comments: whether each precedes the node, and its number in its comment.
fn comments(term: &Term) -> impl Iterator<Item = (bool, (usize, &str))> {
    let sides = term.comments.iter().flat_map(|it| [(true, &it.before), (false, &it.after)]);
    sides.flat_map(|(precedes, texts)| {
        let lines = texts.iter().flat_map(|text| text.lines().map(str::trim_start).enumerate());
        lines.map(move |line| (precedes, line))
    })
}

fn same_type(
    a: &Tree,
    b: &Tree,
    unknowns: &mut Renaming<u32>,
    seen: &mut FxHashSet<(Tree, Tree)>,
) -> bool {
    if let (Label::Unknown(m), Label::Unknown(n)) = (a.label(), b.label()) {
        return unknowns.pairs(m, n);
    }
    if a.unknowns_below() == 0 && a.size() <= SMALL_TYPE {
        return a == b;
    }
    if a.label() != b.label() {
        return false;
    }
    // Large types are shared between nodes; comparing each pair once keeps this linear.
    if a.size() > SMALL_TYPE && !seen.insert((a.clone(), b.clone())) {
        return true;
    }
    deep(|| a.children().iter().zip(b.children()).all(|(a, b)| same_type(a, b, unknowns, seen)))
}
