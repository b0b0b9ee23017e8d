//! `pantograph fmt`.

use std::io::Write;
use std::path::PathBuf;

use clap::Args;

use super::{Destination, print_json};
use crate::failure::Outcome;
use crate::options::LanguageOption;
use crate::source::Source;

/// Print a program formatted, with every annotation
#[derive(Args)]
#[command(after_help = "Example:\n  echo 'let id = fun x => x in id 1' | pantograph fmt -")]
pub struct Fmt {
    /// The program, as text or as the authors' editor saves it; `-` is standard input
    program: PathBuf,
    /// Write the result back to the file
    #[arg(long)]
    in_place: bool,
    /// Print the result as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    language: LanguageOption,
}

impl Fmt {
    pub fn run(self, out: &mut dyn Write) -> Outcome {
        let (language, source) = (self.language.load()?, Source::read(&self.program)?);
        let destination = Destination::new(self.in_place, &self.program, &source)?;
        let text = language.printer().text(&source.program(&language)?.term)?;
        destination.deliver(&text, (!self.json).then_some(&mut *out))?;
        if self.json { print_json(out, &serde_json::json!({ "program": text })) } else { Ok(()) }
    }
}
