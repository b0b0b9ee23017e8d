//! Building the right side of a rule in place.

use pantograph_spec::pattern::{Bound, Entry, Pattern, Rest, Type as Letters, TypeDiff, TypeStep};
use pantograph_spec::{Form, FormId, Label, Repair, Tree};
use smallvec::SmallVec;

use super::Run;
use super::boundaries::Part;
use super::contexts::{Change, Context};
use super::matching::Found;
use crate::arena::{Cell, NONE, Tag};
use crate::deltas::Delta;
use crate::rules::Compiled;
use crate::types::{Parts, Type};

impl Run<'_> {
    /// Puts `right` in the place of `redex`, which the left side has matched.
    pub(super) fn rewrite(
        &mut self,
        rule: &Compiled,
        right: &Pattern,
        redex: u32,
        found: &mut Found,
    ) -> Part {
        found.boundaries.iter().for_each(|&(_, number, _)| self.boundaries.remove(number));
        for &letter in &rule.moved_terms {
            self.arena.moves_whole(found.terms.get(letter).node);
        }
        if rule.moves_forms {
            found.forms.iter().for_each(|&form| self.arena.moves(form));
        }
        let Cell { parent, next, .. } = self.arena.cell(redex);
        let part = self.build(rule, right, found);
        if part.node != redex {
            self.arena.redirect(parent, redex, part.node);
            self.arena.update(part.node, |cell| (cell.parent, cell.next) = (parent, next));
        }
        for &letter in &rule.dropped_terms {
            for node in Vec::from_iter(self.arena.preorder(found.terms.get(letter).node)) {
                self.removed.extend(self.arena.binders(node));
                self.arena.release(node);
            }
        }
        // What the right side has not taken over is gone, and leaves its comments behind.
        self.removed.extend(&found.binders);
        found.forms.iter().for_each(|&removed| self.arena.absorb(part.node, removed));
        part
    }

    fn build(&mut self, rule: &Compiled, pattern: &Pattern, found: &mut Found) -> Part {
        let (mut binders, mut children) =
            (SmallVec::<[u32; 2]>::new(), SmallVec::<[Part; 2]>::new());
        let (tag, ty, data) = match pattern {
            Pattern::Letter(i) => return found.terms.get(*i),
            Pattern::Boundary(bound) => {
                let inner = self.build(rule, &bound.inner, found);
                return self.build_boundary(bound, inner, found);
            }
            Pattern::Var(x, ty) => {
                (Tag::VAR, self.build_type(ty, found), found.variables.get(*x).binder)
            }
            Pattern::Free(x, ty) => {
                (Tag::FREE, self.build_type(ty, found), found.variables.get(*x).name)
            }
            Pattern::Form { id, binders: variables, children: patterns, ty } => {
                binders
                    .extend(variables.iter().map(|(x, ty)| self.build_binder(rule, *x, ty, found)));
                children.extend(patterns.iter().map(|child| self.build(rule, child, found)));
                let ty = match ty {
                    Some(ty) => self.build_type(ty, found),
                    None => {
                        let form = self.language.form(*id);
                        self.instance(&form.conclusion, form, &binders, &children)
                    }
                };
                (Tag::of(*id), ty, binders.first().copied().unwrap_or(NONE))
            }
        };
        let form =
            |node: u32| Some(self.arena.cell(node).tag).filter(|&it| it != Tag::VAR).map(Tag::form);
        let node = match found.forms.iter().position(|&old| pattern.succeeds(form(old))) {
            Some(i) => found.forms.remove(i),
            None => self.new_node(pattern.form()),
        };
        for (i, &binder) in binders.iter().enumerate() {
            let next = binders.get(i + 1).copied().unwrap_or(NONE);
            self.arena.update_binding(binder, |it| (it.node, it.next) = (node, next));
        }
        self.write(node, tag, ty, data, &children)
    }

    fn new_node(&mut self, form: Option<FormId>) -> u32 {
        let node = self.arena.allocate();
        self.boundaries.reach(self.arena);
        let is_argument =
            form == Some(FormId::HOLE) && self.rules.calculus.rules().has(Repair::Tidy);
        self.arena.new_arguments.extend(is_argument.then_some(node));
        node
    }

    /// The caller points it at its node.
    fn build_binder(&mut self, rule: &Compiled, x: usize, ty: &Letters, found: &mut Found) -> u32 {
        let ty = self.build_type(ty, found);
        if let Some(variable) = *found.variables.slot(x) {
            found.binders.retain(|it| *it != variable.binder);
            self.arena.update_binding(variable.binder, |it| it.ty = ty);
            return variable.binder;
        }
        let binder = self.arena.blank_binder(self.cursor, ty);
        self.arena.rename(binder, rule.new_names[x]);
        *found.variables.slot(x) = Some(self.variable(binder));
        binder
    }

    /// A type of a typing rule, with each metavariable as its first occurrence has it.
    fn instance(
        &mut self,
        pattern: &Tree,
        form: &Form,
        binders: &[u32],
        children: &[Part],
    ) -> Type {
        let meta @ Label::Meta(_) = pattern.label() else {
            let parts =
                pattern.children().iter().map(|it| self.instance(it, form, binders, children));
            let parts = parts.collect();
            return self.arena.types.make(pattern.label(), parts);
        };
        let binders =
            form.binders.iter().zip(binders).map(|((_, it), &b)| (it, self.arena.binding(b).ty));
        let children = form.premises.iter().zip(children).map(|(it, &c)| (&it.ty, self.type_of(c)));
        let mut known = binders.chain(children);
        known.find_map(|(pattern, ty)| self.select(pattern, ty, meta)).unwrap_or(Type::INT)
    }

    fn select(&self, pattern: &Tree, ty: Type, meta: Label) -> Option<Type> {
        if pattern.label() == meta {
            return Some(ty);
        }
        let mut parts = pattern.children().iter().zip(self.arena.types.parts(ty));
        parts.find_map(|(pattern, &part)| self.select(pattern, part, meta))
    }

    /// Makes a node a form over these children. It writes only the cells that change.
    #[inline]
    fn write(&mut self, node: u32, tag: Tag, ty: Type, data: u32, children: &[Part]) -> Part {
        let mut first = NONE;
        for child in children.iter().rev() {
            let Cell { parent, next, .. } = self.arena.cell(child.node);
            if (parent, next) != (node, first) {
                self.arena.update(child.node, |cell| (cell.parent, cell.next) = (node, first));
            }
            self.boundaries.attach(*child);
            first = child.node;
        }
        let old = self.arena.cell(node);
        let new = Cell { tag, ty, data, first, ..old };
        if new != old {
            self.arena.update(node, |cell| *cell = new);
        }
        self.boundaries.refresh(self.arena, node);
        Part { node, top: NONE }
    }

    fn build_boundary(&mut self, bound: &Bound, inner: Part, found: &Found) -> Part {
        let mut roles = found.boundaries.iter().map(|(.., role)| *role);
        let role = bound.role.or_else(|| roles.find(|role| role.is_up() == bound.up));
        let delta = match &bound.ty {
            TypeDiff::Id(None) => Delta::Same(self.type_of(inner)),
            diff => self.build_diff(diff, found),
        };
        let context = self.build_context(bound, found);
        self.boundaries.around(inner, role.expect("the reader asks for one"), context, delta)
    }

    pub(super) fn build_type(&mut self, pattern: &Letters, found: &Found) -> Type {
        match pattern {
            Letters::Letter(i) => found.types.get(*i),
            Letters::Source(i) => self.deltas.source(found.diffs.get(*i)),
            Letters::Target(i) => self.deltas.target(found.diffs.get(*i)),
            Letters::Node(label, parts) => {
                let parts = parts.iter().map(|part| self.build_type(part, found)).collect();
                self.arena.types.make(*label, parts)
            }
        }
    }

    fn build_diff(&mut self, pattern: &TypeDiff, found: &Found) -> Delta {
        match pattern {
            TypeDiff::Id(ty) => {
                Delta::Same(self.build_type(ty.as_ref().expect("the reader asks for it"), found))
            }
            TypeDiff::Letter(i) => found.diffs.get(*i),
            TypeDiff::Keep(label, parts) => {
                let parts = parts.iter().map(|part| self.build_diff(part, found)).collect();
                self.deltas.keep(&mut self.arena.types, *label, parts)
            }
            TypeDiff::Plus(step, inner) | TypeDiff::Minus(step, inner) => {
                let TypeStep { label, left, right } = step;
                let siblings: Parts =
                    left.iter().chain(right).map(|it| self.build_type(it, found)).collect();
                let (adds, inner) =
                    (matches!(pattern, TypeDiff::Plus(..)), self.build_diff(inner, found));
                self.deltas.step(&mut self.arena.types, adds, (*label, siblings, left.len()), inner)
            }
            TypeDiff::Replace(from, to) => {
                let (from, to) = (self.build_type(from, found), self.build_type(to, found));
                self.deltas.replace(from, to)
            }
            TypeDiff::Flip(inner) => {
                let inner = self.build_diff(inner, found);
                self.deltas.flip(&mut self.arena.types, inner)
            }
            TypeDiff::Compose(first, next) => {
                let (first, next) = (self.build_diff(first, found), self.build_diff(next, found));
                self.deltas.then(&mut self.arena.types, first, next)
            }
        }
    }

    fn build_context(&mut self, bound: &Bound, found: &Found) -> Context {
        let mut context = match bound.rest {
            Rest::Id => Context::ID,
            Rest::Letter(i) => found.contexts.get(i),
            Rest::Flip(i) => found.contexts.get(i).flip(&mut self.deltas, &mut self.arena.types),
            Rest::Compose(i, j) => {
                found.contexts.get(i).then(&found.contexts.get(j), self.arena, &mut self.deltas)
            }
        };
        for (x, entry) in &bound.entries {
            let change = match entry {
                Entry::Retype(TypeDiff::Id(None)) => continue,
                Entry::Retype(diff) => Change::Retype(self.build_diff(diff, found)),
                Entry::Add(ty) => Change::Add(self.build_type(ty, found)),
                Entry::Remove(ty) => Change::Remove(self.build_type(ty, found)),
            };
            context = context.with(found.variables.get(*x).binder, change);
        }
        context
    }
}
