//! `pantograph check`.

use std::io::Write;
use std::path::PathBuf;

use clap::{Args, ValueEnum};
use pantograph_spec::{Language, Note, Packed, Subterm, brief, limits};
use serde::Serialize;

use super::{TypeWriter, each_file, print_json};
use crate::diagnostic::Diagnostic;
use crate::failure::{Failure, Outcome};
use crate::options::LanguageOption;
use crate::source::Source;

/// Print each program's type, holes and marks, or else all its errors
#[derive(Args)]
#[command(after_help = "\
Examples:
  pantograph check examples/map.pg
  pantograph check --deny marks,holes examples/*.pg
  echo '1 + true' | pantograph check --mark -")]
pub struct Check {
    /// The programs, as text or as the authors' editor saves them; `-` is standard input
    #[arg(required = true, value_name = "PROGRAM")]
    programs: Vec<PathBuf>,
    /// Print the program instead, with marks where it is ill typed or a name is unbound
    #[arg(long)]
    mark: bool,
    /// Make each of these an error; may be repeated
    #[arg(long, value_name = "WHAT", value_delimiter = ',')]
    deny: Vec<Denied>,
    /// Print the result as JSON, one line for each file
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    language: LanguageOption,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Denied {
    /// Error boundaries, free variables and commented arguments
    Marks,
    /// Each `?`
    Holes,
}

#[derive(Serialize)]
struct Report<'a> {
    /// Only if there are several.
    #[serde(skip_serializing_if = "Option::is_none")]
    file: Option<&'a str>,
    r#type: String,
    marks: Vec<Mark>,
    #[serde(skip_serializing_if = "Option::is_none")]
    program: Option<&'a str>,
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    errors: &'a [Diagnostic],
}

#[derive(Serialize)]
struct Mark {
    kind: &'static str,
    place: String,
    detail: String,
}

impl Check {
    pub fn run(self, out: &mut dyn Write) -> Outcome {
        let language = self.language.load()?;
        each_file(&self.programs, self.json, out, |_, source, out| {
            let denied = match self.mark {
                true => self.mark(&language, source, out)?,
                false => self.check(&language, &source, out)?,
            };
            if denied.is_empty() { Ok(()) } else { Err(Failure::faults(denied)) }
        })
    }

    /// Prints the report, and gives what is denied.
    fn check(
        &self,
        language: &Language,
        source: &Source,
        out: &mut dyn Write,
    ) -> Outcome<Vec<Diagnostic>> {
        let program = source.program(language).or_else(|_| {
            let all = language.diagnose(&source.text).map(Packed::from);
            all.map_err(|errors| Failure::faults(source.diagnostics(&errors)))
        })?;
        let denied = self.denied(source, &program);
        let report = self.report(source, &program, &denied)?;
        if self.json {
            print_json(out, &report)?;
            return Ok(denied);
        }
        let [heading, prefix] = [": ", ":"]
            .map(|colon| report.file.map_or(String::new(), |file| format!("{file}{colon}")));
        writeln!(out, "{heading}{}", report.r#type)?;
        for Mark { kind, place, detail } in &report.marks {
            writeln!(out, "{prefix}{place}  {kind}  {detail}")?;
        }
        Ok(denied)
    }

    /// Prints the marked program, and gives what is denied.
    fn mark(
        &self,
        language: &Language,
        source: Source,
        out: &mut dyn Write,
    ) -> Outcome<Vec<Diagnostic>> {
        let marked = language
            .read_marked(&source.text)
            .map(Packed::from)
            .map_err(|error| source.fault(&error))?;
        let (text, denied) =
            (language.printer().packed_text(&marked)?, self.denied(&source, &marked));
        drop(marked);
        if self.json {
            // The new marks have places only in the new text.
            let source = Source::inline(source.name, text);
            let report = self.report(&source, &source.program(language)?, &denied)?;
            print_json(out, &Report { program: Some(&source.text), ..report })?;
        } else if self.programs.len() > 1 {
            writeln!(out, "==> {} <==\n{text}", source.name)?;
        } else {
            writeln!(out, "{text}")?;
        }
        Ok(denied)
    }

    fn report<'a>(
        &self,
        source: &'a Source,
        program: &Packed,
        errors: &'a [Diagnostic],
    ) -> Outcome<Report<'a>> {
        let mut types = TypeWriter::default();
        let r#type = types.show(program.at(0).ty())?;
        let mark = |(term, note): (Subterm, Note)| {
            let place = source.place(term).to_string();
            Ok(Mark { kind: note.kind(), place, detail: types.show(&note)? })
        };
        let marks = marks(program).map(mark).collect::<Outcome<_>>()?;
        let file = (self.programs.len() > 1).then_some(&*source.name);
        Ok(Report { file, r#type, marks, program: None, errors })
    }

    fn denied(&self, source: &Source, program: &Packed) -> Vec<Diagnostic> {
        if self.deny.is_empty() {
            return vec![];
        }
        let class =
            |note: &Note| if let Note::Hole(_) = note { Denied::Holes } else { Denied::Marks };
        let denied = marks(program).filter(|(_, note)| self.deny.contains(&class(note)));
        let diagnostic = |(term, note): (Subterm, Note)| {
            source.locate(Diagnostic::new(note.kind(), complaint(&note)), term)
        };
        denied.take(limits::ERRORS).map(diagnostic).collect()
    }
}

fn marks(program: &Packed) -> impl Iterator<Item = (Subterm<'_>, Note)> {
    program.subterms().filter_map(|term| Some((term, term.mark()?)))
}

fn complaint(note: &Note) -> String {
    match note {
        Note::Error(inner, outer) => {
            format!(
                "this term of type `{}` stands for one of type `{}`",
                brief(inner),
                brief(outer)
            )
        }
        Note::Free(name, _) => format!("`{}` is free", brief(name)),
        Note::Commented(_) => "the last argument here is commented out".into(),
        _ => format!("a term of type `{}` is still to be written here", brief(note)),
    }
}
