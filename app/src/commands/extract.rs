//! `pantograph extract`.

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};

use clap::{ArgGroup, Args};
use pantograph_checker::extract;
use pantograph_checker::prove::Obligation;

use super::prove::selected;
use crate::failure::{Failure, Outcome, warn};
use crate::options::RuleOptions;

/// Write out the rules as a step file, LaTeX or Markdown, their proof obligations as SMT-LIB, or a language for Coq
#[derive(Args)]
#[command(group(ArgGroup::new("format").required(true)), after_help = EXAMPLES)]
pub struct Extract {
    /// The step rules as a file to change, and to give to `--rules`
    #[arg(long, group = "format")]
    steps: bool,
    /// The rules as a LaTeX document, set with mathpartir
    #[arg(long, group = "format")]
    latex: bool,
    /// The rules as Markdown tables
    #[arg(long, group = "format")]
    markdown: bool,
    /// The obligations as one SMT-LIB script, in which `unsat` means proved
    #[arg(long, group = "format")]
    smt: bool,
    /// The language as a Coq file, with the four theorems for it; it compiles against proofs/
    #[arg(long, group = "format")]
    coq: bool,
    /// With --smt: write one file for each obligation in this directory instead
    #[arg(short, long, value_name = "DIRECTORY", conflicts_with_all = ["steps", "latex", "markdown", "coq"])]
    out: Option<PathBuf>,
    /// With --smt: only the obligations whose names start with one of these
    #[arg(value_name = "NAME", conflicts_with_all = ["steps", "latex", "markdown", "coq"])]
    names: Vec<String>,
    #[command(flatten)]
    rules: RuleOptions,
}

const EXAMPLES: &str = "\
Examples:
  pantograph extract --steps --rules paper > mine.steps
  pantograph extract --latex --rules paper > rules.tex
  pantograph extract --coq --language pairs.rules > Pairs.v
  pantograph extract --smt preservation | z3 -in
  pantograph extract --smt --out obligations";

impl Extract {
    pub fn run(self, out: &mut dyn Write) -> Outcome {
        let calculus = self.rules.calculus()?;
        if self.coq {
            if !pantograph_engine::implements(&calculus) {
                let rules = calculus.title();
                return Err(Failure::usage(format!(
                    "the theorems are proved for `repaired`, and not for `{rules}`"
                )));
            }
            return Ok(out.write_all(extract::coq(calculus.language()).as_bytes())?);
        }
        if !self.smt {
            let typeset = if self.latex { extract::latex } else { extract::markdown };
            let write = if self.steps { extract::steps } else { typeset };
            return Ok(out.write_all(write(&calculus).as_bytes())?);
        }
        for (obligation, number) in selected(&calculus, &self.names)?.iter().zip(1..) {
            let name = obligation.name();
            match (obligation.script(), &self.out) {
                (None, _) => warn(&format!("`{name}` is left out: {}", obligation.obstacle())),
                (Some(script), None) => writeln!(out, "{script}(echo \"{name}\")\n(reset)\n")?,
                (Some(script), Some(directory)) => {
                    let path = file(directory, number, obligation);
                    let written =
                        fs::create_dir_all(directory).and_then(|()| fs::write(&path, script));
                    let path = path.display();
                    written
                        .map_err(|error| Failure::io(format!("cannot write {path}: {error}")))?;
                    writeln!(out, "{path}")?;
                }
            }
        }
        Ok(())
    }
}

/// The number keeps apart the names that differ only in symbols or in case.
fn file(directory: &Path, number: usize, obligation: &Obligation) -> PathBuf {
    let words = obligation.name().split(|letter: char| !letter.is_ascii_alphanumeric());
    let words: Vec<&str> = words.filter(|word| !word.is_empty()).collect();
    directory.join(format!("{number:04}-{:.100}.smt2", words.join("-")))
}
