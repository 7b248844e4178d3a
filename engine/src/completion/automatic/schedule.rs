//! Which searches run, in what order and for how long.
//!
//! The problem's own ordering comes first, then the directions as written, and then any directions. Words get
//! shortlex at once, unless that would turn a definition round.

use std::sync::atomic::AtomicU64;

use super::branch::Branch;
use super::canonical::Canonical;
use super::heuristic::Preference::{self, AsWritten, Shrinking, Steady, Unfolding};
use super::search::BranchSearch;
use super::workers::{Found, Method, Worker, race};
use super::{Progress, Searched};
use crate::completion::state::State;
use crate::completion::words::{OrderSearch, WordCompletion};
use crate::completion::written::{directed_as_written, has_growing_definition};
use crate::completion::{Completer, limits};
use crate::ordering::{Fact, Kind};
use crate::termination::orient::{Orientation, orient};
use crate::{Axiom, AxiomKind, Budget, Choice, Equation, Op, Ordering, Problem, Terms};

const EVERY_PREFERENCE: &[Preference] = &[AsWritten, Unfolding, Steady, Shrinking];

pub(super) fn search(
    terms: &mut Terms,
    problem: &Problem,
    budget: &Budget,
    progress: &mut dyn FnMut(Progress),
) -> Searched {
    if !problem.is_unconditional() {
        return conclude(terms, Completer::new(terms, problem), 0, budget, progress);
    }
    let is_declared = problem.choice == Choice::Declared;
    let own_words = match WordCompletion::of(terms, problem).map(|words| Completer::of_words(problem, Box::new(words)))
    {
        Some(own) if is_declared => return conclude(terms, own, 1, budget, progress),
        other => other,
    };
    let canonical = Canonical::new(terms, problem);
    let mut own = own_words.unwrap_or_else(|| {
        let start = canonical.restore(terms, &canonical.terms, State::new(&canonical.problem.axioms));
        Completer::resuming(terms, problem.clone(), start)
    });
    let operators = terms.operators(problem.equations().into_iter().flat_map(Equation::sides));
    let is_given = is_declared && problem.ordering.is_fully_given(&operators);
    if is_given || budget.within(limits::OWN_STEPS, |share| own.saturates(terms, share)) {
        return conclude(terms, own, 1, budget, progress);
    }

    let schedule = Schedule { terms: &canonical.terms, problem: &canonical.problem, budget };
    let worker = match OrderSearch::new(terms, problem) {
        Some(words) if problem.presentation.is_some() => schedule.words_alone(words, progress),
        Some(words) if !has_growing_definition(terms, problem) => schedule.in_any_direction(Some(words), progress),
        words => schedule.as_written(progress).unwrap_or_else(|| schedule.in_any_direction(words, progress)),
    };
    let (used, branches) = (worker.budget.used(), worker.branches());
    let (mut arena, found) = worker.into_result();
    if let Some((Found::Words(words), true)) = &found
        && let Some(smaller) = smaller_under_lpo(terms, problem, &operators, words, budget)
    {
        return conclude(terms, smaller, branches + 1, budget, progress);
    }
    let steps = match found {
        Some((_, true)) => u64::MAX,
        Some((_, false)) => budget.left().saturating_sub(used),
        None => limits::OWN_STEPS,
    };
    let completer = match found {
        Some((Found::Words(words), _)) => Completer::of_words(problem, words),
        Some((Found::Branch(branch), _)) => {
            let ordering = canonical.restore_ordering(&schedule.pared(&mut arena, &branch));
            let state = canonical.restore(terms, &arena, branch.state);
            Completer::resuming(terms, Problem { ordering, ..problem.clone() }, state)
        }
        None => own,
    };
    drop(arena);
    let allowance = budget.fork(steps);
    let searched = conclude(terms, completer, branches, &allowance, progress);
    // The caller's budget reports its own end when it is next used.
    let _ = budget.tick(used + allowance.used());
    searched
}

/// Where a product of generators took many rules of words, the completion under `lpo` with the same precedence, if
/// that soon ends.
fn smaller_under_lpo(
    terms: &mut Terms,
    problem: &Problem,
    operators: &[Op],
    words: &WordCompletion,
    budget: &Budget,
) -> Option<Completer> {
    let registry = &words.ordering.registry;
    let has_product = operators.iter().any(|&op| terms.signature().arity(op) > 1);
    let is_open = problem.choice != Choice::Declared && registry.facts().iter().all(|&fact| Kind::Lpo.uses(fact));
    if words.rule_count() <= limits::MANY_WORD_RULES || !has_product || !is_open {
        return None;
    }
    let ordering = Ordering { registry: registry.clone(), ..Ordering::new(Kind::Lpo) };
    let mut completer = Completer::new(terms, &Problem { ordering, ..problem.clone() });
    let allowance = budget.fork(limits::SMALLER_SYSTEM_STEPS).with_share_of_time(0.5);
    completer.saturates(terms, &allowance).then_some(completer)
}

/// Runs one completion to its end.
fn conclude(
    terms: &mut Terms,
    mut completer: Completer,
    branches: u64,
    budget: &Budget,
    progress: &mut dyn FnMut(Progress),
) -> Searched {
    let completion = completer.run_reporting(terms, budget, &mut |rules| progress(Progress { branches, rules }));
    Searched { completion, completer, fresh: Vec::new(), branches }
}

struct Schedule<'a> {
    terms: &'a Terms,
    problem: &'a Problem,
    budget: &'a Budget,
}

impl Schedule<'_> {
    /// The worker that converged with the axioms that are meant as written kept so, if one soon did.
    fn as_written(&self, progress: &mut dyn FnMut(Progress)) -> Option<Worker> {
        let directed = directed_as_written(self.terms, self.problem)?;
        let symbols: u64 = directed.axioms.iter().map(|axiom| u64::from(axiom.equation.size(self.terms))).sum();
        let steps = limits::AS_WRITTEN_STEPS + limits::AS_WRITTEN_STEPS_PER_SYMBOL * symbols;
        let mut attempt = |search: BranchSearch| {
            let mut worker = self.worker();
            worker.enter(search, 1, 0);
            worker.run(&AtomicU64::new(steps.min(self.budget.left() / 4)), progress);
            if !worker.has_converged() {
                let _ = self.budget.tick(worker.budget.used());
            }
            worker
        };
        let mut kinds = vec![(self.problem.ordering.kind, [AsWritten, Steady])];
        kinds.extend(self.is_open(Kind::Kbo).then_some((Kind::Kbo, [Steady, AsWritten])));
        let mut has_started = false;
        for (kind, preferences) in kinds {
            let worker = attempt(self.branch_search(&directed, kind, &preferences));
            if worker.has_converged() {
                return Some(worker);
            }
            has_started |= worker.branches() > 0;
        }
        // No ordering has these directions, but they may terminate all the same.
        let search = self.provisional_search(&directed).filter(|_| !has_started)?;
        Some(attempt(search)).filter(Worker::has_converged)
    }

    fn words_alone(&self, words: OrderSearch, progress: &mut dyn FnMut(Progress)) -> Worker {
        let mut worker = Worker::new(Terms::default(), self.budget.fork(u64::MAX));
        worker.enter(Method::Words(words), 1, 0);
        worker.run(&AtomicU64::new(u64::MAX), progress);
        worker
    }

    /// The worker that converged first, or else the first, which has the words and the problem's own kind.
    fn in_any_direction(&self, words: Option<OrderSearch>, progress: &mut dyn FnMut(Progress)) -> Worker {
        let (mut first, mut second, own) = (self.worker(), self.worker(), self.problem.ordering.kind);
        let search = |kind, preferences: &[Preference]| self.branch_search(self.problem, kind, preferences);
        let delay = if words.is_some() { limits::WORDS_HEAD_START.min(self.budget.left() / 2) } else { 0 };
        words.into_iter().for_each(|words| first.enter(Method::Words(words), 1, 0));
        if self.is_open(Kind::Kbo) {
            first.enter(search(own, EVERY_PREFERENCE), 1, delay);
            second.enter(search(Kind::Kbo, &[Steady, Shrinking, AsWritten]), 1, 0);
        } else {
            first.enter(search(own, &[AsWritten, Unfolding]), 1, delay);
            second.enter(search(own, &[Shrinking]), 1, 0);
        }
        if let Some(search) = self.provisional_search(self.problem).filter(|_| !self.terms.signature().has_theory()) {
            second.enter(search, limits::PROVER_COST, limits::PROVER_DELAY);
        }
        if self.is_open(Kind::Polynomial) {
            second.enter(search(Kind::Polynomial, EVERY_PREFERENCE), limits::POLYNOMIAL_COST, limits::POLYNOMIAL_DELAY);
        }
        first.run(&AtomicU64::new(limits::HEAD_START + delay), progress);
        if first.has_converged() { first } else { race([first, second], progress) }
    }

    /// The search that leaves termination to the prover, unless the problem asks for a precedence or for trust.
    fn provisional_search(&self, problem: &Problem) -> Option<BranchSearch> {
        let is_free = match problem.choice {
            Choice::Auto => true,
            Choice::Default => {
                problem.ordering.registry.facts().iter().all(|fact| matches!(fact, Fact::Constructor(_)))
            }
            Choice::Declared => false,
        };
        let kind = if self.is_open(Kind::Kbo) { Kind::Kbo } else { problem.ordering.kind };
        (is_free && problem.axioms.iter().all(|axiom| axiom.kind != AxiomKind::Trusted))
            .then(|| self.branch_search(problem, kind, &[Steady]).provisional())
    }

    /// Whether the problem leaves the choice of this kind open, which can use all that it declares.
    fn is_open(&self, kind: Kind) -> bool {
        self.problem.choice != Choice::Declared
            && self.problem.ordering.registry.facts().iter().all(|&fact| kind.uses(fact))
    }

    fn worker(&self) -> Worker {
        Worker::new(self.terms.clone(), self.budget.fork(u64::MAX).with_memory(self.budget.memory() / 2))
    }

    fn branch_search(&self, problem: &Problem, kind: Kind, preferences: &[Preference]) -> BranchSearch {
        let problem = Problem { ordering: problem.ordering.with_kind(kind), ..problem.clone() };
        BranchSearch::new(self.terms, problem, preferences).overlapping(!self.terms.signature().has_theory())
    }

    /// A branch's ordering, with no more in its registry than its rules needed.
    fn pared(&self, arena: &mut Terms, branch: &Branch) -> Ordering {
        if branch.state.needs_prover {
            return self.problem.ordering.clone();
        }
        let rules = branch.required.iter().map(|rule| Axiom::new(rule.lhs, rule.rhs, AxiomKind::Rule)).collect();
        let problem = Problem::new(rules, self.problem.ordering.with_kind(branch.ordering.kind), Choice::Declared);
        match orient(arena, &problem, &self.budget.fork(limits::PARING_STEPS)) {
            Orientation::Terminating { system, .. } => system.into_inner().ordering,
            _ => branch.ordering.clone(),
        }
    }
}
