//! A scanner of printed programs. It knows just enough to tell comments from the rest.

use std::ops::Range;

use smallvec::SmallVec;

/// A text, as tokens and the comments between them.
pub(crate) struct Scan<'t> {
    pub text: &'t str,
    pub tokens: Vec<Range<usize>>,
    pub comments: Vec<Comment>,
}

pub(crate) struct Comment {
    pub bytes: Range<usize>,
    /// Its words with one space between them, since a block comment may be indented anew.
    pub words: String,
    /// The number of tokens before it.
    pub gap: usize,
}

const TWO_LETTER_SYMBOLS: [&str; 7] = ["->", "=>", "==", "<=", ">=", "||", "&&"];

fn token_length(rest: &str) -> usize {
    let is_inner = |c: char| c.is_alphanumeric() || !c.is_ascii() || "_#'".contains(c);
    let run = |from: usize| rest[from..].find(|c| !is_inner(c)).map_or(rest.len(), |n| from + n);
    if let Some(quoted) = rest.strip_prefix('`') {
        let mut is_escaped = false;
        let mut closes = |c| !std::mem::replace(&mut is_escaped, c == '\\') && c == '`';
        let close = quoted.replace("\\\\", "..").find(&mut closes);
        return close.map_or(rest.len(), |close| run(close + 2));
    }
    match rest.chars().next() {
        Some('?') => run(1),
        Some(first) if is_inner(first) => run(0),
        _ if TWO_LETTER_SYMBOLS.iter().any(|symbol| rest.starts_with(symbol)) => 2,
        _ => 1,
    }
}

fn comment_length(rest: &str) -> Option<usize> {
    match rest.get(..2)? {
        "--" => Some(rest.find('\n').unwrap_or(rest.len())),
        "/*" => Some(rest[2..].find("*/").map_or(rest.len(), |end| end + 4)),
        _ => None,
    }
}

/// Whether two line breaks have nothing but spaces between them.
pub(crate) fn has_blank_line(text: &str) -> bool {
    let mut lines = text.split_inclusive('\n').skip(1);
    lines.any(|line| line.ends_with('\n') && line.trim().is_empty())
}

impl<'t> Scan<'t> {
    pub fn of(text: &'t str) -> Scan<'t> {
        let mut scan =
            Scan { text, tokens: Vec::with_capacity(text.len() / 3), comments: Vec::new() };
        let mut rest = text.trim_start();
        while !rest.is_empty() {
            let comment = comment_length(rest);
            let length = comment.unwrap_or_else(|| token_length(rest));
            let start = text.len() - rest.len();
            let bytes = start..start + length;
            if comment.is_some() {
                let words = Vec::from_iter(rest[..length].split_whitespace()).join(" ");
                scan.comments.push(Comment { bytes, words, gap: scan.tokens.len() });
            } else {
                scan.tokens.push(bytes);
            }
            rest = rest[length..].trim_start();
        }
        scan
    }

    /// Token number `i`, or nothing past the end.
    pub fn token(&self, i: usize) -> &'t str {
        self.tokens.get(i).map_or("", |bytes| &self.text[bytes.clone()])
    }

    /// The spaces of a gap: before its first comment, between its comments and after its last.
    pub fn spaces(&self, gap: usize) -> SmallVec<[&'t str; 4]> {
        let mut from = gap.checked_sub(1).map_or(0, |before| self.tokens[before].end);
        let mut spaces = SmallVec::new();
        for comment in &self.comments[self.comments_in(gap)] {
            spaces.push(&self.text[from..comment.bytes.start]);
            from = comment.bytes.end;
        }
        let to = self.tokens.get(gap).map_or(self.text.len(), |next| next.start);
        spaces.push(&self.text[from..to]);
        spaces
    }

    fn comments_in(&self, gap: usize) -> Range<usize> {
        let before = |gap| self.comments.partition_point(|comment| comment.gap < gap);
        before(gap)..before(gap + 1)
    }

    /// Whether comment number `i` has no token before it on its line, and none after it.
    pub fn begins_and_ends_line(&self, i: usize) -> (bool, bool) {
        let gap = self.comments[i].gap;
        let spaces = self.spaces(gap);
        let (before, after) = spaces.split_at(i - self.comments_in(gap).start + 1);
        let breaks = |spaces: &[&str]| spaces.iter().any(|space| space.contains('\n'));
        (gap == 0 || breaks(before), gap == self.tokens.len() || breaks(after))
    }

    /// The comments before the last blank line before the first token.
    pub fn header(&self) -> &[Comment] {
        let count = self.spaces(0).into_iter().rposition(has_blank_line);
        &self.comments[..count.unwrap_or(0)]
    }

    /// The comments on the lines after that of the last token.
    pub fn footer(&self) -> &[Comment] {
        let last = self.comments_in(self.tokens.len());
        let first = last.clone().find(|&i| self.begins_and_ends_line(i).0);
        &self.comments[first.unwrap_or(last.end)..]
    }

    /// The text without comment number `i`.
    pub fn without(&self, i: usize) -> String {
        let bytes = &self.comments[i].bytes;
        format!("{} {}", &self.text[..bytes.start], self.text[bytes.end..].trim_start())
    }
}
