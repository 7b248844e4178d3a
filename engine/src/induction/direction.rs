//! Which way a lemma rewrites.
//!
//! An operator is above those that it is defined by, or that a lemma expresses it by. Nothing depends on the rewrites
//! terminating: a poor direction costs proofs, never soundness.

use super::Prover;
use super::theory::Theory;
use crate::check::regrouping::summands;
use crate::{Equation, Op, Term};
use std::cmp::Ordering;

impl Prover {
    /// How the left side stands to the right, if a direction is found.
    pub(super) fn direction(&mut self, equation: Equation, may_express: bool) -> Option<Ordering> {
        let ways = [(equation, Ordering::Greater), (equation.reversed(), Ordering::Less)];
        let expressions = ways.iter().filter(|(way, _)| may_express && self.expresses(*way));
        if let Some(&(way, order)) = expressions.max_by_key(|(way, _)| {
            self.terms
                .head(way.lhs)
                .map(|op| (self.theory.laws[op.index()].kinds() == (false, false), self.precedence(op)))
        }) {
            self.theory.expressed.extend(self.terms.head(way.lhs).map(|op| (op, self.terms.operators([way.rhs]))));
            self.rerank();
            return Some(order);
        }
        let shrinks = |way: Equation| {
            self.terms.size(way.lhs) > self.terms.size(way.rhs) && self.terms.has_variables_of(way.lhs, way.rhs)
        };
        let by_path = ways.iter().find(|(way, _)| !way.lhs.is_var() && self.is_greater(way.lhs, way.rhs));
        by_path.or_else(|| ways.iter().find(|(way, _)| shrinks(*way))).map(|&(_, order)| order)
    }

    /// Whether the left side is a call on distinct variables, which the right side does without. A special case
    /// of a higher operator, such as `add3(0, x, y)` for `x + y`, does not count.
    pub(super) fn expresses(&self, Equation { lhs, rhs }: Equation) -> bool {
        let Some(op) = self.terms.head(lhs).filter(|_| !self.is_constructed(lhs)) else { return false };
        let mut used = self.terms.operators([rhs]);
        for _ in 0..=self.theory.expressed.len() {
            used = self.definitions.closure(&used);
            let by = self.theory.expressed.iter().filter(|(op, _)| used.contains(op)).flat_map(|(_, by)| by.clone());
            used.extend(by.collect::<Vec<_>>());
        }
        let is_special_case = |call: Term| {
            self.terms.head(call).is_some_and(|other| self.precedence(other) > self.precedence(op))
                && self.terms.args(call).iter().any(|&arg| self.terms.is_ground(arg))
        };
        self.terms.size(lhs) as usize == 1 + self.terms.variables(lhs).len()
            && self.terms.has_variables_of(lhs, rhs)
            && !used.contains(&op)
            && !self.terms.distinct_subterms(rhs).any(is_special_case)
    }

    fn rerank(&mut self) {
        let Theory { ranks, expressed, .. } = &mut self.theory;
        for _ in 0..=expressed.len() {
            for component in &self.definitions.components {
                let by =
                    expressed.iter().filter(|(op, _)| component.contains(op)).flat_map(|(_, by)| by.iter().copied());
                let above = self.definitions.used_by(component).chain(by).map(|op| 1 + ranks[op.index()]);
                let rank = above.fold(ranks[component[0].index()], u32::max);
                component.iter().for_each(|op| ranks[op.index()] = rank);
            }
        }
    }

    pub(super) fn precedence(&self, op: Op) -> (u32, usize, Op) {
        (self.theory.ranks[op.index()], self.terms.signature().arity(op), op)
    }

    pub(super) fn is_permutation(&self, equation: Equation) -> bool {
        let [left, right] = equation.sides().map(|side| {
            let mut variables: Vec<Term> = self.terms.subterms(side).filter(|part| part.is_var()).collect();
            variables.sort_unstable();
            (self.terms.size(side), variables)
        });
        left == right
    }

    /// The multiset path ordering, on flattened sums, and with a variable above a constant.
    fn is_greater(&self, s: Term, t: Term) -> bool {
        let arguments = |term: Term, op: Op| match self.theory.laws[op.index()].associative {
            Some(_) => summands(&self.terms, op, term),
            None => self.terms.args(term).to_vec(),
        };
        if s.is_var() {
            return self.is_constructed(t) && self.terms.args(t).is_empty();
        }
        let Some(f) = self.terms.head(s).filter(|_| s != t && self.terms.has_variables_of(s, t)) else { return false };
        let Some(g) = self.terms.head(t) else { return true };
        let (mut these, mut those) = (arguments(s, f), arguments(t, g));
        match self.precedence(f).cmp(&self.precedence(g)) {
            Ordering::Greater => those.iter().all(|&arg| self.is_greater(s, arg)),
            Ordering::Less => these.iter().any(|&arg| arg == t || self.is_greater(arg, t)),
            Ordering::Equal => {
                those.retain(|arg| {
                    these.iter().position(|other| other == arg).map(|place| these.remove(place)).is_none()
                });
                !these.is_empty() && those.iter().all(|&arg| these.iter().any(|&other| self.is_greater(other, arg)))
            }
        }
    }
}
