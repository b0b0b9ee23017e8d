//! Giving variables back to a binder that another of its name hides.
//!
//! Deleting `let x = 1 in let x = 2 in @` frees both `x` and `x#1` as `$x`, and Free-To-Local
//! would give both to the inner binder. So the outer one goes by an alias while it is inserted.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Document, Editor, id};
use crate::{Head, Name, NodeId, OneHoleContext, Var};

/// A variable inside a context, and its binder there.
pub(super) type HiddenUse = (NodeId, Var);

/// The true name for each alias.
type Aliases = FxHashMap<Name, Name>;

impl<D: Document + ?Sized> Editor<D> {
    /// The variables in `inner` whose binder is hidden by a later one of the context around it.
    pub(super) fn hidden_uses(&self, context: &OneHoleContext, inner: NodeId) -> Vec<HiddenUse> {
        let binders: Vec<_> = context.binders(self.language()).collect();
        let mut names = FxHashSet::default();
        let hidden = binders.into_iter().rev().filter(|binder| !names.insert(binder.name));
        let uses = hidden.flat_map(|b| self.document.uses(b.var).into_iter().map(|it| (it, b.var)));
        uses.filter(|(node, _)| self.document.contains(inner, *node)).collect()
    }

    /// Gives an alias to each of these variables, which are free now, and to their binders. The
    /// context is to go around `inner`.
    pub(super) fn tell_apart(
        &mut self,
        context: OneHoleContext,
        inner: NodeId,
        hidden: &[HiddenUse],
    ) -> (OneHoleContext, Aliases) {
        let (mut aliases, mut of_var) = (Aliases::default(), FxHashMap::default());
        for &(node, var) in hidden {
            let variable = self.document.bare(node);
            let Head::Free(name) = variable.head else { continue };
            let alias = *of_var.entry(var).or_insert_with(|| {
                let names = (aliases.len() + 1..).map(|n| Name::new(&format!("{name}#{n}")));
                let mut unused = names.filter(|it| {
                    !aliases.contains_key(it) && self.document.binders_named(*it, 1).is_empty()
                });
                unused.next().expect("there is no end of names")
            });
            aliases.insert(alias, name);
            self.document.replace(&[(node, variable.with(|new| new.head = Head::Free(alias)))]);
        }
        if aliases.is_empty() {
            return (context, aliases);
        }
        // Any other free variable that such a binder takes by name and type needs the alias too.
        let binders = context.binders(self.language()).map(|it| ((it.name, it.ty.clone()), it.var));
        let nearest: FxHashMap<_, _> = binders.collect();
        for term in self.document.term(inner).subterms() {
            if let Head::Free(name) = term.head
                && let Some(&alias) =
                    nearest.get(&(name, term.ty.clone())).and_then(|var| of_var.get(var))
            {
                let aliased = term.clone().with(|new| new.head = Head::Free(alias));
                self.document.replace(&[(id(term), aliased)]);
            }
        }
        let alias = |var: Var, name: Name| of_var.get(&var).copied().unwrap_or(name);
        (context.map(|term| term.renamed(alias)), aliases)
    }

    pub(super) fn restore_names(&mut self, aliases: &Aliases) {
        if aliases.is_empty() {
            return;
        }
        for node in self.document.touched(true) {
            let term = self.document.bare(node);
            for binder in &term.binders {
                if let Some(&name) = aliases.get(&binder.name) {
                    self.document.rename(binder.var, name);
                }
            }
            if let Head::Free(alias) = term.head
                && let Some(&name) = aliases.get(&alias)
            {
                self.document.replace(&[(node, term.with(|new| new.head = Head::Free(name)))]);
            }
        }
    }
}
