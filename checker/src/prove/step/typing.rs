//! The typing judgement on the two sides of a rule, read off the typing table.

use std::collections::BTreeSet;

use pantograph_spec::pattern::{Bound, Pattern, Rest};
use pantograph_spec::{Form, Label, Tree};

use super::letters::Letters;
use crate::prove::smt::all;

/// The left side is well typed in `Γ`, and the variables that the rule binds are new.
pub(super) fn hypotheses(letters: Letters) -> Vec<String> {
    let scheme = letters.scheme;
    let (_, mut facts) = Judge::of(letters, &scheme.left);
    let named = scheme.term_types.iter();
    facts.extend(named.map(|(i, ty)| format!("(= t{i}.type {})", letters.ty(ty))));
    let parts = scheme.left.parts().into_iter().chain(scheme.right.parts());
    let binders = parts.flat_map(|part| match part {
        Pattern::Form { binders, .. } => &binders[..],
        _ => &[],
    });
    let in_scope = scope_of_context_diff(letters, &scheme.left).unwrap_or_default();
    for x in BTreeSet::from_iter(binders.map(|(x, _)| *x)) {
        facts.push(format!("(= Gamma.x{x} unbound)"));
        facts.extend((!in_scope.contains(&x)).then(|| format!("(= Delta.x{x} same)")));
    }
    facts
}

/// The variables that a left side binds around its `Δ`, if it has one.
fn scope_of_context_diff(letters: Letters, side: &Pattern) -> Option<Vec<usize>> {
    match side {
        Pattern::Boundary(bound) if bound.rest != Rest::Id => Some(vec![]),
        Pattern::Boundary(bound) => scope_of_context_diff(letters, &bound.inner),
        Pattern::Form { id, binders, children, .. } => children
            .iter()
            .zip(&letters.language.form(*id).premises)
            .find_map(|(child, premise)| {
                let own = premise.binders.iter().map(|&b| binders[b].0);
                Some(own.chain(scope_of_context_diff(letters, child)?).collect())
            }),
        _ => None,
    }
}

/// The right side is well typed in `Γ` at the left side's type, with each subterm where it was.
pub(super) fn preserved(letters: Letters) -> String {
    let (before, _) = Judge::of(letters, &letters.scheme.left);
    let (after, mut facts) = Judge::of(letters, &letters.scheme.right);
    facts.push(format!("(= {before} {after})"));
    all(facts.iter().map(|fact| format!("\n  {fact}")))
}

struct Judge<'a> {
    letters: Letters<'a>,
    /// What it takes for the side to be well typed.
    facts: Vec<String>,
}

impl Judge<'_> {
    fn of(letters: Letters, side: &Pattern) -> (String, Vec<String>) {
        let context: Vec<_> = letters.points().iter().map(|p| format!("Gamma.{p}")).collect();
        let mut judge = Judge { letters, facts: vec![] };
        (judge.term(side, &context), judge.facts)
    }

    fn equal(&mut self, a: &str, b: &str) {
        self.facts.extend((a != b).then(|| format!("(= {a} {b})")));
    }

    /// The type of `pattern` in `context`, which has a binding for each point.
    fn term(&mut self, pattern: &Pattern, context: &[String]) -> String {
        let letters = self.letters;
        match pattern {
            Pattern::Letter(i) => {
                for (point, binding) in letters.points().iter().zip(context) {
                    self.equal(&format!("t{i}.{point}"), binding);
                }
                format!("t{i}.type")
            }
            Pattern::Var(x, ty) => {
                self.equal(&context[*x], &format!("(bound {})", letters.ty(ty)));
                letters.ty(ty)
            }
            Pattern::Free(_, ty) => letters.ty(ty),
            Pattern::Boundary(bound) => self.boundary(bound, context),
            Pattern::Form { id, binders, children, ty } => {
                let form = letters.language.form(*id);
                let (variables, binders): (Vec<usize>, Vec<String>) =
                    binders.iter().map(|(x, ty)| (x, letters.ty(ty))).unzip();
                variables.iter().for_each(|&x| self.equal(&context[x], "unbound"));
                let mut found: Vec<_> =
                    ty.iter().map(|ty| (&form.conclusion, letters.ty(ty))).collect();
                found.extend(form.binders.iter().map(|(_, ty)| ty).zip(binders.iter().cloned()));
                for (premise, child) in form.premises.iter().zip(children) {
                    let mut inner = context.to_vec();
                    premise
                        .binders
                        .iter()
                        .for_each(|&b| inner[variables[b]] = format!("(bound {})", binders[b]));
                    found.push((&premise.ty, self.term(child, &inner)));
                }
                self.instance(form, &found)
            }
        }
    }

    fn boundary(&mut self, bound: &Bound, context: &[String]) -> String {
        if bound.rest != Rest::Id {
            bound.entries.iter().for_each(|(i, _)| self.equal(&format!("Delta.x{i}"), "same"));
        }
        let mut inner = Vec::new();
        for (change, outer) in self.letters.changes(bound).into_iter().zip(context) {
            let change = if bound.up { format!("(c-flip {change})") } else { change };
            self.facts.push(format!("(ends-at {change} {outer})"));
            inner.push(format!("(before {change} {outer})"));
        }
        let ty = self.term(&bound.inner, &inner);
        let diff = self.letters.diff(&bound.ty, &ty);
        let (inside, outside) = if bound.up { ("to", "from") } else { ("from", "to") };
        self.equal(&ty, &format!("({inside} {diff})"));
        format!("({outside} {diff})")
    }

    /// Requires one instance of the typing rule to give each type that was `found`.
    fn instance(&mut self, form: &Form, found: &[(&Tree, String)]) -> String {
        let mut metas = vec![None; form.metas.len()];
        found.iter().for_each(|(pattern, ty)| select(pattern, ty.clone(), &mut metas));
        for (pattern, ty) in found {
            self.equal(ty, &self.substitute(pattern, &metas));
        }
        self.substitute(&form.conclusion, &metas)
    }

    fn substitute(&self, pattern: &Tree, metas: &[Option<String>]) -> String {
        match pattern.label() {
            Label::Meta(m) => metas[m as usize].clone().expect("a side states what no child shows"),
            label => {
                let parts = pattern.children().iter().map(|part| self.substitute(part, metas));
                self.letters.node(label, parts)
            }
        }
    }
}

/// Takes each metavariable from its first occurrence.
fn select(pattern: &Tree, ty: String, metas: &mut [Option<String>]) {
    let mut rest = format!("(children {ty})");
    if let Label::Meta(m) = pattern.label() {
        metas[m as usize].get_or_insert(ty);
    }
    for child in pattern.children() {
        select(child, format!("(first-tree {rest})"), metas);
        rest = format!("(other-trees {rest})");
    }
}
