//! Each step that the interpreter takes is an instance of a case of its obligation: the letters
//! have values that give its two sides, satisfy the hypotheses, and measure what Rust measures.

use std::collections::{BTreeMap, BTreeSet};

use pantograph_spec::pattern::Pattern;
use pantograph_spec::{
    Calculus, Diff, Editor, Head, Language, Order, Repair, RuleSet, Step, Term, Tree, Var,
    VarChange,
};

use super::{rank, tree};
use crate::extract::scheme::Scheme;
use crate::generate::Generator;
use crate::invariants::{Monitor, layered_parts};
use crate::prove::smt::{all, any, sum};
use crate::prove::solve::{EFFORT, query};
use crate::prove::step::letters::Letters;
use crate::prove::step::redexes::{Redex, redexes};
use crate::prove::step::{Claim, case, measure};
use crate::prove::theory::Theory;

/// The equations that make a pattern stand for a term.
struct Instance<'a> {
    letters: Letters<'a>,
    /// The variable at each point, if there is one.
    variables: Vec<Option<Var>>,
    terms: BTreeMap<usize, Term>,
    equations: Vec<String>,
}

impl Instance<'_> {
    fn equal(&mut self, a: impl std::fmt::Display, b: impl std::fmt::Display) {
        self.equations.push(format!("(= {a} {b})"));
    }

    fn tree(&self, ty: &Tree) -> String {
        tree(self.letters.language, ty)
    }

    fn summary(&self, diff: &Diff) -> String {
        format!(
            "(summary {} {} {})",
            self.tree(&diff.source()),
            self.tree(&diff.target()),
            rank(diff)
        )
    }

    fn side(&mut self, pattern: &Pattern, term: &Term) -> Option<()> {
        let share = measure::share(self.letters, pattern, 0, 0);
        let shares = [share.ascent, share.height, sum(share.weight), share.climb];
        shares.iter().zip(layered_parts(term)).for_each(|(share, part)| self.equal(share, part));
        let letters = self.letters;
        match pattern {
            Pattern::Letter(i) => {
                (self.terms.entry(*i).or_insert_with(|| term.clone()).size() == term.size())
                    .then_some(())?;
                let lowered = layered_parts(&Term::error(term.clone(), Tree::INT));
                self.equal(format!("t{i}.ups"), lowered[3] - layered_parts(term)[3]);
                let is_live = term.subterms().filter_map(Term::boundary).any(|b| !b.is_identity());
                self.equal(format!("t{i}.live"), is_live);
                self.equal(format!("t{i}.type"), self.tree(&term.ty));
                return Some(());
            }
            Pattern::Free(_, ty) => {
                matches!(term.head, Head::Free(_)).then_some(())?;
                self.equal(letters.ty(ty), self.tree(&term.ty));
            }
            Pattern::Var(x, ty) => {
                matches!(term.head, Head::Var(var, _) if Some(var) == self.variables[*x])
                    .then_some(())?;
                self.equal(letters.ty(ty), self.tree(&term.ty));
            }
            Pattern::Form { id, binders, ty, .. } => {
                term.is(*id).then_some(())?;
                let binders = binders
                    .iter()
                    .map(|(_, ty)| ty)
                    .zip(term.binders.iter().map(|binder| &binder.ty));
                for (letter, ty) in binders.chain(ty.iter().zip([&term.ty])) {
                    self.equal(letters.ty(letter), self.tree(ty));
                }
            }
            Pattern::Boundary(bound) => {
                let boundary = term.boundary().filter(|b| b.role.is_up() == bound.up)?;
                bound.role.is_none_or(|role| role == boundary.role).then_some(())?;
                if bound.role.is_none() {
                    self.equal(
                        if bound.up { "is-rise" } else { "is-seek" },
                        boundary.role.is_up_like(),
                    );
                }
                let inner = self.tree(&term.children[0].ty);
                self.equal(letters.diff(&bound.ty, &inner), self.summary(&boundary.ty));
                for (change, var) in letters.changes(bound).iter().zip(self.variables.clone()) {
                    let value = match var.and_then(|var| boundary.context.get(var)) {
                        None => format!("(c-is-id {change})"),
                        Some(VarChange::Retype(d)) => {
                            format!("(= {change} (retype {}))", self.summary(d))
                        }
                        Some(VarChange::Add(ty)) => format!("(= {change} (add {}))", self.tree(ty)),
                        Some(VarChange::Remove(ty)) => {
                            format!("(= {change} (remove {}))", self.tree(ty))
                        }
                    };
                    self.equations.push(value);
                }
            }
        }
        pattern.children().iter().zip(&term.children).try_for_each(|(p, t)| self.side(p, t))
    }
}

/// The variables that a side names, in the rule's order.
fn named(pattern: &Pattern, term: &Term) -> Vec<Var> {
    match (pattern, &term.head) {
        (Pattern::Letter(_), _) => vec![],
        (_, Head::Var(var, _)) => vec![*var],
        _ if !term.binders.is_empty() => term.binders.iter().map(|binder| binder.var).collect(),
        _ => pattern.children().iter().zip(&term.children).flat_map(|(p, t)| named(p, t)).collect(),
    }
}

/// Whether the step is an instance of the redex. `Δ` may change two variables that are not named.
fn is_instance(calculus: &Calculus, redex: &Redex, before: &Term, step: &Step) -> bool {
    let claim = if calculus.rules().has(Repair::Roles) { Claim::Measure } else { Claim::Shape };
    let mut constants = BTreeMap::new();
    let mut instance_of = |scheme: &Scheme| {
        let letters = Letters { language: calculus.language(), scheme };
        constants.append(&mut case(calculus, redex, letters, Claim::Measure)?.constants);
        let case = case(calculus, redex, letters, claim)?;
        let sides = [(&scheme.left, before), (&scheme.right, &step.contractum)];
        let own =
            sides.iter().map(|(p, t)| named(p, t)).find(|own| !own.is_empty()).unwrap_or_default();
        let mut variables: Vec<_> =
            (0..scheme.alphabet.variables.len()).map(|i| own.get(i).copied()).collect();
        let stepping = before.at(&step.boundary[step.redex().len()..])?;
        let changed = [stepping, &stepping.children[0]].into_iter().filter_map(Term::boundary);
        let mut others =
            changed.flat_map(|b| b.context.entries()).map(|e| e.var).filter(|v| !own.contains(v));
        variables.extend([others.next(), others.next()]);
        let equations = vec!["(= turns 0)".into(), "(= forms 0)".into()];
        let mut instance = Instance { letters, variables, terms: BTreeMap::new(), equations };
        sides.iter().try_for_each(|(pattern, term)| instance.side(pattern, term))?;
        Some(all(case.hypotheses.into_iter().chain(instance.equations)))
    };
    let some_case =
        any(redex.schemes.iter().flatten().filter_map(&mut instance_of).collect::<Vec<_>>());
    let declare = |(name, sort)| format!("(declare-const {name} {sort})");
    let constants: String = constants.into_iter().map(declare).collect();
    let script = format!("{}{constants}(assert {some_case})", Theory::Rules.text());
    query(&script, EFFORT).unwrap().is_some()
}

/// Checks one step for each redex, role and kind of diff, and gives the redexes that were met.
fn check(calculus: &Calculus, cases: u64) -> BTreeSet<String> {
    let (redexes, mut seen, mut met) = (redexes(calculus), BTreeSet::new(), BTreeSet::new());
    for number in 0..cases {
        let edit = Generator::new(calculus.language(), 3, number).case(calculus, 16, 2);
        let mut editor = Editor::reference(calculus.clone(), Order::Random(number), edit.program);
        let mut states = Vec::new();
        for command in &edit.script {
            // A command may be refused.
            let _ = editor.apply_watched(command, &mut |_, state| {
                states.push(state.clone());
                Ok(())
            });
        }
        // The printed rules can break the lemmas that the obligations assume.
        if calculus.rules() == RuleSet::PAPER {
            states.retain(|state| Monitor::new(calculus).check(None, state).is_ok());
        }
        for (state, step) in
            states.iter().flat_map(|s| calculus.steps(s).into_iter().map(move |step| (s, step)))
        {
            let (before, boundary) =
                (state.at(step.redex()).unwrap(), state.at(&step.boundary).unwrap());
            let form =
                if step.rewrites_parent { before.form() } else { boundary.children[0].form() };
            let child = step.boundary.last().copied().filter(|_| step.rewrites_parent);
            let here = |redex: &&Redex| {
                calculus.step_rules(redex.up)[redex.definitions[0]].rule == step.rule
                    && redex.position.is_none_or(|p| Some(p.form) == form && p.child == child)
            };
            let (boundary, candidates) =
                (boundary.boundary().unwrap(), redexes.iter().filter(here));
            let changed = boundary.context.entries().len();
            let name = &candidates.clone().next().unwrap().name;
            if changed <= 2
                && seen.insert((name, boundary.role.name(), boundary.ty.is_identity(), changed > 0))
            {
                let redex =
                    candidates.clone().find(|redex| is_instance(calculus, redex, before, &step));
                let shown = calculus.language().show(before);
                met.insert(
                    redex.unwrap_or_else(|| panic!("{name} does not cover {shown}")).name.clone(),
                );
            }
        }
    }
    met
}

#[test]
fn every_step_of_the_repaired_rules_is_covered() {
    let rules = "type P 2  rule twice: |- A ==> P A A  rule table: f : Int -> A, x : A |- A ==> A \
                 rule wide: a : A, b : B, c : C |- C -> D ==> D";
    let calculus = Calculus::new(Language::read(rules).unwrap(), RuleSet::REPAIRED);
    let met = check(&calculus, 6000);
    let names = redexes(&calculus).into_iter().map(|redex| redex.name);
    // The operators are nearly all alike, and not each of them turns up in each position.
    let missed: Vec<_> = names.filter(|name| !met.contains(name) && !name.contains('(')).collect();
    assert_eq!(missed, ["interchange-2"]);
}

#[test]
fn every_step_of_the_printed_rules_is_covered() {
    let met = check(&Calculus::new(Language::core(), RuleSet::PAPER), 1500);
    assert!(met.contains("delete-abs-up") && met.contains("propagate-var-2"), "{met:?}");
}
