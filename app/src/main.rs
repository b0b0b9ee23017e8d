//! The `pantograph` command.

mod allocator;
mod commands;
mod diagnostic;
mod failure;
mod options;
mod output;
mod source;

use std::io::{self, BufWriter, Write};
use std::process::ExitCode;

use clap::{CommandFactory, FromArgMatches, Parser, Subcommand};

use commands::{bench, check, edit, explore, extract, fmt, pairs, prove, run, serve, verify};
use failure::{Failure, Outcome};
use output::Output;

/// Edit, run and verify programs of the Pantograph calculus.
#[derive(Parser)]
#[command(name = "pantograph", version, after_help = AFTER_HELP)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

const AFTER_HELP: &str = "\
Example:
  pantograph edit examples/map.pg -e 'insert map.0 fun i : Int => @'

Exit status: 0 for success; 1 when the program, the edit or a property is at fault, or a check
is left undecided; 2 for a wrong call or a file that cannot be read.";

#[derive(Subcommand)]
enum Command {
    Edit(edit::Edit),
    Check(check::Check),
    Fmt(fmt::Fmt),
    Run(run::Run),
    Verify(verify::Verify),
    Explore(explore::Explore),
    Pairs(pairs::Pairs),
    Prove(prove::Prove),
    Extract(extract::Extract),
    Bench(bench::Bench),
    Serve(serve::Serve),
    /// Print a script that completes these commands in a shell
    #[command(after_help = "Example:\n  source <(pantograph completions bash)")]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

fn run(command: Command, out: &mut dyn Write) -> Outcome {
    match command {
        Command::Edit(command) => command.run(out),
        Command::Check(command) => command.run(out),
        Command::Fmt(command) => command.run(out),
        Command::Run(command) => command.run(out),
        Command::Verify(command) => command.run(out),
        Command::Explore(command) => command.run(out),
        Command::Pairs(command) => command.run(out),
        Command::Prove(command) => command.run(out),
        Command::Extract(command) => command.run(out),
        Command::Bench(command) => command.run(out),
        Command::Serve(command) => command.run(out),
        Command::Completions { shell } => {
            // The generator panics when a write fails.
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "pantograph", &mut script);
            Ok(out.write_all(&script)?)
        }
    }
}

fn main() -> ExitCode {
    allocator::free_promptly();
    let mut out = BufWriter::new(Output::new(io::stdout()));
    let matches = Cli::command().try_get_matches().unwrap_or_else(|error| refuse(&error));
    let wants_json = matches
        .subcommand()
        .is_some_and(|(_, it)| matches!(it.try_get_one("json"), Ok(Some(&true))));
    let cli = Cli::from_arg_matches(&matches).unwrap_or_else(|error| refuse(&error));
    let outcome = run(cli.command, &mut out);
    let flushed = out.flush();
    let Err(failure) = outcome.and_then(|()| Ok(flushed?)) else { return ExitCode::SUCCESS };
    // A report that has been printed says what failed, and stays the only JSON value.
    if wants_json && out.get_ref().is_unused() {
        let _ = commands::print_json(&mut io::stdout(), &failure);
    }
    failure.report()
}

/// Ends a call that cannot be parsed, or that asks for help.
fn refuse(error: &clap::Error) -> ! {
    if error.use_stderr() && std::env::args_os().any(|argument| argument == "--json") {
        let text = error.to_string();
        let message = text.split("\n\n").next().unwrap_or_default().trim_start_matches("error: ");
        let _ = commands::print_json(&mut io::stdout(), &Failure::usage(message));
    }
    error.exit()
}
