//! The value of one revision of the program, found at most once.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, OnceLock};

use pantograph_spec::{Cause, Error, Name, Note, Reached, Stop, Term, brief};
use serde::Serialize;

use crate::Bounds;
use crate::printout::Printout;
use crate::wording::Refusal;

/// A longer value is cut short. The longest integer fits.
const MOST_LETTERS: usize = 200_000;

pub struct Run {
    printout: Arc<Printout>,
    bounds: Option<Bounds>,
    cancelled: AtomicBool,
    outcome: OnceLock<Outcome>,
}

#[derive(Default, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Outcome {
    /// As text, so that the page's numbers never round it.
    value: Option<String>,
    is_partial: bool,
    holes: Vec<Hole>,
    refusal: Option<Refusal>,
}

#[derive(Serialize)]
struct Hole {
    /// Its id, as in a bookmark.
    node: u32,
    count: u64,
    /// For each of the first visits, the name and the value of each variable.
    scopes: Vec<Vec<[String; 2]>>,
}

impl Run {
    pub fn new(printout: Arc<Printout>, bounds: Option<Bounds>) -> Run {
        Run { printout, bounds, cancelled: AtomicBool::new(false), outcome: OnceLock::new() }
    }

    pub fn cancel(&self) {
        self.cancelled.store(true, Ordering::Relaxed);
    }

    pub fn outcome(&self) -> &Outcome {
        self.outcome.get_or_init(|| {
            self.evaluate().unwrap_or_else(|stop| Outcome {
                refusal: Some(self.explained(stop)),
                ..Outcome::default()
            })
        })
    }

    fn evaluate(&self) -> Result<Outcome, Stop> {
        let (language, program) = (&self.printout.language, &self.printout.program());
        let mut evaluator = language.evaluator().cancelled_by(&self.cancelled);
        if let Some(bounds) = self.bounds {
            evaluator = evaluator
                .steps(bounds.run_steps)
                .memory_mib(bounds.run_memory_mib)
                .nodes(bounds.depth);
        }
        let (value, holes) = match evaluator.run_partial(program) {
            Ok(partial) => (partial.value, partial.holes),
            // A fault behind a hole may be one that a plain run never comes to.
            Err(_) if self.printout.mark_count() > 0 => (evaluator.run(program)?, vec![]),
            Err(stop) => return Err(stop),
        };
        let is_partial =
            value.subterms().filter_map(Note::mark).any(|it| !matches!(it, Note::Commented(_)));
        let mut text = language.show(&value);
        if let Some((cut, _)) = text.char_indices().nth(MOST_LETTERS) {
            text.replace_range(cut.., "…");
        }
        let holes = holes.iter().map(|hole| self.hole(hole)).collect();
        Ok(Outcome { value: Some(text), is_partial, holes, refusal: None })
    }

    fn hole(&self, hole: &Reached) -> Hole {
        let variable = |(name, value): &(Name, Option<Term>)| {
            [
                brief(name),
                value.as_ref().map_or("…".into(), |it| brief(self.printout.language.show(it))),
            ]
        };
        let scopes = hole.scopes.iter().map(|scope| scope.iter().map(variable).collect()).collect();
        Hole { node: self.printout.id(hole.node).0, count: hole.count, scopes }
    }

    fn explained(&self, stop: Stop) -> Refusal {
        let mut error = Error::from(stop);
        error.message += &format!(", on line {}", self.printout.line_of(stop.node) + 1);
        match stop.cause {
            Cause::Steps(_) | Cause::Memory(_) => error.help("the program may never end").into(),
            _ => error.into(),
        }
    }
}
