//! A picture of a graph as SVG, laid out here so that no other program is needed.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Write;

use petgraph::graphmap::DiGraphMap;
use petgraph::visit::DfsPostOrder;

use super::drawing::Kind;
use super::layers::{Cell, Layers};
use super::{Drawing, Edge};

/// With more states than this, most are drawn as a number, with the text as a tooltip.
const WITH_TEXT: usize = 40;
/// With more than this, only the shortest ways are drawn.
const WHOLE: usize = 400;
/// The most steps of those ways that are drawn.
const STEPS: usize = 2_000;
/// The size of one character of a label.
const LETTER: (f64, f64) = (6.7, 14.0);
const MARGIN: f64 = 16.0;
const HEADER: f64 = 64.0;

const STYLE: &str = "text{font:11px monospace;fill:#111;white-space:pre}\
    rect{stroke:#555}path{fill:none;stroke:#888}path.way{stroke:#111;stroke-width:1.8}\
    .rule{text-anchor:middle;paint-order:stroke;stroke:#fff;stroke-width:4px}";

impl Drawing<'_> {
    /// The picture as one SVG element that refers to nothing outside itself. Of a graph with over
    /// 400 states it shows the shortest ways to the normal forms and to the first failure.
    pub fn svg(&self) -> String {
        let (edges, caption) = self.shown();
        let rows = rows(&edges);
        let mut layers = Layers::default();
        let mut boxes = BTreeMap::new();
        for (&state, &row) in &rows {
            let label = self.label(state);
            let in_full = rows.len() <= WITH_TEXT || self.ends.contains(&state);
            let lines = if in_full { label.clone() } else { vec![state.to_string()] };
            let width = lines.iter().map(|line| width(line)).fold(0.0, f64::max);
            let cell = layers.add(row, width + 14.0, lines.len() as f64 * LETTER.1 + 8.0);
            boxes.insert(state, (cell, lines, label.join("\n")));
        }
        let routes: Vec<_> = edges
            .iter()
            .map(|edge| route(&mut layers, edge, |state| (rows[&state], boxes[&state].0)))
            .collect();
        let (wide, high) = layers.arrange();

        let (legend, legend_width) = self.legend(&rows);
        let wide = wide.max(legend_width).max(width(&caption)) + 2.0 * MARGIN;
        let high = high + HEADER + MARGIN;
        let mut svg = format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" class=\"states\" role=\"img\" \
             width=\"{wide:.0}\" height=\"{high:.0}\" viewBox=\"0 0 {wide:.0} {high:.0}\">\n\
             <title>{caption}</title>\n<style>{}</style>\n\
             <marker id=\"step\" viewBox=\"0 0 8 8\" refX=\"8\" refY=\"4\" markerWidth=\"8\" \
             markerHeight=\"8\" markerUnits=\"userSpaceOnUse\" orient=\"auto\">\
             <polygon points=\"0,0 8,4 0,8\" fill=\"#444\"/></marker>\n\
             <polygon points=\"0,0 {wide:.0},0 {wide:.0},{high:.0} 0,{high:.0}\" fill=\"#fff\"/>\n\
             <text x=\"{MARGIN}\" y=\"22\">{caption}</text>\n{legend}\
             <g transform=\"translate({MARGIN} {HEADER})\">\n",
            // Scoped, since a page that holds the picture shares its style sheets.
            STYLE.split_inclusive('}').map(|rule| format!(".states {rule}")).collect::<String>()
        );
        let bold = self.bold();
        for (edge, (cells, _)) in edges.iter().zip(&routes) {
            let class = if bold.contains(&(edge.from, edge.to)) { "way" } else { "step" };
            let path = curve(cells.iter().map(|&cell| &layers.cells[cell]).collect());
            let _ =
                writeln!(svg, "<path class=\"{class}\" d=\"{path}\" marker-end=\"url(#step)\"/>");
        }
        for (edge, (_, label)) in edges.iter().zip(&routes) {
            let (Cell { x, y, .. }, rule) = (&layers.cells[*label], edge.step.rule);
            let y = y + 4.0;
            let _ = writeln!(svg, "<text class=\"rule\" x=\"{x:.0}\" y=\"{y:.0}\">{rule}</text>");
        }
        for (&state, (cell, lines, tooltip)) in &boxes {
            let _ = write!(svg, "<g><title>{}</title>", escaped(tooltip));
            svg += &boxed(&layers.cells[*cell], self.kind(state), lines);
            svg += "</g>\n";
        }
        svg + "</g>\n</svg>\n"
    }

    /// The steps to draw, and a sentence that says which they are.
    fn shown(&self) -> (Vec<Edge<'_>>, String) {
        if self.graph.states() <= WHOLE {
            return (self.graph.edges().collect(), self.caption());
        }
        let mut seen = BTreeSet::new();
        let ways = self.ways.iter().filter(|edge| seen.insert((edge.from, edge.to)));
        let edges: Vec<Edge> = ways.copied().take(STEPS).collect();
        let caption =
            format!("{}; drawn: {} steps of the shortest ways", self.caption(), edges.len());
        (edges, caption)
    }

    /// The colours that are in use, and how wide their key is.
    fn legend(&self, states: &BTreeMap<usize, usize>) -> (String, f64) {
        let (mut legend, mut x) = (String::new(), MARGIN);
        for (kind, meaning) in Kind::LEGEND {
            if states.keys().any(|&state| self.kind(state) == kind) {
                let mut cell = Cell::default();
                (cell.width, cell.height) = (width(meaning) + 14.0, LETTER.1 + 8.0);
                (cell.x, cell.y) = (x + cell.width / 2.0, 42.0);
                legend += &boxed(&cell, kind, &[meaning.to_owned()]);
                x += cell.width + 8.0;
            }
        }
        (legend + "\n", x)
    }
}

/// An even row for each state, below every state that leads to it other than round a cycle.
fn rows(edges: &[Edge]) -> BTreeMap<usize, usize> {
    let mut graph: DiGraphMap<usize, ()> = edges.iter().map(|edge| (edge.from, edge.to)).collect();
    let mut search = DfsPostOrder::empty(&graph);
    search.move_to(graph.add_node(0));
    let order: Vec<usize> = std::iter::from_fn(|| search.next(&graph)).collect();
    let mut rows = BTreeMap::new();
    for &state in order.iter().rev() {
        let above = graph.neighbors_directed(state, petgraph::Incoming);
        rows.insert(state, above.filter_map(|s| rows.get(&s)).max().map_or(0, |row| row + 2));
    }
    rows
}

/// The cells that a step passes through, one a row, and the one among them that holds its rule.
fn route(
    layers: &mut Layers,
    edge: &Edge,
    place: impl Fn(usize) -> (usize, usize),
) -> (Vec<usize>, usize) {
    let (from, to) = (place(edge.from), place(edge.to));
    let (upper, lower) = (from.min(to), from.max(to));
    let label = layers.add(upper.0 + 1, width(edge.step.rule.name()), LETTER.1);
    let mut cells = vec![upper.1, label];
    cells.extend((upper.0 + 2..lower.0).map(|row| layers.add(row, 0.0, 0.0)));
    cells.push(lower.1);
    let links = cells.windows(2).take(if from == to { 1 } else { usize::MAX });
    links.for_each(|pair| layers.link(pair[0], pair[1]));
    if from > to {
        cells.reverse();
    }
    (cells, label)
}

/// A path from the edge of the first cell, through the others, to the edge of the last.
fn curve(cells: Vec<&Cell>) -> String {
    let side = |cell: &Cell, next: &Cell| {
        let x = next.x.clamp(cell.x - cell.width / 3.0, cell.x + cell.width / 3.0);
        (x, cell.y + (cell.height / 2.0).copysign(next.y - cell.y))
    };
    let (mut x, mut y) = side(cells[0], cells[1]);
    let mut path = format!("M{x:.0} {y:.0}");
    for (i, pair) in cells.windows(2).enumerate() {
        let (to_x, to_y) = side(pair[1], pair[0]);
        let is_last = i + 2 == cells.len();
        // A straight stretch at the end, so that the arrowhead points along the line.
        let bent = to_y - f64::from(u8::from(is_last) * 8).copysign(to_y - y);
        let (to_x, middle) = (if is_last { to_x } else { pair[1].x }, (y + bent) / 2.0);
        let _ = write!(path, "C{x:.0} {middle:.0} {to_x:.0} {middle:.0} {to_x:.0} {bent:.0}");
        (x, y) = (to_x, cells.get(i + 2).map_or(to_y, |next| side(pair[1], next).1));
        let _ = write!(path, "V{y:.0}");
    }
    path
}

fn boxed(cell: &Cell, kind: Kind, lines: &[String]) -> String {
    let Cell { width, height, .. } = cell;
    let (x, y, fill) = (cell.x - width / 2.0, cell.y - height / 2.0, kind.colour());
    let mut svg = format!(
        "<rect x=\"{x:.0}\" y=\"{y:.0}\" width=\"{width:.0}\" height=\"{height:.0}\" rx=\"5\" \
         fill=\"{fill}\"/>"
    );
    for (line, i) in lines.iter().zip(1..) {
        let (x, y) = (x + 7.0, y + f64::from(i) * LETTER.1 + 1.0);
        let _ = write!(svg, "<text x=\"{x:.0}\" y=\"{y:.0}\">{}</text>", escaped(line));
    }
    svg
}

/// From U+2E80 on, most characters are twice as wide.
fn width(text: &str) -> f64 {
    text.chars().map(|c| if c < '\u{2e80}' { LETTER.0 } else { 2.0 * LETTER.0 }).sum()
}

fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}
