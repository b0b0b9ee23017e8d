//! `pantograph check`.

use std::io::Write;
use std::path::PathBuf;

use clap::Args;
use pantograph_spec::{Note, Program};
use serde::Serialize;

use super::print_json;
use crate::failure::Outcome;
use crate::options::LanguageOption;
use crate::source::Source;

/// Print a program's type, then its holes and marks with their places
#[derive(Args)]
#[command(
    after_help = "Examples:\n  pantograph check examples/map.pg\n  echo '1 + true' | pantograph check --mark -"
)]
pub struct Check {
    /// The program; `-` is standard input
    program: PathBuf,
    /// Print the program instead, with marks where it is ill typed or a name is unbound
    #[arg(long)]
    mark: bool,
    /// Print the result as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    language: LanguageOption,
}

#[derive(Serialize)]
struct Report {
    r#type: String,
    marks: Vec<Mark>,
    #[serde(skip_serializing_if = "Option::is_none")]
    program: Option<String>,
}

#[derive(Serialize)]
struct Mark {
    kind: &'static str,
    place: String,
    detail: String,
}

impl Check {
    pub fn run(self, out: &mut dyn Write) -> Outcome {
        let (language, source) = (self.language.load()?, Source::read(&self.program)?);
        let program = match self.mark {
            true => language.read_marked(&source.text).map_err(|error| source.fault(&error))?,
            false => source.program(&language)?,
        };
        let marked = self.mark.then(|| language.printer().print(&program.term).text);
        if let (Some(text), false) = (&marked, self.json) {
            return Ok(writeln!(out, "{text}")?);
        }
        let report =
            Report { r#type: program.term.ty.to_string(), marks: marks(&program), program: marked };
        if self.json {
            return print_json(out, &report);
        }
        writeln!(out, "{}", report.r#type)?;
        report.marks.iter().try_for_each(|mark| {
            Ok(writeln!(out, "{}  {}  {}", mark.place, mark.kind, mark.detail)?)
        })
    }
}

/// Each mark at its `LINE:COLUMN`, or at its path if the program has no text.
fn marks(program: &Program) -> Vec<Mark> {
    let (mut marks, mut stack, mut path) = (Vec::new(), vec![(&program.term, 0, 0)], Vec::new());
    let mut spans = program.spans.iter();
    while let Some((term, depth, i)) = stack.pop() {
        path.truncate(depth);
        path.push(i);
        let span = spans.next();
        if let Some(note) = Note::mark(term) {
            let place = match span.map(|span| program.lines.position(span.start)) {
                Some((line, column)) => pantograph_spec::Place::Position(line, column),
                None => pantograph_spec::Place::Path(path[1..].to_vec()),
            };
            marks.push(Mark {
                kind: note.kind(),
                place: place.to_string(),
                detail: note.to_string(),
            });
        }
        stack
            .extend(term.children.iter().enumerate().rev().map(|(i, child)| (child, depth + 1, i)));
    }
    marks
}
