//! The names of step rules.

use std::fmt;
use std::ops::IndexMut;
use std::sync::{Mutex, PoisonError};

use seq_macro::seq;

use crate::{Error, Name, Result};

macro_rules! rules {
    ($($rule:ident $name:literal,)*) => {
        // Programs cast a `Rule` to a number, so a name from a file cannot be a field. It gets one
        // of the hidden variants, for the life of the process.
        seq!(N in 0..1000 {
            /// A step rule: one of the paper's twenty, or one that a step file names.
            #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
            #[non_exhaustive]
            pub enum Rule {
                $(#[doc = $name] $rule,)*
                #(#[doc(hidden)] Other~N,)*
            }

            const OTHERS: &[Rule] = &[#(Rule::Other~N,)*];
        });

        const NAMES: &[&str] = &[$($name,)*];

        impl Rule {
            /// Every rule of the paper, in the order of §5.5.
            pub const ALL: &[Rule] = &[$(Rule::$rule,)*];
        }
    };
}

rules! {
    PropagateDown "Propagate ↓",
    PropagateUp "Propagate ↑",
    PropagateVar1 "Propagate-Var ↓1",
    PropagateVar2 "Propagate-Var ↓2",
    InsertAbs "Insert-Abs ↓",
    DeleteAbsDown "Delete-Abs ↓",
    DeleteAbsUp "Delete-Abs ↑",
    InsertApp "Insert-App ↑",
    DisplaceApp "Displace-App ↑",
    DeleteApp "Delete-App ↓",
    LocalToFree "Local-To-Free",
    FreeToLocal "Free-To-Local",
    IdentityDown "Identity ↓",
    IdentityUp "Identity ↑",
    Interchange1 "Interchange 1",
    Interchange2 "Interchange 2",
    NeutralErrorDown "Neutral-Error ↓",
    NeutralErrorUp "Neutral-Error ↑",
    FallthroughErrorDown "Fallthrough-Error ↓",
    FallthroughErrorUp "Fallthrough-Error ↑",
}

static OTHER_NAMES: Mutex<Vec<Name>> = Mutex::new(Vec::new());

impl Rule {
    /// The paper's name, or the file's.
    pub fn name(self) -> &'static str {
        NAMES.get(self as usize).copied().unwrap_or_else(|| {
            let names = OTHER_NAMES.lock().unwrap_or_else(PoisonError::into_inner);
            names.get(self as usize - NAMES.len()).map_or("", |name| name.as_str())
        })
    }

    /// The rule with exactly this name.
    #[doc(hidden)]
    pub fn named(name: &str) -> Result<Rule> {
        if let Some(i) = NAMES.iter().position(|it| *it == name) {
            return Ok(Rule::ALL[i]);
        }
        let name = Name::new(name);
        let mut names = OTHER_NAMES.lock().unwrap_or_else(PoisonError::into_inner);
        let i = names.iter().position(|it| *it == name).unwrap_or(names.len());
        let too_many = || Error::limit("the number of new names for step rules", OTHERS.len());
        let rule = OTHERS.get(i).ok_or_else(too_many)?;
        if i == names.len() {
            names.push(name);
        }
        Ok(*rule)
    }
}

impl fmt::Display for Rule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

/// A value for each rule.
#[doc(hidden)]
#[derive(Clone, Debug, Default)]
pub struct ByRule<T>(Vec<T>);

impl<T: Copy + Default> ByRule<T> {
    pub fn get(&self, rule: Rule) -> T {
        self.0.get(rule as usize).copied().unwrap_or_default()
    }

    #[inline]
    pub fn at(&mut self, rule: Rule) -> &mut T {
        if self.0.len() <= rule as usize {
            self.0.resize(NAMES.len().max(rule as usize + 1), T::default());
        }
        self.0.index_mut(rule as usize)
    }

    /// At least those that have been set.
    pub fn entries(&self) -> impl Iterator<Item = (Rule, T)> {
        Rule::ALL.iter().chain(OTHERS).copied().zip(self.0.iter().copied())
    }
}
