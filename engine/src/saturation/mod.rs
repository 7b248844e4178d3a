//! Ordered, or unfailing, completion (Bachmair, Dershowitz and Plaisted 1989), in a given-clause loop.
//!
//! Conditional axioms and goals take part as clauses. The first condition of one is simplified and
//! overlapped like a left side, and where its halves unify the rest of the clause is derived.
//!
//! Invariant: every overlap of two active facts has been considered or waits in the queue, unless it
//! passed one of the [`limits`]. A fact keeps its origin and the steps that simplified it, and no more.

mod activation;
mod bank;
mod derivation;
mod drafts;
mod encoding;
mod evidence;
mod laws;
mod limits;
mod order;
mod overlaps;
mod passive;
mod precedence;
mod race;
mod redundancy;
mod rewriter;
mod rules;
mod selection;
mod sites;
mod sorting;
mod strategy;
mod substitution;
#[cfg(test)]
mod tests;
mod transcript;
mod tree;
mod unifier;
mod weight;

use std::collections::VecDeque;

use crate::{Budget, Stop};
use bank::Id;
pub(crate) use encoding::Encoded;
use encoding::{Encoding, Role};
use limits::{GARBAGE, VISITS_PER_STEP};
use passive::{Overlap, Passive};
pub(crate) use race::{Run, Solution, race, start};
use redundancy::Redundancy;
use rewriter::{Rewrite, Rewriter};
use sites::Sites;
use sorting::SortClass;
use strategy::Strategy;
use unifier::Unifier;
use weight::Scales;

/// Where a fact comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Origin {
    Input(u32),
    /// This fact, which a later one simplifies.
    Retired(u32),
    /// The rest of this clause, whose first condition is met by unification.
    Resolved(u32),
    Overlap(Overlap),
}

/// The input that a clause descends from, and how many of its conditions are met.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Clause {
    input: u32,
    met: u32,
}

impl Clause {
    fn is_at_last_condition(self, encoding: &Encoding) -> bool {
        self.met as usize + 1 == encoding.inputs[self.input as usize].conditions.len()
    }

    fn goal(self, encoding: &Encoding) -> Option<usize> {
        if let Role::Goal(goal) = encoding.inputs[self.input as usize].role { Some(goal) } else { None }
    }

    /// The goal that is proved once the first condition is met.
    fn answered_goal(self, encoding: &Encoding) -> Option<usize> {
        self.goal(encoding).filter(|_| self.is_at_last_condition(encoding))
    }
}

/// What a fact has from its parents.
#[derive(Clone, Copy, Debug)]
struct Ancestry {
    clause: Option<Clause>,
    sort: SortClass,
    depth: u32,
    is_supported: bool,
}

/// An equation that follows from the axioms, or a clause. Its variables are numbered from 0.
#[derive(Clone, Debug)]
struct Fact {
    sides: [Id; 2],
    variables: u32,
    sort: SortClass,
    clause: Option<Clause>,
    origin: Origin,
    /// For each side as the origin gives it, the steps that rewrote it.
    simplified_by: [Box<[Rewrite]>; 2],
    /// How many overlaps lie between it and the axioms.
    depth: u32,
    /// Whether the sides were swapped after those steps.
    is_turned: bool,
    /// Whether it descends from an axiom in the set of support.
    is_supported: bool,
    is_oriented: bool,
    is_active: bool,
    /// Whether it is active and takes part in overlaps.
    overlaps: bool,
}

#[derive(Clone, Copy, Debug)]
struct Goal {
    is_open: bool,
    /// Its latest form that came by rewriting alone.
    simplest: Option<u32>,
}

/// Why a run of the loop ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Event {
    /// This goal is solved by this fact, and is now closed.
    Solved { goal: usize, fact: u32 },
    /// Nothing is left to consider.
    Exhausted,
    /// The steps of this turn are used.
    Paused,
}

/// One run of ordered completion.
pub(crate) struct Saturation {
    strategy: Strategy,
    encoding: Encoding,
    rewriter: Rewriter,
    unifier: Unifier,
    redundancy: Redundancy,
    scales: Scales,
    facts: Vec<Fact>,
    goals: Vec<Goal>,
    /// The subterms of the active left sides, and those sides of the equations alone.
    sites: Sites,
    left_sides: Sites,
    /// What is considered before any critical pair.
    urgent: VecDeque<Origin>,
    passive: Passive,
    /// The terms that the last collection left, the visits that were paid for, and the bytes of the facts' steps.
    live_terms: usize,
    paid: u64,
    history: usize,
}

impl Saturation {
    fn new(mut problem: Encoded, strategy: Strategy) -> Self {
        if strategy.names_subterms {
            problem.name_subterms();
        }
        let order = precedence::order(&mut problem, strategy.family);
        let Encoded { bank, encoding } = problem;
        let mut inputs: Vec<u32> = (0..encoding.inputs.len() as u32).collect();
        inputs.sort_by_key(|&input| {
            let input = &encoding.inputs[input as usize];
            (!input.conditions.is_empty(), input.sides.map(|side| bank[side].size).into_iter().max())
        });
        Self {
            strategy,
            unifier: Unifier::new(&bank),
            live_terms: bank.len(),
            rewriter: Rewriter::new(bank, order, encoding.sorts.clone()),
            redundancy: Redundancy::default(),
            scales: Scales::new(strategy),
            facts: Vec::new(),
            goals: vec![Goal { is_open: true, simplest: None }; encoding.goals.len()],
            sites: Sites::default(),
            left_sides: Sites::default(),
            urgent: inputs.into_iter().map(Origin::Input).collect(),
            passive: Passive::default(),
            paid: 0,
            history: 0,
            encoding,
        }
    }

    /// Stops working on a goal.
    pub(crate) fn close(&mut self, goal: usize) {
        self.goals[goal].is_open = false;
    }

    /// Works until the budget has counted `until` steps, or a little longer, in one of `parts`
    /// equal parts of the memory. After an error it must not be run again.
    fn run(&mut self, until: u64, parts: usize, budget: &Budget) -> Result<Event, Stop> {
        while budget.used() < until {
            let next = self.urgent.pop_front().or_else(|| self.passive.pop().map(Origin::Overlap));
            let Some(origin) = next else { return Ok(Event::Exhausted) };
            self.reclaim();
            let fact = self.consider(origin, budget)?;
            self.pay(budget)?;
            let Some(fact) = fact else { continue };
            let number = self.facts.len() as u32;
            self.history += fact.simplified_by.iter().map(|steps| size_of_val(&**steps)).sum::<usize>();
            self.facts.push(fact);
            if let Some(goal) = self.activate(number, budget)? {
                self.close(goal);
                return Ok(Event::Solved { goal, fact: number });
            }
            self.passive.trim(budget.memory() / parts / 8);
            budget.fit(self.bytes() * parts)?;
        }
        Ok(Event::Paused)
    }

    /// The sides of a fact in one of its directions.
    #[inline(always)]
    fn sides(&self, direction: u32) -> [Id; 2] {
        let [s, t] = self.facts[direction as usize / 2].sides;
        if direction.is_multiple_of(2) { [s, t] } else { [t, s] }
    }

    /// Counts the work since the last call.
    #[inline]
    fn pay(&mut self, budget: &Budget) -> Result<(), Stop> {
        let scanned = self.sites.scanned + self.left_sides.scanned;
        self.rewriter.visits +=
            2 * std::mem::take(&mut self.rewriter.order.visits) + 2 * std::mem::take(&mut self.unifier.visits);
        let steps = (self.rewriter.visits + scanned / 2) / VISITS_PER_STEP;
        budget.tick(1 + steps - std::mem::replace(&mut self.paid, steps))
    }

    fn bytes(&self) -> usize {
        let indexes = self.rewriter.rules.bytes() + self.sites.bytes() + self.left_sides.bytes();
        self.rewriter.bank.bytes() + indexes + size_of_val(&self.facts[..]) + self.history
    }

    /// Reclaims the terms that no fact has, once they are many. Every other [`Id`] is then void.
    #[inline]
    fn reclaim(&mut self) {
        if self.rewriter.bank.len() > self.live_terms + self.live_terms / 2 + GARBAGE {
            self.collect();
        }
    }

    #[cold]
    fn collect(&mut self) {
        let inputs = self.encoding.inputs.iter_mut().flat_map(|input| &mut input.sides);
        let facts = self.facts.iter_mut().flat_map(|fact| &mut fact.sides);
        let mut roots: Vec<&mut Id> = inputs.chain(facts).chain([&mut self.rewriter.least]).collect();
        let moved = self.rewriter.bank.collect(roots.iter().map(|root| **root));
        roots.iter_mut().for_each(|root| moved.update(root));
        self.rewriter.rules.relocate(&moved);
        self.rewriter.order.forget();
        self.scales.goal_terms.iter_mut().for_each(|term| moved.update(term));
        for sites in [&mut self.sites, &mut self.left_sides] {
            sites.retain(|direction| self.facts[direction as usize / 2].is_active);
            sites.relocate(&moved);
        }
        self.live_terms = self.rewriter.bank.len();
    }
}
