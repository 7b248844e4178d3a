//! The limits of the termination prover. Those of each round are in the strategy.

/// The value of a term may be the maximum of so many linear polynomials.
pub(super) const MOST_FORMS: usize = 48;

/// The levels of a path order's precedence.
pub(super) const PRECEDENCE_LEVELS: usize = 10;

/// The steps in which the size-change graphs must be closed under composition.
pub(super) const SIZE_CHANGE_STEPS: u64 = 100_000;

/// For the switch to innermost, a critical pair must join in so many steps on each side.
pub(super) const JOINING_STEPS: usize = 4;

/// The steps of one attempt at that switch.
pub(super) const SWITCH_STEPS: u64 = 300_000;

/// How many pairs one pass of transformations may add.
pub(super) const MOST_NEW_PAIRS: usize = 24;

/// The size of the largest pair that a transformation may make.
pub(super) const LARGEST_PAIR: u32 = 120;

/// How often one pass rewrites each pair.
pub(super) const MOST_REWRITINGS: usize = 12;

/// Searches for orders share two threads if together they may take so many steps.
pub(super) const PARALLEL_STEPS: u64 = 2_000_000;

/// The terms, roughly, that each half of a memo holds.
pub(super) const MEMO_SIZE: usize = 100_000;

/// The value of a term may have so many monomials.
pub(super) const MOST_MONOMIALS: usize = 100;

/// A ranking function is looked for among at most so many pairs.
pub(super) const LARGEST_RANKED: usize = 40;

/// How many pairs before it are known when a pair is judged, in each attempt. The last is for long nests of tests.
pub(super) const RANKING_HISTORIES: [usize; 3] = [1, 3, 5];

/// How many chains are run from each pair, and how many samples of each pair are kept.
pub(super) const RANK_WALKS: usize = 100;
pub(super) const RANK_SAMPLES: usize = 80;

/// How far the constants of two neighbouring ranks may differ.
pub(super) const RANK_OFFSET: i64 = 3;

/// The steps for the model of some operators that call each other.
pub(super) const MODEL_STEPS: u64 = 100_000;

/// The usual functions are tried for an operator of at most so many arguments.
pub(super) const WIDEST_MODELLED: usize = 3;

/// About the size of the largest function that is read off an operator's rules.
pub(super) const LARGEST_DERIVED: usize = 160;

/// How often a candidate for the model is tested on each rule before a proof is tried.
pub(super) const MODEL_TESTS: usize = 8;

/// The size of the largest family of terms that is evaluated.
pub(super) const LARGEST_FAMILY: u32 = 300;

/// How many strides may evaluate the arguments of one call.
pub(super) const MOST_STRIDES: usize = 80;

/// How many contexts may have powers.
pub(super) const MOST_POWERS: usize = 6;

/// The search for families gets one step for so many of the search for loops.
pub(super) const LOOPS_PER_FAMILY_STEP: u64 = 4;

/// A reach larger than this is not narrowed further.
pub(super) const LARGEST_REACH: u32 = 400;

/// Narrowing finds most of its loops early. After this many steps of each strategy, trials get more turns.
pub(super) const HEAD_START: u64 = 1_000_000;

/// The steps of replaying a loop that is then of no use.
pub(super) const REPLAY: u64 = 500;

/// The trials end at the first size that has more terms than this.
pub(super) const MOST_STARTS: usize = 5_000;

/// The size of the largest term that is tried.
pub(super) const LARGEST_START: usize = 12;

/// How many of the terms that one start leads to are rewritten, the smallest first.
pub(super) const MOST_REWRITTEN: usize = 600;

/// An interpretation of at most so many operators is simplified, for at most so many steps.
pub(super) const LARGEST_SIMPLIFIED: usize = 16;
pub(super) const SIMPLIFYING_STEPS: u64 = 20_000;

/// A component of more pairs than this is not transformed.
pub(super) const LARGEST_TRANSFORMED: usize = 80;

/// The greatest match bound that is looked for.
pub(super) const GREATEST_HEIGHT: u32 = 16;
