//! Undo and redo, over edits and over the changes that need a new editor: other rules, and a
//! program that comes from outside.

use pantograph_engine::AnyEditor;
use pantograph_spec::{Calculus, Command, Program, Result, RuleSet};

use crate::cursor::Cursor;

/// How many editors are kept for `undo`. Each holds a whole program.
const MOST_ERAS: usize = 32;

/// A command as it was given.
#[derive(Clone)]
pub struct Edit {
    pub command: Command,
    /// The context that it pasted.
    pub pasted: Option<String>,
    pub cursor: Cursor,
}

impl Edit {
    pub fn propagates(&self) -> bool {
        use Command::{Annotate, Cut, Delete, Insert, Move, Retype};
        let always = matches!(
            self.command,
            Insert(..) | Delete(..) | Annotate(..) | Retype(..) | Cut(_, Some(_)) | Move(..)
        );
        always || self.pasted.is_some()
    }
}

/// One editor, and the edits made in it.
struct Era {
    editor: Box<AnyEditor>,
    calculus: Calculus,
    done: Vec<Edit>,
    undone: Vec<Edit>,
}

impl Era {
    fn new(calculus: Calculus, program: Program) -> Era {
        let editor = pantograph_engine::editor(&calculus, program);
        Era { editor, calculus, done: vec![], undone: vec![] }
    }
}

pub struct History {
    past: Vec<Era>,
    present: Era,
    future: Vec<Era>,
}

impl History {
    pub fn new(calculus: Calculus, program: Program) -> History {
        History { past: vec![], present: Era::new(calculus, program), future: vec![] }
    }

    pub fn editor(&mut self) -> &mut AnyEditor {
        &mut self.present.editor
    }

    /// `None` under the rules of a step file.
    pub fn rules(&self) -> Option<RuleSet> {
        self.present.calculus.rule_set()
    }

    pub fn calculus(&self) -> Calculus {
        self.present.calculus.clone()
    }

    /// The last edits, oldest first.
    pub fn done(&self) -> &[Edit] {
        &self.present.done
    }

    pub fn can_undo(&self) -> bool {
        !self.present.done.is_empty() || !self.past.is_empty()
    }

    pub fn can_redo(&self) -> bool {
        !self.present.undone.is_empty() || !self.future.is_empty()
    }

    pub fn forget_redo(&mut self) {
        self.present.undone.clear();
        self.future.clear();
    }

    pub fn apply(&mut self, edit: Edit) -> Result<()> {
        self.editor().apply(&edit.command)?;
        self.present.done.push(edit);
        self.forget_redo();
        Ok(())
    }

    /// Goes on with another program or other rules, as one step that `undo` takes back.
    pub fn restart(&mut self, calculus: Calculus, program: Program) {
        self.forget_redo();
        let era = Era::new(calculus, program);
        self.past.push(std::mem::replace(&mut self.present, era));
        self.past.drain(..self.past.len().saturating_sub(MOST_ERAS));
    }

    /// Takes back one step, and gives it if it was an edit.
    pub fn undo(&mut self) -> Result<Option<Edit>> {
        if self.present.done.is_empty()
            && let Some(era) = self.past.pop()
        {
            self.future.push(std::mem::replace(&mut self.present, era));
            return Ok(None);
        }
        self.editor().apply(&Command::Undo)?;
        self.present.undone.extend(self.present.done.pop());
        Ok(self.present.undone.last().cloned())
    }

    /// Restores one step, and gives it if it was an edit. Call it only if `can_redo`.
    pub fn redo(&mut self) -> Result<Option<Edit>> {
        if self.present.undone.is_empty()
            && let Some(era) = self.future.pop()
        {
            self.past.push(std::mem::replace(&mut self.present, era));
            return Ok(None);
        }
        self.editor().apply(&Command::Redo)?;
        self.present.done.extend(self.present.undone.pop());
        Ok(self.present.done.last().cloned())
    }
}
