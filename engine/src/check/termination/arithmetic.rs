//! The value of a term in a piecewise linear model, case by case. An operator that the model lacks gives any number.

use std::collections::BTreeMap;

use super::inequalities::{Facts, Form};
use crate::certificate::termination::Expression;
use crate::term::deep;
use crate::{Budget, Equation, Op, Stop, Term, Terms};

pub(crate) type Model = BTreeMap<Op, Expression>;

/// One case of a computation: what holds in it, and its results so far, as a stack.
#[derive(Clone, Default)]
pub(super) struct Case {
    pub(super) facts: Facts,
    pub(super) values: Vec<Form>,
    /// The latest bound that stood for a result, with 1 if it is a lower one and -1 if an upper one.
    bound: Option<(i64, Form)>,
}

fn split(mut case: Case, natural: Form, budget: &Budget) -> Result<Option<Case>, Stop> {
    case.facts.natural.push(natural);
    Ok((!case.facts.clone().refuted(budget)?).then_some(case))
}

/// The case with an unknown on that side of its latest result, in that result's place.
fn loosened(mut case: Case, sign: i64) -> Result<Case, Stop> {
    let (bound, value) = (case.values.pop().unwrap_or_default(), case.facts.unknown());
    case.facts.natural.push(Form::default().plus(sign, &value.plus(-1, &bound)?)?);
    case.values.push(value);
    Ok(Case { bound: Some((sign, bound)), ..case })
}

/// Pushes the value of the expression in each of its cases. Its arguments are on the stack from `base` on.
fn compute(expression: &Expression, base: usize, mut case: Case, budget: &Budget) -> Result<Vec<Case>, Stop> {
    budget.tick(1 + case.facts.natural.len() as u64 / 2)?;
    let (a, b) = match expression {
        Expression::Argument(at) => {
            case.values.push(case.values[base + at].clone());
            return Ok(vec![case]);
        }
        Expression::Constant(value) => {
            case.values.push(Form::constant((*value).into()));
            return Ok(vec![case]);
        }
        Expression::AtLeast(bound) | Expression::AtMost(bound) => {
            let sign = if matches!(expression, Expression::AtLeast(_)) { 1 } else { -1 };
            return compute(bound, base, case, budget)?.into_iter().map(|case| loosened(case, sign)).collect();
        }
        Expression::Half(whole) => (&**whole, &Expression::Constant(1)),
        Expression::Sum(parts) | Expression::Difference(parts) => (&parts[0], &parts[1]),
        Expression::IfAtMost(parts) => (&parts[0], &parts[1]),
    };
    let mut results = Vec::new();
    for case in compute(a, base, case, budget)? {
        for mut case in compute(b, base, case, budget)? {
            let [b, a] = [(); 2].map(|()| case.values.pop().unwrap_or_default());
            let with = |mut case: Case, value: Form| {
                case.values.push(value);
                case
            };
            let (at_most, above) = (b.plus(-1, &a)?, a.plus(-1, &b)?.plus(-1, &Form::constant(1))?);
            match expression {
                Expression::Half(_) => {
                    let half = case.facts.unknown();
                    case.facts.natural.extend([a.plus(-2, &half)?, at_most.plus(2, &half)?]);
                    results.push(with(case, half));
                }
                Expression::Difference(_) => {
                    for (holds, value) in [(at_most, Form::default()), (above, a.plus(-1, &b)?)] {
                        results.extend(split(case.clone(), holds, budget)?.map(|case| with(case, value)));
                    }
                }
                Expression::IfAtMost(parts) => {
                    for (holds, chosen) in [at_most, above].into_iter().zip(&parts[2..]) {
                        if let Some(case) = split(case.clone(), holds, budget)? {
                            results.extend(compute(chosen, base, case, budget)?);
                        }
                    }
                }
                _ => results.push(with(case, a.plus(1, &b)?)),
            }
        }
    }
    Ok(results)
}

/// Pushes the values of some terms, in each of their cases.
pub(super) fn evaluate(
    terms: &Terms,
    model: &Model,
    variables: &BTreeMap<u32, Form>,
    list: &[Term],
    mut cases: Vec<Case>,
    budget: &Budget,
) -> Result<Vec<Case>, Stop> {
    for &term in list {
        budget.tick(1 + cases.len() as u64)?;
        let Some(function) = terms.head(term).and_then(|op| model.get(&op)) else {
            for case in &mut cases {
                let value = term.as_var().map_or_else(|| case.facts.unknown(), |variable| variables[&variable].clone());
                case.values.push(value);
            }
            continue;
        };
        let arguments = terms.args(term);
        for case in deep(|| evaluate(terms, model, variables, arguments, std::mem::take(&mut cases), budget))? {
            let base = case.values.len() - arguments.len();
            for mut case in compute(function, base, case, budget)? {
                case.values.drain(base..base + arguments.len());
                cases.push(case);
            }
        }
    }
    Ok(cases)
}

pub(super) fn unknowns(terms: &Terms, term: Term, case: &mut Case) -> BTreeMap<u32, Form> {
    terms.variables(term).into_iter().map(|variable| (variable, case.facts.unknown())).collect()
}

/// Whether each value of the right side is one that the model allows the left side.
pub(crate) fn is_true(terms: &Terms, model: &Model, rule: Equation, budget: &Budget) -> Result<bool, Stop> {
    let Some(function) = terms.head(rule.lhs).and_then(|op| model.get(&op)) else { return Ok(true) };
    let (mut case, mut cases) = (Case::default(), Vec::new());
    let variables = unknowns(terms, rule.lhs, &mut case);
    for case in evaluate(terms, model, &variables, terms.args(rule.lhs), vec![case], budget)? {
        cases.extend(compute(function, 0, Case { bound: None, ..case }, budget)?);
    }
    for mut case in cases {
        let left = case.values.pop().unwrap_or_default();
        let bounds = case.bound.take().map_or_else(|| vec![(1, left.clone()), (-1, left)], |bound| vec![bound]);
        for Case { facts, mut values, .. } in evaluate(terms, model, &variables, &[rule.rhs], vec![case], budget)? {
            let right = values.pop().unwrap_or_default();
            for (sign, bound) in &bounds {
                if !facts.entail(&Form::default().plus(*sign, &right.plus(-1, bound)?)?, 0, budget)? {
                    return Ok(false);
                }
            }
        }
    }
    Ok(true)
}

/// Whether the function has only so many arguments, and does not compute with what it only bounds.
pub(crate) fn is_well_formed(function: &Expression, arity: usize) -> bool {
    match function {
        Expression::AtLeast(bound) | Expression::AtMost(bound) => is_definite(bound, arity),
        Expression::IfAtMost(parts) => {
            parts[..2].iter().all(|part| is_definite(part, arity))
                && parts[2..].iter().all(|branch| is_well_formed(branch, arity))
        }
        _ => is_definite(function, arity),
    }
}

/// Whether the expression has only so many arguments, and no bound.
pub(crate) fn is_definite(expression: &Expression, arity: usize) -> bool {
    let parts = match expression {
        Expression::AtLeast(_) | Expression::AtMost(_) => return false,
        Expression::Argument(at) => return *at < arity,
        Expression::Constant(_) => &[][..],
        Expression::Half(whole) => std::slice::from_ref(&**whole),
        Expression::Sum(parts) | Expression::Difference(parts) => &parts[..],
        Expression::IfAtMost(parts) => &parts[..],
    };
    parts.iter().all(|part| is_definite(part, arity))
}
