//! How far the search for inductive proofs and counterexamples goes. Amounts of work are in steps.

use super::testing::Tests;

/// The steps of a goal's attempt in the first round. Each round has twice those of the one before.
pub(crate) const FIRST_ROUND: u64 = 1 << 17;
/// There are no more rounds than this.
pub(crate) const ROUNDS: u32 = 15;
/// A step of this search takes about as long as this many of rewriting, so it leaves a counted budget's rest unused.
pub(crate) const STEP_COST: u64 = 7;
/// There are no more rounds than this for a goal about an operator that is not total, which is better told soon.
pub(crate) const PARTIAL_ROUNDS: u32 = 3;
/// In each round, conjectures get this many times the steps of one goal.
pub(crate) const EXPLORATION_SHARES: u64 = 3;
/// The steps for showing that some guards exclude each other or leave no gap, and how many such duties are tried.
pub(crate) const DUTY_STEPS: u64 = 1 << 18;
pub(crate) const DUTIES: usize = 64;
/// The steps for showing that a recursion which is not structural terminates: at first, and in a later round.
pub(crate) const TERMINATION_STEPS: [u64; 2] = [1 << 21, 1 << 24];
/// The round of that second try.
pub(crate) const TERMINATION_ROUND: u32 = 2;

/// The round from which functions that the file lacks are explored, and about how many are proposed.
pub(crate) const AUXILIARY_ROUND: u32 = 2;
pub(super) const AUXILIARIES: usize = 6;

/// The tests of a goal before any induction, and of one that resists it.
pub(crate) const FIRST_TESTS: Tests = Tests { smallest: 200, random: 64, size: 10, steps: 5_000 };
pub(crate) const FURTHER_TESTS: Tests = Tests { smallest: 3000, random: 600, size: 40, steps: 50_000 };
/// The random tests of each round, which go on for half of a goal's steps.
pub(super) const ROUND_TESTS: Tests = Tests { smallest: 0, random: 200, size: 8, steps: 5_000 };
/// From this round on, another thread searches for counterexamples.
pub(crate) const PARALLEL_ROUND: u32 = 3;

/// The round of the further tests.
pub(crate) const FURTHER_TESTS_ROUND: u32 = 2;
/// One series of tests takes no more steps than this, and some more for each symbol of the goal.
pub(crate) const TEST_STEPS: u64 = 1 << 21;
pub(crate) const TEST_STEPS_PER_SYMBOL: u64 = 16;
/// The tests of a guess at a lemma, and of one that is about to be proved or suggested.
pub(super) const GUESS_TESTS: Tests = Tests { smallest: 8, random: 48, size: 6, steps: 1500 };
pub(super) const LEMMA_TESTS: Tests = Tests { smallest: 60, random: 200, size: 9, steps: 3000 };
/// The steps of narrowing that a lemma with premises must withstand too.
pub(super) const LEMMA_NARROWING: u64 = 6000;
/// How often random values are drawn for one premise.
pub(super) const DRAWS: usize = 10;
/// The evaluator forgets all values when it has made this many.
pub(super) const VALUES_KEPT: usize = 1 << 16;
/// How many of a parameter's values are tried.
pub(super) const PARAMETER_VALUES: usize = 4;
/// One in so many random values is made afresh.
pub(super) const RENEWAL: usize = 6;
/// How many values of one sort and size are listed, and how many random ones are kept.
pub(super) const LISTED_VALUES: usize = 256;
pub(super) const RANDOM_VALUES: usize = 48;
/// The listing of small values ends at this size.
pub(super) const LARGEST_LISTED: usize = 150;
/// Narrowing gives up a value whose evaluation nests deeper than this.
pub(super) const NARROWING_NESTING: u32 = 600;
/// About the stack that one level of an evaluation takes.
pub(super) const FRAME_BYTES: usize = 1024;

/// How deep lemmas nest below a goal, and below a conjecture.
pub(crate) const GOAL_DEPTH: u32 = 4;
pub(super) const CONJECTURE_DEPTH: u32 = 2;
/// A search with fewer lemmas than are allowed gets this part of the steps that are left.
pub(super) const SHALLOW_SHARE: u64 = 4;
/// How deep the premises of lemmas are shown by other lemmas with premises.
pub(super) const BACKCHAINING: usize = 2;
/// How many ways of matching one pattern are tried.
pub(super) const MATCHES: usize = 6;
/// How often the facts of a case are simplified by each other, and how many it may have.
pub(super) const FACT_PASSES: usize = 3;
pub(super) const FACTS: usize = 48;
/// How deep splits on conditions nest, and further splits on other terms.
pub(super) const CONDITION_SPLITS: u32 = 14;
pub(super) const FURTHER_SPLITS: u32 = 3;
/// How many terms are tried for a further split, and how many plans for an induction.
pub(super) const ALTERNATIVES: usize = 2;
pub(super) const PLANS: usize = 6;
/// At how many smaller values a hypothesis is tried.
pub(super) const INSTANCES: usize = 8;
/// How many forms of each side of a case are looked at, and how many of the gaps between them are worth a lemma.
pub(super) const FORMS: usize = 10;
pub(super) const GAPS: usize = 3;
/// A larger gap is not worth a lemma.
pub(super) const LARGEST_GAP: u32 = 120;
/// The occurrences of a subterm are told apart only if there are no more than this.
pub(super) const OCCURRENCES: usize = 5;
/// A lemma under which its own sides take more steps than this is not used for rewriting.
pub(super) const LOOP_STEPS: u64 = 30_000;
/// No larger claim is used as a lemma, or has its lemmas sought.
pub(super) const LARGEST_LEMMA: u32 = 400;

/// The steps of a conjecture's first attempt, the factor for each later one, and their number.
pub(super) const CONJECTURE_STEPS: u64 = 50_000;
pub(super) const CONJECTURE_GROWTH: u64 = 3;
pub(super) const CONJECTURE_ATTEMPTS: u32 = 6;
/// It is first tried with no new lemma, on so many times those steps. The second number is for a law.
pub(super) const PLAIN_SHARES: [u64; 2] = [4, 16];

/// After each failed attempt a conjecture waits as if it had this many more symbols.
pub(super) const FAILURE_PENALTY: u32 = 2;
/// A law, or a conjecture that expresses an operator by others, waits as if it had this many symbols.
pub(super) const LAW_WEIGHT: u32 = 2;
/// Exploration has this many variables of each sort, this many trials, and no more operators than this.
pub(super) const VARIABLES: usize = 3;
pub(super) const TRIALS: usize = 32;
pub(super) const OPERATORS: usize = 32;
/// It starts with terms of the first size, and ends at the second, or when it has met so many terms.
pub(super) const EXPLORED_SIZES: [u32; 2] = [5, 9];
pub(super) const EXPLORED_TERMS: usize = 60_000;
/// A term is left out if one of its values takes more steps, or is larger.
pub(super) const EXPLORED_STEPS: u64 = 1500;
pub(super) const EXPLORED_VALUE: u32 = 300;
/// A premise that is explored has no more symbols than this, and holds in at least so many trials.
pub(super) const PREMISE_SIZE: u32 = 3;
pub(super) const PREMISE_TRIALS: usize = 10;
