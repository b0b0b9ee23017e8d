//! Line breaking, in time linear in the text.
//!
//! The printer writes everything on one line and notes where that line may break. A group stays
//! on one line if it fits; otherwise every break directly in it is taken. A group that was laid
//! out in just that way when it was read is joined only if it fits with room to spare, so an edit
//! that shortens a line a little does not rewrite the lines around it.

use std::fmt::{self, Display, Write};

use crate::{Span, limits};

/// Deeper levels share one indentation, which keeps the output linear.
const MOST_INDENT: usize = 40;
/// The columns that a group has to leave free if it was broken.
const SPARE: usize = 16;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Mark {
    Group,
    EndGroup,
    Indent,
    Dedent,
    /// A space, or a new line if the group around it does not fit. With `true`, the text that
    /// was read had a new line here.
    Break(bool),
    /// A space, or a new line if what follows up to the end of the next group does not fit.
    Fill(bool),
    /// A new line, unless one has just begun. No group around it fits.
    Newline,
    /// The same, after an empty line.
    BlankLine,
    /// A new line inside a comment; with `true`, it is indented.
    CommentLine(bool),
    /// The start of a comment that runs to the end of the line, and need not fit.
    Overhang,
    /// The start of the next node in preorder.
    Node,
    EndNode,
}

impl Mark {
    /// Whether it always ends a line.
    fn is_forced(self) -> bool {
        matches!(self, Mark::Newline | Mark::BlankLine | Mark::CommentLine(_))
    }

    /// Whether it stands for a space in the text on one line.
    pub fn is_space(self) -> bool {
        matches!(self, Mark::Break(_) | Mark::Fill(_) | Mark::Newline | Mark::BlankLine)
    }
}

/// What decides whether a group fits.
#[derive(Clone, Copy)]
struct Extent {
    /// Where the text that must share its line ends: at the first break after the group.
    end: u32,
    was_broken: bool,
}

/// A group whose end has not been met yet.
struct Open {
    number: usize,
    /// Whether the text that was read had a new line in it, and whether it lacked one at a break.
    was_broken: bool,
    was_joined: bool,
}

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
    /// With room for a typical term, since growing a large table copies it.
    pub fn for_nodes(count: usize) -> Layout {
        Layout { text: String::with_capacity(10 * count), marks: Vec::with_capacity(7 * count) }
    }

    /// Whether the text is too long to be read again, so that no more is added.
    pub fn is_full(&self) -> bool {
        self.text.len() > limits::FILE_BYTES
    }

    #[inline]
    pub fn push(&mut self, text: &str) {
        let _ = self.write_str(text);
    }

    pub fn show(&mut self, value: &dyn Display) {
        if self.is_full() || write!(self, "{value}").is_err() {
            self.text.push('…');
        }
    }

    #[inline]
    pub fn mark(&mut self, mark: Mark) {
        self.marks.push((self.text.len() as u32, mark));
        if mark.is_space() {
            self.text.push(' ');
        }
    }

    /// The last letter that has been written.
    pub fn last(&self) -> Option<char> {
        self.text.chars().next_back()
    }

    /// Keeps what comes next on the line of the last word, unless a new line has been forced.
    pub fn forbid_break(&mut self) {
        let word_end = self.text.trim_end_matches(' ').len() as u32;
        let since = self.marks.split_off(self.marks.partition_point(|(at, _)| *at < word_end));
        let is_optional = |mark: Mark| matches!(mark, Mark::Break(_) | Mark::Fill(_));
        self.marks.extend(since.into_iter().filter(|&(_, mark)| !is_optional(mark)));
    }

    /// The extent of each group, in order.
    fn extents(&self) -> Vec<Extent> {
        let (mut extents, mut open, mut closed) = (Vec::new(), Vec::<Open>::new(), Vec::new());
        for &(at, mark) in &self.marks {
            match (mark, open.last_mut()) {
                (Mark::Group, _) => {
                    open.push(Open { number: extents.len(), was_broken: false, was_joined: false });
                    extents.push(Extent { end: self.text.len() as u32, was_broken: false });
                }
                (Mark::EndGroup, Some(&mut Open { number, was_broken, was_joined })) => {
                    let was_broken = was_broken && !was_joined;
                    extents[number].was_broken = was_broken;
                    open.pop();
                    open.last_mut().into_iter().for_each(|outer| outer.was_broken |= was_broken);
                    closed.push(number);
                }
                (Mark::Break(true) | Mark::Fill(true), Some(group)) => group.was_broken = true,
                (Mark::Break(false), Some(group)) => group.was_joined = true,
                _ => {}
            }
            if mark.is_space() || mark.is_forced() || mark == Mark::Overhang {
                closed.drain(..).for_each(|group| extents[group].end = at);
            }
        }
        extents
    }

    /// The text in lines of `width` columns, or on one line, and the span of each node in it.
    pub fn finish(self, width: Option<usize>) -> (String, Vec<Span>) {
        let mut extents = self.extents().into_iter().peekable();
        let (mut out, mut spans) = (String::with_capacity(self.text.len()), Vec::new());
        let (mut flat, mut nodes) = (vec![width.is_none()], Vec::new());
        let (mut done, mut indent, mut column, mut line_is_empty) = (0, 0, 0, true);
        let forced = self.marks.iter().filter(|(_, mark)| mark.is_forced()).map(|(at, _)| *at);
        let (mut forced, is_ascii) = (forced.peekable(), self.text.is_ascii());
        for &(at, mark) in &self.marks {
            forced.next_if(|_| mark.is_forced());
            let line_end = forced.peek().copied().unwrap_or(u32::MAX);
            let piece = &self.text[done..at as usize];
            if line_is_empty && (!piece.is_empty() || mark == Mark::Node) {
                column = MOST_INDENT.min(2 * indent);
                out.extend(std::iter::repeat_n(' ', column));
                line_is_empty = false;
            }
            if !piece.is_empty() {
                out.push_str(piece);
                column += if is_ascii { piece.len() } else { piece.chars().count() };
            }
            done = at as usize;
            let is_flat = flat.last() == Some(&true);
            let fits = |Extent { end, was_broken }| {
                let column = if line_is_empty { MOST_INDENT.min(2 * indent) } else { column };
                let taken = column + if was_broken { SPARE } else { 0 };
                let room = width.unwrap_or(usize::MAX).saturating_sub(taken);
                let rest =
                    self.text.get(at as usize..end as usize).filter(|rest| rest.len() / 4 <= room);
                let has_room = |rest: &str| rest.len() <= room || rest.chars().count() <= room;
                end <= line_end && rest.is_some_and(has_room)
            };
            match mark {
                Mark::Group => flat.push(extents.next().is_some_and(|it| is_flat || fits(it))),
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
                Mark::Overhang => {}
                Mark::CommentLine(is_indented) => {
                    out.push('\n');
                    (column, line_is_empty) = (0, is_indented);
                }
                Mark::Break(_) | Mark::Fill(_) if is_flat && !line_is_empty => {}
                Mark::Fill(false)
                    if !line_is_empty && extents.peek().is_some_and(|&it| fits(it)) => {}
                Mark::Break(_) | Mark::Fill(_) | Mark::Newline | Mark::BlankLine => {
                    if !line_is_empty {
                        out.truncate(out.trim_end_matches(' ').len());
                        out.push('\n');
                    }
                    if mark == Mark::BlankLine && !out.is_empty() && !out.ends_with("\n\n") {
                        out.push('\n');
                    }
                    (done, line_is_empty) = (done + 1, true);
                }
            }
        }
        out.push_str(&self.text[done..]);
        out.truncate(out.trim_end().len());
        (out, spans)
    }
}
