//! Checks that the evaluation of a term, or of a condition on the way, comes to an instance of that term.

use super::{Evaluator, Program};
use crate::certificate::{Loop, Move, Target};
use crate::check::Certified;
use crate::problem::sorts::Sorts;
use crate::term::matching::matches;
use crate::term::{Args, deep};
use crate::{Budget, Equation, Problem, Refusal, Stop, Strategy, Term, Terms};

/// The subterms that are not in a branch of an `if`, in preorder, each with its position.
pub(crate) fn exposed(terms: &Terms, program: &Program, term: Term) -> Vec<(Term, u32)> {
    let (mut found, mut pending) = (Vec::new(), vec![(term, 0)]);
    while let Some((term, position)) = pending.pop() {
        found.push((term, position));
        let (mut next, first) = (position + 1, pending.len());
        for &arg in program.exposed(terms, term) {
            pending.push((arg, next));
            next += terms.size(arg);
        }
        pending[first..].reverse();
    }
    found
}

/// An instance of the pattern that evaluating the term may come to.
pub(crate) fn recurrence(terms: &Terms, program: &Program, pattern: Term, term: Term) -> Option<Term> {
    exposed(terms, program, term)
        .into_iter()
        .map(|(part, _)| part)
        .find(|&part| matches(terms, pattern, part).is_some())
}

/// What is evaluated after the move, if it can be made.
pub(crate) fn after(
    terms: &mut Terms,
    program: &Program,
    term: Term,
    step: Move,
    budget: &Budget,
) -> Result<Option<Term>, Stop> {
    budget.tick(terms.size(term).into())?;
    let mut evaluator = Evaluator::new(program, budget);
    let Some((&(redex, position), rule)) =
        exposed(terms, program, term).get(step.redex).zip(program.rules.get(step.rule))
    else {
        return Ok(None);
    };
    if let Target::Condition(place) = step.target {
        let conditions = &rule.guard.conditions;
        let matched =
            matches(terms, rule.equation.lhs, redex).filter(|_| place < conditions.len() && !rule.guard.otherwise);
        let Some(matched) = matched.filter(|_| rule.is_executable(terms)) else { return Ok(None) };
        let normalize = &mut |terms: &mut Terms, side| evaluator.normalize(terms, side);
        let bound = program.satisfy(terms, &conditions[..place], &matched, &mut Vec::new(), normalize, budget)?;
        return Ok(bound.map(|bound| terms.substitute(conditions[place].equation.lhs, &bound)));
    }
    let Some(mut result) = evaluator.apply(terms, step.rule, redex)? else { return Ok(None) };
    if step.target == Target::Branch {
        result = choose_branches(terms, program, result, &mut evaluator)?;
    }
    Ok(Some(terms.replace(term, position, result)))
}

fn choose_branches(terms: &mut Terms, program: &Program, term: Term, evaluator: &mut Evaluator) -> Result<Term, Stop> {
    let mut args = Args::from_slice(terms.args(term));
    if let Some(branching) = program.branching.filter(|_| program.is_branch(terms, term)) {
        let condition = evaluator.normalize(terms, args[0])?;
        let way = [branching.yes, branching.no].iter().position(|&constant| terms.head(condition) == Some(constant));
        return way.map_or(Ok(term), |way| deep(|| choose_branches(terms, program, args[way + 1], evaluator)));
    }
    for arg in &mut args {
        *arg = deep(|| choose_branches(terms, program, *arg, evaluator))?;
    }
    Ok(terms.with_args(term, &args))
}

/// Accepts the moves as a loop of the problem from a well-sorted term, in which any order of steps is allowed.
pub(crate) fn looping(
    terms: &mut Terms,
    problem: &Problem,
    start: Term,
    moves: &[Move],
    budget: &Budget,
) -> Result<Certified<Loop>, Refusal> {
    let program = Program::new(terms, problem.rules(), problem.branching);
    let (mut term, mut steps) = (start, Vec::new());
    for &step in moves {
        term = after(terms, &program, term, step, budget)?.ok_or(Refusal::BadStep(term, term))?;
        steps.push((step.rule, term));
    }
    let sorts = problem.sorts.as_ref().map(|declared| Sorts::of(terms, problem, Some(declared), &[]));
    let is_sorted = sorts.is_none_or(|sorts| sorts.admits(terms, start));
    let is_allowed = is_sorted && !moves.is_empty() && problem.strategy != Strategy::Innermost;
    let instance = recurrence(terms, &program, start, term).filter(|_| is_allowed);
    Ok(Certified(Loop { start, steps, instance: instance.ok_or(Refusal::NotShown(Equation::new(start, term)))? }))
}
