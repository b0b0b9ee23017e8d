//! The oracle's own picture of a program, on which it does what the manual says.

use std::rc::Rc;

use pantograph_spec::{Binder, FormId, Head, Language, Place, Term, Var};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::comments::{Page, Remark};

/// The oracle's name for a binder. Unlike a [`Var`], it is never used for another.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Identity(u32);

impl Identity {
    /// Counts on, as a source of identities.
    pub fn fresh(&mut self) -> Identity {
        self.0 += 1;
        *self
    }
}

/// How a node comes to be in the result of a command.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Origin {
    /// It lies outside the edit.
    Stayed,
    /// `move` or `swap` took it there.
    Moved,
    Pasted,
    /// It is in the text of the command, or is the hole that the command leaves.
    Written,
    /// A paste in place has brought back the program that it was in.
    Restored,
}

/// One node.
#[derive(Clone)]
pub(super) struct Part {
    /// For its head, its types and its id. The children are in `children`.
    pub node: Term,
    pub origin: Origin,
    pub binders: SmallVec<[Identity; 2]>,
    /// The binder of a variable.
    pub target: Option<Identity>,
    pub remarks: Vec<Remark>,
    pub children: SmallVec<[usize; 3]>,
}

/// A tree of parts, which are numbered in preorder until it is rearranged. A part that is taken
/// out keeps its number.
#[derive(Clone)]
pub(super) struct Sketch {
    pub parts: Vec<Part>,
    pub root: usize,
    pub page: Rc<Page>,
}

impl std::ops::Index<usize> for Sketch {
    type Output = Part;
    fn index(&self, part: usize) -> &Part {
        &self.parts[part]
    }
}

impl Part {
    pub fn is(&self, form: FormId) -> bool {
        self.node.is(form)
    }

    pub fn applies(&self) -> bool {
        self.is(FormId::APP) || self.is(FormId::COMMENTED)
    }

    pub fn is_variable(&self) -> bool {
        matches!(self.node.head, Head::Var(..) | Head::Free(_))
    }
}

impl Sketch {
    /// A closed term, with new identities.
    pub fn of(language: &Language, term: &Term, identities: &mut Identity) -> Sketch {
        let mut known: FxHashMap<Var, Identity> = FxHashMap::default();
        let (mut parts, mut stack) =
            (Vec::<Part>::with_capacity(term.size()), vec![(term, None::<usize>)]);
        while let Some((node, parent)) = stack.pop() {
            let number = parts.len();
            if let Some(parent) = parent {
                parts[parent].children.push(number);
            }
            let mut binders = SmallVec::new();
            for binder in &node.binders {
                binders.push(*known.entry(binder.var).insert_entry(identities.fresh()).get());
            }
            let target = match node.head {
                Head::Var(var, _) => known.get(&var).copied(),
                _ => None,
            };
            let (origin, remarks, children) = (Origin::Stayed, vec![], SmallVec::new());
            parts.push(Part { node: node.clone(), origin, binders, target, remarks, children });
            stack.extend(node.children.iter().rev().map(|child| (child, Some(number))));
        }
        let page = Page::of(language, term, &mut parts).into();
        Sketch { parts, root: 0, page }
    }

    pub fn descend(&self, from: usize, path: &[usize]) -> Option<usize> {
        path.iter().try_fold(from, |part, &i| self[part].children.get(i).copied())
    }

    /// The parts from `top` down, in preorder, without `hole` and what is under it.
    pub fn under(&self, top: usize, hole: Option<usize>) -> Vec<usize> {
        let (mut stack, mut parts) = (vec![top], Vec::with_capacity(self.parts.len()));
        while let Some(part) = stack.pop() {
            if Some(part) != hole {
                parts.push(part);
                stack.extend(self[part].children.iter().rev());
            }
        }
        parts
    }

    /// The parts that are in the tree.
    pub fn live(&self) -> Vec<usize> {
        self.under(self.root, None)
    }

    pub fn contains(&self, outer: usize, inner: usize) -> bool {
        self.under(outer, None).contains(&inner)
    }

    pub fn place(&self, part: usize) -> Place {
        let mut path = Vec::from_iter(self.upwards().steps(part).map(|(_, child)| child));
        path.reverse();
        Place::Path(path)
    }

    /// The program, if the sketch has not been rearranged.
    pub fn term(&self) -> &Term {
        &self[self.root].node
    }

    /// This program, as a later command brings it back.
    pub fn restored(&self) -> Sketch {
        let mut sketch = self.clone();
        sketch.parts.iter_mut().for_each(|part| part.origin = Origin::Restored);
        sketch
    }

    pub fn upwards(&self) -> Upwards<'_> {
        let mut parents = vec![None; self.parts.len()];
        for part in self.live() {
            for (i, &child) in self[part].children.iter().enumerate() {
                parents[child] = Some((part, i));
            }
        }
        Upwards { sketch: self, parents }
    }

    /// Puts each second part where the first is, all at once, wherever that is held from.
    pub fn exchange(&mut self, changes: &[(usize, usize)]) {
        let links = self.parts.iter_mut().flat_map(|part| &mut part.children);
        for link in links.chain([&mut self.root]) {
            *link = changes.iter().find(|(old, _)| old == link).map_or(*link, |&(_, new)| new);
        }
    }

    /// Adds a copy of the parts of `other` from `top` down, with `filling.1` of this sketch in
    /// place of `filling.0` of that one. Gives the number of the copy.
    pub fn graft(
        &mut self,
        other: &Sketch,
        top: usize,
        filling: Option<(usize, usize)>,
        origin: Origin,
    ) -> usize {
        let copied = other.under(top, filling.map(|(hole, _)| hole));
        let numbers: FxHashMap<usize, usize> =
            copied.iter().copied().zip(self.parts.len()..).chain(filling).collect();
        for &part in &copied {
            let children = other[part].children.iter().map(|child| numbers[child]).collect();
            self.parts.push(Part { origin, children, ..other[part].clone() });
        }
        numbers[&top]
    }

    /// Gives binders, and their variables, the identities that `image` has for theirs.
    pub fn identify(&mut self, image: &FxHashMap<Identity, Identity>) {
        for part in &mut self.parts {
            for identity in part.binders.iter_mut().chain(&mut part.target) {
                *identity = *image.get(identity).unwrap_or(identity);
            }
        }
    }
}

/// The ways from each part of a sketch to its root.
pub(super) struct Upwards<'s> {
    sketch: &'s Sketch,
    parents: Vec<Option<(usize, usize)>>,
}

/// A binder in scope.
pub(super) struct Bound<'s> {
    pub identity: Identity,
    pub binder: &'s Binder,
    /// The part that binds it, and its number there.
    pub at: (usize, usize),
}

impl<'s> Upwards<'s> {
    /// Each part above `part`, with the number of its child that leads there.
    pub fn steps(&self, part: usize) -> impl Iterator<Item = (usize, usize)> {
        std::iter::successors(self.parents[part], |&(parent, _)| self.parents[parent])
    }

    /// The steps from `inner` up to `outer`, if it lies inside that.
    pub fn between(&self, outer: usize, inner: usize) -> Option<Vec<(usize, usize)>> {
        let count = match outer == inner {
            true => 0,
            false => 1 + self.steps(inner).position(|(part, _)| part == outer)?,
        };
        Some(self.steps(inner).take(count).collect())
    }

    /// The binders in scope at a part, innermost first.
    pub fn scope(&self, language: &Language, part: usize) -> Vec<Bound<'s>> {
        let bound = self.steps(part).flat_map(|(parent, child)| {
            let Part { node, binders, .. } = &self.sketch[parent];
            let premise = node.form().map(|form| &language.form(form).premises[child]);
            let numbers = premise.into_iter().flat_map(|premise| premise.binders.iter().rev());
            numbers.map(move |&i| Bound {
                identity: binders[i],
                binder: &node.binders[i],
                at: (parent, i),
            })
        });
        bound.collect()
    }
}
