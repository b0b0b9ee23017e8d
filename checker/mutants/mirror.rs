//! A copy of the workspace, with some of its files changed.

use std::error::Error;
use std::fs;
use std::path::Path;

/// Gives the contents of the copy of a file, from its path in the workspace and its own contents.
pub type Change<'a> = dyn FnMut(&Path, Vec<u8>) -> Result<Vec<u8>, Box<dyn Error>> + 'a;

const LEFT_OUT: [&str; 3] = [".git", "node_modules", "target"];

/// Writes only the files that differ, so that a second run need not build again.
pub fn mirror(root: &Path, copy: &Path, change: &mut Change) -> Result<(), Box<dyn Error>> {
    let mut paths = vec![Path::new("").to_owned()];
    while let Some(path) = paths.pop() {
        let (from, to) = (root.join(&path), copy.join(&path));
        if LEFT_OUT.iter().any(|name| path.ends_with(name)) {
            continue;
        }
        if from.is_dir() {
            fs::create_dir_all(&to)?;
            let names = fs::read_dir(&from)?.chain(fs::read_dir(&to)?);
            let names = names.map(|entry| Ok(path.join(entry?.file_name())));
            paths.extend(names.collect::<std::io::Result<std::collections::BTreeSet<_>>>()?);
        } else if from.exists() {
            let bytes = change(&path, fs::read(from)?)?;
            if fs::read(&to).ok().as_ref() != Some(&bytes) {
                fs::write(to, bytes)?;
            }
        } else if to.is_dir() {
            fs::remove_dir_all(to)?;
        } else {
            fs::remove_file(to)?;
        }
    }
    Ok(())
}
