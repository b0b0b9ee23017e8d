//! Time against size as SVG, one panel a family, on logarithmic axes that fit the data.

use std::fmt::Write;
use std::ops::RangeInclusive;

const COLOURS: [&str; 3] = ["#0b62c4", "#767676", "#c4500b"];
const MOST_COLUMNS: usize = 3;
/// The room for a panel, and where its frame lies in that.
const CELL: (f64, f64) = (310.0, 270.0);
const FRAME: Frame = Frame { left: 62.0, top: 28.0, width: 226.0, height: 200.0 };
const HEADING: f64 = 58.0;

struct Frame {
    left: f64,
    top: f64,
    width: f64,
    height: f64,
}

/// Three times for each size of some programs.
pub struct Plot<'a> {
    pub title: &'a str,
    pub legend: [&'a str; 3],
    pub panels: Vec<Panel<'a>>,
}

pub struct Panel<'a> {
    pub name: &'a str,
    /// For each entry of the legend, the nodes and seconds of its points.
    pub series: [Vec<(usize, f64)>; 3],
}

/// A logarithmic scale, in powers of ten.
struct Axis {
    low: f64,
    high: f64,
}

impl Axis {
    /// It reaches the powers of ten around the values, or stops at one that they only just pass.
    fn around(values: impl Iterator<Item = f64>) -> Axis {
        const SLACK: f64 = 0.15;
        let widen = |(low, high): (f64, f64), it: f64| (low.min(it), high.max(it));
        let (low, high) = values.map(power).fold((f64::INFINITY, f64::NEG_INFINITY), widen);
        let (low, high) = if low <= high { (low, high) } else { (0.0, 0.0) };
        Axis { low: (low + SLACK).floor() - SLACK, high: (high - SLACK).ceil() + SLACK }
    }

    fn ticks(&self) -> RangeInclusive<i32> {
        self.low.ceil() as i32..=self.high.floor() as i32
    }

    /// How far along a value is, from 0 to 1.
    fn share(&self, value: f64) -> f64 {
        (power(value) - self.low) / (self.high - self.low)
    }
}

/// A coarse clock can give a time of zero.
fn power(value: f64) -> f64 {
    value.max(1e-9).log10()
}

impl Plot<'_> {
    pub fn svg(&self) -> String {
        let points = || self.panels.iter().flat_map(|panel| panel.series.iter().flatten());
        let nodes = Axis::around(points().map(|point| point.0 as f64));
        let seconds = Axis::around(points().map(|point| point.1));
        let columns = self.panels.len().clamp(2, MOST_COLUMNS);
        let rows = self.panels.len().div_ceil(columns);
        let (width, height) = (CELL.0 * columns as f64, HEADING + CELL.1 * rows as f64);
        let title = escaped(self.title);
        let mut out = format!(
            r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {height}" font-family="sans-serif" font-size="12">
<title>{title}</title><rect width="{width}" height="{height}" fill="white"/>
<text x="16" y="24" font-size="14" font-weight="bold">{title}</text>
"#
        );
        let mut x = 16;
        for (label, colour) in self.legend.iter().zip(COLOURS) {
            let _ = writeln!(
                out,
                r#"<path d="M{x} 42h24" stroke="{colour}" stroke-width="2.5"/><text x="{}" y="46">{}</text>"#,
                x + 30,
                escaped(label)
            );
            x += 54 + 7 * label.chars().count();
        }
        for (i, panel) in self.panels.iter().enumerate() {
            let is_alone = self.panels.len() == 1;
            let frame = Frame { width: FRAME.width + if is_alone { CELL.0 } else { 0.0 }, ..FRAME };
            let x = CELL.0 * (i % columns) as f64 + frame.left;
            let y = HEADING + CELL.1 * (i / columns) as f64 + frame.top;
            let _ = writeln!(out, r#"<g transform="translate({x} {y})">"#);
            panel.draw(&frame, &nodes, &seconds, &mut out);
            out += "</g>\n";
        }
        out + "</svg>\n"
    }
}

impl Panel<'_> {
    fn draw(&self, frame: &Frame, nodes: &Axis, seconds: &Axis, out: &mut String) {
        let Frame { width, height, .. } = *frame;
        let x = |value: f64| width * nodes.share(value);
        let y = |value: f64| height * (1.0 - seconds.share(value));
        let _ = writeln!(
            out,
            r#"<text x="{0}" y="-8" text-anchor="middle" font-weight="bold">{1}</text><text x="{0}" y="{2}" text-anchor="middle">nodes</text>"#,
            width / 2.0,
            escaped(self.name),
            height + 32.0
        );
        for tick in seconds.ticks() {
            let y = y(10f64.powi(tick));
            let _ = writeln!(
                out,
                r##"<path d="M0 {y:.1}h{width}" stroke="#ddd"/><text x="-6" y="{:.1}" text-anchor="end">{}</text>"##,
                y + 4.0,
                label(tick + 9, &[" ns", " µs", " ms", " s"])
            );
        }
        for tick in nodes.ticks() {
            let x = x(10f64.powi(tick));
            let _ = writeln!(
                out,
                r##"<path d="M{x:.1} 0v{height}" stroke="#ddd"/><text x="{x:.1}" y="{}" text-anchor="middle">{}</text>"##,
                height + 16.0,
                label(tick, &["", "k", "M"])
            );
        }
        for (points, colour) in self.series.iter().zip(COLOURS) {
            let mut line = String::new();
            for &(nodes, seconds) in points {
                let (x, y) = (x(nodes as f64), y(seconds));
                let _ = write!(line, "{x:.1},{y:.1} ");
                let _ = write!(out, r#"<circle cx="{x:.1}" cy="{y:.1}" r="3.5" fill="{colour}"/>"#);
            }
            let _ = writeln!(
                out,
                r#"<polyline points="{line}" fill="none" stroke="{colour}" stroke-width="2.5"/>"#
            );
        }
    }
}

/// A power of ten of the first unit. Each further unit is a thousand times larger.
fn label(power: i32, units: &[&str]) -> String {
    let unit = (power.max(0) as usize / 3).min(units.len() - 1);
    format!("{}{}", 10f64.powi(power - 3 * unit as i32), units[unit])
}

/// A file's name may have control characters, which XML cannot.
fn escaped(text: &str) -> String {
    let is_forbidden = |c: char| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}');
    let text = text.replace(is_forbidden, "\u{fffd}");
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}

/// A time in the unit that suits it.
pub fn time(seconds: f64) -> String {
    let (scale, unit) = [(1.0, "s"), (1e-3, "ms")]
        .into_iter()
        .find(|(scale, _)| seconds >= *scale)
        .unwrap_or((1e-6, "µs"));
    format!("{} {unit}", figure(seconds / scale))
}

/// A number with two or three significant digits.
pub fn figure(value: f64) -> String {
    format!("{value:.*}", usize::from(value < 100.0) + usize::from(value < 1.0))
}
