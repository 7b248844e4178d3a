//! How much work each stage of an analysis may do.
//!
//! Steps decide, so a file gets the same findings on every machine. The clock is a backstop.

use std::fmt;
use std::time::{Duration, Instant};

use revels_engine::{Budget, Cancel};

/// The user's settings for budgets.
#[derive(Clone, Debug, PartialEq)]
pub struct Limits {
    /// Scales every budget of steps.
    pub effort: f64,
    /// The longest that the quick stage may take, or the slow ones together.
    pub timeout: Option<Duration>,
    /// When all the work must end.
    pub deadline: Option<Instant>,
    /// The bytes that one stage may use.
    pub memory: usize,
    /// Whether fixes are tried out in the background.
    pub look_ahead: bool,
}

impl Default for Limits {
    fn default() -> Self {
        Self { effort: 1.0, timeout: Some(Duration::from_secs(60)), deadline: None, memory: 1 << 30, look_ahead: true }
    }
}

/// A part of the work that follows parsing and orientation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stage {
    Program,
    Termination,
    Confluence,
    Completion,
    Consistency,
    Evaluation,
    Coverage,
    LookAhead,
    Proofs,
}

impl Stage {
    /// The steps allowed at an effort of 1, before the allowance for the size of the file.
    fn steps(self) -> u64 {
        match self {
            Stage::Consistency => CONTRADICTION_STEPS,
            Stage::Coverage => 5_000_000,
            Stage::Completion => 6_000_000,
            Stage::LookAhead => 12_000_000,
            Stage::Program => 40_000_000,
            Stage::Termination => 20_000_000,
            Stage::Proofs => 30_000_000,
            Stage::Confluence | Stage::Evaluation => 50_000_000,
        }
    }
}

impl fmt::Display for Stage {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(match self {
            Stage::Program | Stage::Termination => "checking termination",
            Stage::Confluence => "checking that results are unique",
            Stage::Completion => "completing",
            Stage::Consistency => "looking for contradictions",
            Stage::Evaluation => "evaluating",
            Stage::Coverage => "checking definitions",
            Stage::LookAhead => "trying out the fixes",
            Stage::Proofs => "proving",
        })
    }
}

/// The steps for finding a contradiction: in all, for the completion among them, and for each side of an overlap.
pub(super) const CONTRADICTION_STEPS: u64 = 2_000_000;
pub(super) const CONTRADICTION_COMPLETION_STEPS: u64 = 300_000;
pub(super) const OVERLAP_STEPS: u64 = 10_000;
/// The part of the usual effort that the trial of a fix gets, and the most axioms in a file whose fixes are tried.
pub(super) const TRIAL_EFFORT: f64 = 0.5;
pub(super) const LARGEST_TRIED: usize = 300;
/// Induction leaves most of its steps unused, so it gets this many times more, and as many as `revels prove` gives it.
pub(super) const INDUCTION_SHARES: u64 = 5;
/// Each axiom adds this many steps to a stage, so that a long file is not taken for a diverging one.
const STEPS_PER_AXIOM: u64 = 10_000;
/// Each request to go on longer multiplies the steps and the time by this.
const LONGER: f64 = 4.0;

impl Limits {
    /// A share of the time from now on, with the memory and the token, after `round` requests to go on longer.
    pub(super) fn backstop(&self, share: f64, round: u32, cancel: &Cancel) -> Budget {
        let budget = super::memory_budget(self.memory).with_cancel(cancel.clone());
        let left = self.deadline.map(|deadline| deadline.saturating_duration_since(Instant::now()));
        let seconds = self
            .timeout
            .into_iter()
            .chain(left)
            .min()
            .map(|timeout| share * timeout.as_secs_f64() * LONGER.powf(round.into()));
        match seconds.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok()) {
            Some(timeout) => budget.with_timeout(timeout),
            None => budget,
        }
    }

    /// The steps of a stage in that round.
    pub(super) fn steps(&self, stage: Stage, axioms: usize, round: u32) -> u64 {
        ((stage.steps() + STEPS_PER_AXIOM * axioms as u64) as f64 * self.effort * LONGER.powf(round.into())) as u64
    }
}

/// The budget for a question about one equation, which is asked while the user waits.
pub fn brief_budget() -> Budget {
    Budget::default().with_steps(500_000)
}
