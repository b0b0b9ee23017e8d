//! The rules for an up boundary, in order of precedence.

use pantograph_spec::{Result, Rule};

use super::{Observer, Propagation, Rise, Source};
use crate::arena::{NONE, Tag};
use crate::deltas::{Delta, Parameter};
use crate::substitution::Substitution;

/// A rule that fired, and the boundary `↑{node}[id ⊢ delta]` that it left.
type Stepped = (Rule, u32, Delta);

impl<O: Observer> Propagation<'_, O> {
    /// Runs an echo to its end, which is at most the top of its application.
    #[inline(always)]
    pub(super) fn echo(&mut self, Source { mut node, mut delta }: Source) -> Result<()> {
        let mut rule = (self.arena.cell(node).tag == Tag::VAR).then_some(Rule::PropagateVar1);
        // Insert-App writes the variable anyway, type and all.
        if O::WATCHES
            || !matches!(self.work.deltas.parameter(delta), Parameter::Added(..))
            || self.resolves(node, delta)
        {
            self.set_type(node, delta);
        }
        loop {
            if rule.is_some() {
                self.echo = (O::WATCHES && !delta.is_same()).then_some((node, delta));
                self.show(rule)?;
            }
            if delta.is_same() {
                return Ok(());
            }
            let (fired, above, rest) = self.up(node, delta, true);
            (rule, node, delta) = (Some(fired), above, rest);
        }
    }

    /// Takes the rise one step.
    pub(super) fn rise(&mut self, rise: Rise) -> Result<()> {
        let (rule, node, delta) = match rise {
            Rise::Type(node, _) if node == self.arena.header.root => return Ok(()),
            Rise::Type(node, delta) => self.up(node, delta, false),
            Rise::Binder { binder, premise, delta } => self.reach_binder(binder, premise, delta),
            // Every step up to the binder at once. On the way, the other uses hear of the change.
            Rise::Variable(origin, delta) => {
                let binder = self.arena.cell(origin).data;
                let premise = self.arena.premise_with(binder, origin).expect("it is in scope");
                let same = Delta::Same(self.work.deltas.source(delta));
                self.notify(
                    binder,
                    |node, i| if i == premise && node != origin { delta } else { same },
                );
                self.rise = Some(Rise::Binder { binder, premise, delta });
                return self.show(Some(Rule::PropagateUp));
            }
        };
        self.rise_from(node, delta);
        self.show(Some(rule))
    }

    /// Whether the boundary is directly inside an error boundary whose two types it makes equal.
    #[inline]
    fn resolves(&self, node: u32, delta: Delta) -> bool {
        let parent = self.arena.cell(node).parent;
        parent != NONE
            && self.arena.cell(parent).tag == Tag::ERROR
            && self.arena.cell(parent).ty == self.work.deltas.target(delta)
    }

    #[inline(always)]
    fn up(&mut self, node: u32, delta: Delta, is_echo: bool) -> Stepped {
        let (parent, target) = (self.arena.cell(node).parent, self.work.deltas.target(delta));
        let above = (parent != NONE).then(|| self.arena.cell(parent));
        let applied_by =
            above.filter(|cell| cell.first == node && cell.tag.applies()).map(|cell| cell.tag);
        match self.work.deltas.parameter(delta) {
            _ if self.resolves(node, delta) => self.propagate_up(node, delta),
            Parameter::Added(_, rest) if is_echo || applied_by == Some(Tag::APP) => (
                Rule::InsertApp,
                self.arena.wrap(node, target, Tag::APP, self.work.deltas.target(rest)),
                rest,
            ),
            Parameter::Removed(_, rest) if applied_by == Some(Tag::APP) => {
                self.arena.update(parent, |cell| (cell.tag, cell.ty) = (Tag::COMMENTED, target));
                (Rule::DisplaceApp, parent, rest)
            }
            _ if is_echo && applied_by.is_none() => self.mark_up(node, delta, Rule::NeutralErrorUp),
            _ => self.propagate_up(node, delta),
        }
    }

    fn propagate_up(&mut self, node: u32, delta: Delta) -> Stepped {
        let (parent, i) = self.arena.position(node).expect("no rule moves a boundary at the root");
        let mut sigma = self.substitution(parent);
        let premise = &sigma.form.premises[i].ty;
        if !self.unify(&mut sigma, premise, delta) {
            return self.mark_up(node, delta, Rule::FallthroughErrorUp);
        }
        let seeks = self.arena.cell(parent).tag == Tag::APP && i == 1;
        self.distribute(&sigma, parent, Some((i, delta)), None, seeks);
        self.conclude(&sigma, parent)
    }

    /// Propagate ↑ for a context diff that has come up to its variable's binder.
    fn reach_binder(&mut self, binder: u32, premise: usize, delta: Delta) -> Stepped {
        let (node, b) = self.arena.locate(binder);
        let mut sigma = self.substitution(node);
        let pattern = &sigma.form.binders[b].1;
        if !self.unify(&mut sigma, pattern, delta) {
            // Only a language file can bind a variable at a type that refuses a change.
            let back = self.work.deltas.flip(&mut self.arena.types, delta);
            self.notify(binder, |_, _| back);
            return (Rule::FallthroughErrorUp, node, Delta::Same(self.arena.cell(node).ty));
        }
        let child = self.arena.children(node).nth(premise).expect("the premise has a child");
        let arrived = (premise, Delta::Same(self.arena.cell(child).ty));
        self.distribute(&sigma, node, Some(arrived), Some((binder, delta)), false);
        self.conclude(&sigma, node)
    }

    fn conclude(&mut self, sigma: &Substitution, node: u32) -> Stepped {
        let delta =
            self.reflect(sigma, &sigma.form.conclusion, Delta::Same(self.arena.cell(node).ty));
        self.set_type(node, delta);
        (Rule::PropagateUp, node, delta)
    }

    fn mark_up(&mut self, node: u32, delta: Delta, rule: Rule) -> Stepped {
        let source = self.work.deltas.source(delta);
        (
            rule,
            self.arena.wrap(node, self.work.deltas.target(delta), Tag::ERROR, source),
            Delta::Same(source),
        )
    }
}
