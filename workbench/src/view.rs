//! All that a tab shows of a session, for one cursor and one viewport.

use std::collections::{BTreeSet, HashMap};

use pantograph_engine::AnyEditor;
use pantograph_spec::{Binder, FormId, Head, NodeId, Notation, Note, Repair, Term, brief};
use serde::Serialize;

use crate::changes::{Item, Listing};
use crate::cursor::{Bookmark, Cursor, Part};
use crate::declarations::{self, Declaration};
use crate::examples::switches;
use crate::printout::paint::{Highlight, Line, Viewport, Window};
use crate::printout::{Index, Printout};
use crate::session::{Origin, Session};
use crate::wording::{Refusal, meaning, title};

const MOST_LISTED: usize = 30;
const EXCERPT_NODES: usize = 24;
const EXCERPT_LINES: usize = 6;

/// What an action leaves to show.
pub struct Reply {
    pub cursor: Cursor,
    pub held: Option<Cursor>,
    /// Whether to scroll to the cursor.
    pub reveals: bool,
    pub copied: Option<String>,
    pub refusal: Option<Refusal>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct View {
    revision: u64,
    name: String,
    storage: &'static str,
    conflict: Option<String>,
    repairs: Vec<&'static str>,
    /// The name of the step file, and whether its rules are in use.
    own_rules: Option<(String, bool)>,
    is_lesson_done: bool,
    can_undo: bool,
    can_redo: bool,
    cursor: Bookmark,
    window: Window,
    focus: Focus,
    scope: Listing<Variable>,
    declarations: Vec<Declaration>,
    marks: Listing<PlacedItem>,
    last: Option<LastEdit>,
    copied: Option<String>,
    refusal: Option<Refusal>,
}

#[derive(Serialize)]
struct Focus {
    kind: &'static str,
    title: &'static str,
    r#type: String,
    meaning: String,
    text: String,
    /// The start of what the cursor is on, for a screen reader.
    spoken: String,
    selection: Option<Selection>,
}

#[derive(Serialize)]
struct Selection {
    selected: Vec<Line>,
    stays: Vec<Line>,
    r#type: String,
}

#[derive(Serialize)]
struct Variable {
    name: String,
    r#type: String,
}

#[derive(Serialize)]
struct PlacedItem {
    #[serde(flatten)]
    item: Item,
    line: usize,
    at: Bookmark,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct LastEdit {
    summary: String,
    can_step: bool,
    changes: Listing<PlacedItem>,
}

impl View {
    pub fn new(session: &mut Session, viewport: Viewport, reply: Reply) -> View {
        let Reply { cursor, held, reveals, copied, refusal } = reply;
        let (printout, rules) = (&*session.printout(), session.history.rules());
        let focus = Focus::new(session.history.editor(), printout, cursor);
        let changes = session.last.as_ref().map_or(&[][..], |last| &last.changes);
        let mut boxes = cursor_boxes(printout, cursor, held);
        boxes.extend(changes.iter().map(|(node, item)| {
            let Cursor { node, part, .. } = item_cursor(printout, *node, item);
            let range = printout.extent(node, part);
            // An argument that was commented out changed, but its function did not.
            let argument = printout
                .children(node)
                .last()
                .filter(|_| printout.term(node).is(FormId::COMMENTED));
            Highlight::new(argument.map_or(range, |it| printout.commented(it)), "changed")
        }));
        let placed = |node: Index, item: Item| {
            let cursor = item_cursor(printout, node, &item);
            PlacedItem {
                item,
                line: printout.line_at(cursor.offset(printout)),
                at: cursor.bookmark(printout),
            }
        };
        let marks = printout
            .marks()
            .filter_map(|node| Some(placed(node, Item::of(&Note::mark(printout.term(node))?))));
        let listed = changes.iter().map(|(node, item)| placed(*node, item.clone()));
        let changes = Listing::new(changes.len(), MOST_LISTED, listed);
        View {
            revision: session.revision(),
            name: session.name.clone(),
            storage: match session.origin {
                Origin::File(ref file) if file.is_read_only() => "readonly",
                Origin::File(_) => "file",
                Origin::Imported => "imported",
                Origin::Example(_) | Origin::Memory => "memory",
            },
            conflict: session.conflict(),
            declarations: declarations::listed(&printout.language),
            repairs: switches()
                .filter(|&it| rules.is_some_and(|on| on.has(it)))
                .map(Repair::name)
                .collect(),
            own_rules: session.own_rules.as_ref().map(|own| (own.title(), rules.is_none())),
            is_lesson_done: matches!(&session.origin, Origin::Example(it) if it.lesson.is_some_and(|it| it.is_done(session))),
            can_undo: session.history.can_undo(),
            can_redo: session.history.can_redo(),
            cursor: cursor.bookmark(printout),
            window: printout.window(
                viewport,
                reveals.then(|| printout.line_at(cursor.offset(printout))),
                boxes,
            ),
            focus,
            scope: scope(printout, cursor.outer()),
            marks: Listing::new(printout.mark_count(), MOST_LISTED, marks),
            last: session.last.as_ref().map(|last| LastEdit {
                summary: last.summary.clone(),
                can_step: last.replay.is_some(),
                changes,
            }),
            copied,
            refusal,
        }
    }
}

fn item_cursor(printout: &Printout, node: Index, item: &Item) -> Cursor {
    let is_annotated = printout.term(node).form().is_some_and(FormId::is_annotated);
    match item.binder {
        Some(_) if is_annotated && item.label == "type" => Cursor::on(node, Part::Annotation),
        Some(binder) => Cursor::on(node, Part::Name(binder)),
        None => Cursor::at(printout, node),
    }
}

fn cursor_boxes(printout: &Printout, cursor: Cursor, held: Option<Cursor>) -> Vec<Highlight> {
    let class = match (cursor.anchor, cursor.part) {
        (Some(_), _) => "selected",
        (_, Part::Term) => "cursor around",
        (_, Part::Inside) => "cursor inside",
        _ => "cursor word",
    };
    let ends = held.map(|held| (held, "held")).into_iter().chain([(cursor, class)]);
    let boxes = ends.flat_map(|(cursor, class)| {
        let inner = cursor.inner().map(|inner| Highlight::new(printout.span(inner), "stays"));
        [Highlight::new(printout.extent(cursor.outer(), cursor.part), class)]
            .into_iter()
            .chain(inner)
    });
    boxes.collect()
}

impl Focus {
    fn new(editor: &AnyEditor, printout: &Printout, cursor: Cursor) -> Focus {
        let (term, outer) = (printout.term(cursor.outer()), printout.id(cursor.outer()));
        let note = Note::mark(term).filter(|_| cursor.part.is_term());
        let (mut ty, mut text) = (printout.type_of(cursor.outer()), String::new());
        let mut said = note.as_ref().map(meaning).unwrap_or_default();
        let (kind, title) = match cursor.part {
            _ if cursor.anchor.is_some() => ("selection", "Selection: a one-hole context"),
            Part::Inside => ("inside", "Inside a hole"),
            Part::Name(i) => {
                (ty, text) = (&term.binders[i].ty, term.binders[i].name.as_str().into());
                ("name", "Name")
            }
            Part::Annotation => {
                ty = &term.binders[0].ty;
                text = printout.text(printout.extent(cursor.node, cursor.part)).into();
                ("annotation", "Annotation")
            }
            Part::Term => (note.map_or("term", |it| it.kind()), title(&printout.language, term)),
        };
        if kind == "hole" {
            said = "A form typed here wraps the hole, and the type may change. One typed inside keeps the type.".into();
        }
        let selection = cursor.inner().map(|inner| Selection {
            selected: excerpt(editor, outer, Some(printout.id(inner))),
            stays: excerpt(editor, printout.id(inner), None),
            r#type: brief(printout.type_of(inner)),
        });
        let extent = printout.extent(cursor.outer(), cursor.part);
        let line_end = printout.line(printout.line_at(extent.start)).end.min(extent.end);
        let spoken = brief(printout.text(extent.start..line_end))
            + if line_end < extent.end { " …" } else { "" };
        Focus { kind, title, r#type: brief(ty), meaning: said, text, spoken, selection }
    }
}

/// The variables in scope at a node, nearest first, as they are written there.
fn scope(printout: &Printout, node: Index) -> Listing<Variable> {
    let (binders, count) = printout.scope(node);
    let mut nearer = HashMap::new();
    let variables = binders.map(|binder| {
        let name = match *nearer.entry(binder.name).and_modify(|count| *count += 1).or_insert(0) {
            0 => brief(binder.name),
            skip => format!("{}#{skip}", brief(binder.name)),
        };
        Variable { name, r#type: brief(&binder.ty) }
    });
    Listing::new(count, MOST_LISTED, variables)
}

/// The start of a term, with `@` for the node `hole` and `…` for what there is no room for.
pub fn excerpt(editor: &AnyEditor, node: NodeId, hole: Option<NodeId>) -> Vec<Line> {
    fn grow(editor: &AnyEditor, slot: &Term, hole: Option<NodeId>, room: &mut usize) -> Term {
        match slot.id.map(|id| editor.node(&id.into())) {
            _ if slot.id == hole => Term::leaf(Head::Slot, slot.ty.clone()),
            Some(Ok(layer)) if *room > 0 || layer.children.is_empty() => {
                *room = room.saturating_sub(1);
                let layer = layer.with(|node| node.comments = None);
                layer.map_children(|_, child| grow(editor, child, hole, room))
            }
            _ => slot.clone(),
        }
    }
    let Ok(root) = editor.node(&node.into()) else { return vec![] };
    let term = grow(editor, &root, hole, &mut { EXCERPT_NODES });
    let scope = shadowing(editor, node, &term);
    Printout::in_scope(editor.language(), &term, &scope).opening(EXCERPT_LINES)
}

/// The binders in scope at a node that have the name of something which they hide from `term`,
/// outermost first. The whole scope can be as long as the file.
fn shadowing(editor: &AnyEditor, node: NodeId, term: &Term) -> Vec<Binder> {
    let in_scope = |name, most| editor.document().in_scope(node, name, most);
    let is_inner = |var| term.subterms().flat_map(|it| &it.binders).any(|it| it.var == var);
    let hidden = term.subterms().filter_map(|part| match part.head {
        Head::Var(var, name) if !is_inner(var) => {
            in_scope(name, 1).first().is_some_and(|nearest| nearest.var != var).then_some(name)
        }
        Head::Form(form) => Some(editor.language().form(form))
            .filter(|row| row.notation == Notation::Builtin)
            .map(|row| row.name),
        _ => None,
    });
    let names = BTreeSet::from_iter(hidden).into_iter();
    names.flat_map(|name| in_scope(name, usize::MAX).into_iter().rev()).collect()
}
