//! What is printed reads back, however it is spelt or saved.

use pantograph_checker::extract;
use pantograph_spec::schema::{Action, Shape, TypeShape};
use pantograph_spec::{Calculus, Condition, Language, Repair, Rule, RuleSet};
use pantograph_tests::step_files;

use crate::{read, text_of, without};

#[test]
fn every_rule_set_reads_back_as_itself() {
    let switches = Vec::from_iter(Repair::named().filter(|&it| it != Repair::Wait));
    // 37 is prime to the number of sets, and takes each switch both ways.
    for bits in (0..1 << switches.len()).step_by(37).chain([(1 << switches.len()) - 1]) {
        let chosen = switches.iter().enumerate().filter(|(i, _)| bits >> i & 1 == 1);
        let rules = chosen.fold(RuleSet::PAPER, |rules, (_, &repair)| rules.with(repair));
        let (named, read) = (Calculus::new(Language::core(), rules), read(&text_of(rules)));
        assert_eq!(read.rule_set(), Some(rules));
        for up in [false, true] {
            assert_eq!(read.definitions(up), named.definitions(up));
            let is_plain = |it: &pantograph_spec::schema::Definition| {
                it.action != Action::Other && !it.conditions.contains(&Condition::Other)
            };
            assert!(named.definitions(up).iter().all(is_plain), "{rules}");
        }
    }
}

#[test]
fn only_the_very_rules_of_repaired_get_the_engine() {
    let text = text_of(RuleSet::REPAIRED);
    assert!(pantograph_engine::implements(&read(&text)));
    for other in [
        without(&text, "Interchange 2"),
        text.replace("repair tidy", ""),
        text.replace("step Displace-App ↑", "step Displace"),
        text.replace(" and wait-3", ""),
        text.replace("↑echo{", "↑rise{"),
    ] {
        assert!(!pantograph_engine::implements(&read(&other)), "{other}");
    }
}

#[test]
fn everything_has_an_ascii_spelling() {
    let spellings = [
        ("↓{", "down{"),
        ("↑{", "up{"),
        ("↓fall", "fall"),
        ("↑echo", "up echo"),
        ("↑rise", "rise"),
        ("↓", "down"),
        ("↑", "up"),
        ("⇝", "~>"),
        ("⊢", "|-"),
        ("Δ", "Delta"),
        ("δ", "delta"),
        ("∘", "then"),
        ("≠", "!="),
        ("₁", "1"),
        ("₂", "2"),
    ];
    let ascii =
        |text: &str| spellings.iter().fold(text.to_owned(), |text, (a, b)| text.replace(a, b));
    assert_eq!(read(&ascii(&text_of(RuleSet::REPAIRED))).rule_set(), Some(RuleSet::REPAIRED));
    let rich = step_files::rich(RuleSet::REPAIRED);
    assert!(ascii(&rich).is_ascii());
    let [a, b] = [ascii(&rich), rich].map(|it| Calculus::read(step_files::pairs(), &it).unwrap());
    assert_eq!(
        [false, true].map(|up| a.definitions(up)),
        [false, true].map(|up| b.definitions(up))
    );
}

#[test]
fn a_name_of_the_paper_may_leave_out_its_arrow() {
    let rule = |name: &str| {
        let calculus = read(&format!("step {name}\n↑{{t}}[id ⊢ id] ⇝ t"));
        calculus.definitions(true)[0].rule
    };
    for name in ["Identity", "Identity up", "Identity ↑ -- a note", "Identity   ↑:"] {
        assert_eq!(rule(name), Rule::IdentityUp, "{name}");
    }
    assert_eq!(rule("Identity 2").to_string(), "Identity 2");
    assert_eq!(rule("Größe"), rule("Gro\u{308}ße"));
    assert!(!Rule::ALL.contains(&rule("Mine")) && rule("Mine") != rule("Yours"));
}

#[test]
fn a_file_reads_the_same_however_it_was_saved() {
    let text = text_of(RuleSet::PAPER);
    let indented = String::from_iter(text.lines().map(|line| format!("\t {line}  \n")));
    for saved in [
        text.replace('\n', "\r\n"),
        text.replace('\n', "\r"),
        format!("\u{feff}{}", text.trim_end()),
        text.replace(' ', "\u{a0}"),
        text.replace("\n  ", ": ").replace(": if", " if"),
        indented,
    ] {
        assert_eq!(read(&saved).rule_set(), Some(RuleSet::PAPER), "{saved}");
    }
}

#[test]
fn deleting_an_entry_removes_just_that_rule() {
    for rules in [RuleSet::PAPER, RuleSet::REPAIRED, RuleSet::PAPER.with(Repair::Wait)] {
        let (text, all) = (text_of(rules), |it: &Calculus| {
            [it.definitions(false), it.definitions(true)].concat()
        });
        let entries = Vec::from_iter(text.split("\nstep "));
        for i in 1..entries.len() {
            let (mut expected, mut rest) = (all(&read(&text)), entries.clone());
            assert!(rest.remove(i).starts_with(expected.remove(i - 1).rule.name()));
            assert_eq!(all(&read(&rest.join("\nstep "))), expected);
        }
    }
}

#[test]
fn all_of_the_notation_is_printed_as_it_reads() {
    let calculus = Calculus::read(step_files::pairs(), &step_files::rich(RuleSet::PAPER)).unwrap();
    // Altering drops the text of the file, so this is printed from the rules.
    let printed = extract::steps(&calculus.clone().altered(|_| ()));
    assert!(!printed.contains("all of the notation"));
    let again = Calculus::read(step_files::pairs(), &printed)
        .unwrap_or_else(|e| panic!("{e:?}\n{printed}"));
    for up in [false, true] {
        assert_eq!(again.definitions(up), calculus.definitions(up));
    }
    assert!(
        extract::markdown(&calculus)
            .contains("`↓{pair[t₁, t₂]}[Δ ⊢ -[Pair [δ] _]]  ⇝  ↓fall{t₁}[Δ ⊢ δ]`")
    );
    assert!(extract::latex(&calculus).contains(r"\Delta_{1} \circ \Delta_{2}"));
}

#[test]
fn rules_that_are_altered_in_rust_are_printed() {
    let altered = Calculus::new(Language::core(), RuleSet::REPAIRED).altered(|definition| {
        if let (Rule::LocalToFree, Action::Rewrite(_, right)) =
            (definition.rule, &mut definition.action)
        {
            *right = Shape::Error(Box::new(Shape::Free), TypeShape::A);
            definition.conditions = vec![Condition::IsFall, Condition::FunctionSettled];
        }
    });
    let text = extract::steps(&altered);
    assert!(text.contains("⇝  { ($x : A) : _ / A }\n  if fall and wait-2\n"), "{text}");
    let rule =
        |it: &Calculus| it.definitions(false).iter().find(|d| d.rule == Rule::LocalToFree).cloned();
    assert_eq!(rule(&read(&text)), rule(&altered));
}

#[test]
fn no_word_of_step_files_is_reserved() {
    let language =
        Language::read("rule step: ==> Int\nrule define: |- Int ==> Int\nrule up: ==> Int")
            .unwrap();
    let rule = "step step\n ↓{define[step]}[Δ ⊢ id] ⇝\n`define`[\n`step` + up]";
    let calculus = Calculus::read(language, rule).unwrap();
    let state = calculus.language().read_state("down{define[step]}[id |- id]").unwrap();
    let step = calculus.first_step(&state).unwrap();
    assert_eq!(
        (step.rule.name(), &*calculus.language().show(&step.contractum)),
        ("step", "define[step + up]")
    );
}
