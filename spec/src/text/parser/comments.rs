//! Which term a comment belongs to: the largest that it precedes, or else the smallest that it
//! ends.

use super::Parser;
use crate::text::lexer::Comment;

impl Parser<'_> {
    /// Keeps the comments that have been passed for the term that begins here.
    pub(super) fn hold_comments(&mut self) {
        if !self.lexer.comments.is_empty() {
            let comments = self.take_comments(self.lexer.comments.len());
            self.leading.push((self.lexer.span.start, comments));
        }
    }

    /// Gives the last term the comments that precede it, now that nothing larger can start where
    /// it does.
    pub(super) fn lead(&mut self) {
        if let Some((_, comments)) = self.leading.pop_if(|(start, _)| *start == self.start) {
            self.syntax.precede(comments);
        }
    }

    /// Gives the last term the comments that have been passed. Before an argument, it gets only
    /// those that end its line.
    pub(super) fn trail(&mut self, before_argument: bool) {
        let ends_term =
            |comment: &&Comment| !before_argument || (comment.same_line && self.lexer.on_new_line);
        let count = self.lexer.comments.iter().take_while(ends_term).count();
        if count > 0 {
            let comments = self.take_comments(count);
            self.syntax.follow(comments);
        }
    }

    fn take_comments(&mut self, count: usize) -> Vec<String> {
        let texts =
            self.lexer.comments[..count].iter().map(|c| self.lexer.comment_text(c)).collect();
        self.lexer.comments.drain(..count);
        texts
    }
}
