//! The checker, through which every verdict passes.
//!
//! It works from the definitions, and shares with the search only terms, matching and unification.
//! Invariant: nothing outside this module can make a [`Certified`].

pub(crate) mod confluence;
pub(crate) mod convergence;
mod counterexample;
pub(crate) mod definitions;
pub(crate) mod guards;
pub(crate) mod induction;
mod kbo;
pub(crate) mod loops;
pub(crate) mod model;
mod modulo;
mod proof;
mod refutation;
pub(crate) mod regrouping;
mod saturation;
mod sorted;
pub(crate) mod termination;
mod theorem;
mod total_order;

pub(crate) use convergence::convergent;
pub(crate) use counterexample::counterexample;
pub(crate) use induction::induction;
pub(crate) use proof::proof;
pub(crate) use refutation::apart;
pub(crate) use saturation::separated;
pub use theorem::Theorem;
pub(crate) use theorem::theorem;
#[cfg(test)]
pub(crate) use total_order::decreases;

use crate::{Equation, Op, Stop, Term};

/// Evidence that the checker has accepted.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Certified<T>(T);

impl<T> Certified<T> {
    /// The evidence, without its certificate.
    pub fn into_inner(self) -> T {
        self.0
    }
}

impl<T> std::ops::Deref for Certified<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.0
    }
}

/// Why the checker did not accept some evidence.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Refusal {
    /// The check itself did not finish.
    #[error("the check did not finish: {0}")]
    Stopped(#[from] Stop),
    /// This condition of a criterion or of a model is not met.
    #[error("{0}")]
    Criterion(&'static str),
    /// The ordering does not make this rule decrease.
    #[error("a rule does not decrease")]
    NotDecreasing(Equation),
    /// The sides of this axiom or critical pair have different normal forms.
    #[error("an axiom or a critical pair does not join")]
    NotJoinable(Equation),
    /// The equation named does not turn the first term into the second.
    #[error("a step does not follow from the equation that it names")]
    BadStep(Term, Term),
    /// No lemma or axiom has this claim as an instance.
    #[error("the proof does not reach its claim")]
    NotShown(Equation),
    /// The evidence is about plain equations, and the problem has conditions.
    #[error("the axioms have conditions")]
    Conditional,
    /// The parameters of a proof's own ordering do not make it a reduction ordering.
    #[error("the ordering is not a reduction ordering")]
    NotAnOrdering,
    /// The sides of this equation, said to differ, have one normal form.
    #[error("the two sides have the same normal form")]
    NotApart(Equation),
    /// This equation, or the instance given of it, is not well sorted or not of the kind required.
    #[error("a claim or a counterexample is not well sorted")]
    NotAnInstance(Equation),
    /// This rule is not well sorted, or rewrites a constructor term.
    #[error("a rule is not well sorted, or rewrites a constructor term")]
    NotADefinition(Equation),
    /// The rules of this operator do not cover every constructor pattern.
    #[error("an operator is only partly defined")]
    NotDefined(Op),
    /// The cases for this term do not cover its values.
    #[error("the cases of a split do not cover its values")]
    NotCovered(Term),
    /// The step between these terms uses a hypothesis on an instance that is not smaller.
    #[error("a hypothesis is used on an instance that is not smaller")]
    NotSmaller(Term, Term),
    /// This part of a proof about termination does not meet its conditions.
    #[error("{0} does not meet its conditions")]
    BadProcessor(&'static str),
}

/// Refuses with these words unless the condition holds.
fn require(holds: bool, otherwise: &'static str) -> Result<(), Refusal> {
    if holds { Ok(()) } else { Err(Refusal::Criterion(otherwise)) }
}
