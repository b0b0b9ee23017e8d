//! The whole program, in and out as arrays.

use pantograph_spec::{Head, Packed, PackedBinder, PackedHead, PackedNode, Var};

use super::import::LARGE;
use super::{Arena, Binding, Cell, NONE, Tag};
use crate::types::{Imported, Type};

impl Arena {
    /// Fills an empty arena. A node's number in preorder becomes its id.
    pub(super) fn load(&mut self, program: &Packed) {
        let mut seen = Imported::default();
        let types = Vec::from_iter(program.types.iter().map(|ty| self.types.import(ty, &mut seen)));
        self.names.reserve(program.names.len());
        let names = Vec::from_iter(program.names.iter().map(|name| self.names.intern(name)));
        let births = Vec::from_iter(program.binders.iter().map(|_| self.allocate_binder().1));
        self.reserve(program.nodes.len());

        // The nodes whose children are being loaded.
        let mut above: Vec<u32> = Vec::new();
        for term in program.subterms() {
            let (node, &PackedNode { head, ty, end, children, breaks, .. }) =
                (self.allocate(), term.node());
            while above.pop_if(|&mut it| program.at(it).node().end <= node).is_some() {}
            let parent = above.last().copied().unwrap_or(NONE);
            let is_last = parent == NONE || program.at(parent).node().end == end;
            let (first, next) =
                (if children > 0 { node + 1 } else { NONE }, if is_last { NONE } else { end });
            above.extend((children > 0).then_some(node));
            for binder in term.binders() {
                let PackedBinder { name, ty, .. } = program.binders[binder as usize];
                let next = if binder + 1 < term.binders().end { binder + 1 } else { NONE };
                let (name, ty, birth) =
                    (names[name as usize], types[ty as usize], births[binder as usize]);
                self.store_binding(binder, Binding { name, ty, node, next, birth });
            }
            let (tag, data) = match head {
                PackedHead::Form(form, _) => (Tag::of(form), term.binders().next().unwrap_or(NONE)),
                PackedHead::Var(binder) => (Tag::VAR, binder),
                PackedHead::Natural(n) if n < LARGE => (Tag::INTEGER, n),
                _ => self.leaf(&term.head()),
            };
            let ty = types[ty as usize];
            let cell = Cell { tag, loaded: true, breaks, parent, first, next, ty, data };
            self.cells[node as usize] = cell;
            self.index(node, Cell::DEAD, cell);
        }
        self.comments = program.remarks.clone();
        self.header.root = 0;
        self.label_all();
        self.history.committed = Some(self.header);
    }

    /// Makes room in the tables that have an entry for each node.
    fn reserve(&mut self, nodes: usize) {
        self.order.reach(nodes as u32 - 1);
        self.occurrences.reserve(2 * self.bindings.len(), nodes);
        self.namesakes.reserve(self.names.all().len(), self.bindings.len());
    }

    pub(crate) fn packed(&self) -> Packed {
        let mut packed = Packed { names: self.names.all().to_vec(), ..Packed::default() };
        packed.nodes.reserve(self.nodes);
        packed.binders.reserve(self.bindings.len());
        // The numbers in `packed` of the binders and the types that have been met.
        let (mut binders, mut types) =
            (vec![0; self.bindings.len()], vec![NONE; self.types.count()]);
        let mut number = |ty: Type, packed: &mut Packed| {
            if types[ty.index()] == NONE {
                types[ty.index()] = packed.types.len() as u32;
                packed.types.push(self.types.tree(ty).clone());
            }
            types[ty.index()]
        };
        for node in self.preorder(self.header.root) {
            let (cell, first) = (self.cell(node), packed.binders.len());
            for binder in self.binders(node) {
                let Binding { name, ty, .. } = self.binding(binder);
                let ty = number(ty, &mut packed);
                binders[binder as usize] = packed.binders.len() as u32;
                packed.binders.push(PackedBinder { var: Var(binder), name, ty });
            }
            let count = (packed.binders.len() - first) as u8;
            let head = match cell.tag {
                Tag::VAR => PackedHead::Var(binders[cell.data as usize]),
                Tag::FREE => packed.other_head(Head::Free(*self.names.get(cell.data))),
                Tag::INTEGER if cell.data < LARGE => PackedHead::Natural(cell.data),
                Tag::INTEGER => {
                    packed.other_head(Head::Integer(self.literals.get(cell.data - LARGE).clone()))
                }
                tag => PackedHead::Form(tag.form(), if count == 0 { 0 } else { first as u32 }),
            };
            if let Some(remarks) = self.comments.get(&node) {
                packed.remarks.insert(packed.nodes.len() as u32, remarks.clone());
            }
            let (ty, children) = (number(cell.ty, &mut packed), self.children(node).count() as u8);
            packed.nodes.push(PackedNode {
                head,
                ty,
                end: 0,
                children,
                binders: count,
                breaks: cell.breaks,
            });
        }
        packed.seal();
        packed
    }
}
