//! Completion under one ordering, from the axioms to the checker's verdict.

use std::sync::Arc;

use super::fixed::TermCompletion;
use super::state::State;
use super::words::WordCompletion;
use super::{Completion, Event, Statistics, System, limits, replay};
use crate::certificate::Loop;
use crate::termination::{self, Effort, Memo, Reason, TerminationProof, loops};
use crate::{Budget, Certified, Equation, Problem, Proof, Refusal, Stop, Strategy, Terms, check};

/// A completion that can be run in slices, each resuming where the last stopped.
///
/// ```
/// use revels_engine::completion::{Completer, Completion};
/// use revels_engine::{Axiom, AxiomKind, Budget, Problem, Term, Terms};
///
/// // (x * y) * (y * z) = y
/// let mut terms = Terms::default();
/// let times = terms.signature_mut().add("*", 2);
/// let [x, y, z] = [0, 1, 2].map(Term::var);
/// let halves = [terms.app(times, &[x, y]), terms.app(times, &[y, z])];
/// let mut problem = Problem::default();
/// problem.axioms.push(Axiom::new(terms.app(times, &halves), y, AxiomKind::Equation));
///
/// let completion = Completer::new(&terms, &problem).run(&mut terms, &Budget::default());
/// assert!(matches!(completion, Completion::Convergent(system) if system.rules.len() == 3));
/// ```
#[derive(Debug)]
pub struct Completer {
    problem: Problem,
    engine: Engine,
    /// Whether it has yet to be seen if the axioms are words.
    may_be_words: bool,
}

#[derive(Debug)]
enum Engine {
    Terms(Box<TermCompletion>),
    Words(Box<WordCompletion>),
}

impl Completer {
    /// A completion of the problem's axioms under its ordering, not yet begun. Where they amount to equations between
    /// words, and the ordering is total on those, it works on words, which is far faster.
    pub fn new(terms: &Terms, problem: &Problem) -> Self {
        Self { may_be_words: true, ..Self::resuming(terms, problem.clone(), State::new(&problem.axioms)) }
    }

    pub(super) fn resuming(terms: &Terms, problem: Problem, state: State) -> Self {
        let engine = Engine::Terms(Box::new(TermCompletion::new(terms, &problem.ordering, state)));
        Self { problem, engine, may_be_words: false }
    }

    pub(super) fn of_words(problem: &Problem, words: Box<WordCompletion>) -> Self {
        let problem = Problem { ordering: words.ordering.clone(), ..problem.clone() };
        Self { problem, engine: Engine::Words(words), may_be_words: false }
    }

    /// Works until the end, or until the budget runs out. The final check is part of the work, and
    /// starts afresh when it is cut short, so slices should grow.
    pub fn run(&mut self, terms: &mut Terms, budget: &Budget) -> Completion {
        self.run_reporting(terms, budget, &mut |_| {})
    }

    /// As [`Completer::run`], telling `progress` the number of rules as it changes.
    pub(super) fn run_reporting(
        &mut self,
        terms: &mut Terms,
        budget: &Budget,
        progress: &mut dyn FnMut(usize),
    ) -> Completion {
        if !self.problem.is_unconditional() {
            return Completion::Conditional { system: self.system() };
        }
        let saturated = self.saturate(terms, budget, progress);
        let postponed = match &mut self.engine {
            Engine::Terms(engine) => engine.state.postponed(terms, &self.problem.axioms),
            Engine::Words(words) => {
                words.write_out(terms, saturated.is_ok());
                Vec::new()
            }
        };
        let system = self.system();
        let stop = match saturated {
            Ok(()) if !postponed.is_empty() => return Completion::Stuck { system, postponed },
            Ok(()) => match self.verdict(terms, &system, budget) {
                Ok(completion) => return completion,
                Err(Refusal::Stopped(stop)) => stop,
                Err(refusal) => {
                    let is_flawed = || !self.problem.ordering.flaws(terms.signature()).is_empty();
                    debug_assert!(is_flawed(), "the checker refused a completion: {refusal:?}");
                    return Completion::Refused { system, refusal };
                }
            },
            Err(stop) => stop,
        };
        let growing = match &self.engine {
            _ if saturated.is_ok() => Vec::new(),
            Engine::Terms(engine) => engine.state.growing(terms),
            Engine::Words(words) => words.growing(),
        };
        Completion::OutOfBudget { system, postponed, stop, growing }
    }

    /// What the checker says of a system that leaves no equation over.
    fn verdict(&self, terms: &mut Terms, system: &System, budget: &Budget) -> Result<Completion, Refusal> {
        if let Some(witness) = self.trusted_loop(terms, system, budget)? {
            return Ok(Completion::Looping { system: system.clone(), witness });
        }
        let mut system = system.clone();
        let certified = match &self.engine {
            Engine::Words(words) => {
                check::convergence::convergent_words(terms, &self.problem, system, words.evidence(), budget)
            }
            Engine::Terms(engine) => {
                if engine.state.needs_prover {
                    system.termination = Some(Arc::new(termination_proof(terms, &system.rules, budget)?));
                }
                let proofs = engine.rule_proofs(terms, budget)?;
                check::convergent(terms, &self.problem, system, proofs, budget)
            }
        };
        certified.map(Completion::Convergent)
    }

    /// A loop that belies the trust in a system: of its rules, together with the axioms that are written as rules.
    fn trusted_loop(
        &self,
        terms: &mut Terms,
        system: &System,
        budget: &Budget,
    ) -> Result<Option<Certified<Loop>>, Stop> {
        if system.trusted.is_empty() {
            return Ok(None);
        }
        let directed = self.problem.axioms.iter().filter(|axiom| axiom.is_directed()).map(|axiom| axiom.equation);
        let rules: Vec<Equation> = system.rules.iter().copied().chain(directed).collect();
        // Its steps are its own, so that no budget is too small for a loop to be noticed.
        let allowance = budget.fork(u64::MAX).with_steps(limits::TRUSTED_LOOP_STEPS);
        match loops::find(terms, &rules, &allowance) {
            Err(Stop::Steps) => Ok(None),
            found => found,
        }
    }

    /// The problem being completed. After a search it has the ordering that was found.
    pub fn problem(&self) -> &Problem {
        &self.problem
    }

    /// The rules so far.
    pub fn system(&self) -> System {
        match &self.engine {
            Engine::Terms(engine) => engine.state.system(&self.problem.ordering),
            Engine::Words(words) => words.system(),
        }
    }

    /// A proof from the axioms of each present rule.
    ///
    /// # Errors
    /// The budget ran out, or the checker found a fault.
    pub fn prove_rules(&self, terms: &mut Terms, budget: &Budget) -> Result<Certified<Proof>, Refusal> {
        let proofs = match &self.engine {
            Engine::Terms(engine) => engine.rule_proofs(terms, budget)?,
            Engine::Words(words) => words.rule_proofs(terms, budget)?,
        };
        check::convergence::rules_follow(terms, &self.usable_axioms(), &self.system().rules, proofs, budget)
    }

    /// A proof from the axioms of a goal whose sides the present rules join. Its last lemma is the
    /// goal, unless the two sides are the same.
    ///
    /// # Errors
    /// The rules do not join the sides, the budget ran out, or the checker found a fault.
    pub fn prove(&self, terms: &mut Terms, goal: Equation, budget: &Budget) -> Result<Certified<Proof>, Refusal> {
        let proof = match &self.engine {
            Engine::Terms(engine) => replay::proof(&engine.state, terms, &[], &[goal], budget)?.0,
            Engine::Words(words) => words.goal_proof(terms, goal, budget)?,
        };
        // The checker would also take an instance of an axiom that is no rule, for which there is no chain to show.
        if goal.lhs != goal.rhs && proof.lemmas.last().is_none_or(|last| last.equation() != goal) {
            return Err(Refusal::NotShown(goal));
        }
        check::proof(terms, &self.usable_axioms(), proof, &[goal], budget)
    }

    /// The equations that a proof may use: none, if they hold only under conditions.
    fn usable_axioms(&self) -> Vec<Equation> {
        if self.problem.is_unconditional() { self.problem.equations() } else { Vec::new() }
    }

    /// Each change to the rules so far, in order. Of a completion of words only the first few hundred are at hand as
    /// terms; [`Completer::trace`] has them all.
    pub fn events(&self) -> impl Iterator<Item = Event> {
        let events: Vec<Event> = match &self.engine {
            Engine::Terms(engine) => engine.state.events().collect(),
            Engine::Words(words) => words.first_events.clone(),
        };
        events.into_iter()
    }

    /// Every change to the rules so far, in order.
    pub fn trace(&self, terms: &mut Terms) -> Vec<Event> {
        match &self.engine {
            Engine::Terms(engine) => engine.state.events().collect(),
            Engine::Words(words) => words.events(terms, usize::MAX),
        }
    }

    /// Counts of the work so far.
    pub fn statistics(&self) -> Statistics {
        match &self.engine {
            Engine::Terms(engine) => engine.statistics(),
            Engine::Words(words) => words.statistics(),
        }
    }

    /// Whether the work ends within the budget, with nothing postponed. Nothing is checked.
    pub(super) fn saturates(&mut self, terms: &mut Terms, budget: &Budget) -> bool {
        self.saturate(terms, budget, &mut |_| {}).is_ok()
            && !matches!(&self.engine, Engine::Terms(engine) if !engine.state.postponed.is_empty())
    }

    fn saturate(&mut self, terms: &mut Terms, budget: &Budget, progress: &mut dyn FnMut(usize)) -> Result<(), Stop> {
        if std::mem::take(&mut self.may_be_words)
            && let Some(words) = WordCompletion::of(terms, &self.problem)
        {
            self.engine = Engine::Words(Box::new(words));
        }
        match &mut self.engine {
            Engine::Terms(engine) => engine.saturate(terms, &self.problem.axioms, budget, progress),
            Engine::Words(words) => words.saturate(budget, progress),
        }
    }
}

/// The prover's proof for rules that no one ordering vouches for.
fn termination_proof(terms: &Terms, rules: &[Equation], budget: &Budget) -> Result<TerminationProof, Refusal> {
    let proved = termination::prove(terms, rules, Strategy::Any, Effort::Full, &mut Memo::default(), budget);
    proved.map(Certified::into_inner).map_err(|unproved| match unproved.reason {
        Reason::Stopped(stop) => stop.into(),
        Reason::Refused(refusal) => refusal,
        // Its own limits were met, as they were not for the search's copy of the rules.
        _ => Stop::Steps.into(),
    })
}
