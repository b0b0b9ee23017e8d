//! Partial-order reduction: a step that no boundary further out can see is put off.
//!
//! It assumes of the rules only how far they read, and finds out the rest by running them.
//! `docs/exploring.md` has the argument. Its terms:
//!
//! - The *core* of a term is what is left inside its outermost boundaries, which are its *stack*.
//!   The steps inside a core do not depend on what is around it.
//! - The *view* of a core at level 1 is its root and its [`Summary`]. At level n + 1 it has the
//!   stacks of its children too, and the views of their cores at level n.
//! - A [`Move`] is a run that ends with the first change to the view at some level.

mod search;
mod variables;
mod view;
mod way;

use std::rc::Rc;

use pantograph_spec::limits::deep;
use pantograph_spec::{Binder, Calculus, Name, Step, Term, Tree, Var};
use petgraph::graph::NodeIndex;
use rustc_hash::FxHashMap;

use super::{KEY_WORDS, Keys, StateGraph};
use search::{Edge, Found};
use variables::{Renaming, variables};
use view::{Summary, cores, is_in_a_stack};
use way::{Way, Ways};

impl<'a> StateGraph<'a> {
    /// One way from `start` to each state that has no step. If [`StateGraph::is_reduced`], none of
    /// those is missed and every order of steps ends, whatever the rules.
    ///
    /// The search looks at up to `most_states` states of subterms. If it needs more, or meets a
    /// cycle, the result is that of [`StateGraph::build`], with that cycle.
    ///
    /// ```
    /// use pantograph_checker::graph::StateGraph;
    /// use pantograph_spec::{Calculus, Language, RuleSet};
    ///
    /// let calculus = Calculus::new(Language::core(), RuleSet::PAPER);
    /// let start = Language::core().read_state("↓{x + x + x + x + x + x + x + x}[-x : Int ⊢ id]")?;
    /// let graph = StateGraph::reduced(&calculus, start, 1_000);
    /// assert!(graph.is_reduced() && graph.states() == 16 && graph.normal_forms().len() == 1);
    /// # Ok::<(), pantograph_spec::Error>(())
    /// ```
    pub fn reduced(calculus: &'a Calculus, start: Term, most_states: usize) -> StateGraph<'a> {
        let (ends, ways) = Reducer::new(calculus, &start, most_states).ends(&start);
        if let Ok(ends) = &ends {
            let mut graph = StateGraph::at(calculus, start.clone());
            if ends.iter().all(|&end| graph.add_way(ways.steps(end), KEY_WORDS).is_some()) {
                graph.is_reduced = true;
                return graph;
            }
        }
        let mut graph = StateGraph::build(calculus, start, most_states);
        if let Err(Halt::Cycle(way)) = ends {
            graph.add_way(ways.steps(way), graph.words + KEY_WORDS);
        }
        graph
    }

    /// Steps these boundaries in turn, from the start. `None` if the states do not fit.
    fn add_way(&mut self, way: impl Iterator<Item = Vec<usize>>, most_words: usize) -> Option<()> {
        let mut from = NodeIndex::new(0);
        for boundary in way {
            let steps = self.calculus.steps(&self.graph[from].term);
            let count = steps.len();
            let step = steps.into_iter().find(|step| step.boundary == boundary)?;
            let to = self.take(from, step, most_words).ok()?;
            self.graph[from].is_expanded = self.graph.edges(from).count() == count;
            from = to;
        }
        let end = &mut self.graph[from];
        end.is_normal = self.calculus.first_step(&end.term).is_none();
        end.is_expanded |= end.is_normal;
        Some(())
    }
}

/// Why the reduction gave up.
enum Halt {
    Limit,
    /// This way ends in a state that it has been in.
    Cycle(Way),
}

type Outcome<T> = Result<T, Halt>;

/// A run of a term that changes its view at the end, and no sooner.
#[derive(Clone)]
struct Move {
    /// The lowest level at which it does.
    level: usize,
    /// The term before the last step, if that is in a stack. All the others are inside [`cores`].
    before_last: Option<Term>,
    after: Term,
    way: Way,
}

/// The moves of a term, to be used again for any that is equal to it up to renaming.
struct Known {
    variables: Vec<Var>,
    makes_binders: bool,
    moves: Vec<Move>,
}

/// A level, a term's key, and the names of its variables, which the key has only at their binders.
type Question = (usize, Box<[u32]>, Vec<Name>);

struct Reducer<'a> {
    calculus: &'a Calculus,
    /// The level of all that the rules can read of a core. It takes [`Calculus::reach`] to put the
    /// redex at depth 0, to count a letter as a node, and a sibling as a child of the redex.
    reach: usize,
    keys: Keys,
    known: FxHashMap<Question, Rc<Known>>,
    ways: Ways,
    /// Above every variable so far.
    next_var: u32,
    states_left: usize,
    words_left: usize,
}

impl<'a> Reducer<'a> {
    fn new(calculus: &'a Calculus, start: &Term, most_states: usize) -> Self {
        Reducer {
            calculus,
            reach: calculus.reach().max(2),
            keys: Keys::default(),
            known: FxHashMap::default(),
            ways: Ways::default(),
            next_var: variables(start).iter().map(|(var, _)| var.0 + 1).max().unwrap_or(0),
            states_left: most_states,
            words_left: KEY_WORDS,
        }
    }

    /// A way to each state without a step.
    fn ends(mut self, start: &Term) -> (Outcome<Vec<Way>>, Ways) {
        let ends = self.search(start, &|this, state| {
            let level = if state.boundary().is_some() { 2 } else { 1 };
            let edges = Vec::from_iter(this.moves(state, level)?.into_iter().map(Edge::at_root));
            let end = Move { level, before_last: None, after: state.clone(), way: Way::EMPTY };
            Ok(Found { moves: Vec::from_iter(edges.is_empty().then_some(end)), edges })
        });
        (ends.map(|ends| ends.into_iter().map(|end| end.way).collect()), self.ways)
    }

    /// Enough moves that every run of `term` which changes its view at `level` can be rearranged to
    /// begin with one of them.
    fn moves(&mut self, term: &Term, level: usize) -> Outcome<Vec<Move>> {
        if !term.has_boundary() {
            return Ok(vec![]);
        }
        let (variables, names): (Vec<Var>, Vec<Name>) = variables(term).into_iter().unzip();
        let question = (level, self.keys.of(term).into(), names);
        if let Some(known) = self.known.get(&question).cloned() {
            return Ok(self.recall(&known, &variables));
        }
        self.spend_words(question.1.len())?;
        let first_new = self.next_var;
        let moves = deep(|| match level {
            1 => self.changes_of_summary(term),
            _ => self.changes_below_root(term, level),
        })?;
        let makes_binders = self.next_var > first_new;
        self.known
            .insert(question, Rc::new(Known { variables, makes_binders, moves: moves.clone() }));
        Ok(moves)
    }

    /// The known moves for a term with these variables. Each use gets new binders of its own.
    fn recall(&mut self, known: &Known, variables: &[Var]) -> Vec<Move> {
        if known.variables == variables && !known.makes_binders {
            return known.moves.clone();
        }
        let mut renaming = Renaming::new(&known.variables, variables, &mut self.next_var);
        let renamed = |it: &Move| Move {
            before_last: it.before_last.as_ref().map(|term| renaming.apply(term)),
            after: renaming.apply(&it.after),
            ..*it
        };
        known.moves.iter().map(renamed).collect()
    }

    /// The moves at level 1: those at level 2, in every order, up to one that shows at level 1.
    fn changes_of_summary(&mut self, core: &Term) -> Outcome<Vec<Move>> {
        let moves = self.search(core, &|this, state| {
            let (moves, unseen): (_, Vec<_>) =
                this.moves(state, 2)?.into_iter().partition(|it| it.level == 1);
            Ok(Found { moves, edges: unseen.into_iter().map(Edge::at_root).collect() })
        })?;
        Ok(moves.into_iter().map(|it| Move { before_last: None, ..it }).collect())
    }

    /// The moves at a higher level: a core makes one of the level below, or a stack takes a step.
    fn changes_below_root(&mut self, term: &Term, level: usize) -> Outcome<Vec<Move>> {
        let (paths, mut moves) = (cores(term), Vec::new());
        for path in &paths {
            for inner in self.moves_at(term, path, level - 1)? {
                let (after, way) = (term.replace(path, inner.after), self.ways.at(path, inner.way));
                moves.push(Move { level: inner.level + 1, before_last: None, after, way });
            }
        }
        let has_stack = term.boundary().is_some() || paths.iter().any(|path| path.len() > 1);
        if has_stack {
            moves.extend(self.steps_of_stacks(term, &paths, level)?);
        }
        let summary = Summary::of(self.calculus, term);
        for it in moves.iter_mut().filter(|it| it.level > 1) {
            if Summary::of(self.calculus, &it.after) != summary {
                it.level = 1;
            }
        }
        Ok(moves)
    }

    /// The steps that the stacks can take, for each view of the cores that the rules could tell
    /// from another, and that the cores can come to unseen at `level`.
    fn steps_of_stacks(
        &mut self,
        term: &Term,
        cores: &[Vec<usize>],
        level: usize,
    ) -> Outcome<Vec<Move>> {
        self.search(term, &|this, state| {
            let mut edges = Vec::new();
            for path in cores {
                let moves = this.moves_at(state, path, this.reach)?.into_iter();
                let unseen = moves.filter(|it| it.level >= level);
                edges.extend(unseen.map(|inner| Edge { path: path.clone(), inner }));
            }
            let steps = this.steps(state).into_iter().filter(|it| is_in_a_stack(it, cores));
            let moves = steps.map(|step| Move {
                level: if step.redex().is_empty() { 1 } else { 2 },
                before_last: Some(state.clone()),
                after: step.apply(state),
                way: this.ways.step(step.boundary),
            });
            Ok(Found { moves: moves.collect(), edges })
        })
    }

    fn moves_at(&mut self, term: &Term, path: &[usize], level: usize) -> Outcome<Vec<Move>> {
        let core = term.at(path).expect("the path leads to a core");
        self.moves(core, level).map_err(|halt| match halt {
            Halt::Cycle(way) => Halt::Cycle(self.ways.at(path, way)),
            Halt::Limit => Halt::Limit,
        })
    }

    /// The steps of a core, or of the whole state.
    fn steps(&mut self, term: &Term) -> Vec<Step> {
        let steps = match term.boundary() {
            Some(_) => self.calculus.steps(term),
            // A new binder has to be new to what is around the core too. This one says how high.
            None => {
                let var = Var(self.next_var.saturating_sub(1));
                let around =
                    Term::fun(Binder { var, name: Name::blank(), ty: Tree::INT }, term.clone());
                let mut steps = self.calculus.steps(&around);
                steps.iter_mut().for_each(|step| _ = step.boundary.remove(0));
                steps
            }
        };
        let highest = steps.iter().map(|step| step.contractum.fresh_var().0).max();
        self.next_var = self.next_var.max(highest.unwrap_or(0));
        steps
    }

    fn spend_words(&mut self, words: usize) -> Outcome<()> {
        self.words_left = self.words_left.checked_sub(words).ok_or(Halt::Limit)?;
        Ok(())
    }
}
