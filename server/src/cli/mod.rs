//! The command line. Each command is a module with its `Args` and a `run` that gives an [`Answer`].
//!
//! The exit status is 0 for a positive answer, 1 for a negative or unknown one, and 2 for wrong usage
//! or for input or output that fails. Results go to standard output and all else to standard error.

mod check;
mod compare;
mod complete;
mod confluent;
mod context;
mod convert;
mod critical_pairs;
mod excerpt;
mod explain;
mod fmt;
mod new;
mod normalize;
mod orient;
mod output;
mod progress;
mod prove;
mod terminates;
mod unify;
mod verdict;
mod watchdog;

use std::io::{self, Write};
use std::process::ExitCode;

use clap::{Parser, Subcommand};

pub use context::Context;

#[derive(Parser)]
#[command(name = "revels", version, about = "Termination, completion and proofs for equations and rewrite rules")]
#[command(
    after_help = "Exit status: 0 for a positive answer, 1 for a negative or unknown one, 2 for wrong usage or unreadable input."
)]
struct Cli {
    #[command(subcommand)]
    command: Command,
    #[command(flatten)]
    options: context::Options,
}

#[derive(Subcommand)]
enum Command {
    /// Run the language server, on standard input and output
    Lsp {
        /// Changes nothing; some editors pass it
        #[arg(long)]
        stdio: bool,
    },
    /// Show what the editor would: diagnostics with their fixes, then the verdict, goals and evals
    Check(check::Args),
    /// Complete the equations to a convergent system, and print it as a .rws file
    Complete(complete::Args),
    /// Print the normal form of a term, or of each `eval`
    Normalize(normalize::Args),
    /// Print the most general unifiers of two terms
    Unify(unify::Args),
    /// List where the rules overlap, and whether the two results join
    CriticalPairs(critical_pairs::Args),
    /// Prove or refute the goals
    Prove(prove::Args),
    /// Prove that the rules, as written, terminate, or show a rewriting without end
    Terminates(terminates::Args),
    /// Search for a registry that orients every axiom, or for a loop
    Orient(orient::Args),
    /// Show that the rules as written give each term one answer, or a term with two
    Confluent(confluent::Args),
    /// Show how two terms compare, why, and what would order them
    Compare(compare::Args),
    /// Lay .rws files out in the standard way
    Fmt(fmt::Args),
    /// Write a file in another format, naming what that cannot express
    Convert(convert::Args),
    /// Start a specification from a short template
    New(new::Args),
    /// Explain a diagnostic code, with an example and its remedy
    Explain(explain::Args),
}

/// What a command found.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Answer {
    Positive,
    /// Or unknown.
    Negative,
}

impl Answer {
    pub fn positive_if(holds: bool) -> Answer {
        if holds { Answer::Positive } else { Answer::Negative }
    }
}

/// Why a command has no answer.
#[derive(Debug, thiserror::Error)]
pub enum Failure {
    /// Wrong usage, or input that cannot be used.
    #[error("{0}")]
    Refused(String),
    /// The errors are on standard error already.
    #[error("the errors above stopped the command")]
    Reported,
    #[error("cannot write the result: {0}")]
    Output(#[from] io::Error),
}

pub fn run() -> ExitCode {
    let Cli { command, options } = Cli::parse();
    let context = &mut Context::new(options);
    let jobs = match &command {
        Command::Lsp { .. } => 0,
        Command::Check(args) => check::threads(&args.files),
        _ => 1,
    };
    if jobs > 0 {
        watchdog::start(context.timeout, context.memory.saturating_mul(jobs), context.json);
    }
    let answer = match command {
        Command::Lsp { .. } => match crate::lsp::run() {
            Ok(status) => return status,
            Err(error) => Err(Failure::Refused(format!("cannot start the server: {error}"))),
        },
        Command::Check(args) => check::run(args, context),
        Command::Complete(args) => complete::run(args, context),
        Command::Normalize(args) => normalize::run(args, context),
        Command::Unify(args) => unify::run(args, context),
        Command::CriticalPairs(args) => critical_pairs::run(args, context),
        Command::Prove(args) => prove::run(args, context),
        Command::Terminates(args) => terminates::run(args, context),
        Command::Orient(args) => orient::run(args, context),
        Command::Confluent(args) => confluent::run(args, context),
        Command::Compare(args) => compare::run(args, context),
        Command::New(args) => new::run(args, context),
        Command::Explain(args) => explain::run(args, context),
        Command::Fmt(args) => fmt::run(args, context),
        Command::Convert(args) => convert::run(args, context),
    };
    let flushed = context.out.flush().map_err(Failure::Output);
    match answer.and_then(|answer| flushed.map(|()| answer)) {
        Ok(Answer::Positive) => ExitCode::SUCCESS,
        Ok(Answer::Negative) => ExitCode::from(1),
        Err(failure) => {
            context.report(&failure);
            ExitCode::from(2)
        }
    }
}
