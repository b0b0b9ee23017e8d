//! The letters of a rule as constants for the solver.
//!
//! A context is followed at a few *points*: each variable that the rule names, and two that it
//! does not, `y` and `z`. Contexts and their diffs act on each variable alone, and no claim here
//! needs more than two other variables to go wrong, so that loses nothing.

use pantograph_spec::pattern::{Alphabet, Bound, Entry, Rest, Type, TypeDiff, TypeStep};
use pantograph_spec::{Calculus, Label, Language, Name};

use super::site::Site;
use crate::extract::scheme::Scheme;
use crate::prove::obligation::Case;
use crate::prove::smt::{all, list};

/// One rule, or one case of Propagate.
#[derive(Clone, Copy)]
pub(in crate::prove) struct Letters<'a> {
    pub language: &'a Language,
    pub scheme: &'a Scheme,
}

/// The labels in the order of the solver's numbers for them, each with its number of children.
pub(in crate::prove) fn labels(language: &Language) -> impl Iterator<Item = (Label, usize)> {
    let core = [(Label::Int, 0), (Label::Bool, 0), (Label::List, 1), (Label::Arrow, 2)];
    core.into_iter().chain(language.types().iter().map(|&(name, n)| (Label::Named(name), n)))
}

impl<'a> Letters<'a> {
    pub fn points(self) -> Vec<String> {
        let named = (0..self.scheme.alphabet.variables.len()).map(|i| format!("x{i}"));
        named.chain(["y".into(), "z".into()]).collect()
    }

    /// A case with every letter declared, and with what holds of any diff.
    pub fn case(self) -> Case {
        let mut case = Case::default();
        let mut declare = |name: String, sort| _ = case.constants.insert(name, sort);
        let (types, diffs, points) =
            (self.scheme.alphabet.types.len(), self.scheme.alphabet.diffs.len(), self.points());
        (0..types).for_each(|i| declare(format!("type{i}"), "Tree"));
        (0..diffs).for_each(|i| declare(format!("delta{i}"), "Summary"));
        declare("x0.type".into(), "Tree");
        for point in &points {
            declare(format!("Gamma.{point}"), "Binding");
            declare(format!("Delta.{point}"), "Change");
        }
        for i in self.scheme.terms() {
            declare(format!("t{i}.type"), "Tree");
            points.iter().for_each(|point| declare(format!("t{i}.{point}"), "Binding"));
        }
        case.hypotheses.extend((0..diffs).map(|i| format!("(s-valid delta{i})")));
        case.hypotheses.extend(points.iter().map(|point| format!("(c-valid Delta.{point})")));
        case.shown = self.shown();
        case
    }

    fn shown(self) -> Vec<(String, String)> {
        let Alphabet { types, variables, diffs, .. } = &self.scheme.alphabet;
        let mut shown = Vec::new();
        let named = types.iter().enumerate().filter(|(_, name)| !name.is_blank());
        shown.extend(named.map(|(i, a)| (format!("type{i}"), format!("{a} = "))));
        let delta = |i| format!("{} = ", crate::extract::delta_text(self.scheme, i));
        shown.extend((0..diffs.len()).map(|i| (format!("delta{i}"), delta(i))));
        let names = variables.iter().map(Name::to_string).chain(["y".into(), "z".into()]);
        for (point, name) in self.points().iter().zip(names) {
            shown.push((format!("Delta.{point}"), format!("in Δ, {name} is ")));
        }
        shown
    }

    fn label(self, label: Label) -> usize {
        labels(self.language).take_while(|(known, _)| *known != label).count()
    }

    pub fn node(self, label: Label, parts: impl DoubleEndedIterator<Item = String>) -> String {
        format!("(node {} {})", self.label(label), list("trees", "no-trees", parts))
    }

    pub fn ty(self, ty: &Type) -> String {
        match ty {
            Type::Letter(i) => format!("type{i}"),
            Type::Source(i) => format!("(from delta{i})"),
            Type::Target(i) => format!("(to delta{i})"),
            Type::Node(label, parts) => self.node(*label, parts.iter().map(|part| self.ty(part))),
        }
    }

    /// A summary. A bare `id` is at the type `here`.
    pub fn diff(self, diff: &TypeDiff, here: &str) -> String {
        match diff {
            TypeDiff::Id(None) => format!("(s-id {here})"),
            TypeDiff::Id(Some(ty)) => format!("(s-id {})", self.ty(ty)),
            TypeDiff::Letter(i) => format!("delta{i}"),
            TypeDiff::Keep(label, parts) => {
                let parts = list("s-more", "s-none", parts.iter().map(|d| self.diff(d, here)));
                format!("(s-keep {} {parts})", self.label(*label))
            }
            TypeDiff::Plus(c, d) => {
                format!("(s-plus {} {})", self.ty(&c.left[0]), self.diff(d, here))
            }
            TypeDiff::Minus(c, d) => {
                format!("(s-minus {} {})", self.ty(&c.left[0]), self.diff(d, here))
            }
            _ => unreachable!("`can_express` lets no other through"),
        }
    }

    /// The rank of a boundary's type diff, which the type under a bare `id` has no part in.
    pub fn rank(self, bound: &Bound) -> String {
        match &bound.ty {
            TypeDiff::Id(_) => "0".into(),
            diff => format!("(changes {})", self.diff(diff, "x0.type")),
        }
    }

    /// A boundary's context diff, at each point.
    pub fn changes(self, bound: &Bound) -> Vec<String> {
        let change = |(i, point)| match bound.entries.iter().find(|(named, _)| *named == i) {
            Some((_, Entry::Retype(TypeDiff::Id(_)))) => "same".into(),
            Some((_, Entry::Retype(diff))) => format!("(retype {})", self.diff(diff, "x0.type")),
            Some((_, Entry::Add(ty))) => format!("(add {})", self.ty(ty)),
            Some((_, Entry::Remove(ty))) => format!("(remove {})", self.ty(ty)),
            None => match bound.rest {
                Rest::Id => "same".into(),
                Rest::Compose(..) => unreachable!("`can_express` does not let it through"),
                Rest::Letter(_) => format!("Delta.{point}"),
                Rest::Flip(_) => format!("(c-flip Delta.{point})"),
            },
        };
        self.points().into_iter().enumerate().map(change).collect()
    }

    pub fn keeps_type(self, bound: &Bound) -> String {
        format!("(= {} 0)", self.rank(bound))
    }

    pub fn keeps_context(self, bound: &Bound) -> String {
        all(self.changes(bound).iter().map(|change| format!("(c-is-id {change})")))
    }

    /// Whether the boundary is not the identity.
    pub fn is_live(self, bound: &Bound) -> String {
        format!("(not (and {} {}))", self.keeps_type(bound), self.keeps_context(bound))
    }

    /// Where the rule with the number `own` steps, or one that is not of the calculus.
    pub(super) fn site(self, calculus: &'a Calculus, own: Option<usize>) -> Option<Site<'a>> {
        let bound = self.scheme.left.stepping()?;
        Some(Site { letters: self, bound, rules: calculus.step_rules(bound.up), own })
    }

    /// Whether the theory of summaries has all that the two sides say. It has one `Δ`, one role for
    /// each direction, and of the steps in a diff only `A -> □`.
    pub fn can_express(self) -> bool {
        fn is_plain(diff: &TypeDiff) -> bool {
            let is_step = |c: &TypeStep| c.as_parameter().is_some();
            match diff {
                TypeDiff::Id(ty) => ty.is_some(),
                TypeDiff::Letter(_) => true,
                TypeDiff::Keep(_, parts) => parts.iter().all(is_plain),
                TypeDiff::Plus(c, d) | TypeDiff::Minus(c, d) => is_step(c) && is_plain(d),
                _ => false,
            }
        }
        let is_whole = |diff: &TypeDiff| *diff == TypeDiff::Id(None) || is_plain(diff);
        let is_entry = |(_, entry): &(usize, Entry)| match entry {
            Entry::Retype(TypeDiff::Id(ty)) => ty.is_none(),
            Entry::Retype(diff) => is_plain(diff),
            _ => true,
        };
        let Scheme { left, right, alphabet, .. } = self.scheme;
        let roleless =
            |up| left.boundaries().iter().filter(|it| it.up == up && it.role.is_none()).count();
        alphabet.contexts.len() <= 1
            && roleless(true).max(roleless(false)) <= 1
            && left.boundaries().into_iter().chain(right.boundaries()).all(|it| {
                is_whole(&it.ty)
                    && it.entries.iter().all(is_entry)
                    && !matches!(it.rest, Rest::Compose(..))
            })
    }
}

/// Whether the boundary is a rise or a seek. With its direction, that is its role.
pub(super) fn has_up_like_role(bound: &Bound) -> String {
    match bound.role {
        Some(role) => role.is_up_like().to_string(),
        None => if bound.up { "is-rise" } else { "is-seek" }.into(),
    }
}
