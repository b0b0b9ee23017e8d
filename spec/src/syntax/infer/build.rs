//! Building the term, once every type is known.

use rustc_hash::FxHashMap;

use super::unifier::Ty;
use super::{Inference, Meaning};
use crate::syntax::written::Kind;
use crate::{Binder, Breaks, Error, FormId, Head, Name, Result, Span, Term, Tree, Var, limits};

impl Inference<'_> {
    pub(super) fn build(mut self) -> Term {
        // The unifier is as large as the term, so it goes before that is built.
        let mut unifier = std::mem::take(&mut self.unifier);
        let mut trees = |types: &[Ty]| Vec::from_iter(types.iter().map(|&ty| unifier.tree(ty)));
        let (types, mut binder_types) = (trees(&self.types), trees(&self.binder_types).into_iter());
        let mut marks: FxHashMap<u32, Tree> =
            self.marks.drain().map(|(node, outer)| (node, unifier.tree(outer))).collect();
        drop(unifier);
        self.scope = FxHashMap::default();

        let mut terms: Vec<Term> = Vec::new();
        for (node, ty) in (0..).zip(types) {
            let mut term = terms.pop_if(|_| self.is_stated(node)).unwrap_or_else(|| {
                let arity = self.syntax.children_reversed(node).count();
                let binders = self.syntax.binders_of(node).zip(&mut binder_types);
                let binders = binders.map(|(b, ty)| {
                    let (var, name) = self.binder(b as u32);
                    Binder { var, name, ty }
                });
                let children = terms.drain(terms.len() - arity..).collect();
                Term::new(self.head(node), ty, binders.collect(), children)
            });
            let (remarks, breaks) =
                (self.syntax.take_remarks(node), self.syntax.breaks[node as usize]);
            if remarks.is_some() || breaks != Breaks::NONE {
                term = term.with(|node| {
                    node.set_remarks(remarks);
                    node.breaks = breaks;
                });
            }
            terms.push(marks.remove(&node).into_iter().fold(term, Term::error));
        }
        terms.pop().expect("the parser gives one term")
    }

    /// Lists the spans. On the way it checks the limits and numbers the new unknowns, so that
    /// they count up from the start of the text.
    pub(super) fn in_preorder(&mut self) -> Result<Vec<Span>> {
        let (mut spans, mut stack) =
            (Vec::with_capacity(self.types.len()), vec![self.syntax.last()]);
        let (mut annotations, mut stated) = (0, None);
        while let Some(node) = stack.pop() {
            let written = &self.syntax.nodes[node as usize];
            let (span, mark) = (written.span, self.marks.get(&node));
            let is_written =
                matches!(written.kind, Kind::Form(FormId::ERROR) | Kind::Free(_)) || mark.is_some();
            let mut size =
                |ty| self.unifier.export(ty).map(|ty| ty.size()).map_err(|error| error.at(span));
            for &ty in self.binder_types[self.syntax.binders_of(node)].iter().chain(mark) {
                annotations += size(ty)?;
            }
            annotations += size(self.types[node as usize])? * usize::from(is_written);
            if annotations > limits::ANNOTATIONS {
                return Err(Error::too_many_annotations().at(span));
            }
            // The text of `(t : T)` belongs to `t`.
            let whole = stated.take().unwrap_or(span);
            spans.extend(mark.map(|_| whole));
            match written.kind {
                Kind::Stated(_) => stated = Some(whole),
                _ => spans.push(whole),
            }
            if spans.len() > limits::NODES {
                return Err(Error::limit("the number of nodes", limits::NODES).at(span));
            }
            stack.extend(self.syntax.children_reversed(node));
        }
        Ok(spans)
    }

    fn is_stated(&self, node: u32) -> bool {
        matches!(self.syntax.nodes[node as usize].kind, Kind::Stated(_))
    }

    fn binder(&self, b: u32) -> (Var, Name) {
        (Var(self.first_var + b), self.syntax.binders[b as usize].0)
    }

    fn head(&self, node: u32) -> Head {
        match (&self.syntax.nodes[node as usize].kind, self.meanings[node as usize]) {
            (&Kind::Form(form), _) | (_, Meaning::Builtin(form)) => Head::Form(form),
            (Kind::Integer(n), _) => Head::Integer(n.clone()),
            (Kind::Slot, _) => Head::Slot,
            (_, Meaning::Written(b)) => {
                let (var, name) = self.binder(b);
                Head::Var(var, name)
            }
            (&Kind::Name(name, _), Meaning::Outer(var)) => Head::Var(var, name),
            (&(Kind::Free(name) | Kind::Name(name, _)), _) => Head::Free(name),
            (Kind::Level(_) | Kind::Stated(_), _) => unreachable!("neither is a head of its own"),
        }
    }
}
