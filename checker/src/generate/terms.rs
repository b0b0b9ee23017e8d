//! Random terms, built from the table of typing rules so that they are well typed.

use std::sync::Arc;

use pantograph_spec::limits::deep;
use pantograph_spec::{
    Binder, Comments, Form, FormId, Head, Label, Name, Notation, Term, Tree, Var,
};

use super::{Generator, Metas, instance, matching};

/// Few names, so that they often shadow each other; one shadows a built-in.
const NAMES: [(usize, &str); 6] = [(9, "x"), (6, "f"), (3, "y"), (1, "cons"), (1, "é 1"), (1, "_")];

/// A type may have no finite value, so the search for a small one has to end.
const LEAST_DEPTH: usize = 4;

/// The head of a call, with the type that it has or the rule that gives it one.
enum Callee<'a> {
    Variable(Binder),
    Builtin(FormId, &'a Form, Metas),
}

/// How often a row is chosen, among those that fit.
fn weight(id: FormId, form: &Form) -> usize {
    match (id, form.notation) {
        (FormId::FUN, _) => 120,
        (FormId::LET, _) => 36,
        (FormId::APP, _) => 14,
        (FormId::IF | FormId::COMMENTED, _) => 4,
        (FormId::FREE | FormId::ERROR | FormId::MATCH, _) => 6,
        _ if id.is_match() => 30,
        (_, Notation::Infix { .. }) => 1,
        _ => 8,
    }
}

/// A type, and then its result after each number of arguments.
fn results(ty: &Tree) -> impl Iterator<Item = &Tree> {
    std::iter::successors(Some(ty), |ty| ty.as_arrow().map(|(_, result)| result))
}

impl<'a> Generator<'a> {
    /// A closed, well-typed program of at most `size` nodes, and at least one. Some programs have
    /// comments.
    pub fn program(&mut self, size: usize) -> Term {
        let (ty, size) = (self.ty(2), 1 + self.below(size).max(self.below(size)));
        let program = self.term(&mut Vec::new(), &ty, size);
        if self.one_in(4) { program.map(&mut |term| self.commented(term)) } else { program }
    }

    /// A program of about `size` nodes with no mark, and a hole only where a type has no small value.
    pub fn complete_program(&mut self, size: usize) -> Term {
        self.runs = true;
        let program = self.program(size);
        self.runs = false;
        program
    }

    /// A small value of a type, where the size has run out.
    fn least(&mut self, scope: &mut Vec<Binder>, ty: &Tree, depth: usize) -> Term {
        let makes = |(id, form): (FormId, &'a Form)| {
            let result =
                results(&form.conclusion).last().filter(|it| !matches!(it.label(), Label::Meta(_)));
            let (made, arguments) = match id {
                FormId::FUN => (&form.conclusion, 0),
                _ => (
                    result.filter(|_| form.binders.is_empty())?,
                    results(&form.conclusion).count() - 1,
                ),
            };
            Some((
                arguments + form.premises.len(),
                id,
                arguments,
                matching(made, ty, form.metas.len())?,
            ))
        };
        let fewest = self.language.forms().filter_map(makes).min_by_key(|(parts, ..)| *parts);
        let Some((_, id, arguments, metas)) = fewest.filter(|_| depth > 0) else {
            return Term::hole(ty.clone());
        };
        let (metas, form) = (self.complete(scope, metas), self.language.form(id));
        if form.premises.is_empty() && arguments == 0 {
            return self.form(scope, id, metas.into_iter().map(Some).collect(), 1, None);
        }
        let binders =
            form.binders.iter().map(|(_, it)| self.binder(instance(it, &metas))).collect();
        let mut part = |ty: &Tree| self.least(scope, ty, depth - 1);
        let children = form.premises.iter().map(|it| part(&instance(&it.ty, &metas))).collect();
        let head = Term::new(Head::Form(id), instance(&form.conclusion, &metas), binders, children);
        (0..arguments).fold(head, |call, _| {
            let argument = part(&call.ty.children()[0]);
            Term::app(call, argument)
        })
    }

    fn commented(&mut self, term: Term) -> Term {
        let mut some = || {
            let count = if self.one_in(6) { 1 + self.below(2) } else { 0 };
            let comment = |_| match (self.below(100), self.one_in(2)) {
                (n, true) => format!("-- {n}"),
                (n, false) => format!("/* {n} */"),
            };
            (0..count).map(comment).collect()
        };
        let comments = Comments { before: some(), after: some() };
        term.with(|node| node.comments = (comments != Comments::default()).then(|| comments.into()))
    }

    pub(super) fn name(&mut self) -> Name {
        Name::new(self.weighted(NAMES.into_iter()).unwrap_or("x"))
    }

    /// A term of type `ty` and of at most `size` nodes.
    pub(super) fn term(&mut self, scope: &mut Vec<Binder>, ty: &Tree, size: usize) -> Term {
        // Large terms lean to the table, which is where their binders come from.
        if self.below(10) < if size > 8 { 3 } else { 6 }
            && let Some(call) = deep(|| self.call(scope, ty, size))
        {
            return call;
        }
        let runs = self.runs;
        let rows = self.language.forms().filter_map(|(id, form)| {
            let premises = form.premises.len();
            (premises < size && (premises > 0 || size < 3)).then_some(())?;
            let stops = [FormId::HOLE, FormId::FREE, FormId::ERROR].contains(&id);
            let metas =
                matching(&form.conclusion, ty, form.metas.len()).filter(|_| !(stops && runs))?;
            Some((weight(id, form), (id, metas)))
        });
        match self.weighted(rows) {
            Some((id, metas)) => deep(|| self.form(scope, id, metas, size, None)),
            None if self.runs => self.least(scope, ty, LEAST_DEPTH),
            None => Term::hole(ty.clone()),
        }
    }

    /// A variable or a built-in, applied to as many arguments as make it a `ty`.
    fn call(&mut self, scope: &mut Vec<Binder>, ty: &Tree, size: usize) -> Option<Term> {
        let fits = |count: &usize| 2 * count < size && (*count > 0 || size < 5);
        let variables = scope.iter().filter(|binder| !binder.name.is_blank()).filter_map(|b| {
            let count = results(&b.ty).position(|result| result == ty).filter(fits)?;
            Some((8 + 16 * count, (Callee::Variable(b.clone()), count)))
        });
        let builtins = self.language.forms().filter(|(_, f)| f.notation == Notation::Builtin);
        let builtins = builtins.flat_map(|(id, form)| {
            let counted = results(&form.conclusion).enumerate().filter(|(count, _)| fits(count));
            counted.filter_map(move |(count, result)| {
                let metas = matching(result, ty, form.metas.len())?;
                Some((
                    if id.declared().is_some() { 8 } else { 1 },
                    (Callee::Builtin(id, form, metas), count),
                ))
            })
        });
        // With no callee, the table has its turn.
        let options = variables.chain(builtins).map(|(weight, callee)| (weight, Some(callee)));
        let (callee, count) = self.weighted(options.chain([(2, None)]))??;
        let mut call = match callee {
            Callee::Variable(binder) => Term::leaf(Head::Var(binder.var, binder.name), binder.ty),
            Callee::Builtin(id, form, metas) => {
                Term::leaf(Head::Form(id), instance(&form.conclusion, &self.complete(scope, metas)))
            }
        };
        for size in self.split(size - 1 - count, count) {
            let parameter = call.ty.as_arrow()?.0.clone();
            if size > 2 && self.one_in(10) {
                let ty = self.familiar_type(scope);
                call = Term::commented(call, self.term(scope, &ty, 1));
                call = Term::app(call, self.term(scope, &parameter, size - 2));
            } else {
                // An argument of the call's own type is often a call again.
                let nests = parameter == *ty && self.one_in(2);
                let nested = if nests { deep(|| self.call(scope, ty, size)) } else { None };
                call =
                    Term::app(call, nested.unwrap_or_else(|| self.term(scope, &parameter, size)));
            }
        }
        Some(call)
    }

    /// An instance of a row. `given` is a child that is already there, with its number.
    pub(super) fn form(
        &mut self,
        scope: &mut Vec<Binder>,
        id: FormId,
        mut metas: Metas,
        size: usize,
        given: Option<(usize, &Term)>,
    ) -> Term {
        let form = self.language.form(id);
        if id == FormId::LET && metas[0].is_none() && !self.one_in(3) {
            // A function that can be called where the `let` stands.
            let result = metas[1].clone().filter(|_| !self.one_in(3)).unwrap_or_else(|| self.ty(1));
            let parameter = if self.one_in(3) { result.clone() } else { self.ty(2) };
            metas[0] = Some(Tree::arrow(parameter, result));
        }
        let metas = self.complete(scope, metas);
        let binders: Vec<Binder> = (form.binders.iter())
            .map(|(_, pattern)| {
                self.next_var += 1;
                let (var, name) = (Var(self.next_var - 1), self.name());
                Binder { var, name, ty: instance(pattern, &metas) }
            })
            .collect();
        let sizes = self.split(size.saturating_sub(1), form.premises.len());
        let mut children = Vec::new();
        for (i, (premise, size)) in form.premises.iter().zip(sizes).enumerate() {
            let outer = scope.len();
            scope.extend(premise.binders.iter().map(|&b| binders[b].clone()));
            children.push(match given {
                Some((hole, child)) if hole == i => child.clone(),
                _ => self.term(scope, &instance(&premise.ty, &metas), size),
            });
            scope.truncate(outer);
        }
        let head = match id {
            FormId::INTEGER => Head::Integer(Arc::new((self.below(5) as i32 - 1).into())),
            FormId::FREE => Head::Free(Name::new(if self.one_in(3) { "f" } else { "x" })),
            _ => Head::Form(id),
        };
        Term::new(head, instance(&form.conclusion, &metas), binders, children)
    }

    fn complete(&mut self, scope: &[Binder], metas: Metas) -> Vec<Tree> {
        metas.into_iter().map(|meta| meta.unwrap_or_else(|| self.familiar_type(scope))).collect()
    }

    /// A type, often one that a variable in scope can give.
    pub(super) fn familiar_type(&mut self, scope: &[Binder]) -> Tree {
        let binder = self.pick(scope).filter(|_| !self.one_in(3));
        let familiar = binder.and_then(|b| self.weighted(results(&b.ty).map(|ty| (1, ty))));
        familiar.cloned().unwrap_or_else(|| self.ty(2))
    }

    /// `parts` sizes of at least 1, which add up to `total` if it is large enough.
    fn split(&mut self, total: usize, parts: usize) -> Vec<usize> {
        let spare = total.saturating_sub(parts);
        let mut cuts: Vec<usize> = (1..parts).map(|_| self.below(spare + 1)).collect();
        cuts.extend([0, spare]);
        cuts.sort_unstable();
        cuts.windows(2).take(parts).map(|pair| 1 + pair[1] - pair[0]).collect()
    }

    /// One more step of a one-hole context, around `inner`.
    pub(super) fn wrap(&mut self, scope: &mut Vec<Binder>, inner: &Term) -> Option<Term> {
        let steps = self.language.forms().flat_map(|(id, form)| {
            form.premises.iter().enumerate().filter_map(move |(i, premise)| {
                let metas = matching(&premise.ty, &inner.ty, form.metas.len())?;
                let weight = if id == FormId::APP { 60 } else { weight(id, form).min(80) };
                Some((weight, (id, i, metas)))
            })
        });
        let (id, i, mut metas) = self.weighted(steps)?;
        let takes_it = |binder: &&Binder| binder.ty.as_arrow().is_some_and(|(a, _)| *a == inner.ty);
        if (id, i) == (FormId::APP, 1)
            && let Some((_, result)) = scope.iter().rfind(takes_it).and_then(|b| b.ty.as_arrow())
        {
            metas[1] = Some(result.clone());
        }
        let size = 2 + self.below(5);
        Some(self.form(scope, id, metas, size, Some((i, inner))))
    }
}
