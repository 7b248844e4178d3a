//! Whether a spec's axioms are confluent as they are written, for `confluent` and the editor.

use revels_engine::confluence::{self, Divergence, Obstacle, Uniqueness, Verdict, unique_results};
use revels_engine::termination::terminates;
use revels_engine::{Budget, Strategy, Terms};

use super::program::proof_in;
use super::{Finding, Known, Results};
use crate::spec::Spec;

/// In the editor the search gets this fraction of its stage, since it runs while the user types.
const EDITOR_SHARE: u64 = 8;

/// The answer, with the arena of its terms.
#[derive(Debug)]
pub struct Confluent {
    pub terms: Terms,
    pub verdict: Verdict,
    /// For axioms with guards, which the criteria do not cover: what their overlaps show, under which strategy.
    pub guarded: Option<(Uniqueness, Strategy)>,
}

impl Confluent {
    pub fn decide(spec: &Spec, budget: &Budget) -> Confluent {
        let (mut terms, problem) = (spec.terms.clone(), &spec.problem);
        let verdict = confluence::confluent(&mut terms, problem, budget);
        if !matches!(verdict, Verdict::Unknown(Obstacle::Conditional)) {
            return Confluent { terms, verdict, guarded: None };
        }
        let termination = budget.within(budget.left() / 2, |share| terminates(&mut terms, problem, share));
        let proof = proof_in(&termination);
        let strategy = proof.map_or(problem.strategy, |proof| proof.strategy);
        match unique_results(&mut terms, problem, proof, budget) {
            Ok(found) => Confluent { terms, verdict, guarded: Some((found, strategy)) },
            Err(stop) => Confluent { terms, verdict: Verdict::Unknown(Obstacle::Stopped(stop)), guarded: None },
        }
    }

    /// The stage for a program of which the other stages have not settled it.
    pub(super) fn of(known: &Known, budget: &Budget) -> Option<Confluent> {
        let is_open = known.is_program() && known.spec.problem.is_unconditional() && known.is_confluent().is_none();
        is_open.then(|| Confluent::decide(known.spec, &budget.fork(budget.left() / EDITOR_SHARE)))
    }

    /// Yes, no, or nothing if it is unknown.
    pub fn answer(&self) -> Option<bool> {
        match (&self.verdict, &self.guarded) {
            (Verdict::Confluent(_), _) | (_, Some((Uniqueness::Unique(_), _))) => Some(true),
            (Verdict::NotConfluent(_), _) | (_, Some((Uniqueness::Forks(_), _))) => Some(false),
            _ => None,
        }
    }
}

impl Known<'_> {
    /// Whether a program is confluent, if some stage has shown either.
    pub fn is_confluent(&self) -> Option<bool> {
        match self.judged_program().map(|program| &program.results) {
            _ if !self.is_program() => None,
            _ if self.all_forks().is_some_and(|forks| !forks.is_empty()) => Some(false),
            Some(Results::Unique) => Some(true),
            _ if self.converged() && !self.has_loop() => Some(true),
            _ => self.confluent.as_ref()?.answer(),
        }
    }

    /// A term with two results, where no overlap shows one.
    pub(super) fn divergence(&self) -> Option<Finding<'_>> {
        let found =
            self.confluent.as_deref().filter(|_| self.is_program() && self.all_forks().is_none_or(<[_]>::is_empty))?;
        let Verdict::NotConfluent(proof) = &found.verdict else { return None };
        Some(Finding::Divergence(found, proof))
    }
}

/// The axioms that the two rewritings use.
pub fn diverging_axioms(proof: &Divergence) -> impl Iterator<Item = usize> {
    proof.reductions.iter().flat_map(|reduction| reduction.rules())
}
