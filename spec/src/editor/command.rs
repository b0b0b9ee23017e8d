//! The commands, and how each is spelled.

use std::fmt;

use super::{DataEdit, Place};
use crate::error::brief;
use crate::syntax::lexer::{Lexer, Token, syntax};
use crate::{Name, Result};

/// One command of a script. A `String` is text that is read in the scope of the place.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Command {
    /// Wraps a term in a one-hole context.
    Insert(Place, String),
    /// Removes the one-hole context between an outer place and an inner one.
    Delete(Place, Place),
    /// Changes the annotation of a `fun` or `let` by a diff.
    Annotate(Place, String),
    /// The same, by the smallest diff that gives a type.
    Retype(Place, String),
    /// Fills a hole.
    Fill(Place, String),
    /// Replaces a term with a hole.
    Erase(Place),
    /// Renames a binder; the number chooses one of several at the same node.
    Rename(Place, Option<usize>, Name),
    /// Takes a term, or the context down to an inner place, to the clipboard.
    Cut(Place, Option<Place>),
    /// The same, and leaves the program as it is.
    Copy(Place, Option<Place>),
    /// Inserts the clipboard's context, or puts its term in place of the one there.
    Paste(Place),
    /// Moves the context between the first two places to the third.
    Move(Place, Place, Place),
    /// Exchanges two terms.
    Swap(Place, Place),
    /// Takes back one command.
    Undo,
    /// Restores one command.
    Redo,
    /// Puts a term in place of another, with marks where it is ill typed.
    Replace(Place, String),
    /// Changes a declaration, and whatever uses it.
    Data(DataEdit),
}

impl Command {
    /// The term, context, type or diff that it ends in.
    pub(super) fn text(&self) -> Option<&str> {
        use Command::{Annotate, Fill, Insert, Replace, Retype};
        match self {
            Insert(_, text) | Annotate(_, text) | Retype(_, text) => Some(text),
            Fill(_, text) | Replace(_, text) => Some(text),
            Command::Data(edit) => edit.text(),
            _ => None,
        }
    }
}

const USAGE: [(&str, &str); 27] = [
    ("insert", " PLACE CONTEXT"),
    ("delete", " OUTER INNER"),
    ("annotate", " PLACE DIFF"),
    ("retype", " PLACE TYPE"),
    ("fill", " PLACE TERM"),
    ("replace", " PLACE TERM"),
    ("erase", " PLACE"),
    ("rename", " PLACE NAME"),
    ("cut", " PLACE [INNER]"),
    ("copy", " PLACE [INNER]"),
    ("paste", " PLACE"),
    ("move", " OUTER INNER PLACE"),
    ("swap", " PLACE PLACE"),
    ("undo", ""),
    ("redo", ""),
    ("add-type", " NAME [PARAMETER…] = CONSTRUCTORS"),
    ("remove-type", " TYPE"),
    ("add-constructor", " TYPE NAME [FIELD…]"),
    ("remove-constructor", " CONSTRUCTOR"),
    ("rename-constructor", " CONSTRUCTOR NAME"),
    ("move-constructor", " CONSTRUCTOR NUMBER"),
    ("add-field", " CONSTRUCTOR NUMBER [NAME :] TYPE"),
    ("remove-field", " CONSTRUCTOR NUMBER"),
    ("annotate-field", " CONSTRUCTOR NUMBER DIFF"),
    ("retype-field", " CONSTRUCTOR NUMBER TYPE"),
    ("rename-field", " CONSTRUCTOR NUMBER NAME"),
    ("move-field", " CONSTRUCTOR NUMBER NUMBER"),
];

impl fmt::Display for Command {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Command::Insert(place, text) => write!(f, "insert {place} {text}"),
            Command::Delete(outer, inner) => write!(f, "delete {outer} {inner}"),
            Command::Annotate(place, text) => write!(f, "annotate {place} {text}"),
            Command::Retype(place, text) => write!(f, "retype {place} {text}"),
            Command::Fill(place, text) => write!(f, "fill {place} {text}"),
            Command::Replace(place, text) => write!(f, "replace {place} {text}"),
            Command::Erase(place) => write!(f, "erase {place}"),
            Command::Rename(place, None, name) => write!(f, "rename {place} {name}"),
            Command::Rename(place, Some(i), name) => write!(f, "rename {place} {i} {name}"),
            Command::Cut(place, None) => write!(f, "cut {place}"),
            Command::Cut(outer, Some(inner)) => write!(f, "cut {outer} {inner}"),
            Command::Copy(place, None) => write!(f, "copy {place}"),
            Command::Copy(outer, Some(inner)) => write!(f, "copy {outer} {inner}"),
            Command::Paste(place) => write!(f, "paste {place}"),
            Command::Move(outer, inner, to) => write!(f, "move {outer} {inner} {to}"),
            Command::Swap(a, b) => write!(f, "swap {a} {b}"),
            Command::Undo => f.write_str("undo"),
            Command::Redo => f.write_str("redo"),
            Command::Data(edit) => edit.fmt(f),
        }
    }
}

/// The token at a cursor, with a second word if a hyphen joins one to it.
fn word<'a>(lexer: &Lexer<'a>) -> &'a str {
    let rest = lexer.source[lexer.span.end as usize..].strip_prefix('-').unwrap_or_default();
    let second = rest.bytes().take_while(u8::is_ascii_lowercase).count();
    let end = lexer.span.end as usize + second + usize::from(second > 0);
    &lexer.source[lexer.span.start as usize..end]
}

pub(super) fn is_command(lexer: &Lexer) -> bool {
    USAGE.iter().any(|(name, _)| *name == word(lexer))
}

/// Reads the text of one command.
pub(super) fn command(line: &str) -> Result<Command> {
    let mut lexer = Lexer::new(line)?;
    let word = word(&lexer);
    lexer.span.end = lexer.span.start + word.len() as u32;
    let Some((_, arguments)) = USAGE.iter().find(|(name, _)| *name == word) else {
        let names = USAGE.map(|(name, _)| name);
        let error = syntax(format!("there is no command `{}`", brief(word))).at(lexer.span);
        let help = match word {
            "#" => "a comment starts with `--`".into(),
            _ => format!("the commands are {}", names.join(", ")),
        };
        return Err(error.help(help).suggest(word, names));
    };
    lexer.advance()?;
    self::arguments(word, line, &mut lexer).map_err(|error| match error.help {
        Some(_) => error,
        None => error.help(format!("the command is `{word}{arguments}`")),
    })
}

fn arguments(word: &str, line: &str, lexer: &mut Lexer) -> Result<Command> {
    let place = Place::read;
    let inner = |lexer: &mut Lexer| (lexer.token != Token::End).then(|| place(lexer)).transpose();
    let text = |lexer: &Lexer| match lexer.token {
        Token::End => {
            Err(lexer.expected(if word.contains('-') { "more" } else { "text after the place" }))
        }
        _ => Ok(line[lexer.previous_end as usize..].trim_start().to_owned()),
    };
    let command = match word {
        "insert" => return Ok(Command::Insert(place(lexer)?, text(lexer)?)),
        "annotate" => return Ok(Command::Annotate(place(lexer)?, text(lexer)?)),
        "retype" => return Ok(Command::Retype(place(lexer)?, text(lexer)?)),
        "fill" => return Ok(Command::Fill(place(lexer)?, text(lexer)?)),
        "replace" => return Ok(Command::Replace(place(lexer)?, text(lexer)?)),
        "delete" => Command::Delete(place(lexer)?, place(lexer)?),
        "erase" => Command::Erase(place(lexer)?),
        "rename" => {
            let place = place(lexer)?;
            let binder = (lexer.token == Token::Integer)
                .then(|| lexer.number("a binder's number"))
                .transpose()?;
            Command::Rename(place, binder.map(|i| i as usize), lexer.name("the new name")?)
        }
        "cut" => Command::Cut(place(lexer)?, inner(lexer)?),
        "copy" => Command::Copy(place(lexer)?, inner(lexer)?),
        "paste" => Command::Paste(place(lexer)?),
        "move" => Command::Move(place(lexer)?, place(lexer)?, place(lexer)?),
        "swap" => Command::Swap(place(lexer)?, place(lexer)?),
        "undo" => Command::Undo,
        "redo" => Command::Redo,
        _ => match DataEdit::read(word, lexer, text)? {
            edit if edit.text().is_some() => return Ok(Command::Data(edit)),
            edit => Command::Data(edit),
        },
    };
    lexer.end()?;
    Ok(command)
}
