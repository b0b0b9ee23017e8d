//! `move`. In general it is a cut and a paste; among the arguments of one call or the parameters
//! of one function it is a permutation, which loses nothing on the way.

use super::clipboard::{Transfer, conclusion, fitted};
use super::{Document, Editor, refusal};
use crate::{Binder, FormId, Head, Name, NodeId, Result, Term, Tree, Var, Watcher};

impl<D: Document + ?Sized> Editor<D> {
    pub(super) fn relocate(
        &mut self,
        outer: NodeId,
        inner: NodeId,
        to: NodeId,
        mut watch: Option<&mut Watcher>,
    ) -> Result<()> {
        let context = self.selection(&outer.into(), &inner.into())?;
        if to == outer || to == inner {
            return Ok(());
        }
        let goes_down = self.document.contains(inner, to);
        if !goes_down && self.document.contains(outer, to) {
            return Err(refusal("a context cannot move into itself"));
        }
        // The context and what it passes over are one spine, which is rotated.
        let (top, bottom) = if goes_down { (outer, to) } else { (to, inner) };
        let is_all = |form: FormId| context.steps().all(|(step, i)| i == 0 && step.is(form));
        if let Some(form) = [FormId::APP, FormId::FUN].into_iter().find(|&form| is_all(form))
            && let Some(spine) = self.spine(top, bottom, form)
        {
            let moved = context.path().len();
            let by = if goes_down { moved } else { spine.len() - moved };
            if form == FormId::APP {
                self.rotate_arguments(&spine, by);
                return Ok(());
            }
            if self.rotate_parameters(&spine, by) {
                return Ok(());
            }
        }
        self.delete(outer, inner, watch.as_deref_mut())?;
        if !self.document.has(to) {
            return Err(refusal("cutting the context removes the term that it was to wrap"));
        }
        self.paste_context(to, &context, Transfer::Moved, watch)
    }

    /// The layers from `top` down to just above `bottom`, if each is a `form` over the next.
    fn spine(&self, top: NodeId, bottom: NodeId, form: FormId) -> Option<Vec<Term>> {
        let mut layers = Vec::new();
        for (parent, i) in self.ancestors(bottom) {
            layers
                .push(Some(self.document.layer(parent)).filter(|layer| i == 0 && layer.is(form))?);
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

    /// Moves the outermost `by` parameters inside the others, and the arguments with them. Gives
    /// up on a function that is neither named nor applied, unless its type stays the same.
    fn rotate_parameters(&mut self, spine: &[Term], by: usize) -> bool {
        let body = spine[spine.len() - 1].children[0].clone();
        let rotated = spine[by..].iter().chain(&spine[..by]).rev();
        let mut new =
            rotated.fold(body, |body, old| Term::fun(old.binders[0].clone(), body).succeeding(old));
        let (mut top, mut order) = (id(&spine[0]), Vec::from_iter((by..spine.len()).chain(0..by)));
        let (alone, same_type) = ([(top, new.clone())], new.ty == spine[0].ty);
        // The function reaches up through the bodies of `fun`s and `let`s.
        while let Some((parent, i)) = self.document.parent(top) {
            let layer = self.document.layer(parent);
            match (layer.form(), i) {
                (Some(FormId::FUN), _) => {
                    order = [0].into_iter().chain(order.iter().map(|i| i + 1)).collect()
                }
                (Some(FormId::LET), 1) => {}
                (Some(FormId::LET), _) => {
                    self.redefine(&layer, new, &order);
                    return true;
                }
                _ => break,
            }
            let ty =
                conclusion(self.language(), &layer, i, &new.ty).expect("a body may have any type");
            (top, new) = (parent, layer.with(|node| (node.children[i], node.ty) = (new, ty)));
        }
        match self.permuted_call(top, new.clone(), &order) {
            Some(call) => self.document.replace(&[call]),
            None if top == self.document.root() => self.document.replace(&[(top, new)]),
            None if same_type => self.document.replace(&alone),
            None => return false,
        }
        true
    }

    /// Gives a `let` a definition that takes its arguments in a new order, and mends its uses.
    fn redefine(&mut self, definition: &Term, function: Term, order: &[usize]) {
        let (old, ty) = (definition.binders[0].clone(), function.ty.clone());
        let new = definition
            .clone()
            .with(|node| (node.binders[0].ty, node.children[0]) = (ty.clone(), function));
        self.document.replace(&[(id(definition), new)]);
        for node in self.document.uses(old.var) {
            let variable = self.document.layer(node).with(|node| node.ty = ty.clone());
            let change = self.permuted_call(node, variable.clone(), order).unwrap_or_else(|| {
                match ty == old.ty {
                    // No mark can say that equal types have changed places, so this use keeps its order.
                    true => (node, expanded(variable, order, self.document.fresh_var())),
                    false => (node, Term::error(variable, old.ty.clone())),
                }
            });
            self.document.replace(&[change]);
        }
    }

    /// The call of `node`, with `function` in its place and the arguments in `order`, if it has
    /// that many. Commented arguments stay where they are.
    fn permuted_call(
        &self,
        node: NodeId,
        function: Term,
        order: &[usize],
    ) -> Option<(NodeId, Term)> {
        let (mut layers, mut arguments, mut ancestors) =
            (Vec::new(), Vec::new(), self.ancestors(node));
        while arguments.len() < order.len() {
            let (parent, _) = ancestors.next().filter(|(_, i)| *i == 0)?;
            let layer = Some(self.document.layer(parent))
                .filter(|layer| layer.form().is_some_and(FormId::applies))?;
            arguments.extend(layer.is(FormId::APP).then(|| layer.children[1].clone()));
            layers.push(layer);
        }
        let mut permuted = order.iter().map(|&i| arguments[i].clone());
        let call = layers.iter().try_fold(function, |f, old| {
            let new = if old.is(FormId::APP) {
                Term::app(f, permuted.next()?)
            } else {
                Term::commented(f, old.children[1].clone())
            };
            Some(new.succeeding(old))
        })?;
        Some((id(&call), call))
    }
}

fn id(term: &Term) -> NodeId {
    term.id.expect("a layer has an id")
}

/// `fun a => fun b => function b a`, for the order `[1, 0]`.
fn expanded(function: Term, order: &[usize], fresh: Var) -> Term {
    let types = std::iter::successors(function.ty.as_arrow(), |(_, result)| result.as_arrow());
    let binder = |(i, (ty, _)): (usize, (&Tree, &Tree))| Binder {
        var: Var(fresh.0 + i as u32),
        name: Name::new(&format!("x{}", i + 1)),
        ty: ty.clone(),
    };
    let binders: Vec<Binder> = types.take(order.len()).enumerate().map(binder).collect();
    let arguments = order
        .iter()
        .map(|&i| Term::leaf(Head::Var(binders[i].var, binders[i].name), binders[i].ty.clone()));
    let call = arguments.fold(function.clone(), Term::app);
    binders.into_iter().rev().fold(call, |body, binder| Term::fun(binder, body))
}
