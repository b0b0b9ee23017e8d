//! Structural induction: from a law to one obligation for each case.
//!
//! Every variable is split into its constructors. The law may be assumed of any tuple that has,
//! for each variable, the variable or a part of it, with a part at least once. That order is well
//! founded, and no law chooses its own hypotheses.

use super::obligation::{Case, Obligation};
use super::theory::Theory;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Sort {
    Label,
    Nat,
    Tree,
    Trees,
    Gap,
    Diff,
    Diffs,
}

type Constructor = (&'static str, &'static [Sort]);

impl Sort {
    fn name(self) -> &'static str {
        ["Int", "Nat", "Tree", "Trees", "Gap", "Diff", "Diffs"][self as usize]
    }

    fn constructors(self) -> &'static [Constructor] {
        use Sort::{Diff, Diffs, Gap, Label, Nat, Tree, Trees};
        match self {
            Label => &[],
            Nat => &[("zero", &[]), ("next", &[Nat])],
            Tree => &[("node", &[Label, Trees])],
            Trees => &[("no-trees", &[]), ("trees", &[Tree, Trees])],
            Gap => &[("here", &[Trees]), ("past", &[Tree, Gap])],
            Diff => &[
                ("keep", &[Label, Diffs]),
                ("plus", &[Label, Gap, Diff]),
                ("minus", &[Label, Gap, Diff]),
                ("replace", &[Tree, Tree]),
            ],
            Diffs => &[("no-diffs", &[]), ("diffs", &[Diff, Diffs])],
        }
    }
}

/// Statements that are proved together, such as one about diffs and one about lists of them.
pub(super) struct Law {
    pub name: &'static str,
    pub statement: &'static str,
    /// Constants cannot refer to each other in a circle, so neither can proofs.
    pub uses: &'static [&'static Law],
    pub parts: &'static [Part],
}

/// `given` implies `claim`, for all `a`, `b` and `c`.
pub(super) struct Part {
    pub sorts: &'static [Sort],
    /// The terms that make the solver use it as a lemma.
    pub trigger: &'static str,
    pub given: &'static str,
    pub claim: &'static str,
}

const VARIABLES: [&str; 3] = ["a", "b", "c"];

/// A variable's value in one case, or a part of that.
#[derive(Clone)]
struct Value {
    term: String,
    sort: Sort,
    /// When it is a part.
    guard: Option<String>,
}

impl Part {
    fn implication(&self) -> String {
        format!("(=> {} {})", self.given, self.claim)
    }

    fn lemma(&self, name: &str) -> String {
        let variables = pairs(self.sorts.iter().map(|sort| sort.name()));
        let (body, trigger) = (self.implication(), self.trigger);
        format!("; diff/{name}\n(assert (forall ({variables}) (! {body} :pattern ({trigger}))))")
    }
}

impl Law {
    pub fn obligations(&self) -> Vec<Obligation> {
        let lemmas = self.uses.iter().flat_map(|law| law.parts.iter().map(|p| p.lemma(law.name)));
        let lemmas: Vec<String> = lemmas.collect();
        let mut obligations: Vec<Obligation> = Vec::new();
        for part in self.parts {
            let choices: Vec<_> = part.sorts.iter().map(|s| s.constructors().to_vec()).collect();
            for constructors in product(&choices) {
                let mut case = self.case(part, &constructors);
                let mut names: Vec<&str> = constructors.iter().map(|(name, _)| *name).collect();
                if part.given.contains("(regular a)") && names.contains(&"replace") {
                    // The law leaves these cases out, and the solver is asked to confirm that.
                    case.claim = format!("(not {})", case.hypotheses.remove(0));
                    names = vec!["replace"];
                } else if part.sorts.iter().any(|sort| *sort != Sort::Diff) {
                    // A list has as many children as its neighbours, so some mixtures never arise.
                    names.truncate(1);
                }
                let name = format!("diff/{}/{}", self.name, names.join("-"));
                match obligations.iter_mut().find(|known| known.name == name) {
                    Some(known) => known.cases.push(case),
                    None => obligations.push(Obligation {
                        lemmas: lemmas.clone(),
                        ..Obligation::new(name, self.statement, Theory::Equations, vec![case])
                    }),
                }
            }
        }
        obligations
    }

    fn case(&self, part: &Part, constructors: &[Constructor]) -> Case {
        let mut case = Case::default();
        let mut values: Vec<Vec<Value>> = Vec::new();
        for ((variable, &sort), (name, fields)) in
            VARIABLES.iter().zip(part.sorts).zip(constructors)
        {
            let field =
                |(i, &sort): (usize, &Sort)| (format!("{variable}{i}-{}", sort.name()), sort);
            let fields: Vec<_> = fields.iter().enumerate().map(field).collect();
            case.constants.extend(fields.iter().map(|(term, sort)| (term.clone(), sort.name())));
            let terms: Vec<&str> = fields.iter().map(|(term, _)| term.as_str()).collect();
            let whole = if terms.is_empty() {
                name.to_string()
            } else {
                format!("({name} {})", terms.join(" "))
            };
            let all = std::iter::once((whole, sort)).chain(fields);
            values.push(all.map(|(term, sort)| Value { term, sort, guard: None }).collect());
        }
        add_children_at_holes(&mut values);

        let tuples = product(&values);
        let wholes = bindings(&tuples[0]);
        case.hypotheses.push(format!("(let ({wholes}) {})", part.given));
        case.claim = format!("(let ({wholes}) {})", part.claim);
        case.about = wholes;
        for tuple in &tuples[1..] {
            let fits = |part: &&Part| part.sorts.iter().eq(tuple.iter().map(|value| &value.sort));
            for part in self.parts.iter().filter(fits) {
                let instance = format!("(let ({}) {})", bindings(tuple), part.implication());
                let guards = tuple.iter().filter_map(|value| value.guard.as_ref());
                case.facts.push(guards.fold(instance, |rest, g| format!("(=> {g} {rest})")));
            }
        }
        case
    }
}

/// Composition descends into the child of a `keep` that stands at another diff's hole.
fn add_children_at_holes(values: &mut [Vec<Value>]) {
    let fields = |values: &[Value], sort| -> Vec<String> {
        values[1..].iter().filter(|v| v.sort == sort).map(|v| v.term.clone()).collect()
    };
    let gaps: Vec<String> = values.iter().flat_map(|values| fields(values, Sort::Gap)).collect();
    for values in values.iter_mut().filter(|values| values[0].sort == Sort::Diff) {
        for list in fields(values, Sort::Diffs) {
            values.extend(gaps.iter().map(|gap| Value {
                term: format!("(diff-at (hole {gap}) {list})"),
                sort: Sort::Diff,
                guard: Some(format!("(has-diff (hole {gap}) {list})")),
            }));
        }
    }
}

fn bindings(tuple: &[Value]) -> String {
    pairs(tuple.iter().map(|value| value.term.as_str()))
}

/// `(a first) (b second) …`.
fn pairs<'a>(seconds: impl Iterator<Item = &'a str>) -> String {
    let pairs = VARIABLES.iter().zip(seconds).map(|(name, second)| format!("({name} {second})"));
    pairs.collect::<Vec<_>>().join(" ")
}

/// Every way to take one item from each list, starting with all the first items.
fn product<T: Clone>(lists: &[Vec<T>]) -> Vec<Vec<T>> {
    lists.iter().fold(vec![vec![]], |tuples, list| {
        let longer = |tuple: &Vec<T>, item: &T| [&tuple[..], std::slice::from_ref(item)].concat();
        tuples.iter().flat_map(|tuple| list.iter().map(move |item| longer(tuple, item))).collect()
    })
}
