//! What every command shares: the common options, the budget, the output, and the loading of files.
//!
//! A spec that [`Context::load`] returns has no errors.

use std::io::{self, IsTerminal, Write};
use std::path::Path;
use std::sync::Once;
use std::time::{Duration, Instant};

use revels_engine::{Budget, Cancel};
use revels_syntax::{Format, Tree};

use super::Failure;
use super::excerpt::Excerpt;
use super::output::{self, Output};
use crate::analysis::memory_budget;
use crate::disk::{self, Encoding};
use crate::print::Json;
use crate::spec::{Disk, Spec};

/// The most errors that a command other than `check` shows for one file.
const MAX_ERRORS: usize = 20;

/// The exit status of a program that a second Ctrl-C ends.
const INTERRUPTED: i32 = 130;

#[derive(clap::Args)]
#[command(next_help_heading = "Options of every command")]
pub struct Options {
    /// Print the result as JSON
    #[arg(long, global = true)]
    json: bool,
    /// Stop after this long, and print what is known
    #[arg(long, global = true, value_name = "SECONDS", value_parser = seconds, allow_negative_numbers = true)]
    timeout: Option<Duration>,
    /// The memory that a job may use
    #[arg(long, global = true, value_name = "MB", default_value_t = 1024, value_parser = clap::value_parser!(u32).range(1..))]
    memory: u32,
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.parse::<f64>().ok().filter(|seconds| *seconds >= 0.0);
    seconds
        .map(|seconds| Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX))
        .ok_or("expected a number of seconds, such as 10 or 0.5")
}

pub struct Context {
    /// Whether `--json` was given.
    pub json: bool,
    /// What `--timeout` gave. It counts from the start of the program.
    pub timeout: Option<Duration>,
    /// The bytes that a job may use.
    pub memory: usize,
    pub out: Output,
    started: Instant,
    cancel: Cancel,
    listens: Once,
}

impl Context {
    pub(super) fn new(Options { json, timeout, memory }: Options) -> Context {
        let memory = (memory as usize).saturating_mul(1 << 20);
        let (started, cancel) = (Instant::now(), Cancel::default());
        Context { json, timeout, memory, out: output::open(), started, cancel, listens: Once::new() }
    }

    /// The token that Ctrl-C cancels from now on. A second Ctrl-C ends the program.
    pub fn cancel(&self) -> Cancel {
        self.listens.call_once(|| {
            let cancel = self.cancel.clone();
            // Without the handler Ctrl-C still ends the program, only with nothing printed.
            let _ = ctrlc::set_handler(move || {
                if cancel.is_cancelled() {
                    std::process::exit(INTERRUPTED);
                }
                cancel.cancel();
            });
        });
        self.cancel.clone()
    }

    /// What is left of `--timeout`.
    pub fn time_left(&self) -> Option<Duration> {
        self.timeout.map(|timeout| timeout.saturating_sub(self.started.elapsed()))
    }

    /// A budget that ends with `--timeout`, `--memory` or Ctrl-C. It has no limit on steps.
    pub fn budget(&self) -> Budget {
        let budget = memory_budget(self.memory).with_cancel(self.cancel());
        match self.time_left() {
            Some(left) => budget.with_timeout(left),
            None => budget,
        }
    }

    /// As [`Context::budget`], but limited to these steps when there is no `--timeout`.
    pub fn budget_or(&self, steps: u64) -> Budget {
        self.budget().with_steps(if self.timeout.is_some() { u64::MAX } else { steps })
    }

    /// Reads and parses a file, which may have any errors.
    pub fn read(path: &Path) -> Result<(Tree, Encoding), Failure> {
        disk::read(path).map_err(|error| Failure::Refused(format!("cannot read {}: {error}", path.display())))
    }

    /// Replaces a file's text in one step, in the encoding that it had.
    pub fn save(&self, path: &Path, text: &str, encoding: Encoding) -> Result<(), Failure> {
        let refusal = |error| Failure::Refused(format!("cannot write {}, which is unchanged: {error}", path.display()));
        disk::write(path, text, encoding).map_err(refusal)
    }

    /// Understands a file, or shows its errors.
    pub fn load(&self, path: &Path) -> Result<Spec, Failure> {
        self.load_with(path, &[])
    }

    /// As [`Context::load`], with terms in the file's notation, which become [`Spec::arguments`].
    pub fn load_with(&self, path: &Path, terms: &[&str]) -> Result<Spec, Failure> {
        self.accept(Spec::with_arguments(path, Self::read(path)?.0, &Disk, terms))
    }

    /// Reads terms that come with no file, as an empty `.rws` file would.
    pub fn load_terms(&self, terms: &[&str]) -> Result<Spec, Failure> {
        self.accept(Spec::with_arguments(Path::new(""), Tree::parse(Format::Rws, ""), &Disk, terms))
    }

    /// The spec, unless it has errors, which are then shown. So are the signs that it is misread.
    pub fn accept(&self, spec: Spec) -> Result<Spec, Failure> {
        let errors: Vec<_> = spec.errors().collect();
        for finding in errors.iter().take(MAX_ERRORS) {
            self.note(Excerpt::of(finding).render(&spec, wants_colour(&io::stderr())) + "\n");
        }
        if errors.len() > MAX_ERRORS {
            self.note(format_args!("… and {} more errors; `revels check` shows them", errors.len() - MAX_ERRORS));
        }
        let misreadings = spec.misreadings().filter(|_| errors.is_empty());
        for finding in misreadings.take(MAX_ERRORS) {
            self.note(Excerpt::of(finding).render(&spec, wants_colour(&io::stderr())) + "\n");
        }
        if errors.is_empty() { Ok(spec) } else { Err(Failure::Reported) }
    }

    /// Prints the result as one line of JSON.
    pub fn print_json(&mut self, json: &Json) -> io::Result<()> {
        writeln!(self.out, "{json}")
    }

    /// Whether results may be in colour.
    pub fn colour(&self) -> bool {
        wants_colour(&io::stdout())
    }

    /// Writes a line to standard error. If that fails there is nowhere left to say so.
    pub fn note(&self, line: impl std::fmt::Display) {
        let _ = writeln!(io::stderr(), "{line}");
    }

    /// Shows a failure on standard error, unless it is there already.
    pub fn report(&self, failure: &Failure) {
        if !matches!(failure, Failure::Reported) {
            self.note(format_args!("error: {failure}"));
        }
    }
}

fn wants_colour(stream: &impl IsTerminal) -> bool {
    let is_set = |name| std::env::var_os(name).filter(|value| !value.is_empty());
    stream.is_terminal() && is_set("NO_COLOR").is_none() && is_set("TERM").is_none_or(|terminal| terminal != "dumb")
}
