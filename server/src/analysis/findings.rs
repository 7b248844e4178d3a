//! Which results deserve the user's attention, and the statement that each belongs to.
//!
//! One cause gives one finding: what follows from an axiom that is still unorderable waits for it.

use revels_engine::completion::{Completion, Derivation, Fork};
use revels_engine::confluence::Divergence;
use revels_engine::loops::Loop;
use revels_engine::ordering::Flaw;
use revels_engine::orient::Conflict;
use revels_engine::termination::{Call, Reason, Recurrence};
use revels_engine::{Axiom, AxiomKind, Refusal, Stop, Terms};

use super::completion::Consequence;
use super::{Backwards, Completed, Contradiction, Gap, Known, Phase, Standing};
use super::{Missing, Proofs};
use crate::spec;

/// The most overlaps that are reported as not confluent.
const MOST_FORKS: usize = 1000;

#[derive(Clone, Copy)]
pub enum Finding<'a> {
    /// The text itself is ill-formed or suspicious.
    Written(&'a spec::Finding),
    /// A hint in the text that is probably why a goal fails.
    Blamed(&'a spec::Finding),
    Backwards(Backwards),
    /// Weights or interpretations that define no ordering.
    Flawed(Flaw),
    Unoriented(Unoriented<'a>),
    /// Axioms that can each be oriented, but not together.
    Conflict(&'a Conflict),
    /// A recursive call that was not shown to end, or a program in which none can be named.
    Unended(Option<&'a Call>, &'a Reason),
    /// A rewriting that never ends, though it is no loop.
    Endless(&'a Recurrence),
    Gap(&'a Terms, &'a Gap),
    Loop(&'a Terms, &'a Loop),
    Fork(&'a Terms, &'a Fork),
    /// A term with two results that never meet, in rules that may loop.
    Divergence(&'a super::Confluent, &'a Divergence),
    /// The overlaps of a terminating program could not all be checked.
    ForksUnchecked(Stop),
    Diverging {
        completed: &'a Completed,
        stop: Stop,
        growing: &'a [usize],
    },
    /// The checker did not accept what completion ended with.
    Refused(&'a Refusal),
    NotFree(&'a Contradiction),
    /// A goal that is not proved.
    Goal(&'a Proofs, usize),
    Missing(&'a Missing),
}

/// An equation that is not a rule.
#[derive(Clone, Copy)]
pub struct Unoriented<'a> {
    pub terms: &'a Terms,
    pub axiom: Axiom,
    pub standing: Standing,
    /// The axiom that it is, or comes from.
    pub source: usize,
    pub origin: Origin,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    Written,
    /// It is what the other rules make of its axiom.
    Simplified,
    Derived(Derivation),
}

impl Known<'_> {
    pub fn findings(&self) -> Vec<Finding<'_>> {
        let spec = self.spec;
        let mut findings: Vec<_> = spec.findings.iter().map(Finding::Written).collect();
        let flaws = spec.problem.ordering.flaws(spec.terms.signature());
        if !flaws.is_empty() {
            findings.extend(flaws.into_iter().map(Finding::Flawed));
            return findings;
        }
        let axioms = self.unoriented_axioms();
        findings.extend(axioms.iter().copied().map(Finding::Unoriented));
        findings.extend(self.backwards().into_iter().map(Finding::Backwards));
        findings.extend(self.of_termination(&axioms));
        findings.extend(self.of_program());
        self.blame_loop_of_definitions(&mut findings);
        findings.extend(self.of_completion(&axioms));
        // A statement that could not be read may be the rule or the case that is missing.
        if self.is_understood() {
            findings.extend(self.of_confluence());
            findings.extend(self.divergence());
            // In a program the fork says the same, and shows which rules to change.
            let is_told = self.is_confluent() == Some(false);
            findings.extend(self.contradiction().filter(|_| !is_told).map(Finding::NotFree));
            findings.extend(self.missing.iter().flat_map(|missing| missing.iter().map(Finding::Missing)));
            if let Some(proofs) = &self.proofs {
                let open = (0..spec.goals.len()).filter(|&goal| !proofs.outcome(goal).is_proved());
                findings.extend(open.map(|goal| Finding::Goal(proofs, goal)));
            }
        }
        self.hold_back(&mut findings);
        findings
    }

    /// Whether a larger budget could change this finding.
    pub fn is_unfinished(&self, finding: Finding) -> bool {
        match finding {
            Finding::Diverging { .. } | Finding::ForksUnchecked(_) | Finding::Unended(_, Reason::Stopped(_)) => true,
            Finding::Goal(proofs, goal) => proofs.stop(goal).is_some(),
            Finding::Unoriented(Unoriented { origin: Origin::Simplified | Origin::Derived(_), .. }) => {
                self.completed.as_ref().is_some_and(|completed| completed.can_go_on())
            }
            _ => false,
        }
    }

    fn ended(&self) -> Option<&Completed> {
        self.completed.as_deref().filter(|completed| completed.phase == Phase::Ended)
    }

    /// An equation need not be oriented as written if completion simplifies it and converges.
    pub(super) fn unoriented_axioms(&self) -> Vec<Unoriented<'_>> {
        let converged = self.converged();
        let axioms = self.spec.problem.axioms.iter().zip(self.standings.iter()).enumerate();
        let is_reported = |index: usize, axiom: &Axiom| match axiom.kind {
            AxiomKind::Equation => !converged,
            AxiomKind::Deferred => !converged && self.ended().is_some(),
            _ => !self.is_in_loop(index),
        };
        (axioms.filter(|&(index, (axiom, standing))| standing.is_amiss() && is_reported(index, axiom)))
            .map(|(index, _)| self.as_written(index))
            .collect()
    }

    /// An axiom, with its standing under the file's ordering.
    pub fn as_written(&self, source: usize) -> Unoriented<'_> {
        let (axiom, standing) = (self.spec.problem.axioms[source], self.standings[source]);
        Unoriented { terms: &self.spec.terms, axiom, standing, source, origin: Origin::Written }
    }

    fn of_termination(&self, axioms: &[Unoriented]) -> Vec<Finding<'_>> {
        let Some(found) = &self.termination else { return Vec::new() };
        let is_told = |axiom: &usize| matches!(self.standings[*axiom], Standing::Never(_) | Standing::Incompatible);
        let conflict = found.conflict.as_ref().filter(|conflict| {
            !axioms.is_empty() && !conflict.axioms.is_empty() && !conflict.axioms.iter().any(is_told)
        });
        let loops = found.loops.iter().map(|steps| Finding::Loop(&found.terms, steps));
        loops.chain(conflict.map(Finding::Conflict)).collect()
    }

    fn of_confluence(&self) -> Vec<Finding<'_>> {
        let Some(found) =
            self.forks.as_ref().filter(|_| self.judged_program().is_none_or(|program| program.forks().is_empty()))
        else {
            return Vec::new();
        };
        match &found.value {
            Ok(forks) => forks.iter().take(MOST_FORKS).map(|fork| Finding::Fork(&found.terms, fork)).collect(),
            Err(stop) if self.oriented().is_some() && self.amiss_count() == 0 => vec![Finding::ForksUnchecked(*stop)],
            Err(_) => Vec::new(),
        }
    }

    /// The postponed equation that the user should look at first.
    pub(super) fn consequence(&self, axioms: &[Unoriented]) -> Option<Unoriented<'_>> {
        let is_pending = |axiom: &Unoriented| axiom.standing == Standing::Unorderable;
        let completed = self.ended().filter(|_| !axioms.iter().any(is_pending))?;
        let is_final = |found: &&Consequence| found.standing != Standing::Open || !completed.can_go_on();
        let &Consequence { place, equation, standing } = completed.consequences.iter().find(is_final)?;
        let postponed = &completed.completion.postponed()[place];
        let axiom = Axiom::new(equation.lhs, equation.rhs, AxiomKind::Equation);
        let origin = postponed.derivation.map_or(Origin::Simplified, Origin::Derived);
        Some(Unoriented { terms: &completed.terms, axiom, standing, source: postponed.source, origin })
    }

    fn of_completion(&self, axioms: &[Unoriented]) -> Vec<Finding<'_>> {
        let Some(completed) = self.ended() else { return Vec::new() };
        let consequence = self.consequence(axioms);
        let is_hopeful = consequence.is_some_and(|consequence| consequence.standing == Standing::Unorderable);
        let end = match &completed.completion {
            Completion::OutOfBudget { stop, .. } if self.is_program() => Some(Finding::ForksUnchecked(*stop)),
            Completion::OutOfBudget { stop, growing, .. } if axioms.is_empty() && !is_hopeful => {
                Some(Finding::Diverging { completed, stop: *stop, growing })
            }
            Completion::Refused { refusal, .. } => Some(Finding::Refused(refusal)),
            _ => None,
        };
        consequence.map(Finding::Unoriented).into_iter().chain(end).collect()
    }
}
