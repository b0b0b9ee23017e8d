//! Seeded fuzzing of every reader. `PANTOGRAPH_FUZZ=N` makes it N times as long.

use std::panic::{AssertUnwindSafe, catch_unwind};

use pantograph_checker::extract;
use pantograph_checker::generate::Generator;
use pantograph_checker::invariants::{check_program, check_types};
use pantograph_spec::{Calculus, Editor, Error, Language, Order, RuleSet};
use pantograph_tests::step_files;
use rand::seq::{IndexedMutRandom, IndexedRandom};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::printing::assert_reads_back;
use crate::saved::{EXAMPLE, saved};
use crate::{SUMS, sums};

const WORDS: &str = "fun let in if then else match with nil cons x f _ `` ` \\ λ λx 𝜆 é \u{301} \
    ( ) { } [ ] ⟨ : ; , . = => -> ==> |- | || == + - * / ^ ~ ! ? ?0 ?1000000000 @ $ # #1 0 1 .0 1:1 \
    4294967296 -- /* */ /**/ \n \r \u{a0} \u{feff} \u{0} Int List Sum A inl[ both[ type rule same \
    \" \\u{ \\ud800 1e99 undo redo paste \"tag\" \"values\" Zero Suc FreeVar Newline Comment Lam \
    data Da c0 rec :: != [] x' eval ~> add-field move-field";
const STATE_WORDS: [&str; 14] =
    ["↑", "↓", "up{", "seek{", "echo", "⊢", "id", "+x", "-x", ",", "x#1", "?", "?new", "}["];

/// Words and single other characters.
fn pieces(text: &str) -> Vec<&str> {
    let runs = text.split_inclusive(|c: char| !c.is_alphanumeric());
    let halves = runs.flat_map(|run| {
        let (word, rest) = run.split_at(run.trim_end_matches(|c: char| !c.is_alphanumeric()).len());
        [word, rest]
    });
    halves.filter(|piece| !piece.is_empty()).collect()
}

fn mutated(text: &str, random: &mut ChaCha8Rng) -> String {
    let (mut pieces, words) = (pieces(text), Vec::from_iter(WORDS.split(' ').chain([" "])));
    for _ in 0..random.random_range(1..4) {
        let mut range = |most: usize| {
            let start = random.random_range(0..=pieces.len());
            start..pieces.len().min(start + random.random_range(0..=most))
        };
        let (to, copied) = (range(2), pieces[range(8)].to_vec());
        let word = *words.choose(random).unwrap();
        let new = [vec![], vec![word], vec![" ", word, " "], copied];
        pieces.splice(to, new.choose(random).unwrap().clone());
    }
    pieces.concat()
}

/// Gives `read` mutations of what `sample` writes. It may refuse them, at a place in the text.
fn fuzz(
    cases: u64,
    sample: impl Fn(&mut Generator) -> String,
    read: impl Fn(&str, u64) -> Result<(), Error>,
) {
    let scale = std::env::var("PANTOGRAPH_FUZZ").map_or(1, |scale| scale.parse().unwrap());
    let (language, mut accepted) = (sums(), 0);
    for case in 0..cases * scale {
        let text = sample(&mut Generator::new(&language, 3, case));
        let text = mutated(&text, &mut ChaCha8Rng::seed_from_u64(case));
        match catch_unwind(AssertUnwindSafe(|| read(&text, case))) {
            Ok(Ok(())) => accepted += 1,
            Ok(Err(error)) => {
                let place = error.span.and_then(|span| text.get(span.range()));
                assert!(place.is_some(), "case {case}: {text:?}: {error:?}");
            }
            Err(_) => panic!("case {case}: {text:?}"),
        }
    }
    assert!(accepted > cases * scale / 100, "only {accepted} inputs were read");
}

/// Whatever parses can be marked, and is then well typed, reads back and runs or stops.
fn read_program(language: &Language, text: &str) -> Result<(), Error> {
    let marked = language.read_marked(text)?;
    assert_eq!(check_program(language, &marked.term).map_err(|fault| fault.reason), Ok(()));
    assert_eq!(marked.spans.len(), marked.term.size());
    assert_reads_back(language, &marked.term);
    if let Ok(value) = language.evaluator().steps(2000).run(&marked.term) {
        assert_reads_back(language, &language.of(&value).whole_program(value));
    }
    assert!(language.read_program(text)?.term.same_with_comments(&marked.term));
    Ok(())
}

#[test]
fn programs() {
    let language = sums();
    let sample = |generator: &mut Generator| language.show(&generator.program(12));
    fuzz(8000, sample, |text, _| read_program(&language, text));
}

#[test]
fn programs_with_data_types() {
    let language = sums();
    let sample = |generator: &mut Generator| {
        let declared = generator.declarations();
        language.show(&declared.whole_program(generator.within(&declared, |it| it.program(12))))
    };
    fuzz(6000, sample, |text, _| {
        let _ = language.diagnose(text);
        read_program(&language, text)
    });
}

#[test]
fn commands_on_declarations() {
    let text = "data Da Pa = c0 Pa Int | c1 in match c0 true 1 with c0 b n => c0 n n | c1 => c1";
    let declared = sums().of(&sums().read_program(text).unwrap().term);
    let sample =
        |generator: &mut Generator| generator.within(&declared, |it| it.data_command()).to_string();
    fuzz(4000, sample, |script, _| {
        let mut editor = pantograph_engine::load(sums(), sums().read_program(text).unwrap());
        editor.run(script)?;
        read_program(&sums(), &editor.text())
    });
}

/// Whatever rules are accepted keep types.
#[test]
fn evaluation_rules() {
    let rules = crate::eval_rules::OPTIONS.to_owned() + crate::eval_rules::RICH;
    fuzz(
        3000,
        |_| rules.clone(),
        |text, case| {
            let language = Language::read(text)?;
            let program = Generator::new(&language, 3, case).complete_program(20);
            match language.evaluator().steps(2000).run(&program) {
                Ok(value) => {
                    assert!(value.ty == program.ty && check_program(&language, &value).is_ok())
                }
                Err(stop) => assert_ne!(stop.cause, pantograph_spec::Cause::TypeError),
            }
            Ok(())
        },
    );
}

/// Whatever is read is well typed, prints the same from then on, and can take its steps.
#[test]
fn states() {
    let calculus = Calculus::new(sums(), RuleSet::REPAIRED);
    let language = calculus.language();
    let sample = |generator: &mut Generator| {
        let case = generator.case(&calculus, 8, 1);
        let mut texts = vec![language.show(&case.program)];
        let mut editor = Editor::reference(calculus.clone(), Order::Last, case.program);
        let _ = editor.apply_watched(&case.script[0], &mut |_, state| {
            texts.push(language.show(state));
            Ok(())
        });
        let text = texts.swap_remove(texts.len() / 2);
        let (mut pieces, random) =
            (pieces(&text), &mut ChaCha8Rng::seed_from_u64(text.len() as u64));
        if random.random() {
            *pieces.choose_mut(random).unwrap() = STATE_WORDS.choose(random).unwrap();
        }
        pieces.concat()
    };
    fuzz(8000, sample, |text, _| {
        let _ = language.diagnose(text);
        let state = language.read_state(text)?;
        assert_eq!(check_types(language, &state), Ok(()));
        let again = language.read_state(&language.show(&state)).unwrap();
        let shown = language.show(&again);
        assert_eq!(again.size(), state.size());
        assert_eq!(language.show(&language.read_state(&shown).unwrap()), shown);
        calculus.steps(&state);
        Ok(())
    });
}

#[test]
fn saved_programs() {
    let (language, json) = (Language::core(), saved(EXAMPLE));
    fuzz(4000, |_| json.clone(), |text, _| read_program(&language, text));
}

#[test]
fn types_and_diffs() {
    let (language, diff) = (sums(), "+[Sum Int [(?0 / List Int)]] -> -[[List Int] -> Int] -> Bool");
    fuzz(
        8000,
        |_| diff.into(),
        |text, _| {
            let printed = language.read_diff(text)?.to_string();
            assert_eq!(language.read_diff(&printed).unwrap().to_string(), printed);
            Ok(())
        },
    );
    fuzz(
        8000,
        |_| "(Int -> ?) -> Sum (List ?1) Bool".into(),
        |text, _| {
            let ty = language.read_type(text)?;
            assert_eq!(language.read_type(&ty.to_string()).unwrap(), ty);
            Ok(())
        },
    );
}

#[test]
fn scripts() {
    let calculus = Calculus::new(sums(), RuleSet::REPAIRED);
    let language = calculus.language();
    let case = |generator: &mut Generator| generator.case(&calculus, 10, 2);
    let sample = |generator: &mut Generator| {
        case(generator).script.iter().map(|command| format!("{command}\n")).collect()
    };
    fuzz(1500, sample, |text, number| {
        let program = Generator::new(language, 3, number).program(10);
        let mut engine = pantograph_engine::load(language.clone(), program);
        let outcome = engine.run(text);
        assert_eq!(
            check_program(language, &engine.program()).map_err(|fault| fault.reason),
            Ok(())
        );
        assert_reads_back(language, &engine.program());
        outcome
    });
}

#[test]
fn language_files() {
    fuzz(
        3000,
        |_| SUMS.into(),
        |text, number| {
            let language = Language::read(text)?;
            assert_reads_back(&language, &Generator::new(&language, 4, number).program(12));
            Ok(())
        },
    );
}

/// Whatever is read prints as a file that reads the same, and can be typeset and run.
#[test]
fn rules_in_step_files() {
    let (text, language) = (step_files::rich(RuleSet::REPAIRED), step_files::pairs());
    let (entries, defines) = (Vec::from_iter(text.split("\nstep ")), text.lines());
    let defines = String::from_iter(
        defines.filter(|it| it.starts_with("define")).map(|it| format!("\n{it}")),
    );
    let sample = |generator: &mut Generator| {
        let number = sums().show(&generator.program(12)).len();
        let entry = entries[1 + number % (entries.len() - 1)];
        format!("step {}{defines}", entry.split("\ndefine").next().unwrap())
    };
    fuzz(4000, sample, |text, number| {
        let calculus = Calculus::read(language.clone(), text)?;
        let printed = extract::steps(&calculus.clone().altered(|_| ()));
        let again = Calculus::read(language.clone(), &printed).unwrap();
        assert!(calculus.all_step_rules().zip(again.all_step_rules()).all(|(a, b)| a.is_like(b)));
        extract::latex(&calculus);
        let mut generator = Generator::new(&language, 5, number);
        let program = generator.program(12);
        let command = generator.command(&program);
        let _ = pantograph_engine::editor(&calculus, program).apply(&command);
        Ok(())
    });
}
