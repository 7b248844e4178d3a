//! The short search that look-ahead runs for each candidate. It keeps to one kind of ordering.

use std::sync::atomic::AtomicU64;

use super::heuristic::Preference::{AsWritten, Shrinking, Unfolding};
use super::search::BranchSearch;
use super::workers::{End, Found, Worker};
use crate::completion::Completer;
use crate::completion::written::directed_as_written;
use crate::{Budget, Problem, Terms};

/// Searches the extensions of the problem's ordering on this thread alone, for a branch that converges, first with
/// the directions as written. Gives its completion, or else whether every branch ended with an equation that it
/// could not orient.
pub(in crate::completion) fn search_extensions(
    terms: &Terms,
    problem: &Problem,
    budget: &Budget,
) -> Result<(Terms, Completer), bool> {
    let attempt = |posed: &Problem, steps: u64| {
        let mut worker = Worker::new(terms.clone(), budget.fork(steps));
        worker.enter(BranchSearch::new(terms, posed.clone(), &[AsWritten, Unfolding, Shrinking]), 1, 0);
        worker.run(&AtomicU64::new(u64::MAX), &mut |_| {});
        let _ = budget.tick(worker.budget.used());
        let is_exhausted = matches!(worker.end, Some(End::Exhausted));
        match worker.into_result() {
            (terms, Some((Found::Branch(branch), true))) => {
                let found = Problem { ordering: branch.ordering, ..problem.clone() };
                let completer = Completer::resuming(&terms, found, branch.state);
                Ok((terms, completer))
            }
            _ => Err(is_exhausted),
        }
    };
    let as_written =
        directed_as_written(terms, problem).and_then(|directed| attempt(&directed, budget.left() / 2).ok());
    as_written.map_or_else(|| attempt(problem, u64::MAX), Ok)
}
