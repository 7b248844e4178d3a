//! Guesses what the operators compute on natural numbers.
//!
//! Constructors count their layers, and the constants of an enumeration get different numbers. For each defined
//! operator, the usual functions of arithmetic and logic are tested against its rules, and the first to pass is proved.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::RangeInclusive;

use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::unionfind::UnionFind;

use super::Random;
use super::candidates::{bounds, derived, sum, usual};
use crate::certificate::termination::Expression::{self, Argument, Constant};
use crate::check::termination::arithmetic::{Model, is_definite, is_true};
use crate::term::deep;
use crate::termination::limits::{MODEL_STEPS, MODEL_TESTS};
use crate::{Budget, Equation, Op, Stop, Term, Terms};

/// The values that the function allows.
fn apply(expression: &Expression, arguments: &[i64]) -> RangeInclusive<i64> {
    let value = |part| *apply(part, arguments).start();
    let exact = match expression {
        Argument(at) => arguments[*at],
        Constant(value) => (*value).into(),
        Expression::Sum(parts) => value(&parts[0]).saturating_add(value(&parts[1])),
        Expression::Difference(parts) => (value(&parts[0]) - value(&parts[1])).max(0),
        Expression::Half(whole) => value(whole) / 2,
        Expression::AtLeast(bound) => return value(bound)..=i64::MAX,
        Expression::AtMost(bound) => return 0..=value(bound),
        Expression::IfAtMost(parts) => {
            return apply(&parts[if value(&parts[0]) <= value(&parts[1]) { 2 } else { 3 }], arguments);
        }
    };
    exact..=exact
}

/// The values that the model allows an application, for some values of its arguments.
fn range(
    terms: &Terms,
    model: &Model,
    term: Term,
    variables: &mut BTreeMap<u32, i64>,
    random: &mut Random,
) -> RangeInclusive<i64> {
    let Some(function) = terms.head(term).and_then(|op| model.get(&op)) else { return 0..=i64::MAX };
    let arguments = terms.args(term).iter().map(|&argument| deep(|| value(terms, model, argument, variables, random)));
    apply(function, &arguments.collect::<smallvec::SmallVec<[i64; 4]>>())
}

/// A value of the term. What the model leaves open, and a variable that has no value yet, get one at random.
pub(super) fn value(
    terms: &Terms,
    model: &Model,
    term: Term,
    variables: &mut BTreeMap<u32, i64>,
    random: &mut Random,
) -> i64 {
    if let Some(variable) = term.as_var() {
        return *variables.entry(variable).or_insert_with(|| random.number());
    }
    match range(terms, model, term, variables, random).into_inner() {
        (least, most) if least == most => least,
        (least, i64::MAX) => least.saturating_add(random.number()),
        (least, most) => least.max(most - random.number()),
    }
}

fn constructors(terms: &Terms, all: &[Equation], is_defined: &impl Fn(Op) -> bool, marks: &BTreeSet<Op>) -> Model {
    let signature = terms.signature();
    // Constructors are of one kind if they stand in the same place of some left sides, or as results of one operator.
    let (mut kinds, mut places) = (UnionFind::<usize>::new(signature.len()), BTreeMap::new());
    let mut recursive: BTreeSet<(Op, usize)> = BTreeSet::new();
    for rule in all {
        for (place, &term) in terms.args(rule.lhs).iter().chain([&rule.rhs]).enumerate() {
            let Some(op) = terms.head(term).filter(|&op| !is_defined(op) && !marks.contains(&op)) else { continue };
            kinds.union(op.index(), *places.entry((terms.head(rule.lhs), place)).or_insert(op.index()));
            let calls = terms.subterms(rule.rhs).filter(|&call| terms.head(call) == terms.head(rule.lhs));
            let passed: Vec<Term> = calls.filter_map(|call| terms.args(call).get(place).copied()).collect();
            recursive.extend(
                terms.args(term).iter().enumerate().filter(|part| passed.contains(part.1)).map(|part| (op, part.0)),
            );
        }
    }
    let mut ops = terms.operators(all.iter().flat_map(|rule| rule.sides()));
    ops.retain(|&op| !is_defined(op) && !marks.contains(&op));
    // The connectives among the candidates take 1 for truth.
    ops.sort_by_key(|&op| signature.name(op).eq_ignore_ascii_case("true"));
    let function = |(index, &op): (usize, &Op)| {
        let is_akin = |other: &&Op| kinds.equiv(op.index(), other.index());
        let Some(last) = signature.arity(op).checked_sub(1) else {
            let is_base = ops.iter().filter(is_akin).any(|&other| signature.arity(other) > 0);
            return (op, Constant(if is_base { 0 } else { ops[..index].iter().filter(is_akin).count() as u32 }));
        };
        let counted = (0..last).filter(|&at| recursive.contains(&(op, at)));
        (op, counted.fold(sum(&Argument(last), &Constant(1)), |total, at| sum(&Argument(at), &total)))
    };
    ops.iter().enumerate().map(function).collect()
}

/// Gives functions to the `open` operators, which call each other, so that their rules are true.
fn extend(
    terms: &Terms,
    model: &mut Model,
    rules: &[(Equation, Vec<Op>)],
    open: &[Op],
    budget: &Budget,
) -> Result<bool, Stop> {
    let Some((&op, later)) = open.split_first() else {
        return rules.iter().try_fold(true, |all, rule| Ok(all && is_true(terms, model, rule.0, budget)?));
    };
    let ready: Vec<Equation> =
        rules.iter().filter(|rule| !later.iter().any(|op| rule.1.contains(op))).map(|rule| rule.0).collect();
    let own: Vec<Equation> = rules.iter().map(|rule| rule.0).filter(|rule| terms.head(rule.lhs) == Some(op)).collect();
    let (mut random, outright) = (Random::default(), derived(terms, model, &own));
    // A usual function reads better, but a helper of an earlier operator is seldom one, and is tried very often.
    let is_helper = outright.is_some() && own.len() < rules.len();
    let arity = terms.signature().arity(op);
    let [exact, loose] = if is_helper { Default::default() } else { [usual(arity), bounds(arity)] };
    let (definite, bounded): (Vec<_>, Vec<_>) = outright.into_iter().partition(|own| is_definite(own, arity));
    for candidate in [exact, definite, loose, bounded].concat() {
        model.insert(op, candidate);
        let mut tests = (0..MODEL_TESTS).flat_map(|_| &ready);
        let passes = tests.try_fold(true, |passes, rule| {
            if !passes {
                return Ok(false);
            }
            budget.tick(rule.size(terms).into())?;
            let (variables, random) = (&mut BTreeMap::new(), &mut random);
            let allowed = range(terms, model, rule.lhs, variables, random);
            Ok::<_, Stop>(allowed.contains(&value(terms, model, rule.rhs, variables, random)))
        });
        budget.tick(8)?;
        if passes? && deep(|| extend(terms, model, rules, later, budget))? {
            return Ok(true);
        }
    }
    model.remove(&op);
    Ok(false)
}

/// A model of as many operators as can be read as arithmetic.
pub(super) fn guess(terms: &Terms, pairs: &[Equation], rules: &[Equation], budget: &Budget) -> Result<Model, Stop> {
    budget.tick(pairs.iter().chain(rules).map(|rule| 8 * u64::from(rule.size(terms))).sum())?;
    let defined = Vec::from_iter(BTreeSet::from_iter(rules.iter().filter_map(|rule| terms.head(rule.lhs))));
    let marks = pairs.iter().flat_map(|pair| pair.sides()).filter_map(|side| terms.head(side)).collect();
    let mut model = constructors(terms, &[pairs, rules].concat(), &|op| defined.binary_search(&op).is_ok(), &marks);
    let rules: Vec<(Equation, Vec<Op>)> = rules.iter().map(|&rule| (rule, terms.operators(rule.sides()))).collect();
    let mut calls = DiGraph::<(), ()>::new();
    defined.iter().for_each(|_| _ = calls.add_node(()));
    let node = |op: Op| defined.binary_search(&op).ok().map(NodeIndex::new);
    for (rule, used) in &rules {
        let edges = used.iter().filter_map(|&op| terms.head(rule.lhs).and_then(node).zip(node(op)));
        edges.for_each(|(caller, callee)| _ = calls.update_edge(caller, callee, ()));
    }
    for group in kosaraju_scc(&calls) {
        let mut group: Vec<Op> = group.into_iter().map(|node| defined[node.index()]).collect();
        // A helper has the arguments of its caller, and the result of a test.
        group.sort_by_key(|&op| terms.signature().arity(op));
        let own: Vec<_> =
            rules.iter().filter(|rule| group.iter().any(|&op| terms.head(rule.0.lhs) == Some(op))).cloned().collect();
        let search = |budget: &Budget| extend(terms, &mut model, &own, &group, budget);
        if budget.attempt(MODEL_STEPS, search)? != Some(true) {
            group.iter().for_each(|op| _ = model.remove(op));
        }
    }
    Ok(model)
}
