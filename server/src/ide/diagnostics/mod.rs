//! Each finding with its code, its place and its message.
//!
//! A message's first line says what is wrong and stands alone. Any further lines give the evidence.

mod messages;
mod unoriented;

use std::ops::Range;
use std::path::PathBuf;

use revels_engine::Op;
use revels_engine::orient::Declaration;

use crate::analysis::{Analysis, Finding, Known, Origin, Standing, diverging_axioms};
use crate::report::goals::Outcome;
use crate::spec::{Declared, Meaning, Place, Severity, Spec, Stated};
pub(super) use unoriented::message as unoriented_message;

/// Of the findings of one file, only this many get the explanations that take a search.
const MOST_EXPLAINED: usize = 20;

/// A diagnostic on the file itself. What is wrong in an import is shown on the `import`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    pub range: Range<usize>,
    pub severity: Severity,
    pub code: &'static str,
    pub message: String,
    pub related: Vec<Related>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Related {
    /// The imported file, or nothing for the file itself.
    pub file: Option<PathBuf>,
    pub range: Range<usize>,
    pub message: String,
}

/// A finding in words, at its true place, which may be in an import.
pub struct Report<'a> {
    pub finding: Finding<'a>,
    pub place: Place,
    pub severity: Severity,
    pub code: &'static str,
    pub message: String,
    pub related: Vec<(Place, String)>,
}

/// The diagnostics so far, in the order of the text.
pub fn diagnostics(analysis: &Analysis) -> Vec<Diagnostic> {
    let known = analysis.known();
    reports(&known, |_| true).map(|report| report.diagnostic(known.spec)).collect()
}

/// The findings whose places are `wanted`, in the order of the text.
pub fn reports<'a>(known: &'a Known, wanted: impl Fn(Place) -> bool) -> impl Iterator<Item = Report<'a>> {
    let spec = known.spec;
    let mut placed: Vec<_> = known.findings().into_iter().map(|finding| (place(spec, finding), finding)).collect();
    placed.sort_by_key(|&(place, _)| spec.span_here(place).start);
    placed.into_iter().enumerate().filter(move |&(_, (place, _))| wanted(place)).map(|(rank, (place, finding))| {
        let (code, severity) = classify(finding);
        let message = messages::of(known, finding, rank < MOST_EXPLAINED);
        Report { finding, place, severity, code, message, related: related(spec, finding, place) }
    })
}

impl Report<'_> {
    /// Whether other findings may follow from it.
    pub fn is_cause(&self) -> bool {
        matches!(self.finding, Finding::Written(_) | Finding::Blamed(_) | Finding::NotFree(_))
    }

    pub fn diagnostic(self, spec: &Spec) -> Diagnostic {
        let Report { place, severity, code, mut message, mut related, .. } = self;
        if place.file != 0 {
            let name = spec.files[place.file].path.file_name().unwrap_or_default();
            message = format!("in {}: {message}", name.display());
            related.insert(0, (place, "it is here".to_owned()));
        }
        let related = related.into_iter().map(|(place, message)| Related {
            file: (place.file != 0).then(|| spec.files[place.file].path.clone()),
            range: place.span.range(),
            message,
        });
        Diagnostic { range: spec.span_here(place).range(), severity, code, message, related: related.collect() }
    }
}

fn classify(finding: Finding) -> (&'static str, Severity) {
    let warning = |code| (code, Severity::Warning);
    match finding {
        Finding::Written(written) => (written.flaw.code(), written.flaw.severity()),
        Finding::Blamed(written) => warning(written.flaw.code()),
        Finding::Backwards(found) => ("backwards", if found.may_be_meant { Severity::Hint } else { Severity::Warning }),
        Finding::Flawed(_) => ("inconsistent-registry", Severity::Error),
        Finding::Unoriented(unoriented) => warning(match unoriented.standing {
            _ if unoriented.origin != Origin::Written => "unorderable-consequence",
            Standing::Never(_) => "never-orderable",
            Standing::Incompatible => "incompatible",
            _ => "unorderable",
        }),
        Finding::Conflict(_) => warning("never-orderable"),
        Finding::Unended(..) => warning("unorderable"),
        Finding::Loop(..) | Finding::Endless(_) => ("nonterminating", Severity::Error),
        Finding::Fork(..) | Finding::Divergence(..) | Finding::Refused(_) => warning("not-confluent"),
        Finding::Diverging { .. } | Finding::ForksUnchecked(_) => warning("diverging"),
        Finding::Goal(proofs, goal) if proofs.outcome(goal) == Outcome::False => ("disproved", Severity::Error),
        Finding::Goal(..) => warning("unproved"),
        Finding::Missing(_) | Finding::Gap(..) => warning("missing-case"),
        Finding::NotFree(..) => warning("not-free"),
    }
}

fn place(spec: &Spec, finding: Finding) -> Place {
    let own_axiom = || spec.axioms.iter().position(|stated| stated.place.file == 0);
    let axiom = |index: Option<usize>| spec.axioms.get(index.or_else(own_axiom).unwrap_or(0)).map(Stated::sides);
    let place = match finding {
        Finding::Written(written) | Finding::Blamed(written) => Some(written.place),
        Finding::Backwards(found) => axiom(Some(found.axiom)),
        Finding::Flawed(flaw) => parameter(spec, flaw.operator()),
        Finding::Unoriented(unoriented) => axiom(Some(unoriented.source)),
        Finding::Conflict(conflict) => axiom(conflict.axioms.last().copied()),
        Finding::Loop(_, looping) => axiom(looping.steps.iter().map(|&(rule, _)| rule).max()),
        Finding::Divergence(_, proof) => axiom(diverging_axioms(proof).max()),
        Finding::Fork(_, fork) => axiom(Some(fork.pair.inner.max(fork.pair.outer))),
        Finding::Diverging { completed, growing, .. } => {
            let sources = &completed.completion.system().sources;
            axiom(growing.first().map(|&rule| sources[rule]).or(sources.last().copied()))
        }
        Finding::Unended(Some(call), _) => {
            let stated = &spec.axioms[call.rule];
            let written = spec.occurrences_in(stated).iter().rfind(|occurrence| occurrence.term == call.term);
            Some(written.map_or(stated.sides(), |occurrence| Place { span: occurrence.span, ..stated.place }))
        }
        Finding::Gap(_, gap) => axiom(gap.attempts.last().map(|attempt| attempt.rule)),
        Finding::Unended(None, _) | Finding::Endless(_) | Finding::ForksUnchecked(_) | Finding::Refused(_) => {
            axiom(None)
        }
        Finding::NotFree(found) => axiom(Some(found.source)),
        Finding::Goal(_, goal) => Some(spec.goals[goal].stated.sides()),
        Finding::Missing(missing) => match last_case(spec, missing.op) {
            Some(index) => Some(Place { span: spec.axioms[index].lhs, ..spec.axioms[index].place }),
            None => {
                let mentions = spec.mentions().filter(|name| name.meaning == Meaning::Operator(missing.op));
                mentions.min_by_key(|name| name.declared).map(|name| name.place)
            }
        },
    };
    place.unwrap_or_default()
}

/// The last axiom whose left side the operator heads.
pub(super) fn last_case(spec: &Spec, op: Op) -> Option<usize> {
    spec.problem.axioms.iter().rposition(|axiom| spec.terms.head(axiom.equation.lhs) == Some(op))
}

/// The `weight` or `interpret` statement of an operator.
pub(super) fn parameter(spec: &Spec, op: Op) -> Option<Place> {
    let declarations = spec.declarations.iter().filter(|declaration| declaration.operators().next() == Some(op));
    let mut parameters =
        declarations.filter(|declaration| matches!(declaration.kind, Declared::Weight | Declared::Interpret));
    parameters.next_back().map(|declaration| declaration.place)
}

/// Where a declaration that the engine names is written.
pub(super) fn declared_at(spec: &Spec, declaration: Declaration) -> Option<Place> {
    match declaration {
        Declaration::Fact(fact) => spec.facts.iter().find(|&&(other, _)| other == fact).map(|&(_, place)| place),
        Declaration::Weight(op) | Declaration::Interpretation(op) => parameter(spec, op),
        _ => None,
    }
}

fn related(spec: &Spec, finding: Finding, own: Place) -> Vec<(Place, String)> {
    let axiom = |index: usize| spec.axioms[index].sides();
    let (mut places, note): (Vec<Place>, _) = match finding {
        Finding::Written(written) => return written.related.clone(),
        Finding::Conflict(conflict) => {
            let declarations = conflict.declarations.iter().filter_map(|&blamed| declared_at(spec, blamed));
            (conflict.axioms.iter().copied().map(axiom).chain(declarations).collect(), "part of the conflict")
        }
        Finding::Loop(_, looping) => (looping.steps.iter().map(|&(rule, _)| axiom(rule)).collect(), "also in the loop"),
        Finding::Divergence(_, proof) => (diverging_axioms(proof).map(axiom).collect(), "also used"),
        Finding::Fork(_, fork) => (vec![axiom(fork.pair.inner), axiom(fork.pair.outer)], "the other rule"),
        Finding::NotFree(found) => {
            (found.overlap.iter().flat_map(|overlap| overlap.axioms.map(axiom)).collect(), "the other axiom")
        }
        _ => return Vec::new(),
    };
    places.sort_unstable();
    places.dedup();
    places
        .into_iter()
        .filter(|&place| place != own)
        .take(MOST_EXPLAINED)
        .map(|place| (place, note.to_owned()))
        .collect()
}
