//! What the server refuses.

use pantograph_tests::pantograph;
use pantograph_tests::tab::Backend;
use serde_json::json;

use crate::server::Server;

#[test]
fn only_its_own_host_is_answered() {
    let server = Server::on("1");
    let (port, get) =
        (server.port, |host: &str| server.send(&format!("GET / HTTP/1.1\nHost: {host}"), "").0);
    assert_eq!(get(&format!("127.0.0.1:{port}")), 200);
    assert_eq!(get(&format!("localhost:{port}")), 200);
    for foreign in
        [format!("site.test:{port}"), format!("localhost.site.test:{port}"), "127.0.0.1".into()]
    {
        assert_eq!(get(&foreign), 403, "{foreign}");
    }
    assert_eq!(server.send("GET / HTTP/1.0", "").0, 403);
}

#[test]
fn only_its_own_page_can_edit() {
    let server = Server::on("1");
    let revision = &server.tab("").view["revision"];
    let body = json!({ "revision": revision, "action": { "do": "delete" } }).to_string();
    let head = server.head("view", body.len());
    let from = |origin: &str| server.send(&format!("{head}\nOrigin: {origin}"), &body).0;
    for foreign in [
        "http://site.test",
        "null",
        "http://127.0.0.1",
        &format!("https://127.0.0.1:{}", server.port),
    ] {
        assert_eq!(from(foreign), 403, "{foreign}");
    }
    // A form can send this type without asking first.
    assert_eq!(server.send(&head.replace("application/json", "text/plain"), &body).0, 415);
    assert_eq!(server.saved(), "1");
    assert_eq!(from(&format!("http://127.0.0.1:{}", server.port)), 200);
    assert_eq!(server.saved(), "(? : Int)\n");
}

#[test]
fn an_oversized_request_is_refused_with_or_without_a_length() {
    let server = Server::on("1");
    assert_eq!(server.send(&server.head("poll", (1 << 20) + 1), "").0, 413);
    let padded = |length: usize| format!("{{{}}}", " ".repeat(length - 2));
    let chunked = server.head("poll", 0).replace("Content-Length: 0", "Transfer-Encoding: chunked");
    let in_chunks =
        |length| server.send(&chunked, &format!("{length:x}\r\n{}\r\n0\r\n\r\n", padded(length))).0;
    assert_eq!(in_chunks((1 << 20) + 1), 413);
    assert_eq!(in_chunks(1 << 20), 200);
}

#[test]
fn no_file_is_served_from_the_disk() {
    let server = Server::on("1");
    let get = |path: &str| {
        server.send(&format!("GET {path} HTTP/1.1\nHost: localhost:{}", server.port), "")
    };
    for path in ["/program.pg", "/../program.pg", "/tsconfig.json"] {
        assert_eq!(get(path).0, 404, "{path}");
    }
    let body = r#"{"document": "program.pg"}"#;
    assert_eq!(server.send(&server.head("text", body.len()), body).0, 404);
    assert!(get("/").1.contains("content-security-policy: default-src 'self'"));
}

#[test]
fn a_malformed_request_is_refused_and_numbers_out_of_range_are_harmless() {
    let server = Server::on("1 + 2");
    for (body, status) in [("{", 400), (r#"{"action": {"do": "dance"}}"#, 422)] {
        assert_eq!(server.send(&server.head("view", body.len()), body).0, status);
    }
    let far = u64::MAX;
    let request = json!({
        "cursor": { "node": 0, "part": { "name": far }, "anchor": u32::MAX },
        "viewport": { "top": far, "rows": far },
        "action": { "do": "drag", "at": { "line": far, "byte": far } },
    });
    assert_eq!(server.ask("view", request)["focus"]["title"], "Operation");
}

#[test]
fn a_bad_start_has_its_exit_status() {
    let server = Server::on("1");
    let taken = pantograph(&["serve", "--no-open", "--port", &server.port.to_string()], "");
    assert!(taken.status == 2 && taken.stderr.contains("cannot listen"), "{taken:?}");
    assert_eq!(pantograph(&["serve", "--no-open", "no-such-folder/new.pg"], "").status, 2);
    let ill_typed = pantograph(&["serve", "--no-open", "-"], "1 + true");
    assert!(ill_typed.status == 1 && ill_typed.stderr.contains(":1:5"), "{ill_typed:?}");
}
