//! One program under edit, shared by every tab that shows it. An edit counts only once it is saved.

use std::mem::replace;
use std::sync::Arc;

use pantograph_spec::{
    Calculus, Clip, Command, Completion, Language, Place, Program, Script, brief, is_saved,
};

use crate::changes::{self, Item};
use crate::cursor::{Cursor, Part};
use crate::examples::Example;
use crate::history::{Edit, History};
use crate::printout::{Index, Printout, ROOT};
use crate::run::Run;
use crate::stepper::Replay;
use crate::stored::Stored;
use crate::wording::Refusal;
use crate::{Host, Storage};

/// Where the program comes from, and where its edits go.
pub enum Origin {
    File(Stored),
    /// The JSON of the authors' editor, which is never written.
    Imported,
    Example(Example),
    Memory,
}

/// What happened last.
pub struct Last {
    pub summary: String,
    pub changes: Vec<(Index, Item)>,
    pub replay: Option<Arc<Replay>>,
}

pub struct Session {
    host: Arc<dyn Host>,
    pub name: String,
    pub origin: Origin,
    pub history: History,
    /// The rules that the workbench was opened with, unless they are a `RuleSet`.
    pub own_rules: Option<Calculus>,
    pub last: Option<Last>,
    /// The text of what is on the editor's clipboard.
    pub copied: Option<String>,
    /// Until the next change: where a cut put the cursor, and the place of the term that it left.
    /// They differ if that term got a hole or a mark.
    pub cut: Option<(Cursor, Place)>,
    printout: Arc<Printout>,
    /// The node where the user typed last, a text, and what fits there and starts with that. Each
    /// further key only narrows it.
    completions: Option<(Index, String, Arc<[Completion]>)>,
    run: Arc<Run>,
    revision: u64,
}

impl Session {
    pub fn open(
        host: Arc<dyn Host>,
        calculus: Calculus,
        name: &str,
        text: &str,
        storage: Option<Box<dyn Storage>>,
    ) -> pantograph_spec::Result<Session> {
        let program = read(&*host, calculus.language(), text)?;
        let origin = match storage {
            _ if is_saved(text) => Origin::Imported,
            Some(storage) => Origin::File(Stored::new(storage, text)),
            None => Origin::Memory,
        };
        Ok(Session::new(host, name.into(), origin, History::new(calculus, program)))
    }

    /// A counterexample opens with its edit made, ready to be stepped through.
    pub fn example(host: Arc<dyn Host>, example: Example) -> Result<Session, Refusal> {
        let history =
            History::new(Calculus::new(Language::core(), example.rules), example.program()?);
        let name = format!("{}.pg", example.name);
        let mut session = Session::new(host, name, Origin::Example(example.clone()), history);
        if example.is_counterexample {
            session.demonstrate(&example.script()?)?;
        }
        Ok(session)
    }

    fn new(host: Arc<dyn Host>, name: String, origin: Origin, mut history: History) -> Session {
        let printout = print(&*host, &mut history);
        let own_rules = history.rules().is_none().then(|| history.calculus());
        let (run, revision) =
            (Arc::new(Run::new(printout.clone(), host.bounds())), host.now().as_micros() as u64);
        Session {
            host,
            name,
            origin,
            history,
            own_rules,
            last: None,
            copied: None,
            cut: None,
            printout,
            completions: None,
            run,
            revision,
        }
    }

    pub fn printout(&self) -> Arc<Printout> {
        self.printout.clone()
    }

    pub fn run(&self) -> Arc<Run> {
        self.run.clone()
    }

    /// A number that changes whenever a tab must look again.
    pub fn revision(&self) -> u64 {
        self.revision
    }

    pub fn conflict(&self) -> Option<String> {
        if let Origin::File(file) = &self.origin { file.conflict.clone() } else { None }
    }

    pub fn replay(&self) -> Result<Arc<Replay>, Refusal> {
        let replay = self.last.as_ref().and_then(|last| last.replay.clone());
        Ok(replay.ok_or("there is nothing to step through yet: wrap a term, delete a selection or change an annotation")?)
    }

    /// A node's place as a script would write it.
    pub fn place(&mut self, node: Index) -> Place {
        let (id, editor) = (self.printout.id(node), self.history.editor());
        editor.place_of(id).unwrap_or_else(|| Place::Path(editor.path_of(id)))
    }

    /// At least the completions whose labels start with `typed`.
    pub fn completions(&mut self, node: Index, typed: &str) -> Result<Arc<[Completion]>, Refusal> {
        // A label is one word, so the variables in scope need no visit.
        if typed.contains([' ', '@']) && !typed.starts_with('`') {
            return Ok([].into());
        }
        if let Some((at, start, known)) = &self.completions
            && *at == node
            && typed.starts_with(start)
        {
            return Ok(known.clone());
        }
        let found = self.history.editor().completions_of(&self.printout.id(node).into(), typed)?;
        Ok(self.completions.insert((node, typed.into(), found.into())).2.clone())
    }

    /// Takes up what something else has written to the file.
    pub fn follow_file(&mut self) {
        let (conflict, Origin::File(file)) = (self.conflict(), &mut self.origin) else { return };
        if let Some(program) = file.news(&self.printout.language.undeclared()) {
            self.restart(
                self.history.calculus(),
                program,
                "Loaded the file, which changed outside.",
            );
        } else if file.conflict != conflict {
            self.revision += 1;
        }
    }

    pub fn overwrite(&mut self) -> Result<(), Refusal> {
        if let Origin::File(file) = &mut self.origin {
            file.overwrite(&self.printout.whole_text()?)?;
            self.revision += 1;
        }
        Ok(())
    }

    /// Reads a text that is to take the program's place. An error names its line.
    pub fn read(&self, text: &str) -> Result<Program, Refusal> {
        read(&*self.host, &self.printout.language.undeclared(), text)
            .map_err(|error| Refusal::in_text(error, text))
    }

    /// Goes on with another program and saves it, or does neither.
    pub fn load(&mut self, program: Program, summary: &str) -> Result<(), Refusal> {
        if let Origin::File(file) = &mut self.origin {
            file.save(&self.printout.language.undeclared().printer().text(&program.term)?)?;
        }
        self.restart(self.history.calculus(), program, summary);
        Ok(())
    }

    pub fn restart(&mut self, calculus: Calculus, program: Program, summary: &str) {
        self.history.restart(calculus, program);
        let printout = print(&*self.host, &mut self.history);
        self.show(printout, Some(Last { summary: summary.into(), changes: vec![], replay: None }));
        self.copied = None;
    }

    /// Later edits use these rules, and so does the replay of the last one.
    pub fn switch_rules(&mut self, calculus: Calculus) {
        if calculus.rule_set() == self.history.rules() {
            return;
        }
        let mut last = self.last.take();
        self.restart(calculus.clone(), self.printout.program().into(), "");
        if let Some(Last { replay: Some(replay), .. }) = &mut last {
            *replay = Arc::new(replay.under(calculus));
        }
        self.last = last;
    }

    /// Runs the script of an example or of a link.
    pub fn demonstrate(&mut self, script: &Script) -> Result<(), Refusal> {
        for command in script.commands() {
            let edit = self.record(command.clone(), Cursor::on(ROOT, Part::Term));
            let (before, calculus) = (self.printout(), self.history.calculus());
            match command {
                Command::Undo => _ = self.undo()?,
                Command::Redo => _ = self.redo()?,
                Command::Copy(..) => self.history.editor().apply(command)?,
                // An edit that the rules cannot finish is the point of some counterexamples.
                _ => {
                    if let Err(refusal) = self.edit(command.clone(), edit.cursor) {
                        let summary = format!("`{}` fails: {}", brief(command), refusal.message);
                        let replay = edit
                            .propagates()
                            .then(|| Arc::new(Replay::new(before, edit, calculus)));
                        self.show(self.printout(), Some(Last { summary, changes: vec![], replay }));
                        break;
                    }
                }
            }
        }
        Ok(())
    }

    fn record(&mut self, command: Command, cursor: Cursor) -> Edit {
        let editor = self.history.editor();
        let pasted = match (&command, editor.clipboard()) {
            (Command::Paste(place), Some(clip @ Clip::Context(_)))
                if !editor.pastes_back(place) =>
            {
                Some(clip.text(&self.printout.language))
            }
            _ => None,
        };
        Edit { command, pasted, cursor }
    }

    /// Applies a command and saves the result, or does neither.
    pub fn edit(&mut self, command: Command, cursor: Cursor) -> Result<(), Refusal> {
        let edit = self.record(command, cursor);
        self.history.apply(edit.clone())?;
        self.settle("", Some(edit), true).or_else(|refusal| {
            self.history.undo()?;
            self.history.forget_redo();
            Err(refusal)
        })
    }

    /// Gives the cursor of the edit that was taken back.
    pub fn undo(&mut self) -> Result<Option<Cursor>, Refusal> {
        let edit = self.history.undo()?;
        self.settle("Undid ", edit.clone(), false).or_else(|refusal| {
            self.history.redo()?;
            Err(refusal)
        })?;
        Ok(edit.map(|edit| edit.cursor))
    }

    /// Gives the cursor, in the program before it, of the edit that was restored.
    pub fn redo(&mut self) -> Result<Option<Cursor>, Refusal> {
        if !self.history.can_redo() {
            return Err("there is nothing to redo".into());
        }
        let edit = self.history.redo()?;
        self.settle("Redid ", edit.clone(), true).or_else(|refusal| {
            self.history.undo()?;
            Err(refusal)
        })?;
        Ok(edit.map(|edit| edit.cursor))
    }

    /// Saves what the editor now holds, and only then shows it.
    fn settle(&mut self, verb: &str, edit: Option<Edit>, forwards: bool) -> Result<(), Refusal> {
        if let Some(bounds) = self.host.bounds() {
            bounds.check(&self.history.editor().packed())?;
        }
        let printout = match edit {
            Some(_) => Arc::new(self.printout.after_command(&*self.host, self.history.editor())),
            None => print(&*self.host, &mut self.history),
        };
        match &mut self.origin {
            Origin::File(file) => file.save(&printout.whole_text()?)?,
            _ => printout.check_limits()?,
        }
        let Some(edit) = edit else {
            let summary =
                format!("{verb}a change of the rules, of a comment or of the whole program.");
            self.show(printout, Some(Last { summary, changes: vec![], replay: None }));
            self.copied = None;
            return Ok(());
        };
        let own = forwards.then_some(edit.cursor);
        let changes = changes::between(&self.printout, &printout, self.history.editor(), own);
        let summary = format!("{verb}`{}`", brief(&edit.command));
        let replay = (forwards && edit.propagates()).then(|| {
            Arc::new(
                Replay::new(self.printout(), edit, self.history.calculus())
                    .after(self.history.done()),
            )
        });
        self.show(printout, Some(Last { summary, changes, replay }));
        Ok(())
    }

    fn show(&mut self, printout: Arc<Printout>, last: Option<Last>) {
        self.run.cancel();
        self.run = Arc::new(Run::new(printout.clone(), self.host.bounds()));
        self.cut = None;
        let old = (
            replace(&mut self.printout, printout),
            replace(&mut self.last, last),
            self.completions.take(),
        );
        // Freeing a large program takes milliseconds, which the reply need not wait for.
        self.host.later(Box::new(move || drop(old)));
        self.revision += 1;
    }
}

/// A blank text is a hole.
fn read(host: &dyn Host, language: &Language, text: &str) -> pantograph_spec::Result<Program> {
    host.bounds().map_or(Ok(()), |bounds| bounds.check_text(text))?;
    let program = language.read_packed(if text.trim().is_empty() { "?" } else { text })?;
    host.bounds().map_or(Ok(()), |bounds| bounds.check(&program))?;
    Ok(program.into())
}

fn print(host: &dyn Host, history: &mut History) -> Arc<Printout> {
    Arc::new(Printout::of_program(host, history.editor()))
}
