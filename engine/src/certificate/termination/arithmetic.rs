//! Reading a program as one on natural numbers, so that its guards become inequalities.

use std::collections::BTreeMap;

use crate::Op;

/// A piecewise linear function of natural numbers, or a bound on one that is not linear.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Expression {
    /// An argument, from 0.
    Argument(usize),
    /// A number.
    Constant(u32),
    /// The sum.
    Sum(Box<[Expression; 2]>),
    /// The difference, cut off at 0.
    Difference(Box<[Expression; 2]>),
    /// The half, rounded down.
    Half(Box<Expression>),
    /// The third if the first is at most the second, and else the fourth.
    IfAtMost(Box<[Expression; 4]>),
    /// Some number that is no less than this. Such a bound is a whole function, or a branch of one.
    AtLeast(Box<Expression>),
    /// Some number that is no more than this.
    AtMost(Box<Expression>),
}

/// A constant plus a multiple of each argument, all of which may be negative.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Rank {
    /// The constant.
    pub constant: i64,
    /// The factor of each argument.
    pub coefficients: Vec<i64>,
}

/// A model of the rules, and a number for each call that no pair increases.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Ranking {
    /// What operators compute. Any other may give any number.
    pub model: BTreeMap<Op, Expression>,
    /// The rank of each marked operator.
    pub ranks: BTreeMap<Op, Rank>,
    /// A pair is judged knowing so many pairs before it, and the one after it.
    pub history: usize,
    /// The pairs that make the rank smaller.
    pub decreasing: Vec<usize>,
    /// The pairs at which the rank has a lower bound.
    pub bounded: Vec<usize>,
}
