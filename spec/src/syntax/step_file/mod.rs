//! The reader of step files. `docs/steps.md` has the notation.

mod conditions;
mod diffs;
mod letters;
mod terms;
mod tokens;

use std::sync::Arc;

use letters::{Origin, letter, misused};
use tokens::{Cursor, ENTRIES};

use super::lexer::syntax;
use crate::calculus::rules::Table;
use crate::pattern::{Alphabet, Quality, SETTINGS, StepRule, Test, Type, TypeDiff};
use crate::{Error, Language, Lines, Name, Repair, Result, Rule, RuleSet, Span, brief, limits};

/// The most letters in the name of a rule.
const NAME_LENGTH: usize = 64;

struct Define {
    name: Name,
    test: Arc<Test>,
    /// Its tokens, with those of the `define`s that it uses.
    size: usize,
}

/// Reads one entry.
struct Reader<'a> {
    cursor: Cursor<'a>,
    language: &'a Language,
    defines: &'a [Define],
    size: usize,
    depth: usize,
    is_left: bool,
    alphabet: Alphabet,
    variables: Vec<(Origin, Type)>,
    term_types: Vec<(usize, Type)>,
    /// The term letters of the side that is being read.
    used_terms: Vec<usize>,
    /// For each boundary of the left side, whether it is `↑`.
    directions: Vec<bool>,
    /// The free variables in this context diff that it has not yet been seen to add.
    free_entries: Vec<(usize, Span)>,
    /// The last `id` of this diff.
    bare_id: Option<Span>,
    /// Whether a `+[…]` is open that lacks its inner brackets; and after those, what they held.
    awaits_hole: bool,
    hole: Option<TypeDiff>,
}

pub(crate) fn read(language: &Language, text: &str) -> Result<Table> {
    let (table, _) = read_with_defines(language, text)?;
    Ok(table)
}

/// Some conditions, which may use the `define`s of a file.
pub(crate) fn tests<'a>(file: &str, texts: impl Iterator<Item = &'a str>) -> Result<Vec<Test>> {
    let core = Language::core();
    let (_, defines) = read_with_defines(&core, file)?;
    let test = |text| Reader::new(text, &tokens::entries(text)?[0], &core, &defines).condition();
    texts.map(test).collect()
}

fn read_with_defines(language: &Language, text: &str) -> Result<(Table, Vec<Define>)> {
    let (entries, lines) = (tokens::entries(text)?, Lines::new(text));
    let (mut repairs, mut defines, mut steps) = (RuleSet::PAPER, Vec::new(), Vec::new());
    // A rule may use a `define` that comes after it.
    let mut numbered = Vec::from_iter(entries.iter().enumerate());
    numbered.sort_by_key(|(_, entry)| Cursor::new(text, entry).word() == "step");
    for (number, entry) in numbered {
        let mut reader = Reader::new(text, entry, language, &defines);
        let (word, span) = (reader.cursor.word(), reader.cursor.span());
        if number >= limits::RULES {
            return Err(Error::limit("the number of entries", limits::RULES).at(span));
        }
        if !ENTRIES.contains(&word) {
            let error = reader.cursor.expected("`step`, `define` or `repair`");
            return Err(match word {
                "type" | "rule" => error.help("this looks like a language file"),
                _ => error.suggest(word, ENTRIES),
            });
        }
        reader.cursor.advance();
        match word {
            "step" => steps.push(reader.step_rule(lines.position(span.start).0)?),
            "define" => {
                let define = reader.define()?;
                defines.push(define);
            }
            _ => repairs = repairs.with(reader.setting()?),
        }
    }
    if steps.is_empty() {
        return Err(syntax("this file has no `step`")
            .help("`pantograph extract --steps` prints a file to start from"));
    }
    // Only a file that is whole takes up names.
    let mut rules = [vec![], vec![]];
    for (name, span, rule) in steps {
        let up = rule.left.stepping().is_some_and(|bound| bound.up);
        let named = Rule::named(papers_name(name.as_str(), up)).map_err(|error| error.at(span))?;
        rules[usize::from(up)].push(StepRule { rule: named, ..rule });
    }
    Ok((Table { text: Some(text.into()), ..Table::new(repairs, rules) }, defines))
}

/// A name of the paper's may have its arrow as a word, or leave it out.
fn papers_name(name: &'static str, up: bool) -> &'static str {
    let (arrow, word) = if up { ("↑", " up") } else { ("↓", " down") };
    let key = |name: &str| name.replace(arrow, "").replace(word, "").replace(' ', "");
    let mut names = Rule::ALL.iter().map(|rule| rule.name());
    names.find(|known| key(known) == key(name)).unwrap_or(name)
}

impl<'a> Reader<'a> {
    fn new(
        text: &'a str,
        entry: &'a [tokens::Lexeme],
        language: &'a Language,
        defines: &'a [Define],
    ) -> Reader<'a> {
        Reader {
            cursor: Cursor::new(text, entry),
            language,
            defines,
            size: entry.len(),
            depth: 0,
            is_left: false,
            alphabet: Alphabet::default(),
            variables: vec![],
            term_types: vec![],
            used_terms: vec![],
            directions: vec![],
            free_entries: vec![],
            bare_id: None,
            awaits_hole: false,
            hole: None,
        }
    }

    fn nested<T>(&mut self, read: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        if self.depth == limits::STEP_NESTING {
            let error = Error::limit("the nesting in this entry", limits::STEP_NESTING);
            return Err(error.at(self.cursor.span()));
        }
        self.depth += 1;
        let result = read(self);
        self.depth -= 1;
        result
    }

    fn end(&self, what: &str) -> Result<()> {
        if self.cursor.is_over() { Ok(()) } else { Err(self.cursor.expected(what)) }
    }

    /// Its [`Rule`] is still to be found from the name.
    fn step_rule(mut self, line: usize) -> Result<(Name, Span, StepRule)> {
        let (name, span) = (Name::new(self.cursor.word()), self.cursor.advance());
        let is_plain = |it: char| it.is_alphanumeric() || " -_.↓↑".contains(it);
        if !name.as_str().chars().all(is_plain) || name.as_str().chars().count() > NAME_LENGTH {
            let help = format!(
                "a name has up to {NAME_LENGTH} letters, digits, spaces and `-_.↓↑`; \
                 the rule comes after a colon, or on the next line"
            );
            return Err(syntax("this cannot name a rule").at(span).help(help));
        }
        self.cursor.eat(":");
        self.is_left = true;
        self.number_types();
        let (start, left) = (self.cursor.span(), self.term()?);
        if left.stepping().is_none() {
            return Err(misused(
                "this left side has no boundary that can step",
                self.cursor.since(start),
            )
            .help("it must be a boundary, or a form with a boundary directly inside it"));
        }
        if !self.cursor.eat("~>") {
            return Err(self.cursor.expected("`⇝` or `~>`"));
        }
        (self.is_left, self.used_terms) = (false, vec![]);
        let right = (!self.cursor.eat("propagate")).then(|| self.term()).transpose()?;
        let tests = match self.cursor.eat("if").then(|| self.condition()).transpose()? {
            Some(Test::All(tests)) => tests,
            test => Vec::from_iter(test),
        };
        let (added_by, changed_by) = (self.note_by("added")?, self.note_by("changed")?);
        self.end(if tests.is_empty() {
            "`if` or the next entry"
        } else {
            "`and`, `or` or the next entry"
        })?;
        let Reader { alphabet, term_types, .. } = self;
        let (rule, line) = (Rule::ALL[0], Some(line));
        let rule =
            StepRule { rule, left, term_types, right, tests, alphabet, added_by, changed_by, line };
        Ok((name, span, rule))
    }

    fn note_by(&mut self, word: &str) -> Result<Option<Repair>> {
        let is_noted = self.cursor.eat(word);
        is_noted.then(|| self.cursor.expect("by").and_then(|()| self.repair())).transpose()
    }

    fn repair(&mut self) -> Result<Repair> {
        self.cursor.name().ok_or_else(|| self.cursor.expected("the name of a repair"))?;
        let (name, span) = (brief(self.cursor.word()), self.cursor.advance());
        name.parse().map_err(|error: Error| error.at(span))
    }

    fn setting(mut self) -> Result<Repair> {
        let (span, repair) = (self.cursor.span(), self.repair()?);
        if !SETTINGS.contains(&repair) {
            let name = repair.name();
            return Err(misused(format!("`{name}` is written in the rules themselves"), span)
                .help(format!(
                    "`pantograph extract --steps --rules paper --with {name}` shows how"
                )));
        }
        self.end("the next entry").map(|()| repair)
    }

    fn define(mut self) -> Result<Define> {
        let word = self.cursor.word();
        let name = self.cursor.name().filter(|_| !word.is_empty());
        let name = name.ok_or_else(|| self.cursor.expected("a name for the condition"))?;
        let is_taken = Quality::WORDS.iter().any(|(it, _)| *it == word)
            || conditions::WORDS.contains(&word)
            || letter(word).is_some()
            || self.defines.iter().any(|it| it.name == name);
        let span = self.cursor.advance();
        if is_taken {
            return Err(misused(format!("`{}` has a meaning already", brief(word)), span));
        }
        self.cursor.expect("=")?;
        let test = Arc::new(self.condition()?);
        self.end("`and`, `or` or the next entry")?;
        Ok(Define { name, test, size: self.size })
    }
}
