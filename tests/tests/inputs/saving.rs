//! What a save leaves as it was: the bytes of comments, and all that the system knows of the file.

use std::fs;
use std::path::PathBuf;
use std::time::SystemTime;

use tempfile::TempDir;

use crate::{assert_contains, fails, succeeds};

/// A file in a directory of its own.
fn file(bytes: impl AsRef<[u8]>) -> (TempDir, PathBuf) {
    let directory = tempfile::tempdir().unwrap();
    let path = directory.path().join("a.pg");
    fs::write(&path, bytes).unwrap();
    (directory, path)
}

/// What a file holds after these commands.
fn edited(bytes: impl AsRef<[u8]>, commands: &[&str]) -> Vec<u8> {
    let (_directory, path) = file(bytes);
    let mut arguments = vec!["edit", "--in-place", path.to_str().unwrap()];
    arguments.extend(commands.iter().flat_map(|command| ["-e", command]));
    succeeds(&arguments, "");
    fs::read(&path).unwrap()
}

fn edited_text(text: &str, commands: &[&str]) -> String {
    String::from_utf8(edited(text, commands)).unwrap()
}

#[test]
fn a_comment_keeps_its_bytes_in_any_encoding() {
    let every_byte: Vec<u8> = (1..=255).filter(|byte| !b"\r\n*".contains(byte)).collect();
    for (name, words) in [
        ("Shift JIS", &b"\x82\xa0\x82\xa2\x82\xa0"[..]),
        ("code page 866", b"\xaf\xa0\xa0 \xa0"),
        ("UTF-8 with a stray byte", b"voil\xc3\xa0 \xff voil\xc3\xa0"),
        ("every byte", &every_byte),
        ("decomposed accents", "e\u{301} \u{212b}".as_bytes()),
        ("spaces", "a\u{a0}b\u{202f}c \t\u{3000}\u{2028}".as_bytes()),
    ] {
        let line = [b"-- ", words].concat();
        let block = [b"/* ", words, b"\r\n ", words, b" */"].concat();
        let program = [&line[..], b"\n", &block, b"\n1 + ? ", &line, b"\n"].concat();
        let saved = edited(program, &["fill .1 2"]);
        let count = |part: &[u8]| saved.windows(part.len()).filter(|it| *it == part).count();
        assert_eq!([count(&line), count(&block)], [2, 1], "{name}");
    }
}

#[test]
fn a_comment_keeps_its_bytes_in_utf_16() {
    let program = |term: &str| {
        let text = format!("\u{feff}-- e\u{301}\u{a0}𝜆 \r\n/* a \n b */\r\n{term}\r\n");
        Vec::from_iter(text.encode_utf16().flat_map(u16::to_be_bytes))
    };
    assert_eq!(edited(program("1 + ?"), &["fill .1 2"]), program("1 + 2"));
}

#[test]
fn a_block_comment_is_indented_as_it_is_printed_and_changes_in_no_other_way() {
    for margin in ["", "      "] {
        let program =
            format!("let a : Int =\n{margin}/* b\n \n{margin}   c_d \n{margin}*/\n1 in a\n");
        let printed = succeeds(&["edit", "-", "-e", "rename a e"], &program);
        let expected = printed.replace("b\n\n", "b\n \n").replace("c_d", "c\u{a0}d ");
        assert_eq!(edited_text(&program.replace('_', "\u{a0}"), &["rename a e"]), expected);
    }
}

#[test]
fn comments_that_read_alike_each_keep_their_own_spelling() {
    let (composed, decomposed) = ("/* \u{e9} */ 11", "/* e\u{301} */ 22");
    let program = format!("if true then {composed} else {decomposed}\n");
    let swapped = edited_text(&program, &["swap .1 .2"]);
    assert!(swapped.contains(composed) && swapped.contains(decomposed), "{swapped:?}");
    let program = "-- a \n-- a\n-- a\t\n?\n";
    assert_eq!(edited_text(program, &["fill . 1"]), program.replace('?', "1"));
}

#[test]
fn a_copy_of_a_comment_is_spelled_like_the_original() {
    let saved = edited_text("0 + (1 + /* a\u{a0}b */ 2) + ?\n", &["copy .0.1", "paste .1"]);
    assert!(saved.contains("/* a\u{a0}b */") && !saved.contains("a b"), "{saved:?}");
}

#[test]
fn a_name_in_backticks_starts_no_comment() {
    let program = "fun `a\\`/*` : Int =>\r\n  -- b \r\n  ?\r\n";
    assert_contains(&edited_text(program, &["fill .0 1"]), "-- b \r\n");
    let program = "fun `--` : Int => /* b\u{a0} */ ? + 1\n";
    assert_eq!(edited_text(program, &["fill .0.0 2"]), program.replace('?', "2"));
}

#[test]
fn unchanged_lines_keep_their_ends() {
    let program = "-- a\r\n-- b\n-- b\r/* c\n d\r\n e\r */\n1 + ?\n";
    let expected = program.replace("1 + ?\n", "1 + 2\r\n");
    assert_eq!(edited_text(program, &["fill .1 2"]), expected);
}

#[test]
fn a_file_that_would_not_change_is_not_written() {
    for text in ["1 + 2\n", "-- e\u{301} \r\n-- b\n1 + 2\r"] {
        let (_directory, path) = file(text);
        let (name, long_ago) = (path.to_str().unwrap(), SystemTime::UNIX_EPOCH);
        fs::File::options().write(true).open(&path).unwrap().set_modified(long_ago).unwrap();
        succeeds(&["fmt", "--in-place", name], "");
        succeeds(&["edit", "--in-place", name, "-e", "erase .0", "-e", "undo"], "");
        assert_eq!(fs::metadata(&path).unwrap().modified().unwrap(), long_ago, "{text:?}");
    }
}

#[test]
fn bytes_that_break_the_encoding_are_refused_with_their_line() {
    let lone_surrogate = b"\xff\xfe1\0\n\0-\0-\0\0\xd8\n\0";
    for (bytes, encoding) in [(&b"\xef\xbb\xbf1\r-- \xff"[..], "UTF-8"), (lone_surrogate, "UTF-16")]
    {
        let (_directory, path) = file(bytes);
        let message = fails(2, &["fmt", "--in-place", path.to_str().unwrap()], "");
        assert!(message.contains(encoding) && message.contains("line 2"), "{message}");
        assert_eq!(fs::read(&path).unwrap(), bytes);
    }
}

#[cfg(unix)]
mod unix {
    use std::fs::Permissions;
    use std::os::unix::fs::{MetadataExt, PermissionsExt, chown};
    use std::os::unix::process::CommandExt;
    use std::path::Path;
    use std::process::{Command, Output};

    use super::*;

    const OWNER: u32 = 60_001;
    const COLLEAGUE: u32 = 60_002;
    const GROUP: u32 = 60_003;

    /// An unformatted file of `OWNER` and `GROUP`, in a directory that anyone may write to. Only
    /// the administrator can set that up, so for anyone else these tests are skipped.
    fn shared(mode: u32) -> Option<(TempDir, PathBuf)> {
        let (directory, path) = file("1   +   2");
        if let Err(error) = chown(&path, Some(OWNER), Some(GROUP)) {
            eprintln!("skipped, since a file cannot be given away: {error}");
            return None;
        }
        fs::set_permissions(&path, Permissions::from_mode(mode)).unwrap();
        fs::set_permissions(&directory, Permissions::from_mode(0o777)).unwrap();
        Some((directory, path))
    }

    fn format_as_colleague(path: &Path) -> Output {
        // The build directory may be closed to others. A copy that this process wrote could still
        // be open in another test's child, and then would not start.
        let open = tempfile::tempdir().unwrap();
        let binary = open.path().join("pantograph");
        Command::new("cp").arg(pantograph_tests::binary()).arg(&binary).status().unwrap();
        for path in [open.path(), &binary] {
            fs::set_permissions(path, Permissions::from_mode(0o755)).unwrap();
        }
        let mut command = Command::new(binary);
        command.args(["fmt", "--in-place"]).arg(path).uid(COLLEAGUE).gid(GROUP).output().unwrap()
    }

    #[track_caller]
    fn assert_holds(path: &Path, text: &str, mode: u32) {
        let metadata = fs::metadata(path).unwrap();
        assert_eq!((metadata.uid(), metadata.gid(), metadata.mode() & 0o777), (OWNER, GROUP, mode));
        assert_eq!(fs::read_to_string(path).unwrap(), text);
        assert_eq!(fs::read_dir(path.parent().unwrap()).unwrap().count(), 1);
    }

    #[test]
    fn the_owner_and_group_are_kept_whoever_saves() {
        let Some((_directory, path)) = shared(0o640) else { return };
        succeeds(&["fmt", "--in-place", path.to_str().unwrap()], "");
        assert_holds(&path, "1 + 2\n", 0o640);

        let Some((_directory, path)) = shared(0o660) else { return };
        assert!(format_as_colleague(&path).status.success());
        assert_holds(&path, "1 + 2\n", 0o660);
    }

    #[test]
    fn a_file_that_only_its_owner_may_write_is_not_replaced() {
        let Some((_directory, path)) = shared(0o644) else { return };
        let output = format_as_colleague(&path);
        assert_eq!(output.status.code(), Some(2));
        assert_contains(&String::from_utf8_lossy(&output.stderr), "Permission denied");
        assert_holds(&path, "1   +   2", 0o644);
    }

    #[test]
    fn a_directory_that_cannot_be_written_or_synced_is_named() {
        for (mode, status, words) in [(0o755, 2, "beside it"), (0o733, 0, "could not be synced")] {
            let Some((directory, path)) = shared(0o660) else { return };
            chown(&path, Some(COLLEAGUE), None).unwrap();
            fs::set_permissions(&directory, Permissions::from_mode(mode)).unwrap();
            let output = format_as_colleague(&path);
            assert_eq!(output.status.code(), Some(status));
            assert_contains(&String::from_utf8_lossy(&output.stderr), words);
        }
    }

    #[test]
    fn extended_attributes_are_kept() {
        let (_directory, path) = file("1+2");
        if let Err(error) = xattr::set(&path, "user.origin", b"\0a mail\xff") {
            return eprintln!("skipped, since this file system has no attributes: {error}");
        }
        succeeds(&["fmt", "--in-place", path.to_str().unwrap()], "");
        assert_eq!(fs::read_to_string(&path).unwrap(), "1 + 2\n");
        assert_eq!(xattr::get(&path, "user.origin").unwrap().unwrap(), b"\0a mail\xff");
    }
}
