//! One module a command: its arguments, and what it prints.

pub mod bench;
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
use std::path::{Path, PathBuf};

use pantograph_spec::limits;

use crate::diagnostic::Diagnostic;
use crate::failure::{Failure, Outcome};
use crate::output::Output;
use crate::source::{Original, Source, is_stdin, name_of, save};

/// Prints one JSON value on one line.
pub fn print_json(out: &mut dyn Write, value: &impl serde::Serialize) -> Outcome {
    serde_json::to_writer(&mut *out, value).map_err(std::io::Error::from)?;
    Ok(writeln!(out)?)
}

/// Does the same for each of some files, whatever becomes of the others. With `json`, each file
/// gets one line, which is its errors if `handle` fails before it has printed a report.
pub fn each_file(
    paths: &[PathBuf],
    json: bool,
    out: &mut dyn Write,
    mut handle: impl FnMut(&Path, Source, &mut dyn Write) -> Outcome,
) -> Outcome {
    let mut failures = Vec::new();
    for path in paths {
        let mut out = Output::new(&mut *out);
        let Err(failure) = Source::read(path).and_then(|source| handle(path, source, &mut out))
        else {
            continue;
        };
        let failure = failure.in_file(&name_of(path));
        if json && out.is_unused() {
            print_json(
                &mut out,
                &serde_json::json!({ "file": name_of(path), "errors": failure.errors }),
            )?;
        }
        failures.push(failure);
    }
    failures.into_iter().reduce(Failure::and).map_or(Ok(()), Err)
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
            Diagnostic::new(
                "limit",
                format!("the types in this report are past the limit of {limit} MiB"),
            )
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
            let name = &source.name;
            let message =
                format!("`--in-place` would overwrite the saved JSON in {name} with text");
            return Err(Failure::usage(message)
                .help(format!("convert it first: `pantograph fmt {name} > program.pg`")));
        }
        Ok(Destination(in_place.then(|| (path, Original::of(source)))))
    }

    pub fn deliver<W: Write + ?Sized>(self, program: &str, out: Option<&mut W>) -> Outcome {
        match (self.0, out) {
            (Some((path, original)), _) => {
                save(path, &original, program).map(drop).map_err(Failure::io)
            }
            (None, Some(out)) => Ok(writeln!(out, "{program}")?),
            (None, None) => Ok(()),
        }
    }
}
