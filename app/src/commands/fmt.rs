//! `pantograph fmt`.

use std::io::Write;
use std::path::{Path, PathBuf};

use clap::Args;
use pantograph_spec::Language;
use serde::Serialize;

use super::{Destination, each_file, print_json};
use crate::diagnostic::Diagnostic;
use crate::failure::{Failure, Outcome};
use crate::options::LanguageOption;
use crate::source::Source;

/// Print programs formatted, with every annotation
#[derive(Args)]
#[command(after_help = "\
Examples:
  echo 'let id = fun x => x in id 1' | pantograph fmt -
  pantograph fmt --check examples/*.pg")]
pub struct Fmt {
    /// The programs, as text or as the authors' editor saves them; `-` is standard input
    #[arg(required = true, value_name = "PROGRAM")]
    programs: Vec<PathBuf>,
    /// Write each result back to its file
    #[arg(long)]
    in_place: bool,
    /// Write nothing, but name the files that would change, and exit with 1 if there is one
    #[arg(long, conflicts_with = "in_place")]
    check: bool,
    /// Print the result as JSON, one line for each file
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    language: LanguageOption,
}

#[derive(Serialize)]
struct Report<'a> {
    /// Only if there are several.
    #[serde(skip_serializing_if = "Option::is_none")]
    file: Option<&'a str>,
    program: &'a str,
}

impl Fmt {
    pub fn run(self, out: &mut dyn Write) -> Outcome {
        let (language, mut unformatted) = (self.language.load()?, 0);
        let outcome = each_file(&self.programs, self.json, out, |path, source, out| {
            if !self.check {
                return self.format(&language, path, &source, out);
            }
            unformatted += usize::from(self.would_change(&language, &source, out)?);
            Ok(())
        });
        let files = match unformatted {
            0 => return outcome,
            1 => "1 file is".into(),
            count => format!("{count} files are"),
        };
        let error = Diagnostic::new("format", format!("{files} not formatted"));
        let failure = Failure::from(error).help("`pantograph fmt --in-place` formats a file");
        Err(outcome.err().into_iter().rfold(failure, |later, earlier| earlier.and(later)))
    }

    fn format(
        &self,
        language: &Language,
        path: &Path,
        source: &Source,
        out: &mut dyn Write,
    ) -> Outcome {
        let destination = Destination::new(self.in_place, path, source)?;
        let text = language.printer().packed_text(&source.program(language)?)?;
        let file = (self.programs.len() > 1).then_some(&*source.name);
        if let Some(file) = file.filter(|_| !self.json && !self.in_place) {
            writeln!(out, "==> {file} <==")?;
        }
        destination.deliver(&text, (!self.json).then_some(&mut *out))?;
        if self.json { print_json(out, &Report { file, program: &text }) } else { Ok(()) }
    }

    fn would_change(
        &self,
        language: &Language,
        source: &Source,
        out: &mut dyn Write,
    ) -> Outcome<bool> {
        let text = language.printer().packed_text(&source.program(language)?)?;
        let changes = source.differs_from(&text);
        if self.json {
            print_json(out, &serde_json::json!({ "file": source.name, "formatted": !changes }))?;
        } else if changes {
            writeln!(out, "{}", source.name)?;
        }
        Ok(changes)
    }
}
