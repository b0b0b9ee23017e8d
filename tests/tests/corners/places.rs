//! Places at their edges, and what is said of one that names nothing.

use pantograph_spec::Place;

use crate::{edited, gives, refuses};

#[test]
fn a_node_that_is_gone_is_no_place() {
    for mut editor in edited("1 + 2", "") {
        let node = editor.find(&".1".parse().unwrap()).unwrap();
        editor.run("erase .").unwrap();
        assert!(editor.find(&Place::Node(node)).unwrap_err().message.contains("no longer"));
    }
}

#[test]
fn a_path_that_goes_too_far_is_shown_from_its_binder() {
    refuses("1 + (fun x : Int => x) 2", "erase x.0.3", "`x.0` is `x`");
}

#[test]
fn a_position_just_past_a_term_is_in_the_term_around_it() {
    gives("(11 + 2) * 3", "erase 1:4", "(? : Int) * 3");
}

#[test]
fn an_ambiguous_name_lists_ten_of_its_binders() {
    let lets = |count: usize| "let x = 0 in\n".repeat(count) + "0";
    refuses(&lets(10), "erase x", "(10:1)\n");
    refuses(&lets(11), "erase x", " and more");
    refuses(&lets(30), "erase x", " and more");
    let deep = "let _ = 0 in\n".repeat(600) + &lets(2);
    refuses(&deep, "erase x", "`601:1`, `602:1`");
}

#[test]
fn a_deep_node_goes_by_a_binder_less_than_24_steps_away() {
    let text = format!("0 + let top = 0 in {}0", "let _ = 0 in ".repeat(30));
    for editor in edited(&text, "") {
        let shown = |steps: usize| {
            let node = editor.find(&format!("top{}", ".1".repeat(steps)).parse().unwrap());
            editor.place_of(node.unwrap()).unwrap().to_string()
        };
        assert!(shown(24).starts_with(".1") && shown(22).starts_with(".1"));
    }
    for editor in edited(&format!("0 + (0 + ({text}))"), "") {
        let place = format!("top{}", ".1".repeat(23)).parse().unwrap();
        assert_eq!(editor.place_of(editor.find(&place).unwrap()), Some(place));
    }
}
