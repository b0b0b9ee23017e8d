//! Writing a file back.

use std::fs::{self, File, Metadata};
use std::io::{self, Write};
use std::path::Path;

use super::Style;

/// Replaces a file's contents, all at once or not at all. It keeps its permissions and, where the
/// system allows that, its owner. A symbolic link stays one.
pub fn save(path: &Path, style: Style, text: &str) -> Result<(), String> {
    let bytes = style.encode(text);
    let saved = bytes.and_then(|bytes| replace(path, &bytes).map_err(|error| error.to_string()));
    saved.map_err(|why| format!("cannot write {}: {why}", path.display()))
}

fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let path = fs::canonicalize(path)?;
    let old = fs::metadata(&path)?;
    if !old.is_file() {
        return Err(io::Error::other("it is not an ordinary file"));
    }
    if old.permissions().readonly() {
        return Err(io::Error::other("it is read-only"));
    }
    let mut file = tempfile::NamedTempFile::new_in(path.parent().unwrap_or(&path))?;
    file.write_all(bytes)?;
    keep_owner(file.as_file(), &old);
    file.as_file().set_permissions(old.permissions())?;
    file.as_file().sync_all()?;
    file.persist(&path).map(drop).map_err(|error| error.error)
}

/// Anyone in a group can keep the group, but only the administrator another's ownership.
#[cfg(unix)]
fn keep_owner(file: &File, old: &Metadata) {
    use std::os::unix::fs::{MetadataExt, fchown};
    let _ = fchown(file, None, Some(old.gid())).and(fchown(file, Some(old.uid()), None));
}

#[cfg(not(unix))]
fn keep_owner(_: &File, _: &Metadata) {}
