//! A cursor over the tokens of a text, which gathers the comments between them.

use std::cell::OnceCell;
use std::rc::Rc;

use unicode_normalization::UnicodeNormalization;

pub(crate) use super::token::Token;
use super::token::{Read, token};
use crate::calculus::name::KEYWORDS;
use crate::error::brief;
use crate::remarks::Spacing;
use crate::{Error, ErrorKind, Lines, Name, Result, Span, limits};

/// The Greek letter, and the italic one that a PDF gives for it.
const LAMBDAS: [char; 2] = ['λ', '𝜆'];

pub(crate) const NO_BREAK_SPACES: [char; 2] = ['\u{a0}', '\u{202f}'];

#[derive(Clone, Debug)]
pub(crate) struct Comment {
    pub span: Span,
    /// Whether it starts on the line of the token before it.
    pub same_line: bool,
    /// Where that token ends.
    pub previous_end: u32,
}

#[derive(Clone)]
pub(crate) struct Lexer<'a> {
    pub source: &'a str,
    pub token: Token,
    pub span: Span,
    /// Where the token before this one ends.
    pub previous_end: u32,
    /// Whether a line break stands between that token and this one.
    pub on_new_line: bool,
    /// The comments that have been passed and not yet taken.
    pub comments: Vec<Comment>,
    comment_count: usize,
    /// Found when a message first needs a position.
    lines: Rc<OnceCell<Lines>>,
}

impl<'a> Lexer<'a> {
    pub fn new(source: &'a str) -> Result<Lexer<'a>> {
        check_length(source)?;
        let mut lexer = Lexer::before(source);
        lexer.advance()?;
        Ok(lexer)
    }

    /// A cursor that has not come to the first token yet.
    pub fn before(source: &'a str) -> Lexer<'a> {
        Lexer {
            source,
            token: Token::End,
            span: Span::default(),
            previous_end: 0,
            on_new_line: false,
            comments: Vec::new(),
            comment_count: 0,
            lines: Rc::default(),
        }
    }

    /// A cursor over a part of a text, whose spans are those of the whole.
    pub fn within(source: &'a str, span: Span) -> Result<Lexer<'a>> {
        let mut lexer = Lexer::before(&source[..span.end as usize]);
        lexer.span = Span { start: span.start, end: span.start };
        lexer.advance()?;
        Ok(lexer)
    }

    /// A cursor at the same token, to look ahead with. It has none of the comments so far.
    pub fn ahead(&self) -> Lexer<'a> {
        Lexer { comments: vec![], lines: self.lines.clone(), ..*self }
    }

    /// The token after this one, or [`Token::End`] if it is at fault.
    pub fn peek(&self) -> Token {
        let mut ahead = self.ahead();
        ahead.advance().map_or(Token::End, |()| ahead.token)
    }

    pub fn text(&self) -> &'a str {
        &self.source[self.span.range()]
    }

    pub fn position(&self, offset: u32) -> (usize, usize) {
        self.lines.get_or_init(|| Lines::new(self.source)).position(offset)
    }

    /// How far the line that holds an offset is indented.
    pub fn indentation(&self, offset: u32) -> usize {
        let line = self.source[..offset as usize].rsplit(['\n', '\r']).next().unwrap_or_default();
        line.chars().take_while(|&it| is_space(it)).filter(|&it| it != '\u{feff}').count()
    }

    /// Whether a blank line follows the line of the token before this one.
    pub fn after_blank_line(&self) -> bool {
        let passed = self.comments.iter().rev().take_while(|it| it.span.start >= self.previous_end);
        let line_end = passed.filter(|it| it.same_line).map(|it| it.span.end).next();
        let rest = &self.source[line_end.unwrap_or(self.previous_end) as usize..];
        leading_space(rest).1 == Spacing::BlankLine
    }

    pub fn advance(&mut self) -> Result<()> {
        self.advance_by(token)
    }

    /// The same for a text with other tokens.
    #[inline]
    pub fn advance_by(&mut self, token: impl Fn(&str) -> Read) -> Result<()> {
        self.previous_end = self.span.end;
        let start = self.skip_space(self.span.end as usize)?;
        let (token, length) = token(&self.source[start..])
            .map_err(|(error, length)| error.at(Span::new(start, start + length)))?;
        (self.token, self.span) = (token, Span::new(start, start + length));
        Ok(())
    }

    /// Goes on to the next thing that is a token. A string, or a comment of another language, is
    /// passed whole, since it may have keywords in it.
    pub fn advance_over_faults(&mut self) {
        let (before, rest) = self.source.split_at(self.span.start as usize);
        if before.ends_with('(') && rest.starts_with('*') {
            self.span.end = self.end_of(self.span.end, "*)").unwrap_or(self.span.end);
        } else if rest.starts_with("//") || (before.ends_with('/') && rest.starts_with('/')) {
            self.span.end = self.end_of(self.span.end, "\n").map_or(self.span.end, |end| end - 1);
        }
        while let Err(Error { kind, span, .. }) = self.advance() {
            let fault = span.filter(|_| kind == ErrorKind::Syntax);
            self.span.end = match fault.map(|span| (&self.source[span.range()], span.end)) {
                None | Some(("/*", _)) => self.source.len() as u32,
                Some(("\"", end)) => self.end_of(end, "\"").unwrap_or(end),
                Some((_, end)) => end,
            };
        }
    }

    /// The end of the next `closer`, if that is near.
    fn end_of(&self, from: u32, closer: &str) -> Option<u32> {
        let mut near = self.source.as_bytes()[from as usize..].windows(closer.len()).take(500);
        Some(from + (near.position(|it| it == closer.as_bytes())? + closer.len()) as u32)
    }

    pub fn starts_with_lambda(&self) -> bool {
        matches!(self.token, Token::Word(_)) && self.text().starts_with(LAMBDAS)
    }

    /// Reads the `λ` that starts this word as `fun`, and leaves the rest to be read again.
    pub fn split_lambda(&mut self) {
        let length = self.text().chars().next().map_or(0, char::len_utf8);
        (self.token, self.span.end) = (Token::Symbol("fun"), self.span.start + length as u32);
    }

    fn skip_space(&mut self, mut at: usize) -> Result<usize> {
        self.on_new_line = false;
        loop {
            match self.source.as_bytes().get(at) {
                Some(&byte @ (b' ' | b'\n')) => {
                    self.on_new_line |= byte == b'\n';
                    at += 1;
                    continue;
                }
                Some(byte) if byte.is_ascii_alphanumeric() => return Ok(at),
                _ => {}
            }
            let rest = &self.source[at..];
            let length = if rest.starts_with("--") {
                rest.find(['\n', '\r']).unwrap_or(rest.len())
            } else if let Some(inside) = rest.strip_prefix("/*") {
                let unclosed = || syntax("this comment has no `*/`").at(Span::new(at, at + 2));
                inside.find("*/").ok_or_else(unclosed)? + 4
            } else {
                let Some(space) = rest.chars().next().filter(|&c| is_space(c)) else {
                    return Ok(at);
                };
                self.on_new_line |= matches!(space, '\n' | '\r');
                at += space.len_utf8();
                continue;
            };
            let span = Span::new(at, at + length);
            self.comment_count += 1;
            if self.comment_count > limits::COMMENTS {
                return Err(Error::limit("the number of comments", limits::COMMENTS).at(span));
            }
            self.comments.push(Comment {
                span,
                same_line: !self.on_new_line,
                previous_end: self.previous_end,
            });
            at += length;
        }
    }

    #[inline]
    pub fn is(&self, symbol: &str) -> bool {
        matches!(self.token, Token::Symbol(found) if found == symbol)
    }

    /// Whether the token follows the one before it with nothing between.
    pub fn is_attached(&self) -> bool {
        self.span.start == self.previous_end
    }

    #[inline]
    pub fn eat(&mut self, symbol: &str) -> Result<bool> {
        self.advance_if(self.is(symbol))
    }

    /// Eats a word that is special here without being a keyword.
    pub fn eat_word(&mut self, word: &str) -> Result<bool> {
        self.advance_if(self.text() == word)
    }

    #[inline]
    fn advance_if(&mut self, found: bool) -> Result<bool> {
        if found {
            self.advance()?;
        }
        Ok(found)
    }

    pub fn expect(&mut self, symbol: &str) -> Result<()> {
        if self.eat(symbol)? { Ok(()) } else { Err(self.expected(&format!("`{symbol}`"))) }
    }

    pub fn end(&self) -> Result<()> {
        if self.token == Token::End { Ok(()) } else { Err(self.expected("nothing more")) }
    }

    pub fn name(&mut self, what: &str) -> Result<Name> {
        let Token::Word(name) = self.token else {
            let (error, text) = (self.expected(what), self.text());
            let help = format!("`{text}` is a keyword; to use it as a name, put it in backticks");
            return Err(if KEYWORDS.contains(&text) { error.help(help) } else { error });
        };
        self.advance()?;
        Ok(name)
    }

    /// A small natural number.
    pub fn number(&mut self, what: &str) -> Result<u32> {
        let number = self.text().parse().ok().filter(|_| self.token == Token::Integer);
        let number = number.ok_or_else(|| self.expected(what))?;
        self.advance()?;
        Ok(number)
    }

    pub fn expected(&self, what: &str) -> Error {
        if self.token == Token::End {
            let end = Span { start: self.previous_end, end: self.previous_end };
            return syntax(format!("expected {what}, but the text ends here")).at(end);
        }
        syntax(format!("expected {what}, found `{}`", brief(self.text()))).at(self.span)
    }
}

fn is_space(letter: char) -> bool {
    letter.is_whitespace() || matches!(letter, '\u{feff}' | '\u{200b}')
}

/// The length of the white space that starts a text, and what it amounts to.
pub(crate) fn leading_space(text: &str) -> (usize, Spacing) {
    let space = &text[..text.len() - text.trim_start_matches(is_space).len()];
    let pairs = space.as_bytes().windows(2).filter(|pair| pair == b"\r\n").count();
    let line_ends = space.bytes().filter(|byte| matches!(byte, b'\n' | b'\r')).count() - pairs;
    (space.len(), [Spacing::Inline, Spacing::NewLine, Spacing::BlankLine][line_ends.min(2)])
}

pub(crate) fn syntax(message: impl Into<String>) -> Error {
    Error::new(ErrorKind::Syntax, message)
}

pub(crate) fn check_length(text: &str) -> Result<()> {
    if text.len() > limits::FILE_BYTES {
        return Err(Error::limit("the number of bytes", limits::FILE_BYTES));
    }
    Ok(())
}

/// A comment's text, the same however the file was saved.
pub(crate) fn tidy_comment(text: &str) -> String {
    if text.is_ascii() && !text.contains(['\n', '\r']) {
        return text.trim_end().into();
    }
    let text = text.replace("\r\n", "\n").replace(NO_BREAK_SPACES, " ");
    let mut tidy = String::with_capacity(text.len());
    for line in text.split(['\n', '\r']) {
        tidy.extend(line.trim_end().nfc().chain(['\n']));
    }
    tidy.pop();
    tidy
}
