//! `pantograph prove`.

use std::io::Write;

use clap::Args;

use crate::failure::{Failure, Outcome};

/// Not built yet
#[derive(Args)]
#[command(after_help = "Example:\n  pantograph prove")]
pub struct Prove {}

impl Prove {
    pub fn run(self, _: &mut dyn Write) -> Outcome {
        Err(Failure::usage("`prove` is not built yet"))
    }
}
