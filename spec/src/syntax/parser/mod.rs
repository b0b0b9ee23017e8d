//! The parser of terms. It keeps its own stack, so nesting costs a few bytes a level.

mod arms;
mod binders;
mod boundaries;
mod closings;
mod comments;
pub(crate) mod declarations;
mod gaps;
mod hints;
mod lists;
mod openings;
mod recovery;

pub(super) use boundaries::parse_state;
pub(super) use recovery::{Recovered, parse_recovering};

use super::lexer::{Lexer, Token};
use super::types::Metas;
use super::written::{Kind, Syntax, WrittenBinder};
use crate::{Breaks, Error, FormId, Language, Name, Notation, Result, Role, Span, limits};

/// Application binds tighter than any operator.
pub(super) const APPLICATION: u8 = 7;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Open {
    /// A form that is written from its start, and how many of its children are complete.
    Form(FormId, u8),
    /// An operator or an application, with its strength, that has its left child.
    Binary(Operator, u8),
    /// A `match` that has had its `with`. [`Parser::matches`] has its arms.
    Arms,
    /// An element of `[a, b]`, or what follows one; and whether that is the first.
    Element(bool),
    /// The body of `let f x : T = …`, with the type of that result.
    Result(u32),
    /// Whether it is `↑`, and its role if that is written.
    Boundary(bool, Option<Role>),
    Parenthesis,
    Whole,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Operator {
    Form(FormId),
    /// `h :: t`, which is read as `cons h t`.
    Cons,
    /// `a != b`, which is read as `not (a == b)`.
    Unequal,
}

struct Frame {
    open: Open,
    start: u32,
    /// Where the child that is being read starts, if it is not the first.
    child_start: u32,
    /// The height of [`Parser::binders`] when the frame was opened.
    binders: u32,
    breaks: Breaks,
}

struct Parser<'a> {
    language: &'a Language,
    lexer: Lexer<'a>,
    syntax: Syntax,
    metas: Metas,
    frames: Vec<Frame>,
    /// The binders of the open forms.
    binders: Vec<WrittenBinder>,
    matches: arms::Matches,
    /// Where the last complete term starts, parentheses included.
    start: u32,
    /// Where the body of the last `let` starts.
    last_body_start: u32,
    /// Whether an `in` that stands further left than a `let` cannot be its own. Only recovery asks.
    heeds_layout: bool,
    reads_state: bool,
}

/// Reads a term that is to go into a program.
pub(crate) fn parse(language: &Language, text: &str) -> Result<Syntax> {
    parse_part(language, Lexer::new(text)?)
}

/// The same from a cursor.
pub(crate) fn parse_part(language: &Language, lexer: Lexer) -> Result<Syntax> {
    read(language, lexer, false)
}

/// Reads a whole program, which may have a header, declarations and a footer.
pub(crate) fn parse_file(language: &Language, text: &str) -> Result<Syntax> {
    let mut lexer = Lexer::new(text)?;
    let (language, comments) = declarations::prelude(language, &mut lexer)?;
    let mut syntax = read(&language, lexer, true)?;
    comments.into_iter().for_each(|(start, remark)| syntax.attach(syntax.last(), start, remark));
    syntax.prelude = language.prelude(true);
    Ok(syntax)
}

fn read(language: &Language, lexer: Lexer, is_file: bool) -> Result<Syntax> {
    let bytes = lexer.source.len() - lexer.span.start as usize;
    let mut parser = Parser::new(language, lexer);
    // Growing a large table copies it. A node seldom takes fewer than five bytes of text.
    parser.syntax.nodes.reserve((bytes / 5).min(limits::NODES / 2));
    parser.finish()?;
    comments::attach(language, &parser.lexer, &mut parser.syntax, is_file)?;
    Ok(parser.syntax)
}

impl<'a> Parser<'a> {
    fn new(language: &'a Language, lexer: Lexer<'a>) -> Parser<'a> {
        Parser {
            language,
            lexer,
            syntax: Syntax::default(),
            metas: Metas::Anonymous(0),
            frames: vec![Frame {
                open: Open::Whole,
                start: 0,
                child_start: 0,
                binders: 0,
                breaks: Breaks::NONE,
            }],
            binders: vec![],
            matches: Default::default(),
            start: 0,
            last_body_start: 0,
            heeds_layout: false,
            reads_state: false,
        }
    }

    /// Reads from the start of a term until every frame is closed.
    fn finish(&mut self) -> Result<()> {
        while !self.frames.is_empty() {
            while !self.begin_term()? {}
            while !self.frames.is_empty()
                && !self.continue_term().map_err(|it| self.stray_arm(it))?
            {}
        }
        Ok(())
    }

    /// After a complete term. Returns true when another term has to follow.
    fn continue_term(&mut self) -> Result<bool> {
        let next = self.binary();
        while let Some(&Frame { open: Open::Binary(operator, strength), start, breaks, .. }) =
            self.frames.last()
            && next
                .is_none_or(|(_, other, right)| strength > other || (strength == other && !right))
        {
            self.frames.pop();
            let form = match operator {
                Operator::Form(form) => form,
                Operator::Cons => FormId::APP,
                Operator::Unequal => FormId::EQUAL,
            };
            self.push(Kind::Form(form), start, 2)?;
            self.set_breaks(breaks);
            if operator == Operator::Unequal {
                self.apply_to_last(FormId::NOT, self.lexer.previous_end, start)?;
            }
        }
        let Some((operator, strength, _)) = next else { return self.close() };
        let (start, symbol) = (self.start, self.lexer.span.start);
        self.open(Open::Binary(operator, strength), start)?;
        self.note_break(Breaks::at_separator(1));
        if operator != Operator::Form(FormId::APP) {
            self.lexer.advance()?;
        }
        if operator == Operator::Cons {
            self.apply_to_last(FormId::CONS, symbol, start)?;
        }
        Ok(true)
    }

    /// Applies a built-in, whose text is what has been eaten since `from`, to the term before that.
    fn apply_to_last(&mut self, builtin: FormId, from: u32, start: u32) -> Result<()> {
        let argument = self.syntax.last();
        self.push(Kind::Form(builtin), from, 0)?;
        self.push(Kind::Form(FormId::APP), start, 2)?;
        self.syntax.orders.insert(argument + 2, [argument + 1, argument].into());
        Ok(())
    }

    /// The operator or application that continues the term, with its strength and its grouping.
    /// The strength is twice the level, which leaves room for `::` between `==` and `+`.
    fn binary(&self) -> Option<(Operator, u8, bool)> {
        let (form, level, right) = match self.lexer.token {
            Token::End => return None,
            Token::Symbol("~") => (FormId::COMMENTED, APPLICATION, false),
            Token::Word(_)
            | Token::Integer
            | Token::Unknown(_)
            | Token::Symbol("(" | "{" | "[" | "?" | "@" | "!" | "$" | "true" | "false" | "fun") => {
                (FormId::APP, APPLICATION, false)
            }
            Token::Symbol("↑" | "↓") if self.reads_state => (FormId::APP, APPLICATION, false),
            Token::Symbol("!=") => return Some((Operator::Unequal, 6, false)),
            Token::Symbol("::") => return Some((Operator::Cons, 7, true)),
            Token::Symbol(symbol) => {
                let Notation::Infix { level, right } = Notation::infix(symbol)? else {
                    return None;
                };
                (self.language.named(Name::new(symbol))?, level, right)
            }
        };
        Some((Operator::Form(form), 2 * level, right))
    }

    fn open(&mut self, open: Open, start: u32) -> Result<()> {
        if self.frames.len() > limits::NESTING {
            return Err(Error::limit("the depth of nesting", limits::NESTING).at(self.lexer.span));
        }
        self.frames.push(Frame {
            open,
            start,
            child_start: start,
            binders: self.binders.len() as u32,
            breaks: Breaks::NONE,
        });
        Ok(())
    }

    /// Notes a break in the innermost open form, if the next token is on a new line.
    fn note_break(&mut self, at: Breaks) {
        if self.lexer.on_new_line
            && let Some(frame) = self.frames.last_mut()
        {
            frame.breaks = frame.breaks.with(at, true);
        }
    }

    /// Gives the last node its line breaks.
    fn set_breaks(&mut self, breaks: Breaks) {
        let last = self.syntax.last() as usize;
        self.syntax.breaks[last] = breaks;
    }

    /// From `start` to the end of the last token that was eaten.
    fn since(&self, start: u32) -> Span {
        Span { start, end: self.lexer.previous_end }
    }

    fn push(&mut self, kind: Kind, start: u32, arity: usize) -> Result<()> {
        self.start = start;
        self.syntax.push(kind, self.since(start), arity, &[])
    }
}
