//! Every program up to a size and every small edit of it, over a set of types.

use std::iter::once;
use std::rc::Rc;
use std::sync::Arc;

use pantograph_spec::limits::RULE_WIDTH;
use pantograph_spec::{
    Binder, Command, Diff, Form, FormId, Head, Label, Language, Name, Notation, Place, Term, Tree,
    TreeStep, Var,
};

use super::{Metas, instance, matching, places};

type Many<'a, T> = Box<dyn Iterator<Item = T> + 'a>;

/// A finite set of types, and the programs and edits over it.
///
/// The type of a program is in the set, and so is each metavariable of a typing rule that the
/// type of its form leaves open. Every variable is named `x`. Of forms that differ only in their
/// names, such as `+` and `*`, the first stands for all, since no step rule tells them apart.
#[derive(Clone, Debug)]
pub struct Universe {
    language: Language,
    types: Vec<Tree>,
    rows: Vec<FormId>,
}

impl Universe {
    /// Over `Int`, `Bool`, `List Int`, `Int -> Int`, and each type of the language file at `Int`.
    pub fn new(language: &Language) -> Universe {
        let core =
            [Tree::INT, Tree::BOOL, Tree::list(Tree::INT), Tree::arrow(Tree::INT, Tree::INT)];
        let named = language.types().iter();
        let named =
            named.map(|&(name, arity)| Tree::new(Label::Named(name), vec![Tree::INT; arity]));
        Universe::over(language, core.into_iter().chain(named).collect())
    }

    /// Over these types.
    pub fn over(language: &Language, types: Vec<Tree>) -> Universe {
        let alike = |a: &Form, b: &Form| {
            let is_builtin = |form: &Form| form.notation == Notation::Builtin;
            (&a.premises, &a.conclusion, is_builtin(a))
                == (&b.premises, &b.conclusion, is_builtin(b))
                && a.binders.iter().map(|(_, ty)| ty).eq(b.binders.iter().map(|(_, ty)| ty))
        };
        let is_first = |id: FormId, form: &Form| {
            let mut earlier =
                language.forms().filter(|(other, _)| (FormId::INTEGER..id).contains(other));
            !earlier.any(|(_, other)| alike(form, other))
        };
        let rows = language.forms().filter(|(id, form)| is_first(*id, form)).map(|(id, _)| id);
        Universe { language: language.clone(), types, rows: rows.collect() }
    }

    /// The set of types.
    pub fn types(&self) -> &[Tree] {
        &self.types
    }

    /// Every program of at most `size` nodes, smallest first.
    ///
    /// ```
    /// use pantograph_checker::generate::Universe;
    /// use pantograph_spec::{Language, Tree};
    ///
    /// let universe = Universe::over(&Language::core(), vec![Tree::BOOL]);
    /// assert!(universe.programs(2).any(|program| Language::core().show(&program) == "true"));
    /// ```
    pub fn programs(&self, size: usize) -> impl Iterator<Item = Term> {
        (1..=size).flat_map(move |size| {
            self.types.iter().flat_map(move |ty| self.terms(Rc::new([]), ty.clone(), size, 0))
        })
    }

    /// The terms of exactly `size` nodes whose root is node number `at` of the program.
    fn terms(&self, scope: Rc<[Binder]>, ty: Tree, size: usize, at: usize) -> Many<'_, Term> {
        let variables = scope.iter().filter(|binder| size == 1 && binder.ty == ty);
        let variables: Vec<Term> =
            variables.map(|b| Term::leaf(Head::Var(b.var, b.name), ty.clone())).collect();
        let forms = self.rows.iter().flat_map(move |&id| {
            let (form, scope) = (self.language.form(id), scope.clone());
            let fits = form.premises.len() < size && form.premises.is_empty() == (size == 1);
            let metas = fits.then(|| matching(&form.conclusion, &ty, form.metas.len())).flatten();
            metas.into_iter().flat_map(|metas| self.completions(metas)).flat_map(move |metas| {
                self.filled(self.skeleton(id, &metas, at), 0, scope.clone(), size - 1, at + 1)
            })
        });
        Box::new(variables.into_iter().chain(forms))
    }

    /// `term` with its children from number `i` on replaced, by `size` nodes in all.
    fn filled(
        &self,
        term: Term,
        i: usize,
        scope: Rc<[Binder]>,
        size: usize,
        at: usize,
    ) -> Many<'_, Term> {
        let Some(later) = term.children.len().checked_sub(i + 1) else {
            return Box::new(once(term));
        };
        let inner: Rc<[Binder]> =
            scope.iter().chain(term.binders_over(i, &self.language)).cloned().collect();
        Box::new((if later == 0 { size } else { 1 }..=size - later).flat_map(move |own| {
            let (term, scope) = (term.clone(), scope.clone());
            self.terms(inner.clone(), term.children[i].ty.clone(), own, at).flat_map(move |child| {
                self.filled(term.replace(&[i], child), i + 1, scope.clone(), size - own, at + own)
            })
        }))
    }

    /// An instance of a row with holes for children, as node number `at`.
    fn skeleton(&self, id: FormId, metas: &[Tree], at: usize) -> Term {
        let (form, name) = (self.language.form(id), Name::new("x"));
        let binders = form.binders.iter().zip(at * RULE_WIDTH..);
        let binders = binders.map(|((_, ty), n)| Binder {
            var: Var(n as u32),
            name,
            ty: instance(ty, metas),
        });
        let children = form.premises.iter().map(|premise| Term::hole(instance(&premise.ty, metas)));
        let head = match id {
            FormId::INTEGER => Head::Integer(Arc::default()),
            FormId::FREE => Head::Free(name),
            _ => Head::Form(id),
        };
        Term::new(head, instance(&form.conclusion, metas), binders.collect(), children.collect())
    }

    /// Every way to give the open metavariables types of the set.
    fn completions(&self, metas: Metas) -> Many<'_, Vec<Tree>> {
        let Some(open) = metas.iter().position(Option::is_none) else {
            return Box::new(once(metas.into_iter().flatten().collect()));
        };
        Box::new(self.types.iter().flat_map(move |ty| {
            let mut metas = metas.clone();
            metas[open] = Some(ty.clone());
            self.completions(metas)
        }))
    }

    /// Every `delete`, every `annotate` by a diff with one change, and every `insert` of one form
    /// with holes for its other children.
    pub fn edits<'a>(&'a self, program: &'a Term) -> impl Iterator<Item = Command> {
        places(program).into_iter().flat_map(|(path, term)| {
            let place = Place::Path(path.clone());
            let (inner, annotated) = (place.clone(), place.clone());
            let outers = (0..path.len()).rev().map(move |n| Place::Path(path[..n].to_vec()));
            let annotation =
                term.binders.first().filter(|_| term.form().is_some_and(FormId::is_annotated));
            let diffs = annotation.into_iter().flat_map(|binder| self.diffs(&binder.ty));
            outers
                .map(move |outer| Command::Delete(outer, inner.clone()))
                .chain(
                    diffs.map(move |diff| Command::Annotate(annotated.clone(), diff.to_string())),
                )
                .chain(
                    self.contexts(&term.ty).map(move |text| Command::Insert(place.clone(), text)),
                )
        })
    }

    fn contexts<'a>(&'a self, ty: &'a Tree) -> impl Iterator<Item = String> {
        self.rows.iter().flat_map(move |&id| {
            let form = self.language.form(id);
            form.premises.iter().enumerate().flat_map(move |(i, premise)| {
                let metas = matching(&premise.ty, ty, form.metas.len()).into_iter();
                metas.flat_map(|metas| self.completions(metas)).map(move |metas| {
                    let slot = Term::leaf(Head::Slot, ty.clone());
                    self.language.show(&self.skeleton(id, &metas, 0).replace(&[i], slot))
                })
            })
        })
    }

    /// Every diff from `from` with one change: a step removed, a step of a type of the set added,
    /// or a replacement by a type of the set.
    pub(crate) fn diffs(&self, from: &Tree) -> Vec<Diff> {
        let steps = |ty: &'_ Tree| {
            Vec::from_iter((0..ty.children().len()).map(|i| TreeStep::around(ty, i)))
        };
        let same = |ty: &Tree| Diff::Id(ty.clone());
        let removed = steps(from).into_iter().zip(from.children());
        let mut diffs: Vec<Diff> =
            removed.map(|(step, rest)| Diff::minus(step, same(rest))).collect();
        diffs.extend(self.types.iter().flat_map(steps).map(|step| Diff::plus(step, same(from))));
        diffs.extend(self.types.iter().map(|to| Diff::Replace(from.clone(), to.clone())));
        for (i, child) in from.children().iter().enumerate() {
            diffs.extend(self.diffs(child).into_iter().map(|diff| {
                let mut parts: Vec<Diff> = from.children().iter().map(same).collect();
                parts[i] = diff;
                Diff::keep(from.label(), parts)
            }));
        }
        diffs
    }

    /// Every three such diffs in a row, from a type of the set.
    pub(crate) fn chains(&self) -> impl Iterator<Item = [Diff; 3]> {
        self.types.iter().flat_map(|ty| self.diffs(ty)).flat_map(move |a| {
            self.diffs(&a.target()).into_iter().flat_map(move |b| {
                let a = a.clone();
                self.diffs(&b.target()).into_iter().map(move |c| [a.clone(), b.clone(), c])
            })
        })
    }
}
