//! Checks that a goal is false because a convergent system leaves its sides apart.

use super::convergence::normal_forms;
use super::{Certified, Refusal};
use crate::certificate::{Refutation, Statement, System};
use crate::problem::Quantifier;
use crate::{Budget, Terms};

/// Accepts that the goal does not follow from the axioms, which the system decides.
pub(crate) fn apart(
    terms: &mut Terms,
    statement: Statement,
    system: &Certified<System>,
    budget: &Budget,
) -> Result<Certified<Refutation>, Refusal> {
    is_plain(terms, &statement)?;
    let goal = statement.proposition.goal.equation;
    if !statement.problem.axioms.iter().map(|axiom| &axiom.equation).eq(&system.axioms) {
        return Err(Refusal::NotApart(goal));
    }
    let normal_forms = normal_forms(terms, &system.rules, goal, budget)?;
    if normal_forms.lhs == normal_forms.rhs {
        return Err(Refusal::NotApart(goal));
    }
    Ok(Certified(Refutation {
        statement,
        values: Vec::new(),
        normal_forms,
        trusted: !system.trusted.is_empty(),
        model: None,
    }))
}

/// Normal forms refute only a universal goal, and say nothing of guards, premises or the values of constructors.
pub(super) fn is_plain(terms: &Terms, statement: &Statement) -> Result<(), Refusal> {
    let Statement { problem, proposition } = statement;
    let is_plain = problem.is_unconditional()
        && super::model::is_about_models(terms, statement)
        && proposition.premises.is_empty()
        && proposition.goal.quantifier == Quantifier::Universal;
    if is_plain { Ok(()) } else { Err(Refusal::NotApart(proposition.goal.equation)) }
}
