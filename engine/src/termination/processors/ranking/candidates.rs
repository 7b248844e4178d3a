//! The functions on numbers that an operator might compute.

use std::collections::BTreeMap;

use crate::certificate::termination::Expression::{self, Argument, Constant};
use crate::check::termination::arithmetic::{Model, is_well_formed};
use crate::termination::limits::{LARGEST_DERIVED, WIDEST_MODELLED};
use crate::{Equation, Term, Terms};

pub(super) fn sum(a: &Expression, b: &Expression) -> Expression {
    Expression::Sum(Box::new([a.clone(), b.clone()]))
}

fn difference(a: &Expression, b: &Expression) -> Expression {
    Expression::Difference(Box::new([a.clone(), b.clone()]))
}

fn if_at_most(a: &Expression, b: &Expression, then: &Expression, otherwise: &Expression) -> Expression {
    Expression::IfAtMost(Box::new([a, b, then, otherwise].map(Clone::clone)))
}

fn half(whole: &Expression) -> Expression {
    Expression::Half(Box::new(whole.clone()))
}

fn if_equal(a: &Expression, b: &Expression, then: &Expression, otherwise: &Expression) -> Expression {
    if_at_most(a, b, &if_at_most(b, a, then, otherwise), otherwise)
}

/// The usual functions of arithmetic and logic, the simplest first.
pub(super) fn usual(arity: usize) -> Vec<Expression> {
    if arity > WIDEST_MODELLED {
        return Vec::new();
    }
    let (zero, one, two) = (&Constant(0), &Constant(1), &Constant(2));
    let arguments: Vec<Expression> = (0..arity).map(Argument).collect();
    let mut list = arguments.clone();
    for (yes, no) in [(one, zero), (zero, one)] {
        for a in &arguments {
            let half = half(a);
            list.extend([zero, one, two, &sum(&half, &half)].map(|bound| if_at_most(a, bound, yes, no)));
            list.extend(
                [difference(a, one), sum(a, one), sum(a, two), sum(a, a), half].into_iter().filter(|_| yes == one),
            );
            for b in arguments.iter().filter(|&b| b != a) {
                let equal = if_equal(a, b, yes, no);
                let either = if_at_most(&sum(a, b), zero, no, yes);
                list.extend([
                    if_at_most(a, b, yes, no),
                    equal,
                    either,
                    if_at_most(a, zero, b, yes),
                    if_at_most(a, zero, no, b),
                ]);
                if yes == one {
                    let both = if_at_most(a, zero, zero, &if_at_most(b, zero, zero, &difference(&sum(a, b), one)));
                    list.extend([difference(a, b), sum(a, b), if_at_most(a, b, b, a), if_at_most(a, b, a, b), both]);
                    list.extend([
                        if_at_most(a, zero, zero, &if_at_most(b, zero, zero, one)),
                        difference(&sum(a, one), b),
                    ]);
                    list.extend(arguments.iter().filter(|&c| c != a && c != b).map(|c| if_at_most(a, zero, b, c)));
                }
            }
        }
    }
    list.extend((0..=if arity == 0 { 16 } else { 1 }).map(Constant));
    list.extend(arguments.iter().filter(|_| arity == 1).map(|a| half(&sum(a, one))));
    list
}

/// Bounds on products, quotients and remainders, which are not linear. A quotient by 2 is, and is given exactly.
pub(super) fn bounds(arity: usize) -> Vec<Expression> {
    let [a, b, c, one, two] = &[Argument(0), Argument(1), Argument(2), Constant(1), Constant(2)];
    let any = &Expression::AtLeast(Box::new(Constant(0)));
    let below = |limit: &Expression| Expression::AtMost(Box::new(difference(limit, one)));
    // A quotient is at most its dividend, and less if these hold too.
    let quotient = |tests: [[&Expression; 2]; 2]| {
        let plain = Expression::AtMost(Box::new(a.clone()));
        tests.iter().fold(below(a), |then, [least, value]| if_at_most(least, value, &then, &plain))
    };
    match arity {
        2 => {
            let product = Expression::AtLeast(Box::new(difference(&sum(a, b), one)));
            vec![
                if_equal(b, two, &half(a), &quotient([[one, a], [two, b]])),
                if_equal(b, two, &half(&sum(a, one)), &quotient([[two, a], [two, b]])),
                if_at_most(one, a, &if_at_most(one, b, &product, any), any),
                if_at_most(one, b, &below(b), any),
            ]
        }
        // Division by a counter, which runs down from the divisor's predecessor.
        3 => {
            let other = &quotient([[one, a], [one, c]]);
            vec![if_equal(b, one, &if_at_most(c, one, &half(&difference(&sum(a, one), c)), other), other)]
        }
        _ => Vec::new(),
    }
}

/// The function with these expressions for its arguments, unless that takes more than the room that is left.
fn composed(function: &Expression, arguments: &[Expression], room: &mut usize) -> Option<Expression> {
    *room = room.checked_sub(1)?;
    if let Expression::IfAtMost(parts) = function
        && let [Constant(a), Constant(b)] =
            [composed(&parts[0], arguments, room)?, composed(&parts[1], arguments, room)?]
    {
        return composed(&parts[if a <= b { 2 } else { 3 }], arguments, room);
    }
    let mut result = function.clone();
    let parts = match &mut result {
        Argument(at) => return Some(arguments[*at].clone()),
        Constant(_) => &mut [][..],
        Expression::Half(part) | Expression::AtLeast(part) | Expression::AtMost(part) => {
            std::slice::from_mut(&mut **part)
        }
        Expression::Sum(parts) | Expression::Difference(parts) => &mut parts[..],
        Expression::IfAtMost(parts) => &mut parts[..],
    };
    for part in parts {
        *part = composed(part, arguments, room)?;
    }
    Some(match &result {
        Expression::Sum(parts) | Expression::Difference(parts) => match (&result, &**parts) {
            (Expression::Sum(_), [Constant(a), Constant(b)]) => Constant(a.checked_add(*b)?),
            (_, [Constant(a), Constant(b)]) => Constant(a.saturating_sub(*b)),
            _ => result,
        },
        _ => result,
    })
}

fn translated(
    terms: &Terms,
    model: &Model,
    term: Term,
    bound: &BTreeMap<Term, Expression>,
    room: &mut usize,
) -> Option<Expression> {
    let Some(op) = terms.head(term) else { return bound.get(&term).cloned() };
    let arguments = terms.args(term).iter().map(|&argument| translated(terms, model, argument, bound, room));
    composed(model.get(&op)?, &arguments.collect::<Option<Vec<_>>>()?, room)
}

/// What the rules of one operator say outright, if they only tell constants and successors apart, and the model has all
/// that they call. An `if` that a file writes as an operator of its own is of this kind.
pub(super) fn derived(terms: &Terms, model: &Model, rules: &[Equation]) -> Option<Expression> {
    let (mut function, mut room, one) = (None, LARGEST_DERIVED, Constant(1));
    if rules.iter().map(|rule| rule.size(terms) as usize).sum::<usize>() > room {
        return None;
    }
    for rule in rules.iter().rev() {
        // Each test is a range for one argument.
        let (mut bound, mut tests) = (BTreeMap::new(), Vec::new());
        for (&pattern, argument) in terms.args(rule.lhs).iter().zip((0..).map(Argument)) {
            match (terms.head(pattern).and_then(|op| model.get(&op)), terms.args(pattern)) {
                (None, _) => _ = bound.insert(pattern, argument),
                (Some(value), []) => tests.extend([[value.clone(), argument.clone()], [argument, value.clone()]]),
                (Some(next), &[part]) if *next == sum(&Argument(0), &one) => {
                    bound.insert(part, difference(&argument, &one));
                    tests.push([one.clone(), argument]);
                }
                _ => return None,
            }
        }
        tests.retain(|[least, _]| *least != Constant(0));
        let result = translated(terms, model, rule.rhs, &bound, &mut room)?;
        room = room.checked_shr(tests.len().saturating_sub(1) as u32)?;
        function = Some(match &function {
            None => result,
            Some(later) => tests.iter().fold(result, |then, [a, b]| if_at_most(a, b, &then, later)),
        });
    }
    function.filter(|function| is_well_formed(function, terms.args(rules[0].lhs).len()))
}
