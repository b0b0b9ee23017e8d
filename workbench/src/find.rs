//! Lists of places: those of a text, a line, or the uses of the name at the cursor.

use pantograph_spec::{Head, NodeId, brief};
use serde::{Deserialize, Serialize};

use crate::changes::Listing;
use crate::cursor::{Bookmark, Cursor, Part};
use crate::printout::Printout;
use crate::session::Session;

const MOST_PLACES: usize = 100;

#[derive(Deserialize)]
pub struct Request {
    /// What to look for, in either case; `:12` is line 12. Without it, the uses at the cursor.
    text: Option<String>,
    cursor: Option<Bookmark>,
}

#[derive(Serialize)]
pub struct Found {
    line: usize,
    text: String,
    at: Bookmark,
}

pub fn list(session: &mut Session, request: Request) -> Listing<Found> {
    let printout = &*session.printout();
    let found = |(offset, cursor): (usize, Cursor)| {
        let line = printout.line_at(offset);
        Found {
            line,
            text: brief(printout.text(printout.line(line)).trim()),
            at: cursor.bookmark(printout),
        }
    };
    let Some(text) = request.text else {
        let cursor = request.cursor.and_then(|it| Cursor::restore(printout, it));
        let uses = cursor.map_or(vec![], |cursor| uses(session, cursor));
        let nodes = uses.iter().filter_map(|&id| printout.find(id));
        let places = nodes.map(|node| (printout.span(node).start, Cursor::on(node, Part::Term)));
        return Listing::new(uses.len(), MOST_PLACES, places.map(found));
    };
    let offsets = offsets(printout, &text);
    let places = offsets.iter().map(|&offset| (offset, Cursor::clicked(printout, offset)));
    Listing::new(offsets.len(), MOST_PLACES, places.map(found))
}

fn offsets(printout: &Printout, text: &str) -> Vec<usize> {
    if let Some(number) = text.strip_prefix(':').and_then(|it| it.parse::<usize>().ok()) {
        let line = printout.line(number.clamp(1, printout.line_count()) - 1);
        return vec![line.end - printout.text(line).trim_start().len()];
    }
    // Only ASCII letters are folded, so that each byte keeps its place.
    let all = printout.text(0..printout.byte_count()).to_ascii_lowercase();
    let wanted = Some(text.to_ascii_lowercase()).filter(|it| !it.trim().is_empty());
    wanted.map_or(vec![], |it| all.match_indices(&it).map(|(offset, _)| offset).collect())
}

fn uses(session: &mut Session, cursor: Cursor) -> Vec<NodeId> {
    let printout = session.printout();
    let (term, document) = (printout.term(cursor.node), session.history.editor().document());
    match (cursor.part, &term.head, &term.binders[..]) {
        (Part::Name(i), _, binders) => document.uses(binders[i].var),
        (_, Head::Var(var, _), _) => document.uses(*var),
        (_, Head::Form(form), _) if form.declared().is_some() => document.instances(*form),
        (_, _, [binder]) => document.uses(binder.var),
        _ => vec![],
    }
}
