//! The one file that the server touches.

use std::fs;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use pantograph_spec::{Language, Lines, Program};

use crate::source::{Original, Source, save};

pub struct File {
    path: PathBuf,
    original: Original,
    /// What it held when it last agreed with the editor.
    agreed: Source,
    /// Its time and length when it was last read. `None` has it read again.
    stamp: Option<(SystemTime, u64)>,
    /// Why it cannot be followed, since something else changed it.
    pub conflict: Option<String>,
}

impl File {
    pub fn new(path: &Path, source: Source) -> File {
        let original = Original::of(&source);
        File { path: path.into(), original, agreed: source, stamp: None, conflict: None }
    }

    fn read(&self) -> Result<Source, String> {
        // Opening a pipe that has taken its place would wait for ever.
        let source = self.path.is_file().then(|| Source::read(&self.path));
        source.ok_or("it is gone")?.map_err(|_| "it cannot be read as text".into())
    }

    /// The program that something else has put in the file, if there is a new one.
    pub fn news(&mut self, language: &Language) -> Option<Program> {
        let metadata = fs::metadata(&self.path).ok();
        let stamp = metadata.and_then(|it| Some((it.modified().ok()?, it.len())));
        if stamp.is_some() && stamp == self.stamp {
            return None;
        }
        self.stamp = stamp;
        let news = self.read().and_then(|source| {
            if source.is_saved() {
                return Err("it is now JSON of the authors' editor".into());
            }
            let program =
                (source.text != self.agreed.text).then(|| language.read_program(&source.text));
            let program = program.transpose().map_err(|error| {
                let line = error.span.map_or(1, |it| Lines::new(&source.text).position(it.start).0);
                format!("line {line}: {error}")
            })?;
            self.agree_with(source);
            Ok(program)
        });
        self.conflict = news.as_ref().err().cloned();
        news.ok().flatten()
    }

    /// Something else may have changed no more than the encoding or the line ends.
    fn agree_with(&mut self, source: Source) {
        if source != self.agreed {
            self.original.follow(&source);
            self.agreed = source;
        }
    }

    /// Saves a program, unless the file holds anything that the editor has not seen.
    pub fn save(&mut self, program: &str) -> Result<(), String> {
        // A stamp can stay the same through a change, so only the text is trusted here.
        let Some(source) = self.read().ok().filter(|source| source.text == self.agreed.text) else {
            self.stamp = None;
            return Err("the file has changed outside the editor, so this edit was not made".into());
        };
        self.agree_with(source);
        self.write(program)
    }

    /// Saves a program over whatever is there, at the user's word.
    pub fn overwrite(&mut self, program: &str) -> Result<(), String> {
        if self.read().is_ok_and(|source| source.is_saved()) {
            return Err("JSON of the authors' editor is never overwritten".into());
        }
        // If this fails, so does the write, and says why.
        let _ = fs::File::create_new(&self.path);
        self.write(program)
    }

    fn write(&mut self, program: &str) -> Result<(), String> {
        let bytes = save(&self.path, &self.original, program)?;
        self.agreed = Source::decode(self.agreed.name.clone(), bytes)?;
        (self.stamp, self.conflict) = (None, None);
        Ok(())
    }
}
