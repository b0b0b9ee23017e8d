//! Building the term, once every type is known.

use std::sync::Arc;

use super::{Inference, Meaning};
use crate::text::syntax::Kind;
use crate::{Binder, Error, FormId, Head, Result, Span, Term, Var, limits};

impl Inference<'_> {
    /// The term, and the span of each node in preorder.
    pub(super) fn build(&mut self) -> Result<(Term, Vec<Span>)> {
        let spans = self.in_preorder()?;
        let mut terms: Vec<Term> = Vec::new();
        for node in 0..=self.syntax.last() {
            let mut term = self.node(node, &mut terms)?;
            if let Some(comments) = self.syntax.take_comments(node) {
                term = term.with(|node| node.comments = Some(Arc::new(comments)));
            }
            if let Some(&outer) = self.marks.get(&node) {
                term = Term::error(term, self.unifier.tree(outer));
            }
            terms.push(term);
        }
        Ok((terms.pop().expect("the parser gives one term"), spans))
    }

    /// Lists the spans. On the way it checks the limits and numbers the new unknowns, so that
    /// they count up from the start of the text.
    fn in_preorder(&mut self) -> Result<Vec<Span>> {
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

    /// One node, over its children, which are the last of `terms`.
    fn node(&mut self, node: u32, terms: &mut Vec<Term>) -> Result<Term> {
        let mut children =
            terms.split_off(terms.len() - self.syntax.children_reversed(node).count());
        let head = match (&self.syntax.nodes[node as usize].kind, self.meanings[node as usize]) {
            (Kind::Stated(_), _) => return Ok(children.remove(0)),
            (&Kind::Form(form), _) | (Kind::Name(..), Meaning::Builtin(form)) => Head::Form(form),
            (Kind::Integer(n), _) => Head::Integer(n.clone()),
            (Kind::Slot, _) => Head::Slot,
            (_, Meaning::Written(b)) => {
                Head::Var(Var(self.first_var + b), self.syntax.binders[b as usize].0)
            }
            (&Kind::Name(name, _), Meaning::Outer(var)) => Head::Var(var, name),
            (&(Kind::Free(name) | Kind::Name(name, _)), _) => Head::Free(name),
            (Kind::Level(_), _) => unreachable!("a level is a binder of the text"),
        };
        let binders = self.syntax.binders_of(node).map(|b| Binder {
            var: Var(self.first_var + b as u32),
            name: self.syntax.binders[b].0,
            ty: self.unifier.tree(self.binder_types[b]),
        });
        let binders = binders.collect();
        children.shrink_to_fit();
        Ok(Term::new(head, self.unifier.tree(self.types[node as usize]), binders, children))
    }
}
