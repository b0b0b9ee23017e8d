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
    /// The number of its [`Mark::EndGroup`], and that of the first group after it.
    last_mark: u32,
    next_group: u32,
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
    with_spans: bool,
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
    pub fn new(nodes: usize, with_spans: bool) -> Layout {
        let (text, marks) = (String::with_capacity(10 * nodes), Vec::with_capacity(7 * nodes));
        Layout { text, marks, with_spans }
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
        // The start of a node also fixes the indentation of a line that has only just begun.
        let is_needed = match mark {
            Mark::Node => self.with_spans || self.may_start_line(),
            Mark::EndNode => self.with_spans,
            _ => true,
        };
        if is_needed {
            self.marks.push((self.text.len() as u32, mark));
        }
        if mark.is_space() {
            self.text.push(' ');
        }
    }

    fn may_start_line(&self) -> bool {
        let is_after_node = |&(_, mark): &(u32, Mark)| mark == Mark::Node;
        !self.marks.last().is_some_and(is_after_node)
            && self.text.as_bytes().last().is_none_or(|&byte| byte == b' ')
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
        for (i, &(at, mark)) in (0..).zip(&self.marks) {
            match (mark, open.last_mut()) {
                (Mark::Group, _) => {
                    open.push(Open { number: extents.len(), was_broken: false, was_joined: false });
                    let end = self.text.len() as u32;
                    extents.push(Extent { end, was_broken: false, last_mark: 0, next_group: 0 });
                }
                (Mark::EndGroup, Some(&mut Open { number, was_broken, was_joined })) => {
                    let was_broken = was_broken && !was_joined;
                    let next_group = extents.len() as u32;
                    extents[number] =
                        Extent { was_broken, last_mark: i, next_group, ..extents[number] };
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
        let (extents, mut next_group, mut next_mark) = (self.extents(), 0, 0);
        let (mut out, mut spans) = (String::with_capacity(self.text.len()), Vec::new());
        let (mut flat, mut nodes) = (vec![width.is_none()], Vec::new());
        let (mut done, mut indent, mut column, mut line_is_empty) = (0, 0, 0, true);
        let forced = self.marks.iter().filter(|(_, mark)| mark.is_forced()).map(|(at, _)| *at);
        let (mut forced, is_ascii) = (forced.peekable(), self.text.is_ascii());
        while let Some(&(at, mark)) = self.marks.get(next_mark) {
            next_mark += 1;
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
            let fits = |Extent { end, was_broken, .. }| {
                let column = if line_is_empty { MOST_INDENT.min(2 * indent) } else { column };
                let taken = column + if was_broken { SPARE } else { 0 };
                let room = width.unwrap_or(usize::MAX).saturating_sub(taken);
                let rest =
                    self.text.get(at as usize..end as usize).filter(|rest| rest.len() / 4 <= room);
                let has_room = |rest: &str| rest.len() <= room || rest.chars().count() <= room;
                end <= line_end && rest.is_some_and(has_room)
            };
            match mark {
                Mark::Group => {
                    let extent = extents[next_group];
                    flat.push(is_flat || fits(extent));
                    next_group += 1;
                    // Only the spans need the marks of a group that fits its line.
                    if flat.last() == Some(&true)
                        && width.is_some()
                        && !self.with_spans
                        && !line_is_empty
                    {
                        (next_mark, next_group) =
                            (extent.last_mark as usize, extent.next_group as usize);
                    }
                }
                Mark::EndGroup => _ = flat.pop(),
                Mark::Indent => indent += 1,
                Mark::Dedent => indent -= 1,
                Mark::Node if !self.with_spans => {}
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
                    if !line_is_empty && extents.get(next_group).is_some_and(|&it| fits(it)) => {}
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
