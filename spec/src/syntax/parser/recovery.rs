//! Going on after a syntax error. The definition that holds it becomes a hole, so that the rest
//! of the program can still be read and typed.

use rustc_hash::FxHashSet;

use super::{Open, Parser};
use crate::syntax::lexer::{Lexer, Token};
use crate::syntax::written::{Kind, Syntax};
use crate::{Error, ErrorKind, FormId, Language, Name, Result, Span, limits};

/// What could be read of a program.
#[derive(Default)]
pub(crate) struct Recovered {
    /// `None` if an error lies outside every definition, so that the scopes are not known.
    pub syntax: Option<Syntax>,
    pub errors: Vec<Error>,
    /// The names that a broken definition may have been meant to bind, as `let rec f` does `f`.
    pub perhaps_bound: FxHashSet<Name>,
}

impl From<Result<Syntax>> for Recovered {
    fn from(result: Result<Syntax>) -> Recovered {
        match result {
            Ok(syntax) => Recovered { syntax: Some(syntax), ..Recovered::default() },
            Err(error) => Recovered { errors: vec![error], ..Recovered::default() },
        }
    }
}

pub(crate) fn parse_recovering(language: &Language, text: &str) -> Recovered {
    let (mut parser, mut found) =
        (Parser::new(language, Lexer::before(text)), Recovered::default());
    // Whether reading began again in the middle of some term, whose end is then no error.
    let mut has_restarted = false;
    let mut outcome = parser.lexer.advance().and_then(|()| parser.finish());
    while let Err(error) = outcome {
        let is_last = error.kind == ErrorKind::Limit || found.errors.len() >= limits::ERRORS;
        let is_leftover = has_restarted && parser.frames.is_empty();
        // A stray letter right after `in` stops the parser once on each side of that.
        if !is_leftover && found.errors.last().is_none_or(|last| last.span != error.span) {
            found.errors.push(error);
        }
        let definition = parser.frames.iter().rposition(|it| it.open == Open::Form(FormId::LET, 0));
        let goes_on = match definition {
            _ if is_last => false,
            Some(frame) => parser.skip_definition(frame, &mut found.perhaps_bound),
            None => {
                has_restarted = true;
                parser.restart_at_definition()
            }
        };
        if !goes_on {
            return found;
        }
        outcome = parser.finish();
    }
    Recovered { syntax: (!has_restarted).then_some(parser.syntax), ..found }
}

impl Parser<'_> {
    /// Passes the rest of the definition in a frame, up to its `in` or else to a `let` that starts
    /// a line and is indented no further. Gives false if the text ends first.
    fn skip_definition(&mut self, frame: usize, perhaps_bound: &mut FxHashSet<Name>) -> bool {
        let start = self.frames[frame].start;
        let (mut indentation, mut nested, mut names) = (None, 0, Some(Vec::new()));
        loop {
            let lexer = &mut self.lexer;
            match lexer.token {
                Token::End => return false,
                Token::Symbol("in") if nested == 0 => break lexer.advance_over_faults(),
                Token::Symbol("in") => nested -= 1,
                Token::Symbol("let") if lexer.span.start > start => {
                    if lexer.on_new_line
                        && lexer.indentation(lexer.span.start)
                            <= *indentation.get_or_insert_with(|| lexer.indentation(start))
                    {
                        break;
                    }
                    (nested, names) = (nested + 1, None);
                }
                Token::Symbol("=") => perhaps_bound.extend(names.take().into_iter().flatten()),
                Token::Word(name) => names.iter_mut().for_each(|names| names.push(name)),
                _ => {}
            }
            lexer.advance_over_faults();
        }
        self.frames.truncate(frame + 1);
        self.frames[frame].open = Open::Form(FormId::LET, 1);
        self.binders.resize(self.frames[frame].binders as usize + 1, (Name::blank(), None));
        self.syntax.forget_from(start);
        self.syntax.push(Kind::Form(FormId::HOLE), Span { start, end: start }, 0, &[]).is_ok()
    }

    /// Begins afresh at the next `let`, if there is one.
    fn restart_at_definition(&mut self) -> bool {
        while !self.lexer.is("let") {
            self.lexer.advance_over_faults();
            if self.lexer.token == Token::End {
                return false;
            }
        }
        let lexer = std::mem::replace(&mut self.lexer, Lexer::before(""));
        *self = Parser::new(self.language, lexer);
        true
    }
}
