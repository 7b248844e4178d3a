//! What some conditions demand, as calls with their values, and the cases in which a call can have its value.
//!
//! Variables stand for normal forms. Invariant: a solution of a set of constraints is a solution of one of the cases of
//! [`Constraints::unfold`], in which the calls together take fewer steps. So a case that repeats an earlier one has none.

use super::Program;
use crate::term::ac::{any_match, fresh_variable};
use crate::term::unification::most_general_unifier;
use crate::term::{Args, deep};
use crate::{Budget, Condition, Equation, Rule, Stop, Substitution, Term, Terms, Test};

#[derive(Clone, Debug)]
pub(crate) struct Constraints {
    /// Each call, whose arguments are normal, with its value.
    pub(crate) calls: Vec<Equation>,
    /// Pairs of values that differ.
    apart: Vec<Equation>,
    /// Pairs of values that are the same, and are yet to be unified.
    same: Vec<Equation>,
    /// The term that the constraints are about, as far as they have determined it.
    pub(crate) subject: Term,
    fresh: u32,
}

impl Constraints {
    /// What the conditions demand. Nothing if they plainly cannot hold.
    pub(crate) fn of(terms: &mut Terms, program: &Program, subject: Term, conditions: &[Condition]) -> Option<Self> {
        let all: Vec<Term> =
            conditions.iter().flat_map(|condition| condition.equation.sides()).chain([subject]).collect();
        let fresh = fresh_variable(terms, &all);
        let mut constraints = Self { calls: Vec::new(), apart: Vec::new(), same: Vec::new(), subject, fresh };
        constraints.assume(terms, program, conditions);
        constraints.simplified(terms)
    }

    /// What two conditions demand of their outermost calls. The others may then have any value.
    pub(crate) fn of_pair(terms: &mut Terms, program: &Program, subject: Term, pair: [Condition; 2]) -> Option<Self> {
        let mut constraints = Self::of(terms, program, subject, &pair)?;
        constraints.calls.retain(|call| !call.rhs.is_var());
        Some(constraints)
    }

    /// A pattern that binds is evaluated like any side here. It matches only a normal form, which is its own value.
    fn assume(&mut self, terms: &mut Terms, program: &Program, conditions: &[Condition]) {
        for &condition in conditions {
            let values = condition.map(|side| self.value(terms, program, side)).equation;
            if condition.test == Test::Different { &mut self.apart } else { &mut self.same }.push(values);
        }
    }

    /// The term with a new variable for the value of each call.
    fn value(&mut self, terms: &mut Terms, program: &Program, term: Term) -> Term {
        let mut args = Args::from_slice(terms.args(term));
        for arg in &mut args[..program.exposed(terms, term).len()] {
            *arg = deep(|| self.value(terms, program, *arg));
        }
        let term = terms.with_args(term, &args);
        if !program.is_call(terms, term) {
            return term;
        }
        self.fresh += 1;
        self.calls.push(Equation::new(term, Term::var(self.fresh - 1)));
        Term::var(self.fresh - 1)
    }

    /// Unifies what is the same, with the values of equal calls, and drops the differences that always hold.
    fn simplified(mut self, terms: &mut Terms) -> Option<Self> {
        loop {
            while let Some(pair) = self.same.pop() {
                let unifier = most_general_unifier(terms, pair.lhs, pair.rhs)?;
                for pair in self.calls.iter_mut().chain(&mut self.apart).chain(&mut self.same) {
                    *pair = Equation::new(terms.substitute(pair.lhs, &unifier), terms.substitute(pair.rhs, &unifier));
                }
                self.subject = terms.substitute(self.subject, &unifier);
            }
            let calls = &self.calls;
            let earlier =
                |later: usize| Some((calls[..later].iter().find(|call| call.lhs == calls[later].lhs)?.rhs, later));
            let Some((value, later)) = (0..calls.len()).find_map(earlier) else { break };
            self.same.push(Equation::new(value, self.calls.remove(later).rhs));
        }
        self.apart.retain(|pair| most_general_unifier(terms, pair.lhs, pair.rhs).is_some());
        for pair in &mut self.apart {
            while let Some([s, t]) = terms.sole_difference(pair.lhs, pair.rhs) {
                *pair = Equation::new(s, t);
            }
        }
        self.apart.iter().all(|pair| pair.lhs != pair.rhs).then_some(self)
    }

    /// Whether the call at this place cannot be stuck, since its value starts with a constructor.
    pub(crate) fn must_reduce(&self, terms: &Terms, program: &Program, place: usize) -> bool {
        self.calls.get(place).is_some_and(|call| !call.rhs.is_var() && !program.is_call(terms, call.rhs))
    }

    /// A case for each rule by which the call at this place can take its first step.
    pub(crate) fn unfold(
        &self,
        terms: &mut Terms,
        program: &Program,
        place: usize,
        budget: &Budget,
    ) -> Result<Vec<Self>, Stop> {
        let Equation { lhs: call, rhs: value } = self.calls[place];
        let rules: Vec<Rule> = match program.branching.filter(|_| program.is_branch(terms, call)) {
            Some(branching) => {
                let args = Args::from_slice(terms.args(call));
                let ways = [branching.yes, branching.no].into_iter().zip(&args[1..]);
                let way = |(constant, &branch)| {
                    let constant = terms.app(constant, &[]);
                    Rule::from(Equation::new(terms.app(branching.op, &[constant, args[1], args[2]]), branch))
                };
                ways.map(way).collect()
            }
            None => {
                let places = terms.head(call).map_or(&[][..], |op| program.rules_of(op));
                let mut shifted = |term| terms.map_variables(term, &mut |_, variable| Term::var(variable + self.fresh));
                places.iter().map(|&rule| program.rules[rule].map(&mut shifted)).collect()
            }
        };
        let mut cases = Vec::new();
        for rule in rules {
            let held = self.calls.iter().flat_map(|call| call.sides()).chain([self.subject]);
            budget.tick(
                held.flat_map(|term| terms.args(term))
                    .map(|&arg| if terms.is_ground(arg) { 4 } else { 4 + u64::from(terms.size(arg)) })
                    .sum::<u64>()
                    + 4,
            )?;
            let mut case = self.clone();
            case.calls.remove(place);
            case.fresh = case.fresh.max(fresh_variable(terms, &rule.terms().collect::<Vec<_>>()));
            case.assume(terms, program, &rule.guard.conditions);
            let result = case.value(terms, program, rule.equation.rhs);
            case.same.extend([Equation::new(result, value), Equation::new(rule.equation.lhs, call)]);
            cases.extend(case.simplified(terms));
        }
        Ok(cases)
    }

    /// Whether some call cannot have its value, as is seen by taking steps for which there is no choice.
    pub(crate) fn plainly_fail(mut self, terms: &mut Terms, program: &Program, budget: &Budget) -> Result<bool, Stop> {
        'steps: loop {
            for place in 0..self.calls.len() {
                if self.must_reduce(terms, program, place) {
                    let mut cases = self.unfold(terms, program, place, budget)?;
                    let Some(case) = cases.pop() else { return Ok(true) };
                    if cases.is_empty() && terms.size(case.subject) == terms.size(self.subject) {
                        self = case;
                        continue 'steps;
                    }
                }
            }
            return Ok(false);
        }
    }

    /// Whether these constraints include an instance of the earlier ones, with a call of its own for each of theirs.
    pub(crate) fn repeat(&self, terms: &mut Terms, earlier: &Self, budget: &Budget) -> Result<bool, Stop> {
        let apart: Vec<Equation> = self.apart.iter().flat_map(|&pair| [pair, pair.reversed()]).collect();
        include(terms, &earlier.calls, &self.calls, &Substitution::default(), budget, &mut |terms, bound| {
            include(terms, &earlier.apart, &apart, bound, budget, &mut |_, _| Ok(true))
        })
    }
}

/// Whether some extension of `bound`, which `then` accepts, takes the patterns to different ones of the pairs.
fn include(
    terms: &mut Terms,
    patterns: &[Equation],
    pairs: &[Equation],
    bound: &Substitution,
    budget: &Budget,
    then: &mut dyn FnMut(&mut Terms, &Substitution) -> Result<bool, Stop>,
) -> Result<bool, Stop> {
    let Some((pattern, later)) = patterns.split_first() else { return then(terms, bound) };
    for (place, pair) in pairs.iter().enumerate() {
        let sides = [(pattern.rhs, pair.rhs), (pattern.lhs, pair.lhs)];
        let mut rest = |terms: &mut Terms, bound: &Substitution| {
            include(terms, later, &[&pairs[..place], &pairs[place + 1..]].concat(), bound, budget, then)
        };
        if any_match(terms, &sides, bound, budget, &mut rest)? {
            return Ok(true);
        }
    }
    Ok(false)
}
