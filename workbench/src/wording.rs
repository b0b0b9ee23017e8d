//! What the page says about terms and marks.

use pantograph_spec::{Error, FormId, Head, Language, Lines, Notation, Note, Term, brief};
use serde::Serialize;

/// What a hole or a mark tells the user.
pub fn meaning(note: &Note) -> String {
    match note {
        Note::Hole(ty) => format!("A term of type `{}` is still to be written here.", brief(ty)),
        Note::Error(inner, outer) => format!(
            "This term has type `{}`, but its place needs `{}`. Delete the boundary, and the \
             program around it adapts.",
            brief(inner),
            brief(outer)
        ),
        Note::Free(name, ty) => format!(
            "`{}` has lost its binder. It binds again when one of that name and of type `{}` \
             comes into scope.",
            brief(name),
            brief(ty)
        ),
        Note::Commented(ty) => format!(
            "The function no longer takes this argument of type `{}`. It is kept, but never run.",
            brief(ty)
        ),
        _ => String::new(),
    }
}

/// What sort of term this is.
pub fn title(language: &Language, term: &Term) -> &'static str {
    match (&term.head, term.form()) {
        (Head::Var(..), _) => "Variable",
        (_, Some(FormId::FUN)) => "Function",
        (_, Some(FormId::LET)) => "Definition",
        (_, Some(FormId::APP)) => "Application",
        (_, Some(FormId::COMMENTED)) => "Commented argument",
        (_, Some(FormId::IF)) => "Conditional",
        (_, Some(form)) if form.is_match() => "Match",
        (_, Some(FormId::ERROR)) => "Error boundary",
        (_, Some(FormId::HOLE)) => "Around a hole",
        (_, Some(FormId::FREE)) => "Free variable",
        (_, Some(FormId::INTEGER | FormId::TRUE | FormId::FALSE)) => "Literal",
        (_, form) => match form.map(|form| language.form(form).notation) {
            Some(Notation::Infix { .. }) => "Operation",
            Some(Notation::Builtin) => "Built-in",
            _ => "Term",
        },
    }
}

/// Why a request did nothing.
#[derive(Clone, PartialEq, Serialize)]
pub struct Refusal {
    pub message: String,
    help: Option<String>,
}

impl Refusal {
    /// With the line of `text` that the error is on.
    pub fn in_text(mut error: Error, text: &str) -> Refusal {
        if let Some(span) = error.span {
            error.message = format!("line {}: {error}", Lines::new(text).position(span.start).0);
        }
        error.into()
    }
}

impl From<Error> for Refusal {
    fn from(error: Error) -> Refusal {
        Refusal { message: error.message, help: error.help }
    }
}

impl From<String> for Refusal {
    fn from(message: String) -> Refusal {
        Refusal { message, help: None }
    }
}

impl From<&str> for Refusal {
    fn from(message: &str) -> Refusal {
        message.to_owned().into()
    }
}
