//! Propagation under the repaired rules, in one fixed order.
//!
//! Boundaries are not in the tree. They are on work lists, and a context diff goes straight to the
//! variables that it concerns. The order is one that `wait` allows:
//!
//! 1. every down boundary with a type diff runs to its end;
//! 2. the variables and built-ins that those retyped send their echoes, last in preorder first, so
//!    that an argument is quiet before its function's echo sends a type diff into it;
//! 3. only when nothing else is left does the rise take its next step.

mod displace;
mod distribute;
mod down;
mod up;
mod watch;

use pantograph_spec::{Edit, Language, Result, Rule};

pub(crate) use watch::{Observer, Unwatched};

use crate::arena::{Arena, Tag};
use crate::context_diff::type_diff;
use crate::deltas::{Delta, Parameter};
use crate::types::Imported;
use crate::work_lists::{Down, Source, WorkLists};

#[derive(Clone, Copy)]
enum Rise {
    /// `↑{node}[id ⊢ delta]`.
    Type(u32, Delta),
    /// `↑{x}[x : delta ⊢ id]` at a variable.
    Variable(u32, Delta),
    /// The same, around child `premise` of the binder's node.
    Binder { binder: u32, premise: usize, delta: Delta },
}

struct Propagation<'a, O> {
    arena: &'a mut Arena,
    language: &'a Language,
    work: &'a mut WorkLists,
    observer: O,
    rise: Option<Rise>,
    /// The echo that is climbing, if one is.
    echo: Option<(u32, Delta)>,
    /// How many of the sources are in order.
    sorted: usize,
}

impl Arena {
    pub(crate) fn propagate(&mut self, edit: Edit, observer: impl Observer) -> Result<()> {
        let (language, mut work) = (self.language.clone(), std::mem::take(&mut self.work_lists));
        let (rise, echo) = (None, None);
        let outcome = Propagation {
            arena: self,
            language: &language,
            work: &mut work,
            observer,
            rise,
            echo,
            sorted: 0,
        }
        .run(edit);
        work.clear();
        self.work_lists = work;
        outcome
    }
}

impl<O: Observer> Propagation<'_, O> {
    fn run(&mut self, edit: Edit) -> Result<()> {
        self.set_up(edit)?;
        loop {
            self.settle()?;
            match self.rise.take() {
                None => return Ok(()),
                Some(rise) => self.rise(rise)?,
            }
        }
    }

    fn import(&mut self, diff: &pantograph_spec::Diff) -> Delta {
        self.work.deltas.import(&mut self.arena.types, diff, &mut Imported::default())
    }

    /// The three set-ups of §5.3.
    fn set_up(&mut self, edit: Edit) -> Result<()> {
        let mut removed = Vec::new();
        match edit {
            Edit::Insert(inner, context) => {
                let (delta, outer) = (
                    self.import(&type_diff(context).narrow()),
                    self.arena.surround(inner.0, context.term()),
                );
                self.rise_from(outer, delta);
                self.capture(outer, inner.0);
            }
            Edit::Delete(context) => {
                let id = |term: &pantograph_spec::Term| {
                    term.id.expect("the context is part of the program").0
                };
                let (delta, inner) =
                    (self.import(&type_diff(context).narrow().flip()), id(context.hole()));
                removed = self.arena.excise(id(context.term()), inner);
                removed.iter().for_each(|&binder| self.orphan(binder));
                self.rise_from(inner, delta);
            }
            Edit::Annotate(node, diff) => {
                let delta = self.import(diff);
                self.annotate(node.0, delta);
            }
        }
        self.show(None)?;
        self.rebind()?;
        removed.into_iter().for_each(|binder| self.arena.release_binder(binder));
        Ok(())
    }

    fn rise_from(&mut self, node: u32, delta: Delta) {
        if !delta.is_same() {
            self.rise = Some(Rise::Type(node, delta));
        }
    }

    /// Finds the free variables in `inner` that the new binders above it take.
    fn capture(&mut self, outer: u32, inner: u32) {
        let (arena, mut node) = (&*self.arena, inner);
        let mut taken = rustc_hash::FxHashSet::default();
        while node != outer
            && let Some((parent, i)) = arena.position(node)
        {
            for binder in arena.binders_over(parent, i) {
                let (binding, mut free) =
                    (arena.binding(binder), arena.free_like(binder).peekable());
                if free.peek().is_some() && taken.insert((binding.name, binding.ty)) {
                    self.work.rebinds.extend(
                        free.filter(|&free| arena.contains(inner, free)).map(|free| (free, binder)),
                    );
                }
            }
            node = parent;
        }
    }

    /// Finds the variables that lose this binder.
    fn orphan(&mut self, binder: u32) {
        self.work.rebinds.extend(self.arena.uses(binder).map(|node| (node, binder)));
    }

    /// Local-To-Free and Free-To-Local. Neither changes a type, so they need not wait.
    fn rebind(&mut self) -> Result<()> {
        while let Some((node, binder)) = self.work.rebinds.pop() {
            let (tag, data, rule) = match self.arena.cell(node).tag {
                Tag::VAR => (Tag::FREE, self.arena.binding(binder).name, Rule::LocalToFree),
                _ => (Tag::VAR, binder, Rule::FreeToLocal),
            };
            self.arena.update(node, |cell| (cell.tag, cell.data) = (tag, data));
            self.show(Some(rule))?;
        }
        Ok(())
    }

    /// Runs every boundary but the rise to its end.
    fn settle(&mut self) -> Result<()> {
        loop {
            while let Some(down) = self.work.downs.pop() {
                self.down(down)?;
            }
            if self.only_displaces() {
                return self.displace_all();
            }
            // The new sources all lie after the older ones, in arguments of the last echo.
            self.arena.sort(&mut self.work.sources[self.sorted..], |source| source.node);
            let Some(source) = self.work.sources.pop() else { return Ok(()) };
            if let (0, Parameter::Added(..)) =
                (self.sorted, self.work.deltas.parameter(source.delta))
            {
                self.arena.expect_arguments(self.work.sources.len());
            }
            self.sorted = self.work.sources.len();
            self.echo(source)?;
        }
    }
}
