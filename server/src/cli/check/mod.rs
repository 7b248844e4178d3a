//! `revels check`: what the editor would show for each file, then its verdict, goals and `eval`s.
//!
//! Files are checked in parallel and reported in the order given.

mod fix;

use std::collections::BTreeMap;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, mpsc};
use std::thread;
use std::time::Instant;

use revels_engine::Cancel;
use revels_syntax::Tree;
use ropey::Rope;
use serde_json::{Value, json};

use super::excerpt::Excerpt;
use super::{Answer, Context, Failure};
use crate::analysis::{Analysis, Analyzer, Known, Limits, Reliability, Verdict};
use crate::ide::{self, Action, Severity};
use crate::print::Json;
use crate::report::completion::counted;
use crate::spec::{Disk, Flaw, Spec};

/// The most diagnostics of one file that get an excerpt. `--json` has them all.
const MOST_EXCERPTS: usize = 100;
/// The most extenders of one equation that are listed.
const MOST_EXTENDERS: usize = 4;
/// A term in the summary shows at most this many symbols.
const MOST_SYMBOLS: usize = 1000;

#[derive(clap::Args)]
pub struct Args {
    /// The files, in any of the formats
    #[arg(required = true, value_name = "FILE")]
    pub(super) files: Vec<PathBuf>,
    /// Apply the preferred fixes until none is left, and save the file
    #[arg(long)]
    fix: bool,
    /// Multiply every budget of steps, to go on longer
    #[arg(long, value_name = "FACTOR", default_value_t = 1, value_parser = clap::value_parser!(u32).range(1..))]
    effort: u32,
}

/// What came of one file.
struct Checked {
    /// The report for people, or nothing with `--json`.
    text: String,
    json: Vec<Value>,
    is_clean: bool,
    /// Whether it uses a feature that is not supported, so that it could not be read.
    is_refused: bool,
}

/// What the threads share.
struct Checker {
    limits: Limits,
    cancel: Cancel,
    json: bool,
    colour: bool,
}

pub fn run(args: Args, context: &mut Context) -> Result<Answer, Failure> {
    if args.fix && args.files.iter().any(|path| path == Path::new("-")) {
        return Err(Failure::Refused("`--fix` needs a file to write, and cannot take standard input".to_owned()));
    }
    let checker = Checker {
        limits: Limits {
            effort: args.effort.into(),
            timeout: None,
            deadline: context.time_left().and_then(|left| Instant::now().checked_add(left)),
            memory: context.memory,
            // JSON holds no fixes, so nothing needs them ranked.
            look_ahead: args.fix || !context.json,
        },
        cancel: context.cancel(),
        json: context.json,
        colour: context.colour(),
    };
    let (mut all, mut is_clean, mut has_failed) = (Vec::new(), true, false);
    let mut hand_on = |context: &mut Context, checked: Result<Checked, Failure>| {
        match checked {
            Ok(mut checked) => {
                is_clean &= checked.is_clean;
                has_failed |= checked.is_refused;
                all.append(&mut checked.json);
                write!(context.out, "{}", checked.text)?;
            }
            Err(failure) => {
                has_failed = true;
                context.report(&failure);
            }
        }
        context.out.flush()
    };
    if args.fix {
        for fixed in fix::all(&checker, &args.files, context) {
            hand_on(context, fixed.map(|(titles, analysis)| checker.report(&analysis, &titles)))?;
        }
    } else {
        in_parallel(&args.files, |path| checker.check(path), |checked| hand_on(context, checked))?;
    }
    if context.json {
        context.print_json(&Json::of(all))?;
    }
    if has_failed { Err(Failure::Reported) } else { Ok(Answer::positive_if(is_clean)) }
}

/// How many of the files are checked at once: one for each core.
pub(super) fn threads(files: &[PathBuf]) -> usize {
    thread::available_parallelism().map_or(1, usize::from).min(files.len())
}

/// Works on several files at once, and hands the results on in the files' order.
fn in_parallel<R: Send>(
    files: &[PathBuf],
    work: impl Fn(&Path) -> R + Sync,
    mut hand_on: impl FnMut(R) -> io::Result<()>,
) -> io::Result<()> {
    let (next, (sender, results)) = (AtomicUsize::new(0), mpsc::channel());
    thread::scope(|scope| {
        for _ in 0..threads(files) {
            let (sender, next, work) = (sender.clone(), &next, &work);
            scope.spawn(move || {
                let indexes = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed));
                let mut taken = indexes.take_while(|&index| index < files.len());
                taken.try_for_each(|index| sender.send((index, work(&files[index]))).ok())
            });
        }
        drop(sender);
        let (mut waiting, mut due) = (BTreeMap::new(), 0);
        for (index, result) in results {
            waiting.insert(index, result);
            while let Some(result) = waiting.remove(&due) {
                hand_on(result)?;
                due += 1;
            }
        }
        Ok(())
    })
}

impl Checker {
    fn check(&self, path: &Path) -> Result<Checked, Failure> {
        let analysis = self.analyze(&Analyzer::default(), path, &Context::read(path)?.0)?;
        Ok(self.report(&analysis, &[]))
    }

    /// `fixed` has the titles of the fixes that were applied.
    fn report(&self, analysis: &Analysis, fixed: &[String]) -> Checked {
        let known = analysis.known();
        let mut reports: Vec<_> = ide::reports(&known, |_| true).collect();
        reports.sort_by_key(|report| !self.json && (!report.is_cause() || report.severity == Severity::Hint));
        let is_unfinished = self.is_cut_short() && (known.verdict() == Verdict::Unknown || known.has_untried_goals());
        let is_clean = !is_unfinished && reports.iter().all(|report| report.severity == Severity::Hint);
        let (text, json) = match self.json {
            true => (String::new(), as_json(known.spec, reports)),
            false => {
                let fixed = fixed.iter().map(|title| format!("fixed {}: {title}\n", known.spec.path().display()));
                (
                    fixed.chain([self.excerpts(analysis, &known, &reports), summary(analysis, &reports)]).collect(),
                    Vec::new(),
                )
            }
        };
        Checked {
            text,
            json,
            is_clean,
            is_refused: known.spec.findings.iter().any(|finding| finding.flaw == Flaw::Unsupported),
        }
    }

    fn is_cut_short(&self) -> bool {
        self.cancel.is_cancelled() || self.limits.deadline.is_some_and(|deadline| deadline <= Instant::now())
    }

    fn analyze(&self, analyzer: &Analyzer, path: &Path, tree: &Tree) -> Result<Arc<Analysis>, Failure> {
        let spec = Arc::new(Spec::new(path, tree.clone(), &Disk));
        let interrupted = || Failure::Refused(format!("interrupted before {} was checked", path.display()));
        let analysis = analyzer.analyze(spec, &self.limits, &self.cancel).ok_or_else(interrupted)?;
        if !self.is_cut_short() {
            analysis.run(&self.cancel, &mut |_| {});
        }
        Ok(analysis)
    }

    fn excerpts(&self, analysis: &Analysis, known: &Known, reports: &[ide::Report]) -> String {
        let remedies = ide::Remedies::new(analysis, known, MOST_EXTENDERS, &self.cancel);
        let excerpt = |report: &ide::Report| {
            let fixes = if self.is_cut_short() { Vec::new() } else { remedies.of(report) };
            let help = fixes.into_iter().map(|fix| match fix.action {
                Action::GoOnLonger => "Go on longer, with a greater `--effort`, `--timeout` or `--memory`".to_owned(),
                Action::ShowAllExtenders => "There are more ways to orient it, which an editor lists".to_owned(),
                Action::Explain(code) => format!("`revels explain {code}` says more"),
                Action::Edit(_) if fix.preferred => format!("{} (applied by `--fix`)", fix.title),
                Action::Edit(_) => fix.title,
            });
            let excerpt = Excerpt {
                severity: report.severity,
                code: report.code,
                message: &report.message,
                place: report.place,
                related: report.related.iter().map(|(place, note)| (*place, note.as_str())).collect(),
                help: help.collect(),
            };
            excerpt.render(known.spec, self.colour) + "\n\n"
        };
        let more = reports.len().checked_sub(MOST_EXCERPTS + 1);
        let more = more.map(|more| format!("… and {} more; `--json` lists them all\n\n", more + 1));
        reports.iter().take(MOST_EXCERPTS).map(excerpt).chain(more).collect()
    }
}

fn summary(analysis: &Analysis, reports: &[ide::Report]) -> String {
    let (known, spec) = (analysis.known(), analysis.spec());
    let counts =
        [(Severity::Error, "error"), (Severity::Warning, "warning")].into_iter().filter_map(|(severity, noun)| {
            let count = reports.iter().filter(|report| report.severity == severity).count();
            (count > 0).then(|| format!("; {}", counted(count, noun)))
        });
    let mut text =
        format!("{}: {}{}\n", spec.path().display(), ide::status(analysis).summary, counts.collect::<String>());

    let caveat = ide::caveat(&known).map_or(String::new(), |caveat| format!(", but {caveat}"));
    for (index, goal) in spec.goals.iter().enumerate() {
        let outcome = known.proofs.as_ref().map_or("not tried", |proofs| proofs.outcome(index).name());
        // TPTP states a goal as its negation, and the verdict is on the equation. Its premises may come first.
        let printer = spec.printer(&spec.terms).limit(MOST_SYMBOLS);
        let is_rearranged = goal.negated || goal.stated.guard.is_none() && !goal.premises.is_empty();
        let claim = if is_rearranged { printer.goal(goal) } else { ide::quoted(spec, &goal.stated) };
        text += &format!("  prove {claim}: {outcome}{caveat}\n");
    }
    for (index, eval) in spec.evals.iter().enumerate() {
        let value = match ide::evaluation(&known, index, MOST_SYMBOLS) {
            Some(Ok(value)) if Reliability::of(&known) == Reliability::SoFar => {
                format!("{value} (by the rules so far)")
            }
            Some(Ok(value)) => value,
            Some(Err(stop)) => format!("no normal form was reached before {stop}"),
            None => "not tried".to_owned(),
        };
        text += &format!("  eval {}: {value}\n", ide::quoted(spec, &eval.stated));
    }
    text
}

/// Ranges count lines from 0 and characters in UTF-16, as LSP's do.
fn as_json(spec: &Spec, reports: Vec<ide::Report>) -> Vec<Value> {
    let rope = Rope::from_str(if reports.is_empty() { "" } else { spec.text() });
    let position = |offset: usize| {
        let (line, units) = (rope.byte_to_line(offset), |offset| rope.char_to_utf16_cu(rope.byte_to_char(offset)));
        json!({ "line": line, "character": units(offset) - units(rope.line_to_byte(line)) })
    };
    let entries = reports.into_iter().map(|report| report.diagnostic(spec)).map(|diagnostic| {
        json!({
            "file": spec.path().to_string_lossy(),
            "range": { "start": position(diagnostic.range.start), "end": position(diagnostic.range.end) },
            "severity": match diagnostic.severity {
                Severity::Error => "error",
                Severity::Warning => "warning",
                Severity::Hint => "hint",
            },
            "code": diagnostic.code,
            "message": diagnostic.message,
        })
    });
    entries.collect()
}
