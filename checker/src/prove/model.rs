//! Z3's counterexamples, in the syntax of types and diffs.

use std::collections::BTreeMap;

use pantograph_spec::{Diff, Label, Language, Name, Tree, TreeStep};

use super::laws::ASSOCIATIVITY;
use super::obligation::Obligation;
use super::smt::Sexp;
use super::step::letters::labels;

/// The value of each constant.
pub(super) type Model = BTreeMap<String, Sexp>;

/// Assertions that narrow a counterexample to one that is easy to read, the narrowest first.
pub(super) fn preferences(obligation: &Obligation) -> [String; 2] {
    let atom = |tree: String| {
        format!("(assert (or (= {tree} (node 0 no-trees)) (= {tree} (node 1 no-trees))))")
    };
    let (mut plain, mut brief) = (String::new(), String::new());
    for (name, sort) in obligation.constants() {
        let diff = match sort {
            "Tree" if name.starts_with("type") => {
                plain += &atom(name.into());
                continue;
            }
            "Summary" => name.into(),
            "Change" => {
                plain.extend(["added", "removed"].map(|how| atom(format!("({how}-type {name})"))));
                brief.extend(name.ends_with(".z").then(|| format!("(assert (= {name} same))")));
                format!("(retyped {name})")
            }
            _ => continue,
        };
        plain.extend(["from", "to"].map(|end| atom(format!("({end} {diff})"))));
        brief += &format!("(assert (=> (= (from {diff}) (to {diff})) (s-is-id {diff})))");
    }
    [brief + &plain, plain]
}

/// The counterexample, or why it is none.
pub(super) fn explain(
    obligation: &Obligation,
    language: &Language,
    model: &Model,
) -> Result<Vec<String>, String> {
    let reader = Reader(language);
    if obligation.name == ASSOCIATIVITY {
        let diff = |name: &str| reader.diff(model.get(name)?);
        let diffs = diff("a").zip(diff("b")).zip(diff("c"));
        let lines = diffs.and_then(|((a, b), c)| confirm(&a, &b, &c));
        return lines.ok_or("`Diff::compose` does not confirm Z3's counterexample".into());
    }
    let number = model.get("failing-case").and_then(|number| number.split().0.parse().ok());
    let case =
        &obligation.cases[number.filter(|&i: &usize| i < obligation.cases.len()).unwrap_or(0)];
    let value = |(name, shown): &(String, String)| {
        Some(format!("{shown}{}", reader.value(model.get(name)?)?))
    };
    Ok(std::iter::once(case.about.clone()).chain(case.shown.iter().filter_map(value)).collect())
}

fn confirm(a: &Diff, b: &Diff, c: &Diff) -> Option<Vec<String>> {
    let meet = a.target() == b.source() && b.target() == c.source();
    let (left, right) = (a.compose(b).compose(c), a.compose(&b.compose(c)));
    (meet && left != right).then(|| {
        vec![
            format!("a = {a}"),
            format!("b = {b}"),
            format!("c = {c}"),
            format!("(a ∘ b) ∘ c = {left}"),
            format!("a ∘ (b ∘ c) = {right}"),
            "confirmed by `Diff::compose`".into(),
        ]
    })
}

struct Reader<'a>(&'a Language);

impl Reader<'_> {
    /// A letter's value. `None` if there is nothing to say of it.
    fn value(&self, value: &Sexp) -> Option<String> {
        Some(match value.split() {
            ("summary", [from, to, rank]) if rank.split().0 != "0" => {
                Diff::Replace(self.tree(from)?, self.tree(to)?).to_string()
            }
            ("summary", [tree, ..]) => format!("id at {}", self.tree(tree)?),
            ("retype", [diff]) => format!("retyped by {}", self.value(diff)?),
            ("add", [tree]) => format!("added at {}", self.tree(tree)?),
            ("remove", [tree]) => format!("removed at {}", self.tree(tree)?),
            _ => self.tree(value)?.to_string(),
        })
    }

    /// The solver's trees may have any label with any number of children.
    fn label(&self, number: &Sexp, children: usize) -> Label {
        let number = number.split().0;
        match number.parse().ok().and_then(|i| labels(self.0).nth(i)) {
            Some((label, arity)) if arity == children => label,
            _ => Label::Named(Name::new(&format!(
                "L{}",
                number.replace(['(', ')', ' '], "").replace('-', "_")
            ))),
        }
    }

    fn list<T>(&self, mut list: &Sexp, read: fn(&Self, &Sexp) -> Option<T>) -> Option<Vec<T>> {
        let mut items = Vec::new();
        while let (_, [first, rest]) = list.split() {
            items.push(read(self, first)?);
            list = rest;
        }
        Some(items)
    }

    fn tree(&self, tree: &Sexp) -> Option<Tree> {
        let ("node", [label, children]) = tree.split() else { return None };
        let children = self.list(children, Self::tree)?;
        Some(Tree::new(self.label(label, children.len()), children))
    }

    fn step(&self, label: &Sexp, mut gap: &Sexp) -> Option<TreeStep> {
        let mut left = Vec::new();
        while let ("past", [sibling, further]) = gap.split() {
            left.push(self.tree(sibling)?);
            gap = further;
        }
        let right = self.list(gap.split().1.first()?, Self::tree)?;
        Some(TreeStep { label: self.label(label, left.len() + 1 + right.len()), left, right })
    }

    fn diff(&self, diff: &Sexp) -> Option<Diff> {
        Some(match diff.split() {
            ("keep", [label, parts]) => {
                let parts = self.list(parts, Self::diff)?;
                Diff::keep(self.label(label, parts.len()), parts)
            }
            ("plus", [label, gap, inner]) => Diff::plus(self.step(label, gap)?, self.diff(inner)?),
            ("minus", [label, gap, inner]) => {
                Diff::minus(self.step(label, gap)?, self.diff(inner)?)
            }
            ("replace", [old, new]) => Diff::Replace(self.tree(old)?, self.tree(new)?),
            _ => return None,
        })
    }
}
