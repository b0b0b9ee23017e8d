use pantograph_spec::{Diff, Language, TreeStep};

use super::{label, rank, tree, trees};
use crate::generate::Generator;
use crate::prove::induction::{Law, Part, Sort};
use crate::prove::smt::{all, list};
use crate::prove::solve::{EFFORT, Verdict, query};
use crate::prove::theory::Theory;

fn diff(language: &Language, d: &Diff) -> String {
    let step = |sign, c: &TreeStep, inner| {
        let here = format!("(here {})", trees(language, &c.right));
        let gap = list("past", &here, c.left.iter().map(|sibling| tree(language, sibling)));
        format!("({sign} {} {gap} {})", label(language, c.label), diff(language, inner))
    };
    match d {
        Diff::Plus(c, inner) => step("plus", c, inner),
        Diff::Minus(c, inner) => step("minus", c, inner),
        Diff::Replace(a, b) => format!("(replace {} {})", tree(language, a), tree(language, b)),
        Diff::Id(_) | Diff::Keep(..) => {
            let (kept, parts) = d.as_keep().unwrap();
            let parts = list("diffs", "no-diffs", parts.iter().map(|part| diff(language, part)));
            format!("(keep {} {parts})", label(language, kept))
        }
    }
}

#[test]
fn the_solver_computes_what_the_specification_does() {
    let language = &Language::read("type Triple 3").unwrap();
    let equations = |number| {
        let [a, b, c] = Generator::new(language, 1, number).chain();
        let [d, e, f] = [&a, &b, &c].map(|each| diff(language, each));
        [
            (format!("(source {d})"), tree(language, &a.source())),
            (format!("(target {d})"), tree(language, &a.target())),
            (format!("(rank {d})"), rank(&a).to_string()),
            (format!("(id (target {d}))"), diff(language, &Diff::Id(a.target()))),
            (format!("(flip {d})"), diff(language, &a.flip())),
            (format!("(compose {d} (flip {d}))"), diff(language, &a.compose(&a.flip()))),
            (
                format!("(compose (compose {d} {e}) {f})"),
                diff(language, &a.compose(&b).compose(&c)),
            ),
            (
                format!("(compose {d} (compose {e} {f}))"),
                diff(language, &a.compose(&b.compose(&c))),
            ),
        ]
        .map(|(call, value)| format!("(= {call} {value})"))
    };
    for first in (0..300).step_by(10) {
        let agree = all((first..first + 10).flat_map(equations));
        let script = format!("{}(assert (not {agree}))", Theory::Recursive.text());
        assert_eq!(query(&script, EFFORT), Ok(None), "cases from {first}");
    }
}

#[test]
fn induction_does_not_prove_a_false_law() {
    const PARTS: &[Part] = &[
        Part { sorts: &[Sort::Diff], trigger: "(flip a)", given: "true", claim: "(= (flip a) a)" },
        Part {
            sorts: &[Sort::Diffs],
            trigger: "(flips a)",
            given: "true",
            claim: "(= (flips a) a)",
        },
    ];
    let law = Law { name: "false", statement: "flip changes nothing", uses: &[], parts: PARTS };
    let is_proved = |o: &crate::prove::Obligation| {
        o.solve(&Language::core(), 500_000).verdict == Verdict::Proved
    };
    let proved: Vec<_> = law.obligations().into_iter().filter(is_proved).map(|o| o.name).collect();
    assert_eq!(proved, ["diff/false/keep", "diff/false/no-diffs", "diff/false/diffs"]);
}

#[test]
fn a_script_that_z3_cannot_read_has_no_answer() {
    assert!(query("(assert true) (assert (undefined))", EFFORT).is_err());
}
