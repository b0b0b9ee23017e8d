//! Checking every index against a recomputation from the tree. Only the tester calls this.

use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use super::cell::chain;
use super::history::Supply;
use super::unknowns::Holder;
use super::{Arena, Cell, NONE, Tag};

type Audit<T = ()> = Result<T, String>;

fn ensure(holds: bool, fault: &str) -> Audit {
    if holds { Ok(()) } else { Err(fault.into()) }
}

/// What a walk from the root meets.
struct Reached {
    nodes: Vec<u32>,
    binders: Vec<u32>,
    /// The order labels, where there are any.
    labels: Vec<u32>,
}

enum Visit {
    Enter(u32),
    EnterParked(u32),
    Leave(u32),
    Bind(u32),
    Unbind(u32),
}

impl Arena {
    /// Between commands, says what is wrong if an index, a label or a count is.
    #[doc(hidden)]
    pub fn audit(&self) -> Result<(), String> {
        let reached = self.audit_tree()?;
        ensure(reached.labels.is_sorted_by(|a, b| a < b), "the order labels do not rise")?;
        self.audit_counts(&reached)?;
        self.audit_lists(&reached)?;
        self.audit_unknowns(&reached)?;
        self.audit_dead(&reached)?;
        ensure(self.history.is_consistent(), "the history miscounts its room")
    }

    fn audit_tree(&self) -> Audit<Reached> {
        let room = |each: usize| Vec::with_capacity(each * self.cells.len());
        let mut reached = Reached { nodes: room(1), binders: room(1), labels: room(2) };
        let mut is_in_scope = vec![false; self.bindings.len()];
        let root = self.cell(self.header.root);
        ensure(root.parent == NONE, "the root has a parent")?;
        let mut visits = Vec::with_capacity(self.cells.len());
        if root.next != NONE {
            let Cell { tag, parent, next, .. } = self.cell(root.next);
            ensure((tag, parent, next) == (Tag::ATTIC, NONE, NONE), "the root has a sibling")?;
            visits.push(Visit::EnterParked(root.next));
        }
        visits.push(Visit::Enter(self.header.root));
        while let Some(visit) = visits.pop() {
            match visit {
                Visit::Bind(binder) => is_in_scope[binder as usize] = true,
                Visit::Unbind(binder) => is_in_scope[binder as usize] = false,
                Visit::Leave(node) => reached.labels.extend(self.order.labels(node)[1]),
                Visit::Enter(node) | Visit::EnterParked(node) => {
                    let cell = self.cell(node);
                    ensure(cell.tag != Tag::DEAD, "a dead cell is in the tree")?;
                    ensure(reached.nodes.len() < self.cells.len(), "the tree has a cycle")?;
                    reached.nodes.push(node);
                    reached.labels.extend(self.order.labels(node)[0]);
                    visits.push(Visit::Leave(node));
                    if matches!(visit, Visit::EnterParked(_)) {
                        self.audit_parked(node, &mut reached.binders, &mut visits)?;
                    } else if cell.tag == Tag::VAR {
                        let is_bound = is_in_scope.get(cell.data as usize) == Some(&true);
                        ensure(is_bound, "a variable is out of scope")?;
                        ensure(
                            self.binding(cell.data).ty == cell.ty,
                            "a variable's type is stale",
                        )?;
                    } else {
                        self.audit_form(node, &mut reached.binders, &mut visits)?;
                    }
                }
            }
        }
        Ok(reached)
    }

    /// Checks the links of a form to its binders and children, and plans the visits to those.
    fn audit_form(&self, node: u32, reached: &mut Vec<u32>, visits: &mut Vec<Visit>) -> Audit {
        let form = self.language.form(self.cell(node).tag.form());
        let first = reached.len();
        reached.extend(self.binders(node).take(form.binders.len() + 1));
        let binders = &reached[first..];
        let children: SmallVec<[u32; 4]> =
            self.children(node).take(form.premises.len() + 1).collect();
        ensure(binders.len() == form.binders.len(), "a form has other binders than its rule")?;
        ensure(children.len() == form.premises.len(), "a form has other children than its rule")?;
        ensure(binders.iter().all(|&b| self.binding(b).node == node), "a binder's node is wrong")?;
        ensure(children.iter().all(|&c| self.cell(c).parent == node), "a parent is wrong")?;
        for (&child, premise) in children.iter().zip(&form.premises).rev() {
            visits.extend(premise.binders.iter().map(|&b| Visit::Unbind(binders[b])));
            visits.push(Visit::Enter(child));
            visits.extend(premise.binders.iter().map(|&b| Visit::Bind(binders[b])));
        }
        Ok(())
    }

    /// The same for a parked node, whose variables may have outlived their binders.
    fn audit_parked(&self, node: u32, reached: &mut Vec<u32>, visits: &mut Vec<Visit>) -> Audit {
        let children = Vec::from_iter(self.children(node).take(self.cells.len()));
        ensure(children.iter().all(|&c| self.cell(c).parent == node), "a parent is wrong")?;
        visits.extend(children.into_iter().rev().map(Visit::EnterParked));
        reached.extend(self.remaining_binders(node));
        Ok(())
    }

    fn audit_counts(&self, Reached { nodes, binders, .. }: &Reached) -> Audit {
        let marks = nodes.iter().filter(|&&node| self.cell(node).tag.is_mark());
        let sizes = binders.iter().map(|&b| self.types.tree(self.binding(b).ty).size() as u128);
        // The binders of one paste may share an odd birth.
        let births = binders.iter().map(|&b| self.binding(b).birth.0);
        let mut births = Vec::from_iter(births.filter(|birth| birth % 2 == 0));
        births.sort_unstable();
        ensure(self.nodes == nodes.len(), "the count of nodes is wrong")?;
        ensure(self.marks == marks.count(), "the count of marks is wrong")?;
        ensure(self.annotations == sizes.sum(), "the size of the annotations is wrong")?;
        ensure(births.is_sorted_by(|a, b| a < b), "two binders have one birth")
    }

    fn audit_lists(&self, Reached { nodes, binders, .. }: &Reached) -> Audit {
        let occurrence = |&node: &u32| match self.cell(node) {
            Cell { tag: Tag::VAR, data, .. } => Some((Cell::uses_of(data), node)),
            Cell { tag: Tag::FREE, data, .. } => Some((Cell::free_named(data), node)),
            _ => None,
        };
        let mut occurrences: Vec<_> = nodes.iter().filter_map(occurrence).collect();
        let mut namesakes: Vec<_> = binders.iter().map(|&b| (self.binding(b).name, b)).collect();
        occurrences.sort_unstable();
        namesakes.sort_unstable();
        let free = nodes.iter().map(|&node| self.cell(node)).filter(|cell| cell.tag == Tag::FREE);
        ensure(self.free_names == free.map(|cell| cell.data).collect(), "a free name is wrong")?;
        let instances = nodes.iter().map(|&node| (self.cell(node).tag.declared(), node));
        let mut instances = Vec::from_iter(instances.filter(|&(row, _)| row != NONE));
        instances.sort_unstable();
        ensure(self.instances.entries() == Some(instances), "a list of a declared form is wrong")?;
        ensure(self.occurrences.entries() == Some(occurrences), "a list of variables is wrong")?;
        ensure(self.namesakes.entries() == Some(namesakes), "a list of binders is wrong")
    }

    fn audit_unknowns(&self, Reached { nodes, binders, .. }: &Reached) -> Audit {
        let of_nodes = nodes.iter().map(|&node| (self.cell(node).ty, Holder::Node(node)));
        let of_binders = binders.iter().map(|&b| (self.binding(b).ty, Holder::Binder(b)));
        let is_open = |&(ty, _): &(_, Holder)| self.types.tree(ty).unknowns_below() > 0;
        let mut pending: Vec<_> = of_nodes.chain(of_binders).filter(is_open).collect();
        let (mut holdings, mut met) = (Vec::with_capacity(2 * pending.len()), FxHashSet::default());
        while let Some((ty, holder)) = pending.pop() {
            holdings.push(self.holding(ty, holder));
            if !self.types.parts(ty).is_empty() && met.insert(ty) {
                let parts = self.types.parts(ty).iter().map(|&part| (part, Holder::Whole(ty)));
                pending.extend(parts.filter(is_open));
            }
        }
        holdings.sort_unstable();
        holdings.dedup();
        ensure(self.holdings.iter().eq(&holdings), "the index of unknowns is wrong")
    }

    /// Each slot that has been used is in the tree or free to be used again, and not both.
    fn audit_dead(&self, Reached { nodes, binders, .. }: &Reached) -> Audit {
        fn is_partition(live: &[u32], supply: Supply, next: impl Fn(u32) -> u32) -> bool {
            let free = chain(supply.free, next).take(supply.end as usize + 1);
            let mut is_missing = vec![true; supply.end as usize];
            let is_new = |slot: u32| is_missing.get_mut(slot as usize).is_some_and(std::mem::take);
            live.iter().copied().chain(free).all(is_new) && !is_missing.contains(&true)
        }
        let (cells, bindings) = (self.header.cells, self.header.bindings);
        ensure(is_partition(nodes, cells, |it| self.cell(it).next), "a cell is lost or shared")?;
        let next_binding = |binder| self.binding(binder).next;
        ensure(is_partition(binders, bindings, next_binding), "a binding is lost or shared")?;
        let mut dead = (0..self.cells.len() as u32).filter(|&node| !self.is_live(node));
        let is_bare =
            |node| self.order.labels(node) == [None; 2] && !self.comments.contains_key(&node);
        ensure(self.renewals.keys().all(|&node| self.is_live(node)), "a dead cell has a renewal")?;
        ensure(dead.all(is_bare), "a dead cell has a label or a comment")
    }
}
