//! `check` and `fmt` on several files.

use std::fs::read_to_string;

use pantograph_tests::pantograph;
use serde_json::Value;

use crate::Folder;

#[test]
fn a_faulty_file_does_not_stop_the_others() {
    let folder = Folder::new();
    let [bad, good] = [("bad.pg", "1 + true"), ("good.pg", "1+?")].map(|(n, t)| folder.file(n, t));
    let output = pantograph(&["check", &bad, &good], "");
    assert_eq!(output.stdout, format!("{good}: Int\n{good}:1:3  hole  Int\n"));
    assert!(output.status == 1 && output.stderr.contains(&format!("{bad}:1:5")));

    assert_eq!(pantograph(&["fmt", "--in-place", "missing.pg", &bad, &good], "").status, 2);
    assert_eq!(read_to_string(good).unwrap(), "1 + ?\n");
}

#[test]
fn json_has_one_line_for_each_file() {
    let folder = Folder::new();
    let files = [folder.file("a.pg", "1"), folder.file("b.pg", "b"), "missing.pg".into()];
    for command in [&["check"][..], &["fmt"], &["fmt", "--check"]] {
        let output =
            pantograph(&[command, &["--json", &files[0], &files[1], &files[2]]].concat(), "");
        let lines: Vec<Value> = output.stdout.lines().map(|it| it.parse().unwrap()).collect();
        assert_eq!(Vec::from_iter(lines.iter().map(|it| it["file"].as_str().unwrap())), files);
        assert_eq!(
            Vec::from_iter(lines.iter().map(|it| it["errors"].is_array())),
            [false, true, true]
        );
    }
}

#[test]
fn fmt_check_names_just_the_files_that_in_place_would_write() {
    let folder = Folder::new();
    let texts: [(&[u8], bool); 7] = [
        (b"1 + 2\n", false),
        (b"1+2\n", true),
        (b"1 + 2", true),
        (b"-- gr\xf6\xdfe  \r\n1 + 2\r\n", false),
        (b"\xef\xbb\xbf1 + 2\n", false),
        (b"\xff\xfe1\0\n\0", false),
        (b"fun x => x + 1\n", true),
    ];
    for (text, changes) in texts {
        let file = folder.file("program.pg", text);
        let output = pantograph(&["fmt", "--check", &file], "");
        assert_eq!(output.stdout, if changes { format!("{file}\n") } else { String::new() });
        assert_eq!(output.status, i32::from(changes));
        assert_eq!(std::fs::read(&file).unwrap(), text);
        pantograph(&["fmt", "--in-place", &file], "");
        assert_eq!(std::fs::read(&file).unwrap() != text, changes);
        assert_eq!(pantograph(&["fmt", "--check", &file], "").status, 0);
    }
}
