//! Giving a `match` other arms or binders. No type changes, so nothing is propagated.

use super::super::{Document, Editor};
use crate::remarks::among_arms;
use crate::{Binder, Language, NodeId, Remarks, Term, Tree};

/// The binders of an arm, and a slot for its body.
pub(super) type Arm = (Vec<Binder>, Term);

/// A type of a declaration, with these arguments for the parameters.
pub(super) fn instance(ty: &Tree, arguments: &[Tree]) -> Tree {
    ty.substitute(&mut |label| match label {
        crate::Label::Meta(m) => Some(arguments[m as usize].clone()),
        _ => None,
    })
}

/// The arguments of the type that a `match` takes apart.
pub(super) fn arguments(layer: &Term) -> &[Tree] {
    layer.children[0].ty.children()
}

impl<D: Document + ?Sized> Editor<D> {
    /// Changes the arms of a `match` that is still one of `before`. `image` says where its comments
    /// go, as for [`among_arms`].
    pub(super) fn rearm(
        &mut self,
        node: NodeId,
        before: &Language,
        change: impl FnOnce(&Term, &mut Vec<Arm>),
        image: impl Fn(usize, usize) -> Option<(usize, usize)>,
    ) {
        let layer = self.document.layer(node);
        let arm = |i| (layer.binders_over(i, before).cloned().collect(), layer.children[i].clone());
        let mut arms: Vec<Arm> = (1..layer.children.len()).map(arm).collect();
        let fields = |arms: &[Arm]| Vec::from_iter(arms.iter().map(|(binders, _)| binders.len()));
        let old = fields(&arms);
        change(&layer, &mut arms);
        let remarks = among_arms(layer.remark_list(), [&old, &fields(&arms)], image);
        let (binders, bodies): (Vec<_>, Vec<_>) = arms.into_iter().unzip();
        let new = layer.with(|new| {
            new.binders = binders.concat().into();
            new.children = [new.children[0].clone()].into_iter().chain(bodies).collect();
            new.set_remarks(Remarks::new(remarks));
        });
        self.document.replace(&[(node, new)]);
    }
}

/// Moves an item of a list, so that it gets the number `to`.
pub(super) fn shift<T>(items: &mut Vec<T>, from: usize, to: usize) {
    let item = items.remove(from);
    items.insert(to, item);
}

/// The number that item `i` has after [`shift`].
pub(super) fn shifted(i: usize, from: usize, to: usize) -> usize {
    let without = i - usize::from(i > from);
    if i == from { to } else { without + usize::from(without >= to) }
}
