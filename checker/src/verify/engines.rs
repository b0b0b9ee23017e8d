//! The engine beside the reference: the same results, sound indexes, and bounded work.

use pantograph_engine::Engine;
use pantograph_spec::{
    Calculus, Change, Command, Document, Editor, Error, ErrorKind, Note, Place, Program, Reference,
    Result, Term,
};

use super::exact::is_exactly;
use super::outcome::Outcome;
use super::work::Work;
use super::{Property, lookups};
use crate::invariants::{Invariant, Monitor};

/// Two engines that get every command.
pub(super) struct Engines {
    fast: Engine,
    /// This one previews each command first, takes it in the stepping mode, and is then asked
    /// questions. Those make it label its nodes, which the other does only when it has to.
    stepping: Engine,
    work: Work,
    commands: usize,
}

/// What the reference made of a command.
pub(super) struct Model<'a> {
    pub editor: &'a Editor<Reference>,
    pub result: &'a Result<()>,
    pub program: &'a Term,
}

impl Engines {
    pub fn load(calculus: &Calculus, program: &Program) -> Engines {
        let load = || pantograph_engine::load(calculus.language().clone(), program.clone());
        let stepping = load();
        // With the usual size, no subterm of a tester's program would ever count as large.
        stepping.document().take_as_large(2 + program.term.size() % 3);
        Engines {
            fast: load(),
            stepping,
            work: Work::new(calculus.language(), &program.term),
            commands: 0,
        }
    }

    /// With a `monitor`, the states of the stepping mode are checked too.
    pub fn compare(
        &mut self,
        command: &Command,
        model: &Model,
        monitor: Option<Monitor>,
        out: &mut Outcome,
    ) {
        let Model { editor: reference, result: expected, program } = *model;
        if let Ok(previewed) = self.stepping.preview(command, Editor::program) {
            out.require(Property::Engine, is_exactly(&previewed, program), || {
                let previewed = reference.language().printer().print(&previewed).text;
                format!(
                    "the reference gives `{}`\nthe engine previews `{previewed}`",
                    reference.text()
                )
            });
        }
        let stepped = match monitor {
            Some(monitor) => self.step(command, monitor, out),
            None => self.stepping.apply(command),
        };
        let (changed, warned) = (changes(reference), warnings(reference));
        let applied = self.apply(command, program, out);
        out.expect(Property::Arena, self.stepping.document().audit());
        // Walking an arena that is not sound might never end.
        if out.breaks(Property::Arena) {
            return;
        }
        self.commands += 1;
        let (fast, stepping) = (self.fast.program(), self.stepping.program());
        let turn = self.commands + program.size();
        out.expect(Property::Arena, lookups::check(self.stepping.document(), &stepping, turn));
        for (result, engine, found) in
            [(applied, &self.fast, fast), (stepped, &self.stepping, stepping)]
        {
            let differ =
                |ours, theirs| format!("the reference gives {ours}\nthe engine gives {theirs}");
            out.require(Property::Engine, result == *expected, || {
                differ(said(expected), said(&result))
            });
            out.require(Property::Engine, is_exactly(&found, program), || {
                differ(format!("`{}`", reference.text()), format!("`{}`", engine.text()))
            });
            out.require(Property::Engine, changes(engine) == changed, || {
                differ(listed(reference), listed(engine))
            });
            out.require(Property::Engine, warnings(engine) == warned, || {
                differ(format!("the warnings {warned:?}"), format!("{:?}", warnings(engine)))
            });
        }
        if expected.is_ok() && !matches!(command, Command::Undo | Command::Redo | Command::Copy(..))
        {
            let is_refused = self.stepping.apply(&Command::Redo).is_err();
            out.require(Property::Undo, is_refused, || {
                format!("the engine accepts `redo` after `{command}`")
            });
            if !is_refused {
                return;
            }
        }
        // A preview that no command follows must leave no trace either.
        let _ =
            self.stepping.preview(&Command::Erase(Place::Path(vec![self.commands % 2])), |_| ());
    }

    /// Gives the fast engine a command that should lead to `program`, and audits it.
    pub fn apply(&mut self, command: &Command, program: &Term, out: &mut Outcome) -> Result<()> {
        let start = self.fast.document().work();
        let result = self.fast.apply(command);
        let spent = self.fast.document().work() - start;
        out.expect(Property::Work, self.work.judge(self.fast.language(), command, program, spent));
        out.expect(Property::Arena, self.fast.document().audit());
        result
    }

    /// The last thing to ask of them, as the reference does not follow.
    pub fn crowd(mut self, out: &mut Outcome) {
        out.expect(Property::Arena, lookups::crowd(&mut self.stepping, self.commands));
    }

    pub fn program(&self) -> Term {
        self.fast.program()
    }

    fn step(&mut self, command: &Command, mut monitor: Monitor, out: &mut Outcome) -> Result<()> {
        let language = self.stepping.language().clone();
        self.stepping.apply_watched(command, &mut |rule, state| {
            let violation = monitor.check(rule, state).err();
            let is_typed =
                violation.as_ref().is_none_or(|v| v.invariant != Invariant::Preservation);
            let shown = |v| format!("{v}\nin `{}`", language.show(state));
            out.expect(Property::EngineSteps, violation.map(shown).map_or(Ok(()), Err));
            is_typed.then_some(()).ok_or_else(|| Error::new(ErrorKind::Rules, "an ill-typed state"))
        })
    }
}

fn warnings<D: Document>(editor: &Editor<D>) -> Vec<(Vec<usize>, String)> {
    editor.warnings().into_iter().map(|w| (editor.path_of(w.node), w.message)).collect()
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
