//! The commands on declarations, and how each is spelled.

use std::fmt;

use crate::syntax::lexer::Lexer;
use crate::{Name, Result};

/// A change to the data types of a program. The first name is a constructor's, unless it says
/// otherwise. Constructors and fields count from 0.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum DataEdit {
    /// Declares a type: `Tree A = leaf | node (Tree A) A (Tree A)`.
    AddType(String),
    /// Removes a type that nothing mentions.
    RemoveType(Name),
    /// Gives a type a last constructor, `box Int Int`, and each `match` an arm with a hole.
    AddConstructor(Name, String),
    /// Makes its uses free variables, and warns of each arm that goes with it.
    RemoveConstructor(Name),
    /// Gives it another name.
    RenameConstructor(Name, Name),
    /// Gives it, and its arms, this number.
    MoveConstructor(Name, usize),
    /// Adds a field with this number: `Int`, or `depth : Int` to name it in each arm.
    AddField(Name, usize, String),
    /// Comments out the field's arguments, and frees its variables.
    RemoveField(Name, usize),
    /// Changes the type of a field by a diff.
    AnnotateField(Name, usize, String),
    /// The same, by the smallest diff that gives a type.
    RetypeField(Name, usize, String),
    /// Renames the field's binder in each arm.
    RenameField(Name, usize, Name),
    /// Gives a field, and its arguments and binders, the second number.
    MoveField(Name, usize, usize),
}

impl DataEdit {
    pub(in crate::editor) fn text(&self) -> Option<&str> {
        use DataEdit::{AddConstructor, AddField, AddType, AnnotateField, RetypeField};
        match self {
            AddType(text) | AddConstructor(_, text) | AddField(.., text) => Some(text),
            AnnotateField(.., text) | RetypeField(.., text) => Some(text),
            _ => None,
        }
    }

    /// Reads what follows the command's word. `text` takes the rest of the line.
    pub(in crate::editor) fn read(
        word: &str,
        lexer: &mut Lexer,
        text: impl Fn(&Lexer) -> Result<String>,
    ) -> Result<DataEdit> {
        if word == "add-type" {
            return text(lexer).map(DataEdit::AddType);
        }
        let is_type = ["remove-type", "add-constructor"].contains(&word);
        let name = lexer.name(if is_type { "a data type" } else { "a constructor" })?;
        let number = |lexer: &mut Lexer| lexer.number("a number, from 0").map(|n| n as usize);
        let new_name = |lexer: &mut Lexer| lexer.name("the new name");
        Ok(match word {
            "remove-type" => DataEdit::RemoveType(name),
            "add-constructor" => DataEdit::AddConstructor(name, text(lexer)?),
            "remove-constructor" => DataEdit::RemoveConstructor(name),
            "rename-constructor" => DataEdit::RenameConstructor(name, new_name(lexer)?),
            "move-constructor" => DataEdit::MoveConstructor(name, number(lexer)?),
            "add-field" => DataEdit::AddField(name, number(lexer)?, text(lexer)?),
            "remove-field" => DataEdit::RemoveField(name, number(lexer)?),
            "annotate-field" => DataEdit::AnnotateField(name, number(lexer)?, text(lexer)?),
            "retype-field" => DataEdit::RetypeField(name, number(lexer)?, text(lexer)?),
            "rename-field" => DataEdit::RenameField(name, number(lexer)?, new_name(lexer)?),
            _ => DataEdit::MoveField(name, number(lexer)?, number(lexer)?),
        })
    }
}

impl fmt::Display for DataEdit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            DataEdit::AddType(text) => write!(f, "add-type {text}"),
            DataEdit::RemoveType(name) => write!(f, "remove-type {name}"),
            DataEdit::AddConstructor(name, text) => write!(f, "add-constructor {name} {text}"),
            DataEdit::RemoveConstructor(name) => write!(f, "remove-constructor {name}"),
            DataEdit::RenameConstructor(name, new) => write!(f, "rename-constructor {name} {new}"),
            DataEdit::MoveConstructor(name, to) => write!(f, "move-constructor {name} {to}"),
            DataEdit::AddField(name, i, text) => write!(f, "add-field {name} {i} {text}"),
            DataEdit::RemoveField(name, i) => write!(f, "remove-field {name} {i}"),
            DataEdit::AnnotateField(name, i, text) => write!(f, "annotate-field {name} {i} {text}"),
            DataEdit::RetypeField(name, i, text) => write!(f, "retype-field {name} {i} {text}"),
            DataEdit::RenameField(name, i, new) => write!(f, "rename-field {name} {i} {new}"),
            DataEdit::MoveField(name, i, to) => write!(f, "move-field {name} {i} {to}"),
        }
    }
}
