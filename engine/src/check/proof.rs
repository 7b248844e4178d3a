//! Checks equational proofs, step by step.

use super::{Certified, Refusal, modulo};
use crate::term::ac;
use crate::term::matching::match_all;
use crate::{Budget, Equation, Proof, Source, Stop, Substitution, Term, Terms};

/// Accepts a proof whose steps all hold, and in which each claim is trivial or an instance of an
/// axiom or of a lemma's two ends.
pub(crate) fn proof(
    terms: &mut Terms,
    axioms: &[Equation],
    proof: Proof,
    claims: &[Equation],
    budget: &Budget,
) -> Result<Certified<Proof>, Refusal> {
    let mut shown: Vec<Equation> = Vec::new();
    for lemma in &proof.lemmas {
        for (from, step) in lemma.terms().zip(&lemma.steps) {
            let used = match step.by {
                Source::Axiom(index) => axioms.get(index),
                Source::Lemma(index) => shown.get(index),
                Source::Premise(_) | Source::Branch(_) => None,
            };
            match used {
                Some(&used) if is_step(terms, from, step.to, used, budget)? => {}
                _ => return Err(Refusal::BadStep(from, step.to)),
            }
        }
        shown.push(lemma.equation());
    }
    'claims: for &claim in claims.iter().filter(|claim| claim.lhs != claim.rhs) {
        for &fact in shown.iter().rev().chain(axioms) {
            if is_instance(terms, claim, fact, budget)? {
                continue 'claims;
            }
        }
        return Err(Refusal::NotShown(claim));
    }
    Ok(Certified(proof))
}

/// A further test on the values that a use of an equation gives its variables.
pub(super) type Accepts<'a> = &'a mut dyn FnMut(&mut Terms, &Substitution) -> bool;

/// Values that make each pattern the term beside it, modulo the theories.
pub(super) fn instance(
    terms: &mut Terms,
    pairs: &[(Term, Term)],
    budget: &Budget,
) -> Result<Option<Substitution>, Stop> {
    budget.tick(1)?;
    if terms.signature().has_theory() { ac::match_all(terms, pairs, budget) } else { Ok(match_all(terms, pairs)) }
}

/// Whether the claim is an instance of the fact, read in either direction.
pub(super) fn is_instance(terms: &mut Terms, claim: Equation, fact: Equation, budget: &Budget) -> Result<bool, Stop> {
    instance_where(terms, claim, fact, &mut |_, _| true, budget)
}

pub(super) fn instance_where(
    terms: &mut Terms,
    claim: Equation,
    fact: Equation,
    accepts: Accepts,
    budget: &Budget,
) -> Result<bool, Stop> {
    for fact in [fact, fact.reversed()] {
        let values = instance(terms, &[(fact.lhs, claim.lhs), (fact.rhs, claim.rhs)], budget)?;
        if values.is_some_and(|values| accepts(terms, &values)) {
            return Ok(true);
        }
    }
    Ok(false)
}

/// Whether one use of the equation, in either direction, turns `s` into `t`.
pub(super) fn is_step(terms: &mut Terms, s: Term, t: Term, used: Equation, budget: &Budget) -> Result<bool, Stop> {
    step_where(terms, Equation::new(s, t), used, &mut |_, _| true, budget)
}

pub(super) fn step_where(
    terms: &mut Terms,
    step: Equation,
    used: Equation,
    accepts: Accepts,
    budget: &Budget,
) -> Result<bool, Stop> {
    if terms.signature().has_theory() {
        return modulo::step_where(terms, step, used, accepts, budget);
    }
    let [mut s, mut t] = step.sides();
    while !instance_where(terms, Equation::new(s, t), used, accepts, budget)? {
        let Some(below) = terms.sole_difference(s, t) else { return Ok(false) };
        [s, t] = below;
    }
    Ok(true)
}
