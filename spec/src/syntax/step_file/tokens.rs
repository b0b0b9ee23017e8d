//! The tokens of a step file, and a cursor over those of one entry.

use crate::calculus::name::{keyword, starts_identifier};
use crate::syntax::lexer::{Lexer, syntax};
use crate::syntax::token::{Read, Token, token};
use crate::{Error, Name, Result, Span, brief, limits};

/// The words that begin an entry, if they begin a line.
pub(super) const ENTRIES: [&str; 3] = ["step", "define", "repair"];

/// What programs do not have, with the spelling that the reader asks for.
const SYMBOLS: [(&str, &str); 12] = [
    ("~>", "~>"),
    ("⇝", "~>"),
    ("↝", "~>"),
    ("⤳", "~>"),
    ("↓", "down"),
    ("↑", "up"),
    ("∘", "then"),
    ("!=", "!="),
    ("≠", "!="),
    ("¬", "not"),
    ("∧", "and"),
    ("∨", "or"),
];

#[derive(Clone, Copy)]
pub(super) struct Lexeme {
    token: Token,
    span: Span,
    is_quoted: bool,
}

fn step_token(text: &str) -> Read {
    if let Some((written, symbol)) = SYMBOLS.iter().find(|(it, _)| text.starts_with(it)) {
        return Ok((Token::Symbol(symbol), written.len()));
    }
    if !text.starts_with(starts_identifier) {
        return token(text);
    }
    let (mut word, mut length) = (String::new(), 0);
    for letter in text.chars() {
        length += letter.len_utf8();
        word.push(match letter {
            '₀'..='₉' => char::from(b'0' + (letter as u32 - '₀' as u32) as u8),
            '-' if text[length..].starts_with(char::is_alphanumeric) => letter,
            _ if crate::calculus::name::continues_identifier(letter) => letter,
            _ => {
                length -= letter.len_utf8();
                break;
            }
        });
    }
    Ok((keyword(&word).map_or_else(|| Token::Word(Name::new(&word)), Token::Symbol), length))
}

/// The name of a rule runs to the end of its line, a colon or a comment.
fn name_token(text: &str) -> Read {
    let line = text.split(['\n', '\r', ':']).next().unwrap_or_default();
    let name = ["--", "/*"].iter().fold(line, |line, it| line.split(it).next().unwrap_or(line));
    let words = Vec::from_iter(name.split_whitespace());
    Ok((Token::Word(Name::new(&words.join(" "))), name.trim_end().len()))
}

/// The tokens of a file, cut before each entry.
pub(super) fn entries(source: &str) -> Result<Vec<Vec<Lexeme>>> {
    if source.len() > limits::STEP_FILE_BYTES {
        return Err(Error::limit("the number of bytes in a step file", limits::STEP_FILE_BYTES));
    }
    let (mut lexer, mut entries) = (Lexer::before(source), Vec::<Vec<Lexeme>>::new());
    lexer.advance_by(step_token)?;
    while lexer.token != Token::End {
        let (Lexer { token, span, .. }, text) = (&lexer, lexer.text());
        let starts = entries.is_empty() || (lexer.on_new_line && ENTRIES.contains(&text));
        entries.extend(starts.then(Vec::new));
        let entry = entries.last_mut().expect("the first token starts one");
        entry.push(Lexeme { token: *token, span: *span, is_quoted: text.starts_with('`') });
        if entry.len() > limits::STEP_TOKENS {
            return Err(too_long(entry[0].span));
        }
        let span = *span;
        lexer.advance_by(if starts && text == "step" { name_token } else { step_token })?;
        if starts && text == "step" && (lexer.on_new_line || lexer.text().is_empty()) {
            return Err(syntax("this rule has no name").at(span).help("write `step NAME`"));
        }
    }
    Ok(entries)
}

pub(super) fn too_long(span: Span) -> Error {
    Error::limit("the number of tokens in this entry", limits::STEP_TOKENS).at(span)
}

pub(super) struct Cursor<'a> {
    source: &'a str,
    lexemes: &'a [Lexeme],
    at: usize,
}

impl<'a> Cursor<'a> {
    pub fn new(source: &'a str, lexemes: &'a [Lexeme]) -> Cursor<'a> {
        Cursor { source, lexemes, at: 0 }
    }

    pub fn length(&self) -> usize {
        self.lexemes.len()
    }

    /// The word or symbol so many tokens on. It is empty for a name in backticks, and at the end.
    pub fn ahead(&self, distance: usize) -> &'static str {
        match self.lexemes.get(self.at + distance) {
            Some(Lexeme { token: Token::Symbol(symbol), .. }) => symbol,
            Some(Lexeme { token: Token::Word(name), is_quoted: false, .. }) => name.as_str(),
            _ => "",
        }
    }

    pub fn word(&self) -> &'static str {
        self.ahead(0)
    }

    /// The word here, in backticks or not.
    pub fn name(&self) -> Option<Name> {
        if let Token::Word(name) = self.lexemes.get(self.at)?.token { Some(name) } else { None }
    }

    pub fn text(&self) -> &'a str {
        &self.source[self.span().range()]
    }

    pub fn is_over(&self) -> bool {
        self.at == self.lexemes.len()
    }

    pub fn span(&self) -> Span {
        let end = self.lexemes[self.lexemes.len() - 1].span.end;
        self.lexemes.get(self.at).map_or(Span { start: end, end }, |it| it.span)
    }

    /// From the start of `first` to the end of the last token that was passed.
    pub fn since(&self, first: Span) -> Span {
        Span { start: first.start, end: self.lexemes[self.at - 1].span.end }
    }

    pub fn follows(&self, symbol: &'static str) -> bool {
        self.at > 0 && self.lexemes[self.at - 1].token == Token::Symbol(symbol)
    }

    /// Passes a token, and gives its span.
    pub fn advance(&mut self) -> Span {
        let span = self.span();
        self.at += usize::from(!self.is_over());
        span
    }

    pub fn eat(&mut self, word: &str) -> bool {
        let found = self.word() == word;
        self.at += usize::from(found);
        found
    }

    pub fn expect(&mut self, word: &str) -> Result<()> {
        if self.eat(word) { Ok(()) } else { Err(self.expected(&format!("`{word}`"))) }
    }

    pub fn expected(&self, what: &str) -> Error {
        let found = match self.is_over() {
            true => "but the entry ends here".into(),
            false => format!("found `{}`", brief(self.text())),
        };
        syntax(format!("expected {what}, {found}")).at(self.span())
    }
}
