//! A measure that every step of the repaired rules lowers.
//!
//! A *layer* is the whole state or an argument, without the arguments inside it. Only a rise
//! leaves its layer upwards, so the rise is measured first. Any other step lightens its own layer
//! and may burden only the arguments in it, which are lower.

use pantograph_spec::limits::deep;
use pantograph_spec::{Boundary, Diff, FormId, Role, Term, VarChange};

/// Most states that are measured have fewer layers than this.
const USUAL_LAYERS: usize = 16;

/// The ascent, then the multiset of layers.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Layered {
    /// For each rise `2n + 1` and for each seek `2n + 2`, unless it is the identity, where `n`
    /// forms above it hold it in a child that is not a function.
    ascent: usize,
    /// Greatest first, so that comparing two lists is the multiset order.
    layers: Vec<Layer>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Layer {
    /// How deeply arguments nest. It is 0 for all that a new hole can become.
    height: usize,
    /// Pays for every node that the layer's boundaries will visit or make.
    weight: u128,
    /// The forms above each up boundary, summed.
    climb: usize,
}

impl Layered {
    pub fn text(&self) -> String {
        let layer = |it: &Layer| format!("({}, {}, {})", it.height, it.weight, it.climb);
        format!("{}, {{{}}}", self.ascent, Vec::from_iter(self.layers.iter().map(layer)).join(", "))
    }

    pub fn of(state: &Term) -> Layered {
        let mut measure = Layered { ascent: 0, layers: Vec::with_capacity(USUAL_LAYERS) };
        let root = measure.layer(state, 0, 0);
        measure.layers.push(root);
        measure.layers.sort_unstable_by(|a, b| b.cmp(a));
        measure
    }

    /// The part of a layer from `term` down. `forms` of the layer are above it, and `turns` is
    /// the `n` of the ascent.
    fn layer(&mut self, term: &Term, forms: usize, turns: usize) -> Layer {
        if let Some(boundary) = term.boundary() {
            let inner = self.child(&term.children[0], forms, turns);
            if boundary.role.is_up_like() && !boundary.is_identity() {
                self.ascent += 2 * turns + 1 + usize::from(boundary.role == Role::Seek);
            }
            return bounded(inner, boundary, forms);
        }
        let applies = term.form().is_some_and(FormId::applies);
        let mut layer = bare(term);
        for (i, child) in term.children.iter().enumerate() {
            if applies && i == 1 {
                let argument = self.child(child, 0, turns + 1);
                layer.height = layer.height.max(argument.height + 1);
                self.layers.push(argument);
            } else {
                let part = self.child(child, forms + 1, turns + usize::from(!applies));
                layer.height = layer.height.max(part.height);
                layer.weight = layer.weight.saturating_add(part.weight);
                layer.climb += part.climb;
            }
        }
        layer
    }

    #[inline]
    fn child(&mut self, term: &Term, forms: usize, turns: usize) -> Layer {
        if term.children.is_empty() { bare(term) } else { deep(|| self.layer(term, forms, turns)) }
    }
}

/// A node without its children.
fn bare(term: &Term) -> Layer {
    let is_inert = matches!(term.form(), Some(FormId::HOLE | FormId::FUN | FormId::ERROR));
    Layer { height: usize::from(!is_inert), weight: 1 + term.children.len() as u128, climb: 0 }
}

/// A weight that overflows stays at the greatest value, so that it is reported as not falling.
fn bounded(inner: Layer, boundary: &Boundary, forms: usize) -> Layer {
    let own = rank(&boundary.ty);
    if boundary.role.is_up() {
        let weight = inner.weight.saturating_add(4 * own + 1);
        return Layer { height: inner.height.max(1), weight, climb: inner.climb + forms };
    }
    let ranks = boundary.context.entries().iter().map(|entry| match &entry.change {
        VarChange::Retype(diff) => rank(diff),
        VarChange::Add(_) | VarChange::Remove(_) => 0,
    });
    let factor = 4 * ranks.fold(own, u128::max) + 3;
    Layer { weight: inner.weight.saturating_mul(factor).saturating_add(4 * own), ..inner }
}

/// The most changes on one path of a diff.
fn rank(diff: &Diff) -> u128 {
    match diff {
        Diff::Id(_) => 0,
        Diff::Replace(..) => 1,
        Diff::Keep(_, parts) => deep(|| parts.iter().map(rank).max().unwrap_or(0)),
        Diff::Plus(_, inner) | Diff::Minus(_, inner) => 1 + deep(|| rank(inner)),
    }
}

/// The ascent of a term, and the height, weight and climb of its outermost layer, to compare with
/// the solver's definitions.
#[cfg(all(test, feature = "z3"))]
pub(crate) fn layered_parts(term: &Term) -> [u128; 4] {
    let mut measure = Layered::default();
    let Layer { height, weight, climb } = measure.layer(term, 0, 0);
    [measure.ascent as u128, height as u128, weight, climb as u128]
}
