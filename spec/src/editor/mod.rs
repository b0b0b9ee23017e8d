//! Editing: the commands of a script, defined once over any [`Document`].

mod clipboard;
mod command;
mod complete;
mod document;
mod edits;
mod place;
mod reference;
mod reorder;
mod report;

pub use clipboard::Clip;
pub use command::{Command, Script};
pub use complete::Completion;
pub use document::{Document, Edit, Extent};
pub use place::Place;
pub use reference::Reference;
pub use report::{Change, Note};

use crate::{
    Binder, Calculus, Error, ErrorKind, Language, Lines, NodeId, Order, Program, Result, Span,
    Term, Watcher, limits,
};

/// A program under edit, with a clipboard and a history. A cursor is a [`NodeId`], and a
/// selection is the one-hole context between two of them.
///
/// A `Box<Editor<D>>` coerces to a `Box<Editor<dyn Document>>`, to choose `D` at run time.
#[derive(Clone, Debug)]
pub struct Editor<D: ?Sized> {
    spans: Vec<Span>,
    lines: Lines,
    clipboard: Option<Clip>,
    last: Last,
    document: D,
}

/// What [`Editor::changes`] reports on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Last {
    Nothing,
    Command,
    Preview,
}

impl Editor<Reference> {
    /// An editor on the reference interpreter, which runs any rule set in any order.
    pub fn reference(calculus: Calculus, order: Order, program: impl Into<Program>) -> Self {
        Editor::over(program.into(), |term| Reference::new(calculus, order, term))
    }
}

impl<D: Document> Editor<D> {
    #[doc(hidden)]
    pub fn over(program: Program, load: impl FnOnce(Term) -> D) -> Self {
        let Program { term, spans, lines } = program;
        Editor { spans, lines, clipboard: None, last: Last::Nothing, document: load(term) }
    }
}

fn refusal(message: impl Into<String>) -> Error {
    Error::new(ErrorKind::Edit, message)
}

impl<D: Document + ?Sized> Editor<D> {
    /// Runs a script, up to the first command that fails. An error's span lies in `script`.
    pub fn run(&mut self, script: &str) -> Result<()> {
        let script = Script::read(script)?;
        let mut commands = script.commands().enumerate();
        commands.try_for_each(|(i, command)| {
            self.apply(command).map_err(|error| script.locate(i, error))
        })
    }

    /// Applies a command whole, or fails and changes nothing. An error's span, if it has one,
    /// lies in the command's term, type or diff.
    pub fn apply(&mut self, command: &Command) -> Result<()> {
        self.transact(command, None)
    }

    /// The same, showing `watch` the set-up and every step of each propagation.
    pub fn apply_watched(&mut self, command: &Command, watch: &mut Watcher) -> Result<()> {
        self.transact(command, Some(watch))
    }

    fn transact(&mut self, command: &Command, watch: Option<&mut Watcher>) -> Result<()> {
        match command {
            Command::Undo if !self.document.undo() => {
                return Err(refusal("there is nothing to undo"));
            }
            Command::Redo if !self.document.redo() => {
                return Err(refusal("there is nothing to redo"));
            }
            Command::Undo | Command::Redo => {}
            Command::Copy(outer, inner) => self.clipboard = Some(self.clip(outer, inner.as_ref())?),
            _ => {
                self.attempt(command, watch)?;
                self.document.commit();
            }
        }
        self.last =
            if matches!(command, Command::Copy(..)) { Last::Nothing } else { Last::Command };
        Ok(())
    }

    /// Shows `look` the editor as it would be after a command, and leaves it as it was, history
    /// and all. `copy`, `undo` and `redo` have no preview.
    pub fn preview<R>(&mut self, command: &Command, look: impl FnOnce(&Self) -> R) -> Result<R> {
        let (clipboard, last) = (self.clipboard.clone(), self.last);
        self.attempt(command, None)?;
        self.last = Last::Preview;
        let seen = look(self);
        self.document.abort();
        (self.clipboard, self.last) = (clipboard, last);
        Ok(seen)
    }

    /// Runs a command and tidies, or takes back what it did if it fails.
    fn attempt(&mut self, command: &Command, watch: Option<&mut Watcher>) -> Result<()> {
        let clipboard = self.clipboard.clone();
        let outcome = self.change(command, watch).and_then(|()| self.check_limits());
        if outcome.is_ok() {
            self.document.tidy();
        } else {
            self.document.abort();
            self.clipboard = clipboard;
        }
        outcome
    }

    fn check_limits(&self) -> Result<()> {
        let (what, limit) = match self.document.extent() {
            extent if extent.nodes > limits::NODES => ("the number of nodes", limits::NODES),
            extent if extent.has_oversized_type => ("the size of a type", limits::TYPE_SIZE),
            extent if extent.annotations > limits::ANNOTATIONS => {
                ("the size of all annotations", limits::ANNOTATIONS)
            }
            _ => return Ok(()),
        };
        Err(Error::limit(&format!("after this command, {what}"), limit))
    }

    fn change(&mut self, command: &Command, watch: Option<&mut Watcher>) -> Result<()> {
        match command {
            Command::Insert(place, text) => self.insert(self.find(place)?, text, watch),
            Command::Delete(outer, inner) => {
                self.delete(self.find(outer)?, self.find(inner)?, watch)
            }
            Command::Annotate(place, text) => self.annotate(self.find(place)?, text, watch),
            Command::Retype(place, text) => self.retype(self.find(place)?, text, watch),
            Command::Fill(place, text) => self.fill(self.find(place)?, text),
            Command::Erase(place) => self.find(place).map(|node| self.erase(node)),
            Command::Rename(place, binder, name) => self.rename(place, *binder, *name),
            Command::Cut(outer, inner) => self.cut(outer, inner.as_ref(), watch),
            Command::Paste(place) => self.paste(self.find(place)?, watch),
            Command::Move(outer, inner, to) => {
                self.relocate(self.find(outer)?, self.find(inner)?, self.find(to)?, watch)
            }
            Command::Swap(a, b) => self.swap(self.find(a)?, self.find(b)?),
            Command::Copy(..) | Command::Undo | Command::Redo => {
                Err(refusal("this command has no preview"))
            }
        }
    }

    /// The language.
    pub fn language(&self) -> &Language {
        self.document.language()
    }

    /// The whole program. Each node has its id.
    pub fn program(&self) -> Term {
        self.document.term(self.document.root())
    }

    /// The program, formatted.
    pub fn text(&self) -> String {
        self.language().printer().print(&self.program()).text
    }

    /// The subterm at a place.
    pub fn term(&self, place: &Place) -> Result<Term> {
        Ok(self.document.term(self.find(place)?))
    }

    /// The node at a place alone: each child is a slot with that child's id and type.
    pub fn node(&self, place: &Place) -> Result<Term> {
        Ok(self.document.layer(self.find(place)?))
    }

    /// The parent of a node and the node's number among its children. `None` at the root, and for
    /// a node that is gone.
    pub fn parent(&self, node: NodeId) -> Option<(NodeId, usize)> {
        self.document.has(node).then(|| self.document.parent(node)).flatten()
    }

    /// The binders in scope at a place, outermost first, shadowed ones included.
    pub fn scope(&self, place: &Place) -> Result<Vec<Binder>> {
        let mut binders: Vec<Binder> = self.binders_above(self.find(place)?).collect();
        binders.reverse();
        Ok(binders)
    }

    #[doc(hidden)]
    pub fn document(&self) -> &D {
        &self.document
    }

    /// The steps from a node up to the root.
    fn ancestors(&self, node: NodeId) -> impl Iterator<Item = (NodeId, usize)> {
        std::iter::successors(self.document.parent(node), |(parent, _)| {
            self.document.parent(*parent)
        })
    }

    fn binders_above(&self, node: NodeId) -> impl Iterator<Item = Binder> {
        self.ancestors(node).flat_map(|(parent, i)| {
            self.document
                .layer(parent)
                .binders_over(i, self.language())
                .rev()
                .cloned()
                .collect::<Vec<_>>()
        })
    }
}
