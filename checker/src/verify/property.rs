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
    /// `flip` exchanges the endpoints, and undoes itself.
    DiffFlip,
    /// Composition is associative: as printed under the paper's rules, and otherwise on diffs
    /// with no replacement that add or remove each label at one hole position.
    Associativity,
    /// The example that calls for each repair gives its intended program.
    Examples,
    /// Nothing panics.
    NoPanic,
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
        Property::DiffEndpoints,
        Property::DiffIdentity,
        Property::DiffFlip,
        Property::Associativity,
        Property::WellTyped,
        Property::Undo,
        Property::RoundTrip,
        Property::Engine,
        Property::EngineSteps,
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
            Property::DiffFlip => ("diff-flip", "flip exchanges the endpoints and undoes itself"),
            Property::Associativity => ("associativity", "(a ∘ b) ∘ c = a ∘ (b ∘ c)"),
            Property::Examples => ("examples", "each repair's example comes out as intended"),
            Property::NoPanic => ("no-panic", "nothing panics"),
        }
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
