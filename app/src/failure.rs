//! Why a command did not succeed, and how that is shown.

use std::fmt::Write as _;
use std::io::{self, Write};
use std::process::ExitCode;

use anstyle::{AnsiColor, Style};
use pantograph_spec::{Error, Lines, Span};

/// How many characters of a line are shown on each side of a fault.
const CONTEXT: usize = 60;

pub type Outcome<T = ()> = Result<T, Failure>;

/// A message for standard error, and an exit status.
#[derive(Debug)]
pub struct Failure {
    kind: Kind,
    message: String,
}

#[derive(Debug)]
enum Kind {
    Fault,
    Undecided,
    Usage,
}

impl Failure {
    /// The program, the edit or a property is at fault.
    pub fn fault(message: impl Into<String>) -> Failure {
        Failure { kind: Kind::Fault, message: message.into() }
    }

    /// A check reached a limit. It found no fault, but a script must not take that for a pass.
    pub fn undecided(message: impl Into<String>) -> Failure {
        Failure { kind: Kind::Undecided, message: message.into() }
    }

    /// The call is wrong, or a file cannot be read or written.
    pub fn usage(message: impl Into<String>) -> Failure {
        Failure { kind: Kind::Usage, message: message.into() }
    }

    pub fn report(self) -> ExitCode {
        let (label, colour, status) = match self.kind {
            Kind::Fault => ("error", AnsiColor::Red, 1),
            Kind::Undecided => ("undecided", AnsiColor::Yellow, 1),
            Kind::Usage => ("error", AnsiColor::Red, 2),
        };
        say(label, colour, &self.message);
        ExitCode::from(status)
    }
}

/// A write to standard output failed.
impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Failure {
        Failure::usage(format!("cannot write the result: {error}"))
    }
}

/// For an error that has no place in any text.
impl From<Error> for Failure {
    fn from(error: Error) -> Failure {
        Failure::fault(explain(&error, None))
    }
}

pub fn warn(message: &str) {
    say("warning", AnsiColor::Yellow, message);
}

fn say(label: &str, colour: AnsiColor, message: &str) {
    let style = Style::new().bold().fg_color(Some(colour.into()));
    // Messages quote users' text, which must not drive the terminal.
    let message = message.replace(|c: char| c.is_control() && c != '\n', " ");
    let _ = writeln!(anstream::stderr(), "{style}{label}{style:#}: {message}");
}

/// The message, the line of the named text that it is about, and the help.
pub fn explain(error: &Error, source: Option<(&str, &str)>) -> String {
    let mut shown = error.message.clone();
    match (source, error.span) {
        (Some((name, text)), Some(span)) if text.get(span.range()).is_some() => {
            shown += &excerpt(name, text, span)
        }
        (Some((name, _)), _) => _ = write!(shown, "\n --> {name}"),
        _ => {}
    }
    if let Some(help) = &error.help {
        let _ = write!(shown, "\nhelp: {help}");
    }
    shown
}

fn excerpt(name: &str, text: &str, span: Span) -> String {
    let (line, column) = Lines::new(text).position(span.start);
    let in_line = |c: &char| !matches!(c, '\n' | '\r');
    let (head, tail) = text.split_at(span.start as usize);
    let mut before: Vec<char> = head.chars().rev().take_while(in_line).take(CONTEXT).collect();
    before.reverse();
    let after: String = tail.chars().take_while(in_line).take(CONTEXT).collect();
    let marked = after.char_indices().take_while(|(i, _)| *i < span.range().len()).count();
    let (cut, shown_columns) =
        if column > CONTEXT + 1 { ("…", CONTEXT + 1) } else { ("", column - 1) };
    let (gutter, before) = (" ".repeat(line.to_string().len()), String::from_iter(before));
    let underline = format!("{}{}", " ".repeat(shown_columns), "^".repeat(marked.max(1)));
    let place = format!("{gutter}--> {name}:{line}:{column}");
    format!("\n{place}\n{line} | {cut}{before}{after}\n{gutter} | {underline}")
}
