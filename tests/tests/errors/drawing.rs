//! The caret stands under the fault.

use pantograph_tests::pantograph;

/// The line that is quoted, and the one with the carets, each without its margin.
fn drawn(text: &str) -> [String; 2] {
    let stderr = pantograph(&["check", "-"], text).stderr;
    let lines: Vec<&str> = stderr.lines().collect();
    let carets = lines.iter().position(|line| line.ends_with('^')).expect(&stderr);
    [carets - 1, carets].map(|i| lines[i].split_once("| ").unwrap().1.into())
}

#[test]
fn a_wide_letter_takes_two_columns_and_an_accent_none() {
    assert_eq!(drawn("let 数字 = 1 in not 数字")[1], format!("{}^^^^", " ".repeat(20)));
    assert_eq!(drawn("/* e\u{301} */ nope")[1], format!("{}^^^^", " ".repeat(8)));
}

#[test]
fn a_tab_and_a_byte_order_mark_do_not_shift_the_caret() {
    for text in ["\t1 +\tnope", "\u{feff}1 + nope"] {
        let [line, carets] = drawn(text);
        assert_eq!(line.find("nope"), carets.find('^'));
    }
}

#[test]
fn a_long_line_is_cut_and_keeps_its_column() {
    let text = format!("{0}nope + {0}1", "1 + ".repeat(1000));
    let [line, carets] = drawn(&text);
    assert!(line.starts_with('…') && line.ends_with('…') && line.len() < 140);
    assert_eq!(line.chars().position(|letter| letter == 'n'), carets.find('^'));
    assert!(pantograph(&["check", "-"], text).stderr.contains("<stdin>:1:4001"));
}

#[test]
fn users_text_does_not_drive_the_terminal() {
    let stderr = pantograph(&["check", "-"], "/* \u{1b}[2J \u{7} \u{202e} */ nope").stderr;
    assert!(stderr.contains("[2J") && !stderr.contains(['\u{1b}', '\u{7}', '\u{202e}']));
}
