//! What an edit changed: its holes, marks and annotations, and what it warns of.

use std::fmt;

use super::{Document, Editor, Last};
use crate::{FormId, Head, Name, NodeId, Term, Tree};

/// Something at a node that a user would want to be told about.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Note {
    /// A hole of this type.
    Hole(Tree),
    /// An error boundary, with its inner and outer types.
    Error(Tree, Tree),
    /// A free variable.
    Free(Name, Tree),
    /// A commented application, with the type of its argument.
    Commented(Tree),
    /// A binder's type.
    Annotation(Name, Tree),
}

impl Note {
    /// The hole or mark at the root of a term.
    pub fn mark(term: &Term) -> Option<Note> {
        match term.head {
            Head::Form(FormId::HOLE) => Some(Note::Hole(term.ty.clone())),
            Head::Form(FormId::ERROR) => {
                Some(Note::Error(term.children[0].ty.clone(), term.ty.clone()))
            }
            Head::Form(FormId::COMMENTED) => Some(Note::Commented(term.children[1].ty.clone())),
            Head::Free(name) => Some(Note::Free(name, term.ty.clone())),
            _ => None,
        }
    }

    /// `hole`, `error`, `free`, `commented` or `annotation`.
    pub fn kind(&self) -> &'static str {
        match self {
            Note::Hole(_) => "hole",
            Note::Error(..) => "error",
            Note::Free(..) => "free",
            Note::Commented(_) => "commented",
            Note::Annotation(..) => "annotation",
        }
    }

    pub(super) fn all(term: &Term) -> Vec<Note> {
        let annotations =
            term.binders.iter().map(|binder| Note::Annotation(binder.name, binder.ty.clone()));
        annotations.chain(Note::mark(term)).collect()
    }
}

/// The types, after the name if there is one.
impl fmt::Display for Note {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Note::Hole(ty) | Note::Commented(ty) => ty.fmt(f),
            Note::Error(inner, outer) => write!(f, "{inner} / {outer}"),
            Note::Free(name, ty) | Note::Annotation(name, ty) => write!(f, "{name} : {ty}"),
        }
    }
}

/// A hole, mark or annotation that a command made or altered.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Change {
    /// Where it is now.
    pub node: NodeId,
    /// What it was, if it was altered; `None` if it was made.
    pub before: Option<Note>,
    /// What it is.
    pub after: Note,
}

/// A place where a command may have changed what the program means.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Warning {
    /// The term that it is about.
    pub node: NodeId,
    /// What happened there.
    pub message: String,
}

impl<D: Document + ?Sized> Editor<D> {
    /// What the last command that succeeded warns of.
    pub fn warnings(&self) -> Vec<Warning> {
        let placed = |warning: &Warning| match self.document.has(warning.node) {
            true => warning.clone(),
            false => Warning { node: self.document.root(), ..warning.clone() },
        };
        self.recent.warnings.iter().map(placed).collect()
    }

    /// How many rewriting steps the last command that succeeded took. One step of the engine can
    /// stand for many of the reference.
    pub fn steps(&self) -> u64 {
        self.recent.steps
    }

    pub(super) fn warn(&mut self, node: NodeId, message: String) {
        self.recent.warnings.push(Warning { node, message });
    }

    /// What the last command that succeeded made or altered, in preorder.
    ///
    /// ```
    /// # use pantograph_spec::*;
    /// # let open = |text| Ok::<_, Error>(Editor::reference(
    /// #     Calculus::new(Language::core(), RuleSet::REPAIRED),
    /// #     Order::First,
    /// #     Language::core().read_program(text)?,
    /// # ));
    /// let mut editor = open("1 + 2")?;
    /// editor.run("erase .1")?;
    /// assert_eq!(editor.changes()[0].after, Note::Hole(Tree::INT));
    /// # Ok::<(), pantograph_spec::Error>(())
    /// ```
    pub fn changes(&self) -> Vec<Change> {
        let touched = match self.recent.last {
            Last::Nothing => vec![],
            last => self.document.renoted(last == Last::Preview),
        };
        let mut changes = Vec::new();
        for (node, old) in touched {
            let (new, notes) = (self.document.layer(node), old.as_ref().map_or(vec![], Note::all));
            // The binders of a `match` change places when its declaration does.
            let former =
                |i: usize| match new.form().and_then(FormId::declared).and(new.binders.get(i)) {
                    Some(binder) => {
                        old.as_ref()?.binders.iter().position(|it| it.var == binder.var)
                    }
                    None => Some(i),
                };
            for (i, after) in Note::all(&new).into_iter().enumerate() {
                let before = former(i).and_then(|i| notes.get(i));
                let before = before.filter(|before| before.kind() == after.kind()).cloned();
                if before.as_ref() != Some(&after) {
                    changes.push(Change { node, before, after });
                }
            }
        }
        changes
    }
}
