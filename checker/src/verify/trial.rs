//! One case: its commands run on the reference and on the engine, with every check on the way.

use std::panic::{AssertUnwindSafe, catch_unwind};

use pantograph_spec::{
    Command, Editor, Error, ErrorKind, Language, Order, Place, Program, Reference, Result, Rule,
    Term,
};

use super::budget::StepBudget;
use super::engines::{Engines, Model};
use super::exact::is_exactly;
use super::orders::Trail;
use super::outcome::Outcome;
use super::plan::Plan;
use super::{Property, laws, orders, reordering, safety};
use crate::generate::{Case, Generator, places_of};
use crate::invariants::{Invariant, Monitor, check_program};
use crate::promises::{Ledger, Observed, check_data_edit, check_formatting};

impl Plan<'_> {
    /// Tries a case whose script is known.
    pub fn replay(self, program: impl Into<Program>, script: &[Command]) -> Outcome {
        let (program, mut commands) = (program.into(), script.iter().cloned());
        let term = program.term.clone();
        let mut out = self.run(program, &mut |_| commands.next());
        if let Some(chain) = laws::chain_of(self.calculus.language(), script) {
            laws::check(self.calculus, &chain, &mut out);
            out.blame(|| Case { program: term.clone(), script: script.to_vec() });
        }
        out
    }

    /// Tries `program` with the commands that `next` gives for each program on the way.
    pub fn run(
        self,
        mut program: Program,
        next: &mut dyn FnMut(&Term) -> Option<Command>,
    ) -> Outcome {
        let calculus = &self.calculus.of(&program.term);
        program.term = calculus.language().whole_program(program.term);
        let mut out = Outcome::default();
        let mut case = Case { program: program.term.clone(), script: Vec::new() };
        let ended = catch_unwind(AssertUnwindSafe(|| {
            let mut trial = Trial::open(Plan { calculus, ..self }, program, &mut out)?;
            while let Some(command) = next(trial.program()) {
                trial.out.blame(|| case.clone());
                case.script.push(command.clone());
                trial.apply(&command, case.script.len() <= self.ordered_commands)?;
            }
            trial.close();
            Some(())
        }));
        let message = |panic: Box<dyn std::any::Any + Send>| match panic.downcast::<String>() {
            Ok(message) => *message,
            Err(other) => other.downcast_ref::<&str>().unwrap_or(&"a panic").to_string(),
        };
        out.expect(Property::NoPanic, ended.map(drop).map_err(message));
        out.blame(|| case.clone());
        out.counts.cases = 1;
        out.counts.valid_cases = u64::from(out.counts.commands > 0);
        out
    }
}

/// A method gives `None` when a failure leaves nothing sound to go on with.
struct Trial<'a> {
    plan: Plan<'a>,
    out: &'a mut Outcome,
    reference: Editor<Reference>,
    /// The engine and the manual's promises are for the repaired rules only.
    repaired: Option<(Engines, Ledger<'a>)>,
    /// What `undo` and `redo` have to give, and the number of the present program.
    history: Vec<Term>,
    present: usize,
}

impl<'a> Trial<'a> {
    fn open(plan: Plan<'a>, program: Program, out: &'a mut Outcome) -> Option<Trial<'a>> {
        let (calculus, language) = (plan.calculus, plan.calculus.language());
        // A program without a text gets one, so that the printed case is the one that was tried.
        let read = round_trip(language, &program.term, out)?;
        let program = if program.spans.is_empty() { read } else { program };
        out.expect(Property::TypeSafety, safety::check(language, &program.term));
        let reference = Editor::reference(calculus.clone(), Order::First, program.clone());
        let repaired = plan.tries_editor.then(|| {
            check_writings(plan, &program.term, out);
            (Engines::load(calculus, &program), Ledger::new(language, &reference.program()))
        });
        Some(Trial { plan, out, reference, repaired, history: vec![program.term], present: 0 })
    }

    fn program(&self) -> &Term {
        &self.history[self.present]
    }

    fn apply(&mut self, command: &Command, in_every_order: bool) -> Option<()> {
        let (by_path, base) =
            (self.with_plain_places(command), self.reference.language().undeclared());
        let language = self.reference.language_during(command);
        let is_data = matches!(command, Command::Data(_));
        let calculus = &self.plan.calculus.for_language(language.clone().unwrap_or(base.clone()));
        let plan = Plan { calculus, ..self.plan };
        let (result, rules) = match language {
            Ok(_) => self.propagate(plan, command, in_every_order)?,
            Err(error) => self.refused_data(error)?,
        };
        if in_every_order && !is_data {
            reordering::check(plan, &self.history[self.present], command, self.out);
        }
        let program = self.reference.program();
        let typed = check_program(&base, &program);
        self.out.expect(Property::WellTyped, typed.as_ref().copied());
        typed.ok()?;
        if let (Command::Data(edit), Ok(()), true) = (command, &result, plan.tries_editor) {
            let kept = check_data_edit(&base, edit, &self.history[self.present], &program);
            self.out.expect(
                Property::Declarations,
                kept.map_err(|it| format!("after `{command}`, {it}")),
            );
            round_trip(self.reference.language(), &program, self.out);
        }
        if let Some((engines, ledger)) = &mut self.repaired {
            let model = Model { editor: &self.reference, result: &result, program: &program };
            engines.compare(
                command,
                &model,
                (in_every_order && !(is_data && result.is_err())).then(|| Monitor::new(calculus)),
                self.out,
            );
            let has_warned = !self.reference.warnings().is_empty();
            let judgements = match &result {
                Ok(()) => ledger
                    .accepted(&by_path, &Observed { program: &program, rules: &rules, has_warned }),
                Err(error) => ledger.refused(&by_path, error, &rules),
            };
            self.out
                .record(judgements, || format!("after `{command}`, in\n{}", self.reference.text()));
            let needed = [Property::Engine, Property::Arena, Property::Undo];
            (!needed.into_iter().any(|property| self.out.breaks(property))).then_some(())?;
        }
        self.follow_history(command, result.is_err(), program)
    }

    /// A command on a declaration that is refused shows no states, as their language is not known.
    fn refused_data(&mut self, error: Error) -> Option<(Result<()>, Vec<Rule>)> {
        let is_faulty = error.kind == ErrorKind::Rules;
        self.out.require(Property::Declarations, !is_faulty, || error.to_string());
        self.out.counts.refusals += 1;
        (!is_faulty).then_some((Err(error), vec![]))
    }

    /// The oracle knows only paths, plain names and ids.
    fn with_plain_places(&self, command: &Command) -> Command {
        let mut command = command.clone();
        if let Command::Rename(place, number @ None, _) = &mut command
            && let Place::Qualified(names, path) = &*place
            && let (true, Ok(node)) = (path.is_empty(), self.reference.node(place))
        {
            *number = node.binders.iter().position(|binder| Some(&binder.name) == names.last());
        }
        for place in places_of(&mut command) {
            let is_plain = matches!(place, Place::Path(_) | Place::Binder(..));
            if let (false, Ok(node)) = (is_plain, self.reference.find(place)) {
                *place = Place::Node(node);
            }
        }
        command
    }

    /// Runs a command on the reference, and gives its result and the rules that fired.
    fn propagate(
        &mut self,
        plan: Plan,
        command: &Command,
        in_every_order: bool,
    ) -> Option<(Result<()>, Vec<Rule>)> {
        let Plan { calculus, most_states, checks_single_orders, .. } = plan;
        let mut trail = (checks_single_orders && !in_every_order).then(|| Trail::new(calculus));
        let (mut starts, mut rules, mut budget) =
            (Vec::new(), Vec::new(), StepBudget::new(calculus));
        let result = self.reference.apply_watched(command, &mut |rule, state| {
            starts.extend(rule.is_none().then(|| (state.clone(), in_every_order)));
            if let Some((_, may_fit @ true)) = starts.last_mut() {
                *may_fit = orders::fewest_states(state) <= most_states;
            }
            if let Some(trail) = &mut trail {
                trail.follow(rule, state, self.out);
            }
            rules.extend(rule.filter(|rule| !rules.contains(rule)));
            budget.follow(rule, state)
        });
        let out = &mut *self.out;
        let is_cut_short = result.as_ref().is_err_and(|error| budget.has_ended(error));
        let is_faulty = result.as_ref().is_err_and(|error| error.kind == ErrorKind::Rules);
        if in_every_order || is_faulty || is_cut_short {
            starts.iter().for_each(|(start, may_fit)| orders::check(plan, start, *may_fit, out));
        }
        if let (true, Err(error)) = (is_cut_short, &result) {
            orders::leave_open(error, out);
        }
        let needed =
            [Property::Invariant(Invariant::Preservation), Property::Progress, Property::Halting];
        let is_sound = !is_cut_short && !needed.into_iter().any(|property| out.breaks(property));
        let is_refused = result.is_err() && is_sound;
        *if is_refused { &mut out.counts.refusals } else { &mut out.counts.commands } += 1;
        is_sound.then_some((result, rules))
    }

    fn follow_history(&mut self, command: &Command, is_refused: bool, program: Term) -> Option<()> {
        match command {
            _ if is_refused => {}
            Command::Copy(..) => {}
            Command::Undo => self.present = self.present.wrapping_sub(1),
            Command::Redo => self.present += 1,
            _ => {
                self.present += 1;
                self.history.splice(self.present.., [program.clone()]);
            }
        }
        let is_expected = self.history.get(self.present).is_some_and(|p| is_exactly(p, &program));
        self.out.require(Property::Undo, is_expected, || {
            format!("`{command}` leaves `{}`", self.reference.text())
        });
        is_expected.then_some(())
    }

    /// Prints and reads the last program, undoes everything, and redoes it.
    fn close(mut self) {
        round_trip(self.reference.language(), &self.history[self.present], self.out);
        let back = self.history[..self.present].iter().rev().map(|p| (Command::Undo, p));
        for (command, program) in back.chain(self.history[1..].iter().map(|p| (Command::Redo, p))) {
            let mut results = vec![(self.reference.apply(&command), self.reference.program())];
            if let Some((engines, _)) = &mut self.repaired {
                let result = engines.apply(&command, program, self.out);
                if self.out.breaks(Property::Arena) {
                    return;
                }
                results.push((result, engines.program()));
            }
            for (result, found) in results {
                self.out.require(
                    Property::Undo,
                    result.is_ok() && is_exactly(&found, program),
                    || {
                        let found = self.plan.calculus.language().printer().print(&found).text;
                        format!("on undoing and redoing it all, `{command}` gives `{found}`")
                    },
                );
            }
        }
        if let Some((engines, _)) = self.repaired.filter(|_| self.plan.crowds) {
            engines.crowd(self.out);
        }
    }
}

/// Tries `fmt` on the program, written out in several ways.
fn check_writings(plan: Plan, program: &Term, out: &mut Outcome) {
    if plan.writings == 0 {
        return;
    }
    let language = plan.calculus.language();
    let printed = language.printer().one_line().print(program);
    // The seed comes from the program alone, so that the case replays.
    let seed = (program.size() + printed.text.len()) as u64;
    for writing in 0..plan.writings {
        let text = Generator::new(language, seed, writing).rewritten(&printed);
        out.expect(Property::Comments, check_formatting(language, &text));
    }
}

fn round_trip(language: &Language, program: &Term, out: &mut Outcome) -> Option<Program> {
    let text = language.printer().print(program).text;
    let read = language.read_program(&text);
    let holds = read.as_ref().is_ok_and(|read| read.term.same_with_comments(program));
    out.require(Property::RoundTrip, holds, || match &read {
        Ok(_) => format!("`{text}` reads as another term"),
        Err(error) => format!("`{text}` does not read: {error}"),
    });
    read.ok().filter(|_| holds)
}
