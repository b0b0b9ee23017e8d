//! Every kind of place, and the errors of scripts.

use pantograph_spec::{Place, Script};

use crate::{editors, gives, refuses};

const PROGRAM: &str = "let größe = 1 in\nlet f = fun x => (x + größe) * 2 in\nf 3";

#[test]
fn each_kind_of_place_names_a_node() {
    for editor in editors(PROGRAM) {
        let shown =
            |place: &str| editor.language().show(&editor.term(&place.parse().unwrap()).unwrap());
        assert_eq!(shown(".0"), "1");
        assert_eq!(shown("größe.0"), "1");
        assert_eq!(shown("1:13"), "1");
        assert_eq!(shown("x.0.0.1"), "größe");
        assert_eq!(shown("2:18"), "x + größe");
        assert_eq!(shown("2:21"), "x + größe");
        assert_eq!(shown("2:27"), "größe");
        assert_eq!(shown("2:32"), "2");
        assert_eq!(editor.find(&".".parse().unwrap()), editor.find(&Place::Position(1, 1)));
    }
}

#[test]
fn a_line_and_column_name_the_file_as_loaded() {
    gives("1 + 2", "insert 1:1 3 * @; swap 1:1 1:5; erase 1:5", "3 * ? + 1");
    refuses("1 + 2 * 3", "erase 1:7; insert . 4 * @; erase 1:9", "removed the term");
    gives("1 + 2 * 3", "erase 1:7; undo; erase 1:9", "1 + 2 * ?");
    refuses("1 + 2", "erase 2:1", "no term at 2:1");
}

#[test]
fn a_place_that_names_nothing_or_too_much_says_what_there_is() {
    refuses(
        "(fun x : Int => x) ((fun x : Int => x) 1)",
        "erase x",
        "bound at `.0` (1:1), `.1.0` (1:21)",
    );
    assert_eq!(
        refuses(PROGRAM, "erase grösse", "nothing binds").help.unwrap(),
        "did you mean `größe`?"
    );
    assert_eq!(
        refuses("1 + 2", "erase .2", "no term at `.2`").help.unwrap(),
        "`.` is `@ + @`, whose children are 0 to 1"
    );
    assert_eq!(
        refuses("1 + 2", "delete .0 .", "not inside").help.unwrap(),
        "the outer place comes first"
    );
}

#[test]
fn an_error_points_into_the_script() {
    let at = |script: &'static str| {
        editors(PROGRAM)
            .map(|mut editor| &script[editor.run(script).unwrap_err().span.unwrap().range()])
    };
    assert_eq!(at("-- note\nerase .0\nfill .0  1 + true -- why"), ["true"; 2]);
    assert_eq!(at("erase .0\nerase .7\n"), ["erase .7"; 2]);
    assert_eq!(at("erase .0\ninsret . @ + 1"), ["insret"; 2]);
    assert_eq!(at("annotate f (int / Bool)"), ["int"; 2]);
}

#[test]
fn a_command_reads_back_from_its_text() {
    let text = "insert f.0 fun x => @\ndelete . .0.1\nrename `a b`.1 0 `let`\ncut 3:4\ncopy x .0\nmove . .0 .0.0\nundo";
    let lines: Vec<String> =
        Script::read(text).unwrap().commands().map(ToString::to_string).collect();
    assert_eq!(lines.join("\n"), text);
}

#[test]
fn an_edit_that_does_not_fit_is_refused() {
    refuses("true", "insert . @ + 1", "the term at `@` has type `Bool`");
    refuses("1", "insert . 2", "needs an `@`");
    refuses("1", "insert . @ + @", "only one `@`");
    refuses("fun x : Int => x", "annotate . (Bool / Int)", "the diff starts from `Bool`");
    refuses("1", "annotate . Int", "only a `fun` or a `let`");
    refuses("1", "paste .", "clipboard is empty");
}
