//! The ten repairs, and the rule sets that they make.

use std::fmt;
use std::str::FromStr;

use crate::{Error, ErrorKind};

/// One change to the printed rules. `docs/repairs.md` gives the example that calls for each.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Repair {
    /// A boundary waits for those that could change what it finds. This is all of
    /// [`Repair::CLAUSES`].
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
    /// A context diff that can rise no further is flipped and sent back down.
    FallthroughContext,
    /// A down boundary with a type diff waits while there is a boundary inside it.
    Wait1,
    /// A down boundary waits outside an application while the function holds a boundary.
    Wait2,
    /// An echo waits directly inside another boundary, unless that takes a type diff down.
    Wait3,
}

impl Repair {
    /// Every repair, with `wait` as one.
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
        Repair::FallthroughContext,
    ];

    /// The three clauses of `wait`, each of which can be switched alone.
    pub const CLAUSES: &[Repair] = &[Repair::Wait1, Repair::Wait2, Repair::Wait3];

    /// Whatever has a name: every repair, then the clauses of `wait`.
    pub fn named() -> impl Iterator<Item = Repair> {
        Repair::ALL.iter().chain(Repair::CLAUSES).copied()
    }

    /// The name that `--with` and `--without` take.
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
            Repair::FallthroughContext => "fallthrough-context",
            Repair::Wait1 => "wait-1",
            Repair::Wait2 => "wait-2",
            Repair::Wait3 => "wait-3",
        }
    }

    const fn bits(self) -> u16 {
        match self {
            Repair::Wait => Repair::Wait1.bits() | Repair::Wait2.bits() | Repair::Wait3.bits(),
            _ => 1 << self as u16,
        }
    }
}

impl FromStr for Repair {
    type Err = Error;

    fn from_str(word: &str) -> Result<Repair, Error> {
        let names = || Repair::named().map(Repair::name);
        Repair::named().find(|repair| repair.name() == word).ok_or_else(|| {
            Error::new(ErrorKind::Syntax, format!("there is no repair `{word}`"))
                .help(format!("the repairs are {}", names().collect::<Vec<_>>().join(", ")))
                .suggest(word, names())
        })
    }
}

/// The printed rules and some of the repairs.
///
/// ```
/// use pantograph_spec::{Repair, RuleSet};
///
/// let rules = RuleSet::REPAIRED.without(Repair::Wait2);
/// assert!(rules.has(Repair::Wait1) && !rules.has(Repair::Wait));
/// assert_eq!(rules.to_string(), "repaired without wait-2");
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct RuleSet(u16);

impl RuleSet {
    /// The calculus as printed.
    pub const PAPER: RuleSet = RuleSet(0);
    /// The calculus with every repair.
    pub const REPAIRED: RuleSet = {
        let (mut bits, mut repairs) = (0, Repair::ALL);
        while let [repair, rest @ ..] = repairs {
            (bits, repairs) = (bits | repair.bits(), rest);
        }
        RuleSet(bits)
    };

    /// Whether `repair` is on. `wait` is on only if all its clauses are.
    pub fn has(self, repair: Repair) -> bool {
        self.with(repair) == self
    }

    /// These rules with `repair` on.
    pub fn with(self, repair: Repair) -> RuleSet {
        RuleSet(self.0 | repair.bits())
    }

    /// These rules with `repair` off.
    pub fn without(self, repair: Repair) -> RuleSet {
        RuleSet(self.0 & !repair.bits())
    }

    /// What to take from [`RuleSet::REPAIRED`] to get these rules. The clauses of `wait` are listed
    /// only if some other clause is on.
    pub fn missing(self) -> Vec<Repair> {
        let is_off = |repair: &Repair| self.without(*repair) == self;
        let candidates = if is_off(&Repair::Wait) { &[] } else { Repair::CLAUSES };
        candidates.iter().chain(Repair::ALL).copied().filter(is_off).collect()
    }
}

/// `paper`, `repaired`, or `repaired without` and what is missing.
impl fmt::Display for RuleSet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let missing: Vec<&str> = self.missing().into_iter().map(Repair::name).collect();
        match *self {
            RuleSet::PAPER => f.write_str("paper"),
            RuleSet::REPAIRED => f.write_str("repaired"),
            _ => write!(f, "repaired without {}", missing.join(", ")),
        }
    }
}
