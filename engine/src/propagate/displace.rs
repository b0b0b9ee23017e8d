//! The end of deleting a parameter, where Displace-App and `tidy` take one pass over the calls.

use pantograph_spec::{Result, Rule};

use super::{Observer, Propagation, Source};
use crate::arena::{NONE, Tag};
use crate::deltas::Parameter;

impl<O: Observer> Propagation<'_, O> {
    /// Whether all that is left before `tidy` is the echoes of one diff, which only removes a
    /// parameter. Those start nothing, so they may come in any order and no rule sees their results.
    #[inline]
    pub(super) fn only_displaces(&self) -> bool {
        let is_last = self.arena.will_tidy && self.rise.is_none() && self.sorted == 0;
        let Some(first) = self.work.sources.first().filter(|_| is_last && !O::WATCHES) else {
            return false;
        };
        matches!(self.work.deltas.parameter(first.delta), Parameter::Removed(_, rest) if rest.is_same())
            && self.work.sources.iter().all(|source| source.delta == first.delta)
    }

    #[inline(never)]
    pub(super) fn displace_all(&mut self) -> Result<()> {
        while let Some(source @ Source { node, delta }) = self.work.sources.pop() {
            let cell = self.arena.cell(node);
            let is_given_hole = cell.next != NONE
                && self.arena.cell(cell.parent).tag == Tag::APP
                && self.arena.cell(cell.next).tag == Tag::HOLE;
            if cell.tag == Tag::VAR && is_given_hole {
                self.set_type(node, delta);
                self.arena.unwrap(cell.parent);
                self.show(Some(Rule::PropagateVar1))?;
                self.show(Some(Rule::DisplaceApp))?;
            } else {
                self.echo(source)?;
            }
        }
        Ok(())
    }
}
