//! A state as text that the two representations of variables agree on. `proofs/Driver/view.ml`
//! writes the same text for the model's states.
//!
//! A variable is its level: how many binders were entered before its own, on the way down from the
//! root. A variable that exists only inside a boundary is bound there. Everything else is written
//! out, but for comments and the ids of nodes.

use std::fmt::Write;

use pantograph_spec::{Boundary, Diff, Head, Label, Term, Tree, TreeStep, Var, VarChange, VarDiff};

use crate::names::Names;

pub fn view(names: &Names, state: &Term) -> String {
    let mut view = View { names, text: String::with_capacity(1024), levels: Vec::new() };
    view.term(state);
    view.text
}

pub fn view_diff(names: &Names, diff: &Diff) -> String {
    let mut view = View { names, text: String::new(), levels: Vec::new() };
    view.diff(diff);
    view.text
}

struct View<'a> {
    names: &'a Names,
    text: String,
    levels: Vec<Var>,
}

impl View<'_> {
    fn tagged(&mut self, tag: char, number: usize) {
        self.text.push(tag);
        write!(self.text, "{number}").unwrap();
    }

    fn bracketed<T>(&mut self, items: &[T], item: impl Fn(&mut Self, &T)) {
        if !items.is_empty() {
            self.text.push('(');
            items.iter().for_each(|each| item(self, each));
            self.text.push(')');
        }
    }

    fn label(&mut self, label: Label) {
        match label {
            Label::Int => self.text.push('I'),
            Label::Bool => self.text.push('B'),
            Label::List => self.text.push('L'),
            Label::Arrow => self.text.push('>'),
            Label::Named(name) => self.tagged('N', self.names.type_constructor(name)),
            Label::Unknown(n) => self.tagged('?', n as usize),
            _ => panic!("{label:?} in a state"),
        }
    }

    fn tree(&mut self, tree: &Tree) {
        self.label(tree.label());
        self.bracketed(tree.children(), View::tree);
    }

    fn step(&mut self, sign: char, step: &TreeStep, inner: &Diff) {
        self.text.push(sign);
        self.label(step.label);
        self.bracketed(&step.left, View::tree);
        self.text.push('[');
        self.diff(inner);
        self.text.push(']');
        self.bracketed(&step.right, View::tree);
    }

    fn diff(&mut self, diff: &Diff) {
        match diff {
            Diff::Id(tree) => self.tree(tree),
            Diff::Keep(label, children) => {
                self.label(*label);
                self.bracketed(children, View::diff);
            }
            Diff::Plus(step, inner) => self.step('+', step, inner),
            Diff::Minus(step, inner) => self.step('-', step, inner),
            Diff::Replace(from, to) => {
                self.text.push('/');
                self.tree(from);
                self.tree(to);
            }
        }
    }

    /// A planted bug may leave a variable without a binder. No state of the model has its level.
    fn level(&self, var: Var) -> usize {
        self.levels.iter().rposition(|bound| *bound == var).unwrap_or(usize::MAX)
    }

    /// The entries for variables of the outside by level, then those that the boundary binds.
    fn context(&mut self, boundary: &Boundary) {
        let is_inside_only = |entry: &&VarDiff| match entry.change {
            VarChange::Retype(_) => false,
            VarChange::Add(_) => boundary.role.is_up(),
            VarChange::Remove(_) => !boundary.role.is_up(),
        };
        let mut entries: Vec<&VarDiff> = boundary.context.entries().iter().collect();
        self.levels.extend(entries.iter().copied().filter(is_inside_only).map(|entry| entry.var));
        entries.sort_by_key(|entry| self.level(entry.var));
        for entry in entries {
            self.tagged('v', self.level(entry.var));
            self.tagged('n', self.names.variable(entry.name));
            let (sign, ty) = match &entry.change {
                VarChange::Add(ty) => ("+", ty),
                VarChange::Remove(ty) => ("-", ty),
                VarChange::Retype(diff) => {
                    self.text.push(':');
                    self.diff(diff);
                    continue;
                }
            };
            self.text.push_str(sign);
            self.tree(ty);
        }
    }

    fn term(&mut self, term: &Term) {
        let outer = self.levels.len();
        self.text.push('{');
        match &term.head {
            Head::Boundary(boundary) => {
                self.text.push_str(boundary.role.name());
                self.text.push(' ');
                self.context(boundary);
                self.text.push('|');
                self.diff(&boundary.ty);
            }
            Head::Var(var, name) => {
                self.tagged('v', self.level(*var));
                self.tagged('n', self.names.variable(*name));
            }
            Head::Free(name) => self.tagged('$', self.names.variable(*name)),
            Head::Integer(n) => write!(self.text, "#{n}").unwrap(),
            _ if term.is_new_argument => self.text.push_str("new"),
            _ => self.tagged('r', self.names.row(term.form().unwrap())),
        }
        for binder in &term.binders {
            self.tagged('n', self.names.variable(binder.name));
            self.tree(&binder.ty);
        }
        self.text.push(':');
        self.tree(&term.ty);
        for (i, child) in term.children.iter().enumerate() {
            self.levels.extend(term.binders_over(i, &self.names.language).map(|b| b.var));
            self.term(child);
            self.levels.truncate(outer);
        }
        self.text.push('}');
    }
}
