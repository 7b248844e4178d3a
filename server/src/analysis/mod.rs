//! The engine's results for one version of a file, tied to its statements.
//!
//! [`Analyzer::analyze`] is the quick stage, which orients each axiom on its own. [`Analysis::run`] is
//! the slow ones, and [`Analysis::known`] reads what they have found so far without waiting for them.
//! Results are keyed by what the statements mean, so they outlive an edit to a comment, a label or an `eval`.

mod automatic;
mod backwards;
mod causes;
mod choices;
mod completion;
mod confluence;
mod contradiction;
mod coverage;
mod evaluator;
mod findings;
mod goals;
mod known;
mod laws;
mod limits;
mod memory;
mod normalizer;
mod outlook;
mod program;
mod slot;
mod stages;
mod standing;
mod system;
mod terminates;
mod termination;
mod trial;

use std::sync::atomic::{self, AtomicBool, AtomicU32};
use std::sync::{Arc, Mutex, OnceLock};

use revels_engine::termination::Memo;
use revels_engine::{Cancel, Problem};

use crate::spec::Spec;
pub use automatic::{AutomaticCompletion, Uncompletable};
pub use backwards::Backwards;
pub use choices::{Choice, Choices, obstructions};
use completion::Resumable;
pub use completion::{Completed, Phase};
pub use confluence::{Confluent, diverging_axioms};
pub use contradiction::{Contradiction, is_wider};
pub use coverage::{Missing, likely_sorts};
pub use evaluator::{Evaluator, Reliability};
pub use findings::{Finding, Origin, Unoriented};
pub use goals::{Outcome, Proofs};
use known::{Forks, ProgramStandings, Values};
pub use known::{Known, Verdict};
pub use laws::{Laws, commutes};
pub use limits::{Limits, Stage, brief_budget};
pub use memory::{memory_budget, resident_memory};
pub use normalizer::{Source, normalizer};
pub use outlook::Outlook;
pub use program::{Gap, Program, Results};
pub use slot::Found;
use slot::{Slot, lock};
pub use standing::{Cause, Direction, Standing};
use standing::{Standings, hash};
pub use system::System;
pub use terminates::Terminates;
use termination::Termination;
use trial::Trials;
pub use trial::{Trial, Trier};

/// News from the slow stages.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Progress {
    /// There is something new to show.
    Findings,
    Working {
        stage: Stage,
        rules: usize,
    },
}

/// Analyses the successive versions of one file, and remembers what the next may reuse.
#[derive(Default)]
pub struct Analyzer(Mutex<Memory>);

#[derive(Default)]
struct Memory {
    standings: Standings,
    theory: Keyed<Theory>,
    memo: Arc<Mutex<Memo>>,
    proofs: Keyed<Slot<Proofs>>,
    latest_proofs: Arc<Mutex<Option<Arc<Proofs>>>>,
}

/// Something that serves for as long as its key stays the same.
#[derive(Default)]
struct Keyed<T>(Option<(u64, Arc<T>)>);

impl<T: Default> Keyed<T> {
    fn get(&mut self, key: u64) -> Arc<T> {
        self.0.take_if(|(old, _)| *old != key);
        self.0.get_or_insert_with(|| (key, Arc::default())).1.clone()
    }
}

/// What follows from the axioms and declarations alone.
#[derive(Default)]
struct Theory {
    /// How often the user has asked to go on longer.
    round: AtomicU32,
    as_written: OnceLock<Option<Problem>>,
    program: Slot<Program>,
    termination: Slot<Termination>,
    forks: Slot<Forks>,
    confluent: Slot<Confluent>,
    completed: Slot<Completed>,
    contradiction: Slot<Option<Contradiction>>,
    outlook: Slot<Outlook>,
    /// Locked for as long as completion runs. Only the slow stages touch it.
    resumable: Mutex<Option<Resumable>>,
}

/// One version of one file.
pub struct Analysis {
    spec: Arc<Spec>,
    limits: Limits,
    standings: Vec<Standing>,
    program_standings: ProgramStandings,
    theory: Arc<Theory>,
    /// What the termination prover has learnt from earlier versions.
    memo: Arc<Mutex<Memo>>,
    proofs: Arc<Slot<Proofs>>,
    /// Those of the latest version that has any.
    latest_proofs: Arc<Mutex<Option<Arc<Proofs>>>>,
    values: Slot<Values>,
    missing: Slot<Vec<Missing>>,
    /// Indexed rules that a hover may borrow.
    spare: Mutex<Option<Evaluator>>,
    /// Whether every stage but the proofs has had its turn.
    has_ended: AtomicBool,
    trials: Trials,
}

impl Analyzer {
    /// Runs the quick stage. It gives nothing if it is cancelled.
    pub fn analyze(&self, spec: Arc<Spec>, limits: &Limits, cancel: &Cancel) -> Option<Arc<Analysis>> {
        let mut memory = lock(&self.0);
        let standings = memory.standings.of(&spec, &limits.backstop(1.0, 0, cancel))?;
        let meaning =
            hash((spec.meaning(), spec.declared_sorts(), limits.effort.to_bits(), limits.memory, limits.look_ahead));
        Some(Arc::new(Analysis {
            theory: memory.theory.get(meaning),
            proofs: memory.proofs.get(hash((meaning, goals_key(&spec)))),
            latest_proofs: memory.latest_proofs.clone(),
            memo: memory.memo.clone(),
            limits: limits.clone(),
            standings,
            program_standings: ProgramStandings::default(),
            values: Slot::default(),
            missing: Slot::default(),
            spare: Mutex::default(),
            has_ended: AtomicBool::new(false),
            trials: Trials::default(),
            spec,
        }))
    }
}

/// A hash of what the proofs depend on beside the axioms. Their own constants avoid every name in the file.
fn goals_key(spec: &Spec) -> u64 {
    if spec.goals.is_empty() {
        return 0;
    }
    let goals =
        spec.goals.iter().map(|goal| (goal.stated.fingerprint, goal.quantifier, spec.variable_sorts(&goal.stated)));
    let signature = spec.terms.signature();
    let names: Vec<&str> = signature.ops().map(|op| signature.name(op)).collect();
    hash((goals.collect::<Vec<_>>(), names))
}

impl Analysis {
    pub fn spec(&self) -> &Arc<Spec> {
        &self.spec
    }

    /// Raises the budgets, so that the next [`Analysis::run`] takes up what was left unfinished.
    pub fn go_on_longer(&self) {
        self.theory.round.fetch_add(1, atomic::Ordering::Relaxed);
    }

    /// What has been found so far.
    pub fn known(&self) -> Known<'_> {
        let known = Known {
            written: &self.theory.as_written,
            program: self.theory.program.get(),
            spec: &self.spec,
            standings: &self.standings,
            termination: self.theory.termination.get(),
            forks: self.theory.forks.get(),
            confluent: self.theory.confluent.get(),
            completed: self.theory.completed.get(),
            contradiction: self.theory.contradiction.get(),
            outlook: self.theory.outlook.get(),
            proofs: self.proofs.get(),
            values: self.values.get(),
            missing: self.missing.get(),
        };
        known.with_program_standings(&self.program_standings)
    }

    /// Lends the rules so far. No lock is held meanwhile, so one hover never waits for another.
    pub fn with_evaluator<R>(&self, work: impl FnOnce(&mut Evaluator) -> R) -> R {
        let known = self.known();
        let spare = lock(&self.spare).take().filter(|evaluator| evaluator.is_current(&known));
        let mut evaluator = spare.unwrap_or_else(|| Evaluator::new(&known));
        let result = work(&mut evaluator);
        *lock(&self.spare) = Some(evaluator).filter(Evaluator::is_worth_keeping);
        result
    }
}
