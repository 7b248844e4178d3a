//! Lemmas from a stuck case: what is left between its sides, or the contradiction among its facts.
//!
//! Invariant: nothing is tried as a lemma before it has passed the tests.

use super::context::{Context, Source};
use super::derivation::{Evidence, Link};
use super::generalisation::Guess;
use super::hypotheses::Gap;
use super::limits::LARGEST_GAP;
use super::{Conjecture, Leftover, Prover};
use crate::certificate::Reason;
use crate::check::induction::clash;
use crate::check::regrouping::{sum, summands};
use crate::term::deep;
use crate::{Budget, Condition, Equation, Stop, Term, Test};

/// How a case is closed.
#[derive(Clone, Copy, Debug)]
pub(super) enum Closing {
    /// Its sides are equal.
    Equal(Link),
    /// The ends of this link cannot be.
    Absurd(Link),
}

impl Prover {
    /// Notes what is left to show, if this is the goal's first stuck case, and gives what was noted before.
    pub(super) fn note_stuck(&mut self, cx: &Context, [left, right]: Gap) -> Leftover {
        let before = self.leftover.clone();
        if self.underway.len() == 1 && before.stuck.is_none() {
            let mut guess = self.guess(cx, Some(Equation::new(left.to, right.to)));
            guess.premises.retain(|(_, premise)| !premise.equation.lhs.is_var() || premise.test == Test::Different);
            let guess = self
                .negated(&guess)
                .filter(|_| clash(&self.terms, &self.shapes.sorts, left.to, right.to))
                .map_or(guess, |(turned, _)| turned);
            self.leftover.stuck = self.conjectured(&guess);
        }
        before
    }

    /// Closes the case by lemmas that nest less deep than it may.
    pub(super) fn by_lemma(&mut self, cx: &mut Context, gaps: &[Gap]) -> Result<Option<Closing>, Stop> {
        let [left, right] = gaps[0];
        let is_hopeless = cx.case.claim.is_absurd || clash(&self.terms, &self.shapes.sorts, left.to, right.to);
        let facts = self.guess(cx, None);
        if !facts.premises.is_empty() && self.passes(&facts, cx.budget)? {
            let closing = self.by_contradiction(cx, facts, gaps[0])?;
            if closing.is_some() || is_hopeless {
                return Ok(closing);
            }
        }
        for &[left, right] in gaps.iter().filter(|_| !is_hopeless) {
            if let Some(link) = self.bridge(cx, Equation::new(left.to, right.to))? {
                return Ok(Some(Closing::Equal(self.derivations.across(left, link, right))));
            }
        }
        Ok(None)
    }

    /// All that the case knows, but for what lemmas make of it and the values of variables that are gone.
    fn guess(&self, cx: &Context, conclusion: Option<Equation>) -> Guess {
        let facts =
            cx.facts.iter().enumerate().filter(|(_, fact)| !fact.link.from.is_var() && fact.source != Source::Lemma);
        let facts = facts.map(|(place, fact)| (place, Condition { equation: fact.link.equation(), test: Test::Equal }));
        let apart = cx.apart.iter().map(|[left, right]| Condition::new(left.to, right.to, Test::Different));
        Guess {
            conclusion,
            premises: facts.chain((cx.facts.len()..).zip(apart)).collect(),
            fresh: cx.case.sorts.len() as u32,
        }
    }

    /// Why the premises of a guess hold in the case.
    fn evidence(&mut self, cx: &Context, guess: &Guess) -> Vec<Evidence> {
        let of = |&(place, _): &(usize, Condition)| match cx.facts.get(place) {
            Some(fact) => Evidence::Equal(fact.link),
            None => {
                let [left, right] = cx.apart[place - cx.facts.len()];
                let supposed = self.derivations.step(left.to, right.to, Reason::Case, Vec::new());
                Evidence::Different(Equation::new(left.to, right.to), self.derivations.across(left, supposed, right))
            }
        };
        guess.premises.iter().map(of).collect()
    }

    /// The guess with the opposite of its weightiest premise as the conclusion, and that premise's place.
    fn negated(&mut self, guess: &Guess) -> Option<(Guess, usize)> {
        let opposite = |premise: Condition| {
            self.terms.head(premise.equation.rhs).and_then(|constant| self.shapes.opposite(constant))
        };
        let candidates = guess
            .premises
            .iter()
            .enumerate()
            .filter(|(_, (_, premise))| premise.test == Test::Different || opposite(*premise).is_some());
        let (chosen, &(place, premise)) = candidates.max_by_key(|(_, (_, premise))| {
            let ranks =
                self.terms.operators([premise.equation.lhs]).into_iter().map(|op| self.theory.ranks[op.index()]);
            (premise.test == Test::Different, ranks.max(), premise.equation.size(&self.terms))
        })?;
        let constant = opposite(premise).filter(|_| premise.test == Test::Equal);
        let rhs = constant.map_or(premise.equation.rhs, |constant| self.terms.app(constant, &[]));
        let mut turned = Guess { conclusion: Some(Equation::new(premise.equation.lhs, rhs)), ..guess.clone() };
        turned.premises.remove(chosen);
        Some((turned, place))
    }

    fn by_contradiction(
        &mut self,
        cx: &mut Context,
        facts: Guess,
        [left, right]: Gap,
    ) -> Result<Option<Closing>, Stop> {
        for (guess, depth) in self.candidates(cx, facts)? {
            let turned = self.negated(&guess);
            let lemma = turned.as_ref().map_or(&guess, |(turned, _)| turned);
            if turned.is_none() && !cx.is_total {
                continue;
            }
            let Some(claim) = self.prove_guess(lemma, depth, cx.budget)? else { continue };
            let (by, evidence) = (Reason::Claim(claim), self.evidence(cx, lemma));
            let (Some((_, place)), Some(conclusion)) = (&turned, lemma.conclusion) else {
                return Ok(Some(Closing::Equal(self.derivations.step(left.from, right.from, by, evidence))));
            };
            return Ok(Some(Closing::Absurd(match cx.facts.get(*place) {
                Some(fact) => {
                    let step = self.derivations.step(fact.link.from, conclusion.rhs, by, evidence);
                    self.derivations.along(fact.link, step, Link::same(conclusion.rhs))
                }
                None => {
                    let [one, other] = cx.apart[place - cx.facts.len()];
                    let step = self.derivations.step(one.to, other.to, by, evidence);
                    self.derivations.across(one, step, other)
                }
            })));
        }
        Ok(None)
    }

    /// The link across a gap: between the arguments that differ if those seem equal, or else by a lemma.
    fn bridge(&mut self, cx: &mut Context, gap: Equation) -> Result<Option<Link>, Stop> {
        if gap.lhs == gap.rhs {
            return Ok(Some(Link::same(gap.lhs)));
        }
        if !gap.lhs.is_var() && self.terms.head(gap.lhs) == self.terms.head(gap.rhs) {
            let link = deep(|| self.bridge_arguments(cx, gap))?;
            if link.is_some() || self.is_constructed(gap.lhs) {
                return Ok(link);
            }
        }
        let whole = self.guess(cx, Some(gap));
        if gap.size(&self.terms) > LARGEST_GAP || !self.passes(&whole, cx.budget)? {
            return Ok(None);
        }
        if let Some(link) = self.bridge_lifted(cx, &whole, gap)? {
            return Ok(Some(link));
        }
        for (guess, depth) in self.candidates(cx, whole)? {
            if let Some(claim) = self.prove_guess(&guess, depth, cx.budget)? {
                let evidence = self.evidence(cx, &guess);
                return Ok(Some(self.derivations.step(gap.lhs, gap.rhs, Reason::Claim(claim), evidence)));
            }
        }
        Ok(None)
    }

    /// Where simplifying turns `len(rev(x))` into `len(x)`, a gap with both `rev(x)` and `len(x)` can be said of
    /// `rev(x)` alone, and so be generalised. This tries the lemma that results from all such changes.
    fn bridge_lifted(&mut self, cx: &mut Context, whole: &Guess, gap: Equation) -> Result<Option<Link>, Stop> {
        let mut lifted = whole.clone();
        let mut parts: Vec<Term> = lifted.sides().flat_map(|side| self.terms.distinct_subterms(*side)).collect();
        parts.sort_unstable();
        parts.dedup();
        let is_simple = |&call: &Term| {
            !self.is_constructed(call) && self.terms.args(call).len() == 1 && self.terms.args(call)[0].is_var()
        };
        let (calls, mut changes): (Vec<Term>, Vec<(Term, Term)>) =
            (parts.iter().copied().filter(is_simple).collect(), Vec::new());
        let is_total = cx.is_total;
        for (&call, &part) in
            calls.iter().flat_map(|call| parts.iter().map(move |part| (call, part))).filter(|_| is_total)
        {
            let variable = self.terms.args(call)[0];
            if self.terms.args(part).contains(&variable)
                && changes.iter().all(|&(changed, _)| changed != call)
                && self.sort_of(cx, part) == self.sort_of(cx, variable)
            {
                let outer = self.terms.with_args(call, &[part]);
                changes
                    .extend((self.normalize(cx, outer)?.to == self.normalize(cx, call)?.to).then_some((call, outer)));
            }
        }
        if changes.is_empty() {
            return Ok(None);
        }
        lifted.sides().for_each(|side| *side = self.terms.replace_all(*side, &changes));
        let [lhs, rhs] = gap.sides().map(|side| self.terms.replace_all(side, &changes));
        let [left, right] = [self.normalize(cx, lhs)?, self.normalize(cx, rhs)?];
        let Some((guess, depth)) = self.candidates(cx, lifted.clone())?.into_iter().next() else { return Ok(None) };
        let mut evidence = Vec::new();
        for &(_, premise) in
            lifted.premises.iter().filter(|(place, _)| guess.premises.iter().any(|(kept, _)| kept == place))
        {
            evidence.push(self.establish(cx, premise, 0)?);
        }
        let evidence: Option<Vec<Evidence>> = evidence.into_iter().collect();
        let Some(evidence) = evidence.filter(|_| Equation::new(left.to, right.to) == gap) else { return Ok(None) };
        Ok(self.prove_guess(&guess, depth, cx.budget)?.map(|claim| {
            let step = self.derivations.step(lhs, rhs, Reason::Claim(claim), evidence);
            self.derivations.along(left, step, right)
        }))
    }

    fn bridge_arguments(&mut self, cx: &mut Context, gap: Equation) -> Result<Option<Link>, Stop> {
        let [left, right] = self.aligned(cx, gap);
        let pairs = self.terms.args(left.to).iter().zip(self.terms.args(right.to));
        let pairs: Vec<Equation> = pairs.map(|(&s, &t)| Equation::new(s, t)).collect();
        for &pair in pairs.iter().filter(|pair| pair.lhs != pair.rhs) {
            if !self.passes(&self.guess(cx, Some(pair)), cx.budget)? {
                return Ok(None);
            }
        }
        let mut links = smallvec::SmallVec::new();
        for pair in pairs {
            let Some(link) = self.bridge(cx, pair)? else { return Ok(None) };
            links.push(link);
        }
        let inside = self.derivations.inside(&mut self.terms, left.to, links);
        Ok(Some(self.derivations.across(left, inside, right)))
    }

    /// Two sums regrouped so that the summands which they share make one argument of each.
    fn aligned(&mut self, cx: &Context, gap: Equation) -> Gap {
        let unchanged = gap.sides().map(Link::same);
        let is_sum = |op: &crate::Op| self.theory.laws[op.index()].associative.is_some();
        let Some(op) = self.terms.head(gap.lhs).filter(is_sum).filter(|_| cx.is_total) else { return unchanged };
        let ([mut left, mut right], mut shared) = (gap.sides().map(|side| summands(&self.terms, op, side)), Vec::new());
        for summand in left.clone().into_iter().rev() {
            let places = match self.theory.laws[op.index()].commutative {
                Some(_) => [&left, &right].map(|all| all.iter().position(|&other| other == summand)),
                None => [&left, &right].map(|all| (all.last() == Some(&summand)).then(|| all.len() - 1)),
            };
            if let ([Some(one), Some(other)], 2..) = (places, left.len().min(right.len())) {
                shared.insert(0, left.remove(one));
                right.remove(other);
            }
        }
        if shared.is_empty() {
            return unchanged;
        }
        let shared = sum(&mut self.terms, op, &shared);
        [(gap.lhs, left), (gap.rhs, right)].map(|(side, own)| {
            let own = sum(&mut self.terms, op, &own);
            let regrouped = self.terms.app(op, &[own, shared]);
            self.derivations.step(side, regrouped, Reason::Regrouping, Vec::new())
        })
    }

    /// Proves a guess as a lemma, on half of the steps that are left.
    fn prove_guess(&mut self, guess: &Guess, depth: u32, budget: &Budget) -> Result<Option<usize>, Stop> {
        let Some(lemma) = self.conjectured(guess) else { return Ok(None) };
        if self.is_underway(&lemma) || !self.is_likely(&lemma, budget)? {
            return Ok(None);
        }
        let is_shorter = |known: &Conjecture| lemma.size(&self.terms) < known.size(&self.terms);
        let before = self.leftover.lemma.clone();
        if self.underway.len() == 1 && !lemma.is_absurd && before.as_ref().is_none_or(is_shorter) {
            self.leftover.lemma = Some(lemma.clone());
        }
        let claim = self.attempt(&lemma, depth, budget.left() / 2, budget)?;
        if claim.is_some() {
            self.leftover.lemma = before;
        }
        Ok(claim)
    }
}
