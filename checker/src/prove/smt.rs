//! Writing and reading SMT-LIB terms.

use std::fmt;

/// `(and …)`, which the standard wants to have two arguments at least.
pub(super) fn all(parts: impl IntoIterator<Item = String>) -> String {
    chain("and", "true", parts)
}

/// `(or …)`.
pub(super) fn any(parts: impl IntoIterator<Item = String>) -> String {
    chain("or", "false", parts)
}

/// `(+ …)`.
pub(super) fn sum(parts: impl IntoIterator<Item = String>) -> String {
    chain("+", "0", parts)
}

/// The greatest of some natural numbers.
pub(super) fn greatest(parts: impl IntoIterator<Item = String>) -> String {
    parts.into_iter().reduce(|m, n| format!("(larger {m} {n})")).unwrap_or("0".into())
}

/// How many of some formulas hold.
pub(super) fn count(parts: impl IntoIterator<Item = String>) -> String {
    sum(parts.into_iter().map(|part| format!("(ite {part} 1 0)")))
}

/// `(cons a (cons b … nil))`.
pub(super) fn list(
    cons: &str,
    nil: &str,
    parts: impl DoubleEndedIterator<Item = String>,
) -> String {
    parts.rfold(nil.into(), |rest, part| format!("({cons} {part} {rest})"))
}

fn chain(operator: &str, unit: &str, parts: impl IntoIterator<Item = String>) -> String {
    let mut parts: Vec<String> = parts.into_iter().filter(|part| part != unit).collect();
    match parts.len() {
        0 => unit.into(),
        1 => parts.remove(0),
        _ => format!("({operator} {})", parts.join(" ")),
    }
}

/// An S-expression.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Sexp {
    Atom(String),
    List(Vec<Sexp>),
}

impl Sexp {
    /// The commands of one of this module's own files, which have no strings or quoted symbols.
    pub fn read(text: &str) -> Vec<Sexp> {
        let code = text.lines().filter_map(|line| line.split(';').next());
        let spaced = code.collect::<Vec<_>>().join(" ").replace('(', " ( ").replace(')', " ) ");
        let (mut outer, mut items) = (Vec::new(), Vec::new());
        for token in spaced.split_whitespace() {
            match token {
                "(" => outer.push(std::mem::take(&mut items)),
                ")" => {
                    let inner = std::mem::replace(&mut items, outer.pop().unwrap_or_default());
                    items.push(Sexp::List(inner));
                }
                _ => items.push(Sexp::Atom(token.into())),
            }
        }
        items
    }

    pub fn items(&self) -> &[Sexp] {
        if let Sexp::List(items) = self { items } else { &[] }
    }

    /// The operator and its arguments. An atom has none.
    pub fn split(&self) -> (&str, &[Sexp]) {
        match (self, self.items()) {
            (Sexp::Atom(name), _) => (name, &[]),
            (_, [Sexp::Atom(name), arguments @ ..]) => (name, arguments),
            _ => ("", &[]),
        }
    }
}

impl fmt::Display for Sexp {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Sexp::Atom(name) => f.write_str(name),
            Sexp::List(items) => {
                write!(f, "({})", items.iter().map(Sexp::to_string).collect::<Vec<_>>().join(" "))
            }
        }
    }
}
