//! Matching the left side of a rule, and building its right side in place.

use pantograph_spec::schema::{BoundaryShape, ContextShape, DiffShape, Shape, TypeShape};
use pantograph_spec::{Label, Repair, Role};
use smallvec::{SmallVec, smallvec};

use super::boundaries::Part;
use super::contexts::{Change, Context};
use super::{Contractum, Run, Site};
use crate::arena::{Cell, NONE, Tag};
use crate::deltas::{Delta, Parameter};
use crate::types::Type;

/// What the letters of a rule stand for.
#[derive(Default)]
struct Letters {
    terms: [Option<Part>; 2],
    context: Context,
    diff: Option<Delta>,
    a: Option<Type>,
    x: Option<u32>,
    /// The name of the free variable.
    free: Option<u32>,
    down_role: Option<Role>,
    up_role: Option<Role>,
    boundaries: SmallVec<[u32; 2]>,
    hole: Option<u32>,
    /// The `fun`, application or variable that was matched, until the right side takes it over.
    form: Option<u32>,
}

impl Letters {
    /// Binds `A`, or checks it against its other occurrence.
    fn parameter(&mut self, ty: Type) -> Option<()> {
        (*self.a.get_or_insert(ty) == ty).then_some(())
    }

    fn role(&mut self, up: bool) -> &mut Option<Role> {
        if up { &mut self.up_role } else { &mut self.down_role }
    }
}

const BOUND: &str = "the left side binds each letter of the right";

impl Run<'_> {
    pub(super) fn rewrite(
        &mut self,
        left: &Shape,
        right: &Shape,
        site: Site,
    ) -> Option<Contractum> {
        // A left side that starts with a form has its boundary as the first child.
        let rewrites_parent = !matches!(left, Shape::Boundary(..));
        let redex = match rewrites_parent {
            true => {
                let parent = self.parent(site).filter(|&it| self.arena.cell(it).first == site.node);
                Part { node: parent?, top: NONE }
            }
            false => Part { node: site.node, top: site.boundary },
        };
        let mut letters = Letters::default();
        self.find(left, redex, &mut letters)?;

        letters.boundaries.iter().for_each(|&it| self.boundaries.remove(it));
        let Cell { parent, next, .. } = self.arena.cell(redex.node);
        let part = self.build(right, &mut letters);
        if part.node != redex.node {
            self.arena.redirect(parent, redex.node, part.node);
            self.arena.update(part.node, |cell| (cell.parent, cell.next) = (parent, next));
        }
        // What the right side has not taken over is gone, and leaves its comments behind.
        for removed in [letters.hole, letters.form].into_iter().flatten() {
            self.removed.extend(self.arena.binders(removed));
            self.arena.absorb(part.node, removed);
        }
        Some(Contractum { part, rewrites_parent })
    }

    fn find(&self, shape: &Shape, part: Part, letters: &mut Letters) -> Option<()> {
        match shape {
            Shape::Term(i) => letters.terms[*i] = Some(part),
            Shape::Boundary(shape, inner) if part.top != NONE => {
                // The term first: it names the `x` that the context diff is searched for.
                self.find(inner, Part { top: self.boundaries[part.top].inner, ..part }, letters)?;
                self.find_boundary(shape, part.top, letters)?;
            }
            _ if part.top == NONE => self.find_form(shape, part.node, letters)?,
            _ => return None,
        }
        Some(())
    }

    fn find_form(&self, shape: &Shape, node: u32, letters: &mut Letters) -> Option<()> {
        let cell = self.arena.cell(node);
        match (shape, cell.tag) {
            (Shape::Hole, Tag::HOLE) => {
                letters.hole = Some(node);
                return letters.parameter(cell.ty);
            }
            (Shape::Fun(body), Tag::FUN) => {
                letters.x = Some(cell.data);
                letters.parameter(self.arena.binding(cell.data).ty)?;
                self.find(body, self.boundaries.whole(cell.first), letters)?;
            }
            (Shape::App(function, argument), Tag::APP)
            | (Shape::Commented(function, argument), Tag::COMMENTED) => {
                self.find(function, self.boundaries.whole(cell.first), letters)?;
                self.find(argument, self.boundaries.whole(self.arena.second(node)), letters)?;
            }
            (Shape::Var(_), Tag::VAR) => letters.x = Some(cell.data),
            (Shape::Free, Tag::FREE) => {
                letters.free = Some(cell.data);
                letters.parameter(cell.ty)?;
            }
            _ => return None,
        }
        letters.form = Some(node);
        Some(())
    }

    fn find_boundary(
        &self,
        shape: &BoundaryShape,
        number: u32,
        letters: &mut Letters,
    ) -> Option<()> {
        let boundary = &self.boundaries[number];
        let (context, delta) = (&boundary.context, boundary.delta);
        (shape.up == boundary.role.is_up()).then_some(())?;
        match (shape.ty, self.deltas.parameter(delta)) {
            (DiffShape::Id, _) if delta.is_same() => {}
            (DiffShape::Any, _) => letters.diff = Some(delta),
            (DiffShape::Plus, Parameter::Added(a, rest))
            | (DiffShape::Minus, Parameter::Removed(a, rest)) => {
                letters.parameter(a)?;
                letters.diff = Some(rest);
            }
            _ => return None,
        }
        match shape.context {
            ContextShape::Id => context.is_identity().then_some(())?,
            ContextShape::Any => letters.context = context.clone(),
            ContextShape::Adds => {
                let (name, added) = (letters.free?, Change::Add(letters.a?));
                let fits = |&&(x, change): &&(u32, Change)| {
                    change == added && self.arena.binding(x).name == name
                };
                let (x, _) = *context.entries().iter().rfind(fits)?;
                (letters.x, letters.context) = (Some(x), context.clone().without(x));
            }
            _ => {
                match (shape.context, context.get(letters.x?)) {
                    (ContextShape::Keeps, None) => {}
                    (ContextShape::Retypes, None) => letters.diff = Some(delta),
                    (ContextShape::Retypes, Some(Change::Retype(it))) => letters.diff = Some(it),
                    (ContextShape::Removes, Some(Change::Remove(ty))) => letters.parameter(ty)?,
                    _ => return None,
                }
                letters.context = context.clone().without(letters.x?);
            }
        }
        *letters.role(shape.up) = Some(boundary.role);
        letters.boundaries.push(number);
        Some(())
    }

    fn build(&mut self, shape: &Shape, letters: &mut Letters) -> Part {
        match shape {
            Shape::Term(i) => letters.terms[*i].expect(BOUND),
            Shape::Boundary(shape, inner) => {
                let inner = self.build(inner, letters);
                let role = shape.role.or(*letters.role(shape.up)).expect(BOUND);
                let delta = self.build_diff(shape.ty, self.type_of(inner), letters);
                let context = self.build_context(shape.context, letters);
                self.boundaries.around(inner, role, context, delta)
            }
            Shape::Fun(body) => {
                let (node, a) = (self.new_node(), letters.a.expect(BOUND));
                let x = *letters.x.insert(self.arena.blank_binder(node, a));
                let body = self.build(body, letters);
                let ty = self.arena.types.make(Label::Arrow, smallvec![a, self.type_of(body)]);
                self.write(node, Tag::FUN, ty, x, &[body])
            }
            Shape::App(function, argument) => {
                let children = [self.build(function, letters), self.build(argument, letters)];
                let function = self.type_of(children[0]);
                let is_arrow = self.arena.types.tree(function).label() == Label::Arrow;
                let ty = if is_arrow { self.arena.types.parts(function)[1] } else { function };
                let node = self.new_node();
                self.write(node, Tag::APP, ty, NONE, &children)
            }
            Shape::Hole => {
                let node = self.new_node();
                self.arena
                    .new_arguments
                    .extend(self.rules.calculus.rules().has(Repair::Tidy).then_some(node));
                self.write(node, Tag::HOLE, letters.a.expect(BOUND), NONE, &[])
            }
            Shape::Error(inner, outer) => {
                let (inner, node) = (self.build(inner, letters), self.new_node());
                self.write(node, Tag::ERROR, self.build_type(*outer, letters), NONE, &[inner])
            }
            // These three are the left side's node in another guise.
            Shape::Commented(function, argument) => {
                let children = [self.build(function, letters), self.build(argument, letters)];
                let node = letters.form.take().expect(BOUND);
                self.write(node, Tag::COMMENTED, self.type_of(children[0]), NONE, &children)
            }
            Shape::Var(ty) => {
                let (node, x) = letters.form.take().zip(letters.x).expect(BOUND);
                self.write(node, Tag::VAR, self.build_type(*ty, letters), x, &[])
            }
            Shape::Free => {
                let (node, x) = letters.form.take().zip(letters.x).expect(BOUND);
                self.write(
                    node,
                    Tag::FREE,
                    letters.a.expect(BOUND),
                    self.arena.binding(x).name,
                    &[],
                )
            }
            _ => unreachable!("no rule set builds {shape:?}"),
        }
    }

    fn new_node(&mut self) -> u32 {
        let node = self.arena.allocate();
        self.boundaries.reach(self.arena);
        node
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

    fn build_type(&self, shape: TypeShape, letters: &Letters) -> Type {
        match shape {
            TypeShape::Source => self.deltas.source(letters.diff.expect(BOUND)),
            TypeShape::Target => self.deltas.target(letters.diff.expect(BOUND)),
            _ => letters.a.expect(BOUND),
        }
    }

    fn build_diff(&mut self, shape: DiffShape, inner: Type, letters: &Letters) -> Delta {
        match shape {
            DiffShape::Id => Delta::Same(inner),
            DiffShape::Any => letters.diff.expect(BOUND),
            DiffShape::Arrow => {
                let parts =
                    smallvec![Delta::Same(letters.a.expect(BOUND)), letters.diff.expect(BOUND)];
                self.deltas.keep(&mut self.arena.types, Label::Arrow, parts)
            }
            _ => unreachable!("no rule set builds {shape:?}"),
        }
    }

    fn build_context(&mut self, shape: ContextShape, letters: &Letters) -> Context {
        let change = match shape {
            ContextShape::Id => return Context::ID,
            ContextShape::Flipped => {
                return letters.context.flip(&mut self.deltas, &mut self.arena.types);
            }
            ContextShape::Retypes => Change::Retype(letters.diff.expect(BOUND)),
            ContextShape::Adds => Change::Add(letters.a.expect(BOUND)),
            ContextShape::Removes => Change::Remove(letters.a.expect(BOUND)),
            _ => return letters.context.clone(),
        };
        letters.context.clone().with(letters.x.expect(BOUND), change)
    }
}
