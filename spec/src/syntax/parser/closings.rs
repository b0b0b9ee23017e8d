//! What follows a complete term: the next part of the form around it, or that form's end.

use super::{Frame, Open, Parser, hints};
use crate::syntax::lexer::Token;
use crate::syntax::written::Kind;
use crate::{Breaks, FormId, Notation, Result};

impl Parser<'_> {
    /// Gives a complete term to the innermost open form. Returns true if that needs another.
    pub(super) fn close(&mut self) -> Result<bool> {
        let frame = self.frames.pop().expect("`Whole` is the last to close");
        let Frame { open, start, binders, breaks, .. } = frame;
        match open {
            Open::Form(FormId::MATCH, _) => {
                self.frames.push(frame);
                return self.begin_arms().map(|()| true);
            }
            Open::Arms => return self.close_arm(frame),
            Open::Element(_) => return self.close_element(frame),
            Open::Result(ty) => self.push(Kind::Stated(ty), self.start, 1)?,
            Open::Form(form, done) => {
                let next = usize::from(done) + 1;
                if next < self.language.form(form).premises.len() {
                    self.frames.push(frame);
                    self.separator(form, next, start)?;
                    // Only now, so that recovery can tell that a `let` still lacks its `in`.
                    let frame = self.frames.last_mut().expect("it has just been pushed");
                    (frame.open, frame.child_start) =
                        (Open::Form(form, done + 1), self.lexer.span.start);
                    return Ok(true);
                }
                self.close_form(form, start, binders as usize, breaks)?;
            }
            Open::Boundary(is_up, role) => self.close_boundary(is_up, role, start)?,
            Open::Parenthesis => self.close_parenthesis(start)?,
            _ if self.lexer.token == Token::End => {}
            _ => return Err(hints::leftover(&self.lexer)),
        }
        Ok(false)
    }

    fn close_parenthesis(&mut self, start: u32) -> Result<()> {
        let stated = self.stated_type(":")?;
        self.expect(")", "(", start)?;
        if let Some(ty) = stated {
            return self.push(Kind::Stated(ty), start, 1);
        }
        self.start = start;
        let last = self.syntax.last() as usize;
        self.syntax.nodes[last].span = self.since(start);
        Ok(())
    }

    fn close_form(
        &mut self,
        form: FormId,
        start: u32,
        binders: usize,
        mut breaks: Breaks,
    ) -> Result<()> {
        let (row, mut outer) = (self.language.form(form), None);
        if form == FormId::ERROR {
            let span = self.since(self.start);
            breaks = breaks.with(Breaks::at_separator(1), self.lexer.on_new_line);
            if let Some(inner) = self.stated_type(":")? {
                self.syntax.push(Kind::Stated(inner), span, 1, &[])?;
                outer = self.stated_type("/")?;
                outer.ok_or_else(|| self.lexer.expected("`/` and the outer type"))?;
            }
            self.expect("}", "{", start)?;
        } else if row.notation == Notation::Brackets {
            self.expect("]", "[", start)?;
        }
        let (span, arity) = (self.since(start), row.premises.len());
        self.syntax.push(Kind::Form(form), span, arity, &self.binders[binders..])?;
        self.set_breaks(breaks);
        self.binders.truncate(binders);
        self.start = start;
        outer.map_or(Ok(()), |ty| self.push(Kind::Stated(ty), start, 1))
    }

    /// What stands before child number `next` of a form.
    fn separator(&mut self, form: FormId, next: usize, start: u32) -> Result<()> {
        match form {
            FormId::LET => {
                self.note_break(Breaks::at_separator(next));
                if self.is_in_of_outer_let(start) {
                    return Err(hints::taken_in(&self.lexer, start));
                }
                self.expect("in", "let", start)?;
                self.last_body_start = self.lexer.span.start;
                if self.lexer.on_new_line && self.lexer.after_blank_line() {
                    self.note_break(Breaks::BLANK_LINE);
                }
                Ok(())
            }
            FormId::IF => {
                self.note_break(Breaks::at_separator(next));
                self.expect(if next == 1 { "then" } else { "else" }, "if", start)
            }
            _ => {
                let row = self.language.form(form);
                let help = || format!("`{}` has {} parts", row.name, row.premises.len());
                self.lexer.expect(",").map_err(|error| error.help(help()))?;
                self.note_break(Breaks::at_separator(next));
                self.premise_binders(form, next)
            }
        }
    }

    pub(super) fn expect(&mut self, symbol: &str, opener: &str, start: u32) -> Result<()> {
        if self.lexer.eat(symbol)? {
            return Ok(());
        }
        Err(hints::unclosed(&self.lexer, symbol, opener, start))
    }
}
