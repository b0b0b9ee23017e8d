//! Critical pairs.

use std::collections::BTreeSet;

use pantograph_checker::generate::Generator;
use pantograph_checker::graph::StateGraph;
use pantograph_checker::invariants::{Invariant, check_types};
use pantograph_checker::pairs::{Exclusion, Limits, Overlap, Pair, Verdict, critical_pairs};
use pantograph_spec::{Calculus, Condition, Editor, Order, Repair, Rule, RuleSet, Term};
use pantograph_tests::pantograph;

use crate::{calculus, json, run_explore};

fn pairs(calculus: &Calculus, extras: usize) -> Vec<Pair> {
    let mut limits = Limits::default();
    (limits.extras, limits.edits) = (extras, 100);
    critical_pairs(calculus, limits).unwrap().pairs
}

fn diverges(pair: &Pair) -> bool {
    matches!(pair.verdict, Verdict::Diverges(_))
}

/// Whether some way through these rules leads from `state` to `join`.
fn leads(calculus: &Calculus, state: &Term, way: &[Rule], join: &Term) -> bool {
    let show = |state: &Term| calculus.language().show(state);
    let Some((rule, rest)) = way.split_first() else {
        return show(state) == show(join) || show(&state.tidy()) == show(join);
    };
    let mut steps = calculus.steps(state).into_iter().filter(|step| step.rule == *rule);
    steps.any(|step| leads(calculus, &step.apply(state), rest, join))
}

#[test]
fn under_the_repairs_each_pair_has_a_join_that_replays_or_an_invariant_that_it_breaks() {
    let calculus = calculus(RuleSet::REPAIRED);
    let pairs = pairs(&calculus, Limits::default().extras);
    for pair in &pairs {
        check_types(calculus.language(), &pair.witness).unwrap();
        let broken = Exclusion::broken_by(&calculus, &pair.witness);
        match &pair.verdict {
            Verdict::Joinable(join) => {
                assert_eq!(broken, []);
                for (step, way) in pair.steps.iter().zip(&join.ways) {
                    assert!(leads(&calculus, &step.apply(&pair.witness), way, &join.state));
                }
            }
            Verdict::Unreachable if pair.exclusions == [Exclusion::Precedence] => {
                assert_eq!(pair.steps[0].boundary, pair.steps[1].boundary);
            }
            Verdict::Unreachable => assert!(pair.exclusions.contains(&broken[0])),
            _ => panic!("{:?} in {}", pair.verdict, calculus.language().show(&pair.witness)),
        }
    }
    let overlaps: BTreeSet<Overlap> = pairs.iter().map(|pair| pair.overlap).collect();
    assert_eq!(overlaps.len(), 4);
}

#[test]
fn the_excluding_invariants_hold_after_every_step_of_larger_edits() {
    let (calculus, mut states) = (calculus(RuleSet::REPAIRED), 0);
    for number in 0..600 {
        let case = Generator::new(calculus.language(), 2, number).case(&calculus, 30, 3);
        let mut editor = Editor::reference(calculus.clone(), Order::Random(number), case.program);
        for command in &case.script {
            let _ = editor.apply_watched(command, &mut |_, state| {
                let broken = Exclusion::broken_by(&calculus, state);
                assert!(broken.is_empty(), "{broken:?} in {}", calculus.language().show(state));
                states += 1;
                Ok(())
            });
        }
    }
    assert!(states > 5_000, "{states}");
}

#[test]
fn under_the_printed_rules_witnesses_diverge_and_their_edits_reach_them() {
    let calculus = calculus(RuleSet::PAPER);
    let (pairs, mut replayed) = (pairs(&calculus, 0), 0);
    for pair in pairs.iter().filter(|pair| diverges(pair)) {
        let [left, right] = pair.steps.each_ref().map(|step| {
            let graph = StateGraph::build(&calculus, step.apply(&pair.witness), Limits::STATES);
            let ends = graph.normal_forms().into_iter().flat_map(|form| form.states);
            ends.map(|end| calculus.language().show(graph.state(end))).collect::<BTreeSet<_>>()
        });
        assert!(!left.is_empty() && left.is_disjoint(&right));
        if let Some(edit) = &pair.edit {
            let (program, command) = (calculus.language().show(&edit.program), &edit.script[0]);
            let options = ["--json", "--rules", "paper", "--max-states", "500"];
            let report = json(run_explore((&program, &command.to_string()), &options));
            assert!(report["propagations"][0]["results"].as_array().unwrap().len() > 1);
            replayed += 1;
        }
    }
    assert!(replayed > 0);

    // The boundaries of the first example of the confluence appendix.
    let is_example = |pair: &&Pair| {
        pair.forms == [Some("app".into()), Some("app.0".into())]
            && pair.overlap == Overlap::AcrossForm
    };
    let property_2 = Exclusion::Invariant(Invariant::NothingAbove);
    let example = pairs.iter().find(is_example).unwrap();
    assert!(diverges(example) && example.edit.is_none());
    // One edit breaks Property 2 under these rules, so it may exclude nothing.
    assert!(pairs.iter().any(|pair| diverges(pair) && pair.breaks.contains(&property_2)));
    assert!(pairs.iter().flat_map(|pair| &pair.exclusions).all(|e| *e == Exclusion::Precedence));
}

#[test]
fn the_pairs_follow_the_rules() {
    for &clause in [Repair::Wait].iter().chain(Repair::CLAUSES) {
        let pairs = pairs(&calculus(RuleSet::REPAIRED.without(clause)), 0);
        assert!(pairs.iter().any(diverges), "{clause:?}");
    }
    let hasty = calculus(RuleSet::REPAIRED).altered(|definition| {
        if definition.rule == Rule::NeutralErrorDown {
            definition.conditions.retain(|condition| *condition != Condition::Ready);
        }
    });
    let found: Vec<Pair> = pairs(&hasty, 0).into_iter().filter(diverges).collect();
    assert!(found.iter().any(|pair| pair.steps[0].rule == Rule::NeutralErrorDown));
}

#[test]
fn a_language_file_adds_its_own_pairs() {
    let language = "type Sum 2\nrule inl: |- A ==> Sum A B\n\
        rule case: |- Sum A B ; l : A |- C ; r : B |- C ==> C\nrule fix: ==> (A -> A) -> A";
    let arguments = ["pairs", "--json", "--extras", "0", "--edits", "100", "--language", "-"];
    let report = json(pantograph(&arguments, language));
    let pairs = report["pairs"].as_array().unwrap();
    for form in ["inl", "inl.0", "case", "case.2", "fix"] {
        assert!(
            pairs.iter().any(|pair| pair["forms"][1] == form || pair["forms"][0] == form),
            "{form}"
        );
    }
    assert!(pairs.iter().all(|p| p["verdict"] == "joinable" || p["verdict"] == "unreachable"));
}

#[test]
fn the_report_is_the_same_on_any_number_of_threads() {
    let call = ["pairs", "--extras", "0", "--edits", "100", "--threads"];
    let [one, three] =
        ["1", "3"].map(|n| pantograph_tests::pantograph(&[&call[..], &[n]].concat(), ""));
    assert!(one.status == 0 && one == three);
}
