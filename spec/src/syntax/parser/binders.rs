//! Binders and their annotations.

use super::{Open, Parser, hints};
use crate::syntax::lexer::Token;
use crate::syntax::types::{Metas, TypeReader};
use crate::{Breaks, FormId, Result};

impl Parser<'_> {
    /// `λ` is a letter, so `λx` is a function only where `.`, `=>` or an annotation and one of
    /// those follow.
    pub(super) fn spot_lambda(&mut self) {
        if !self.lexer.starts_with_lambda() {
            return;
        }
        let mut ahead = self.lexer.ahead();
        ahead.split_lambda();
        if ahead.advance().and_then(|()| ahead.name("")).is_err() {
            return;
        }
        let metas = &mut Metas::Anonymous(0);
        let has_bad_type = ahead.eat(":") == Ok(true)
            && TypeReader::new(&mut ahead, self.language.types(), metas).ty().is_err();
        if has_bad_type || ahead.is(".") || ahead.is("=>") {
            self.lexer.split_lambda();
        }
    }

    /// From after `fun` or `let` to the start of the first child. Each further parameter opens a
    /// `fun` of its own, whose text starts at its name.
    pub(super) fn annotated_binder(&mut self, form: FormId) -> Result<()> {
        let is_fun = form == FormId::FUN;
        if !is_fun && self.lexer.text() == "rec" && matches!(self.lexer.peek(), Token::Word(_)) {
            self.lexer.advance()?;
        }
        if !is_fun && self.lexer.is("(") {
            let help = "a `let` binds one name, without parentheses: `let x : Int = term in body`";
            return Err(self.lexer.expected("a name to bind").help(help));
        }
        let (annotated, mut has_more) =
            (self.parameter(true).map_err(|it| hints::arrow(&self.lexer, is_fun, it))?, false);
        while !annotated && matches!(self.lexer.token, Token::Word(_) | Token::Symbol("(")) {
            let mut name = self.lexer.ahead();
            name.eat("(")?;
            self.note_break(Breaks::at_child(0));
            self.open(Open::Form(FormId::FUN, 0), name.span.start)?;
            self.parameter(false)?;
            has_more = true;
        }
        let result = if has_more && !is_fun { self.stated_type(":")? } else { None };
        let enders: &[&str] = if is_fun { &["=>", ".", "->"] } else { &["="] };
        if !enders.iter().any(|symbol| self.lexer.is(symbol)) {
            return Err(hints::after_binder(&self.lexer, is_fun));
        }
        self.lexer.advance()?;
        if let Some(ty) = result {
            self.note_break(Breaks::at_child(0));
            self.open(Open::Result(ty), self.lexer.span.start)?;
        }
        Ok(())
    }

    /// `x` or `(x : T)`, or if `may_end_in_type` also `x : T`. Returns whether it is the last.
    pub(super) fn parameter(&mut self, may_end_in_type: bool) -> Result<bool> {
        if self.lexer.eat("(")? {
            self.binder()?;
            return self.lexer.expect(")").map(|()| false);
        }
        if may_end_in_type {
            return self.binder();
        }
        self.binders.push((self.lexer.name("a name to bind")?, None));
        Ok(false)
    }

    /// The names and the `=>` before a child that has binders.
    pub(super) fn premise_binders(&mut self, form: FormId, premise: usize) -> Result<()> {
        let form = self.language.form(form);
        let count = form.premises[premise].binders.len();
        if count == 0 {
            return Ok(());
        }
        let read = (0..count).try_for_each(|_| self.binder().map(drop));
        read.and_then(|()| self.lexer.expect("=>")).map_err(|error| {
            let (part, name) = (premise + 1, form.name.as_str());
            let names = if count == 1 { "a name".into() } else { format!("{count} names") };
            error.or_help(format!("part {part} of `{name}` starts with {names} to bind, and `=>`"))
        })
    }

    /// Returns whether it has an annotation.
    pub(super) fn binder(&mut self) -> Result<bool> {
        let name = self.lexer.name("a name to bind")?;
        // The name comes first, so that it is bound even if its type is at fault.
        self.binders.push((name, None));
        let ty = self.stated_type(":")?;
        *self.binders.last_mut().expect("it has just been pushed") = (name, ty);
        Ok(ty.is_some())
    }

    /// The type after this symbol, if the symbol is next.
    pub(super) fn stated_type(&mut self, after: &str) -> Result<Option<u32>> {
        if !self.lexer.eat(after)? {
            return Ok(None);
        }
        let span = self.lexer.span;
        let ty = TypeReader::new(&mut self.lexer, self.language.types(), &mut self.metas).ty()?;
        self.syntax.add_type(ty, span).map(Some)
    }
}
