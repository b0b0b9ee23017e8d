//! `pantograph serve`, over HTTP. What the editor decides is tested in `../workbench`, and what
//! needs a browser in `app/page/tests`.

mod files;
mod guard;
mod options;
mod server;
