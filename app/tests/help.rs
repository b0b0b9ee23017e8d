//! `--help`. Having a test here also makes `cargo test` build the binary for the `tests` crate.

use std::process::Command;

fn help(arguments: &[&str]) -> String {
    let output = Command::new(env!("CARGO_BIN_EXE_pantograph"))
        .args(arguments)
        .arg("--help")
        .output()
        .unwrap();
    assert!(output.status.success());
    String::from_utf8(output.stdout).unwrap()
}

#[test]
fn every_command_has_an_example() {
    let overview = help(&[]);
    let listed = overview.lines().skip_while(|line| *line != "Commands:").skip(1);
    let names =
        listed.map_while(|line| line.split_whitespace().next()).filter(|name| *name != "help");
    let names: Vec<&str> = names.collect();
    assert!(names.contains(&"edit"));
    for name in names {
        let page = help(&[name]);
        let examples = page.split_once("Example").map_or("", |(_, rest)| rest);
        assert!(examples.contains(&format!("pantograph {name}")), "{name} has no example");
    }
}
