//! A server of the test's own.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::{Ipv4Addr, TcpStream};
use std::path::PathBuf;
use std::process::{Child, Command, Stdio};

use pantograph_tests::binary;
use pantograph_tests::tab::Backend;
use serde_json::Value;
use tempfile::TempDir;

pub struct Server {
    pub port: u16,
    pub file: PathBuf,
    child: Child,
    _directory: TempDir,
}

impl Server {
    pub fn on(contents: impl AsRef<[u8]>) -> Server {
        Server::with(contents, &[])
    }

    pub fn with(contents: impl AsRef<[u8]>, options: &[&str]) -> Server {
        let directory = TempDir::new().unwrap();
        let file = directory.path().join("program.pg");
        std::fs::write(&file, contents).unwrap();
        let mut command = Command::new(binary());
        command.args(["serve", "program.pg", "--no-open"]).args(options);
        let mut child = command.current_dir(&directory).stdout(Stdio::piped()).spawn().unwrap();
        let mut address = String::new();
        BufReader::new(child.stdout.take().unwrap()).read_line(&mut address).unwrap();
        let port = address.strip_prefix("http://127.0.0.1:").and_then(|it| it.strip_suffix("/\n"));
        Server { port: port.unwrap().parse().unwrap(), file, child, _directory: directory }
    }

    pub fn kill(&mut self) {
        self.child.kill().unwrap();
        self.child.wait().unwrap();
    }

    pub fn saved(&self) -> String {
        std::fs::read_to_string(&self.file).unwrap()
    }

    /// Sends a request line with its headers, and a body. Gives the status and the whole response.
    pub fn send(&self, head: &str, body: &str) -> (u16, String) {
        let mut stream = TcpStream::connect((Ipv4Addr::LOCALHOST, self.port)).unwrap();
        let request = format!("{}\r\nConnection: close\r\n\r\n{body}", head.replace('\n', "\r\n"));
        // A server that refuses a request may hang up before it has read it all.
        let _ = stream.write_all(request.as_bytes());
        let mut response = String::new();
        let _ = stream.read_to_string(&mut response);
        (response[9..12].parse().unwrap(), response)
    }

    /// The head of a POST that the page would send.
    pub fn head(&self, route: &str, length: usize) -> String {
        format!(
            "POST /api/{route} HTTP/1.1\nHost: 127.0.0.1:{}\nContent-Type: application/json\n\
             Content-Length: {length}",
            self.port
        )
    }
}

impl Backend for Server {
    #[track_caller]
    fn ask(&self, route: &str, request: Value) -> Value {
        let body = request.to_string();
        let (status, response) = self.send(&self.head(route, body.len()), &body);
        assert_eq!(status, 200, "{request}\n{response}");
        serde_json::from_str(response.split_once("\r\n\r\n").unwrap().1).unwrap()
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        self.kill();
    }
}
