//! What the definition of an ordering computes with, and the plainest such thing: truth values.
//!
//! There is no negation. That is why every path ordering is monotone in the registry.

use smallvec::{SmallVec, smallvec};

use super::pairing::Table;
use super::{Fact, Kind, Ordering, Reason, Status};
use crate::{Budget, Op, Stop, Term};

/// That one term is greater than another or, if not `strict`, at least it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Judgement {
    pub(crate) lhs: Term,
    pub(crate) rhs: Term,
    pub(crate) strict: bool,
}

/// What may be known of an operator's status, each case with its condition. `None` is "none yet".
pub(crate) type StatusCases<V> = SmallVec<[(Option<Status>, V); 4]>;

/// How much heavier one term is than another: the surplus of each operator, and of variables.
#[derive(Debug, Default)]
pub(crate) struct Balance {
    pub(crate) operators: SmallVec<[(Op, i128); 8]>,
    pub(crate) variables: i128,
}

impl Balance {
    /// The difference in weight.
    pub(crate) fn under(&self, ordering: &Ordering) -> Option<i128> {
        self.operators.iter().try_fold(self.variables, |sum, &(op, surplus)| {
            sum.checked_add(surplus.checked_mul(ordering.weight(op).into())?)
        })
    }
}

/// A positive logic over the facts of a registry.
pub(crate) trait Logic {
    type Value: Copy + PartialEq;
    const TRUE: Self::Value;
    const FALSE: Self::Value;

    /// Whether the value is true whatever is still to be chosen.
    fn is_true(value: Self::Value) -> bool {
        value == Self::TRUE
    }

    fn and(&mut self, a: Self::Value, b: Self::Value) -> Self::Value;

    fn or(&mut self, a: Self::Value, b: Self::Value) -> Self::Value;

    fn fact(&mut self, fact: Fact) -> Self::Value;

    /// The cases for an operator with two or more arguments. Under `kbo` none is `None`.
    fn statuses(&mut self, f: Op) -> StatusCases<Self::Value>;

    /// That the rows' multiset is greater than the columns', or at least it.
    fn multiset(&mut self, table: Table<Self::Value>, budget: &Budget) -> Result<Self::Value, Stop>;

    /// That the balance is positive or, if not `strict`, not negative.
    fn outweighs(&mut self, balance: &Balance, strict: bool) -> Self::Value;

    /// Notes that the value, if it holds, shows the judgement for this reason.
    #[inline]
    fn because(&mut self, value: Self::Value, _judgement: Judgement, _reason: Reason) -> Self::Value {
        value
    }

    /// The memory that the values take.
    fn bytes(&self) -> usize {
        0
    }

    fn constant(truth: bool) -> Self::Value {
        if truth { Self::TRUE } else { Self::FALSE }
    }
}

/// Whether a judgement holds under one ordering.
pub(crate) struct Truth<'a> {
    pub(crate) ordering: &'a Ordering,
    /// Under `kbo`, the unary operator of weight 0.
    pub(crate) top: Option<Op>,
}

impl Logic for Truth<'_> {
    type Value = bool;
    const TRUE: bool = true;
    const FALSE: bool = false;

    #[inline]
    fn and(&mut self, a: bool, b: bool) -> bool {
        a && b
    }

    #[inline]
    fn or(&mut self, a: bool, b: bool) -> bool {
        a || b
    }

    #[inline]
    fn fact(&mut self, fact: Fact) -> bool {
        match fact {
            Fact::Greater(f, g) if self.top == Some(f) || self.top == Some(g) => self.top != Some(g),
            Fact::Greater(f, g) => self.ordering.registry.greater(f, g),
            _ => self.ordering.registry.holds(fact),
        }
    }

    #[inline]
    fn statuses(&mut self, f: Op) -> StatusCases<bool> {
        let status = self.ordering.registry.status(f);
        let is_default = self.ordering.kind == Kind::Kbo && status != Some(Status::Right);
        smallvec![(if is_default { Some(Status::Left) } else { status }, true)]
    }

    fn multiset(&mut self, table: Table<bool>, budget: &Budget) -> Result<bool, Stop> {
        Ok(table.cover(|holds| holds, budget)?.is_some())
    }

    fn outweighs(&mut self, balance: &Balance, strict: bool) -> bool {
        balance.under(self.ordering).is_some_and(|difference| difference >= i128::from(strict))
    }
}
