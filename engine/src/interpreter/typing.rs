//! Whether a program is well typed. A rule from a file need not keep it so, and every other command
//! relies on it.

use pantograph_spec::{Label, Tree};

use crate::arena::{Arena, NONE, Tag};
use crate::types::Type;

impl Arena {
    pub(super) fn is_well_typed(&self) -> bool {
        let mut metas = Vec::new();
        self.preorder(self.header.root).all(|node| {
            let cell = self.cell(node);
            if cell.tag == Tag::VAR {
                let binding = self.binding(cell.data);
                return binding.node != NONE
                    && binding.ty == cell.ty
                    && self.premise_with(cell.data, node).is_some();
            }
            let form = self.language.form(cell.tag.form());
            metas.clear();
            metas.resize(form.metas.len(), None);
            let binders = self.binders(node).map(|binder| self.binding(binder).ty);
            let children = self.children(node).map(|child| self.cell(child).ty);
            let patterns =
                form.binders.iter().map(|(_, ty)| ty).chain(form.premises.iter().map(|it| &it.ty));
            let mut judgements =
                patterns.zip(binders.chain(children)).chain([(&form.conclusion, cell.ty)]);
            judgements.all(|(pattern, ty)| self.is_instance(pattern, ty, &mut metas))
        })
    }

    fn is_instance(&self, pattern: &Tree, ty: Type, metas: &mut [Option<Type>]) -> bool {
        if let Label::Meta(m) = pattern.label() {
            return *metas[m as usize].get_or_insert(ty) == ty;
        }
        let mut parts = pattern.children().iter().zip(self.types.parts(ty));
        pattern.label() == self.types.tree(ty).label()
            && parts.all(|(pattern, &part)| self.is_instance(pattern, part, metas))
    }
}
