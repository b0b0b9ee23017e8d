//! Finding binders and variables through the indexes.

use pantograph_spec::Name;

use super::cell::chain;
use super::{Arena, Cell, NONE, Tag};

impl Arena {
    /// The binders of a node, in the order of its typing rule.
    pub(crate) fn binders(&self, node: u32) -> impl Iterator<Item = u32> {
        chain(self.cell(node).first_binder(), |binder| self.binding(binder).next)
    }

    /// The node of a binder, and the binder's number there.
    pub(crate) fn locate(&self, binder: u32) -> (u32, usize) {
        let node = self.binding(binder).node;
        (node, self.binders(node).take_while(|&other| other != binder).count())
    }

    pub(crate) fn uses(&self, binder: u32) -> impl Iterator<Item = u32> {
        self.present(Cell::uses_of(binder))
    }

    pub(crate) fn instances(&self, tag: Tag) -> impl Iterator<Item = u32> {
        let members = self.instances.members(tag.declared()).inspect(|_| self.count_work(1));
        members.filter(|&node| !self.passes_over(node))
    }

    /// The variables on a list that are in the program.
    fn present(&self, list: u32) -> impl Iterator<Item = u32> {
        let members = self.occurrences.members(list).inspect(|_| self.count_work(1));
        members.filter(|&node| !self.passes_over(node))
    }

    /// The free variables that have a binder's name and type.
    pub(crate) fn free_like(&self, binder: u32) -> impl Iterator<Item = u32> {
        let binding = self.binding(binder);
        self.present(Cell::free_named(binding.name))
            .filter(move |&node| self.cell(node).ty == binding.ty)
    }

    pub(crate) fn binders_named(&self, name: Name) -> impl Iterator<Item = u32> {
        self.namesakes
            .members(self.names.find(&name).unwrap_or(NONE))
            .inspect(|_| self.count_work(1))
            .filter(|&binder| !self.passes_over(self.binding(binder).node))
    }

    pub(crate) fn rename(&mut self, binder: u32, name: Name) {
        let name = self.names.intern(&name);
        self.update_binding(binder, |binding| binding.name = name);
    }

    /// The binders of a node that are in scope in its child `i`, innermost first.
    pub(crate) fn binders_over(&self, node: u32, i: usize) -> impl Iterator<Item = u32> {
        let scope = &self.language.form(self.cell(node).tag.form()).premises[i].binders;
        scope.iter().rev().filter_map(move |&b| self.binders(node).nth(b))
    }

    /// The child of a binder's node that has the binder in scope and holds `inner`.
    pub(crate) fn premise_with(&self, binder: u32, inner: u32) -> Option<usize> {
        let node = self.binding(binder).node;
        let mut children = self.children(node).enumerate();
        children.position(|(i, child)| {
            self.binders_over(node, i).any(|b| b == binder) && self.contains(child, inner)
        })
    }

    /// The first `most` binders of a name that are in scope at a node, innermost first.
    ///
    /// Walking up is quick when they are near, and testing each binder of the name is quick when
    /// there are few, so the walk gets a few steps for each binder of the name.
    pub(crate) fn in_scope(&self, node: u32, name: Name, most: usize) -> Vec<u32> {
        let (mut found, mut at) = (Vec::new(), node);
        for _ in self.binders_named(name).flat_map(|_| 0..4) {
            let Some((parent, i)) = self.position(at).filter(|_| found.len() < most) else {
                found.truncate(most);
                return found;
            };
            found.extend(self.binders_over(parent, i).filter(|&binder| self.name(binder) == name));
            at = parent;
        }
        found.clear();
        found.extend(
            self.binders_named(name).filter(|&binder| self.premise_with(binder, node).is_some()),
        );
        self.sort(&mut found, |&binder| self.binding(binder).node);
        for same_node in found.chunk_by_mut(|&a, &b| self.binding(a).node == self.binding(b).node) {
            same_node.sort_by_key(|&binder| self.locate(binder).1);
        }
        found.reverse();
        found.truncate(most);
        found
    }
}
