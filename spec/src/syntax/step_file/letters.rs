//! The letters of one rule: which sort a word is, and whether the left side has bound it.

use super::Reader;
use crate::pattern::Type;
use crate::{Error, ErrorKind, Name, Result, Span};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Sort {
    Term,
    Type,
    Diff,
    Context,
    Variable,
}

/// The sort of a word that is a letter and perhaps a number, and its usual spelling.
pub(super) fn letter(word: &str) -> Option<(Sort, Name)> {
    let stem = word.trim_end_matches(|it: char| it.is_ascii_digit());
    let (sort, usual) = match (stem, stem.as_bytes()) {
        ("δ" | "𝛿" | "delta", _) => (Sort::Diff, "δ"),
        ("Δ" | "Delta", _) => (Sort::Context, "Δ"),
        ("t", _) => (Sort::Term, stem),
        (_, [b'A'..=b'Z']) => (Sort::Type, stem),
        (_, [b'a'..=b'z']) => (Sort::Variable, stem),
        _ => return None,
    };
    Some((sort, Name::new(&format!("{usual}{}", &word[stem.len()..]))))
}

/// How a rule came by a variable.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Origin {
    /// The left side has `x`, or has `$x` under a boundary that adds it.
    Bound,
    Free,
    /// The left side binds it.
    Binder,
    /// The right side binds it.
    Rebound,
}

/// A fault that is not in the grammar, but in what the letters stand for.
pub(super) fn misused(message: impl Into<String>, span: Span) -> Error {
    Error::new(ErrorKind::Type, message).at(span)
}

pub(super) fn unmatchable(what: &str, span: Span) -> Error {
    misused(format!("a left side cannot match {what}"), span)
}

impl Reader<'_> {
    /// The name of the word here, if that is a letter of this sort.
    pub(super) fn sees(&self, sort: Sort) -> Option<Name> {
        let is_declared = |name| self.language.types().iter().any(|(it, _)| *it == name);
        let (found, name) = letter(self.cursor.word())?;
        (found == sort && !(sort == Sort::Type && is_declared(name))).then_some(name)
    }

    fn names(&mut self, sort: Sort) -> &mut Vec<Name> {
        match sort {
            Sort::Term => &mut self.alphabet.terms,
            Sort::Type => &mut self.alphabet.types,
            Sort::Diff => &mut self.alphabet.diffs,
            Sort::Context => &mut self.alphabet.contexts,
            Sort::Variable => &mut self.alphabet.variables,
        }
    }

    /// Numbers the type letters of the left side, so that each `_` comes after them.
    pub(super) fn number_types(&mut self) {
        let words = (0..self.cursor.length()).map(|i| self.cursor.ahead(i));
        for (sort, name) in Vec::from_iter(words.take_while(|it| *it != "~>").filter_map(letter)) {
            if sort == Sort::Type && !self.alphabet.types.contains(&name) {
                self.alphabet.types.push(name);
            }
        }
        // A `Shape` always has an `A`.
        self.alphabet.types.extend(self.alphabet.types.is_empty().then(Name::blank));
    }

    /// Reads a letter, and gives its number. Only the left side may have a new one.
    pub(super) fn letter(&mut self, sort: Sort, what: &str) -> Result<usize> {
        let name = self.sees(sort).ok_or_else(|| self.cursor.expected(what))?;
        let (is_left, written, span) = (self.is_left, self.cursor.text(), self.cursor.advance());
        let names = self.names(sort);
        if let Some(i) = names.iter().position(|it| *it == name) {
            return Ok(i);
        }
        if !is_left {
            let known = names.iter().filter(|it| !it.is_blank()).map(|it| format!("`{it}`"));
            let help = match Vec::from_iter(known).join(", ") {
                none if none.is_empty() => "the left side has no letter of this sort".into(),
                known => format!("of this sort, the left side has {known}"),
            };
            let error = misused(format!("`{written}` is not bound by the left side"), span);
            return Err(error.help(help));
        }
        names.push(name);
        Ok(names.len() - 1)
    }

    /// A letter for a type that the left side does not name.
    pub(super) fn any_type(&mut self) -> Type {
        self.alphabet.types.push(Name::blank());
        Type::Letter(self.alphabet.types.len() - 1)
    }

    /// Reads the letter of a variable or a binder. Gives its number and, unless it is new, its origin.
    pub(super) fn variable(&mut self, is_binder: bool) -> Result<(usize, Option<Origin>)> {
        let is_new = |name: &Name| is_binder && !self.alphabet.variables.contains(name);
        self.alphabet.variables.extend(self.sees(Sort::Variable).filter(is_new));
        let x = self.letter(Sort::Variable, "the letter of a variable, such as `x` or `y2`")?;
        Ok((x, self.variables.get(x).map(|(origin, _)| *origin)))
    }

    /// The type of a variable: the one that is stated, or else the one that it had before.
    pub(super) fn note(&mut self, x: usize, origin: Origin, ty: Option<Type>) -> Option<Type> {
        let ty = ty.or_else(|| Some(self.variables.get(x)?.1.clone()));
        let ty = ty.or_else(|| self.is_left.then(|| self.any_type()))?;
        if x == self.variables.len() {
            self.variables.push((origin, ty.clone()));
        } else if origin == Origin::Rebound {
            self.variables[x] = (origin, ty.clone());
        }
        Some(ty)
    }
}
