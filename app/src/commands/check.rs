//! `pantograph check`.

use std::io::Write;
use std::path::PathBuf;

use clap::Args;
use pantograph_spec::{Language, Note, Place, limits};
use serde::Serialize;

use super::print_json;
use crate::failure::{Failure, Outcome};
use crate::options::LanguageOption;
use crate::source::Source;

/// Print a program's type, then its holes and marks with their places
#[derive(Args)]
#[command(
    after_help = "Examples:\n  pantograph check examples/map.pg\n  echo '1 + true' | pantograph check --mark -"
)]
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
    // Many holes can share one large type, and each would show it in full.
    let labels = notes.iter().map(|(_, note)| labels(note)).fold(0, usize::saturating_add);
    if labels > limits::ANNOTATIONS {
        return Err(Failure::fault(format!(
            "the size of the types of all holes and marks together is past the limit of {}",
            limits::ANNOTATIONS
        )));
    }
    let mark = |(place, note): (Place, Note)| Mark {
        kind: note.kind(),
        place: place.to_string(),
        detail: note.to_string(),
    };
    let (r#type, marks) = (program.term.ty.to_string(), notes.into_iter().map(mark).collect());
    Ok(Report { r#type, marks, program: None })
}

fn labels(note: &Note) -> usize {
    match note {
        Note::Hole(ty) | Note::Commented(ty) | Note::Free(_, ty) => ty.size(),
        Note::Error(inner, outer) => inner.size() + outer.size(),
        _ => 0,
    }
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
