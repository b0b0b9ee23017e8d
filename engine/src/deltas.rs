//! Type diffs, interned for the length of one edit, each with its endpoints.

use pantograph_spec::limits::deep;
use pantograph_spec::{Diff, Label, TreeStep};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::types::{Imported, Parts, Type, Types};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Delta {
    /// The identity.
    Same(Type),
    /// An index into [`Deltas`].
    Change(u32),
}

impl Delta {
    #[inline]
    pub fn is_same(self) -> bool {
        matches!(self, Delta::Same(_))
    }
}

pub(crate) type Children = SmallVec<[Delta; 2]>;

/// A step `c` is the longer endpoint with a hole at the given child.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Shape {
    Keep(Children),
    Plus(usize, Delta),
    Minus(usize, Delta),
    Replace,
}

/// `+[A -> [δ]]` or `-[A -> [δ]]`, as `A` and `δ`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Parameter {
    Added(Type, Delta),
    Removed(Type, Delta),
    Neither,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
struct Entry {
    shape: Shape,
    source: Type,
    target: Type,
    parameter: Parameter,
}

#[derive(Clone, Default)]
pub(crate) struct Deltas {
    entries: Vec<Entry>,
    ids: FxHashMap<Entry, u32>,
}

impl Deltas {
    pub fn clear(&mut self) {
        self.entries.clear();
        self.ids.clear();
        self.ids.shrink_to(32);
    }

    fn intern(&mut self, shape: Shape, source: Type, target: Type, parameter: Parameter) -> Delta {
        Delta::Change(
            *self.ids.entry(Entry { shape, source, target, parameter }).or_insert_with_key(
                |entry| {
                    self.entries.push(entry.clone());
                    self.entries.len() as u32 - 1
                },
            ),
        )
    }

    #[inline]
    pub fn source(&self, delta: Delta) -> Type {
        match delta {
            Delta::Same(ty) => ty,
            Delta::Change(i) => self.entries[i as usize].source,
        }
    }

    #[inline]
    pub fn target(&self, delta: Delta) -> Type {
        match delta {
            Delta::Same(ty) => ty,
            Delta::Change(i) => self.entries[i as usize].target,
        }
    }

    #[inline]
    pub fn parameter(&self, delta: Delta) -> Parameter {
        match delta {
            Delta::Same(_) => Parameter::Neither,
            Delta::Change(i) => self.entries[i as usize].parameter,
        }
    }

    /// `None` for the identity.
    #[inline]
    pub fn shape(&self, delta: Delta) -> Option<&Shape> {
        if let Delta::Change(i) = delta { Some(&self.entries[i as usize].shape) } else { None }
    }

    /// Child `i` of a diff `l d…`; `None` for a diff of another form.
    #[inline]
    pub fn child(&self, types: &Types, delta: Delta, i: usize) -> Option<Delta> {
        match delta {
            Delta::Same(ty) => types.parts(ty).get(i).copied().map(Delta::Same),
            Delta::Change(index) => match &self.entries[index as usize].shape {
                Shape::Keep(children) => children.get(i).copied(),
                _ => None,
            },
        }
    }

    /// `label children…`.
    pub fn keep(&mut self, types: &mut Types, label: Label, children: Children) -> Delta {
        let source = types.make(label, children.iter().map(|&child| self.source(child)).collect());
        if children.iter().all(|child| child.is_same()) {
            return Delta::Same(source);
        }
        let target = types.make(label, children.iter().map(|&child| self.target(child)).collect());
        self.intern(Shape::Keep(children), source, target, Parameter::Neither)
    }

    /// `seen` must not outlive the diff.
    pub fn import(&mut self, types: &mut Types, diff: &Diff, seen: &mut Imported) -> Delta {
        let (step, inner) = match diff {
            Diff::Id(ty) => return Delta::Same(types.import(ty, seen)),
            Diff::Replace(from, to) => {
                return self.replace(types.import(from, seen), types.import(to, seen));
            }
            Diff::Keep(label, children) => {
                let children =
                    deep(|| children.iter().map(|child| self.import(types, child, seen)).collect());
                return self.keep(types, *label, children);
            }
            Diff::Plus(step, inner) | Diff::Minus(step, inner) => {
                (step, deep(|| self.import(types, inner, seen)))
            }
        };
        let siblings = step.left.iter().chain(&step.right).map(|ty| types.import(ty, seen));
        let step = (step.label, siblings.collect(), step.left.len());
        self.step(types, matches!(diff, Diff::Plus(..)), step, inner)
    }

    pub fn replace(&mut self, from: Type, to: Type) -> Delta {
        self.intern(Shape::Replace, from, to, Parameter::Neither)
    }

    /// `+c[inner]` or `-c[inner]`, where `c` is a label, the siblings and the place of the hole.
    pub fn step(
        &mut self,
        types: &mut Types,
        adds: bool,
        (label, mut parts, hole): (Label, Parts, usize),
        inner: Delta,
    ) -> Delta {
        parts.insert(hole, if adds { self.target(inner) } else { self.source(inner) });
        let parameter = match (label, hole, adds) {
            (Label::Arrow, 1, true) => Parameter::Added(parts[0], inner),
            (Label::Arrow, 1, false) => Parameter::Removed(parts[0], inner),
            _ => Parameter::Neither,
        };
        let longer = types.make(label, parts);
        match adds {
            true => self.intern(Shape::Plus(hole, inner), self.source(inner), longer, parameter),
            false => self.intern(Shape::Minus(hole, inner), longer, self.target(inner), parameter),
        }
    }

    /// It is rare, so the specification does it.
    pub fn flip(&mut self, types: &mut Types, delta: Delta) -> Delta {
        let flipped = self.export(types, delta).flip();
        self.import(types, &flipped, &mut Imported::default())
    }

    /// `first ∘ next`, likewise.
    pub fn then(&mut self, types: &mut Types, first: Delta, next: Delta) -> Delta {
        let both = self.export(types, first).then(&self.export(types, next));
        self.import(types, &both, &mut Imported::default())
    }

    pub fn export(&self, types: &Types, delta: Delta) -> Diff {
        let (source, target) = (types.tree(self.source(delta)), types.tree(self.target(delta)));
        let Delta::Change(i) = delta else { return Diff::Id(source.clone()) };
        deep(|| match &self.entries[i as usize].shape {
            Shape::Keep(children) => Diff::keep(
                source.label(),
                children.iter().map(|&d| self.export(types, d)).collect(),
            ),
            Shape::Plus(hole, inner) => {
                Diff::plus(TreeStep::around(target, *hole), self.export(types, *inner))
            }
            Shape::Minus(hole, inner) => {
                Diff::minus(TreeStep::around(source, *hole), self.export(types, *inner))
            }
            Shape::Replace => Diff::Replace(source.clone(), target.clone()),
        })
    }
}
