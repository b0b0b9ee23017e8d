//! Any rule set on the arena, from the same rule data as the reference interpreter.
//!
//! It takes the reference's steps in the order [`Order::First`](pantograph_spec::Order::First), so
//! it gives the same result even where the rules are not confluent. A cursor walks the program in
//! preorder, entering only the subterms that hold a boundary. Nothing before the cursor can step. A
//! step is made in place, and sends the cursor back just as far as it may have enabled another.

mod boundaries;
mod conditions;
mod contexts;
mod matching;
mod propagate;
mod rewrite;
mod set_up;
mod typing;

use pantograph_spec::pattern::Pattern;
use pantograph_spec::{ByRule, Edit, Error, ErrorKind, Language, Result, Rule, Watcher, limits};

use crate::arena::{Arena, NONE};
use crate::deltas::Deltas;
use crate::rules::{Compiled, Rules};
use boundaries::{Boundaries, Part};
use matching::Found;

/// A boundary in a state.
#[derive(Clone, Copy)]
struct Site {
    /// The form that it is around, perhaps with other boundaries between.
    node: u32,
    boundary: u32,
    /// The boundary that it is directly inside, or [`NONE`].
    cover: u32,
}

/// A step that has been made: what it gave, and whether that replaces the form around the boundary.
struct Contractum {
    part: Part,
    rewrites_parent: bool,
}

struct Run<'a> {
    arena: &'a mut Arena,
    rules: &'a Rules,
    language: &'a Language,
    deltas: Deltas,
    boundaries: Boundaries,
    /// The binders that the edit has removed. Their variables stay until a boundary frees them.
    removed: Vec<u32>,
    cursor: u32,
    /// The first child of the cursor that is still to be looked at.
    next_child: u32,
    /// The nodes above the cursor that have boundaries around them, which cannot step for now.
    waiting: Vec<u32>,
    /// Whether the cursor has ever passed a boundary.
    has_passed: bool,
}

pub(crate) fn propagate(
    arena: &mut Arena,
    rules: &Rules,
    edit: Edit,
    mut watch: Option<&mut Watcher>,
) -> Result<()> {
    let language = &arena.language.clone();
    let mut run = Run {
        language,
        boundaries: Boundaries::for_nodes(arena.cell_count()),
        arena,
        rules,
        deltas: Deltas::default(),
        removed: vec![],
        cursor: NONE,
        next_child: NONE,
        waiting: vec![],
        has_passed: false,
    };
    run.set_up(edit);
    let mut show = |run: &Run, rule| watch.as_mut().map_or(Ok(()), |it| it(rule, &run.state()));
    show(&run, None)?;

    let limit = limits::reference_steps(run.size());
    let mut firings = ByRule::default();
    run.go_to(run.arena.header.root);
    for _ in 0..limit {
        let Some(rule) = run.step() else { return run.finish() };
        run.arena.steps += 1;
        *firings.at(rule) += 1;
        if run.arena.types.oversized && rules.reach.is_some() {
            return Err(Error::endless("the size of a type", limits::TYPE_SIZE, &firings));
        }
        show(&run, Some(rule))?;
        // Tidying may still remove some, but a state that keeps growing must not fill the memory.
        if run.arena.nodes > 2 * limits::NODES {
            return Err(Error::endless("the number of nodes", limits::NODES, &firings));
        }
    }
    Err(Error::endless("the number of steps", limit, &firings))
}

impl<'a> Run<'a> {
    /// Takes the first step in preorder, if there is one.
    fn step(&mut self) -> Option<Rule> {
        loop {
            if let Some(rule) = self.step_at_cursor() {
                return Some(rule);
            }
            let mut child = self.next_child;
            while child != NONE && !self.boundaries.holds_any(child) {
                child = self.arena.cell(child).next;
            }
            if child != NONE {
                self.waiting
                    .extend((self.boundaries.top(self.cursor) != NONE).then_some(self.cursor));
                self.go_to(child);
            } else if self.cursor == self.arena.header.root {
                return None;
            } else {
                let next = self.arena.cell(self.cursor).next;
                self.ascend();
                self.next_child = next;
            }
        }
    }

    #[inline]
    fn step_at_cursor(&mut self) -> Option<Rule> {
        let mut site =
            Site { node: self.cursor, boundary: self.boundaries.top(self.cursor), cover: NONE };
        while site.boundary != NONE {
            for rule in self.candidates(site) {
                if self.fire(rule, site) {
                    return Some(rule.rule.rule);
                }
            }
            self.has_passed = true;
            (site.cover, site.boundary) = (site.boundary, self.boundaries[site.boundary].inner);
        }
        None
    }

    /// Makes the step that a rule gives, if it gives one, and puts the cursor back.
    fn fire(&mut self, rule: &'a Compiled, site: Site) -> bool {
        let parent = self.arena.cell(site.node).parent;
        let (own_top, parent_top) =
            (self.boundaries.top(site.node), self.boundaries.top_of_any(parent));
        let Some(Contractum { part, rewrites_parent }) = self.contract(rule, site) else {
            return false;
        };
        // The boundaries outside the redex stay around what takes its place.
        let (top, cover) = match rewrites_parent {
            true => (parent_top, self.boundaries.innermost(parent_top)),
            false => (own_top, site.cover),
        };
        self.boundaries.put(part, top, cover);
        self.waiting.pop_if(|it| rewrites_parent && *it == parent);
        self.go_to(part.node);

        let is_letter = |right: &Pattern| matches!(right, Pattern::Letter(_));
        let may_change_head = rule.rule.right.as_ref().is_some_and(|right| {
            !is_letter(right) || self.rules.reach.is_some() && rule.rule.left.depth() > 1
        });
        match self.rules.reach {
            Some(reach) if self.has_passed => self.go_far_back(reach, may_change_head),
            _ => self.go_back(may_change_head),
        }
        true
    }

    #[inline]
    fn contract(&mut self, compiled: &'a Compiled, site: Site) -> Option<Contractum> {
        let (rule, mut found) = (&compiled.rule, Found::default());
        let redex = match compiled.stepping_child {
            Some(child) => {
                let position = self.parent(site).and(self.arena.position(site.node));
                Part { node: position.filter(|(_, i)| *i == child)?.0, top: NONE }
            }
            None => Part { node: site.node, top: site.boundary },
        };
        if !compiled.matches_all {
            self.find(rule, redex, &mut found)?;
        }
        rule.tests.iter().all(|test| self.holds(test, site, &found)).then_some(())?;
        match &rule.right {
            Some(right) => Some(Contractum {
                part: self.rewrite(compiled, right, redex.node, &mut found),
                rewrites_parent: compiled.stepping_child.is_some(),
            }),
            None if self.boundaries[site.boundary].role.is_up() => self.propagate_up(site),
            None => self.propagate_down(site),
        }
    }

    /// No rule of a `RuleSet` looks deeper than the children of its form, except to find a neutral
    /// form's head, nor into its boundary's siblings.
    #[inline]
    fn go_back(&mut self, may_change_head: bool) {
        let call =
            (may_change_head && !self.waiting.is_empty()).then(|| self.outermost_waiting_call());
        let target = call.flatten().unwrap_or(self.arena.cell(self.cursor).parent);
        while self.cursor != target && target != NONE {
            self.ascend();
        }
    }

    /// A rule from a file may look `reach` nodes down from its redex, and ask there whether a term is
    /// busy or neutral.
    fn go_far_back(&mut self, reach: usize, may_change_head: bool) {
        let root = self.arena.header.root;
        while may_change_head && self.call_of(self.cursor).is_some() {
            self.ascend();
        }
        while self.cursor != root && !self.boundaries.holds_any(self.cursor) {
            self.ascend();
        }
        for _ in 0..reach {
            if self.cursor != root {
                self.ascend();
            }
        }
        self.go_to(self.cursor);
    }

    /// The outermost application with a boundary around it that has the cursor for its head.
    fn outermost_waiting_call(&self) -> Option<u32> {
        let calls = std::iter::successors(self.call_of(self.cursor), |&node| self.call_of(node));
        calls.filter(|&call| self.boundaries.top(call) != NONE).last()
    }

    fn go_to(&mut self, node: u32) {
        (self.cursor, self.next_child) = (node, self.arena.cell(node).first);
    }

    /// Moves the cursor to its parent, from which it will come down this way again.
    #[inline]
    fn ascend(&mut self) {
        (self.next_child, self.cursor) = (self.cursor, self.arena.cell(self.cursor).parent);
        self.waiting.pop_if(|it| *it == self.cursor);
        self.boundaries.refresh(self.arena, self.cursor);
    }

    /// Drops the up boundary at the root, which is the only one that may be left.
    fn finish(self) -> Result<()> {
        let mut program = self.boundaries.whole(self.arena.header.root);
        if program.top != NONE {
            let root = &self.boundaries[program.top];
            if root.role.is_up() && root.context.is_identity() {
                program.top = root.inner;
            }
        }
        if self.boundaries.is_in(program) {
            return Err(Error::stuck());
        }
        for binder in self.removed {
            if self.arena.uses(binder).next().is_some() {
                let message =
                    format!("these rules leave `{}` without its binder", self.arena.name(binder));
                return Err(Error::new(ErrorKind::Rules, message));
            }
            self.arena.release_binder(binder);
        }
        if self.rules.reach.is_some() && !self.arena.is_well_typed() {
            return Err(Error::new(ErrorKind::Rules, "these rules give an ill-typed program")
                .help("`pantograph verify` with the same rules names the one at fault"));
        }
        Ok(())
    }
}
