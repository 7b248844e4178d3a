//! Rewrite steps and normal forms, from the definitions. They hold modulo the theory.

use super::require;
use crate::certificate::confluence::{Join, Reduction};
use crate::check::{Refusal, modulo};
use crate::term::ac::{self, fresh_variable, sum_operator};
use crate::term::matching;
use crate::{Budget, Equation, Stop, Term, Terms, Theory};

/// Requires that each step is one use of the rule that it names, from left to right.
pub(super) fn follows(
    terms: &mut Terms,
    rules: &[Equation],
    reduction: &Reduction,
    budget: &Budget,
) -> Result<(), Refusal> {
    for (from, &(rule, to)) in reduction.terms().zip(&reduction.steps) {
        match rules.get(rule) {
            Some(&rule) if is_step(terms, Equation::new(from, to), rule, budget)? => {}
            _ => return Err(Refusal::BadStep(from, to)),
        }
    }
    Ok(())
}

/// Requires two rewritings that end in one term.
pub(super) fn meet(terms: &mut Terms, rules: &[Equation], join: &Join, budget: &Budget) -> Result<(), Refusal> {
    require(join[0].end() == join[1].end(), "two rewritings do not end in one term")?;
    join.iter().try_for_each(|reduction| follows(terms, rules, reduction, budget))
}

/// Goes down to where the two terms differ, until they are an instance of the rule.
fn is_step(terms: &mut Terms, mut step: Equation, rule: Equation, budget: &Budget) -> Result<bool, Stop> {
    let forms = modulo_forms(terms, rule);
    loop {
        for form in &forms {
            if is_instance(terms, &[(form.lhs, step.lhs), (form.rhs, step.rhs)], budget)? {
                return Ok(true);
            }
        }
        let Some([old, new]) = modulo::changed_argument(terms, step.lhs, step.rhs) else { return Ok(false) };
        step = Equation::new(old, new);
    }
}

/// The rule, and the rule beside the rest of a sum for each sum that one of its sides is or may become.
fn modulo_forms(terms: &mut Terms, rule: Equation) -> Vec<Equation> {
    let mut forms = vec![rule];
    if terms.signature().has_theory() {
        let rest = Term::var(fresh_variable(terms, &[rule.lhs]));
        let is_sum = |op: &crate::Op| terms.signature().theory(*op) == Theory::Ac;
        let sums: Vec<_> = match rule.rhs.is_var() {
            true => terms.signature().ops().filter(is_sum).collect(),
            false => rule.sides().into_iter().filter_map(|side| sum_operator(terms, side)).collect(),
        };
        for op in sums {
            forms.push(Equation::new(terms.app(op, &[rule.lhs, rest]), terms.app(op, &[rule.rhs, rest])));
        }
    }
    forms
}

fn is_instance(terms: &mut Terms, pairs: &[(Term, Term)], budget: &Budget) -> Result<bool, Stop> {
    budget.tick(1)?;
    if terms.head(pairs[0].0) != terms.head(pairs[0].1) {
        Ok(false)
    } else if terms.signature().has_theory() {
        Ok(ac::match_all(terms, pairs, budget)?.is_some())
    } else {
        budget.tick(u64::from(terms.size(pairs[0].0).min(terms.size(pairs[0].1))) / 16)?;
        Ok(matching::match_all(terms, pairs).is_some())
    }
}

/// Whether no rule applies anywhere in the term, but for one that only restates the theory.
pub(super) fn is_normal(terms: &mut Terms, rules: &[Equation], term: Term, budget: &Budget) -> Result<bool, Stop> {
    let proper = beyond_theory(terms, rules);
    let rules = modulo::extended(terms, &proper);
    for subterm in terms.distinct_subterms(term).collect::<Vec<_>>() {
        budget.tick(1 + rules.len() as u64 / 16)?;
        for rule in &rules {
            if terms.head(rule.lhs) == terms.head(subterm) && is_instance(terms, &[(rule.lhs, subterm)], budget)? {
                return Ok(false);
            }
        }
    }
    Ok(true)
}

/// The rules without those whose sides are equal by the theory.
pub(super) fn beyond_theory(terms: &Terms, rules: &[Equation]) -> Vec<Equation> {
    rules.iter().copied().filter(|rule| rule.lhs != rule.rhs || !terms.signature().has_theory()).collect()
}
