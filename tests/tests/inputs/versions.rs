//! Programs, scripts and language files of format version 1 (commit 1362b4c) still open whole. Each
//! `result` is what that commit printed.

use pantograph_spec::{Language, Term};
use pantograph_tests::json_lines;

#[derive(serde::Deserialize)]
struct Stored {
    name: String,
    program: String,
    #[serde(default)]
    script: String,
    #[serde(default)]
    language: String,
    result: String,
}

fn comments(program: &Term) -> Vec<String> {
    let all = program.subterms().flat_map(|term| &term.comments);
    let mut texts: Vec<String> = all.flat_map(|it| [&it.before[..], &it.after].concat()).collect();
    texts.sort();
    texts
}

#[test]
fn what_version_1_stored_gives_what_it_gave() {
    let files: Vec<Stored> = json_lines("tests/data/version-1.jsonl");
    assert_eq!(files.len(), 37);
    for Stored { name, program, script, language, result } in files {
        let language = Language::read(&language).unwrap();
        let read =
            |text: &str| language.read_program(text).unwrap_or_else(|e| panic!("{name}: {e}"));
        let mut editor = pantograph_engine::load(language.clone(), read(&program));
        editor.run(&script).unwrap_or_else(|error| panic!("{name}: {error}"));
        let (now, then) = (read(&editor.text()).term, read(&result).term);
        assert!(now.same_as(&then), "{name}: {}", editor.text());
        assert_eq!(comments(&now), comments(&then), "{name}");
    }
}
