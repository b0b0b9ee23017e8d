//! Type safety of evaluation.

use pantograph_spec::{Cause, FormId, Language, Term};

use crate::invariants::check_program;

/// Most generated programs that end at all take a few dozen steps.
const STEPS: u64 = 1_000;

/// A well-typed program gives a well-typed value of its own type, or stops for a reason other than
/// a type error that it does not show.
pub(super) fn check(language: &Language, program: &Term) -> Result<(), String> {
    match language.evaluator().steps(STEPS).run(program) {
        Ok(value) if value.ty != program.ty => {
            Err(format!("the program is a `{}`, but its value is a `{}`", program.ty, value.ty))
        }
        Ok(value) => check_program(language, &value).map_err(|fault| {
            format!("the value `{}` is ill typed: {fault}", language.show(&value))
        }),
        Err(stop) if stop.cause == Cause::TypeError => {
            let is_marked =
                program.subterms().nth(stop.node).is_some_and(|it| it.is(FormId::ERROR));
            is_marked.then_some(()).ok_or(format!("evaluation is stuck at node {}", stop.node))
        }
        Err(_) => Ok(()),
    }
}
