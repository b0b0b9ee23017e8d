//! The arms of a `match`, in any order. The first tells the type, and the `match` ends with the
//! last constructor of that.

use super::{Frame, Open, Parser, hints};
use crate::syntax::lexer::{Lexer, Token, syntax};
use crate::syntax::written::Kind;
use crate::{Breaks, Error, FormId, Name, Result, Span, brief};

/// A `match` whose arms are being read.
struct Match {
    /// Its place in [`Parser::frames`].
    frame: usize,
    form: FormId,
    /// The number of each arm so far, in the order of the text.
    arms: Vec<usize>,
    body_starts_line: bool,
}

#[derive(Default)]
pub(super) struct Matches {
    open: Vec<Match>,
    /// The last one that ended, and where.
    last: Option<(FormId, u32)>,
}

/// The start of a pattern.
struct Case {
    constructor: FormId,
    form: FormId,
    arm: usize,
    span: Span,
}

impl Parser<'_> {
    /// From the `with` to the first body. The paper leaves out the first bar.
    pub(super) fn begin_arms(&mut self) -> Result<()> {
        self.lexer.expect("with").map_err(|error| error.help(hints::MATCH))?;
        self.note_break(Breaks::at_separator(1));
        self.lexer.eat("|")?;
        let (case, frame) = (self.case(self.lexer.ahead())?, self.frames.len() - 1);
        self.frames[frame].open = Open::Arms;
        // Recovery may have dropped frames.
        while self.matches.open.pop_if(|it| it.frame >= frame).is_some() {}
        let new = Match { frame, form: case.form, arms: vec![], body_starts_line: false };
        self.matches.open.push(new);
        self.pattern(case)
    }

    /// After the body of an arm. Returns true if another follows, behind `|` or the paper's `;`.
    pub(super) fn close_arm(&mut self, frame: Frame) -> Result<bool> {
        while self.matches.open.pop_if(|it| it.frame > self.frames.len()).is_some() {}
        let (own, outer) = self.matches.open.split_last().expect("each frame of arms has one");
        if own.body_starts_line {
            let body = self.syntax.term_of(self.syntax.last()) as usize;
            self.syntax.breaks[body] = self.syntax.breaks[body].with(Breaks::AT_BODY, true);
        }
        let lacks_arms = own.arms.len() + 1 < self.language.form(own.form).premises.len();
        if lacks_arms && (self.lexer.is("|") || self.lexer.is(";")) {
            let case = self.next_case()?;
            let takes = |it: &Match| it.form == case.form && !it.arms.contains(&case.arm);
            if takes(own) {
                self.frames.push(frame);
                self.note_break(Breaks::at_separator(2));
                self.lexer.advance()?;
                return self.pattern(case).map(|()| true);
            }
            if !outer.last().is_some_and(takes) {
                return Err(self.misplaced(&case, own.form));
            }
        }
        self.close_match(frame).map(|()| false)
    }

    fn close_match(&mut self, Frame { start, binders, breaks, .. }: Frame) -> Result<()> {
        let Match { form, mut arms, .. } = self.matches.open.pop().expect("it is open");
        let premises = &self.language.form(form).premises;
        for (arm, constructor) in self.language.arms(form).enumerate() {
            if !arms.contains(&arm) {
                arms.push(arm);
                self.binders
                    .extend(premises[arm + 1].binders.iter().map(|_| (Name::blank(), None)));
                let name = self.language.form(constructor).name;
                self.push(Kind::Missing(name), self.lexer.previous_end, 0)?;
            }
        }
        let mut binders = self.binders.split_off(binders as usize);
        if !arms.is_sorted() {
            let places = arms.iter().flat_map(|arm| &premises[arm + 1].binders);
            places.zip(binders.clone()).for_each(|(&place, binder)| binders[place] = binder);
        }
        self.syntax.push(Kind::Form(form), self.since(start), premises.len(), &binders)?;
        if !arms.is_sorted() {
            let mut written = Vec::from_iter(self.syntax.written_reversed(self.syntax.last()));
            written.reverse();
            let mut order = written.clone();
            arms.iter().zip(&written[1..]).for_each(|(arm, &body)| order[arm + 1] = body);
            self.syntax.orders.insert(self.syntax.last(), order.into());
        }
        self.set_breaks(breaks);
        (self.start, self.matches.last) = (start, Some((form, self.lexer.previous_end)));
        Ok(())
    }

    /// The case behind the bar at the cursor.
    fn next_case(&self) -> Result<Case> {
        let mut ahead = self.lexer.ahead();
        ahead.advance()?;
        self.case(ahead)
    }

    /// The constructor of the pattern that starts at a cursor.
    fn case(&self, mut ahead: Lexer) -> Result<Case> {
        ahead.eat("(")?;
        let span = ahead.span;
        let constructor = match (ahead.token, ahead.peek()) {
            (Token::Symbol("["), Token::Symbol("]")) => FormId::NIL,
            (Token::Word(_), Token::Symbol("::")) => FormId::CONS,
            (Token::Word(name), _) => {
                let known =
                    self.language.named(name).filter(|&it| self.language.arm_of(it).is_some());
                known.ok_or_else(|| self.no_constructor(name).at(span))?
            }
            (Token::Symbol("["), _) => {
                let error =
                    syntax("an arm has one constructor, and this pattern has more").at(span);
                return Err(error.help("write `h :: t`, and match on `t` in the arm"));
            }
            _ => return Err(ahead.expected("a constructor").help(hints::MATCH)),
        };
        let (form, arm) = self.language.arm_of(constructor).expect("it is a constructor");
        Ok(Case { constructor, form, arm, span })
    }

    fn no_constructor(&self, name: Name) -> Error {
        if name.is_blank() {
            return syntax("`_` is not a constructor").help("a `match` has one arm for each");
        }
        let declared = self.language.data_types().iter().flat_map(|it| &it.constructors);
        let names = declared.map(|it| it.name.as_str()).chain(["nil", "cons"]);
        let error = syntax(format!("there is no constructor `{}`", brief(name)));
        error
            .help("each arm starts with a constructor, and none stands for all the others")
            .suggest(name.as_str(), names)
    }

    /// From the start of a pattern to that of its body.
    fn pattern(&mut self, case: Case) -> Result<()> {
        let (first, is_enclosed) = (self.binders.len(), self.lexer.eat("(")?);
        if self.lexer.eat("[")? {
            self.lexer.advance()?;
        } else if self.lexer.peek() == Token::Symbol("::") {
            self.binder()?;
            self.lexer.advance()?;
        } else {
            self.lexer.advance()?;
        }
        while matches!(self.lexer.token, Token::Word(_) | Token::Symbol("(")) {
            self.parameter(true).map_err(|error| error.help(hints::NESTED))?;
        }
        if matches!(self.lexer.token, Token::Symbol("::" | "[" | "true" | "false") | Token::Integer)
        {
            return Err(self.lexer.expected("a name to bind, or `=>`").help(hints::NESTED));
        }
        let fields = self.language.form(case.form).premises[case.arm + 1].binders.len();
        let count = self.binders.len() - first;
        if count != fields {
            let name = brief(self.language.form(case.constructor).name);
            let plural = if fields == 1 { "" } else { "s" };
            let error =
                syntax(format!("`{name}` has {fields} field{plural}, but this arm binds {count}"));
            return Err(error
                .at(self.since(case.span.start))
                .help("`_` binds a field that is not used"));
        }
        if is_enclosed {
            self.lexer.expect(")")?;
        }
        if !self.lexer.eat("->")? {
            self.lexer.expect("=>").map_err(|error| error.help(hints::MATCH))?;
        }
        if case.form == FormId::MATCH {
            self.note_break(Breaks::at_child(case.arm + 1));
        }
        let own = self.matches.open.last_mut().expect("it is open");
        own.arms.push(case.arm);
        own.body_starts_line = case.form != FormId::MATCH && self.lexer.on_new_line;
        Ok(())
    }

    /// The error for an arm that a `match` of this form has already, or cannot have.
    fn misplaced(&self, case: &Case, form: FormId) -> Error {
        let name = brief(self.language.form(case.constructor).name);
        let ty = |form| match self.language.origin(form) {
            Some((i, _)) => brief(self.language.data_types()[i].name),
            None => "List".into(),
        };
        let (own, foreign) = (ty(form), ty(case.form));
        syntax(match case.form == form {
            true => format!("this `match` has an arm for `{name}` already"),
            false => {
                format!("`{name}` is a constructor of `{foreign}`, but the first arm is for one of `{own}`")
            }
        })
        .at(case.span)
    }

    /// A better error, if this one is at a bar straight after a whole `match`.
    pub(super) fn stray_arm(&self, error: Error) -> Error {
        let is_at_bar = self.lexer.is("|") && error.span == Some(self.lexer.span);
        match self.matches.last.filter(|&(_, end)| is_at_bar && end == self.lexer.previous_end) {
            Some((form, _)) => {
                self.next_case().map_or_else(|it| it, |it| self.misplaced(&it, form))
            }
            None => error,
        }
    }
}
