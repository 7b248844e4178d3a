//! Terms, shared in an arena that belongs to one job.
//!
//! Invariant: two [`Term`]s of one arena are equal exactly when they are the same term, modulo the
//! theories of their operators.

pub(crate) mod ac;
mod arena;
pub(crate) mod index;
pub(crate) mod matching;
mod replacement;
mod signature;
mod substitution;
#[cfg(test)]
mod tests;
mod traversal;
pub(crate) mod unflattened;
pub(crate) mod unification;

pub(crate) use arena::Mark;
pub use arena::Terms;
pub use signature::{Op, Signature, Theory};
pub use substitution::Substitution;

/// A variable, or an application that lives in a [`Terms`] arena.
///
/// The derived order is that of creation, and means nothing about the terms.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Term(u32);

const VARIABLE: u32 = 1 << 31;

impl Term {
    /// The variable with this number. It is the same in every arena.
    #[inline]
    pub const fn var(number: u32) -> Self {
        Self(number | VARIABLE)
    }

    /// Whether this is a variable.
    #[inline]
    pub const fn is_var(self) -> bool {
        self.0 & VARIABLE != 0
    }

    /// The number of the variable that this is, if it is one.
    #[inline]
    pub const fn as_var(self) -> Option<u32> {
        if self.is_var() { Some(self.0 & !VARIABLE) } else { None }
    }

    /// An application's place in its arena. A variable's is beyond the end of every arena.
    #[inline]
    pub const fn index(self) -> usize {
        self.0 as usize
    }
}

/// The arguments of one application, copied out of the arena so that it can grow meanwhile.
pub(crate) type Args = smallvec::SmallVec<[Term; 4]>;

/// Runs one level of a recursion over terms, on a new stack segment when the present one is short.
#[inline]
pub(crate) fn deep<R>(level: impl FnOnce() -> R) -> R {
    stacker::maybe_grow(64 << 10, 4 << 20, level)
}

/// Runs a search that recurses deeply again and again on a large stack, where [`deep`] would map a segment each time.
pub(crate) fn on_large_stack<R>(search: impl FnOnce() -> R) -> R {
    stacker::maybe_grow(32 << 20, 64 << 20, search)
}
