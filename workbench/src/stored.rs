//! Keeping the editor and its storage in agreement, so that neither overwrites the other unseen.

use pantograph_spec::{Language, Lines, Program, is_saved};

use crate::Storage;

pub struct Stored {
    storage: Box<dyn Storage>,
    /// What it held when it last agreed with the editor.
    agreed: String,
    /// Whether a save has found a change that the storage may not report.
    is_stale: bool,
    /// Why it cannot be followed, since something else changed it.
    pub conflict: Option<String>,
}

impl Stored {
    pub fn new(storage: Box<dyn Storage>, text: &str) -> Stored {
        Stored { storage, agreed: text.into(), is_stale: false, conflict: None }
    }

    pub fn is_read_only(&self) -> bool {
        self.storage.is_read_only()
    }

    /// The program that something else has stored, if there is a new one.
    pub fn news(&mut self, language: &Language) -> Option<Program> {
        let is_stale = std::mem::take(&mut self.is_stale);
        if !self.storage.may_have_changed() && !is_stale {
            return None;
        }
        let news = self.load(language);
        self.conflict = news.as_ref().err().cloned();
        news.ok().flatten()
    }

    fn load(&mut self, language: &Language) -> Result<Option<Program>, String> {
        let text = self.storage.read()?;
        if is_saved(&text) {
            return Err("it is now JSON of the authors' editor".into());
        }
        if text == self.agreed {
            return Ok(None);
        }
        let program = language.read_program(&text).map_err(|error| {
            let line = error.span.map_or(1, |it| Lines::new(&text).position(it.start).0);
            format!("line {line}: {error}")
        })?;
        self.agreed = text;
        Ok(Some(program))
    }

    /// Saves a program, unless the storage holds anything that the editor has not seen.
    pub fn save(&mut self, program: &str) -> Result<(), String> {
        // A file can keep its time and length through a change, so only the text is trusted here.
        if self.storage.read().as_ref() != Ok(&self.agreed) {
            self.is_stale = true;
            return Err("the file has changed outside the editor, so this edit was not made".into());
        }
        self.write(program)
    }

    /// Saves a program over whatever is there, at the user's word.
    pub fn overwrite(&mut self, program: &str) -> Result<(), String> {
        if self.storage.read().is_ok_and(|text| is_saved(&text)) {
            return Err("JSON of the authors' editor is never overwritten".into());
        }
        self.write(program)
    }

    fn write(&mut self, program: &str) -> Result<(), String> {
        (self.agreed, self.conflict) = (self.storage.write(program)?, None);
        Ok(())
    }
}
