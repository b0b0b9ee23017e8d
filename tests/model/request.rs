//! Questions for the model, as `proofs/Driver/read.ml` reads them: each value is the name of its
//! Coq constructor and then its fields, and each list is its length and then its items.

use std::fmt::{Display, Write};

use pantograph_spec::{Diff, FormId, Head, Label, Repair, RuleSet, Term, Tree, TreeStep, Var};

use crate::edits::{Change, Edit};
use crate::names::Names;

pub struct Request<'a> {
    names: &'a Names,
    rules: RuleSet,
    pub text: String,
    /// The variables in scope, outermost first.
    scope: Vec<Var>,
}

impl<'a> Request<'a> {
    /// A request that opens with the language and the repairs that are on.
    pub fn new(names: &'a Names, rules: RuleSet) -> Request<'a> {
        let mut request = Request { names, rules, text: String::new(), scope: Vec::new() };
        request.list(names.language.forms(), |request, (_, form)| {
            request.word(form.metas.len());
            request.list(&form.binders, |request, (_, ty)| request.tree(ty));
            request.list(&form.premises, |request, premise| {
                request.list(premise.binders.iter().rev(), Request::word);
                request.tree(&premise.ty);
            });
            request.tree(&form.conclusion);
        });
        let repairs = Repair::ALL.iter().filter(|repair| rules.has(**repair));
        request.list(repairs.map(|repair| repair.name()), Request::word);
        request
    }

    /// Does the table pass its test, and which table of `proofs/Languages` is it?
    pub fn ask_table(&mut self) {
        self.word("table");
    }

    /// Is this a well-typed program?
    pub fn ask_check(&mut self, program: &Term) {
        self.word("check");
        self.term(program);
    }

    /// What are `first ∘ second`, `flip first` and `narrow first`?
    pub fn ask_diffs(&mut self, first: &Diff, second: &Diff) {
        self.word("diffs");
        self.diff(first);
        self.diff(second);
    }

    /// What are the states of the run that `seed` chooses?
    pub fn ask_run(&mut self, edit: &Edit, seed: usize) {
        self.word(if self.rules == RuleSet::REPAIRED { "run-and-normalise" } else { "run" });
        self.word(seed);
        self.term(&edit.program);
        self.word(match edit.change {
            Change::Insert(_) => "Insert",
            Change::Delete(_) => "Delete",
            Change::Annotate(_) => "Annotate",
        });
        self.list(&edit.place, Request::word);
        match &edit.change {
            Change::Insert(context) => {
                edit.place.iter().fold(&edit.program, |term, &i| {
                    self.enter(term, i);
                    &term.children[i]
                });
                // Outermost first, which is how the scope grows.
                self.list(context.steps(), Request::frame);
                self.scope.clear();
            }
            Change::Delete(hole) => self.list(hole, Request::word),
            Change::Annotate(diff) => self.diff(diff),
        }
    }

    fn word(&mut self, word: impl Display) {
        write!(self.text, "{word} ").unwrap();
    }

    fn list<T>(&mut self, items: impl IntoIterator<Item = T>, mut item: impl FnMut(&mut Self, T)) {
        let items: Vec<T> = items.into_iter().collect();
        self.word(items.len());
        items.into_iter().for_each(|each| item(self, each));
    }

    fn label(&mut self, label: Label) {
        match label {
            Label::Named(name) => {
                self.word(format_args!("Named {}", self.names.type_constructor(name)))
            }
            Label::Unknown(n) => self.word(format_args!("Unknown {n}")),
            _ => self.word(format_args!("L{label:?}")),
        }
    }

    /// A type or a pattern.
    fn tree(&mut self, tree: &Tree) {
        if let Label::Meta(m) = tree.label() {
            return self.word(format_args!("Meta {m}"));
        }
        self.label(tree.label());
        self.list(tree.children(), Request::tree);
    }

    fn tree_step(&mut self, step: &TreeStep) {
        self.label(step.label);
        self.list(&step.left, Request::tree);
        self.list(&step.right, Request::tree);
    }

    fn diff(&mut self, diff: &Diff) {
        match diff {
            Diff::Plus(step, inner) | Diff::Minus(step, inner) => {
                self.word(if matches!(diff, Diff::Plus(..)) { "Plus" } else { "Minus" });
                self.tree_step(step);
                self.diff(inner);
            }
            Diff::Replace(from, to) => {
                self.word("Replace");
                self.tree(from);
                self.tree(to);
            }
            Diff::Id(_) | Diff::Keep(..) => {
                let (label, children) = diff.as_keep().unwrap();
                self.word("Keep");
                self.label(label);
                self.list(&children, Request::diff);
            }
        }
    }

    fn term(&mut self, term: &Term) {
        if let Head::Var(var, _) = term.head {
            let index = self.scope.iter().rev().position(|bound| *bound == var).unwrap();
            return self.word(format_args!("Var {index}"));
        }
        self.word("Node");
        self.head_and_instance(term);
        self.list(0..term.children.len(), |request, i| request.child(term, i));
    }

    fn frame(&mut self, (term, hole): (&Term, usize)) {
        self.head_and_instance(term);
        self.list(0..hole, |request, i| request.child(term, i));
        self.list(hole + 1..term.children.len(), |request, i| request.child(term, i));
        self.enter(term, hole);
    }

    fn child(&mut self, term: &Term, i: usize) {
        let outer = self.scope.len();
        self.enter(term, i);
        self.term(&term.children[i]);
        self.scope.truncate(outer);
    }

    fn enter(&mut self, term: &Term, i: usize) {
        self.scope.extend(term.binders_over(i, &self.names.language).map(|binder| binder.var));
    }

    fn head_and_instance(&mut self, term: &Term) {
        let (names, row) = (self.names, term.form().unwrap());
        let binders: Vec<usize> = term.binders.iter().map(|b| names.variable(b.name)).collect();
        match (&term.head, row) {
            (Head::Integer(n), _) => self.word(format_args!("Integer {n}")),
            (Head::Free(name), _) => self.word(format_args!("Free {}", names.variable(*name))),
            (_, FormId::FUN) => self.word(format_args!("Fun {}", binders[0])),
            (_, FormId::LET) => self.word(format_args!("Let {}", binders[0])),
            (_, FormId::APP) => self.word("App"),
            (_, FormId::COMMENTED) => self.word("Commented"),
            (_, FormId::ERROR) => self.word("Error"),
            (_, FormId::HOLE) => self.word(format_args!("Hole {}", term.is_new_argument)),
            _ => {
                self.word(format_args!("Row {}", names.row(row)));
                self.list(binders, Request::word);
            }
        }
        let form = names.language.form(row);
        let mut metas = vec![None; form.metas.len()];
        read_off(&form.conclusion, &term.ty, &mut metas);
        for ((_, pattern), binder) in form.binders.iter().zip(&term.binders) {
            read_off(pattern, &binder.ty, &mut metas);
        }
        for (premise, child) in form.premises.iter().zip(&term.children) {
            read_off(&premise.ty, &child.ty, &mut metas);
        }
        // Only an ill-typed node leaves one open, and no type would mend it.
        self.list(metas, |request, ty| request.tree(ty.unwrap_or(&Tree::INT)));
    }
}

/// Gives each metavariable of `pattern` that has no type yet the one at its place in `ty`.
fn read_off<'t>(pattern: &Tree, ty: &'t Tree, metas: &mut [Option<&'t Tree>]) {
    if let Label::Meta(m) = pattern.label() {
        metas[m as usize].get_or_insert(ty);
    }
    pattern.children().iter().zip(ty.children()).for_each(|(p, ty)| read_off(p, ty, metas));
}
