//! One module a command: its arguments, and what it prints.

pub mod check;
pub mod edit;
pub mod explore;
pub mod extract;
pub mod fmt;
pub mod pairs;
pub mod prove;
pub mod run;
pub mod serve;
pub mod verify;

use std::fmt::Display;
use std::io::Write;
use std::path::Path;

use pantograph_spec::limits;

use crate::failure::{Failure, Outcome};
use crate::source::{Original, Source, is_stdin, save};

/// Prints one JSON value on one line.
pub fn print_json(out: &mut dyn Write, value: &impl serde::Serialize) -> Outcome {
    serde_json::to_writer(&mut *out, value).map_err(std::io::Error::from)?;
    Ok(writeln!(out)?)
}

/// Writes out the types of a report. Many nodes can share one large type, so the total is bounded.
#[derive(Default)]
pub struct TypeWriter {
    text: String,
    bytes: usize,
}

impl TypeWriter {
    pub fn show(&mut self, types: &impl Display) -> Outcome<String> {
        std::fmt::write(self, format_args!("{types}")).map_err(|_| {
            let limit = limits::REPORT_BYTES >> 20;
            Failure::fault(format!("the types in this report are past the limit of {limit} MiB"))
        })?;
        Ok(std::mem::take(&mut self.text))
    }
}

impl std::fmt::Write for TypeWriter {
    fn write_str(&mut self, text: &str) -> std::fmt::Result {
        self.bytes += text.len();
        if self.bytes > limits::REPORT_BYTES {
            Err(std::fmt::Error)
        } else {
            self.text.write_str(text)
        }
    }
}

/// Where a program goes: back to its file under `--in-place`, or else to standard output.
pub struct Destination<'a>(Option<(&'a Path, Original)>);

impl<'a> Destination<'a> {
    pub fn new(in_place: bool, path: &'a Path, source: &Source) -> Outcome<Destination<'a>> {
        if in_place && is_stdin(path) {
            return Err(Failure::usage("`--in-place` needs a file, not standard input"));
        }
        if in_place && source.is_saved() {
            return Err(Failure::usage(format!(
                "`--in-place` would overwrite the saved JSON in {0} with text\n\
                 help: convert it first: `pantograph fmt {0} > program.pg`",
                source.name
            )));
        }
        Ok(Destination(in_place.then(|| (path, Original::of(source)))))
    }

    pub fn deliver<W: Write + ?Sized>(self, program: &str, out: Option<&mut W>) -> Outcome {
        match (self.0, out) {
            (Some((path, original)), _) => {
                save(path, &original, program).map(drop).map_err(Failure::usage)
            }
            (None, Some(out)) => Ok(writeln!(out, "{program}")?),
            (None, None) => Ok(()),
        }
    }
}
