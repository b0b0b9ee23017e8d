//! Peaks: a state and two of its steps. Which are critical, and of which pair they are instances.

use pantograph_spec::pattern::Pattern;
use pantograph_spec::{Calculus, FormId, Rule, Step, Term};

use super::Overlap;
use super::forms::Forms;
use crate::graph::Keys;

/// A rule, with the form and the premise that it is specialised to if it is Propagate.
pub(super) type Specialised = (Rule, Option<(FormId, Option<usize>)>);

/// What the instances of one critical pair have in common.
pub(super) type Class = (Overlap, [Specialised; 2]);

/// Two steps of one state, the outer or the left one first.
#[derive(Clone)]
pub(super) struct Peak {
    pub state: Term,
    pub steps: [Step; 2],
}

impl Peak {
    /// Every two steps of a state.
    pub fn all(calculus: &Calculus, state: &Term) -> Vec<Peak> {
        Peak::among(state, &calculus.steps(state))
    }

    pub fn among(state: &Term, steps: &[Step]) -> Vec<Peak> {
        let pairs =
            steps.iter().enumerate().flat_map(|(i, a)| steps[i + 1..].iter().map(move |b| [a, b]));
        pairs.map(|steps| Peak { state: state.clone(), steps: steps.map(Step::clone) }).collect()
    }

    pub fn reducts(&self) -> [Term; 2] {
        self.steps.each_ref().map(|step| step.apply(&self.state))
    }

    /// The pair that this is an instance of. `None` if the left sides have no node in common and
    /// each rule still fires after the other, to the same effect.
    pub fn class(&self, calculus: &Calculus, forms: &Forms, keys: &mut Keys) -> Option<Class> {
        let [first, second] = &self.steps;
        let theirs = matched(calculus, second);
        let overlap = match second.boundary.strip_prefix(&first.boundary[..]) {
            Some([]) => Overlap::OneBoundary,
            below => {
                let shares = matched(calculus, first).iter().any(|node| theirs.contains(node));
                match (shares, below) {
                    (false, _) if self.commutes(calculus, keys) => return None,
                    (_, Some([_])) => Overlap::Stacked,
                    (true, _) => Overlap::AcrossForm,
                    (false, _) => Overlap::SideCondition,
                }
            }
        };
        Some((overlap, self.steps.each_ref().map(|step| self.specialised(forms, step))))
    }

    fn commutes(&self, calculus: &Calculus, keys: &mut Keys) -> bool {
        let [left, right] = self.reducts();
        let then =
            |state: &Term, rule| calculus.steps(state).into_iter().filter(move |s| s.rule == rule);
        let mut key =
            |state: &Term, step: Step| keys.after(state, step.redex(), &step.contractum).to_vec();
        let corners: Vec<_> =
            then(&left, self.steps[1].rule).map(|step| key(&left, step)).collect();
        then(&right, self.steps[0].rule).any(|step| corners.contains(&key(&right, step)))
    }

    fn specialised(&self, forms: &Forms, step: &Step) -> Specialised {
        let redex = self.state.at(step.redex());
        let (form, premise) = match step.rule {
            Rule::PropagateDown => (redex.map(|boundary| &boundary.children[0]), None),
            Rule::PropagateUp => (redex, step.boundary.last().copied()),
            _ => (None, None),
        };
        (step.rule, form.and_then(Term::form).map(|form| (forms.first(form), premise)))
    }
}

/// The paths of the nodes at and next to a boundary that the left side of its rule matches.
fn matched(calculus: &Calculus, step: &Step) -> Vec<Vec<usize>> {
    let mut rules = calculus.step_rules(false).iter().filter(|rule| rule.rule == step.rule);
    let reads_inside = rules.any(|rule| {
        let inner = rule.left.stepping().map(|bound| &bound.inner);
        rule.right.is_none() || !matches!(inner, Some(Pattern::Letter(_)))
    });
    let inside = reads_inside.then(|| [&step.boundary[..], &[0]].concat());
    [step.boundary.clone(), step.redex().to_vec()].into_iter().chain(inside).collect()
}
