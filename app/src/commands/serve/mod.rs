//! `pantograph serve`: the workbench behind an HTTP server, with a file for its storage.

mod file;
mod guard;
mod page;
mod routes;

use std::io::Write;
use std::net::Ipv4Addr;
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime, UNIX_EPOCH};

use clap::Args;
use pantograph_workbench::{Host, Storage, Workbench};
use tokio::net::TcpListener;

use super::print_json;
use crate::failure::{Failure, Outcome, warn};
use crate::options::RuleOptions;
use crate::source::{Source, is_stdin};
use file::File;

/// Edit a program in a browser, and watch the rules at work
#[derive(Args)]
#[command(after_help = "\
Examples:
  pantograph serve
  pantograph serve program.pg --port 8080 --no-open

The server listens on 127.0.0.1 only, until Ctrl+C. In the page, F1 lists the keys.")]
pub struct Serve {
    /// The program. Every edit is saved to it, unless it is the JSON of the authors' editor or `-`.
    /// A new file is made at the first edit
    program: Option<PathBuf>,
    /// The port; without this, or with 0, any free one
    #[arg(long, value_name = "N", default_value_t = 0, hide_default_value = true)]
    port: u16,
    /// Do not open a browser
    #[arg(long)]
    no_open: bool,
    /// Print the address as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    rules: RuleOptions,
}

impl Serve {
    pub fn run(self, out: &mut dyn Write) -> Outcome {
        let workbench = self.open()?;
        let cannot = |error: std::io::Error| {
            Failure::io(format!("cannot listen on port {}: {error}", self.port))
        };
        let mut runtime = tokio::runtime::Builder::new_current_thread();
        runtime.enable_all().build().map_err(cannot)?.block_on(async {
            let listener =
                TcpListener::bind((Ipv4Addr::LOCALHOST, self.port)).await.map_err(cannot)?;
            let port = listener.local_addr().map_err(cannot)?.port();
            self.announce(&format!("http://127.0.0.1:{port}/"), out)?;
            axum::serve(listener, routes::router(workbench, port)).await.map_err(cannot)
        })
    }

    fn open(&self) -> Outcome<Workbench> {
        let (calculus, path) = (self.rules.calculus()?, self.program.as_deref());
        let is_new = path.is_some_and(|path| !is_stdin(path) && file::can_be_made(path));
        let source = path.filter(|_| !is_new).map_or(Ok(Source::inline("", "")), Source::read)?;
        let path = path.filter(|path| !is_stdin(path) && (is_new || path.is_file()));
        let name =
            path.and_then(Path::file_name).map_or("untitled.pg".into(), |it| it.to_string_lossy());
        let file = path.map(|path| Box::new(File::new(path, source.clone())) as Box<dyn Storage>);
        Workbench::open(System, calculus, &name, &source.text, file)
            .map_err(|error| source.fault(&error))
    }

    fn announce(&self, address: &str, out: &mut dyn Write) -> Outcome {
        if self.json {
            print_json(out, &serde_json::json!({ "address": address }))?;
        } else {
            writeln!(out, "{address}")?;
        }
        out.flush()?;
        if !self.no_open && open::that_detached(address).is_err() {
            warn("found no browser to start; open the address in one");
        }
        Ok(())
    }
}

/// This machine's clock and threads.
struct System;

impl Host for System {
    fn now(&self) -> Duration {
        SystemTime::now().duration_since(UNIX_EPOCH).unwrap_or_default()
    }

    fn later(&self, work: Box<dyn FnOnce() + Send>) {
        tokio::task::spawn_blocking(work);
    }

    fn both(&self, first: &mut (dyn FnMut() + Send), second: &mut dyn FnMut()) {
        std::thread::scope(|threads| {
            threads.spawn(first);
            second();
        });
    }
}
