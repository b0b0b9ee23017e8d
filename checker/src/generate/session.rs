//! Commands in the runs in which a user gives them: a cut and its paste, a copy that waits for a
//! rename, many undos in a row, one place that is edited again and again.

use pantograph_spec::{Command, FormId, Head, Place, Term};

use super::edits::Kind;
use super::{Generator, places};

/// What is still to come of a run of commands.
#[derive(Clone)]
enum Planned {
    Any(Kind),
    Exactly(Command),
    /// A paste over a leaf, where the clip's variables are most likely to be in scope.
    PasteAtLeaf,
}

/// A source of commands for one program.
pub(crate) struct Session {
    /// The next is last.
    plan: Vec<Planned>,
    /// The nodes past which the program is cut back.
    most_nodes: usize,
    /// The most commands in one run.
    longest_run: usize,
}

const KINDS: [Kind; 14] = {
    use Kind::*;
    [
        Insert, Delete, Annotate, Retype, Fill, Replace, Erase, Rename, Clip, Paste, Move, Swap,
        Undo, Redo,
    ]
};

/// Contexts that fit any term. They make binders, unknowns, and variables to look up.
const WRAPPERS: [&str; 8] = [
    "let x = ? in @",
    "let x = 1 in @",
    "let f = fun y => y in @",
    "if ? then @ else ?",
    "(fun x => @) ?",
    "let y = @ in y",
    "let y = y in @ ~y",
    "match ? with | nil => ? | cons h h => @",
];

/// A type is cut back once it has this many constructors.
const LARGEST_TYPE: usize = 24;

impl Session {
    /// For a script of this many commands on a program that may grow to `most_nodes`.
    pub fn new(commands: usize, most_nodes: usize) -> Session {
        Session { plan: Vec::new(), most_nodes, longest_run: 1 + commands.min(200) / 8 }
    }

    pub fn command(&mut self, generator: &mut Generator, program: &Term) -> Command {
        loop {
            let command = match self.plan.pop() {
                Some(Planned::Exactly(command)) => Some(command),
                Some(Planned::Any(kind)) => generator.command_among(kind, program),
                Some(Planned::PasteAtLeaf) => generator
                    .path(program, |term| term.children.is_empty())
                    .map(Place::Path)
                    .map(Command::Paste),
                None => {
                    self.plan = self.run(generator, program).unwrap_or_default();
                    self.plan.reverse();
                    None
                }
            };
            if let Some(command) = command {
                return command;
            }
        }
    }

    /// `None` if the program has no place for the run that is drawn.
    fn run(&self, generator: &mut Generator, program: &Term) -> Option<Vec<Planned>> {
        use Planned::{Any, Exactly, PasteAtLeaf};
        if let Some(command) = self.cut_back(generator, program) {
            return Some(vec![Exactly(command)]);
        }
        let length = 1 + generator.below(self.longest_run);
        let once = |command| vec![Exactly(command)];
        Some(match generator.below(24) {
            0..4 => once(generator.move_along_spine(program, FormId::FUN)?),
            4 => once(generator.move_along_spine(program, FormId::APP)?),
            5 => once(generator.move_along_spine(program, FormId::LET)?),
            6 | 7 => {
                let (outer, inner) = generator.selection(program)?;
                let takes = if inner.is_none() && generator.one_in(4) {
                    Command::Copy
                } else {
                    Command::Cut
                };
                let mut run =
                    vec![Exactly(takes(outer.clone(), inner)), Exactly(Command::Paste(outer))];
                run.extend(generator.one_in(2).then_some(Any(Kind::Undo)));
                run
            }
            8..11 => {
                let has_variable = |term: &Term| {
                    term.size() < 6 && term.subterms().any(|t| matches!(t.head, Head::Var(..)))
                };
                let place = Place::Path(generator.path(program, has_variable)?);
                let takes = if generator.one_in(2) { Command::Copy } else { Command::Cut };
                let mut run = vec![Exactly(takes(place, None))];
                let meanwhile =
                    [Kind::Rename, Kind::Rename, Kind::Undo, Kind::Retype, Kind::Insert];
                run.extend(
                    (0..generator.below(3))
                        .filter_map(|_| generator.pick(&meanwhile).copied().map(Any)),
                );
                run.push(PasteAtLeaf);
                run
            }
            11 | 12 => {
                let path = generator.path(program, |term| term.is(FormId::FUN))?;
                let (outer, inner) =
                    (Place::Path(path.clone()), Place::Path([&path[..], &[0]].concat()));
                let added = Command::Insert(outer.clone(), "fun y : Int => @".into());
                let mut run = vec![Exactly(Command::Delete(outer, inner)), Exactly(added)];
                run.rotate_left(generator.below(2));
                run
            }
            13 => {
                let redone = generator.below(length + 1);
                [vec![Any(Kind::Undo); length], vec![Any(Kind::Redo); redone]].concat()
            }
            14 | 16 if self.longest_run > 2 => {
                // Nesting at one place uses up the room between the arena's labels.
                let mut path = generator.path(program, |_| true)?;
                let (wrapper, inwards) = (generator.pick(&WRAPPERS)?, generator.one_in(2));
                let step = (inwards && wrapper.starts_with("let x")).then_some(1);
                let mut wrap = |_| {
                    let place = Place::Path(path.clone());
                    path.extend(step);
                    Exactly(Command::Insert(place, wrapper.to_string()))
                };
                (0..length.max(2 * self.longest_run / 3))
                    .map(&mut wrap)
                    .chain([Any(Kind::Fill), Any(Kind::Swap), Any(Kind::Rename)])
                    .collect()
            }
            15 => {
                let place = Place::Path(generator.path(program, |_| true)?);
                vec![
                    Exactly(Command::Insert(place, generator.pick(&WRAPPERS)?.to_string())),
                    Any(Kind::Fill),
                ]
            }
            _ => vec![Any(*generator.pick(&KINDS)?)],
        })
    }

    /// The reference interpreter is too slow for a program that grows without end.
    fn cut_back(&self, generator: &mut Generator, program: &Term) -> Option<Command> {
        let is_large = |term: &Term| term.ty.size() > LARGEST_TYPE;
        if program.subterms().any(is_large) && !generator.one_in(4) {
            return Some(Command::Undo);
        }
        let size = Some(program.size()).filter(|&size| size > self.most_nodes)?;
        let outer = generator.path(program, |term| 3 * term.size() > size - self.most_nodes + 6)?;
        let down = generator.path(program.at(&outer)?, |_| true)?;
        let inner = Place::Path([&outer[..], &down].concat());
        Some(if down.is_empty() {
            Command::Erase(inner)
        } else {
            Command::Delete(Place::Path(outer), inner)
        })
    }
}

impl Generator<'_> {
    fn path(&mut self, program: &Term, suits: impl Fn(&Term) -> bool) -> Option<Vec<usize>> {
        self.weighted(
            places(program).into_iter().map(|(path, term)| (usize::from(suits(term)), path)),
        )
    }

    /// A term, or a context of up to three steps.
    fn selection(&mut self, program: &Term) -> Option<(Place, Option<Place>)> {
        let path = self.path(program, |_| true)?;
        let outer = path[..path.len().saturating_sub(self.below(4))].to_vec();
        let inner = (outer != path).then_some(Place::Path(path));
        Some((Place::Path(outer), inner))
    }

    /// Moves a step of this form, perhaps with the next, past others of its function, call or definitions.
    fn move_along_spine(&mut self, program: &Term, form: FormId) -> Option<Command> {
        let onward = |term: &Term| match term.form()? {
            FormId::APP | FormId::COMMENTED if form == FormId::APP => Some(0),
            FormId::FUN if form != FormId::APP => Some(0),
            FormId::LET if form != FormId::APP => Some(1),
            _ => None,
        };
        let is_long = |term: &Term| onward(term).and_then(|i| onward(&term.children[i])).is_some();
        let mut spine = vec![self.path(program, is_long)?];
        while let Some(child) = onward(program.at(spine.last()?)?) {
            spine.push([&spine.last()?[..], &[child]].concat());
        }
        let is_step =
            |i: usize| i + 1 < spine.len() && program.at(&spine[i]).is_some_and(|t| t.is(form));
        let outer = self.weighted((0..spine.len()).map(|i| (usize::from(is_step(i)), i)))?;
        let inner = outer + 1 + usize::from(outer + 2 < spine.len() && self.one_in(4));
        let to =
            self.weighted((0..spine.len()).map(|i| (usize::from(i < outer || i > inner), i)))?;
        let [outer, inner, to] = [outer, inner, to].map(|i| Place::Path(spine[i].clone()));
        Some(Command::Move(outer, inner, to))
    }
}
