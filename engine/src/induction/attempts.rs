//! Attempts on one conjecture, with lemmas nested ever deeper, and the claims that they end in.

use super::context::Context;
use super::simplification::HYPOTHESIS;
use super::{Conjecture, Prover, limits};
use crate::certificate::{Argument, Claim, Measure, Reason};
use crate::check::induction::differences;
use crate::term::matching::match_all;
use crate::{Budget, Stop};

impl Prover {
    /// Runs a search on at most `steps`, and clears away what it left if they ran out.
    pub(super) fn bounded<R>(
        &mut self,
        steps: u64,
        budget: &Budget,
        search: impl FnOnce(&mut Self, &Budget) -> Result<Option<R>, Stop>,
    ) -> Result<Option<R>, Stop> {
        let (nodes, underway) = (self.derivations.count(), self.underway.len());
        let result = budget.attempt(steps, |share| search(self, share));
        self.derivations.truncate(nodes);
        self.underway.truncate(underway);
        self.cut_short += usize::from(!matches!(result, Ok(Some(_))));
        Ok(result?.flatten())
    }

    /// Proves a goal whose sides simplify to the same, and gives the place of its claim.
    pub(crate) fn prove_by_simplifying(
        &mut self,
        goal: &Conjecture,
        steps: u64,
        budget: &Budget,
    ) -> Result<Option<usize>, Stop> {
        let argument = self.bounded(steps, budget, |prover, share| prover.by_simplifying(goal, share))?;
        Ok(argument.map(|argument| self.record(goal, Measure::Size(Vec::new()), &argument)))
    }

    /// Proves a conjecture within so many steps, first with few lemmas, so that a plain proof is found.
    pub(crate) fn attempt(
        &mut self,
        conjecture: &Conjecture,
        deepest: u32,
        steps: u64,
        budget: &Budget,
    ) -> Result<Option<usize>, Stop> {
        if let Some(&claim) = self.proved.get(conjecture) {
            return Ok(Some(claim));
        }
        let search = |prover: &mut Self, budget: &Budget| {
            if let Some(argument) =
                prover.bounded(budget.left() / 2, budget, |prover, share| prover.by_cases(conjecture, share))?
            {
                return Ok(Some((Measure::Size(Vec::new()), argument)));
            }
            prover.underway.push(conjecture.clone());
            let is_outermost = prover.underway.len() == 1;
            for depth in (0..=deepest).filter(|&depth| depth == 0 || depth == deepest || (depth == 1 && is_outermost)) {
                let (progress, cut_short) = (prover.progress, prover.cut_short);
                if prover.failures.get(conjecture).is_some_and(|&(then, tried)| then == progress && tried >= depth) {
                    continue;
                }
                let steps = if depth == deepest { budget.left() } else { budget.left() / limits::SHALLOW_SHARE };
                if let Some(found) =
                    prover.bounded(steps, budget, |prover, share| prover.induct(conjecture, depth, share))?
                {
                    return Ok(Some(found));
                }
                if prover.cut_short == cut_short {
                    prover.failures.insert(conjecture.clone(), (progress, depth));
                }
            }
            Ok(None)
        };
        let Some((measure, argument)) = self.bounded(steps, budget, search)? else { return Ok(None) };
        let claim = self.record(conjecture, measure, &argument);
        // The claim is proved, even if adopting it takes the last of the caller's steps.
        self.adopt(claim, budget).or_else(|stop| if stop == Stop::Steps { Ok(()) } else { Err(stop) })?;
        Ok(Some(claim))
    }

    /// Whether a lemma is only an instance of a conjecture that is under way, with no fewer variables.
    pub(super) fn is_underway(&mut self, lemma: &Conjecture) -> bool {
        let turned = self.conjecture(Some(lemma.equation.reversed()), &lemma.premises);
        let repeats = |lemma: &Conjecture, other: &Conjecture| {
            other.premises.len() == lemma.premises.len()
                && other.variables.len() <= lemma.variables.len()
                && match_all(&self.terms, &other.terms().zip(lemma.terms()).collect::<Vec<_>>()).is_some()
        };
        self.underway
            .iter()
            .any(|other| repeats(lemma, other) || turned.as_ref().is_some_and(|turned| repeats(turned, other)))
    }

    /// Whether simplifying alone proves the conjecture, so that it adds nothing.
    pub(super) fn is_immediate(&mut self, conjecture: &Conjecture, budget: &Budget) -> Result<bool, Stop> {
        let measure = Measure::Size(Vec::new());
        let case = self.whole_case(conjecture, &measure, 0);
        let cx = &mut Context::new(&case, budget);
        Ok(self.enter(cx)?.is_some() || self.compare(cx, conjecture.equation.sides())?.is_ok())
    }

    /// Adds a proved claim, and gives its place. A measure that no step relies on is left out.
    pub(super) fn record(&mut self, conjecture: &Conjecture, measure: Measure, argument: &Argument) -> usize {
        let own = Reason::Claim(self.claims.len());
        let measure = if argument.reasons().contains(&HYPOTHESIS) { measure } else { Measure::Size(Vec::new()) };
        let argument = argument.map(&mut |term| term, &|reason| if reason == HYPOTHESIS { own } else { reason });
        let mut regrouped = Vec::new();
        for chain in argument.chains() {
            let steps = chain.terms().zip(&chain.steps).filter(|(_, step)| step.by == Reason::Regrouping);
            regrouped.extend(
                steps.filter_map(|(from, step)| differences(&self.terms, from, step.to).pop()).map(|pair| pair.lhs),
            );
        }
        let laws = self.laws_in(regrouped).into_iter().map(|(_, _, claim)| claim).collect();
        let Conjecture { equation, premises, variables, .. } = conjecture.clone();
        self.claims.push(Claim { equation, premises, variables, measure, argument, laws, goal: None });
        *self.proved.entry(conjecture.clone()).insert_entry(self.claims.len() - 1).get()
    }
}
