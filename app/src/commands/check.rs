//! `pantograph check`.

use std::io::Write;
use std::path::PathBuf;

use clap::Args;
use pantograph_spec::{Language, Note, Place};
use serde::Serialize;

use super::{TypeWriter, print_json};
use crate::failure::Outcome;
use crate::options::LanguageOption;
use crate::source::Source;

/// Print a program's type, then its holes and marks with their places
#[derive(Args)]
#[command(after_help = "\
Examples:
  pantograph check examples/map.pg
  echo '1 + true' | pantograph check --mark -")]
pub struct Check {
    /// The program, as text or as the authors' editor saves it; `-` is standard input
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
        if !self.mark {
            return print(out, &report(&language, &source)?, self.json);
        }
        let marked = language.read_marked(&source.text).map_err(|error| source.fault(&error))?;
        let text = language.printer().text(&marked.term)?;
        drop(marked);
        if !self.json {
            return Ok(writeln!(out, "{text}")?);
        }
        // The new marks have places only in the new text.
        let source = Source::inline(source.name, text);
        let report = report(&language, &source)?;
        print_json(out, &Report { program: Some(source.text), ..report })
    }
}

fn report(language: &Language, source: &Source) -> Outcome<Report> {
    let program = source.program(language)?;
    let notes = source.places(&program, |_, term| Note::mark(term));
    let mut types = TypeWriter::default();
    let r#type = types.show(&program.term.ty)?;
    let mark = |(place, note): (Place, Note)| {
        Ok(Mark { kind: note.kind(), place: place.to_string(), detail: types.show(&note)? })
    };
    Ok(Report {
        r#type,
        marks: notes.into_iter().map(mark).collect::<Outcome<_>>()?,
        program: None,
    })
}

fn print(out: &mut dyn Write, report: &Report, as_json: bool) -> Outcome {
    if as_json {
        return print_json(out, report);
    }
    writeln!(out, "{}", report.r#type)?;
    let mut marks = report.marks.iter();
    Ok(marks
        .try_for_each(|mark| writeln!(out, "{}  {}  {}", mark.place, mark.kind, mark.detail))?)
}
