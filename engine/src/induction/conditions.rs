//! Showing the conditions of a rewrite, and finding values for the variables that only they have.

use super::Prover;
use super::context::Context;
use super::derivation::{Evidence, Link};
use super::matching::{Bindings, Matcher, UNBOUND, instantiate};
use super::simplification::{Origin, Rewrite};
use crate::certificate::Reason;
use crate::check::induction::clash;
use crate::{Condition, Equation, Stop, Term, Terms, Test};
use smallvec::smallvec;

impl Prover {
    /// Whether the condition of each `if` that the right side's instance evaluates has a value.
    pub(super) fn is_decided(
        &mut self,
        cx: &mut Context,
        rhs: Term,
        bound: &Bindings,
        depth: usize,
    ) -> Result<bool, Stop> {
        let mut pending = vec![rhs];
        while let Some(part) = pending.pop() {
            cx.budget.tick(1)?;
            if !self.is_branch(part) {
                pending.extend(self.terms.args(part));
                continue;
            }
            let condition = self.terms.args(part)[0];
            let condition = instantiate(&mut self.terms, condition, bound, 0);
            let value = self.simplify(cx, condition, depth)?.to;
            if !self.is_constructed(value) {
                return Ok(false);
            }
            let is_yes = self
                .definitions
                .problem
                .branching
                .is_some_and(|branching| self.terms.head(value) == Some(branching.yes));
            pending.push(self.terms.args(part)[if is_yes { 1 } else { 2 }]);
        }
        Ok(true)
    }

    /// Extends the bindings so that the conditions hold, from the first that has no evidence yet. A variable that a
    /// condition needs is bound by a fact, and one of a hypothesis may also keep its present value.
    pub(super) fn satisfy(
        &mut self,
        cx: &mut Context,
        rewrite: &Rewrite,
        mut bound: Bindings,
        evidence: &mut Vec<Evidence>,
        depth: usize,
    ) -> Result<Option<Bindings>, Stop> {
        let (done, first_free) = (evidence.len(), rewrite.first_free);
        let unbound = |terms: &Terms, side: Term, bound: &Bindings| -> Vec<usize> {
            let offsets = terms.variables(side).into_iter().filter_map(|x| x.checked_sub(first_free));
            offsets.map(|offset| offset as usize).filter(|&offset| bound[offset] == UNBOUND).collect()
        };
        let is_hypothesis = matches!(rewrite.origin, Origin::Hypothesis(..));
        let Some(&Condition { equation: Equation { lhs, rhs }, test }) = rewrite.conditions.get(done) else {
            let open = bound.iter_mut().zip(&cx.case.values).filter(|(slot, _)| is_hypothesis && **slot == UNBOUND);
            open.for_each(|(slot, &value)| *slot = value);
            return Ok(Some(bound));
        };
        let open = [lhs, rhs].map(|side| unbound(&self.terms, side, &bound));
        if open.iter().all(Vec::is_empty) {
            let condition = rewrite.conditions[done].map(|side| instantiate(&mut self.terms, side, &bound, first_free));
            let Some(found) = self.establish(cx, condition, depth)? else { return Ok(None) };
            evidence.push(found);
            return self.satisfy(cx, rewrite, bound, evidence, depth);
        }
        let mut candidates: Vec<[(Term, Term); 2]> = Vec::new();
        if test == Test::Different {
            let pairs = cx.apart.iter().flat_map(|[left, right]| [(left.to, right.to), (right.to, left.to)]);
            candidates.extend(pairs.map(|(s, t)| [(lhs, s), (rhs, t)]));
        } else if open[0].is_empty() {
            let subject = instantiate(&mut self.terms, lhs, &bound, first_free);
            candidates.push([(rhs, self.simplify(cx, subject, depth)?.to); 2]);
        } else {
            candidates.extend(cx.facts.iter().map(|fact| [(lhs, fact.link.from), (rhs, fact.link.to)]));
        }
        let mut matcher = Matcher::new(&mut self.terms, &self.theory.laws, first_free);
        candidates.into_iter().for_each(|[one, other]| matcher.solve(smallvec![one, other], bound.clone()));
        cx.budget.tick(2 + matcher.steps / 3)?;
        let mut extensions = matcher.found;
        if is_hypothesis {
            open.iter().flatten().for_each(|&offset| bound[offset] = cx.case.values[offset]);
            extensions.push(bound);
        }
        for extension in extensions {
            if let Some(found) = self.satisfy(cx, rewrite, extension, evidence, depth)? {
                return Ok(Some(found));
            }
            evidence.truncate(done);
        }
        Ok(None)
    }

    /// Why a condition holds, if simplifying shows that it does.
    pub(super) fn establish(
        &mut self,
        cx: &mut Context,
        condition: Condition,
        depth: usize,
    ) -> Result<Option<Evidence>, Stop> {
        let Equation { lhs, rhs } = condition.equation;
        if !self.is_total(cx, lhs) || !self.is_total(cx, rhs) {
            return Ok(None);
        }
        let (left, right) = (self.simplify(cx, lhs, depth)?, self.simplify(cx, rhs, depth)?);
        if condition.test == Test::Equal {
            return Ok((left.to == right.to)
                .then(|| Evidence::Equal(self.derivations.across(left, Link::same(left.to), right))));
        }
        let supposed = self.derivations.step(lhs, rhs, Reason::Case, Vec::new());
        let simple = self.derivations.along(left, supposed, right);
        if clash(&self.terms, &self.shapes.sorts, left.to, right.to) {
            return Ok(Some(Evidence::Different(condition.equation, simple)));
        }
        let mut denials = cx.apart.iter().flat_map(|&[one, other]| [[one, other], [other, one]]);
        let denial = denials.find(|[one, other]| (one.to, other.to) == (left.to, right.to) && left.to != right.to);
        Ok(denial
            .map(|[one, other]| Evidence::Different(condition.equation, self.derivations.across(one, simple, other))))
    }
}
