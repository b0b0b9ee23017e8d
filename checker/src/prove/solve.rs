//! Putting an obligation to Z3.

use pantograph_spec::Language;
use rayon::prelude::*;
use serde::Serialize;
use z3::ast::{Ast, Dynamic};
use z3::{Config, Interp, Params, SatResult, Solver};

use super::model::{self, Model};
use super::obligation::{Case, Obligation};
use super::smt::{Sexp, all, any};
use super::step::redexes::MOST_OCCURRENCES;
use super::theory::Theory;

/// What became of an obligation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Verdict {
    /// The claim follows from the hypotheses, and they are satisfiable.
    Proved,
    /// The solver found a counterexample.
    Refuted,
    /// Neither: the solver reached its limit, or the hypotheses contradict each other.
    Unknown,
}

/// A verdict, and what stands behind it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Finding {
    /// The verdict.
    pub verdict: Verdict,
    /// The counterexample, or why the verdict is unknown, line by line.
    pub details: Vec<String>,
}

/// The default for [`Obligation::solve`], in Z3's resource units. These count work and not time,
/// so a busy machine changes no verdict.
pub const EFFORT: u32 = 50_000_000;

/// For any loop in which Z3 does not count its work.
const TIMEOUT_MS: u32 = 120_000;

/// Solves the obligations in parallel, and calls `done` after each.
///
/// ```
/// use pantograph_checker::prove::{EFFORT, Verdict, obligations, solve_all};
/// use pantograph_spec::{Calculus, Language, RuleSet};
///
/// let mut all = obligations(&Calculus::new(Language::core(), RuleSet::REPAIRED));
/// all.retain(|obligation| obligation.name() == "preservation/insert-abs-down");
/// assert_eq!(solve_all(&all, &Language::core(), EFFORT, || ())[0].verdict, Verdict::Proved);
/// ```
pub fn solve_all(
    obligations: &[Obligation],
    language: &Language,
    effort: u32,
    done: impl Fn() + Sync,
) -> Vec<Finding> {
    let solve = |obligation: &Obligation| obligation.solve(language, effort);
    obligations.par_iter().with_max_len(1).map(solve).inspect(|_| done()).collect()
}

impl Obligation {
    /// Asks Z3, which may spend `effort` on each query. `language` names the types of a model.
    pub fn solve(&self, language: &Language, effort: u32) -> Finding {
        let (verdict, details) = match self.decide(language, effort.max(1)) {
            Ok(None) => (Verdict::Proved, vec![]),
            Ok(Some(counterexample)) => (Verdict::Refuted, counterexample),
            Err(reason) => (Verdict::Unknown, vec![reason]),
        };
        Finding { verdict, details }
    }

    fn decide(&self, language: &Language, effort: u32) -> Result<Option<Vec<String>>, String> {
        if self.cases.is_empty() && self.is_partial {
            return Err(self.obstacle().into());
        }
        if self.cases.is_empty() {
            return Err(format!(
                "too many cases: repeated metavariables occur more than {MOST_OCCURRENCES} times"
            ));
        }
        let negation = self.negation();
        if let Some(found) = query(&negation, effort)? {
            if self.is_partial {
                return Err(format!("no rule is sure to apply, but {}", self.obstacle()));
            }
            let narrowed = |more: &String| query(&format!("{negation}{more}"), effort).ok()?;
            let found = model::preferences(self).iter().find_map(narrowed).unwrap_or(found);
            return model::explain(self, language, &found).map(Some);
        }
        match query(&self.hypotheses(), effort) {
            Ok(Some(_)) => Ok(None),
            Ok(None) => Err("the hypotheses contradict each other, so nothing is shown".into()),
            Err(reason) => Err(format!("the hypotheses may contradict each other: {reason}")),
        }
    }

    /// Asserts that the obligation is about something.
    fn hypotheses(&self) -> String {
        let given = |case: &Case| all(case.hypotheses.iter().cloned());
        let theory = if self.theory == Theory::Rules { self.theory } else { Theory::Recursive };
        let arises = if self.every_case_arises {
            let constants = self.constants().into_iter();
            let own: String = constants.map(|(name, sort)| format!("({name} {sort})")).collect();
            all(self.cases.iter().map(|case| format!("(exists ({own}) {})", given(case))))
        } else {
            any(self.cases.iter().map(given))
        };
        format!("{}{}(assert {arises})", theory.text(), self.declarations())
    }
}

/// A model of the script's assertions, `None` if there is none, or why Z3 cannot tell.
pub(super) fn query(script: &str, effort: u32) -> Result<Option<Model>, String> {
    // A context of its own makes the answer independent of the queries before it.
    z3::with_z3_config(&Config::new(), || {
        let (solver, mut limits) = (Solver::new(), Params::new());
        limits.set_u32("rlimit", effort);
        limits.set_u32("timeout", TIMEOUT_MS);
        solver.set_params(&limits);
        solver.from_string(script);
        // After a syntax error Z3 keeps no assertion, and the crate reports nothing.
        if solver.get_assertions().is_empty() {
            return Err("Z3 could not read the script".into());
        }
        match (solver.check(), solver.get_model()) {
            (SatResult::Unsat, _) => Ok(None),
            (SatResult::Sat, Some(model)) => {
                let constant = |name: z3::FuncDecl| match model.get_interp(&name)? {
                    Interp::Const(value) => Some((name.name(), sexp(&value))),
                    Interp::Func(_) => None,
                };
                Ok(Some(
                    model.iter().filter(|name| name.arity() == 0).filter_map(constant).collect(),
                ))
            }
            _ => Err(format!("Z3 gave up ({})", solver.get_reason_unknown().unwrap_or_default())),
        }
    })
}

/// Z3's own printing would name shared parts with `let`.
fn sexp(value: &Dynamic) -> Sexp {
    let parts = value.children();
    if parts.is_empty() {
        return Sexp::Atom(value.to_string());
    }
    Sexp::List(
        std::iter::once(Sexp::Atom(value.decl().name())).chain(parts.iter().map(sexp)).collect(),
    )
}
