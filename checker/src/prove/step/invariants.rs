//! The invariants of Appendix B, as far as one side of a rule shows them.

use pantograph_spec::pattern::{Bound, Pattern};

use super::letters::{Letters, has_up_like_role};
use crate::prove::smt::{all, any, count};

/// Lemma 1, by role: a rise changes a type or the type of one variable, and an echo or a seek
/// changes only a type.
pub(super) fn shaped(letters: Letters, side: &Pattern) -> String {
    all(side.boundaries().into_iter().map(|bound| {
        let (up_like, type_only) = (has_up_like_role(bound), letters.keeps_context(bound));
        if !bound.up {
            return format!("(=> {up_like} {type_only})");
        }
        let changes = letters.changes(bound);
        let changed = count(changes.iter().map(|change| format!("(not (c-is-id {change}))")));
        let retypes = any(changes.iter().map(|change| format!("(> (c-rank {change}) 0)")));
        let one_variable = format!("(and {} (= {changed} 1) {retypes})", letters.keeps_type(bound));
        format!("(or {type_only} (and {up_like} {one_variable}))")
    }))
}

/// Whether the boundary is a rise or a seek that is not the identity.
pub(super) fn is_up_like(letters: Letters, bound: &Bound) -> String {
    all([has_up_like_role(bound), letters.is_live(bound)])
}

/// For each boundary and each subterm, in preorder: whether it is or holds a boundary that is not
/// the identity, and whether it is or holds an up-like one.
fn census(letters: Letters, side: &Pattern) -> Vec<(String, String)> {
    let entry = |part: &Pattern| match part {
        Pattern::Letter(i) => {
            Some((format!("(or t{i}.live t{i}.up-like)"), format!("t{i}.up-like")))
        }
        _ => part.bound().map(|bound| (letters.is_live(bound), is_up_like(letters, bound))),
    };
    side.parts().into_iter().filter_map(entry).collect()
}

/// No boundary but an identity comes before an up-like one, in preorder. So there is at most one
/// (Property 1), with none above it (Property 2).
pub(super) fn up_like_first(letters: Letters, side: &Pattern) -> String {
    let census = census(letters, side);
    all(census.iter().enumerate().skip(1).map(|(i, (_, up_like))| {
        format!("(not (and {up_like} {}))", any(census[..i].iter().map(|(live, _)| live.clone())))
    }))
}

/// The right side has an up-like boundary, or any that is not the identity, only if the left has.
/// So [`up_like_first`] is kept in the rest of the state too.
pub(super) fn nothing_new(letters: Letters) -> String {
    let some = |side| {
        let (live, up_like): (Vec<_>, Vec<_>) = census(letters, side).into_iter().unzip();
        [any(live), any(up_like)]
    };
    let (old, new) = (some(&letters.scheme.left), some(&letters.scheme.right));
    all(new.iter().zip(old).map(|(new, old)| format!("(=> {new} {old})")))
}
