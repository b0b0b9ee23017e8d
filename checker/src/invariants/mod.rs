//! What must hold of every state of a propagation: its typing, and the invariants of Appendix B.
//!
//! ```
//! use pantograph_checker::invariants::Monitor;
//! use pantograph_spec::{Calculus, Command, Editor, Language, Order, Place, RuleSet};
//!
//! let calculus = Calculus::new(Language::core(), RuleSet::REPAIRED);
//! let program = Language::core().read_program("(fun x : Int => x) 10")?;
//! let mut editor = Editor::reference(calculus.clone(), Order::First, program);
//! let mut monitor = Monitor::new(&calculus);
//! let insert = Command::Insert(Place::Path(vec![1]), "fun y : Bool => @".into());
//! editor.apply_watched(&insert, &mut |rule, state| Ok(monitor.check(rule, state)?))?;
//! # Ok::<(), pantograph_spec::Error>(())
//! ```

mod census;
mod measure;
mod printed_measure;
mod typing;

use std::fmt;

use census::Census;
#[cfg(all(test, feature = "z3"))]
pub(crate) use measure::layered_parts;
use pantograph_spec::{Calculus, Error, ErrorKind, Place, Repair, Rule, Term, Tree};
pub(crate) use typing::{End, endpoint};
pub use typing::{check_program, check_types};

/// A claim about every state that an edit reaches.
///
/// Up-like and down-like go by roles under the `roles` repair, and otherwise by where a boundary
/// stands, as in the paper.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Invariant {
    /// The state is well typed, at the type of the state before it.
    Preservation,
    /// Lemma 1: an up boundary changes a type or one variable.
    UpShape,
    /// Lemma 2: a boundary in a neutral form is type-only or context-only.
    NeutralShape,
    /// No down-like boundary becomes up-like: no step adds to the up-like ones.
    StaysDown,
    /// Property 1: at most one boundary is up-like.
    OneUpLike,
    /// Property 2: no boundary is above an up-like one.
    NothingAbove,
}

impl Invariant {
    /// Every invariant, in the order in which they are checked.
    pub const ALL: &[Invariant] = &[
        Invariant::Preservation,
        Invariant::UpShape,
        Invariant::NeutralShape,
        Invariant::StaysDown,
        Invariant::OneUpLike,
        Invariant::NothingAbove,
    ];

    /// Its name in reports.
    pub fn name(self) -> &'static str {
        match self {
            Invariant::Preservation => "preservation",
            Invariant::UpShape => "lemma-1",
            Invariant::NeutralShape => "lemma-2",
            Invariant::StaysDown => "stays-down",
            Invariant::OneUpLike => "property-1",
            Invariant::NothingAbove => "property-2",
        }
    }

    /// What it says, in a line.
    pub fn statement(self) -> &'static str {
        match self {
            Invariant::Preservation => "every state is well typed, at the same type",
            Invariant::UpShape => "an up boundary changes a type or one variable",
            Invariant::NeutralShape => "a boundary in a neutral form is type-only or context-only",
            Invariant::StaysDown => "no down-like boundary becomes up-like",
            Invariant::OneUpLike => "at most one boundary is up-like",
            Invariant::NothingAbove => "no boundary is above an up-like one",
        }
    }
}

impl fmt::Display for Invariant {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

/// What is wrong with a state, and where.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("at {}: {reason}", Place::Path(place.clone()))]
#[non_exhaustive]
pub struct Fault {
    /// The path to the node at fault. A boundary counts as a node with one child.
    pub place: Vec<usize>,
    /// What is wrong there.
    pub reason: String,
}

/// A state that breaks an invariant.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("step {step} ({}) breaks {invariant} {fault}", rule.map_or("the set-up", Rule::name))]
#[non_exhaustive]
pub struct Violation {
    /// The number of the step that led to the state; 0 for the set-up.
    pub step: usize,
    /// The rule of that step.
    pub rule: Option<Rule>,
    /// The invariant.
    pub invariant: Invariant,
    /// The place and the reason.
    pub fault: Fault,
}

impl From<Violation> for Error {
    fn from(violation: Violation) -> Error {
        let (name, statement) = (violation.invariant, violation.invariant.statement());
        Error::new(ErrorKind::Rules, violation.to_string()).help(format!("{name}: {statement}"))
    }
}

/// Follows a propagation state by state, as a [`Watcher`](pantograph_spec::Watcher) sees it, on
/// the reference interpreter or the engine. Clone it to follow several steps from one state.
#[derive(Clone, Debug)]
pub struct Monitor<'a> {
    calculus: &'a Calculus,
    step: usize,
    /// The type of the last state, and its number of up-like boundaries.
    last: Option<(Tree, usize)>,
    /// The last state, if it was well typed.
    typed: Option<Term>,
}

impl<'a> Monitor<'a> {
    /// A monitor that has seen no state.
    pub fn new(calculus: &'a Calculus) -> Monitor<'a> {
        Monitor { calculus, step: 0, last: None, typed: None }
    }

    /// The number of up-like boundaries in the last state.
    pub(crate) fn up_like(&self) -> usize {
        self.last.as_ref().map_or(0, |(_, count)| *count)
    }

    /// Takes the state after a step by `rule`, or without a rule the set-up of a new propagation,
    /// and gives the first invariant that it breaks.
    pub fn check(&mut self, rule: Option<Rule>, state: &Term) -> Result<(), Violation> {
        self.violations(rule, state).into_iter().next().map_or(Ok(()), Err)
    }

    /// The same, with one violation for each invariant that is broken. The others of
    /// [`Invariant::ALL`] hold.
    pub fn violations(&mut self, rule: Option<Rule>, state: &Term) -> Vec<Violation> {
        let census = Census::of(self.calculus, state);
        let last = self.last.replace((state.ty.clone(), census.count_up_like()));
        let last = last.filter(|_| rule.is_some());
        self.step = if rule.is_some() { self.step + 1 } else { 0 };

        let language = self.calculus.language();
        let typing = match &self.typed {
            Some(before) => typing::check_types_after(language, before, state),
            None => check_types(language, state),
        };
        self.typed = typing.is_ok().then(|| state.clone());

        let changed_type = || {
            let (before, _) = last.as_ref().filter(|(before, _)| *before != state.ty)?;
            let reason = format!("the type was `{before}`, and is now `{}`", state.ty);
            Some(Fault { place: vec![], reason })
        };
        let fault = |invariant| match invariant {
            Invariant::Preservation => typing.clone().err().or_else(changed_type),
            Invariant::UpShape => census.up_shape(),
            Invariant::NeutralShape => census.neutral_shape(),
            Invariant::StaysDown => census.stays_down(last.as_ref()?.1),
            Invariant::OneUpLike => census.one_up_like(),
            Invariant::NothingAbove => census.nothing_above(),
        };
        let violation = |&invariant: &Invariant| {
            Some(Violation { step: self.step, rule, invariant, fault: fault(invariant)? })
        };
        Invariant::ALL.iter().filter_map(violation).collect()
    }
}

/// What every step must lower, in a well-founded order. Compare only measures of one calculus.
///
/// Under the `roles` repair it is the measure of `proofs-notes/measure.md`; otherwise it is the
/// paper's. It is for single steps of the reference interpreter, not for the engine's.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Measure(Kind);

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Kind {
    Printed(printed_measure::Printed),
    Layered(measure::Layered),
}

/// Each multiset is in braces, greatest first.
impl fmt::Display for Measure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&match &self.0 {
            Kind::Printed(measure) => measure.text(),
            Kind::Layered(measure) => measure.text(),
        })
    }
}

impl Measure {
    /// The measure of a well-typed state.
    pub fn of(calculus: &Calculus, state: &Term) -> Measure {
        Measure(match calculus.rules().has(Repair::Roles) {
            true => Kind::Layered(measure::Layered::of(state)),
            false => Kind::Printed(printed_measure::Printed::of(calculus, state)),
        })
    }
}
