//! Comments and line breaks at the edges of an edited term.

use crate::edited;

#[track_caller]
fn prints(text: &str, script: &str, expected: &str) {
    for editor in edited(text, script) {
        assert_eq!(editor.text(), expected);
    }
}

#[test]
fn the_comment_after_a_term_stays_whatever_form_it_ends_in() {
    prints("let x = 1 in x -- a", "erase .", "(? : Int) -- a");
    prints("not true -- a", "erase .", "(? : Bool) -- a");
    prints("1 + 2 * 3 -- a", "erase .", "(? : Int) -- a");
}

#[test]
fn a_comment_inside_the_last_parentheses_goes_with_the_term() {
    prints("1 - (2 - 3 /* a */)", "erase .", "(? : Int)");
    prints("not (not true /* a */)", "erase .", "(? : Bool)");
}

#[test]
fn the_comment_of_a_replaced_term_comes_after_that_of_the_new_one() {
    prints("0 -- a", "replace . 1 + 2 /* b */", "1 + 2 /* b */ -- a");
}

#[test]
fn a_comment_stays_with_its_term_when_something_is_put_before_that() {
    for (context, first) in [("not @", "not"), ("true && @", "true"), ("fun x : Int => @", "fun")] {
        for editor in edited("-- why\n1 < 2", &format!("insert . {context}")) {
            assert!(editor.text().starts_with(first), "{}", editor.text());
        }
    }
}

#[test]
fn parameters_that_change_places_leave_the_line_breaks_where_they_were() {
    let text = |parameters: &str| format!("{parameters}\n  let c : Int = 1 in\n  a");
    let moved = text("fun b : Int => fun a : Int =>");
    prints(&text("fun a : Int => fun b : Int =>"), "move a b b.0", &moved);
}

#[test]
fn a_comment_after_a_second_parenthesis_does_not_get_a_line_of_its_own() {
    let text = "not\n  ( -- a\n  ( -- b\n  not true))";
    prints(text, "copy .", text);
}

#[test]
fn a_line_of_comments_after_a_stated_type_stays_whole() {
    let language = pantograph_spec::Language::core();
    let text = "{ (($x : Int)\n/* a */ -- b\n) : Int / Bool }";
    let printed = language.printer().text(&language.read_program(text).unwrap().term).unwrap();
    assert!(printed.lines().any(|line| line.trim() == "/* a */ -- b"), "{printed}");
}

#[test]
fn a_comment_after_a_second_parenthesis_does_not_come_to_start_its_line() {
    let core = pantograph_spec::Language::core();
    let program = core.read_program("length ( /* a */\n( /* b */ nil : List Int))").unwrap();
    let text = core.printer().text(&program.term).unwrap();
    assert!(text.contains("(/* b */"), "{text}");
}

#[test]
fn a_comment_before_an_argument_does_not_come_to_start_its_line() {
    let core = pantograph_spec::Language::core();
    let format = |text: &str| core.printer().text(&core.read_program(text).unwrap().term).unwrap();
    for function in ["(f 0 -- a\n)", "f (0 /* a */)", "(f 0 /* a */)"] {
        let text = format(&format!("fun f : Int -> Int -> Int => {function} /* b */ 3"));
        assert!(text.ends_with(" (/* b */ 3)"), "{text}");
        assert_eq!(format(&text), text);
    }
}

#[test]
fn a_comment_before_a_second_parenthesis_does_not_get_a_line_of_its_own() {
    let text = "not\n  ( -- a\n  /* b */ (\n  /* c */\n  not true))";
    prints(text, "copy .", text);
}

#[test]
fn a_comment_beside_a_field_keeps_its_place_in_the_line() {
    for fields in [
        "-- a\n  Int -- b\n  (List D) /* c */ Int",
        "(Int -- a\n  ) /* b */ Int",
        "(/* a */ Int) Bool -- b",
    ] {
        let text = format!("data D =\n  | c {fields}\nin\n0");
        prints(&text, "copy .", &text);
    }
}
