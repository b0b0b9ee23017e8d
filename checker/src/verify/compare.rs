//! The smallest edit on which two rule sets differ.

use pantograph_spec::{Calculus, Command, Editor, ErrorKind, Order, Term, Tree};
use rayon::prelude::*;

use super::budget::StepBudget;
use super::{BATCH, Cases, Options};
use crate::generate::{Case, Generator, Universe};
use crate::graph::{StateGraph, Stop};

/// Before any random case, every program of up to this many nodes is tried.
const SMALL: usize = 3;
/// How many of the random cases that differ are shrunk.
const SHRUNK: usize = 8;

/// How an edit ends, in one order of steps.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Ending {
    /// With this program.
    Program(Term),
    /// With a boundary that cannot step.
    Stuck,
    /// Not within the limits.
    Endless,
    /// The command does not apply.
    Refused,
}

/// A case, and what two rule sets make of it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Difference {
    /// The case, up to the first command on which they differ.
    pub case: Case,
    /// For each rule set, the ending that `edit` gives, and then those of the other orders.
    pub endings: [Vec<Ending>; 2],
}

/// The result of [`compare`].
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Comparison {
    /// How many cases were tried.
    pub cases: u64,
    /// The edits whose graphs were too large, so that only what `edit` gives was compared.
    pub single_orders: u64,
    /// The two agree on each small edit of each program of up to this many nodes.
    pub agree_up_to: usize,
    /// The types that those programs were made from.
    pub types: Vec<Tree>,
    /// The smallest difference that was found.
    pub difference: Option<Difference>,
}

/// Searches the cases of `options` for an edit on which two rule sets of one language differ: in
/// what `edit` gives, or in the results that any order of steps can give.
///
/// ```
/// use pantograph_checker::verify::{Options, compare};
/// use pantograph_spec::{Calculus, Language, Repair, RuleSet};
///
/// let [a, b] = [RuleSet::REPAIRED, RuleSet::REPAIRED.without(Repair::Builtins)]
///     .map(|rules| Calculus::new(Language::core(), rules));
/// let difference = compare([&a, &b], &Options::random(100, 12), &|_| ()).difference.unwrap();
/// assert_eq!(difference.case.script.len(), 1);
/// ```
pub fn compare(
    calculi: [&Calculus; 2],
    options: &Options,
    progress: &(dyn Fn(u64) + Sync),
) -> Comparison {
    super::on_threads(options.threads, || {
        let mut search = Search { calculi, options, progress, found: Comparison::default() };
        match &options.cases {
            Cases::Every(universe) => search.exhaustive(universe, options.size),
            Cases::Random(count) => {
                search.exhaustive(&Universe::new(calculi[0].language()), SMALL.min(options.size));
                if search.found.difference.is_none() {
                    search.random(*count);
                }
            }
            Cases::One(program, script) => {
                let case = Case { program: program.term.clone(), script: script.clone() };
                search.found.difference = search.differences(vec![case]).pop();
            }
            Cases::State(state) => {
                let endings = calculi.map(|calculus| from_state(calculus, state, options.states));
                let case = Case { program: state.clone(), script: vec![] };
                let (difference, is_single) = judge(case, endings);
                search.found = Comparison {
                    cases: 1,
                    single_orders: is_single.into(),
                    difference,
                    ..Comparison::default()
                };
            }
        }
        search.found
    })
}

struct Search<'a> {
    calculi: [&'a Calculus; 2],
    options: &'a Options,
    progress: &'a (dyn Fn(u64) + Sync),
    found: Comparison,
}

impl Search<'_> {
    /// Stops after the first size that has a difference.
    fn exhaustive(&mut self, universe: &Universe, most_nodes: usize) {
        self.found.types = universe.types().to_vec();
        for size in 1..=most_nodes {
            let mut cases =
                universe.programs(size).filter(|it| it.size() == size).flat_map(|program| {
                    let edits = Vec::from_iter(universe.edits(&program));
                    edits
                        .into_iter()
                        .map(move |edit| Case { program: program.clone(), script: vec![edit] })
                });
            while let batch @ [_, ..] = &Vec::from_iter(cases.by_ref().take(BATCH))[..] {
                let differences = self.differences(batch.to_vec());
                self.keep_smallest(differences);
            }
            if self.found.difference.is_some() {
                return;
            }
            self.found.agree_up_to = size;
        }
    }

    fn random(&mut self, count: u64) {
        let (&Options { seed, size, .. }, language) = (self.options, self.calculi[0].language());
        let mut cases = (0..count).map(|number| {
            let mut generator = Generator::new(language, seed, number);
            let aimed = (number % 3 == 2).then(|| generator.rare_case(size, false)).flatten();
            let (program, command) = aimed.unwrap_or_else(|| {
                let program = generator.program(size);
                (program.clone(), generator.command(&program))
            });
            Case { program, script: vec![command] }
        });
        while self.found.difference.is_none()
            && let batch @ [_, ..] = &Vec::from_iter(cases.by_ref().take(BATCH))[..]
        {
            let mut differences = self.differences(batch.to_vec());
            differences.sort_by_cached_key(|it| it.case.cost(self.calculi[0]));
            differences.truncate(SHRUNK);
            if self.options.shrink {
                differences = differences.into_par_iter().map(|it| self.shrunk(it)).collect();
            }
            self.keep_smallest(differences);
        }
    }

    fn shrunk(&self, mut difference: Difference) -> Difference {
        loop {
            let case = difference.case.clone();
            let mut smaller = case.smaller(self.calculi[0]);
            let Some(next) = smaller.find_map(|case| self.attempt(case).0) else {
                return difference;
            };
            difference = next;
        }
    }

    fn keep_smallest(&mut self, more: Vec<Difference>) {
        let all = self.found.difference.take().into_iter().chain(more);
        self.found.difference = all.min_by_key(|it| it.case.cost(self.calculi[0]));
    }

    fn differences(&mut self, cases: Vec<Case>) -> Vec<Difference> {
        let outcomes: Vec<_> = cases.into_par_iter().map(|case| self.attempt(case)).collect();
        self.found.cases += outcomes.len() as u64;
        self.found.single_orders += outcomes.iter().map(|(_, single)| single).sum::<u64>();
        (self.progress)(self.found.cases);
        outcomes.into_iter().filter_map(|(difference, _)| difference).collect()
    }

    /// Also gives the number of commands that were compared in one order only.
    fn attempt(&self, Case { program, script }: Case) -> (Option<Difference>, u64) {
        let mut editors = self
            .calculi
            .map(|it| (it, Editor::reference(it.clone(), Order::First, program.clone())));
        let mut single_orders = 0;
        for (i, command) in script.iter().enumerate() {
            let endings = editors.each_mut().map(|(calculus, editor)| {
                of_command(calculus, editor, command, self.options.states)
            });
            let case = Case { program: program.clone(), script: script[..=i].to_vec() };
            let (difference, is_single) = judge(case, endings);
            single_orders += u64::from(is_single);
            if difference.is_some() {
                return (difference, single_orders);
            }
        }
        (None, single_orders)
    }
}

/// The ending of the first order, and those of all orders if they are known.
type Endings = (Ending, Option<Vec<Ending>>);

impl Ending {
    fn is_like(&self, other: &Ending) -> bool {
        match (self, other) {
            (Ending::Program(a), Ending::Program(b)) => a.same_as(b),
            _ => std::mem::discriminant(self) == std::mem::discriminant(other),
        }
    }
}

/// Also says whether only the first orders could be compared.
fn judge(case: Case, [ours, theirs]: [Endings; 2]) -> (Option<Difference>, bool) {
    let is_single = ours.1.is_none() || theirs.1.is_none();
    let endings = [ours, theirs].map(|(first, all)| {
        let others = all.filter(|_| !is_single).into_iter().flatten();
        others.fold(vec![first], |mut endings, other| {
            endings.extend(endings.iter().all(|it| !it.is_like(&other)).then_some(other));
            endings
        })
    });
    let [ours, theirs] = &endings;
    let is_same = ours[0].is_like(&theirs[0])
        && ours.len() == theirs.len()
        && ours.iter().all(|ending| theirs.iter().any(|it| it.is_like(ending)));
    ((!is_same).then_some(Difference { case, endings }), is_single)
}

fn of_command(
    calculus: &Calculus,
    editor: &mut Editor<pantograph_spec::Reference>,
    command: &Command,
    most_states: usize,
) -> Endings {
    let (mut starts, mut budget) = (Vec::new(), StepBudget::new(calculus));
    let result = editor.apply_watched(command, &mut |rule, state| {
        starts.extend(rule.is_none().then(|| state.clone()));
        budget.follow(rule, state)
    });
    let first = result.map_or_else(|error| failure(&error), |()| Ending::Program(editor.program()));
    // These are the commands that are one propagation and no more.
    let is_edit = matches!(
        command,
        Command::Insert(..) | Command::Delete(..) | Command::Annotate(..) | Command::Retype(..)
    );
    match &starts[..] {
        [] => (first, Some(vec![])),
        [start] if is_edit => (first, every_order(calculus, start, most_states)),
        _ => (first, None),
    }
}

fn from_state(calculus: &Calculus, state: &Term, most_states: usize) -> Endings {
    let calculus = &calculus.of(state);
    let mut budget = StepBudget::new(calculus);
    let end =
        calculus.run(state.clone(), Order::First, &mut |rule, state| budget.follow(rule, state));
    let finished = |end| ending(calculus, calculus.finish(&end));
    (end.map_or_else(|error| failure(&error), finished), every_order(calculus, state, most_states))
}

fn ending(calculus: &Calculus, program: Option<Term>) -> Ending {
    program.map_or(Ending::Stuck, |it| Ending::Program(calculus.language().whole_program(it)))
}

fn failure(error: &pantograph_spec::Error) -> Ending {
    match error.kind {
        ErrorKind::Rules if *error == pantograph_spec::Error::stuck() => Ending::Stuck,
        ErrorKind::Rules | ErrorKind::Limit => Ending::Endless,
        _ => Ending::Refused,
    }
}

fn every_order(calculus: &Calculus, start: &Term, most_states: usize) -> Option<Vec<Ending>> {
    let calculus = &calculus.of(start);
    let graph = StateGraph::reduced(calculus, start.clone(), most_states);
    let forms = graph.normal_forms().into_iter();
    let endings = forms.map(|form| ending(calculus, form.program));
    let endless = Option::map(graph.cycle(), |_| Ending::Endless);
    (graph.stop() == Stop::Complete).then(|| endings.chain(endless).collect())
}
