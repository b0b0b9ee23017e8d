//! No accepted edit is lost, and nothing else is overwritten.

use std::fs;

use pantograph_tests::tab::Backend;
use serde_json::json;

use crate::server::Server;

#[test]
fn an_edit_is_on_disk_when_it_is_answered() {
    let mut server = Server::on("-- sum\n1 + ?");
    assert_eq!(server.tab("").fill("2"), None);
    server.kill();
    assert_eq!(server.saved(), "-- sum\n1 + 2\n");
    assert_eq!(fs::read_dir(server.file.parent().unwrap()).unwrap().count(), 1);
}

#[test]
fn looking_copying_and_switching_rules_write_nothing() {
    let server = Server::on("1   +   2");
    let mut tab = server.tab("");
    assert_eq!(tab.act(json!({ "do": "copy" })), None);
    assert_eq!(tab.ask("offers", json!({ "text": "* 3", "choice": 0 }))["offers"]["total"], 1);
    assert_eq!(tab.act(json!({ "do": "rules", "repairs": [] })), None);
    assert_eq!(server.tab("reverse").fill("tail"), None);
    assert_eq!(server.saved(), "1   +   2");
}

#[test]
fn the_encoding_and_line_ends_are_kept() {
    let server = Server::on(b"-- gr\xf6\xdfe\r\nfun n : Int => n + ?\r\n");
    let mut tab = server.tab("");
    assert_eq!(tab.fill("2"), None);
    let saved = b"-- gr\xf6\xdfe\r\nfun n : Int => n + 2\r\n";
    assert_eq!(fs::read(&server.file).unwrap(), saved);

    // An edit that cannot be saved is not made.
    tab.act(json!({ "do": "go", "motion": "start" }));
    tab.act(json!({ "do": "go", "motion": "binder" }));
    assert!(tab.accept("数").unwrap().contains("windows-1252"));
    assert_eq!(fs::read(&server.file).unwrap(), saved);
    assert_eq!(tab.view["canRedo"], false);
    assert_eq!(tab.act(json!({ "do": "undo" })), None);
    assert!(tab.text().ends_with("n + ?\n"));
}

#[test]
fn comments_keep_their_bytes_through_edits_and_undo() {
    // Shift JIS, whose `あ` ends in the byte of a no-break space, and line ends of two kinds.
    let before = b"-- \x82\xa0 \r\n(? : Int) /* a \n b\t\r\n*/ + 1\n";
    let kept: [&[u8]; 2] = [b"-- \x82\xa0 \r\n", b"/* a \n b\t\r\n*/"];
    let server = Server::on(before);
    let has = |part: &[u8]| fs::read(&server.file).unwrap().windows(part.len()).any(|w| w == part);
    let mut tab = server.tab("");
    assert_eq!(tab.fill("2"), None);
    assert!(kept.iter().all(|part| has(part)));

    fs::write(&server.file, "7\n").unwrap();
    tab.act(json!({ "do": "copy" }));
    assert_eq!(tab.act(json!({ "do": "undo" })), None);
    let saved = server.saved();
    assert!(saved.contains("-- \u{201a}\u{a0} \n") && has(kept[1]), "{saved:?}");
}

#[test]
fn a_tab_that_is_behind_cannot_edit_until_it_has_seen_the_program() {
    let server = Server::on("(? : Int)");
    let (mut first, mut second) = (server.tab(""), server.tab(""));
    assert_eq!(first.accept("1"), None);
    assert!(second.accept("2").unwrap().contains("changed elsewhere"));
    assert_eq!(server.saved(), "1\n");
    assert_eq!(second.accept("+ 2"), None);
    assert_eq!(server.saved(), "1 + 2\n");
}

#[test]
fn a_change_from_outside_is_loaded_and_can_be_undone() {
    let server = Server::on("1 + ?");
    let mut tab = server.tab("");
    tab.fill("2");
    fs::write(&server.file, "true  -- mine").unwrap();
    assert!(tab.accept("3").is_some());
    assert_eq!((server.saved(), tab.text()), ("true  -- mine".into(), "true -- mine\n".into()));
    for (verb, saved) in
        [("undo", "1 + 2\n"), ("undo", "1 + ?\n"), ("redo", "1 + 2\n"), ("redo", "true -- mine\n")]
    {
        assert_eq!(tab.act(json!({ "do": verb })), None);
        assert_eq!(server.saved(), saved);
    }
}

#[test]
fn a_change_that_keeps_the_time_and_length_is_not_overwritten() {
    let server = Server::on("1 + ?");
    let mut tab = server.tab("");
    let time = fs::metadata(&server.file).unwrap().modified().unwrap();
    fs::write(&server.file, "7 + ?").unwrap();
    fs::File::options().write(true).open(&server.file).unwrap().set_modified(time).unwrap();
    assert!(tab.fill("2").unwrap().contains("changed outside"));
    assert_eq!(server.saved(), "7 + ?");
    assert_eq!(tab.fill("2"), None);
    assert_eq!(server.saved(), "7 + 2\n");
}

#[test]
fn a_file_that_is_broken_or_gone_is_overwritten_only_on_request() {
    let server = Server::on("1 + ?");
    let mut tab = server.tab("");
    fs::write(&server.file, "1 +\n+").unwrap();
    assert!(tab.fill("2").is_some());
    assert!(tab.view["conflict"].as_str().unwrap().starts_with("line 2"));
    assert_eq!(server.saved(), "1 +\n+");

    fs::remove_file(&server.file).unwrap();
    assert!(tab.fill("2").is_some());
    assert!(!server.file.exists());
    assert_eq!(tab.act(json!({ "do": "overwrite" })), None);
    assert_eq!(tab.fill("2"), None);
    assert_eq!(server.saved(), "1 + 2\n");
}

#[test]
fn an_empty_file_is_a_hole() {
    let server = Server::on("");
    assert_eq!(server.tab("").accept("true"), None);
    assert_eq!(server.saved(), "true\n");
}

#[test]
fn json_of_the_authors_editor_opens_and_is_never_written() {
    const SAVED: &str =
        r#"{"tag":"Expr","values":[{"tag":"Left","value":{"tag":"NilRule","values":[]}},[]]}"#;
    let server = Server::on(SAVED);
    let mut tab = server.tab("");
    assert_eq!(tab.view["storage"], "imported");
    assert_eq!((tab.accept("cons 1 @"), tab.act(json!({ "do": "overwrite" }))), (None, None));
    assert_eq!((tab.text(), server.saved()), ("cons 1 nil\n".into(), SAVED.into()));
}
