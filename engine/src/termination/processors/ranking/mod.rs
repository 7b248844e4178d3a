//! Finds a ranking function: short chains are run on numbers, ranks are enumerated against those samples, and the
//! few that pass are proved.

mod candidates;
mod model;

use std::collections::{BTreeMap, BTreeSet};

use super::Progress;
use crate::certificate::termination::{Processor, Rank, Ranking, Subproblem};
use crate::check::termination::arithmetic::Model;
use crate::check::termination::processors::ranking::{Contexts, remaining};
use crate::termination::limits::{LARGEST_RANKED, RANK_OFFSET, RANK_SAMPLES, RANK_WALKS, RANKING_HISTORIES};
use crate::termination::search::Search;
use crate::{Budget, Equation, Op, Stop, Term, Terms};

/// A seeded source of natural numbers. Most are small, so that tests for equality succeed too.
#[derive(Default)]
struct Random(u64);

impl Random {
    /// The least of the large numbers.
    const LARGE: i64 = 200;

    fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (self.0 >> 33) as usize % bound
    }

    fn number(&mut self) -> i64 {
        match self.below(8) {
            0..3 => self.below(3) as i64,
            3..6 => self.below(9) as i64,
            _ => Self::LARGE * (1 + self.below(2) as i64) + self.below(3) as i64,
        }
    }
}

/// The arguments of a pair's left side and of its right side.
type Sample = [Vec<i64>; 2];

/// The values of the right side's arguments, if the pair is found to apply to these.
fn run(terms: &Terms, model: &Model, pair: Equation, arguments: &[i64], random: &mut Random) -> Option<Vec<i64>> {
    let mut variables = BTreeMap::new();
    for (&pattern, &wanted) in terms.args(pair.lhs).iter().zip(arguments) {
        let had = model::value(terms, model, pattern, &mut variables.clone(), &mut Random(random.0));
        let open = terms.subterms(pattern).filter_map(Term::as_var).filter(|x| !variables.contains_key(x)).last();
        model::value(terms, model, pattern, &mut variables, random);
        // A constructor adds its last argument to the rest.
        if let Some(last) = open.and_then(|variable| variables.get_mut(&variable)) {
            *last = Some(*last + wanted - had).filter(|&value| value >= 0)?;
        }
        (model::value(terms, model, pattern, &mut variables, random) == wanted).then_some(())?;
    }
    Some(terms.args(pair.rhs).iter().map(|&t| model::value(terms, model, t, &mut variables, random)).collect())
}

/// For each pair, some uses of it that have so many pairs before them and one after.
fn samples(
    terms: &Terms,
    model: &Model,
    pairs: &[Equation],
    history: usize,
    budget: &Budget,
) -> Result<Vec<BTreeSet<Sample>>, Stop> {
    let (mut found, random) = (vec![BTreeSet::new(); pairs.len()], &mut Random::default());
    for walk in 0..RANK_WALKS * pairs.len() {
        let (start, mut variables) = (pairs[walk % pairs.len()].lhs, BTreeMap::new());
        let mut arguments: Vec<i64> =
            terms.args(start).iter().map(|&t| model::value(terms, model, t, &mut variables, random)).collect();
        let (mut root, mut last) = (terms.head(start), None::<(usize, Sample)>);
        for length in 0..history + 3 {
            let first = random.below(pairs.len());
            let mut order = (first..pairs.len()).chain(0..first).filter(|&pair| terms.head(pairs[pair].lhs) == root);
            budget.tick(24 + 4 * pairs.len() as u64)?;
            let Some((pair, next)) = order.find_map(|p| Some((p, run(terms, model, pairs[p], &arguments, random)?)))
            else {
                break;
            };
            if let Some((pair, sample)) = last.filter(|last| length > history && found[last.0].len() < RANK_SAMPLES) {
                found[pair].insert(sample);
            }
            (last, root) =
                (Some((pair, [std::mem::replace(&mut arguments, next.clone()), next])), terms.head(pairs[pair].rhs));
        }
    }
    Ok(found)
}

/// The coefficients from -1 to 1 for so many arguments, of which few are not 0. The sparsest come first. Last come those
/// that weigh two arguments against each other, if they are wanted.
fn coefficients(arity: usize, is_weighted: bool) -> Vec<Vec<i64>> {
    let (mut all, mut start) = (vec![vec![0; arity]], 0);
    for _ in 0..if arity <= 5 { 3 } else { 2 } {
        for base in std::mem::replace(&mut start, all.len())..all.len() {
            let from = all[base].iter().rposition(|&c| c != 0).map_or(0, |last| last + 1);
            for (at, sign) in (from..arity).flat_map(|at| [(at, 1), (at, -1)]) {
                all.push(all[base].iter().enumerate().map(|(own, &c)| if own == at { sign } else { c }).collect());
            }
        }
    }
    for (one, other) in (0..arity).flat_map(|one| (0..one).map(move |other| (one, other))).filter(|_| is_weighted) {
        for weights in [(1, 2), (2, 1), (2, 3), (3, 2)] {
            let mut own = vec![0; arity];
            (own[one], own[other]) = weights;
            all.push(own);
        }
    }
    all
}

/// The coefficients to try for a mark. A tight search leaves out the arguments that every pair has a constant for, which
/// hold the results of tests.
fn options(terms: &Terms, pairs: &[Equation], mark: Op, is_tight: bool) -> Vec<Vec<i64>> {
    let patterns = pairs.iter().filter(|pair| terms.head(pair.lhs) == Some(mark)).map(|pair| terms.args(pair.lhs));
    let is_test = |at: usize| is_tight && patterns.clone().all(|args| terms.is_ground(args[at]));
    let tests: Vec<usize> = (0..terms.signature().arity(mark)).filter(|&at| is_test(at)).collect();
    let mut all = coefficients(terms.signature().arity(mark), is_tight);
    all.retain(|option| tests.iter().all(|&at| option[at] == 0));
    all
}

struct Enumeration<'a> {
    terms: &'a Terms,
    problem: &'a Subproblem,
    model: &'a Model,
    history: usize,
    marks: Vec<Op>,
    /// By pair, the places in `marks` of its two roots.
    ends: Vec<[usize; 2]>,
    samples: &'a [BTreeSet<Sample>],
    /// Whether the first pair that leads to a mark must hand the rank on nearly as it is, as the entry to a test does.
    /// That leaves far fewer ranks to try.
    is_tight: bool,
    options: Vec<Vec<Vec<i64>>>,
    contexts: &'a mut Option<Contexts>,
}

fn dot(coefficients: &[i64], values: &[i64]) -> i64 {
    coefficients.iter().zip(values).fold(0, |sum: i64, (c, value)| sum.saturating_add(c * value))
}

impl Enumeration<'_> {
    /// The least fall of the rank in the samples of a pair, without the constants, unless it rises far.
    fn fall(&self, chosen: &[usize], pair: usize, budget: &Budget) -> Result<Option<i64>, Stop> {
        let [from, to] = self.ends[pair].map(|mark| &self.options[mark][chosen[mark]]);
        let is_entry = |&[from, to]: &[usize; 2]| from < to && to == self.ends[pair][1];
        let is_tight = self.is_tight && self.ends.iter().position(is_entry) == Some(pair);
        let mut least = Random::LARGE;
        for [left, right] in &self.samples[pair] {
            budget.tick(1)?;
            let fall = dot(from, left).saturating_sub(dot(to, right));
            least = least.min(fall);
            if fall < -RANK_OFFSET || (is_tight && fall > RANK_OFFSET) {
                return Ok(None);
            }
        }
        Ok(Some(least))
    }

    fn extend(&mut self, chosen: &mut Vec<usize>, falls: &mut [i64], budget: &Budget) -> Result<Option<Ranking>, Stop> {
        let mark = chosen.len();
        if mark == self.marks.len() {
            return self.prove(chosen, falls, budget);
        }
        'options: for option in 0..self.options[mark].len() {
            chosen.truncate(mark);
            chosen.push(option);
            for pair in (0..falls.len()).filter(|&pair| self.ends[pair][0].max(self.ends[pair][1]) == mark) {
                let Some(fall) = self.fall(chosen, pair, budget)? else { continue 'options };
                falls[pair] = fall;
            }
            if let Some(found) = self.extend(chosen, falls, budget)? {
                return Ok(Some(found));
            }
        }
        Ok(None)
    }

    fn prove(&mut self, chosen: &[usize], falls: &[i64], budget: &Budget) -> Result<Option<Ranking>, Stop> {
        budget.tick((falls.len() * self.marks.len()) as u64)?;
        // The constants are shortest paths.
        let mut constants = vec![0; self.marks.len()];
        for (&[from, to], fall) in self.marks.iter().flat_map(|_| self.ends.iter().zip(falls)) {
            constants[to] = constants[to].min(constants[from] + fall);
        }
        let slack = |pair: usize| constants[self.ends[pair][0]] + falls[pair] - constants[self.ends[pair][1]];
        let is_bounded = |pair: usize| {
            let rank = &self.options[self.ends[pair][0]][chosen[self.ends[pair][0]]];
            self.samples[pair].iter().all(|[left, _]| dot(rank, left) > -Random::LARGE / 2)
        };
        let pairs = || 0..falls.len();
        if pairs().any(|pair| slack(pair) < 0) || pairs().all(|pair| slack(pair) == 0) || !pairs().any(is_bounded) {
            return Ok(None);
        }
        let lowest = constants.iter().copied().min().unwrap_or(0);
        let rank = |mark: usize| Rank {
            constant: constants[mark] - lowest,
            coefficients: self.options[mark][chosen[mark]].clone(),
        };
        let ranks: BTreeMap<Op, Rank> = self.marks.iter().enumerate().map(|(mark, &op)| (op, rank(mark))).collect();
        let contexts = match &*self.contexts {
            Some(contexts) => contexts,
            None => self.contexts.insert(Contexts::new(self.terms, self.model, self.problem, self.history, budget)?),
        };
        let judged = contexts.judge(self.terms, self.problem, &ranks, budget)?;
        let helps = judged.filter(|sets| sets.iter().all(|set| !set.is_empty()));
        Ok(helps.map(|[decreasing, bounded]| Ranking {
            model: self.model.clone(),
            ranks,
            history: self.history,
            decreasing,
            bounded,
        }))
    }
}

impl Search<'_> {
    pub(in crate::termination) fn ranking(
        &mut self,
        problem: &Subproblem,
        steps: u64,
        budget: &Budget,
    ) -> Result<Progress, Stop> {
        let (terms, pairs) = (&self.terms, Vec::from_iter(problem.strict.iter().map(|pair| pair.equation)));
        if !(problem.is_innermost() || problem.weak_rules().next().is_none()) || pairs.len() > LARGEST_RANKED {
            return Ok(None);
        }
        let guess = |budget: &Budget| model::guess(terms, &pairs, &Vec::from_iter(problem.weak_rules()), budget);
        let Some(model) = &budget.attempt(steps, guess)? else { return Ok(None) };
        let mut marks: Vec<Op> = Vec::new();
        let mut place = |side: Term| {
            marks.extend(terms.head(side).filter(|op| !marks.contains(op)));
            marks.iter().position(|&op| terms.head(side) == Some(op)).unwrap_or(0)
        };
        let ends: Vec<[usize; 2]> = pairs.iter().map(|pair| pair.sides().map(&mut place)).collect();
        for history in RANKING_HISTORIES.into_iter().filter(|&history| history <= pairs.len().max(3)) {
            let Some(samples) = &budget.attempt(steps, |budget| samples(terms, model, &pairs, history, budget))? else {
                break;
            };
            let mut contexts = None;
            for is_tight in [true, false].into_iter().take(marks.len()) {
                let search = |budget: &Budget| {
                    budget
                        .tick(marks.iter().map(|&op| (terms.signature().arity(op) as u64).saturating_pow(3)).sum())?;
                    let options = marks.iter().map(|&mark| options(terms, &pairs, mark, is_tight)).collect();
                    let (marks, ends, contexts) = (marks.clone(), ends.clone(), &mut contexts);
                    Enumeration { terms, problem, model, history, marks, ends, samples, is_tight, options, contexts }
                        .extend(&mut Vec::new(), &mut vec![0; pairs.len()], budget)
                };
                if let Some(ranking) = budget.attempt(steps, search)?.flatten() {
                    let children = remaining(problem, &ranking);
                    return Ok(Some((Processor::Ranking(Box::new(ranking)), children)));
                }
            }
        }
        Ok(None)
    }
}
