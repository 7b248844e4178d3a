//! Checks a finite countermodel, by evaluating every axiom in it on all values.
//!
//! A guard that is no equality is taken to hold always, which asks more of the model than the axiom does.

use std::collections::{BTreeMap, BTreeSet};

use super::{Certified, Refusal, require};
use crate::certificate::model::{Element, Model};
use crate::certificate::{Refutation, Statement};
use crate::problem::{Proposition, Quantifier, sorts};
use crate::{Budget, Equation, Problem, Term, Terms, Test, Theory};

/// For all values, the premises imply the conclusion. With no conclusion they never hold together.
#[derive(Clone, Debug)]
pub(crate) struct Implication {
    pub(crate) premises: Vec<Equation>,
    pub(crate) conclusion: Option<Equation>,
    /// The declared sort of the conclusion's sides. It is needed only where both are variables.
    pub(crate) sort: Option<sorts::Sort>,
}

impl Implication {
    /// What a universal goal claims, or what holds if an existential one has no solution.
    pub(crate) fn of_goal(Proposition { goal, premises, .. }: &Proposition) -> Self {
        let mut premises: Vec<Equation> = premises.iter().map(|premise| premise.equation).collect();
        let conclusion = Some(goal.equation).filter(|_| goal.quantifier == Quantifier::Universal);
        premises.extend(conclusion.is_none().then_some(goal.equation));
        Self { premises, conclusion, sort: goal.sort }
    }

    pub(crate) fn equations(&self) -> impl Iterator<Item = Equation> {
        self.premises.iter().copied().chain(self.conclusion)
    }
}

impl From<Equation> for Implication {
    fn from(equation: Equation) -> Self {
        Self { premises: Vec::new(), conclusion: Some(equation), sort: None }
    }
}

/// Accepts a model of the axioms in which the goal fails.
pub(crate) fn countermodel(
    terms: &mut Terms,
    statement: Statement,
    model: Model,
    budget: &Budget,
) -> Result<Certified<Refutation>, Refusal> {
    let (problem, goal) = (&statement.problem, statement.proposition.goal);
    require(is_about_models(terms, &statement), "a model says nothing of this goal")?;
    require(keeps_sorts(&model, problem), "the model does not keep the declared sorts")?;
    let laws = laws(terms, problem);
    satisfies(terms, &model, &laws, budget)?;
    let claim = Implication::of_goal(&statement.proposition);
    if goal.quantifier == Quantifier::Universal {
        let assigned = model.assignment.iter().map(|(&variable, value)| (variable, value.domain)).collect();
        require(variable_domains(terms, &model, &claim) == Some(assigned), "the values have the wrong sorts")?;
        for premise in claim.premises {
            require(holds(terms, &model, premise, &model.assignment, budget)?, "a premise fails in the model")?;
        }
        require(!holds(terms, &model, goal.equation, &model.assignment, budget)?, "the goal holds in the model")?;
    } else {
        satisfies(terms, &model, &[claim], budget)?;
    }
    Ok(Certified(Refutation {
        statement,
        values: Vec::new(),
        normal_forms: goal.equation,
        trusted: false,
        model: Some(model),
    }))
}

/// Whether a model can refute the goal. With constructors a goal is about their values alone, so it
/// may have no premise, and no unknown that is to stand for all of them.
pub(crate) fn is_about_models(terms: &Terms, Statement { problem, proposition }: &Statement) -> bool {
    let registry = &problem.ordering.registry;
    if registry.constructors().next().is_none() {
        return proposition.premises.iter().all(|premise| matches!(premise.test, Test::Equal | Test::Converts));
    }
    let (sides, used) = (proposition.goal.equation.sides(), sorts::axiom_operators(terms, problem));
    proposition.premises.is_empty()
        && (proposition.goal.quantifier != Quantifier::Universal || sides.iter().all(|&side| terms.is_ground(side)))
        && terms.operators(sides).into_iter().all(|op| registry.is_constructor(op) || used.contains(&op))
}

/// What a model of the problem must satisfy, beside the theories of its operators.
pub(crate) fn laws(terms: &mut Terms, problem: &Problem) -> Vec<Implication> {
    let guarded = problem.rules().into_iter().enumerate().map(|(place, rule)| {
        let equalities = rule.guard.conditions.iter().filter(|condition| condition.test != Test::Different);
        Implication {
            premises: equalities.map(|condition| condition.equation).collect(),
            conclusion: Some(rule.equation),
            sort: problem.sorts.as_ref().and_then(|sorts| sorts.annotation(place, rule.equation, rule.equation.lhs)),
        }
    });
    let branches = problem.branching.into_iter().flat_map(|branching| branching.equations(terms));
    guarded.chain(branches.map(Implication::from)).collect()
}

/// One domain serves any sorts. Several must be those of the declared sorts.
fn keeps_sorts(model: &Model, problem: &Problem) -> bool {
    if let [_] = model.domains[..] {
        return true;
    }
    let Some(declared) = &problem.sorts else { return false };
    let sorts: BTreeSet<_> = model.domains.iter().filter_map(|domain| domain.sort).collect();
    let sort = |domain: &usize| model.domains.get(*domain).and_then(|domain| domain.sort);
    sorts.len() == model.domains.len()
        && sorts.iter().all(|&sort| !declared.has_variables(sort))
        && model.tables.iter().all(|(&op, table)| {
            declared.profile(op).is_some_and(|profile| {
                let wanted = profile.args.iter().chain([&profile.result]).map(|&sort| Some(sort));
                table.args.iter().chain([&table.result]).map(sort).eq(wanted)
            })
        })
}

/// Requires an algebra, which keeps the theories of its operators and in which these laws hold.
pub(super) fn satisfies(terms: &Terms, model: &Model, laws: &[Implication], budget: &Budget) -> Result<(), Refusal> {
    is_algebra(terms, model, budget)?;
    for law in laws {
        let domains = variable_domains(terms, model, law).ok_or(Refusal::Criterion("a variable has no domain"))?;
        'values: for tuple in model.tuples(&domains.values().copied().collect::<Vec<_>>()) {
            let values = domains.keys().copied().zip(tuple).collect();
            for &premise in &law.premises {
                if !holds(terms, model, premise, &values, budget)? {
                    continue 'values;
                }
            }
            let follows = law.conclusion.map_or(Ok(false), |last| holds(terms, model, last, &values, budget))?;
            require(follows, "an axiom fails in the model, or the goal has a solution there")?;
        }
    }
    Ok(())
}

fn is_algebra(terms: &Terms, model: &Model, budget: &Budget) -> Result<(), Refusal> {
    let size = |domain: usize| model.domains.get(domain).map_or(0, |domain| domain.size);
    require(model.domains.iter().all(|domain| domain.size > 0), "a domain is empty")?;
    require(model.assignment.values().all(|value| value.number < size(value.domain)), "a value is in no domain")?;
    for (&op, table) in &model.tables {
        let cells = table.args.iter().try_fold(1, |cells: usize, &domain| cells.checked_mul(size(domain)));
        let is_total = table.args.len() == terms.signature().arity(op) && cells == Some(table.values.len());
        let is_closed = !table.values.is_empty() && table.values.iter().all(|&value| value < size(table.result));
        require(is_total && is_closed, "a table is no function on the domains")?;
        let apply = |x: Option<Element>, y: Option<Element>| model.apply(op, &[x?, y?]);
        let theory = terms.signature().theory(op);
        if theory != Theory::Free {
            for tuple in model.tuples(&[table.args[0]; 3]) {
                budget.tick(1)?;
                let [x, y, z] = [0, 1, 2].map(|place| Some(tuple[place]));
                let commutes = apply(x, y).is_some() && apply(x, y) == apply(y, x);
                let associates = apply(apply(x, y), z) == apply(x, apply(y, z));
                require(
                    commutes && (associates || theory == Theory::Commutative),
                    "a table breaks its operator's theory",
                )?;
            }
        }
    }
    Ok(())
}

/// The domain of each variable: that of its place or, where it is a whole side, that of the other side.
pub(crate) fn variable_domains(terms: &Terms, model: &Model, law: &Implication) -> Option<BTreeMap<Term, usize>> {
    let (mut domains, sides) = (BTreeMap::new(), || law.equations().flat_map(Equation::sides));
    for parent in sides().flat_map(|side| terms.distinct_subterms(side)) {
        if let Some(op) = terms.head(parent) {
            let places = terms.args(parent).iter().zip(model.tables.get(&op)?.args.iter().cycle());
            domains.extend(places.filter(|(arg, _)| arg.is_var()).map(|(&arg, &domain)| (arg, domain)));
        }
    }
    if let Some(Equation { lhs, .. }) = law.conclusion.filter(|last| last.lhs.is_var() && law.sort.is_some())
        && let Some(declared) = model.domains.iter().position(|domain| domain.sort == law.sort)
    {
        domains.entry(lhs).or_insert(declared);
    }
    let only = (model.domains.len() == 1).then_some(0);
    for _ in law.equations() {
        for Equation { lhs, rhs } in law.equations().flat_map(|equation| [equation, equation.reversed()]) {
            let other = terms.head(rhs).map_or(domains.get(&rhs).copied(), |op| Some(model.tables[&op].result));
            if let Some(domain) = other.or(only).filter(|_| lhs.is_var()) {
                domains.entry(lhs).or_insert(domain);
            }
        }
    }
    sides().all(|side| !side.is_var() || domains.contains_key(&side)).then_some(domains)
}

pub(super) fn holds(
    terms: &Terms,
    model: &Model,
    equation: Equation,
    values: &BTreeMap<Term, Element>,
    budget: &Budget,
) -> Result<bool, Refusal> {
    budget.tick(equation.size(terms).into())?;
    match equation.sides().map(|side| model.evaluate_under(terms, side, values)) {
        [Some(left), Some(right)] if left.domain == right.domain => Ok(left == right),
        _ => Err(Refusal::NotAnInstance(equation)),
    }
}
