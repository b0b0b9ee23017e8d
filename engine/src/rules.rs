//! The rules of a calculus, sorted by what a boundary has to look like for each to apply.

use std::sync::Arc;

use pantograph_spec::pattern::{
    Pattern, Quality, Rest, StepRule, Subject, Test, TypeDiff, any_boundary,
};
use pantograph_spec::{Calculus, FormId, Language, Name, Notation, Repair};

/// What can be told of a boundary at a glance.
#[derive(Clone, Copy)]
pub(crate) struct Look {
    pub up: bool,
    pub changes_context: bool,
    pub diff: DiffKind,
    pub inner: Inner,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum DiffKind {
    Id,
    Plus,
    Minus,
    Other,
}

/// What is directly inside the boundary.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Inner {
    Boundary,
    Var,
    Free,
    Fun,
    App,
    OtherForm,
}

impl Look {
    fn all() -> impl Iterator<Item = Look> {
        use {DiffKind as D, Inner as I};
        let inners = [I::Boundary, I::Var, I::Free, I::Fun, I::App, I::OtherForm];
        let flags = [(false, false), (false, true), (true, false), (true, true)];
        inners.into_iter().flat_map(move |inner| {
            [D::Id, D::Plus, D::Minus, D::Other].into_iter().flat_map(move |diff| {
                flags.map(|(up, changes_context)| Look { up, changes_context, diff, inner })
            })
        })
    }

    /// Its place in [`Look::all`].
    #[inline]
    fn number(self) -> usize {
        let flags = 2 * usize::from(self.up) + usize::from(self.changes_context);
        16 * self.inner as usize + 4 * self.diff as usize + flags
    }

    /// False only if the rule cannot apply.
    fn suits(self, rule: &StepRule) -> bool {
        let Some(bound) = rule.left.stepping() else { return false };
        let has_diff = match bound.ty {
            TypeDiff::Id(_) => self.diff == DiffKind::Id,
            TypeDiff::Plus(..) => self.diff == DiffKind::Plus,
            TypeDiff::Minus(..) => self.diff == DiffKind::Minus,
            _ => true,
        };
        let inner = match (&bound.inner, bound.inner.form()) {
            (Pattern::Letter(_), _) => self.inner,
            (Pattern::Boundary(_), _) => Inner::Boundary,
            (_, None) => Inner::Var,
            (_, Some(FormId::FREE)) => Inner::Free,
            (_, Some(FormId::FUN)) => Inner::Fun,
            (_, Some(FormId::APP)) => Inner::App,
            _ => Inner::OtherForm,
        };
        let keeps_context = bound.rest == Rest::Id && bound.entries.is_empty();
        let needs_change = rule.tests.contains(&Test::Has(Subject::This, Quality::ChangesType));
        let needs_form = rule.right.is_none() && !self.up;
        has_diff
            && inner == self.inner
            && !(keeps_context && self.changes_context)
            && !(needs_change && self.diff == DiffKind::Id)
            && !(needs_form && matches!(self.inner, Inner::Boundary | Inner::Var))
    }
}

/// A rule, and what can be known of its steps beforehand.
pub(crate) struct Compiled {
    pub rule: StepRule,
    /// Whether it is Propagate for any boundary, and so needs no matching.
    pub matches_all: bool,
    pub stepping_child: Option<usize>,
    /// The term letters that the right side lacks, and those that it has in another order.
    pub dropped_terms: Vec<usize>,
    pub moved_terms: Vec<usize>,
    /// Whether a node that the right side takes over may be elsewhere among the others.
    pub moves_forms: bool,
    pub new_names: Vec<Name>,
}

impl Compiled {
    fn new(rule: &StepRule, up: bool) -> Compiled {
        let Test::All(mut tests) = Test::All(rule.tests.clone()).unfolded() else { unreachable!() };
        // This alone has to walk, so it is asked last.
        tests.sort_by_key(|test| test.has(&|it| matches!(it, Test::Has(_, Quality::Neutral))));
        let has_letter = |test: &Test| {
            use Test::{Has, KeepsContext, KeepsType, SameType};
            matches!(
                test,
                Has(Subject::Letter(_), _) | SameType(..) | KeepsType(_) | KeepsContext(_)
            )
        };
        let right = rule.right.as_ref().unwrap_or(&rule.left);
        let (kept, dropped_terms): (Vec<_>, _) =
            rule.left.terms().into_iter().partition(|letter| right.terms().contains(letter));
        let is_form = |part: &&Pattern| !matches!(part, Pattern::Letter(_) | Pattern::Boundary(_));
        let mut taken = right.parts().into_iter().filter(is_form);
        let forms = Vec::from_iter(rule.left.parts().into_iter().filter(is_form));
        Compiled {
            matches_all: rule.right.is_none()
                && rule.left == any_boundary(up)
                && rule.term_types.is_empty()
                && !tests.iter().any(|test| test.has(&has_letter)),
            stepping_child: rule.left.stepping_child(),
            dropped_terms,
            moves_forms: forms.len() + kept.len() > 1
                && taken.any(|new| forms.iter().any(|old| new.succeeds(old.form()))),
            moved_terms: if kept == right.terms() { vec![] } else { kept },
            new_names: (0..rule.alphabet.variables.len()).map(|x| rule.new_name(x)).collect(),
            rule: StepRule { tests, ..rule.clone() },
        }
    }
}

pub(crate) struct Rules {
    pub calculus: Calculus,
    /// For rules from a file, [`Calculus::reach`].
    pub reach: Option<usize>,
    /// For each [`Look`], the rules that suit it, in order of precedence.
    candidates: Vec<Vec<Arc<Compiled>>>,
}

impl Rules {
    pub fn new(calculus: &Calculus) -> Rules {
        let compiled = [false, true].map(|up| {
            Vec::from_iter(calculus.step_rules(up).iter().map(|it| Arc::new(Compiled::new(it, up))))
        });
        let suiting = |look: Look| {
            compiled[usize::from(look.up)]
                .iter()
                .filter(|it| look.suits(&it.rule))
                .cloned()
                .collect()
        };
        Rules {
            calculus: calculus.clone(),
            reach: calculus.rule_set().is_none().then(|| calculus.reach()),
            candidates: Look::all().map(suiting).collect(),
        }
    }

    #[inline]
    pub fn candidates(&self, look: Look) -> &[Arc<Compiled>] {
        &self.candidates[look.number()]
    }

    pub fn heads_neutral_form(&self, language: &Language, id: FormId) -> bool {
        let (has, form) = (|repair| self.calculus.rules().has(repair), language.form(id));
        match id {
            FormId::FREE => has(Repair::FreeNeutral),
            _ if has(Repair::Builtins) => false,
            _ if form.notation == Notation::Builtin && form.conclusion.as_arrow().is_some() => true,
            _ => form.has_nonlinear_conclusion(),
        }
    }
}
