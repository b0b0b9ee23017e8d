//! A case that is one state, with no edit that leads to it.

use std::panic::{AssertUnwindSafe, catch_unwind};

use pantograph_spec::Term;

use super::outcome::Outcome;
use super::plan::Plan;
use super::{Property, orders};
use crate::generate::Case;

impl Plan<'_> {
    /// Tries the theorems and the invariants on every order of steps from `state`.
    pub fn start_from(self, state: &Term) -> Outcome {
        let mut out = Outcome::default();
        let plan = Plan { calculus: &self.calculus.of(state), ..self };
        let ended = catch_unwind(AssertUnwindSafe(|| orders::check(plan, state, true, &mut out)));
        out.expect(Property::NoPanic, ended.map_err(|_| "following the steps panics"));
        out.blame(|| Case {
            program: plan.calculus.language().whole_program(state.clone()),
            script: vec![],
        });
        (out.counts.cases, out.counts.valid_cases) = (1, 1);
        out
    }
}
