//! The conditions of each processor, one file for each.
//!
//! Invariant: from the root down, every rule and pair meets the variable conditions, the roots of pairs are
//! marked, and `redexes` is empty or has every left side. Each processor keeps that so.

pub(crate) mod bounds;
pub(crate) mod dependency_pairs;
mod graph;
pub(crate) mod innermost;
pub(crate) mod instantiation;
pub(crate) mod modules;
pub(crate) mod narrowing;
pub(crate) mod ordering;
pub(crate) mod ranking;
pub(crate) mod reduction_pair;
pub(crate) mod rewriting;
pub(crate) mod size_change;
mod subterm;
pub(crate) mod uncurrying;
mod usable_rules;

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::estimate::Estimates;
use crate::certificate::termination::{Level, Processor, Subproblem, Traced, Tree};
use crate::check::Refusal;
use crate::{Budget, Equation, Signature, Terms};

/// Accepts that a node's problem follows from those of its children. `theories` is the caller's signature.
pub(super) fn step(
    terms: &mut Terms,
    theories: &Signature,
    estimates: &mut Estimates,
    node: &Tree,
    budget: &Budget,
) -> Result<(), Refusal> {
    let (problem, children) = (&node.problem, Vec::from_iter(node.children.iter().map(|child| &child.problem)));
    budget.tick(1 + problem.strict.len() as u64)?;
    let holds = match (&node.processor, problem.level, &children[..]) {
        (Processor::Empty, _, []) => problem.strict.is_empty(),
        (Processor::Ordering(ordering), _, []) => {
            ordering::holds(terms, theories, estimates, problem, ordering, budget)?
        }
        (Processor::Bounds(automaton), _, []) => bounds::holds(terms, problem, automaton, budget)?,
        (Processor::Modules, _, &[any, tame]) => modules::holds(terms, problem, [any, tame], budget)?,
        (Processor::Uncurrying { apply, applied }, Level::Rules, [child]) => {
            uncurrying::uncurried(terms, problem, *apply, applied, budget)?.is_some_and(|due| is_same(&due, child))
        }
        (Processor::DependencyPairs { marks }, Level::Rules, [child]) => {
            dependency_pairs::of(terms, theories, problem, marks, budget)?.is_some_and(|due| is_same(&due, child))
        }
        (Processor::ReductionPair { order, usable }, _, [child]) => {
            reduction_pair::holds(terms, estimates, problem, order, usable.as_deref(), child, budget)?
        }
        (processor, Level::Pairs, children) => {
            let estimate = estimates.of(terms, problem, budget)?;
            let replaces = |pair: usize, new: Option<Vec<Equation>>, child: &Subproblem| {
                new.is_some_and(|new| is_same(&replaced(problem, pair, &new), child))
            };
            match (processor, children) {
                (Processor::Graph { components }, _) => {
                    graph::holds(terms, estimate, problem, components, children, budget)?
                }
                (Processor::Subterm { projection }, [child]) => {
                    subterm::holds(terms, estimate, problem, projection, child, budget)?
                }
                (Processor::SizeChange { graphs }, []) => size_change::holds(terms, estimate, problem, graphs, budget)?,
                (Processor::Innermost { steps }, [child]) => {
                    innermost::switched(terms, problem, *steps, budget)?.is_some_and(|due| is_same(&due, child))
                }
                (Processor::Ranking(found), _) => ranking::holds(terms, estimate, problem, found, children, budget)?,
                (Processor::UsableRules, [child]) => usable_rules::holds(terms, estimate, problem, child, budget)?,
                (&Processor::Narrowing { pair, position }, [child]) => {
                    replaces(pair, narrowing::narrowings(terms, estimate, problem, pair, position, budget)?, child)
                }
                (Processor::Rewriting { pair, position, rule, result, usable }, [child]) => {
                    let new = rewriting::rewritten(terms, estimate, problem, (*pair, *position), *rule, budget)?;
                    replaces(
                        *pair,
                        new.filter(|new| (new.0.rhs, &new.1) == (*result, usable)).map(|new| vec![new.0]),
                        child,
                    )
                }
                (&Processor::Instantiation { pair }, [child]) => {
                    replaces(pair, instantiation::backward(terms, estimate, problem, pair, budget)?, child)
                }
                (&Processor::ForwardInstantiation { pair, .. }, [child]) => {
                    replaces(pair, instantiation::forward(terms, estimate, problem, pair, budget)?, child)
                }
                _ => false,
            }
        }
        _ => false,
    };
    if holds { Ok(()) } else { Err(Refusal::BadProcessor(name(&node.processor))) }
}

fn name(processor: &Processor) -> &'static str {
    match processor {
        Processor::Open => "a part left open",
        Processor::Empty => "the claim that nothing is left",
        Processor::Ordering(_) => "the ordering",
        Processor::Modules => "the split into modules",
        Processor::Uncurrying { .. } => "uncurrying",
        Processor::DependencyPairs { .. } => "the step to dependency pairs",
        Processor::Bounds(_) => "the bound on heights",
        Processor::Graph { .. } => "the dependency graph",
        Processor::Subterm { .. } => "the subterm criterion",
        Processor::SizeChange { .. } => "size change",
        Processor::ReductionPair { .. } => "a reduction pair",
        Processor::Innermost { .. } => "the switch to innermost",
        Processor::Ranking(_) => "the ranking function",
        Processor::UsableRules => "the restriction to usable rules",
        Processor::Narrowing { .. } => "narrowing",
        Processor::Rewriting { .. } => "the rewriting of a pair",
        Processor::Instantiation { .. } | Processor::ForwardInstantiation { .. } => "instantiation",
    }
}

fn equations(rules: &[Traced]) -> impl Iterator<Item = Equation> + Clone {
    rules.iter().map(|rule| rule.equation)
}

/// Whether two problems agree in everything but their rules and pairs.
fn has_same_setting(one: &Subproblem, other: &Subproblem) -> bool {
    (one.level, &one.laws, &one.redexes) == (other.level, &other.laws, &other.redexes)
}

/// Whether two problems agree in everything but their strict rules.
fn has_same_rules(one: &Subproblem, other: &Subproblem) -> bool {
    has_same_setting(one, other)
        && (Arc::ptr_eq(&one.weak, &other.weak) || equations(&one.weak).eq(equations(&other.weak)))
}

pub(super) fn is_same(one: &Subproblem, other: &Subproblem) -> bool {
    has_same_rules(one, other) && equations(&one.strict).eq(equations(&other.strict))
}

/// The rules that `after` lacks, or `None` if it has a new one.
fn removed(before: &[Traced], after: &[Traced]) -> Option<FxHashSet<Equation>> {
    let mut gone: FxHashSet<Equation> = equations(before).collect();
    equations(after).all(|rule| gone.contains(&rule)).then(|| {
        equations(after).for_each(|rule| _ = gone.remove(&rule));
        gone
    })
}

/// The problem with new pairs, which come last, in place of one.
pub(crate) fn replaced(problem: &Subproblem, pair: usize, new: &[Equation]) -> Subproblem {
    let old = problem.strict[pair];
    let mut pairs: Vec<Traced> = problem.strict.iter().copied().filter(|kept| kept.equation != old.equation).collect();
    for &equation in new {
        if !equations(&pairs).any(|known| known == equation) {
            pairs.push(Traced { equation, keeps_variables: false, ..old });
        }
    }
    problem.with_strict(pairs)
}
