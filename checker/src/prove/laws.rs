//! The laws of diffs (§5.2, Appendix C), and the lemmas that their proofs need.

use super::induction::Sort::{Diff, Diffs, Gap, Nat, Tree, Trees};
use super::induction::{Law, Part, Sort};
use super::obligation::{Case, Obligation};
use super::theory::Theory;

pub(super) const ASSOCIATIVITY: &str = "diff/associativity";
const MEET: &str = "(and (= (target a) (source b)) (= (target b) (source c)))";
const ASSOCIATES: &str = "(= (compose (compose a b) c) (compose a (compose b c)))";

pub(super) fn obligations() -> Vec<Obligation> {
    let mut obligations: Vec<_> = LAWS.iter().flat_map(|law| law.obligations()).collect();
    obligations.push(associativity());
    obligations
}

/// The case of the paper's proof that goes wrong. Z3 does not find a model of the recursive
/// definitions from nothing, so it is given the outer constructors and finds the rest.
fn associativity() -> Obligation {
    let step =
        |name| format!("3 (past (node {name}0 no-trees) (here no-trees)) (keep {name}1 no-diffs)");
    let (a, b) = (format!("(minus {})", step("a")), format!("(plus {})", step("b")));
    let c = "(replace c0 (node c1 no-trees))";
    let of_these = |formula| format!("(let ((a {a}) (b {b}) (c {c})) {formula})");

    let atoms = ["a0", "a1", "b0", "b1", "c1"];
    let mut hypotheses = vec![format!("(and (= a {a}) (= b {b}) (= c {c}))"), of_these(MEET)];
    hypotheses.extend(atoms.map(|label| format!("(<= 0 {label} 1)")));
    let others = [("a", "Diff"), ("b", "Diff"), ("c", "Diff"), ("c0", "Tree")];
    let constants = atoms.map(|label| (label, "Int")).into_iter().chain(others);
    let constants = constants.map(|(name, sort)| (name.into(), sort)).collect();
    let about = "a removes a parameter, b adds one, and c is a replacement".into();
    let case =
        Case { about, constants, hypotheses, claim: of_these(ASSOCIATES), ..Case::default() };
    let statement = "composition is associative on a removal, an addition and a replacement";
    let claim = Obligation::new(ASSOCIATIVITY.into(), statement, Theory::Recursive, vec![case]);
    Obligation { is_known_false: true, ..claim }
}

const LAWS: &[&Law] = &[
    &IDENTITY_ENDPOINTS,
    &FLIP_ENDPOINTS,
    &FLIP_INVOLUTION,
    &FILL_THEN_CUT,
    &CUT_THEN_FILL,
    &CHILD_ENDPOINTS,
    &CHILD_OF_IDENTITY,
    &CHILD_OF_COMPOSITION,
    &COMPOSE_ENDPOINTS,
    &LEFT_IDENTITY,
    &RIGHT_IDENTITY,
    &RESTRICTED_ASSOCIATIVITY,
    &SUMMARY_OF_IDENTITY,
    &SUMMARY_OF_FLIP,
    &SUMMARY_OF_PARTS,
    &SUMMARY_VALID,
];

/// A part without hypotheses.
const fn always(sorts: &'static [Sort], trigger: &'static str, claim: &'static str) -> Part {
    Part { sorts, trigger, given: "true", claim }
}

const IDENTITY_ENDPOINTS: Law = Law {
    name: "identity-endpoints",
    statement: "the identity on a tree goes from that tree to itself",
    uses: &[],
    parts: &[
        always(&[Tree], "(id a)", "(and (= (source (id a)) a) (= (target (id a)) a))"),
        always(&[Trees], "(ids a)", "(and (= (sources (ids a)) a) (= (targets (ids a)) a))"),
    ],
};

const FLIP_ENDPOINTS: Law = Law {
    name: "flip-endpoints",
    statement: "flip exchanges a diff's endpoints",
    uses: &[],
    parts: &[
        always(
            &[Diff],
            "(flip a)",
            "(and (= (source (flip a)) (target a)) (= (target (flip a)) (source a)))",
        ),
        always(
            &[Diffs],
            "(flips a)",
            "(and (= (sources (flips a)) (targets a)) (= (targets (flips a)) (sources a)))",
        ),
    ],
};

const FLIP_INVOLUTION: Law = Law {
    name: "flip-involution",
    statement: "flip undoes itself",
    uses: &[],
    parts: &[
        always(&[Diff], "(flip a)", "(= (flip (flip a)) a)"),
        always(&[Diffs], "(flips a)", "(= (flips (flips a)) a)"),
    ],
};

const FILL_THEN_CUT: Law = Law {
    name: "fill-then-cut",
    statement: "a filled gap, cut at its hole, gives back the gap and what filled it",
    uses: &[],
    parts: &[always(
        &[Gap, Tree],
        "(fill a b)",
        "(and (has-tree (hole a) (fill a b)) (= (gap-at (hole a) (fill a b)) a) \
              (= (tree-at (hole a) (fill a b)) b))",
    )],
};

const CUT_THEN_FILL: Law = Law {
    name: "cut-then-fill",
    statement: "a child and the gap that it leaves make up the list",
    uses: &[],
    parts: &[Part {
        sorts: &[Nat, Trees],
        trigger: "(gap-at a b)",
        given: "(has-tree a b)",
        claim: "(and (= (fill (gap-at a b) (tree-at a b)) b) (= (hole (gap-at a b)) a))",
    }],
};

const CHILD_ENDPOINTS: Law = Law {
    name: "child-endpoints",
    statement: "a child of a diff goes between the children of its endpoints",
    uses: &[],
    parts: &[Part {
        sorts: &[Nat, Diffs],
        trigger: "(has-diff a b)",
        given: "(or (has-diff a b) (has-tree a (sources b)) (has-tree a (targets b)))",
        claim: "(and (has-diff a b) (has-tree a (sources b)) (has-tree a (targets b)) \
                     (= (source (diff-at a b)) (tree-at a (sources b))) \
                     (= (target (diff-at a b)) (tree-at a (targets b))) \
                     (=> (regulars b) (regular (diff-at a b))))",
    }],
};

const CHILD_OF_IDENTITY: Law = Law {
    name: "child-of-identity",
    statement: "a child of an identity is the identity on that child",
    uses: &[],
    parts: &[Part {
        sorts: &[Nat, Trees],
        trigger: "(has-diff a (ids b))",
        given: "(has-tree a b)",
        claim: "(and (has-diff a (ids b)) (= (diff-at a (ids b)) (id (tree-at a b))))",
    }],
};

const CHILD_OF_COMPOSITION: Law = Law {
    name: "child-of-composition",
    statement: "lists of diffs compose child by child",
    uses: &[],
    parts: &[Part {
        sorts: &[Nat, Diffs, Diffs],
        trigger: "(has-diff a (composes b c))",
        given: "(and (has-diff a b) (has-diff a c))",
        claim: "(and (has-diff a (composes b c)) \
                     (= (diff-at a (composes b c)) (compose (diff-at a b) (diff-at a c))))",
    }],
};

const COMPOSE_ENDPOINTS: Law = Law {
    name: "compose-endpoints",
    statement: "a composition goes from the first diff's source to the second's target",
    uses: &[&FILL_THEN_CUT, &CUT_THEN_FILL, &CHILD_ENDPOINTS],
    parts: &[
        Part {
            sorts: &[Diff, Diff],
            trigger: "(compose a b)",
            given: "(= (target a) (source b))",
            claim: "(and (= (source (compose a b)) (source a)) \
                         (= (target (compose a b)) (target b)))",
        },
        Part {
            sorts: &[Diffs, Diffs],
            trigger: "(composes a b)",
            given: "(= (targets a) (sources b))",
            claim: "(and (= (sources (composes a b)) (sources a)) \
                         (= (targets (composes a b)) (targets b)))",
        },
    ],
};

const LEFT_IDENTITY: Law = Law {
    name: "left-identity",
    statement: "the identity, then a diff, is that diff",
    uses: &[&IDENTITY_ENDPOINTS, &FILL_THEN_CUT, &CHILD_OF_IDENTITY],
    parts: &[
        always(&[Diff], "(id (source a))", "(= (compose (id (source a)) a) a)"),
        always(&[Diffs], "(ids (sources a))", "(= (composes (ids (sources a)) a) a)"),
    ],
};

const RIGHT_IDENTITY: Law = Law {
    name: "right-identity",
    statement: "a diff, then the identity, is that diff",
    uses: LEFT_IDENTITY.uses,
    parts: &[
        always(&[Diff], "(id (target a))", "(= (compose a (id (target a))) a)"),
        always(&[Diffs], "(ids (targets a))", "(= (composes a (ids (targets a))) a)"),
    ],
};

const RESTRICTED_ASSOCIATIVITY: Law = Law {
    name: "restricted-associativity",
    statement: "composition is associative on diffs that have no replacement, \
                and add or remove each label at one position",
    uses: &[
        &FILL_THEN_CUT,
        &CUT_THEN_FILL,
        &CHILD_ENDPOINTS,
        &CHILD_OF_COMPOSITION,
        &COMPOSE_ENDPOINTS,
    ],
    parts: &[
        Part {
            sorts: &[Diff, Diff, Diff],
            trigger: "(compose (compose a b) c)",
            given: "(and (= (target a) (source b)) (= (target b) (source c)) \
                         (regular a) (regular b) (regular c))",
            claim: ASSOCIATES,
        },
        Part {
            sorts: &[Diffs, Diffs, Diffs],
            trigger: "(composes (composes a b) c)",
            given: "(and (= (targets a) (sources b)) (= (targets b) (sources c)) \
                         (regulars a) (regulars b) (regulars c))",
            claim: "(= (composes (composes a b) c) (composes a (composes b c)))",
        },
    ],
};

const SUMMARY_OF_IDENTITY: Law = Law {
    name: "summary-of-identity",
    statement: "the summary of an identity is the identity summary",
    uses: &[&IDENTITY_ENDPOINTS],
    parts: &[
        always(&[Tree], "(id a)", "(= (summarise (id a)) (s-id a))"),
        always(&[Trees], "(ids a)", "(= (ranks (ids a)) 0)"),
    ],
};

const SUMMARY_OF_FLIP: Law = Law {
    name: "summary-of-flip",
    statement: "the summary of a flipped diff is the flipped summary",
    uses: &[&FLIP_ENDPOINTS],
    parts: &[
        always(&[Diff], "(flip a)", "(= (summarise (flip a)) (s-flip (summarise a)))"),
        always(&[Diffs], "(flips a)", "(= (ranks (flips a)) (ranks a))"),
    ],
};

const SUMMARY_OF_PARTS: Law = Law {
    name: "summary-of-parts",
    statement: "the summary of a diff follows from those of its parts",
    uses: &[],
    parts: &[
        always(
            &[Tree, Diff],
            "(plus 3 (past a (here no-trees)) b)",
            "(let ((g (past a (here no-trees)))) \
               (and (= (summarise (plus 3 g b)) (s-plus a (summarise b))) \
                    (= (summarise (minus 3 g b)) (s-minus a (summarise b)))))",
        ),
        always(
            &[Diffs, Tree, Diff],
            "(keep (label b) a) (diffs c a)",
            "(and (= (summarise (keep (label b) a)) (s-keep (label b) (summarise-all a))) \
                  (= (summarise-all (diffs c a)) (s-more (summarise c) (summarise-all a))) \
                  (= (summarise-all no-diffs) s-none))",
        ),
    ],
};

const SUMMARY_VALID: Law = Law {
    name: "summary-valid",
    statement: "a diff has rank 0 just if it is the identity, and then its endpoints are equal",
    uses: &[],
    parts: &[
        always(
            &[Diff],
            "(rank a)",
            "(and (s-valid (summarise a)) (= (s-is-id (summarise a)) (= a (id (source a)))))",
        ),
        always(
            &[Diffs],
            "(ranks a)",
            "(and (>= (ranks a) 0) (=> (= (ranks a) 0) (= (sources a) (targets a))) \
                  (= (= (ranks a) 0) (= a (ids (sources a)))))",
        ),
    ],
};
