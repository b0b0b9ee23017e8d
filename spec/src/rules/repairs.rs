//! The nine repairs, and the rule sets that they make.

use std::str::FromStr;

use crate::{Error, ErrorKind};

/// One change to the printed rules. `docs/repairs.md` gives the example that calls for each.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Repair {
    /// A boundary waits for those that could change what it finds.
    Wait,
    /// Neutral-Error goes by a boundary's role, not by where it stands.
    Roles,
    /// Insert-App fires only on an echo, or on the function of an application.
    InsertApp,
    /// Delete-Abs ↑ is dropped.
    KeepAbs,
    /// A built-in does not head a neutral form.
    Builtins,
    /// A free variable heads a neutral form, and never changes type.
    FreeNeutral,
    /// The replacements in a one-hole context's diff are pushed inside what both sides share.
    Narrow,
    /// An error boundary takes a type diff before any alteration rule does.
    Absorb,
    /// Marks with nothing left to say are removed at the end.
    Tidy,
}

impl Repair {
    /// Every repair.
    pub const ALL: &[Repair] = &[
        Repair::Wait,
        Repair::Roles,
        Repair::InsertApp,
        Repair::KeepAbs,
        Repair::Builtins,
        Repair::FreeNeutral,
        Repair::Narrow,
        Repair::Absorb,
        Repair::Tidy,
    ];

    /// The name that `--without` takes.
    pub fn name(self) -> &'static str {
        match self {
            Repair::Wait => "wait",
            Repair::Roles => "roles",
            Repair::InsertApp => "insert-app",
            Repair::KeepAbs => "keep-abs",
            Repair::Builtins => "builtins",
            Repair::FreeNeutral => "free-neutral",
            Repair::Narrow => "narrow",
            Repair::Absorb => "absorb",
            Repair::Tidy => "tidy",
        }
    }
}

impl FromStr for Repair {
    type Err = Error;

    fn from_str(word: &str) -> Result<Repair, Error> {
        let names = || Repair::ALL.iter().map(|repair| repair.name());
        Repair::ALL.iter().copied().find(|repair| repair.name() == word).ok_or_else(|| {
            Error::new(ErrorKind::Syntax, format!("there is no repair `{word}`"))
                .help(format!("the repairs are {}", names().collect::<Vec<_>>().join(", ")))
                .suggest(word, names())
        })
    }
}

/// The printed rules and some of the repairs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct RuleSet(u16);

impl RuleSet {
    /// The calculus as printed.
    pub const PAPER: RuleSet = RuleSet(0);
    /// The calculus with every repair.
    pub const REPAIRED: RuleSet = RuleSet((1 << Repair::ALL.len()) - 1);

    /// Whether `repair` is on.
    pub fn has(self, repair: Repair) -> bool {
        self.0 & (1 << repair as u16) != 0
    }

    /// These rules with `repair` on.
    pub fn with(self, repair: Repair) -> RuleSet {
        RuleSet(self.0 | (1 << repair as u16))
    }

    /// These rules with `repair` off.
    pub fn without(self, repair: Repair) -> RuleSet {
        RuleSet(self.0 & !(1 << repair as u16))
    }
}
