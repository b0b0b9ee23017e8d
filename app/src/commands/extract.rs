//! `pantograph extract`.

use std::io::Write;

use clap::Args;

use crate::failure::{Failure, Outcome};

/// Not built yet
#[derive(Args)]
#[command(after_help = "Example:\n  pantograph extract")]
pub struct Extract {}

impl Extract {
    pub fn run(self, _: &mut dyn Write) -> Outcome {
        Err(Failure::usage("`extract` is not built yet"))
    }
}
