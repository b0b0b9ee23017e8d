//! Writing a file back.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::Path;

use tempfile::NamedTempFile;

use super::Original;
use crate::failure::warn;

/// Puts a printed program in a file, unless it is there already, and gives the file's new contents.
/// The file keeps its permissions, owner, group and extended attributes. A symbolic link stays one.
pub fn save(path: &Path, original: &Original, program: &str) -> Result<Vec<u8>, String> {
    let failed = |why: String| format!("cannot write {}: {why}", path.display());
    let bytes = original.bytes_for(program).map_err(failed)?;
    replace(path, &bytes).map_err(|error| failed(error.to_string()))?;
    Ok(bytes)
}

fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let path = fs::canonicalize(path)?;
    let metadata = fs::metadata(&path)?;
    if !metadata.is_file() {
        return Err(io::Error::other("it is not an ordinary file"));
    }
    if metadata.len() == bytes.len() as u64 && fs::read(&path)? == bytes {
        return Ok(());
    }
    // The system would let the administrator write a file that is marked read-only.
    if metadata.permissions().readonly() {
        return Err(io::Error::other("it is read-only"));
    }
    // A rename asks only about the directory, so this is what asks about the file.
    let old = File::options().write(true).open(&path)?;
    let directory = path.parent().unwrap_or(&path);
    let mut new = NamedTempFile::new_in(directory).map_err(|error| {
        io::Error::other(format!("no new file can be made beside it: {}", error.kind()))
    })?;
    new.write_all(bytes)?;
    let is_alike = copy_attributes(&old, new.as_file()).is_ok();
    new.as_file().sync_all()?;
    if !is_alike {
        return overwrite(old, bytes, new);
    }
    drop(old);
    new.persist(&path).map_err(|error| error.error)?;
    // The file has its new text by now, so the save must not be said to have failed.
    if let Err(error) = sync_directory(directory) {
        let path = path.display();
        warn(&format!("{path} is saved, but its directory could not be synced: {error}"));
    }
    Ok(())
}

/// Writes into the file itself, which is the only way to keep an owner or an attribute that this
/// user may not give. That can stop half way, so `copy` holds the new text until it is done.
fn overwrite(mut file: File, bytes: &[u8], copy: NamedTempFile) -> io::Result<()> {
    let written = file.write_all(bytes).and_then(|()| file.set_len(bytes.len() as u64));
    let Err(error) = written.and_then(|()| file.sync_all()) else { return Ok(()) };
    let (_, copy) = copy.keep()?;
    Err(io::Error::other(format!("{error}; its new text is in {}", copy.display())))
}

#[cfg(unix)]
fn copy_attributes(old: &File, new: &File) -> io::Result<()> {
    use std::os::unix::fs::{MetadataExt, fchown};
    use xattr::FileExt;

    let (wanted, given) = (old.metadata()?, new.metadata()?);
    if (wanted.uid(), wanted.gid()) != (given.uid(), given.gid()) {
        fchown(new, Some(wanted.uid()), Some(wanted.gid()))?;
    }
    let names = |file: &File| match file.list_xattr() {
        Err(error) if error.kind() == io::ErrorKind::Unsupported => Ok(Vec::new()),
        listed => listed.map(Vec::from_iter),
    };
    // A new file may have attributes of its own, such as the directory's access list.
    for name in [names(old)?, names(new)?].concat() {
        match old.get_xattr(&name)? {
            value if value == new.get_xattr(&name)? => {}
            Some(value) => new.set_xattr(&name, &value)?,
            None => new.remove_xattr(&name)?,
        }
    }
    new.set_permissions(wanted.permissions())
}

#[cfg(not(unix))]
fn copy_attributes(old: &File, new: &File) -> io::Result<()> {
    new.set_permissions(old.metadata()?.permissions())
}

/// Makes a rename last through a power cut. Only Unix can be asked to.
fn sync_directory(directory: &Path) -> io::Result<()> {
    if cfg!(unix) { File::open(directory)?.sync_all() } else { Ok(()) }
}
