//! What the forms of language files and of declarations do when they run.

use std::sync::Arc;

use num_bigint::BigInt;
use rustc_hash::FxHashMap;

use crate::{Form, FormId, Label, Language, Notation, Term, Tree, Var};

/// What the left side of an evaluation rule asks of a child, an argument or a field.
#[derive(Clone, Debug)]
pub(crate) enum Pattern {
    /// A metavariable, or `_`. It takes a child with its binders too.
    Any,
    /// `fun x => b`, which takes any function.
    Function,
    Integer(Arc<BigInt>),
    /// A constructor with its fields, and the node that it was written as.
    Constructor(FormId, Term, Vec<Pattern>),
}

/// `eval left ~> right`. An unknown in its types stands for any type.
#[derive(Clone, Debug)]
pub(crate) struct EvalRule {
    /// The node of the form that heads it.
    pub head: Term,
    pub patterns: Vec<Pattern>,
    /// For each [`Pattern::Any`] and [`Pattern::Function`] from the left, its number of binders.
    /// Number `n` is `Var(n)` in `right`, where `b[x, y]` is `b` applied to `x` and `y`.
    pub metavariables: Vec<usize>,
    pub right: Term,
}

impl EvalRule {
    /// The number of binders of the metavariable that a variable of `right` is, or else 0.
    pub fn binders(&self, Var(var): Var) -> usize {
        self.metavariables.get(var as usize).copied().unwrap_or(0)
    }
}

/// The rules that each form heads, in order.
pub(crate) type Meanings = FxHashMap<FormId, Vec<EvalRule>>;

/// What a form gives in the end, and after how many arguments.
pub(crate) fn result(form: &Form) -> (&Tree, usize) {
    let (mut ty, mut arguments) = (&form.conclusion, 0);
    while let Some((_, result)) = ty.as_arrow().filter(|_| form.notation == Notation::Builtin) {
        (ty, arguments) = (result, arguments + 1);
    }
    (ty, arguments)
}

impl Language {
    pub(crate) fn eval_rules(&self, form: FormId) -> &[EvalRule] {
        self.meanings().get(&form).map_or(&[], Vec::as_slice)
    }

    /// Whether a form heads no rule and makes a value of a type that is not the core's. One that
    /// claimed to make an `Int` could not be added to.
    pub(crate) fn is_constructor(&self, form: FormId) -> bool {
        let (ty, _) = result(self.form(form));
        matches!(ty.label(), Label::Named(_)) && self.eval_rules(form).is_empty()
    }

    /// How many children or arguments a constructor has, or the rules of a form take.
    pub(crate) fn arity(&self, id: FormId) -> usize {
        let form = self.form(id);
        let whole = form.premises.len() + result(form).1;
        self.eval_rules(id).first().map_or(whole, |rule| rule.patterns.len())
    }
}
