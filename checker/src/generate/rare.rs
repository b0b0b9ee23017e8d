//! Cases that are aimed at shapes which random terms seldom have. Each family fixes only the
//! coincidence that makes its shape; the types, the diffs and the rest of the program are random.

use pantograph_spec::{
    Binder, Command, Diff, FormId, Head, Label, Notation, Place, Term, Tree, TreeStep, Var,
};

use super::{Generator, matching, places};

/// How often a family is drawn again because its program is too large.
const ATTEMPTS: usize = 8;

pub(super) fn variable(binder: &Binder) -> Term {
    Term::leaf(Head::Var(binder.var, binder.name), binder.ty.clone())
}

pub(super) fn definition(binder: Binder, term: Term, body: Term) -> Term {
    Term::new(Head::Form(FormId::LET), body.ty.clone(), vec![binder], vec![term, body])
}

pub(super) fn conditional(condition: Term, yes: Term, no: Term) -> Term {
    Term::new(Head::Form(FormId::IF), yes.ty.clone(), vec![], vec![condition, yes, no])
}

/// The path of the node that binds a variable.
fn binding(program: &Term, binder: &Binder) -> Option<Place> {
    let mut places = places(program).into_iter();
    let (path, _) = places.find(|(_, term)| term.binders.iter().any(|b| b.var == binder.var))?;
    Some(Place::Path(path))
}

impl Generator<'_> {
    /// A program of at most `size` nodes and an edit that is aimed at it, if one is that small.
    pub(crate) fn rare_case(&mut self, size: usize, has_engine: bool) -> Option<(Term, Command)> {
        let mut families = vec![
            Self::uncovered_body,
            Self::recursive_call,
            Self::mended_mark,
            Self::shared_argument,
            Self::free_definition,
        ];
        if has_engine {
            families.push(Self::nested_calls);
        }
        let family = *self.pick(&families)?;
        (0..ATTEMPTS).filter_map(|_| family(self)).find(|(program, _)| program.size() <= size)
    }

    /// Three diffs in a row, of which the second takes back the first. That is where a `+` meets
    /// its `-`, in one bracketing and not in the other.
    pub(crate) fn returning_chain(&mut self) -> [Diff; 3] {
        let from = self.ty(2);
        let [there, last] = [(); 2].map(|()| self.change(&from));
        let back = there.flip();
        [there, back, last]
    }

    /// A binder that can be referred to.
    pub(super) fn binder(&mut self, ty: Tree) -> Binder {
        let name = std::iter::repeat_with(|| self.name()).find(|name| !name.is_blank());
        self.next_var += 1;
        Binder { var: Var(self.next_var - 1), name: name.expect("the names have no end"), ty }
    }

    /// A diff from `from` that is not the identity.
    fn change(&mut self, from: &Tree) -> Diff {
        let diffs = std::iter::repeat_with(|| self.diff(from, 1));
        diffs.into_iter().find(|diff| !diff.is_identity()).expect("the diffs have no end")
    }

    /// A diff that mostly adds a parameter, since only that makes Insert-Abs and Insert-App race.
    fn growth(&mut self, from: &Tree) -> Diff {
        match self.one_in(4) {
            true => self.change(from),
            false => Diff::plus(TreeStep::parameter(self.ty(0)), Diff::Id(from.clone())),
        }
    }

    fn small(&mut self, scope: &[Binder], ty: &Tree) -> Term {
        let size = 1 + self.below(4).saturating_sub(1);
        self.term(&mut scope.to_vec(), ty, size)
    }

    /// One diff that goes through all the parameters of a definition and on into its result. What
    /// it meets there was hidden by the `fun`s that it has removed, perhaps in several branches.
    fn uncovered_body(&mut self) -> Option<(Term, Command)> {
        let result = self.ty(1);
        let (outer, mut ty) = (self.binder(result.clone()), result.clone());
        let mut diff = self.change(&result);
        for _ in 0..1 + usize::from(self.one_in(4)) {
            let parameter = self.ty(0);
            ty = Tree::arrow(parameter.clone(), ty);
            diff = match self.one_in(4) {
                true => Diff::arrow(self.diff(&parameter, 1), diff),
                false => Diff::minus(TreeStep::parameter(parameter), diff),
            };
        }
        if self.one_in(3) {
            diff = Diff::plus(TreeStep::parameter(self.ty(0)), diff);
        }
        let defined = self.binder(ty.clone());
        let mut scope = vec![outer.clone(), defined.clone()];
        let term = match self.one_in(2) {
            true => self.branch(&mut scope, &ty),
            false => {
                let [yes, no] = [(); 2].map(|()| self.branch(&mut scope, &ty));
                conditional(self.term(&mut scope, &Tree::BOOL, 1), yes, no)
            }
        };
        let body = self.term(&mut scope, &result, 1);
        let program = Term::fun(outer, definition(defined, term, body));
        Some((program, Command::Annotate(Place::Path(vec![0]), diff.to_string())))
    }

    /// `fun`s around a variable, any of them with a commented argument.
    fn branch(&mut self, scope: &mut Vec<Binder>, ty: &Tree) -> Term {
        let (term, comments) = match ty.as_arrow() {
            _ if *ty == scope[0].ty && !self.one_in(6) => (variable(&scope[0]), self.one_in(8)),
            Some((parameter, result)) => {
                let binder = self.binder(parameter.clone());
                scope.push(binder.clone());
                let body = self.branch(scope, result);
                scope.pop();
                (Term::fun(binder, body), !self.one_in(4))
            }
            None => (self.small(scope, ty), false),
        };
        if comments { Term::commented(term, self.term(scope, &Tree::INT, 1)) } else { term }
    }

    /// A function that passes a parameter to itself, and a change to that parameter. The change
    /// reaches the argument both as its own type and as the type that is expected of it.
    fn recursive_call(&mut self) -> Option<(Term, Command)> {
        let types = Vec::from_iter((0..1 + usize::from(self.one_in(4))).map(|_| self.ty(1)));
        let parameters = Vec::from_iter(types.iter().map(|ty| self.binder(ty.clone())));
        let ty = types.iter().rfold(self.ty(0), |result, ty| Tree::arrow(ty.clone(), result));
        let defined = self.binder(ty);
        let mut scope = [std::slice::from_ref(&defined), &parameters].concat();
        let mut body = variable(&defined);
        for parameter in &parameters {
            let is_passed = !self.one_in(6);
            let argument =
                if is_passed { variable(parameter) } else { self.small(&scope, &parameter.ty) };
            body = Term::app(body, argument);
        }
        if self.one_in(4) {
            body = self.wrap(&mut scope, &body).filter(|wrapped| wrapped.ty == body.ty)?;
        }
        let function =
            parameters.iter().rfold(body, |body, binder| Term::fun(binder.clone(), body));
        let rest = self.term(&mut vec![defined.clone()], &Tree::INT, 1);
        let (program, changed) = (definition(defined, function, rest), self.pick(&parameters)?);
        let place = binding(&program, changed)?;
        Some((program, Command::Annotate(place, self.growth(&changed.ty).to_string())))
    }

    /// A call of a function in the argument of another call of it, and mostly one change to both
    /// its parameter and its result. What the outer call does to its argument depends on whether
    /// the inner one has changed yet, so the engine has to take the calls in the order of `wait`.
    fn nested_calls(&mut self) -> Option<(Term, Command)> {
        let ty = self.ty(1);
        let defined = self.binder(Tree::arrow(ty.clone(), ty.clone()));
        let mut scope = vec![defined.clone()];
        let mut body = self.small(&scope, &ty);
        for _ in 0..2 + usize::from(self.one_in(4)) {
            body = Term::app(variable(&defined), body);
        }
        if self.one_in(4) {
            body = self.wrap(&mut scope, &body)?;
        }
        let parameter = self.growth(&ty);
        let result = if self.one_in(4) { self.growth(&ty) } else { parameter.clone() };
        let term = self.small(&scope, &defined.ty);
        let change = Diff::arrow(parameter, result).to_string();
        Some((definition(defined, term, body), Command::Annotate(Place::Path(vec![]), change)))
    }

    /// A definition that is little more than a free variable, and a change to its type.
    fn free_definition(&mut self) -> Option<(Term, Command)> {
        let ty = self.ty(1);
        let mut term = Term::leaf(Head::Free(self.binder(ty.clone()).name), ty);
        if self.one_in(2) {
            term = self.wrap(&mut Vec::new(), &term)?;
        }
        let (defined, diff) = (self.binder(term.ty.clone()), self.change(&term.ty));
        let rest = self.small(std::slice::from_ref(&defined), &term.ty);
        Some((
            definition(defined, term, rest),
            Command::Annotate(Place::Path(vec![]), diff.to_string()),
        ))
    }

    /// A variable in an error boundary, and the change to its annotation that resolves the error,
    /// inside a definition that sends a change of context after it.
    fn mended_mark(&mut self) -> Option<(Term, Command)> {
        let ty = self.ty(1);
        let (parameter, diff) = (self.binder(ty.clone()), self.growth(&ty));
        let mut scope = vec![parameter.clone()];
        let mut body = Term::error(variable(&parameter), diff.target());
        if self.one_in(3) {
            body = self.wrap(&mut scope, &body)?;
        }
        let function = Term::fun(parameter.clone(), body);
        let defined = self.binder(function.ty.clone());
        let rest = self.small(std::slice::from_ref(&defined), &ty);
        let program = definition(defined, function, rest);
        let place = binding(&program, &parameter)?;
        Some((program, Command::Annotate(place, diff.to_string())))
    }

    /// Calls of built-ins whose arguments share a type with each other and with the definition
    /// around them, so that an edit to one argument reaches another by two ways.
    fn shared_argument(&mut self) -> Option<(Term, Command)> {
        let ty = self.ty(0);
        let defined = self.binder(ty.clone());
        let term = self.generic_call(&defined, &ty, &mut 3)?;
        let body = self.term(&mut vec![defined.clone()], &Tree::INT, 1);
        let program = definition(defined, term, body);
        let leaves = places(&program).into_iter().map(|(path, term)| {
            (
                usize::from(path.first() == Some(&0) && term.children.is_empty() && term.ty == ty),
                path,
            )
        });
        let place = Place::Path(self.weighted(leaves)?);
        let context = match self.one_in(6) {
            true => self.context(&program, &[0], &program.children[0])?,
            false => format!("fun y : {} => @", self.ty(0)),
        };
        Some((program, Command::Insert(place, context)))
    }

    /// Nested calls of at most `calls` built-ins, each used at the type of `shared`.
    fn generic_call(&mut self, shared: &Binder, ty: &Tree, calls: &mut usize) -> Option<Term> {
        let builtins = self.language.forms().filter(|(_, form)| form.notation == Notation::Builtin);
        let options =
            builtins.filter(|(_, form)| !form.metas.is_empty()).filter_map(|(id, form)| {
                let mut result = (&form.conclusion, 0);
                while let Some((_, rest)) = result.0.as_arrow() {
                    result = (rest, result.1 + 1);
                }
                let metas = matching(result.0, ty, form.metas.len())?;
                metas.iter().flatten().all(|meta| *meta == shared.ty).then_some(())?;
                let takes_it =
                    form.conclusion.as_arrow().is_some_and(|(a, _)| a.children().is_empty());
                let conclusion = form.conclusion.substitute(&mut |label| {
                    matches!(label, Label::Meta(_)).then(|| shared.ty.clone())
                });
                let weight = if result.1 == 0 { 0 } else { 1 + 7 * usize::from(takes_it) };
                Some((weight, (Term::leaf(Head::Form(id), conclusion), result.1)))
            });
        let (mut call, arguments) = self.weighted(options)?;
        *calls -= 1;
        for _ in 0..arguments {
            let parameter = call.ty.as_arrow()?.0.clone();
            let argument = match parameter == shared.ty {
                true if !self.one_in(3) => Some(variable(shared)),
                false if *calls > 0 => self.generic_call(shared, &parameter, calls),
                _ => None,
            };
            call =
                Term::app(call, argument.unwrap_or_else(|| self.term(&mut vec![], &parameter, 1)));
        }
        Some(call)
    }
}
