//! What users hand to the product: programs to run, saved JSON, files of every kind, and too much.

mod corpus;
mod data_types;
mod eval_rules;
mod files;
mod fuzz;
mod limits;
mod marking;
mod partial;
mod printing;
mod reading;
mod reported;
mod running;
mod saved;
mod saving;
mod spellings;
mod terminal;
mod versions;

use pantograph_spec::Language;
use pantograph_tests::pantograph;

/// A language with a type of two arguments, binders, and forms that leave types open.
const SUMS: &str = "\
type Sum 2
rule inl: |- A ==> Sum A B
rule inr: |- B ==> Sum A B
rule case: |- Sum A B ; l : A |- C ; r : B |- C ==> C
rule both: x : A, y : B |- C ==> C
rule fix: ==> (A -> A) -> A
";

fn sums() -> Language {
    Language::read(SUMS).unwrap()
}

/// The standard output of a command that has to succeed.
#[track_caller]
fn succeeds(arguments: &[&str], input: impl AsRef<[u8]>) -> String {
    let output = pantograph(arguments, input);
    assert_eq!((output.status, &*output.stderr), (0, ""), "{arguments:?}");
    output.stdout
}

/// The standard error of a command that has to fail with this status and no result.
#[track_caller]
fn fails(status: i32, arguments: &[&str], input: impl AsRef<[u8]>) -> String {
    let output = pantograph(arguments, input);
    assert_eq!((output.status, &*output.stdout), (status, ""), "{arguments:?}: {}", output.stderr);
    output.stderr
}

#[track_caller]
fn assert_contains(text: &str, part: &str) {
    assert!(text.contains(part), "no `{part}` in:\n{text}");
}
