//! How a boundary is written, so that it reads back with its role and its variables.

use super::forms::name;
use super::{Item, Position, Writer};
use crate::syntax::state::{unwritten_role, variable_sides};
use crate::{Boundary, FormId, PackedHead, Subterm, VarChange};

impl<'a> Writer<'a> {
    pub(super) fn boundary(
        &mut self,
        term: Subterm<'a>,
        boundary: &'a Boundary,
        items: &mut Vec<Item<'a>>,
    ) {
        let (Boundary { role, context, ty }, inner) = (boundary, term.child(0));
        let usual = unwritten_role(role.is_up(), !context.is_identity(), calls_variable(inner));
        put!(items; if role.is_up() { "↑" } else { "↓" });
        items.extend((*role != usual).then_some(Item::Text(role.name())));

        let is_own = |change| variable_sides(change, role.is_up()).0.is_none();
        let own = Vec::from_iter(
            term.entries().filter(|(entry, _)| is_own(&entry.change)).map(|(_, binder)| binder),
        );
        put!(items; "{");
        items.extend(own.iter().map(|&binder| Item::Own(binder, true)));
        put!(items; Item::Term(inner.number, Position::Loose));
        items.extend(own.iter().rev().map(|&binder| Item::Own(binder, false)));
        put!(items; if context.is_identity() { "}[id" } else { "}[" });

        for (i, (entry, binder)) in term.entries().enumerate() {
            let (sign, change) = match &entry.change {
                VarChange::Retype(diff) => (None, Item::Shown(diff)),
                VarChange::Add(ty) => (Some("+"), Item::Type(ty)),
                VarChange::Remove(ty) => (Some("-"), Item::Type(ty)),
            };
            items.extend((i > 0).then_some(", ").into_iter().chain(sign).map(Item::Text));
            let skip = if is_own(&entry.change) { 0 } else { self.skips.of_variable(binder) };
            name(entry.name, skip, items);
            put!(items; " : ", change);
        }
        put!(items; " ⊢ ", if ty.is_identity() { Item::Text("id") } else { Item::Shown(ty) }, "]");
    }
}

/// Whether a term is a variable, or a call of one.
fn calls_variable(mut term: Subterm) -> bool {
    while term.form().is_some_and(FormId::applies) {
        term = term.child(0);
    }
    matches!(term.node().head, PackedHead::Var(_))
}
