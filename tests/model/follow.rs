//! The Rust follows a run of the model, and is compared with it at each state.

use pantograph_spec::{Calculus, Rule, Step, Term};

use crate::edits::Edit;
use crate::names::Names;
use crate::oracle::Run;
use crate::view::view;

/// The reference interpreter, perhaps with a bug.
pub struct Interpreter {
    pub calculus: Calculus,
    /// A rule whose steps are offered only when there is no other.
    pub postponed: Option<Rule>,
}

/// Where the Rust and the model part.
pub struct Difference {
    pub what: &'static str,
    details: String,
}

impl From<Difference> for String {
    fn from(Difference { what, details }: Difference) -> String {
        format!("differs in: {what}\n{details}")
    }
}

impl From<Calculus> for Interpreter {
    fn from(calculus: Calculus) -> Interpreter {
        Interpreter { calculus, postponed: None }
    }
}

impl Interpreter {
    fn steps(&self, state: &Term) -> Vec<Step> {
        let mut steps = self.calculus.steps(state);
        if steps.iter().any(|step| Some(step.rule) != self.postponed) {
            steps.retain(|step| Some(step.rule) != self.postponed);
        }
        steps
    }

    /// Compares the set-up, the steps of each state, and the final program. Both sides list steps
    /// in preorder, so equal lists are asked for, rules included. `taken` sees each step of the run.
    pub fn follow(
        &self,
        names: &Names,
        edit: &Edit,
        run: &Run,
        mut taken: impl FnMut(&Term, &Step),
    ) -> Result<(), Difference> {
        let mut state = edit.set_up(&self.calculus);
        let at = |state: &Term| names.language.show(state).to_string();
        same("set-up", &[view(names, &state)], &[run.set_up], || at(&state))?;
        for (expected, choice) in &run.choices {
            let steps = self.steps(&state);
            let mut next: Vec<Term> = steps.iter().map(|step| step.apply(&state)).collect();
            let shown = |(step, next): (&Step, _)| format!("{:?} {}", step.rule, view(names, next));
            let listed: Vec<String> = steps.iter().zip(&next).map(shown).collect();
            same("next states", &listed, expected, || at(&state))?;
            taken(&state, &steps[*choice]);
            state = next.swap_remove(*choice);
        }
        let left = Vec::from_iter(self.steps(&state).iter().map(|step| step.rule.to_string()));
        same("next states", &left, &[], || at(&state))?;
        let program = self.calculus.finish(&state).map(|program| view(names, &program));
        same("final program", program.as_slice(), run.program.as_slice(), || at(&state))
    }
}

/// The engine, the normaliser and the run all end in one program.
pub fn compare_results(names: &Names, edit: &Edit, run: &Run) -> Result<(), Difference> {
    let engine = [view(names, &edit.engine_result)];
    let at = || names.language.show(&edit.engine_result).to_string();
    same("engine and run", &engine, run.program.as_slice(), at)?;
    same("engine and normaliser", &engine, run.normalised.as_slice(), at)
}

pub fn same(
    what: &'static str,
    rust: &[String],
    model: &[&str],
    at: impl FnOnce() -> String,
) -> Result<(), Difference> {
    if rust == model {
        return Ok(());
    }
    let (rust, model) = (rust.join("\n       "), model.join("\n       "));
    Err(Difference { what, details: format!("at     {}\nRust   {rust}\nmodel  {model}", at()) })
}
