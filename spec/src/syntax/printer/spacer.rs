//! Writing comments into the gaps between words, each on its own line exactly if it was.

use std::fmt::Display;

use super::layout::{Layout, Mark};
use crate::remarks::{Remark, Spacing};

pub(super) struct Spacer {
    layout: Layout,
    /// Comments for the line of the last word. They wait until the groups that end there have
    /// closed, so that the new line after them breaks none of those.
    hanging: Vec<Remark>,
    /// What has to follow the comment that was written last.
    owed: Option<Spacing>,
}

impl Spacer {
    pub fn new(layout: Layout) -> Spacer {
        Spacer { layout, hanging: vec![], owed: None }
    }

    pub fn finish(mut self) -> Layout {
        self.flush();
        self.layout
    }

    #[inline]
    fn is_after_comment(&self) -> bool {
        self.owed.is_some() || !self.hanging.is_empty()
    }

    #[inline]
    pub fn push(&mut self, mut text: &str) {
        if self.is_after_comment() {
            self.flush();
            text = text.trim_start_matches(' ');
            if text.is_empty() {
                return;
            }
            self.owed.take_if(|owed| *owed == Spacing::Inline && text.starts_with([')', ']', ',']));
            self.begin_word();
        }
        self.layout.push(text);
    }

    pub fn show(&mut self, value: &dyn Display) {
        self.begin_word();
        self.layout.show(value);
    }

    #[inline]
    pub fn mark(&mut self, mut mark: Mark) {
        if matches!(mark, Mark::Group | Mark::Node) {
            self.begin_word();
        } else if self.is_after_comment() && mark.is_space() {
            self.flush();
            let owed = self.owed.take().and_then(line_break);
            mark = owed.filter(|_| mark != Mark::BlankLine).unwrap_or(mark);
        }
        self.layout.mark(mark);
    }

    /// Puts a comment on the line of the last word.
    pub fn hang(&mut self, remark: Remark) {
        self.hanging.push(remark);
    }

    /// Ends the line if a comment hangs on it, since the reader would give that to an argument.
    /// Says whether it did.
    pub fn begin_argument(&mut self) -> bool {
        self.hanging.last_mut().map(|last| last.below = Spacing::NewLine).is_some()
    }

    pub fn comment(&mut self, remark: &Remark) {
        self.flush();
        let above = remark.above.max(self.owed.take().unwrap_or_default());
        let (last, is_line) = (self.layout.last(), remark.text.starts_with("--"));
        if let Some(mark) = line_break(above) {
            self.layout.mark(mark);
        } else {
            self.layout.forbid_break();
            if is_line {
                self.layout.mark(Mark::Overhang);
            }
            if last.is_some_and(|last| last != ' ' && (is_line || last != '(')) {
                self.layout.push(" ");
            }
        }
        let margin = remark.margin.filter(|_| above != Spacing::Inline || last.is_none());
        let mut lines = remark.text.split('\n');
        self.layout.push(lines.next().unwrap_or_default());
        for line in lines {
            self.layout.mark(Mark::CommentLine(margin.is_some()));
            self.layout.push(line.get(margin.unwrap_or(0) as usize..).unwrap_or_default());
        }
        self.owed = Some(remark.below);
    }

    #[cold]
    fn flush(&mut self) {
        std::mem::take(&mut self.hanging).iter().for_each(|remark| self.comment(remark));
    }

    #[inline]
    fn begin_word(&mut self) {
        if self.is_after_comment() {
            self.flush();
            match self.owed.take().and_then(line_break) {
                Some(mark) => self.layout.mark(mark),
                None => self.layout.push(" "),
            }
        }
    }
}

fn line_break(spacing: Spacing) -> Option<Mark> {
    match spacing {
        Spacing::Inline => None,
        Spacing::NewLine => Some(Mark::Newline),
        Spacing::BlankLine => Some(Mark::BlankLine),
    }
}
