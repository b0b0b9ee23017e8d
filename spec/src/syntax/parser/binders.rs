//! Binders and their annotations.

use super::{Parser, hints};
use crate::syntax::types::{Metas, TypeReader};
use crate::{FormId, Name, Result};

impl Parser<'_> {
    /// `λ` is a letter, so `λx` is a function only where `.`, `=>` or an annotation and one of
    /// those follow.
    pub(super) fn spot_lambda(&mut self) {
        if !self.lexer.starts_with_lambda() {
            return;
        }
        // The comments so far may be many, and the look ahead needs none.
        let comments = std::mem::take(&mut self.lexer.comments);
        let mut ahead = self.lexer.clone();
        self.lexer.comments = comments;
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

    /// From after `fun` or `let` to the start of the first child.
    pub(super) fn annotated_binder(&mut self, form: FormId) -> Result<()> {
        let is_fun = form == FormId::FUN;
        let (name, annotated) = self.binder().map_err(|error| match self.lexer.is("(") {
            true if is_fun => {
                error.help("the annotation takes no parentheses: `fun x : Int => body`")
            }
            true => error
                .help("a `let` binds one name, without parentheses: `let x : Int = term in body`"),
            false => error,
        })?;
        if self.lexer.eat(if is_fun { "=>" } else { "=" })? || (is_fun && self.lexer.eat(".")?) {
            return Ok(());
        }
        Err(hints::after_binder(&self.lexer, is_fun, name, annotated))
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

    /// Its name, and whether it has an annotation.
    fn binder(&mut self) -> Result<(Name, bool)> {
        let name = self.lexer.name("a name to bind")?;
        // The name comes first, so that it is bound even if its type is at fault.
        self.binders.push((name, None));
        let ty = self.stated_type(":")?;
        *self.binders.last_mut().expect("it has just been pushed") = (name, ty);
        Ok((name, ty.is_some()))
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
