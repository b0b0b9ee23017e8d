//! Propagate ↓ and Propagate ↑ (§5.4), written once for every typing rule.
//!
//! As in the paper's own specialisations, a reflected boundary is left out when it is the
//! identity. Every other boundary is made, identity or not.

use smallvec::{SmallVec, smallvec};

use crate::{
    Boundary, ContextDiff, Diff, Form, FormId, Label, Language, Premise, Role, Term, Tree,
    VarChange,
};

/// `↓{r t₁ … tₙ}[σ s]  ⇝  ↑{r ↓{t₁}[σ s₁] … ↓{tₙ}[σ sₙ]}[the reflection in s]`
pub(super) fn down(language: &Language, boundary: &Boundary, term: &Term) -> Option<Term> {
    let id = term.form()?;
    let form = language.form(id);
    let mut sigma = Substitution::new(form, boundary.context.clone());
    sigma.unify(&form.conclusion, &boundary.ty)?;

    let seeks = boundary.role == Role::Seek;
    let result = sigma.instance(term, |j| {
        sigma.send(term, j, if seeks && id.applies() && j == 0 { Role::Seek } else { Role::Fall })
    });
    let reflected = sigma.reflect(&form.conclusion, &boundary.ty);
    Some(reflection(
        result,
        if seeks { Role::Rise } else { Role::Echo },
        ContextDiff::ID,
        reflected,
    ))
}

/// `r t₁ … ↑{tᵢ}[σ sᵢ] … tₙ  ⇝  ↑{r ↓{t₁}[σ s₁] … ↓{tᵢ}[the reflection in sᵢ] … ↓{tₙ}[σ sₙ]}[σ s]`
pub(super) fn up(language: &Language, boundary: &Boundary, term: &Term, i: usize) -> Option<Term> {
    let id = term.form()?;
    let form = language.form(id);
    let premise = &form.premises[i];
    let own = binder_diffs(premise, term, &boundary.context)?;
    let outer =
        own.iter().fold(boundary.context.clone(), |c, (b, _)| c.without(term.binders[*b].var));
    let mut sigma = Substitution::new(form, outer);
    sigma.unify(&premise.ty, &boundary.ty)?;
    own.iter().try_for_each(|(b, diff)| sigma.unify(&form.binders[*b].1, diff))?;

    let result = sigma.instance(term, |j| {
        if j != i {
            let seeks = id == FormId::APP && j == 0 && !boundary.ty.is_identity();
            return sigma.send(term, j, if seeks { Role::Seek } else { Role::Fall });
        }
        let context = own.iter().fold(ContextDiff::ID, |context, (b, diff)| {
            let (binder, reflected) = (&term.binders[*b], sigma.reflect(&form.binders[*b].1, diff));
            context.with(binder.var, binder.name, VarChange::Retype(reflected))
        });
        let inner = term.children[i].children[0].clone();
        reflection(inner, Role::Fall, context, sigma.reflect(&premise.ty, &boundary.ty))
    });
    let ty = sigma.apply(&form.conclusion, &term.ty);
    Some(result.bounded(boundary.role, sigma.context, ty))
}

/// The diff that `context` has for each binder of the premise, unless it adds or removes one.
fn binder_diffs(
    premise: &Premise,
    term: &Term,
    context: &ContextDiff,
) -> Option<Vec<(usize, Diff)>> {
    let diff = |&b: &usize| match context.get(term.binders[b].var) {
        None => Some((b, Diff::Id(term.binders[b].ty.clone()))),
        Some(VarChange::Retype(diff)) => Some((b, diff.clone())),
        Some(_) => None,
    };
    premise.binders.iter().map(diff).collect()
}

fn reflection(term: Term, role: Role, context: ContextDiff, ty: Diff) -> Term {
    if context.is_identity() && ty.is_identity() { term } else { term.bounded(role, context, ty) }
}

/// `σ`. A metavariable that it does not map has the identity.
struct Substitution<'a> {
    form: &'a Form,
    /// `σ Γ`.
    context: ContextDiff,
    metas: SmallVec<[Option<&'a Diff>; 4]>,
}

impl<'a> Substitution<'a> {
    fn new(form: &'a Form, context: ContextDiff) -> Self {
        Substitution { form, context, metas: smallvec![None; form.metas.len()] }
    }

    /// Extends `σ` so that `diff` is `σ pattern` wherever it is not the identity.
    fn unify(&mut self, pattern: &Tree, diff: &'a Diff) -> Option<()> {
        match (pattern.label(), diff) {
            (_, Diff::Id(_)) => Some(()),
            (Label::Meta(m), _) => {
                (*self.metas[m as usize].get_or_insert(diff) == diff).then_some(())
            }
            (label, Diff::Keep(kept, parts)) if label == *kept => {
                pattern.children().iter().zip(parts.iter()).try_for_each(|(p, d)| self.unify(p, d))
            }
            _ => None,
        }
    }

    /// Whether `σ pattern` is other than the identity.
    fn changes(&self, pattern: &Tree) -> bool {
        match pattern.label() {
            Label::Meta(m) => self.metas[m as usize].is_some(),
            _ => pattern.children().iter().any(|part| self.changes(part)),
        }
    }

    /// `σ pattern`, where the pattern now stands for `current`.
    fn apply(&self, pattern: &Tree, current: &Tree) -> Diff {
        let unchanged = Diff::Id(current.clone());
        if self.changes(pattern) { self.reflect(pattern, &unchanged) } else { unchanged }
    }

    /// What is left of `σ pattern` once `arrived` has happened: `σ` at just those occurrences of
    /// a metavariable where `arrived` is the identity.
    fn reflect(&self, pattern: &Tree, arrived: &Diff) -> Diff {
        match (pattern.label(), arrived) {
            (Label::Meta(m), Diff::Id(_)) => self.metas[m as usize].unwrap_or(arrived).clone(),
            (_, Diff::Id(_)) if !self.changes(pattern) => arrived.clone(),
            (label, _) => match arrived.as_keep() {
                Some((kept, parts)) if kept == label => {
                    let parts = pattern.children().iter().zip(&parts);
                    Diff::keep(label, parts.map(|(p, d)| self.reflect(p, d)).collect())
                }
                _ => Diff::Id(arrived.target()),
            },
        }
    }

    /// `↓{tⱼ}[σ sⱼ]`.
    fn send(&self, term: &Term, j: usize, role: Role) -> Term {
        let (premise, child) = (&self.form.premises[j], &term.children[j]);
        let context = premise.binders.iter().fold(self.context.clone(), |context, &b| {
            let binder = &term.binders[b];
            let diff = self.apply(&self.form.binders[b].1, &binder.ty);
            context.with(binder.var, binder.name, VarChange::Retype(diff))
        });
        child.clone().bounded(role, context, self.apply(&premise.ty, &child.ty))
    }

    /// The form at `σ.2`, over new children.
    fn instance(&self, term: &Term, child: impl Fn(usize) -> Term) -> Term {
        term.map_children(|j, _| child(j)).with(|node| {
            node.ty = self.apply(&self.form.conclusion, &node.ty).target();
            for (binder, (_, pattern)) in node.binders.iter_mut().zip(&self.form.binders) {
                binder.ty = self.apply(pattern, &binder.ty).target();
            }
        })
    }
}
