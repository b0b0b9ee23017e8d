//! The reference interpreter: take steps until none is left.

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::{ByRule, Calculus, Error, ErrorKind, Repair, Result, Rule, Step, Term, limits};

/// Which boundary steps next. For any other order, choose among [`Calculus::steps`] yourself.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Order {
    /// The first in preorder that can step: outermost, then leftmost.
    First,
    /// The last in preorder that can step.
    Last,
    /// Any, drawn from this seed.
    Random(u64),
}

/// Sees the set-up, with no rule, and then the state after each step. An error stops the edit.
pub type Watcher<'a> = dyn FnMut(Option<Rule>, &Term) -> Result<()> + 'a;

impl Calculus {
    /// Steps `state` until no step is left.
    ///
    /// ```
    /// use pantograph_spec::{Calculus, Language, Order, RuleSet};
    ///
    /// let (core, calculus) = (Language::core(), Calculus::new(Language::core(), RuleSet::REPAIRED));
    /// let program = core.read_program("let n : Int = ? in 0")?.term;
    /// let start = calculus.set_up_annotate(&program, &core.read_diff("(Int / Bool)")?);
    /// let end = calculus.run(start, Order::Random(7), &mut |_rule, _state| Ok(()))?;
    /// assert_eq!(core.show(&calculus.finish(&end).unwrap()), "let n : Bool = ? in 0");
    /// # Ok::<(), pantograph_spec::Error>(())
    /// ```
    pub fn run(&self, mut state: Term, order: Order, watch: &mut Watcher) -> Result<Term> {
        let mut random =
            ChaCha8Rng::seed_from_u64(if let Order::Random(s) = order { s } else { 0 });
        // One node takes a step for each parameter that a diff adds or removes.
        let diffs = state.subterms().filter_map(Term::boundary).map(|it| &it.ty);
        let largest = diffs.map(|diff| diff.source().size().max(diff.target().size())).max();
        let limit = limits::reference_steps(state.size().saturating_add(largest.unwrap_or(0)));
        let mut firings = ByRule::default();
        watch(None, &state)?;
        for _ in 0..limit {
            let step = match order {
                Order::First => self.first_step(&state),
                Order::Last => self.steps(&state).pop(),
                Order::Random(_) => {
                    let mut steps = self.steps(&state);
                    let count = steps.len() as u32;
                    (count > 0).then(|| steps.swap_remove(random.random_range(0..count) as usize))
                }
            };
            let Some(step) = step else { return Ok(state) };
            if step.explodes {
                return Err(step.explosion());
            }
            state = step.apply(&state);
            *firings.at(step.rule) += 1;
            watch(Some(step.rule), &state)?;
        }
        Err(Error::endless("the number of steps", limit, &firings))
    }

    /// The program that a state without steps stands for, tidied if the rules say so.
    /// `None` if the state is stuck.
    pub fn finish(&self, state: &Term) -> Option<Term> {
        let program = unbounded(state).ok()?;
        Some(if self.rules().has(Repair::Tidy) { program.tidy() } else { program })
    }
}

const GROWTH: &str = "the growth of a type in one step of";

impl Step {
    #[doc(hidden)]
    pub fn explosion(&self) -> Error {
        let what = format!("{GROWTH} {}", self.rule);
        Error::limit(&what, limits::STEP_TYPE_GROWTH).help("these rules may not terminate")
    }
}

/// Drops the up boundary at the root, which is the only one that may be left.
pub(crate) fn unbounded(state: &Term) -> Result<Term> {
    let program = match state.boundary() {
        Some(root) if root.role.is_up() && root.context.is_identity() => &state.children[0],
        _ => state,
    };
    if program.has_boundary() {
        return Err(Error::stuck());
    }
    Ok(program.clone())
}

/// The ways in which a run has no result, for every interpreter.
#[doc(hidden)]
impl Error {
    pub fn stuck() -> Error {
        Error::new(ErrorKind::Rules, "propagation is stuck: no rule moves a boundary")
            .help("`--trace` shows the steps that led there")
    }

    pub fn is_explosion(&self) -> bool {
        self.kind == ErrorKind::Limit && self.message.starts_with(GROWTH)
    }

    /// `firings` counts the steps of each rule.
    pub fn endless(what: &str, limit: usize, firings: &ByRule<u64>) -> Error {
        // Identity mostly clears up after the others.
        let most = firings.entries().map(|(_, count)| count).max().unwrap_or(0);
        let is_suspect = |&(rule, count): &(Rule, u64)| {
            !matches!(rule, Rule::IdentityDown | Rule::IdentityUp) && count > most / 100
        };
        let busiest = firings.entries().max_by_key(|entry| (is_suspect(entry), entry.1));
        let rule = busiest.map_or("a rule", |(rule, _)| rule.name());
        Error::limit(what, limit)
            .help(format!("{rule} keeps firing, so these rules may not terminate"))
    }
}
