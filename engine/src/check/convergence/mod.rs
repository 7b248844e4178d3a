//! Checks a finished system afresh: every rule decreases and follows from the axioms, and every axiom and
//! critical pair joins.

mod joining;
mod matcher;
mod words;

pub(crate) use joining::locally_confluent;
pub(super) use joining::normal_forms;
pub(crate) use words::convergent_words;

use super::proof::{is_instance, proof};
use super::{Certified, Refusal, termination};
use crate::certificate::system::{RuleProofs, System};
use crate::{AxiomKind, Budget, Equation, Problem, Proof, Source, Strategy, Terms};

/// Accepts a system that terminates, is confluent, and has the same consequences as the problem's axioms.
pub(crate) fn convergent(
    terms: &mut Terms,
    problem: &Problem,
    system: System,
    proofs: RuleProofs,
    budget: &Budget,
) -> Result<Certified<System>, Refusal> {
    if !problem.is_unconditional() {
        return Err(Refusal::Conditional);
    }
    let axioms = problem.equations();
    terminating(terms, problem, &system, budget)?;
    locally_confluent(terms, &system.rules, &axioms, budget)?;
    rules_follow(terms, &axioms, &system.rules, proofs, budget)?;
    Ok(Certified(System { axioms, size: None, ..system }))
}

/// Accepts a proof in which each rule is an instance of the axiom or lemma named for it.
pub(crate) fn rules_follow(
    terms: &mut Terms,
    axioms: &[Equation],
    rules: &[Equation],
    proofs: RuleProofs,
    budget: &Budget,
) -> Result<Certified<Proof>, Refusal> {
    let checked = proof(terms, axioms, proofs.proof, &[], budget)?;
    for (place, &rule) in rules.iter().enumerate() {
        let general = match proofs.sources.get(place) {
            Some(&Source::Axiom(index)) => axioms.get(index).copied(),
            Some(&Source::Lemma(index)) => checked.lemmas.get(index).map(|lemma| lemma.equation()),
            _ => None,
        };
        match general {
            Some(general) if is_instance(terms, rule, general, budget)? => {}
            _ => return Err(Refusal::NotShown(rule)),
        }
    }
    Ok(checked)
}

/// Where the system calls some rules trusted, which it may only where an axiom asks for trust, the others must
/// decrease, and it is assumed that all together terminate.
fn terminating(terms: &mut Terms, problem: &Problem, system: &System, budget: &Budget) -> Result<(), Refusal> {
    if let Some(proof) = &system.termination {
        return termination::terminates(terms, &system.rules, Strategy::Any, proof, budget);
    }
    let may_trust = problem.axioms.iter().any(|axiom| axiom.kind == AxiomKind::Trusted);
    let mut ordered = Vec::new();
    for (place, &rule) in system.rules.iter().enumerate() {
        if !rule.is_rule(terms) {
            return Err(Refusal::NotDecreasing(rule));
        }
        if !(may_trust && system.trusted.contains(&place)) {
            ordered.push(rule);
        }
    }
    if !termination::decreasing(terms, &system.ordering, &ordered, budget)? {
        let is_culprit =
            |&&rule: &&Equation| termination::decreasing(terms, &system.ordering, &[rule], budget) != Ok(true);
        // Where there are no rules, the ordering has nothing to show.
        if let Some(&rule) = ordered.iter().find(is_culprit).or(ordered.first()) {
            return Err(Refusal::NotDecreasing(rule));
        }
    }
    Ok(())
}
