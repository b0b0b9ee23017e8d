//! Names of variables, types and forms.

use std::fmt;

use unicode_normalization::UnicodeNormalization;
use ustr::Ustr;

pub(crate) const KEYWORDS: [&str; 10] =
    ["fun", "let", "in", "if", "then", "else", "match", "with", "true", "false"];

/// An interned name in Unicode normal form C. It displays as it is written in a program, in
/// backticks where it must.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Name(Ustr);

impl Name {
    /// The name with this text.
    pub fn new(text: &str) -> Name {
        if text.is_ascii() {
            Name(Ustr::from(text))
        } else {
            Name(Ustr::from(&text.nfc().collect::<String>()))
        }
    }

    /// `_`, which binds nothing.
    pub fn blank() -> Name {
        Name::new("_")
    }

    /// Whether this is `_`.
    #[inline]
    pub fn is_blank(self) -> bool {
        self.as_str() == "_"
    }

    /// The text, without backticks.
    #[inline]
    pub fn as_str(self) -> &'static str {
        self.0.as_str()
    }

    pub(crate) fn is_identifier(self) -> bool {
        let mut letters = self.as_str().chars();
        letters.next().is_some_and(starts_identifier)
            && letters.all(continues_identifier)
            && keyword(self.as_str()).is_none()
    }
}

#[inline]
pub(crate) fn keyword(word: &str) -> Option<&'static str> {
    // Most words differ in their first letter, which is quicker to see.
    KEYWORDS.into_iter().find(|it| word.as_bytes().first() == it.as_bytes().first() && *it == word)
}

pub(crate) fn starts_identifier(letter: char) -> bool {
    letter.is_ascii_alphabetic() || letter == '_' || unicode_ident::is_xid_start(letter)
}

#[inline]
pub(crate) fn continues_identifier(letter: char) -> bool {
    letter.is_ascii_alphanumeric() || letter == '\'' || unicode_ident::is_xid_continue(letter)
}

impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_identifier() {
            return f.write_str(self.as_str());
        }
        f.write_str("`")?;
        for letter in self.as_str().chars() {
            match letter {
                '`' | '\\' => write!(f, "\\{letter}")?,
                _ if letter.is_control() => write!(f, "\\u{{{:x}}}", letter as u32)?,
                _ => write!(f, "{letter}")?,
            }
        }
        f.write_str("`")
    }
}
