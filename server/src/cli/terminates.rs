//! `revels terminates`: whether the axioms, as they are written, terminate.

use std::path::PathBuf;

use revels_engine::Strategy;
use revels_engine::termination::Termination;

use super::verdict::{Certificate, Forms};
use super::{Answer, Context, Failure};
use crate::analysis::Terminates;
use crate::print::cpf::{Inexpressible, Writer};
use crate::report::termination::Report;
use crate::spec::Spec;

/// The steps allowed when there is no `--timeout`.
const STEPS: u64 = 600_000_000;

#[derive(Clone, Copy, clap::ValueEnum)]
enum Rewritings {
    /// Every rewriting must end
    #[value(alias = "any")]
    Full,
    /// Only those that evaluate arguments first must end
    Innermost,
}

#[derive(clap::Args)]
pub struct Args {
    /// The rules; each axiom is read from left to right
    file: PathBuf,
    /// Use this strategy in place of the file's
    #[arg(long)]
    strategy: Option<Rewritings>,
    #[command(flatten)]
    forms: Forms,
}

pub fn run(args: Args, context: &mut Context) -> Result<Answer, Failure> {
    let spec = context.load(&args.file)?;
    let strategy = args.strategy.map(|chosen| match chosen {
        Rewritings::Full => Strategy::Any,
        Rewritings::Innermost => Strategy::Innermost,
    });
    let found = Terminates::decide(&spec, strategy, &context.budget_or(STEPS));
    let report = Report::new(&spec, &found);
    let text = || (report.verdict(), report.reason(), report.explanation());
    args.forms.print(context, report.competition(), || report.json(), text)?;
    args.forms.certify(context, || certificate(&spec, &found))?;
    Ok(Answer::positive_if(matches!(found.verdict, Termination::Terminating(_))))
}

fn certificate(spec: &Spec, found: &Terminates) -> Certificate {
    if matches!(found.verdict, Termination::Unknown(_)) {
        return Ok(None);
    }
    let mut writer = Writer::about(spec, found.strategy)?;
    match &found.verdict {
        Termination::Terminating(proof) => {
            writer.termination(proof, &Vec::from_iter(spec.axioms.iter().map(|stated| spec.variable_names(stated))))?;
        }
        Termination::Nonterminating(steps) => writer.looping(&found.terms, steps, found.strategy)?,
        _ => return Err(Inexpressible("our families of terms")),
    }
    writer.finish().map(Some)
}
