//! The arguments that several commands share.

use std::path::PathBuf;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, ValueEnum};
use pantograph_spec::{Calculus, Language, Repair, RuleSet, Script};

use crate::failure::{Failure, Outcome};
use crate::source::Source;

#[derive(Args)]
pub struct LanguageOption {
    /// A language file, which adds types and forms to the core
    #[arg(long, value_name = "FILE")]
    pub language: Option<PathBuf>,
}

impl LanguageOption {
    pub fn load(&self) -> Outcome<Language> {
        let Some(path) = &self.language else { return Ok(Language::core()) };
        let source = Source::read(path)?;
        Language::read(&source.text).map_err(|error| source.fault(&error))
    }
}

#[derive(Clone, Copy, ValueEnum)]
enum Base {
    /// The calculus as printed
    Paper,
    /// The calculus with the ten repairs
    Repaired,
}

#[derive(Args)]
pub struct RuleOptions {
    /// The rule set
    #[arg(long, value_enum, default_value = "repaired")]
    rules: Base,
    /// Switch one repair on, as an addition to `--rules paper`; may be repeated
    #[arg(long, value_name = "REPAIR", value_delimiter = ',', value_parser = repair())]
    with: Vec<Repair>,
    /// Switch one repair off, or one clause of `wait`; may be repeated
    #[arg(long, value_name = "REPAIR", value_delimiter = ',', value_parser = repair())]
    without: Vec<Repair>,
    #[command(flatten)]
    pub language: LanguageOption,
}

fn repair() -> impl TypedValueParser<Value = Repair> {
    PossibleValuesParser::new(Repair::named().map(Repair::name))
        .try_map(|name| name.parse::<Repair>())
}

impl RuleOptions {
    fn rule_set(&self) -> Outcome<RuleSet> {
        if let Some(both) = self.with.iter().find(|repair| self.without.contains(repair)) {
            let name = both.name();
            return Err(Failure::usage(format!("`--with {name}` contradicts `--without {name}`")));
        }
        let mut rules = match self.rules {
            Base::Paper => RuleSet::PAPER,
            Base::Repaired => RuleSet::REPAIRED,
        };
        // The clauses come after `wait`, so that one of them can be an exception to it.
        for repair in Repair::named() {
            if self.with.contains(&repair) {
                rules = rules.with(repair);
            } else if self.without.contains(&repair) {
                rules = rules.without(repair);
            }
        }
        Ok(rules)
    }

    pub fn calculus(&self) -> Outcome<Calculus> {
        Ok(Calculus::new(self.language.load()?, self.rule_set()?))
    }
}

/// A program and the commands to run on it.
#[derive(Args)]
pub struct EditInput {
    /// The program, as text or as the authors' editor saves it; `-` is standard input
    pub program: PathBuf,
    /// A file of commands, one a line
    script: Option<PathBuf>,
    /// A command, to run after the script's; may be repeated
    #[arg(short = 'e', long = "execute", value_name = "COMMAND", allow_hyphen_values = true)]
    commands: Vec<String>,
}

impl EditInput {
    /// The program; then the script and each `-e`, with the texts that their errors point into.
    pub fn read(&self) -> Outcome<(Source, Vec<(Source, Script)>)> {
        let program = Source::read(&self.program)?;
        let inline = self
            .commands
            .iter()
            .zip(1..)
            .map(|(text, i)| Ok(Source::inline(format!("<-e {i}>"), text)));
        let read = |source: Outcome<Source>| {
            let source = source?;
            let script = Script::read(&source.text).map_err(|error| source.fault(&error))?;
            Ok((source, script))
        };
        let scripts = self.script.iter().map(|path| Source::read(path)).chain(inline).map(read);
        Ok((program, scripts.collect::<Outcome<_>>()?))
    }
}
