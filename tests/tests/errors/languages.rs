//! Slips in a language file, and several such files.

use pantograph_spec::Language;
use pantograph_tests::pantograph;

use crate::Folder;

fn warned(text: &str) -> Vec<(&str, String)> {
    let warnings = Language::read(text).unwrap().warnings().to_vec();
    warnings.into_iter().map(|it| (&text[it.span.unwrap().range()], it.help.unwrap())).collect()
}

#[test]
fn a_long_metavariable_loads_with_a_warning() {
    assert_eq!(warned("rule yes: ==> Boool"), [("Boool", "did you mean `Bool`?".into())]);
    assert!(warned("rule text: |- String ==> String")[0].1.contains("`type String 0`"));
    assert!(warned("type Shape 0\nrule dot: ==> Shap")[0].1.contains("`Shape`"));
    assert_eq!(warned("rule pick: |- A ; |- Ty ; |- T12 ==> A"), []);

    let folder = Folder::new();
    let output =
        pantograph(&["check", "-", "--language", &folder.file("l", "rule yes: ==> Boool")], "yes");
    assert!(output.status == 0 && output.stderr.starts_with("warning"));
}

#[test]
fn each_common_slip_has_its_hint() {
    for (text, hint) in [
        ("type Option A\nrule none: ==> Option A", "`type Option 1`"),
        ("type Pair a b", "`type Pair 2`"),
        ("type Unit\nrule unit: ==> Unit", "`type Unit 0`"),
        ("rule id: |- a ==> a", "write `A`"),
        ("rule id: |- 'a ==> Int", "write `A`"),
        ("rule some: |- A ==> Option A", "`type Option 1`"),
        ("rule yes: ==> bool", "`Bool`"),
        ("type Option 1\nrule none: ==> Optoin A", "`Option`"),
        ("type Option 1\nrule none[]: ==> Option A", "`rule none: …`"),
    ] {
        let help = Language::read(text).unwrap_err().help.unwrap();
        assert!(help.contains(hint), "{text}: {help}");
    }
    let options = Language::read("type Option 1\nrule none: ==> Option A").unwrap();
    assert!(options.read_program("none[]").unwrap_err().help.unwrap().ends_with("write `none`"));
}

#[test]
fn a_later_file_builds_on_an_earlier_one_and_may_repeat_it() {
    let (folder, pairs) = (Folder::new(), "examples/languages/pairs.rules");
    let twice = folder.file("twice", "type Pair 2\nrule twice: |- A ==> Pair A A");
    let arguments = ["check", "-", "--language", pairs, "--language", &twice, "--language", pairs];
    assert_eq!(pantograph(&arguments, "pair[twice[1], true]").stdout, "Pair (Pair Int Int) Bool\n");

    for clash in ["type Pair 3", "rule pair: ==> Int"] {
        let file = folder.file("clash", clash);
        let output = pantograph(&["check", "-", "--language", pairs, "--language", &file], "1");
        assert!(
            output.stderr.contains("already") && output.stderr.contains(&format!("{file}:1:6"))
        );
    }
}
