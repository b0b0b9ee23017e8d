//! `move`. In general it is a cut and a paste; among the arguments of one call or the parameters
//! of one function it is a permutation, which loses nothing on the way.

use super::fit::fitted;
use super::parameters::{is_body, parameters};
use super::rebind::Transfer;
use super::shortcuts::keeps_types;
use super::{Document, Editor, id, refusal};
use crate::syntax::infer::unify;
use crate::{Binder, FormId, Head, Name, NodeId, OneHoleContext, Result, Term, Watcher};

fn is_function(step: &Term, i: usize) -> bool {
    step.is(FormId::APP) && i == 0
}

impl<D: Document + ?Sized> Editor<D> {
    pub(super) fn relocate(
        &mut self,
        outer: NodeId,
        inner: NodeId,
        to: NodeId,
        mut watch: Option<&mut Watcher>,
    ) -> Result<()> {
        let context = self.between(outer, inner, Term::clone)?;
        if to == outer || to == inner {
            return Ok(());
        }
        let goes_down = self.document.contains(inner, to);
        if !goes_down && self.document.contains(outer, to) {
            return Err(refusal("a context cannot move into itself"));
        }
        // The context and what it passes over may be one spine, which is then rotated.
        let (top, bottom) = if goes_down { (outer, to) } else { (to, inner) };
        let moved = context.path().len();
        let upper = |spine: &[Term]| if goes_down { moved } else { spine.len() - moved };
        if let Some(spine) = self.spine(top, bottom, is_function) {
            self.rotate_arguments(&spine, upper(&spine));
            return Ok(());
        }
        let has_parameter = context.steps().any(|(step, _)| step.is(FormId::FUN));
        let (mut hazards, mut passes_parameter, mut bound) = (vec![], false, None);
        if let Some(spine) = self.spine(top, bottom, is_body) {
            if has_parameter {
                self.rotate_parameters(&spine, upper(&spine), !goes_down);
                return Ok(());
            }
            // Moving a definition above a parameter is moving the parameter below it.
            let (above, below) = spine.split_at(upper(&spine));
            if parameters(above) > 0 {
                hazards = self.hazards(above, below);
            }
            passes_parameter = parameters(&spine) > 0;
            bound = passes_parameter.then(|| self.captured(&context, to)).flatten();
        }
        if has_parameter && context.term().ty != context.hole().ty {
            self.warn_of_lost_parameter(&context, to);
        }
        self.leave_blank_line(outer, inner);
        self.document.will_move(outer, to);
        let keeps_types = keeps_types(&context);
        let context = self.between(outer, inner, |slot| {
            self.outline(id(slot), |it| keeps_types && it.keeps_variables(id(slot), outer, to))
        })?;
        let (births, hidden) = (self.births(context.term()), self.hidden_uses(&context, inner));
        self.take_away(outer, inner, watch.as_deref_mut())?;
        if !self.document.has(to) {
            return Err(refusal("cutting the context removes the term that it was to wrap"));
        }
        bound = bound.or_else(|| passes_parameter.then(|| self.adopted(&context, to)).flatten());
        let binds = |name| (to, format!("`${name}` was free, and now has a binder"));
        hazards.extend(bound.map(binds));
        self.paste_context(to, &context, &births, &hidden, Transfer::Moved, watch)?;
        // The nodes of the context are new, so the warnings go to its last definition.
        let moved = self.parent(to).map_or(to, |(parent, _)| parent);
        hazards.into_iter().for_each(|(_, message)| self.warn(moved, message));
        Ok(())
    }

    /// A free variable that a context would bind, if it went from where it is to `to`.
    fn captured(&self, context: &OneHoleContext, to: NodeId) -> Option<Name> {
        let contains = |outer, node| self.document.contains(outer, node);
        let stays =
            |node| !contains(id(context.term()), node) || contains(id(context.hole()), node);
        let captures = |binder: &&Binder| {
            self.document.free_like(binder).into_iter().any(|it| contains(to, it) && stays(it))
        };
        context.binders(self.language()).find(captures).map(|binder| binder.name)
    }

    /// A free variable of a context that has been cut, which would find a binder at `to`.
    fn adopted(&self, context: &OneHoleContext, to: NodeId) -> Option<Name> {
        context.term().subterms().find_map(|term| {
            let Head::Free(name) = term.head else { return None };
            self.nearest(to, name, |ty| unify(ty, &term.ty).is_some()).map(|_| name)
        })
    }

    /// The layers from `top` down to just above `bottom`, if each step between them `fits`.
    fn spine(
        &self,
        top: NodeId,
        bottom: NodeId,
        fits: fn(&Term, usize) -> bool,
    ) -> Option<Vec<Term>> {
        let mut layers = Vec::new();
        for (parent, i) in self.ancestors(bottom) {
            layers.push(Some(self.document.layer(parent)).filter(|layer| fits(layer, i))?);
            if parent == top {
                layers.reverse();
                return Some(layers);
            }
        }
        None
    }

    /// Moves the outermost `by` arguments inside the others. One that no longer fits gets a mark.
    fn rotate_arguments(&mut self, spine: &[Term], by: usize) {
        let mut rotated: Vec<&Term> = spine.iter().collect();
        rotated.rotate_left(by);

        let function = spine[spine.len() - 1].children[0].clone();
        let pairs = spine.iter().zip(rotated).rev();
        let call = pairs.fold(function, |f, (old, new)| {
            Term::app(f, fitted(new.children[1].clone(), &old.children[1].ty)).succeeding(old)
        });
        self.document.replace(&[(id(&spine[0]), call)]);
    }

    /// A parameter that leaves its function is deleted and inserted, and no argument follows it.
    fn warn_of_lost_parameter(&mut self, context: &OneHoleContext, to: NodeId) {
        let mut steps = context.steps().filter(|(step, _)| step.is(FormId::FUN));
        let name = steps.next().expect("the context has a parameter").0.binders[0].name;
        let is_result = |layer: &Term, i: usize| {
            is_body(layer, i)
                || (i > 0 && (layer.is(FormId::IF) || layer.form().is_some_and(FormId::is_match)))
        };
        let definition = self
            .ancestors(id(context.term()))
            .map(|(node, i)| (self.document.layer(node), i))
            .find(|(layer, i)| !is_result(layer, *i));
        let uses = match definition {
            Some((layer, _)) if layer.is(FormId::LET) => self.document.uses(layer.binders[0].var),
            _ => vec![],
        };
        let lost = format!("`{name}` has moved without its arguments");
        if uses.is_empty() {
            self.warn(to, format!("{lost}, so the program may not mean what it did"));
        }
        for node in uses {
            self.warn(node, format!("{lost}, so this use may not mean what it did"));
        }
    }
}
