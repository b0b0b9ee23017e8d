//! State graphs: every state that a set-up can reach, in any order of steps, up to renaming.
//!
//! ```
//! use pantograph_checker::graph::{StateGraph, Stop, set_up};
//! use pantograph_spec::{Calculus, Editor, Language, Order, RuleSet, Script};
//!
//! let calculus = Calculus::new(Language::core(), RuleSet::PAPER);
//! let program = Language::core().read_program("let f : Int -> Int = fun x : Int => f x in 0")?;
//! let mut editor = Editor::reference(calculus.clone(), Order::First, program);
//! let script = Script::read("annotate .0 +[Bool -> [Int]]")?;
//! let start = set_up(&mut editor, script.commands().next().unwrap())?.unwrap();
//!
//! let graph = StateGraph::build(&calculus, start, 10_000);
//! assert_eq!(graph.stop(), Stop::Complete);
//! assert!(graph.normal_forms().len() > 1);
//! # Ok::<(), pantograph_spec::Error>(())
//! ```

mod breaches;
mod drawing;
mod key;
mod layers;
mod reduce;
mod sample;
mod svg;
mod ways;

use pantograph_spec::{Calculus, Command, Document, Editor, Error, ErrorKind, Result, Step, Term};
use petgraph::graph::{DiGraph, EdgeIndex, NodeIndex};
use rustc_hash::FxHashMap;

pub use breaches::Breach;
pub use drawing::Drawing;
pub(crate) use key::Keys;
pub use ways::{Fork, NormalForm};

/// The most words in all the keys of one graph, which bounds its memory and its time. A node of
/// a state takes about three.
const KEY_WORDS: usize = 1 << 25;

/// Why a search stopped.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stop {
    /// Every step of every state was followed, or in a reduced graph all that can matter.
    Complete,
    /// There are more states than were asked for.
    States,
    /// The states are too large to hold any more of them.
    Memory,
}

/// A step between two states of a graph.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Edge<'a> {
    /// The number of the state before.
    pub from: usize,
    /// The number of the state after, which is what the step gives up to renaming.
    pub to: usize,
    /// The step, as listed for the state before.
    pub step: &'a Step,
}

struct State {
    term: Term,
    /// Whether it is known to have no step.
    is_normal: bool,
    /// Whether all its steps are edges.
    is_expanded: bool,
}

/// The states that one state can reach. They are numbered from 0, the start, as they are found.
pub struct StateGraph<'a> {
    calculus: &'a Calculus,
    graph: DiGraph<State, Step>,
    keys: Keys,
    numbers: FxHashMap<Box<[u32]>, NodeIndex>,
    words: usize,
    stop: Stop,
    is_reduced: bool,
}

/// The state that `command` sets up for its first propagation. The editor is left as it was,
/// unless the command propagates nothing: then it is applied, and this gives `None`.
pub fn set_up<D: Document + ?Sized>(
    editor: &mut Editor<D>,
    command: &Command,
) -> Result<Option<Term>> {
    Ok(first_set_ups(editor, command, 1)?.pop())
}

/// The same for each of its propagations. A `move` has two, and has to finish the first to set up
/// the second; if the rules cannot finish it, this gives the first alone.
///
/// ```
/// use pantograph_spec::Command;
///
/// let mut editor = pantograph_engine::open("cons 1 (cons 2 nil)")?;
/// let command = Command::Move(".".parse()?, ".1".parse()?, ".1.1".parse()?);
/// assert_eq!(pantograph_checker::graph::set_ups(&mut editor, &command)?.len(), 2);
/// # Ok::<(), pantograph_spec::Error>(())
/// ```
pub fn set_ups<D: Document + ?Sized>(
    editor: &mut Editor<D>,
    command: &Command,
) -> Result<Vec<Term>> {
    let wanted = match command {
        Command::Move(..) => 2,
        Command::Data(_) => usize::MAX,
        _ => 1,
    };
    first_set_ups(editor, command, wanted)
}

fn first_set_ups<D: Document + ?Sized>(
    editor: &mut Editor<D>,
    command: &Command,
    wanted: usize,
) -> Result<Vec<Term>> {
    let mut starts = Vec::new();
    let applied = editor.apply_watched(command, &mut |rule, state| {
        starts.extend(rule.is_none().then(|| state.clone()));
        match starts.len() < wanted {
            true => Ok(()),
            false => Err(Error::new(ErrorKind::Rules, "only the set-up is wanted")),
        }
    });
    match applied {
        Err(error) if starts.is_empty() || error.kind == ErrorKind::Edit => Err(error),
        _ => Ok(starts),
    }
}

impl<'a> StateGraph<'a> {
    /// Follows every step from `start`, breadth first, until it has `most_states` states.
    pub fn build(calculus: &'a Calculus, start: Term, most_states: usize) -> StateGraph<'a> {
        let mut this = StateGraph::at(calculus, start);
        let mut next = 0;
        while next < this.states() && this.stop == Stop::Complete {
            this.stop = this.expand(NodeIndex::new(next), most_states).err().unwrap_or(this.stop);
            next += 1;
        }
        this
    }

    /// The graph that has only its start.
    fn at(calculus: &'a Calculus, start: Term) -> StateGraph<'a> {
        let (mut graph, mut keys, mut numbers) =
            <(DiGraph<_, _>, Keys, FxHashMap<_, _>)>::default();
        numbers.insert(keys.of(&start).into(), NodeIndex::new(0));
        graph.add_node(State { term: start, is_normal: false, is_expanded: false });
        let stop = Stop::Complete;
        StateGraph { calculus, graph, keys, numbers, words: 0, stop, is_reduced: false }
    }

    fn expand(&mut self, from: NodeIndex, most_states: usize) -> std::result::Result<(), Stop> {
        let steps = self.calculus.steps(&self.graph[from].term);
        self.graph[from].is_normal = steps.is_empty();
        for step in steps {
            let to = self.target(from, &step, most_states, KEY_WORDS)?;
            self.graph.add_edge(from, to, step);
        }
        self.graph[from].is_expanded = true;
        Ok(())
    }

    /// Makes one step an edge, unless it is one already, and gives the state after it.
    fn take(
        &mut self,
        from: NodeIndex,
        step: Step,
        most_words: usize,
    ) -> std::result::Result<NodeIndex, Stop> {
        let to = self.target(from, &step, usize::MAX, most_words)?;
        if self.graph.edges(from).all(|edge| edge.weight().boundary != step.boundary) {
            self.graph.add_edge(from, to, step);
        }
        Ok(to)
    }

    /// The state that a step leads to, added if it is new and there is room.
    fn target(
        &mut self,
        from: NodeIndex,
        step: &Step,
        most_states: usize,
        most_words: usize,
    ) -> std::result::Result<NodeIndex, Stop> {
        let state = &self.graph[from].term;
        let key = self.keys.after(state, step.redex(), &step.contractum);
        if let Some(&known) = self.numbers.get(key) {
            return Ok(known);
        }
        if self.graph.node_count() >= most_states {
            return Err(Stop::States);
        }
        if self.words + key.len() > most_words || step.explodes {
            return Err(Stop::Memory);
        }
        self.words += key.len();
        let term = step.apply(state);
        let to = self.graph.add_node(State { term, is_normal: false, is_expanded: false });
        self.numbers.insert(key.into(), to);
        Ok(to)
    }

    /// Why the search stopped.
    pub fn stop(&self) -> Stop {
        self.stop
    }

    /// Whether it has only [one way](StateGraph::reduced) to each state that has no step.
    pub fn is_reduced(&self) -> bool {
        self.is_reduced
    }

    /// The number of states.
    pub fn states(&self) -> usize {
        self.graph.node_count()
    }

    /// One state. Panics if there is none of that number.
    pub fn state(&self, number: usize) -> &Term {
        &self.graph[NodeIndex::new(number)].term
    }

    fn is_expanded(&self, number: usize) -> bool {
        self.graph[NodeIndex::new(number)].is_expanded
    }

    /// Every step that was followed, in the order that they were found.
    pub fn edges(&self) -> impl ExactSizeIterator<Item = Edge<'_>> {
        self.graph.edge_indices().map(|edge| self.edge(edge))
    }

    fn edge(&self, edge: EdgeIndex) -> Edge<'_> {
        let raw = &self.graph.raw_edges()[edge.index()];
        Edge { from: raw.source().index(), to: raw.target().index(), step: &raw.weight }
    }

    /// A state that can be reached from itself, so that some order of steps never ends.
    pub fn cycle(&self) -> Option<usize> {
        petgraph::algo::toposort(&self.graph, None).err()?;
        let looped = self.edges().find(|edge| edge.from == edge.to).map(|edge| edge.from);
        let components = petgraph::algo::kosaraju_scc(&self.graph);
        let cyclic = components.iter().filter(|component| component.len() > 1).flatten();
        cyclic.map(|state| state.index()).chain(looped).min()
    }
}
