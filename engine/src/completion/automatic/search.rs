//! The search for a branch that converges, under one kind of ordering.
//!
//! Every branch first gets a short trial. The lighter its rules and waiting equations are afterwards,
//! the sooner its neighbours are tried, and the sooner it gets a longer run (successive halving). A
//! neighbour turns one suspect rule round and keeps those more suspect, so no branch is tried twice.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::branch::Branch;

use super::heuristic::{Heuristic, Preference, inverse_operator};
use super::oracle::OrderingOracle;
use super::workers::{Advance, Found};
use crate::completion::limits;
use crate::{AxiomKind, Budget, Equation, Op, Problem, Stop, Terms};

/// The neighbours of a branch that are yet to be tried.
struct Neighbours {
    kept: Vec<Equation>,
    /// The next suspect is last.
    suspects: Vec<Equation>,
    heuristic: Heuristic,
    weight: u64,
    tried: u64,
}

#[derive(Default)]
struct Rung {
    /// Branches that have had this rung's run, with their weights, lightest last.
    waiting: Vec<(u64, Branch)>,
    spent: u64,
}

pub(super) struct BranchSearch {
    pub(super) problem: Problem,
    oracle: OrderingOracle,
    roots: Vec<Heuristic>,
    neighbours: Vec<Neighbours>,
    agenda: BinaryHeap<Reverse<(u64, usize)>>,
    rungs: Vec<Rung>,
    trial_steps: u64,
    /// The lightest branch that ended with postponed equations.
    stuck: Option<(u64, Branch)>,
    /// The weights after the trials so far. A branch that repeats one has most likely repeated the work.
    weights: rustc_hash::FxHashSet<u64>,
    restarts: u64,
    may_overlap: bool,
    pub(super) is_provisional: bool,
    inverse: Option<Op>,
    pub(super) branches: u64,
}

impl BranchSearch {
    /// A search among the extensions of the problem's ordering, from one branch for each heuristic.
    pub(super) fn new(terms: &Terms, problem: Problem, preferences: &[Preference]) -> Self {
        let size: u64 = problem.axioms.iter().map(|axiom| u64::from(axiom.equation.size(terms))).sum();
        let inverse = inverse_operator(terms, &problem.axioms);
        Self {
            oracle: OrderingOracle::new(terms, &problem.ordering),
            problem,
            roots: preferences.iter().rev().map(|&preference| Heuristic { preference, seed: 0, inverse }).collect(),
            neighbours: Vec::new(),
            agenda: BinaryHeap::new(),
            rungs: vec![Rung::default()],
            trial_steps: (limits::SHORTEST_TRIAL
                + size.saturating_pow(2).min(limits::LONGEST_TRIAL) * limits::TRIAL_GROWTH)
                .min(limits::LONGEST_TRIAL),
            stuck: None,
            weights: Default::default(),
            restarts: 0,
            may_overlap: false,
            is_provisional: false,
            inverse,
            branches: 0,
        }
    }

    /// Lets the branches draw consequences from the equations that they postpone.
    pub(super) fn overlapping(self, may_overlap: bool) -> Self {
        Self { may_overlap, ..self }
    }

    /// Lets the branches make rules that their ordering does not orient, and asks the prover about those that end.
    pub(super) fn provisional(self) -> Self {
        Self { is_provisional: true, ..self }
    }

    /// Tries one new branch, or runs an old one longer.
    pub(super) fn advance(&mut self, terms: &mut Terms, budget: &Budget) -> Result<Advance, Stop> {
        let can_explore = !self.roots.is_empty() || !self.agenda.is_empty();
        // A rung is due when its next run would leave it no costlier than the trials so far.
        let cost = |rung: usize| self.rungs.get(rung + 1).map_or(0, |next| next.spent) + self.steps(rung + 1) / 2;
        let due =
            (0..self.rungs.len()).filter(|&rung| !self.rungs[rung].waiting.is_empty()).min_by_key(|&rung| cost(rung));
        let before = budget.used();
        let (rung, branch) = match due.filter(|&rung| !can_explore || cost(rung) * 2 <= self.rungs[0].spent) {
            Some(rung) => (rung + 1, self.rungs[rung].waiting.pop().map(|(_, branch)| branch)),
            None if can_explore => (0, self.explore(terms, budget)?),
            None => return Ok(Advance::Exhausted),
        };
        self.rungs.resize_with(self.rungs.len().max(rung + 1), Rung::default);
        let outcome = branch.map_or(Ok(Advance::Continuing), |branch| self.run(terms, branch, rung, budget));
        self.rungs[rung].spent += budget.used() - before;
        outcome
    }

    /// The branch that came nearest: one that ended if there is any, or else the one that ran longest.
    /// A provisional one is never given, since its rules may not terminate.
    pub(super) fn into_best(self) -> Option<Branch> {
        self.stuck
            .or_else(|| self.rungs.into_iter().rev().find_map(|mut rung| rung.waiting.pop()))
            .map(|(_, branch)| branch)
            .filter(|_| !self.is_provisional)
    }

    /// The branch that ended with the lightest postponed equations, or else the one that ran longest.
    pub(super) fn best(&self) -> Option<&Branch> {
        self.stuck
            .as_ref()
            .or_else(|| self.rungs.iter().rev().find_map(|rung| rung.waiting.last()))
            .map(|(_, branch)| branch)
    }

    fn steps(&self, rung: usize) -> u64 {
        self.trial_steps.saturating_mul(limits::RUNG_GROWTH.saturating_pow(rung as u32))
    }

    /// The next branch to try, unless no ordering has its pinned rules.
    fn explore(&mut self, terms: &mut Terms, budget: &Budget) -> Result<Option<Branch>, Stop> {
        if self.roots.is_empty() && self.restarts * limits::RESTART_PERIOD + limits::FIRST_RESTART < self.branches {
            self.restarts += 1;
            self.roots.push(Heuristic::of_restart(self.restarts, self.inverse));
        }
        let Some(heuristic) = self.roots.pop() else { return self.next_neighbour(terms, budget) };
        let directed = self.problem.axioms.iter().filter(|axiom| axiom.kind == AxiomKind::Rule);
        let pinned = directed.map(|axiom| axiom.equation.renumbered(terms)).collect();
        self.start(terms, pinned, heuristic, budget)
    }

    /// The most promising neighbour, which turns its next suspect round.
    fn next_neighbour(&mut self, terms: &mut Terms, budget: &Budget) -> Result<Option<Branch>, Stop> {
        let Some(Reverse((_, index))) = self.agenda.pop() else { return Ok(None) };
        let neighbours = &mut self.neighbours[index];
        let Some(suspect) = neighbours.suspects.pop() else { return Ok(None) };
        let turned = suspect.reversed().renumbered(terms);
        let pinned = [&neighbours.kept[..], &[turned]].concat();
        neighbours.kept.push(suspect);
        let heuristic = neighbours.heuristic;
        let branch = if turned.is_rule(terms) { self.start(terms, pinned, heuristic, budget)? } else { None };
        self.neighbours[index].tried += u64::from(branch.is_some());
        self.schedule(index);
        Ok(branch)
    }

    fn start(
        &mut self,
        terms: &Terms,
        pinned: Vec<Equation>,
        heuristic: Heuristic,
        budget: &Budget,
    ) -> Result<Option<Branch>, Stop> {
        Branch::start(terms, &self.problem, &mut self.oracle, pinned, heuristic, self.is_provisional, budget)
    }

    fn schedule(&mut self, index: usize) {
        let neighbours = &mut self.neighbours[index];
        if neighbours.suspects.is_empty() {
            neighbours.kept = Vec::new();
        } else {
            let factor =
                100 + limits::TRIED_PENALTY * neighbours.tried + limits::PINNED_PENALTY * neighbours.kept.len() as u64;
            self.agenda.push(Reverse((neighbours.weight.saturating_mul(factor), index)));
        }
    }

    fn run(&mut self, terms: &mut Terms, mut branch: Branch, rung: usize, budget: &Budget) -> Result<Advance, Stop> {
        let steps = self.steps(rung);
        branch.may_overlap = self.may_overlap;
        let mut outcome = branch.advance(terms, &self.problem, &mut self.oracle, steps, budget);
        self.branches += u64::from(rung == 0);
        if outcome == Ok(true) && branch.state.postponed.is_empty() {
            outcome =
                budget.within(steps.saturating_mul(limits::PROVER_SHARE), |share| branch.terminates(terms, share));
            if outcome == Ok(true) {
                return Ok(Advance::Converged(Found::Branch(Box::new(branch))));
            }
        }
        let weight = branch.state.weight(terms);
        let is_repeat = rung == 0 && !self.weights.insert(weight);
        if rung == 0 && !(is_repeat && branch.heuristic.seed != 0) {
            let weight = if is_repeat { weight.saturating_mul(limits::REPEAT_PENALTY) } else { weight };
            let mut suspects = branch.suspects();
            suspects.truncate(limits::MOST_SUSPECTS);
            suspects.reverse();
            let kept = branch.required[..branch.pinned].to_vec();
            self.neighbours.push(Neighbours { kept, suspects, heuristic: branch.heuristic, weight, tried: 0 });
            self.schedule(self.neighbours.len() - 1);
        }
        match outcome {
            Ok(_) if self.stuck.as_ref().is_some_and(|(lightest, _)| *lightest <= weight) => {}
            Ok(_) => self.stuck = Some((weight, branch)),
            // The first heuristics may agree on a whole trial, and still part later.
            Err(_) if is_repeat && (branch.pinned > 0 || branch.heuristic.seed != 0) => {}
            Err(Stop::Memory) if self.best().is_some() => {}
            Err(_) => {
                let waiting = &mut self.rungs[rung].waiting;
                waiting.insert(waiting.partition_point(|(other, _)| *other > weight), (weight, branch));
                if waiting.len() > limits::BRANCHES_PER_RUNG {
                    waiting.remove(0);
                }
            }
        }
        budget.poll()?;
        let held = self.rungs.iter().flat_map(|rung| &rung.waiting).map(|(_, branch)| branch.state.bytes());
        budget.fit(terms.bytes() + held.sum::<usize>()).map(|()| Advance::Continuing)
    }
}
