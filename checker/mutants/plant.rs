//! A copy of the workspace with every source mutant in it, each behind a switch.

use std::error::Error;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::source::SOURCE_MUTANTS;

/// The environment variable that names the bug to switch on.
pub const SWITCH: &str = "PANTOGRAPH_MUTANT";
/// What it takes to build the checker.
const SOURCES: [&str; 7] =
    ["Cargo.toml", "Cargo.lock", "spec", "engine", "checker", "app", "tests"];

/// Builds this program again from the planted copy, under `target/mutants`, and gives its path.
pub fn build() -> Result<PathBuf, Box<dyn Error>> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).parent().ok_or("there is no workspace")?;
    let copy = root.join("target/mutants");
    SOURCES.iter().try_for_each(|source| mirror(root, &copy, Path::new(source)))?;
    let status = Command::new(env!("CARGO"))
        .args(["build", "--package", "pantograph-checker", "--example", "mutants"])
        .args(["--target-dir", "target"])
        .args(["--config", r#"build.rustflags = ["--cap-lints", "allow"]"#])
        .current_dir(&copy)
        .status()?;
    if !status.success() {
        return Err("the copy with the bugs in it does not build".into());
    }
    Ok(copy.join(format!("target/debug/examples/mutants{}", std::env::consts::EXE_SUFFIX)))
}

/// Writes only the files that differ, so that a second run need not build again.
fn mirror(root: &Path, copy: &Path, path: &Path) -> Result<(), Box<dyn Error>> {
    let (from, to) = (root.join(path), copy.join(path));
    if from.is_dir() {
        fs::create_dir_all(&to)?;
        for entry in fs::read_dir(&to)? {
            let entry = entry?;
            match (from.join(entry.file_name()).exists(), entry.file_type()?.is_dir()) {
                (true, _) => {}
                (false, true) => fs::remove_dir_all(entry.path())?,
                (false, false) => fs::remove_file(entry.path())?,
            }
        }
        return fs::read_dir(from)?
            .try_for_each(|e| mirror(root, copy, &path.join(e?.file_name())));
    }
    let bytes = planted(path, fs::read(from)?)?;
    if fs::read(&to).ok().as_ref() != Some(&bytes) {
        fs::create_dir_all(copy)?;
        fs::write(to, bytes)?;
    }
    Ok(())
}

fn planted(path: &Path, bytes: Vec<u8>) -> Result<Vec<u8>, Box<dyn Error>> {
    let mut sites = Vec::new();
    for mutant in SOURCE_MUTANTS.iter().filter(|mutant| Path::new(mutant.file) == path) {
        sites.push((mutant.locate(str::from_utf8(&bytes)?)?, mutant));
    }
    sites.sort_by_key(|(site, _)| site.start);
    let (mut planted, mut done) = (Vec::new(), 0);
    for (site, mutant) in sites {
        let (name, bug) = (mutant.name, mutant.bug);
        let right = str::from_utf8(&bytes[site.clone()])?;
        planted.extend(bytes.get(done..site.start).ok_or(format!("{name} overlaps another bug"))?);
        let is_on = format!(
            "{{ static ON: std::sync::OnceLock<bool> = std::sync::OnceLock::new(); \
             *ON.get_or_init(|| std::env::var({SWITCH:?}).is_ok_and(|name| name == {name:?})) }}"
        );
        planted.extend(format!("(if {is_on} {{ {bug} }} else {{ {right} }})").bytes());
        done = site.end;
    }
    planted.extend(&bytes[done..]);
    Ok(planted)
}
