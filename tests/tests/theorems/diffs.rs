//! The laws of diffs (§5.2), and the tie between sparse context diffs and general ones.

use pantograph_checker::generate::Generator;
use pantograph_spec::{
    Binder, ContextDiff, Diff, Label, Language, Name, Tree, TreeStep, Var, VarChange,
};
use quickcheck::{Arbitrary, Gen, QuickCheck, TestResult, Testable};

use crate::support::diff;

fn holds(law: impl Testable) {
    QuickCheck::new().rng(Gen::from_size_and_seed(8, 2025)).tests(2_000).quickcheck(law);
}

/// Three diffs, each from the end of the one before.
#[derive(Clone, Debug)]
struct Chain([Diff; 3]);

impl Arbitrary for Chain {
    fn arbitrary(random: &mut Gen) -> Chain {
        Chain(
            Generator::new(&Language::core(), u64::arbitrary(random), u64::arbitrary(random))
                .chain(),
        )
    }
}

fn ends(diff: &Diff) -> (Tree, Tree) {
    (diff.source(), diff.target())
}

/// The steps that a diff adds or removes, unless it has a replacement.
fn steps(diff: &Diff) -> Option<Vec<&TreeStep>> {
    match diff {
        Diff::Id(_) => Some(vec![]),
        Diff::Replace(..) => None,
        Diff::Keep(_, parts) => Some(parts.iter().map(steps).collect::<Option<Vec<_>>>()?.concat()),
        Diff::Plus(step, inner) | Diff::Minus(step, inner) => {
            Some([vec![&**step], steps(inner)?].concat())
        }
    }
}

#[test]
fn the_identity_is_a_unit() {
    fn law(Chain([d, ..]): Chain) -> bool {
        Diff::Id(d.source()).compose(&d) == d && d.compose(&Diff::Id(d.target())) == d
    }
    holds(law as fn(_) -> _);
}

#[test]
fn flip_exchanges_the_endpoints_and_undoes_itself() {
    fn law(Chain([d, ..]): Chain) -> bool {
        ends(&d.flip()) == (d.target(), d.source()) && d.flip().flip() == d
    }
    holds(law as fn(_) -> _);
}

#[test]
fn both_bracketings_have_the_outer_endpoints() {
    fn law(Chain([a, b, c]): Chain) -> bool {
        let both = [a.compose(&b).compose(&c), a.compose(&b.compose(&c))];
        both.iter().all(|d| ends(d) == (a.source(), c.target()))
    }
    holds(law as fn(_) -> _);
}

#[test]
fn composition_is_associative_without_replacements_and_with_one_hole_for_each_label() {
    fn law(Chain([a, b, c]): Chain) -> TestResult {
        let Some(steps) = [&a, &b, &c].into_iter().map(steps).collect::<Option<Vec<_>>>() else {
            return TestResult::discard();
        };
        let steps = steps.concat();
        let clash = |s: &TreeStep, t: &TreeStep| s.label == t.label && s.left.len() != t.left.len();
        if steps.iter().any(|s| steps.iter().any(|t| clash(s, t))) {
            return TestResult::discard();
        }
        TestResult::from_bool(a.compose(&b).compose(&c) == a.compose(&b.compose(&c)))
    }
    holds(law as fn(_) -> _);
}

#[test]
fn composition_is_not_associative_as_printed() {
    let [a, b, c] = ["-[Int -> [Int]]", "+[Int -> [Int]]", "(Int -> Int / Bool)"].map(diff);
    assert_eq!(a.compose(&b).compose(&c), diff("(Int -> Int / Bool)"));
    assert_eq!(a.compose(&b.compose(&c)), diff("-[Int -> [(Int / Bool)]]"));
}

#[test]
fn flip_does_not_reverse_composition() {
    let [a, b] = ["-[Int -> [Int]]", "+[List [Int]]"].map(diff);
    assert_ne!(a.compose(&b).flip(), b.flip().compose(&a.flip()));
}

#[test]
fn narrowing_the_smallest_diff_and_the_text_keep_the_endpoints() {
    fn law(Chain([d, ..]): Chain) -> bool {
        ends(&d.narrow()) == ends(&d)
            && ends(&Diff::smallest(&d.source(), &d.target())) == ends(&d)
            && diff(&d.to_string()) == d
    }
    holds(law as fn(_) -> _);
}

/// Variables, outermost first, each with what happens to it.
#[derive(Clone, Debug)]
struct Variables(Vec<(Binder, VarChange)>);

impl Arbitrary for Variables {
    fn arbitrary(random: &mut Gen) -> Variables {
        let count = u8::arbitrary(random) % 6;
        let variable = |i| {
            let Chain([diff, ..]) = Chain::arbitrary(random);
            let ty = diff.source();
            let kept = VarChange::Retype(Diff::Id(ty.clone()));
            let changes = [
                kept,
                VarChange::Retype(diff),
                VarChange::Add(ty.clone()),
                VarChange::Remove(ty.clone()),
            ];
            (
                Binder { var: Var(i), name: Name::new("x"), ty },
                random.choose(&changes).unwrap().clone(),
            )
        };
        Variables((0..count.into()).map(variable).collect())
    }
}

impl Variables {
    fn sparse(&self) -> ContextDiff {
        self.0
            .iter()
            .fold(ContextDiff::ID, |diff, (b, change)| diff.with(b.var, b.name, change.clone()))
    }

    fn expand(&self, sparse: &ContextDiff) -> Diff {
        sparse.expand(&Vec::from_iter(self.0.iter().map(|(binder, _)| binder.clone())))
    }

    /// The context before the changes or after them, as a tree.
    fn context(&self, after: bool) -> Tree {
        self.0.iter().fold(Tree::leaf(Label::Empty), |rest, (binder, change)| {
            let ty = match (change, after) {
                (VarChange::Add(_), false) | (VarChange::Remove(_), true) => return rest,
                (VarChange::Retype(diff), true) => diff.target(),
                _ => binder.ty.clone(),
            };
            Tree::new(Label::Extend(binder.var), vec![rest, ty])
        })
    }
}

#[test]
fn a_sparse_context_diff_has_the_endpoints_identity_and_flip_of_the_general_one() {
    fn law(variables: Variables) -> bool {
        let (sparse, general) = (variables.sparse(), variables.expand(&variables.sparse()));
        ends(&general) == (variables.context(false), variables.context(true))
            && general.is_identity() == sparse.is_identity()
            && general.flip() == variables.expand(&sparse.flip())
    }
    holds(law as fn(_) -> _);
}

/// Propagate splits `Δ, x : δ` at a binder by taking out the entry of `x`.
#[test]
fn taking_out_the_innermost_variable_takes_the_general_diff_apart() {
    fn law(variables: Variables) -> TestResult {
        let Some(((binder, VarChange::Retype(diff)), outer)) = variables.0.split_last() else {
            return TestResult::discard();
        };
        let rest = Variables(outer.to_vec()).expand(&variables.sparse().without(binder.var));
        let parts = (Label::Extend(binder.var), vec![rest, diff.clone()]);
        TestResult::from_bool(variables.expand(&variables.sparse()).as_keep() == Some(parts))
    }
    holds(law as fn(_) -> _);
}
