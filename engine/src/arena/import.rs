//! From terms to cells: putting terms in the places of nodes.

use pantograph_spec::{Head, NodeId, Term, Var};
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::cell::chain;
use super::{Arena, Binding, Cell, NONE, Tag};
use crate::types::Imported;

/// A literal from here up is an index into the table of large ones.
pub(super) const LARGE: u32 = 1 << 31;

struct Import {
    /// A variable below this is a binder that the arena has already.
    first_new: u32,
    binders: FxHashMap<Var, u32>,
    types: Imported,
}

impl Arena {
    /// A variable from which all higher ones are unused.
    pub(crate) fn fresh_var(&self) -> Var {
        Var(self.header.bindings.end)
    }

    /// Puts a one-hole context around `inner`, and gives its root.
    pub(crate) fn surround(&mut self, inner: u32, context: &Term) -> u32 {
        self.fix_births(context);
        let returning = self.parked_slots(context);
        let lifted = self.lift(returning.clone());
        returning.into_iter().for_each(|top| self.unpark(top));
        let root = self.stand_in_for(inner);
        self.build_into(root, context, inner, &mut self.import());
        self.land(lifted);
        root
    }

    /// Removes what lies between two nodes. Gives the binders that were removed, for the caller to
    /// release once their variables are free.
    pub(crate) fn excise(&mut self, outer: u32, inner: u32) -> Vec<u32> {
        let spine = chain(inner, |node| self.cell(node).parent).take_while(|&node| node != outer);
        let siblings = spine
            .flat_map(|node| self.children(self.cell(node).parent).filter(move |&it| it != node));
        let mut leaving = Vec::from_iter(siblings.filter(|&node| self.can_park(node)));
        leaving.sort_unstable();
        let (mut nodes, mut binders) = (Vec::new(), Vec::new());
        self.walk(outer, |node| {
            let is_freed = node != inner && leaving.binary_search(&node).is_err();
            if is_freed {
                nodes.push(node);
                binders.extend(self.binders(node));
            }
            is_freed
        });
        nodes.iter().for_each(|&node| self.hand_down(node));
        let lifted = self.lift(leaving.clone());
        self.supplant(outer, inner);
        nodes.into_iter().for_each(|node| self.release(node));
        leaving.into_iter().for_each(|top| self.park(top));
        self.land(lifted);
        binders
    }

    /// Visits a subtree in preorder, entering each node for which `enter` is true.
    fn walk(&self, top: u32, mut enter: impl FnMut(u32) -> bool) {
        let mut node = top;
        loop {
            self.count_work(1);
            if enter(node) && self.cell(node).first != NONE {
                node = self.cell(node).first;
                continue;
            }
            while node != top && self.cell(node).next == NONE {
                node = self.cell(node).parent;
            }
            if node == top {
                return;
            }
            node = self.cell(node).next;
        }
    }

    /// Puts terms in the places of nodes, all at once.
    pub(crate) fn replace(&mut self, changes: &[(NodeId, Term)]) {
        let (mut kept, mut vars, mut slots) = (FxHashMap::default(), FxHashSet::default(), 0..);
        for term in changes.iter().flat_map(|(_, term)| term.subterms()) {
            let slot = (term.head == Head::Slot).then(|| slots.next()).flatten();
            kept.extend(term.id.map(|id| (id.0, slot)));
            vars.extend(term.binders.iter().map(|binder| binder.var.0));
        }
        let opened = changes.iter().filter(|(top, _)| !matches!(kept.get(&top.0), Some(Some(_))));
        let is_leaving = |&node: &u32| {
            !kept.contains_key(&node)
                && self.can_park(node)
                && !kept.keys().any(|&it| self.contains(node, it))
        };
        let leaving =
            Vec::from_iter(opened.flat_map(|(top, _)| self.children(top.0)).filter(is_leaving));
        let returning =
            Vec::from_iter(changes.iter().flat_map(|(_, term)| self.parked_slots(term)));
        let (mut old, mut moved, mut slots) =
            (Vec::new(), [&leaving[..], &returning].concat(), 0..);
        for (top, _) in changes {
            self.walk(top.0, |node| {
                if leaving.contains(&node) {
                    return false;
                }
                let Some(&Some(slot)) = kept.get(&node) else {
                    old.push((node, self.binders(node).collect::<SmallVec<[u32; 2]>>()));
                    return true;
                };
                moved.extend((slots.next() != Some(slot) || changes.len() > 1).then_some(node));
                false
            });
        }
        old.iter().for_each(|&(node, _)| self.hand_down(node));
        let lifted = self.lift(moved);
        old.iter()
            .filter(|(node, _)| kept.contains_key(node))
            .for_each(|&(node, _)| self.moves(node));
        returning.into_iter().for_each(|top| self.unpark(top));

        // Stand-ins keep the places, since a node of one term may be wanted in another.
        let stand_ins: SmallVec<[u32; 2]> =
            changes.iter().map(|(top, _)| self.stand_in_for(top.0)).collect();
        let first_new = self.fresh_var().0;
        for (stand_in, (_, term)) in stand_ins.into_iter().zip(changes) {
            let root = term.id.map_or(stand_in, |id| id.0);
            if root != stand_in {
                self.supplant(stand_in, root);
                self.release(stand_in);
            }
            self.build_into(root, term, NONE, &mut Import { first_new, ..self.import() });
        }
        for (node, binders) in old {
            binders
                .into_iter()
                .filter(|binder| !vars.contains(binder))
                .for_each(|binder| self.release_binder(binder));
            if !kept.contains_key(&node) {
                self.release(node);
            }
        }
        leaving.into_iter().for_each(|top| self.park(top));
        self.land(lifted);
    }

    fn import(&self) -> Import {
        Import {
            first_new: self.fresh_var().0,
            binders: FxHashMap::default(),
            types: Imported::default(),
        }
    }

    /// Takes a node out of the tree, and gives the new cell that keeps its place.
    fn stand_in_for(&mut self, node: u32) -> u32 {
        let (stand_in, ty) = (self.allocate(), self.cell(node).ty);
        self.update(stand_in, |cell| *cell = Cell::new(Tag::HOLE, ty));
        self.supplant(node, stand_in);
        stand_in
    }

    /// Writes `term` at `root`, which has its place already. A slot without an id is `hole`.
    fn build_into(&mut self, root: u32, term: &Term, hole: u32, import: &mut Import) {
        let mut stack: SmallVec<[(&Term, u32); 8]> = SmallVec::new();
        let Cell { parent, next, .. } = self.cell(root);
        self.write(root, term, (parent, next), import);
        stack.extend(term.children.iter().rev().map(|child| (child, root)));
        while let Some((term, parent)) = stack.pop() {
            let node = match term.id {
                Some(id) => id.0,
                None if term.head == Head::Slot => hole,
                None => self.allocate(),
            };
            match self.children(parent).last() {
                Some(last) => self.update(last, |cell| cell.next = node),
                None => self.update(parent, |cell| cell.first = node),
            }
            self.write(node, term, (parent, NONE), import);
            stack.extend(term.children.iter().rev().map(|child| (child, node)));
        }
    }

    /// Writes one node, without children as yet, between a parent and a next sibling.
    fn write(&mut self, node: u32, term: &Term, (parent, next): (u32, u32), import: &mut Import) {
        let (tag, data) = match &term.head {
            Head::Slot => {
                return self.update(node, |cell| (cell.parent, cell.next) = (parent, next));
            }
            Head::Var(var, _) => (Tag::VAR, import.binders.get(var).copied().unwrap_or(var.0)),
            &Head::Form(form) => (Tag::of(form), self.write_binders(node, term, import)),
            head => self.leaf(head),
        };
        let (ty, breaks) = (self.types.import(&term.ty, &mut import.types), term.breaks);
        self.update(node, |cell| {
            *cell = Cell { tag, breaks, parent, first: NONE, next, ty, data, ..*cell }
        });
        self.set_comments(node, term.remarks());
    }

    /// The tag and the data of a free variable or a literal.
    pub(super) fn leaf(&mut self, head: &Head) -> (Tag, u32) {
        match head {
            Head::Free(name) => (Tag::FREE, self.names.intern(name)),
            Head::Integer(n) => {
                let small = u32::try_from(&**n).ok().filter(|&n| n < LARGE);
                (Tag::INTEGER, small.unwrap_or_else(|| LARGE + self.literals.intern(n)))
            }
            _ => panic!("a program has no boundaries and no slots"),
        }
    }

    /// Gives the first of the binders.
    fn write_binders(&mut self, node: u32, term: &Term, import: &mut Import) -> u32 {
        term.binders.iter().rfold(NONE, |next, new| {
            let (binder, birth) = match new.var.0 {
                old if old < import.first_new => (old, self.binding(old).birth),
                _ => self.allocate_binder(),
            };
            import.binders.extend((binder != new.var.0).then_some((new.var, binder)));
            let (name, ty) =
                (self.names.intern(&new.name), self.types.import(&new.ty, &mut import.types));
            self.update_binding(binder, |it| *it = Binding { name, ty, node, next, birth });
            binder
        })
    }
}
