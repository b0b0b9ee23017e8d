//! `pantograph serve`.

use std::io::Write;

use clap::Args;

use crate::failure::{Failure, Outcome};

/// Not built yet
#[derive(Args)]
#[command(after_help = "Example:\n  pantograph serve")]
pub struct Serve {}

impl Serve {
    pub fn run(self, _: &mut dyn Write) -> Outcome {
        Err(Failure::usage("`serve` is not built yet"))
    }
}
