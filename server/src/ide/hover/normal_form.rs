//! A term's normal form, and the first steps to it, each with its rule.

use revels_engine::{Budget, Cancel, Term};

use super::steps;
use crate::analysis::{Analysis, Evaluator, Known, Reliability};
use crate::ide::markup::Page;
use crate::ide::{MOST_SYMBOLS, evaluation, printer};
use crate::report::steps::{branch, since, stuck, written_rule};
use crate::spec::Stated;

/// The steps that a hover may spend on a normal form.
const HOVER_STEPS: u64 = 1_000_000;
/// The most steps that are listed.
const MOST_STEPS: usize = 12;

pub(super) fn describe(
    analysis: &Analysis,
    known: &Known,
    stated: &Stated,
    term: Term,
    cancel: &Cancel,
    page: &mut Page,
) {
    let spec = known.spec;
    let budget = Budget::default().with_steps(HOVER_STEPS).with_cancel(cancel.clone());
    let eval = spec.evals.iter().position(|eval| eval.term == term && eval.stated.place == stated.place);
    let (value, steps, stuck) = analysis.with_evaluator(|evaluator| {
        let value = eval.and_then(|eval| evaluation(known, eval, MOST_SYMBOLS)).unwrap_or_else(|| {
            let normal = evaluator.normalize(term, &budget.clone())?;
            Ok(printer(spec, &evaluator.terms).naming(stated).term(normal))
        });
        let normal =
            (!spec.problem.guards.is_empty()).then(|| evaluator.normalize(term, &budget.clone()).ok()).flatten();
        let stuck = normal.and_then(|normal| stuck(spec, evaluator, stated, normal, MOST_SYMBOLS, &budget.clone()));
        (value, steps(evaluator, known, stated, term, &budget), stuck)
    });
    match value {
        Ok(value) => {
            page.prose(if steps.is_some() { "Normal form:" } else { "Already in normal form:" });
            page.code(&value);
        }
        Err(stop) => page.prose(format!("No normal form was reached: {stop}. Rewriting may never end for this term.")),
    }
    if let Some(stuck) = stuck {
        page.verbatim(&stuck);
    }
    if let Some(steps) = steps {
        page.prose("Step by step:");
        page.code(&steps);
    }
    match Reliability::of(known) {
        Reliability::Unique => {}
        Reliability::Trusted => page.prose("It is unique if all the rules together terminate."),
        Reliability::AsWritten => {
            page.prose("The rules were run as written. Another order of steps might end differently.")
        }
        Reliability::SoFar if !known.is_understood() => {
            page.prose("The file has errors, so this uses the rules so far and may change.")
        }
        Reliability::SoFar => {
            page.prose("Completion is unfinished, so this uses the rules so far and may not be unique.")
        }
    }
}

/// A line for the term and one for each step, or nothing if no rule applies.
fn steps(evaluator: &mut Evaluator, known: &Known, stated: &Stated, term: Term, budget: &Budget) -> Option<String> {
    let spec = known.spec;
    let steps = evaluator.steps(term, MOST_STEPS + 1, budget).ok().filter(|steps| !steps.is_empty())?;
    let mut rows = Vec::new();
    for step in steps.iter().take(MOST_STEPS) {
        let rule = match (written_rule(spec, evaluator, step.rule, MOST_SYMBOLS), branch(evaluator, step)) {
            (_, Some(branch)) => branch.to_owned(),
            (Some(written), _) => {
                let label = spec.label(&spec.axioms[evaluator.source(step.rule)]);
                let since = since(spec, evaluator, stated, step, MOST_SYMBOLS, budget);
                label.map_or(String::new(), |label| format!("[{label}] ")) + &written + &since
            }
            (None, _) => format!("{} (derived)", printer(spec, &evaluator.terms).rule(evaluator.rules[step.rule])),
        };
        rows.push((steps::fitted(printer(spec, &evaluator.terms).naming(stated), step.result), rule));
    }
    let first = steps::fitted(printer(spec, &spec.terms).naming(stated), term);
    Some(steps::laid_out(&first, &rows, steps.len() > MOST_STEPS))
}
