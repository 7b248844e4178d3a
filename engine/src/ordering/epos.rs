//! The extensible path ordering with status (Forgaard 3.3.1). With every status fixed it is RPO or LPO.
//!
//! If an argument of `s` is at least `t`, it is above every argument of `t`. So that case is
//! skipped wherever another implies it or an argument is already known to fall short, which keeps
//! the comparison of two long chains linear (after Löchner, "Things to know when implementing LPO").

use super::definition::{Definition, Outcome};
use super::logic::{Judgement, Logic};
use super::{Fact, Kind, Reason, Status};
use crate::{Op, Term};

/// The first 64 arguments of the greater term, as bits.
type ArgumentSet = u64;

impl<L: Logic> Definition<'_, L> {
    pub(super) fn epos(&mut self, judgement: Judgement, f: Op, g: Op) -> Outcome<L> {
        let (terms, Judgement { lhs: s, rhs: t, .. }) = (self.terms, judgement);
        if terms.args(s).contains(&t) {
            return Ok(self.logic.because(L::TRUE, Judgement { strict: true, ..judgement }, Reason::Argument));
        }
        let above = if f == g { L::FALSE } else { self.logic.fact(Fact::Greater(f, g)) };
        let by_precedence = self.and_then(above, |this| this.dominates(s, terms.args(t).iter().copied()))?;
        let by_precedence =
            self.logic.because(by_precedence, Judgement { strict: true, ..judgement }, Reason::Precedence);
        if L::is_true(above) {
            return Ok(by_precedence);
        }
        let mut too_small = 0;
        let tie = self.tie(f, g);
        let by_arguments = self.and_then(tie, |this| this.arguments(judgement, f, g, &mut too_small))?;
        let by_arguments = self.logic.because(by_arguments, judgement, Reason::Arguments);
        let by_root = self.logic.or(by_precedence, by_arguments);
        self.or_else(by_root, |this| {
            let candidates = terms.args(s).iter().enumerate().filter(|&(index, _)| too_small & bit(index) == 0);
            let inside = this.any(candidates, |this, (_, &argument)| this.holds(argument, t, false))?;
            Ok(this.logic.because(inside, Judgement { strict: true, ..judgement }, Reason::Subterm))
        })
    }

    /// That `s` is greater than each of the terms.
    fn dominates(&mut self, s: Term, terms: impl Iterator<Item = Term>) -> Outcome<L> {
        self.all(terms, |this, t| this.greater(s, t))
    }

    /// That the arguments compare as claimed, and the left term is above each argument of the right.
    fn arguments(&mut self, judgement: Judgement, f: Op, g: Op, too_small: &mut ArgumentSet) -> Outcome<L> {
        let (xs, ys) = (self.terms.args(judgement.lhs), self.terms.args(judgement.rhs));
        let differ_once = || f == g && xs.iter().zip(ys).filter(|(x, y)| x != y).count() == 1;
        let is_in_context = (self.setting.is_transitive || xs.len() == 1) && differ_once();
        if is_in_context {
            // If the argument that differs is at least the right term, it is above its counterpart.
            *too_small = ArgumentSet::MAX;
        }
        if is_in_context || ys.is_empty() || (xs.len() <= 1 && ys.len() == 1) {
            return self.lexicographic(judgement, Status::Left, Status::Left, too_small);
        }
        self.under_every_status(f, g, |this, of_f, of_g| {
            if of_f != Status::Multiset {
                return this.lexicographic(judgement, of_f, of_g, too_small);
            }
            let by_terms = this.multiset(xs, ys, judgement.strict, Self::holds)?;
            if this.setting.kind == Kind::Kns {
                return this.or_else(by_terms, |this| this.path_multisets(xs, ys, judgement.strict));
            }
            Ok(by_terms)
        })
    }

    /// That the arguments, each list read in its direction, compare as claimed, and the left term
    /// is above each argument of the right.
    pub(super) fn lexicographic(
        &mut self,
        judgement: Judgement,
        of_f: Status,
        of_g: Status,
        too_small: &mut ArgumentSet,
    ) -> Outcome<L> {
        let (xs, ys) = (self.terms.args(judgement.lhs), self.terms.args(judgement.rhs));
        let place =
            |step: usize, status: Status, length: usize| if status == Status::Right { length - 1 - step } else { step };
        let y = |step: usize| ys[place(step, of_g, ys.len())];
        let (mut result, mut level) = (L::FALSE, L::TRUE);
        for step in 0..xs.len().min(ys.len()) {
            let index = place(step, of_f, xs.len());
            if xs[index] == y(step) {
                *too_small |= bit(index);
                continue;
            }
            let greater = self.greater(xs[index], y(step))?;
            if greater == L::FALSE {
                *too_small |= bit(index);
            }
            let wins = self.and_then(greater, |this| this.dominates(judgement.lhs, (step + 1..ys.len()).map(y)))?;
            let wins = self.logic.and(level, wins);
            result = self.logic.or(result, wins);
            let is_last = step + 1 == xs.len().min(ys.len());
            if L::is_true(greater) || (is_last && xs.len() < ys.len() + usize::from(judgement.strict)) {
                return Ok(result);
            }
            let is_strict_anyway = !self.setting.has_ties && self.terms.size(xs[index]) != self.terms.size(y(step));
            let at_least = if is_strict_anyway { L::FALSE } else { self.holds(xs[index], y(step), false)? };
            level = self.logic.and(level, at_least);
            if level == L::FALSE {
                return Ok(result);
            }
        }
        let is_long_enough = xs.len() >= ys.len() + usize::from(judgement.strict);
        Ok(if is_long_enough { self.logic.or(result, level) } else { result })
    }
}

fn bit(index: usize) -> ArgumentSet {
    if index < ArgumentSet::BITS as usize { 1 << index } else { 0 }
}
