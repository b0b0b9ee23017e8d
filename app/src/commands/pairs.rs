//! `pantograph pairs`.

use std::io::Write;

use clap::Args;

use crate::failure::{Failure, Outcome};

/// Not built yet
#[derive(Args)]
#[command(after_help = "Example:\n  pantograph pairs")]
pub struct Pairs {}

impl Pairs {
    pub fn run(self, _: &mut dyn Write) -> Outcome {
        Err(Failure::usage("`pairs` is not built yet"))
    }
}
