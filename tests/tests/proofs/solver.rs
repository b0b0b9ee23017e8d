//! What Z3 makes of the obligations, and that they can fail.

use std::process::Command;

use pantograph_checker::extract;
use pantograph_checker::prove::{EFFORT, Obligation, Verdict, obligations, solve_all};
use pantograph_spec::{Calculus, Language, Repair, RuleSet};
use pantograph_tests::{pantograph, step_files};
use serde_json::Value;

use crate::mutants::RULE_MUTANTS;
use crate::{LANGUAGES, core, read, repaired};

/// The obligations that the repaired core does not have, where they are not proved.
fn failures(calculus: &Calculus) -> Vec<(String, Verdict)> {
    let known = obligations(&core(RuleSet::REPAIRED));
    let new: Vec<Obligation> =
        obligations(calculus).into_iter().filter(|o| !known.contains(o)).collect();
    let findings = solve_all(&new, calculus.language(), EFFORT, || {});
    let verdicts = new.iter().zip(findings).map(|(o, finding)| (o.name().into(), finding.verdict));
    verdicts.filter(|(_, verdict)| *verdict != Verdict::Proved).collect()
}

fn prove(arguments: &[&str]) -> (i32, Vec<Value>) {
    let output = pantograph(&[&["prove", "--json"], arguments].concat(), "");
    let report: Value = serde_json::from_str(&output.stdout).unwrap();
    (output.status, report["obligations"].as_array().unwrap().clone())
}

#[test]
fn under_repaired_all_is_proved_but_associativity() {
    let (status, rows) = prove(&[]);
    let others: Vec<&Value> = rows.iter().filter(|row| row["verdict"] != "proved").collect();
    let [row] = others[..] else { panic!("{others:#?}") };
    assert!(status == 0 && row["name"] == "diff/associativity" && row["verdict"] == "refuted");

    let diff = |i: usize| {
        let (_, text) = row["details"][i].as_str().unwrap().split_once(" = ").unwrap();
        Language::core().read_diff(text).unwrap()
    };
    let [a, b, c] = [0, 1, 2].map(diff);
    assert!(a.target() == b.source() && b.target() == c.source());
    assert_ne!(a.compose(&b).compose(&c), a.compose(&b.compose(&c)));
}

#[test]
fn two_printed_rules_preserve_types_only_given_the_lemmas() {
    let refuted = ["preservation/propagate-var-2", "preservation/delete-abs-up"];
    assert_eq!(
        failures(&core(RuleSet::PAPER.with(Repair::FallthroughContext))),
        refuted.map(|name| (name.into(), Verdict::Refuted))
    );
    let (status, rows) = prove(&["--rules", "paper", refuted[1]]);
    assert!(status == 1 && rows[1]["name"] == "preservation/delete-abs-up/given-lemmas");
    assert_eq!(rows[1]["verdict"], "proved");
}

#[test]
fn a_context_diff_is_stuck_at_a_binder_without_its_repair() {
    let (status, rows) = prove(&["--without", "fallthrough-context", "progress"]);
    let others = Vec::from_iter(rows.iter().filter(|row| row["verdict"] != "proved"));
    let [row] = others[..] else { panic!("{others:#?}") };
    assert!(status == 1 && row["name"] == "progress/up/binder" && row["verdict"] == "refuted");
}

#[test]
fn interchange_2_is_dead_by_the_first_clause_of_wait_alone() {
    let (status, rows) = prove(&["--without", "wait-2,wait-3", "never-fires", "progress"]);
    assert!(status == 0 && rows.iter().any(|row| row["name"] == "never-fires/interchange-2"));
    let claimed = obligations(&core(RuleSet::REPAIRED.without(Repair::Wait1)));
    assert!(claimed.iter().all(|obligation| obligation.family() != "never-fires"));
}

/// The other planted bugs change results, and break no claim about one rule.
#[test]
fn planted_bugs_are_refuted() {
    let beyond_types = [
        ("var-1-gives-a-rise", "up-like/"),
        ("neutral-error-loops", "measure/"),
        ("fallthrough-down-missing", "progress/"),
    ];
    for mutant in RULE_MUTANTS {
        let family = beyond_types.iter().find(|(name, _)| *name == mutant.name).map(|(_, f)| *f);
        let Some(family) = family.or(mutant.ill_typed.then_some("preservation/")) else { continue };
        let failures = failures(&mutant.calculus());
        let is_refuted = |(name, verdict): &(String, _)| {
            name.starts_with(family) && *verdict == Verdict::Refuted
        };
        assert!(failures.iter().any(is_refuted), "{}: {failures:?}", mutant.name);
    }
}

#[test]
fn hypotheses_that_contradict_each_other_prove_nothing() {
    let never_fires = RULE_MUTANTS.iter().find(|mutant| mutant.name == "displace-app-missing");
    let failures = failures(&never_fires.unwrap().calculus());
    assert!(failures.contains(&("measure/displace-app-up".into(), Verdict::Unknown)));
}

#[test]
fn running_out_of_effort_or_cases_is_unknown() {
    let (status, rows) = prove(&["--effort", "1", "diff/compose-endpoints/keep-minus"]);
    assert!(status == 1 && rows[0]["verdict"] == "unknown");
    let said = pantograph(&["prove", "--effort", "1", "diff/compose-endpoints"], "").stderr;
    assert!(said.starts_with("undecided: "), "{said}");
    let wide = failures(&repaired(&format!("rule wide: ==> {}A", "A -> ".repeat(12))));
    assert!(wide.contains(&("preservation/propagate-down/wide".into(), Verdict::Unknown)));
}

#[test]
fn the_obligations_of_other_languages_are_proved() {
    for path in LANGUAGES {
        assert_eq!(failures(&repaired(&read(path))), [], "{path}");
    }
    let wide = "type T 6  rule tuple: |- A ; |- B ; |- C ; |- D ; |- E ; |- F ==> T A B C D E F";
    assert_eq!(failures(&repaired(wide)), []);
}

#[test]
#[ignore = "needs the z3 program"]
fn the_files_can_be_checked_again() {
    let directory = tempfile::tempdir().unwrap();
    let listed = pantograph(&["extract", "--smt", "--out", directory.path().to_str().unwrap()], "");
    assert!(listed.stdout.lines().count() > 400);
    for path in listed.stdout.lines() {
        let answer = Command::new("z3").args(["-T:120", path]).output().unwrap().stdout;
        let expected = if path.ends_with("diff-associativity.smt2") { "sat" } else { "unsat" };
        assert_eq!(String::from_utf8_lossy(&answer).trim(), expected, "{path}");
    }
}

/// What the solver says of one more rule before those of `repaired`, in the language of pairs.
fn verdicts_of(rule: &str, family: &str) -> Vec<Verdict> {
    let text = format!("step Mine\n{rule}\n{}", extract::steps(&core(RuleSet::REPAIRED)));
    let calculus = Calculus::read(step_files::pairs(), &text).unwrap();
    let mut own = obligations(&calculus);
    own.retain(|it| it.name().starts_with(family));
    solve_all(&own, calculus.language(), EFFORT, || {}).iter().map(|it| it.verdict).collect()
}

#[test]
fn the_rules_of_a_file_are_proved_refuted_or_unknown() {
    use Verdict::{Proved, Refuted, Unknown};
    for (rule, verdict) in [
        ("↓{↑{t}[id ⊢ δ]}[id ⊢ δ] ⇝ t", Proved),
        ("↓{↑{t}[id ⊢ δ1]}[id ⊢ δ2] ⇝ t", Refuted),
        ("↓{t}[Δ ⊢ δ] ⇝ t", Refuted),
        ("↓{t}[Δ ⊢ δ] ⇝ t if δ.1 = δ.2 and Δ = id", Proved),
        ("↓{t}[Δ ⊢ δ] ⇝ t if not changes-type", Refuted),
        ("↓{fst[pair[t1, t2]]}[Δ ⊢ δ] ⇝ ↓{t1}[Δ ⊢ δ]", Proved),
        ("↓{fst[pair[t1, t2]]}[Δ ⊢ δ] ⇝ ↓{t2}[Δ ⊢ δ]", Refuted),
        ("↓{(x : A -> B)}[id ⊢ A -> δ] ⇝ fun y : A => ↓{x y}[id ⊢ δ]", Proved),
        ("↓{fun x : A => fun y : B => t}[Δ ⊢ id] ⇝ fun x => fun y => ↓{t}[Δ ⊢ id]", Proved),
        ("↓{fun x : A => fun y : B => t}[Δ ⊢ id] ⇝ fun y => fun x => ↓{t}[Δ ⊢ id]", Refuted),
        ("↓{let x : A = t1 in t2}[Δ ⊢ δ] ⇝ ↓{t2}[Δ ⊢ δ]", Refuted),
        ("↓{let x : A = t1 in t2}[Δ ⊢ δ] ⇝ ↓{t2}[-[Δ, x : A] ⊢ δ]", Proved),
        ("↓{t}[Δ ⊢ +[Pair [δ] B]] ⇝ pair[↓{t}[Δ ⊢ δ], (? : B)]", Unknown),
        ("↓{↓fall{t}[Δ1 ⊢ δ1]}[Δ2 ⊢ δ2] ⇝ ↓{t}[Δ1 ∘ Δ2 ⊢ δ1 ∘ δ2]", Unknown),
    ] {
        assert_eq!(verdicts_of(rule, "preservation/mine"), [verdict], "{rule}");
    }
}

#[test]
fn a_file_without_a_rule_has_no_obligation_of_it_and_may_lack_progress() {
    let text = extract::steps(&core(RuleSet::REPAIRED));
    let entries = text.split("\nstep ").filter(|entry| !entry.starts_with("Fallthrough-Error ↓"));
    let text = Vec::from_iter(entries).join("\nstep ");
    let calculus = Calculus::read(Language::core(), &text).unwrap();
    assert!(obligations(&calculus).iter().all(|it| !it.name().contains("fallthrough-error-down")));
    assert!(failures(&calculus).contains(&("progress/down/form".into(), Verdict::Refuted)));

    // For all the solver can tell, this rule might fill the gap.
    let more = text + "\nstep Mine\n↓{t1 + t2}[Δ ⊢ δ] ⇝ { ↓{t1 + t2}[Δ ⊢ id] : _ / δ.2 }";
    let calculus = Calculus::read(Language::core(), &more).unwrap();
    assert!(failures(&calculus).contains(&("progress/down/form".into(), Verdict::Unknown)));
}
