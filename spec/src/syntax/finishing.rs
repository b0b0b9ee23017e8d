//! Finishing a term that has only been begun, with a hole for each part that is missing.

use super::parser::parse;
use super::written::Kind;
use crate::{FormId, Language};

/// Nobody types a term with more than this many parts missing.
const MOST_PARTS: usize = 24;

impl Language {
    /// The ways to finish a text so that it parses: one, or one for each type that a `match` in it
    /// may be on. None if it has an error before its end.
    #[doc(hidden)]
    pub fn finishings(&self, text: &str) -> Vec<String> {
        let forms =
            [FormId::MATCH].into_iter().chain(self.data_types().iter().map(|it| it.matcher));
        let mut all: Vec<String> = Vec::new();
        for finished in forms.filter_map(|form| self.finishing(text.into(), form)) {
            if all.last() == Some(&finished) {
                break;
            }
            all.push(finished);
        }
        all
    }

    /// The arm of a `match` for this constructor, with the usual names for its fields.
    pub(crate) fn arm_text(&self, constructor: FormId, body: &str) -> Option<String> {
        let (form, i) = self.arm_of(constructor)?;
        let (row, name) = (self.form(form), self.form(constructor).name);
        let binders = row.premises[i + 1].binders.iter().map(|&b| format!(" {}", row.binders[b].0));
        Some(format!("{name}{} => {body}", String::from_iter(binders)))
    }

    fn finishing(&self, mut text: String, matcher: FormId) -> Option<String> {
        let arm = |constructor: FormId| self.arm_text(constructor, "?");
        for _ in 0..MOST_PARTS {
            let error = match parse(self, &text) {
                Err(error) => error,
                Ok(written) => {
                    let missing = written.nodes.iter().filter_map(|node| match node.kind {
                        Kind::Missing(name) => Some((node.span.end as usize, self.named(name)?)),
                        _ => None,
                    });
                    // From the end, so that the other places stay where they are.
                    for (at, constructor) in Vec::from_iter(missing).into_iter().rev() {
                        text.insert_str(at, &format!(" | {}", arm(constructor)?));
                    }
                    return Some(text);
                }
            };
            let is_at_end = error.span.is_some_and(|span| span.end as usize == text.len());
            let wanted = error
                .message
                .strip_prefix("expected ")
                .and_then(|it| it.strip_suffix(", but the text ends here"));
            let bar = if text.ends_with('|') { "" } else { "| " };
            let more = match wanted {
                Some("a term" | "a type") => "?".into(),
                Some("a name to bind") => "x".into(),
                Some("a constructor") => format!("{bar}{}", arm(self.arms(matcher).next()?)?),
                Some(symbol) => symbol.strip_prefix('`')?.strip_suffix('`')?.into(),
                None if is_at_end && error.message.contains("but this arm binds") => "_".into(),
                None => return None,
            };
            text =
                format!("{text}{}{more}", if [")", "]", ","].contains(&&*more) { "" } else { " " });
        }
        None
    }
}
