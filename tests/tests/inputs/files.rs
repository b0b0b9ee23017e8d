//! Files as people save them.

use std::fs;

use pantograph_tests::pantograph;
use tempfile::NamedTempFile;

use crate::saved::{EXAMPLE, saved};
use crate::{SUMS, assert_contains, fails, succeeds};

const PROGRAM: &str = "-- Größe\nlet größe : Int = 1 in\n/* two\nlines */\ngröße + ?\n";
const SCRIPT: &str = "-- é\nfill größe.1.1 größe * 2\nrename größe été\n";

type Saving = fn(&str) -> Vec<u8>;

/// The ways that `--in-place` has to keep.
const ENCODINGS: [(&str, Saving); 9] = [
    ("UTF-8", |text| text.into()),
    ("a byte-order mark", |text| format!("\u{feff}{text}").into()),
    ("UTF-16LE", |text| utf16(&format!("\u{feff}{text}"), u16::to_le_bytes)),
    ("UTF-16BE", |text| utf16(&format!("\u{feff}{text}"), u16::to_be_bytes)),
    ("UTF-16BE, unmarked", |text| utf16(text, u16::to_be_bytes)),
    ("UTF-16LE, unmarked, CRLF", |text| utf16(&text.replace('\n', "\r\n"), u16::to_le_bytes)),
    ("Windows-1252", |text| text.chars().map(|letter| letter as u8).collect()),
    ("CRLF", |text| text.replace('\n', "\r\n").into()),
    ("CR", |text| text.replace('\n', "\r").into()),
];

const TYPINGS: [(&str, Saving); 5] = [
    ("tabs", |text| text.replace(" : ", "\t:\t").replace(",", ",\t").into()),
    ("no-break spaces", |text| text.replace(' ', "\u{a0}").into()),
    ("blank lines", |text| format!("\n \n{}\n\n", text.replace("in\n", "in \n")).into()),
    ("no final line end", |text| text.trim_end().into()),
    ("decomposed accents", |text| text.replace('ö', "o\u{308}").replace('é', "e\u{301}").into()),
];

fn utf16(text: &str, order: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(order).collect()
}

fn file(bytes: impl AsRef<[u8]>) -> NamedTempFile {
    let file = NamedTempFile::new().unwrap();
    fs::write(&file, bytes).unwrap();
    file
}

fn path(file: &NamedTempFile) -> &str {
    file.path().to_str().unwrap()
}

#[test]
fn every_reader_gives_the_same_result_however_the_file_was_saved() {
    let (program, rules) = (file(PROGRAM), format!("{SUMS}rule été: ==> Sum Int Int\n"));
    let form = file("case[été, l => l, r => r]");
    for (text, arguments) in [
        (PROGRAM, &["fmt", "-"][..]),
        (SCRIPT, &["edit", path(&program), "-"]),
        (&rules, &["fmt", path(&form), "--language", "-"]),
        (&saved(EXAMPLE).replace(',', ",\n "), &["fmt", "-"]),
        ("-- é\ndown{größe\n+ 1}[-größe : Int, -été : Int\n|- id]\n", &["explore", "-"]),
    ] {
        let expected = succeeds(arguments, text);
        for (name, save) in ENCODINGS.iter().chain(&TYPINGS) {
            assert_eq!(succeeds(arguments, save(text)), expected, "{name}");
        }
    }
}

#[test]
fn places_do_not_depend_on_the_encoding() {
    for (name, save) in ENCODINGS.iter().chain(&TYPINGS[4..]) {
        assert_eq!(succeeds(&["check", "-"], save(PROGRAM)), "Int\n5:9  hole  Int\n", "{name}");
    }
}

#[test]
fn in_place_keeps_the_encoding_and_the_line_ends() {
    let expected = succeeds(&["edit", "-", "-e", "rename größe été"], PROGRAM);
    for (name, save) in ENCODINGS {
        let file = file(save(PROGRAM));
        assert_eq!(
            succeeds(&["edit", path(&file), "--in-place", "-e", "rename größe été"], ""),
            ""
        );
        assert_eq!(fs::read(&file).unwrap(), save(&expected), "{name}");
    }
}

#[test]
fn in_place_leaves_the_file_alone_if_anything_fails() {
    let bytes = ENCODINGS[6].1(PROGRAM);
    let file = file(&bytes);
    for (status, command, reason) in
        [(1, "erase .9", "no term at"), (2, "rename größe α", "has no `α`")]
    {
        let arguments = ["edit", path(&file), "--in-place", "-e", "erase .0", "-e", command];
        assert_contains(&fails(status, &arguments, ""), reason);
        assert_eq!(fs::read(&file).unwrap(), bytes);
    }
}

#[cfg(unix)]
#[test]
fn in_place_keeps_permissions_and_links_and_leaves_nothing_behind() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let folder = tempfile::tempdir().unwrap();
    let (target, link) = (folder.path().join("a.pg"), folder.path().join("b.pg"));
    let arguments = ["fmt", "--in-place", link.to_str().unwrap()];
    fs::write(&target, "1+2").unwrap();
    symlink(&target, &link).unwrap();
    fs::set_permissions(&target, fs::Permissions::from_mode(0o444)).unwrap();
    assert_contains(&fails(2, &arguments, ""), "read-only");
    fs::set_permissions(&target, fs::Permissions::from_mode(0o750)).unwrap();
    succeeds(&arguments, "");
    assert_eq!(fs::read_to_string(&target).unwrap(), "1 + 2\n");
    assert_eq!(fs::metadata(&target).unwrap().permissions().mode() & 0o777, 0o750);
    assert!(link.is_symlink() && fs::read_dir(&folder).unwrap().count() == 2);
}

#[test]
fn what_cannot_be_read_is_a_wrong_call() {
    assert_contains(&fails(2, &["check", "no-such.pg"], ""), "cannot read no-such.pg");
    assert_contains(&fails(2, &["check", "examples"], ""), "cannot read examples");
    assert_contains(&fails(2, &["check", "-"], b"\x7fELF\x02\0\0\0\0"), "not text");
    assert_contains(&fails(2, &["check", "-"], b"\xef\xbb\xbf1 \xff"), "not text");
    assert_contains(&fails(2, &["check", "-"], "let x = 1 in\nx\0 + 12"), "line 2 has a NUL");
    assert_contains(&fails(2, &["fmt", "-", "--in-place"], "1"), "needs a file");
    assert_contains(&fails(2, &["edit", "-", "-"], "undo"), "only one argument can be `-`");
    assert_contains(&fails(2, &["run", "-", "--language", "-"], SUMS), "only one argument");
    assert_eq!(pantograph(&["check", "-"], "").status, 1);
}
