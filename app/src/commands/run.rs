//! `pantograph run`.

use std::io::Write;
use std::path::PathBuf;

use clap::{Args, value_parser};
use pantograph_spec::{Cause, Error, Language, Name, Packed, Reached, Stop, Term, limits};
use serde_json::{Value, json};

use super::{TypeWriter, print_json};
use crate::failure::Outcome;
use crate::options::LanguageOption;
use crate::source::Source;

/// Print a program's value, as a term
#[derive(Args)]
#[command(after_help = "\
Examples:
  pantograph run examples/map.pg
  echo '2 ^ 1000000 % 7' | pantograph run - --max-digits 400000")]
pub struct Run {
    /// The program, as text or as the authors' editor saves it; `-` is standard input
    program: PathBuf,
    /// Stop after this many steps
    #[arg(long, value_name = "N", default_value_t = limits::RUN_STEPS)]
    max_steps: u64,
    /// Stop when values and pending calls take more than this many MiB
    #[arg(long, value_name = "MIB", default_value_t = limits::RUN_MEMORY_MIB)]
    #[arg(value_parser = value_parser!(u32).range(1..=limits::RUN_MEMORY_MIB_RAISED.into()))]
    max_memory: u32,
    /// Stop at an integer with more digits than this
    #[arg(long, value_name = "N", default_value_t = limits::INTEGER_DIGITS as u32)]
    #[arg(value_parser = value_parser!(u32).range(19..))]
    max_digits: u32,
    /// Go on around holes and marks. With --json, also give the values in scope at each hole
    #[arg(long)]
    partial: bool,
    /// Print the result as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    language: LanguageOption,
}

impl Run {
    pub fn run(self, out: &mut dyn Write) -> Outcome {
        let (language, source) = (self.language.load()?, Source::read(&self.program)?);
        let program = source.program(&language)?;
        let evaluator = language.evaluator().steps(self.max_steps);
        let (evaluator, term) =
            (evaluator.memory_mib(self.max_memory).digits(self.max_digits), program.term());
        let outcome = match self.partial {
            true => evaluator.run_partial(&term).map(|it| (it.value, it.holes)),
            false => evaluator.run(&term).map(|value| (value, vec![])),
        };
        let (value, holes) = outcome.map_err(|stop| {
            source.locate((&explained(stop)).into(), program.at(stop.node as u32))
        })?;
        let holes = Vec::from_iter(holes.iter().map(|hole| reached(&language, &program, hole)));
        drop((program, term));
        let text = language.printer().text(&value)?;
        if self.json {
            let ty = TypeWriter::default().show(&value.ty)?;
            let mut report = json!({ "value": text, "type": ty });
            if self.partial {
                report["holes"] = holes.into();
            }
            print_json(out, &report)
        } else {
            Ok(writeln!(out, "{text}")?)
        }
    }
}

fn reached(language: &Language, program: &Packed, hole: &Reached) -> Value {
    let place = program.spans.get(hole.node).map(|span| program.lines.position(span.start));
    let variable = |(name, value): &(Name, Option<Term>)| json!({ "name": name.to_string(), "value": value.as_ref().map(|it| language.show(it)) });
    let scopes =
        Vec::from_iter(hole.scopes.iter().map(|scope| Vec::from_iter(scope.iter().map(variable))));
    json!({ "place": place.map(|(line, column)| format!("{line}:{column}")), "count": hole.count, "scopes": scopes })
}

fn explained(stop: Stop) -> Error {
    let error = Error::from(stop);
    match stop.cause {
        Cause::Steps(_) => error.help("the program may never end; `--max-steps` raises the limit"),
        Cause::Memory(_) => error.help("`--max-memory` raises the limit"),
        Cause::Digits(_) => error.help("`--max-digits` raises the limit"),
        _ => error,
    }
}
