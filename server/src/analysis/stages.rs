//! The slow stages, in their order, and when each has something to do.
//!
//! A stage whose result is in its slot is skipped. One that is cancelled leaves no result, so that
//! the next run does it again; completion alone leaves its rules so far.

use std::sync::atomic;

use revels_engine::completion::forks;
use revels_engine::{Budget, Cancel, Stop, Strategy};
use revels_syntax::Format;

use super::coverage::missing_cases;
use super::limits::INDUCTION_SHARES;
use super::program::{has_data, overlap_budget};
use super::slot::{Slot, lock};
use super::{
    Analysis, Confluent, Contradiction, Evaluator, Forks, Found, Known, Missing, Outlook, Program, Progress, Proofs,
    Stage, Termination, Values,
};

/// Each `eval` first gets this many steps, so that one that never ends does not starve the others.
const FIRST_TRY: u64 = 100_000;

/// One run through the slow stages.
pub(super) struct Run<'a> {
    pub analysis: &'a Analysis,
    pub round: u32,
    pub backstop: Budget,
    pub cancel: &'a Cancel,
    pub report: &'a mut dyn FnMut(Progress),
}

impl Analysis {
    /// Runs the slow stages until they are done or cancelled.
    pub fn run(&self, cancel: &Cancel, report: &mut dyn FnMut(Progress)) {
        let round = self.theory.round.load(atomic::Ordering::Relaxed);
        // Goals and `eval`s are what the user asked for, so the stages before them leave half of the time.
        let has_questions = !self.spec.goals.is_empty() || !self.spec.evals.is_empty();
        let [early, late] =
            [if has_questions { 0.5 } else { 1.0 }, 1.0].map(|share| self.limits.backstop(share, round, cancel));
        let mut run = Run { analysis: self, round, backstop: early, cancel, report };
        let theory = &self.theory;
        run.first_values();
        run.stage(Stage::Program, &theory.program, |known, budget| self.program(known, budget));
        run.stage(Stage::Termination, &theory.termination, Termination::find);
        run.stage(Stage::Confluence, &theory.forks, program_forks);
        run.completion();
        run.stage(Stage::Confluence, &theory.confluent, Confluent::of);
        run.stage(Stage::Consistency, &theory.contradiction, |known, budget| {
            // Problems in the other formats are often contradictory on purpose.
            (known.spec.format() == Format::Rws).then(|| Contradiction::of(known, budget))
        });
        let early = std::mem::replace(&mut run.backstop, late.clone());
        run.stage(Stage::Evaluation, &self.values, |known, budget| {
            let may_be_long = !known.has_loop() || known.spec.problem.strategy == Strategy::Outermost;
            // A rule with an error is missing, and the error should not wait for the loop that this may leave.
            values(known, may_be_long && known.is_understood(), budget)
        });
        run.stage(Stage::Coverage, &self.missing, coverage);
        if self.limits.look_ahead {
            run.backstop = early;
            run.stage(Stage::LookAhead, &theory.outlook, Outlook::find);
            run.backstop = late;
        }
        self.has_ended.store(!cancel.is_cancelled(), atomic::Ordering::Relaxed);
        let earlier = lock(&self.latest_proofs).clone();
        run.stage(Stage::Proofs, &self.proofs, |known, budget| {
            (!known.spec.goals.is_empty() && known.is_understood())
                .then(|| Proofs::find(known.spec, earlier.as_deref(), budget))
        });
        *lock(&self.latest_proofs) = self.proofs.get().or(earlier);
    }

    /// The program stage. The memo is taken out for it, so that no lock is held during the search.
    fn program(&self, known: &Known, budget: &Budget) -> Option<Program> {
        let problem = known.written_problem().filter(|_| known.is_judged_as_written() || known.is_in_doubt())?;
        let mut memo = std::mem::take(&mut *lock(&self.memo));
        let program = Program::find(known.spec.terms.clone(), problem, &mut memo, budget);
        *lock(&self.memo) = memo;
        Some(program)
    }
}

impl Run<'_> {
    pub fn steps(&self, stage: Stage) -> u64 {
        let has_values = self.analysis.spec.problem.ordering.registry.constructors().next().is_some();
        let shares = if stage == Stage::Proofs && has_values { INDUCTION_SHARES } else { 1 };
        self.analysis.limits.steps(stage, self.analysis.standings.len(), self.round).saturating_mul(shares)
    }

    /// Shows the values of a program's `eval`s at once, if they all come quickly.
    fn first_values(&mut self) {
        let known = self.analysis.known();
        if known.values.is_none() && !known.spec.evals.is_empty() && known.evaluates_as_written() {
            let found = values(&known, false, &self.backstop.fork(FIRST_TRY));
            if let Some(found) = found.filter(|found| found.value.iter().all(Result::is_ok)) {
                self.analysis.values.set_interim(found);
                (self.report)(Progress::Findings);
            }
        }
    }

    /// Fills a slot, unless that is done. `work` gives nothing where the stage does not apply.
    fn stage<T>(&mut self, stage: Stage, slot: &Slot<T>, work: impl FnOnce(&Known, &Budget) -> Option<T>) {
        if self.cancel.is_cancelled() || !slot.is_due(self.round) {
            return;
        }
        let known = self.analysis.known();
        (self.report)(Progress::Working { stage, rules: known.rule_count() });
        let found = work(&known, &self.backstop.fork(self.steps(stage)));
        if let Some(found) = found.filter(|_| !self.cancel.is_cancelled()) {
            slot.set(found, self.round);
            (self.report)(Progress::Findings);
        }
    }
}

/// The forks of a program without conditions, unless the program stage has found them all.
fn program_forks(known: &Known, budget: &Budget) -> Option<Forks> {
    let is_plain = known.spec.problem.is_unconditional() && known.all_forks().is_none();
    let is_wanted = known.is_program() && is_plain && !known.has_loop();
    let mut terms = is_wanted.then(|| known.spec.terms.clone())?;
    let value = forks(&mut terms, &known.spec.problem.equations(), &overlap_budget(budget, known.oriented().is_some()));
    Some(Found { terms, value })
}

/// The cases that definitions over constructors leave out.
fn coverage(known: &Known, budget: &Budget) -> Option<Vec<Missing>> {
    if !has_data(&known.spec.problem) || !known.is_understood() {
        return None;
    }
    let (mut terms, rules) = Evaluator::new(known).into_oriented_rules();
    missing_cases(known.spec, &mut terms, &rules, budget).ok()
}

/// The values are copied out of the arena of the work, which may have grown large.
fn values(known: &Known, may_be_long: bool, budget: &Budget) -> Option<Values> {
    let evals = Some(&known.spec.evals).filter(|evals| !evals.is_empty())?;
    let mut terms = known.spec.terms.clone();
    let mut evaluator = Evaluator::new(known);
    let mut value: Vec<_> = evals.iter().map(|_| Err(Stop::Steps)).collect();
    for round in 0..=usize::from(may_be_long) {
        let open: Vec<usize> = (0..evals.len()).filter(|&index| value[index].is_err()).collect();
        for (done, &index) in open.iter().enumerate() {
            let steps = if round == 0 { FIRST_TRY } else { budget.left() / (open.len() - done) as u64 };
            let normal = budget.within(steps, |share| evaluator.normalize(evals[index].term, share));
            value[index] = normal.map(|normal| terms.import(&evaluator.terms, normal));
            if !evaluator.is_worth_keeping() {
                evaluator = Evaluator::new(known);
            }
        }
    }
    Some(Found { terms, value })
}
