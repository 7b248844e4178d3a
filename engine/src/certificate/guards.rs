//! Evidence about rules with guards.

use crate::{Problem, Rule};

/// How the rules of a proof of termination stand for a problem with guards.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Unravelling {
    /// The problem. Its conditions terminate too.
    pub problem: Problem,
    /// For each rule of the proof, the axiom that it comes from.
    pub origins: Vec<usize>,
}

/// That terminating rules with guards give each term one result.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct UniqueResults {
    /// The rules.
    pub rules: Vec<Rule>,
    pub(crate) proof: Vec<Exclusion>,
}

/// One line of a proof that no overlap of guarded rules gives two results. The lines come in the order of the overlaps,
/// and of the cases within each.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Exclusion {
    /// Both results of the overlap have one normal form, whatever the conditions say.
    Join,
    /// The conditions cannot hold together, whatever the results are. That is the one case that follows.
    Conditions,
    /// The same, of just the outermost calls of the two conditions at these places.
    Pair(usize, usize),
    /// The call at this place has its value by one of its operator's rules. A case follows for each.
    Unfold(usize),
    /// The case holds an instance of the one at this depth on the way to it, and has shorter evaluations.
    Repeat(usize),
}

/// One move in an evaluation that never ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Move {
    pub(crate) rule: usize,
    /// The redex, as its place among the subterms that are not in a branch of an `if`.
    pub(crate) redex: usize,
    pub(crate) target: Target,
}

/// What is evaluated after a [`Move`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Target {
    /// The term with the rule's right side in place of the redex.
    Result,
    /// The same, with each `if` replaced by the branch that it takes.
    Branch,
    /// The left side of the rule's condition at this place.
    Condition(usize),
}
