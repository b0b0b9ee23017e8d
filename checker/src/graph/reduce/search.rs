//! The small state graph of one term, and which of the moves from it are needed.

use pantograph_spec::{Term, Var};
use rustc_hash::{FxHashMap, FxHashSet};

use super::variables::variables;
use super::view::{advanced, cores, is_same, path_to_core};
use super::way::Way;
use super::{Halt, Move, Outcome, Reducer};

/// A move of the subterm at a path, which the search goes on from.
pub(super) struct Edge {
    pub path: Vec<usize>,
    pub inner: Move,
}

impl Edge {
    pub fn at_root(inner: Move) -> Edge {
        Edge { path: vec![], inner }
    }
}

/// What leads from one state of a search.
pub(super) struct Found {
    pub edges: Vec<Edge>,
    /// The moves that the search is for.
    pub moves: Vec<Move>,
}

struct Node {
    term: Term,
    way: Way,
    /// Those that have not been followed yet, last first.
    edges: Vec<Edge>,
    moves: Vec<Wanted>,
    is_on_way: bool,
}

struct Wanted {
    it: Move,
    key: Key,
    /// False once a move from an earlier state is known to lead to the same.
    is_needed: bool,
}

type Key = Box<[u32]>;
type Expand<'e, 'a> = &'e dyn Fn(&mut Reducer<'a>, &Term) -> Outcome<Found>;

impl<'a> Reducer<'a> {
    /// Follows the edges from `start`, depth first, and gives the moves that are needed, each with
    /// its way from there.
    pub(super) fn search(&mut self, start: &Term, expand: Expand<'_, 'a>) -> Outcome<Vec<Move>> {
        let first_new = Var(self.next_var);
        let mut numbers = FxHashMap::from_iter([(self.key(start, first_new), 0)]);
        let mut nodes = vec![self.visit(start.clone(), Way::EMPTY, first_new, expand)?];
        let mut trail = vec![0];
        while let Some(&from) = trail.last() {
            let Some(edge) = nodes[from].edges.pop() else {
                nodes[from].is_on_way = false;
                trail.pop();
                continue;
            };
            let term = nodes[from].term.replace(&edge.path, edge.inner.after.clone());
            let key = self.key(&term, first_new);
            let known = numbers.get(&key).copied();
            let to = known.unwrap_or(nodes.len());
            if known.is_none_or(|to| nodes[to].is_on_way) {
                let last = self.ways.at(&edge.path, edge.inner.way);
                let way = self.ways.then(nodes[from].way, last);
                if known.is_some() {
                    return Err(Halt::Cycle(way));
                }
                self.spend_words(key.len())?;
                numbers.insert(key, to);
                nodes.push(self.visit(term, way, first_new, expand)?);
                trail.push(to);
            }
            let [from, to] = nodes.get_disjoint_mut([from, to]).expect("there is no cycle");
            self.drop_late_moves(from, &edge, to, first_new);
        }
        let (mut seen, mut moves) = (FxHashSet::default(), Vec::new());
        for node in nodes {
            for Wanted { it, key, is_needed } in node.moves {
                if is_needed && seen.insert((key, it.level)) {
                    moves.push(Move { way: self.ways.then(node.way, it.way), ..it });
                }
            }
        }
        Ok(moves)
    }

    fn visit(&mut self, term: Term, way: Way, new: Var, expand: Expand<'_, 'a>) -> Outcome<Node> {
        self.states_left = self.states_left.checked_sub(1).ok_or(Halt::Limit)?;
        let Found { mut edges, moves } = expand(self, &term).map_err(|halt| match halt {
            Halt::Cycle(rest) => Halt::Cycle(self.ways.then(way, rest)),
            Halt::Limit => Halt::Limit,
        })?;
        edges.reverse();
        let wanted = |it: Move| Wanted { key: self.key(&it.after, new), it, is_needed: true };
        let moves = Vec::from_iter(moves.into_iter().map(wanted));
        self.spend_words(moves.iter().map(|it| it.key.len()).sum())?;
        Ok(Node { term, way, edges, moves, is_on_way: true })
    }

    /// A move after `edge` is not needed if one before it, followed by the steps of `edge`, gives
    /// the same term. That is tested on the terms, so no two rules are taken to commute.
    fn drop_late_moves(&mut self, from: &Node, edge: &Edge, to: &mut Node, first_new: Var) {
        if from.moves.is_empty() || to.moves.iter().all(|late| !late.is_needed) {
            return;
        }
        let Move { before_last, after, .. } = &edge.inner;
        let before = from.term.at(&edge.path).expect("the edge starts there");
        let sides = |path: Vec<usize>| {
            before.at(&path).zip(before_last.as_ref().unwrap_or(after).at(&path))
        };
        let changes = cores(before).into_iter().filter_map(sides);
        let changes = Vec::from_iter(changes.filter(|(old, new)| !is_same(old, new)));
        for late in &mut to.moves {
            for early in &from.moves {
                if !late.is_needed {
                    break;
                }
                let caught_up = advanced(&early.it.after, Some(&late.it.after), &changes);
                late.is_needed = self.key(&caught_up, first_new) != late.key
                    && !(before_last.is_some() && self.steps_to(&caught_up, &late.key, first_new));
            }
        }
    }

    /// Whether one step inside the core of `term` gives a term with this key.
    fn steps_to(&mut self, term: &Term, key: &Key, first_new: Var) -> bool {
        let path = path_to_core(term);
        let core = term.at(&path).expect("the path leads to the core");
        self.steps(core).iter().any(|step| {
            let after = term.replace(&path, step.apply(core));
            self.key(&after, first_new) == *key
        })
    }

    /// Equal for two states of a search just if they differ only in the variables that it made.
    /// The others may be bound outside, and then `x y` is not `y x`.
    fn key(&mut self, term: &Term, first_new: Var) -> Key {
        let variables = variables(term).into_iter().map(|(var, _)| var.min(first_new).0);
        self.keys.of(term).iter().copied().chain(variables).collect()
    }
}
