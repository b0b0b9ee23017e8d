//! `pantograph verify`.

use std::io::Write;

use clap::Args;

use crate::failure::{Failure, Outcome};

/// Not built yet
#[derive(Args)]
#[command(after_help = "Example:\n  pantograph verify")]
pub struct Verify {}

impl Verify {
    pub fn run(self, _: &mut dyn Write) -> Outcome {
        Err(Failure::usage("`verify` is not built yet"))
    }
}
