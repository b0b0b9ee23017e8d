//! Writing types, diffs and boundaries.

use std::fmt::{Display, Formatter, Result};

use crate::limits::deep;
use crate::{Boundary, ContextDiff, Diff, Label, Tree, TreeStep, VarChange};

/// A child of a label: a tree, a diff, or the bracketed hole of a step.
#[derive(Clone, Copy)]
enum Part<'a> {
    Tree(&'a Tree),
    Diff(&'a Diff),
    Hole(&'a Diff),
}

impl Part<'_> {
    /// The label, if the part is written as that label with children around or after it.
    fn open_label(self) -> Option<Label> {
        match self {
            Part::Tree(tree) | Part::Diff(Diff::Id(tree)) if !tree.children().is_empty() => {
                Some(tree.label())
            }
            Part::Diff(Diff::Keep(label, _)) => Some(*label),
            _ => None,
        }
    }

    fn write(self, f: &mut Formatter<'_>, parenthesised: bool) -> Result {
        deep(|| match self {
            _ if parenthesised => {
                f.write_str("(")?;
                self.write(f, false)?;
                f.write_str(")")
            }
            Part::Tree(tree) => tree.fmt(f),
            Part::Diff(diff) => diff.fmt(f),
            Part::Hole(diff) => write!(f, "[{diff}]"),
        })
    }
}

fn labelled<'a>(
    f: &mut Formatter<'_>,
    label: Label,
    parts: impl Iterator<Item = Part<'a>>,
) -> Result {
    match label {
        Label::Int => f.write_str("Int")?,
        Label::Bool => f.write_str("Bool")?,
        Label::List => f.write_str("List")?,
        Label::Named(name) => name.fmt(f)?,
        Label::Unknown(n) => write!(f, "?{n}")?,
        Label::Meta(_) => f.write_str("?")?,
        Label::Empty => f.write_str("∅")?,
        Label::Extend(var) => write!(f, "extend{}", var.0)?,
        Label::Arrow => {}
    }
    for (i, part) in parts.enumerate() {
        let inner = part.open_label();
        let (before, parenthesised) = match (label, i) {
            (Label::Arrow, 0) => ("", inner == Some(Label::Arrow)),
            (Label::Arrow, _) => (" -> ", false),
            _ => (" ", inner.is_some()),
        };
        f.write_str(before)?;
        part.write(f, parenthesised)?;
    }
    Ok(())
}

fn step(f: &mut Formatter<'_>, sign: &str, step: &TreeStep, inner: &Diff) -> Result {
    let (left, right) = (step.left.iter().map(Part::Tree), step.right.iter().map(Part::Tree));
    write!(f, "{sign}[")?;
    labelled(f, step.label, left.chain([Part::Hole(inner)]).chain(right))?;
    f.write_str("]")
}

impl Display for Tree {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        labelled(f, self.label(), self.children().iter().map(Part::Tree))
    }
}

impl Display for Diff {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        match self {
            Diff::Id(tree) => tree.fmt(f),
            Diff::Keep(label, parts) => labelled(f, *label, parts.iter().map(Part::Diff)),
            Diff::Plus(c, inner) => step(f, "+", c, inner),
            Diff::Minus(c, inner) => step(f, "-", c, inner),
            Diff::Replace(from, to) => write!(f, "({from} / {to})"),
        }
    }
}

/// `id`, or the variables that change: `x : δ`, `+x : A`, `-x : A`.
impl Display for ContextDiff {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        if self.is_identity() {
            return f.write_str("id");
        }
        for (i, entry) in self.entries().iter().enumerate() {
            let (comma, name) = (if i == 0 { "" } else { ", " }, entry.name);
            match &entry.change {
                VarChange::Retype(diff) => write!(f, "{comma}{name} : {diff}")?,
                VarChange::Add(ty) => write!(f, "{comma}+{name} : {ty}")?,
                VarChange::Remove(ty) => write!(f, "{comma}-{name} : {ty}")?,
            }
        }
        Ok(())
    }
}

/// `Δ ⊢ δ`, with `id` for an identity.
impl Display for Boundary {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        match &self.ty {
            Diff::Id(_) => write!(f, "{} ⊢ id", self.context),
            diff => write!(f, "{} ⊢ {diff}", self.context),
        }
    }
}
