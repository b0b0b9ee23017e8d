//! What each command changed, and what it warns of.

use pantograph_engine::AnyEditor;
use pantograph_spec::{Change, Command, Lines, NodeId, Span, Warning};
use serde::Serialize;

use crate::commands::TypeWriter;
use crate::diagnostic::Diagnostic;
use crate::failure::{Outcome, warn, warn_of};
use crate::source::Source;

#[derive(Serialize)]
pub struct Report {
    pub program: String,
    pub r#type: String,
    pub edits: Vec<Edited>,
}

#[derive(Serialize)]
pub struct Edited {
    command: String,
    changes: Vec<Changed>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    warnings: Vec<Warned>,
}

#[derive(Serialize)]
struct Warned {
    message: String,
    #[serde(flatten)]
    at: Whereabouts,
}

/// Where a node is now, and where it was in the file.
#[derive(Serialize)]
struct Whereabouts {
    place: Option<String>,
    position: Option<String>,
}

impl Whereabouts {
    fn of(editor: &AnyEditor, node: NodeId) -> Whereabouts {
        Whereabouts {
            place: editor.place_of(node).map(|place| place.to_string()),
            position: editor.position_of(node).map(|(line, column)| format!("{line}:{column}")),
        }
    }
}

#[derive(Serialize)]
struct Changed {
    kind: &'static str,
    #[serde(flatten)]
    at: Whereabouts,
    before: Option<String>,
    after: String,
}

pub fn edited(editor: &AnyEditor, command: &Command, types: &mut TypeWriter) -> Outcome<Edited> {
    let changed = |change: Change| {
        Ok(Changed {
            kind: change.after.kind(),
            at: Whereabouts::of(editor, change.node),
            before: change.before.map(|note| types.show(&note)).transpose()?,
            after: types.show(&change.after)?,
        })
    };
    let changes = editor.changes().into_iter().map(changed).collect::<Outcome<_>>()?;
    let warned = |it: Warning| Warned { at: Whereabouts::of(editor, it.node), message: it.message };
    let warnings = editor.warnings().into_iter().map(warned).collect();
    Ok(Edited { command: command.to_string(), changes, warnings })
}

/// Writes the last command's warnings to standard error.
pub fn warn_about(editor: &AnyEditor, command: &Command, source: &Source) {
    const MOST_SHOWN: usize = 20;
    let (warnings, lines) =
        (editor.warnings(), std::cell::LazyCell::new(|| Lines::new(&source.text)));
    for Warning { node, message, .. } in warnings.iter().take(MOST_SHOWN) {
        let mut warning = Diagnostic::new("edit", message).in_file(&source.name);
        let position = editor.position_of(*node);
        if let Some(start) = position.and_then(|(line, column)| lines.offset(line, column)) {
            warning = warning.at(&source.text, &lines, Span { start, end: start });
        }
        if let Some(place) = editor.place_of(*node) {
            warning = warning.help(format!("after `{command}`, it is at `{place}`"));
        }
        warn_of(&warning);
    }
    if warnings.len() > MOST_SHOWN {
        warn(&format!("and {} more; `--json` lists them all", warnings.len() - MOST_SHOWN));
    }
}
