//! The arguments that several commands share.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use clap::{Arg, Args, Command};
use pantograph_spec::{Calculus, Language, Repair, RuleSet, Script};

use crate::failure::{Failure, Outcome, warn_of};
use crate::source::Source;

#[derive(Args)]
pub struct LanguageOption {
    /// A language file, which adds types and forms to the core; may be repeated
    #[arg(long = "language", value_name = "FILE")]
    pub files: Vec<PathBuf>,
}

impl LanguageOption {
    pub fn load(&self) -> Outcome<Language> {
        self.files.iter().try_fold(Language::core(), |language, path| {
            let source = Source::read(path)?;
            let language = language.extended(&source.text).map_err(|error| source.fault(&error))?;
            source.diagnostics(language.warnings()).iter().for_each(warn_of);
            Ok(language)
        })
    }
}

#[derive(Args)]
pub struct ThreadOption {
    /// The number of threads [default: one for each core]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
}

impl ThreadOption {
    /// 0 stands for one for each core.
    pub fn count(&self) -> usize {
        self.threads.map_or(0, usize::from)
    }

    /// Does parallel work on that many threads.
    pub fn install<R: Send>(&self, work: impl FnOnce() -> R + Send) -> Outcome<R> {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(self.count()).build();
        Ok(pool
            .map_err(|error| Failure::io(format!("cannot start threads: {error}")))?
            .install(work))
    }
}

/// What `--rules` names.
#[derive(Clone)]
pub enum Rules {
    Named(RuleSet),
    File(PathBuf),
}

#[derive(Clone)]
pub struct RulesParser;

impl RulesParser {
    fn names() -> [PossibleValue; 2] {
        [
            PossibleValue::new("paper").help("The calculus as printed"),
            PossibleValue::new("repaired").help("The calculus with the ten repairs"),
        ]
    }
}

impl TypedValueParser for RulesParser {
    type Value = Rules;

    fn parse_ref(
        &self,
        command: &Command,
        arg: Option<&Arg>,
        value: &OsStr,
    ) -> Result<Rules, clap::Error> {
        let path = Path::new(value);
        let is_word =
            value.to_str().is_some_and(|word| !word.contains(['.', '/', '\\']) && word != "-");
        match PossibleValuesParser::new(RulesParser::names()).parse_ref(command, arg, value) {
            Ok(name) => {
                Ok(Rules::Named(if name == "paper" { RuleSet::PAPER } else { RuleSet::REPAIRED }))
            }
            Err(misspelt) if is_word && !path.is_file() => Err(misspelt),
            Err(_) => Ok(Rules::File(path.into())),
        }
    }

    fn possible_values(&self) -> Option<Box<dyn Iterator<Item = PossibleValue> + '_>> {
        Some(Box::new(RulesParser::names().into_iter()))
    }
}

impl Rules {
    pub fn calculus(&self, language: Language) -> Outcome<Calculus> {
        let source = match self {
            Rules::Named(rules) => return Ok(Calculus::new(language, *rules)),
            Rules::File(path) => Source::read(path)?,
        };
        let calculus =
            Calculus::read(language, &source.text).map_err(|error| source.fault(&error))?;
        Ok(calculus.titled(&source.name))
    }

    pub fn file(&self) -> Option<&PathBuf> {
        if let Rules::File(path) = self { Some(path) } else { None }
    }
}

#[derive(Args)]
pub struct RuleOptions {
    /// The rule set, or a step file such as `extract --steps` prints
    #[arg(long, value_name = "RULES|FILE.steps", value_parser = RulesParser, default_value = "repaired")]
    pub rules: Rules,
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
    fn switched(&self, mut rules: RuleSet) -> Outcome<RuleSet> {
        if let Some(both) = self.with.iter().find(|repair| self.without.contains(repair)) {
            let name = both.name();
            return Err(Failure::usage(format!("`--with {name}` contradicts `--without {name}`")));
        }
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
        let language = self.language.load()?;
        match self.rules {
            Rules::Named(rules) => Ok(Calculus::new(language, self.switched(rules)?)),
            _ if self.with.is_empty() && self.without.is_empty() => self.rules.calculus(language),
            _ => Err(Failure::usage("`--with` and `--without` do not apply to a step file")
                .help("start the file from `pantograph extract --steps` with those options")),
        }
    }
}

/// A program and the commands to run on it.
#[derive(Args)]
pub struct EditInput {
    /// The program, as text or as the authors' editor saves it; `-` is standard input
    pub program: PathBuf,
    /// A file of commands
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
