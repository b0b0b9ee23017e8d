//! The two ways in which the text of a stretch depends on the rest of the program.

use pantograph_engine::AnyEditor;
use pantograph_spec::{Binder, Label, Name, Tree, Var};
use rustc_hash::FxHashMap;

use super::stretch::{Stretch, Ties};

/// Each stretch keeps a list of what it skips, so long lists would take quadratic memory.
const MOST_SKIPPED: usize = 1_000;

#[derive(Default, PartialEq)]
pub struct Surroundings {
    /// The earlier definitions that a name in the stretch has to skip, as in `x#1`.
    skipped: Vec<(Name, Var)>,
    /// Its unknowns that another stretch has too. The printer must state those by number.
    shared: Vec<u32>,
}

impl Surroundings {
    /// Those of the `chosen` stretches, whose numbers rise. `None` if one skips too much.
    pub fn of(editor: &AnyEditor, all: &[&Ties], chosen: &[usize]) -> Option<Vec<Surroundings>> {
        // Asking first saves a pass over all the definitions, unless that is needed anyway.
        let may_be_shadowed = |(name, own): &&(Name, Option<Var>)| {
            chosen.len() == all.len()
                || editor.document().binders_named(*name, 2).len() > usize::from(own.is_some())
        };
        let borrowed = chosen.iter().flat_map(|&i| &all[i].borrowed).filter(may_be_shadowed);
        let mut namesakes: FxHashMap<Name, Vec<Var>> = borrowed.map(|it| (it.0, vec![])).collect();

        let mut holders: FxHashMap<u32, usize> =
            chosen.iter().flat_map(|&i| &all[i].unknowns).map(|&unknown| (unknown, 0)).collect();
        if !holders.is_empty() {
            for unknown in all.iter().flat_map(|ties| &ties.unknowns) {
                holders.get_mut(unknown).into_iter().for_each(|count| *count += 1);
            }
        }

        let mut passed = 0;
        let surroundings = |&i: &usize| {
            let since = &all[std::mem::replace(&mut passed, i)..i];
            if !namesakes.is_empty() {
                for (name, var) in since.iter().flat_map(|ties| &ties.defined) {
                    namesakes.get_mut(name).into_iter().for_each(|vars| vars.push(*var));
                }
            }
            let shared = all[i].unknowns.iter().copied().filter(|it| holders[it] > 1).collect();
            Some(Surroundings { skipped: skipped(all[i], &namesakes)?, shared })
        };
        chosen.iter().map(surroundings).collect()
    }

    /// A scope in which the stretch is printed as it is in the whole program.
    pub fn scope(&self, stretch: &Stretch) -> Vec<Binder> {
        let showing =
            |&n: &u32| Binder { ty: Tree::leaf(Label::Unknown(n)), ..stretch.spare.clone() };
        let skipped = self.skipped.iter().map(|&(name, var)| Binder { var, name, ty: Tree::INT });
        self.shared.iter().map(showing).chain(skipped).collect()
    }
}

/// For each name that is borrowed, the `earlier` definitions of it since the farthest that is meant.
fn skipped(ties: &Ties, earlier: &FxHashMap<Name, Vec<Var>>) -> Option<Vec<(Name, Var)>> {
    let mut skipped = Vec::new();
    for uses in ties.borrowed.chunk_by(|a, b| a.0 == b.0) {
        let name = uses[0].0;
        let Some(vars) = earlier.get(&name) else { continue };
        // A built-in is farther than any definition.
        let after = |meant: Option<Var>| Some(vars.iter().rposition(|&it| Some(it) == meant)? + 1);
        let from = uses.iter().map(|&(_, meant)| after(meant).unwrap_or(0)).min().unwrap_or(0);
        if skipped.len() + vars.len() - from > MOST_SKIPPED {
            return None;
        }
        skipped.extend(vars[from..].iter().map(|&var| (name, var)));
    }
    Some(skipped)
}
