//! The left sides of the step rules, read off their definitions and the typing table.
//!
//! A side has an *extra* for each way in which its diffs are more than the least that fits.

use std::sync::Arc;

use pantograph_spec::pattern::{self, Bound, Entry, Pattern, Quality, Rest, StepRule, Subject};
use pantograph_spec::pattern::{Test, Type, TypeDiff, any_boundary};
use pantograph_spec::{Calculus, Diff, FormId, Label, Language, Role, Tree, TreeStep};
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
    /// The form around it with a gap for it, if its other children are not all gaps.
    pub beside: Option<Sketch>,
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
        match (self.above, &self.beside) {
            (Some((_, i)), Some(form)) => form.replace(&[i], sketch),
            (Some(above), None) => sketch.under(language, above),
            (None, _) => sketch,
        }
    }

    fn new(above: Option<(FormId, usize)>, below: Sketch) -> Frame {
        Frame { above, below, beside: None }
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
        for rule in calculus.step_rules(up) {
            let resolves = asks(rule, &Test::Resolves);
            for (frame, diffs) in reader.left_sides(rule, up) {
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

/// Whether a test is anywhere in the conditions of a rule.
pub(super) fn asks(rule: &StepRule, test: &Test) -> bool {
    rule.tests.iter().any(|it| it.has(&|part| part == test))
}

/// The roles of one direction that the rules can tell apart. No seek or echo is born with a
/// context diff, so that counts as an extra.
fn roles(calculus: &Calculus, up: bool, context: &Context) -> Priced<Role> {
    let (usual, other) = if up { (Role::Rise, Role::Echo) } else { (Role::Fall, Role::Seek) };
    let are_read = calculus.reads_roles();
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
    fn left_sides(&self, rule: &StepRule, up: bool) -> Vec<(Frame, Diffs)> {
        let needed = Test::All(rule.tests.clone()).unfolded();
        let needs = |subject, quality| needed.parts().contains(&Test::Has(subject, quality));
        if rule.right.is_none() && rule.left == any_boundary(up) {
            let on_error = needs(Subject::Inside, Quality::Is(FormId::ERROR))
                || needed.parts().contains(&Test::Resolves);
            let frames = self.next_forms(up).into_iter();
            let frames =
                frames.filter(|(frame, _)| !on_error || frame.form() == Some(FormId::ERROR));
            return frames
                .map(|(frame, ty)| (frame.clone(), self.propagated(&frame, ty)))
                .collect();
        }
        let Some(boundary) = rule.left.stepping() else { return vec![] };
        let above = rule.left.form().zip(rule.left.stepping_child());
        let is_plain =
            |it: &Sketch| above.is_none_or(|(id, _)| *it == Sketch::form(self.language, id));
        let beside = Some(sketch(&rule.left)).filter(|it| !is_plain(it));
        let frame = Frame { above, below: sketch(&boundary.inner), beside };
        // A side condition adds to the left side what it asks to find there.
        let mut frames = vec![frame.clone()];
        let inside = |quality| asks(rule, &Test::Has(Subject::Inside, quality));
        if inside(Quality::Neutral) || inside(Quality::Variable) {
            frames.push(Frame { below: Sketch::Var, ..frame.clone() });
        }
        for (id, _) in self.language.forms() {
            if inside(Quality::Is(id)) {
                frames.push(Frame { below: Sketch::form(self.language, id), ..frame.clone() });
            }
            let is_around = asks(rule, &Test::Has(Subject::Outside, Quality::Is(id)));
            if is_around && !self.language.form(id).premises.is_empty() {
                frames.push(Frame::new(Some((id, 0)), frame.below.clone()));
            }
        }
        let changes_type = needs(Subject::This, Quality::ChangesType);
        if changes_type && needs(if up { Subject::Outside } else { Subject::Inside }, Quality::Form)
        {
            let rigid = self.next_forms(up).into_iter().filter(|(_, ty)| !is_meta(ty));
            frames.extend(rigid.map(|(frame, _)| frame));
        }
        let mut diffs = self.matched(boundary);
        diffs.retain(|((_, ty), _)| !(changes_type && ty.is_identity()));
        frames.into_iter().map(|frame| (frame, diffs.clone())).collect()
    }

    /// Each form that can be next on a boundary's way, and the type that its rule has there.
    fn next_forms(&self, up: bool) -> Vec<(Frame, &Tree)> {
        let mut frames = Vec::new();
        for id in self.forms.distinct() {
            let form = self.language.form(id);
            if up {
                frames.extend(
                    form.premises
                        .iter()
                        .enumerate()
                        .map(|(i, premise)| (Frame::new(Some((id, i)), Sketch::Gap), &premise.ty)),
                );
            } else {
                let below = Sketch::form(self.language, id);
                frames.push((Frame::new(None, below), &form.conclusion));
            }
        }
        frames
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
    fn matched(&self, bound: &Bound) -> Diffs {
        let changing = |pattern: &TypeDiff| {
            let mut diffs = self.instances(pattern, 0);
            diffs.retain(|(diff, _)| !diff.is_identity());
            diffs
        };
        let retypes = |(diff, cost)| (Context::Retypes(Which::Inner(0), diff), cost);
        let (contexts, is_needed) = match (bound.entries.last(), bound.rest) {
            (Some((_, Entry::Add(_))), _) => (vec![(Context::Hides, 0)], true),
            (Some((_, Entry::Remove(_))), _) => (vec![(Context::Shows, 0)], true),
            (Some((_, Entry::Retype(diff))), _) if !matches!(diff, TypeDiff::Id(_)) => {
                (changing(diff).into_iter().map(retypes).collect(), false)
            }
            (_, Rest::Id) => (vec![], false),
            _ => (any_context(), false),
        };
        let types = changing(&bound.ty);
        if contexts.is_empty() && types.is_empty() {
            return vec![((Context::Id, ID), 0)];
        }
        let may_keep_type = self.instances(&bound.ty, 0).iter().any(|(it, _)| it.is_identity());
        let mut diffs = either_or_both(contexts, types);
        diffs.retain(|((context, ty), _)| {
            (may_keep_type || !ty.is_identity()) && !(is_needed && *context == Context::Id)
        });
        diffs
    }

    /// A letter that is not the identity costs `price` more.
    fn instances(&self, pattern: &TypeDiff, price: usize) -> Priced<Diff> {
        let step = |pattern::TypeStep { label, left, right }: &pattern::TypeStep| TreeStep {
            label: *label,
            left: left.iter().map(tree).collect(),
            right: right.iter().map(tree).collect(),
        };
        let wrapped = |wrap: fn(TreeStep, Diff) -> Diff, c, inner| {
            self.instances(inner, 1)
                .into_iter()
                .map(|(it, cost)| (wrap(step(c), it), cost))
                .collect()
        };
        match pattern {
            TypeDiff::Letter(_) => {
                let changes = changes(self.extras).into_iter().map(|(it, cost)| (it, cost + price));
                changes.chain([(ID, 0)]).collect()
            }
            TypeDiff::Plus(c, inner) => wrapped(Diff::plus, c, inner),
            TypeDiff::Minus(c, inner) => wrapped(Diff::minus, c, inner),
            TypeDiff::Replace(from, to) => vec![(Diff::Replace(tree(from), tree(to)), 0)],
            // As for Propagate, one part changes at a time.
            TypeDiff::Keep(label, parts) => {
                let all = Vec::from_iter(parts.iter().map(|part| self.instances(part, price)));
                let least = Vec::from_iter(all.iter().filter_map(|it| Some(it.last()?.0.clone())));
                let at = |(i, diffs): (usize, Priced<Diff>)| {
                    let with =
                        |diff| Diff::keep(*label, [&least[..i], &[diff], &least[i + 1..]].concat());
                    Vec::from_iter(diffs.into_iter().map(|(diff, cost)| (with(diff), cost)))
                };
                all.into_iter().enumerate().flat_map(at).collect()
            }
            _ => vec![(ID, 0)],
        }
    }
}

fn tree(pattern: &Type) -> Tree {
    match pattern {
        Type::Node(label, parts) => Tree::new(*label, parts.iter().map(tree).collect()),
        _ => OPEN,
    }
}

/// A boundary in it is a gap, for the one that steps or for another side.
fn sketch(pattern: &Pattern) -> Sketch {
    match (pattern, pattern.form()) {
        (_, Some(id)) => Sketch::Form(id, pattern.children().iter().map(sketch).collect()),
        (Pattern::Var(..), _) => Sketch::Var,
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
