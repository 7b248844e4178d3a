//! One round of work on a group's goals, and the checking of what it finds.

use super::{Agenda, Group, Posed};
use crate::certificate::{Argument, Claim, Reason};
use crate::induction::limits::{
    AUXILIARY_ROUND, EXPLORATION_SHARES, FIRST_ROUND, FURTHER_TESTS, FURTHER_TESTS_ROUND, GOAL_DEPTH, PARALLEL_ROUND,
    PARTIAL_ROUNDS, TERMINATION_ROUND, TERMINATION_STEPS, TEST_STEPS, TEST_STEPS_PER_SYMBOL,
};
use crate::induction::{Conjecture, Leftover, importer};
use crate::proof::Verdict;
use crate::{Budget, Equation, Lemma, Proof, Source, Step, Stop, Substitution, Terms, check};

impl Group {
    /// Gives each open goal its share, and then the conjectures theirs. It says whether another round could do more.
    pub(super) fn round(
        &mut self,
        terms: &mut Terms,
        agenda: &mut Agenda,
        round: u32,
        budget: &Budget,
    ) -> Result<bool, Stop> {
        if round == FURTHER_TESTS_ROUND {
            self.test(terms, agenda, FURTHER_TESTS, budget)?;
        }
        if round == TERMINATION_ROUND && self.open(agenda).iter().any(|posed| !self.is_total(terms, posed)) {
            self.show_termination(terms, agenda, TERMINATION_STEPS[1], budget)?;
            self.explain(terms, agenda, budget)?;
        }
        let mut goals = self.open(agenda);
        goals.retain(|posed| {
            round < PARTIAL_ROUNDS || (self.is_total(terms, posed) && self.barrier(terms, posed).is_none())
        });
        match self.definitions.has_unique_results(terms) && !goals.is_empty() {
            true if round >= PARALLEL_ROUND => self.prove_and_refute(terms, agenda, &goals, round, budget),
            refutes => self.prove(terms, agenda, &goals, (round, refutes), budget),
        }
    }

    /// The attempts of a round. If it `refutes`, a search for a counterexample follows each that fails.
    pub(super) fn prove(
        &mut self,
        terms: &mut Terms,
        agenda: &mut Agenda,
        goals: &[Posed],
        (round, refutes): (u32, bool),
        budget: &Budget,
    ) -> Result<bool, Stop> {
        let (steps, cut_short, progress) = (FIRST_ROUND << round, self.prover.cut_short, self.prover.progress);
        let (mut goals, mut lists) = (goals.to_vec(), Vec::new());
        for posed in &goals {
            if self.barrier(terms, posed).is_none() {
                self.attempt(terms, agenda, posed, (GOAL_DEPTH, steps), budget)?;
            }
            if agenda.is_open(posed.place) && refutes {
                let values = self.prover.search_counterexample(&posed.conjecture, steps, budget)?;
                self.refute(terms, agenda, posed, values.map(|values| (values, &self.prover.terms)), budget)?;
            }
        }
        goals.retain(|posed| agenda.is_open(posed.place) && self.barrier(terms, posed).is_none());
        for posed in goals.iter().filter(|_| round == AUXILIARY_ROUND) {
            self.prover.enlist(&posed.conjecture, &self.proposed, budget)?;
        }
        for posed in &goals {
            budget.tick(terms.signature().len() as u64)?;
            lists.push(self.prover.conjectures_for(&posed.conjecture, &mut self.conjectures));
        }
        self.credit += (EXPLORATION_SHARES * steps) as i64;
        let mut spent = vec![0; self.conjectures.len()];
        while self.credit > 0 {
            let wanted =
                goals.iter().zip(&lists).filter(|(posed, _)| agenda.is_open(posed.place)).map(|(_, &list)| list);
            let Some(list) =
                wanted.filter(|&list| !self.conjectures[list].is_exhausted()).min_by_key(|&list| spent[list])
            else {
                self.credit = 0;
                let is_open = goals.iter().any(|posed| agenda.is_open(posed.place));
                return Ok(is_open && (self.prover.cut_short > cut_short || self.prover.progress > progress));
            };
            let start = budget.used();
            if self.prover.try_next(&mut self.conjectures[list], budget)? {
                for (posed, _) in goals.iter().zip(&lists).filter(|&(_, &own)| own == list) {
                    self.attempt(terms, agenda, posed, (0, FIRST_ROUND / 8), budget)?;
                }
            }
            budget.tick(8)?;
            spent[list] += budget.used() - start;
            self.credit -= (budget.used() - start) as i64;
        }
        Ok(true)
    }

    pub(super) fn is_total(&self, terms: &Terms, posed: &Posed) -> bool {
        posed.conjecture.terms().all(|side| self.definitions.is_total_term(terms, side))
    }

    /// Makes lemmas of the goals that other groups have proved, where this group has open ones.
    pub(super) fn prove_again(
        &mut self,
        agenda: &Agenda,
        proved: &[Posed],
        steps: u64,
        budget: &Budget,
    ) -> Result<(), Stop> {
        for posed in proved.iter().filter(|_| self.goals.iter().any(|own| agenda.is_open(own.place))) {
            if let Some(lemma) = self.prover.conjecture(Some(posed.conjecture.equation), &posed.conjecture.premises)
                && lemma.terms().all(|side| self.definitions.is_total_term(&self.prover.terms, side))
                && let Some(claim) = self.prover.attempt(&lemma, GOAL_DEPTH, steps, budget)?
            {
                self.prover.name(claim, posed.place);
            }
        }
        Ok(())
    }

    /// Settles the goals whose earlier proofs the checker still accepts. That it refuses one is no fault.
    pub(super) fn recall(&mut self, terms: &mut Terms, agenda: &mut Agenda, budget: &Budget) -> Result<(), Stop> {
        for posed in self.open(agenda) {
            budget.tick(agenda.earlier.len() as u64)?;
            let recalled = agenda.earlier.iter().find_map(|&proof| self.prover.recall(terms, &posed.conjecture, proof));
            let Some((sorts, mut claims)) = recalled else { continue };
            claims.iter_mut().rev().take(1).for_each(|last| last.goal = Some(posed.place));
            if let Ok(proof) =
                check::induction(terms, &self.definitions, agenda.statement(posed.place), (sorts, claims), budget)
            {
                self.prover.learn(terms, &proof.claims, budget)?;
                agenda.record(posed.place, Ok(Verdict::Inductive(Box::new(proof))))?;
            }
        }
        budget.poll()
    }

    /// Proves the goals whose sides the rules make the same.
    pub(super) fn simplify(&mut self, terms: &mut Terms, agenda: &mut Agenda, budget: &Budget) -> Result<(), Stop> {
        for posed in self.open(agenda).into_iter().filter(|_| !terms.signature().has_theory()).collect::<Vec<_>>() {
            let steps = TEST_STEPS + 4 * TEST_STEPS_PER_SYMBOL * u64::from(posed.conjecture.size(terms));
            let is_usable = self.barrier(terms, &posed).is_none();
            let bare = Conjecture { premises: Vec::new(), ..posed.conjecture.clone() };
            let conjecture = if is_usable { &posed.conjecture } else { &bare };
            if let Some(claim) = self.prover.prove_by_simplifying(conjecture, steps, budget)? {
                self.conclude(terms, agenda, &posed, claim, budget)?;
            }
        }
        Ok(())
    }

    fn attempt(
        &mut self,
        terms: &mut Terms,
        agenda: &mut Agenda,
        posed: &Posed,
        (depth, steps): (u32, u64),
        budget: &Budget,
    ) -> Result<(), Stop> {
        if !agenda.is_open(posed.place) {
            return Ok(());
        }
        self.prover.leftover = Leftover::default();
        let found = self.prover.attempt(&posed.conjecture, depth, steps, budget);
        let Leftover { stuck, lemma } = std::mem::take(&mut self.prover.leftover);
        // The file has no name for an auxiliary operator.
        let is_sayable = |conjecture: &Conjecture| {
            let used = self.prover.terms.operators(conjecture.terms());
            !used.iter().any(|op| self.definitions.auxiliaries.contains(op))
        };
        let (stuck, lemma) = (stuck.filter(is_sayable), lemma.filter(is_sayable));
        let lemma = lemma.filter(|lemma| !self.is_stated(lemma));
        if let Some(unproved) = agenda.unproved(posed.place).filter(|_| depth > 0) {
            let mut import = importer(terms, &self.prover.terms);
            let mut imported = |conjecture: Conjecture| {
                let equation = Equation::new(import(conjecture.equation.lhs), import(conjecture.equation.rhs));
                (Some(equation), conjecture.premises.iter().map(|premise| premise.map(&mut import)).collect())
            };
            if let Some(stuck) = stuck {
                (unproved.stuck, unproved.stuck_premises) = imported(stuck);
            }
            if let Some(lemma) = lemma {
                (unproved.lemma, unproved.lemma_premises) = imported(lemma);
            }
        }
        found?.map_or(Ok(()), |claim| self.conclude(terms, agenda, posed, claim, budget))
    }

    /// Whether a lemma is one of the goals, either way round, so that there is no point in suggesting it.
    fn is_stated(&mut self, lemma: &Conjecture) -> bool {
        let size = lemma.size(&self.prover.terms);
        self.goals.iter().any(|Posed { conjecture, .. }| {
            conjecture.size(&self.prover.terms) == size
                && [conjecture.equation, conjecture.equation.reversed()]
                    .iter()
                    .any(|&way| self.prover.conjecture(Some(way), &conjecture.premises).as_ref() == Some(lemma))
        })
    }

    /// Has the proof of a goal checked: as a theorem if it only replaces equals by equals.
    fn conclude(
        &mut self,
        terms: &mut Terms,
        agenda: &mut Agenda,
        posed: &Posed,
        claim: usize,
        budget: &Budget,
    ) -> Result<(), Stop> {
        self.prover.name(claim, posed.place);
        let (sorts, mut claims) = self.prover.proof(terms, claim);
        if let Some(proof) = self.equational(terms, posed, &claims) {
            match check::theorem(terms, agenda.statement(posed.place), proof.into(), budget) {
                // The checker of theorems reads some polymorphic sorts more narrowly.
                Err(crate::Refusal::NotAnInstance(_)) => {}
                checked => return agenda.record(posed.place, checked.map(Verdict::Theorem)),
            }
        }
        if self.barrier(terms, posed).is_some() {
            return Ok(());
        }
        claims.iter_mut().rev().take(1).for_each(|last| last.goal = Some(posed.place));
        let checked =
            check::induction(terms, &self.definitions, agenda.statement(posed.place), (sorts, claims), budget);
        agenda.record(posed.place, checked.map(|proof| Verdict::Inductive(Box::new(proof))))
    }

    /// The proof as one chain in the goal's own terms, if each of its steps is by an axiom with no guard.
    fn equational(&self, terms: &mut Terms, posed: &Posed, claims: &[Claim]) -> Option<Proof> {
        let [Claim { argument: Argument::Chain(chain), .. }] = claims else { return None };
        let unknowns: Substitution = (0..).zip(posed.unknowns.iter().map(|&(unknown, _)| unknown)).collect();
        let mut steps = Vec::new();
        for step in &chain.steps {
            let Reason::Rule(rule) = step.by else { return None };
            let axiom =
                self.definitions.origins[rule].filter(|axiom| !self.definitions.problem.guards.contains_key(axiom))?;
            steps.push(Step { by: Source::Axiom(axiom), to: terms.substitute(step.to, &unknowns) });
        }
        let chain = Lemma { start: terms.substitute(chain.start, &unknowns), steps };
        Some(Proof { lemmas: Vec::from_iter((!chain.steps.is_empty()).then_some(chain)) })
    }
}
