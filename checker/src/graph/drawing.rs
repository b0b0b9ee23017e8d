//! What a picture of a graph shows, and that picture as DOT.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Write;

use super::{Edge, StateGraph, Stop};

/// The most characters of a state that a picture holds.
const LABEL: usize = 600;
/// The characters in one line of a label.
const LINE: usize = 44;

/// What a state is, as a colour.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Plain,
    Start,
    /// Two ways to different normal forms part here.
    Fork,
    /// The only normal form.
    Normal,
    /// One of several.
    Rival,
    /// It is stuck, lies on a cycle, or breaks an invariant.
    Failing,
}

impl Kind {
    pub const LEGEND: [(Kind, &str); 5] = [
        (Kind::Start, "set-up"),
        (Kind::Normal, "the normal form"),
        (Kind::Fork, "the ways part"),
        (Kind::Rival, "one of several normal forms"),
        (Kind::Failing, "stuck, or breaks an invariant"),
    ];

    pub fn colour(self) -> &'static str {
        match self {
            Kind::Plain => "#ffffff",
            Kind::Start => "#cfe3ff",
            Kind::Fork => "#fff2a8",
            Kind::Normal => "#c7ecc9",
            Kind::Rival => "#ffc98a",
            Kind::Failing => "#ff9f9f",
        }
    }
}

/// A picture of a [`StateGraph`]: states as boxes, and steps as arrows with their rules.
pub struct Drawing<'a> {
    pub(super) graph: &'a StateGraph<'a>,
    /// The states that are not plain, each with a line that says why.
    marks: BTreeMap<usize, (Kind, String)>,
    /// The shortest ways to the normal forms and to the first failure, and the steps at forks.
    pub(super) ways: Vec<Edge<'a>>,
    /// The states at which those ways start, part or end.
    pub(super) ends: BTreeSet<usize>,
}

impl<'a> Drawing<'a> {
    /// A picture that marks the set-up, the normal forms, where their ways part, and the states
    /// that break an invariant.
    ///
    /// ```
    /// use pantograph_checker::graph::{Drawing, StateGraph};
    /// use pantograph_spec::{Calculus, Language, RuleSet, Term, Tree};
    ///
    /// let calculus = Calculus::new(Language::core(), RuleSet::PAPER);
    /// let graph = StateGraph::build(&calculus, Term::hole(Tree::INT), 100);
    /// assert!(Drawing::new(&graph).dot().starts_with("digraph"));
    /// ```
    pub fn new(graph: &'a StateGraph<'a>) -> Drawing<'a> {
        let mut marks = BTreeMap::from([(0, (Kind::Start, "set-up".to_owned()))]);
        let (forms, mut ways) = (graph.normal_forms(), Vec::new());
        for (form, number) in forms.iter().zip(1..) {
            ways.extend(graph.way_to(&form.states));
            if let Some(fork) = graph.fork(&forms[0], form) {
                marks.insert(fork.first.from, (Kind::Fork, "the ways part".to_owned()));
                ways.push(fork.first);
                ways.extend(graph.way(fork.first.to, &forms[0].states));
            }
            let mark = match (&form.program, forms.len()) {
                (None, _) => (Kind::Failing, "stuck".to_owned()),
                (_, 1) => (Kind::Normal, "normal form".to_owned()),
                _ => (Kind::Rival, format!("normal form {number}")),
            };
            marks.extend(form.states.iter().map(|&state| (state, mark.clone())));
        }
        let mut ends: BTreeSet<usize> = marks.keys().copied().collect();
        let broken = graph.breaches().into_iter().map(|b| (b.state, b.violation.invariant.name()));
        let broken = broken.chain(graph.cycle().map(|state| (state, "termination")));
        for (i, (state, claim)) in broken.enumerate() {
            if i == 0 {
                ways.extend(graph.way_to(&[state]));
                ends.insert(state);
            }
            let (kind, note) = marks.entry(state).or_insert((Kind::Failing, String::new()));
            *kind = Kind::Failing;
            let _ = write!(note, "{}breaks {claim}", if note.is_empty() { "" } else { ", " });
        }
        Drawing { graph, marks, ways, ends }
    }

    pub(super) fn kind(&self, state: usize) -> Kind {
        self.marks.get(&state).map_or(Kind::Plain, |(kind, _)| *kind)
    }

    /// The steps that lie on [`Drawing::ways`], by the states that they join.
    pub(super) fn bold(&self) -> BTreeSet<(usize, usize)> {
        self.ways.iter().map(|edge| (edge.from, edge.to)).collect()
    }

    /// A state's number and mark, and then its text, in short lines.
    pub(super) fn label(&self, state: usize) -> Vec<String> {
        let heading = match self.marks.get(&state) {
            Some((_, note)) => format!("{state}: {note}"),
            None if self.graph.is_expanded(state) => state.to_string(),
            None => format!("{state}: not every step followed"),
        };
        let text = self.graph.calculus.language().show(self.graph.state(state));
        [wrapped(&heading), wrapped(&text)].concat()
    }

    /// One sentence on how much of the graph there is.
    pub(super) fn caption(&self) -> String {
        let extent = match self.graph.stop() {
            Stop::Complete if self.graph.is_reduced() => ", reduced",
            Stop::Complete => "",
            _ => ", cut off",
        };
        format!("{} states, {} steps{extent}", self.graph.states(), self.graph.edges().len())
    }

    /// The whole graph in the language of Graphviz.
    pub fn dot(&self) -> String {
        let mut dot = format!("digraph states {{\n  label=\"{}\";\n", self.caption());
        dot += "  node [shape=box, style=\"filled,rounded\", fontname=monospace, fontsize=10];\n";
        dot += "  edge [fontname=\"sans-serif\", fontsize=10];\n";
        for state in 0..self.graph.states() {
            // Graphviz reads both backslash escapes and character entities in a label.
            let quoted = |line: &String| {
                line.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;") + "\\l"
            };
            let label: String = self.label(state).iter().map(quoted).collect();
            let colour = self.kind(state).colour();
            let _ = writeln!(dot, "  {state} [label=\"{label}\", fillcolor=\"{colour}\"];");
        }
        let bold = self.bold();
        for Edge { from, to, step } in self.graph.edges() {
            let style = if bold.contains(&(from, to)) { ", penwidth=2" } else { "" };
            let _ = writeln!(dot, "  {from} -> {to} [label=\"{}\"{style}];", step.rule);
        }
        dot + "}\n"
    }
}

/// Breaks text into lines at spaces, or inside a word that is longer than a line.
fn wrapped(text: &str) -> Vec<String> {
    // XML has no way to write these.
    let is_illegal = |c: char| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}');
    let mut letters: Vec<char> =
        text.chars().map(|c| if is_illegal(c) { '\u{fffd}' } else { c }).take(LABEL + 1).collect();
    if let Some(last) = letters.get_mut(LABEL) {
        *last = '…';
    }
    let (mut rest, mut lines) = (&letters[..], Vec::new());
    while rest.len() > LINE {
        let space = rest[..=LINE].iter().rposition(|&c| c == ' ').filter(|&at| at > 0);
        lines.push(rest[..space.unwrap_or(LINE)].iter().collect());
        rest = &rest[space.map_or(LINE, |at| at + 1)..];
    }
    lines.push(rest.iter().collect());
    lines
}
