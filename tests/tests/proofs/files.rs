//! The reader of language files.

use pantograph_spec::{Language, limits};
use pantograph_tests::pantograph;

use crate::{LANGUAGES, read};

/// `‸` stands before the place of the error.
#[test]
fn a_malformed_file_gets_an_error_with_its_place() {
    let cases = [
        ("‸rul a: ==> Int", "expected `type`, `rule` or `eval`"),
        ("type Sum‸", "the number of the type's arguments"),
        ("type Sum ‸-1", "the number of the type's arguments"),
        ("type Sum ‸99999999999999999999999", "past the limit"),
        ("type ‸2", "the name of the type"),
        ("type ‸List 1", "there is a type `List` already"),
        ("type T 0 type ‸T 1", "there is a type `T` already"),
        ("type ‸rule 0", "cannot name a type"),
        ("rule a ‸==> Int", "expected `:`"),
        ("rule a: |- Int‸", "the text ends here"),
        ("rule a: |- Int ‸|- Int ==> Int", "`;` before another premise"),
        ("rule a: |- Int ; ‸==> Int", "a premise after `;`"),
        ("rule a: Int ‸==> Int", "expected `:`"),
        ("rule a: x : Int ‸==> Int", "`|-` before a type"),
        ("rule a: ==>‸", "expected a type"),
        ("rule a: ==> ‸?", "expected a type"),
        ("rule a: ==> ‸int", "there is no type `int`"),
        ("rule a: ==> (Int ‸/ Bool)", "expected `)`"),
        ("rule a: ==> Summ ‸A B", "one too many"),
        ("type Sum 2 rule a: |- Sum A B ‸C ==> A", "one too many"),
        ("type Sum 2 rule a: ==> ‸Sum A rule b: ==> A", "takes 2 type arguments"),
        ("type Sum 2 rule a: ==> List ‸Sum A B", "needs its own arguments"),
        ("rule a: ==> Int rule ‸a: ==> Bool", "there is a rule `a` already"),
        ("rule ‸cons: ==> Int", "there is a rule `cons` already"),
        ("rule ‸if: ==> Int", "the name of the rule"),
        ("rule ‸`a b`: ==> Int", "cannot name a form"),
        ("rule ‸_: ==> Int", "cannot name a form"),
        ("rule a: same ‸x |- A ==> A", "no earlier premise binds `x`"),
        ("rule ‸a: x : A |- A ; same x |- A ==> A", "share a binder"),
        ("rule a: ==> Int ‸/* open", "comment"),
    ];
    for (marked, message) in cases {
        let error = Language::read(&marked.replace('‸', "")).expect_err(marked);
        assert!(error.message.contains(message), "{marked}: {error}");
        assert_eq!(
            error.span.map(|span| span.start as usize),
            marked.find('‸'),
            "{marked}: {error}"
        );
    }
}

#[test]
fn a_file_past_a_limit_is_refused() {
    let many = |count, item: &dyn Fn(usize) -> String| (0..=count).map(item).collect::<String>();
    let (width, rules) = (limits::RULE_WIDTH, limits::RULES);
    for text in [
        format!("rule a: {} |- A ==> A", many(width, &|_| "|- A ;".into())),
        format!("rule a: {} y : A |- A ==> A", many(width, &|_| "x : A,".into())),
        format!("rule a: ==> {} A", many(width, &|i| format!("A{i} ->"))),
        format!("rule a: ==> {} A", many(limits::RULE_TYPE_SIZE, &|_| "A ->".into())),
        many(rules, &|i| format!("rule a{i}: ==> Int\n")),
        many(rules, &|i| format!("type T{i} 0\n")),
    ] {
        let error = Language::read(&text).unwrap_err();
        assert!(error.message.contains("past the limit") && error.span.is_some(), "{error}");
    }
}

#[test]
fn a_file_cut_short_or_missing_a_word_loads_or_has_a_place() {
    for text in LANGUAGES.map(read) {
        let words: Vec<&str> = text.split_inclusive(char::is_whitespace).collect();
        let without = (0..words.len()).map(|i| words[..i].concat() + &words[i + 1..].concat());
        for damaged in text.char_indices().map(|(i, _)| text[..i].to_owned()).chain(without) {
            if let Err(error) = Language::read(&damaged) {
                assert!(damaged.get(error.span.unwrap().range()).is_some(), "{damaged}");
            }
        }
    }
}

#[test]
fn the_core_table_is_a_language_file() {
    let (copy, core) = (Language::read(Language::CORE_RULES).unwrap(), Language::core());
    assert!(copy.forms().eq(core.forms()) && copy.warnings().is_empty());
}

#[test]
fn a_form_may_have_the_name_of_a_core_row_that_is_never_written() {
    let language = Language::read("rule app: |- A -> B ; |- A ==> B").unwrap();
    assert_eq!(language.read_program("app[not, true]").unwrap().term.ty.to_string(), "Bool");
}

#[test]
fn a_type_may_be_declared_after_its_use() {
    let language = Language::read("rule unit: ==> Unit  type Unit 0").unwrap();
    assert!(language.read_program("unit + 1").is_err());
}

#[test]
fn the_command_shows_the_line_of_a_fault() {
    let check = |rules| pantograph(&["check", "examples/map.pg", "--language", "-"], rules);
    let fault = check("type Sum 2\nrule inl: |- A ==> Sum A");
    assert!(fault.status == 1 && fault.stderr.contains(":2:20"), "{fault:?}");
}

#[test]
fn the_theorems_cover_every_file_so_only_slips_are_warned_of() {
    for path in LANGUAGES {
        let output = pantograph(&["check", "examples/map.pg", "--language", path], "");
        let mut warnings = output.stderr.lines().filter(|line| line.starts_with("warning"));
        assert!(output.status == 0 && warnings.all(|it| it.contains("metavariable")), "{path}");
    }
}
