//! What the tests share: text in, text out.

pub mod large_terms;
pub mod long_file;
pub mod random_edits;
pub mod step_files;
pub mod tab;

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::LazyLock;

pub use pantograph_checker::families;
use pantograph_spec::{Calculus, Editor, Language, Order, Reference, RuleSet, Term};

/// The root of the repository.
pub fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap()
}

/// A program of the core language.
pub fn program(text: &str) -> Term {
    Language::core().read_program(text).unwrap_or_else(|e| panic!("{text}: {e:?}")).term
}

/// The reference editor on a program.
pub fn reference(rules: RuleSet, order: Order, text: &str) -> Editor<Reference> {
    let program = Language::core().read_program(text).unwrap_or_else(|e| panic!("{text}: {e:?}"));
    Editor::reference(Calculus::new(Language::core(), rules), order, program)
}

/// Asserts that a term is the program `expected`.
#[track_caller]
pub fn assert_same(actual: &Term, expected: &str) {
    let shown = Language::core().show(actual);
    assert!(actual.same_as(&program(expected)), "\n  actual: {shown}\nexpected: {expected}");
}

/// The lines of a JSON Lines file.
pub fn json_lines<T: serde::de::DeserializeOwned>(path: impl AsRef<Path>) -> Vec<T> {
    let text = std::fs::read_to_string(root().join(path)).unwrap();
    text.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

/// A conformance case.
#[derive(Debug, serde::Deserialize)]
pub struct Case {
    pub program: String,
    pub script: Vec<String>,
    pub result: String,
}

/// The `pantograph` binary, which `cargo test` builds beside the tests.
pub fn binary() -> &'static Path {
    static BINARY: LazyLock<PathBuf> = LazyLock::new(|| {
        let profile =
            std::env::current_exe().unwrap().parent().unwrap().parent().unwrap().to_owned();
        let binary = profile.join(format!("pantograph{}", std::env::consts::EXE_SUFFIX));
        assert!(binary.exists(), "run `cargo build` first, or `cargo test` on the whole workspace");
        binary
    });
    &BINARY
}

/// What a run of the binary gave.
#[derive(Debug, PartialEq, Eq)]
pub struct Output {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

/// Runs the binary at the root of the repository, with `input` as its standard input.
pub fn pantograph(arguments: &[&str], input: impl AsRef<[u8]>) -> Output {
    let mut command = Command::new(binary());
    command.args(arguments).current_dir(root());
    let mut child = command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    let (mut stdin, input) = (child.stdin.take().unwrap(), input.as_ref());
    let output = std::thread::scope(|scope| {
        // A command that refuses its arguments never reads its input.
        scope.spawn(move || stdin.write_all(input));
        child.wait_with_output().unwrap()
    });
    let text = |bytes| String::from_utf8(bytes).unwrap();
    let status = output.status.code().expect("the binary was killed by a signal");
    Output { status, stdout: text(output.stdout), stderr: text(output.stderr) }
}
