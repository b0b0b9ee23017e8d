//! Lines of a printout as the page draws them: coloured text inside nested highlights.

use std::cmp::Reverse;
use std::ops::Range;

use pantograph_spec::{Note, brief};
use serde::{Deserialize, Serialize};

use crate::printout::{Index, Printout};
use crate::wording::meaning;

/// The lines sent above and below those in view, so that scrolling finds them ready.
const MARGIN: usize = 12;
const MOST_ROWS: usize = 400;
/// Browsers nest only so many elements.
const MOST_NESTED: usize = 40;

#[derive(Serialize)]
#[serde(untagged)]
pub enum Piece {
    /// A class, the text, and the byte of its line where it starts.
    Text(&'static str, String, usize),
    /// Opens a highlight: its classes, and what it means.
    Open(String, String),
    Close([(); 0]),
}

pub type Line = Vec<Piece>;

/// A stretch of text that is drawn in a box. Any two are nested or apart.
pub struct Highlight {
    pub range: Range<usize>,
    pub class: String,
    pub title: String,
}

impl Highlight {
    pub fn new(range: Range<usize>, class: impl Into<String>) -> Highlight {
        Highlight { range, class: class.into(), title: String::new() }
    }
}

/// The lines that the page has room for.
#[derive(Clone, Copy, Deserialize)]
#[serde(default)]
pub struct Viewport {
    top: usize,
    rows: usize,
}

impl Default for Viewport {
    fn default() -> Viewport {
        Viewport { top: 0, rows: 40 }
    }
}

/// The lines in and near a viewport.
#[derive(Serialize)]
pub struct Window {
    /// The line to scroll to the top, if the page must scroll.
    scroll: Option<usize>,
    first: usize,
    total: usize,
    lines: Vec<Line>,
}

impl Printout {
    /// Paints a viewport, after moving it to show the line `reveal`.
    pub fn window(&self, view: Viewport, reveal: Option<usize>, boxes: Vec<Highlight>) -> Window {
        let (total, rows) = (self.line_count(), view.rows.clamp(1, MOST_ROWS));
        let (top, room) = (view.top.min(total.saturating_sub(rows / 2 + 1)), (rows / 4).min(3));
        let scroll = reveal.and_then(|line| match line {
            _ if line + rows / 2 < top || line > top + rows + rows / 2 => {
                Some(line.saturating_sub(rows / 3))
            }
            _ if line < top + room => Some(line.saturating_sub(room)),
            _ if line + room >= top + rows => Some(line + room + 1 - rows),
            _ => None,
        });
        let scroll = scroll.or((top != view.top).then_some(top));
        let top = scroll.unwrap_or(top);
        let lines = top.saturating_sub(MARGIN)..total.min(top + rows + MARGIN);
        Window { scroll, first: lines.start, total, lines: self.paint(lines, boxes) }
    }

    /// Paints the first lines, for a glance at a term.
    pub fn opening(&self, most: usize) -> Vec<Line> {
        let mut lines = self.paint(0..self.line_count().min(most), vec![]);
        lines
            .extend((self.line_count() > most).then(|| vec![Piece::Text("elided", "…".into(), 0)]));
        lines
    }

    /// Of two highlights on the same text, the one given first is the outer one.
    fn paint(&self, lines: Range<usize>, mut boxes: Vec<Highlight>) -> Vec<Line> {
        let bytes = self.line(lines.start).start..self.line(lines.end - 1).end;
        let around = self.near_lineage(self.gap_at(bytes.start).node);
        let around = around.filter(|&node| self.span(node).start < bytes.start);
        boxes.extend(around.chain(self.starting_in(bytes.clone())).filter_map(|n| self.mark(n)));
        boxes.retain(|it| it.range.start < bytes.end && bytes.start < it.range.end);
        boxes.sort_by_key(|it| (it.range.start, Reverse(it.range.end)));
        lines.map(|line| self.paint_line(line, &boxes)).collect()
    }

    fn paint_line(&self, line: usize, boxes: &[Highlight]) -> Line {
        let bytes = self.line(line);
        let indent = bytes.end - self.text(bytes.clone()).trim_start_matches(' ').len();
        let mut pieces = vec![Piece::Text("", self.text(bytes.start..indent).into(), 0)];
        let mut boxes = boxes.iter().filter(|it| indent < it.range.end).peekable();
        let mut open: Vec<usize> = Vec::new();
        for token in self.tokens(indent..bytes.end) {
            let range = token.range.start.max(indent)..token.range.end.min(bytes.end);
            while let Some(it) = boxes.next_if(|it| it.range.start <= range.start) {
                if open.len() < MOST_NESTED || it.title.is_empty() {
                    let before = if it.range.start < indent { " continued" } else { "" };
                    let after = if it.range.end > bytes.end { " continues" } else { "" };
                    pieces.push(Piece::Open(
                        format!("{}{before}{after}", it.class),
                        it.title.clone(),
                    ));
                    open.push(it.range.end);
                }
            }
            let text = match token.class {
                "hole" => brief(&self.term(token.node).ty),
                "diffs" => self.term(token.node).boundary().map(brief).unwrap_or_default(),
                "elided" => "…".into(),
                "slot" => "@".into(),
                _ => self.text(range.clone()).into(),
            };
            pieces.push(Piece::Text(token.class, text, range.start - bytes.start));
            while open.pop_if(|end| *end <= range.end).is_some() {
                pieces.push(Piece::Close([]));
            }
        }
        pieces.extend(open.iter().map(|_| Piece::Close([])));
        pieces
    }

    /// The box that a mark or a boundary has wherever it is drawn.
    fn mark(&self, node: Index) -> Option<Highlight> {
        let term = self.term(node);
        if let Some(boundary) = term.boundary() {
            let direction = if boundary.role.is_up() { "up" } else { "down" };
            let title = format!("A boundary on its way {direction}: {}", boundary.role.name());
            let class = format!("boundary {direction}");
            return Some(Highlight { range: self.span(node), class, title });
        }
        let note = Note::mark(term)?;
        let range = match note {
            Note::Hole(_) => return None,
            Note::Commented(_) => self.commented(self.children(node).last()?),
            _ => self.span(node),
        };
        Some(Highlight { range, class: note.kind().into(), title: meaning(&note) })
    }

    /// The text of a commented argument, from its `~` on.
    pub fn commented(&self, argument: Index) -> Range<usize> {
        let span = self.span(argument);
        span.start - usize::from(self.follows(span.start, '~'))..span.end
    }
}
