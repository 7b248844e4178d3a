//! Searching for counterexamples to a group's goals, and having them checked.

use super::{Agenda, Group, Posed};
use crate::Cancel;
use crate::induction::Prover;
use crate::induction::limits::{FIRST_ROUND, TEST_STEPS, TEST_STEPS_PER_SYMBOL};
use crate::induction::{Tests, importer};
use crate::proof::Verdict;
use crate::term::on_large_stack;
use crate::termination::both;
use crate::{Budget, Stop, Term, Terms, check};

impl Group {
    pub(super) fn test(
        &mut self,
        terms: &mut Terms,
        agenda: &mut Agenda,
        tests: Tests,
        budget: &Budget,
    ) -> Result<(), Stop> {
        let is_refutable = self.definitions.has_unique_results(terms);
        for posed in self.open(agenda) {
            let size = TEST_STEPS_PER_SYMBOL * u64::from(posed.conjecture.size(terms));
            // A ground goal has a single instance, which is worth any number of steps if it is known to have a value.
            let steps = match (posed.unknowns.is_empty(), self.is_total(terms, &posed)) {
                (true, true) => [u64::MAX; 2],
                (true, false) => [TEST_STEPS + size; 2],
                (false, _) => [tests.steps + size, TEST_STEPS + size],
            };
            let search = |share: &Budget| {
                self.prover.counterexample(&posed.conjecture, Tests { steps: steps[0], ..tests }, share)
            };
            let values = budget.attempt(steps[1], search)?.flatten();
            if is_refutable {
                self.refute(terms, agenda, &posed, values.map(|values| (values, &self.prover.terms)), budget)?;
            } else if let Some(own) = self.goals.iter_mut().find(|own| own.place == posed.place) {
                own.fails_untold |= values.is_some()
                    && posed.conjecture.terms().all(|side| self.definitions.is_total_term(terms, side));
            }
        }
        Ok(())
    }

    /// A round in which another thread searches for counterexamples, on a copy of the arena. Either search stops the other
    /// only by settling every goal, and the steps of the one that is stopped are not counted, so no verdict depends on their timing.
    pub(super) fn prove_and_refute(
        &mut self,
        terms: &mut Terms,
        agenda: &mut Agenda,
        goals: &[Posed],
        round: u32,
        budget: &Budget,
    ) -> Result<bool, Stop> {
        let tokens = [Cancel::default(), Cancel::default()];
        let [proving, refuting] = tokens.clone().map(|token| budget.fork(budget.left()).with_cancel(token));
        let (copy, definitions, parameters) =
            (terms.clone(), self.definitions.clone(), self.prover.parameters().to_vec());
        let refute = || {
            let (mut tester, share) = (Prover::new(&copy, &definitions, &parameters).with_seed(round.into()), refuting);
            let search =
                |posed: &Posed| tester.search_counterexample(&posed.conjecture, FIRST_ROUND << round, &share).ok()?;
            let found: Vec<Option<Vec<Term>>> = on_large_stack(|| goals.iter().map(search).collect());
            found.iter().all(Option::is_some).then(|| tokens[0].cancel());
            (found, tester.terms, share.used())
        };
        let prove = || {
            let outcome = self.prove(terms, agenda, goals, (round, false), &proving);
            goals.iter().all(|posed| !agenda.is_open(posed.place)).then(|| tokens[1].cancel());
            outcome
        };
        let (outcome, (found, from, used)) = both(prove, refute);
        for (posed, values) in goals.iter().zip(found) {
            let values = values.filter(|_| agenda.is_open(posed.place));
            self.refute(terms, agenda, posed, values.map(|values| (values, &from)), budget)?;
        }
        if tokens[0].is_cancelled() {
            return Ok(false);
        }
        let charged = budget.tick(proving.used() + if tokens[1].is_cancelled() { 0 } else { used });
        outcome.and_then(|can_go_on| charged.map(|()| can_go_on))
    }

    /// Has a counterexample checked, if there is one. Its values come with their arena.
    pub(super) fn refute(
        &self,
        terms: &mut Terms,
        agenda: &mut Agenda,
        posed: &Posed,
        values: Option<(Vec<Term>, &Terms)>,
        budget: &Budget,
    ) -> Result<(), Stop> {
        let Some((values, from)) = values else { return Ok(()) };
        let values: Vec<Term> = values.into_iter().map(importer(terms, from)).collect();
        let values = posed.unknowns.iter().map(|&(unknown, _)| unknown).zip(values).collect();
        let checked = check::counterexample(terms, &self.definitions, agenda.statement(posed.place), values, budget);
        agenda.record(posed.place, checked.map(Verdict::False))
    }
}
