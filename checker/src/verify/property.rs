//! The claims that are put on trial.

use std::fmt;

use crate::invariants::Invariant;

/// A claim that [`verify`](super::verify) tests.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Property {
    /// No state that an edit reaches is stuck.
    Progress,
    /// Every step lowers the [`Measure`](crate::invariants::Measure).
    Termination,
    /// Every order of steps ends, whatever the measure does.
    Halting,
    /// Every order of steps gives the same program.
    Confluence,
    /// Preservation, or an invariant of Appendix B, holds of every state.
    Invariant(Invariant),
    /// Every command leaves a well-typed program.
    WellTyped,
    /// `undo` and `redo` give back each program exactly, and a refusal changes nothing.
    Undo,
    /// Printing a program and reading it gives the same term and comments.
    RoundTrip,
    /// The engine gives the reference's programs, errors and changes.
    Engine,
    /// The states that the engine shows keep every invariant.
    EngineSteps,
    /// A composition of diffs has the outer endpoints.
    DiffEndpoints,
    /// Composing with the identity changes nothing.
    DiffIdentity,
    /// `flip` gives what the paper's clauses give, exchanges the endpoints, and undoes itself.
    DiffFlip,
    /// Composition is associative: as printed under the paper's rules, and otherwise on diffs
    /// with no replacement that add or remove each label at one hole position.
    Associativity,
    /// The example that calls for each repair gives its intended program.
    Examples,
    /// Nothing panics.
    NoPanic,
    /// `compose` gives what the paper's clauses give.
    DiffCompose,
    /// Renaming, reordering parameters, and cut and paste in place keep the value.
    Meaning,
    /// Each variable keeps its binder, or else binds as the manual says.
    Binding,
    /// Every subterm that a command does not remove is there once, in the promised place.
    NothingLost,
    /// `fmt` and the commands keep each comment, in its place.
    Comments,
    /// Each command is accepted or refused, and leaves the types and marks, as the manual says.
    Commands,
    /// Lemma 5, where the change of context binds a free variable.
    Reordering,
    /// The indexes, labels and counts of the engine's arena are what a recomputation gives.
    Arena,
    /// The engine's work on a command is bounded by the program, however long the history.
    Work,
    /// Evaluation never meets a value of the wrong type, and its result has the program's type.
    TypeSafety,
    /// A command on a declaration changes that and its uses as the manual says, and nothing else.
    Declarations,
}

impl Property {
    /// Every property, in the order of a report.
    pub const ALL: &[Property] = &[
        Property::Progress,
        Property::Invariant(Invariant::Preservation),
        Property::Termination,
        Property::Halting,
        Property::Confluence,
        Property::Invariant(Invariant::UpShape),
        Property::Invariant(Invariant::NeutralShape),
        Property::Invariant(Invariant::StaysDown),
        Property::Invariant(Invariant::OneUpLike),
        Property::Invariant(Invariant::NothingAbove),
        Property::Reordering,
        Property::DiffEndpoints,
        Property::DiffIdentity,
        Property::DiffCompose,
        Property::DiffFlip,
        Property::Associativity,
        Property::WellTyped,
        Property::TypeSafety,
        Property::Meaning,
        Property::Binding,
        Property::NothingLost,
        Property::Comments,
        Property::Commands,
        Property::Declarations,
        Property::Undo,
        Property::RoundTrip,
        Property::Engine,
        Property::EngineSteps,
        Property::Arena,
        Property::Work,
        Property::Examples,
        Property::NoPanic,
    ];

    /// Its name in reports.
    pub fn name(self) -> &'static str {
        self.words().0
    }

    /// What it says, in a line.
    pub fn statement(self) -> &'static str {
        self.words().1
    }

    fn words(self) -> (&'static str, &'static str) {
        match self {
            Property::Progress => ("progress", "no state is stuck"),
            Property::Termination => ("termination", "every step lowers the measure"),
            Property::Halting => ("halting", "every order of steps ends"),
            Property::Confluence => ("confluence", "every order of steps gives one program"),
            Property::Invariant(invariant) => (invariant.name(), invariant.statement()),
            Property::WellTyped => ("well-typed", "every command leaves a well-typed program"),
            Property::Undo => ("undo", "undo and redo give back each program exactly"),
            Property::RoundTrip => ("round-trip", "printing and reading gives the same term"),
            Property::Engine => ("engine", "the engine agrees with the reference"),
            Property::EngineSteps => ("engine-steps", "the engine's states keep the invariants"),
            Property::DiffEndpoints => ("diff-endpoints", "composition keeps the outer endpoints"),
            Property::DiffIdentity => ("diff-identity", "id ∘ d = d ∘ id = d"),
            Property::DiffFlip => ("diff-flip", "flip follows its printed clauses"),
            Property::Associativity => ("associativity", "(a ∘ b) ∘ c = a ∘ (b ∘ c)"),
            Property::Examples => ("examples", "each repair's example comes out as intended"),
            Property::DiffCompose => ("diff-compose", "composition follows its printed clauses"),
            Property::Meaning => ("meaning", "rearranging a program keeps its value"),
            Property::Binding => ("binding", "each variable keeps its binder"),
            Property::NothingLost => ("nothing-lost", "each subterm is where the command promises"),
            Property::Comments => ("comments", "each comment stays with its term"),
            Property::Commands => ("commands", "types, marks and refusals follow the manual"),
            Property::Reordering => ("lemma-5", "binding a variable commutes with a type diff"),
            Property::Arena => ("arena", "the engine's indexes agree with a recomputation"),
            Property::Work => ("work", "a command's work does not grow with the history"),
            Property::TypeSafety => ("type-safety", "evaluation keeps types"),
            Property::Declarations => {
                ("declarations", "editing a data type changes what it should")
            }
            Property::NoPanic => ("no-panic", "nothing panics"),
        }
    }

    /// Whether it is about the steps of a propagation, and not only about their result.
    pub(super) fn needs_steps(self) -> bool {
        use Property::{Confluence, EngineSteps, Halting, Progress, Reordering, Termination};
        matches!(
            self,
            Progress
                | Termination
                | Halting
                | Confluence
                | Reordering
                | EngineSteps
                | Property::Invariant(_)
        )
    }

    pub(super) fn index(self) -> usize {
        Property::ALL.iter().position(|&other| other == self).expect("every property is listed")
    }
}

impl fmt::Display for Property {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}
