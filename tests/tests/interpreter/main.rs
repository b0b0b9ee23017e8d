//! The interpreter for the other rule sets takes exactly the reference's steps.

mod files;

use std::collections::BTreeSet;

use pantograph_checker::generate::{Case, Generator};
use pantograph_engine::AnyEditor;
use pantograph_spec::schema::Action;
use pantograph_spec::{
    Calculus, Command, Editor, Language, Order, Repair, Result, Rule, RuleSet, Script, Term,
};
use pantograph_tests::{families, root};

/// Delete-App, which random cases seldom reach: with comments, and while its function still changes.
const RARE: [(&str, &str); 3] = [
    ("let f : Int -> Int = ? in let g = /* a */ f /* b */ ? in 0", "annotate g +[Int -> [Int]]"),
    ("let g : Int = (fun x : Int => g) ? in 0", "annotate g +[Int -> [Int]]"),
    ("let f : Int -> Int -> Int = ? in let g = f ? ? in g", "retype g Int -> Int -> Int"),
];

/// `PANTOGRAPH_FUZZ=100` runs 100 times as many.
fn cases(usual: u64) -> u64 {
    usual * std::env::var("PANTOGRAPH_FUZZ").map_or(1, |times| times.parse().unwrap())
}

/// The result of a command, and each state on the way, with its roles.
fn watch(editor: &mut AnyEditor, command: &Command) -> (Result<()>, Vec<(Option<Rule>, String)>) {
    let (language, mut states) = (editor.language().clone(), Vec::new());
    let result = editor.apply_watched(command, &mut |rule, state| {
        let roles = state.subterms().filter_map(Term::boundary).map(|it| it.role.name());
        // The arena lists its new arguments apart from its nodes, so its states do not flag them.
        let text = language.show(state).replace("?new", "?");
        states.push((rule, text + &String::from_iter(roles)));
        Ok(())
    });
    (result, states)
}

fn changes(editor: &AnyEditor) -> String {
    let changes =
        editor.changes().into_iter().map(|it| (editor.path_of(it.node), it.before, it.after));
    format!("{:?}", Vec::from_iter(changes))
}

fn compare(calculus: &Calculus, Case { program, script }: &Case, fired: &mut BTreeSet<Rule>) {
    let mut reference = Editor::reference(calculus.clone(), Order::First, program.clone());
    let mut fast = pantograph_engine::editor(calculus, program.clone());
    let undos = vec![Command::Undo; script.len()];
    for command in script.iter().chain(&undos) {
        let before = reference.text();
        let case = || format!("`{command}` under {} on\n{before}", calculus.title());
        let (expected, found) = (watch(&mut reference, command), watch(&mut *fast, command));
        let parting = expected.1.iter().zip(&found.1).find(|(a, b)| a != b);
        assert_eq!(parting, None, "{}", case());
        assert_eq!(expected, found, "{}", case());
        assert_eq!(reference.text(), fast.text(), "{}", case());
        assert!(reference.program().same_with_comments(&fast.program()), "{}", case());
        assert_eq!(
            (changes(&reference), reference.steps()),
            (changes(&*fast), fast.steps()),
            "{}",
            case()
        );
        fired.extend(expected.1.iter().filter_map(|(rule, _)| *rule));
    }
}

fn written(program: &str, script: &str) -> Case {
    let script = Script::read(script).unwrap().commands().cloned().collect();
    Case { program: pantograph_tests::program(program), script }
}

fn compare_random(calculus: &Calculus, seed: u64, count: u64, fired: &mut BTreeSet<Rule>) {
    for case in 0..count {
        let case = Generator::new(calculus.language(), seed, case).case(calculus, 24, 4);
        compare(calculus, &case, fired);
    }
}

#[test]
fn under_the_printed_rules() {
    let (calculus, mut fired) = (Calculus::new(Language::core(), RuleSet::PAPER), BTreeSet::new());
    compare_random(&calculus, 0, cases(1500), &mut fired);
    for case in pantograph_tests::json_lines::<pantograph_tests::Case>("tests/data/generated.jsonl")
    {
        compare(&calculus, &written(&case.program, &case.script.join("\n")), &mut fired);
    }
    RARE.iter()
        .for_each(|(program, script)| compare(&calculus, &written(program, script), &mut fired));
    let unfired = Vec::from_iter(Rule::ALL.iter().filter(|rule| !fired.contains(rule)));
    assert!(unfired.iter().all(|&&rule| rule == Rule::Interchange2), "{unfired:?}");
}

#[test]
fn with_each_repair_alone_and_without_each() {
    for (seed, repair) in (1..).zip(Repair::named()) {
        for rules in [RuleSet::PAPER.with(repair), RuleSet::REPAIRED.without(repair)] {
            let calculus = Calculus::new(Language::core(), rules);
            let fired = &mut BTreeSet::new();
            compare_random(&calculus, seed, cases(100), fired);
            RARE.iter()
                .for_each(|(text, script)| compare(&calculus, &written(text, script), fired));
        }
    }
}

#[test]
fn under_mixed_rule_sets_and_in_other_languages() {
    let read =
        |name| std::fs::read_to_string(root().join("examples/languages").join(name)).unwrap();
    let odd = "rule table: f : Int -> A |- B ==> B\nrule twice: |- A ==> Pair A A";
    let texts = [read("pairs.rules"), read("sums.rules"), odd.into()];
    let language = texts.iter().fold(Language::core(), |it, text| it.extended(text).unwrap());
    for seed in 0..cases(100) {
        let bits = seed.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 40;
        let chosen = Repair::named().enumerate().filter(|(i, _)| bits >> i & 1 == 1);
        let rules = chosen.fold(RuleSet::PAPER, |rules, (_, repair)| rules.with(repair));
        if rules != RuleSet::REPAIRED {
            compare_random(&Calculus::new(language.clone(), rules), seed, 10, &mut BTreeSet::new());
        }
    }
}

#[test]
fn on_each_counterexample() {
    let files = root().join("proofs-notes/counterexamples").read_dir().unwrap();
    let scripts =
        files.map(|it| it.unwrap().path()).filter(|it| it.extension().unwrap() == "script");
    let mut fired = BTreeSet::new();
    for path in scripts {
        let [program, script] =
            ["pg", "script"].map(|it| std::fs::read_to_string(path.with_extension(it)).unwrap());
        let case = written(&program, &script);
        for rules in Repair::named().map(|it| RuleSet::REPAIRED.without(it)).chain([RuleSet::PAPER])
        {
            compare(&Calculus::new(Language::core(), rules), &case, &mut fired);
        }
    }
    assert!(fired.contains(&Rule::DeleteAbsUp));
}

#[test]
fn it_takes_a_large_program() {
    let (core, calculus) = (Language::core(), Calculus::new(Language::core(), RuleSet::PAPER));
    let mut editor = pantograph_engine::editor(
        &calculus,
        core.read_packed(&(families::CALLERS.program)(100_000)).unwrap(),
    );
    editor.run("annotate f +[Bool -> [Int -> Int]]").unwrap();
    assert!((100_000..200_000).contains(&editor.steps()), "{}", editor.steps());
    assert_eq!(editor.text().matches("f ? a").count(), 25_000);
}

#[test]
fn the_engine_has_the_diff_of_every_context_of_up_to_five_steps() {
    let steps =
        ["(fun x : Int => @)", "(@ ?)", "(? @)", "({ @ : ? / Bool -> Bool -> Int })", "(@ ~1)"];
    let (mut contexts, mut accepted) = (vec![String::from("@")], 0);
    for _ in 0..5 {
        let wrap = |inner: &String| steps.map(|step| step.replace('@', inner));
        contexts = contexts.iter().flat_map(wrap).collect();
        for context in &contexts {
            let program = "(? : Int -> Bool -> Int)";
            let command = Command::Insert(".".parse().unwrap(), context.clone());
            let rise = |editor: &mut AnyEditor| {
                let mut diff = None;
                let outcome = editor.apply_watched(&command, &mut |rule, state| {
                    if rule.is_none() {
                        diff = state.boundary().map(|it| it.ty.clone());
                    }
                    Ok(())
                });
                outcome.ok().and(diff)
            };
            // Without `narrow`, the diff is shown just as it was composed.
            let calculus =
                Calculus::new(Language::core(), RuleSet::REPAIRED.without(Repair::Narrow));
            let term = pantograph_tests::program(program);
            let expected =
                rise(&mut Editor::reference(calculus.clone(), Order::First, term.clone()));
            assert_eq!(
                rise(&mut *pantograph_engine::editor(&calculus, term)),
                expected,
                "{context}"
            );
            accepted += usize::from(expected.is_some());
        }
    }
    assert!(accepted > 2000, "{accepted}");
}

#[test]
fn a_context_of_very_many_steps_goes_in_and_out() {
    let (core, count) = (Language::core(), 30_000);
    let text = format!("let f : {}Int = ? in f{}", "Int -> ".repeat(count), " 1".repeat(count));
    for rules in [RuleSet::REPAIRED, RuleSet::PAPER] {
        let calculus = Calculus::new(core.clone(), rules);
        let mut editor = pantograph_engine::editor(&calculus, core.read_packed(&text).unwrap());
        editor.run(&format!("delete .1 .1{}", ".0".repeat(count))).unwrap();
        // As printed, Insert-App gives each argument back as a hole.
        let holes = if rules == RuleSet::PAPER { count } else { 0 };
        assert_eq!(editor.text().matches('?').count(), 1 + holes);
        editor.run(&format!("insert .0 @{}", " 2".repeat(count))).unwrap();
        assert!(editor.text().matches('2').count() >= count);
    }
}

#[test]
fn a_run_that_does_not_end_is_refused_with_the_rule_that_keeps_firing() {
    let looping = Calculus::new(Language::core(), RuleSet::PAPER).altered(|definition| {
        if let (Rule::InsertAbs, Action::Rewrite(left, right)) =
            (definition.rule, &mut definition.action)
        {
            *right = left.clone();
        }
    });
    let mut editor =
        pantograph_engine::editor(&looping, pantograph_tests::program("let n = 1 in 0"));
    let error = editor.run("annotate n +[Bool -> [Int]]").unwrap_err();
    assert!(error.help.unwrap().starts_with("Insert-Abs ↓ keeps firing"));
    assert_eq!(editor.text(), "let n : Int = 1 in 0");
}
