//! Time against size, one panel a family, on logarithmic axes.

use std::fmt::Write;

use pantograph_tests::families;

use crate::SIZES;
use crate::results::{Results, time};

const SERIES: [(&str, &str, &str); 3] = [
    ("edit", "engine", "#0b62c4"),
    ("check", "whole-program check", "#767676"),
    ("reference", "reference interpreter", "#c4500b"),
];

pub fn svg(results: &Results) -> String {
    let mut out = String::from(concat!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 960 330" font-family="sans-serif" font-size="12">"#,
        r#"<title>Time of one edit against the number of nodes</title><rect width="960" height="330" fill="white"/>"#,
    ));
    let y = |seconds: f64| 270.0 - 27.0 * (seconds.log10() + 7.0);
    for seconds in [1e-6, 1e-4, 1e-2, 1.0] {
        let (label, y) = (time(seconds).replace(".0", ""), y(seconds));
        let _ = writeln!(
            out,
            r##"<path d="M60 {y:.0}H950" stroke="#ddd"/><text x="54" y="{:.0}" text-anchor="end">{label}</text>"##,
            y + 4.0
        );
    }
    for (panel, family) in families::ALL.iter().enumerate() {
        let x = |i: usize| 80 + 178 * panel + 45 * i;
        let _ = writeln!(
            out,
            r#"<text x="{}" y="18" text-anchor="middle" font-weight="bold">{}</text>"#,
            x(1) + 22,
            family.name
        );
        for (i, label) in ["1k", "10k", "100k", "1M"].iter().enumerate() {
            let _ =
                writeln!(out, r#"<text x="{}" y="288" text-anchor="middle">{label}</text>"#, x(i));
        }
        for (what, _, colour) in SERIES {
            let points = SIZES
                .iter()
                .enumerate()
                .filter_map(|(i, &size)| Some((x(i), y(results.get(family.name, what, size)?))));
            let points: String = points.map(|(x, y)| format!("{x},{y:.0} ")).collect();
            let _ = writeln!(
                out,
                r#"<polyline points="{points}" fill="none" stroke="{colour}" stroke-width="2.5"/>"#
            );
        }
    }
    for (i, (_, label, colour)) in SERIES.iter().enumerate() {
        let x = 260 + 180 * i;
        let _ = writeln!(
            out,
            r#"<path d="M{x} 312h24" stroke="{colour}" stroke-width="2.5"/><text x="{}" y="316">{label}</text>"#,
            x + 30
        );
    }
    out + r#"<text x="54" y="288" text-anchor="end">nodes</text></svg>"# + "\n"
}
