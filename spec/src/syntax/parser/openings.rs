//! How a term begins.

use std::sync::Arc;

use num_bigint::BigInt;

use super::{Frame, Open, Parser, hints};
use crate::error::brief;
use crate::syntax::lexer::{Token, syntax};
use crate::syntax::written::Kind;
use crate::{Breaks, FormId, Name, Notation, Result};

impl Parser<'_> {
    /// Reads a leaf and returns true, or the opening of a form that now needs a term.
    pub(super) fn begin_term(&mut self) -> Result<bool> {
        let start = self.lexer.span.start;
        if let Some(&Frame { open: Open::Form(_, done), .. }) = self.frames.last() {
            self.note_break(Breaks::at_child(done.into()));
        }
        if self.reads_state
            && let Some(is_leaf) = self.begin_state(start)?
        {
            return Ok(is_leaf);
        }
        self.spot_lambda();
        if let Some(kind) = self.leaf()? {
            self.push(kind, start, 0)?;
            return Ok(true);
        }
        let form = match self.lexer.token {
            Token::Symbol("(") => {
                self.lexer.advance()?;
                return self.open(Open::Parenthesis, start).map(|()| false);
            }
            Token::Symbol("[") => return self.begin_list(start),
            Token::Symbol("fun") => FormId::FUN,
            Token::Symbol("let") => FormId::LET,
            Token::Symbol("if") => FormId::IF,
            Token::Symbol("match") => FormId::MATCH,
            Token::Symbol("{") => FormId::ERROR,
            Token::Word(name) => return self.word(name, start),
            _ => return Err(hints::no_term(&self.lexer)),
        };
        self.open(Open::Form(form, 0), start)?;
        // Empty lines at the top of a file say nothing about its layout.
        if form == FormId::LET && (self.lexer.previous_end > 0 || !self.lexer.comments.is_empty()) {
            self.note_break(Breaks::AT_START);
        }
        self.lexer.advance()?;
        if form.is_annotated() {
            self.annotated_binder(form)?;
        }
        Ok(false)
    }

    fn leaf(&mut self) -> Result<Option<Kind>> {
        let kind = match self.lexer.token {
            Token::Integer => {
                self.lexer.text().parse().map_or_else(|_| self.integer(1), Kind::Natural)
            }
            Token::Symbol("true") => Kind::Form(FormId::TRUE),
            Token::Symbol("false") => Kind::Form(FormId::FALSE),
            Token::Symbol("?") => Kind::Form(FormId::HOLE),
            Token::Symbol("@") => Kind::Slot,
            Token::Symbol("!") => Kind::Form(FormId::NOT),
            Token::Symbol("-") => {
                self.lexer.advance()?;
                if self.lexer.token != Token::Integer {
                    return Err(self.lexer.expected("digits").help(hints::NEGATIVE));
                }
                self.integer(-1)
            }
            Token::Symbol("$") => {
                self.lexer.advance()?;
                match self.lexer.token {
                    Token::Word(name) if !name.is_blank() => Kind::Free(name),
                    _ => return Err(self.lexer.expected("the name of a free variable")),
                }
            }
            _ => return Ok(None),
        };
        self.lexer.advance()?;
        Ok(Some(kind))
    }

    fn integer(&self, sign: i8) -> Kind {
        let digits: BigInt = self.lexer.text().parse().expect("the token holds digits only");
        Kind::Integer(Arc::new(digits * sign))
    }

    /// A variable, a built-in, or the name and bracket that open a form of a language file.
    fn word(&mut self, name: Name, start: u32) -> Result<bool> {
        let span = self.lexer.span;
        self.lexer.advance()?;
        let form = self.lexer.is("[").then(|| self.language.named(name)).flatten();
        let row = form.map(|form| self.language.form(form));
        if let Some(form) = form.filter(|_| row.is_some_and(|it| it.notation == Notation::Brackets))
        {
            self.lexer.advance()?;
            self.open(Open::Form(form, 0), start)?;
            return self.premise_binders(form, 0).map(|()| false);
        }
        let is_bracketed = self.lexer.is("[") && self.lexer.is_attached();
        let is_constant = row.is_some_and(|it| it.conclusion.as_arrow().is_none());
        if is_bracketed && is_constant && self.lexer.peek() == Token::Symbol("]") {
            let error = syntax(format!("no form is written `{}[…]`", brief(name))).at(span);
            return Err(
                error.help(format!("a form without premises has no brackets: write `{name}`"))
            );
        }
        let mut skip = 0;
        if self.lexer.eat("#")? {
            let number = self.lexer.number("the number of binders to skip");
            skip = number.map_err(|error| error.or_help("a comment starts with `--`"))?;
        }
        self.push(Kind::Name(name, skip), start, 0)?;
        if is_bracketed {
            self.syntax.bracketed.insert(self.syntax.last());
        }
        Ok(true)
    }
}
