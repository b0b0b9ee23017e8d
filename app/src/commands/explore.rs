//! `pantograph explore`.

use std::io::Write;

use clap::Args;

use crate::failure::{Failure, Outcome};

/// Not built yet
#[derive(Args)]
#[command(after_help = "Example:\n  pantograph explore")]
pub struct Explore {}

impl Explore {
    pub fn run(self, _: &mut dyn Write) -> Outcome {
        Err(Failure::usage("`explore` is not built yet"))
    }
}
