//! The file's verdict in a few words, for the status bar, the code lens and the summary of `check`.

use std::ops::Range;

use revels_engine::Strategy;
use revels_engine::completion::Completion;

use super::axiom_name;
use super::ordering_name;
use crate::analysis::{Analysis, Known, Phase, Program, Results, Verdict};
use crate::report::completion::{counted, size};
use crate::report::contradiction;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Status {
    pub verdict: &'static str,
    pub rules: usize,
    /// The verdict, with what it assumes or why there is none. Only a contradiction comes before it.
    pub summary: String,
    /// Whether the file is probably misread or contradictory, so that the verdict is no good news.
    pub is_doubtful: bool,
}

pub struct Lens {
    pub range: Range<usize>,
    pub title: String,
}

pub fn status(analysis: &Analysis) -> Status {
    let known = analysis.known();
    Status {
        verdict: known.verdict().name(),
        rules: known.rule_count(),
        summary: summary(&known),
        is_doubtful: caveat(&known).is_some(),
    }
}

/// The verdict, above the first axiom or the import that brings it.
pub fn code_lens(analysis: &Analysis) -> Option<Lens> {
    let spec = analysis.spec();
    let first = spec.axioms.iter().find(|stated| stated.place.file == 0).or(spec.axioms.first())?;
    Some(Lens { range: spec.span_here(first.place).range(), title: summary(&analysis.known()) })
}

/// Why every verdict on this file must be taken with care.
pub fn caveat(known: &Known) -> Option<&'static str> {
    match known.spec.misreadings().next() {
        Some(_) => Some("the file may be misread"),
        None => known.contradiction().map(|_| "the axioms are contradictory"),
    }
}

pub(super) fn summary(known: &Known) -> String {
    let verdict = verdict(known);
    match known.contradiction() {
        _ if !known.is_understood() => verdict,
        _ if known.spec.misreadings().next().is_some() && known.verdict() == Verdict::Unknown => {
            "unknown: the file may be misread".to_owned()
        }
        _ if known.spec.misreadings().next().is_some() => format!("{verdict}, but the file may be misread"),
        Some(found) if known.verdict() == Verdict::Unknown => {
            format!("contradictory: {}", contradiction::headline(known.spec, found))
        }
        Some(found) => format!("contradictory: {} ({verdict})", contradiction::headline(known.spec, found)),
        None if known.backwards().iter().any(|found| !found.may_be_meant) => {
            format!("{verdict}, with a definition used backwards")
        }
        None => verdict,
    }
}

fn verdict(known: &Known) -> String {
    let rules = counted(known.rule_count(), "rule");
    let trust = if known.rests_on_trust() { ", assuming that all the rules together terminate" } else { "" };
    let is_innermost = known.spec.problem.strategy == Strategy::Innermost;
    let rules = if is_innermost { format!("{rules}, when arguments are evaluated first") } else { rules };
    let size = known.completed.as_ref().map(|completed| size(completed.completion.system())).unwrap_or_default();
    let is_confluent = known.is_confluent().filter(|_| known.is_understood());
    let confluence = is_confluent.map(|is_confluent| if is_confluent { "confluent; " } else { "not confluent; " });
    let also = confluence.unwrap_or_default();
    match known.verdict() {
        Verdict::Convergent => format!("convergent: {rules}{size}{trust}"),
        Verdict::Terminating if is_confluent == Some(false) => {
            format!("terminating, but not confluent: {rules}{trust}")
        }
        Verdict::Terminating => format!("terminating: {rules}{trust}"),
        Verdict::Nonterminating if known.spec.problem.strategy == Strategy::Outermost => {
            format!("{also}nonterminating, and so evaluated outermost: {rules}")
        }
        Verdict::Nonterminating if confluence.is_some() => format!("{also}does not terminate"),
        Verdict::Nonterminating => "nonterminating: the rules loop".to_owned(),
        Verdict::Unorientable => match known.termination.as_ref().and_then(|found| found.conflict.as_ref()) {
            Some(conflict) if !conflict.is_final => format!("{also}unorientable under {}", ordering_name(known)),
            _ => format!("{also}unorientable under any of the orderings"),
        },
        Verdict::Unknown => format!("{}{}", confluence.unwrap_or("unknown: "), doubt(known, &rules)),
    }
}

/// Why there is no verdict.
fn doubt(known: &Known, rules: &str) -> String {
    let (amiss, completed) = (known.amiss_count(), known.completed.as_deref());
    let program = known.judged_program();
    let overlap = program.and_then(|program| match program.results {
        Results::Overlap(axioms) => Some(axioms.map(|axiom| axiom_name(known.spec, axiom))),
        _ => None,
    });
    match completed.map(|completed| (completed.phase, &completed.completion)) {
        _ if !known.is_understood() => "the file has errors".to_owned(),
        _ if !known.ordering().flaws(known.spec.terms.signature()).is_empty() => {
            "the declarations define no ordering".to_owned()
        }
        _ if amiss == 1 => "1 axiom is not oriented".to_owned(),
        _ if amiss > 1 => format!("{amiss} axioms are not oriented"),
        None if !known.spec.problem.is_unconditional()
            && (known.written_problem().is_none() || program.is_some_and(Program::is_endless)) =>
        {
            "axioms with conditions are not completed, and these cannot all be run as written".to_owned()
        }
        None if overlap.is_some() => {
            format!("the guards of {} may hold together", overlap.unwrap_or_default().join(" and "))
        }
        None if known.is_program() => "termination has not been shown".to_owned(),
        None => "completion has not begun".to_owned(),
        Some((Phase::Running, _)) => format!("completing, {rules} so far"),
        Some((_, completion)) if !completion.postponed().is_empty() => {
            "an equation that follows from the axioms is not oriented".to_owned()
        }
        Some((_, Completion::OutOfBudget { stop, .. })) => format!("{stop} at {rules}"),
        Some((_, Completion::Looping { .. })) => "with what `trust` orients, the rules loop".to_owned(),
        Some(_) => format!("{rules} did not pass the final check"),
    }
}
