//! Confluent rules give convertible terms one normal form, so two different ones refute a goal.

use super::reduction::{follows, is_normal};
use super::require;
use crate::certificate::confluence::{Confluence, Reduction};
use crate::certificate::{Refutation, Statement};
use crate::check::{Certified, Refusal, refutation};
use crate::{Budget, Equation, Terms};

/// Accepts rewritings of the goal's sides to different normal forms, by the axioms as they are written.
pub(crate) fn apart(
    terms: &mut Terms,
    statement: Statement,
    confluence: &Certified<Confluence>,
    reductions: &[Reduction; 2],
    budget: &Budget,
) -> Result<Certified<Refutation>, Refusal> {
    refutation::is_plain(terms, &statement)?;
    require(confluence.rules == statement.problem.equations(), "the proof is about other rules")?;
    for (reduction, side) in reductions.iter().zip(statement.proposition.goal.equation.sides()) {
        require(reduction.start == side, "a rewriting does not start from the goal")?;
        follows(terms, &confluence.rules, reduction, budget)?;
        require(is_normal(terms, &confluence.rules, reduction.end(), budget)?, "a result is no normal form")?;
    }
    let normal_forms = Equation::new(reductions[0].end(), reductions[1].end());
    require(normal_forms.lhs != normal_forms.rhs, "the two results are the same")?;
    Ok(Certified(Refutation { statement, values: Vec::new(), normal_forms, trusted: false, model: None }))
}
