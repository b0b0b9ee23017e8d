//! A copy of the workspace with every source mutant in it, each behind a switch.

use std::error::Error;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::mirror::mirror;
use crate::source::SOURCE_MUTANTS;

/// The environment variable that names the bug to switch on.
pub const SWITCH: &str = "PANTOGRAPH_MUTANT";

/// Builds an example from the planted copy, under `target/mutants`, and gives its path.
pub fn build(package: &str, example: &str) -> Result<PathBuf, Box<dyn Error>> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).parent().ok_or("there is no workspace")?;
    let copy = root.join("target/mutants");
    mirror(root, &copy, &mut planted)?;
    let status = Command::new(env!("CARGO"))
        .args(["build", "--package", package, "--example", example])
        .args(["--target-dir", "target"])
        .args(["--config", r#"build.rustflags = ["--cap-lints", "allow"]"#])
        .current_dir(&copy)
        .status()?;
    if !status.success() {
        return Err("the copy with the bugs in it does not build".into());
    }
    Ok(copy.join(format!("target/debug/examples/{example}{}", std::env::consts::EXE_SUFFIX)))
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
