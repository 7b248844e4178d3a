//! `revels normalize`: runs a program as it is written, and any other file by its completed rules.

use std::io::Write;
use std::path::PathBuf;

use revels_engine::{Budget, Rewrite, Stop, Term};

use super::complete::axiom_name;
use super::excerpt::Excerpt;
use super::{Answer, Context, Failure};
use crate::analysis::{Evaluator, Source, normalizer};
use crate::print::Json;
use crate::report::completion::reason;
use crate::report::steps;
use crate::spec::{Eval, Severity, Spec};

/// The steps for each term when there is no `--timeout`.
const STEPS: u64 = 400_000_000;
/// `--steps` lists no more than this many, and shows no more than this many symbols of each.
const STEPS_SHOWN: usize = 10_000;
const SYMBOLS_SHOWN: usize = 1000;
/// A term without a normal form is shown with this many of its first steps.
const STEPS_OF_FAILURE: usize = 3;
const STEPS_OF_LISTING: u64 = 10_000_000;

#[derive(clap::Args)]
pub struct Args {
    /// The rules or equations: a .rws, .trs, .ari or TPTP file
    file: PathBuf,
    /// A term in the file's notation; without one, each `eval` of the file
    #[arg(allow_hyphen_values = true)]
    term: Option<String>,
    /// Show each rewrite step, with its rule
    #[arg(long)]
    steps: bool,
}

pub fn run(args: Args, context: &mut Context) -> Result<Answer, Failure> {
    let spec = context.load_with(&args.file, args.term.as_deref().as_slice())?;
    let evals = if args.term.is_some() { &spec.arguments } else { &spec.evals };
    if evals.is_empty() {
        return Err(Failure::Refused(format!(
            "{} has no `eval`, so give a term after the file's name",
            args.file.display()
        )));
    }
    refuse_endless_rule(&spec, context)?;
    // The other half of the time is for the terms.
    let budget = context.time_left().into_iter().fold(context.budget(), |budget, left| budget.with_timeout(left / 2));
    let (evaluator, source) = normalizer(&spec, budget);
    let doubt = match source {
        Source::Unfinished(found) => reason(&spec.printer(&found.terms), &found.value),
        Source::OtherOrdering if !context.json => {
            context.note(
                "note: the file's ordering leaves equations unoriented, so this uses the rules of `revels complete`",
            );
            None
        }
        _ => None,
    };
    if let Some(doubt) = doubt.as_ref().filter(|_| !context.json) {
        context.note(format_args!("warning: these normal forms may not be unique: {doubt}"));
    }

    let mut job = Job { spec: &spec, evaluator, shows_steps: args.steps, listing: context.budget() };
    let (mut results, mut all_found) = (Vec::new(), true);
    for eval in evals {
        let normal = job.normalize(eval.term, context);
        all_found &= normal.is_ok();
        if context.json {
            results.push(job.json(eval, &normal));
        } else {
            job.print(eval, &normal, context)?;
        }
    }
    if context.json {
        let json = Json::object([("results", Json::array(results))]);
        context.print_json(&doubt.iter().fold(json, |json, doubt| json.with("reason", Json::of(doubt))))?;
    }
    Ok(Answer::positive_if(all_found && doubt.is_none()))
}

/// Fails if an axiom that has to be run from left to right breaks the variable conditions.
fn refuse_endless_rule(spec: &Spec, context: &Context) -> Result<(), Failure> {
    let cannot_run = |&place: &usize| spec.problem.is_program() && !spec.problem.rule(place).is_executable(&spec.terms);
    let Some(place) = (0..spec.axioms.len()).find(cannot_run) else { return Ok(()) };
    let excerpt = Excerpt {
        severity: Severity::Error,
        code: "nonterminating",
        message: "this rule cannot be run\nthe left side is a variable, or lacks a variable of the right side",
        place: spec.axioms[place].place,
        related: Vec::new(),
        help: Vec::new(),
    };
    context.note(excerpt.render(spec, false));
    Err(Failure::Reported)
}

struct Job<'a> {
    spec: &'a Spec,
    evaluator: Evaluator,
    shows_steps: bool,
    /// The limits on listing steps.
    listing: Budget,
}

impl Job<'_> {
    /// The normal form, or why there is none to show. Text is streamed, so only JSON has to fit.
    fn normalize(&mut self, term: Term, context: &Context) -> Result<Term, String> {
        let normal = self.evaluator.normalize(term, &context.budget_or(STEPS)).map_err(|stop| match stop {
            Stop::Cancelled => stop.to_string(),
            _ => format!("{stop} before a normal form was reached; the rules may not terminate"),
        })?;
        let (printer, size) = (self.spec.printer(&self.evaluator.terms), self.evaluator.terms.size(normal));
        if size == u32::MAX || (context.json && !printer.fits(normal)) {
            let start = printer.limit(30).term(normal);
            return Err(format!("the normal form is too large to print, with {size} or more symbols: {start}"));
        }
        Ok(normal)
    }

    fn steps(&mut self, term: Term, limit: usize) -> Vec<Rewrite> {
        // A few steps are shown even when the time is up.
        let budget = if limit <= STEPS_OF_FAILURE {
            Budget::default().with_steps(STEPS_OF_LISTING / 100)
        } else {
            self.listing.fork(STEPS_OF_LISTING)
        };
        self.evaluator.steps(term, limit, &budget).unwrap_or_default()
    }

    fn json(&mut self, eval: &Eval, normal: &Result<Term, String>) -> Json {
        let steps = self.shows_steps.then(|| self.steps(eval.term, STEPS_SHOWN));
        let printer = self.spec.printer(&self.evaluator.terms).naming(&eval.stated);
        let mut fields = vec![("term", printer.json(eval.term))];
        fields.push(match normal {
            Ok(normal) => ("normal_form", printer.json(*normal)),
            Err(reason) => ("reason", Json::of(reason)),
        });
        let (brief, plain) = (printer.limit(SYMBOLS_SHOWN), self.spec.printer(&self.evaluator.terms));
        let step = |step: &Rewrite| {
            let by = match self.evaluator.rules.get(step.rule) {
                Some(&rule) if self.evaluator.is_as_written() => {
                    ("rule", plain.guarded_json(rule, &self.spec.problem.rule(step.rule).guard))
                }
                Some(&rule) => ("rule", plain.rule_json(rule)),
                None => ("branch", Json::of(if step.rule == self.evaluator.rules.len() { "then" } else { "else" })),
            };
            Json::object([by, ("term", brief.json(step.result))])
        };
        fields.extend(steps.map(|steps| ("steps", Json::array(steps.iter().map(step)))));
        Json::object(fields)
    }

    fn print(&mut self, eval: &Eval, normal: &Result<Term, String>, context: &mut Context) -> Result<(), Failure> {
        if self.shows_steps {
            let listing = self.listing(eval, STEPS_SHOWN, SYMBOLS_SHOWN, normal.as_ref().ok().copied());
            writeln!(context.out, "{listing}")?;
        }
        let budget = &self.listing.fork(STEPS_OF_LISTING);
        let stuck = normal
            .as_ref()
            .ok()
            .and_then(|&normal| steps::stuck(self.spec, &mut self.evaluator, &eval.stated, normal, 40, budget));
        stuck.into_iter().for_each(|stuck| context.note(format_args!("note: {stuck}")));
        match normal {
            Ok(_) if self.shows_steps => {}
            Ok(normal) => {
                self.spec.printer(&self.evaluator.terms).naming(&eval.stated).write(*normal, &mut context.out)?;
                writeln!(context.out)?;
            }
            Err(reason) => {
                // Each term keeps its line of the output.
                writeln!(context.out, "# unknown")?;
                context.out.flush()?;
                context.note(format_args!("unknown: {reason}\n{}", self.listing(eval, STEPS_OF_FAILURE, 40, None)));
            }
        }
        Ok(())
    }

    /// The rule of a step, by its label if it has one, and why its guard held.
    fn reason(&mut self, eval: &Eval, step: &Rewrite, symbols: usize) -> String {
        let (spec, evaluator) = (self.spec, &mut self.evaluator);
        if let Some(branch) = steps::branch(evaluator, step) {
            return branch.to_owned();
        }
        let rule = match evaluator.is_as_written() {
            true if spec.label(&spec.axioms[step.rule]).is_some() => Some(axiom_name(spec, step.rule)),
            true => steps::written_rule(spec, evaluator, step.rule, symbols),
            false => None,
        };
        let rule =
            rule.unwrap_or_else(|| spec.printer(&evaluator.terms).limit(symbols).rule(evaluator.rules[step.rule]));
        rule + &steps::since(spec, evaluator, &eval.stated, step, symbols, &self.listing.fork(STEPS_OF_LISTING))
    }

    /// The term and its first steps, one a line.
    fn listing(&mut self, eval: &Eval, limit: usize, symbols: usize, normal: Option<Term>) -> String {
        let steps = self.steps(eval.term, limit);
        let reasons: Vec<String> = steps.iter().map(|step| self.reason(eval, step, symbols)).collect();
        let printer = self.spec.printer(&self.evaluator.terms).limit(symbols).naming(&eval.stated);
        let mut lines = vec![format!("   {}", printer.term(eval.term))];
        lines.extend(
            steps.iter().zip(reasons).map(|(step, reason)| format!("-> {}   by {reason}", printer.term(step.result))),
        );
        if normal != Some(steps.last().map_or(eval.term, |step| step.result)) {
            lines.push("-> …".to_owned());
            lines.extend(normal.map(|normal| format!("-> {}", printer.term(normal))));
        }
        lines.join("\n")
    }
}
