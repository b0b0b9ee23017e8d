//! What a save keeps of the file that was read: its encoding, its comments and its line ends.

use std::collections::{HashMap, VecDeque};

use super::comments::{self, Comment};
use super::{Source, Style};

pub struct Original {
    style: Style,
    comments: Vec<Comment>,
    /// The file's text, if its lines do not all end alike.
    mixed: Option<String>,
}

/// A line without its end, and the end. A block comment is part of one line.
type Line<'a> = (&'a str, &'a str);

impl Original {
    pub fn of(source: &Source) -> Original {
        let (written, style) = (source.written(), source.style);
        let is_odd = |(_, end): &Line| !end.is_empty() && *end != style.line_end;
        let mixed = lines(written).iter().any(is_odd).then(|| written.to_owned());
        Original { style, comments: comments::comments(written), mixed }
    }

    /// Goes over to a later version of the file. An undo may still bring back an earlier comment.
    pub fn follow(&mut self, source: &Source) {
        let earlier = std::mem::replace(self, Original::of(source));
        comments::remember(&mut self.comments, earlier.comments);
    }

    /// The contents of the file once it holds this printed program.
    pub fn bytes_for(&self, program: &str) -> Result<Vec<u8>, String> {
        let text = self.with_comments(program) + "\n";
        let (lines, mut written) = (lines(&text), String::with_capacity(text.len()));
        for ((line, _), end) in lines.iter().zip(self.ends(&lines)) {
            written += line;
            // A CR and the LF of an empty line after it would be read as one line end.
            written += if end == "\n" && written.ends_with('\r') { "\r" } else { end };
        }
        self.style.encode(&written)
    }

    fn with_comments(&self, program: &str) -> String {
        let printed = comments::comments(program);
        let (mut text, mut done) = (String::with_capacity(program.len() + 1), 0);
        for (comment, origin) in printed.iter().zip(comments::origins(&printed, &self.comments)) {
            text += &program[done..comment.range.start];
            match origin {
                Some(origin) => text += &origin.indented_like(comment),
                None => text += &comment.written.replace('\n', self.style.line_end),
            }
            done = comment.range.end;
        }
        text + &program[done..]
    }

    /// A line that the file had keeps its end. Any other gets that of the file's first line.
    fn ends<'a>(&'a self, new: &[Line]) -> Vec<&'a str> {
        let mut ends = vec![self.style.line_end; new.len()];
        let mut old = self.mixed.as_deref().map_or(vec![], lines);
        let mut new = new.to_vec();
        let mut keep = |i: usize, end: &'a str| {
            if !end.is_empty() {
                ends[i] = end;
            }
        };
        // From the bottom first, so that an edit does not shift the ends of equal lines below it.
        while let Some((_, end)) = old.pop_if(|it| Some(it.0) == new.last().map(|it| it.0)) {
            new.pop();
            keep(new.len(), end);
        }
        let mut by_text: HashMap<&str, VecDeque<&str>> = HashMap::new();
        old.into_iter().for_each(|(line, end)| by_text.entry(line).or_default().push_back(end));
        for (i, (line, _)) in new.into_iter().enumerate() {
            keep(i, by_text.get_mut(line).and_then(VecDeque::pop_front).unwrap_or_default());
        }
        ends
    }
}

fn lines(text: &str) -> Vec<Line<'_>> {
    let (mut lines, mut start) = (Vec::new(), 0);
    let mut comments = comments::ranges(text).peekable();
    for (at, _) in text.match_indices(['\r', '\n']) {
        while comments.next_if(|comment| comment.end <= at).is_some() {}
        if at >= start && !comments.peek().is_some_and(|comment| comment.contains(&at)) {
            let next = at + if text[at..].starts_with("\r\n") { 2 } else { 1 };
            lines.push((&text[start..at], &text[at..next]));
            start = next;
        }
    }
    lines.extend((start < text.len()).then(|| (&text[start..], "")));
    lines
}
