//! The comments of a file, exactly as they were written.
//!
//! Reading evens out a comment's line ends, spaces and accents, and in an encoding that was guessed
//! wrongly a space could be half a letter. So a save looks each printed comment up among those of
//! the file, and writes that one.

use std::collections::{HashMap, HashSet, VecDeque};
use std::ops::Range;

use unicode_normalization::UnicodeNormalization;

/// How many characters on each side of a comment tell it from another that reads the same.
const NEIGHBOURS: usize = 16;

pub struct Comment {
    pub range: Range<usize>,
    pub written: String,
    /// What it says, however it was spaced and encoded.
    reading: String,
    /// The text on the side that it speaks of, and on the other side, nearest first.
    near: String,
    far: String,
}

/// What two comments must share to be taken for one, from the surest to the least sure.
type Likeness = fn(&Comment) -> [&str; 3];
const LIKENESSES: [Likeness; 4] = [
    |it| [&it.reading, &it.near, &it.far],
    |it| [&it.reading, &it.near, ""],
    |it| [&it.reading, it.near.split([' ', '(', ')']).find(|w| !w.is_empty()).unwrap_or(""), ""],
    |it| [&it.reading, "", ""],
];

impl Comment {
    /// This comment as written, with its later lines moved sideways as far as those of `printed`.
    pub fn indented_like(&self, printed: &Comment) -> String {
        let indentation = |line: &str| line.chars().take_while(|c| c.is_whitespace()).count();
        let (mut text, mut rest) = (String::new(), self.written.as_str());
        for model in printed.written.split('\n') {
            let end = rest.find(['\r', '\n']).unwrap_or(rest.len());
            let next = rest.len().min(end + if rest[end..].starts_with("\r\n") { 2 } else { 1 });
            let (has, wants) = (indentation(&rest[..end]), indentation(model));
            // Only a plain space or a tab is surely no part of a letter.
            let plain = rest.bytes().take_while(|byte| b" \t".contains(byte)).count();
            let dropped = if model.is_empty() { 0 } else { has.saturating_sub(wants).min(plain) };
            text += &" ".repeat(wants.saturating_sub(has));
            text += &rest[dropped..next];
            rest = &rest[next..];
        }
        text
    }
}

/// The comments of a program's text, in order.
pub fn comments(text: &str) -> Vec<Comment> {
    let comment = |range: Range<usize>| {
        let written = &text[range.clone()];
        let (before, after) = (&text[..range.start], &text[range.end..]);
        let is_trailing = !meets_line_end(before.chars().rev()) && meets_line_end(after.chars());
        let (before, after) = (neighbours(before.chars().rev()), neighbours(after.chars()));
        let (near, far) = if is_trailing { (before, after) } else { (after, before) };
        Comment { range, written: written.into(), reading: reading(written), near, far }
    };
    ranges(text).map(comment).collect()
}

/// Where the comments are. Only a name in backticks can hide the start of one.
pub fn ranges(text: &str) -> impl Iterator<Item = Range<usize>> {
    let mut at = 0;
    std::iter::from_fn(move || {
        loop {
            let start = at + text[at..].find(['-', '/', '`'])?;
            let rest = &text[start..];
            let (length, is_comment) = match rest.as_bytes() {
                [b'-', b'-', ..] => (rest.find(['\n', '\r']), true),
                [b'/', b'*', ..] => (rest[2..].find("*/").map(|inside| inside + 4), true),
                [b'`', ..] => (quoted_length(rest), false),
                _ => (Some(1), false),
            };
            at = start + length.unwrap_or(rest.len());
            if is_comment {
                return Some(start..at);
            }
        }
    })
}

fn quoted_length(text: &str) -> Option<usize> {
    let mut bytes = text.bytes().enumerate().skip(1);
    loop {
        match bytes.next()? {
            (i, b'`') => return Some(i + 1),
            (_, b'\\') => _ = bytes.next(),
            _ => {}
        }
    }
}

fn reading(comment: &str) -> String {
    let even = comment.replace("\r\n", "\n").replace(['\u{a0}', '\u{202f}'], " ");
    even.split(['\n', '\r']).flat_map(|line| line.trim().nfc().chain(['\n'])).collect()
}

fn meets_line_end(mut side: impl Iterator<Item = char>) -> bool {
    side.find(|&c| c != ' ' && c != '\t').is_none_or(|c| c == '\n' || c == '\r')
}

/// The first characters of `side`, with one space between words.
fn neighbours(side: impl Iterator<Item = char>) -> String {
    let mut last = ' ';
    let spaced = side.map(|c| if c.is_whitespace() { ' ' } else { c });
    spaced
        .filter(|&c| std::mem::replace(&mut last, c) != ' ' || c != ' ')
        .take(NEIGHBOURS)
        .collect()
}

/// For each printed comment, the one of `old` that it came from. `None` is a new comment.
pub fn origins<'a>(printed: &[Comment], old: &'a [Comment]) -> Vec<Option<&'a Comment>> {
    let (mut origins, mut is_taken) = (vec![None; printed.len()], vec![false; old.len()]);
    for likeness in LIKENESSES {
        let mut alike: HashMap<_, VecDeque<usize>> = HashMap::new();
        for i in (0..old.len()).filter(|&i| !is_taken[i]) {
            alike.entry(likeness(&old[i])).or_default().push_back(i);
        }
        for (comment, origin) in printed.iter().zip(&mut origins).filter(|(_, it)| it.is_none()) {
            if let Some(i) = alike.get_mut(&likeness(comment)).and_then(VecDeque::pop_front) {
                (*origin, is_taken[i]) = (Some(&old[i]), true);
            }
        }
    }
    // What is left is new, or a copy.
    let first: HashMap<&str, &Comment> = old.iter().rev().map(|it| (&*it.reading, it)).collect();
    let copied = |comment: &Comment| first.get(&*comment.reading).copied();
    printed.iter().zip(origins).map(|(comment, it)| it.or_else(|| copied(comment))).collect()
}

/// Adds those of `earlier` that no comment of `comments` reads like.
pub fn remember(comments: &mut Vec<Comment>, mut earlier: Vec<Comment>) {
    let present: HashSet<&str> = comments.iter().map(|it| &*it.reading).collect();
    earlier.retain(|it| !present.contains(&*it.reading));
    comments.append(&mut earlier);
}
