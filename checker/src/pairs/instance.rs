//! From a sketch to a closed, well-typed state.
//!
//! Types are as general as the typing rules allow. What they leave open is `Int`, except that one
//! side of a replacement or an error boundary is `Bool`, so that the two differ.

use std::sync::Arc;

use pantograph_spec::{
    Binder, ContextDiff, Diff, FormId, Head, Label, Language, Name, Term, Tree, Var, VarChange,
};

use super::sketch::{Context, Edge, Sketch, Which};

/// The state that a sketch stands for, unless its types cannot be made to fit.
pub(super) fn instance(language: &Language, sketch: &Sketch) -> Option<Term> {
    let (types, replaced, scope) = Default::default();
    let mut builder = Builder {
        language,
        types,
        replaced,
        scope,
        next: 0,
        vars: 0,
        hidden: None,
        used: [false; 2],
    };
    builder.closed(sketch)?;
    builder.ground();
    builder.closed(sketch)
}

/// Walks a sketch twice: to solve for its types, and then to build it with them.
struct Builder<'a> {
    language: &'a Language,
    /// What each type variable stands for.
    types: Vec<Option<Tree>>,
    next: usize,
    /// The two sides of each replacement and error boundary, the later or outer one first.
    replaced: Vec<[Tree; 2]>,
    scope: Vec<Binder>,
    vars: u32,
    /// The variable that the nearest boundary above has taken out of scope.
    hidden: Option<Binder>,
    /// Which of the two variables around the sketch it needs.
    used: [bool; 2],
}

impl Builder<'_> {
    /// The sketch inside a `let` for each outer variable that it needs.
    fn closed(&mut self, sketch: &Sketch) -> Option<Term> {
        (self.next, self.vars) = (0, 0);
        let outer = ["w", "v"].map(|name| self.binder(Name::new(name)));
        self.scope = outer.to_vec();
        let ty = self.fresh();
        let body = self.term(sketch, ty.clone(), &ty)?;
        let needed = outer.into_iter().zip(self.used).filter(|(_, used)| *used);
        Some(needed.rev().fold(body, |body, (binder, _)| {
            let children = vec![Term::hole(binder.ty.clone()), body];
            Term::new(Head::Form(FormId::LET), ty.clone(), vec![binder], children)
        }))
    }

    fn term(&mut self, sketch: &Sketch, ty: Tree, parent: &Tree) -> Option<Term> {
        match sketch {
            Sketch::Gap => Some(Term::hole(ty)),
            Sketch::Var => {
                let (_, binder) = self.variable(Which::Inner(0))?;
                self.unify(&binder.ty, &ty)?;
                Some(Term::leaf(Head::Var(binder.var, binder.name), ty))
            }
            Sketch::Form(FormId::FREE, _) => {
                let Some(hidden) = self.hidden.clone() else {
                    return Some(Term::leaf(Head::Free(Name::new("v")), ty));
                };
                self.unify(&hidden.ty, &ty)?;
                Some(Term::leaf(Head::Free(hidden.name), ty))
            }
            Sketch::Form(id, children) => self.form(*id, children, ty),
            Sketch::Boundary(edge, inner) => {
                let (scope, hidden) = (self.scope.clone(), self.hidden.clone());
                let term = self.boundary(edge, inner, &ty, parent);
                (self.scope, self.hidden) = (scope, hidden);
                term
            }
        }
    }

    fn form(&mut self, id: FormId, children: &[Sketch], ty: Tree) -> Option<Term> {
        let form = self.language.form(id);
        let metas: Vec<Tree> = form.metas.iter().map(|_| self.fresh()).collect();
        let instance = |pattern: &Tree| pattern.substitute(&mut |l| Some(metas[meta(l)?].clone()));
        self.unify(&instance(&form.conclusion), &ty)?;
        if id == FormId::ERROR {
            self.replaced.push([ty.clone(), instance(&form.premises[0].ty)]);
        }
        let bind = |(name, ty): &(Name, Tree)| Binder { ty: instance(ty), ..self.binder(*name) };
        let binders: Vec<Binder> = form.binders.iter().map(bind).collect();
        let mut terms = Vec::new();
        for (premise, child) in form.premises.iter().zip(children) {
            self.scope.extend(premise.binders.iter().map(|&b| binders[b].clone()));
            terms.push(self.term(child, instance(&premise.ty), &ty)?);
            self.scope.truncate(self.scope.len() - premise.binders.len());
        }
        let is_integer = id == FormId::INTEGER;
        let head = if is_integer { Head::Integer(Arc::default()) } else { Head::Form(id) };
        Some(Term::new(head, ty, binders, terms))
    }

    fn boundary(&mut self, edge: &Edge, inner: &Sketch, ty: &Tree, parent: &Tree) -> Option<Term> {
        let up = edge.role.is_up();
        let (diff, inside) = self.diff(&edge.ty, up, ty)?;
        if edge.resolves {
            self.unify(parent, &inside)?;
        }
        let added = |binder: Binder, is_inside| {
            let change = if is_inside == up { VarChange::Add } else { VarChange::Remove };
            ContextDiff::ID.with(binder.var, binder.name, change(binder.ty))
        };
        let context = match &edge.context {
            Context::Id => ContextDiff::ID,
            Context::Retypes(which, change) => {
                let (at, binder) = self.variable(*which)?;
                let (change, inside) = self.diff(change, up, &binder.ty)?;
                self.scope[at].ty = inside;
                ContextDiff::ID.with(binder.var, binder.name, VarChange::Retype(change))
            }
            Context::Hides => {
                self.variable(Which::Inner(0))?;
                self.hidden = self.scope.pop();
                added(self.hidden.clone()?, false)
            }
            Context::Shows => {
                let binder = self.binder(Name::new("v"));
                self.scope.push(binder.clone());
                added(binder, true)
            }
        };
        Some(self.term(inner, inside, ty)?.bounded(edge.role, context, diff))
    }

    /// A diff with new type variables that meets `outside`, and its other endpoint.
    fn diff(&mut self, shape: &Diff, up: bool, outside: &Tree) -> Option<(Diff, Tree)> {
        let diff = shape.map_trees(&mut |tree| tree.substitute(&mut |_| Some(self.fresh())));
        let mut parts = vec![&diff];
        while let Some(part) = parts.pop() {
            match part {
                Diff::Replace(from, to) => self.replaced.push([to.clone(), from.clone()]),
                Diff::Keep(_, children) => parts.extend(children.iter()),
                Diff::Plus(_, inner) | Diff::Minus(_, inner) => parts.push(inner),
                Diff::Id(_) => {}
            }
        }
        let (near, far) = (diff.source(), diff.target());
        let (near, far) = if up { (near, far) } else { (far, near) };
        self.unify(&near, outside).map(|()| (diff, far))
    }

    fn variable(&mut self, which: Which) -> Option<(usize, Binder)> {
        let at = match which {
            Which::Inner(distance) => self.scope.len().checked_sub(distance + 1)?,
            Which::Unused => 0,
        };
        let binder = self.scope.get(at)?.clone();
        self.used.get_mut(binder.var.0 as usize).into_iter().for_each(|used| *used = true);
        Some((at, binder))
    }

    fn binder(&mut self, name: Name) -> Binder {
        self.vars += 1;
        Binder { var: Var(self.vars - 1), name, ty: self.fresh() }
    }

    /// A new type variable, or on the second walk the type that it was given.
    fn fresh(&mut self) -> Tree {
        self.next += 1;
        self.types.resize(self.types.len().max(self.next), None);
        self.types[self.next - 1].clone().unwrap_or(Tree::leaf(Label::Meta(self.next as u32 - 1)))
    }

    fn resolved(&self, tree: &Tree) -> Tree {
        tree.substitute(&mut |label| Some(self.resolved(self.types[meta(label)?].as_ref()?)))
    }

    /// The type with its root resolved.
    fn head<'t>(&'t self, tree: &'t Tree) -> &'t Tree {
        meta(tree.label()).and_then(|m| self.types[m].as_ref()).map_or(tree, |ty| self.head(ty))
    }

    fn occurs(&self, label: Label, tree: &Tree) -> bool {
        let tree = self.head(tree);
        tree.label() == label || tree.children().iter().any(|child| self.occurs(label, child))
    }

    fn unify(&mut self, a: &Tree, b: &Tree) -> Option<()> {
        let (a, b) = (self.head(a).clone(), self.head(b).clone());
        match (meta(a.label()), meta(b.label())) {
            _ if a == b => Some(()),
            (Some(m), _) => (!self.occurs(a.label(), &b)).then(|| self.types[m] = Some(b)),
            (_, Some(_)) => self.unify(&b, &a),
            _ if a.label() != b.label() => None,
            _ => a.children().iter().zip(b.children()).try_for_each(|(a, b)| self.unify(a, b)),
        }
    }

    fn ground(&mut self) {
        for [to, from] in std::mem::take(&mut self.replaced) {
            for (side, other) in [(&from, &to), (&to, &from)] {
                if let Some(m) = meta(self.head(side).label()) {
                    let is_taken = *self.head(other) == Tree::INT;
                    self.types[m] = Some(if is_taken { Tree::BOOL } else { Tree::INT });
                }
            }
        }
        self.types.iter_mut().for_each(|ty| _ = ty.get_or_insert(Tree::INT));
        self.types = self.types.iter().map(|ty| ty.as_ref().map(|ty| self.resolved(ty))).collect();
    }
}

fn meta(label: Label) -> Option<usize> {
    if let Label::Meta(m) = label { Some(m as usize) } else { None }
}
