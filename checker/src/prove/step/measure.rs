//! The termination measure of `proofs-notes/measure.md`, on one side of a rule.

use pantograph_spec::FormId;
use pantograph_spec::pattern::{Bound, Pattern};

use super::invariants::is_up_like;
use super::letters::Letters;
use crate::prove::obligation::Case;
use crate::prove::smt::{greatest, sum};

/// What a side adds to the ascent, and to the three parts of the layer that it is in.
pub(in crate::prove) struct Share {
    pub ascent: String,
    pub height: String,
    /// The terms of a sum, multiplied out.
    pub weight: Vec<String>,
    pub climb: String,
}

/// Declares where the redex stands and what its subterms measure, each with its least value.
pub(super) fn declare(letters: Letters, case: &mut Case) {
    let mut unknowns = vec![("turns".to_string(), 0), ("forms".into(), 0)];
    for i in letters.scheme.terms() {
        let parts = [("ascent", 0), ("height", 0), ("weight", 1), ("climb", 0), ("ups", 0)];
        unknowns.extend(parts.map(|(part, least)| (format!("t{i}.{part}"), least)));
    }
    for (name, least) in unknowns {
        case.hypotheses.push(format!("(>= {name} {least})"));
        case.constants.insert(name, "Int");
    }
}

/// Instances of "a smaller factor gives a smaller product". Z3 finds them itself for a form with
/// three children, but not for one with eight.
pub(super) fn hints(letters: Letters, stepping: &Bound) -> Vec<String> {
    let hint = |bound: &Bound| {
        let Pattern::Letter(i) = bound.inner else { return None };
        let (m, n, w) = (factor(letters, bound), factor(letters, stepping), format!("t{i}.weight"));
        Some(format!("(=> (and (<= {m} {n}) (>= {w} 0)) (<= (* {m} {w}) (* {n} {w})))"))
    };
    let sent = letters.scheme.right.boundaries().into_iter().filter(|b| !b.up && !stepping.up);
    sent.filter_map(hint).collect()
}

/// `4k + 3`.
fn factor(letters: Letters, bound: &Bound) -> String {
    let ranks = letters.changes(bound).into_iter().map(|change| format!("(c-rank {change})"));
    format!("(+ (* 4 {}) 3)", greatest(ranks.chain([letters.rank(bound)])))
}

/// The ascent falls; or it does not rise, and the redex's layer falls. Every argument on the
/// right is lower than that layer, by the definition of height, so the multiset falls with it.
pub(super) fn falls(letters: Letters) -> String {
    let [old, new] = [&letters.scheme.left, &letters.scheme.right].map(|s| share(letters, s, 0, 0));
    let (before, after) = (sum(old.weight), sum(new.weight));
    let lighter = format!("(< {after} {before})");
    let higher_up = format!("(and (= {after} {before}) (< {} {}))", new.climb, old.climb);
    let layer = format!("(and (<= {} {}) (or {lighter} {higher_up}))", new.height, old.height);
    format!("(or (< {0} {1}) (and (= {0} {1}) {layer}))", new.ascent, old.ascent)
}

/// `forms` and `turns` count from the root of the side.
pub(in crate::prove) fn share(
    letters: Letters,
    side: &Pattern,
    forms: usize,
    turns: usize,
) -> Share {
    let (above, twice) = (format!("(+ forms {forms})"), format!("(* 2 (+ turns {turns}))"));
    match side {
        Pattern::Letter(i) => Share {
            ascent: format!("(ite t{i}.up-like (+ t{i}.ascent {twice}) 0)"),
            height: format!("t{i}.height"),
            weight: vec![format!("t{i}.weight")],
            climb: format!("(+ t{i}.climb (* t{i}.ups {above}))"),
        },
        Pattern::Var(..) | Pattern::Free(..) => Share {
            ascent: "0".into(),
            height: "1".into(),
            weight: vec!["1".into()],
            climb: "0".into(),
        },
        Pattern::Boundary(bound) => {
            let Share { ascent, height, mut weight, climb } =
                share(letters, &bound.inner, forms, turns);
            let (up_like, offset) = (is_up_like(letters, bound), if bound.up { 1 } else { 2 });
            let ascent = format!("(+ {ascent} (ite {up_like} (+ {twice} {offset}) 0))");
            let j = letters.rank(bound);
            if bound.up {
                let (height, climb) = (format!("(larger 1 {height})"), sum([climb, above]));
                weight.push(format!("(+ (* 4 {j}) 1)"));
                return Share { ascent, height, weight, climb };
            }
            let factor = factor(letters, bound);
            weight.iter_mut().for_each(|term| *term = format!("(* {factor} {term})"));
            weight.push(format!("(* 4 {j})"));
            Share { ascent, height, weight, climb }
        }
        Pattern::Form { id, children, .. } => {
            let is_inert = matches!(*id, FormId::HOLE | FormId::FUN | FormId::ERROR);
            let mut heights = vec![usize::from(!is_inert).to_string()];
            let mut weights = vec![(1 + children.len()).to_string()];
            let (mut ascents, mut climbs) = (vec![], vec![]);
            for (i, child) in children.iter().enumerate() {
                let is_function = id.applies() && i == 0;
                let part = share(letters, child, forms + 1, turns + usize::from(!is_function));
                ascents.push(part.ascent);
                if id.applies() && !is_function {
                    heights.push(format!("(+ 1 {})", part.height));
                } else {
                    heights.push(part.height);
                    weights.extend(part.weight);
                    climbs.push(part.climb);
                }
            }
            let (height, weight) = (greatest(heights), weights);
            Share { ascent: sum(ascents), height, weight, climb: sum(climbs) }
        }
    }
}
