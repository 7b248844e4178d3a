//! Widening a guess at a lemma: as few premises and as many variables as the tests allow.

use super::context::{Context, Source};
use super::limits::{LARGEST_GAP, OCCURRENCES};
use super::{Conjecture, Prover};
use crate::{Budget, Condition, Equation, Stop, Term};

/// Some facts of a case, and what is to follow from them. With no conclusion, that is a contradiction.
#[derive(Clone, Debug)]
pub(super) struct Guess {
    pub(super) conclusion: Option<Equation>,
    /// Each premise, with its place among the facts and then the differences.
    pub(super) premises: Vec<(usize, Condition)>,
    /// The next unused variable.
    pub(super) fresh: u32,
}

impl Guess {
    pub(super) fn sides(&mut self) -> impl Iterator<Item = &mut Term> {
        let equations =
            self.conclusion.iter_mut().chain(self.premises.iter_mut().map(|(_, premise)| &mut premise.equation));
        equations.flat_map(|equation| [&mut equation.lhs, &mut equation.rhs])
    }
}

impl Prover {
    /// The most general lemma that the tests allow, and then the plainest, each with how deep its own lemmas may nest.
    /// What the hypothesis says is dropped last, since a more general lemma may need it.
    pub(super) fn candidates(&mut self, cx: &Context, guess: Guess) -> Result<Vec<(Guess, u32)>, Stop> {
        let is_hypothesis = |place: usize| cx.facts.get(place).is_some_and(|fact| fact.source == Source::Hypothesis);
        let plain = self.weakened(guess, &|place| !is_hypothesis(place), cx.budget)?;
        let mut general = self.generalised(cx, plain.clone())?;
        let count = general.premises.len();
        general = self.weakened(general, &|_| true, cx.budget)?;
        if general.premises.len() < count {
            general = self.generalised(cx, general)?;
        }
        let (depth, plain) = (cx.case.depth - 1, self.weakened(plain, &is_hypothesis, cx.budget)?);
        let is_same = self.conjectured(&general) == self.conjectured(&plain);
        Ok([(general, depth)].into_iter().chain((!is_same).then(|| (plain, depth.saturating_sub(1)))).collect())
    }

    /// Drops those of some premises that the tests do not miss, the largest first.
    fn weakened(&mut self, mut guess: Guess, may_go: &dyn Fn(usize) -> bool, budget: &Budget) -> Result<Guess, Stop> {
        let mut order: Vec<(usize, Condition)> =
            guess.premises.iter().copied().filter(|&(place, _)| may_go(place)).collect();
        order.sort_by_key(|(_, premise)| std::cmp::Reverse(premise.equation.size(&self.terms)));
        let all_at_once = (order.len() > 1).then_some(&order[..]);
        for dropped in all_at_once.into_iter().chain(order.chunks(1)) {
            let mut weaker = guess.clone();
            weaker.premises.retain(|premise| !dropped.contains(premise));
            if weaker.premises.len() < guess.premises.len() && self.survives(&weaker, budget)? {
                guess = weaker;
            }
        }
        Ok(guess)
    }

    /// Whether a guess passes the tests. One with premises is easily passed by chance, so it gets the harder ones.
    fn survives(&mut self, guess: &Guess, budget: &Budget) -> Result<bool, Stop> {
        match self.passes(guess, budget)? {
            true if !guess.premises.is_empty() => {
                self.conjectured(guess).map_or(Ok(false), |lemma| self.is_likely(&lemma, budget))
            }
            passes => Ok(passes),
        }
    }

    /// Puts new variables for subterms, or for some of their occurrences, as long as the tests pass.
    fn generalised(&mut self, cx: &Context, mut guess: Guess) -> Result<Guess, Stop> {
        let roots: Vec<Term> = guess.sides().map(|side| *side).collect();
        let mut parts: Vec<Term> = roots.iter().flat_map(|&root| self.terms.distinct_subterms(root)).collect();
        parts.retain(|&part| {
            self.is_total(cx, part) && self.terms.head(part).is_none_or(|op| self.shapes.opposite(op).is_none())
        });
        parts.sort_by(|&s, &t| self.terms.structural_order(t, s));
        parts.dedup();
        for part in parts {
            'again: loop {
                for wider in self.abstractions(&guess, part) {
                    if self.survives(&wider, cx.budget)? {
                        guess = wider;
                        continue 'again;
                    }
                }
                break;
            }
        }
        Ok(guess)
    }

    /// The guess with a new variable for all occurrences of a part, or for some of them. A premise keeps its root.
    fn abstractions(&mut self, guess: &Guess, part: Term) -> Vec<Guess> {
        let (fresh, mut occurrences) = (Term::var(guess.fresh), Vec::new());
        let first_premise = if guess.conclusion.is_some() { 2 } else { 0 };
        for (side, term) in guess.clone().sides().enumerate() {
            let found = self.terms.subterms(*term).zip(0..).filter(|&(other, _)| other == part);
            occurrences.extend(found.map(|(_, position)| (side, position)));
        }
        if !part.is_var()
            && occurrences.iter().any(|&(side, position)| side >= first_premise && side % 2 == 0 && position == 0)
        {
            return Vec::new();
        }
        // A variable keeps its last occurrence, since the rest would only be the same choices renamed.
        let count = occurrences.len().saturating_sub(usize::from(part.is_var()));
        let choices: Vec<u64> = match count {
            0..=OCCURRENCES => (1..1 << count).rev().collect(),
            _ if part.is_var() => Vec::new(),
            _ => vec![u64::MAX],
        };
        let abstraction = |chosen: u64| {
            let mut wider = Guess { fresh: guess.fresh + 1, ..guess.clone() };
            let mut sides: Vec<&mut Term> = wider.sides().collect();
            for (_, &(side, position)) in
                occurrences.iter().enumerate().rev().filter(|&(place, _)| chosen >> place.min(63) & 1 == 1)
            {
                *sides[side] = self.terms.replace(*sides[side], position, fresh);
            }
            wider
        };
        choices.into_iter().map(abstraction).collect()
    }

    pub(super) fn conjectured(&mut self, guess: &Guess) -> Option<Conjecture> {
        let premises: Vec<Condition> = guess.premises.iter().map(|&(_, premise)| premise).collect();
        self.conjecture(guess.conclusion, &premises)
    }

    pub(super) fn passes(&mut self, guess: &Guess, budget: &Budget) -> Result<bool, Stop> {
        let size: u32 = guess.clone().sides().map(|side| self.terms.size(*side).min(LARGEST_GAP)).sum();
        budget.tick(16 + 3 * u64::from(size))?;
        let conjecture = if size < 2 * LARGEST_GAP { self.conjectured(guess) } else { None };
        conjecture.map_or(Ok(false), |conjecture| self.is_plausible(&conjecture, budget))
    }
}
