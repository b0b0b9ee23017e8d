//! One error or warning, as a terminal shows it and as JSON.

use std::io::Write;
use std::ops::Range;

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};
use pantograph_spec::{Error, ErrorKind, Lines, Span};
use serde::Serialize;

/// How many characters of a line are shown on each side of a fault's start.
const CONTEXT: usize = 60;

#[derive(Debug, Serialize)]
pub struct Diagnostic {
    kind: &'static str,
    message: String,
    file: Option<String>,
    span: Option<Extent>,
    /// The place as a script would write it, where the file has no line for it.
    #[serde(skip_serializing_if = "Option::is_none")]
    place: Option<String>,
    help: Option<String>,
    #[serde(skip)]
    excerpt: Option<Excerpt>,
}

/// From the first character to just after the last.
#[derive(Debug, Serialize)]
struct Extent {
    start: Position,
    end: Position,
}

#[derive(Debug, Serialize)]
struct Position {
    line: usize,
    column: usize,
}

/// Some of the line on which a fault starts.
#[derive(Debug)]
struct Excerpt {
    text: String,
    marked: Range<usize>,
}

impl From<&Error> for Diagnostic {
    fn from(error: &Error) -> Diagnostic {
        let kind = match error.kind {
            ErrorKind::Syntax => "syntax",
            ErrorKind::Type => "type",
            ErrorKind::Place => "place",
            ErrorKind::Edit => "edit",
            ErrorKind::Run => "run",
            ErrorKind::Limit => "limit",
            _ => "rules",
        };
        Diagnostic { help: error.help.clone(), ..Diagnostic::new(kind, &error.message) }
    }
}

impl Diagnostic {
    pub fn new(kind: &'static str, message: impl Into<String>) -> Diagnostic {
        let (file, span, place, help, excerpt) = Default::default();
        Diagnostic { kind, message: message.into(), file, span, place, help, excerpt }
    }

    pub fn help(self, help: impl Into<String>) -> Diagnostic {
        Diagnostic { help: Some(help.into()), ..self }
    }

    pub fn in_file(self, name: &str) -> Diagnostic {
        Diagnostic { file: Some(name.into()), ..self }
    }

    pub fn at_place(self, place: impl ToString) -> Diagnostic {
        Diagnostic { place: Some(place.to_string()), ..self }
    }

    /// Points into a text, which has these lines.
    pub fn at(self, text: &str, lines: &Lines, span: Span) -> Diagnostic {
        if text.get(span.range()).is_none() {
            return self;
        }
        let [start, end] = [span.start, span.end].map(|offset| {
            let (line, column) = lines.position(offset);
            Position { line, column }
        });
        let excerpt = Some(Excerpt::of(text, span));
        Diagnostic { span: Some(Extent { start, end }), excerpt, ..self }
    }

    /// Writes it to standard error, in colour if that is a terminal.
    pub fn show(&self, level: Level<'static>) {
        let mut heading = Group::with_title(level.clone().primary_title(harmless(&self.message)));
        heading = heading.elements(self.origin());
        let help = self.help.iter().map(|help| Level::HELP.message(harmless(help)));
        // The excerpt is short already, and a tab or a wide letter takes several columns.
        let render = |group| Renderer::styled().term_width(16 * CONTEXT).render(&[group]);
        let drawn = match self.excerpt.as_ref().zip(self.span.as_ref()) {
            None => render(heading.elements(help)),
            // Drawn apart, or else the heading would have the column in the excerpt.
            Some((excerpt, span)) => {
                let caret = AnnotationKind::Primary.span(excerpt.marked.clone());
                let snippet = Snippet::source(&excerpt.text).line_start(span.start.line);
                let body = Group::with_level(level).element(snippet.annotation(caret));
                let (heading, gutter) = (render(heading), span.start.line.to_string().len());
                let (title, origin) = heading.rsplit_once('\n').unwrap_or((&heading, ""));
                format!("{title}\n{:gutter$}{origin}\n{}", "", render(body.elements(help)))
            }
        };
        let _ = writeln!(anstream::stderr(), "{drawn}");
    }

    /// A message about a file that cannot be read has its name already.
    fn origin(&self) -> Option<Origin<'static>> {
        let file = self.file.as_ref().filter(|_| self.kind != "io")?;
        let place = self.place.as_ref().map_or(String::new(), |place| format!(" at {place}"));
        let origin = Origin::path(harmless(&format!("{file}{place}")));
        Some(match &self.span {
            Some(Extent { start, .. }) => origin.line(start.line).char_column(start.column),
            None => origin,
        })
    }
}

/// Messages quote users' text, which must not drive the terminal.
fn harmless(text: &str) -> String {
    text.replace(|letter: char| letter.is_control() && letter != '\n', " ")
}

impl Excerpt {
    /// A line can be the whole of a very large file, so this never looks far.
    fn of(text: &str, span: Span) -> Excerpt {
        let (head, tail) = text.split_at(span.start as usize);
        let (before, opening) = rest_of_line(head.chars().rev());
        let (after, closing) = rest_of_line(tail.chars());
        let visible = |text: &str| {
            text.replace('\u{feff}', "").replace(|it: char| it.is_control() && it != '\t', " ")
        };
        let marked = after.min(span.range().len());
        let [before, marked, after] =
            [&head[head.len() - before..], &tail[..marked], &tail[marked..after]].map(visible);
        let start = opening.len() + before.len();
        Excerpt {
            text: format!("{opening}{before}{marked}{after}{closing}"),
            marked: start..start + marked.len(),
        }
    }
}

/// The bytes of as many letters as are shown, and `…` if the line goes on after those.
fn rest_of_line(letters: impl Iterator<Item = char>) -> (usize, &'static str) {
    let mut line = letters.take_while(|letter| !matches!(letter, '\n' | '\r'));
    let bytes = line.by_ref().take(CONTEXT).map(char::len_utf8).sum();
    (bytes, if line.next().is_some() { "…" } else { "" })
}
