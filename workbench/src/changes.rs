//! Lists of holes, marks and annotations: those that a program has, and those that an edit changed.

use pantograph_engine::AnyEditor;
use pantograph_spec::{Change, FormId, Head, Note, Warning, brief};
use serde::Serialize;

use crate::cursor::Cursor;
use crate::printout::{Index, Printout, ROOT};

#[derive(Clone, Serialize)]
pub struct Item {
    kind: &'static str,
    pub label: &'static str,
    before: Option<String>,
    detail: String,
    /// The number of the binder, if it is about one.
    #[serde(skip)]
    pub binder: Option<usize>,
}

/// The first few of a list, and its length.
#[derive(Serialize)]
pub struct Listing<T> {
    total: usize,
    items: Vec<T>,
}

impl<T> Listing<T> {
    pub fn new(total: usize, most: usize, items: impl Iterator<Item = T>) -> Listing<T> {
        Listing { total, items: items.take(most).collect() }
    }
}

impl Item {
    pub fn of(note: &Note) -> Item {
        let label = if note.kind() == "annotation" { "type" } else { note.kind() };
        Item { kind: note.kind(), label, before: None, detail: brief(note), binder: None }
    }

    pub fn changed(change: &Change) -> Item {
        let mut item =
            Item { before: change.before.as_ref().map(brief), ..Item::of(&change.after) };
        match (&change.before, &change.after) {
            (None, Note::Annotation(..)) => item.label = "binder",
            (Some(Note::Annotation(old, _)), Note::Annotation(new, _)) if old != new => {
                (item.label, item.before, item.detail) = ("name", Some(brief(old)), brief(new));
            }
            _ => {}
        }
        item
    }

    pub fn warning(warning: Warning) -> Item {
        let (kind, detail) = ("warning", warning.message);
        Item { kind, label: kind, before: None, detail, binder: None }
    }

    fn gone(label: &'static str, note: &Note) -> Item {
        Item { kind: "gone", label, before: Some(brief(note)), detail: String::new(), binder: None }
    }
}

/// What the editor's last command changed, each at its node in `new`. What went from under the
/// user's `own` cursor is no news.
pub fn between(
    old: &Printout,
    new: &Printout,
    editor: &AnyEditor,
    own: Option<Cursor>,
) -> Vec<(Index, Item)> {
    let made = editor.changes().into_iter().filter_map(|change| {
        let node = new.find(change.node)?;
        let binder = match change.after {
            Note::Annotation(name, _) => new.term(node).binders.iter().position(|b| b.name == name),
            _ => None,
        };
        Some((node, Item { binder, ..Item::changed(&change) }))
    });
    let is_own = |node: Index| {
        own.is_some_and(|own| {
            let stays = own.inner().is_some_and(|inner| old.contains(inner, node));
            own.part.is_term() && old.contains(own.outer(), node) && !stays
        })
    };
    let survivor = |node: Index| new.find(old.id(node));
    let gone = old.replaced_in(new).filter_map(|node| {
        let term = old.term(node);
        let (label, note) = match survivor(node).map(|node| &new.term(node).head) {
            Some(Head::Var(..)) if term.is(FormId::FREE) => ("bound", Note::mark(term)?),
            Some(_) => return None,
            None if term.is(FormId::FUN) => {
                ("gone", Note::Annotation(term.binders[0].name, term.binders[0].ty.clone()))
            }
            None => ("gone", Note::mark(term)?),
        };
        let near =
            [node].into_iter().chain(old.children(node)).chain(old.parent(node).map(|p| p + 1));
        let place = || near.chain(old.lineage(node).take(8)).find_map(survivor).unwrap_or(ROOT);
        (!is_own(node)).then(|| (place(), Item::gone(label, &note)))
    });
    let mut changes: Vec<_> = made.chain(gone).collect();
    changes.sort_by_key(|(node, _)| *node);
    // Warnings come first, since only the start of the list is shown.
    let placed = |warning: Warning| Some((new.find(warning.node)?, Item::warning(warning)));
    editor.warnings().into_iter().filter_map(placed).chain(changes).collect()
}
