//! Showing that the operators of the goals are total, and saying why where they are not.

use super::{Agenda, Group, Obstacle, Posed};
use crate::induction::Prover;
use crate::induction::definition::{Breach, missing_cases};
use crate::induction::limits::{DUTIES, DUTY_STEPS, GOAL_DEPTH};
use crate::termination::{self, Effort, Memo};
use crate::{Budget, Condition, Op, Refusal, Stop, Terms, Test, Theory};

/// A refusal of what only widens the definitions leaves them as they are. It is a fault in a search all the same.
fn accepted(checked: Result<(), Refusal>) -> Result<bool, Stop> {
    match checked {
        Err(Refusal::Stopped(stop)) => Err(stop),
        checked => {
            debug_assert_eq!(checked, Ok(()));
            Ok(checked.is_ok())
        }
    }
}

impl Group {
    /// Proves that guards exclude each other, and that those which the goals depend on leave no gap.
    pub(super) fn discharge_duties(
        &mut self,
        terms: &mut Terms,
        parameters: &[Op],
        budget: &Budget,
    ) -> Result<(), Stop> {
        let ops = terms.operators(self.goals.iter().flat_map(|posed| posed.conjecture.terms()));
        let (needed, mut place, mut tried) = (self.definitions.closure(&ops), 0, 0);
        while let Some(duty) = self.definitions.duties.get(place).filter(|_| tried < DUTIES) {
            place += 1;
            let is_total = |condition: &Condition| {
                condition.equation.sides().iter().all(|&side| self.definitions.is_total_term(terms, side))
            };
            if duty.conditions.is_empty()
                || !(duty.is_overlap || needed.binary_search(&duty.op).is_ok())
                || !duty.conditions.iter().all(is_total)
            {
                continue;
            }
            tried += 1;
            let Some(denial) = self.prover.conjecture(None, &duty.conditions) else { continue };
            let is_likely = budget.attempt(DUTY_STEPS, |share| self.prover.is_likely(&denial, share))? == Some(true);
            if is_likely && let Some(claim) = self.prover.attempt(&denial, GOAL_DEPTH, DUTY_STEPS, budget)? {
                let (sorts, claims) = self.prover.proof(terms, claim);
                if accepted(self.definitions.discharge(terms, place - 1, (&sorts, &claims), budget))? {
                    self.prover.update(&self.definitions);
                    place = 0;
                }
            }
        }
        if tried > 0 {
            // The lemmas for the duties would only lengthen the proofs of the goals.
            self.prover = Prover::new(terms, &self.definitions, parameters);
        }
        Ok(())
    }

    /// Gives the termination prover so many steps for each recursion of an open goal that is not structural.
    pub(super) fn show_termination(
        &mut self,
        terms: &Terms,
        agenda: &Agenda,
        steps: u64,
        budget: &Budget,
    ) -> Result<(), Stop> {
        let ops = terms.operators(self.open(agenda).iter().flat_map(|posed| posed.conjecture.terms()));
        let (needed, mut memo) = (self.definitions.closure(&ops), Memo::default());
        let is_open = |component: &&Vec<Op>| {
            self.definitions.unstructured.get(&component[0]) == Some(&false)
                && needed.binary_search(&component[0]).is_ok()
        };
        for component in self.definitions.components.iter().filter(is_open).cloned().collect::<Vec<_>>() {
            let waits = |op: Op| self.definitions.unstructured.get(&op) == Some(&false) && !component.contains(&op);
            if self.definitions.closure(&component).into_iter().any(waits) {
                continue;
            }
            let prove = |terms: &Terms, rules: &[_], strategy| {
                budget
                    .within(steps, |share| termination::prove(terms, rules, strategy, Effort::Full, &mut memo, share))
                    .ok()
            };
            accepted(self.definitions.show_terminating(terms, &component, prove, budget))?;
            self.prover.update(&self.definitions);
        }
        Ok(())
    }

    /// Defines the functions that lemmas for the open goals may need, if those goals are about total operators.
    pub(super) fn add_auxiliaries(
        &mut self,
        terms: &mut Terms,
        agenda: &Agenda,
        parameters: &[Op],
        budget: &Budget,
    ) -> Result<(), Stop> {
        let goals = self.open(agenda);
        let ops = self.definitions.closure(&terms.operators(goals.iter().flat_map(|posed| posed.conjecture.terms())));
        if !self.definitions.is_complete || !ops.iter().all(|&op| self.definitions.is_total(op)) {
            return Ok(());
        }
        let proposals = self.prover.propose(terms, &ops, budget)?;
        if !proposals.new.is_empty() {
            let extended = self.definitions.extended(terms, &proposals.new, budget);
            if !accepted(extended.map(|definitions| self.definitions = definitions))? {
                return Ok(());
            }
            self.prover = Prover::new(terms, &self.definitions, parameters);
        }
        self.proposed = proposals.ops;
        Ok(())
    }

    /// What rules out any induction for a goal. Nothing within means that an operator of a premise is not total.
    pub(super) fn barrier(&self, terms: &Terms, posed: &Posed) -> Option<Option<Obstacle>> {
        let (definitions, signature, premises) = (&self.definitions, terms.signature(), &posed.conjecture.premises);
        let has_theory = |op: Op| signature.theory(op) != Theory::Free;
        let is_usable = |premise: &Condition| {
            matches!(premise.test, Test::Equal | Test::Different)
                && premise.equation.sides().iter().all(|&side| definitions.is_total_term(terms, side))
        };
        if terms.operators(posed.conjecture.terms()).into_iter().any(has_theory)
            || signature.ops().any(|op| has_theory(op) && definitions.sorts.is_constructor(op))
        {
            Some(Some(Obstacle::Theory))
        } else if !posed.doubts.is_empty() {
            Some(Some(Obstacle::Undefined(Breach::Sorts(posed.doubts.clone()))))
        } else if posed.fails_untold
            || !definitions.can_prove(!premises.is_empty())
            || (definitions.system.is_some() && !definitions.is_complete)
        {
            let overlap = definitions.duties.iter().find(|duty| duty.is_overlap && definitions.is_complete);
            Some(Some(match (self.not_free, overlap) {
                (Some(rule), _) => Obstacle::Undefined(Breach::NotFree(rule)),
                (_, Some(duty)) => Obstacle::Overlap(duty.op),
                _ => Obstacle::Undefined(Breach::NotConvergent),
            }))
        } else {
            (!premises.iter().all(is_usable)).then_some(None)
        }
    }

    /// Gives each open goal the reason why it will stay so, unless an attempt succeeds.
    pub(super) fn explain(&self, terms: &mut Terms, agenda: &mut Agenda, budget: &Budget) -> Result<(), Stop> {
        for posed in self.open(agenda) {
            let obstacle = match self.barrier(terms, &posed).flatten() {
                Some(obstacle) => obstacle,
                None => self.flaw(terms, &self.closure(terms, &posed), budget)?,
            };
            if let Some(unproved) =
                agenda.unproved(posed.place).filter(|unproved| !matches!(unproved.obstacle, Obstacle::Refused(_)))
            {
                (unproved.obstacle, unproved.stuck) = (obstacle, None);
            }
        }
        Ok(())
    }

    /// Why one of these operators, which are sorted, is not total.
    fn flaw(&self, terms: &mut Terms, ops: &[Op], budget: &Budget) -> Result<Obstacle, Stop> {
        let definitions = &self.definitions;
        let Some(&partial) = ops.iter().find(|&&op| !definitions.is_total(op)) else { return Ok(Obstacle::Stuck) };
        let Some(duty) = definitions.duties.iter().find(|duty| ops.binary_search(&duty.op).is_ok()) else {
            let endless = definitions
                .components
                .iter()
                .flatten()
                .find(|op| ops.contains(op) && definitions.unstructured.get(op) == Some(&false));
            return Ok(endless.map_or(Obstacle::Gap(partial), |&op| Obstacle::Termination(op)));
        };
        if duty.is_overlap {
            return Ok(Obstacle::Overlap(duty.op));
        }
        let derived = definitions.system.as_ref().map_or(&[][..], |(system, _)| &system.rules);
        let mut missing = missing_cases(terms, &definitions.problem, None, derived, budget)?;
        missing.retain(|cases| ops.binary_search(&cases.op).is_ok());
        Ok(match () {
            () if !missing.is_empty() => Obstacle::Undefined(Breach::Missing(missing)),
            () if terms.signature().has_theory() => Obstacle::Theory,
            () if definitions.is_complete => Obstacle::Gap(duty.op),
            () => Obstacle::Undefined(Breach::NotConvergent),
        })
    }
}
