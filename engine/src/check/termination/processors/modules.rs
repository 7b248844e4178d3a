//! Two sets of rules with no operator in common terminate together if each does alone, and one of them neither copies a
//! variable nor gives just a variable (Middeldorp 1989). Toyama's rules show that the last condition is needed.

use super::{equations, has_same_rules};
use crate::certificate::termination::{Level, Subproblem};
use crate::{Budget, Equation, Stop, Term, Terms};

/// Whether the right side is no variable, and has none more often than the left side.
pub(crate) fn is_tame(terms: &Terms, Equation { lhs, rhs }: Equation) -> bool {
    let count = |side: Term, x: u32| terms.subterms(side).filter(|&part| part == Term::var(x)).count();
    !rhs.is_var() && terms.variables(rhs).into_iter().all(|x| count(rhs, x) <= count(lhs, x))
}

/// Whether the theorem speaks of such a problem: plain rules, under any strategy.
pub(crate) fn is_plain(problem: &Subproblem) -> bool {
    problem.level == Level::Rules && problem.weak_rules().next().is_none() && !problem.is_innermost()
}

pub(super) fn holds(
    terms: &Terms,
    problem: &Subproblem,
    [any, tame]: [&Subproblem; 2],
    budget: &Budget,
) -> Result<bool, Stop> {
    budget.tick(equations(&problem.strict).map(|rule| u64::from(rule.size(terms)).pow(2)).sum())?;
    let [these, those] = [any, tame].map(|part| terms.operators(equations(&part.strict).flat_map(Equation::sides)));
    let kept: rustc_hash::FxHashSet<Equation> = equations(&any.strict).chain(equations(&tame.strict)).collect();
    Ok(is_plain(problem)
        && has_same_rules(problem, any)
        && has_same_rules(problem, tame)
        && equations(&problem.strict).all(|rule| kept.contains(&rule))
        && kept.iter().all(|rule| rule.is_rule(terms))
        && !these.iter().any(|op| those.contains(op))
        && equations(&tame.strict).all(|rule| is_tame(terms, rule)))
}
