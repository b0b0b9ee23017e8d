//! `pantograph serve`, over HTTP. The tests that need a browser are in `app/page/tests`.

mod examples;
mod files;
mod guard;
mod meaning;
mod server;
mod wandering;
