//! Questions about a large subtree that the indexes answer from outside it. Each search runs beside
//! a walk of the subtree, so it never costs much more than that would.

use pantograph_spec::Remarks;

use super::{Arena, Cell};

/// The steps of a search that cost about as much as copying one node.
const STEPS_FOR_A_NODE: usize = 16;

impl Arena {
    /// Whether it is sure that no variable in a subtree changes, if it leaves the scope of the node
    /// `from` for that of `to`.
    pub(crate) fn keeps_variables(&self, top: u32, from: u32, to: u32) -> bool {
        let up = |node: u32| self.position(node).filter(|_| !self.contains(node, to));
        let steps = std::iter::successors(up(from), |&(parent, _)| up(parent));
        let unbound = steps.flat_map(|(parent, i)| {
            let left = self.binders_over(parent, i).filter(|&b| self.premise_with(b, to).is_none());
            let uses = left.flat_map(|binder| self.occurrences.members(Cell::uses_of(binder)));
            uses.map(|node| self.contains(top, node)).chain([false])
        });
        let captured = self.free_names.iter().flat_map(|&name| {
            let has_binder = !self.in_scope(to, *self.names.get(name), 1).is_empty();
            let free = self.occurrences.members(Cell::free_named(name));
            free.take_while(move |_| has_binder).map(|node| self.contains(top, node)).chain([false])
        });
        let mut allowance = self.preorder(top).flat_map(|_| 0..STEPS_FOR_A_NODE);
        let mut changes = unbound.chain(captured).inspect(|_| self.count_work(1));
        changes.all(|is_changed| !is_changed && allowance.next().is_some())
    }

    /// Whether a node, its last child, the last child of that and so on, has comments that pass a
    /// test.
    pub(crate) fn has_on_right_edge(&self, top: u32, test: fn(&Remarks) -> bool) -> bool {
        let (mut others, mut is_any_inside) = (self.comments.iter(), false);
        for node in std::iter::successors(Some(top), |&node| self.children(node).last()) {
            self.count_work(1);
            if self.comments.get(&node).is_some_and(|it| test(it)) {
                return true;
            }
            if !is_any_inside {
                let Some((&other, comments)) = others.next() else { return false };
                is_any_inside = test(comments) && self.contains(top, other);
            }
        }
        false
    }
}
