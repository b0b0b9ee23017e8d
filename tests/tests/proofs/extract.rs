//! The typeset rules.

use std::process::Command;

use pantograph_checker::extract::{latex, markdown, rule_text};
use pantograph_spec::schema::{Action, Shape};
use pantograph_spec::{Rule, RuleSet};
use pantograph_tests::pantograph;

use crate::{LANGUAGES, core, read, repaired};

/// The paper writes `A.1` for the annotation on the left of the last one, and means `δ.1`.
#[test]
fn the_rules_of_section_5_4_come_out_as_printed() {
    let printed = [
        "↑{t₁}[Δ ⊢ δ₁ -> δ₂] t₂  ⇝  ↑{t₁ ↓{t₂}[Δ ⊢ δ₁]}[Δ ⊢ δ₂]",
        "t₁ ↑{t₂}[Δ ⊢ δ]  ⇝  ↑{↓{t₁}[Δ ⊢ δ -> id] t₂}[Δ ⊢ id]",
        "↓{t₁ t₂}[Δ ⊢ δ]  ⇝  ↓{t₁}[Δ ⊢ id -> δ] ↓{t₂}[Δ ⊢ id]",
        "let x : δ.1 = ↑{t₁}[Δ, x : id ⊢ δ] in t₂  ⇝  \
         ↑{let x : δ.2 = ↓{t₁}[id, x : δ ⊢ id] in ↓{t₂}[Δ, x : δ ⊢ id]}[Δ ⊢ id]",
    ];
    for rules in [RuleSet::PAPER, RuleSet::REPAIRED] {
        let page = markdown(&core(rules));
        for rule in printed {
            assert!(page.contains(&format!("| `{rule}` |")), "{rule}");
        }
        assert_eq!(page.matches("| `app` | Propagate").count(), 3);
        let argument = r"t_{1}\;\up{\Delta \vdash \delta}{t_{2}} \\ \step \qquad ".to_owned()
            + r"\up{\Delta \vdash \id}{\down{\Delta \vdash \delta \to \id}{t_{1}}\;t_{2}}";
        assert!(latex(&core(rules)).contains(&argument));
    }
}

#[test]
fn the_tables_in_the_docs_are_fresh() {
    assert!(
        read("docs/rules.md") == markdown(&core(RuleSet::REPAIRED)),
        "run `cargo run -- extract --markdown > docs/rules.md`"
    );
}

#[test]
fn every_rule_has_a_text_unless_it_is_dropped() {
    for &rule in Rule::ALL {
        assert!(rule_text(&core(RuleSet::PAPER), rule).contains('⇝'), "{rule}");
        let is_dropped = rule_text(&core(RuleSet::REPAIRED), rule).is_empty();
        assert_eq!(is_dropped, rule == Rule::DeleteAbsUp, "{rule}");
    }
}

#[test]
fn the_text_follows_the_definition_that_runs() {
    let altered = core(RuleSet::PAPER).altered(|definition| {
        if let (Rule::IdentityUp, Action::Rewrite(_, right)) =
            (definition.rule, &mut definition.action)
        {
            *right = Shape::Hole;
        }
    });
    assert_eq!(rule_text(&altered, Rule::IdentityUp), "↑{t}[id ⊢ id]  ⇝  (? : A)");
}

#[test]
fn a_language_file_gets_its_own_rules() {
    let page = pantograph(&["extract", "--markdown", "--language", LANGUAGES[1]], "").stdout;
    let scrutinee = "`case[↑{t₁}[Δ ⊢ Sum δ₁ δ₂], l => t₂, r => t₃]  ⇝  \
        ↑{case[t₁, l => ↓{t₂}[Δ, l : δ₁ ⊢ id], r => ↓{t₃}[Δ, r : δ₂ ⊢ id]]}[Δ ⊢ id]`";
    assert!(page.contains(scrutinee));
    assert!(page.contains("| `inl` | `Γ ⊢ t : A` | `Γ ⊢ inl[t] : Sum A B` |"));
}

#[test]
fn names_stay_text() {
    let calculus = repaired(&read("tests/data/languages/names.rules"));
    let document = latex(&calculus);
    assert!(document.is_ascii());
    assert_eq!(document.matches(r"\end{document}").count(), 1);
    for row in markdown(&calculus).lines().filter(|line| line.starts_with('|')) {
        assert_eq!(row.replace(r"\|", "").matches('|').count(), 4, "{row}");
    }
}

#[test]
#[ignore = "needs pdflatex with mathpartir"]
fn the_latex_compiles() {
    for path in LANGUAGES {
        let directory = tempfile::tempdir().unwrap();
        std::fs::write(directory.path().join("rules.tex"), latex(&repaired(&read(path)))).unwrap();
        let mut pdflatex = Command::new("pdflatex");
        pdflatex.args(["-halt-on-error", "-interaction=nonstopmode", "rules.tex"]);
        let output = pdflatex.current_dir(&directory).output().unwrap();
        assert!(output.status.success(), "{path}\n{}", String::from_utf8_lossy(&output.stdout));
    }
}

#[test]
fn extract_wants_one_format() {
    for arguments in
        [&["extract"][..], &["extract", "--latex", "--smt"], &["extract", "--latex", "shape"]]
    {
        assert_eq!(pantograph(arguments, "").status, 2, "{arguments:?}");
    }
}
