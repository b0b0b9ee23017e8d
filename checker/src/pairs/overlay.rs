//! Superposition: every way to lay one left side over another.

use pantograph_spec::pattern::{StepRule, Test};
use pantograph_spec::{Calculus, FormId, Language};

use super::sides::{Frame, Side, asks};
use super::sketch::Sketch;

/// The function positions, which side conditions look at and through.
const FUNCTIONS: [(FormId, usize); 2] = [(FormId::APP, 0), (FormId::COMMENTED, 0)];

/// Takes a sketch and its number of extras.
pub(super) type Found<'a> = dyn FnMut(&Sketch, usize) + 'a;

pub(super) struct Overlay<'a> {
    language: &'a Language,
    extras: usize,
    /// The places that some rule or side condition looks for around a boundary.
    around: Vec<(FormId, usize)>,
}

impl Overlay<'_> {
    pub fn new(calculus: &Calculus, extras: usize) -> Overlay<'_> {
        let place = |rule: &StepRule| {
            let parent = rule.left.form().zip(rule.left.stepping_child());
            let resolved = asks(rule, &Test::Resolves).then_some((FormId::ERROR, 0));
            parent.filter(|place| !FUNCTIONS.contains(place)).or(resolved)
        };
        let around = calculus.all_step_rules().filter_map(place).chain(FUNCTIONS).collect();
        Overlay { language: calculus.language(), extras, around }
    }

    /// The boundary of `side` in the frame of another side too.
    pub fn at_one_boundary(&self, side: &Side, other: &Frame, found: &mut Found) {
        let (above, below) =
            (side.frame.above.or(other.above), side.frame.below.unify(&other.below));
        if let Some(below) = below.filter(|_| other.above.is_none() || other.above == above) {
            let beside = side.frame.beside.as_ref().or(other.beside.as_ref()).cloned();
            found(&Frame { above, below, beside }.around(self.language, &side.edge), side.extras);
        }
    }

    /// `inner` over each part of `outer`: sharing a form with it, or in one of its gaps.
    pub fn at_two_boundaries(&self, outer: &Side, inner: &Side, found: &mut Found) {
        let extras = outer.extras + inner.extras;
        // Forms that only Propagate knows meet in a great many ways, of which few are critical.
        let is_plain = |side: &Side| side.frame.form().is_some_and(|form| !is_named(form));
        let apart = extras + usize::from(is_plain(outer) && is_plain(inner));
        let [whole, part] = [outer, inner].map(|side| side.frame.around(self.language, &side.edge));
        for (path, there) in whole.parts() {
            if *there != Sketch::Gap {
                let both = there.unify(&part).map(|both| whole.replace(&path, both));
                both.iter().for_each(|both| self.vary(both, extras, found));
            } else if apart <= self.extras {
                self.vary(&whole.replace(&path, part.clone()), apart, found);
                for function in FUNCTIONS.into_iter().filter(|_| apart < self.extras) {
                    let applied = part.under(self.language, function);
                    self.vary(&whole.replace(&path, applied), apart + 1, found);
                }
            }
        }
    }

    /// A sketch, and then for each extra that is left: the sketch in one of those places, or with
    /// a variable, a call of one or a free variable in a gap.
    fn vary(&self, sketch: &Sketch, extras: usize, found: &mut Found) {
        found(sketch, extras);
        if extras >= self.extras {
            return;
        }
        for &place in &self.around {
            self.vary(&sketch.under(self.language, place), extras + 1, found);
        }
        let call = Sketch::Var.under(self.language, FUNCTIONS[0]);
        let fillers = [Sketch::Var, call, Sketch::form(self.language, FormId::FREE)];
        for (path, _) in sketch.parts().into_iter().filter(|(_, part)| **part == Sketch::Gap) {
            for filler in &fillers {
                self.vary(&sketch.replace(&path, filler.clone()), extras + 1, found);
            }
        }
    }
}

/// Whether an alteration rule or a side condition names the form.
fn is_named(form: FormId) -> bool {
    form.applies() || [FormId::FUN, FormId::ERROR, FormId::FREE].contains(&form)
}
