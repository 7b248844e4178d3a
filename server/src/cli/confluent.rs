//! `revels confluent`: whether the axioms, as they are written, give each term one answer.

use std::path::PathBuf;

use revels_engine::Strategy;
use revels_engine::confluence::Verdict;

use super::verdict::{Certificate, Forms};
use super::{Answer, Context, Failure};
use crate::analysis::Confluent;
use crate::print::cpf::{Inexpressible, Writer};
use crate::report::confluence::Report;
use crate::spec::Spec;

/// The steps allowed when there is no `--timeout`.
const STEPS: u64 = 400_000_000;

#[derive(clap::Args)]
pub struct Args {
    /// The rules; each axiom is read from left to right
    file: PathBuf,
    #[command(flatten)]
    forms: Forms,
}

pub fn run(args: Args, context: &mut Context) -> Result<Answer, Failure> {
    let spec = context.load(&args.file)?;
    let found = Confluent::decide(&spec, &context.budget_or(STEPS));
    let report = Report::new(&spec, &found);
    let text = || (report.verdict(), report.reason(), report.explanation());
    args.forms.print(context, report.competition(), || report.json(), text)?;
    args.forms.certify(context, || certificate(&spec, &found))?;
    Ok(Answer::positive_if(found.answer() == Some(true)))
}

fn certificate(spec: &Spec, found: &Confluent) -> Certificate {
    if found.answer().is_none() {
        return Ok(None);
    }
    let mut writer = Writer::about(spec, Strategy::Any)?;
    match &found.verdict {
        Verdict::Confluent(proof) => writer.confluence(&found.terms, proof)?,
        Verdict::NotConfluent(proof) => writer.divergence(&found.terms, proof)?,
        _ => return Err(Inexpressible("this proof")),
    }
    writer.finish().map(Some)
}
