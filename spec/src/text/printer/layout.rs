//! Line breaking, in time linear in the text.
//!
//! The printer writes everything on one line and notes where that line may break. A group stays
//! on one line if it fits; otherwise every break directly in it is taken.

use std::fmt::{self, Display, Write};

use crate::{Span, limits};

/// Deeper levels share one indentation, which keeps the output linear.
const MOST_INDENT: usize = 40;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Mark {
    Group,
    EndGroup,
    Indent,
    Dedent,
    /// A space, or a new line if the group around it does not fit.
    Break,
    /// A space, or a new line if what follows up to the end of the next group does not fit.
    Fill,
    /// A new line, unless one has just begun. No group around it fits.
    Newline,
    /// The start of the next node in preorder.
    Node,
    EndNode,
}

#[derive(Default)]
pub(super) struct Layout {
    text: String,
    marks: Vec<(u32, Mark)>,
}

impl Write for Layout {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        if self.is_full() {
            return Err(fmt::Error);
        }
        self.text.write_str(text)
    }
}

impl Layout {
    /// Whether the text is too long to be read again, so that no more is added.
    pub fn is_full(&self) -> bool {
        self.text.len() > limits::FILE_BYTES
    }

    pub fn push(&mut self, text: &str) {
        let _ = self.write_str(text);
    }

    pub fn show(&mut self, value: &dyn Display) {
        if self.is_full() || write!(self, "{value}").is_err() {
            self.text.push('…');
        }
    }

    pub fn mark(&mut self, mark: Mark) {
        self.marks.push((self.text.len() as u32, mark));
        if matches!(mark, Mark::Break | Mark::Fill | Mark::Newline) {
            self.text.push(' ');
        }
    }

    /// For each group in order, where the text that must share its line ends: at the first break
    /// after the group, or nowhere if it holds a forced one.
    fn group_ends(&self) -> Vec<u32> {
        let (mut ends, mut open, mut closed) = (Vec::new(), Vec::new(), Vec::new());
        // How many of the open groups hold a forced break.
        let mut forced = 0;
        for &(at, mark) in &self.marks {
            match mark {
                Mark::Group => {
                    open.push(ends.len());
                    ends.push(u32::MAX);
                }
                Mark::EndGroup => {
                    closed.extend(open.pop().filter(|_| open.len() >= forced));
                    forced = forced.min(open.len());
                }
                Mark::Break | Mark::Fill | Mark::Newline => {
                    closed.drain(..).for_each(|group| ends[group] = at);
                    forced = if mark == Mark::Newline { open.len() } else { forced };
                }
                _ => {}
            }
        }
        closed.into_iter().for_each(|group| ends[group] = self.text.len() as u32);
        ends
    }

    /// The text in lines of `width` columns, or on one line, and the span of each node in it.
    pub fn finish(self, width: Option<usize>) -> (String, Vec<Span>) {
        let mut ends = self.group_ends().into_iter().peekable();
        let (mut out, mut spans) = (String::with_capacity(self.text.len()), Vec::new());
        let (mut flat, mut nodes) = (vec![width.is_none()], Vec::new());
        let (mut done, mut indent, mut column, mut line_is_empty) = (0, 0, 0, true);
        for &(at, mark) in &self.marks {
            let piece = &self.text[done..at as usize];
            if line_is_empty && (!piece.is_empty() || mark == Mark::Node) {
                column = MOST_INDENT.min(2 * indent);
                out.extend(std::iter::repeat_n(' ', column));
                line_is_empty = false;
            }
            out.push_str(piece);
            column += piece.chars().count();
            done = at as usize;
            let is_flat = flat.last() == Some(&true);
            let fits = |end: u32| {
                let column = if line_is_empty { MOST_INDENT.min(2 * indent) } else { column };
                let room = width.unwrap_or(usize::MAX).saturating_sub(column);
                let rest =
                    self.text.get(at as usize..end as usize).filter(|rest| rest.len() / 4 <= room);
                rest.is_some_and(|rest| rest.len() <= room || rest.chars().count() <= room)
            };
            match mark {
                Mark::Group => flat.push(ends.next().is_some_and(|end| is_flat || fits(end))),
                Mark::EndGroup => _ = flat.pop(),
                Mark::Indent => indent += 1,
                Mark::Dedent => indent -= 1,
                Mark::Node => {
                    nodes.push(spans.len());
                    spans.push(Span::new(out.len(), out.len()));
                }
                Mark::EndNode => nodes
                    .pop()
                    .into_iter()
                    .for_each(|node| spans[node].end = out.trim_end().len() as u32),
                Mark::Break | Mark::Fill | Mark::Newline if line_is_empty => done += 1,
                _ if is_flat
                    || (mark == Mark::Fill && ends.peek().is_some_and(|&end| fits(end))) => {}
                Mark::Break | Mark::Fill | Mark::Newline => {
                    out.truncate(out.trim_end_matches(' ').len());
                    out.push('\n');
                    (done, line_is_empty) = (done + 1, true);
                }
            }
        }
        out.push_str(&self.text[done..]);
        out.truncate(out.trim_end().len());
        (out, spans)
    }
}
