//! One claim for the solver, and its SMT-LIB script.

use std::collections::BTreeMap;

use super::smt::{all, any};
use super::theory::Theory;

/// A claim that follows from its hypotheses just if its [script](Obligation::script) is
/// unsatisfiable.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Obligation {
    pub(super) name: String,
    pub(super) statement: String,
    pub(super) theory: Theory,
    /// Laws that other obligations prove.
    pub(super) lemmas: Vec<String>,
    /// Empty if there were too many to write out.
    pub(super) cases: Vec<Case>,
    /// Whether the hypotheses of every case must be satisfiable, or those of some case.
    pub(super) every_case_arises: bool,
    pub(super) is_known_false: bool,
    /// Whether some rule says what the theory cannot, so that a model refutes nothing.
    pub(super) is_partial: bool,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Case {
    /// One line for the reader.
    pub about: String,
    /// The sort of each constant.
    pub constants: BTreeMap<String, &'static str>,
    /// The constants that a counterexample shows, each with the words before its value.
    pub shown: Vec<(String, String)>,
    pub hypotheses: Vec<String>,
    /// Induction hypotheses, and truths of arithmetic. They narrow nothing.
    pub facts: Vec<String>,
    pub claim: String,
}

impl Obligation {
    pub(super) fn new(name: String, statement: &str, theory: Theory, cases: Vec<Case>) -> Self {
        let (statement, lemmas) = (statement.into(), vec![]);
        let (every_case_arises, is_known_false, is_partial) = (false, false, false);
        Obligation {
            name,
            statement,
            theory,
            lemmas,
            cases,
            every_case_arises,
            is_known_false,
            is_partial,
        }
    }

    /// Its name: a family, then parts that narrow it, with `/` between them.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The first part of its name.
    pub fn family(&self) -> &str {
        self.name.split('/').next().unwrap_or_default()
    }

    /// What it claims, in a line.
    pub fn statement(&self) -> &str {
        &self.statement
    }

    /// Whether it is a claim of the paper that no rule set mends, so that a refutation is the
    /// right result.
    pub fn is_known_false(&self) -> bool {
        self.is_known_false
    }

    /// Why it has no [script](Obligation::script).
    #[doc(hidden)]
    pub fn obstacle(&self) -> &'static str {
        if self.is_partial {
            "a rule says more than the solver's theory can"
        } else {
            "it has too many cases"
        }
    }

    /// A whole SMT-LIB 2.6 script with one `(check-sat)`. `None` if the obligation has too many
    /// cases to write out, or is about a rule that the theory cannot express.
    pub fn script(&self) -> Option<String> {
        let Obligation { name, statement, .. } = self;
        let meaning = match self.is_partial {
            true => "unsat proves this; sat shows nothing, as a rule is left out.",
            false => "unsat proves this; sat refutes it.",
        };
        let header = format!("; {name}\n; {statement}\n; {meaning}\n(set-logic ALL)\n\n");
        (!self.cases.is_empty()).then(|| header + &self.negation() + "(check-sat)\n")
    }

    pub(super) fn constants(&self) -> BTreeMap<&str, &'static str> {
        let constants = self.cases.iter().flat_map(|case| &case.constants);
        constants.map(|(name, sort)| (name.as_str(), *sort)).collect()
    }

    pub(super) fn declarations(&self) -> String {
        let declare = |(name, sort)| format!("(declare-const {name} {sort})\n");
        self.constants().into_iter().map(declare).collect()
    }

    /// Asserts that some case has true hypotheses and a false claim.
    pub(super) fn negation(&self) -> String {
        let mut text = self.theory.text() + "\n";
        text.extend(self.lemmas.iter().map(|lemma| format!("{lemma}\n")));
        text += &self.declarations();
        text += "(declare-const failing-case Int)\n";
        for (i, Case { about, hypotheses, facts, claim, .. }) in self.cases.iter().enumerate() {
            let given = hypotheses.iter().chain(facts).map(|line| format!("\n  {line}"));
            text += &format!("\n; {about}\n(define-fun given-{i} () Bool {})\n", all(given));
            text += &format!("(define-fun claim-{i} () Bool\n  {claim})\n");
        }
        let fails = |i| format!("(and (= failing-case {i}) given-{i} (not claim-{i}))");
        text + &format!("\n(assert {})\n", any((0..self.cases.len()).map(fails)))
    }
}
