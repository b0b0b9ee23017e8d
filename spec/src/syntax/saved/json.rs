//! The JSON around saved nodes. `serde_json` reads the strings. The nesting is followed here, as
//! that needs no call stack and gives each node its span.

use std::borrow::Cow;

use num_bigint::BigInt;

use crate::error::brief;
use crate::syntax::lexer::{check_length, syntax};
use crate::{Error, Result, Span, limits};

/// Up to here every integer is a JSON number of its own.
const EXACT_FLOATS: f64 = (1u64 << 53) as f64;

pub(super) enum Literal {
    Text(String),
    Integer(BigInt),
}

pub(super) enum NodeLabel<'a> {
    /// A rule's name, and its parameter if it has one.
    Rule(Cow<'a, str>, Option<Cow<'a, str>>),
    Literal(Literal),
}

/// The one value of a constructor inside a label.
enum Argument<'a> {
    Literal(Literal),
    Parameter(Cow<'a, str>),
}

/// More than JSON allows, since editors add the others unseen.
pub(super) fn is_space(letter: char) -> bool {
    letter.is_whitespace() || matches!(letter, '\u{feff}' | '\u{200b}')
}

pub(super) struct Json<'a> {
    text: &'a str,
    at: usize,
}

impl<'a> Json<'a> {
    pub fn new(text: &'a str) -> Result<Json<'a>> {
        check_length(text).map(|()| Json { text, at: 0 })
    }

    /// Reads up to a node's label. Gives its start, and whether its `"tag"` has been read.
    pub fn open_node(&mut self) -> Result<(u32, bool)> {
        let start = self.skip_space();
        let tag = self.open_object("values")?;
        tag.as_deref().map_or(Ok(()), |tag| self.check_node(tag))?;
        self.expect('[').map(|()| (start as u32, tag.is_some()))
    }

    /// Reads up to a node's first child.
    pub fn label(&mut self) -> Result<(NodeLabel<'a>, Span)> {
        let start = self.skip_space();
        let side = self.open_object("value")?;
        let (name, argument) = self.constructor(true)?;
        let side = self.close_object(side)?;
        let span = Span::new(start, self.at);
        let label = match (&*side, &*name, argument) {
            ("Left", _, None) => NodeLabel::Rule(name, None),
            ("Left", _, Some(Argument::Parameter(p))) => NodeLabel::Rule(name, Some(p)),
            ("Right", "DataString", Some(Argument::Literal(literal @ Literal::Text(_))))
            | ("Right", "DataInt", Some(Argument::Literal(literal @ Literal::Integer(_)))) => {
                NodeLabel::Literal(literal)
            }
            _ => {
                let message = "a label is `Left` with a rule, or `Right` with a `DataString` that \
                               holds a string or a `DataInt` that holds a number";
                return Err(syntax(message).at(span));
            }
        };
        self.expect(',')?;
        self.expect('[').map(|()| (label, span))
    }

    /// Whether another child follows, or the list of them ends.
    pub fn next_child(&mut self, is_first: bool) -> Result<bool> {
        match self.eat(']') {
            true => Ok(false),
            false if is_first && self.rest().starts_with('{') => Ok(true),
            false if !is_first && self.eat(',') => Ok(true),
            false => Err(self.expected(if is_first { "`{` or `]`" } else { "`,` or `]`" })),
        }
    }

    /// Reads what follows a node's children, and gives its end.
    pub fn close_node(&mut self, is_tagged: bool) -> Result<u32> {
        self.expect(']')?;
        let tag = self.close_object(is_tagged.then_some("Expr".into()))?;
        self.check_node(&tag).map(|()| self.at as u32)
    }

    pub fn end(&mut self) -> Result<()> {
        if self.skip_space() == self.text.len() {
            Ok(())
        } else {
            Err(self.expected("nothing more"))
        }
    }

    fn check_node(&self, tag: &str) -> Result<()> {
        if tag == "Expr" {
            return Ok(());
        }
        let message = format!("the tag of a saved node is `Expr`, not `{}`", brief(tag));
        Err(syntax(message).at(Span::new(self.at - 1, self.at)))
    }

    /// `{"tag": …, "values": […]}` with at most one value.
    fn constructor(&mut self, takes_value: bool) -> Result<(Cow<'a, str>, Option<Argument<'a>>)> {
        let tag = self.open_object("values")?;
        self.expect('[')?;
        self.skip_space();
        let argument = match self.rest().chars().next().filter(|_| takes_value) {
            Some('{') => Some(Argument::Parameter(self.constructor(false)?.0)),
            Some('"') => Some(Argument::Literal(Literal::Text(self.string()?.into_owned()))),
            Some('-' | '0'..='9') => Some(Argument::Literal(Literal::Integer(self.integer()?))),
            _ => None,
        };
        self.expect(']')?;
        Ok((self.close_object(tag)?, argument))
    }

    /// Every object has a `"tag"` and one other key, in either order. This reads up to the other
    /// key's value, and gives the tag if it came first.
    fn open_object(&mut self, key: &str) -> Result<Option<Cow<'a, str>>> {
        self.expect('{')?;
        let tag = if self.key(&["tag", key])? == 0 { Some(self.string()?) } else { None };
        if tag.is_some() {
            self.expect(',')?;
            self.key(&[key])?;
        }
        Ok(tag)
    }

    fn close_object(&mut self, tag: Option<Cow<'a, str>>) -> Result<Cow<'a, str>> {
        let tag = match tag {
            Some(tag) => tag,
            None => {
                self.expect(',').and_then(|()| self.key(&["tag"])).and_then(|_| self.string())?
            }
        };
        let help = "each object of a saved program has two keys, and no comma after them";
        self.expect('}').map(|()| tag).map_err(|error| error.or_help(help))
    }

    /// One of these keys and its colon.
    fn key(&mut self, keys: &[&str]) -> Result<usize> {
        let start = self.skip_space();
        let found = self.string()?;
        let Some(number) = keys.iter().position(|key| *key == found) else {
            let (keys, found) = (keys.join("` or `"), brief(found));
            let error = syntax(format!("expected the key `{keys}`, found `{found}`"));
            let help = "JSON is read as a program saved by the Pantograph editor";
            return Err(error.at(Span::new(start, self.at)).help(help));
        };
        self.expect(':').map(|()| number)
    }

    fn string(&mut self) -> Result<Cow<'a, str>> {
        let start = self.skip_space();
        let Some(inside) = self.rest().strip_prefix('"') else {
            return Err(self.expected("a string"));
        };
        let plain = inside.bytes().position(|byte| matches!(byte, b'"' | b'\\' | ..b' '));
        if let Some(length) = plain.filter(|&length| inside[length..].starts_with('"')) {
            self.at += length + 2;
            return Ok(inside[..length].into());
        }
        let mut strings = serde_json::Deserializer::from_str(self.rest()).into_iter::<String>();
        let Some(Ok(string)) = strings.next() else {
            let message = "this string has no closing quote on its line, or a bad escape";
            return Err(syntax(message).at(Span::new(start, start + 1)));
        };
        self.at += strings.byte_offset();
        Ok(string.into())
    }

    fn integer(&mut self) -> Result<BigInt> {
        let in_number = |c: char| c.is_ascii_digit() || "+-.eE".contains(c);
        let number =
            &self.rest()[..self.rest().find(|c| !in_number(c)).unwrap_or(self.rest().len())];
        let span = Span::new(self.at, self.at + number.len());
        self.at += number.len();
        if number.trim_start_matches('-').len() > limits::INTEGER_DIGITS {
            return Err(Error::limit("the number of digits", limits::INTEGER_DIGITS).at(span));
        }
        let float =
            || number.parse().ok().filter(|x: &f64| x.fract() == 0.0 && x.abs() < EXACT_FLOATS);
        let integer = number.parse().ok().or_else(|| float().map(|x| BigInt::from(x as i64)));
        integer.ok_or_else(|| syntax("this number is not an exact integer").at(span))
    }

    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    fn skip_space(&mut self) -> usize {
        self.at = self.text.len() - self.rest().trim_start_matches(is_space).len();
        self.at
    }

    fn eat(&mut self, symbol: char) -> bool {
        self.skip_space();
        let found = self.rest().starts_with(symbol);
        self.at += usize::from(found);
        found
    }

    fn expect(&mut self, symbol: char) -> Result<()> {
        if self.eat(symbol) { Ok(()) } else { Err(self.expected(&format!("`{symbol}`"))) }
    }

    fn expected(&self, what: &str) -> Error {
        let Some(found) = self.rest().chars().next() else {
            let end = self.text.trim_end().len();
            let error = syntax(format!("expected {what}, but the saved program ends here"));
            return error.at(Span::new(end, end)).help("the file may have been cut short");
        };
        let error = syntax(format!("expected {what} in this saved program, found `{found}`"));
        error.at(Span::new(self.at, self.at + found.len_utf8()))
    }
}
