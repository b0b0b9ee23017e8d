//! Proof obligations, generated from the typing table and the step rules of a calculus.
//!
//! Writing them as SMT-LIB needs nothing more. With the `z3` feature, `Obligation::solve`
//! discharges them.
//!
//! ```
//! use pantograph_spec::{Calculus, Language, RuleSet};
//!
//! let calculus = Calculus::new(Language::core(), RuleSet::REPAIRED);
//! let obligations = pantograph_checker::prove::obligations(&calculus);
//! let insert_abs = obligations.iter().find(|o| o.name() == "preservation/insert-abs-down");
//! assert!(insert_abs.and_then(|o| o.script()).is_some_and(|s| s.ends_with("(check-sat)\n")));
//! ```

mod induction;
mod laws;
#[cfg(feature = "z3")]
mod model;
mod obligation;
mod smt;
#[cfg(feature = "z3")]
mod solve;
mod step;
#[cfg(all(test, feature = "z3"))]
mod tests;
mod theory;

use pantograph_spec::Calculus;

pub use obligation::Obligation;
#[cfg(feature = "z3")]
pub use solve::{EFFORT, Finding, Verdict, solve_all};

/// Every obligation: the laws of diffs, then the claims about each step rule.
pub fn obligations(calculus: &Calculus) -> Vec<Obligation> {
    let mut obligations = laws::obligations();
    obligations.extend(step::obligations(calculus));
    obligations
}
