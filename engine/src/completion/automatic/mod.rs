//! Completion that needs no hints: it searches over directions, registries and kinds of ordering.

mod branch;
mod canonical;
mod extensions;
mod heuristic;
mod oracle;
mod provisional;
mod schedule;
mod search;
mod workers;

pub(super) use extensions::search_extensions;
use schedule::search;

use super::written::is_commutativity;
use super::{Completer, Completion, limits};
use crate::{Axiom, AxiomKind, Budget, Equation, Op, Problem, Term, Terms};

/// What a search may do.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// Whether an incompatible equation may be divided with a fresh operator (Forgaard 2.4).
    pub divide: bool,
}

/// How far a search is.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Progress {
    /// The branches that one of its threads has tried.
    pub branches: u64,
    /// The rules of the most promising one.
    pub rules: usize,
}

/// The result of a search.
#[derive(Debug)]
#[non_exhaustive]
pub struct Searched {
    /// How the best branch ended.
    pub completion: Completion,
    /// That branch, for its proofs, events and statistics. Its problem has the ordering found and,
    /// after the given axioms, the two halves of each equation that was divided.
    pub completer: Completer,
    /// The operators that dividing brought in.
    pub fresh: Vec<Op>,
    /// The branches that its search had tried by then.
    pub branches: u64,
}

/// Completes the axioms under some extension of the problem's ordering, or under another kind where
/// none is declared. It uses two threads, each with the budget's steps and half its memory.
/// The order of the axioms makes no difference to the search. One that states commutativity cuts it short.
pub fn complete(
    terms: &mut Terms,
    problem: &Problem,
    options: Options,
    budget: &Budget,
    progress: &mut dyn FnMut(Progress),
) -> Searched {
    let is_hopeless = problem.axioms.iter().any(|axiom| is_commutativity(terms, axiom.equation));
    let steps = if is_hopeless { limits::COMMUTATIVE_STEPS } else { u64::MAX };
    budget.within(steps, |share| search_dividing(terms, problem, options, share, progress))
}

fn search_dividing(
    terms: &mut Terms,
    problem: &Problem,
    options: Options,
    budget: &Budget,
    progress: &mut dyn FnMut(Progress),
) -> Searched {
    let (mut problem, mut fresh, mut divided) = (problem.clone(), Vec::new(), Vec::new());
    while options.divide && fresh.len() < limits::MOST_DIVISIONS {
        let attempt = budget.within(limits::UNDIVIDED_STEPS, |share| search(terms, &problem, share, progress));
        if matches!(attempt.completion, Completion::Convergent(_)) || budget.poll().is_err() {
            return Searched { fresh, ..attempt };
        }
        let mut postponed = attempt.completion.postponed().iter();
        let Some(incompatible) = postponed.find(|next| next.is_divisible() && !divided.contains(&next.equation)) else {
            break;
        };
        divided.push(incompatible.equation);
        let (op, halves) = divide(terms, incompatible.equation, "h");
        problem.axioms.extend(halves.map(|half| Axiom::new(half.lhs, half.rhs, AxiomKind::Equation)));
        fresh.push(op);
    }
    Searched { fresh, ..search(terms, &problem, budget, progress) }
}

/// Sets each side of an equation equal to a fresh operator, named after `stem`, applied to the
/// variables that the sides share. What holds of the old operators stays the same.
pub fn divide(terms: &mut Terms, equation: Equation, stem: &str) -> (Op, [Equation; 2]) {
    let on_the_left = terms.variables(equation.lhs).into_iter().map(Term::var);
    let shared: Vec<Term> = on_the_left.filter(|&variable| terms.contains(equation.rhs, variable)).collect();
    let op = terms.signature_mut().fresh(stem, shared.len());
    let middle = terms.app(op, &shared);
    (op, equation.sides().map(|side| Equation::new(side, middle)))
}
