//! DOT and SVG.

use pantograph_checker::graph::{Drawing, StateGraph};
use pantograph_spec::schema::{Action, Shape, TypeShape};
use pantograph_spec::{Rule, RuleSet};

use crate::{RACE, calculus, json, run_explore, start};

const SMALL: (&str, &str) = ("(fun x : Int => x) 10", "insert .1 fun y : Bool => @");
const RED: &str = "#ff9f9f";

#[test]
fn both_pictures_have_every_state_and_every_step() {
    let graph = &json(run_explore(SMALL, &["--json"]))["propagations"][0];
    let (dot, svg) = (run_explore(SMALL, &["--dot"]).stdout, run_explore(SMALL, &["--svg"]).stdout);
    assert_eq!(dot.matches("fillcolor").count(), graph["states"]);
    assert_eq!(svg.matches("<g><title>").count(), graph["states"]);
    assert_eq!(
        dot.lines().filter(|line| !line.contains("\\l") && line.contains("->")).count(),
        graph["steps"]
    );
    assert_eq!(svg.matches("class=\"rule\"").count(), graph["steps"]);
    assert!(dot.contains("[label=\"Insert-App ↑\"") && svg.contains(">Insert-App ↑</text>"));
    assert!(!dot.contains(RED) && !svg.contains(RED));
}

#[test]
fn no_two_boxes_overlap_and_all_are_in_view() {
    let svg =
        run_explore(("let f : Int = f + f in f", "annotate . (Int / Bool)"), &["--svg"]).stdout;
    let number = |tag: &str, name: &str| -> f64 {
        tag.split(&format!(" {name}=\""))
            .nth(1)
            .unwrap()
            .split('"')
            .next()
            .unwrap()
            .parse()
            .unwrap()
    };
    let tags = svg.split("</title><rect").skip(1);
    let boxes: Vec<_> =
        tags.map(|tag| ["x", "y", "width", "height"].map(|n| number(tag, n))).collect();
    assert!(boxes.len() > 40);
    for (i, [x, y, width, height]) in boxes.iter().enumerate() {
        assert!(
            *x >= -1.0 && x + width < number(&svg, "width") && y + height < number(&svg, "height")
        );
        for [u, v, w, h] in &boxes[..i] {
            assert!(x + width <= *u || u + w <= *x || y + height <= *v || v + h <= *y);
        }
    }
}

#[test]
fn a_large_graph_is_cut_down_to_its_ways_and_says_so() {
    let svg = run_explore(RACE, &["--svg", "--rules", "paper"]).stdout;
    for words in ["of the shortest ways", ": normal form 1", ": normal form 2", ": the ways part"] {
        assert!(svg.contains(words), "{words}");
    }
}

#[test]
fn a_state_that_breaks_an_invariant_is_red() {
    let broken = calculus(RuleSet::REPAIRED).altered(|definition| {
        if let (Rule::LocalToFree, Action::Rewrite(_, right)) =
            (definition.rule, &mut definition.action)
        {
            *right = Shape::Var(TypeShape::A);
        }
    });
    let start = start(RuleSet::REPAIRED, ("fun x : Int => x", "delete . .0"));
    let graph = StateGraph::build(&broken, start, 100);
    for picture in [Drawing::new(&graph).dot(), Drawing::new(&graph).svg()] {
        assert!(picture.contains(RED) && picture.contains("breaks preservation"));
    }
}

#[test]
fn names_stay_text() {
    let edit = (r#"fun `<b>&lt;"\\` : Int => 1"#, "annotate . (Int / Bool)");
    let (dot, svg) = (run_explore(edit, &["--dot"]).stdout, run_explore(edit, &["--svg"]).stdout);
    assert!(dot.contains(r#"`<b>&amp;lt;\"\\\\`"#), "{dot}");
    assert!(svg.contains("`&lt;b&gt;&amp;lt;") && !svg.contains("<b>"));
}
