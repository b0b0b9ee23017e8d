//! The stepping mode: the work lists, drawn into the program as boundaries.

use pantograph_spec::{ContextDiff, Diff, Result, Role, Rule, Term, Var, VarChange, Watcher};
use rustc_hash::FxHashMap;

use super::{Propagation, Rise};
use crate::arena::Tag;
use crate::deltas::Delta;

/// Propagation is compiled once for each observer, so an unwatched edit pays nothing for this.
pub(crate) trait Observer {
    const WATCHES: bool;
    fn see(&mut self, rule: Option<Rule>, state: &Term) -> Result<()>;
}

pub(crate) struct Unwatched;

impl Observer for Unwatched {
    const WATCHES: bool = false;

    fn see(&mut self, _: Option<Rule>, _: &Term) -> Result<()> {
        Ok(())
    }
}

impl Observer for &mut Watcher<'_> {
    const WATCHES: bool = true;

    fn see(&mut self, rule: Option<Rule>, state: &Term) -> Result<()> {
        self(rule, state)
    }
}

/// A boundary. One without a type diff has the identity.
type Drawn = (Role, ContextDiff, Option<Delta>);

impl<O: Observer> Propagation<'_, O> {
    #[inline]
    pub(super) fn show(&mut self, rule: Option<Rule>) -> Result<()> {
        self.arena.steps += u64::from(rule.is_some());
        if !O::WATCHES {
            return Ok(());
        }
        let mut boundaries = self.boundaries();
        let state = self.arena.term(self.arena.header.root, |node, term| {
            boundaries.remove(&node).into_iter().flatten().fold(
                term,
                |term, (role, context, delta)| {
                    let diff = delta.map_or(Diff::Id(term.ty.clone()), |delta| self.diff(delta));
                    term.bounded(role, context, diff)
                },
            )
        });
        self.observer.see(rule, &state)
    }

    fn diff(&self, delta: Delta) -> Diff {
        self.work.deltas.export(&self.arena.types, delta)
    }

    /// The boundaries around each node, innermost first.
    fn boundaries(&self) -> FxHashMap<u32, Vec<Drawn>> {
        let arena = &*self.arena;
        let changing = |binder: u32, change: VarChange| {
            ContextDiff::ID.with(Var(binder), arena.name(binder), change)
        };
        let retyping =
            |binder: u32, delta: Delta| changing(binder, VarChange::Retype(self.diff(delta)));
        let mut found: FxHashMap<u32, Vec<Drawn>> = FxHashMap::default();
        let mut draw = |node: u32, boundary: Drawn| found.entry(node).or_default().push(boundary);
        for &(node, binder) in &self.work.rebinds {
            let change =
                if arena.cell(node).tag == Tag::VAR { VarChange::Remove } else { VarChange::Add };
            draw(node, (Role::Fall, changing(binder, change(arena.binder(binder).ty)), None));
        }
        for source in &self.work.sources {
            match arena.cell(source.node) {
                cell if cell.tag == Tag::VAR => {
                    draw(source.node, (Role::Fall, retyping(cell.data, source.delta), None))
                }
                _ => draw(source.node, (Role::Echo, ContextDiff::ID, Some(source.delta))),
            }
        }
        for down in &self.work.downs {
            draw(
                down.node,
                (
                    if down.seeks { Role::Seek } else { Role::Fall },
                    ContextDiff::ID,
                    Some(down.delta),
                ),
            );
        }
        if let Some((node, delta)) = self.echo {
            draw(node, (Role::Echo, ContextDiff::ID, Some(delta)));
        }
        match self.rise {
            None => {}
            Some(Rise::Type(node, delta)) => draw(node, (Role::Rise, ContextDiff::ID, Some(delta))),
            Some(Rise::Variable(node, delta)) => {
                draw(node, (Role::Rise, retyping(arena.cell(node).data, delta), None))
            }
            Some(Rise::Binder { binder, premise, delta }) => {
                let child = arena.children(arena.binding(binder).node).nth(premise);
                draw(
                    child.expect("the premise has a child"),
                    (Role::Rise, retyping(binder, delta), None),
                );
            }
        }
        found
    }
}
