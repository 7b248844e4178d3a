//! The path ordering of Kapur, Narendran and Sivakumar, with status (their sections 3 and 6).
//!
//! It has the cases of a recursive path ordering, and two more: whole terms, and the arguments of
//! a `multiset` operator, may be compared by the multisets of all their paths.

use super::definition::{Definition, Outcome};
use super::logic::{Judgement, Logic};
use super::paths::Place;
use super::{Reason, Status};
use crate::Term;

impl<L: Logic> Definition<'_, L> {
    pub(super) fn kns(&mut self, judgement: Judgement) -> Outcome<L> {
        let by_cases = self.judge(judgement, true)?;
        self.or_else(by_cases, |this| {
            let by_paths = this.path_multisets(&[judgement.lhs], &[judgement.rhs], judgement.strict)?;
            Ok(this.logic.because(by_paths, judgement, Reason::Paths))
        })
    }

    /// That all the paths of the left terms are above all those of the right ones, as multisets.
    pub(super) fn path_multisets(&mut self, left: &[Term], right: &[Term], strict: bool) -> Outcome<L> {
        let (upper, lower) = (self.full_paths(left)?, self.full_paths(right)?);
        self.multiset(&upper, &lower, strict, Self::path_holds)
    }

    /// Compares right contexts unless the status is lexicographic, then the terms, then left contexts.
    pub(super) fn kns_tie_break(
        &mut self,
        high: Place,
        low: Place,
        (status, _): (Status, Status),
        strict: bool,
    ) -> Outcome<L> {
        // The roots tie, so the last case, which is for unrelated roots, does not apply.
        let terms = |this: &mut Self, strict| this.judge(Judgement { lhs: high.term, rhs: low.term, strict }, true);
        let rest = |this: &mut Self| this.then(terms, |this| this.contexts(high, low, strict));
        if status == Status::Multiset {
            self.then(|this, strict| this.path_holds(high.below, low.below, strict), rest)
        } else {
            rest(self)
        }
    }
}
