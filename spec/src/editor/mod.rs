//! Editing: the commands of a script, defined once over any [`Document`].

mod clip;
mod clipboard;
mod command;
mod complete;
mod data;
mod document;
mod edits;
mod fit;
mod hidden;
mod layout;
mod parameters;
mod parts;
mod place;
mod rebind;
mod reference;
mod reorder;
mod report;
mod script;
mod search;
mod shortcuts;

use std::sync::Arc;

pub use clip::Clip;
pub use command::Command;
pub use complete::Completion;
pub use data::DataEdit;
pub use document::{Birth, Document, Edit, Extent};
use layout::Margins;
pub use place::Place;
pub use reference::Reference;
pub use report::{Change, Note, Warning};
pub use script::Script;
pub use shortcuts::{Past, Shortcuts, Version};

use crate::{
    Binder, Calculus, Error, ErrorKind, Language, Lines, NodeId, Order, Packed, Program, Result,
    Span, Term, Watcher, limits,
};

/// A program under edit, with a clipboard and a history. A cursor is a [`NodeId`], and a
/// selection is the one-hole context between two of them.
///
/// A `Box<Editor<D>>` coerces to a `Box<Editor<dyn Document>>`, to choose `D` at run time.
#[derive(Clone, Debug)]
pub struct Editor<D: ?Sized> {
    spans: Vec<Span>,
    /// Whether the text had the nodes in preorder, as it has unless it used a spelling from ML.
    are_spans_sorted: bool,
    lines: Lines,
    margins: Margins,
    recent: Recent,
    document: D,
}

/// What commands leave outside the document. A command that fails, or a preview, puts it back.
#[derive(Clone, Debug, Default)]
struct Recent {
    clipboard: Option<Arc<clip::Clipboard>>,
    /// The language when the clipboard was filled.
    clip_language: Option<Language>,
    /// The last command, if it was a cut.
    cut: Option<Arc<clipboard::Cut>>,
    warnings: Vec<Warning>,
    last: Last,
    steps: u64,
}

/// What is tidied after a command.
enum Tidying {
    Everything,
    /// All but `f ~?` with this hole, so that a cut leaves a place to paste.
    Sparing(NodeId),
    Nothing,
}

/// What [`Editor::changes`] reports on.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Last {
    #[default]
    Nothing,
    Command,
    Preview,
}

impl Editor<Reference> {
    /// An editor on the reference interpreter, which runs any rule set in any order.
    ///
    /// ```
    /// use pantograph_spec::{Calculus, Editor, Language, Order, RuleSet};
    ///
    /// let paper = Calculus::new(Language::core(), RuleSet::PAPER);
    /// let mut editor = Editor::reference(paper, Order::Last, Language::core().read_program("1")?);
    /// editor.run("insert . @ + 2")?;
    /// assert_eq!(editor.text(), "1 + 2");
    /// # Ok::<(), pantograph_spec::Error>(())
    /// ```
    pub fn reference(calculus: Calculus, order: Order, program: impl Into<Program>) -> Self {
        let Program { term, spans, lines } = program.into();
        let (margins, own) = Margins::split(term.remarks());
        let calculus = calculus.of(&term);
        let term = term.with(|root| root.set_remarks(own)).with_prelude(None);
        Editor::new(spans, lines, margins, Reference::new(calculus, order, term))
    }
}

impl<D: Document> Editor<D> {
    #[doc(hidden)]
    pub fn over(mut program: Packed, load: impl FnOnce(&Packed) -> D) -> Self {
        let (margins, own) = Margins::split(program.remarks.remove(&0));
        program.remarks.extend(own.map(|own| (0, own)));
        let (document, Packed { spans, lines, .. }) = (load(&program), program);
        Editor::new(spans, lines, margins, document)
    }

    fn new(spans: Vec<Span>, lines: Lines, margins: Margins, document: D) -> Self {
        let are_spans_sorted = spans.is_sorted_by_key(|span| span.start);
        Editor { spans, are_spans_sorted, lines, margins, recent: Recent::default(), document }
    }
}

fn id(term: &Term) -> NodeId {
    term.id.expect("every node of a document has an id")
}

fn refusal(message: impl Into<String>) -> Error {
    Error::new(ErrorKind::Edit, message)
}

impl<D: Document + ?Sized> Editor<D> {
    /// Runs a script, up to the first command that fails. An error's span lies in `script`.
    ///
    /// ```
    /// # use pantograph_spec::*;
    /// # let open = |text| Ok::<_, Error>(Editor::reference(
    /// #     Calculus::new(Language::core(), RuleSet::REPAIRED),
    /// #     Order::First,
    /// #     Language::core().read_program(text)?,
    /// # ));
    /// let mut editor = open("? + ?")?;
    /// editor.run("fill ? 1\nfill ? 2")?;
    /// assert_eq!(editor.text(), "1 + 2");
    /// # Ok::<(), pantograph_spec::Error>(())
    /// ```
    pub fn run(&mut self, script: &str) -> Result<()> {
        let script = Script::read(script)?;
        let mut commands = script.commands().enumerate();
        commands.try_for_each(|(i, command)| {
            self.apply(command).map_err(|error| script.locate(i, error))
        })
    }

    /// Applies a command whole, or fails and changes nothing. An error's span, if it has one,
    /// lies in the command's term, type or diff.
    ///
    /// ```
    /// # use pantograph_spec::*;
    /// # let open = |text| Ok::<_, Error>(Editor::reference(
    /// #     Calculus::new(Language::core(), RuleSet::REPAIRED),
    /// #     Order::First,
    /// #     Language::core().read_program(text)?,
    /// # ));
    /// let mut editor = open("let n = 1 in n")?;
    /// editor.apply(&Command::Rename("n".parse()?, None, Name::new("count")))?;
    /// assert_eq!(editor.text(), "let count : Int = 1 in count");
    /// # Ok::<(), pantograph_spec::Error>(())
    /// ```
    pub fn apply(&mut self, command: &Command) -> Result<()> {
        self.transact(command, None)
    }

    /// The same, showing `watch` the set-up and every step of each propagation.
    ///
    /// ```
    /// # use pantograph_spec::*;
    /// # let open = |text| Ok::<_, Error>(Editor::reference(
    /// #     Calculus::new(Language::core(), RuleSet::REPAIRED),
    /// #     Order::First,
    /// #     Language::core().read_program(text)?,
    /// # ));
    /// let (mut editor, mut rules) = (open("let n = 1 in n")?, Vec::new());
    /// let delete = Command::Delete("n".parse()?, "n.1".parse()?);
    /// editor.apply_watched(&delete, &mut |rule, _state| Ok(rules.extend(rule)))?;
    /// assert!(rules.contains(&Rule::LocalToFree));
    /// # Ok::<(), pantograph_spec::Error>(())
    /// ```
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
            Command::Undo | Command::Redo => self.recent.cut = None,
            Command::Copy(outer, inner) => self.copy(outer, inner.as_ref())?,
            _ => {
                self.attempt(command, watch)?;
                self.rescue_clipboard();
                self.document.commit();
                self.recent.last = Last::Command;
                return Ok(());
            }
        }
        self.recent.warnings.clear();
        self.recent.steps = 0;
        self.recent.last =
            if matches!(command, Command::Copy(..)) { Last::Nothing } else { Last::Command };
        Ok(())
    }

    /// Shows `look` the editor as it would be after a command, and leaves it as it was, history
    /// and all. `copy`, `undo` and `redo` have no preview.
    ///
    /// ```
    /// # use pantograph_spec::*;
    /// # let open = |text| Ok::<_, Error>(Editor::reference(
    /// #     Calculus::new(Language::core(), RuleSet::REPAIRED),
    /// #     Order::First,
    /// #     Language::core().read_program(text)?,
    /// # ));
    /// let mut editor = open("1 + 2")?;
    /// assert_eq!(editor.preview(&Command::Erase(".0".parse()?), Editor::text)?, "? + 2");
    /// assert_eq!(editor.text(), "1 + 2");
    /// # Ok::<(), pantograph_spec::Error>(())
    /// ```
    pub fn preview<R>(&mut self, command: &Command, look: impl FnOnce(&Self) -> R) -> Result<R> {
        let before = self.attempt(command, None)?;
        self.recent.last = Last::Preview;
        let seen = look(self);
        self.document.abort();
        self.recent = before;
        Ok(seen)
    }

    /// Runs a command and tidies, or takes back what it did if it fails. Gives what was recent.
    fn attempt(&mut self, command: &Command, watch: Option<&mut Watcher>) -> Result<Recent> {
        let warnings = std::mem::take(&mut self.recent.warnings);
        let before = Recent { warnings, ..self.recent.clone() };
        let steps = self.document.steps();
        let outcome = self.change(command, watch);
        self.recent.steps = self.document.steps() - steps;
        match outcome.and_then(|tidying| self.check_limits().map(|()| tidying)) {
            Ok(Tidying::Everything) => self.document.tidy(None),
            Ok(Tidying::Sparing(hole)) => self.document.tidy(Some(hole)),
            Ok(Tidying::Nothing) => {}
            Err(error) => {
                self.document.abort();
                self.recent = before;
                return Err(error);
            }
        }
        if !matches!(command, Command::Cut(..)) {
            self.recent.cut = None;
        }
        Ok(before)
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

    fn change(&mut self, command: &Command, watch: Option<&mut Watcher>) -> Result<Tidying> {
        if matches!(command, Command::Delete(..) | Command::Annotate(..) | Command::Retype(..)) {
            self.document.will_tidy();
        }
        match command {
            Command::Insert(place, text) => self.insert(self.find(place)?, text, watch)?,
            Command::Delete(outer, inner) => {
                self.delete(self.find(outer)?, self.find(inner)?, watch)?
            }
            Command::Annotate(place, text) => self.annotate(self.find(place)?, text, watch)?,
            Command::Retype(place, text) => self.retype(self.find(place)?, text, watch)?,
            Command::Fill(place, text) => self.fill(self.find(place)?, text)?,
            Command::Replace(place, text) => self.replace(self.find(place)?, text)?,
            Command::Erase(place) => self.erase(self.find(place)?),
            Command::Rename(place, binder, name) => self.rename(place, *binder, *name)?,
            Command::Cut(outer, inner) => return self.cut(outer, inner.as_ref(), watch),
            Command::Paste(place) => return self.paste(place, watch),
            Command::Move(outer, inner, to) => {
                self.relocate(self.find(outer)?, self.find(inner)?, self.find(to)?, watch)?
            }
            Command::Swap(a, b) => self.swap(self.find(a)?, self.find(b)?)?,
            Command::Data(edit) => self.edit_data(edit, watch)?,
            Command::Copy(..) | Command::Undo | Command::Redo => {
                return Err(refusal("this command has no preview"));
            }
        }
        Ok(Tidying::Everything)
    }

    /// Frees what `undo` and `redo` would need.
    pub fn forget_history(&mut self) {
        // The clipboard may have left a part of itself there.
        self.clipboard();
        self.document.forget_history();
        (self.recent.cut, self.recent.last) = (None, Last::Nothing);
    }

    /// The language, with the program's data types.
    pub fn language(&self) -> &Language {
        self.document.language()
    }

    /// The whole program. Each node has its id.
    pub fn program(&self) -> Term {
        let term = self.document.term(self.document.root());
        let term = term.with(|root| root.set_remarks(self.margins.around(root.remarks())));
        self.language().whole_program(term)
    }

    /// The same without the ids, which is much quicker to make and to print.
    pub fn packed(&self) -> Packed {
        let mut packed = self.document.packed();
        let remarks = self.margins.around(packed.remarks.remove(&0));
        packed.remarks.extend(remarks.map(|remarks| (0, remarks)));
        packed.prelude = self.language().prelude(true);
        packed
    }

    /// The program, formatted.
    pub fn text(&self) -> String {
        self.language().printer().unchecked_text(&self.packed())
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
