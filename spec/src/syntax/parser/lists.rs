//! `[a, b]`, which is read as `cons a (cons b nil)`. The text of each `cons` is the `[` or the `,`
//! before its element, and that of `nil` is the `]`.

use super::{Frame, Open, Parser, hints};
use crate::syntax::written::Kind;
use crate::{Breaks, FormId, Result};

impl Parser<'_> {
    /// At the `[`. As [`Parser::begin_term`].
    pub(super) fn begin_list(&mut self, start: u32) -> Result<bool> {
        self.lexer.advance()?;
        if self.lexer.eat("]")? {
            return self.push(Kind::Form(FormId::NIL), start, 0).map(|()| true);
        }
        self.begin_element(start, true).map(|()| false)
    }

    fn begin_element(&mut self, start: u32, is_first: bool) -> Result<()> {
        self.push(Kind::Form(FormId::CONS), start, 0)?;
        self.open(Open::Element(is_first), start)
    }

    /// After an element. Returns true if another follows.
    pub(super) fn close_element(&mut self, frame: Frame) -> Result<bool> {
        self.push(Kind::Form(FormId::APP), frame.start, 2)?;
        self.frames.push(frame);
        self.note_break(Breaks::at_separator(1));
        let next = self.lexer.span.start;
        if self.lexer.eat(",")? {
            self.note_break(Breaks::at_separator(1));
            return self.begin_element(next, false).map(|()| true);
        }
        let first = self.frames.iter().rposition(|it| it.open == Open::Element(true));
        let first = first.expect("a list has a first element");
        if self.lexer.is(";") {
            return Err(self.lexer.expected("`,` or `]`").help(hints::LIST));
        }
        self.expect("]", "[", self.frames[first].start)?;
        self.push(Kind::Form(FormId::NIL), next, 0)?;
        for Frame { start, breaks, .. } in self.frames.split_off(first).into_iter().rev() {
            self.push(Kind::Form(FormId::APP), start, 2)?;
            self.set_breaks(breaks);
        }
        Ok(false)
    }
}
