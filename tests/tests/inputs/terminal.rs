//! Colour, control characters and closed pipes.

use std::process::{Command, Stdio};

use pantograph_tests::{binary, root};

fn pantograph(arguments: &[&str]) -> Command {
    let mut command = Command::new(binary());
    command.args(arguments).current_dir(root()).stdin(Stdio::null());
    command
}

#[test]
fn no_color_is_respected() {
    for arguments in [&["check", "-"][..], &["--help"], &["chekc"]] {
        let has_colour = |no_color: &str| {
            let mut command = pantograph(arguments);
            let output =
                command.env("CLICOLOR_FORCE", "1").env("NO_COLOR", no_color).output().unwrap();
            [output.stdout, output.stderr].concat().contains(&0x1b)
        };
        assert!(has_colour("") && !has_colour("1"), "{arguments:?}");
    }
}

#[test]
fn a_message_quotes_no_control_character() {
    let shown = crate::fails(1, &["check", "-"], "1 + true -- \u{1b}[2J\u{7}\u{9b}");
    assert!(!shown.contains(|c: char| c.is_control() && c != '\n'), "{shown:?}");
}

#[test]
fn a_closed_pipe_ends_the_program_quietly() {
    let map = "examples/map.pg";
    for arguments in [
        &["fmt", map][..],
        &["check", map, "--json"],
        &["edit", map],
        &["run", "examples/section-4.pg"],
        &["extract", "--markdown"],
        &["completions", "bash"],
        &["--help"],
    ] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let output = pantograph(arguments).stdout(writer).output().unwrap();
        assert_eq!((output.status.code(), &*output.stderr), (Some(0), &b""[..]), "{arguments:?}");
    }
}

#[test]
fn a_closed_pipe_hides_no_failure() {
    let loops = "proofs-notes/counterexamples/confluence-recursion";
    for call in [
        "pairs --rules paper --check --extras 0 --edits 100".to_owned(),
        "pairs --rules paper --check --extras 0 --edits 100 --json".to_owned(),
        format!("verify {loops}.pg {loops}.script --rules paper"),
    ] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let output = pantograph(&Vec::from_iter(call.split(' '))).stdout(writer).output().unwrap();
        assert_eq!(output.status.code(), Some(1), "{call}");
        assert!(output.stderr.starts_with(b"error: "), "{call}");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_no_closed_pipe() {
    let full = std::fs::File::options().write(true).open("/dev/full").unwrap();
    let output = pantograph(&["fmt", "examples/map.pg"]).stdout(full).output().unwrap();
    assert_eq!(output.status.code(), Some(2));
}

#[test]
fn a_closed_standard_error_changes_no_status() {
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    assert_eq!(pantograph(&["check", "-"]).stderr(writer).status().unwrap().code(), Some(1));
}
