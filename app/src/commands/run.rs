//! `pantograph run`.

use std::io::Write;

use clap::Args;

use crate::failure::{Failure, Outcome};

/// Not built yet
#[derive(Args)]
#[command(after_help = "Example:\n  pantograph run")]
pub struct Run {}

impl Run {
    pub fn run(self, _: &mut dyn Write) -> Outcome {
        Err(Failure::usage("`run` is not built yet"))
    }
}
