//! Every error of a program in one run.

use pantograph_checker::generate::Generator;
use pantograph_spec::{Error, ErrorKind, Language, limits};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

/// The text that each error points at.
fn marked(text: &str) -> Vec<&str> {
    let errors = Language::core().diagnose(text).unwrap_err();
    errors.iter().map(|error| &text[error.span.unwrap().range()]).collect()
}

#[test]
fn every_type_error_and_unbound_name_is_reported_in_order() {
    assert_eq!(
        marked("let a = 1 + true in let b = not a in c (b + d)"),
        ["true", "a", "c", "b", "d"]
    );
    assert_eq!(marked("(fun f => f f) (_ @)"), ["f", "_", "@"]);
}

#[test]
fn an_error_causes_no_others() {
    assert_eq!(marked("let a = nope in a + a * a"), ["nope"]);
    assert_eq!(marked("let f : = fun n => f n in f 1"), ["="]);
    assert_eq!(marked("let add a, b = a + b in add 1 2"), [","]);
    assert_eq!(marked("let a = (1 + let b = 2 in b in a"), ["in"]);
    assert_eq!(marked("if + then let a = 1 in a else (let b = 2 in b)"), ["+"]);
    assert_eq!(marked("let a = 1 in ¿ a"), ["¿"]);
}

#[test]
fn reading_goes_on_at_the_next_definition() {
    assert_eq!(marked("let a = 1 + * in let b : Lst = 2 in let c = ) in a"), ["*", "Lst", ")"]);
    assert_eq!(marked("let a = \"text\" in let b = [1;] in not 3"), ["\"", ";", "3"]);
    assert_eq!(marked("let a = 1\nlet b = 2\nlet c = not 3 in a + b"), ["let", "let", "3"]);
    assert_eq!(marked("let a =\n  1 * *\n  let b = 2 in b\nin b"), ["*", "b"]);
    assert_eq!(marked("fun x, y => let a = * in let b = / in a"), [",", "*", "/"]);
}

#[test]
fn a_faulty_annotation_still_binds_its_name() {
    for (annotation, fault) in [(": int", "int"), (": List", "List"), (": Int ->", "="), (":", "=")]
    {
        assert_eq!(marked(&format!("let a {annotation} = 1 in a + 1")), [fault]);
    }
}

#[test]
fn the_layout_tells_which_let_lacks_its_in() {
    let text = "let f = fun x =>\n  let y = x + 1\n  y * 2\nin\nlet g = not 3 in\nf zz";
    assert_eq!(marked(text), ["in", "3", "zz"]);
    assert!(Language::core().diagnose(text).unwrap_err()[0].message.contains("`let` at 2:3"));
}

#[test]
fn an_error_outside_the_definitions_hides_none_of_theirs() {
    let start = "let a = not 1 in\nlet b = zz in\n";
    for (rest, later) in [
        ("a +", &[""][..]),
        ("let c = (", &[""]),
        ("1 + not if", &["if"]),
        ("(* in *)\nlet c = not 2 in c", &["*", "2"]),
        ("// let in\nlet c = not 2 in c", &["/", "2"]),
        ("/* oops\nlet c = not 2 in c", &["/*"]),
    ] {
        assert_eq!(marked(&format!("{start}{rest}")), [&["1", "zz"], later].concat(), "{rest}");
    }
}

#[test]
fn what_other_languages_quote_is_passed_whole() {
    assert_eq!(marked("let a = 1 (* used in b *) in not 2"), ["*", "2"]);
    assert_eq!(marked("let a = \"log in\" in not 2"), ["\"", "2"]);
    assert_eq!(marked("let a = 1 and b = 2 in a + b"), ["="]);
}

#[test]
fn the_errors_of_one_program_are_bounded() {
    for line in ["let a = nope in\n", "let a = (1 in\n"] {
        let errors =
            Language::core().diagnose(&(line.repeat(limits::ERRORS + 50) + "0")).unwrap_err();
        assert_eq!(errors.len(), limits::ERRORS + 1);
        assert_eq!(errors[limits::ERRORS].kind, ErrorKind::Limit);
    }
}

#[test]
fn the_error_of_plain_reading_is_among_them_whatever_is_broken() {
    let (core, mut random) = (Language::core(), ChaCha8Rng::seed_from_u64(13));
    let strays = [
        "let", "in", "\nlet", "\n  let", "\nin", "\"", "(*", "//", "(", ")", "=", "¿", "/*", "`",
        "true", "x", "{", "fun", ":",
    ];
    let mut several = 0;
    for case in 0..3000 {
        let text = core.printer().print(&Generator::new(&core, 13, case).program(40)).text;
        let mut words: Vec<&str> = text.split(' ').collect();
        for _ in 0..random.random_range(1..4) {
            let at = random.random_range(0..words.len());
            words[at] = strays[random.random_range(0..strays.len())];
        }
        let text = words.join(" ");
        match (core.read_program(&text), core.diagnose(&text)) {
            (Ok(_), Ok(_)) => {}
            (Err(first), Err(all)) => {
                // Only the layout can show that a fault lies earlier than where it was met.
                let is_it =
                    |error: &Error| error.span == first.span || error.message.contains("its `in`");
                assert!(all.iter().any(is_it), "{text}");
                several += usize::from(all.len() > 1);
            }
            _ => panic!("only one of the two reads {text}"),
        }
    }
    assert!(several > 100, "{several}");
}
