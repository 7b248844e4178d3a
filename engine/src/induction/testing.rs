//! Tries a conjecture on values. Random ones are drawn premise by premise, until each is met.

use super::evaluation::Halt;
use super::limits::{DRAWS, GUESS_TESTS, LEMMA_NARROWING, LEMMA_TESTS, ROUND_TESTS};
use super::matching::UNBOUND;
use super::values::{Source, Values};
use super::{Conjecture, Prover};
use crate::{Budget, Condition, Equation, Stop, Term, Test};

/// How hard to look for a counterexample.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Tests {
    /// How many of the smallest instances are tried.
    pub(crate) smallest: usize,
    /// How many random ones.
    pub(crate) random: usize,
    /// The random values grow to about this size.
    pub(crate) size: usize,
    /// An instance that takes more steps to evaluate is passed over.
    pub(crate) steps: u64,
}

/// What the tests of a conjecture showed.
enum Outcome {
    /// It fails for these values of the evaluator.
    Fails(Vec<Term>),
    /// It does not, but a call got stuck, or none ended.
    Doubtful,
    Passes,
}

impl Prover {
    pub(super) fn source<'a>(&'a mut self, budget: &'a Budget) -> Source<'a> {
        Source { values: &mut self.values, terms: &mut self.evaluator.values, shapes: &mut self.shapes, budget }
    }

    pub(super) fn tidy(&mut self) {
        if self.evaluator.tidy() {
            self.values = Values::seeded(self.values.seed);
        }
    }

    /// Whether a guess at a lemma passes a few tests.
    pub(super) fn is_plausible(&mut self, guess: &Conjecture, budget: &Budget) -> Result<bool, Stop> {
        if let Some(&(passes, _)) = self.tested.get(guess) {
            return Ok(passes);
        }
        let passes = matches!(self.test(guess, GUESS_TESTS, budget)?, Outcome::Passes);
        self.tested.insert(guess.clone(), (passes, false));
        Ok(passes)
    }

    /// Whether it passes enough tests to be worth a proof.
    pub(crate) fn is_likely(&mut self, lemma: &Conjecture, budget: &Budget) -> Result<bool, Stop> {
        if !self.is_plausible(lemma, budget)? || self.tested[lemma].1 {
            return Ok(self.tested[lemma].0);
        }
        let passes = matches!(self.test(lemma, LEMMA_TESTS, budget)?, Outcome::Passes)
            && (lemma.premises.is_empty() || self.narrow(lemma, LEMMA_NARROWING, budget)?.is_none());
        self.tested.insert(lemma.clone(), (passes, true));
        Ok(passes)
    }

    /// Small values, as terms of the prover, for which the tests find that the goal fails.
    pub(crate) fn counterexample(
        &mut self,
        goal: &Conjecture,
        tests: Tests,
        budget: &Budget,
    ) -> Result<Option<Vec<Term>>, Stop> {
        let Outcome::Fails(values) = self.test(goal, tests, budget)? else { return Ok(None) };
        self.shrunk(goal, values, tests.steps, budget).map(Some)
    }

    /// As [`Prover::counterexample`], by random tests for half of so many steps, and then by narrowing for so many.
    pub(crate) fn search_counterexample(
        &mut self,
        goal: &Conjecture,
        steps: u64,
        budget: &Budget,
    ) -> Result<Option<Vec<Term>>, Stop> {
        let random = |share: &Budget| loop {
            share.tick(ROUND_TESTS.random as u64)?;
            if let Some(values) = self.counterexample(goal, ROUND_TESTS, share)? {
                return Ok(values);
            }
        };
        match budget.attempt(if goal.variables.is_empty() { 0 } else { steps / 2 }, random)? {
            None => self.rare_counterexample(goal, steps, budget),
            found => Ok(found),
        }
    }

    fn rare_counterexample(
        &mut self,
        goal: &Conjecture,
        steps: u64,
        budget: &Budget,
    ) -> Result<Option<Vec<Term>>, Stop> {
        let Some(found) = self.narrow(goal, steps, budget)? else { return Ok(None) };
        let values: Vec<Term> = found.iter().map(|&value| self.evaluator.values.import(&self.terms, value)).collect();
        match self.holds(goal, &values, steps, budget) {
            Ok(false) => self.shrunk(goal, values, steps, budget).map(Some),
            Err(Halt::Stopped(stop)) => Err(stop),
            _ => Ok(None),
        }
    }

    fn test(&mut self, conjecture: &Conjecture, tests: Tests, budget: &Budget) -> Result<Outcome, Stop> {
        self.tidy();
        let small = self.source(budget).smallest(&conjecture.variables, tests.smallest)?;
        let random = if small.len() < tests.smallest { 0 } else { tests.random };
        // The later small instances may be the costliest, so the random ones do not wait for them.
        let (early, late) = small.split_at(small.len().min(tests.smallest.div_ceil(4)));
        let turns = (0..late.len().max(random)).flat_map(|turn| {
            late.get(turn).map(Ok).into_iter().chain((turn < random).then(|| Err(2 + turn * tests.size / random)))
        });
        let (mut slow, mut ended, mut is_stuck) = (0, 0, false);
        for instance in early.iter().map(Ok).chain(turns) {
            let values = match instance {
                Ok(listed) => Ok(Some(listed.clone())),
                Err(size) => self.draw(conjecture, size, tests.steps, budget),
            };
            let fails = |values: Option<Vec<Term>>| match values {
                Some(values) if !self.holds(conjecture, &values, tests.steps, budget)? => Ok(Some(values)),
                _ => Ok(None),
            };
            match values.and_then(fails) {
                Ok(Some(values)) => return Ok(Outcome::Fails(values)),
                Ok(None) => ended += 1,
                Err(Halt::Stopped(stop)) => return Err(stop),
                Err(Halt::Stuck) => is_stuck = true,
                Err(Halt::Slow) if slow > tests.random / 12 => break,
                Err(Halt::Slow) => slow += 1,
            }
        }
        Ok(if is_stuck || ended < slow { Outcome::Doubtful } else { Outcome::Passes })
    }

    /// Random values that meet the premises, if some are found. Now and then one repeats another, and one that a
    /// premise determines is computed.
    fn draw(
        &mut self,
        conjecture: &Conjecture,
        size: usize,
        steps: u64,
        budget: &Budget,
    ) -> Result<Option<Vec<Term>>, Halt> {
        let (sorts, mut values) = (&conjecture.variables, vec![UNBOUND; conjecture.variables.len()]);
        for premise in conjecture.premises.iter().map(Some).chain([None]) {
            let sides = premise.map(|premise| premise.equation.sides());
            let has = |x: usize| {
                sides.is_none_or(|sides| sides.iter().any(|&side| self.terms.contains(side, Term::var(x as u32))))
            };
            let open: Vec<usize> = (0..values.len()).filter(|&x| values[x] == UNBOUND && has(x)).collect();
            let mut is_met = false;
            for draw in 0..if open.is_empty() { 1 } else { DRAWS } {
                budget.tick(1 + open.len() as u64)?;
                for &x in &open {
                    let mut source = self.source(budget);
                    let other = source.below(4 * sorts.len());
                    values[x] = match values.get(other).filter(|&&value| value != UNBOUND && other != x) {
                        Some(&value) if sorts[other] == sorts[x] => value,
                        _ => source.random(sorts[x], size - size * draw / (2 * DRAWS))?.ok_or(Halt::Slow)?,
                    };
                }
                for way in premise
                    .filter(|premise| premise.test == Test::Equal)
                    .iter()
                    .flat_map(|own| [own.equation, own.equation.reversed()])
                {
                    if let Some(x) = way
                        .lhs
                        .as_var()
                        .filter(|&x| open.contains(&(x as usize)) && !self.terms.contains(way.rhs, way.lhs))
                    {
                        let value = self.evaluator.evaluate(&self.terms, way.rhs, &values, steps, budget)?;
                        let is_value = way.rhs.is_var() || self.definitions.is_total_term(&self.terms, way.rhs);
                        values[x as usize] = if is_value { value } else { values[x as usize] };
                    }
                }
                is_met = premise.map_or(Ok(true), |&premise| self.meets(premise, &values, steps, budget))?;
                if is_met {
                    break;
                }
            }
            if !is_met {
                return Ok(None);
            }
        }
        Ok(Some(values))
    }

    fn meets(&mut self, condition: Condition, values: &[Term], steps: u64, budget: &Budget) -> Result<bool, Halt> {
        let Equation { lhs, rhs } = condition.equation;
        let left = self.evaluator.evaluate(&self.terms, lhs, values, steps, budget)?;
        Ok((left == self.evaluator.evaluate(&self.terms, rhs, values, steps, budget)?)
            == (condition.test == Test::Equal))
    }

    fn holds(&mut self, conjecture: &Conjecture, values: &[Term], steps: u64, budget: &Budget) -> Result<bool, Halt> {
        for &premise in &conjecture.premises {
            if !self.meets(premise, values, steps, budget)? {
                return Ok(true);
            }
        }
        let conclusion = Condition { equation: conjecture.equation, test: Test::Equal };
        Ok(!conjecture.is_absurd && self.meets(conclusion, values, steps, budget)?)
    }

    /// The counterexample with constructors taken out of its values for as long as it remains one.
    fn shrunk(
        &mut self,
        goal: &Conjecture,
        mut values: Vec<Term>,
        steps: u64,
        budget: &Budget,
    ) -> Result<Vec<Term>, Stop> {
        for variable in 0..values.len() {
            let mut position = 0;
            while position < self.evaluator.values.size(values[variable]) {
                let (value, arena) = (values[variable], &self.evaluator.values);
                let part = arena.at(value, position);
                let profile = arena.head(part).and_then(|op| self.shapes.sorts.profile(op));
                let alike = profile.into_iter().flat_map(|profile| {
                    arena.args(part).iter().zip(&profile.args).filter(|&(_, &sort)| sort == profile.result)
                });
                for arg in alike.map(|(&arg, _)| arg).collect::<Vec<_>>() {
                    values[variable] = self.evaluator.values.replace(value, position, arg);
                    match self.holds(goal, &values, steps, budget) {
                        Ok(false) => break,
                        Err(Halt::Stopped(stop)) if stop != Stop::Steps => return Err(stop),
                        _ => values[variable] = value,
                    }
                }
                position += u32::from(values[variable] == value);
            }
        }
        Ok(values.into_iter().map(|value| self.terms.import(&self.evaluator.values, value)).collect())
    }
}
