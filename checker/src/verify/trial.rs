//! One case: its commands run on the reference and on the engine, with every check on the way.

use std::panic::{AssertUnwindSafe, catch_unwind};

use pantograph_engine::Engine;
use pantograph_spec::{
    Calculus, Change, Command, Document, Editor, Error, ErrorKind, Note, Order, Place, Program,
    Reference, Result, RuleSet, Term,
};

use super::leash::Leash;
use super::outcome::Outcome;
use super::{Property, laws, orders};
use crate::generate::Case;
use crate::invariants::{Invariant, Monitor, check_program};

/// How cases are tried.
#[derive(Clone, Copy)]
pub(super) struct Bench<'a> {
    pub calculus: &'a Calculus,
    pub most_states: usize,
}

impl Bench<'_> {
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
    pub fn run(self, program: Program, next: &mut dyn FnMut(&Term) -> Option<Command>) -> Outcome {
        let mut out = Outcome::default();
        let mut case = Case { program: program.term.clone(), script: Vec::new() };
        let ended = catch_unwind(AssertUnwindSafe(|| {
            let mut trial = Trial::open(self, program, &mut out)?;
            while let Some(command) = next(trial.program()) {
                trial.out.blame(|| case.clone());
                case.script.push(command.clone());
                trial.apply(&command)?;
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
    bench: Bench<'a>,
    out: &'a mut Outcome,
    reference: Editor<Reference>,
    /// One on the fast path and one in the stepping mode, under the rules that the engine has.
    engines: Option<[Engine; 2]>,
    /// What `undo` and `redo` have to give, and the number of the present program.
    history: Vec<Term>,
    present: usize,
}

impl<'a> Trial<'a> {
    fn open(bench: Bench<'a>, program: Program, out: &'a mut Outcome) -> Option<Trial<'a>> {
        let (calculus, language) = (bench.calculus, bench.calculus.language());
        // A program without a text gets one, so that the printed case is the one that was tried.
        let read = round_trip(calculus, &program.term, out)?;
        let program = if program.spans.is_empty() { read } else { program };
        let load = || pantograph_engine::load(language.clone(), program.clone());
        let engines = (calculus.rules() == RuleSet::REPAIRED).then(|| [load(), load()]);
        let reference = Editor::reference(calculus.clone(), Order::First, program.clone());
        Some(Trial { bench, out, reference, engines, history: vec![program.term], present: 0 })
    }

    fn program(&self) -> &Term {
        &self.history[self.present]
    }

    fn apply(&mut self, command: &Command) -> Option<()> {
        let Bench { calculus, most_states } = self.bench;
        let (out, mut starts, mut leash) = (&mut *self.out, Vec::new(), Leash::new(calculus));
        let result = self.reference.apply_watched(command, &mut |rule, state| {
            starts.extend(rule.is_none().then(|| (state.clone(), true)));
            if let Some((_, may_fit @ true)) = starts.last_mut() {
                *may_fit = orders::fewest_states(state) <= most_states;
            }
            leash.follow(rule, state)
        });
        for (start, may_fit) in starts {
            orders::check(self.bench, &start, may_fit, out);
        }
        let needed =
            [Property::Invariant(Invariant::Preservation), Property::Progress, Property::Halting];
        let is_sound = !needed.into_iter().any(|property| out.breaks(property));
        let is_refused = result.is_err() && is_sound;
        *if is_refused { &mut out.counts.refusals } else { &mut out.counts.commands } += 1;
        is_sound.then_some(())?;

        let program = self.reference.program();
        let typed = check_program(calculus.language(), &program);
        self.out.expect(Property::WellTyped, typed.as_ref().copied());
        typed.ok()?;
        self.compare(command, &result, &program)?;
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

    fn compare(&mut self, command: &Command, expected: &Result<()>, program: &Term) -> Option<()> {
        let Some([fast, stepping]) = &mut self.engines else { return Some(()) };
        let (calculus, out) = (self.bench.calculus, &mut *self.out);
        let mut monitor = Monitor::new(calculus);
        let stepped = stepping.apply_watched(command, &mut |rule, state| {
            let violation = monitor.check(rule, state).err();
            let is_typed =
                violation.as_ref().is_none_or(|v| v.invariant != Invariant::Preservation);
            let shown = |v| format!("{v}\nin `{}`", calculus.language().show(state));
            out.expect(Property::EngineSteps, violation.map(shown).map_or(Ok(()), Err));
            is_typed.then_some(()).ok_or_else(|| Error::new(ErrorKind::Rules, "an ill-typed state"))
        });
        let (reference, changed) = (&self.reference, changes(&self.reference));
        for (result, engine) in [(fast.apply(command), &*fast), (stepped, &*stepping)] {
            let differ =
                |ours, theirs| format!("the reference gives {ours}\nthe engine gives {theirs}");
            out.require(Property::Engine, result == *expected, || {
                differ(said(expected), said(&result))
            });
            out.require(Property::Engine, is_exactly(&engine.program(), program), || {
                differ(format!("`{}`", reference.text()), format!("`{}`", engine.text()))
            });
            out.require(Property::Engine, changes(engine) == changed, || {
                differ(listed(reference), listed(engine))
            });
        }
        (!out.breaks(Property::Engine)).then_some(())
    }

    /// Prints and reads the last program, undoes everything, and redoes it.
    fn close(mut self) {
        round_trip(self.bench.calculus, &self.history[self.present], self.out);
        let engine = self.engines.as_mut().map(|[fast, _]| fast as &mut Editor<dyn Document>);
        for editor in engine.into_iter().chain([&mut self.reference as _]) {
            let back = self.history[..self.present].iter().rev().map(|p| (Command::Undo, p));
            for (command, program) in
                back.chain(self.history[1..].iter().map(|p| (Command::Redo, p)))
            {
                let holds =
                    editor.apply(&command).is_ok() && is_exactly(&editor.program(), program);
                self.out.require(Property::Undo, holds, || {
                    format!("on undoing and redoing it all, `{command}` gives `{}`", editor.text())
                });
            }
        }
    }
}

fn round_trip(calculus: &Calculus, program: &Term, out: &mut Outcome) -> Option<Program> {
    let text = calculus.language().printer().print(program).text;
    let read = calculus.language().read_program(&text);
    let holds = read.as_ref().is_ok_and(|read| read.term.same_with_comments(program));
    out.require(Property::RoundTrip, holds, || match &read {
        Ok(_) => format!("`{text}` reads as another term"),
        Err(error) => format!("`{text}` does not read: {error}"),
    });
    read.ok().filter(|_| holds)
}

/// The same term and comments, with the same numbers on its unknowns.
fn is_exactly(a: &Term, b: &Term) -> bool {
    a.same_with_comments(b)
        && a.subterms().zip(b.subterms()).all(|(a, b)| a.own_types().eq(b.own_types()))
}

/// The changes of the last command, by path: two editors need not give a new node the same id.
fn changes<D: Document>(editor: &Editor<D>) -> Vec<(Vec<usize>, Option<Note>, Note)> {
    editor.changes().into_iter().map(|c| (editor.path_of(c.node), c.before, c.after)).collect()
}

fn listed<D: Document>(editor: &Editor<D>) -> String {
    let shown = |change: &Change| {
        let place = Place::Path(editor.path_of(change.node));
        let before = change.before.as_ref().map_or("new".into(), |note| format!("was {note}"));
        format!("{} {} at {place} ({before})", change.after.kind(), change.after)
    };
    format!("the changes [{}]", editor.changes().iter().map(shown).collect::<Vec<_>>().join("; "))
}

fn said(result: &Result<()>) -> String {
    result.as_ref().map_or_else(|error| format!("the error \"{error}\""), |()| "no error".into())
}
