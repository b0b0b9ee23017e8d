//! The mutants that `cargo mutants --list --json` gives.

use std::ops::Range;

use serde::Deserialize;

#[derive(Deserialize)]
pub struct Mutant {
    pub name: String,
    pub file: String,
    function: Option<Function>,
    genre: String,
    span: Span,
    replacement: String,
}

#[derive(Deserialize)]
struct Function {
    return_type: String,
    span: Span,
}

#[derive(Clone, Copy, Deserialize, PartialEq)]
struct Span {
    start: Position,
    end: Position,
}

#[derive(Clone, Copy, Deserialize, PartialEq, PartialOrd)]
struct Position {
    line: usize,
    column: usize,
}

/// The function that a mutant is in.
pub struct Body<'a> {
    /// With its braces.
    pub range: Range<usize>,
    /// The type of the items, if it returns `impl Iterator`.
    pub item: Option<&'a str>,
}

impl Position {
    fn offset(self, text: &str) -> usize {
        let start: usize = text.split_inclusive('\n').take(self.line - 1).map(str::len).sum();
        start + text[start..].chars().take(self.column - 1).map(char::len_utf8).sum::<usize>()
    }
}

impl Mutant {
    /// The number of the first mutant of the outermost function around this one, which stands for
    /// that function. `None` outside any function.
    pub fn function(&self, all: &[Mutant]) -> Option<usize> {
        let own = self.function.as_ref()?.span;
        let around = all.iter().enumerate().filter_map(|(i, other)| {
            let span = other.function.as_ref().filter(|_| other.file == self.file)?.span;
            (span.start <= own.start && own.end <= span.end).then_some((span.start.line, i))
        });
        around.min().map(|(_, i)| i)
    }

    /// `None` for a `const fn`, which cannot read a switch.
    pub fn body(&self, text: &str) -> Option<Body<'_>> {
        let Function { return_type, span } = self.function.as_ref()?;
        let (start, end) = (span.start.offset(text), span.end.offset(text));
        let is_preamble = |line: &&str| line.trim_start().starts_with(['/', '#']);
        let preamble = text[start..].split_inclusive('\n').take_while(is_preamble);
        let signature = start + preamble.map(str::len).sum::<usize>();
        // A pattern among the parameters may have braces too.
        let mut depth = 0;
        let opens_body = |letter| {
            depth += i32::from(letter == '(') - i32::from(letter == ')');
            letter == '{' && depth == 0
        };
        let brace = signature + text[signature..].find(opens_body)?;
        let item = return_type.strip_prefix("-> impl ").and_then(|bound| {
            let (_, rest) = bound.split(" + ").next()?.split_once("Item =")?;
            rest.strip_suffix('>')
        });
        (!text[signature..brace].contains("const fn")).then_some(Body { range: brace..end, item })
    }

    /// A part of the file, with this mutation made in it.
    pub fn applied(&self, text: &str, part: &Range<usize>) -> String {
        let before = &text[part.start..self.span.start.offset(text)];
        let mut after = &text[self.span.end.offset(text)..part.end];
        if self.genre == "StructField" {
            after = after.trim_start_matches(',');
        }
        format!("{before} {} {after}", self.replacement)
    }
}
