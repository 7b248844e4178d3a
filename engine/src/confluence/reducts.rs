//! Rewriting in every way: all steps from a term, and the terms that a few steps reach.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::limits::{Reach, STEP_COST};
use super::{Join, Reduction};
use crate::term::matching::matches;
use crate::term::{Args, deep};
use crate::{Budget, Equation, Op, Stop, Term, Terms};

/// The rewrite relation of some rules. Theories are not used.
pub(super) struct Relation {
    pub(super) rules: Vec<Equation>,
    by_head: FxHashMap<Option<Op>, Vec<usize>>,
    steps: FxHashMap<Term, Rc<[(usize, Term)]>>,
    bytes: usize,
}

impl Relation {
    pub(super) fn new(terms: &Terms, rules: &[Equation]) -> Self {
        Self::restricted(terms, rules, |_| true)
    }

    /// The relation of those rules whose places are kept.
    pub(super) fn restricted(terms: &Terms, rules: &[Equation], keep: impl Fn(usize) -> bool) -> Self {
        let mut by_head: FxHashMap<_, Vec<usize>> = FxHashMap::default();
        for place in (0..rules.len()).filter(|&place| keep(place)) {
            by_head.entry(terms.head(rules[place].lhs)).or_default().push(place);
        }
        Self { rules: rules.to_vec(), by_head, steps: FxHashMap::default(), bytes: 0 }
    }

    /// The places of the rules whose left side has the term's root.
    pub(super) fn rules_like(&self, terms: &Terms, term: Term) -> &[usize] {
        self.by_head.get(&terms.head(term)).map_or(&[], Vec::as_slice)
    }

    /// Each step that changes the term, as its rule and its result.
    pub(super) fn steps(
        &mut self,
        terms: &mut Terms,
        term: Term,
        budget: &Budget,
    ) -> Result<Rc<[(usize, Term)]>, Stop> {
        if let Some(known) = self.steps.get(&term) {
            return Ok(known.clone());
        }
        let mut steps = Vec::new();
        for &place in self.rules_like(terms, term) {
            let Equation { lhs, rhs } = self.rules[place];
            budget.tick(1 + u64::from(terms.size(lhs).min(terms.size(term))) / 16)?;
            if let Some(substitution) = matches(terms, lhs, term) {
                budget.tick(terms.size(rhs).into())?;
                steps.push((place, terms.substitute(rhs, &substitution)));
            }
        }
        steps.retain(|step| step.1 != term);
        let mut args = Args::from_slice(terms.args(term));
        for place in 0..args.len() {
            let arg = args[place];
            let below = deep(|| self.steps(terms, arg, budget))?;
            budget.tick(below.len() as u64 * (1 + args.len() as u64 / 4))?;
            for &(rule, result) in below.iter() {
                args[place] = result;
                steps.push((rule, terms.with_args(term, &args)));
            }
            args[place] = arg;
        }
        self.bytes += 64 + size_of_val(&steps[..]);
        budget.tick(STEP_COST)?;
        budget.fit(terms.bytes() + self.bytes)?;
        Ok(self.steps.entry(term).or_insert(steps.into()).clone())
    }

    /// The reducts nearest to the term, each by a shortest rewriting.
    pub(super) fn nearest(
        &mut self,
        terms: &mut Terms,
        term: Term,
        reach: Reach,
        budget: &Budget,
    ) -> Result<Reducts, Stop> {
        self.explore(terms, term, reach, budget, |depth, _| depth)
    }

    /// Reducts of the term, where those of small terms are looked for first.
    pub(super) fn smallest(
        &mut self,
        terms: &mut Terms,
        term: Term,
        count: usize,
        budget: &Budget,
    ) -> Result<Reducts, Stop> {
        self.explore(terms, term, Reach { steps: usize::MAX, terms: count }, budget, usize::saturating_add)
    }

    fn explore(
        &mut self,
        terms: &mut Terms,
        start: Term,
        reach: Reach,
        budget: &Budget,
        rank: impl Fn(usize, usize) -> usize,
    ) -> Result<Reducts, Stop> {
        let root = Arrival { from: start, rule: 0, depth: 0 };
        let mut reducts = Reducts { terms: vec![start], arrivals: FxHashMap::from_iter([(start, root)]) };
        let mut agenda = BinaryHeap::from([Reverse((0, 0, 0))]);
        while let Some(Reverse((_, place, depth))) = agenda.pop().filter(|_| reducts.terms.len() < reach.terms) {
            let from = reducts.terms[place];
            let steps = self.steps(terms, from, budget)?;
            budget.tick(1 + steps.len() as u64)?;
            for &(rule, result) in steps.iter() {
                reducts.arrivals.entry(result).or_insert_with(|| {
                    let depth = depth + 1;
                    if depth < reach.steps {
                        agenda.push(Reverse((rank(depth, terms.size(result) as usize), reducts.terms.len(), depth)));
                    }
                    reducts.terms.push(result);
                    Arrival { from, rule, depth }
                });
            }
        }
        Ok(reducts)
    }

    /// A shortest join of two terms, among their nearest reducts.
    pub(super) fn join(
        &mut self,
        terms: &mut Terms,
        both: [Term; 2],
        reach: Reach,
        budget: &Budget,
    ) -> Result<Option<Join>, Stop> {
        let reducts = [self.nearest(terms, both[0], reach, budget)?, self.nearest(terms, both[1], reach, budget)?];
        Ok(shortest_join(&reducts))
    }
}

/// The step by which a reduct was first found.
#[derive(Clone, Copy)]
struct Arrival {
    from: Term,
    rule: usize,
    depth: usize,
}

/// Some reducts of a term.
pub(super) struct Reducts {
    /// As they were found, from the term itself.
    pub(super) terms: Vec<Term>,
    arrivals: FxHashMap<Term, Arrival>,
}

impl Reducts {
    pub(super) fn contains(&self, term: Term) -> bool {
        self.arrivals.contains_key(&term)
    }

    /// The number of steps to one of the reducts.
    pub(super) fn depth(&self, term: Term) -> usize {
        self.arrivals[&term].depth
    }

    /// The steps to one of the reducts.
    pub(super) fn reduction(&self, mut term: Term) -> Reduction {
        let mut steps = Vec::new();
        while term != self.terms[0] {
            let Arrival { from, rule, .. } = self.arrivals[&term];
            steps.push((rule, term));
            term = from;
        }
        steps.reverse();
        Reduction { start: term, steps }
    }
}

/// The terms that both have, with the fewest steps first.
pub(super) fn meetings([one, other]: &[Reducts; 2]) -> Vec<Term> {
    let mut common: Vec<Term> = one.terms.iter().copied().filter(|&term| other.contains(term)).collect();
    common.sort_by_key(|&term| one.depth(term) + other.depth(term));
    common
}

pub(super) fn shortest_join(both: &[Reducts; 2]) -> Option<Join> {
    meetings(both).first().map(|&meeting| join_at(both, meeting))
}

pub(super) fn join_at(both: &[Reducts; 2], meeting: Term) -> Join {
    both.each_ref().map(|reducts| reducts.reduction(meeting))
}
