//! Reordering the parameters of a function so that the program keeps its value: the calls that can
//! be seen get their arguments permuted, and any other use gets an adapter.

use super::fit::conclusion;
use super::{Document, Editor, id};
use crate::limits::deep;
use crate::{Binder, Diff, FormId, Head, Name, NodeId, Term, Tree, Var};

/// For each parameter of the new function, its number in the old one.
type Order = Vec<usize>;

/// Whether child `i` is the body of a `fun` or a `let`.
pub(super) fn is_body(step: &Term, i: usize) -> bool {
    step.is(FormId::FUN) || (step.is(FormId::LET) && i == 1)
}

fn body_of(spine: &[Term]) -> &Term {
    spine.last().and_then(|layer| layer.children.last()).expect("a spine ends in a body")
}

pub(super) fn parameters(spine: &[Term]) -> usize {
    spine.iter().filter(|layer| layer.is(FormId::FUN)).count()
}

/// A type that some part of `diff` takes to itself, though it adds or removes a parameter there.
pub(super) fn shifted_in_place(diff: &Diff) -> Option<Tree> {
    fn ends(diff: &Diff, found: &mut Option<Tree>) -> (Tree, Tree) {
        let (step, inner) = match diff {
            Diff::Id(_) | Diff::Replace(..) => return (diff.source(), diff.target()),
            Diff::Keep(label, parts) => {
                let (from, to) = deep(|| parts.iter().map(|part| ends(part, found)).unzip());
                return (Tree::of(*label, from), Tree::of(*label, to));
            }
            Diff::Plus(step, inner) | Diff::Minus(step, inner) => (step, inner),
        };
        let (from, to) = match (diff, deep(|| ends(inner, found))) {
            (Diff::Plus(..), (from, to)) => (from, step.plug(to)),
            (_, (from, to)) => (step.plug(from), to),
        };
        if found.is_none() && step.as_parameter().is_some() && from == to {
            *found = Some(from.clone());
        }
        (from, to)
    }
    let mut found = None;
    ends(diff, &mut found);
    found
}

impl<D: Document + ?Sized> Editor<D> {
    /// Moves the outermost `by` of a spine of `fun`s and `let`s inside the others.
    pub(super) fn rotate_parameters(&mut self, spine: &[Term], by: usize, lower_moves: bool) {
        let (upper, lower) = spine.split_at(by);
        let body = body_of(lower);
        for (node, message) in self.hazards(upper, lower) {
            self.warn(node, message);
        }
        let stranded = self.stranded(upper, id(&lower[0]), id(body));
        for &(node, name) in &stranded {
            let free = self.document.bare(node).with(|new| new.head = Head::Free(name));
            self.document.replace(&[(node, free)]);
        }
        let places = spine.iter().zip(Vec::from_iter(lower.iter().chain(upper))).rev();
        let function = places.fold(body.clone(), |body, (former, layer)| {
            // The lines break where they did, whichever parameter ends one.
            let breaks = if layer.form() == former.form() { former.breaks } else { layer.breaks };
            self.around(layer, layer.children.len() - 1, body).with(|node| node.breaks = breaks)
        });
        let (passed, all) = (parameters(upper), parameters(spine));
        if passed == 0 || passed == all {
            self.document.replace(&[(id(&spine[0]), function)]);
        } else {
            self.reorder(id(&spine[0]), function, (passed..all).chain(0..passed).collect());
        }
        // Like every variable that moves, these bind by name around their new place.
        for (node, name) in stranded.into_iter().filter(|_| lower_moves) {
            let variable = self.document.bare(node);
            if let Some(binder) = self.nearest(id(&lower[0]), name, |ty| *ty == variable.ty) {
                let bound = variable.with(|new| new.head = Head::Var(binder.var, name));
                self.document.replace(&[(node, bound)]);
            }
        }
    }

    /// The variables of `upper` in the definitions between `lower` and `body`.
    fn stranded(&self, upper: &[Term], lower: NodeId, body: NodeId) -> Vec<(NodeId, Name)> {
        let binders = upper.iter().flat_map(|layer| &layer.binders);
        let uses =
            binders.flat_map(|b| self.document.uses(b.var).into_iter().map(|it| (it, b.name)));
        let is_between =
            |node| self.document.contains(lower, node) && !self.document.contains(body, node);
        uses.filter(|&(node, _)| is_between(node)).collect()
    }

    /// What may change the program's value if `lower` goes above `upper`, each with its node.
    pub(super) fn hazards(&self, upper: &[Term], lower: &[Term]) -> Vec<(NodeId, String)> {
        let stranded = self.stranded(upper, id(&lower[0]), id(body_of(lower))).into_iter();
        let stranded = stranded
            .map(|(node, name)| (node, format!("a use of `{name}` now comes before its binder")));
        // A definition that used to wait for an argument may fail or loop if it runs without.
        let computes = |layer: &&Term| {
            let definition = self.document.layer(id(&layer.children[0]));
            // A free variable may find a binder in its new place.
            let is_constant = definition.children.is_empty()
                && definition.form().is_some_and(|form| form != FormId::FREE);
            layer.is(FormId::LET) && !is_constant && !definition.is(FormId::FUN)
        };
        let waited = parameters(upper) > 0;
        let early = lower.iter().filter(|_| waited).filter(computes).map(|layer| {
            let name = layer.binders[0].name;
            (
                id(layer),
                format!("`{name}` is now computed before an argument that it used to wait for"),
            )
        });
        stranded.chain(early).collect()
    }

    /// A layer with a new child `i`, whose type it passes on.
    fn around(&self, layer: &Term, i: usize, child: Term) -> Term {
        let ty = conclusion(self.language(), layer, i, &child.ty).expect("it may have any type");
        layer.clone().with(|node| (node.children[i], node.ty) = (child, ty))
    }

    /// Puts at `node` a function that takes its arguments in a new order.
    fn reorder(&mut self, node: NodeId, function: Term, order: Order) {
        let (mut top, mut whole, mut whole_order) = (node, function.clone(), order.clone());
        // The function reaches up through bodies, and past commented arguments.
        while let Some((parent, i)) = self.document.parent(top) {
            let layer = self.document.layer(parent);
            match (layer.form(), i) {
                (Some(FormId::FUN), _) => {
                    whole_order = [0].into_iter().chain(whole_order.iter().map(|i| i + 1)).collect()
                }
                (Some(FormId::LET), 0) => return self.redefine(&layer, whole, &whole_order),
                (Some(FormId::LET), _) | (Some(FormId::COMMENTED), 0) => {}
                _ => break,
            }
            (top, whole) = (parent, self.around(&layer, i, whole));
        }
        let change = self.received(top, whole, &whole_order);
        let change = change.unwrap_or_else(|| (node, self.adapter(function, &order)));
        self.document.replace(&[change]);
    }

    /// Gives a `let` a definition that takes its arguments in a new order, and mends its uses.
    fn redefine(&mut self, definition: &Term, function: Term, order: &[usize]) {
        let ty = function.ty.clone();
        let new = definition
            .clone()
            .with(|node| (node.binders[0].ty, node.children[0]) = (ty.clone(), function));
        self.document.replace(&[(id(definition), new)]);
        for node in self.document.uses(definition.binders[0].var) {
            let variable = self.document.bare(node).with(|node| node.ty = ty.clone());
            let change = self.received(node, variable.clone(), order);
            let change = change.unwrap_or_else(|| (node, self.adapter(variable, order)));
            self.document.replace(&[change]);
        }
    }

    /// The change that puts `function` at `node` without an adapter, if the place allows it: the
    /// root and the inside of an error boundary take any type, and a full call any order.
    fn received(&self, node: NodeId, function: Term, order: &[usize]) -> Option<(NodeId, Term)> {
        let takes_any_type = self.document.parent(node).is_none_or(|(parent, _)| {
            let parent = self.document.bare(parent);
            parent.is(FormId::ERROR) && parent.ty != self.document.type_of(node)
        });
        if takes_any_type {
            Some((node, function))
        } else {
            self.permuted_call(node, function, order)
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

    /// `fun x1 => fun x2 => function x2 x1`, for the order `[1, 0]`.
    fn adapter(&self, function: Term, order: &[usize]) -> Term {
        let types = std::iter::successors(function.ty.as_arrow(), |(_, result)| result.as_arrow());
        let Var(fresh) = self.document.fresh_var();
        let binder = |(&old, (ty, _)): (&usize, (&Tree, &Tree))| Binder {
            var: Var(fresh + old as u32),
            name: Name::new(&format!("x{}", old + 1)),
            ty: ty.clone(),
        };
        let mut binders: Vec<Binder> = order.iter().zip(types).map(binder).collect();
        let arguments = binders.iter().map(|b| Term::leaf(Head::Var(b.var, b.name), b.ty.clone()));
        let call = arguments.fold(function, Term::app);
        binders.sort_by_key(|binder| binder.var);
        binders.into_iter().rev().fold(call, |body, binder| Term::fun(binder, body))
    }
}
