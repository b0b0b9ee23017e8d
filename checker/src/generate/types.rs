//! Random types and diffs.

use pantograph_spec::{Diff, Label, Tree, TreeStep};

use super::Generator;

impl Generator<'_> {
    /// A type that nests at most `depth` constructors. It may hold unknowns.
    pub fn ty(&mut self, depth: usize) -> Tree {
        if depth == 0 || self.below(5) < 2 {
            let constants = self.language.types().iter().filter(|(_, arity)| *arity == 0);
            let named = constants.map(|&(name, _)| (4, Label::Named(name)));
            let unknown = Label::Unknown(self.below(2) as u32);
            let core = [(12, Label::Int), (6, Label::Bool), (1, unknown)];
            return Tree::leaf(self.weighted(named.chain(core)).unwrap_or(Label::Int));
        }
        let (label, arity) = self.constructor();
        if self.one_in(6) {
            return Tree::new(label, vec![self.ty(depth - 1); arity]);
        }
        Tree::new(label, (0..arity).map(|_| self.ty(depth - 1)).collect())
    }

    fn constructor(&mut self) -> (Label, usize) {
        let named = self.language.types().iter().filter(|(_, arity)| *arity > 0);
        let named = named.map(|&(name, arity)| (2, (Label::Named(name), arity)));
        let core = [(6, (Label::Arrow, 2)), (2, (Label::List, 1))];
        self.weighted(named.chain(core)).unwrap_or((Label::List, 1))
    }

    /// A diff that starts from `from`, with at most `changes` changes on a path.
    pub fn diff(&mut self, from: &Tree, changes: usize) -> Diff {
        self.diff_within(from, changes, None)
    }

    /// Three diffs, each starting where the one before it ends. Half of the time they have no
    /// replacement, and add or remove each label at one hole position only.
    pub fn chain(&mut self) -> [Diff; 3] {
        let position = self.one_in(2).then(|| self.below(6));
        let mut from = self.ty(2);
        [(); 3].map(|()| {
            let diff = self.diff_within(&from, 2, position);
            from = diff.target();
            diff
        })
    }

    /// With a `position`, there is no replacement, and every hole is at that position.
    fn diff_within(&mut self, from: &Tree, changes: usize, position: Option<usize>) -> Diff {
        let children = from.children();
        let hole = |this: &mut Self, arity: usize| match position {
            Some(position) => position % arity,
            // The rules single out `A -> □`.
            None if this.one_in(4) => this.below(arity),
            None => arity - 1,
        };
        let rest = changes.saturating_sub(1 + self.below(2));
        match self.below(if children.is_empty() { 5 } else { 14 }) {
            _ if changes == 0 => Diff::Id(from.clone()),
            // Equal changes that meet cancel out, as they do in `f (f x)`.
            _ if from.as_arrow().is_some_and(|(a, b)| a == b) && self.one_in(3) => {
                let both = self.diff_within(&children[0], changes, position);
                Diff::arrow(both.clone(), both)
            }
            0 | 1 if position.is_none() => Diff::Replace(from.clone(), self.ty(1)),
            0 | 1 => Diff::Id(from.clone()),
            2..5 => {
                let (label, arity) = self.constructor();
                let whole = Tree::new(label, (0..arity).map(|_| self.ty(1)).collect());
                let step = TreeStep::around(&whole, hole(self, arity));
                Diff::plus(step, self.diff_within(from, rest, position))
            }
            5..8 => {
                let hole = hole(self, children.len());
                let inner = self.diff_within(&children[hole], rest, position);
                Diff::minus(TreeStep::around(from, hole), inner)
            }
            _ => {
                let chosen = self.below(children.len());
                let parts = children.iter().enumerate().map(|(i, child)| {
                    let changes = if i == chosen || self.one_in(3) { changes } else { 0 };
                    self.diff_within(child, changes, position)
                });
                Diff::keep(from.label(), parts.collect())
            }
        }
    }
}
