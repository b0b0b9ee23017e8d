//! The definitions that an obligation starts from.

use std::sync::LazyLock;

use super::smt::Sexp;

const TREES: &str = include_str!("trees.smt2");
const CONTEXTS: &str = include_str!("contexts.smt2");
const DIFFS: &str = concat!(include_str!("diffs.smt2"), "\n", include_str!("compose.smt2"));

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Theory {
    /// Trees, contexts and summaries of diffs, with no recursion and no quantifier.
    Rules,
    /// Diffs, with recursive definitions. A solver finds models of these.
    Recursive,
    /// The same definitions as equations. A solver finds proofs from these.
    Equations,
}

impl Theory {
    pub fn text(self) -> String {
        static EQUATIONS: LazyLock<String> =
            LazyLock::new(|| Sexp::read(DIFFS).iter().map(equations).collect());
        let rest = match self {
            Theory::Rules => CONTEXTS,
            Theory::Recursive => DIFFS,
            Theory::Equations => &EQUATIONS,
        };
        format!("{TREES}\n{rest}")
    }
}

/// A recursive definition as the declarations and equations that SMT-LIB says it stands for,
/// with a pattern that makes the solver unfold each call that it meets.
fn equations(command: &Sexp) -> String {
    let functions: Vec<(&[Sexp], &Sexp)> = match command.split() {
        ("define-fun-rec", [signature @ .., body]) => vec![(signature, body)],
        ("define-funs-rec", [signatures, bodies]) => {
            signatures.items().iter().map(Sexp::items).zip(bodies.items()).collect()
        }
        _ => return format!("{command}\n"),
    };
    let (mut declarations, mut axioms) = (String::new(), String::new());
    for (signature, body) in functions {
        let [name, parameters, result] = signature else { continue };
        let column = |i: usize| parameters.items().iter().map(move |p| p.items()[i].clone());
        let call = Sexp::List(std::iter::once(name.clone()).chain(column(0)).collect());
        declarations +=
            &format!("(declare-fun {name} {} {result})\n", Sexp::List(column(1).collect()));
        axioms +=
            &format!("(assert (forall {parameters} (! (= {call} {body}) :pattern ({call}))))\n");
    }
    declarations + &axioms
}
