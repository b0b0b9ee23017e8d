//! The bounds on the engine's work, which it counts in cells, types and entries of its indexes.

use pantograph_spec::{Command, Language, Term};

/// The work that any command may take for each unit of [`weight`] of the programs before and after
/// it, and for each byte of its own text.
const FOR_EACH_UNIT: u64 = 4;
/// What a history may add to the work on the same program freshly loaded, for each node: labels
/// run out of room, and are then spread anew.
const FOR_EACH_NODE: u64 = 1;
/// The commands after which there is a history to speak of.
const FIRST_COMMANDS: usize = 8;

/// Follows the commands that one engine gets.
pub(super) struct Work {
    program: Term,
    weight: u64,
    commands: usize,
}

/// The constructors in all the types of a program's nodes, binders and declared constructors.
fn weight(language: &Language, program: &Term) -> u64 {
    let language = language.of(program);
    let constructors = language.data_types().iter().flat_map(|data| &data.constructors);
    let declared = constructors.map(|constructor| &language.form(constructor.id).conclusion);
    let types = program.subterms().flat_map(Term::own_types).chain(declared);
    types.map(|ty| 1 + ty.size() as u64).sum()
}

impl Work {
    pub fn new(language: &Language, program: &Term) -> Work {
        Work { program: program.clone(), weight: weight(language, program), commands: 0 }
    }

    /// Takes a command, the program that it leaves, and the work that was `spent` on it.
    pub fn judge(
        &mut self,
        language: &Language,
        command: &Command,
        after: &Term,
        spent: u64,
    ) -> Result<(), String> {
        let before = std::mem::replace(&mut self.program, after.clone());
        self.commands += 1;
        let weights = std::mem::replace(&mut self.weight, weight(language, after)) + self.weight;
        let allowed = || FOR_EACH_UNIT * (weights + command.to_string().len() as u64);
        if spent > FOR_EACH_UNIT * weights && spent > allowed() {
            return Err(format!(
                "`{command}` takes {spent} units of work, where its size allows {}",
                allowed()
            ));
        }
        let needs_history = matches!(command, Command::Paste(_) | Command::Undo | Command::Redo);
        if needs_history || self.commands <= FIRST_COMMANDS {
            return Ok(());
        }
        let nodes = (before.size() + after.size()) as u64;
        let mut fresh = pantograph_engine::load(language.clone(), before);
        let loading = fresh.document().work();
        // A position names nothing in a program without a text.
        let Ok(()) = fresh.apply(command) else { return Ok(()) };
        let needed = fresh.document().work() - loading;
        match spent <= 2 * needed + FOR_EACH_NODE * nodes {
            true => Ok(()),
            false => Err(format!(
                "`{command}` takes {spent} units of work, but only {needed} without the history"
            )),
        }
    }
}

#[cfg(test)]
mod tests {
    use pantograph_spec::Place;

    use super::*;

    #[test]
    fn work_that_grows_with_the_history_is_noticed() {
        let language = Language::core();
        let program = language.read_program("fun f : Int -> Int => f (f (f 1))").unwrap().term;
        let command = Command::Copy(Place::Path(vec![0, 0]), None);
        let mut work = Work::new(&language, &program);
        let mut judge = |spent| work.judge(&language, &command, &program, spent);
        assert!((0..100).all(|_| judge(4).is_ok()));
        assert!(judge(100).unwrap_err().contains("without the history"));
        assert!(judge(10_000).unwrap_err().contains("its size allows"));
    }
}
