//! Whether rules terminate: a prover in the dependency pair framework, the search for endless rewritings, and the
//! orienting of a whole problem by one ordering.
//!
//! [`terminates`] answers with a proof or a loop that the checker has accepted, or else with the recursive calls that
//! remain. To add a processor, give it a variant of [`evidence::Processor`], its conditions in
//! `check/termination/processors`, its search in `processors`, and a place in `strategy.rs`.

mod disprover;
mod guards;
mod limits;
pub mod loops;
mod memo;
mod orders;
pub mod orient;
mod processors;
mod prover;
mod race;
mod recurrence;
mod search;
mod strategy;
#[cfg(test)]
mod tests;
mod transform;
mod verdict;

/// The parts of a [`TerminationProof`] and of a [`Recurrence`].
pub mod evidence {
    pub use crate::certificate::termination::{
        Affine, Automaton, Descent, Entry, Expression, Level, Linear, Matrices, Monomial, PathOrder, Polynomials,
        Processor, Products, Rank, Ranking, ReductionPair, Semiring, Status, Subproblem, Traced, Transition, Tree,
    };
    pub use crate::certificate::{Count, Stride};
}

pub use memo::Memo;
pub(crate) use prover::{Effort, prove, prove_relative};
pub(crate) use race::both;
pub use verdict::{Reason, Termination, Unproved, terminates, terminates_with};

pub use crate::certificate::Recurrence;
pub use crate::certificate::Unravelling;
pub use crate::certificate::termination::{Call, TerminationProof};
