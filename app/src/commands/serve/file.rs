//! The one file that the server touches.

use std::fs;
use std::io::ErrorKind;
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
    /// Whether it has never been there.
    is_new: bool,
}

/// Whether nothing has this name, in a folder that exists.
pub fn can_be_made(path: &Path) -> bool {
    let is_missing = fs::symlink_metadata(path).is_err_and(|it| it.kind() == ErrorKind::NotFound);
    is_missing && path.parent().is_some_and(|it| it.as_os_str().is_empty() || it.is_dir())
}

impl File {
    pub fn new(path: &Path, source: Source) -> File {
        let (original, is_new) = (Original::of(&source), can_be_made(path));
        File { path: path.into(), original, known: source, stamp: None, is_new }
    }
}

impl Storage for File {
    fn may_have_changed(&mut self) -> bool {
        let metadata = fs::metadata(&self.path).ok();
        let stamp = metadata.and_then(|it| Some((it.modified().ok()?, it.len())));
        std::mem::replace(&mut self.stamp, stamp) != stamp || stamp.is_none()
    }

    fn is_read_only(&self) -> bool {
        let is_denied = || fs::File::options().write(true).open(&self.path).is_err();
        fs::metadata(&self.path)
            .is_ok_and(|it| it.is_file() && (it.permissions().readonly() || is_denied()))
    }

    fn read(&mut self) -> Result<String, String> {
        self.is_new &= can_be_made(&self.path);
        if self.is_new {
            return Ok(String::new());
        }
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
        self.is_new = false;
        let bytes = save(&self.path, &self.original, program)?;
        (self.known, self.stamp) = (Source::decode(self.known.name.clone(), bytes)?, None);
        Ok(self.known.text.clone())
    }
}
