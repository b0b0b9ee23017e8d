//! The parser of terms. It keeps its own stack, so nesting costs a few bytes a level.

use std::sync::Arc;

use num_bigint::BigInt;

use super::lexer::{Lexer, Token, syntax};
use super::syntax::{Kind, Syntax, WrittenBinder};
use super::types::{Metas, TypeReader};
use crate::error::brief;
use crate::{Error, FormId, Language, Name, Notation, Result, Span, limits};

/// Application binds tighter than any operator.
pub(super) const APPLICATION: u8 = 7;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Open {
    /// A form that is written from its start, and how many of its children are complete.
    Form(FormId, u8),
    /// An operator or an application, with its level, that has its left child.
    Binary(FormId, u8),
    Parenthesis,
    Whole,
}

struct Frame {
    open: Open,
    start: u32,
    /// The height of [`Parser::binders`] when the frame was opened.
    binders: u32,
}

struct Parser<'a> {
    language: &'a Language,
    lexer: Lexer<'a>,
    syntax: Syntax,
    metas: Metas,
    frames: Vec<Frame>,
    /// The binders of the open forms.
    binders: Vec<WrittenBinder>,
    /// Comments that wait for the end of the term that they precede, by the offset of its start.
    leading: Vec<(u32, Vec<String>)>,
    /// Where the last complete term starts, parentheses included.
    start: u32,
}

pub(crate) fn parse(language: &Language, text: &str) -> Result<Syntax> {
    let lexer = Lexer::new(text)?;
    let (syntax, metas) = (Syntax::default(), Metas::Anonymous(0));
    let (frames, binders, leading) = (vec![], vec![], vec![]);
    let mut parser = Parser { language, lexer, syntax, metas, frames, binders, leading, start: 0 };
    parser.open(Open::Whole, 0)?;
    while !parser.frames.is_empty() {
        while !parser.begin_term()? {}
        while !parser.frames.is_empty() && !parser.continue_term()? {}
    }
    Ok(parser.syntax)
}

impl Parser<'_> {
    /// Reads a leaf and returns true, or the opening of a form that now needs a term.
    fn begin_term(&mut self) -> Result<bool> {
        let start = self.lexer.span.start;
        let comments = self.take_comments(usize::MAX);
        if !comments.is_empty() {
            self.leading.push((start, comments));
        }
        self.spot_lambda();
        let token = self.lexer.token;
        if let Some(kind) = self.leaf()? {
            self.push(kind, start, 0)?;
            return Ok(true);
        }
        let form = match token {
            Token::Symbol("(") => return self.parenthesis(start),
            Token::Symbol("fun" | "λ") => FormId::FUN,
            Token::Symbol("let") => FormId::LET,
            Token::Symbol("if") => FormId::IF,
            Token::Symbol("match") => FormId::MATCH,
            Token::Symbol("{") => FormId::ERROR,
            Token::Word(name) => return self.word(name, start),
            _ => return Err(self.no_term()),
        };
        self.lexer.advance()?;
        self.open(Open::Form(form, 0), start)?;
        if form.is_annotated() {
            self.annotated_binder(form)?;
        }
        Ok(false)
    }

    fn leaf(&mut self) -> Result<Option<Kind>> {
        let kind = match self.lexer.token {
            Token::Integer => self.integer(1),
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
        let help = "`(-3)` is a literal; to negate a term, write `0 - t`";
        if self.lexer.token != Token::Integer {
            return Err(self.lexer.expected("digits").help(help));
        }
        let literal = self.integer(-1);
        self.lexer.advance()?;
        if !self.lexer.is(")") && !self.lexer.is(":") {
            return Err(self.lexer.expected("`)`").help(help));
        }
        self.push(literal, minus, 0)?;
        Ok(true)
    }

    fn word(&mut self, name: Name, start: u32) -> Result<bool> {
        let span = self.lexer.span;
        self.lexer.advance()?;
        if !self.lexer.eat("[")? {
            let skip = if self.lexer.eat("#")? {
                self.lexer.number("the number of binders to skip")?
            } else {
                0
            };
            self.push(Kind::Name(name, skip), start, 0)?;
            return Ok(true);
        }
        let bracketed =
            || self.language.forms().filter(|(_, form)| form.notation == Notation::Brackets);
        let Some((form, _)) = bracketed().find(|(_, form)| form.name == name) else {
            let error = syntax(format!("no form is written `{}[…]`", brief(name))).at(span);
            let error =
                error.help("such forms come from a language file; a list is written `cons 1 nil`");
            return Err(
                error.suggest(name.as_str(), bracketed().map(|(_, form)| form.name.as_str()))
            );
        };
        self.open(Open::Form(form, 0), start)?;
        self.premise_binders(form, 0)?;
        Ok(false)
    }

    /// `λ` is a letter, so `λx` is a function only where `.`, `=>` or an annotation and one of
    /// those follow.
    fn spot_lambda(&mut self) {
        if !self.lexer.text().starts_with('λ') {
            return;
        }
        let mut ahead = self.lexer.clone();
        let mut is_function = || -> Result<bool> {
            ahead.split_lambda();
            ahead.advance()?;
            ahead.name("")?;
            if ahead.eat(":")? {
                TypeReader::new(&mut ahead, self.language.types(), &mut Metas::Anonymous(0))
                    .ty()?;
            }
            Ok(ahead.is(".") || ahead.is("=>"))
        };
        if is_function() == Ok(true) {
            self.lexer.split_lambda();
        }
    }

    fn annotated_binder(&mut self, form: FormId) -> Result<()> {
        let is_fun = form == FormId::FUN;
        let name = self.lexer.name("a name to bind").map_err(|error| match self.lexer.is("(") {
            true => error.help("the annotation takes no parentheses: `fun x : Int => body`"),
            false => error,
        })?;
        let ty = self.stated_type(":")?;
        self.binders.push((name, ty));
        if self.lexer.eat(if is_fun { "=>" } else { "=" })? || (is_fun && self.lexer.eat(".")?) {
            return Ok(());
        }
        let error = self.lexer.expected(if is_fun { "`=>`" } else { "`=`" });
        Err(match self.lexer.token {
            _ if name.as_str() == "rec" && !is_fun => {
                error.help("every `let` is recursive; leave out `rec`")
            }
            Token::Word(_) if ty.is_none() && is_fun => {
                error.help("each parameter has its own `fun`: `fun x => fun y => body`")
            }
            Token::Word(_) if ty.is_none() => {
                error.help("parameters go after the `=`: `let f = fun x => body in …`")
            }
            Token::Symbol("->") => error.help("the body of a function follows `=>`"),
            _ => error,
        })
    }

    fn premise_binders(&mut self, form: FormId, premise: usize) -> Result<()> {
        let form = self.language.form(form);
        let count = form.premises[premise].binders.len();
        let help = || {
            format!(
                "part {} of `{}` starts with {count} name(s) to bind, and `=>`",
                premise + 1,
                form.name.as_str()
            )
        };
        for _ in 0..count {
            let name = self.lexer.name("a name to bind").map_err(|e| e.help(help()))?;
            let ty = self.stated_type(":")?;
            self.binders.push((name, ty));
        }
        if count > 0 { self.lexer.expect("=>").map_err(|e| e.help(help())) } else { Ok(()) }
    }

    fn stated_type(&mut self, after: &str) -> Result<Option<u32>> {
        if !self.lexer.eat(after)? {
            return Ok(None);
        }
        let ty = TypeReader::new(&mut self.lexer, self.language.types(), &mut self.metas).ty()?;
        Ok(Some(self.syntax.add_type(ty)))
    }

    /// After a complete term. Returns true when another term has to follow.
    fn continue_term(&mut self) -> Result<bool> {
        let next = self.binary();
        while let Some(&Frame { open: Open::Binary(form, level), start, .. }) = self.frames.last()
            && next
                .is_none_or(|(_, tighter, right)| level > tighter || (level == tighter && !right))
        {
            self.frames.pop();
            self.lead();
            self.push(Kind::Form(form), start, 2)?;
        }
        // Between a function and its argument, a comment ends the one only if it ends the line.
        let ends_line =
            |comment: &&super::lexer::Comment| comment.same_line && self.lexer.on_new_line;
        let count = match next {
            Some((FormId::APP, ..)) => self.lexer.comments.iter().take_while(ends_line).count(),
            _ => usize::MAX,
        };
        self.trail(count);
        let Some((form, level, _)) = next else { return self.close() };
        if form != FormId::APP {
            self.lexer.advance()?;
        }
        self.open(Open::Binary(form, level), self.start)?;
        Ok(true)
    }

    /// The operator or application that continues the term, with its level and its grouping.
    fn binary(&self) -> Option<(FormId, u8, bool)> {
        match self.lexer.token {
            Token::End => None,
            Token::Symbol("~") => Some((FormId::COMMENTED, APPLICATION, false)),
            Token::Word(_)
            | Token::Integer
            | Token::Unknown(_)
            | Token::Symbol("(" | "{" | "?" | "@" | "!" | "$" | "true" | "false" | "fun") => {
                Some((FormId::APP, APPLICATION, false))
            }
            Token::Symbol(symbol) => {
                let Notation::Infix { level, right } = Notation::infix(symbol)? else {
                    return None;
                };
                Some((self.language.named(Name::new(symbol))?, level, right))
            }
        }
    }

    /// Gives a complete term to the innermost open form. Returns true if that needs another.
    fn close(&mut self) -> Result<bool> {
        let Frame { open, start, binders } =
            self.frames.pop().expect("`Whole` is the last to close");
        self.lead();
        let Open::Form(form, done) = open else {
            if open == Open::Whole {
                self.lexer.end().map_err(|error| self.leftover(error))?;
                return Ok(false);
            }
            let stated = self.stated_type(":")?;
            self.expect(")", "(", start)?;
            if let Some(ty) = stated {
                self.push(Kind::Stated(ty), start, 1)?;
            }
            self.start = start;
            let last = self.syntax.last() as usize;
            self.syntax.nodes[last].span = Span { start, end: self.lexer.previous_end };
            return Ok(false);
        };
        let (done, arity) = (usize::from(done) + 1, self.language.form(form).premises.len());
        if done < arity {
            self.frames.push(Frame { open: Open::Form(form, done as u8), start, binders });
            self.separator(form, done, start)?;
            return Ok(true);
        }
        let mut outer = None;
        if form == FormId::ERROR {
            let span = Span { start: self.start, end: self.lexer.previous_end };
            if let Some(inner) = self.stated_type(":")? {
                self.syntax.push(Kind::Stated(inner), span, 1, &[])?;
                outer = Some(
                    self.stated_type("/")?
                        .ok_or_else(|| self.lexer.expected("`/` and the outer type"))?,
                );
            }
            self.expect("}", "{", start)?;
        } else if self.language.form(form).notation == Notation::Brackets {
            self.expect("]", "[", start)?;
        }
        let span = Span { start, end: self.lexer.previous_end };
        self.syntax.push(Kind::Form(form), span, arity, &self.binders[binders as usize..])?;
        self.binders.truncate(binders as usize);
        self.start = start;
        outer.map_or(Ok(()), |ty| self.push(Kind::Stated(ty), start, 1))?;
        Ok(false)
    }

    /// What stands before child number `next` of a form.
    fn separator(&mut self, form: FormId, next: usize, start: u32) -> Result<()> {
        match (form, next) {
            (FormId::LET, _) => self.expect("in", "let", start),
            (FormId::IF, _) => self.expect(if next == 1 { "then" } else { "else" }, "if", start),
            (FormId::MATCH, _) => {
                let shape = "a match is `match l with | nil => a | cons h t => b`, in that order";
                self.expect(if next == 1 { "with" } else { "|" }, "match", start)
                    .map_err(|e| e.help(shape))?;
                let case = if next == 1 { self.lexer.eat("|").map(|_| "nil")? } else { "cons" };
                if !self.lexer.eat_word(case)? {
                    return Err(self.lexer.expected(&format!("`{case}`")).help(shape));
                }
                let arrow = if next == 1 {
                    self.lexer.expect("=>")
                } else {
                    self.premise_binders(form, next)
                };
                arrow.map_err(|error| error.help(shape))
            }
            _ => {
                let row = self.language.form(form);
                let help = || format!("`{}` has {} parts", row.name, row.premises.len());
                self.lexer.expect(",").map_err(|error| error.help(help()))?;
                self.premise_binders(form, next)
            }
        }
    }

    fn expect(&mut self, symbol: &str, opener: &str, start: u32) -> Result<()> {
        self.lexer.expect(symbol).map_err(|error| {
            let (line, column) = self.lexer.position(start);
            let help = match self.lexer.token {
                Token::Symbol("=") => "equality is written `==`".into(),
                Token::Symbol("if" | "match") => {
                    "an argument that starts with a keyword goes in parentheses".into()
                }
                _ => format!("the `{opener}` at {line}:{column} is missing its `{symbol}`"),
            };
            error.help(help)
        })
    }

    fn leftover(&self, error: Error) -> Error {
        match self.lexer.token {
            Token::Symbol("let" | "if" | "match") => {
                error.help("an argument that starts with a keyword goes in parentheses")
            }
            Token::Symbol(")" | "}" | "]") => error.help("nothing that it could close is open"),
            Token::Symbol("=") => {
                error.help("equality is written `==`, and a definition starts with `let`")
            }
            Token::Symbol(":") => error.help("a stated type needs parentheses: `(t : T)`"),
            Token::Symbol("=>") => error.help("a function is written `fun x => body`"),
            Token::Symbol("in") => error.help("this `in` has no `let`"),
            _ => error,
        }
    }

    fn no_term(&self) -> Error {
        let error = self.lexer.expected("a term");
        match self.lexer.token {
            Token::Symbol("-") => error.help("a negative literal needs parentheses: `(-3)`"),
            Token::Symbol("[") => error.help("a list is written `cons 1 (cons 2 nil)`"),
            Token::Unknown(n) => {
                error.help(format!("`?{n}` is a type; a hole of that type is `(? : ?{n})`"))
            }
            _ => error.help("`?` stands for a term that is still to be written"),
        }
    }

    fn open(&mut self, open: Open, start: u32) -> Result<()> {
        if self.frames.len() > limits::NESTING {
            return Err(Error::limit("the depth of nesting", limits::NESTING).at(self.lexer.span));
        }
        self.frames.push(Frame { open, start, binders: self.binders.len() as u32 });
        Ok(())
    }

    fn push(&mut self, kind: Kind, start: u32, arity: usize) -> Result<()> {
        self.start = start;
        self.syntax.push(kind, Span { start, end: self.lexer.previous_end }, arity, &[])
    }

    /// Gives the last term the comments that precede it, now that nothing larger can start where
    /// it does.
    fn lead(&mut self) {
        if let Some((_, comments)) = self.leading.pop_if(|(start, _)| *start == self.start) {
            let node = self.syntax.last();
            self.syntax.comments.entry(node).or_default().before.splice(..0, comments);
        }
    }

    /// Gives the last term the first `count` of the comments that have been passed.
    fn trail(&mut self, count: usize) {
        let comments = self.take_comments(count);
        if !comments.is_empty() {
            let node = self.syntax.last();
            self.syntax.comments.entry(node).or_default().after.extend(comments);
        }
    }

    fn take_comments(&mut self, count: usize) -> Vec<String> {
        let count = count.min(self.lexer.comments.len());
        let texts =
            self.lexer.comments[..count].iter().map(|c| self.lexer.comment_text(c)).collect();
        self.lexer.comments.drain(..count);
        texts
    }
}
