//! What is tried, in which order, and for how many steps.

use super::conflict::{self, Conflict};
use super::{Demands, Orientation, certify};
use crate::ordering::Kind;
use crate::ordering::search::{self, Answer, Demand};
use crate::ordering::solver::Shape;
use crate::termination::loops::{Loop, LoopSearch};
use crate::{Budget, Certified, Choice, Ordering, Problem, Refusal, Stop, Terms};

#[derive(Clone, Copy)]
enum Stage {
    /// A kind that is decided exactly.
    Exact(Kind),
    Polynomials(Shape),
    Loops,
}

/// Most successes come quickly, so every method gets a short turn before any gets a long one.
/// `lpo`, `rpo` and `cos` orient nothing that `epos` cannot, nor `rdo` anything beyond `edos`.
const AUTOMATIC: [(Stage, u64); 16] = [
    (Stage::Loops, 20_000),
    (Stage::Exact(Kind::Epos), u64::MAX),
    (Stage::Exact(Kind::Kbo), 100_000_000),
    (Stage::Loops, 300_000),
    (Stage::Polynomials(Shape::LINEAR), 1_500_000),
    (Stage::Polynomials(Shape::PRODUCTS), 1_000_000),
    (Stage::Polynomials(Shape::WIDE_LINEAR), 1_000_000),
    (Stage::Polynomials(Shape::SQUARES), 1_000_000),
    (Stage::Loops, 3_000_000),
    (Stage::Polynomials(Shape::WIDE_LINEAR), 5_000_000),
    (Stage::Polynomials(Shape::PRODUCTS), 4_000_000),
    (Stage::Polynomials(Shape::SQUARES), 10_000_000),
    (Stage::Exact(Kind::Kns), 2_000_000),
    (Stage::Exact(Kind::Edos), 2_000_000),
    (Stage::Polynomials(Shape::LINEAR), 10_000_000),
    (Stage::Loops, 42_000_000),
];

const POLYNOMIAL: [(Stage, u64); 6] = [
    (Stage::Loops, 20_000),
    (Stage::Polynomials(Shape::LINEAR), 50_000_000),
    (Stage::Polynomials(Shape::PRODUCTS), 50_000_000),
    (Stage::Loops, 2_000_000),
    (Stage::Polynomials(Shape::WIDE_LINEAR), 50_000_000),
    (Stage::Polynomials(Shape::SQUARES), 50_000_000),
];

/// The search for a loop once the declared kind is ruled out, which is an answer already.
const BRIEF_LOOP_SEARCH: u64 = 40_000;
/// The search for a loop through rules that are oriented on trust.
const TRUSTED_LOOP_SEARCH: u64 = 1_000_000;

/// The steps in which to orient every equation as it is written, before the directions are searched too.
const AS_WRITTEN: u64 = 2_000_000;

/// The steps for making a registry minimal, or a conflict.
pub(super) const MINIMISING: u64 = 200_000_000;

pub(super) fn run(terms: &mut Terms, problem: &Problem, budget: &Budget) -> Orientation {
    let directed: Vec<usize> = (0..problem.axioms.len()).filter(|&index| problem.axioms[index].is_directed()).collect();
    let mut job = Job { problem, wanted: Demands::of(problem), directed, loops: None, conflict: None, budget };
    let (kind, is_declared) = (problem.ordering.kind, problem.choice == Choice::Declared);
    let exact = [(Stage::Exact(kind), u64::MAX), (Stage::Loops, BRIEF_LOOP_SEARCH)];
    let stages: &[_] = match kind {
        _ if !is_declared => &AUTOMATIC,
        Kind::Polynomial => &POLYNOMIAL,
        _ => &exact,
    };
    let mut stop = None;
    let mut is_ruled_out = false;
    for &(stage, steps) in stages {
        if is_ruled_out && !matches!(stage, Stage::Loops) {
            continue;
        }
        match job.attempt(terms, stage, steps) {
            Ok(Some(orientation)) => return orientation,
            Ok(None) => {}
            Err(Stop::Steps) if steps < u64::MAX && budget.left() > 0 => {}
            Err(reason) => stop = Some(reason),
        }
        is_ruled_out = job.conflict.as_ref().is_some_and(|conflict| is_declared || conflict.is_final);
        if let Err(reason) = budget.poll() {
            stop = Some(reason);
            break;
        }
    }
    match job.conflict {
        Some(conflict) if is_ruled_out => Orientation::Unorientable(conflict),
        conflict => Orientation::Unknown { stop, conflict },
    }
}

struct Job<'a> {
    problem: &'a Problem,
    wanted: Demands,
    /// The axioms whose direction is fixed.
    directed: Vec<usize>,
    loops: Option<LoopSearch>,
    /// What rules out the first kind that was tried.
    conflict: Option<Conflict>,
    budget: &'a Budget,
}

impl Job<'_> {
    fn attempt(&mut self, terms: &mut Terms, stage: Stage, steps: u64) -> Result<Option<Orientation>, Stop> {
        let (kind, shape) = match stage {
            Stage::Loops => return Ok(self.find_loop(terms, steps)?.map(Orientation::Nonterminating)),
            Stage::Exact(kind) => (kind, Shape::LINEAR),
            Stage::Polynomials(shape) => (Kind::Polynomial, shape),
        };
        let (base, budget) = (self.problem.ordering.with_kind(kind), self.budget);
        let is_first = self.conflict.is_none() && (kind == Kind::Epos || self.problem.choice == Choice::Declared);
        if is_first {
            self.conflict = conflict::evident(terms, &base, &self.wanted, budget)?;
        }
        if (is_first && self.conflict.is_some()) || !base.flaws(terms.signature()).is_empty() {
            return Ok(None);
        }
        if let Some(found) = self.as_written(terms, &base) {
            return self.finish(terms, &base, found);
        }
        match budget.within(steps, |budget| search::any_extension(terms, &base, shape, &self.wanted.list, budget))? {
            Answer::Found(found) => self.finish(terms, &base, found),
            Answer::Failed(core) => {
                if is_first {
                    let is_exact = kind != Kind::Polynomial;
                    let is_enough = is_exact && self.problem.choice == Choice::Declared;
                    let general =
                        (!is_enough).then(|| conflict::under_every_kind(terms, kind, &self.wanted, budget)).flatten();
                    self.conflict = general
                        .or_else(|| is_exact.then(|| conflict::minimal(terms, &base, &self.wanted, core, budget)));
                }
                Ok(None)
            }
        }
    }

    /// An ordering under which each equation goes from left to right, which is how people write definitions.
    fn as_written(&self, terms: &Terms, base: &Ordering) -> Option<Ordering> {
        let demands = &self.wanted.list;
        if base.kind == Kind::Polynomial || demands.iter().all(|demand| !demand.is_reversible) {
            return None;
        }
        let forwards: Vec<Demand> = demands.iter().map(|demand| Demand::rule(demand.equation)).collect();
        let steps = AS_WRITTEN.min(self.budget.left() / 4);
        match self.budget.within(steps, |budget| search::any_extension(terms, base, Shape::LINEAR, &forwards, budget)) {
            Ok(Answer::Found(found)) => Some(found),
            _ => None,
        }
    }

    fn finish(&mut self, terms: &mut Terms, base: &Ordering, mut found: Ordering) -> Result<Option<Orientation>, Stop> {
        let (demands, budget) = (&self.wanted.list, self.budget);
        let shrinking = budget.fork(MINIMISING.min(budget.left() / 2)).with_share_of_time(0.75);
        let is_minimal = search::shrink(terms, base, &mut found, demands, &shrinking).is_ok();
        if found.kind == Kind::Polynomial {
            for minimum in 0..found.minimum() {
                let lower = Ordering { minimum: Some(minimum), ..found.clone() };
                if lower.flaws(terms.signature()).is_empty() && search::meets(terms, &lower, demands, budget)? {
                    found = lower;
                    break;
                }
            }
        }
        let system = match certify(terms, self.problem, found, budget) {
            Ok(system) => system,
            Err(Refusal::Stopped(stop)) => return Err(stop),
            Err(refusal) => return Ok(Some(Orientation::Refused(refusal))),
        };
        if !system.trusted.is_empty()
            && let Ok(Some(found)) = self.find_loop(terms, TRUSTED_LOOP_SEARCH)
        {
            return Ok(Some(Orientation::Nonterminating(found)));
        }
        Ok(Some(Orientation::Terminating { system, is_minimal }))
    }

    fn find_loop(&mut self, terms: &mut Terms, steps: u64) -> Result<Option<Certified<Loop>>, Stop> {
        let (problem, rules) = (self.problem, self.problem.equations());
        let search = self
            .loops
            .get_or_insert_with(|| LoopSearch::among(terms, &rules, &self.directed).keeping_to(terms, problem));
        let size: u64 = rules.iter().map(|rule| u64::from(rule.size(terms))).sum();
        self.budget.within(steps.saturating_add(size.min(1 << 24)), |budget| search.run(terms, budget))
    }
}
