//! Going on after a syntax error. The definition or the body that holds it becomes a hole, so that
//! the rest of the program can still be read and typed.

use rustc_hash::FxHashSet;

use super::{Open, Parser, declarations};
use crate::syntax::lexer::{Lexer, Token};
use crate::syntax::written::{Kind, Syntax};
use crate::{Error, ErrorKind, FormId, Language, Name, Result, Span, limits};

/// A `let` that has not had its `in`, and one that has.
const DEFINITION: Open = Open::Form(FormId::LET, 0);
const BODY: Open = Open::Form(FormId::LET, 1);

/// What could be read of a program.
#[derive(Default)]
pub(crate) struct Recovered {
    pub syntax: Option<Syntax>,
    pub errors: Vec<Error>,
    /// The names that what was passed over may have been meant to bind, as `and g` does `g`.
    pub perhaps_bound: FxHashSet<Name>,
    /// From here on the text may be only part of a term, so its type errors mean nothing.
    pub doubtful_from: Option<u32>,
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
    // The rest cannot be understood without the declarations, so an error in those is the only one.
    let mut after = Lexer::new(text).ok();
    let language = &match after.as_mut().map(|lexer| declarations::prelude(language, lexer)) {
        Some(Ok((language, _))) => language,
        Some(Err(error)) => return Err(error).into(),
        None => language.clone(),
    };
    let start = after.map_or(0, |lexer| lexer.previous_end);
    let (plain, lacks_in) = Recovery::run(language, text, start, false);
    // If an inner `let` lacks its `in`, it takes that of the outer one. Only the layout tells which.
    let by_layout = lacks_in.then(|| Recovery::run(language, text, start, true));
    let mut best = by_layout.filter(|(_, lacks_in)| !lacks_in).map_or(plain, |(it, _)| it);
    best.syntax.iter_mut().for_each(|syntax| syntax.prelude = language.prelude(true));
    best
}

struct Recovery<'a> {
    parser: Parser<'a>,
    found: Recovered,
    /// Whether reading went on in the middle of some term, whose end is then no error.
    is_adrift: bool,
    /// Whether the text ended in a definition.
    lacks_in: bool,
}

impl<'a> Recovery<'a> {
    fn run(
        language: &'a Language,
        text: &'a str,
        start: u32,
        heeds_layout: bool,
    ) -> (Recovered, bool) {
        let mut parser = Parser { heeds_layout, ..Parser::new(language, Lexer::before(text)) };
        parser.lexer.span = Span { start, end: start };
        let mut recovery =
            Recovery { parser, found: Recovered::default(), is_adrift: false, lacks_in: false };
        let mut outcome = recovery.parser.lexer.advance().and_then(|()| recovery.parser.finish());
        while let Err(error) = outcome {
            let Some(next) = recovery.go_on(error) else { return (recovery.found, false) };
            outcome = next;
        }
        recovery.found.syntax.get_or_insert(recovery.parser.syntax);
        (recovery.found, recovery.lacks_in)
    }

    /// Notes an error, and reads on to the next. `None` if there is nothing more to read.
    fn go_on(&mut self, error: Error) -> Option<Result<()>> {
        let (errors, lexer) = (&mut self.found.errors, &self.parser.lexer);
        let is_after_in = lexer.is("in") && error.span.is_some_and(|at| at.start >= lexer.span.end);
        let is_last = error.kind == ErrorKind::Limit || errors.len() >= limits::ERRORS;
        let is_leftover = self.parser.frames.is_empty();
        // A stray letter right after `in` stops the parser once on each side of that.
        if !(is_leftover && self.is_adrift) && errors.last().is_none_or(|it| it.span != error.span)
        {
            errors.push(error);
        }
        if is_last {
            return None;
        }
        if is_leftover {
            self.start_afresh()?;
        } else if !self.skip_definition(is_after_in)? && !self.skip_body() {
            return Some(self.close_with_hole());
        }
        Some(self.parser.finish())
    }

    /// The innermost `let` that lacks its `in` and may have the one at the cursor.
    fn open_definition(&self) -> Option<usize> {
        let may_close = |start| !self.parser.is_in_of_outer_let(start);
        self.parser.frames.iter().rposition(|it| it.open == DEFINITION && may_close(it.start))
    }

    /// Passes the rest of a definition, up to its `in` or else to a `let` that starts a line and is
    /// indented no further. Gives false if the error is in none, or the text ends first. One that
    /// `is_whole` is kept.
    fn skip_definition(&mut self, is_whole: bool) -> Option<bool> {
        let Some(frame) = self.open_definition() else { return Some(false) };
        let Recovery { parser, found, .. } = self;
        let start = parser.frames[frame].start;
        // In `let a = 1 and b = 2`, the parser has taken `b` for an argument.
        let mut names = Some(Vec::from_iter(parser.syntax.last_name()));
        let (mut indentation, mut nested, lexer) = (None, 0, &mut parser.lexer);
        loop {
            match lexer.token {
                Token::End => {
                    self.lacks_in = true;
                    return Some(false);
                }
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
                Token::Symbol("=") => {
                    found.perhaps_bound.extend(names.take().into_iter().flatten())
                }
                Token::Word(name) => names.iter_mut().for_each(|names| names.push(name)),
                _ => {}
            }
            lexer.advance_over_faults();
        }
        parser.frames.truncate(frame + 1);
        (parser.frames[frame].open, parser.frames[frame].child_start) = (BODY, lexer.span.start);
        parser.binders.resize(parser.frames[frame].binders as usize + 1, (Name::blank(), None));
        if !is_whole {
            parser.syntax.forget_from(start);
            parser
                .syntax
                .push(Kind::Form(FormId::HOLE), Span { start, end: start }, 0, &[])
                .ok()?;
        }
        Some(parser.lexer.token != Token::End)
    }

    /// Drops what follows the outermost chain of definitions, up to the next `let`, which then goes
    /// on that chain. Gives false if there is none.
    fn skip_body(&mut self) -> bool {
        let Recovery { parser, found, .. } = self;
        let chain = parser.frames[1..].iter().take_while(|it| it.open == BODY).count();
        parser.frames.truncate(1 + chain);
        found.perhaps_bound.extend(parser.binders.drain(chain..).map(|(name, _)| name));
        parser.syntax.forget_from(parser.frames[chain].child_start);
        self.is_adrift = true;
        self.skip_to_let()
    }

    fn skip_to_let(&mut self) -> bool {
        let lexer = &mut self.parser.lexer;
        while !lexer.is("let") {
            if let Token::Word(name) = lexer.token {
                self.found.perhaps_bound.insert(name);
            }
            lexer.advance_over_faults();
            if lexer.token == Token::End {
                return false;
            }
        }
        true
    }

    fn close_with_hole(&mut self) -> Result<()> {
        let parser = &mut self.parser;
        parser.push(Kind::Form(FormId::HOLE), parser.lexer.previous_end, 0)?;
        while !parser.frames.is_empty() {
            parser.continue_term()?;
        }
        Ok(())
    }

    /// After a whole program, keeps that for its types and looks for syntax errors in the rest.
    fn start_afresh(&mut self) -> Option<()> {
        if self.found.syntax.is_none() {
            self.found.syntax = Some(std::mem::take(&mut self.parser.syntax));
            self.found.doubtful_from = Some(self.parser.last_body_start);
        }
        self.is_adrift = true;
        self.skip_to_let().then_some(())?;
        let Parser { language, heeds_layout, .. } = self.parser;
        let lexer = std::mem::replace(&mut self.parser.lexer, Lexer::before(""));
        self.parser = Parser { heeds_layout, ..Parser::new(language, lexer) };
        Some(())
    }
}

impl Parser<'_> {
    /// Whether the layout counts, and the cursor is at an `in` that starts a line further left than
    /// the line of the `let` at `start`.
    pub(super) fn is_in_of_outer_let(&self, start: u32) -> bool {
        let lexer = &self.lexer;
        self.heeds_layout
            && lexer.is("in")
            && lexer.on_new_line
            && lexer.indentation(lexer.span.start) < lexer.indentation(start)
    }
}
