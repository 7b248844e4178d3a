//! Checks proof steps modulo AC and C.

use crate::check::proof::{Accepts, instance_where};
use crate::term::ac::{differences, fresh_variable, sum_operator};
use crate::{Budget, Equation, Stop, Term, Terms, Theory};

/// Whether one use of the equation, in either direction, turns one side of the step into the other. It may be used on a
/// part of a sum.
pub(in crate::check) fn step_where(
    terms: &mut Terms,
    step: Equation,
    used: Equation,
    accepts: Accepts,
    budget: &Budget,
) -> Result<bool, Stop> {
    let [mut s, mut t] = step.sides();
    let rest = Term::var(fresh_variable(terms, &used.sides()));
    while !instance_where(terms, Equation::new(s, t), used, accepts, budget)? {
        let Some(op) = terms.head(s).filter(|&op| terms.head(t) == Some(op)) else { return Ok(false) };
        if sum_operator(terms, s).is_some() {
            let [lhs, rhs] = used.sides().map(|side| terms.app(op, &[side, rest]));
            if instance_where(terms, Equation::new(s, t), Equation::new(lhs, rhs), accepts, budget)? {
                return Ok(true);
            }
        }
        let Some(below) = changed_argument(terms, s, t) else { return Ok(false) };
        [s, t] = below;
    }
    Ok(true)
}

/// What one argument of `s` is and what it becomes in `t`, if nothing else changes but by the operator's theory.
pub(in crate::check) fn changed_argument(terms: &Terms, s: Term, t: Term) -> Option<[Term; 2]> {
    let op = terms.head(s).filter(|&op| terms.head(t) == Some(op))?;
    if terms.signature().theory(op) == Theory::Free {
        return terms.sole_difference(s, t);
    }
    match differences(terms, terms.args(s), terms.args(t)).each_ref().map(|args| &args[..]) {
        [&[old], &[new]] => Some([old, new]),
        _ => None,
    }
}
