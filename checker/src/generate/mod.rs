//! Well-typed programs and edits of them, for any language: at random, or all up to a size.
//!
//! ```
//! use pantograph_checker::generate::Generator;
//! use pantograph_checker::invariants::check_program;
//! use pantograph_spec::Language;
//!
//! let language = Language::core();
//! let program = Generator::new(&language, 7, 0).program(20);
//! assert!(program.size() <= 20 && check_program(&language, &program).is_ok());
//! ```

mod data;
mod edits;
mod exhaustive;
mod rare;
mod remarks;
mod running;
mod session;
mod smaller;
mod strategy;
mod terms;
mod types;

pub use exhaustive::Universe;
use pantograph_spec::{Calculus, Command, Editor, Label, Language, Order, Place, Term, Tree};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
pub(crate) use session::Session;
use smallvec::{SmallVec, smallvec};
pub use strategy::cases;

/// A program, and commands to run on it. Some of them may be refused.
#[derive(Clone, Debug)]
pub struct Case {
    /// The program.
    pub program: Term,
    /// The commands.
    pub script: Vec<Command>,
}

/// A source of random types, diffs, programs and commands.
#[derive(Clone, Debug)]
pub struct Generator<'a> {
    language: &'a Language,
    random: ChaCha8Rng,
    next_var: u32,
    /// Whether the last command filled the clipboard.
    has_clipped: bool,
    /// Whether to leave out what stops evaluation.
    runs: bool,
}

impl<'a> Generator<'a> {
    /// The generator for case number `case` of a run with this seed. It gives the same values on
    /// every machine.
    pub fn new(language: &'a Language, seed: u64, case: u64) -> Generator<'a> {
        let mut random = ChaCha8Rng::seed_from_u64(seed);
        random.set_stream(case);
        Generator { language, random, next_var: 0, has_clipped: false, runs: false }
    }

    /// A program of at most `size` nodes and `commands` commands, each drawn for the program that
    /// `calculus` makes of the ones before it.
    pub fn case(&mut self, calculus: &Calculus, size: usize, commands: usize) -> Case {
        let program = self.program(size);
        let mut editor = Editor::reference(calculus.clone(), Order::First, program.clone());
        let mut next = |_| {
            let command = self.command(&editor.program());
            // A refusal is part of the case.
            let _ = editor.apply(&command);
            command
        };
        Case { script: (0..commands).map(&mut next).collect(), program }
    }

    /// Draws from another language, and goes on with the same random numbers.
    pub fn within<T>(&mut self, language: &Language, draw: impl FnOnce(&mut Generator) -> T) -> T {
        let mut other = Generator { language, random: self.random.clone(), ..*self };
        let drawn = draw(&mut other);
        (self.random, self.next_var, self.has_clipped) =
            (other.random, other.next_var, other.has_clipped);
        drawn
    }

    /// A number below `bound`, or 0.
    pub(crate) fn below(&mut self, bound: usize) -> usize {
        self.random.random_range(0..bound.max(1) as u32) as usize
    }

    pub(crate) fn one_in(&mut self, n: usize) -> bool {
        self.below(n) == 0
    }

    fn pick<'t, T>(&mut self, items: &'t [T]) -> Option<&'t T> {
        items.get(self.below(items.len()))
    }

    /// One of the items, each as likely as its weight.
    fn weighted<T>(&mut self, items: impl Iterator<Item = (usize, T)>) -> Option<T> {
        let items: Vec<(usize, T)> = items.collect();
        let mut left = self.below(items.iter().map(|(weight, _)| weight).sum());
        items.into_iter().find_map(|(weight, item)| {
            let is_chosen = left < weight;
            left = left.saturating_sub(weight);
            is_chosen.then_some(item)
        })
    }
}

/// What each metavariable of a typing rule stands for, so far.
type Metas = SmallVec<[Option<Tree>; 2]>;

/// The values of a rule's `count` metavariables that make `pattern` equal `ty`.
fn matching(pattern: &Tree, ty: &Tree, count: usize) -> Option<Metas> {
    fn extend(pattern: &Tree, ty: &Tree, metas: &mut Metas) -> bool {
        if let Label::Meta(m) = pattern.label() {
            return metas[m as usize].get_or_insert_with(|| ty.clone()) == ty;
        }
        let mut pairs = pattern.children().iter().zip(ty.children());
        pattern.label() == ty.label() && pairs.all(|(pattern, ty)| extend(pattern, ty, metas))
    }
    let mut metas = smallvec![None; count];
    extend(pattern, ty, &mut metas).then_some(metas)
}

fn instance(pattern: &Tree, metas: &[Tree]) -> Tree {
    pattern.substitute(&mut |label| match label {
        Label::Meta(m) => Some(metas[m as usize].clone()),
        _ => None,
    })
}

/// Every subterm with its path, in preorder.
pub(crate) fn places(program: &Term) -> Vec<(Vec<usize>, &Term)> {
    let (mut stack, mut places) = (vec![(Vec::new(), program)], Vec::new());
    while let Some((path, term)) = stack.pop() {
        let children = term.children.iter().enumerate().rev();
        stack.extend(children.map(|(i, child)| ([&path[..], &[i]].concat(), child)));
        places.push((path, term));
    }
    places
}

/// The places that a command names.
pub(crate) fn places_of(command: &mut Command) -> Vec<&mut Place> {
    match command {
        Command::Insert(a, _)
        | Command::Annotate(a, _)
        | Command::Retype(a, _)
        | Command::Fill(a, _)
        | Command::Replace(a, _)
        | Command::Erase(a)
        | Command::Rename(a, ..)
        | Command::Paste(a) => vec![a],
        Command::Cut(a, b) | Command::Copy(a, b) => [a].into_iter().chain(b).collect(),
        Command::Delete(a, b) | Command::Swap(a, b) => vec![a, b],
        Command::Move(a, b, c) => vec![a, b, c],
        _ => vec![],
    }
}
