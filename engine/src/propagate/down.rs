//! The rules for a down boundary with a type diff, in order of precedence.

use pantograph_spec::{Label, Result, Rule};
use smallvec::smallvec;

use super::{Down, Observer, Propagation, Rise, Source};
use crate::arena::Tag;
use crate::deltas::{Delta, Parameter};

impl<O: Observer> Propagation<'_, O> {
    pub(super) fn down(&mut self, down: Down) -> Result<()> {
        let Down { node, delta, seeks, .. } = down;
        let (cell, target) = (self.arena.cell(node), self.work.deltas.target(delta));
        let rule = match (cell.tag, self.work.deltas.parameter(delta)) {
            (Tag::ERROR, _) => self.propagate_down(down),
            (Tag::APP, Parameter::Added(parameter, rest)) if self.ends_in_hole(node, parameter) => {
                let delta = self.work.deltas.keep(
                    &mut self.arena.types,
                    Label::Arrow,
                    smallvec![Delta::Same(parameter), rest],
                );
                let function = self.arena.unwrap(node);
                self.fall(function, delta);
                Rule::DeleteApp
            }
            (_, Parameter::Added(parameter, rest)) => {
                let fun = self.arena.wrap(node, cell.ty, Tag::FUN, target);
                let binder = self.arena.blank_binder(fun, parameter);
                self.arena.update(fun, |cell| cell.data = binder);
                self.fall(node, rest);
                Rule::InsertAbs
            }
            (Tag::FUN, Parameter::Removed(_, rest)) => {
                let body = self.arena.unwrap(node);
                self.fall(body, rest);
                self.orphan(cell.data);
                self.show(Some(Rule::DeleteAbsDown))?;
                self.rebind()?;
                self.arena.release_binder(cell.data);
                return Ok(());
            }
            _ if !seeks && !down.not_neutral && self.is_neutral(node) => {
                self.mark_down(down, Rule::NeutralErrorDown)
            }
            (Tag::VAR, _) => {
                self.arena.update(node, |cell| cell.ty = target);
                self.rise = Some(Rise::Variable(node, delta));
                Rule::PropagateVar2
            }
            (Tag::FREE, _) => self.mark_down(down, Rule::FallthroughErrorDown),
            _ => self.propagate_down(down),
        };
        self.show(Some(rule))
    }

    /// `annotate` on a `fun` or a `let`.
    pub(super) fn annotate(&mut self, node: u32, delta: Delta) {
        let cell = self.arena.cell(node);
        self.retype(cell.data, delta);
        if cell.tag != Tag::FUN {
            return self.fall(cell.first, delta);
        }
        let body = Delta::Same(self.arena.cell(cell.first).ty);
        let delta =
            self.work.deltas.keep(&mut self.arena.types, Label::Arrow, smallvec![delta, body]);
        self.set_type(node, delta);
        self.rise_from(node, delta);
    }

    fn fall(&mut self, node: u32, delta: Delta) {
        if !delta.is_same() {
            self.work.downs.push(Down { node, delta, seeks: false, not_neutral: false });
        }
    }

    /// Gives a node the target of a diff as its type.
    #[inline]
    pub(super) fn set_type(&mut self, node: u32, delta: Delta) {
        self.arena.set_type(node, self.work.deltas.target(delta));
    }

    fn ends_in_hole(&self, app: u32, parameter: crate::types::Type) -> bool {
        let argument = self.arena.cell(self.arena.second(app));
        argument.tag == Tag::HOLE && argument.ty == parameter
    }

    fn is_neutral(&self, node: u32) -> bool {
        let head = self.arena.head_of_call(node);
        head == Tag::VAR || head == Tag::FREE
    }

    fn propagate_down(&mut self, down: Down) -> Rule {
        let Down { node, delta, seeks, .. } = down;
        let mut sigma = self.substitution(node);
        let conclusion = &sigma.form.conclusion;
        if !self.unify(&mut sigma, conclusion, delta) {
            return self.mark_down(down, Rule::FallthroughErrorDown);
        }
        self.distribute(&sigma, node, None, None, seeks);
        let reflected = self.reflect(&sigma, conclusion, delta);
        self.set_type(node, reflected);
        if seeks {
            self.rise_from(node, reflected);
        } else if !reflected.is_same() {
            self.work.sources.push(Source { node, delta: reflected });
        }
        Rule::PropagateDown
    }

    fn mark_down(&mut self, Down { node, delta, .. }: Down, rule: Rule) -> Rule {
        self.arena.wrap(
            node,
            self.work.deltas.source(delta),
            Tag::ERROR,
            self.work.deltas.target(delta),
        );
        rule
    }
}
