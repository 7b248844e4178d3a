//! Ranking functions over a model of the rules, for arguments that count up to a bound (after Giesl, Thiemann, Swiderski
//! and Schneider-Kamp 2007).
//!
//! If each rule of a modelled operator is true in the model, then an innermost rewriting turns a term into a normal form
//! of the same value. So in a chain, the values on the right of one pair are those on the left of the next. An integer that
//! never grows cannot both fall infinitely often and be above a bound infinitely often.

use std::collections::BTreeMap;

use super::{equations, is_same};
use crate::certificate::termination::{Rank, Ranking, Subproblem};
use crate::check::termination::arithmetic::{Case, Model, evaluate, is_true, is_well_formed, unknowns};
use crate::check::termination::estimate::Estimate;
use crate::check::termination::inequalities::Form;
use crate::{Budget, Equation, Op, Stop, Terms};

/// The bound. Any would do.
const FLOOR: i64 = -1_000_000;

/// The cases in which the pair applies to the arguments on top of the stack. If it `goes_on`, those of its right side
/// are pushed.
fn follow(
    terms: &Terms,
    model: &Model,
    pair: Equation,
    mut case: Case,
    goes_on: bool,
    budget: &Budget,
) -> Result<Vec<Case>, Stop> {
    let (variables, patterns) = (unknowns(terms, pair.lhs, &mut case), terms.args(pair.lhs));
    let mut cases = Vec::new();
    for mut case in evaluate(terms, model, &variables, patterns, vec![case], budget)? {
        let own = case.values.split_off(case.values.len() - patterns.len());
        for (given, wanted) in case.values.iter().rev().zip(own.iter().rev()) {
            case.facts.zero.push(given.plus(-1, wanted)?);
        }
        cases.extend((!case.facts.clone().refuted(budget)?).then_some(case));
    }
    evaluate(terms, model, &variables, if goes_on { terms.args(pair.rhs) } else { &[] }, cases, budget)
}

/// For each pair, every case of its place in a chain: the facts, and the arguments of its left and its right side.
pub(crate) struct Contexts(Vec<Vec<Case>>);

impl Contexts {
    pub(crate) fn new(
        terms: &Terms,
        model: &Model,
        problem: &Subproblem,
        history: usize,
        budget: &Budget,
    ) -> Result<Self, Stop> {
        let pairs: Vec<Equation> = equations(&problem.strict).collect();
        let after = |pair: Equation| {
            pairs.iter().enumerate().filter(move |(_, next)| terms.head(next.lhs) == terms.head(pair.rhs))
        };
        let mut reached = Vec::new();
        for (place, &pair) in pairs.iter().enumerate() {
            let mut case = Case::default();
            case.values = terms.args(pair.lhs).iter().map(|_| case.facts.unknown()).collect();
            reached.extend(follow(terms, model, pair, case, true, budget)?.into_iter().map(|case| (place, case)));
        }
        for _ in 0..history {
            for (place, case) in std::mem::take(&mut reached) {
                for (next, &pair) in after(pairs[place]) {
                    reached.extend(
                        follow(terms, model, pair, case.clone(), true, budget)?.into_iter().map(|case| (next, case)),
                    );
                }
            }
        }
        let mut contexts = vec![Vec::new(); pairs.len()];
        for (place, mut case) in reached {
            case.values.drain(
                ..case.values.len() - pairs[place].sides().map(|side| terms.args(side).len()).iter().sum::<usize>(),
            );
            for (_, &next) in after(pairs[place]) {
                contexts[place].extend(follow(terms, model, next, case.clone(), false, budget)?);
            }
        }
        Ok(Self(contexts))
    }

    /// The pairs that decrease and those that are bounded, if none can increase.
    pub(crate) fn judge(
        &self,
        terms: &Terms,
        problem: &Subproblem,
        ranks: &BTreeMap<Op, Rank>,
        budget: &Budget,
    ) -> Result<Option<[Vec<usize>; 2]>, Stop> {
        let (mut decreasing, mut bounded) = (Vec::new(), Vec::new());
        for (place, (pair, cases)) in equations(&problem.strict).zip(&self.0).enumerate() {
            let [Some(from), Some(to)] = pair.sides().map(|side| ranks.get(&terms.head(side)?)) else {
                return Ok(None);
            };
            let value = |rank: &Rank, values: &[Form]| {
                rank.coefficients
                    .iter()
                    .zip(values)
                    .try_fold(Form::constant(rank.constant), |sum, (&c, v)| sum.plus(c, v))
            };
            let (mut decreases, mut is_bounded) = (true, true);
            for Case { facts, values, .. } in cases {
                let (left, right) = values.split_at(terms.args(pair.lhs).len());
                let (before, after) = (value(from, left)?, value(to, right)?);
                decreases = decreases && facts.entail(&before.plus(-1, &after)?, 1, budget)?;
                is_bounded = is_bounded && facts.entail(&before, FLOOR, budget)?;
                if !decreases && !facts.entail(&before.plus(-1, &after)?, 0, budget)? {
                    return Ok(None);
                }
            }
            decreasing.extend(decreases.then_some(place));
            bounded.extend(is_bounded.then_some(place));
        }
        Ok(Some([decreasing, bounded]))
    }
}

/// What is left to show: the pairs that are not both decreasing and bounded, or else each kind on its own.
pub(crate) fn remaining(problem: &Subproblem, ranking: &Ranking) -> Vec<Subproblem> {
    let without = |gone: &[usize]| {
        let kept = problem.strict.iter().enumerate().filter(|(place, _)| !gone.contains(place));
        problem.with_strict(kept.map(|(_, &pair)| pair).collect())
    };
    let both: Vec<usize> = ranking.decreasing.iter().copied().filter(|pair| ranking.bounded.contains(pair)).collect();
    if both.is_empty() { vec![without(&ranking.decreasing), without(&ranking.bounded)] } else { vec![without(&both)] }
}

pub(super) fn holds(
    terms: &Terms,
    estimate: &Estimate,
    problem: &Subproblem,
    ranking: &Ranking,
    children: &[&Subproblem],
    budget: &Budget,
) -> Result<bool, Stop> {
    let (model, signature) = (&ranking.model, terms.signature());
    let fits =
        |(op, function): (&Op, _)| op.index() < signature.len() && is_well_formed(function, signature.arity(*op));
    // Without rules, every chain is an innermost one.
    if !(problem.is_innermost() || estimate.rules.is_empty()) || !model.iter().all(fits) {
        return Ok(false);
    }
    for &rule in estimate.rules.iter() {
        if !is_true(terms, model, rule, budget)? {
            return Ok(false);
        }
    }
    let judged =
        Contexts::new(terms, model, problem, ranking.history, budget)?.judge(terms, problem, &ranking.ranks, budget)?;
    let due = remaining(problem, ranking);
    Ok(judged.is_some_and(|[decreasing, bounded]| decreasing == ranking.decreasing && bounded == ranking.bounded)
        && due.len() == children.len()
        && due.iter().zip(children).all(|(due, child)| is_same(due, child)))
}
