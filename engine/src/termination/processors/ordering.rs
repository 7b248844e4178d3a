//! Asks the search for registries for one ordering that orients everything. It has multiset status, and knows AC.

use super::Progress;
use crate::certificate::termination::{Processor, Subproblem};
use crate::check::termination::processors::ordering::demands;
use crate::ordering::search::{self, Demand, SHAPES};
use crate::termination::search::Search;
use crate::{Budget, Ordering, Stop};

impl Search<'_> {
    pub(in crate::termination) fn ordering(
        &mut self,
        problem: &Subproblem,
        steps: u64,
        budget: &Budget,
    ) -> Result<Progress, Stop> {
        let (terms, rules) = demands(&mut self.terms, self.given.signature(), &mut self.estimates, problem, budget)?;
        let demands: Vec<Demand> = rules.into_iter().map(Demand::rule).collect();
        let search = |budget: &Budget| search::any_extension(&terms, &Ordering::default(), SHAPES[0], &demands, budget);
        Ok(match budget.attempt(steps, search)? {
            Some(search::Answer::Found(ordering)) => Some((Processor::Ordering(Box::new(ordering)), Vec::new())),
            _ => None,
        })
    }
}
