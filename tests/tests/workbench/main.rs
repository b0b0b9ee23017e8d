//! What the browser editor decides, with no browser, server or file.

mod cursor;
mod declarations;
mod desk;
mod examples;
mod meaning;
mod sections;
mod stepper;
mod storage;
mod typing;
mod wandering;
