//! `pantograph extract`.

use std::io::Write;

use clap::{ArgGroup, Args};
use pantograph_checker::extract;

use crate::failure::Outcome;
use crate::options::RuleOptions;

/// Write out the rules as LaTeX or Markdown
#[derive(Args)]
#[command(group(ArgGroup::new("format").required(true)))]
#[command(after_help = "Example:\n  pantograph extract --latex --rules paper > rules.tex")]
pub struct Extract {
    /// The rules as a LaTeX document, set with mathpartir
    #[arg(long, group = "format")]
    latex: bool,
    /// The rules as Markdown tables
    #[arg(long, group = "format")]
    markdown: bool,
    #[command(flatten)]
    rules: RuleOptions,
}

impl Extract {
    pub fn run(self, out: &mut dyn Write) -> Outcome {
        let calculus = self.rules.calculus()?;
        let write = if self.latex { extract::latex } else { extract::markdown };
        Ok(out.write_all(write(&calculus).as_bytes())?)
    }
}
