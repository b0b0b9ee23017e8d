//! `pantograph serve`: the editor in a browser.
//!
//! The page sends each key as an [`actions::Action`] and draws the [`view::View`] that comes back.
//! A tab owns only its cursor; the program, its history and its file belong to a
//! [`session::Session`].

mod actions;
mod changes;
mod cursor;
mod examples;
mod file;
mod graph;
mod guard;
mod history;
mod offers;
mod page;
mod paint;
mod readings;
mod routes;
mod run;
mod session;
mod sheet;
mod stepper;
mod tokens;
mod view;
mod wording;

use std::io::Write;
use std::net::Ipv4Addr;
use std::path::PathBuf;

use clap::Args;
use tokio::net::TcpListener;

use super::print_json;
use crate::failure::{Failure, Outcome, warn};
use crate::options::RuleOptions;
use session::Session;

/// Edit a program in a browser, and watch the rules at work
#[derive(Args)]
#[command(after_help = "\
Examples:
  pantograph serve
  pantograph serve program.pg --port 8080 --no-open

The server listens on 127.0.0.1 only, until Ctrl+C. In the page, F1 lists the keys.")]
pub struct Serve {
    /// The program. Every edit is saved to it, unless it is the JSON of the authors' editor or `-`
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
        let session = Session::open(self.rules.calculus()?, self.program.as_deref())?;
        let cannot = |error: std::io::Error| {
            Failure::usage(format!("cannot listen on port {}: {error}", self.port))
        };
        let mut runtime = tokio::runtime::Builder::new_current_thread();
        runtime.enable_all().build().map_err(cannot)?.block_on(async {
            let listener =
                TcpListener::bind((Ipv4Addr::LOCALHOST, self.port)).await.map_err(cannot)?;
            let port = listener.local_addr().map_err(cannot)?.port();
            self.announce(&format!("http://127.0.0.1:{port}/"), out)?;
            axum::serve(listener, routes::router(session, port)).await.map_err(cannot)
        })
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
