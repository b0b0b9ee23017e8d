//! The list that typing opens, with a preview of one entry.

use pantograph_engine::AnyEditor;
use serde::{Deserialize, Serialize};

use crate::changes::{Item, Listing};
use crate::comments::is_comment;
use crate::cursor::{Bookmark, Cursor};
use crate::printout::ROOT;
use crate::printout::paint::Line;
use crate::readings::{Offer, find, result};
use crate::session::Session;
use crate::view::excerpt;
use crate::wording::Refusal;

const MOST_OFFERS: usize = 40;
const MOST_CHANGES: usize = 5;

#[derive(Deserialize)]
pub struct Request {
    cursor: Option<Bookmark>,
    text: String,
    choice: usize,
}

#[derive(Serialize)]
pub struct Reply {
    offers: Listing<Offer>,
    preview: Option<Preview>,
    refusal: Option<Refusal>,
}

#[derive(Serialize)]
struct Preview {
    lines: Vec<Line>,
    changes: Listing<Item>,
}

pub fn list(session: &mut Session, request: Request) -> Reply {
    let printout = session.printout();
    let cursor = request.cursor.and_then(|bookmark| Cursor::restore(&printout, bookmark));
    let cursor = cursor.unwrap_or(Cursor::at(&printout, ROOT));
    if is_comment(&request.text) {
        let offers = Listing::new(1, 1, [Offer::comment(&request.text)].into_iter());
        return Reply { offers, preview: None, refusal: None };
    }
    let (offers, refusal) = match find(session, cursor, &request.text) {
        Ok(offers) => (offers, None),
        Err(refusal) => (vec![], Some(refusal)),
    };
    let look = |editor: &AnyEditor| {
        let changes = editor.changes();
        Preview {
            lines: excerpt(editor, result(editor, &printout, cursor), None),
            changes: Listing::new(changes.len(), MOST_CHANGES, changes.iter().map(Item::changed)),
        }
    };
    let chosen = offers.get(request.choice);
    let preview = chosen.map(|offer| session.history.editor().preview(&offer.command, look));
    let refusal =
        refusal.or(preview.as_ref().and_then(|it| Some(it.as_ref().err()?.clone().into())));
    let offers = Listing::new(offers.len(), MOST_OFFERS, offers.into_iter());
    Reply { offers, preview: preview.and_then(Result::ok), refusal }
}

/// One entry of the list, ready to apply.
pub fn choose(
    session: &mut Session,
    at: Cursor,
    text: &str,
    choice: usize,
) -> Result<Offer, Refusal> {
    Ok(find(session, at, text)?.into_iter().nth(choice).ok_or("the list has changed")?)
}
