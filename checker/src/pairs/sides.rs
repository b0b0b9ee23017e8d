//! The left sides of the step rules, read off their definitions and the typing table.
//!
//! A side has an *extra* for each way in which its diffs are more than the least that fits.

use std::sync::Arc;

use pantograph_spec::schema::{Action, BoundaryShape, ContextShape, Definition, DiffShape, Shape};
use pantograph_spec::{Calculus, Condition, Diff, FormId, Label, Language, Role, Tree, TreeStep};
use rustc_hash::FxHashSet;

use super::forms::Forms;
use super::sketch::{Context, Edge, Sketch, Which};

const OPEN: Tree = Tree::leaf(Label::Meta(0));
const ID: Diff = Diff::Id(OPEN);
const REPLACE: Diff = Diff::Replace(OPEN, OPEN);

/// A value and its number of extras.
type Priced<T> = Vec<(T, usize)>;

/// The form that stands around a boundary with the boundary's place in it, and what is inside.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Frame {
    pub above: Option<(FormId, usize)>,
    pub below: Sketch,
}

/// One instance of one rule's left side.
#[derive(Clone, Debug)]
pub(super) struct Side {
    pub edge: Arc<Edge>,
    pub frame: Frame,
    pub extras: usize,
}

impl Frame {
    pub fn around(&self, language: &Language, edge: &Arc<Edge>) -> Sketch {
        let sketch = Sketch::Boundary(edge.clone(), Box::new(self.below.clone()));
        self.above.map_or_else(|| sketch.clone(), |above| sketch.under(language, above))
    }

    /// The form that the side mentions.
    pub fn form(&self) -> Option<FormId> {
        let below = if let Sketch::Form(form, _) = self.below { Some(form) } else { None };
        self.above.map(|(form, _)| form).or(below)
    }
}

/// Every side with at most `extras` extras, those with the fewest first.
pub(super) fn sides(calculus: &Calculus, forms: &Forms, extras: usize) -> Vec<Side> {
    let reader = Reader { language: calculus.language(), forms, extras };
    let mut sides = Vec::new();
    for up in [false, true] {
        for definition in calculus.definitions(up) {
            let resolves = definition.conditions.contains(&Condition::ResolvesError);
            for (frame, diffs) in reader.left_sides(definition, up) {
                for ((context, ty), cost) in diffs {
                    sides.extend(roles(calculus, up, &context).into_iter().map(|(role, more)| {
                        let edge =
                            Edge { role, context: context.clone(), ty: ty.clone(), resolves };
                        Side { edge: Arc::new(edge), frame: frame.clone(), extras: cost + more }
                    }));
                }
            }
        }
    }
    sides.retain(|side| side.extras <= extras);
    sides.sort_by_key(|side| side.extras);
    let mut seen = FxHashSet::default();
    sides.retain(|side| seen.insert((side.edge.clone(), side.frame.clone())));
    sides
}

/// The roles of one direction that the rules can tell apart. No seek or echo is born with a
/// context diff, so that counts as an extra.
fn roles(calculus: &Calculus, up: bool, context: &Context) -> Priced<Role> {
    let (usual, other) = if up { (Role::Rise, Role::Echo) } else { (Role::Fall, Role::Seek) };
    let are_read = calculus.rules().reads_roles();
    let other = are_read.then_some((other, usize::from(*context != Context::Id)));
    [(usual, 0)].into_iter().chain(other).collect()
}

struct Reader<'a> {
    language: &'a Language,
    forms: &'a Forms,
    extras: usize,
}

type Diffs = Priced<(Context, Diff)>;

impl Reader<'_> {
    fn left_sides(&self, definition: &Definition, up: bool) -> Vec<(Frame, Diffs)> {
        let has = |condition| definition.conditions.contains(&condition);
        let Action::Rewrite(left, _) = &definition.action else {
            let on_error = has(Condition::OnError) || has(Condition::ResolvesError);
            let frames = self.next_forms(up).into_iter();
            let frames =
                frames.filter(|(frame, _)| !on_error || frame.form() == Some(FormId::ERROR));
            return frames
                .map(|(frame, ty)| (frame.clone(), self.propagated(&frame, ty)))
                .collect();
        };
        let Some((frame, boundary)) = self.frame(left) else { return vec![] };
        // A side condition adds to the left side what it asks to find there.
        let mut frames = vec![frame.clone()];
        if has(Condition::OnNeutral) {
            frames.push(Frame { below: Sketch::Var, ..frame.clone() });
        }
        if has(Condition::EchoOrApplied) {
            frames.push(Frame { above: Some((FormId::APP, 0)), ..frame });
        }
        if has(Condition::Unblocked) && has(Condition::TypeChanges) {
            let rigid = self.next_forms(up).into_iter().filter(|(_, ty)| !is_meta(ty));
            frames.extend(rigid.map(|(frame, _)| frame));
        }
        let mut diffs = self.matched(boundary);
        diffs.retain(|((_, ty), _)| !(has(Condition::TypeChanges) && ty.is_identity()));
        frames.into_iter().map(|frame| (frame, diffs.clone())).collect()
    }

    /// Each form that can be next on a boundary's way, and the type that its rule has there.
    fn next_forms(&self, up: bool) -> Vec<(Frame, &Tree)> {
        let mut frames = Vec::new();
        for id in self.forms.distinct() {
            let form = self.language.form(id);
            if up {
                frames.extend(form.premises.iter().enumerate().map(|(i, premise)| {
                    (Frame { above: Some((id, i)), below: Sketch::Gap }, &premise.ty)
                }));
            } else {
                let below = Sketch::form(self.language, id);
                frames.push((Frame { above: None, below }, &form.conclusion));
            }
        }
        frames
    }

    fn frame(&self, left: &Shape) -> Option<(Frame, BoundaryShape)> {
        let (above, stepping) = match left {
            Shape::Fun(inner) => (Some(FormId::FUN), &**inner),
            Shape::App(inner, _) => (Some(FormId::APP), &**inner),
            Shape::Commented(inner, _) => (Some(FormId::COMMENTED), &**inner),
            _ => (None, left),
        };
        let Shape::Boundary(boundary, inner) = stepping else { return None };
        Some((Frame { above: above.map(|form| (form, 0)), below: sketch(inner) }, *boundary))
    }

    /// The diffs that Propagate takes through a form: a change to one variable of the context,
    /// or at one occurrence of a metavariable in the type or in a binder's.
    fn propagated(&self, frame: &Frame, ty: &Tree) -> Diffs {
        let mut contexts = any_context();
        if let Some((id, i)) = frame.above {
            let form = self.language.form(id);
            for (distance, &b) in form.premises[i].binders.iter().rev().enumerate() {
                let diffs = self.occurrences(&form.binders[b].1).into_iter().chain([(REPLACE, 0)]);
                let retypes = |(diff, cost)| (Context::Retypes(Which::Inner(distance), diff), cost);
                contexts.extend(diffs.map(retypes));
            }
        }
        either_or_both(contexts, self.occurrences(ty))
    }

    fn occurrences(&self, pattern: &Tree) -> Priced<Diff> {
        if is_meta(pattern) {
            return changes(self.extras);
        }
        let parts = pattern.children();
        let at = |i| {
            self.occurrences(&parts[i]).into_iter().map(move |(diff, cost)| {
                let mut diffs = vec![ID; parts.len()];
                diffs[i] = diff;
                (Diff::keep(pattern.label(), diffs), cost)
            })
        };
        (0..parts.len()).flat_map(at).collect()
    }

    /// The diffs that have a boundary's shape.
    fn matched(&self, shape: BoundaryShape) -> Diffs {
        let changes = changes(self.extras);
        let wrapped = |wrap: fn(Diff) -> Diff| {
            let inner = changes.iter().map(|(diff, cost)| (diff.clone(), cost + 1));
            inner.chain([(ID, 0)]).map(|(diff, cost)| (wrap(diff), cost)).collect()
        };
        let types: Priced<Diff> = match shape.ty {
            DiffShape::Id => vec![],
            DiffShape::Plus => wrapped(plus),
            DiffShape::Minus => wrapped(minus),
            _ => changes.clone(),
        };
        let retypes = |(diff, cost)| (Context::Retypes(Which::Inner(0), diff), cost);
        let (contexts, is_needed) = match shape.context {
            ContextShape::Id => (vec![], false),
            ContextShape::Retypes => (changes.iter().cloned().map(retypes).collect(), false),
            ContextShape::Adds => (vec![(Context::Hides, 0)], true),
            ContextShape::Removes => (vec![(Context::Shows, 0)], true),
            _ => (any_context(), false),
        };
        if contexts.is_empty() && types.is_empty() {
            return vec![((Context::Id, ID), 0)];
        }
        let may_keep_type = matches!(shape.ty, DiffShape::Id | DiffShape::Any);
        let mut diffs = either_or_both(contexts, types);
        diffs.retain(|((context, ty), _)| {
            (may_keep_type || !ty.is_identity()) && !(is_needed && *context == Context::Id)
        });
        diffs
    }
}

/// What is inside the boundary that steps. A second boundary there is a gap for another side.
fn sketch(shape: &Shape) -> Sketch {
    match shape {
        Shape::Fun(body) => Sketch::Form(FormId::FUN, vec![sketch(body)]),
        Shape::App(f, a) => Sketch::Form(FormId::APP, vec![sketch(f), sketch(a)]),
        Shape::Commented(f, a) => Sketch::Form(FormId::COMMENTED, vec![sketch(f), sketch(a)]),
        Shape::Hole => Sketch::Form(FormId::HOLE, vec![]),
        Shape::Free => Sketch::Form(FormId::FREE, vec![]),
        Shape::Var(_) => Sketch::Var,
        _ => Sketch::Gap,
    }
}

/// The diffs that stand for a `δ` other than the identity: a replacement, and for each extra one
/// more arrow, kept, added or removed.
fn changes(extras: usize) -> Priced<Diff> {
    let mut all = vec![(REPLACE, 0)];
    if extras > 0 {
        all.extend([plus(ID), minus(ID), Diff::arrow(REPLACE, REPLACE)].map(|diff| (diff, 1)));
        for (diff, cost) in changes(extras - 1) {
            let mut larger = vec![Diff::arrow(diff.clone(), ID), Diff::arrow(ID, diff.clone())];
            larger.extend(
                (cost > 0).then(|| [plus(diff.clone()), minus(diff)]).into_iter().flatten(),
            );
            all.extend(larger.into_iter().map(|diff| (diff, cost + 1)));
        }
    }
    all
}

/// The context diffs that stand for a `Δ` other than the identity.
fn any_context() -> Priced<Context> {
    let retypes = |which| Context::Retypes(which, REPLACE);
    let others = [retypes(Which::Inner(0)), Context::Hides, Context::Shows];
    [(retypes(Which::Unused), 0)].into_iter().chain(others.map(|context| (context, 1))).collect()
}

/// A change to the context, or to the type, or for one extra to both.
fn either_or_both(contexts: Priced<Context>, types: Priced<Diff>) -> Diffs {
    let mut diffs: Diffs = contexts.iter().map(|(c, cost)| ((c.clone(), ID), *cost)).collect();
    for (ty, cost) in types {
        diffs.extend(contexts.iter().map(|(c, more)| ((c.clone(), ty.clone()), cost + more + 1)));
        diffs.push(((Context::Id, ty), cost));
    }
    diffs
}

fn plus(inner: Diff) -> Diff {
    Diff::plus(TreeStep::parameter(OPEN), inner)
}

fn minus(inner: Diff) -> Diff {
    Diff::minus(TreeStep::parameter(OPEN), inner)
}

fn is_meta(pattern: &Tree) -> bool {
    matches!(pattern.label(), Label::Meta(_))
}
