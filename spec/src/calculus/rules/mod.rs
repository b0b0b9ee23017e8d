//! The step rules (§5.5), and the steps that a state can take.

mod conditions;
mod propagate;
mod repairs;
mod rewrite;
pub mod schema;
mod table;

use std::fmt;
use std::ops::ControlFlow;

pub use conditions::Condition;
use conditions::Site;
pub use repairs::{Repair, RuleSet};
use schema::{Action, Definition, Shape};

use crate::limits::deep;
use crate::{Language, Term};

macro_rules! rules {
    ($($rule:ident $name:literal,)*) => {
        /// The twenty step rules, under the paper's names.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        #[non_exhaustive]
        pub enum Rule {
            $(#[doc = $name] $rule,)*
        }

        impl Rule {
            /// Every rule, in the order of §5.5.
            pub const ALL: &[Rule] = &[$(Rule::$rule,)*];

            /// The paper's name.
            pub fn name(self) -> &'static str {
                match self {
                    $(Rule::$rule => $name,)*
                }
            }
        }
    };
}

rules! {
    PropagateDown "Propagate ↓",
    PropagateUp "Propagate ↑",
    PropagateVar1 "Propagate-Var ↓1",
    PropagateVar2 "Propagate-Var ↓2",
    InsertAbs "Insert-Abs ↓",
    DeleteAbsDown "Delete-Abs ↓",
    DeleteAbsUp "Delete-Abs ↑",
    InsertApp "Insert-App ↑",
    DisplaceApp "Displace-App ↑",
    DeleteApp "Delete-App ↓",
    LocalToFree "Local-To-Free",
    FreeToLocal "Free-To-Local",
    IdentityDown "Identity ↓",
    IdentityUp "Identity ↑",
    Interchange1 "Interchange 1",
    Interchange2 "Interchange 2",
    NeutralErrorDown "Neutral-Error ↓",
    NeutralErrorUp "Neutral-Error ↑",
    FallthroughErrorDown "Fallthrough-Error ↓",
    FallthroughErrorUp "Fallthrough-Error ↑",
}

impl fmt::Display for Rule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

/// One step that a state can take.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Step {
    /// The rule that fires.
    pub rule: Rule,
    /// The path to the boundary that steps. A boundary counts as a node with one child.
    pub boundary: Vec<usize>,
    /// Whether the rule rewrites the form around the boundary too.
    pub rewrites_parent: bool,
    /// What the rewritten subterm becomes.
    pub contractum: Term,
}

impl Step {
    /// The path to the subterm that is rewritten.
    pub fn redex(&self) -> &[usize] {
        &self.boundary[..self.boundary.len() - usize::from(self.rewrites_parent)]
    }

    /// The state after this step, given the state that it was listed for.
    pub fn apply(&self, state: &Term) -> Term {
        state.replace(self.redex(), self.contractum.clone())
    }
}

/// A language and a rule set: all that decides how a state steps.
#[derive(Clone, Debug)]
pub struct Calculus {
    language: Language,
    rules: RuleSet,
    down: Vec<Definition>,
    up: Vec<Definition>,
}

impl Calculus {
    /// The step rules of `rules`, over the forms of `language`.
    pub fn new(language: Language, rules: RuleSet) -> Calculus {
        Calculus { language, rules, down: table::down_rules(rules), up: table::up_rules(rules) }
    }

    /// The same calculus with each definition passed through `change`, to try out a variant.
    ///
    /// ```
    /// use pantograph_spec::{Calculus, Condition, Language, RuleSet};
    ///
    /// let hasty = Calculus::new(Language::core(), RuleSet::REPAIRED)
    ///     .altered(|definition| definition.conditions.retain(|&it| it != Condition::Ready));
    /// assert!(hasty.definitions(true).iter().all(|it| !it.conditions.contains(&Condition::Ready)));
    /// ```
    pub fn altered(mut self, change: impl FnMut(&mut Definition)) -> Calculus {
        self.down.iter_mut().chain(&mut self.up).for_each(change);
        self
    }

    /// The language.
    pub fn language(&self) -> &Language {
        &self.language
    }

    /// The rule set.
    pub fn rules(&self) -> RuleSet {
        self.rules
    }

    /// How many levels of nodes a rule may read, counted from its redex.
    #[doc(hidden)]
    pub fn reach(&self) -> usize {
        2
    }

    /// The rules for an up boundary or for a down one, in order of precedence.
    pub fn definitions(&self, up: bool) -> &[Definition] {
        if up { &self.up } else { &self.down }
    }

    /// Every step that `state` can take: at most one for each boundary, in preorder.
    ///
    /// ```
    /// use pantograph_spec::{Calculus, Language, Rule, RuleSet};
    ///
    /// let (core, calculus) = (Language::core(), Calculus::new(Language::core(), RuleSet::REPAIRED));
    /// let program = core.read_program("let n : Int = ? in 0")?.term;
    /// let start = calculus.set_up_annotate(&program, &core.read_diff("(Int / Bool)")?);
    /// let steps = calculus.steps(&start);
    /// assert_eq!(Vec::from_iter(steps.iter().map(|step| step.rule)), [Rule::PropagateDown; 2]);
    /// assert_eq!(calculus.steps(&steps[0].apply(&start)).len(), 1);
    /// # Ok::<(), pantograph_spec::Error>(())
    /// ```
    pub fn steps(&self, state: &Term) -> Vec<Step> {
        let mut steps = Vec::new();
        let _ = self.visit(state, state, &mut Vec::new(), &mut |step| {
            steps.push(step);
            ControlFlow::Continue(())
        });
        steps
    }

    /// The first of [`Calculus::steps`].
    pub fn first_step(&self, state: &Term) -> Option<Step> {
        self.visit(state, state, &mut Vec::new(), &mut ControlFlow::Break).break_value()
    }

    /// The step that `definition` gives for the boundary at `path`, whatever takes precedence.
    pub fn step_by(&self, definition: &Definition, state: &Term, path: &[usize]) -> Option<Step> {
        let mut above = Vec::new();
        let term = path.iter().try_fold(state, |term, &i| {
            above.push((term, i));
            term.children.get(i)
        })?;
        self.attempt(definition, state, &Site { above: &above, term, boundary: term.boundary()? })
    }

    fn visit<'a>(
        &self,
        state: &Term,
        term: &'a Term,
        above: &mut Vec<(&'a Term, usize)>,
        found: &mut impl FnMut(Step) -> ControlFlow<Step>,
    ) -> ControlFlow<Step> {
        if let Some(boundary) = term.boundary() {
            let site = Site { above, term, boundary };
            let definitions = self.definitions(boundary.role.is_up());
            if let Some(step) = definitions.iter().find_map(|d| self.attempt(d, state, &site)) {
                found(step)?;
            }
        }
        for (i, child) in term.children.iter().enumerate().filter(|(_, c)| c.has_boundary()) {
            above.push((term, i));
            deep(|| self.visit(state, child, above, found))?;
            above.pop();
        }
        ControlFlow::Continue(())
    }

    fn attempt(&self, definition: &Definition, state: &Term, site: &Site) -> Option<Step> {
        if !definition.conditions.iter().all(|&condition| self.holds(condition, site)) {
            return None;
        }
        let (boundary, fresh) = (site.boundary, || state.fresh_var());
        let up = boundary.role.is_up();
        // Only `tidy` asks whether a hole is new. Without it, that would split equal states.
        let flags_hole = self.rules.has(Repair::Tidy);
        let rewrite = |left, right, term| rewrite::rewrite(left, right, term, &fresh, flags_hole);
        let (rewrites_parent, contractum) = match &definition.action {
            Action::PropagateDown if !up => {
                (false, propagate::down(&self.language, boundary, &site.term.children[0])?)
            }
            Action::PropagateUp if up => {
                let (parent, i) = site.parent()?;
                (true, propagate::up(&self.language, boundary, parent, i)?)
            }
            Action::Rewrite(left @ Shape::Boundary(..), right) => {
                (false, rewrite(left, right, site.term)?)
            }
            // A left side that starts with a form has its boundary as the first child.
            Action::Rewrite(left, right) => {
                let (parent, _) = site.parent().filter(|(_, i)| *i == 0)?;
                (true, rewrite(left, right, parent)?)
            }
            _ => return None,
        };
        let boundary = site.above.iter().map(|(_, i)| *i).collect();
        Some(Step { rule: definition.rule, boundary, rewrites_parent, contractum })
    }
}
