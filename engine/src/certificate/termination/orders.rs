//! Reduction pairs: a well-founded order, with a quasi-order that is kept by contexts.

use std::collections::BTreeMap;

use crate::Op;

/// The parameters of a reduction pair.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ReductionPair {
    /// Terms are natural numbers.
    Polynomials(Polynomials),
    /// Terms are natural numbers, which may be multiplied.
    Products(Products),
    /// Terms are vectors.
    Matrices(Matrices),
    /// Terms are compared by their operators.
    PathOrder(PathOrder),
}

/// A constant, which may be negative, plus a multiple of each argument.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Linear {
    /// The constant.
    pub constant: i64,
    /// The factor of each argument.
    pub coefficients: Vec<u32>,
}

/// Each operator is the greatest of 0 and some linear polynomials.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Polynomials {
    /// The polynomials of each operator.
    pub functions: BTreeMap<Op, Vec<Linear>>,
}

/// A number times some arguments.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Monomial {
    /// The number.
    pub coefficient: u32,
    /// The arguments, from 0.
    pub factors: Vec<usize>,
}

/// Each operator is a polynomial of any degree.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Products {
    /// The summands of each operator.
    pub functions: BTreeMap<Op, Vec<Monomial>>,
}

/// What the entries of matrices are.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Semiring {
    /// Natural numbers (Endrullis, Waldmann and Zantema 2008).
    Natural,
    /// Integers and minus infinity, with the maximum as sum and the sum as product (Koprowski and Waldmann 2009).
    Arctic,
}

/// An entry of a matrix. `None` is the zero of the semiring: 0, or minus infinity.
pub type Entry = Option<i64>;

/// A vector, plus a matrix times each argument.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Affine {
    /// The vector.
    pub constant: Vec<Entry>,
    /// The matrix of each argument, row after row.
    pub coefficients: Vec<Vec<Entry>>,
}

/// Each operator is an affine function on vectors.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Matrices {
    /// What the entries are.
    pub semiring: Semiring,
    /// The length of the vectors.
    pub dimension: usize,
    /// The function of each operator.
    pub functions: BTreeMap<Op, Affine>,
}

/// How a path order treats an operator.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Status {
    /// An application stands for this argument, from 0.
    Collapsed(usize),
    /// It has a place in the precedence, and these arguments are compared, in this order.
    Kept {
        /// Greater operators have greater numbers. The least have 0.
        precedence: usize,
        /// The arguments, from 0.
        arguments: Vec<usize>,
    },
}

/// The lexicographic path order with an argument filter or, with weights, the weighted path order (Yamada,
/// Kusakari and Sakabe 2015).
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct PathOrder {
    /// The status of each operator.
    pub statuses: BTreeMap<Op, Status>,
    /// What is compared first. A collapsed operator has the weight of its argument.
    pub weights: Option<Polynomials>,
}

impl Polynomials {
    fn regards(&self, op: Op, argument: usize) -> bool {
        let regards = |linear: &Linear| linear.coefficients.get(argument) != Some(&0);
        self.functions.get(&op).is_none_or(|function| function.iter().any(regards))
    }
}

impl ReductionPair {
    /// Whether a comparison can depend on this argument of the operator.
    pub fn regards(&self, op: Op, argument: usize) -> bool {
        match self {
            Self::Polynomials(polynomials) => polynomials.regards(op, argument),
            Self::Products(products) => {
                products.functions.get(&op).is_none_or(|sum| sum.iter().any(|own| own.factors.contains(&argument)))
            }
            Self::Matrices(matrices) => {
                let matrix = matrices.functions.get(&op).and_then(|function| function.coefficients.get(argument));
                matrix.is_none_or(|matrix| matrix.iter().any(Option::is_some))
            }
            Self::PathOrder(order) => {
                order.weights.as_ref().is_some_and(|weights| weights.regards(op, argument))
                    || order.statuses.get(&op).is_none_or(|status| match status {
                        Status::Collapsed(kept) => *kept == argument,
                        Status::Kept { arguments, .. } => arguments.contains(&argument),
                    })
            }
        }
    }
}
