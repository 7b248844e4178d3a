//! How `terminates` and `confluent` give their verdicts: as text or JSON, for a competition, and as a certificate.

use std::io::{self, Write};
use std::path::PathBuf;

use super::{Context, Failure};
use crate::print::Json;
use crate::print::cpf::Inexpressible;

/// The text of a certificate, or nothing if there is no verdict.
pub type Certificate = Result<Option<String>, Inexpressible>;

#[derive(clap::Args)]
pub struct Forms {
    /// Print YES, NO or MAYBE as the first line
    #[arg(long)]
    competition: bool,
    /// Write a certificate in CPF 2, which CeTA can check
    #[arg(long, value_name = "PATH")]
    cpf: Option<PathBuf>,
}

impl Forms {
    /// `answer` is the competition's word. `text` gives the verdict's name, its reason and its explanation.
    pub fn print(
        &self,
        context: &mut Context,
        answer: &str,
        json: impl FnOnce() -> Json,
        text: impl FnOnce() -> (&'static str, String, String),
    ) -> io::Result<()> {
        if self.competition {
            writeln!(context.out, "{answer}")?;
        }
        if context.json {
            return context.print_json(&json());
        }
        let (verdict, reason, explanation) = text();
        write!(context.out, "{verdict}: {reason}\n{explanation}")
    }

    /// Writes a certificate if one was asked for, or says why there is none.
    pub fn certify(&self, context: &Context, certificate: impl FnOnce() -> Certificate) -> Result<(), Failure> {
        let Some(path) = &self.cpf else { return Ok(()) };
        match certificate() {
            Ok(Some(text)) => std::fs::write(path, text)
                .map_err(|error| Failure::Refused(format!("cannot write {}: {error}", path.display())))?,
            Ok(None) => context.note("note: no certificate was written, since there is no verdict"),
            Err(reason) => context.note(format_args!("note: no certificate was written, since {reason}")),
        }
        Ok(())
    }
}
