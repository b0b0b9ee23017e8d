//! Critical pairs, computed from the definitions of the step rules and the typing table.
//!
//! The left side of each rule, with Propagate specialised to each form, is laid over every other
//! in every way. Each result is given types, within [`Limits`], and run.
//!
//! ```no_run
//! use pantograph_checker::pairs::{Limits, Verdict, critical_pairs};
//! use pantograph_spec::{Calculus, Language, RuleSet};
//!
//! let calculus = Calculus::new(Language::core(), RuleSet::PAPER);
//! let found = critical_pairs(&calculus, Limits::default())?;
//! assert!(found.pairs.iter().any(|pair| matches!(pair.verdict, Verdict::Diverges(_))));
//! # Ok::<(), pantograph_spec::Error>(())
//! ```

mod edits;
mod exclusion;
mod forms;
mod instance;
mod join;
mod overlay;
mod peak;
mod sides;
mod sketch;
mod tally;

use pantograph_spec::{Calculus, Error, ErrorKind, Result, Rule, Step, Term};
use rayon::prelude::*;

use crate::generate::Case;
use edits::{Edits, Reached};
pub use exclusion::Exclusion;
use forms::Forms;
use instance::instance;
use overlay::Overlay;
use sides::{Frame, Side};
use tally::{Judge, Tallies, Tally};

/// How far the search goes.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Limits {
    /// In how many ways an instance may be more than the least that fits both rules: a larger
    /// diff, a variable in place of a hole, a form around it.
    pub extras: usize,
    /// How many generated edits test the invariants, and are searched for divergences.
    pub edits: usize,
}

impl Limits {
    /// The most extras.
    pub const EXTRAS: usize = 3;
    /// The most states that are searched from each side of an instance.
    pub const STATES: usize = 20_000;
    /// While a pair that diverges has no edit, up to this many times as many edits are searched.
    pub const ROUNDS: u64 = 10;
    /// The most pairs of left sides.
    const SIDES: usize = 50_000_000;
}

impl Default for Limits {
    fn default() -> Limits {
        Limits { extras: 1, edits: 2_000 }
    }
}

/// How two steps get in each other's way.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Overlap {
    /// Two rules fit one boundary.
    OneBoundary,
    /// One boundary is directly inside the other.
    Stacked,
    /// Both rewrite one form.
    AcrossForm,
    /// They are further apart, but one step changes which rule the other boundary takes.
    SideCondition,
}

impl Overlap {
    /// Its name in reports.
    pub fn name(self) -> &'static str {
        match self {
            Overlap::OneBoundary => "one-boundary",
            Overlap::Stacked => "stacked",
            Overlap::AcrossForm => "across-form",
            Overlap::SideCondition => "side-condition",
        }
    }
}

/// What becomes of a critical pair.
#[derive(Clone, Debug)]
pub enum Verdict {
    /// Every instance that is not excluded joins; this is the join of the witness.
    Joinable(Join),
    /// Every instance is excluded.
    Unreachable,
    /// The two sides of the witness have no state in common; this is a result of each.
    Diverges([Term; 2]),
    /// The two sides of the witness reach too many states to tell.
    Unknown,
}

/// A state that both sides of a peak reach.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Join {
    /// The state.
    pub state: Term,
    /// The rules that lead to it after the first step, and after the second.
    pub ways: [Vec<Rule>; 2],
    /// Whether the two ways end in normal forms that are equal only once tidied.
    pub by_tidying: bool,
}

/// Two rules that can get in each other's way, in one manner.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Pair {
    /// The manner.
    pub overlap: Overlap,
    /// For Propagate, the form that it is specialised to: its name, and for ↑ a dot and the
    /// number of the premise. Operators with one typing rule are named together.
    pub forms: [Option<String>; 2],
    /// The instance that shows the verdict.
    pub witness: Term,
    /// The invariants that the witness breaks, refuted ones included.
    pub breaks: Vec<Exclusion>,
    /// The two steps of the witness: the outer, the left or the preferred one first.
    pub steps: [Step; 2],
    /// The verdict.
    pub verdict: Verdict,
    /// An edit that reaches the witness, if the pair diverges and one was found.
    pub edit: Option<Case>,
    /// The number of instances.
    pub instances: usize,
    /// How many of them are excluded.
    pub excluded: usize,
    /// What excludes those.
    pub exclusions: Vec<Exclusion>,
}

/// The critical pairs of a calculus.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Findings {
    /// The pairs, by overlap and then by rules.
    pub pairs: Vec<Pair>,
    /// The number of edits on which the invariants were tested.
    pub edits: usize,
    /// The invariants that failed there, and so exclude nothing.
    pub refuted: Vec<Exclusion>,
}

/// Computes and judges the critical pairs, on all cores. The result does not depend on how many.
pub fn critical_pairs(calculus: &Calculus, limits: Limits) -> Result<Findings> {
    let language = calculus.language();
    let (forms, extras) = (Forms::of(language), limits.extras.min(Limits::EXTRAS));
    let sides = sides::sides(calculus, &forms, extras);
    let partners =
        |side: &Side| &sides[..sides.partition_point(|s| s.extras + side.extras <= extras)];
    if sides.iter().map(|side| partners(side).len()).sum::<usize>() > Limits::SIDES {
        let message = format!("the rules meet in more than {} ways", Limits::SIDES);
        return Err(Error::new(ErrorKind::Limit, message).help("try fewer forms, or fewer extras"));
    }
    let mut frames: Vec<(bool, &Frame)> = Vec::new();
    for side in sides.iter().filter(|side| side.extras == 0) {
        let frame = (side.edge.role.is_up(), &side.frame);
        frames.extend((!frames.contains(&frame)).then_some(frame));
    }
    let (edits, round) = (Edits { calculus, forms: &forms, random_orders: 1 }, limits.edits as u64);
    let thorough = edits.thorough();
    let (generated, mut refuted) = edits.refuted(edits.numbered(0..round));
    let (known, mut also_refuted) = thorough.refuted(thorough.known());
    refuted.append(&mut also_refuted);

    let overlay = Overlay::new(calculus, extras);
    let tally = |side: &Side| {
        let (keys, tallies) = Default::default();
        let mut judge = Judge { calculus, forms: &forms, refuted: &refuted, keys, tallies };
        for (_, frame) in frames.iter().filter(|(up, _)| *up == side.edge.role.is_up()) {
            overlay.at_one_boundary(side, frame, &mut |sketch, extras| {
                instance(language, sketch).inspect(|state| judge.one_boundary(state, extras));
            });
        }
        for other in partners(side) {
            overlay.at_two_boundaries(side, other, &mut |sketch, extras| {
                instance(language, sketch)
                    .into_iter()
                    .for_each(|s| judge.two_boundaries(s, extras));
            });
        }
        judge.tallies
    };
    let merge = |mut all: Tallies, later: Tallies| {
        later.into_iter().for_each(|(class, tally)| Tally::add(&mut all, class, tally));
        all
    };
    let mut tallies = sides.par_iter().map(tally).reduce(Tallies::new, merge);
    let reached = reach(&edits, round, &mut tallies);

    let pair = |(class, tally): (peak::Class, Tally)| Pair {
        overlap: class.0,
        forms: class.1.map(|(_, form)| {
            form.map(|(form, premise)| {
                forms.name(language, form) + &premise.map_or(String::new(), |i| format!(".{i}"))
            })
        }),
        verdict: tally.verdict(calculus),
        edit: reached.get(&class).map(|(edit, _)| edit.clone()),
        instances: tally.instances,
        excluded: tally.excluded().0,
        exclusions: tally.excluded().1,
        breaks: Exclusion::broken_by(calculus, &tally.witness.state),
        witness: tally.witness.state,
        steps: tally.witness.steps,
    };
    let pairs = tallies.into_par_iter().map(pair).collect();
    Ok(Findings { pairs, edits: generated + known, refuted: refuted.into_iter().collect() })
}

/// Finds edits for the pairs that diverge. The first round looks at every pair, since a real
/// state can have more boundaries than any instance.
fn reach(edits: &Edits, round: u64, tallies: &mut Tallies) -> Reached {
    let mut reached = edits.reached(edits.numbered(0..round), None);
    let thorough = edits.thorough();
    reached.extend(thorough.reached(thorough.known(), None));
    for i in 1..=Limits::ROUNDS {
        let open = tallies.iter().filter(|(c, tally)| tally.diverges() && !reached.contains_key(c));
        let wanted: Vec<peak::Class> = open.map(|(class, _)| *class).collect();
        reached.extend(match i {
            _ if wanted.is_empty() => break,
            Limits::ROUNDS => {
                thorough.reached(edits.others(&reached, round as usize), Some(&wanted))
            }
            _ => edits.reached(edits.numbered(i * round..(i + 1) * round), Some(&wanted)),
        });
    }
    for (class, (_, peak)) in &reached {
        Tally::add(tallies, *class, Tally::reached(peak.clone()));
    }
    reached
}
