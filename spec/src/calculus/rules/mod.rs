//! The step rules (§5.5), and the steps that a state can take.

mod conditions;
mod matching;
#[doc(hidden)]
pub mod pattern;
mod propagate;
mod repairs;
mod rewrite;
mod rule;
pub mod schema;
mod shapes;
mod table;

use std::ops::ControlFlow;
use std::sync::Arc;

use conditions::Site;
use matching::Bindings;
use pattern::{Pattern, Quality, StepRule, Test};
pub use repairs::{Repair, RuleSet};
use rewrite::Builder;
pub use rule::{ByRule, Rule};
use schema::Definition;
pub(crate) use table::Table;

use crate::limits::deep;
use crate::syntax::step_file;
use crate::{Language, Result, Term, Tree, VarChange, limits};

/// What becomes a [`Site::above`].
type Above<'a> = smallvec::SmallVec<[(&'a Term, usize); 32]>;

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
    /// Whether it multiplies the size of a type. A few dozen such steps would fill any memory.
    #[doc(hidden)]
    pub explodes: bool,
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

/// A language and its step rules: all that decides how a state steps. Cheap to clone.
#[derive(Clone, Debug)]
pub struct Calculus {
    language: Language,
    table: Arc<Table>,
    title: Option<Arc<str>>,
}

impl Calculus {
    /// The step rules of `rules`, over the forms of `language`.
    pub fn new(language: Language, rules: RuleSet) -> Calculus {
        Calculus { language, table: Table::of(rules), title: None }
    }

    /// The rules of a step file, over the forms of `language`.
    ///
    /// ```
    /// use pantograph_spec::{Calculus, Editor, Language, Order};
    ///
    /// let rules = "step Vanish\n  ↓{t}[id ⊢ id]  ⇝  t\nstep Vanish\n  ↑{t}[id ⊢ id]  ⇝  t";
    /// let calculus = Calculus::read(Language::core(), rules)?;
    /// let mut editor = Editor::reference(calculus, Order::First, Language::core().read_program("1")?);
    /// editor.run("insert . @ + 2")?;
    /// assert!(editor.run("insert .0 @ < 3").is_err());
    /// # Ok::<(), pantograph_spec::Error>(())
    /// ```
    pub fn read(language: Language, text: &str) -> Result<Calculus> {
        let table = Arc::new(step_file::read(&language, text)?.recognised());
        Ok(Calculus { language, table, title: None })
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
    pub fn altered(self, change: impl FnMut(&mut Definition)) -> Calculus {
        let mut definitions = [false, true].map(|up| self.definitions(up).to_vec());
        definitions.iter_mut().flatten().for_each(change);
        let rules = [false, true]
            .map(|up| definitions[usize::from(up)].iter().map(|it| it.step_rule(up)).collect());
        let mut table = Table::new(self.rules(), rules);
        table.is_named = table.is_like(&Table::of(self.rules()).rules);
        table.definitions = definitions.into();
        Calculus { table: Arc::new(table), ..self }
    }

    /// The same rules, for [the language of a program](Language::of).
    pub fn of(&self, program: &Term) -> Calculus {
        self.for_language(self.language.of(program))
    }

    /// The same rules, for a language that differs only in its data types.
    #[doc(hidden)]
    pub fn for_language(&self, language: Language) -> Calculus {
        Calculus { language, table: self.table.clone(), title: self.title.clone() }
    }

    /// The language.
    pub fn language(&self) -> &Language {
        &self.language
    }

    /// The rule set. Of a step file that is no [`RuleSet`], it has the file's `repair` lines.
    pub fn rules(&self) -> RuleSet {
        self.table.repairs
    }

    /// The rule set that has exactly these rules, if there is one.
    pub fn rule_set(&self) -> Option<RuleSet> {
        self.table.is_named.then_some(self.table.repairs)
    }

    /// The rules for an up boundary or for a down one, in order of precedence.
    pub fn definitions(&self, up: bool) -> &[Definition] {
        let of = |up| self.step_rules(up).iter().map(|rule| Definition::of(rule, up)).collect();
        &self.table.definitions.get_or_init(|| [false, true].map(of))[usize::from(up)]
    }

    /// The same in full.
    #[doc(hidden)]
    #[inline]
    pub fn step_rules(&self, up: bool) -> &[StepRule] {
        &self.table.rules[usize::from(up)]
    }

    /// Those for a down boundary, then those for an up one.
    #[doc(hidden)]
    pub fn all_step_rules(&self) -> impl Iterator<Item = &StepRule> {
        self.table.rules.iter().flatten()
    }

    /// The same rules, with what to call them if they are no [`RuleSet`].
    #[doc(hidden)]
    pub fn titled(self, title: &str) -> Calculus {
        Calculus { title: Some(title.into()), ..self }
    }

    /// The name of the rule set, or of the file.
    #[doc(hidden)]
    pub fn title(&self) -> String {
        let named = self.rule_set().map(|rules| rules.to_string());
        named.unwrap_or_else(|| self.title.as_deref().unwrap_or("your own").into())
    }

    /// The step file that the rules were read from.
    #[doc(hidden)]
    pub fn step_file(&self) -> Option<&str> {
        self.table.text.as_deref()
    }

    /// How many nodes below its redex a rule may look, not counting `busy` and `neutral`.
    #[doc(hidden)]
    pub fn reach(&self) -> usize {
        let reach = |rule: &StepRule| {
            let function = 2 + usize::from(rule.left.stepping_child().is_some());
            let asks = |test: &Test| matches!(test, Test::Has(pattern::Subject::Function, _));
            let is_asked = rule.tests.iter().any(|test| test.has(&asks));
            rule.left.depth().max(if is_asked { function } else { 2 })
        };
        self.all_step_rules().map(reach).max().unwrap_or(0)
    }

    /// Whether some rule tells a rise from an echo, or a seek from a fall.
    #[doc(hidden)]
    pub fn reads_roles(&self) -> bool {
        let asks = |test: &Test| matches!(test, Test::Has(_, Quality::Role(_)));
        self.all_step_rules().any(|rule| {
            rule.tests.iter().any(|test| test.has(&asks))
                || rule.left.boundaries().iter().any(|bound| bound.role.is_some())
        })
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
        let _ = self.visit(state, state, &mut Above::new(), &mut |step| {
            steps.push(step);
            ControlFlow::Continue(())
        });
        steps
    }

    /// The first of [`Calculus::steps`].
    pub fn first_step(&self, state: &Term) -> Option<Step> {
        self.visit(state, state, &mut Above::new(), &mut ControlFlow::Break).break_value()
    }

    /// The step that `definition` gives for the boundary at `path`, whatever takes precedence.
    pub fn step_by(&self, definition: &Definition, state: &Term, path: &[usize]) -> Option<Step> {
        let up = state.at(path)?.boundary()?.role.is_up();
        self.step_of(&definition.step_rule(up), state, path)
    }

    /// The same for a rule in full.
    #[doc(hidden)]
    pub fn step_of(&self, rule: &StepRule, state: &Term, path: &[usize]) -> Option<Step> {
        let mut above = Vec::new();
        let term = path.iter().try_fold(state, |term, &i| {
            above.push((term, i));
            term.children.get(i)
        })?;
        self.attempt(rule, state, &Site { above: &above, term, boundary: term.boundary()? })
    }

    fn visit<'a>(
        &self,
        state: &Term,
        term: &'a Term,
        above: &mut Above<'a>,
        found: &mut impl FnMut(Step) -> ControlFlow<Step>,
    ) -> ControlFlow<Step> {
        if let Some(boundary) = term.boundary() {
            let site = Site { above, term, boundary };
            let rules = self.step_rules(boundary.role.is_up());
            if let Some(step) = rules.iter().find_map(|rule| self.attempt(rule, state, &site)) {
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

    fn attempt(&self, rule: &StepRule, state: &Term, site: &Site) -> Option<Step> {
        let child = rule.left.stepping_child();
        let matched = match child {
            Some(child) => site.parent().filter(|(_, i)| *i == child)?.0,
            None => site.term,
        };
        let mut found = Bindings::default();
        found.left(rule, matched)?;
        rule.tests.iter().all(|test| self.holds(test, site, &found)).then_some(())?;
        let (rewrites_parent, contractum) = match &rule.right {
            Some(right) => {
                (child.is_some(), Builder { calculus: self, rule, state, found }.right(right)?)
            }
            None if site.boundary.role.is_up() => {
                let (parent, i) = site.parent()?;
                (true, propagate::up(&self.language, site.boundary, parent, i)?)
            }
            None => {
                (false, propagate::down(&self.language, site.boundary, &site.term.children[0])?)
            }
        };
        let boundary = site.above.iter().map(|(_, i)| *i).collect();
        let explodes = !self.table.is_named
            && rule.right.as_ref().is_some_and(|right| {
                let before = largest_type(&rule.left, matched);
                largest_type(right, &contractum) > before + limits::STEP_TYPE_GROWTH
            });
        Some(Step { rule: rule.rule, boundary, rewrites_parent, contractum, explodes })
    }
}

/// The size of the largest type in the part of a term that a side of a rule shows.
fn largest_type(side: &Pattern, term: &Term) -> usize {
    let changes = term.boundary().into_iter().flat_map(|it| it.context.entries());
    let sizes = changes.map(|entry| match &entry.change {
        VarChange::Retype(diff) => diff.source().size().max(diff.target().size()),
        VarChange::Add(ty) | VarChange::Remove(ty) => ty.size(),
    });
    let ends = term.boundary().into_iter().flat_map(|it| [it.ty.source(), it.ty.target()]);
    let below = side.children().iter().zip(&term.children).map(|(p, t)| largest_type(p, t));
    let own = term.own_types().map(Tree::size).chain(ends.map(|end| end.size()));
    own.chain(sizes).chain(below).max().unwrap_or(0)
}
