//! The manual tells the truth: each `console` block is run, and each link leads somewhere.

use std::path::PathBuf;

use pantograph_tests::root;

fn pages() -> Vec<(PathBuf, String)> {
    let listed = ["docs", "proofs-notes"]
        .into_iter()
        .flat_map(|folder| root().join(folder).read_dir().unwrap());
    let paths = listed.map(|entry| entry.unwrap().path()).chain([root().join("README.md")]);
    let pages = paths.filter(|path| path.extension().is_some_and(|extension| extension == "md"));
    pages.map(|path| (path.clone(), std::fs::read_to_string(path).unwrap())).collect()
}

/// Whether the lines are as shown, where a line `...` stands for any number of them.
fn matches(shown: &[&str], actual: &[&str]) -> bool {
    match shown.split_first() {
        None => actual.is_empty(),
        Some((&"...", rest)) => (0..=actual.len()).any(|skipped| matches(rest, &actual[skipped..])),
        Some((line, rest)) => {
            actual.first().map(|found| found.trim_end()) == Some(line)
                && matches(rest, &actual[1..])
        }
    }
}

#[test]
fn a_line_of_dots_matches_only_what_is_left_out() {
    assert!(matches(&["a", "...", "d"], &["a", "b", "c", "d"]));
    assert!(!matches(&["a", "...", "d"], &["a", "d", "e"]) && !matches(&["a"], &["b"]));
}

#[cfg(unix)]
#[test]
fn every_command_in_the_manual_prints_what_is_shown() {
    let folder = pantograph_tests::binary().parent().unwrap().display();
    let (path, mut count) = (format!("{folder}:{}", std::env::var("PATH").unwrap()), 0);
    for (page, text) in pages() {
        // A page may write files, so each gets a folder of its own that looks like the repository.
        let here = tempfile::tempdir().unwrap();
        for entry in root().read_dir().unwrap().map(Result::unwrap) {
            std::os::unix::fs::symlink(entry.path(), here.path().join(entry.file_name())).unwrap();
        }
        let blocks =
            text.split("```console").skip(1).map(|rest| rest.split("\n```").next().unwrap());
        for example in blocks.flat_map(|block| block.split("\n$ ").skip(1)) {
            let joined = example.replace("\\\n", "");
            let (command, shown) = joined.split_once('\n').unwrap_or((&joined, ""));
            let command = command.replace("cargo run -q --", "pantograph");
            let mut shell = std::process::Command::new("sh");
            let output = shell
                .args(["-c", &command])
                .env("PATH", &path)
                .current_dir(&here)
                .output()
                .unwrap();
            let actual = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
            let [shown_lines, lines] =
                [shown, &actual].map(|text| text.trim_end().lines().collect::<Vec<_>>());
            assert!(
                matches(&shown_lines, &lines),
                "{}: `{command}` printed\n{actual}",
                page.display()
            );
            count += 1;
        }
    }
    assert!(count > 10);
}

#[test]
fn every_link_to_a_file_leads_somewhere() {
    for (page, text) in pages() {
        let prose: String = text.split('`').step_by(2).collect();
        let targets = prose.split("](").skip(1).filter_map(|rest| rest.split([')', '#']).next());
        for target in targets.filter(|target| !target.contains("://")) {
            assert!(page.parent().unwrap().join(target).exists(), "{}: {target}", page.display());
        }
    }
}
