//! Types with variables, and their unification.

mod export;

use ena::unify::{InPlaceUnificationTable, NoError, UnifyKey, UnifyValue};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::limits::{self, deep};
use crate::{Error, Label, Result, Solution, Tree};

/// A type under inference.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Ty(u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Shape {
    /// An index into [`Unifier::constructed`].
    Constructed(u32),
    /// The unknown `?n`, still unsolved.
    Unknown(u32),
    Fresh,
}

impl UnifyKey for Ty {
    type Value = Shape;
    fn index(&self) -> u32 {
        self.0
    }
    fn from_index(index: u32) -> Ty {
        Ty(index)
    }
    fn tag() -> &'static str {
        "Ty"
    }
}

impl UnifyValue for Shape {
    type Error = NoError;
    /// The shape that says most; of two unknowns, the lower number.
    fn unify_values(a: &Shape, b: &Shape) -> std::result::Result<Shape, NoError> {
        Ok(*a.min(b))
    }
}

struct Constructed {
    label: Label,
    parts: SmallVec<[Ty; 2]>,
    /// Whether it is known to hold no variable, so that the occurs check can skip it.
    ground: bool,
    visited: u32,
}

/// Why two types do not unify.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Clash {
    Differ,
    Circular,
}

#[derive(Default)]
pub(crate) struct Unifier {
    table: InPlaceUnificationTable<Ty>,
    constructed: Vec<Constructed>,
    imported: FxHashMap<Tree, Ty>,
    unknowns: FxHashMap<u32, Ty>,
    /// Whether unknowns are atoms for now, so that only fresh variables can be solved.
    pub rigid: bool,
    /// Whether to skip the occurs check, which can take time quadratic in the depth of types.
    /// Nothing may be exported before [`Unifier::has_cycle`] has said no.
    pub trusting: bool,
    /// The number for the next variable that is left unsolved.
    pub next_unknown: u32,
    work: usize,
    checks: u32,
    grounded: Vec<u32>,
    exported: export::Exported,
}

impl Unifier {
    pub fn fresh(&mut self) -> Ty {
        self.table.new_key(Shape::Fresh)
    }

    pub fn construct(&mut self, label: Label, parts: SmallVec<[Ty; 2]>) -> Ty {
        self.constructed.push(Constructed { label, parts, ground: false, visited: 0 });
        self.table.new_key(Shape::Constructed(self.constructed.len() as u32 - 1))
    }

    /// A written type. Equal ones share a `Ty`, so two `?` must differ in their `Meta` number.
    pub fn import(&mut self, tree: &Tree) -> Ty {
        if let Some(&known) = self.imported.get(tree) {
            return known;
        }
        let ty = match tree.label() {
            Label::Meta(_) => self.fresh(),
            Label::Unknown(n) => {
                self.next_unknown = self.next_unknown.max(n + 1);
                *self.unknowns.entry(n).or_insert(self.table.new_key(Shape::Unknown(n)))
            }
            label => {
                let parts = deep(|| tree.children().iter().map(|part| self.import(part)).collect());
                self.construct(label, parts)
            }
        };
        self.imported.insert(tree.clone(), ty);
        ty
    }

    /// A pattern of a typing rule. A metavariable without a type gets a fresh one.
    #[inline]
    pub fn instantiate(&mut self, pattern: &Tree, metas: &mut [Option<Ty>]) -> Ty {
        match pattern.label() {
            Label::Meta(m) => *metas[m as usize].get_or_insert_with(|| self.fresh()),
            _ => self.instantiate_constructor(pattern, metas),
        }
    }

    fn instantiate_constructor(&mut self, pattern: &Tree, metas: &mut [Option<Ty>]) -> Ty {
        match pattern.label() {
            _ if pattern.children().is_empty() => self.import(pattern),
            label => {
                let parts = pattern.children().iter().map(|p| self.instantiate(p, metas)).collect();
                self.construct(label, parts)
            }
        }
    }

    #[inline]
    pub fn root(&mut self, ty: Ty) -> (Ty, Shape) {
        let root = self.table.find(ty);
        (root, self.table.inlined_probe_value(root))
    }

    /// The label and parts of a type, unless it is a variable.
    pub fn parts(&mut self, ty: Ty) -> Option<(Label, SmallVec<[Ty; 2]>)> {
        let Shape::Constructed(i) = self.table.inlined_probe_value(ty) else { return None };
        let Constructed { label, parts, .. } = &self.constructed[i as usize];
        Some((*label, SmallVec::from_slice(parts)))
    }

    /// Makes two types equal, or changes nothing.
    #[inline]
    pub fn unify(&mut self, a: Ty, b: Ty) -> std::result::Result<(), Clash> {
        if a == b {
            return Ok(());
        }
        let ((a, left), (b, right)) = (self.root(a), self.root(b));
        // Nearly every call is one that cannot fail, and so needs no snapshot.
        if a == b || (self.trusting && left.max(right) == Shape::Fresh) {
            self.work += 1;
            self.table.union(a, b);
            return Ok(());
        }
        self.unify_or_undo(a, b)
    }

    fn unify_or_undo(&mut self, a: Ty, b: Ty) -> std::result::Result<(), Clash> {
        let snapshot = self.table.snapshot();
        self.grounded.clear();
        let outcome = self.merge(a, b);
        if outcome.is_ok() {
            self.table.commit(snapshot);
        } else {
            self.table.rollback_to(snapshot);
            self.grounded.iter().for_each(|&i| self.constructed[i as usize].ground = false);
        }
        outcome
    }

    fn merge(&mut self, a: Ty, b: Ty) -> std::result::Result<(), Clash> {
        let ((a, left), (b, right)) = (self.root(a), self.root(b));
        self.work += 1;
        match (left, right) {
            _ if a == b => return Ok(()),
            (Shape::Constructed(i), Shape::Constructed(j)) => {
                let (left, right) = (&self.constructed[i as usize], &self.constructed[j as usize]);
                if left.label != right.label {
                    return Err(Clash::Differ);
                }
                let mut pairs = left.parts.clone().into_iter().zip(right.parts.clone());
                // Joining the two before their parts ends on a cycle, but hides one from the check.
                if self.trusting {
                    self.table.union(a, b);
                }
                deep(|| pairs.try_for_each(|(a, b)| self.merge(a, b)))?;
            }
            _ if self.rigid && left.max(right) != Shape::Fresh => return Err(Clash::Differ),
            _ if self.trusting => {}
            _ => {
                let (variable, other) = if left > right { (a, b) } else { (b, a) };
                self.checks += 1;
                self.is_ground(other, variable).ok_or(Clash::Circular)?;
            }
        }
        self.table.union(a, b);
        Ok(())
    }

    /// Whether `ty` holds no variable; `None` if it holds `variable`.
    fn is_ground(&mut self, ty: Ty, variable: Ty) -> Option<bool> {
        let (root, shape) = self.root(ty);
        let Shape::Constructed(i) = shape else { return (root != variable).then_some(false) };
        let node = &mut self.constructed[i as usize];
        if node.ground || std::mem::replace(&mut node.visited, self.checks) == self.checks {
            return Some(node.ground);
        }
        self.work += 1;
        let mut parts = node.parts.clone().into_iter();
        let ground = deep(|| {
            parts.try_fold(true, |all, part| Some(self.is_ground(part, variable)? && all))
        })?;
        if ground {
            self.constructed[i as usize].ground = true;
            self.grounded.push(i);
        }
        Some(ground)
    }

    /// Whether some type contains itself.
    pub fn has_cycle(&mut self) -> bool {
        let mut finished = vec![None; self.constructed.len()];
        (0..self.table.len() as u32).any(|ty| self.reaches_cycle(Ty(ty), &mut finished))
    }

    fn reaches_cycle(&mut self, ty: Ty, finished: &mut [Option<bool>]) -> bool {
        let Shape::Constructed(i) = self.table.probe_value(ty) else { return false };
        if let Some(is_finished) = finished[i as usize] {
            return !is_finished;
        }
        finished[i as usize] = Some(false);
        let mut parts = self.constructed[i as usize].parts.clone().into_iter();
        let found = deep(|| parts.any(|part| self.reaches_cycle(part, finished)));
        finished[i as usize] = Some(true);
        found
    }

    pub fn check_work(&self) -> Result<()> {
        if self.work > limits::INFERENCE_WORK {
            let error = Error::limit("the work of inferring types", limits::INFERENCE_WORK);
            return Err(error.help("annotate the binders that have large types"));
        }
        Ok(())
    }
}

/// The most general solution of the unknowns that makes two types equal.
pub(crate) fn unify(a: &Tree, b: &Tree) -> Option<Solution> {
    if a.unknowns_below() == 0 && b.unknowns_below() == 0 {
        return (a == b).then(Solution::new);
    }
    let mut unifier = Unifier::default();
    let (a, b) = (unifier.import(a), unifier.import(b));
    unifier.unify(a, b).ok()?;
    unifier.solution().ok()
}

/// The same for several pairs, leaving out each that cannot be equal along with those before it.
pub(crate) fn unify_each(pairs: impl Iterator<Item = (Tree, Tree)>) -> Solution {
    let mut unifier = Unifier::default();
    for (a, b) in pairs.filter(|(a, b)| a != b && a.unknowns_below().max(b.unknowns_below()) > 0) {
        let (a, b) = (unifier.import(&a), unifier.import(&b));
        let _ = unifier.unify(a, b);
    }
    unifier.solution().unwrap_or_default()
}
