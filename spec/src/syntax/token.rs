//! The tokens of programs, scripts and language files.

use super::lexer::syntax;
use crate::calculus::name::{continues_identifier, keyword, starts_identifier};
use crate::remarks::Offset;
use crate::{Error, Language, Name, limits};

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

impl Offset {
    /// The point after one more word, or a child.
    pub fn after_word(self) -> Offset {
        Offset { words: self.words + 1, ..Offset::default() }
    }

    /// The point after one more token.
    pub fn after(self, token: Token, language: &Language) -> Offset {
        let is_type = |name: Name| {
            ["Int", "Bool", "List"].contains(&name.as_str())
                || language.types().iter().any(|(declared, _)| *declared == name)
        };
        let in_type = Offset { type_tokens: self.type_tokens + 1, parentheses: 0, ..self };
        match token {
            // Like a parenthesis, the bar of an arm may be left out.
            Token::Symbol("(" | ")" | "|" | ";") => {
                Offset { parentheses: self.parentheses + 1, ..self }
            }
            Token::Symbol(":" | "->" | "?") | Token::Unknown(_) => in_type,
            Token::Word(name) if is_type(name) => in_type,
            _ => self.after_word(),
        }
    }
}

/// Longer spellings first.
const SYMBOLS: [&str; 37] = [
    "==>", "::", "!=", "->", "=>", "==", "<=", ">=", "||", "&&", "|-", "(", ")", "{", "}", "[",
    "]", ":", ";", ",", ".", "=", "<", ">", "+", "-", "*", "/", "%", "^", "|", "~", "!", "?", "@",
    "$", "#",
];

/// Notation as the paper prints it.
const TYPESET: [(char, &str); 17] = [
    ('≠', "!="),
    ('→', "->"),
    ('⟶', "->"),
    ('⇒', "=>"),
    ('□', "?"),
    ('◻', "?"),
    ('−', "-"),
    ('∗', "*"),
    ('≤', "<="),
    ('≥', ">="),
    ('⊢', "|-"),
    ('⟨', "["),
    ('⟩', "]"),
    ('⁺', "+"),
    ('⁻', "-"),
    ('↑', "↑"),
    ('↓', "↓"),
];

/// The token that starts a text and its length in bytes, or a fault and the length of that.
pub(crate) type Read = std::result::Result<(Token, usize), (Error, usize)>;

#[inline]
pub(super) fn token(text: &str) -> Read {
    let run = |from: usize, holds: fn(char) -> bool| {
        text[from..].find(|c| !holds(c)).map_or(text.len(), |length| from + length)
    };
    let Some(first) = text.chars().next() else { return Ok((Token::End, 0)) };
    if starts_identifier(first) {
        let ascii = text.bytes().take_while(|&it| it.is_ascii_alphanumeric() || it == b'_').count();
        let goes_on = text.as_bytes().get(ascii).is_some_and(|&it| !it.is_ascii() || it == b'\'');
        let word = &text[..if goes_on { run(ascii, continues_identifier) } else { ascii }];
        return Ok((
            keyword(word).map_or_else(|| Token::Word(Name::new(word)), Token::Symbol),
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
    // The commonest symbols, without a search.
    match text.as_bytes() {
        [b'(', ..] => return Ok((Token::Symbol("("), 1)),
        [b')', ..] => return Ok((Token::Symbol(")"), 1)),
        [b':', b' ', ..] => return Ok((Token::Symbol(":"), 1)),
        [b'-', b'>', ..] => return Ok((Token::Symbol("->"), 2)),
        [b'=', b'>', ..] => return Ok((Token::Symbol("=>"), 2)),
        [b'=', b' ', ..] => return Ok((Token::Symbol("="), 1)),
        _ => {}
    }
    if text.starts_with("```") {
        return Err((syntax("this is a Markdown fence").help("remove the lines with ```"), 3));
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
    // In `match l with|-- …` the bar is followed by a comment, not part of a turnstile, and in
    // `f !== g` the `!` is `not`.
    let fits = |symbol: &&&str| {
        symbol.as_bytes()[0] == first as u8
            && text.starts_with(**symbol)
            && !(**symbol == "|-" && text.starts_with("|--"))
            && !(**symbol == "!=" && text.starts_with("!=="))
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
        if "\"'\\".contains(letter) {
            letter.to_string()
        } else {
            letter.escape_debug().to_string()
        },
        letter as u32
    ));
    let help = match letter {
        '\'' => "a name cannot start with a prime; a parameter of a type is a capital, as in `A`",
        '′' | '’' => "a prime is written `'`",
        '\\' => "a function is written `fun x => body`",
        '&' => "conjunction is written `&&`",
        '–' | '—' => "write `-` for minus, or `--` to start a comment",
        '\u{1b}' => "this looks like a terminal's colour code; remove it",
        '"' | '“' | '”' => "the language has no strings",
        _ => return (error, letter.len_utf8()),
    };
    (error.help(help), letter.len_utf8())
}

/// A name in backticks, with the escapes `` \` ``, `\\` and `\u{…}`.
fn quoted(text: &str) -> Read {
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
