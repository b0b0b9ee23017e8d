//! The one file that the server touches.

use std::fs;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use pantograph_workbench::Storage;

use crate::source::{Original, Source, save};

pub struct File {
    path: PathBuf,
    original: Original,
    /// What it held when it was last read or written.
    known: Source,
    /// Its time and length when it was last looked at.
    stamp: Option<(SystemTime, u64)>,
}

impl File {
    pub fn new(path: &Path, source: Source) -> File {
        File { path: path.into(), original: Original::of(&source), known: source, stamp: None }
    }
}

impl Storage for File {
    fn may_have_changed(&mut self) -> bool {
        let metadata = fs::metadata(&self.path).ok();
        let stamp = metadata.and_then(|it| Some((it.modified().ok()?, it.len())));
        std::mem::replace(&mut self.stamp, stamp) != stamp || stamp.is_none()
    }

    fn read(&mut self) -> Result<String, String> {
        // Opening a pipe that has taken its place would wait for ever.
        let source = self.path.is_file().then(|| Source::read(&self.path));
        let source = source.ok_or("it is gone")?.map_err(|_| "it cannot be read as text")?;
        // Something else may have changed no more than the encoding or the line ends.
        if source != self.known {
            self.original.follow(&source);
            self.known = source;
        }
        Ok(self.known.text.clone())
    }

    fn write(&mut self, program: &str) -> Result<String, String> {
        // The file may be gone. If it cannot be made, the save fails too, and says why.
        let _ = fs::File::create_new(&self.path);
        let bytes = save(&self.path, &self.original, program)?;
        (self.known, self.stamp) = (Source::decode(self.known.name.clone(), bytes)?, None);
        Ok(self.known.text.clone())
    }
}
