//! Lists the files that `serve` embeds, so that a new one needs no line in its source.

use std::path::{Path, PathBuf};
use std::{env, fs, io};

fn main() -> io::Result<()> {
    embed("page", "page/src", &["html", "css", "js", "svg"])?;
    embed("examples", "../examples", &["pg", "script"])?;
    embed("counterexamples", "../proofs-notes/counterexamples", &["pg", "script"])
}

/// Writes `NAME.rs`: a slice with the name and text of each file.
fn embed(name: &str, directory: &str, extensions: &[&str]) -> io::Result<()> {
    println!("cargo::rerun-if-changed={directory}");
    let mut rows = Vec::new();
    for entry in fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join(directory))? {
        let (file, path) = entry.map(|entry| (entry.file_name(), entry.path()))?;
        if extensions.iter().any(|wanted| path.extension().is_some_and(|it| it == *wanted)) {
            rows.push(format!("({file:?}, include_str!({path:?})),"));
        }
    }
    rows.sort();
    let out = PathBuf::from(env::var_os("OUT_DIR").expect("cargo sets it"));
    fs::write(out.join(format!("{name}.rs")), format!("&[{}]", rows.concat()))
}
