//! Packing the term, once every type is known.

use super::{Inference, Meaning};
use crate::syntax::written::Kind;
use crate::{
    Breaks, Error, FormId, Head, Packed, PackedBinder, PackedHead, PackedNode, Result, Var, limits,
};

impl Inference<'_> {
    /// On the way it checks the limits and numbers the new unknowns, so that they count up from the
    /// start of the text.
    pub(super) fn pack(&mut self) -> Result<Packed> {
        let binder = |(&name, b): (&u32, u32)| PackedBinder { var: Var(b), name, ty: 0 };
        let mut packed = Packed {
            nodes: Vec::with_capacity(self.types.len()),
            spans: Vec::with_capacity(self.types.len()),
            binders: self.scope.name_of.iter().zip(self.first_var..).map(binder).collect(),
            prelude: self.syntax.prelude.clone(),
            ..Packed::default()
        };
        let (mut stack, mut annotations, mut stated) = (vec![self.syntax.last()], 0, None);
        while let Some(node) = stack.pop() {
            let (written, binders) =
                (&self.syntax.nodes[node as usize], self.syntax.binders_of(node));
            let (span, is_stated) = (written.span, matches!(written.kind, Kind::Stated(_)));
            let mark = self.marks.get(&node).copied();
            let shows_type =
                matches!(written.kind, Kind::Form(FormId::ERROR) | Kind::Free(_)) || mark.is_some();
            let mut export = |ty, is_shown: bool| {
                let (number, tree) = self.unifier.numbered(ty).map_err(|error| error.at(span))?;
                annotations += if is_shown { tree.size() } else { 0 };
                Ok::<u32, Error>(number)
            };
            for b in binders.clone() {
                packed.binders[b].ty = export(self.binder_types[b], true)?;
            }
            let outer = mark.map(|outer| export(outer, true)).transpose()?;
            let ty = export(self.types[node as usize], shows_type)?;
            if annotations > limits::ANNOTATIONS {
                return Err(Error::too_many_annotations().at(span));
            }

            // The text of `(t : T)` belongs to `t`.
            let whole = stated.take().unwrap_or(span);
            if let Some(ty) = outer {
                let (head, breaks) = (PackedHead::Form(FormId::ERROR, 0), Breaks::NONE);
                packed.nodes.push(PackedNode { head, ty, end: 0, children: 1, binders: 0, breaks });
                packed.spans.push(whole);
            }
            let waiting = stack.len();
            stack.extend(self.syntax.children_reversed(node));
            if is_stated {
                stated = Some(whole);
                continue;
            }
            if let Some(remarks) = self.syntax.take_remarks(node) {
                packed.remarks.insert(packed.nodes.len() as u32, remarks);
            }
            if self.syntax.new_arguments.contains(&node) {
                packed.new_arguments.insert(packed.nodes.len() as u32);
            }
            let head = match self.syntax.nodes[node as usize].kind {
                Kind::Boundary(number) => {
                    packed.other_head(self.boundary(node, number).map_err(|error| error.at(span))?)
                }
                _ => self.head(node, ty, &mut packed),
            };
            let (children, binders) = ((stack.len() - waiting) as u8, binders.len() as u8);
            let breaks = self.syntax.breaks[node as usize];
            packed.nodes.push(PackedNode { head, ty, end: 0, children, binders, breaks });
            packed.spans.push(whole);
            if packed.nodes.len() > limits::NODES {
                return Err(Error::limit("the number of nodes", limits::NODES).at(span));
            }
        }
        (packed.names, packed.types) =
            (std::mem::take(&mut self.scope.names), self.unifier.trees());
        packed.seal();
        Ok(packed)
    }

    fn head(&mut self, node: u32, ty: u32, packed: &mut Packed) -> PackedHead {
        match (&self.syntax.nodes[node as usize].kind, self.meanings[node as usize]) {
            (&Kind::Form(form), _) | (_, Meaning::Builtin(form)) => {
                PackedHead::Form(form, self.syntax.binders_of(node).next().unwrap_or(0) as u32)
            }
            (Kind::Missing(_), _) => PackedHead::Form(FormId::HOLE, 0),
            (&Kind::Natural(n), _) => PackedHead::Natural(n),
            (Kind::Integer(n), _) => packed.other_head(Head::Integer(n.clone())),
            (Kind::Slot, _) => packed.other_head(Head::Slot),
            (_, Meaning::Written(b)) => PackedHead::Var(b),
            (&Kind::Name(name, _), Meaning::Outer(var)) => {
                packed.binders.push(PackedBinder { var, name: self.scope.number(name), ty });
                PackedHead::Var(packed.binders.len() as u32 - 1)
            }
            (&(Kind::Free(name) | Kind::Name(name, _)), _) => packed.other_head(Head::Free(name)),
            (Kind::Level(_) | Kind::Stated(_) | Kind::Boundary(_), _) => {
                unreachable!("each is dealt with before")
            }
        }
    }
}
