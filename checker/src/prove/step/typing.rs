//! The typing judgement on the two sides of a rule, read off the typing table.

use pantograph_spec::{Form, Label, Tree};

use super::letters::Letters;
use crate::extract::scheme::{Bound, Pattern, Rest};
use crate::prove::smt::all;

/// The left side is well typed in `Γ`, and the variables that the rule binds are new.
pub(super) fn hypotheses(letters: Letters) -> Vec<String> {
    let scheme = letters.scheme;
    let (_, mut facts) = Judge::of(letters, &scheme.left, true);
    let named = scheme.term_types.iter().enumerate();
    facts.extend(named.map(|(i, ty)| format!("(= t{i}.type {})", letters.ty(ty))));
    let binders = |side: &Pattern| {
        let count = |part: &&Pattern| match part {
            Pattern::Form { binders, .. } => binders.len(),
            _ => 0,
        };
        side.parts().iter().map(count).max().unwrap_or(0)
    };
    let names_x = scheme.left.parts().iter().any(|part| match part {
        Pattern::Boundary(bound) => !bound.entries.is_empty(),
        _ => matches!(part, Pattern::Var(_)),
    });
    let bound = binders(&scheme.left).max(if names_x { 0 } else { binders(&scheme.right) });
    let in_scope = match &scheme.left {
        Pattern::Form { id, children, .. } => {
            let child = children.iter().position(|child| child.bound().is_some());
            child.map_or(&[][..], |i| &letters.language.form(*id).premises[i].binders)
        }
        _ => &[],
    };
    for i in 0..bound {
        facts.push(format!("(= Gamma.x{i} unbound)"));
        facts.extend((!in_scope.contains(&i)).then(|| format!("(= Delta.x{i} same)")));
    }
    facts
}

/// The right side is well typed in `Γ` at the left side's type, with each subterm where it was.
pub(super) fn preserved(letters: Letters) -> String {
    let (before, _) = Judge::of(letters, &letters.scheme.left, true);
    let (after, mut facts) = Judge::of(letters, &letters.scheme.right, false);
    facts.push(format!("(= {before} {after})"));
    all(facts.iter().map(|fact| format!("\n  {fact}")))
}

struct Judge<'a> {
    letters: Letters<'a>,
    is_left: bool,
    /// What it takes for the side to be well typed.
    facts: Vec<String>,
}

impl Judge<'_> {
    fn of(letters: Letters, side: &Pattern, is_left: bool) -> (String, Vec<String>) {
        let context: Vec<_> = letters.points().iter().map(|p| format!("Gamma.{p}")).collect();
        let mut judge = Judge { letters, is_left, facts: vec![] };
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
            Pattern::Var(ty) => {
                // The interpreter matches a variable at any type.
                let ty = if self.is_left { "x0.type".into() } else { letters.ty(ty) };
                self.equal(&context[0], &format!("(bound {ty})"));
                ty
            }
            Pattern::Boundary(bound) => self.boundary(bound, context),
            Pattern::Form { id, binders, children, ty } => {
                let form = letters.language.form(*id);
                let binders: Vec<String> = binders.iter().map(|ty| letters.ty(ty)).collect();
                context[..binders.len()].iter().for_each(|outer| self.equal(outer, "unbound"));
                let mut found: Vec<_> =
                    ty.iter().map(|ty| (&form.conclusion, letters.ty(ty))).collect();
                found.extend(form.binders.iter().map(|(_, ty)| ty).zip(binders.iter().cloned()));
                for (premise, child) in form.premises.iter().zip(children) {
                    let mut inner = context.to_vec();
                    premise
                        .binders
                        .iter()
                        .for_each(|&b| inner[b] = format!("(bound {})", binders[b]));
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
