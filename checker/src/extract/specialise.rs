//! Propagate, specialised to one form by running the reference interpreter on it.
//!
//! The interpreter is given the form's typing rule with an unknown type for each metavariable,
//! and a replacement of one unknown by another for each diff. It can only copy and compare
//! those, so its result, read with letters in their place, is the rule for all types and diffs.

use pantograph_spec::pattern::{Alphabet, Bound, Entry, Pattern, Rest, Type, TypeDiff};
use pantograph_spec::{
    Binder, Calculus, ContextDiff, Diff, Form, FormId, Head, Label, Language, Name, NodeId, Role,
    RuleSet, Term, Tree, Var, VarChange,
};

use super::scheme::Scheme;

/// Where a boundary meets a form.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Position {
    pub form: FormId,
    /// The child that an up boundary comes from; `None` for a down boundary.
    pub child: Option<usize>,
}

impl Position {
    /// Each child of a form, then its outside.
    pub fn all(language: &Language, form: FormId) -> impl Iterator<Item = Position> + use<> {
        let children = (0..language.form(form).premises.len()).map(Some);
        children.chain([None]).map(move |child| Position { form, child })
    }

    /// Whether the rules have Propagate in this direction.
    pub fn is_propagated(self, calculus: &Calculus) -> bool {
        calculus.step_rules(self.child.is_some()).iter().any(|rule| rule.right.is_none())
    }

    /// The metavariable at each occurrence that the boundary's diff covers, binders first.
    pub fn occurrences(self, language: &Language) -> Vec<u32> {
        let form = language.form(self.form);
        let (scope, ty) = self.judgement(form);
        let patterns = scope.iter().map(|&b| &form.binders[b].1).chain([ty]);
        let meta = |label| if let Label::Meta(m) = label { Some(m) } else { None };
        patterns.flat_map(Tree::leaves).filter_map(meta).collect()
    }

    fn judgement(self, form: &Form) -> (&[usize], &Tree) {
        let premise = self.child.map(|i| &form.premises[i]);
        premise.map_or((&[], &form.conclusion), |premise| (&premise.binders, &premise.ty))
    }
}

/// The rule for a boundary whose diff is not the identity at just the occurrences that `arrives`
/// marks. `None` if the interpreter takes no step there.
pub(crate) fn specialise(
    language: &Language,
    position: Position,
    role: Role,
    arrives: &[bool],
) -> Option<Scheme> {
    let form = language.form(position.form);
    // Propagate is the same in every rule set, and in this one it has no side conditions.
    let paper = Calculus::new(language.clone(), RuleSet::PAPER);
    let propagate = paper.step_rules(role.is_up()).iter().find(|rule| rule.right.is_none())?;
    let before = specimen(form, position, role, arrives);
    let after = paper.step_of(propagate, &before, position.child.as_slice())?.contractum;

    let mut changing: Vec<u32> = Vec::new();
    for (meta, _) in position.occurrences(language).into_iter().zip(arrives).filter(|(_, a)| **a) {
        changing.extend((!changing.contains(&meta)).then_some(meta));
    }
    let reader = Reader { language, changing: &changing };
    let slots = before.subterms().filter(|term| term.head == Head::Slot);
    Some(Scheme {
        left: reader.term(&before, &[])?,
        right: reader.term(&after, &[])?,
        alphabet: alphabet(form, changing.len()),
        term_types: slots.map(|slot| reader.ty(&slot.ty)).enumerate().collect(),
    })
}

/// The letters of a form's typing rule, and some for diffs.
pub(super) fn alphabet(form: &Form, diffs: usize) -> Alphabet {
    let numbered = |letter: &str, count: usize| match count {
        1 => vec![Name::new(letter)],
        _ => (1..=count).map(|i| Name::new(&format!("{letter}{i}"))).collect(),
    };
    Alphabet {
        terms: numbered("t", form.premises.len()),
        types: form.metas.clone(),
        diffs: numbered("δ", diffs),
        contexts: numbered("Δ", 1),
        variables: form.binders.iter().map(|(name, _)| *name).collect(),
    }
}

/// The variable whose change stands for `Δ`.
const OTHER: Var = Var(1 << 20);

/// A metavariable's type before the step is `?2m`, and after it `?2m+1`.
fn unknown(meta: u32, changed: bool) -> Tree {
    Tree::leaf(Label::Unknown(2 * meta + u32::from(changed)))
}

fn delta() -> Diff {
    Diff::Replace(unknown(OTHER.0, false), unknown(OTHER.0, true))
}

fn specimen(form: &Form, position: Position, role: Role, arrives: &[bool]) -> Term {
    let old = |pattern: &Tree| arriving(pattern, &mut std::iter::empty()).source();
    let mut arrives = arrives.iter().copied();
    let (scope, ty) = position.judgement(form);
    let mut context = ContextDiff::ID.with(OTHER, Name::blank(), VarChange::Retype(delta()));
    for &b in scope {
        let (name, pattern) = &form.binders[b];
        let change = VarChange::Retype(arriving(pattern, &mut arrives));
        context = context.with(Var(b as u32), *name, change);
    }
    let ty = arriving(ty, &mut arrives);

    let binders = (0..).zip(&form.binders);
    let binders = binders.map(|(b, (name, ty))| Binder { var: Var(b), name: *name, ty: old(ty) });
    let children = form.premises.iter().enumerate().map(|(j, premise)| {
        let slot = |ty| Term::slot(NodeId(j as u32), ty);
        if position.child == Some(j) {
            slot(ty.target()).bounded(role, context.clone(), ty.clone())
        } else {
            slot(old(&premise.ty))
        }
    });
    let head = Head::Form(position.form);
    let term = Term::new(head, old(&form.conclusion), binders.collect(), children.collect());
    if position.child.is_some() { term } else { term.bounded(role, context, ty) }
}

fn arriving(pattern: &Tree, arrives: &mut impl Iterator<Item = bool>) -> Diff {
    match pattern.label() {
        Label::Meta(m) if arrives.next() == Some(true) => {
            Diff::Replace(unknown(m, false), unknown(m, true))
        }
        Label::Meta(m) => Diff::Id(unknown(m, false)),
        label => {
            Diff::keep(label, pattern.children().iter().map(|p| arriving(p, arrives)).collect())
        }
    }
}

/// Puts letters in place of the unknowns.
struct Reader<'a> {
    language: &'a Language,
    /// The metavariable of each diff letter.
    changing: &'a [u32],
}

impl Reader<'_> {
    /// `scope` has the binders that the form just above puts in scope.
    fn term(&self, term: &Term, scope: &[usize]) -> Option<Pattern> {
        if let Some(boundary) = term.boundary() {
            let rest = match boundary.context.get(OTHER) {
                None => Rest::Id,
                Some(VarChange::Retype(diff)) if *diff == delta() => Rest::Letter(0),
                Some(VarChange::Retype(diff)) if *diff == delta().flip() => Rest::Flip(0),
                Some(_) => return None,
            };
            let named = boundary.context.entries().iter().filter(|entry| entry.var != OTHER);
            let mut variables = scope.to_vec();
            variables.extend(named.map(|e| e.var.0 as usize).filter(|b| !scope.contains(b)));
            let entry = |b: usize| Some((b, self.entry(boundary.context.get(Var(b as u32)))?));
            return Some(Pattern::Boundary(Box::new(Bound {
                up: boundary.role.is_up(),
                role: Some(boundary.role),
                rest,
                entries: variables.into_iter().map(entry).collect::<Option<_>>()?,
                ty: self.diff(&boundary.ty)?,
                inner: self.term(&term.children[0], &[])?,
            })));
        }
        let Some(id) = term.form() else { return Some(Pattern::Letter(term.id?.0 as usize)) };
        if id == FormId::FREE {
            return Some(Pattern::Free(0, self.ty(&term.ty)));
        }
        let children = term.children.iter().zip(&self.language.form(id).premises);
        Some(Pattern::Form {
            id,
            binders: term.binders.iter().map(|binder| self.ty(&binder.ty)).enumerate().collect(),
            children: children.map(|(t, p)| self.term(t, &p.binders)).collect::<Option<_>>()?,
            ty: Some(self.ty(&term.ty)),
        })
    }

    fn entry(&self, change: Option<&VarChange>) -> Option<Entry> {
        Some(match change {
            None => Entry::Retype(TypeDiff::Id(None)),
            Some(VarChange::Retype(diff)) => Entry::Retype(self.diff(diff)?),
            Some(VarChange::Add(ty)) => Entry::Add(self.ty(ty)),
            Some(VarChange::Remove(ty)) => Entry::Remove(self.ty(ty)),
        })
    }

    fn ty(&self, tree: &Tree) -> Type {
        let Label::Unknown(n) = tree.label() else {
            return Type::Node(tree.label(), tree.children().iter().map(|t| self.ty(t)).collect());
        };
        match self.changing.iter().position(|&meta| meta == n / 2) {
            Some(letter) if n % 2 == 0 => Type::Source(letter),
            Some(letter) => Type::Target(letter),
            None => Type::Letter(n as usize / 2),
        }
    }

    fn diff(&self, diff: &Diff) -> Option<TypeDiff> {
        match diff {
            Diff::Id(tree) => Some(TypeDiff::Id(Some(self.ty(tree)))),
            Diff::Keep(label, parts) => {
                let parts = parts.iter().map(|part| self.diff(part)).collect::<Option<_>>()?;
                Some(TypeDiff::Keep(*label, parts))
            }
            Diff::Replace(from, to) => match (self.ty(from), self.ty(to)) {
                (Type::Source(a), Type::Target(b)) if a == b => Some(TypeDiff::Letter(a)),
                _ => None,
            },
            Diff::Plus(..) | Diff::Minus(..) => None,
        }
    }
}
