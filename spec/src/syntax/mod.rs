//! Text in and out: programs, states, types, diffs, language files and the authors' saved programs.
//!
//! `parser` and `saved` read a program as it is `written`, `infer` makes that a typed term, and
//! `printer` gives text that reads as the same term again.

mod display;
mod eval_rule;
mod finishing;
pub(crate) mod infer;
pub(crate) mod language_file;
pub(crate) mod lexer;
mod lines;
mod meanings;
pub(crate) mod packed;
pub(crate) mod parser;
mod printer;
mod saved;
mod state;
pub(crate) mod step_file;
mod token;
pub(crate) mod types;
pub(crate) mod written;

pub use lines::Lines;
pub use packed::Packed;
pub use printer::{Printed, Printer};
pub use saved::is_saved;
pub use state::is_state;

use crate::{Diff, Error, ErrorKind, Language, Result, Span, Term, Tree, limits};
use infer::Task;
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
    ///
    /// ```
    /// let program = pantograph_spec::Language::core().read_program("fun x => x + 1")?;
    /// assert_eq!(program.term.ty.to_string(), "Int -> Int");
    /// # Ok::<(), pantograph_spec::Error>(())
    /// ```
    pub fn read_program(&self, text: &str) -> Result<Program> {
        self.read_packed(text).map(Program::from)
    }

    /// The same, as a [`Packed`] program.
    pub fn read_packed(&self, text: &str) -> Result<Packed> {
        self.packed(text, Task::Check)
    }

    /// The same, but it gives every error, in the order of the text. After a syntax error it goes
    /// on at the next definition.
    ///
    /// ```
    /// let text = "let a = 1 + in let b = not 2 in c";
    /// let errors = pantograph_spec::Language::core().diagnose(text).unwrap_err();
    /// let marked = errors.iter().map(|error| &text[error.span.unwrap().range()]);
    /// assert_eq!(Vec::from_iter(marked), ["in", "2", "c"]);
    /// ```
    pub fn diagnose(&self, text: &str) -> std::result::Result<Program, Vec<Error>> {
        self.read_program(text).map_err(|first| {
            let says_all = first.kind == ErrorKind::Limit || is_state(text);
            let all = if says_all { vec![] } else { self.errors(text) };
            if all.is_empty() { vec![first] } else { all }
        })
    }

    fn errors(&self, text: &str) -> Vec<Error> {
        let parser::Recovered { syntax, mut errors, perhaps_bound, doubtful_from } =
            match is_saved(text) {
                true => saved::parse(self, text).into(),
                false => parser::parse_recovering(self, text),
            };
        let is_sure =
            |error: &Error| error.span.zip(doubtful_from).is_none_or(|(at, from)| at.end <= from);
        let ill_typed = syntax.map_or(vec![], |it| infer::errors(self, it, &perhaps_bound));
        errors.extend(ill_typed.into_iter().filter(is_sure));
        errors.sort_by_key(|error| error.span.map(|span| span.start));
        if errors.len() > limits::ERRORS {
            errors.truncate(limits::ERRORS);
            errors.push(Error::limit("the number of errors", limits::ERRORS));
        }
        errors
    }

    /// Reads any program that parses, with error boundaries and free variables where it is ill
    /// typed.
    ///
    /// ```
    /// let core = pantograph_spec::Language::core();
    /// assert_eq!(core.show(&core.read_marked("1 + true")?.term), "1 + { true : Bool / Int }");
    /// # Ok::<(), pantograph_spec::Error>(())
    /// ```
    pub fn read_marked(&self, text: &str) -> Result<Program> {
        self.packed(text, Task::Mark).map(Program::from)
    }

    fn packed(&self, text: &str, task: Task) -> Result<Packed> {
        let parse = if is_saved(text) { saved::parse } else { parser::parse_file };
        let packed = parse(self, text).and_then(|written| infer::program(self, written, task));
        let packed = packed.map_err(|error| state::refusal(text, error))?;
        Ok(Packed { lines: Lines::new(text), ..packed })
    }

    /// Reads a type. Each `?` becomes a [`Label::Meta`](crate::Label::Meta) of its own.
    ///
    /// ```
    /// use pantograph_spec::{Language, Tree};
    ///
    /// assert_eq!(Language::core().read_type("List Int")?, Tree::list(Tree::INT));
    /// # Ok::<(), pantograph_spec::Error>(())
    /// ```
    pub fn read_type(&self, text: &str) -> Result<Tree> {
        self.whole(text, |reader| reader.ty())
    }

    /// Reads a type diff. Each `?` becomes a [`Label::Meta`](crate::Label::Meta) of its own.
    ///
    /// ```
    /// let diff = pantograph_spec::Language::core().read_diff("+[Bool -> [Int]]")?;
    /// assert_eq!([diff.source(), diff.target()].map(|ty| ty.to_string()), ["Int", "Bool -> Int"]);
    /// # Ok::<(), pantograph_spec::Error>(())
    /// ```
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
