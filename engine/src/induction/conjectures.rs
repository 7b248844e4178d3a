//! The conjectures that wait for a proof, and which is tried next: the smallest, where one that failed counts as larger.

use std::collections::BTreeMap;

use super::context::Context;
use super::exploration::Symbol;
use super::limits::{
    CONJECTURE_ATTEMPTS, CONJECTURE_DEPTH, CONJECTURE_GROWTH, CONJECTURE_STEPS, EXPLORED_SIZES, FAILURE_PENALTY,
    LAW_WEIGHT, PLAIN_SHARES,
};
use super::{Conjecture, Prover};
use crate::certificate::Measure;
use crate::term::matching::match_all;
use crate::{Budget, Equation, Op, Stop};

/// The weight, the highest operator, whether it expresses none by others, and the age.
type Priority = (u32, Option<(u32, usize, Op)>, bool, usize);

struct Waiting {
    conjecture: Conjecture,
    attempts: u32,
    is_law: bool,
}

/// The conjectures about the operators of one goal.
pub(crate) struct Conjectures {
    symbols: Vec<Symbol>,
    waiting: BTreeMap<Priority, Waiting>,
    count: usize,
    /// Those that have failed so far. An instance of one is not worth an attempt of its own.
    failed: Vec<Conjecture>,
    /// The size of the terms that have been explored, unless there are no more.
    explored: Option<u32>,
}

impl Conjectures {
    pub(crate) fn is_exhausted(&self) -> bool {
        self.waiting.is_empty() && self.explored.is_none()
    }
}

impl Prover {
    /// Adds the conjectures for a goal to the list, unless those for another have its operators, and gives their place.
    pub(crate) fn conjectures_for(&mut self, goal: &Conjecture, all: &mut Vec<Conjectures>) -> usize {
        let symbols = self.symbols(goal, &self.enlisted.clone());
        all.iter().position(|known| known.symbols == symbols).unwrap_or_else(|| {
            all.push(Conjectures {
                symbols,
                waiting: BTreeMap::new(),
                count: 0,
                failed: Vec::new(),
                explored: Some(0),
            });
            all.len() - 1
        })
    }

    /// Lets a conjecture wait, unless a few cases would show it wherever it is needed.
    fn add(&mut self, all: &mut Conjectures, weight: u32, conjecture: Conjecture) {
        if conjecture.variables.iter().all(|&sort| self.shapes.is_enumeration(sort)) {
            return;
        }
        let Equation { lhs, rhs } = conjecture.equation;
        let is_call = |side| self.terms.size(side) as usize == 1 + self.terms.variables(side).len();
        let expresses = conjecture.premises.is_empty()
            && [(lhs, rhs), (rhs, lhs)]
                .into_iter()
                .any(|(lhs, rhs)| is_call(lhs) && self.expresses(Equation::new(lhs, rhs)));
        let highest = self.terms.operators(conjecture.terms()).into_iter().map(|op| self.precedence(op)).max();
        all.count += 1;
        let waiting = Waiting { conjecture, attempts: 0, is_law: weight == LAW_WEIGHT };
        all.waiting.insert((if expresses { LAW_WEIGHT } else { weight }, highest, !expresses, all.count), waiting);
    }

    /// Adds the conjectures among the next larger terms, and at first the laws. One that repeats a variable or has a
    /// constant on its larger sides is often a special case, so it waits longer.
    fn widen(&mut self, all: &mut Conjectures, explored: u32, budget: &Budget) -> Result<(), Stop> {
        if explored == 0 {
            let laws = [self.relation_laws(&all.symbols), self.algebraic_laws(&all.symbols, budget)?].concat();
            laws.into_iter().for_each(|law| self.add(all, LAW_WEIGHT, law));
        }
        let size = (explored + 1).max(EXPLORED_SIZES[0]);
        let (found, has_more) = self.explore(&all.symbols, [explored + 1, size], budget)?;
        for (size, conjecture) in found {
            let special = |side| {
                let leaves = self.terms.subterms(side).filter(|&part| self.terms.args(part).is_empty()).count();
                (leaves - self.terms.variables(side).len()).min(2) as u32
            };
            let Equation { lhs, rhs } = conjecture.equation;
            let penalty = if self.terms.size(rhs) + 1 < size { special(lhs) } else { special(lhs).min(special(rhs)) };
            self.add(all, size + penalty, conjecture);
        }
        all.explored = (has_more && size < EXPLORED_SIZES[1]).then_some(size);
        Ok(())
    }

    /// Tries the next conjecture, or explores larger terms if those come first. It says whether there is a new lemma.
    pub(crate) fn try_next(&mut self, all: &mut Conjectures, budget: &Budget) -> Result<bool, Stop> {
        let (least, before) = (all.waiting.first_key_value().map(|(priority, _)| priority.0), self.progress);
        if let Some(explored) = all.explored.filter(|&size| least.is_none_or(|least| least > size)) {
            return self.widen(all, explored, budget).map(|()| false);
        }
        let Some((priority, mut waiting)) = all.waiting.pop_first() else { return Ok(false) };
        let Waiting { attempts, is_law, .. } = waiting;
        let normalized = |prover: &mut Self, share: &Budget| prover.normalized(&waiting.conjecture, share);
        let Some([shortened, normal]) = self.bounded(CONJECTURE_STEPS, budget, normalized)? else { return Ok(false) };
        let steps = CONJECTURE_STEPS * CONJECTURE_GROWTH.pow(attempts);
        let is_open = |prover: &mut Self, share: &Budget| {
            share.tick(all.failed.len() as u64)?;
            let is_covered = |failed| [&shortened, &normal].iter().any(|form| prover.is_instance(form, failed));
            Ok(((attempts > 0 || is_law || !all.failed.iter().any(is_covered))
                && !prover.is_immediate(&shortened, share)?
                && prover.is_likely(&shortened, share)?)
            .then_some(()))
        };
        // A proof often has many cases but no lemma, and a search without lemmas soon ends.
        if self.bounded(8 * steps, budget, is_open)?.is_some()
            && self.attempt(&shortened, 0, PLAIN_SHARES[usize::from(is_law)] * steps, budget)?.is_none()
            && self.attempt(&shortened, CONJECTURE_DEPTH + attempts / 2, steps, budget)?.is_none()
            && attempts + 1 < CONJECTURE_ATTEMPTS
        {
            all.failed.extend((attempts == 0).then(|| shortened.clone()));
            (waiting.conjecture, waiting.attempts) = (shortened, attempts + 1);
            all.waiting.insert((priority.0 + FAILURE_PENALTY, priority.1, priority.2, priority.3), waiting);
        }
        Ok(self.progress > before)
    }

    /// The conjecture with its right side in normal form if that is smaller, and with both sides so.
    fn normalized(&mut self, conjecture: &Conjecture, budget: &Budget) -> Result<Option<[Conjecture; 2]>, Stop> {
        let (measure, Equation { lhs, rhs }) = (Measure::Size(Vec::new()), conjecture.equation);
        let case = self.whole_case(conjecture, &measure, 0);
        let cx = &mut Context::new(&case, budget);
        let normal = Equation::new(self.normalize(cx, lhs)?.to, self.normalize(cx, rhs)?.to);
        let is_smaller = self.terms.size(normal.rhs) < self.terms.size(rhs);
        let stated = |sides: Option<Equation>| {
            sides
                .and_then(|sides| self.conjecture(Some(sides), &conjecture.premises))
                .unwrap_or_else(|| conjecture.clone())
        };
        Ok(Some([is_smaller.then(|| Equation::new(lhs, normal.rhs)), Some(normal)].map(stated)))
    }

    /// Whether the sides of a conjecture differ only by an instance of those of another, which has no premises.
    fn is_instance(&self, conjecture: &Conjecture, of: &Conjecture) -> bool {
        let pairs = crate::check::induction::differences(&self.terms, conjecture.equation.lhs, conjecture.equation.rhs);
        let is_match = |pair: &Equation| {
            match_all(&self.terms, &[(of.equation.lhs, pair.lhs), (of.equation.rhs, pair.rhs)]).is_some()
        };
        let rewrites = |part| {
            !of.equation.lhs.is_var()
                && part != conjecture.equation.lhs
                && match_all(&self.terms, &[(of.equation.lhs, part)]).is_some()
        };
        let shrinks = self.terms.size(of.equation.lhs) > self.terms.size(of.equation.rhs);
        of.premises.is_empty()
            && (pairs.iter().any(is_match)
                || (shrinks && conjecture.equation.sides().iter().any(|&side| self.terms.subterms(side).any(rewrites))))
    }
}
