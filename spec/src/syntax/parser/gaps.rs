//! The gaps between two tokens that hold comments, and how those stand on their lines.

use crate::Span;
use crate::remarks::{Anchor, Remark, Spacing};
use crate::syntax::lexer::{Comment, Lexer, NO_BREAK_SPACES, leading_space, tidy_comment};

/// A comment, and the offset where it starts.
pub(super) type Found = (u32, Remark);

pub(super) struct Gap {
    pub span: Span,
    pub comments: Vec<Found>,
}

impl Gap {
    /// Every gap with a comment that the lexer has passed, in order.
    pub fn all<'a>(lexer: &'a Lexer) -> impl Iterator<Item = Gap> + 'a {
        let runs = lexer.comments.chunk_by(|a, b| a.previous_end == b.previous_end);
        runs.map(|run| Gap::of(lexer.source, run))
    }

    fn of(source: &str, run: &[Comment]) -> Gap {
        let start = run[0].previous_end as usize;
        let (mut end, mut comments, mut trails) = (start, Vec::new(), true);
        for Comment { span, .. } in run {
            let space = &source[end..span.start as usize];
            let above = if end == 0 { Spacing::Inline } else { leading_space(space).1 };
            let text = tidy_comment(&source[span.range()]);
            let indent = space.rsplit(['\n', '\r']).next().unwrap_or(space);
            let starts_line = end == 0 || above != Spacing::Inline;
            let margin = starts_line.then(|| margin(&text, indent)).flatten();
            end = span.end as usize;
            let below = leading_space(&source[end..]).1;
            trails &= !starts_line;
            let remark = Remark { text, anchor: Anchor::AFTER, above, below, margin, trails };
            comments.push((span.start, remark));
        }
        Gap { span: Span::new(start, end + leading_space(&source[end..]).0), comments }
    }

    /// Whether the two tokens are on different lines, leaving aside the lines of a comment.
    pub fn breaks_line(&self) -> bool {
        self.comments.iter().any(|(_, it)| it.above.max(it.below) != Spacing::Inline)
    }

    /// Takes the comments on the line of the token before the gap. Only a `--` among them has to
    /// end that line.
    pub fn take_first_line(&mut self) -> Vec<Found> {
        let count = self.comments.iter().take_while(|(_, it)| it.above == Spacing::Inline).count();
        let mut first_line: Vec<Found> = self.comments.drain(..count).collect();
        for (_, it) in &mut first_line {
            it.below = if it.text.starts_with("--") { Spacing::NewLine } else { Spacing::Inline };
        }
        first_line
    }

    /// Takes the comments up to the last blank line.
    pub fn take_header(&mut self) -> Vec<Found> {
        let last = self.comments.iter().rposition(|(_, it)| it.below == Spacing::BlankLine);
        let header = Vec::from_iter(self.comments.drain(..last.map_or(0, |last| last + 1)));
        if !header.is_empty() {
            self.disown_blank_line();
        }
        header
    }

    /// Leaves a blank line above the first comment to whatever comes before the gap.
    pub fn disown_blank_line(&mut self) {
        if let Some((_, first)) = self.comments.first_mut() {
            first.above = first.above.min(Spacing::NewLine);
        }
    }
}

/// The length of a comment's indentation, if each of its later lines has that too.
fn margin(text: &str, indent: &str) -> Option<u32> {
    // As in the comment's own text, a no-break space is a space.
    let indent = indent.replace('\u{feff}', "").replace(NO_BREAK_SPACES, " ");
    let mut later = text.lines().skip(1).filter(|line| !line.is_empty());
    later.all(|line| line.starts_with(&indent)).then_some(indent.len() as u32)
}
