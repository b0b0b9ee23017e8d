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
            Token::Symbol("(") => return self.parenthesis(start),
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
            Token::Symbol("!") => {
                Kind::Form(self.language.builtin(Name::new("not")).expect("a core rule"))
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

    fn parenthesis(&mut self, start: u32) -> Result<bool> {
        self.lexer.advance()?;
        self.open(Open::Parenthesis, start)?;
        let minus = self.lexer.span.start;
        if !self.lexer.eat("-")? {
            return Ok(false);
        }
        if self.lexer.token != Token::Integer {
            return Err(self.lexer.expected("digits").help(hints::NEGATIVE));
        }
        let literal = self.integer(-1);
        self.lexer.advance()?;
        if !self.lexer.is(")") && !self.lexer.is(":") {
            return Err(self.lexer.expected("`)`").help(hints::NEGATIVE));
        }
        self.push(literal, minus, 0)?;
        Ok(true)
    }

    /// A variable, a built-in, or the name and bracket that open a form of a language file.
    fn word(&mut self, name: Name, start: u32) -> Result<bool> {
        let span = self.lexer.span;
        self.lexer.advance()?;
        if !self.lexer.eat("[")? {
            let mut skip = 0;
            if self.lexer.eat("#")? {
                let number = self.lexer.number("the number of binders to skip");
                skip = number.map_err(|error| error.or_help("a comment starts with `--`"))?;
            }
            self.push(Kind::Name(name, skip), start, 0)?;
            return Ok(true);
        }
        let bracketed =
            || self.language.forms().filter(|(_, form)| form.notation == Notation::Brackets);
        let Some((form, _)) = bracketed().find(|(_, form)| form.name == name) else {
            let error = syntax(format!("no form is written `{}[…]`", brief(name))).at(span);
            if self.language.builtin(name).is_some() && self.lexer.is("]") {
                let help = format!("a form without premises has no brackets: write `{name}`");
                return Err(error.help(help));
            }
            let help = "such forms come from a language file; a list is written `cons 1 nil`";
            let names = bracketed().map(|(_, form)| form.name.as_str());
            return Err(error.help(help).suggest(name.as_str(), names));
        };
        self.open(Open::Form(form, 0), start)?;
        self.premise_binders(form, 0)?;
        Ok(false)
    }
}
