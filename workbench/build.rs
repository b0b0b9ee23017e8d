//! Lists the examples that the editor offers, so that a new one needs no line in its source.

use std::path::{Path, PathBuf};
use std::{env, fs, io};

fn main() -> io::Result<()> {
    embed("examples", "../examples")?;
    embed("counterexamples", "../proofs-notes/counterexamples")
}

/// Writes `NAME.rs`: a slice with the name and text of each program and script.
fn embed(name: &str, in_checkout: &str) -> io::Result<()> {
    // `cargo package` makes a copy of this link, and Git for Windows a mere file.
    let link = Path::new(env!("CARGO_MANIFEST_DIR")).join("embedded").join(name);
    let directory =
        if link.is_dir() { link } else { Path::new(env!("CARGO_MANIFEST_DIR")).join(in_checkout) };
    println!("cargo::rerun-if-changed={}", directory.display());
    let mut rows = Vec::new();
    for entry in fs::read_dir(directory)? {
        let (file, path) = entry.map(|entry| (entry.file_name(), entry.path()))?;
        if path.extension().is_some_and(|it| it == "pg" || it == "script") {
            rows.push(format!("({file:?}, include_str!({path:?})),"));
        }
    }
    rows.sort();
    let out = PathBuf::from(env::var_os("OUT_DIR").expect("cargo sets it"));
    fs::write(out.join(format!("{name}.rs")), format!("&[{}]", rows.concat()))
}
