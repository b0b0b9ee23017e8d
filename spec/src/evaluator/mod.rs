//! Evaluation: call by value, left to right, within limits.

mod arithmetic;
mod builtins;
mod code;
mod coverage;
mod forms;
mod heap;
mod machine;
pub(crate) mod meaning;
mod partial;
mod read_back;
mod stop;

use std::sync::atomic::AtomicBool;

pub(crate) use coverage::uncovered;
pub(crate) use meaning::Meanings;
pub use partial::{Partial, Reached};
pub use stop::{Cause, Stop};

use crate::{Language, Term, limits};

/// Runs programs. Every run ends, with a value or with the reason why it has none.
///
/// ```
/// use pantograph_spec::{Cause, Language};
///
/// let core = Language::core();
/// let value = core.evaluator().run(&core.read_program("2 ^ 64")?.term)?;
/// assert_eq!(core.show(&value), "18446744073709551616");
///
/// let stop = core.evaluator().run(&core.read_program("1 + ?")?.term).unwrap_err();
/// assert_eq!((stop.cause, stop.node), (Cause::Hole, 2));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Evaluator<'a> {
    language: &'a Language,
    steps: u64,
    memory_mib: u32,
    digits: u32,
    nodes: usize,
    cancel: Option<&'a AtomicBool>,
}

impl Language {
    /// An evaluator with the default [`limits`].
    pub fn evaluator(&self) -> Evaluator<'_> {
        Evaluator {
            language: self,
            steps: limits::RUN_STEPS,
            memory_mib: limits::RUN_MEMORY_MIB,
            digits: limits::INTEGER_DIGITS as u32,
            nodes: usize::MAX,
            cancel: None,
        }
    }
}

impl<'a> Evaluator<'a> {
    /// Stops after this many steps. A step is one visit to a node or a list cell; arithmetic on
    /// long integers takes more, in proportion to its work.
    pub fn steps(self, steps: u64) -> Self {
        Evaluator { steps, ..self }
    }

    /// Stops when live values and pending calls, or the value as a term, take more than this.
    /// The most is [`limits::RUN_MEMORY_MIB_RAISED`].
    pub fn memory_mib(self, mib: u32) -> Self {
        Evaluator { memory_mib: mib.min(limits::RUN_MEMORY_MIB_RAISED), ..self }
    }

    /// Stops at a result of arithmetic with more decimal digits than this. The least is 19, which
    /// a machine word holds.
    pub fn digits(self, digits: u32) -> Self {
        Evaluator { digits: digits.max(19), ..self }
    }

    /// Stops at a value of more nodes than this.
    #[doc(hidden)]
    pub fn nodes(self, nodes: usize) -> Self {
        Evaluator { nodes, ..self }
    }

    /// Stops soon after another thread sets this flag.
    pub fn cancelled_by(self, flag: &'a AtomicBool) -> Self {
        Evaluator { cancel: Some(flag), ..self }
    }

    /// The value of a program, as a closed term of the same type. A function comes with a `let`
    /// for each list, function, long integer or value with fields that it has captured.
    pub fn run(self, program: &Term) -> Result<Term, Stop> {
        let language = self.language.of(program);
        let mut machine = machine::Machine::new(self, &language, program);
        let value = machine.run()?;
        let value = read_back::term(&mut machine, value, &program.ty, self.nodes);
        value.map_err(|cause| Stop { cause, node: 0 })
    }
}
