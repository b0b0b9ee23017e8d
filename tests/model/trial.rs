//! One language under one rule set, compared with the model.

use std::collections::BTreeMap;
use std::path::Path;
use std::process::Command;

use pantograph_checker::extract::coq;
use pantograph_checker::generate::Generator;
use pantograph_checker::invariants::check_program;
use pantograph_spec::schema::Definition;
use pantograph_spec::{Calculus, Language, RuleSet, Step, Term};
use pantograph_tests::root;

use crate::bugs::Bug;
use crate::edits::{Edit, SIZE};
use crate::follow::{Interpreter, compare_results, same};
use crate::names::Names;
use crate::oracle::{self, Run};
use crate::request::Request;
use crate::view::view_diff;

/// The edits that one start of the driver is asked about.
const BATCH: usize = 100;

/// What was compared.
#[derive(Default)]
pub struct Counts {
    pub edits: usize,
    pub states: usize,
    pub next_states: usize,
    /// The steps taken, by the [`title`] of their rule.
    pub fired: BTreeMap<String, usize>,
}

/// A rule's name, with the repair that adds this use of it.
pub fn title(definition: &Definition) -> String {
    match definition.added_by {
        Some(repair) => format!("{} ({})", definition.rule, repair.name()),
        None => definition.rule.to_string(),
    }
}

pub struct Trial<'a> {
    driver: &'a Path,
    names: Names,
    sound: Interpreter,
}

impl<'a> Trial<'a> {
    pub fn new(driver: &'a Path, language: &Language, rules: RuleSet) -> Trial<'a> {
        let sound = Calculus::new(language.clone(), rules).into();
        Trial { driver, names: Names::new(language.clone()), sound }
    }

    fn request(&self) -> Request<'_> {
        Request::new(&self.names, self.sound.calculus.rules())
    }

    /// A table that loads passes the model's test. `module` is the file of
    /// `proofs/Languages` that has to hold the same table.
    pub fn compare_table(&self, module: Option<&str>) -> Result<(), String> {
        let mut request = self.request();
        request.ask_table();
        let answer = oracle::ask(self.driver, &request);
        let expected = format!("true {}\n", module.unwrap_or("other"));
        if answer == expected {
            return Ok(());
        }
        Err(format!("of the table, the Rust says {expected:?} and the model {answer:?}"))
    }

    /// Coq accepts what `extract --coq` prints.
    pub fn compile_theorems(&self) -> Result<(), String> {
        let directory = tempfile::tempdir().unwrap();
        std::fs::write(directory.path().join("Mine.v"), coq(&self.names.language)).unwrap();
        let mut coqc = Command::new("coqc");
        coqc.arg("-Q").arg(root().join("proofs")).args(["Pantograph", "Mine.v"]);
        let status = coqc.current_dir(&directory).status().map_err(|e| format!("coqc: {e}"))?;
        status.success().then_some(()).ok_or("the output of `extract --coq` is rejected".into())
    }

    /// The two type checkers agree on random programs in which one subterm is changed to a hole of a
    /// random type. Gives the number that they reject.
    pub fn compare_typing(&self, seed: u64, count: usize) -> Result<usize, String> {
        let language = &self.names.language;
        let damaged = |case: usize| {
            let mut generator = Generator::new(language, seed, case as u64);
            let program = generator.program(SIZE);
            let (mut chosen, hole) = (Some(case % program.size()), Term::hole(generator.ty(1)));
            program.map(&mut |term| {
                let is_chosen = chosen == Some(0);
                chosen = chosen.and_then(|left| left.checked_sub(1));
                if is_chosen { hole.clone() } else { term }
            })
        };
        let programs: Vec<Term> = (0..count).map(damaged).collect();
        let mut request = self.request();
        programs.iter().for_each(|program| request.ask_check(program));
        let answer = oracle::ask(self.driver, &request);
        let verdicts: Vec<bool> = answer.lines().map(|line| line.parse().unwrap()).collect();
        assert_eq!(verdicts.len(), count);
        for (program, &verdict) in programs.iter().zip(&verdicts) {
            if check_program(language, program).is_ok() != verdict {
                let shown = language.show(program);
                return Err(format!("only the model says {verdict} to the types of {shown}"));
            }
        }
        Ok(verdicts.iter().filter(|verdict| !**verdict).count())
    }

    /// An edit composes only the diffs of contexts, and the laws are about all diffs.
    pub fn compare_diffs(&self, seed: u64, count: usize) -> Result<(), String> {
        let chain = |case| Generator::new(&self.names.language, seed, case).chain();
        let chains: Vec<_> = (0..count as u64).map(chain).collect();
        let mut request = self.request();
        chains.iter().for_each(|[first, second, _]| request.ask_diffs(first, second));
        let answer = oracle::ask(self.driver, &request);
        assert_eq!(answer.lines().count(), count);
        for ([first, second, _], line) in chains.iter().zip(answer.lines()) {
            let results = [first.compose(second), first.flip(), first.narrow()];
            let results = results.map(|diff| view_diff(&self.names, &diff));
            let expected: Vec<&str> = line.split(' ').collect();
            same("diffs", &results, &expected, || format!("{first} ∘ {second}"))
                .map_err(|difference| format!("a pair of diffs\n{}", String::from(difference)))?;
        }
        Ok(())
    }

    /// Compares one run of each edit, and tries the bugs that are still free on the same runs.
    pub fn compare_edits(
        &self,
        mut edits: impl Iterator<Item = Edit>,
        bugs: &mut [Bug],
    ) -> Result<Counts, String> {
        let mut counts = Counts::default();
        loop {
            let batch: Vec<Edit> = edits.by_ref().take(BATCH).collect();
            if batch.is_empty() {
                return Ok(counts);
            }
            let mut request = self.request();
            batch.iter().zip(counts.edits..).for_each(|(edit, seed)| request.ask_run(edit, seed));
            let answer = oracle::ask(self.driver, &request);
            let runs = oracle::runs(&answer);
            assert_eq!(runs.len(), batch.len());
            for (edit, run) in batch.iter().zip(&runs) {
                self.compare_run(edit, run, &mut counts).map_err(|fault| {
                    let (program, command) =
                        (self.names.language.show(&edit.program), &edit.command);
                    format!("edit {}\n  {program}\n  {command}\n{fault}", counts.edits)
                })?;
                bugs.iter_mut().for_each(|bug| bug.try_on(&self.names, edit, run));
            }
        }
    }

    fn compare_run(&self, edit: &Edit, run: &Run, counts: &mut Counts) -> Result<(), String> {
        counts.edits += 1;
        counts.states += run.choices.len() + 1;
        counts.next_states += run.choices.iter().map(|(steps, _)| steps.len()).sum::<usize>();
        if let Some(objection) = run.objection {
            return Err(format!("the model objects: {objection}"));
        }
        let mut outcome = self.sound.follow(&self.names, edit, run, |state, step| {
            *counts.fired.entry(title(self.definition_of(state, step))).or_default() += 1;
        });
        if self.sound.calculus.rules() == RuleSet::REPAIRED {
            outcome = outcome.and_then(|()| compare_results(&self.names, edit, run));
        }
        Ok(outcome?)
    }

    /// Some rules are in the table twice.
    fn definition_of(&self, state: &Term, step: &Step) -> &Definition {
        let calculus = &self.sound.calculus;
        let is_up = state.at(&step.boundary).unwrap().boundary().unwrap().role.is_up();
        let mut named = calculus.definitions(is_up).iter().filter(|d| d.rule == step.rule);
        named.find(|d| calculus.step_by(d, state, &step.boundary).is_some()).unwrap()
    }
}
