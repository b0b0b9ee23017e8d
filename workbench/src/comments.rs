//! Writing a comment. It is put in the program's text, which is then read again, so it can stand
//! wherever a file could have it.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use crate::actions::Point;
use crate::cursor::{Bookmark, Cursor};
use crate::printout::{Printout, ROOT};
use crate::session::Session;
use crate::wording::Refusal;

#[derive(Deserialize)]
pub struct Request {
    cursor: Option<Bookmark>,
    /// The comment that was clicked.
    at: Option<Point>,
}

/// The bytes of a comment, which are none for a new one, and its text.
#[derive(Serialize, Deserialize)]
pub struct Comment {
    range: Range<usize>,
    text: String,
}

/// Whether a text has comments and nothing else. The last may be unfinished.
pub fn is_comment(text: &str) -> bool {
    let mut rest = text.trim();
    while let Some(closer) = [("--", "\n"), ("/*", "*/")].iter().find(|it| rest.starts_with(it.0)) {
        rest = rest[2..].split_once(closer.1).map_or("", |(_, after)| after.trim_start());
    }
    rest.is_empty() && !text.trim().is_empty()
}

fn comments_on(printout: &Printout, line: usize) -> impl Iterator<Item = Range<usize>> {
    let tokens = printout.tokens(printout.line(line)).into_iter();
    tokens.filter(|it| it.class == "comment").map(|it| it.range)
}

impl Comment {
    /// A new one, for the line above the cursor's.
    pub fn above(printout: &Printout, cursor: Cursor, text: &str) -> Comment {
        let line = printout.line_at(cursor.offset(printout));
        let start = printout.line(line).start;
        // The line may start in the middle of a comment.
        let start = comments_on(printout, line)
            .next()
            .filter(|it| it.start < start)
            .map_or(start, |it| it.end);
        Comment { range: start..start, text: text.into() }
    }

    /// The one that was clicked, or else one on the cursor's line, or else the line above if that
    /// is one, or else a new one.
    pub fn near(printout: &Printout, request: Request) -> Comment {
        let cursor = request.cursor.and_then(|it| Cursor::restore(printout, it));
        let cursor = cursor.unwrap_or(Cursor::at(printout, ROOT));
        let offset = request.at.map_or(cursor.offset(printout), |at| at.offset(printout));
        let line = printout.line_at(offset);
        let own = comments_on(printout, line).find(|it| offset < it.end);
        let above = line.checked_sub(1).filter(|&it| is_comment(&printout.text(printout.line(it))));
        match own.or_else(|| comments_on(printout, above?).last()) {
            Some(range) => Comment { text: printout.text(range.clone()).into(), range },
            None => Comment::above(printout, cursor, ""),
        }
    }

    /// Plain text becomes a `--` comment on each line, and no text removes the comment.
    pub fn write(self, session: &mut Session) -> Result<(), Refusal> {
        let printout = session.printout();
        let whole = printout.whole_text()?;
        let (Some(before), Some(after)) =
            (whole.get(..self.range.start), whole.get(self.range.end..))
        else {
            return Err("there is no such comment".into());
        };
        let text = self.text.trim();
        let line = |it: &str| {
            if it.trim_start().starts_with("--") { it.trim().into() } else { format!("-- {it}") }
        };
        let mut text = if text.starts_with("/*") {
            text.into()
        } else {
            Vec::from_iter(text.lines().map(line)).join("\n")
        };
        let is_alone = before.trim_end_matches(' ').ends_with('\n') || before.is_empty();
        let after =
            after.strip_prefix('\n').filter(|_| text.is_empty() && is_alone).unwrap_or(after);
        if !text.is_empty()
            && !after.starts_with('\n')
            && (self.range.is_empty() || !text.ends_with("*/"))
        {
            text.push('\n');
        }
        let text = format!("{before}{text}{after}");
        let program = session.read(&text)?;
        // A fresh reading may number the constructors otherwise than the edited declarations do.
        let renumbered = || printout.language.read_program(&text).map(|it| it.term);
        let old = printout.program();
        let is_plain = printout.language.data_types().is_empty();
        if !(if is_plain { program.term.clone() } else { renumbered()? }).same_as(&old) {
            return Err("this is more than a comment".into());
        }
        session.load(program, "Changed a comment.")
    }
}
