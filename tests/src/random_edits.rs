//! Edits of every kind at random nodes of a large program.

use pantograph_spec::{Command, FormId, Name, Place, Term};
use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

/// The number of kinds, which come in turn.
const KINDS: usize = 10;

/// A command, after a `copy` if it is a paste.
pub type Edit = (Option<Command>, Command);

/// Edits that each apply to `program`, whose nodes have ids, unless a place happens not to fit.
pub fn random_edits(program: &Term, seed: u64) -> impl Iterator<Item = Edit> {
    let mut random = ChaCha8Rng::seed_from_u64(seed);
    let nodes: Vec<&Term> = program.subterms().collect();
    let place = |term: &Term| Place::Node(term.id.unwrap());
    (0..).map(move |i| {
        let mut pick = |fits: &dyn Fn(&Term) -> bool| loop {
            let term = *nodes.choose(&mut random).unwrap();
            if fits(term) {
                break term;
            }
        };
        let (any, other, hole) = (pick(&|_| true), pick(&|_| true), pick(&|t| t.is(FormId::HOLE)));
        let (outer, binder) = (
            pick(&|t| !t.children.is_empty()),
            pick(&|t| t.form().is_some_and(FormId::is_annotated)),
        );
        let above = pick(&|t| t.children.last().is_some_and(|last| !last.children.is_empty()));
        let (inner, ty) = (outer.children.choose(&mut random).unwrap(), &binder.binders[0].ty);
        let mut text = |choices: &[&str]| choices.choose(&mut random).unwrap().to_string();
        let command = match i % KINDS {
            0 => Command::Insert(
                place(any),
                text(&[
                    "fun y : Int => @",
                    "let y = 1 in @",
                    "if true then @ else ?",
                    "cons @ nil",
                ]),
            ),
            1 => Command::Delete(place(outer), place(inner)),
            2 => Command::Annotate(
                place(binder),
                text(&[&format!("+[Bool -> [{ty}]]"), &format!("({ty} / Bool)")]),
            ),
            3 => {
                Command::Retype(place(binder), text(&["Int", "List Bool", &format!("Int -> {ty}")]))
            }
            4 => Command::Fill(place(hole), text(&["nil", "cons 1 l", "sort", "total l"])),
            5 => Command::Erase(place(any)),
            6 => Command::Rename(place(binder), None, Name::new("renamed")),
            7 if random.random() => Command::Cut(place(outer), Some(place(inner))),
            7 => Command::Cut(place(any), None),
            8 => return (Some(Command::Copy(place(other), None)), Command::Paste(place(any))),
            _ if random.random() => Command::Swap(place(any), place(other)),
            _ => {
                let last = above.children.last().unwrap();
                Command::Move(place(above), place(last), place(last.children.last().unwrap()))
            }
        };
        (None, command)
    })
}

/// The command with a path for each node, so that another editor can run it. `None` if one is gone.
pub fn by_path(command: &Command, engine: &pantograph_engine::Engine) -> Option<Command> {
    let mut command = command.clone();
    let places = match &mut command {
        Command::Move(a, b, c) => vec![a, b, c],
        Command::Delete(a, b) | Command::Swap(a, b) | Command::Cut(a, Some(b)) => vec![a, b],
        Command::Insert(a, _)
        | Command::Annotate(a, _)
        | Command::Retype(a, _)
        | Command::Fill(a, _) => vec![a],
        Command::Erase(a)
        | Command::Rename(a, ..)
        | Command::Cut(a, _)
        | Command::Copy(a, _)
        | Command::Paste(a) => vec![a],
        _ => vec![],
    };
    for place in places {
        *place = Place::Path(engine.path_of(engine.find(place).ok()?));
    }
    Some(command)
}
