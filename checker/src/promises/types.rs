//! `commands`: what the manual says of the types and the marks that a command leaves.

use pantograph_spec::limits::deep;
use pantograph_spec::{Command, FormId, Label, Term, Tree};
use rustc_hash::FxHashMap;

use super::edit::Edit;
use super::sketch::{Origin, Part};
use crate::invariants::{End, endpoint};

/// What each unknown, or each `?` of a command, stands for.
type Solved = FxHashMap<Label, Tree>;

/// Whether `ty` is `pattern` with types in place of the labels that are `open`.
fn is_instance(pattern: &Tree, ty: &Tree, open: fn(Label) -> bool, solved: &mut Solved) -> bool {
    if open(pattern.label()) {
        return solved.entry(pattern.label()).or_insert_with(|| ty.clone()) == ty;
    }
    let mut pairs = pattern.children().iter().zip(ty.children());
    pattern.label() == ty.label() && deep(|| pairs.all(|(p, t)| is_instance(p, t, open, solved)))
}

fn unifiable(a: &Tree, b: &Tree) -> bool {
    let mut equations = vec![(a.clone(), b.clone())];
    while let Some((a, b)) = equations.pop() {
        let (a, b) = if matches!(b.label(), Label::Unknown(_)) { (b, a) } else { (a, b) };
        match a.label() {
            _ if a == b => {}
            unknown @ Label::Unknown(_) if b.leaves().all(|leaf| leaf != unknown) => {
                let mut image = |label| (label == unknown).then(|| b.clone());
                for (left, right) in &mut equations {
                    (*left, *right) = (left.substitute(&mut image), right.substitute(&mut image));
                }
            }
            label if label == b.label() => {
                equations.extend(a.children().iter().cloned().zip(b.children().iter().cloned()));
            }
            _ => return false,
        }
    }
    true
}

/// Whether the table of `tidy` removes this mark, whatever the command was.
pub(super) fn is_idle(term: &Term) -> bool {
    match (term.form(), &term.children[..]) {
        (Some(FormId::ERROR), [inner]) => inner.is(FormId::ERROR) || inner.ty == term.ty,
        (Some(FormId::COMMENTED), [_, argument]) => argument.is(FormId::HOLE),
        _ => false,
    }
}

impl Edit<'_> {
    pub(super) fn check_types(&self) -> Result<(), String> {
        if self.clipboard.restores(self.before, self.command) {
            return Ok(());
        }
        // `cut` leaves its hole even as a commented argument, for the paste to go to.
        let left = self.pairing.actual[self.expected.focus]
            .filter(|_| matches!(self.command, Command::Cut(..)));
        let is_untidy = |part: &Part| {
            is_idle(&part.node) && (left.is_none() || part.children.get(1) != left.as_ref())
        };
        if let Some(mark) = self.actual.parts.iter().position(is_untidy) {
            return Err(format!("the mark at {} is not tidied away", self.place(mark)));
        }
        match self.command {
            Command::Annotate(_, text) => {
                let diff = self.language.read_diff(text).map_err(|error| error.to_string())?;
                self.has_annotation(&endpoint(&diff, End::Second))
            }
            Command::Retype(_, text) => {
                self.has_annotation(&self.language.read_type(text).map_err(|e| e.to_string())?)
            }
            Command::Rename(..) | Command::Erase(_) | Command::Cut(_, None) => {
                self.keeps_types(|_| false)
            }
            Command::Paste(_) if self.clipboard.holds_context() => Ok(()),
            Command::Fill(..) | Command::Replace(..) | Command::Paste(_) | Command::Swap(..) => {
                self.keeps_types(|label| matches!(label, Label::Unknown(_)))?;
                self.marks_only_what_cannot_fit()
            }
            _ => Ok(()),
        }
    }

    fn has_annotation(&self, promised: &Tree) -> Result<(), String> {
        let Some(part) = self.pairing.actual[self.expected.focus] else { return Ok(()) };
        let ty = &self.actual[part].node.binders[0].ty;
        let binds_fields = |it: &Part| {
            it.node.form().and_then(FormId::declared).is_some() && !it.binders.is_empty()
        };
        match is_instance(promised, ty, |l| matches!(l, Label::Meta(_)), &mut Solved::default()) {
            true => Ok(()),
            // A field that is a function sends back a change to its argument.
            false if self.has_warned && self.before.parts.iter().any(binds_fields) => Ok(()),
            false => Err(format!("the annotation is `{ty}`, and not `{promised}`")),
        }
    }

    /// Outside the edit, types change only in the labels that are `open`, and everywhere alike.
    fn keeps_types(&self, open: fn(Label) -> bool) -> Result<(), String> {
        let mut solved = Solved::default();
        for (e, a) in self.pairing.pairs() {
            let (expected, actual) = (&self.expected.sketch[e], &self.actual[a]);
            let mut types = expected.node.own_types().zip(actual.node.own_types());
            if expected.origin == Origin::Stayed
                && !expected.is(FormId::ERROR)
                && let Some((old, new)) = types.find(|(o, n)| !is_instance(o, n, open, &mut solved))
            {
                return Err(format!("at {}, the type `{old}` has become `{new}`", self.place(a)));
            }
        }
        Ok(())
    }

    /// Unknowns are solved first, and `fill` tries hole arguments, before a term gets a mark.
    fn marks_only_what_cannot_fit(&self) -> Result<(), String> {
        // A mark that came with the term may have merged with any other.
        let expected = &self.expected.sketch;
        let is_merged =
            |&e: &usize| expected[e].is(FormId::ERROR) && self.pairing.actual[e].is_none();
        if expected.live().iter().any(is_merged) {
            return Ok(());
        }
        let fills = matches!(self.command, Command::Fill(..));
        // "If the binder has changed type since, the variable gets an error boundary."
        let is_retyped = |a: usize| {
            let old = self.pairing.expected[a].map(|e| &expected[e]);
            old.is_some_and(|old| old.target.is_some() && old.node.ty != self.actual[a].node.ty)
        };
        let is_needless = |&a: &usize| {
            let mark = &self.actual[a].node;
            mark.is(FormId::ERROR) && self.pairing.expected[a].is_none() && {
                let mut results = std::iter::successors(Some(&mark.children[0].ty), |ty| {
                    ty.as_arrow().filter(|_| fills).map(|(_, result)| result)
                });
                results.any(|ty| unifiable(ty, &mark.ty)) && !is_retyped(self.actual[a].children[0])
            }
        };
        (0..self.actual.parts.len()).find(is_needless).map_or(Ok(()), |mark| {
            Err(format!("the term at {} gets a mark, but could be made to fit", self.place(mark)))
        })
    }
}
