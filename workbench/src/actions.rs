//! What a key or a click does at the cursor.

use pantograph_spec::{Calculus, Command, FormId, Repair, RuleSet, Script};
use serde::Deserialize;

use crate::comments::{Comment, is_comment};
use crate::cursor::{Bookmark, Cursor, Motion, Part};
use crate::declarations;
use crate::offers;
use crate::printout::paint::Viewport;
use crate::printout::{Index, Printout, ROOT};
use crate::session::{Origin, Session};
use crate::view::{Reply, View};
use crate::wording::Refusal;

#[derive(Deserialize)]
pub struct Request {
    /// The revision that the tab shows. An edit of any other is refused.
    revision: Option<u64>,
    cursor: Option<Bookmark>,
    /// What has been picked up, to move or to swap.
    held: Option<Bookmark>,
    #[serde(default)]
    viewport: Viewport,
    action: Action,
}

#[derive(Clone, Copy, Deserialize)]
pub struct Point {
    line: usize,
    byte: usize,
}

#[derive(Deserialize)]
#[serde(tag = "do", rename_all = "lowercase")]
pub enum Action {
    Look,
    Go {
        motion: Motion,
    },
    Extend {
        motion: Motion,
    },
    Click {
        at: Point,
    },
    /// Without `from`, the drag starts at the cursor.
    Drag {
        at: Point,
        from: Option<Point>,
    },
    Jump {
        to: Bookmark,
    },
    /// Takes an entry of the list that `text` opens.
    Accept {
        text: String,
        choice: usize,
    },
    Delete,
    Cut,
    Copy,
    Paste {
        text: String,
    },
    /// Moves what is held to the cursor, or swaps it with what is there.
    Drop,
    Undo,
    Redo,
    Rules {
        repairs: Vec<String>,
    },
    /// A command of a script that changes a data type.
    Declare {
        command: String,
    },
    Comment {
        comment: Comment,
    },
    /// Puts the program of a file in place of this one.
    Load {
        text: String,
    },
    /// Makes the edit that a link carries.
    Replay {
        script: String,
    },
    /// Goes back to the step file.
    #[serde(rename = "ownRules")]
    OwnRules,
    /// Takes an example back to its start.
    Reset,
    /// Runs an example's script from its start.
    Demonstrate,
    /// Settles a conflict with the file in the editor's favour.
    Overwrite,
}

impl Point {
    pub fn offset(self, printout: &Printout) -> usize {
        let line = printout.line(self.line.min(printout.line_count() - 1));
        line.start.saturating_add(self.byte).min(line.end)
    }
}

pub fn perform(session: &mut Session, request: Request) -> View {
    session.follow_file();
    let (printout, is_current) = (session.printout(), request.revision == Some(session.revision()));
    let restore = |bookmark: Option<Bookmark>| Cursor::restore(&printout, bookmark?);
    let cursor = restore(request.cursor).unwrap_or(Cursor::at(&printout, ROOT));
    let held = restore(request.held).filter(|_| is_current);
    let clicked = |point: Point| Cursor::clicked(&printout, point.offset(&printout));
    let reveals =
        !matches!(request.action, Action::Look | Action::Click { .. } | Action::Drag { .. });
    let mut actor = Actor { session, printout: &printout, cursor, copied: None };
    let outcome = match request.action {
        Action::Look => Ok(cursor),
        Action::Go { motion } => Ok(cursor.moved(&printout, motion)),
        Action::Extend { motion } => Ok(cursor.extended(&printout, motion)),
        Action::Click { at } => Ok(clicked(at)),
        Action::Drag { at, from } => {
            let from = from.map_or(cursor.anchor.unwrap_or(cursor.node), |it| clicked(it).node);
            Ok(Cursor::dragged(&printout, from, clicked(at).node))
        }
        Action::Jump { to } => Ok(restore(Some(to)).unwrap_or(cursor)),
        _ if !is_current => Err(STALE.into()),
        action => actor.act(action, held),
    };
    let (copied, refusal) = (actor.copied, outcome.as_ref().err().cloned());
    // Only an example that is reset can change and still refuse.
    let same = std::sync::Arc::ptr_eq(&printout, &session.printout());
    let cursor = outcome.unwrap_or(if same { cursor } else { Cursor::on(ROOT, Part::Term) });
    let reply = Reply { cursor, held: held.filter(|_| same), reveals, copied, refusal };
    View::new(session, request.viewport, reply)
}

const STALE: &str =
    "the program has just changed elsewhere, so nothing was done; this is how it is now";

struct Actor<'a> {
    session: &'a mut Session,
    /// The program before the action.
    printout: &'a Printout,
    cursor: Cursor,
    copied: Option<String>,
}

impl Actor<'_> {
    fn act(&mut self, action: Action, held: Option<Cursor>) -> Result<Cursor, Refusal> {
        let (cursor, on_term) = (self.cursor, self.cursor.part.is_term());
        match action {
            Action::Accept { text, .. } if is_comment(&text) => {
                self.comment(Comment::above(self.printout, cursor, &text))
            }
            Action::Comment { comment } => self.comment(comment),
            Action::Load { text } => {
                self.session.load(self.session.read(&text)?, "Opened a file.")?;
                Ok(Cursor::at(&self.session.printout(), ROOT))
            }
            Action::Replay { script } => {
                self.session.demonstrate(&Script::read(&script)?)?;
                Ok(Cursor::at(&self.session.printout(), ROOT))
            }
            Action::Accept { text, choice } => self.accept(&text, choice),
            Action::Paste { text } if !on_term => self.accept(&text, 0),
            Action::Paste { text } => self.paste(text),
            Action::Copy | Action::Cut if !on_term => {
                self.copied =
                    Some(self.printout.text(self.printout.extent(cursor.node, cursor.part)).into());
                if matches!(action, Action::Cut) { self.delete() } else { Ok(cursor) }
            }
            Action::Copy => self.take(false),
            Action::Cut => self.take(true),
            Action::Delete => self.delete(),
            Action::Drop => self.drop(held.ok_or("nothing has been picked up")?),
            Action::Undo => Ok(self.session.undo()?.unwrap_or(Cursor::on(ROOT, Part::Term))),
            Action::Redo => Ok(match self.session.redo()? {
                Some(cursor) => self.landing(cursor.inner().unwrap_or(cursor.node)),
                None => Cursor::on(ROOT, Part::Term),
            }),
            Action::Rules { repairs } => {
                let with =
                    |rules: RuleSet, name: &String| name.parse::<Repair>().map(|r| rules.with(r));
                let rules = repairs.iter().try_fold(RuleSet::PAPER, with)?;
                self.session
                    .switch_rules(Calculus::new(self.printout.language.undeclared(), rules));
                Ok(cursor)
            }
            Action::Declare { command } => {
                self.session.edit(declarations::command(&command)?, cursor)?;
                let new = self.session.printout();
                let kept = self
                    .printout
                    .lineage(cursor.node)
                    .find_map(|it| new.find(self.printout.id(it)));
                Ok(Cursor::at(&new, kept.unwrap_or(ROOT)))
            }
            Action::OwnRules => {
                let rules = self.session.own_rules.clone().ok_or("there is no step file")?;
                self.session.switch_rules(rules);
                Ok(cursor)
            }
            Action::Reset | Action::Demonstrate => {
                self.reset(matches!(action, Action::Demonstrate))
            }
            Action::Overwrite => self.session.overwrite().map(|()| cursor),
            _ => Ok(cursor),
        }
    }

    /// The term stays the same, so the cursor keeps its number in preorder.
    fn comment(&mut self, comment: Comment) -> Result<Cursor, Refusal> {
        comment.write(self.session).map(|()| self.cursor)
    }

    /// Makes an edit, and finds the cursor after it from a node that the edit keeps.
    fn edit(&mut self, command: Command, kept: Index) -> Result<Cursor, Refusal> {
        self.session.edit(command, self.cursor)?;
        Ok(self.landing(kept))
    }

    /// Inside the first hole that was put at or around a node, or else around all that was.
    fn landing(&self, kept: Index) -> Cursor {
        let (old, new) = (self.printout, self.session.printout());
        let node = old.lineage(kept).find_map(|node| new.find(old.id(node))).unwrap_or(ROOT);
        let is_new = |node: Index| old.find(new.id(node)).is_none();
        let outer = new.lineage(node).skip(1).take_while(|&it| is_new(it)).last().unwrap_or(node);
        let is_own =
            |it: Index| it == node || (is_new(it) && (outer == node || !new.contains(node, it)));
        let is_own_hole = |&it: &Index| new.term(it).is(FormId::HOLE) && is_own(it);
        let hole = new.marks_in(new.subterm(outer)).find(is_own_hole);
        Cursor::at(&new, hole.unwrap_or(outer))
    }

    fn accept(&mut self, text: &str, choice: usize) -> Result<Cursor, Refusal> {
        let (node, part) = (self.cursor.outer(), self.cursor.part);
        let offer = offers::choose(self.session, self.cursor, text, choice)?;
        let cursor = self.edit(offer.command, node)?;
        let new = self.session.printout();
        if !part.is_term() {
            return Ok(new
                .find(self.printout.id(node))
                .map_or(cursor, |node| Cursor::on(node, part)));
        }
        // A form from the list comes with a stock name, which the user will want to replace.
        let binder = new.lineage(cursor.node).take(3).find(|&it| {
            let was_hole = |old: Index| self.printout.term(old).is(FormId::HOLE);
            let is_annotated = new.term(it).form().is_some_and(FormId::is_annotated);
            offer.is_stock && is_annotated && self.printout.find(new.id(it)).is_none_or(was_hole)
        });
        Ok(binder.map_or(cursor, |node| Cursor::on(node, Part::Name(0))))
    }

    fn delete(&mut self) -> Result<Cursor, Refusal> {
        let (outer, term) = (self.cursor.outer(), self.printout.term(self.cursor.outer()));
        let is_mark = term.is(FormId::ERROR) || term.is(FormId::COMMENTED);
        let place = self.session.place(outer);
        match (self.cursor.part, self.cursor.inner().or(is_mark.then_some(outer + 1))) {
            (Part::Name(_), _) => self.accept("_", 0),
            (Part::Annotation, _) => self.accept("?", 0),
            (_, Some(inner)) => {
                self.cursor = Cursor { node: inner, part: Part::Term, anchor: Some(outer) };
                let command = Command::Delete(place, self.session.place(inner));
                self.edit(command, inner)
            }
            _ if term.is(FormId::HOLE) => {
                Err("this is a hole already; to remove what is around it, select that with Shift+↑"
                    .into())
            }
            _ => self.edit(Command::Erase(place), outer),
        }
    }

    fn take(&mut self, cuts: bool) -> Result<Cursor, Refusal> {
        let (outer, inner) = (self.cursor.outer(), self.cursor.inner());
        let places = (self.session.place(outer), inner.map(|inner| self.session.place(inner)));
        (self.session.copied, self.session.cut) = (None, None);
        let cursor = if cuts {
            let left = inner.unwrap_or(outer);
            let cursor = self.edit(Command::Cut(places.0.clone(), places.1), left)?;
            let left = self.session.printout().find(self.printout.id(left));
            self.session.cut = Some((cursor, left.map_or(places.0, |it| self.session.place(it))));
            cursor
        } else {
            self.session.history.editor().apply(&Command::Copy(places.0, places.1))?;
            self.cursor
        };
        let clip = self.session.history.editor().clipboard();
        self.copied = clip.map(|clip| clip.text(&self.printout.language));
        self.session.copied.clone_from(&self.copied);
        Ok(cursor)
    }

    fn paste(&mut self, text: String) -> Result<Cursor, Refusal> {
        let (node, text) = (self.cursor.outer(), text.replace("\r\n", "\n"));
        let mut place = self.session.place(node);
        if self.session.copied.as_ref() != Some(&text) {
            self.session.history.editor().set_clipboard(&place, &text)?;
            self.session.copied = None;
        } else if let Some((cursor, left)) = &self.session.cut
            && *cursor == self.cursor
        {
            place = left.clone();
        }
        self.edit(Command::Paste(place), node)
    }

    fn drop(&mut self, held: Cursor) -> Result<Cursor, Refusal> {
        let node = self.cursor.outer();
        let (from, to) = (self.session.place(held.outer()), self.session.place(node));
        self.cursor = held;
        match held.inner().map(|inner| self.session.place(inner)) {
            Some(inner) => self.edit(Command::Move(from, inner, to), node),
            None => self.edit(Command::Swap(from, to), held.node),
        }
    }

    fn reset(&mut self, demonstrates: bool) -> Result<Cursor, Refusal> {
        let Origin::Example(example) = &self.session.origin else {
            return Err("only an example can be started again".into());
        };
        let example = example.clone();
        let calculus = match demonstrates {
            true => self.session.history.calculus(),
            false => Calculus::new(self.printout.language.undeclared(), example.rules),
        };
        self.session.restart(calculus, example.program()?, "Went back to the start.");
        if demonstrates || example.is_counterexample {
            self.session.demonstrate(&example.script()?)?;
        }
        Ok(Cursor::at(&self.session.printout(), ROOT))
    }
}
