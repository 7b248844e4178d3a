//! The limits of comparing terms and of searching for orderings. The shapes of polynomial are `search::SHAPES`.

/// The steps allowed to a derivation of all extenders, and to each search that stands in for one.
pub(super) const EXTENDER_STEPS: u64 = 4_000_000;
/// How many extenders the solver lists when they cannot all be derived.
pub(super) const LISTED_EXTENDERS: usize = 24;

/// The solver first gets this many of the demands, and then this many times as many as it has met.
pub(super) const FIRST_BATCH: usize = 16;
pub(super) const BATCH_GROWTH: usize = 4;

/// A comparison of path orderings decides this many judgements before it starts to remember them.
pub(super) const JUDGEMENTS_BEFORE_MEMO: u32 = 96;
/// Terms beyond this size are weighed as graphs, since sharing can make their trees exponential.
pub(super) const LARGEST_TREE: u32 = 1 << 20;

/// A polynomial with more monomials is given up on: with known coefficients, and with unknown ones.
pub(super) const MOST_MONOMIALS: usize = 1 << 12;
pub(super) const MOST_ENCODED_MONOMIALS: usize = 128;
/// An operator with more arguments than this stays linear.
pub(super) const MOST_MULTIPLIED: usize = 3;
