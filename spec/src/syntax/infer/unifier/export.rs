//! From types under inference to trees, in which equal types are one shared tree.

use rustc_hash::FxHashMap;

use super::{Shape, Ty, Unifier};
use crate::limits::{self, deep};
use crate::{Error, Label, Result, Solution, Tree};

#[derive(Default)]
pub(super) struct Exported {
    /// For each constructed type, the number of its tree once it has one.
    numbers: Vec<Option<u32>>,
    trees: Vec<Tree>,
    known: FxHashMap<Tree, u32>,
}

impl Exported {
    fn intern(&mut self, tree: Tree) -> u32 {
        *self.known.entry(tree).or_insert_with_key(|tree| {
            self.trees.push(tree.clone());
            self.trees.len() as u32 - 1
        })
    }
}

impl Unifier {
    /// The type as a tree, with a new unknown for each variable. Nothing is unified after this.
    pub fn export(&mut self, ty: Ty) -> Result<Tree> {
        self.numbered(ty).map(|(_, tree)| tree.clone())
    }

    /// The same, with the tree's number among [`Unifier::trees`].
    #[inline]
    pub fn numbered(&mut self, ty: Ty) -> Result<(u32, &Tree)> {
        let number = self.number(ty);
        let tree = &self.exported.trees[number as usize];
        if tree.size() > limits::TYPE_SIZE {
            return Err(Error::limit("the size of this term's type", limits::TYPE_SIZE));
        }
        if tree.unknowns_below() as usize > limits::UNKNOWN + 1 {
            return Err(Error::limit("the number of a new unknown", limits::UNKNOWN));
        }
        Ok((number, tree))
    }

    /// Every tree that has been exported.
    pub fn trees(&self) -> Vec<Tree> {
        self.exported.trees.clone()
    }

    fn number(&mut self, ty: Ty) -> u32 {
        let (root, shape) = self.root(ty);
        let i = match shape {
            Shape::Constructed(i) => i as usize,
            Shape::Unknown(n) => return self.exported.intern(Tree::leaf(Label::Unknown(n))),
            Shape::Fresh => {
                self.table.union_value(root, Shape::Unknown(self.next_unknown));
                self.next_unknown += 1;
                return self.number(root);
            }
        };
        if let Some(&Some(number)) = self.exported.numbers.get(i) {
            return number;
        }
        let (label, parts) = (self.constructed[i].label, self.constructed[i].parts.clone());
        let tree = |part: Ty| {
            let number = self.number(part);
            self.exported.trees[number as usize].clone()
        };
        let children = deep(|| parts.into_iter().map(tree).collect());
        let number = self.exported.intern(Tree::of(label, children));
        self.exported.numbers.resize(self.constructed.len(), None);
        self.exported.numbers[i] = Some(number);
        number
    }

    /// The start of each type, for a message. Unification can go on afterwards.
    pub fn describe<const N: usize>(&mut self, types: [Ty; N]) -> [Tree; N] {
        const LABELS: usize = 400;
        let mut variables = Vec::new();
        types.map(|ty| self.opening(ty, &mut { LABELS }, &mut variables))
    }

    /// As much of a type as there is `room` for. It ends even if the type contains itself.
    fn opening(&mut self, ty: Ty, room: &mut usize, variables: &mut Vec<Ty>) -> Tree {
        let Some(left) = room.checked_sub(1) else { return Tree::leaf(Label::Meta(0)) };
        *room = left;
        if let Some((label, parts)) = self.parts(ty) {
            let parts = parts.into_iter().map(|part| self.opening(part, room, variables));
            return Tree::new(label, parts.collect());
        }
        let (root, shape) = self.root(ty);
        if let Shape::Unknown(n) = shape {
            return Tree::leaf(Label::Unknown(n));
        }
        let number = variables.iter().position(|&known| known == root).unwrap_or_else(|| {
            variables.push(root);
            variables.len() - 1
        });
        Tree::leaf(Label::Unknown(self.next_unknown + number as u32))
    }

    /// The types that were found for unknowns.
    pub fn solution(&mut self) -> Result<Solution> {
        let mut unknowns: Vec<(u32, Ty)> = self.unknowns.iter().map(|(n, ty)| (*n, *ty)).collect();
        unknowns.sort_by_key(|(n, _)| *n);
        unknowns.retain(|&(n, ty)| self.root(ty).1 != Shape::Unknown(n));
        unknowns.into_iter().map(|(n, ty)| Ok((n, self.export(ty)?))).collect()
    }
}
