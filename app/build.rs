//! Lists the files of the page, so that a new one needs no line in the server's source.

use std::path::PathBuf;
use std::{env, fs, io};

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-changed=page/src");
    let entries = fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/page/src"))?;
    let mut paths = entries.map(|entry| Ok(entry?.path())).collect::<io::Result<Vec<_>>>()?;
    paths.retain(|path| path.extension().is_some_and(|it| it != "json"));
    paths.sort();
    let row = |path: &PathBuf| Some(format!("({:?}, include_str!({path:?})),", path.file_name()?));
    let rows: String = paths.iter().filter_map(row).collect();
    let out = PathBuf::from(env::var_os("OUT_DIR").expect("cargo sets it"));
    fs::write(out.join("page.rs"), format!("&[{rows}]"))
}
