//! Whether guards keep the rules of a program apart: each overlap is shown harmless, or values are found on which it is not.

use super::Fork;
use super::limits::{GUARD_ROUNDS, JOINING_STEPS};
use crate::certificate::{Exclusion, UniqueResults};
use crate::check::guards::overlaps::{self, Overlap, TwoResults, is_in_scope};
use crate::check::guards::{Constraints, Program};
use crate::problem::sorts::Sorts;
use crate::rewrite::narrowing::{Narrower, exclude};
use crate::term::matching::matches;
use crate::termination::TerminationProof;
use crate::{Budget, Certified, CriticalPair, Problem, Refusal, Stop, Terms};

/// Whether a program with guards gives each term one result.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Uniqueness {
    /// It does, whichever rule is taken where several apply.
    Unique(Certified<UniqueResults>),
    /// These terms have two results. Each has passed the checker.
    Forks(Vec<Fork>),
    /// No such term was found, but these two rules may overlap.
    Undecided([usize; 2]),
    /// No such term was found. The program is not known to terminate, or has a theory or another format's conditions.
    OutOfScope,
}

/// Examines each overlap of the axioms, read from left to right. Only with their `termination` can results be unique.
///
/// # Errors
/// The budget ran out.
pub fn unique_results(
    terms: &mut Terms,
    problem: &Problem,
    termination: Option<&Certified<TerminationProof>>,
    budget: &Budget,
) -> Result<Uniqueness, Stop> {
    let program = &Program::new(terms, problem.rules(), problem.branching);
    if !is_in_scope(terms, program) {
        return Ok(Uniqueness::OutOfScope);
    }
    let sorts = Sorts::of(terms, problem, problem.sorts.as_ref(), &[]);
    let narrower = Narrower::new(terms, program, &sorts);
    let (mut proof, mut forks, mut undecided) = (Vec::new(), Vec::new(), None);
    for overlap in overlaps::overlaps(terms, program, budget)? {
        let Some(root) = overlap.constraints(terms, program) else { continue };
        if budget.attempt(JOINING_STEPS, |budget| overlap.joins(terms, program, budget))? == Some(true) {
            proof.push(Exclusion::Join);
            continue;
        }
        let mut fork = |terms: &mut Terms, steps| {
            let found =
                budget.attempt(steps, |budget| fork(terms, program, &narrower, &overlap, root.clone(), budget))?;
            Ok::<_, Stop>(found.flatten().map(|found| forks.push(found)).is_some())
        };
        let mut is_excluded = |terms: &mut Terms, steps| {
            let (all, peak) = (&overlap.conditions, overlap.peak);
            let mut starts = vec![(vec![Exclusion::Conditions], Constraints::of(terms, program, peak, all))];
            starts.push((Vec::new(), Some(root.clone())));
            // Two conditions often contradict each other, and the rest and their inner calls only lead the search astray.
            let is_first = steps == GUARD_ROUNDS[0];
            for (one, other) in (0..all.len()).flat_map(|other| (0..other).map(move |one| (one, other))) {
                let start = is_first.then(|| Constraints::of_pair(terms, program, peak, [all[one], all[other]]));
                starts.extend(start.map(|case| (vec![Exclusion::Pair(one, other)], case)));
            }
            for (mut lines, case) in starts {
                let search = |budget: &Budget| {
                    case.map_or(Ok(true), |case| exclude(terms, program, case, &mut Vec::new(), &mut lines, budget))
                };
                if budget.attempt(steps, search)? == Some(true) {
                    proof.append(&mut lines);
                    return Ok(true);
                }
            }
            Ok::<_, Stop>(false)
        };
        let mut is_settled = false;
        for steps in GUARD_ROUNDS {
            is_settled = is_settled || is_excluded(terms, steps)? || fork(terms, steps)?;
        }
        if !is_settled {
            undecided.get_or_insert([overlap.inner, overlap.outer]);
        }
    }
    match (forks.is_empty(), undecided, termination) {
        (false, ..) => Ok(Uniqueness::Forks(forks)),
        (_, Some(rules), _) => Ok(Uniqueness::Undecided(rules)),
        (.., None) => Ok(Uniqueness::OutOfScope),
        (.., Some(termination)) => match overlaps::unique(terms, problem, termination, proof, budget) {
            Ok(certified) => Ok(Uniqueness::Unique(certified)),
            Err(Refusal::Stopped(stop)) => Err(stop),
            Err(refusal) => {
                debug_assert!(false, "the checker refused that guards keep rules apart: {refusal}");
                Ok(Uniqueness::OutOfScope)
            }
        },
    }
}

fn fork(
    terms: &mut Terms,
    program: &Program,
    narrower: &Narrower,
    overlap: &Overlap,
    constraints: Constraints,
    budget: &Budget,
) -> Result<Option<Fork>, Stop> {
    narrower.solve(terms, constraints, budget, |terms, peak| {
        let Some(values) = matches(terms, overlap.peak, peak) else { return Ok(None) };
        let found =
            budget.attempt(JOINING_STEPS, |budget| overlaps::diverges(terms, program, overlap, &values, budget))?;
        // Where there are constructors, `x + 0` and `x` are no two results: they are the same for all values.
        let is_telling = |(_, _, [s, t]): &TwoResults| {
            !narrower.has_constructors()
                || program.differ(terms, *s, *t)
                || !terms
                    .distinct_subterms(*s)
                    .chain(terms.distinct_subterms(*t))
                    .any(|part| program.is_call(terms, part))
        };
        Ok(found.flatten().filter(is_telling).map(|(redex, equation, normal_forms)| Fork {
            pair: CriticalPair { outer: overlap.outer, inner: overlap.inner, peak, redex, equation },
            normal_forms,
        }))
    })
}
