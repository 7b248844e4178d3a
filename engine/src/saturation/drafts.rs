//! What a run is given: the axioms, the branches of `if`, the premises and the goals, each as conditions and a conclusion.

use super::encoding::Role;
use super::sorting::{Classes, SortClass};
use crate::problem::{Proposition, Quantifier};
use crate::{Budget, Equation, Problem, Source, Stop, Terms};

/// An input whose terms are not yet in the bank.
pub(super) struct Draft {
    pub(super) role: Role,
    pub(super) conditions: Vec<Equation>,
    pub(super) conclusion: Option<Equation>,
    pub(super) sort: SortClass,
}

/// The premises of a proposition, and then its goal.
pub(super) fn equations(proposition: &Proposition) -> impl Iterator<Item = Equation> {
    proposition.premises.iter().map(|premise| premise.equation).chain([proposition.goal.equation])
}

pub(super) fn drafts(
    terms: &mut Terms,
    problem: &Problem,
    goals: &[&Proposition],
    classes: &Classes,
    budget: &Budget,
) -> Result<Vec<Draft>, Stop> {
    let mut drafts = Vec::new();
    for (place, rule) in problem.rules().into_iter().enumerate().filter(|(_, rule)| rule.guard.is_horn()) {
        budget.tick(1)?;
        let conditions = rule.guard.conditions.iter().map(|condition| condition.equation).collect();
        let sort = classes.of_axiom(terms, place, rule.equation);
        drafts.push(Draft {
            role: Role::Given(Source::Axiom(place)),
            conditions,
            conclusion: Some(rule.equation),
            sort,
        });
    }
    let unit = |source, equation, sort| Draft {
        role: Role::Given(source),
        conditions: Vec::new(),
        conclusion: Some(equation),
        sort,
    };
    for (equation, taken) in
        problem.branching.iter().flat_map(|branching| branching.equations(terms)).zip([true, false])
    {
        drafts.push(unit(Source::Branch(taken), equation, None));
    }
    for (place, proposition) in goals.iter().enumerate() {
        let mut conditions: Vec<Equation> = equations(proposition).collect();
        if proposition.goal.quantifier == Quantifier::Universal {
            debug_assert!(proposition.premises.is_empty() || goals.len() == 1);
            let premises = proposition.premises.iter().enumerate().filter(|(_, premise)| premise.is_equality());
            drafts.extend(premises.map(|(number, premise)| {
                unit(Source::Premise(number), premise.equation, classes.in_goal(terms, place, premise.equation.lhs))
            }));
            conditions = vec![proposition.goal.equation];
        } else if !proposition.premises.iter().all(|premise| premise.is_equality()) {
            continue;
        }
        drafts.push(Draft { role: Role::Goal(place), conditions, conclusion: None, sort: None });
    }
    Ok(drafts)
}
