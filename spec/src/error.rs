//! Faults of a program, a script or an edit.

/// A range of bytes in the text that was read.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Span {
    /// The first byte.
    pub start: u32,
    /// The byte after the last.
    pub end: u32,
}

impl Span {
    /// The span of these bytes.
    pub fn new(start: usize, end: usize) -> Span {
        Span { start: start as u32, end: end as u32 }
    }

    /// The same bytes, to index the text with.
    pub fn range(self) -> std::ops::Range<usize> {
        self.start as usize..self.end as usize
    }
}

/// What sort of fault an [`Error`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The text does not parse.
    Syntax,
    /// A term is ill typed or a name is unbound.
    Type,
    /// A place names no term, or several.
    Place,
    /// The command does not apply at its place.
    Edit,
    /// The rules got stuck or broke an invariant.
    Rules,
    /// Evaluation stopped without a value.
    Run,
    /// One of the [`limits`](crate::limits) was passed.
    Limit,
}

/// A fault, with its place in the text and a way to mend it where those are known.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
#[non_exhaustive]
pub struct Error {
    /// The sort of fault.
    pub kind: ErrorKind,
    /// What is wrong.
    pub message: String,
    /// Where, in the text of the program, script or language file that was given.
    pub span: Option<Span>,
    /// What to try.
    pub help: Option<String>,
}

/// The result of anything that a user's input can make fail.
pub type Result<T> = std::result::Result<T, Error>;

impl Error {
    /// An error with no place yet.
    pub fn new(kind: ErrorKind, message: impl Into<String>) -> Error {
        Error { kind, message: message.into(), span: None, help: None }
    }

    /// Gives the error a place, unless it has a closer one already.
    pub fn at(mut self, span: Span) -> Error {
        self.span.get_or_insert(span);
        self
    }

    /// Adds a way to mend the fault.
    pub fn help(mut self, help: impl Into<String>) -> Error {
        self.help = Some(help.into());
        self
    }

    /// The same, unless it has one already.
    pub(crate) fn or_help(mut self, help: impl Into<String>) -> Error {
        self.help.get_or_insert_with(|| help.into());
        self
    }

    /// Suggests the candidate nearest to `word`, if one is near.
    pub fn suggest<'a>(self, word: &str, candidates: impl IntoIterator<Item = &'a str>) -> Error {
        match nearest(word, candidates) {
            Some(near) => self.help(format!("did you mean `{near}`?")),
            None => self,
        }
    }

    pub(crate) fn limit(what: &str, limit: usize) -> Error {
        Error::new(ErrorKind::Limit, format!("{what} is past the limit of {limit}"))
    }

    pub(crate) fn too_many_annotations() -> Error {
        Error::limit("the size of all annotations together", crate::limits::ANNOTATIONS)
    }
}

pub(crate) fn nearest<'a>(
    word: &str,
    candidates: impl IntoIterator<Item = &'a str>,
) -> Option<&'a str> {
    // Edit distance is quadratic, and nobody misspells a name this long.
    if word.len() > 64 {
        return None;
    }
    let word = word.to_lowercase();
    let length = word.chars().count();
    let slack = length.div_ceil(4).min(length.saturating_sub(1));
    candidates
        .into_iter()
        .filter(|candidate| candidate.len() <= 96)
        .filter(|candidate| candidate.chars().count().abs_diff(length) <= slack)
        .map(|candidate| (strsim::osa_distance(&word, &candidate.to_lowercase()), candidate))
        .filter(|(distance, _)| *distance <= slack)
        .min()
        .map(|(_, candidate)| candidate)
}

/// A type or name for a message, cut short if it is long. A shared type can be too large to write.
#[doc(hidden)]
pub fn brief(value: impl std::fmt::Display) -> String {
    use std::fmt::Write;
    struct Capped(String);
    impl Write for Capped {
        fn write_str(&mut self, text: &str) -> std::fmt::Result {
            self.0.extend(text.chars().take(200));
            if self.0.len() > 200 { Err(std::fmt::Error) } else { Ok(()) }
        }
    }
    let mut out = Capped(String::new());
    if write!(out, "{value}").is_err() {
        out.0.push('…');
    }
    out.0
}
