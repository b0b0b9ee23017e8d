//! Two sides with letters for their parts: a step rule, or one case of Propagate.

use std::collections::BTreeSet;

use pantograph_spec::pattern::{Alphabet, Pattern, StepRule, Type};

/// `left ⇝ right`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Scheme {
    pub left: Pattern,
    pub right: Pattern,
    pub alphabet: Alphabet,
    /// The types of some of the term letters.
    pub term_types: Vec<(usize, Type)>,
}

impl Scheme {
    /// Of Propagate, both sides are the left one.
    pub fn of(rule: &StepRule) -> Scheme {
        let StepRule { left, right, alphabet, term_types, .. } = rule.clone();
        Scheme { right: right.unwrap_or_else(|| left.clone()), left, alphabet, term_types }
    }

    /// The numbers of the term letters.
    pub fn terms(&self) -> BTreeSet<usize> {
        self.left.terms().into_iter().chain(self.right.terms()).collect()
    }
}
