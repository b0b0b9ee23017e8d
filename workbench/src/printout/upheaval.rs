//! How the ties of the sections that an edit brings differ from those of the sections that go.

use pantograph_spec::{Name, Var};
use rustc_hash::{FxHashMap, FxHashSet};

use super::stretch::Ties;

pub struct Upheaval {
    /// At least the definitions that came, went, moved or were renamed.
    definitions: FxHashSet<(Name, Var)>,
    names: FxHashSet<Name>,
    /// The unknowns that are now in more sections, or in fewer.
    unknowns: FxHashSet<u32>,
}

impl Upheaval {
    /// Each section comes with the number of kept ones before it.
    pub fn between(dropped: &[(usize, &Ties)], added: &[(usize, &Ties)]) -> Upheaval {
        let [before, after] = [dropped, added].map(|side| {
            let placed = side.iter().flat_map(|(gap, ties)| {
                ties.defined.iter().map(move |&definition| (*gap, definition))
            });
            Vec::from_iter(placed)
        });
        let same_start = before.iter().zip(&after).take_while(|(a, b)| a == b).count();
        let (before, after) = (&before[same_start..], &after[same_start..]);
        let same_end = before.iter().rev().zip(after.iter().rev()).take_while(|(a, b)| a == b);
        let same_end = same_end.count();
        let differing = [before, after].into_iter().flat_map(|it| &it[..it.len() - same_end]);
        let definitions: FxHashSet<_> = differing.map(|(_, definition)| *definition).collect();

        let mut gains = FxHashMap::<u32, isize>::default();
        for (side, gain) in [(dropped, -1), (added, 1)] {
            for &unknown in side.iter().flat_map(|(_, ties)| &ties.unknowns) {
                *gains.entry(unknown).or_default() += gain;
            }
        }
        Upheaval {
            names: definitions.iter().map(|(name, _)| *name).collect(),
            definitions,
            unknowns: gains.into_iter().filter(|(_, gain)| *gain != 0).map(|it| it.0).collect(),
        }
    }

    /// A variable takes its name from its binder, so a `rename` does not touch the variable's node.
    pub fn may_rename(&self, ties: &Ties) -> bool {
        let is_affected = |&(name, var): &(Name, Option<Var>)| {
            var.is_some_and(|var| self.definitions.contains(&(name, var)))
        };
        !self.definitions.is_empty() && ties.borrowed.iter().any(is_affected)
    }

    /// Whether the surroundings of a kept section may have changed.
    pub fn concerns(&self, ties: &Ties) -> bool {
        let has_name = || ties.borrowed.iter().any(|(name, _)| self.names.contains(name));
        let has_unknown = || ties.unknowns.iter().any(|it| self.unknowns.contains(it));
        (!self.names.is_empty() && has_name()) || (!self.unknowns.is_empty() && has_unknown())
    }
}
