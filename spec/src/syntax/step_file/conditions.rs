//! Side conditions.

use super::Reader;
use super::letters::{Sort, letter, misused};
use super::tokens::too_long;
use crate::pattern::{Quality, Subject, Test};
use crate::syntax::lexer::syntax;
use crate::{FormId, Name, Result, brief, limits};

/// The words of conditions, apart from those of a [`Quality`].
pub(super) const WORDS: [&str; 6] = ["and", "or", "not", "is", "called", "resolves"];

fn joined(mut tests: Vec<Test>, join: fn(Vec<Test>) -> Test) -> Test {
    if tests.len() == 1 { tests.remove(0) } else { join(tests) }
}

impl Reader<'_> {
    pub(super) fn condition(&mut self) -> Result<Test> {
        let all = |reader: &mut Self| Ok(joined(reader.list("and", Reader::negation)?, Test::All));
        Ok(joined(self.list("or", all)?, Test::Any))
    }

    fn list(&mut self, word: &str, item: fn(&mut Self) -> Result<Test>) -> Result<Vec<Test>> {
        let mut items = vec![item(self)?];
        while self.cursor.eat(word) {
            items.push(item(self)?);
        }
        Ok(items)
    }

    fn negation(&mut self) -> Result<Test> {
        self.nested(|reader| {
            if reader.cursor.eat("not") {
                return Ok(Test::Not(Box::new(reader.negation()?)));
            }
            if reader.cursor.eat("(") {
                let test = reader.condition()?;
                return reader.cursor.expect(")").map(|()| test);
            }
            reader.test()
        })
    }

    fn test(&mut self) -> Result<Test> {
        let (span, word) = (self.cursor.span(), self.cursor.word());
        if let Some(define) = self.defines.iter().find(|it| it.name.as_str() == word) {
            self.size += define.size;
            self.cursor.advance();
            let test = Test::Named(define.name, define.test.clone());
            return if self.size > limits::STEP_TOKENS { Err(too_long(span)) } else { Ok(test) };
        }
        let quality = Quality::WORDS.iter().find(|(it, _)| *it == word).map(|(_, it)| *it);
        if quality.is_none() && !matches!(word, "is" | "called" | "resolves") {
            return self.comparison();
        }
        self.cursor.advance();
        let (subject, quality) = match quality {
            _ if word == "called" => return Ok(Test::Called),
            _ if word == "resolves" => return Ok(Test::Resolves),
            Some(quality) if self.cursor.word() != "(" => {
                return Ok(Test::Has(Subject::This, quality));
            }
            Some(quality) => (self.subject()?, quality),
            None => (self.subject()?, Quality::Is(self.form()?)),
        };
        self.cursor.expect(")")?;
        if subject == Subject::Outside && matches!(quality, Quality::Busy | Quality::Neutral) {
            let message = format!("`{word}` looks down, so it cannot be asked of `outside`");
            return Err(misused(message, self.cursor.since(span)));
        }
        Ok(Test::Has(subject, quality))
    }

    fn subject(&mut self) -> Result<Subject> {
        self.cursor.expect("(")?;
        match Subject::WORDS.into_iter().find(|(word, _)| self.cursor.eat(word)) {
            Some((_, subject)) => Ok(subject),
            None => {
                let what = "`this`, `inside`, `outside`, `function` or the letter of a term";
                self.letter(Sort::Term, what).map(Subject::Letter)
            }
        }
    }

    /// The name of a typing rule. In backticks, a language file's hides one of the core's.
    fn form(&mut self) -> Result<FormId> {
        self.cursor.expect(",")?;
        let name = self.cursor.name().unwrap_or(Name::new(self.cursor.word()));
        let mut named = self.language.forms().filter(|(_, form)| form.name == name);
        let found = if self.cursor.word().is_empty() { named.next_back() } else { named.next() };
        let names = self.language.forms().map(|(_, form)| form.name.as_str());
        let unknown =
            || self.cursor.expected("the name of a typing rule").suggest(name.as_str(), names);
        let (id, _) = found.ok_or_else(unknown)?;
        self.cursor.advance();
        Ok(id)
    }

    /// `δ = id`, `Δ = id`, or two types.
    fn comparison(&mut self) -> Result<Test> {
        let (span, word) = (self.cursor.span(), self.cursor.word());
        let test = match letter(word).map(|(sort, _)| sort) {
            Some(Sort::Context) => Test::KeepsContext(self.letter(Sort::Context, "")?),
            Some(Sort::Diff) if self.cursor.ahead(1) != "." => {
                Test::KeepsType(self.letter(Sort::Diff, "")?)
            }
            None if word.starts_with(char::is_lowercase) && self.cursor.name().is_some() => {
                let known = Quality::WORDS.map(|(word, _)| word).into_iter().chain(WORDS);
                return Err(syntax(format!("there is no condition `{}`", brief(word)))
                    .at(span)
                    .help("docs/steps.md lists them; a `define` can use only those before it")
                    .suggest(word, known.chain(self.defines.iter().map(|it| it.name.as_str()))));
            }
            None if self.cursor.name().is_none() => {
                return Err(self.cursor.expected("a condition"));
            }
            _ => {
                let (left, is_equal) = (self.ty()?, self.equality()?);
                return Ok(signed(Test::SameType(left, self.ty()?), is_equal));
            }
        };
        let is_equal = self.equality()?;
        self.cursor.expect("id").map(|()| signed(test, is_equal))
    }

    fn equality(&mut self) -> Result<bool> {
        let sign = ["=", "==", "!="].into_iter().find(|sign| self.cursor.eat(sign));
        Ok(sign.ok_or_else(|| self.cursor.expected("`=` or `!=`"))? != "!=")
    }
}

fn signed(test: Test, holds: bool) -> Test {
    if holds { test } else { Test::Not(Box::new(test)) }
}
