//! Why a program has no value.

use crate::error::brief;
use crate::{Error, ErrorKind, Name};

/// Why evaluation stopped.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Cause {
    /// It reached a hole.
    #[error("evaluation reached a hole")]
    Hole,
    /// It reached an error boundary, or a term that would need one.
    #[error("evaluation reached a type error")]
    TypeError,
    /// It reached a free variable.
    #[error("evaluation reached the free variable `{}`", brief(.0))]
    FreeVariable(Name),
    /// It reached a form of a language file that has no evaluation rule and is no constructor.
    #[error("evaluation reached `{}`, which has a typing rule but no meaning", brief(.0))]
    Undefined(Name),
    /// It reached a case of a form that none of its evaluation rules covers.
    #[error("no evaluation rule of `{}` covers this case", brief(.0))]
    Uncovered(Name),
    /// A definition read its own variable before it had a value.
    #[error("`{}` is read while it is still being defined", brief(.0))]
    Circular(Name),
    /// The right side of `/` or `%` was 0.
    #[error("division by zero")]
    DivisionByZero,
    /// The right side of `^` was below 0.
    #[error("the exponent is negative")]
    NegativeExponent,
    /// `head` or `tail` was given `nil`.
    #[error("`{0}` of an empty list")]
    EmptyList(&'static str),
    /// `index` was given a number outside a list of this length.
    #[error("the index is outside the list, whose length is {0}")]
    BadIndex(usize),
    /// `==` met two functions.
    #[error("functions cannot be compared")]
    ComparedFunctions,
    /// It passed this number of steps.
    #[error("evaluation is past the limit of {0} steps")]
    Steps(u64),
    /// It passed this number of MiB.
    #[error("evaluation is past the limit of {0} MiB of memory")]
    Memory(u32),
    /// The value has more than this number of nodes.
    #[doc(hidden)]
    #[error("the value is past the limit of {0} nodes")]
    Nodes(usize),
    /// An integer passed this number of digits.
    #[error("this integer is past the limit of {0} digits")]
    Digits(u32),
    /// Another thread asked it to.
    #[error("evaluation was cancelled")]
    Cancelled,
}

/// Why and where evaluation stopped.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{cause}")]
#[non_exhaustive]
pub struct Stop {
    /// Why.
    pub cause: Cause,
    /// Where: the node's number in preorder, which indexes [`Program::spans`](crate::Program)
    /// and [`Printed::spans`](crate::Printed).
    pub node: usize,
}

/// The error has no span yet.
impl From<Stop> for Error {
    fn from(stop: Stop) -> Error {
        let is_limit = matches!(stop.cause, Cause::Steps(_) | Cause::Memory(_) | Cause::Digits(_));
        let kind = if is_limit { ErrorKind::Limit } else { ErrorKind::Run };
        let error = Error::new(kind, stop.to_string());
        match stop.cause {
            Cause::Circular(name) => error.help(format!(
                "every `let` is recursive; an earlier `{0}` is written `{0}#1` here",
                brief(name)
            )),
            Cause::BadIndex(_) => error.help("the first element has index 0"),
            Cause::Undefined(_) => error.help("give it an `eval` rule in its language file"),
            _ => error,
        }
    }
}
