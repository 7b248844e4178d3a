//! The recursive decomposition ordering (Jouannaud, Lescanne and Reinig, sections 3 and 8, with the
//! entire choice), and its extension with status (Forgaard 3.3.2).
//!
//! A node on a path is a decomposition: its operator, the path below it, its other arguments, and
//! its context. A term is greater if each path of the other is below one of its own.

use super::definition::{Definition, Outcome};
use super::logic::{Judgement, Logic};
use super::paths::Place;
use super::{Reason, Status};
use crate::Op;
use crate::term::Args;

impl<L: Logic> Definition<'_, L> {
    pub(super) fn rdo(&mut self, judgement: Judgement) -> Outcome<L> {
        let (upper, lower) = (self.full_paths(&[judgement.lhs])?, self.full_paths(&[judgement.rhs])?);
        let value = self.all(lower, |this, q| {
            this.budget.tick(upper.len() as u64)?;
            this.any(&upper, |this, &p| this.path_holds(p, q, judgement.strict))
        })?;
        Ok(self.logic.because(value, judgement, Reason::Decompositions))
    }

    /// While a status is missing, each choice of it may need its own pairing of paths. The cases of
    /// EPOS allow for that, and add nothing once the registry is total.
    pub(super) fn edos(&mut self, judgement: Judgement, f: Op, g: Op) -> Outcome<L> {
        let by_cases = self.epos(judgement, f, g)?;
        self.or_else(by_cases, |this| this.rdo(judgement))
    }

    /// Compares the paths below and then the other arguments or, under a lexicographic status, all
    /// the arguments in order. Then compares the contexts.
    pub(super) fn rdo_tie_break(
        &mut self,
        high: Place,
        low: Place,
        (a, b): (Status, Status),
        strict: bool,
    ) -> Outcome<L> {
        let contexts = |this: &mut Self| this.contexts(high, low, strict);
        if a != Status::Multiset {
            let judgement = |strict| Judgement { lhs: high.term, rhs: low.term, strict };
            return self.then(|this, strict| this.lexicographic(judgement(strict), a, b, &mut 0), contexts);
        }
        let [xs, ys] = [high, low].map(|place| {
            let others = self.terms.args(place.term).iter().enumerate().filter(|&(index, _)| index != place.argument);
            others.map(|(_, &argument)| argument).collect::<Args>()
        });
        self.then(
            |this, strict| this.path_holds(high.below, low.below, strict),
            |this| this.then(|this, strict| this.multiset(&xs, &ys, strict, Self::holds), contexts),
        )
    }
}
