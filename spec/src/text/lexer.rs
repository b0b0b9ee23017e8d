//! The tokens of programs, scripts and language files.

use unicode_normalization::UnicodeNormalization;

use crate::error::brief;
use crate::name::{KEYWORDS, starts_identifier};
use crate::{Error, ErrorKind, Name, Result, Span, limits};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Token {
    End,
    /// An identifier, or a name in backticks.
    Word(Name),
    Integer,
    /// `?n`.
    Unknown(u32),
    /// A keyword or punctuation, in its ASCII spelling.
    Symbol(&'static str),
}

/// Longer spellings first.
const SYMBOLS: [&str; 35] = [
    "==>", "->", "=>", "==", "<=", ">=", "||", "&&", "|-", "(", ")", "{", "}", "[", "]", ":", ";",
    ",", ".", "=", "<", ">", "+", "-", "*", "/", "%", "^", "|", "~", "!", "?", "@", "$", "#",
];

/// Notation as the paper prints it.
const TYPESET: [(char, &str); 7] =
    [('→', "->"), ('⇒', "=>"), ('□', "?"), ('−', "-"), ('≤', "<="), ('≥', ">="), ('⊢', "|-")];

#[derive(Clone, Debug)]
pub(crate) struct Comment {
    pub span: Span,
    /// Whether it starts on the line of the token before it.
    pub same_line: bool,
}

#[derive(Clone)]
pub(crate) struct Lexer<'a> {
    source: &'a str,
    pub token: Token,
    pub span: Span,
    /// Where the token before this one ends.
    pub previous_end: u32,
    /// Whether a line break stands between that token and this one.
    pub on_new_line: bool,
    /// The comments that have been passed and not yet taken.
    pub comments: Vec<Comment>,
}

impl<'a> Lexer<'a> {
    pub fn new(source: &'a str) -> Result<Lexer<'a>> {
        if source.len() > limits::FILE_BYTES {
            return Err(Error::limit("the number of bytes", limits::FILE_BYTES));
        }
        let (token, span, comments) = (Token::End, Span::default(), Vec::new());
        let mut lexer =
            Lexer { source, token, span, previous_end: 0, on_new_line: false, comments };
        lexer.advance()?;
        Ok(lexer)
    }

    pub fn text(&self) -> &'a str {
        &self.source[self.span.range()]
    }

    pub fn position(&self, offset: u32) -> (usize, usize) {
        super::Lines::new(self.source).position(offset)
    }

    /// A comment's text, the same however the file was saved.
    pub fn comment_text(&self, comment: &Comment) -> String {
        let text = self.source[comment.span.range()].replace("\r\n", "\n").replace('\r', "\n");
        let lines: Vec<&str> = text.split('\n').map(str::trim_end).collect();
        lines.join("\n").replace(['\u{a0}', '\u{202f}'], " ").nfc().collect()
    }

    pub fn advance(&mut self) -> Result<()> {
        self.previous_end = self.span.end;
        let start = self.skip_space(self.span.end as usize)?;
        let (token, length) = token(&self.source[start..])
            .map_err(|(error, length)| error.at(Span::new(start, start + length)))?;
        (self.token, self.span) = (token, Span::new(start, start + length));
        Ok(())
    }

    /// Reads this word again as `λ` and whatever follows, if it starts with that letter.
    pub fn split_lambda(&mut self) -> bool {
        let starts = self.text().starts_with('λ');
        if starts {
            self.token = Token::Symbol("λ");
            self.span.end = self.span.start + 'λ'.len_utf8() as u32;
        }
        starts
    }

    fn skip_space(&mut self, mut at: usize) -> Result<usize> {
        self.on_new_line = false;
        loop {
            let rest = &self.source[at..];
            let length = if rest.starts_with("--") {
                rest.find(['\n', '\r']).unwrap_or(rest.len())
            } else if let Some(inside) = rest.strip_prefix("/*") {
                let unclosed = || syntax("this comment has no `*/`").at(Span::new(at, at + 2));
                inside.find("*/").ok_or_else(unclosed)? + 4
            } else {
                let is_space = |c: &char| c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}');
                let Some(space) = rest.chars().next().filter(is_space) else { return Ok(at) };
                self.on_new_line |= matches!(space, '\n' | '\r');
                at += space.len_utf8();
                continue;
            };
            self.comments
                .push(Comment { span: Span::new(at, at + length), same_line: !self.on_new_line });
            at += length;
        }
    }

    pub fn is(&self, symbol: &str) -> bool {
        matches!(self.token, Token::Symbol(found) if found == symbol)
    }

    /// Whether the token follows the one before it with nothing between.
    pub fn is_attached(&self) -> bool {
        self.span.start == self.previous_end
    }

    pub fn eat(&mut self, symbol: &str) -> Result<bool> {
        self.advance_if(self.is(symbol))
    }

    /// Eats a word that is special here without being a keyword.
    pub fn eat_word(&mut self, word: &str) -> Result<bool> {
        self.advance_if(self.text() == word)
    }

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

pub(crate) fn syntax(message: impl Into<String>) -> Error {
    Error::new(ErrorKind::Syntax, message)
}

/// The token that starts `text` and its length in bytes, or a fault and the length of that.
fn token(text: &str) -> std::result::Result<(Token, usize), (Error, usize)> {
    let run = |from: usize, holds: fn(char) -> bool| {
        text[from..].find(|c| !holds(c)).map_or(text.len(), |length| from + length)
    };
    let Some(first) = text.chars().next() else { return Ok((Token::End, 0)) };
    if starts_identifier(first) {
        let word = &text[..run(0, unicode_ident::is_xid_continue)];
        let keyword = KEYWORDS.iter().find(|keyword| **keyword == word);
        return Ok((
            keyword.map_or_else(|| Token::Word(Name::new(word)), |k| Token::Symbol(k)),
            word.len(),
        ));
    }
    if first.is_ascii_digit() {
        let (digits, word) =
            (run(0, |c| c.is_ascii_digit()), run(0, unicode_ident::is_xid_continue));
        return match digits {
            _ if word > digits => {
                Err((syntax("a number has digits only, and a name cannot start with one"), word))
            }
            0..=limits::INTEGER_DIGITS => Ok((Token::Integer, digits)),
            _ => Err((Error::limit("the number of digits", limits::INTEGER_DIGITS), digits)),
        };
    }
    if first == '`' {
        return quoted(text);
    }
    if first == '?' && run(1, |c| c.is_ascii_digit()) > 1 {
        let length = run(1, |c| c.is_ascii_digit());
        let number = text[1..length].parse().ok().filter(|&n: &u32| n as usize <= limits::UNKNOWN);
        let too_high = || (Error::limit("the number of this unknown", limits::UNKNOWN), length);
        return Ok((Token::Unknown(number.ok_or_else(too_high)?), length));
    }
    // In `match l with|-- …` the bar is followed by a comment, not part of a turnstile.
    let fits = |symbol: &&&str| {
        text.starts_with(**symbol) && !(**symbol == "|-" && text.starts_with("|--"))
    };
    if let Some(symbol) = SYMBOLS.iter().find(fits) {
        return Ok((Token::Symbol(symbol), symbol.len()));
    }
    let typeset = TYPESET.iter().find(|(letter, _)| *letter == first);
    typeset.map(|(_, symbol)| (Token::Symbol(symbol), first.len_utf8())).ok_or_else(|| stray(first))
}

fn stray(letter: char) -> (Error, usize) {
    let error = syntax(format!(
        "`{}` (U+{:04X}) is not part of the syntax",
        letter.escape_debug(),
        letter as u32
    ));
    let help = match letter {
        '\'' | '′' => "a name with a prime is written in backticks",
        '\\' => "a function is written `fun x => body`",
        '&' => "conjunction is written `&&`",
        '–' | '—' => "write `-` for minus, or `--` to start a comment",
        '"' | '“' | '”' => "the language has no strings",
        _ => return (error, letter.len_utf8()),
    };
    (error.help(help), letter.len_utf8())
}

/// A name in backticks, with the escapes `` \` ``, `\\` and `\u{…}`.
fn quoted(text: &str) -> std::result::Result<(Token, usize), (Error, usize)> {
    let (mut name, mut rest) = (String::new(), &text[1..]);
    while let Some(letter) = rest.chars().next().filter(|c| !matches!(c, '\n' | '\r')) {
        rest = &rest[letter.len_utf8()..];
        let (letter, skipped) = match letter {
            '`' => return Ok((Token::Word(Name::new(&name)), text.len() - rest.len())),
            '\\' => escape(rest).unwrap_or(('\\', 0)),
            _ => (letter, 0),
        };
        name.push(letter);
        rest = &rest[skipped..];
    }
    Err((syntax("this name has no closing backtick on its line"), 1))
}

fn escape(text: &str) -> Option<(char, usize)> {
    if let Some(letter @ ('`' | '\\')) = text.chars().next() {
        return Some((letter, 1));
    }
    let digits = text.strip_prefix("u{")?;
    let length = digits.bytes().take(7).position(|byte| byte == b'}')?;
    Some((char::from_u32(u32::from_str_radix(&digits[..length], 16).ok()?)?, length + 3))
}
