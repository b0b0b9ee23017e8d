//! The laws of diffs (§5.2), on three diffs in a row.

use pantograph_spec::{
    Binder, Calculus, Command, Diff, Label, Language, Name, Place, RuleSet, Term, Tree, Var,
};

use super::outcome::Outcome;
use super::{Property, clauses};
use crate::generate::Case;
use crate::invariants::{End, endpoint};

pub(super) const LAWS: [Property; 5] = [
    Property::DiffEndpoints,
    Property::DiffIdentity,
    Property::DiffCompose,
    Property::DiffFlip,
    Property::Associativity,
];

fn ends(diff: &Diff) -> (Tree, Tree) {
    (endpoint(diff, End::First), endpoint(diff, End::Second))
}

/// The same as [`check`], for diffs that come from no script.
pub(super) fn check_alone(calculus: &Calculus, chain: &[Diff; 3], out: &mut Outcome) {
    check(calculus, chain, out);
    out.blame(|| case_of(chain));
}

pub(super) fn check(calculus: &Calculus, chain: &[Diff; 3], out: &mut Outcome) {
    for d in chain {
        let (from, to) = ends(d);
        let has_ends = (d.source(), d.target()) == (from.clone(), to.clone());
        out.require(Property::DiffEndpoints, has_ends, || format!("`{d}` has the wrong endpoints"));
        for composed in [Diff::Id(from.clone()).compose(d), d.compose(&Diff::Id(to.clone()))] {
            out.require(Property::DiffIdentity, composed == *d, || {
                format!("`{d}` and the identity give `{composed}`")
            });
        }
        let flipped = d.flip();
        out.require(
            Property::DiffFlip,
            ends(&flipped) == (to, from) && flipped.flip() == *d,
            || format!("`{d}` flips to `{flipped}`, and back to `{}`", flipped.flip()),
        );
        let printed = clauses::flip(d);
        out.require(Property::DiffFlip, flipped == printed, || {
            format!("`{d}` flips to `{flipped}`, but the clauses give `{printed}`")
        });
    }
    let [a, b, c] = chain;
    let (ab, bc) = (a.compose(b), b.compose(c));
    let (left, right) = (ab.compose(c), a.compose(&bc));
    for (first, last, composed) in [(a, b, &ab), (b, c, &bc), (a, c, &left), (a, c, &right)] {
        out.require(
            Property::DiffEndpoints,
            ends(composed) == (ends(first).0, ends(last).1),
            || format!("composing from `{first}` to `{last}` gives `{composed}`"),
        );
    }
    // A diff and its flip meet in every constructor, where two random diffs meet in few.
    let (back, forth) = (clauses::flip(a), clauses::compose(a, b));
    for (first, second) in [(a, b), (b, c), (&forth, c), (a, &back), (&back, &forth)] {
        let (composed, printed) = (first.compose(second), clauses::compose(first, second));
        out.require(Property::DiffCompose, composed == printed, || {
            format!("`{first}` ∘ `{second}` is `{composed}`, but the clauses give `{printed}`")
        });
    }
    if calculus.rule_set() == Some(RuleSet::PAPER) || is_restricted(chain) {
        out.require(Property::Associativity, left == right, || {
            format!("(a ∘ b) ∘ c is `{left}`\na ∘ (b ∘ c) is `{right}`")
        });
    }
}

/// Whether the diffs have no replacement, and add or remove each label at one hole position.
fn is_restricted(chain: &[Diff]) -> bool {
    let (mut stack, mut holes): (Vec<&Diff>, Vec<(Label, usize)>) =
        (chain.iter().collect(), vec![]);
    while let Some(diff) = stack.pop() {
        match diff {
            Diff::Id(_) => {}
            Diff::Replace(..) => return false,
            Diff::Keep(_, parts) => stack.extend(parts.iter()),
            Diff::Plus(step, inner) | Diff::Minus(step, inner) => {
                holes.push((step.label, step.left.len()));
                stack.push(inner);
            }
        }
    }
    holes.iter().all(|(label, hole)| holes.iter().all(|(l, h)| l != label || h == hole))
}

/// The three diffs as a case: they change one annotation in turn.
fn case_of(chain: &[Diff; 3]) -> Case {
    let binder = Binder { var: Var(0), name: Name::new("x"), ty: ends(&chain[0]).0 };
    let script = chain.iter().map(|diff| Command::Annotate(Place::Path(vec![]), diff.to_string()));
    Case { program: Term::fun(binder, Term::hole(Tree::INT)), script: script.collect() }
}

/// The diffs of a script that is three `annotate`s whose endpoints meet.
pub(super) fn chain_of(language: &Language, script: &[Command]) -> Option<[Diff; 3]> {
    let diff = |command: &Command| match command {
        Command::Annotate(_, text) => language.read_diff(text).ok(),
        _ => None,
    };
    let chain: [Diff; 3] = script.iter().map(diff).collect::<Option<Vec<_>>>()?.try_into().ok()?;
    chain.windows(2).all(|pair| ends(&pair[0]).1 == ends(&pair[1]).0).then_some(chain)
}
