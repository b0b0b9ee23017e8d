//! The edits that are compared: those of the conformance cases, and random ones.

use pantograph_checker::generate::Generator;
use pantograph_engine::Engine;
use pantograph_spec::{
    Calculus, Command, Diff, Editor, Error, ErrorKind, Language, OneHoleContext, Order, Place,
    RuleSet, Script, Term,
};
use pantograph_tests::{Case, json_lines};

/// The most nodes of a random program, before its edits.
pub const SIZE: usize = 24;
/// The commands that a random program gets, one after the other.
const COMMANDS: usize = 4;

/// One of the three edits of §5.3.
pub enum Change {
    Insert(OneHoleContext),
    /// The path from the edit's place to the subterm that stays.
    Delete(Vec<usize>),
    Annotate(Diff),
}

/// An edit of a program, with what the engine made of it.
pub struct Edit {
    pub program: Term,
    pub place: Vec<usize>,
    pub change: Change,
    pub command: Command,
    pub engine_result: Term,
}

impl Edit {
    /// The state in which the reference interpreter starts.
    pub fn set_up(&self, calculus: &Calculus) -> Term {
        let term = self.program.at(&self.place).unwrap();
        let set_up = match &self.change {
            Change::Insert(context) => calculus.set_up_insert(context, term),
            Change::Delete(hole) => {
                let context = OneHoleContext::around(term, hole).unwrap();
                calculus.set_up_delete(&context, term.at(hole).unwrap())
            }
            Change::Annotate(diff) => calculus.set_up_annotate(term, diff),
        };
        self.program.replace(&self.place, set_up)
    }
}

/// Every edit of the paper's examples and of the cases from the authors' implementation.
pub fn conformance() -> Vec<Edit> {
    let files = ["tests/data/paper.jsonl", "tests/data/generated.jsonl"];
    let mut edits = Vec::new();
    for case in files.into_iter().flat_map(json_lines::<Case>) {
        let mut engine = pantograph_engine::open(&case.program).unwrap();
        for command in Script::read(&case.script.join("\n")).unwrap().commands() {
            edits.push(apply(&mut engine, command).unwrap_or_else(|| panic!("no edit: {case:?}")));
        }
    }
    edits
}

/// Random edits without end. The other commands, such as `move`, only vary the programs.
pub fn random(language: &Language, seed: u64) -> impl Iterator<Item = Edit> {
    (0..).flat_map(move |case| {
        let mut generator = Generator::new(language, seed, case);
        let mut engine = pantograph_engine::load(language.clone(), generator.program(SIZE));
        (0..COMMANDS).filter_map(move |_| {
            let command = generator.command(&engine.program());
            apply(&mut engine, &command)
        })
    })
}

/// Gives the engine a command. `None` if it is refused, or is not one of the three edits.
fn apply(engine: &mut Engine, command: &Command) -> Option<Edit> {
    let edit = resolve(engine, command);
    engine.apply(command).ok()?;
    let (program, place, change) = edit?;
    Some(Edit { program, place, change, command: command.clone(), engine_result: engine.program() })
}

fn resolve(engine: &Engine, command: &Command) -> Option<(Term, Vec<usize>, Change)> {
    let path = |place: &Place| Some(engine.path_of(engine.find(place).ok()?));
    match command {
        Command::Insert(place, _) => {
            let place = path(place)?;
            let (program, context) = typed_insertion(engine, command, &place)?;
            Some((program, place, Change::Insert(context)))
        }
        Command::Delete(outer, inner) => {
            let place = path(outer)?;
            let hole = path(inner)?.strip_prefix(&place[..])?.to_vec();
            Some((engine.program(), place, Change::Delete(hole)))
        }
        Command::Annotate(place, diff) => {
            let diff = engine.language().read_diff(diff).ok()?;
            Some((engine.program(), path(place)?, Change::Annotate(diff)))
        }
        _ => None,
    }
}

/// Inference types the text of a context, and may solve unknowns in the program. The editor shows
/// both only in the set-up `↑{C[↓{t}]}`, so they are cut out of that, without its diffs.
fn typed_insertion(
    engine: &Engine,
    command: &Command,
    place: &[usize],
) -> Option<(Term, OneHoleContext)> {
    let calculus = Calculus::new(engine.language().clone(), RuleSet::REPAIRED);
    let mut set_up = None;
    let _ = Editor::reference(calculus, Order::First, engine.program()).apply_watched(
        command,
        &mut |_, state| {
            set_up = Some(state.clone());
            Err(Error::new(ErrorKind::Rules, "only the set-up is wanted"))
        },
    );
    let set_up = set_up?;
    let filled = &set_up.at(place)?.children[0];
    let (mut inner, mut hole) = (filled, Vec::new());
    while inner.boundary().is_none() {
        let i = inner.children.iter().position(Term::has_boundary)?;
        hole.push(i);
        inner = &inner.children[i];
    }
    Some((set_up.replace(place, inner.children[0].clone()), OneHoleContext::around(filled, &hole)?))
}
