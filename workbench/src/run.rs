//! The value of one revision of the program, found at most once.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, OnceLock};

use pantograph_spec::{Cause, Error};

use crate::printout::Printout;
use crate::wording::Refusal;

/// A longer value is cut short. The longest integer fits.
const MOST_LETTERS: usize = 200_000;

pub struct Run {
    printout: Arc<Printout>,
    cancelled: AtomicBool,
    outcome: OnceLock<Result<String, Refusal>>,
}

impl Run {
    pub fn new(printout: Arc<Printout>) -> Run {
        Run { printout, cancelled: AtomicBool::new(false), outcome: OnceLock::new() }
    }

    pub fn cancel(&self) {
        self.cancelled.store(true, Ordering::Relaxed);
    }

    /// The value as text, so that the page's numbers never round it.
    pub fn outcome(&self) -> &Result<String, Refusal> {
        self.outcome.get_or_init(|| {
            let (language, program) = (&self.printout.language, &self.printout.program());
            let value = language.evaluator().cancelled_by(&self.cancelled).run(program);
            let mut text = language.show(&value.map_err(|stop| {
                let mut error = Error::from(stop);
                error.message += &format!(", on line {}", self.printout.line_of(stop.node) + 1);
                match stop.cause {
                    Cause::Steps(_) | Cause::Memory(_) => error.help("the program may never end"),
                    _ => error,
                }
            })?);
            if let Some((cut, _)) = text.char_indices().nth(MOST_LETTERS) {
                text.replace_range(cut.., "…");
            }
            Ok(text)
        })
    }
}
