//! The text syntax: readers and printers for programs, types and diffs.

mod display;
pub(crate) mod lexer;
mod lines;
pub(crate) mod parser;
mod printer;
pub(crate) mod syntax;
mod token;
pub(crate) mod types;

pub use lines::Lines;
pub use printer::{Printed, Printer};

use crate::infer::{self, Task};
use crate::{Diff, Language, Result, Span, Term, Tree, saved};
use lexer::Lexer;
use types::{Metas, TypeReader};

/// A well-typed program, and where each of its nodes stood in the text that it was read from.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Program {
    /// The term.
    pub term: Term,
    /// The span of each node, in preorder. Empty if the program has no text.
    pub spans: Vec<Span>,
    /// The lines of the text.
    pub lines: Lines,
}

impl From<Term> for Program {
    fn from(term: Term) -> Program {
        Program { term, spans: vec![], lines: Lines::new("") }
    }
}

impl Language {
    /// Reads a program, in the text syntax or [saved](crate::is_saved) by the authors' editor, and
    /// infers its types. A type error or an unbound name is an error.
    pub fn read_program(&self, text: &str) -> Result<Program> {
        self.program(text, Task::Check)
    }

    /// Reads any program that parses, with error boundaries and free variables where it is ill
    /// typed.
    pub fn read_marked(&self, text: &str) -> Result<Program> {
        self.program(text, Task::Mark)
    }

    fn program(&self, text: &str, task: Task) -> Result<Program> {
        let parse = if saved::is_saved(text) { saved::parse } else { parser::parse_file };
        let typed = infer::infer(self, parse(self, text)?, task, &infer::Closed)?;
        Ok(Program { term: typed.term, spans: typed.spans, lines: Lines::new(text) })
    }

    /// Reads a type. Each `?` becomes a [`Label::Meta`](crate::Label::Meta) of its own.
    pub fn read_type(&self, text: &str) -> Result<Tree> {
        self.whole(text, |reader| reader.ty())
    }

    /// Reads a type diff. Each `?` becomes a [`Label::Meta`](crate::Label::Meta) of its own.
    pub fn read_diff(&self, text: &str) -> Result<Diff> {
        self.whole(text, |reader| reader.diff())
    }

    fn whole<T>(&self, text: &str, read: fn(&mut TypeReader) -> Result<T>) -> Result<T> {
        let mut lexer = Lexer::new(text)?;
        let value = read(&mut TypeReader::new(&mut lexer, self.types(), &mut Metas::Anonymous(0)))?;
        lexer.end()?;
        Ok(value)
    }
}
